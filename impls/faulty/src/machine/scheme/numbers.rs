//! Scheme's built-in procedures on integers, of which most take any number of operands.

use crate::machine::store::Value;
use crate::machine::{Machine, Stop};
use crate::tree::scheme::Builtin::{self, *};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::plcc::Primitive;
use num_traits::Signed;
use std::cmp::Ordering;

const ZERO: Value = Value::Integer(0);

impl Machine<'_> {
    /// Any call that comes this far and is not of these has the wrong number of operands.
    pub(super) fn arithmetic(&mut self, builtin: Builtin, values: &[Value]) -> Result<Value, Stop> {
        match (builtin, values) {
            (Add, _) => self.fold(Primitive::Add, ZERO, values),
            (Multiply, _) => self.fold(Primitive::Multiply, Value::Integer(1), values),
            (Subtract, [_]) => self.fold(Primitive::Multiply, Value::Integer(-1), values),
            (Subtract, [first, rest @ ..]) => self.fold(Primitive::Subtract, *first, rest),
            (Quotient, [_, _]) => self.compute(Primitive::Divide, values),
            (Remainder | Modulo, &[n, divisor]) => {
                self.compute(Primitive::Divide, values)?;
                let (n, divisor) = (self.big(n)?, self.big(divisor)?);
                let rest = n % &divisor;
                let is_short = builtin == Modulo && (&rest * divisor.signum()).is_negative();
                self.literal(&if is_short { rest + divisor } else { rest })
            }
            (IsZero, &[n]) => self.compare(Ordering::is_eq, &[n, ZERO]),
            (Equal, [_, ..]) => self.compare(Ordering::is_eq, values),
            (Less, [_, ..]) => self.compare(Ordering::is_lt, values),
            (Greater, [_, ..]) => self.compare(Ordering::is_gt, values),
            (NotGreater, [_, ..]) => self.compare(Ordering::is_le, values),
            (NotLess, [_, ..]) => self.compare(Ordering::is_ge, values),
            _ => Err(ErrorKind::Arity.into()),
        }
    }

    fn fold(&mut self, operation: Primitive, first: Value, rest: &[Value]) -> Result<Value, Stop> {
        rest.iter().try_fold(first, |so_far, &next| self.compute(operation, &[so_far, next]))
    }

    fn compare(&self, holds: fn(Ordering) -> bool, values: &[Value]) -> Result<Value, Stop> {
        let numbers = values.iter().map(|&it| self.big(it)).collect::<Result<Vec<_>, _>>()?;
        Ok(Value::Boolean(numbers.windows(2).all(|pair| holds(pair[0].cmp(&pair[1])))))
    }
}

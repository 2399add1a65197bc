//! Arithmetic, on unbounded integers and on those that wrap at 32 bits.

use super::Application;
use crate::objects::product_work;
use crate::{Stop, Value};
use konform_spec::core::{Int32Op, Prim};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::limits::INTEGER_BITS;
use konform_spec::observation::LimitKind;
use num_bigint::BigInt;
use std::cmp::Ordering;

impl Application<'_, '_> {
    pub(super) fn arithmetic(&mut self) -> Result<Value, Stop> {
        let (zero, one) = (Value::int32(0), Value::int32(1));
        match (self.prim, self.args) {
            (Prim::Add1, _) => self.fold(Prim::Add, one, &self.exactly::<1>()?),
            (Prim::Sub1, _) => self.fold(Prim::Sub, self.exactly::<1>()?[0], &[one]),
            (Prim::Sub, []) => Err(self.wrong_arity("at least 1 operand")),
            (Prim::Sub, [first, rest @ ..]) if !rest.is_empty() => {
                self.fold(Prim::Sub, *first, rest)
            }
            (Prim::Mul, all) => self.fold(Prim::Mul, one, all),
            (prim, all) => self.fold(prim, zero, all),
        }
    }

    /// Adds, subtracts or multiplies, in a word for as long as the result fits in one.
    fn fold(&mut self, prim: Prim, mut total: Value, mut rest: &[Value]) -> Result<Value, Stop> {
        while let [next, later @ ..] = rest {
            match super::quick::on_small_integers(prim, total, *next) {
                Some(small) => (total, rest) = (small, later),
                None => return self.fold_big(prim, total, rest),
            }
        }
        Ok(total)
    }

    /// Only the last total goes into the heap, where the others would pile up until the step ends.
    fn fold_big(&mut self, prim: Prim, first: Value, rest: &[Value]) -> Result<Value, Stop> {
        if self.has_reals() {
            return self.fold_reals(prim, first, rest);
        }
        let mut total = self.integer(first)?;
        for &next in rest {
            let next = self.integer(next)?;
            match prim {
                Prim::Add => total += next,
                Prim::Sub => total -= next,
                _ => {
                    self.rt.work(product_work(total.bits(), next.bits()))?;
                    total *= next;
                }
            }
            self.partial_result(&total)?;
        }
        Ok(self.rt.heap.new_integer(&total)?)
    }

    /// Charges for an integer that has been worked out, and refuses one that is too large.
    pub(super) fn partial_result(&mut self, n: &BigInt) -> Result<(), Stop> {
        if n.bits() > INTEGER_BITS {
            return Err(LimitKind::Heap.into());
        }
        self.rt.work(n.iter_u64_digits().len())
    }

    /// Whether each operand stands in the wanted order to the next.
    pub(super) fn compare(&mut self, wanted: fn(Ordering) -> bool) -> Result<Value, Stop> {
        let [first, rest @ ..] = self.args else {
            return Err(self.wrong_arity("at least 1 operand"));
        };
        if self.has_reals() {
            return self.compare_reals(wanted);
        }
        let (mut previous, mut all_hold) = (self.integer(*first)?, true);
        for &next in rest {
            let next = self.integer(next)?;
            all_hold &= wanted(previous.cmp(&next));
            previous = next;
        }
        Ok(Value::boolean(all_hold))
    }

    pub(super) fn is_zero(&mut self) -> Result<Value, Stop> {
        let [value] = self.exactly()?;
        if value.is_real() {
            return self.sign_is(Ordering::Equal);
        }
        self.require(super::is_integer(value), "a number", value)?;
        Ok(Value::boolean(value == Value::int32(0)))
    }

    /// An operand as an integer of any size. Working on a big one costs steps.
    pub(super) fn integer(&mut self, value: Value) -> Result<BigInt, Stop> {
        let n = self.rt.heap.as_integer(value).ok_or_else(|| {
            self.wrong_type(if value.is_real() { "an exact integer" } else { "a number" }, value)
        })?;
        self.rt.work(n.iter_u64_digits().len())?;
        Ok(n)
    }

    pub(super) fn int32(&self, op: Int32Op) -> Result<Value, Stop> {
        let number = |value: Value| {
            value.as_small().map(|n| n as i32).ok_or_else(|| self.wrong_type("a number", value))
        };
        let one = || number(self.exactly::<1>()?[0]);
        let two = || self.exactly().and_then(|[left, right]| Ok((number(left)?, number(right)?)));
        Ok(Value::int32(match op {
            Int32Op::Add => two().map(|(left, right)| left.wrapping_add(right))?,
            Int32Op::Sub => two().map(|(left, right)| left.wrapping_sub(right))?,
            Int32Op::Mul => two().map(|(left, right)| left.wrapping_mul(right))?,
            Int32Op::Div => match two()? {
                (left, 0) => {
                    return Err(self.fail(
                        ErrorKind::DivideByZero,
                        format!("{left} cannot be divided by zero"),
                    ));
                }
                (left, right) => left.wrapping_div(right),
            },
            Int32Op::Add1 => one()?.wrapping_add(1),
            Int32Op::Sub1 => one()?.wrapping_sub(1),
            Int32Op::IsZero => i32::from(one()? == 0),
        }))
    }
}

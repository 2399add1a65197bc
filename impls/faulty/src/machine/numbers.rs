//! Integers: of 32 bits in the PLCC family, and otherwise unbounded.

use super::store::Value;
use super::{Machine, Stop};
use crate::Mistake::*;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::limits::INTEGER_BITS;
use konform_spec::observation::LimitKind;
use konform_spec::plcc::Primitive;
use num_bigint::BigInt;
use num_traits::{Num, Signed, ToPrimitive};

impl Machine<'_> {
    pub(super) fn literal(&mut self, number: &BigInt) -> Result<Value, Stop> {
        match number.to_i64() {
            Some(small) => Ok(self.small(small)),
            None => self.integer(number.clone()),
        }
    }

    /// Applies an arithmetic primitive. The EOPL operators of the same names are these too.
    pub(super) fn compute(&mut self, op: Primitive, operands: &[Value]) -> Result<Value, Stop> {
        let (a, b) = match *operands {
            _ if !op.takes(operands.len()) => return Err(ErrorKind::Arity.into()),
            _ if op == Primitive::Error => return Err(ErrorKind::Uncaught.into()),
            [a, b] if op == Primitive::Subtract && self.makes(SubtractionReversed) => (b, a),
            [a, b] => (a, b),
            _ => (operands[0], Value::Integer(1)),
        };
        let floors = self.makes(DivisionFloors);
        if let (Value::Integer(a), Value::Integer(b)) = (a, b)
            && let Ok(result) = i64::try_from(apply(op, i128::from(a), i128::from(b), floors)?)
        {
            return Ok(self.small(result));
        }
        let (a, b) = (self.big(a)?, self.big(b)?);
        let (longer, shorter) = (a.bits().max(b.bits()) / 64, a.bits().min(b.bits()) / 64);
        self.charge((longer * (shorter + 1).isqrt() / 8) as usize);
        self.integer(apply(op, a, b, floors)?)
    }

    pub(super) fn big(&self, value: Value) -> Result<BigInt, ErrorKind> {
        match value {
            Value::Integer(small) => Ok(small.into()),
            Value::Big(big) => Ok(self.store[big].clone()),
            Value::Boolean(truth) if self.makes(BooleansAsNumbers) => Ok(u8::from(truth).into()),
            _ => Err(ErrorKind::Type),
        }
    }

    fn has_32_bits(&self) -> bool {
        match self.tree.dialect.eopl {
            Some(_) => self.makes(IntegersAreInts),
            None => !self.is_scheme() && !self.makes(IntegersDoNotWrap),
        }
    }

    fn small(&self, number: i64) -> Value {
        Value::Integer(if self.has_32_bits() { (number as i32).into() } else { number })
    }

    fn integer(&mut self, number: BigInt) -> Result<Value, Stop> {
        if number.to_i64().is_some() || self.has_32_bits() || self.makes(IntegersAreLongs) {
            let low_bits = (number & BigInt::from(u64::MAX)).to_u64().unwrap_or_default();
            return Ok(self.small(low_bits as i64));
        }
        if number.bits() > INTEGER_BITS {
            return Err(LimitKind::Heap.into());
        }
        self.store.fresh += number.bits() as usize / 64;
        Ok(Value::Big(self.store.add(number)))
    }
}

/// The exact result. An operator of one operand gets 1 as `b`.
fn apply<N: Num + Signed + Clone>(op: Primitive, a: N, b: N, floors: bool) -> Result<N, ErrorKind> {
    let count = |truth| if truth { N::one() } else { N::zero() };
    Ok(match op {
        Primitive::Add | Primitive::Add1 => a + b,
        Primitive::Subtract | Primitive::Sub1 => a - b,
        Primitive::Multiply => a * b,
        Primitive::IsZero => count(a.is_zero()),
        Primitive::Error => unreachable!("`error` has no result"),
        Primitive::Divide if b.is_zero() => return Err(ErrorKind::DivideByZero),
        Primitive::Divide => {
            let is_rounded_up = (a.clone() % b.clone() * b.signum()).is_negative();
            a / b - count(floors && is_rounded_up)
        }
    })
}

//! Scheme's operations on integers. Each hands over to `reals` once it meets another number.

use super::{Application, Outcome};
use crate::objects::product_work;
use crate::{Stop, Value};
use konform_spec::core::{NumberPrim, Prim, SchemePrim};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::limits::INTEGER_BITS;
use konform_spec::observation::LimitKind;
use konform_spec::scheme::read::{Numeral, Real, gcd, numeral};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

/// About how many divisions it takes to find the square root of a big integer.
const ROOT_DIVISIONS: usize = 16;

impl Application<'_, '_> {
    pub(super) fn on_numbers(&mut self, prim: NumberPrim) -> Outcome {
        use NumberPrim::*;
        match prim {
            Gcd | Lcm if self.has_reals() => self.on_whole_floats(prim),
            IsOdd | IsEven if self.args[0].is_real() => self.on_whole_floats(prim),
            Divide if self.has_reals() => self.divide_reals(),
            Abs if self.args[0].is_real() => self.abs_of_real(),
            Min if self.has_reals() => self.extreme(Ordering::Less),
            Max if self.has_reals() => self.extreme(Ordering::Greater),
            Expt if self.has_reals() => self.real_expt(),
            IsPositive if self.args[0].is_real() => self.sign_is(Ordering::Greater),
            IsNegative if self.args[0].is_real() => self.sign_is(Ordering::Less),

            Quotient => self.divide(prim, |a, b| a / b, |a, b| a / b),
            Remainder => self.divide(prim, |a, b| a % b, |a, b| a % b),
            FloorQuotient => self.divide(prim, Integer::div_floor, Integer::div_floor),
            Modulo => self.divide(prim, Integer::mod_floor, Integer::mod_floor),
            Divide => self.divide_exactly(),
            Abs if let Some(small) =
                self.args[0].as_small().and_then(|n| Value::small(n.abs())) =>
            {
                Ok(small)
            }
            Abs => self.reduce(Some(0), |_, n| n.abs()),
            Min => self.reduce(None, BigInt::min),
            Max => self.reduce(None, BigInt::max),
            Gcd => self.reduce(Some(0), |a, b| gcd(&a, &b)),
            Lcm => self.reduce(
                Some(1),
                |a, b| {
                    if a.is_zero() { a } else { (&b / gcd(&a, &b) * a).abs() }
                },
            ),
            BitwiseAnd => self.reduce(Some(-1), |a, b| a & b),
            BitwiseIor => self.reduce(Some(0), |a, b| a | b),
            BitwiseXor => self.reduce(Some(0), |a, b| a ^ b),
            Expt => self.expt(),
            Sqrt => self.sqrt(),
            ExactIntegerSqrt => self.root().map(|both| self.rt.heap.bundle(&both)),
            IsPositive => self.holds(Signed::is_positive, Signed::is_positive),
            IsNegative => self.holds(Signed::is_negative, Signed::is_negative),
            IsOdd => self.holds(Integer::is_odd, Integer::is_odd),
            IsEven => self.holds(Integer::is_even, Integer::is_even),
            ToString if let Some(real) = self.rt.heap.as_real(self.args[0]) => {
                self.rt.work(digits_work(&real))?;
                let text = match (&real, self.radix()?) {
                    (_, 10) => real.to_string(),
                    (Real::Fraction(fraction), radix) => {
                        let parts = [fraction.numer(), fraction.denom()];
                        parts.map(|part| part.to_str_radix(radix)).join("/")
                    }
                    _ => return Err(self.wrong_type("the radix 10 for a float", self.args[1])),
                };
                self.new_string(&text)
            }
            ToString => {
                let n = self.integer(self.args[0])?;
                self.rt.work(product_work(n.bits(), n.bits()))?;
                self.new_string(&n.to_str_radix(self.radix()?))
            }
            FromString => match numeral(&self.string(self.args[0])?, self.radix()?) {
                Numeral::Integer(n) => self.integer_from_digits(&n),
                Numeral::Real(real) => self.real_from_digits(&real),
                Numeral::TooLarge => Err(LimitKind::Heap.into()),
                Numeral::Complex => Err(self.complex()),
                Numeral::Undefined | Numeral::Other => Ok(Value::FALSE),
            },
        }
    }

    pub(super) fn integer_from_digits(&mut self, n: &BigInt) -> Outcome {
        self.rt.work(product_work(n.bits(), n.bits()))?;
        self.result(n)
    }

    pub(super) fn real_from_digits(&mut self, real: &Real) -> Outcome {
        if let Real::Fraction(fraction) = real {
            self.rt.work(gcd_work(fraction.numer().bits(), fraction.denom().bits()))?;
        }
        self.rt.work(digits_work(real))?;
        Ok(self.rt.heap.store_real(real))
    }

    fn divide(
        &mut self,
        prim: NumberPrim,
        small: fn(&i64, &i64) -> i64,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Outcome {
        let [dividend, divisor] = self.exactly()?;
        if let (Some(a), Some(b)) = (dividend.as_small(), divisor.as_small())
            && b != 0
            && let Some(result) = Value::small(small(&a, &b))
        {
            return Ok(result);
        } else if self.has_reals() {
            return self.on_whole_floats(prim);
        }
        let (dividend, divisor) = (self.integer(dividend)?, self.divisor(divisor)?);
        self.rt.work(product_work(dividend.bits(), divisor.bits()))?;
        self.result(&big(&dividend, &divisor))
    }

    fn divide_exactly(&mut self) -> Outcome {
        let (mut quotient, divisors) = match self.args {
            [first, rest @ ..] if !rest.is_empty() => (self.integer(*first)?, rest),
            only => (BigInt::one(), only),
        };
        divisors.iter().try_for_each(|&divisor| self.divisor(divisor).map(drop))?;
        for &divisor in divisors {
            let divisor = self.divisor(divisor)?;
            self.rt.work(product_work(quotient.bits(), divisor.bits()))?;
            let (next, remainder) = quotient.div_rem(&divisor);
            if !remainder.is_zero() {
                return self.divide_reals();
            }
            quotient = next;
        }
        self.result(&quotient)
    }

    fn divisor(&mut self, value: Value) -> Outcome<BigInt> {
        if value == Value::int32(0) {
            return Err(self.by_zero());
        }
        self.integer(value)
    }

    /// Combines the operands from the left, starting from `unit` if the operation has one.
    fn reduce(&mut self, unit: Option<i32>, combine: fn(BigInt, BigInt) -> BigInt) -> Outcome {
        let mut total = self.integer(unit.map_or_else(|| self.args[0], Value::int32))?;
        for &next in self.args {
            let next = self.integer(next)?;
            if let Prim::Scheme(SchemePrim::Number(NumberPrim::Gcd | NumberPrim::Lcm)) = self.prim {
                self.rt.work(gcd_work(total.bits(), next.bits()))?;
            }
            total = combine(total, next);
            self.partial_result(&total)?;
        }
        self.result(&total)
    }

    fn expt(&mut self) -> Outcome {
        let (base, exponent) = (self.integer(self.args[0])?, self.integer(self.args[1])?);
        let grows = base.bits() > 1;
        if exponent.is_negative() && base.is_zero() {
            return Err(self.by_zero());
        } else if exponent.is_negative() && grows {
            return self.real_expt();
        } else if grows && &exponent * (base.bits() - 1) > INTEGER_BITS.into() {
            return Err(LimitKind::Heap.into());
        }
        let power = Pow::pow(base, exponent.magnitude());
        self.rt.work(product_work(power.bits(), power.bits()))?;
        self.result(&power)
    }

    fn sqrt(&mut self) -> Outcome {
        if self.rt.heap.as_integer(self.args[0]).is_some_and(|n| !n.is_negative())
            && let [root, rest] = self.root()?
            && rest == Value::int32(0)
        {
            return Ok(root);
        }
        self.real_sqrt()
    }

    /// The greatest integer whose square is not above the operand, and the difference.
    fn root(&mut self) -> Outcome<[Value; 2]> {
        let n = self.integer(self.args[0])?;
        self.require(!n.is_negative(), "a number that is not negative", self.args[0])?;
        let root = self.root_of(&n)?;
        Ok([self.result(&root)?, self.result(&(n - &root * &root))?])
    }

    pub(super) fn root_of(&mut self, n: &BigInt) -> Outcome<BigInt> {
        self.rt.work(ROOT_DIVISIONS * product_work(n.bits(), n.bits()))?;
        Ok(n.sqrt())
    }

    fn holds(&mut self, small: fn(&i64) -> bool, big: fn(&BigInt) -> bool) -> Outcome {
        Ok(Value::boolean(match self.args[0].as_small() {
            Some(n) => small(&n),
            None => big(&self.integer(self.args[0])?),
        }))
    }

    fn radix(&self) -> Outcome<u32> {
        let Some(&given) = self.args.get(1) else { return Ok(10) };
        let radix = given.as_small().and_then(|n| n.to_u32()).filter(|n| (2..=36).contains(n));
        radix.ok_or_else(|| self.wrong_type("a radix from 2 to 36", given))
    }

    pub(super) fn result(&mut self, n: &BigInt) -> Outcome {
        self.partial_result(n)?;
        Ok(self.rt.heap.new_integer(n)?)
    }

    pub(super) fn by_zero(&self) -> Stop {
        self.fail(ErrorKind::DivideByZero, format!("{} divides by zero", self.as_written()))
    }

    pub(super) fn as_written(&self) -> String {
        let operands = self.args.iter().map(|&operand| format!(" {}", self.rt.describe(operand)));
        format!("`({}{})`", self.prim.name(), operands.take(8).collect::<String>())
    }
}

/// The steps that [`gcd`] costs: a division, and then a subtraction for each bit that is left.
pub(super) fn gcd_work(one: u64, other: u64) -> usize {
    let bits = one.min(other);
    // Where `usize` has 32 bits, the count for the largest integers does not fit.
    let subtractions = (bits * (bits / 256)).min(usize::MAX as u64 / 4);
    product_work(one, other) + subtractions as usize
}

/// The steps that it costs to write the digits of a fraction or a float, or to read them.
fn digits_work(real: &Real) -> usize {
    let Real::Fraction(fraction) = real else { return 0 };
    let bits = fraction.numer().bits() + fraction.denom().bits();
    product_work(bits, bits)
}

//! Arithmetic where an operand or the result is a fraction or a float.
//!
//! A result is exact if all the operands are, and an exact 0 stays exact through `*` and `/`. What
//! is done on integers alone never comes here.

use super::numbers::gcd_work;
use super::{Application, Outcome};
use crate::heap::Kind;
use crate::objects::product_work;
use crate::{Stop, Value};
use konform_spec::core::{NumberPrim, Prim, RealPrim};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::limits::INTEGER_BITS;
use konform_spec::observation::LimitKind;
use konform_spec::scheme::read::lowest_terms;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::f64::consts::LN_2;

/// Any of Scheme's numbers, outside the heap.
#[derive(Clone)]
enum Number {
    Exact(BigRational),
    Inexact(f64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

impl Application<'_, '_> {
    /// Whether some operand is a fraction or a float.
    #[inline]
    pub(in crate::primitives) fn has_reals(&self) -> bool {
        self.args.iter().any(|value| value.is_real())
    }

    /// `+`, `-` or `*`, from the left.
    pub(in crate::primitives) fn fold_reals(
        &mut self,
        prim: Prim,
        first: Value,
        rest: &[Value],
    ) -> Outcome {
        let operator = match prim {
            Prim::Add => Operator::Add,
            Prim::Sub => Operator::Sub,
            _ => Operator::Mul,
        };
        match *self.args {
            [left, right] => self.combine_all(operator, left, &[right]),
            _ => self.combine_all(operator, first, rest),
        }
    }

    /// `/`, whose one operand divides 1.
    pub(super) fn divide_reals(&mut self) -> Outcome {
        match self.args {
            [first, rest @ ..] if !rest.is_empty() => self.combine_all(Operator::Div, *first, rest),
            only => self.combine_all(Operator::Div, Value::int32(1), only),
        }
    }

    /// Whether each operand stands in the wanted order to the next. A NaN stands in none.
    pub(in crate::primitives) fn compare_reals(&mut self, wanted: fn(Ordering) -> bool) -> Outcome {
        let mut all_hold = true;
        for pair in self.args.windows(2) {
            all_hold &= self.order(pair[0], pair[1])?.is_some_and(wanted);
        }
        Ok(Value::boolean(all_hold))
    }

    /// Whether a fraction or a float stands in the wanted order to zero.
    pub(in crate::primitives) fn sign_is(&mut self, wanted: Ordering) -> Outcome {
        Ok(Value::boolean(self.order(self.args[0], Value::int32(0))? == Some(wanted)))
    }

    /// `min` or `max`, which is inexact if any operand is.
    pub(super) fn extreme(&mut self, wanted: Ordering) -> Outcome {
        let mut best = self.args[0];
        for &next in self.args {
            match self.order(next, best)? {
                Some(order) if order == wanted => best = next,
                Some(_) => {}
                None if self.rt.heap.as_float(next).is_some_and(f64::is_nan) => best = next,
                None => {}
            }
        }
        let best = self.number(best)?;
        self.give_like_operands(best)
    }

    pub(super) fn abs_of_real(&mut self) -> Outcome {
        let absolute = match self.number(self.args[0])? {
            Number::Exact(exact) => Number::Exact(exact.abs()),
            Number::Inexact(float) => Number::Inexact(float.abs()),
        };
        self.give(absolute)
    }

    /// An operation on integers, some of which are floats.
    pub(super) fn on_whole_floats(&mut self, prim: NumberPrim) -> Outcome {
        let mut exact = Vec::new();
        for &operand in self.args {
            let whole = self.number(operand)?.exact().filter(BigRational::is_integer);
            let whole = whole.ok_or_else(|| self.wrong_type("an integer", operand))?;
            exact.push(self.rt.heap.new_integer(whole.numer())?);
        }
        let on_exact = &mut Application { rt: self.rt, args: &exact, ..*self };
        let result = on_exact.on_numbers(prim)?;
        if result.is(Kind::Boolean) {
            return Ok(result);
        }
        let result = self.number(result)?;
        self.give_like_operands(result)
    }

    pub(super) fn real_expt(&mut self) -> Outcome {
        let power = match (self.number(self.args[0])?, self.number(self.args[1])?) {
            (_, exponent) if exponent.is_exact_zero() => Number::Exact(BigRational::one()),
            (Number::Exact(base), Number::Exact(exponent)) if exponent.is_integer() => {
                let bits = base.numer().bits().max(base.denom().bits());
                if exponent.numer().abs() * (bits - 1) > INTEGER_BITS.into() {
                    return Err(LimitKind::Heap.into());
                }
                let base = if exponent.is_negative() { base.recip() } else { base };
                let [above, below] = [base.numer(), base.denom()]
                    .map(|part| Pow::pow(part, exponent.numer().magnitude()));
                let bits = above.bits().max(below.bits());
                self.rt.work(product_work(bits, bits))?;
                Number::Exact(BigRational::new_raw(above, below))
            }
            (base, exponent) => {
                let (base, exponent) = (base.float(), exponent.float());
                if base < 0.0 && exponent.is_finite() && exponent.fract() != 0.0 {
                    return Err(self.complex());
                }
                Number::Inexact(base.powf(exponent))
            }
        };
        self.give(power)
    }

    /// A square root, which is exact if the operand is the square of an exact number.
    pub(super) fn real_sqrt(&mut self) -> Outcome {
        let root = match self.number(self.args[0])? {
            number if number.is_negative() => return Err(self.complex()),
            Number::Inexact(float) => Number::Inexact(float.sqrt()),
            Number::Exact(exact) => {
                let (above, below) = (self.root_of(exact.numer())?, self.root_of(exact.denom())?);
                let float = Number::Exact(exact.clone()).float();
                if (&above * &above, &below * &below) == exact.clone().into_raw() {
                    Number::Exact(BigRational::new_raw(above, below))
                } else if float.is_normal() {
                    Number::Inexact(float.sqrt())
                } else {
                    // The operand is beyond the floats, so its root is taken before it is rounded.
                    let above = self.root_of(&(exact.numer() * exact.denom()))?;
                    let root = BigRational::new_raw(above, exact.denom().clone());
                    Number::Inexact(Number::Exact(root).float())
                }
            }
        };
        self.give(root)
    }

    pub(super) fn on_reals(&mut self, prim: RealPrim) -> Outcome {
        use RealPrim::*;
        let first = self.args[0];
        let float = self.rt.heap.as_float(first);
        let is_number = crate::primitives::is_integer(first) || first.is_real();
        match prim {
            IsNumber => Ok(Value::boolean(is_number)),
            IsRational => Ok(Value::boolean(float.map_or(is_number, f64::is_finite))),
            IsInteger => Ok(Value::boolean(match float {
                Some(float) => float.fract() == 0.0,
                None => crate::primitives::is_integer(first),
            })),
            IsFloat => Ok(Value::boolean(float.is_some())),
            Inexact => {
                let float = self.number(first)?.float();
                Ok(self.rt.heap.new_float(float))
            }
            Exact => {
                let exact = self.finite(first)?;
                self.give(Number::Exact(exact))
            }
            Numerator | Denominator => {
                let (above, below) = self.finite(first)?.into_raw();
                let part = if prim == Numerator { above } else { below };
                self.give_like_operands(Number::Exact(part.into()))
            }
            Floor => self.rounded(f64::floor, Integer::div_floor),
            Ceiling => self.rounded(f64::ceil, Integer::div_ceil),
            Truncate => self.rounded(f64::trunc, |above, below| above / below),
            Round => self.rounded(f64::round_ties_even, |above, below| {
                let (nearest, rest) = (above * 2u8 + below).div_mod_floor(&(below * 2u8));
                if rest.is_zero() && nearest.is_odd() { nearest - 1u8 } else { nearest }
            }),
            Exp => self.function(f64::exp, (0, 1)),
            Sin => self.function(f64::sin, (0, 0)),
            Cos => self.function(f64::cos, (0, 1)),
            Tan => self.function(f64::tan, (0, 0)),
            Asin | Acos if self.number(first)?.float().abs() > 1.0 => Err(self.complex()),
            Asin => self.function(f64::asin, (0, 0)),
            Acos => self.function(f64::acos, (1, 0)),
            Atan => self.atan(),
            Log => self.log(),
        }
    }

    fn rounded(&mut self, float: fn(f64) -> f64, exact: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
        let whole = match self.number(self.args[0])? {
            Number::Inexact(number) => Number::Inexact(float(number)),
            Number::Exact(number) => {
                self.rt.work(product_work(number.numer().bits(), number.denom().bits()))?;
                Number::Exact(exact(number.numer(), number.denom()).into())
            }
        };
        self.give(whole)
    }

    /// A function whose result is exact at just one exact operand.
    fn function(&mut self, function: fn(f64) -> f64, (at, exact): (i32, i32)) -> Outcome {
        if self.args[0] == Value::int32(at) {
            return Ok(Value::int32(exact));
        }
        let result = function(self.number(self.args[0])?.float());
        Ok(self.rt.heap.new_float(result))
    }

    fn atan(&mut self) -> Outcome {
        let &[rise, run] = self.args else { return self.function(f64::atan, (0, 0)) };
        let angle = match (self.number(rise)?, self.number(run)?) {
            (rise, run) if rise.is_exact_zero() && run.is_exact_zero() => {
                return Err(self.by_zero());
            }
            (rise, Number::Exact(run)) if rise.is_exact_zero() && run.is_positive() => rise,
            (rise, run) => Number::Inexact(rise.float().atan2(run.float())),
        };
        self.give(angle)
    }

    fn log(&mut self) -> Outcome {
        if self.args == [Value::int32(1)] {
            return Ok(Value::int32(0));
        }
        let mut logs = Vec::new();
        for &operand in self.args {
            logs.push(match self.number(operand)? {
                number if number.is_negative() => return Err(self.complex()),
                Number::Exact(exact) if !exact.to_f64().is_some_and(f64::is_normal) => {
                    natural_log(exact.numer()) - natural_log(exact.denom())
                }
                number => number.float().ln(),
            });
        }
        Ok(self.rt.heap.new_float(logs.get(1).map_or(logs[0], |base| logs[0] / base)))
    }

    fn combine_all(&mut self, operator: Operator, first: Value, rest: &[Value]) -> Outcome {
        if let &[second] = rest
            && let Some((left, right)) = self.as_floats(first, second)
            && first != Value::int32(0)
            && second != Value::int32(0)
        {
            return Ok(self.rt.heap.new_float(operator.on_floats(left, right)));
        }
        let mut total = self.number(first)?;
        for &next in rest {
            let next = self.number(next)?;
            total = self.combine(operator, total, next)?;
        }
        self.give(total)
    }

    fn combine(&mut self, operator: Operator, left: Number, right: Number) -> Outcome<Number> {
        Ok(match (operator, left, right) {
            (Operator::Div, _, right) if right.is_exact_zero() => return Err(self.by_zero()),
            (_, Number::Exact(left), Number::Exact(right)) => {
                let ((a, b), (c, d)) = (left.into_raw(), right.into_raw());
                let work = product_work(a.bits() + b.bits(), c.bits() + d.bits());
                let (above, below) = match operator {
                    Operator::Add => (a * &d + c * &b, b * d),
                    Operator::Sub => (a * &d - c * &b, b * d),
                    Operator::Mul => (a * c, b * d),
                    Operator::Div => (a * d, b * c),
                };
                self.rt.work(work + gcd_work(above.bits(), below.bits()))?;
                let exact = lowest_terms(above, below);
                self.partial_result(exact.numer())?;
                self.partial_result(exact.denom())?;
                Number::Exact(exact)
            }
            (Operator::Mul | Operator::Div, zero, _) | (Operator::Mul, _, zero)
                if zero.is_exact_zero() =>
            {
                zero
            }
            (Operator::Add, zero, other) | (Operator::Add, other, zero) if zero.is_exact_zero() => {
                other
            }
            (Operator::Sub, zero, other) if zero.is_exact_zero() => Number::Inexact(-other.float()),
            (_, left, right) => Number::Inexact(operator.on_floats(left.float(), right.float())),
        })
    }

    /// A float is compared with an exact number as the exact number that it is, so that the order
    /// is transitive.
    fn order(&mut self, left: Value, right: Value) -> Outcome<Option<Ordering>> {
        if let Some((left, right)) = self.as_floats(left, right) {
            return Ok(left.partial_cmp(&right));
        }
        let (left, right) = (self.number(left)?, self.number(right)?);
        Ok(match (left.exact(), right.exact()) {
            (Some(left), Some(right)) => {
                let ((a, b), (c, d)) = (left.into_raw(), right.into_raw());
                self.rt.work(product_work(a.bits() + b.bits(), c.bits() + d.bits()))?;
                Some((a * d).cmp(&(c * b)))
            }
            (Some(_), None) => 0.0.partial_cmp(&right.float()),
            (None, _) => left.float().partial_cmp(&0.0),
        })
    }

    /// The common case: two floats, or a float and an integer that a float can hold.
    #[inline]
    fn as_floats(&self, left: Value, right: Value) -> Option<(f64, f64)> {
        let held = |value: Value| value.as_small().filter(|n| n.abs() < 1 << 53).map(|n| n as f64);
        match (self.rt.heap.as_float(left), self.rt.heap.as_float(right)) {
            (Some(left), right_float) => Some((left, right_float.or_else(|| held(right))?)),
            (None, right_float) => held(left).zip(right_float),
        }
    }

    fn number(&mut self, value: Value) -> Outcome<Number> {
        Ok(match self.rt.heap.as_float(value) {
            Some(float) => Number::Inexact(float),
            None if value.is(Kind::Fraction) => {
                let [above, below] = [0, 1].map(|part| self.rt.heap.item(value, part));
                Number::Exact(BigRational::new_raw(self.integer(above)?, self.integer(below)?))
            }
            None => Number::Exact(self.integer(value)?.into()),
        })
    }

    fn finite(&mut self, value: Value) -> Outcome<BigRational> {
        self.number(value)?.exact().ok_or_else(|| self.wrong_type("a finite number", value))
    }

    fn give(&mut self, number: Number) -> Outcome {
        match number {
            Number::Inexact(float) => Ok(self.rt.heap.new_float(float)),
            Number::Exact(exact) if exact.is_integer() => self.result(exact.numer()),
            Number::Exact(exact) => {
                let (above, below) = (self.result(exact.numer())?, self.result(exact.denom())?);
                Ok(self.rt.heap.new_fraction(above, below))
            }
        }
    }

    fn give_like_operands(&mut self, number: Number) -> Outcome {
        let is_inexact = self.args.iter().any(|operand| operand.is(Kind::Float));
        self.give(if is_inexact { Number::Inexact(number.float()) } else { number })
    }

    pub(super) fn complex(&self) -> Stop {
        let message =
            format!("{} needs complex numbers, which are not supported", self.as_written());
        self.unsupported(ErrorKind::Type, message)
    }
}

impl Number {
    /// The nearest float.
    fn float(&self) -> f64 {
        match self {
            Self::Exact(exact) => exact.to_f64().unwrap_or(f64::NAN),
            Self::Inexact(float) => *float,
        }
    }

    /// The same number, unless it is an infinity or a NaN.
    fn exact(&self) -> Option<BigRational> {
        match self {
            Self::Exact(exact) => Some(exact.clone()),
            Self::Inexact(float) => BigRational::from_float(*float),
        }
    }

    fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Exact(exact) if exact.is_zero())
    }

    fn is_negative(&self) -> bool {
        match self {
            Self::Exact(exact) => exact.is_negative(),
            Self::Inexact(float) => *float < 0.0,
        }
    }
}

impl Operator {
    #[inline]
    fn on_floats(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Sub => left - right,
            Self::Mul => left * right,
            Self::Div => left / right,
        }
    }
}

/// The logarithm of an integer that may be beyond the floats.
fn natural_log(n: &BigInt) -> f64 {
    let dropped = n.bits().saturating_sub(f64::MAX_EXP as u64 - 1);
    (n >> dropped).to_f64().unwrap_or(f64::NAN).ln() + dropped as f64 * LN_2
}

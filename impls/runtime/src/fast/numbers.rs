//! Arithmetic on small integers, in line, and on floats, a call away.

use crate::heap::Kind;
use crate::{Heap, Value, Word};
use konform_spec::core::Int32Op;

/// The integers up to this size are all floats too.
const EXACT_IN_A_FLOAT: i64 = 1 << f64::MANTISSA_DIGITS;

/// The integer that a value is, if it fits in a word.
#[inline(always)]
pub fn small(value: Value) -> Option<i64> {
    value.as_small()
}

/// Whether a value is a number of any kind.
#[inline(always)]
pub fn is_number(value: Value) -> bool {
    value.0.is_integer() || value.is(Kind::BigInteger) || value.is_real()
}

#[inline(always)]
fn are_small(a: Value, b: Value) -> bool {
    a.0.is_integer() & b.0.is_integer()
}

/// `a + b`
#[inline(always)]
pub fn add(heap: &mut Heap, a: Value, b: Value) -> Option<Value> {
    if are_small(a, b)
        && let Some(result) = a.0.checked_add(b.0)
    {
        return Some(Value(result));
    }
    on_floats(heap, a, b, |a, b| a + b)
}

/// `a + amount`, where `amount` is known to be a small integer.
#[inline(always)]
pub fn plus(heap: &mut Heap, a: Value, amount: Value) -> Option<Value> {
    if a.0.is_integer()
        && let Some(result) = a.0.checked_add(amount.0)
    {
        return Some(Value(result));
    }
    on_floats(heap, a, amount, |a, b| a + b)
}

/// `a - b`
#[inline(always)]
pub fn subtract(heap: &mut Heap, a: Value, b: Value) -> Option<Value> {
    if are_small(a, b)
        && let Some(result) = a.0.checked_sub(b.0)
    {
        return Some(Value(result));
    }
    on_floats(heap, a, b, |a, b| a - b)
}

/// `a × b`
#[inline(always)]
pub fn multiply(heap: &mut Heap, a: Value, b: Value) -> Option<Value> {
    if are_small(a, b)
        && let Some(result) = a.0.checked_mul(b.0)
    {
        return Some(Value(result));
    }
    on_floats(heap, a, b, |a, b| a * b)
}

/// `a / b`, unless that is a fraction.
pub(super) fn divide(heap: &mut Heap, a: Value, b: Value) -> Option<Value> {
    if !are_small(a, b) {
        return on_floats(heap, a, b, |a, b| a / b);
    }
    quotient(a, b).filter(|_| remainder(a, b) == Some(Value::int32(0)))
}

/// Scheme's `quotient`.
#[inline(always)]
pub fn quotient(a: Value, b: Value) -> Option<Value> {
    Value::small(a.as_small()?.checked_div(b.as_small()?)?)
}

/// Scheme's `remainder`.
#[inline(always)]
pub fn remainder(a: Value, b: Value) -> Option<Value> {
    Some(Value(Word::integer(a.as_small()?.checked_rem(b.as_small()?)?)))
}

/// Scheme's `modulo`, for a positive divisor.
#[inline(always)]
pub fn modulo(a: Value, b: Value) -> Option<Value> {
    Some(Value(Word::integer(a.as_small()?.rem_euclid(b.as_small().filter(|&b| b > 0)?))))
}

/// Arithmetic that wraps at 32 bits. An operation on one integer ignores `b`.
#[inline(always)]
pub fn int32(op: Int32Op, a: Value, b: Value) -> Option<Value> {
    let (a, b) = (a.as_small()? as i32, b.as_small()? as i32);
    Some(Value::int32(match op {
        Int32Op::Add => a.wrapping_add(b),
        Int32Op::Sub => a.wrapping_sub(b),
        Int32Op::Mul => a.wrapping_mul(b),
        Int32Op::Div => a.checked_div(b)?,
        Int32Op::Add1 => a.wrapping_add(1),
        Int32Op::Sub1 => a.wrapping_sub(1),
        Int32Op::IsZero => i32::from(a == 0),
    }))
}

/// Two integers that are in the same order as the numbers `a` and `b`.
#[inline(always)]
pub fn ranks(heap: &Heap, a: Value, b: Value) -> Option<(i64, i64)> {
    if are_small(a, b) {
        Some((a.0.doubled(), b.0.doubled()))
    } else {
        Some((order(heap, a, b)?.into(), 0))
    }
}

/// The same, where `bound` is known to be a small integer.
#[inline(always)]
pub fn ranks_against(heap: &Heap, a: Value, bound: Value) -> Option<(i64, i64)> {
    if a.0.is_integer() {
        Some((a.0.doubled(), bound.0.doubled()))
    } else {
        Some((order(heap, a, bound)?.into(), 0))
    }
}

/// -1, 0 or 1, for two numbers that floats can hold and that are in some order.
#[cold]
#[inline(never)]
fn order(heap: &Heap, a: Value, b: Value) -> Option<i8> {
    Some(float_or_small(heap, a)?.partial_cmp(&float_or_small(heap, b)?)? as i8)
}

/// An operation, if at least one operand is a float. An exact 0 has rules of its own.
#[cold]
#[inline(never)]
fn on_floats(
    heap: &mut Heap,
    a: Value,
    b: Value,
    operation: impl Fn(f64, f64) -> f64,
) -> Option<Value> {
    let operand = |value| float_or_small(heap, value).filter(|_| value != Value::int32(0));
    let result = operation(operand(a)?, operand(b)?);
    if are_small(a, b) { None } else { new_float(heap, result) }
}

/// A float, or an integer that is one exactly.
#[inline(always)]
pub(super) fn float_or_small(heap: &Heap, value: Value) -> Option<f64> {
    match value.as_small() {
        Some(n) => (n.abs() <= EXACT_IN_A_FLOAT).then_some(n as f64),
        None => heap.as_float(value),
    }
}

#[inline(always)]
pub(super) fn new_float(heap: &mut Heap, float: f64) -> Option<Value> {
    heap.has_room(1).then(|| heap.new_float(float))
}

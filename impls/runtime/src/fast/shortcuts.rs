//! The common cases of primitives that are too large, or too rare, to stand in an engine's loop.
//!
//! Each is a plain function, found once for each place that uses it. As elsewhere in this module, it
//! gives `None` for whatever it does not settle, and has then made nothing.

use super::numbers::{self, float_or_small};
use super::{Class, is_immediate};
use crate::call::is_procedure;
use crate::heap::Kind;
use crate::objects::PAIR_WORDS;
use crate::{Closure, Field, Heap, Runtime, Value};
use konform_spec::core::{
    AnyPrim, BytesPrim, CharPrim, ErrorPrim, ExprId, LambdaRole, ListPrim, NumberPrim, Prim,
    RealPrim, SchemePrim, StringPrim, VectorPrim,
};
use std::cmp::Ordering;

/// The most pairs or items that a shortcut looks at. Longer data may be circular.
const LONGEST: usize = 1 << 14;

/// The most pairs and vectors that `equal?` compares here. It recurs for each.
const MOST_COMPARED: usize = 200;

/// A primitive of at most two operands. It ignores those that it does not take.
pub type Shortcut = fn(&mut Runtime, Value, Value) -> Option<Value>;

/// The shortcut for a primitive with so many operands, if there is one.
pub fn shortcut(prim: Prim, count: usize) -> Option<Shortcut> {
    use SchemePrim::*;
    Some(match (prim, count) {
        (Prim::Add, 2) => |rt, a, b| numbers::add(&mut rt.heap, a, b),
        (Prim::Sub, 2) => |rt, a, b| numbers::subtract(&mut rt.heap, a, b),
        (Prim::Sub, 1) => |_, a, _| Value::small(-a.as_small()?),
        (Prim::Mul, 2) => |rt, a, b| numbers::multiply(&mut rt.heap, a, b),
        (Prim::Add1, 1) => |_, a, _| a.small_plus(1),
        (Prim::Sub1, 1) => |_, a, _| a.small_plus(-1),
        (Prim::IsZero, 1) => |_, a, _| a.small_between(0, 0),
        (Prim::NumEq, 2) => |rt, a, b| truth(order(rt, a, b)?.is_eq()),
        (Prim::Less, 2) => |rt, a, b| truth(order(rt, a, b)?.is_lt()),
        (Prim::LessEq, 2) => |rt, a, b| truth(order(rt, a, b)?.is_le()),
        (Prim::Greater, 2) => |rt, a, b| truth(order(rt, a, b)?.is_gt()),
        (Prim::GreaterEq, 2) => |rt, a, b| truth(order(rt, a, b)?.is_ge()),
        (Prim::Not, 1) => |_, a, _| truth(!a.is_true()),
        (Prim::Eq, 2) => |_, a, b| truth(a == b),
        (Prim::Cons, 2) => |rt, a, b| super::cons(&mut rt.heap, a, b),
        (Prim::List, 0) => |_, _, _| Some(Value::NULL),
        (Prim::List, 1) => |rt, a, _| super::cons(&mut rt.heap, a, Value::NULL),
        (Prim::Car, 1) => |rt, a, _| Class::PAIR.part(&rt.heap, a, 0),
        (Prim::Cdr, 1) => |rt, a, _| Class::PAIR.part(&rt.heap, a, 1),
        (Prim::IsNull, 1) => |_, a, _| truth(a == Value::NULL),
        (Prim::IsPair, 1) => |_, a, _| truth(a.is(Kind::Pair)),
        (Prim::Values, 1) => |_, a, _| Some(a),
        (Prim::Values, 2) => |rt, a, b| rt.heap.has_room(2).then(|| rt.heap.bundle(&[a, b])),
        (Prim::Callable, 1) => |_, a, _| super::callable(a),
        (Prim::RequireProc, 1) => |_, a, _| is_procedure(a).then_some(a),
        (Prim::IsThunk, 1) => |rt, a, _| {
            truth(
                Closure::of(a).is_some_and(|it| rt.program[it.lambda()].role == LambdaRole::Thunk),
            )
        },
        (Prim::Scheme(Any(prim)), _) => on_any(prim, count)?,
        (Prim::Scheme(Number(prim)), _) => on_numbers(prim, count)?,
        (Prim::Scheme(Real(prim)), 1) => on_reals(prim)?,
        (Prim::Scheme(List(prim)), _) => on_lists(prim, count)?,
        (Prim::Scheme(Char(prim)), _) => on_chars(prim, count)?,
        (Prim::Scheme(String(prim)), _) => on_strings(prim, count)?,
        (Prim::Scheme(Vector(VectorPrim::Ref)), 2) => |rt, a, b| item(rt, Class::VECTOR, a, b),
        (Prim::Scheme(Vector(VectorPrim::Length)), 1) => {
            |rt, a, _| Class::VECTOR.length(&rt.heap, a)
        }
        (Prim::Scheme(Bytes(BytesPrim::Ref)), 2) => {
            |rt, a, b| item(rt, Class(Kind::Bytevector), a, b)
        }
        (Prim::Scheme(Bytes(BytesPrim::Length)), 1) => {
            |rt, a, _| Class(Kind::Bytevector).length(&rt.heap, a)
        }
        (Prim::Scheme(Error(ErrorPrim::Site)), 0) => {
            |rt, _, _| Some(rt.library_call.map_or(Value::FALSE, |call| Value(call.to_word())))
        }
        (Prim::Scheme(Error(ErrorPrim::RestoreSite)), 1) => |rt, a, _| {
            rt.library_call = a.is_true().then(|| ExprId::from_word(a.0));
            Some(Value::UNSPECIFIED)
        },
        _ => return None,
    })
}

fn on_any(prim: AnyPrim, count: usize) -> Option<Shortcut> {
    Some(match (prim, count) {
        (AnyPrim::Eqv, 2) => |_, a, b| truth(super::eqv(a, b)?),
        (AnyPrim::Equal, 2) => |rt, a, b| truth(equal(rt, a, b)?),
        (AnyPrim::IsProcedure, 1) => |_, a, _| truth(is_procedure(a)),
        (AnyPrim::IsSymbol, 1) => |_, a, _| truth(a.is(Kind::Symbol)),
        (AnyPrim::IsString, 1) => |_, a, _| truth(a.is(Kind::String)),
        (AnyPrim::IsExactInteger, 1) => |_, a, _| truth(a.0.is_integer() || a.is(Kind::BigInteger)),
        (AnyPrim::Void, ..=2) => |_, _, _| Some(Value::UNSPECIFIED),
        (AnyPrim::ValuesToList, 1) => |rt, a, _| {
            if !a.is(Kind::Values) {
                return super::cons(&mut rt.heap, a, Value::NULL);
            }
            items_as_list(rt, a)
        },
        _ => return None,
    })
}

fn on_numbers(prim: NumberPrim, count: usize) -> Option<Shortcut> {
    use NumberPrim::*;
    Some(match (prim, count) {
        (Quotient, 2) => |_, a, b| numbers::quotient(a, b),
        (Remainder, 2) => |_, a, b| numbers::remainder(a, b),
        (Modulo, 2) => |_, a, b| numbers::modulo(a, b),
        (Divide, 2) => |rt, a, b| numbers::divide(&mut rt.heap, a, b),
        (Min, 2) => |_, a, b| Value::small(a.as_small()?.min(b.as_small()?)),
        (Max, 2) => |_, a, b| Value::small(a.as_small()?.max(b.as_small()?)),
        (BitwiseAnd, 2) => |_, a, b| Value::small(a.as_small()? & b.as_small()?),
        (BitwiseIor, 2) => |_, a, b| Value::small(a.as_small()? | b.as_small()?),
        (BitwiseXor, 2) => |_, a, b| Value::small(a.as_small()? ^ b.as_small()?),
        (Gcd, 2) => |_, a, b| Value::small(num_integer::gcd(a.as_small()?, b.as_small()?)),
        (Expt, 2) => {
            |_, a, b| Value::small(a.as_small()?.checked_pow(b.as_small()?.try_into().ok()?)?)
        }
        (IsEven, 1) => |_, a, _| truth(a.as_small()? & 1 == 0),
        (IsOdd, 1) => |_, a, _| truth(a.as_small()? & 1 == 1),
        (Abs, 1) => |rt, a, _| match a.as_small() {
            Some(n) => Value::small(n.abs()),
            None => on_float(rt, a, |float| Some(float.abs())),
        },
        (Sqrt, 1) => |rt, a, _| on_float(rt, a, |float| (float >= 0.0).then(|| float.sqrt())),
        (ToString, 1) => |rt, a, _| {
            let digits = a.as_small()?.to_string();
            new_string(rt, digits.len(), |_, index| Value::char(digits.as_bytes()[index].into()))
        },
        _ => return None,
    })
}

fn on_reals(prim: RealPrim) -> Option<Shortcut> {
    Some(match prim {
        RealPrim::IsNumber => |_, a, _| truth(numbers::is_number(a)),
        RealPrim::IsInteger => |_, a, _| {
            (!a.is(Kind::Float)).then(|| Value::boolean(a.0.is_integer() || a.is(Kind::BigInteger)))
        },
        RealPrim::Inexact => |rt, a, _| {
            let float = float_or_small(&rt.heap, a)?;
            numbers::new_float(&mut rt.heap, float)
        },
        _ => return None,
    })
}

fn on_lists(prim: ListPrim, count: usize) -> Option<Shortcut> {
    use ListPrim::*;
    Some(match (prim, count) {
        (IsList, 1) => |rt, list, _| length(rt, list).and(truth(true)),
        (Length, 1) => |rt, list, _| Some(Value(length(rt, list)?.to_word())),
        (Reverse, 1) => |rt, mut list, _| {
            let count = copyable_length(rt, list)?;
            Some((0..count).fold(Value::NULL, |rest, _| {
                let [item, next] = rt.heap.fields(list.0).map(Value);
                list = next;
                rt.heap.cons(item, rest)
            }))
        },
        (Append, 2) => append,
        (Tail, 2) => tail,
        (Ref, 2) => {
            |rt, list, index| tail(rt, list, index).and_then(|it| Class::PAIR.part(&rt.heap, it, 0))
        }
        (Memq, 2) => |rt, a, list| search::<false>(rt, list, |_, item| Some(a == item)),
        (Assq, 2) => |rt, a, list| search::<true>(rt, list, |_, key| Some(a == key)),
        (Memv, 2) => |rt, a, list| search::<false>(rt, list, |_, item| super::eqv(a, item)),
        (Assv, 2) => |rt, a, list| search::<true>(rt, list, |_, key| super::eqv(a, key)),
        (Member, 2) => |rt, a, list| search::<false>(rt, list, |rt, item| equal(rt, a, item)),
        (Assoc, 2) => |rt, a, list| search::<true>(rt, list, |rt, key| equal(rt, a, key)),
        _ => return None,
    })
}

fn on_chars(prim: CharPrim, count: usize) -> Option<Shortcut> {
    use CharPrim::*;
    fn ascii(value: Value) -> Option<char> {
        value.as_char().filter(char::is_ascii)
    }
    Some(match (prim, count) {
        (ToInteger, 1) => |_, a, _| Some(Value::int32(a.as_char()? as i32)),
        (FromInteger, 1) => {
            |_, a, _| char::from_u32(a.as_small()?.try_into().ok()?).map(Value::char)
        }
        (Eq, 2) => |_, a, b| truth(a.as_char()? == b.as_char()?),
        (Less, 2) => |_, a, b| truth(a.as_char()? < b.as_char()?),
        (LessEq, 2) => |_, a, b| truth(a.as_char()? <= b.as_char()?),
        (Greater, 2) => |_, a, b| truth(a.as_char()? > b.as_char()?),
        (GreaterEq, 2) => |_, a, b| truth(a.as_char()? >= b.as_char()?),
        (Upcase, 1) => |_, a, _| Some(Value::char(ascii(a)?.to_ascii_uppercase())),
        (Downcase, 1) => |_, a, _| Some(Value::char(ascii(a)?.to_ascii_lowercase())),
        (IsAlphabetic, 1) => |_, a, _| truth(ascii(a)?.is_ascii_alphabetic()),
        (IsNumeric, 1) => |_, a, _| truth(ascii(a)?.is_ascii_digit()),
        (IsWhitespace, 1) => |_, a, _| truth(a.as_char()?.is_whitespace()),
        _ => return None,
    })
}

fn on_strings(prim: StringPrim, count: usize) -> Option<Shortcut> {
    use StringPrim::*;
    Some(match (prim, count) {
        (Length, 1) => |rt, a, _| Class::STRING.length(&rt.heap, a),
        (Ref, 2) => |rt, a, b| item(rt, Class::STRING, a, b),
        (Eq, 2) => |rt, a, b| truth(order_strings(rt, a, b)?.is_eq()),
        (Less, 2) => |rt, a, b| truth(order_strings(rt, a, b)?.is_lt()),
        (Greater, 2) => |rt, a, b| truth(order_strings(rt, a, b)?.is_gt()),
        (ToList, 1) => |rt, a, _| a.is(Kind::String).then(|| items_as_list(rt, a))?,
        _ => return None,
    })
}

fn truth(truth: bool) -> Option<Value> {
    Some(Value::boolean(truth))
}

fn order(rt: &Runtime, a: Value, b: Value) -> Option<Ordering> {
    numbers::ranks(&rt.heap, a, b).map(|(a, b)| a.cmp(&b))
}

fn on_float(rt: &mut Runtime, a: Value, function: fn(f64) -> Option<f64>) -> Option<Value> {
    let result = function(rt.heap.as_float(a)?)?;
    numbers::new_float(&mut rt.heap, result)
}

fn item(rt: &Runtime, class: Class, sequence: Value, index: Value) -> Option<Value> {
    class.part(&rt.heap, sequence, class.position(&rt.heap, sequence, index)?)
}

/// Counts work as steps. The engine looks at the limit soon enough, since the work is bounded.
fn charge(rt: &mut Runtime, work: usize) {
    rt.steps += work as u64;
}

/// The length of a proper list.
fn length(rt: &mut Runtime, mut list: Value) -> Option<usize> {
    let mut count = 0;
    while list.is(Kind::Pair) && count < LONGEST {
        (list, count) = (rt.heap.item(list, 1), count + 1);
    }
    charge(rt, count);
    (list == Value::NULL).then_some(count)
}

/// The same, if there is room for a copy.
fn copyable_length(rt: &mut Runtime, list: Value) -> Option<usize> {
    length(rt, list).filter(|count| rt.heap.has_room(count * PAIR_WORDS))
}

fn append(rt: &mut Runtime, mut list: Value, end: Value) -> Option<Value> {
    let count = copyable_length(rt, list)?;
    let (heap, mut first, mut last) = (&mut rt.heap, end, None);
    for _ in 0..count {
        let [item, next] = heap.fields(list.0).map(Value);
        let pair = heap.cons(item, end);
        match last.replace(pair) {
            None => first = pair,
            Some(before) => heap.fill(before.0, 1, pair.0),
        }
        list = next;
    }
    Some(first)
}

fn tail(rt: &mut Runtime, list: Value, index: Value) -> Option<Value> {
    let count = usize::try_from(index.as_small()?).ok().filter(|&count| count <= LONGEST)?;
    charge(rt, count);
    (0..count).try_fold(list, |rest, _| Class::PAIR.part(&rt.heap, rest, 1))
}

/// The first tail of a list whose item is wanted or, `BY_KEY`, the first item whose key is.
#[inline(always)]
fn search<const BY_KEY: bool>(
    rt: &mut Runtime,
    mut list: Value,
    is_wanted: impl Fn(&mut Runtime, Value) -> Option<bool>,
) -> Option<Value> {
    for passed in 0..LONGEST {
        if !list.is(Kind::Pair) {
            charge(rt, passed);
            return (list == Value::NULL).then_some(Value::FALSE);
        }
        let [item, next] = rt.heap.fields(list.0).map(Value);
        let key = if BY_KEY { Class::PAIR.part(&rt.heap, item, 0)? } else { item };
        if is_wanted(rt, key)? {
            charge(rt, passed);
            return Some(if BY_KEY { item } else { list });
        }
        list = next;
    }
    None
}

#[inline(always)]
fn equal(rt: &mut Runtime, a: Value, b: Value) -> Option<bool> {
    if a == b || is_immediate(a) || is_immediate(b) {
        return Some(a == b);
    }
    let mut budget = MOST_COMPARED;
    let answer = equal_within(&rt.heap, a, b, &mut budget);
    charge(rt, MOST_COMPARED - budget);
    answer
}

fn equal_within(heap: &Heap, a: Value, b: Value, budget: &mut usize) -> Option<bool> {
    if a == b || a.0.kind() != b.0.kind() || is_immediate(a) {
        return Some(a == b);
    }
    if !(a.is(Kind::Pair) || a.is(Kind::Vector) || a.is(Kind::String)) {
        return None;
    }
    let (left, right) = (heap.all_fields(a.0), heap.all_fields(b.0));
    if left.len() != right.len() {
        return Some(false);
    }
    *budget = budget.checked_sub(1 + left.len() / 4)?;
    for (&a, &b) in left.iter().zip(right).filter(|(a, b)| a != b) {
        if !equal_within(heap, Value(a), Value(b), budget)? {
            return Some(false);
        }
    }
    Some(true)
}

fn order_strings(rt: &mut Runtime, a: Value, b: Value) -> Option<Ordering> {
    let size = |it: Value| it.is(Kind::String).then(|| rt.heap.field_count(it.0));
    let work = Some(size(a)?.min(size(b)?)).filter(|&work| work <= LONGEST)?;
    charge(rt, work);
    let codes = |it: Value| rt.heap.all_fields(it.0).iter().map(|char| char.payload());
    Some(codes(a).cmp(codes(b)))
}

/// A list of the parts of a record.
fn items_as_list(rt: &mut Runtime, record: Value) -> Option<Value> {
    let count = rt.heap.field_count(record.0);
    (count <= LONGEST && rt.heap.has_room(count * PAIR_WORDS)).then(|| {
        charge(rt, count);
        (0..count).rfold(Value::NULL, |rest, index| rt.heap.cons(rt.heap.item(record, index), rest))
    })
}

fn new_string(rt: &mut Runtime, len: usize, char: impl Fn(&Heap, usize) -> Value) -> Option<Value> {
    (len <= LONGEST).then_some(())?;
    charge(rt, len);
    Class::STRING.make(rt, len, |heap, _, index| char(heap, index))
}

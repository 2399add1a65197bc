//! Calls whose operands lie side by side on an engine's stack, and stay there.

use super::shortcuts::shortcut;
use crate::heap::Kind;
use crate::objects::{CALLABLE, PAIR_WORDS};
use crate::{Callee, Closure, Cont, Heap, Runtime, Value};
use konform_spec::core::{Constant, ExprId, NumberPrim, Prim, SchemePrim};

/// As [`Runtime::callee`], for a call whose operator and then `count` operands begin `parts`. The
/// rest of `parts` is spare. If this is not a common case, the error is the number of operands that
/// are now there: `apply` may have made way for the call that it makes.
#[inline(always)]
pub fn callee(
    rt: &mut Runtime,
    site: ExprId,
    parts: &mut [Value],
    mut count: usize,
) -> Result<Callee, usize> {
    while let Some(constant) = parts[0].as_primitive() {
        match rt.program[constant] {
            Constant::Primitive(Prim::Apply) => count = spread(rt, parts, count).ok_or(count)?,
            Constant::Primitive(prim) => {
                let result = match shortcut(prim, count) {
                    Some(apply) => apply(rt, parts[1], parts[2]),
                    None => fold(prim, &parts[1..=count]),
                };
                return result.map(Callee::Primitive).ok_or(count);
            }
            _ => unreachable!("a primitive value names a primitive constant"),
        }
    }
    let Some(closure) = Closure::of(parts[0]) else {
        let cont = continuation(&rt.heap, parts[0])
            .filter(|_| count == 1 && parts[0].0.variant() == CALLABLE);
        return cont.map(|cont| Callee::Continuation(cont, parts[1])).ok_or(count);
    };
    let lambda = &rt.program[closure.lambda()];
    let params = lambda.params.len();
    match (count + 1).checked_sub(params) {
        Some(more) if lambda.variadic && rt.heap.has_room(more * PAIR_WORDS) => {
            parts[params] = rt.heap.new_list(&parts[params..=count], Value::NULL);
        }
        Some(1) if !lambda.variadic => {}
        _ => return Err(count),
    }
    rt.note_call(site, lambda);
    Ok(Callee::Closure(closure))
}

/// Turns a call of `apply` into the call that it makes, and gives the number of its operands.
fn spread(rt: &mut Runtime, parts: &mut [Value], count: usize) -> Option<usize> {
    /// The most operands, which bounds the walk along a list that may be circular.
    const MOST: usize = 64;
    let (given, mut list) = (count.checked_sub(2)?, parts[count]);
    let room = parts.len().saturating_sub(count + 1).min(MOST);
    let mut length = 0;
    while list.is(Kind::Pair) && length < room {
        let [item, rest] = rt.heap.fields(list.0).map(Value);
        (parts[count + 1 + length], list, length) = (item, rest, length + 1);
    }
    (list == Value::NULL).then(|| {
        (0..=given).for_each(|at| parts[at] = parts[at + 1]);
        (0..length).for_each(|at| parts[1 + given + at] = parts[count + 1 + at]);
        given + length
    })
}

/// The sum, the least or the greatest of any number of small integers, as `apply` often asks.
fn fold(prim: Prim, operands: &[Value]) -> Option<Value> {
    let combine: fn(i64, i64) -> Option<i64> = match prim {
        Prim::Add => i64::checked_add,
        Prim::Scheme(SchemePrim::Number(NumberPrim::Min)) => |a, b| Some(a.min(b)),
        Prim::Scheme(SchemePrim::Number(NumberPrim::Max)) => |a, b| Some(a.max(b)),
        _ => return None,
    };
    let (first, rest) = operands.split_first()?;
    Value::small(rest.iter().try_fold(first.as_small()?, |all, it| combine(all, it.as_small()?))?)
}

/// The continuation that a value holds.
#[inline(always)]
pub fn continuation(heap: &Heap, value: Value) -> Option<Cont> {
    value.is(Kind::Continuation).then(|| Cont(heap.field(value.0, 0)))
}

/// The same continuation, as a value that can be called.
#[inline(always)]
pub fn callable(value: Value) -> Option<Value> {
    value.is(Kind::Continuation).then(|| Value(value.0.with_variant(CALLABLE)))
}

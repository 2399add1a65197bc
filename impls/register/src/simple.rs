//! The values of simple expressions, which the machine takes on the spot in place of pushing a
//! frame that it would pop at once.

use konform_runtime::{Env, Runtime, Stop, Value};
use konform_spec::core::{Expr, ExprId, Id, Shape};

/// The value of `exp`, or `None` if it is not simple.
#[inline(always)]
pub(crate) fn try_value(
    rt: &mut Runtime,
    shapes: &[Shape],
    exp: ExprId,
    env: Env,
) -> Result<Option<Value>, Stop> {
    let quick = match shapes[exp.index()] {
        Shape::Complex | Shape::PlainCall => return Ok(None),
        Shape::Const(constant) => Some(rt.constant(constant)),
        Shape::Local(variable) => Some(rt.heap.lookup(env, variable)),
        Shape::Sibling { depth, lambda } => Some(rt.heap.lookup_sibling(env, depth, lambda)),
        Shape::Global(global) => Some(rt.global(exp, global)?),
        Shape::Plus { variable, amount } => rt.heap.lookup(env, variable).small_plus(amount),
        Shape::Between { variable, least, most } => {
            rt.heap.lookup(env, variable).small_between(least, most)
        }
        Shape::OfVariable { prim, variable } => {
            Some(rt.unary(exp, prim, rt.heap.lookup(env, variable))?)
        }
        Shape::Prim { .. } => None,
    };
    match quick {
        Some(value) => Ok(Some(value)),
        None => primitive(rt, shapes, exp, env).map(Some),
    }
}

/// The value of an expression that is known to be simple.
#[inline(always)]
pub(crate) fn value(
    rt: &mut Runtime,
    shapes: &[Shape],
    exp: ExprId,
    env: Env,
) -> Result<Value, Stop> {
    Ok(try_value(rt, shapes, exp, env)?.expect("the expression is simple"))
}

/// The general way, for any primitive of simple operands with any values.
fn primitive(rt: &mut Runtime, shapes: &[Shape], exp: ExprId, env: Env) -> Result<Value, Stop> {
    let Expr::Prim { prim, operands } = rt.program[exp] else {
        unreachable!("only a primitive has such a shape")
    };
    match operands.len() {
        1 => {
            let only = value(rt, shapes, operands.get(0), env)?;
            rt.unary(exp, prim, only)
        }
        2 => {
            let left = value(rt, shapes, operands.get(0), env)?;
            let right = value(rt, shapes, operands.get(1), env)?;
            rt.binary(exp, prim, left, right)
        }
        _ => {
            let values = operands.iter().map(|operand| value(rt, shapes, operand, env));
            let values: Vec<Value> = values.collect::<Result<_, _>>()?;
            rt.primitive(exp, prim, &values)
        }
    }
}

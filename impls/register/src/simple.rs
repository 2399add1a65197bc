//! Simple expressions: constants, variables, and primitives of those.
//!
//! They call no procedure and pay no tick, so nothing can observe their continuation. The machine
//! takes their value on the spot, in place of pushing a frame that it would pop at once.

use konform_runtime::{Env, Runtime, Stop, Value};
use konform_spec::core::{Expr, ExprId, ExprList, Prim};

/// The value of `exp`, or `None` if it is not simple.
#[inline(always)]
pub(crate) fn try_value(rt: &mut Runtime, exp: ExprId, env: Env) -> Result<Option<Value>, Stop> {
    Ok(Some(match rt.program[exp] {
        Expr::Local(address) => rt.heap.lookup(env, address),
        Expr::Const(constant) => rt.constant(constant),
        Expr::Global(global) => rt.global(exp, global)?,
        Expr::Sibling { depth, lambda } => rt.heap.lookup_sibling(env, depth, lambda),
        Expr::Prim { prim, operands, simple: true } => primitive(rt, exp, prim, operands, env)?,
        _ => return Ok(None),
    }))
}

/// The value of an expression that is known to be simple.
#[inline(always)]
pub(crate) fn value(rt: &mut Runtime, exp: ExprId, env: Env) -> Result<Value, Stop> {
    Ok(try_value(rt, exp, env)?.expect("the expression is simple"))
}

fn primitive(
    rt: &mut Runtime,
    site: ExprId,
    prim: Prim,
    operands: ExprList,
    env: Env,
) -> Result<Value, Stop> {
    match operands.len() {
        1 => {
            let only = value(rt, operands.get(0), env)?;
            rt.unary(site, prim, only)
        }
        2 => {
            let left = value(rt, operands.get(0), env)?;
            let right = value(rt, operands.get(1), env)?;
            rt.binary(site, prim, left, right)
        }
        _ => any_primitive(rt, site, prim, operands, env),
    }
}

#[inline(never)]
fn any_primitive(
    rt: &mut Runtime,
    site: ExprId,
    prim: Prim,
    operands: ExprList,
    env: Env,
) -> Result<Value, Stop> {
    let values: Vec<Value> =
        operands.iter().map(|operand| value(rt, operand, env)).collect::<Result<_, _>>()?;
    rt.primitive(site, prim, &values)
}

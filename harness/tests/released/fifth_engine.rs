// The `konform` command with a fifth engine: `cargo run --example fifth_engine -- check`.
//
// The engine is in direct style, where the continuation is the host's stack. To stay short it
// takes only programs without variables or control, and hands the rest to `register`.

use konform::Harness;
use konform::engine::{Cont, Engine, Expr, ExprId, Register, Runtime, Stop, Value, records};
use std::process::ExitCode;

fn main() -> ExitCode {
    Harness::new().with_engine(Direct).main()
}

struct Direct;

records! {
    /// What a thread has left to do. An engine keeps that in the heap, and nothing in itself.
    enum Work {
        Evaluate { form: ExprId },
    }
}

impl Engine for Direct {
    fn name(&self) -> &'static str {
        "direct"
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        if !is_ours(rt) {
            return Register.start(rt, form);
        }
        rt.heap.store(Work::Evaluate { form }).into()
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        if !is_ours(rt) {
            return Register.resume(rt, cont, value);
        }
        let Work::Evaluate { form } = rt.heap.load(cont.into());
        let answer = evaluate(rt, form)?;
        rt.finish(answer);
        Ok(())
    }
}

fn is_ours(rt: &Runtime) -> bool {
    let is_simple =
        |expr: &Expr| matches!(expr, Expr::Const(_) | Expr::If { .. } | Expr::Prim { .. });
    rt.program.exprs().iter().all(is_simple)
}

/// These forms cannot loop, so they need no safe point, and values may rest on the host's stack.
fn evaluate(rt: &mut Runtime, expr: ExprId) -> Result<Value, Stop> {
    match rt.program[expr] {
        Expr::Const(constant) => Ok(rt.constant(constant)),
        Expr::If { test, then, otherwise } => {
            let branch = if evaluate(rt, test)?.is_true() { then } else { otherwise };
            evaluate(rt, branch)
        }
        Expr::Prim { prim, operands } => {
            let values: Result<Vec<_>, _> =
                operands.iter().map(|each| evaluate(rt, each)).collect();
            rt.primitive(expr, prim, &values?)
        }
        _ => unreachable!("`is_ours` admits no other form"),
    }
}

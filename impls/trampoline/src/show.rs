//! How a trace writes this engine's states: as the bounces that come back to the trampoline.

use crate::Bounce;
use crate::continuation::{Evaluated, Frame, Link};
use konform_runtime::{Cont, Focus, Pending, Report, Runtime, Stop, TickCount, View};
use konform_spec::core::ExprId;
use konform_spec::show::Sketch;
use std::iter::from_fn;

/// Records a bounce, if the run is traced.
#[cold]
pub(crate) fn bounce(rt: &Runtime, bounce: Bounce) -> Result<(), Stop> {
    rt.record(|_| match bounce {
        Bounce::Eval { expr, env, cont } => {
            Report::new("bounce Eval\n«{focus}»\n{env} {cont}", Focus::Expr(expr, env), cont)
        }
        Bounce::ApplyCont { cont, value } => {
            Report::new("bounce ApplyCont\n{cont} {focus}", Focus::Value(value), cont)
        }
        Bounce::Done => unreachable!("leaving the trampoline is not a step"),
    })
}

pub(crate) fn frame(view: &mut View, cont: Cont) -> Pending {
    match view.rt.heap.load(cont.into()) {
        Frame::Operand { form, earlier, env, next, .. } => {
            Pending::new("Operand", operands(view, form, earlier), next).keeping(form, env)
        }
        Frame::LastOperand { form, earlier, next } => {
            Pending::new("LastOperand", operands(view, form, earlier), next)
        }
        Frame::If { then, otherwise, env, next } => {
            Pending::new("If", view.branches(then, otherwise), next).keeping(then, env)
        }
        Frame::Let { body, earlier, env, next } => {
            let form = view.form_around(body);
            Pending::new("Let", operands(view, form, earlier), next).keeping(form, env)
        }
        Frame::Seq { rest, env, next } => {
            Pending::new("Seq", view.sequence(rest), next).keeping(rest.get(0), env)
        }
        Frame::Ticks { count: TickCount(count), next } => {
            Pending::new("Ticks", Sketch::Ticks(count), next)
        }
        Frame::Try { handlers, env, next } => {
            let (work, form) = view.handlers(handlers);
            Pending::new("Try", work, next).keeping(form, env)
        }
        Frame::Wait { site, next } => Pending::new("Wait", view.operands(site, []), next),
        Frame::Group { body, env, next } => {
            let form = view.form_around(body);
            Pending::new("Group", view.group(form), next).keeping(form, env)
        }
        Frame::Start { expr, env, next } => {
            Pending::new("Start", Sketch::Text(expr), next).keeping(expr, env)
        }
        Frame::EndOfMember { .. } => Pending::end("EndOfMember"),
        Frame::End => Pending::end("End"),
    }
}

fn operands(view: &mut View, form: ExprId, mut evaluated: Evaluated) -> Sketch {
    let heap = &view.rt.heap;
    let values = from_fn(|| {
        let Link::Operand { value, earlier } = heap.load(evaluated?);
        evaluated = earlier;
        Some(value)
    });
    view.operands(form, values)
}

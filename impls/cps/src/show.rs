//! How a trace writes this engine's states: as calls, each nested in the one that made it.

use crate::Call;
use crate::continuation::K;
use crate::control::Boundary;
use konform_runtime::{Cont, Focus, Pending, Report, Runtime, Stop, View};
use konform_spec::show::Sketch;

/// Records a call that is made with `nesting` others on the host's stack.
pub(crate) fn call(rt: &Runtime, call: Call, nesting: u32) -> Result<(), Stop> {
    let report = match call {
        Call::ValueOf { exp, env, k } => {
            Report::new("(value-of/k\n«{focus}»\n{env} {cont})", Focus::Expr(exp, env), k)
        }
        Call::Apply { k, value } => {
            Report::new("(apply-cont\n{cont} {focus})", Focus::Value(value), k)
        }
    };
    rt.record(|_| Report { nesting, ..report })
}

/// Says which lambda a continuation is, and what it captured. No run ever asks this.
pub(crate) fn frame(view: &mut View, cont: Cont) -> Pending {
    let (this, heap) = (K::from(cont), &view.rt.heap);
    if let Some((then, otherwise, env, k)) = this.if_cont(heap) {
        Pending::new("if-cont", view.branches(then, otherwise), k).keeping(then, env)
    } else if let Some((rest, env, k)) = this.seq_cont(heap) {
        Pending::new("seq-cont", view.sequence(rest), k).keeping(rest.get(0), env)
    } else if let Some((form, earlier, _, env, k)) = this.operand_cont(heap) {
        Pending::new("operand-cont", view.operands(form, earlier.iter(heap)), k).keeping(form, env)
    } else if let Some((form, earlier, k)) = this.last_operand_cont(heap) {
        Pending::new("last-operand-cont", view.operands(form, earlier.iter(heap)), k)
    } else if let Some((k, Some(inside))) = this.try_cont(heap)
        && let Boundary::Try { handlers, env, .. } = heap.load(inside)
    {
        let (work, form) = view.handlers(handlers);
        Pending::new("try-cont", work, k).keeping(form, env)
    } else if let Some((count, k)) = this.tick_cont(heap) {
        Pending::new("tick-cont", Sketch::Ticks(count), k)
    } else if let Some((site, k)) = this.wait_cont(heap) {
        Pending::new("wait-cont", view.operands(site, []), k)
    } else if let Some((body, env, k)) = this.group_cont(heap) {
        let form = view.form_around(body);
        Pending::new("group-cont", view.group(form), k).keeping(form, env)
    } else if let Some((exp, env, k)) = this.start_cont(heap) {
        Pending::new("start-cont", Sketch::Text(exp), k).keeping(exp, env)
    } else if this.member_cont(heap).is_some() {
        Pending::end("member-cont")
    } else if this.end_cont(heap).is_some() {
        Pending::end("end-cont")
    } else {
        unreachable!("a continuation is one of those lambdas")
    }
}

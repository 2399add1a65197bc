//! How a trace writes this engine's states: as a label, and the registers that it will read.

use crate::Machine;
use crate::continuation::{Frame, Saved};
use konform_runtime::{Cont, Focus, Pending, Ref, Report, Stop, View};
use konform_spec::core::ExprId;
use konform_spec::show::Sketch;
use std::iter::from_fn;

impl Machine<'_, '_> {
    /// Records the registers on arrival at `value_of`.
    pub(crate) fn show_value_of(&self) -> Result<(), Stop> {
        let wording = "value-of:  \nEXP = {focus}  \nENV = {env}  \nCONT = {cont}";
        self.rt.record(|_| Report::new(wording, Focus::Expr(self.exp, self.env), self.cont))
    }

    /// Records the registers on arrival at `apply_cont`.
    pub(crate) fn show_apply_cont(&self) -> Result<(), Stop> {
        let wording = "apply-cont:\nVAL = {focus}  \nCONT = {cont}";
        self.rt.record(|_| Report::new(wording, Focus::Value(self.val), self.cont))
    }
}

pub(crate) fn frame(view: &mut View, cont: Cont) -> Pending {
    match view.rt.heap.load(cont.into()) {
        Frame::End => Pending::end("End"),
        Frame::EndOfMember { .. } => Pending::end("EndOfMember"),
        Frame::Start { exp, env, next } => {
            Pending::new("Start", Sketch::Text(exp), next).keeping(exp, env)
        }
        Frame::If { then, otherwise, env, next } => {
            Pending::new("If", view.branches(then, otherwise), next).keeping(then, env)
        }
        Frame::Seq { rest, env, next } => {
            Pending::new("Seq", view.sequence(rest), next).keeping(rest.get(0), env)
        }
        Frame::Only { form, next } => Pending::new("Only", view.operands(form, []), next),
        Frame::Left { form, env, next } => {
            Pending::new("Left", view.operands(form, []), next).keeping(form, env)
        }
        Frame::Right { form, left, next } => {
            Pending::new("Right", view.operands(form, [left]), next)
        }
        Frame::Operand { form, saved, env, next, .. } => {
            Pending::new("Operand", operands(view, form, saved), next).keeping(form, env)
        }
        Frame::Try { handlers, env, next } => {
            let (work, form) = view.handlers(handlers);
            Pending::new("Try", work, next).keeping(form, env)
        }
        Frame::Tick { count, next } => Pending::new("Tick", Sketch::Ticks(count), next),
        Frame::Wait { form, next } => Pending::new("Wait", view.operands(form, []), next),
        Frame::Group { body, env, next } => {
            let form = view.form_around(body);
            Pending::new("Group", view.group(form), next).keeping(form, env)
        }
    }
}

fn operands(view: &mut View, form: ExprId, mut saved: Option<Ref<Saved>>) -> Sketch {
    let heap = &view.rt.heap;
    let values = from_fn(|| {
        let Saved::Value { value, earlier } = heap.load(saved?);
        saved = earlier;
        Some(value)
    });
    view.operands(form, values)
}

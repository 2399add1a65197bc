//! What the CONT register holds, and `apply_cont`, which gives it VAL.

use crate::{Jump, Label, Machine};
use konform_runtime::{Env, Member, Ref, Value, records};
use konform_spec::core::{ExprId, ExprList, HandlerId, Run};

records! {
    /// A continuation: one frame of pending work, and the `next` continuation.
    pub(crate) enum Frame {
        /// The end of a thread.
        End,
        /// The end of one thread of a group.
        EndOfMember { member: Member },
        /// A thread that has not begun.
        Start { exp: ExprId, env: Env, next: Ref<Frame> },
        /// `if [] then … else …`
        If { then: ExprId, otherwise: ExprId, env: Env, next: Ref<Frame> },
        /// `begin []; rest end`
        Seq { rest: ExprList, env: Env, next: Ref<Frame> },
        /// `prim([])`
        Only { form: ExprId, next: Ref<Frame> },
        /// `prim([], right)`
        Left { form: ExprId, env: Env, next: Ref<Frame> },
        /// `prim(left, [])`
        Right { form: ExprId, left: Value, next: Ref<Frame> },
        /// `form(saved, [], rest)`, for any other form with operands.
        Operand { form: ExprId, rest: ExprList, saved: Option<Ref<Saved>>, env: Env, next: Ref<Frame> },
        /// `try [] catch …`
        Try { handlers: Run<HandlerId>, env: Env, next: Ref<Frame> },
        /// `[]`, and then `count` ticks.
        Tick { count: u64, next: Ref<Frame> },
        /// `wait([])`
        Wait { form: ExprId, next: Ref<Frame> },
        /// The owner of a group, which waits for all its results.
        Group { body: ExprId, env: Env, next: Ref<Frame> },
    }
}

records! {
    /// The values of earlier operands, latest first. A continuation may be entered many times, so
    /// they are a list that each entry extends and none changes.
    pub(crate) enum Saved {
        Value { value: Value, earlier: Option<Ref<Saved>> },
    }
}

impl Machine<'_, '_> {
    pub(crate) fn apply_cont(&mut self) -> Jump {
        if self.rt.step() {
            (self.cont, self.val) = self.rt.safe_point((self.cont, self.val))?;
            self.show_apply_cont()?;
        }
        match self.rt.heap.load(self.cont) {
            Frame::End => {
                self.rt.finish(self.val);
                Ok(Label::Leave)
            }
            Frame::EndOfMember { member } => {
                self.rt.finish_member(member, self.val);
                Ok(Label::Leave)
            }
            Frame::Start { exp, env, next } => {
                (self.env, self.cont) = (env, next);
                self.evaluate(exp)
            }
            Frame::If { then, otherwise, env, next } => {
                (self.env, self.cont) = (env, next);
                self.evaluate(if self.val.is_true() { then } else { otherwise })
            }
            Frame::Seq { rest, env, next } => {
                (self.env, self.cont) = (env, next);
                self.eval_seq(rest)
            }
            Frame::Only { form, next } => {
                self.cont = next;
                let result = self.rt.unary(form, self.prim(form).0, self.val)?;
                self.give(result)
            }
            Frame::Left { form, env, next } => {
                (self.env, self.cont) = (env, next);
                self.eval_right(form, self.val)
            }
            Frame::Right { form, left, next } => {
                self.cont = next;
                let result = self.rt.binary(form, self.prim(form).0, left, self.val)?;
                self.give(result)
            }
            Frame::Operand { form, rest, saved, env, next } => {
                (self.exp, self.rands, self.saved, self.env, self.cont) =
                    (form, rest, saved, env, next);
                self.vals.clear();
                self.vals.push(self.val);
                Ok(Label::EvalRands)
            }
            Frame::Try { next, .. } => {
                self.cont = next;
                Ok(Label::ApplyCont)
            }
            Frame::Tick { count, next } => {
                self.cont = next;
                self.pay_tick(count)
            }
            Frame::Wait { form, next } => {
                self.cont = next;
                self.wait(form)
            }
            Frame::Group { body, env, next } => {
                self.cont = next;
                self.vals.clear();
                self.vals.extend(self.rt.group_results(self.val));
                self.env = self.rt.heap.extend(env, &self.vals);
                self.evaluate(body)
            }
        }
    }
}

impl Frame {
    /// The rest of this thread's continuation, if there is any.
    pub(crate) fn next(self) -> Option<Ref<Frame>> {
        match self {
            Frame::End | Frame::EndOfMember { .. } => None,
            Frame::Start { next, .. }
            | Frame::If { next, .. }
            | Frame::Seq { next, .. }
            | Frame::Only { next, .. }
            | Frame::Left { next, .. }
            | Frame::Right { next, .. }
            | Frame::Operand { next, .. }
            | Frame::Try { next, .. }
            | Frame::Tick { next, .. }
            | Frame::Wait { next, .. }
            | Frame::Group { next, .. } => Some(next),
        }
    }
}

//! Continuations as records, one kind for each way of waiting, and what each does with a value.

use crate::{Bounce, Interpreter};
use konform_runtime::{Env, Member, Ref, Stop, TickCount, Value, records};
use konform_spec::core::{ExprId, ExprList, HandlerId, Run};

/// All the work that waits for a value: a frame, which points to the next one. No frame ever
/// changes, so capturing a continuation copies one pointer, and it can be entered again and again.
pub type Continuation = Ref<Frame>;

records! {
    /// One piece of waiting work. `next` is the continuation that gets its result.
    pub enum Frame {
        /// Waits for an operand of `form` that has others after it.
        Operand { form: ExprId, rest: ExprList, earlier: Evaluated, env: Env, next: Continuation },
        /// Waits for the last operand of `form`. Nothing is left to evaluate, so it lets go of the
        /// environment.
        LastOperand { form: ExprId, earlier: Evaluated, next: Continuation },
        /// Waits for the test.
        If { then: ExprId, otherwise: ExprId, env: Env, next: Continuation },
        /// Waits for the last right side.
        Let { body: ExprId, earlier: Evaluated, env: Env, next: Continuation },
        /// Waits for a value that it will drop.
        Seq { rest: ExprList, env: Env, next: Continuation },
        /// Ticks to pay, one or more, before the value goes on.
        Ticks { count: TickCount, next: Continuation },
        /// Marks where a raise may stop.
        Try { handlers: Run<HandlerId>, env: Env, next: Continuation },
        /// Waits for a mutex.
        Wait { site: ExprId, next: Continuation },
        /// Waits for all the threads of a group.
        Group { body: ExprId, env: Env, next: Continuation },
        /// A thread that has not had its first turn.
        Start { expr: ExprId, env: Env, next: Continuation },
        /// The end of a thread that belongs to a group.
        EndOfMember { member: Member },
        /// The end of any other thread.
        End,
    }
}

/// The values of the operands so far, latest first. Each frame shares the list of the one before,
/// so n operands cost n links, and entering a frame again disturbs nothing.
pub type Evaluated = Option<Ref<Link>>;

records! {
    /// One link of [`Evaluated`].
    pub enum Link {
        Operand { value: Value, earlier: Evaluated },
    }
}

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// Takes one step toward finishing the work of `cont`, now that it has its value.
    #[inline(always)]
    pub fn apply_cont(&mut self, cont: Continuation, value: Value) -> Result<Bounce, Stop> {
        Ok(match self.rt.heap.load(cont) {
            Frame::Operand { form, rest, earlier, env, next } => {
                let evaluated = self.rt.heap.store(Link::Operand { value, earlier });
                self.eval_operands(form, rest, Some(evaluated), env, next)?
            }
            Frame::LastOperand { form, earlier, next } => {
                self.lay_out(earlier, value);
                self.apply(form, next)?
            }
            Frame::If { then, otherwise, env, next } => {
                let branch = if value.is_true() { then } else { otherwise };
                Bounce::Eval { expr: branch, env, cont: next }
            }
            Frame::Let { body, earlier, env, next } => {
                self.lay_out(earlier, value);
                self.enter(body, env, next)
            }
            Frame::Seq { rest, env, next } => self.eval_sequence(rest, env, next),
            Frame::Ticks { count: TickCount(count), next } => self.pay_tick(count, value, next),
            Frame::Try { next, .. } => Bounce::ApplyCont { cont: next, value },
            Frame::Wait { site, next } => self.wait(site, value, next)?,
            Frame::Group { body, env, next } => {
                self.values.clear();
                self.values.extend(self.rt.group_results(value));
                self.enter(body, env, next)
            }
            Frame::Start { expr, env, next } => Bounce::Eval { expr, env, cont: next },
            Frame::EndOfMember { member } => {
                self.rt.finish_member(member, value);
                Bounce::Done
            }
            Frame::End => {
                self.rt.finish(value);
                Bounce::Done
            }
        })
    }

    /// Lays out a form's operands in the order in which they were written.
    #[inline(always)]
    fn lay_out(&mut self, mut evaluated: Evaluated, last: Value) {
        self.values.clear();
        self.values.push(last);
        while let Some(link) = evaluated {
            let Link::Operand { value, earlier } = self.rt.heap.load(link);
            self.values.push(value);
            evaluated = earlier;
        }
        self.values.reverse();
    }
}

impl Frame {
    /// The rest of the same thread's continuation, unless this frame is its end.
    pub fn next(self) -> Option<Continuation> {
        match self {
            Frame::Operand { next, .. }
            | Frame::LastOperand { next, .. }
            | Frame::If { next, .. }
            | Frame::Let { next, .. }
            | Frame::Seq { next, .. }
            | Frame::Ticks { next, .. }
            | Frame::Try { next, .. }
            | Frame::Wait { next, .. }
            | Frame::Group { next, .. }
            | Frame::Start { next, .. } => Some(next),
            Frame::EndOfMember { .. } | Frame::End => None,
        }
    }
}

//! Exceptions and first-class continuations.

use super::frame::{Frame, Task};
use super::store::{Cont, Env, Id, Value};
use super::{Control, Machine, Step};
use crate::Mistake::*;
use crate::tree::{Expr, Form, Label, Name, Procedure};
use konform_spec::diagnostic::ErrorKind;

impl<'t> Machine<'t> {
    /// Evaluates the body of a `try` or a `catch`, with its handlers in force.
    pub(super) fn install(&mut self, expr: Expr, body: Expr) -> Step {
        let outside = Value::Frames(self.handlers_at(self.env));
        self.push_holding(Task::Try(expr), self.env, self.trail, outside);
        self.handlers = self.cont;
        if self.makes(LexicalHandlers) {
            self.env = self.bind(Name::HIDDEN, Value::Frames(self.cont), self.env);
        }
        Ok(Control::Eval(body))
    }

    fn handlers_at(&mut self, env: Env) -> Cont {
        if !self.makes(LexicalHandlers) {
            return self.handlers;
        }
        let cell = self.find(Name::HIDDEN, env)?.cell;
        if let Value::Frames(handlers) = self.store[cell] { handlers } else { None }
    }

    /// The handler that answers to a label, and the frame that it belongs to.
    pub(super) fn find_handler(
        &mut self,
        label: Label,
        env: Env,
    ) -> Option<(Id<Frame>, &'t Procedure)> {
        let (mut found, mut rest) = (None, self.handlers_at(env));
        while let Some(frame) = rest.filter(|_| found.is_none() || self.makes(OutermostHandlerWins))
        {
            found = self.handler_in(frame, label).map(|handler| (frame, handler)).or(found);
            rest = self.store[frame].handlers();
            self.charge(1);
        }
        found
    }

    fn handler_in(&self, frame: Id<Frame>, label: Label) -> Option<&'t Procedure> {
        let Task::Try(expr) = self.store[frame].task else { return None };
        let Form::Try { handlers, .. } = &self.tree[expr].form else { return None };
        let named = handlers.iter().find(|(name, _)| *name == label);
        named.or(handlers.first().filter(|_| self.makes(ThrowIgnoresName))).map(|(_, body)| body)
    }

    pub(super) fn raise(&mut self, label: Label, operands: &[Value], site: Env) -> Step {
        let Some((at, Procedure { params, body })) = self.find_handler(label, site) else {
            return match label {
                Some(_) => Err(ErrorKind::Unbound.into()),
                None if self.makes(UncaughtIsAnswer) => Ok(Control::Finish(operands[0])),
                None => Err(ErrorKind::Uncaught.into()),
            };
        };
        self.check_arity(params, operands)?;
        let frame = self.store[at];
        if self.makes(RaiseUndoesWrites) {
            self.undo_writes(frame.done);
        }
        if self.makes(RaiseResumes) {
            self.push_holding(Task::Reinstate, None, None, Value::Frames(self.handlers));
        } else {
            self.unwind_to(if self.makes(HandlerEndsProgram) { None } else { frame.next });
        }
        self.handlers = frame.handlers();
        if self.makes(HandlerInsideOwnTry) {
            self.push_holding(frame.task, frame.env, frame.done, frame.held);
            self.handlers = self.cont;
        }
        let outer = if self.makes(HandlerSeesRaiseSite) { site } else { frame.env };
        let inner = self.bind_all(params, operands, outer);
        self.eval_in(inner, *body)
    }

    /// Drops frames as far as `target`, and cancels the groups among them (`group.cancel`).
    fn unwind_to(&mut self, target: Cont) {
        while let Some(frame) = self.cont.filter(|_| self.cont != target && !self.groups.is_empty())
        {
            if let Task::Member(group, _) = self.store[frame].task {
                self.groups.pop_if(|innermost| *innermost == group);
            }
            self.cont = self.store[frame].next;
            self.charge(1);
        }
        self.cont = target;
    }

    pub(super) fn letcc(&mut self, name: Name, body: Expr) -> Step {
        let continuation = self.capture();
        let inner = self.bind(name, continuation, self.env);
        self.eval_in(inner, body)
    }

    /// A continuation is a frame that brings back today's handlers, on top of today's frames.
    pub(super) fn capture(&mut self) -> Value {
        let entry = self.frame(Task::Reinstate, None, self.trail, Value::Frames(self.handlers));
        if self.makes(EscapeOnlyContinuation) {
            self.cont = Some(entry);
        }
        Value::Continuation(entry)
    }

    pub(super) fn throwcc(&mut self, continuation: Value, value: Value) -> Step {
        let Value::Continuation(entry) = continuation else { return Err(ErrorKind::Type.into()) };
        let frame = self.store[entry];
        let is_spent = !matches!(frame.task, Task::Reinstate);
        if is_spent
            || self.crosses_seal(frame.handlers())
            || (self.makes(EscapeOnlyContinuation) && !self.is_waiting(entry))
        {
            return Err(ErrorKind::Uncaught.into());
        }
        if self.makes(OneShotContinuation) {
            self.store[entry].task = Task::Pass;
        }
        if self.makes(ThrowccUndoesWrites) {
            self.undo_writes(frame.done);
        }
        if self.makes(ThrowccReturns) {
            return Ok(Control::Return(value));
        }
        if !self.makes(ThrowccKeepsHandlers) {
            self.handlers = frame.handlers();
        }
        self.cont = frame.next;
        Ok(Control::Return(value))
    }

    /// Whether a frame is part of the current continuation.
    fn is_waiting(&mut self, frame: Id<Frame>) -> bool {
        let above = self.depth().saturating_sub(self.store[frame].depth) as usize;
        self.charge(above);
        std::iter::successors(self.cont, |&frame| self.store[frame].next).nth(above) == Some(frame)
    }
}

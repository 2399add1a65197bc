//! The continuation: a chain of frames, and what each does with the value that it waits for.

use super::groups::Group;
use super::store::{Cell, Cont, Env, Id, List, Value};
use super::{Control, Deed, Machine, Step};
use crate::Mistake::*;
use crate::tree::{Expr, Name};

#[derive(Clone, Copy)]
pub struct Frame {
    pub task: Task,
    pub env: Env,
    /// The values of the parts so far, the latest first, or another list that the task needs.
    pub done: List,
    /// One more value that the task needs.
    pub held: Value,
    /// How many frames the chain has from here on.
    pub depth: u32,
    pub next: Cont,
}

#[derive(Clone, Copy)]
pub enum Task {
    /// Pays this many ticks.
    Ticks(u32),
    /// Drops the value and evaluates an expression.
    Eval(Expr),
    /// The same, once the ticks before the expression are paid.
    Enter(Expr),
    /// Gives the value on.
    Pass,
    /// Gives the held value instead.
    Give,
    /// Evaluates an expression for its effects, and then gives the value on.
    Detour(Expr),
    /// Picks a branch.
    Choose { then: Expr, otherwise: Expr },
    /// Goes on with the expression at this place in a sequence.
    Sequence(Expr, u32),
    /// Binds the name at this place in a `letrec`.
    Letrec(Expr, u32),
    /// Assigns this right side's value to a variable, whose cell is held if it has been found.
    Assign(Name, Expr),
    /// Writes the value into a cell, and gives it on.
    Remember(Cell),
    /// Copies one cell into another, and gives the value on.
    CopyBack { from: Cell, to: Cell },
    /// Takes the value of a combination's part, after this many others.
    Part(Expr, u32),
    /// Acts on the values of a combination's parts.
    Act(Expr),
    /// Applies the held procedure to the value.
    Apply,
    /// Applies it to nothing.
    Start,
    /// Ends the body of a `try` or `catch`. It holds the handlers outside.
    Try(Expr),
    /// Puts the held handlers in force.
    Reinstate,
    /// Stores the value of a group's thread at this place.
    Member(Id<Group>, u32),
}

impl Frame {
    pub fn roots(&self) -> impl Iterator<Item = Value> {
        let own = match self.task {
            Task::Remember(cell) => [Value::Alias(cell), Value::Nothing],
            Task::CopyBack { from, to } => [from, to].map(Value::Alias),
            Task::Member(group, _) => [Value::Group(group), Value::Nothing],
            _ => [Value::Nothing; 2],
        };
        let Self { env, done, held, next, .. } = *self;
        [Value::Frames(next), Value::Environment(env), Value::List(done), held]
            .into_iter()
            .chain(own)
    }

    /// The handlers outside a `Try`, or those that a `Reinstate` brings back.
    pub fn handlers(&self) -> Cont {
        if let Value::Frames(handlers) = self.held { handlers } else { None }
    }
}

impl Machine<'_> {
    /// Gives a value to the continuation.
    pub(super) fn resume(&mut self, value: Value) -> Step {
        let Some(top) = self.cont else {
            return self.narrated(self.env, || Deed::Finish(value), |it| it.end_thread(value));
        };
        let frame = self.store[top];
        self.cont = frame.next;
        if self.slips.any() {
            self.slips.left_behind = self.env;
        }
        match frame.task {
            Task::Ticks(count) => return self.pay(count, value),
            Task::Eval(expr) => return self.eval_in(frame.env, expr),
            Task::Enter(expr) => {
                self.env = frame.env;
                return self.enter(expr);
            }
            Task::Choose { then, otherwise } => {
                let choose = |it: &mut Self| it.choose(value, then, otherwise, frame.env);
                return self.narrated(frame.env, || Deed::Choose(then, value), choose);
            }
            Task::Sequence(expr, place) => return self.sequence(expr, place, value, frame.env),
            Task::Letrec(expr, place) => return self.letrec_bound(expr, place, value, frame),
            Task::Assign(name, right) => {
                let assign = |it: &mut Self| it.assign(name, value, frame);
                return self.narrated(frame.env, || Deed::Assign(right, value), assign);
            }
            Task::Part(expr, count) => return self.part_done(expr, count, value, top),
            Task::Act(expr) => return self.act(expr, frame.done, frame.env),
            Task::Apply => return self.call(frame.held, &mut [value], frame.env),
            Task::Start => return self.call(frame.held, &mut [], frame.env),
            Task::Member(group, place) => return self.member_done(group, place, value),
            Task::Give => return Ok(Control::Return(frame.held)),
            Task::Detour(expr) => {
                self.push_holding(Task::Give, None, None, value);
                return self.eval_in(frame.env, expr);
            }
            Task::Pass => {}
            Task::Remember(cell) => self.write(cell, value),
            Task::CopyBack { from, to } => self.write(to, self.store[from]),
            Task::Try(_) if self.makes(HandlerOutlivesTry) => {}
            Task::Try(_) | Task::Reinstate => self.handlers = frame.handlers(),
        }
        Ok(Control::Return(value))
    }

    pub(super) fn push(&mut self, task: Task, env: Env) {
        self.push_holding(task, env, None, Value::Nothing);
    }

    pub(super) fn push_holding(&mut self, task: Task, env: Env, done: List, held: Value) {
        self.cont = Some(self.frame(task, env, done, held));
    }

    /// A frame on top of the continuation, which itself stays as it is.
    pub(super) fn frame(&mut self, task: Task, env: Env, done: List, held: Value) -> Id<Frame> {
        let frame = Frame { task, env, done, held, depth: self.depth() + 1, next: self.cont };
        self.store.add(frame)
    }

    pub(super) fn depth(&self) -> u32 {
        self.cont.map_or(0, |top| self.store[top].depth)
    }

    /// Leaves ticks to be paid when the next value is ready (`tick.merge`).
    pub(super) fn push_ticks(&mut self, mut count: u32) {
        if count == 0 {
            return;
        }
        if let Some(Frame { task: Task::Ticks(more), next, .. }) = self.cont.map(|f| self.store[f])
            && let Some(sum) = count.checked_add(more)
        {
            (count, self.cont) = (sum, next);
        }
        self.push(Task::Ticks(count), None);
    }
}

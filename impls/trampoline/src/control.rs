//! The forms that search a continuation or hand it to the scheduler: handlers, ticks and threads.

use crate::continuation::{Continuation, Frame};
use crate::{Bounce, Interpreter};
use konform_runtime::{Env, Heap, Stop, TickCount, Turn, Value};
use konform_spec::core::{ExprId, ExprList, GroupKind, HandlerId, Label, Run};

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// Drops frames up to the nearest handler for `label`, and gives it the values that are laid out.
    pub fn raise(
        &mut self,
        site: ExprId,
        label: Label,
        mut cont: Continuation,
    ) -> Result<Bounce, Stop> {
        loop {
            self.rt.work(1)?;
            cont = match self.rt.heap.load(cont) {
                // `try.raise-in-handler`: the handler runs with `next`, outside its own `try`.
                Frame::Try { handlers, env, next }
                    if let Some(handler) = self.handler_for(label, handlers) =>
                {
                    self.rt.check_handler_arity(site, handler, self.values.len())?;
                    return Ok(self.enter(self.rt.program[handler].body, env, next));
                }
                Frame::EndOfMember { member } => self.rt.cancel_group(member).into(),
                frame => frame.next().ok_or_else(|| self.rt.uncaught(site, &self.values))?,
            };
        }
    }

    /// Makes the search that [`raise`](Self::raise) would, but drops and cancels nothing.
    pub fn require_handler(
        &mut self,
        site: ExprId,
        label: Label,
        mut cont: Continuation,
    ) -> Result<(), Stop> {
        loop {
            self.rt.work(1)?;
            cont = match self.rt.heap.load(cont) {
                Frame::Try { handlers, .. } if self.handler_for(label, handlers).is_some() => {
                    return Ok(());
                }
                Frame::EndOfMember { member } => member.owner(&self.rt.heap).into(),
                frame => frame.next().ok_or_else(|| self.rt.no_handler(site, label))?,
            };
        }
    }

    fn handler_for(&self, label: Label, handlers: Run<HandlerId>) -> Option<HandlerId> {
        handlers.iter().find(|&handler| self.rt.program[handler].label == label)
    }

    /// The continuation that pays `count` ticks before it does `cont`.
    #[inline]
    pub fn owe_ticks(&mut self, count: u64, cont: Continuation) -> Continuation {
        match self.rt.heap.load(cont) {
            // `tick.merge`: a new frame stands for both, since the old one may have been captured.
            Frame::Ticks { count: TickCount(owed), next } => self.ticks(owed + count, next),
            _ => self.ticks(count, cont),
        }
    }

    #[inline]
    fn ticks(&mut self, count: u64, next: Continuation) -> Continuation {
        if count == 0 { next } else { self.push(Frame::Ticks { count: TickCount(count), next }) }
    }

    /// Pays the first of `count` ticks.
    #[inline]
    pub fn pay_tick(&mut self, count: u64, value: Value, next: Continuation) -> Bounce {
        let cont = self.ticks(count - 1, next);
        match self.rt.tick() {
            Turn::Continues => Bounce::ApplyCont { cont, value },
            Turn::Over => {
                self.rt.preempt(cont, value);
                Bounce::Done
            }
        }
    }

    /// `thread.own-handlers`: the child's continuation has none of its parent's frames.
    pub fn spawn(&mut self, body: ExprId, env: Env) {
        let child = new_thread(&mut self.rt.heap, body, env, Frame::End);
        self.rt.spawn(child);
    }

    /// Closes `mutex`, or leaves `cont` in its queue.
    pub fn wait(&mut self, site: ExprId, mutex: Value, cont: Continuation) -> Result<Bounce, Stop> {
        Ok(match self.rt.wait(site, mutex, cont)? {
            Turn::Continues => Bounce::ApplyCont { cont, value: Value::UNSPECIFIED },
            Turn::Over => Bounce::Done,
        })
    }

    /// Gives each of `inits` a thread, and leaves the running thread to wait for them all.
    pub fn start_group(
        &mut self,
        kind: GroupKind,
        inits: ExprList,
        body: ExprId,
        env: Env,
        next: Continuation,
    ) -> Bounce {
        let owner = self.push(Frame::Group { body, env, next });
        self.rt.start_group(kind, inits.len(), owner, |heap, member| {
            new_thread(heap, inits.get(member.index()), env, Frame::EndOfMember { member })
        });
        Bounce::Done
    }
}

/// The whole continuation of a thread that will evaluate `expr` and give its value to `end`.
pub fn new_thread(heap: &mut Heap, expr: ExprId, env: Env, end: Frame) -> Continuation {
    let next = heap.store(end);
    heap.store(Frame::Start { expr, env, next })
}

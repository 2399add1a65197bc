//! Handlers, ticks and threads: the procedures that search CONT, or hand it to the scheduler.

use crate::continuation::Frame;
use crate::{Jump, Label, Machine};
use konform_runtime::{Cont, Env, Member, Ref, Runtime, Stop, Turn, Value};
use konform_spec::core::{self, ExprId, ExprList, GroupKind, HandlerId};

impl Machine<'_, '_> {
    /// Leaves everything up to the nearest handler for `label`, and jumps to that with VALS.
    pub(crate) fn apply_handler(&mut self, label: core::Label) -> Jump {
        let Some((handler, env, next)) =
            find_handler(self.rt, self.cont, label, Runtime::cancel_group)?
        else {
            return Err(self.rt.uncaught(self.exp, &self.vals));
        };
        self.rt.check_handler_arity(self.exp, handler, self.vals.len())?;
        (self.env, self.cont) = (self.rt.heap.extend(env, &self.vals), next);
        self.evaluate(self.program[handler].body)
    }

    pub(crate) fn require_handler(&mut self, label: core::Label) -> Jump {
        match find_handler(self.rt, self.cont, label, |rt, member| member.owner(&rt.heap))? {
            Some(_) => self.give(Value::UNSPECIFIED),
            None => Err(self.rt.no_handler(self.exp, label)),
        }
    }

    /// Adds ticks to CONT, in the frame of those that it starts with, if any.
    pub(crate) fn push_ticks(&mut self, count: u64) {
        self.push(match self.rt.heap.load(self.cont) {
            Frame::Tick { count: pending, next } => Frame::Tick { count: pending + count, next },
            _ => Frame::Tick { count, next: self.cont },
        });
    }

    /// Pays the first of `count` ticks.
    pub(crate) fn pay_tick(&mut self, count: u64) -> Jump {
        if count > 1 {
            self.push(Frame::Tick { count: count - 1, next: self.cont });
        }
        if self.rt.tick() == Turn::Over {
            self.rt.preempt(self.cont, self.val);
            return Ok(Label::Leave);
        }
        Ok(Label::ApplyCont)
    }

    pub(crate) fn spawn(&mut self, body: ExprId) -> Jump {
        let next = self.rt.heap.store(Frame::End);
        let child = self.rt.heap.store(Frame::Start { exp: body, env: self.env, next });
        self.rt.spawn(child);
        self.give(Value::UNSPECIFIED)
    }

    pub(crate) fn wait(&mut self, form: ExprId) -> Jump {
        match self.rt.wait(form, self.val, self.cont)? {
            Turn::Continues => self.give(Value::UNSPECIFIED),
            Turn::Over => Ok(Label::Leave),
        }
    }

    pub(crate) fn start_group(&mut self, kind: GroupKind, inits: ExprList, body: ExprId) -> Jump {
        let env = self.env;
        self.push(Frame::Group { body, env, next: self.cont });
        self.rt.start_group(kind, inits.len(), self.cont, |heap, member| {
            let next = heap.store(Frame::EndOfMember { member });
            heap.store(Frame::Start { exp: inits.get(member.index()), env, next })
        });
        Ok(Label::Leave)
    }
}

/// The nearest handler for `label`, with the environment and the continuation of its `try`.
/// Where a thread of a group ends, `to_owner` says how the search goes on.
fn find_handler<'p>(
    rt: &mut Runtime<'p>,
    mut cont: Ref<Frame>,
    label: core::Label,
    to_owner: fn(&mut Runtime<'p>, Member) -> Cont,
) -> Result<Option<(HandlerId, Env, Ref<Frame>)>, Stop> {
    loop {
        rt.work(1)?;
        let frame = rt.heap.load(cont);
        if let Frame::Try { handlers, env, next } = frame
            && let Some(handler) =
                handlers.iter().find(|&handler| rt.program[handler].label == label)
        {
            return Ok(Some((handler, env, next)));
        }
        cont = match (frame, frame.next()) {
            (Frame::EndOfMember { member }, _) => to_owner(rt, member).into(),
            (_, Some(next)) => next,
            (_, None) => return Ok(None),
        };
    }
}

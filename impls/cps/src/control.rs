//! Handlers, ticks, threads and groups.
//!
//! A function cannot be searched for a handler. So each continuation has two ways on: its lambda
//! for a value, and its [`Handlers`] for a raise. A raise never meets the work that it abandons.

use crate::continuation::{
    Enclosing, K, end_cont, group_cont, member_cont, start_cont, tick_cont, try_cont,
};
use crate::{Answer, Interpreter, Outcome};
use konform_runtime::{Env, Heap, Member, Ref, Stop, Turn, Value, records};
use konform_spec::core::{ExprId, ExprList, GroupKind, HandlerId, Label, Run};

/// The innermost boundary that a raise would cross, if there is one.
pub(crate) type Handlers = Option<Ref<Boundary>>;

records! {
    /// A place where a raise has something to do.
    pub(crate) enum Boundary {
        /// A `try`, beyond which lie the handlers of its own continuation, `k`.
        Try { handlers: Run<HandlerId>, env: Env, k: K },
        /// The edge of a group, beyond which lie the handlers of its owner.
        Group { member: Member },
    }
}

/// The continuation of a new thread. It has no handlers (`thread.own-handlers`).
pub(crate) fn new_thread(heap: &mut Heap, body: ExprId, env: Env) -> K {
    let k = end_cont(heap, None);
    start_cont(heap, body, env, k)
}

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// `try.push`: a continuation that gives a value to `k`, and a raise to `handlers` first.
    pub(crate) fn with_handlers(&mut self, handlers: Run<HandlerId>, env: Env, k: K) -> K {
        let boundary = self.heap().store(Boundary::Try { handlers, env, k });
        try_cont(self.heap(), k, Some(boundary))
    }

    /// Gives the values that are lined up to the nearest handler for `label`.
    pub(crate) fn raise(&mut self, site: ExprId, label: Label, mut from: K) -> Answer {
        while let Some(boundary) = self.boundary(from)? {
            from = match boundary {
                Boundary::Try { handlers, env, k } => match self.handler_for(label, handlers) {
                    Some(handler) => return self.catch(site, handler, env, k),
                    None => k,
                },
                Boundary::Group { member } => self.rt.cancel_group(member).into(),
            };
        }
        Err(self.rt.uncaught(site, &self.values))
    }

    /// `raise.catch`. The handler has the continuation of its `try`, and so only the handlers
    /// further out (`try.raise-in-handler`).
    fn catch(&mut self, site: ExprId, handler: HandlerId, env: Env, k: K) -> Answer {
        self.rt.check_handler_arity(site, handler, self.values.len())?;
        self.value_of_body(self.rt.program[handler].body, env, k)
    }

    /// `throw.find`: goes on with `k` if a raise of `label` would be caught there.
    pub(crate) fn find_handler(&mut self, site: ExprId, label: Label, k: K) -> Answer {
        let mut from = k;
        while let Some(boundary) = self.boundary(from)? {
            from = match boundary {
                Boundary::Try { handlers, .. } if self.handler_for(label, handlers).is_some() => {
                    return self.apply(k, Value::UNSPECIFIED);
                }
                Boundary::Try { k: outer, .. } => outer,
                Boundary::Group { member } => member.owner(self.heap()).into(),
            };
        }
        Err(self.rt.no_handler(site, label))
    }

    /// One step of a search.
    fn boundary(&mut self, k: K) -> Result<Option<Boundary>, Stop> {
        self.rt.work(1)?;
        Ok(k.handlers(&self.rt.heap).map(|boundary| self.rt.heap.load(boundary)))
    }

    fn handler_for(&self, label: Label, handlers: Run<HandlerId>) -> Option<HandlerId> {
        handlers.iter().find(|&handler| self.rt.program[handler].label == label)
    }

    /// `tick.push` and `tick.merge`: a continuation that pays `count` ticks and goes on with `k`.
    pub(crate) fn with_ticks(&mut self, count: u64, k: K) -> K {
        if count == 0 {
            return k;
        }
        let (owed, k) = k.split_ticks(self.heap());
        tick_cont(self.heap(), count + owed, k)
    }

    /// `tick.pay` and `tick.preempt`: pays the first of `count` ticks that come before `k`.
    pub(crate) fn pay_tick(&mut self, count: u64, k: K, value: Value) -> Answer {
        let k = self.with_ticks(count - 1, k);
        match self.rt.tick() {
            Turn::Continues => self.apply(k, value),
            Turn::Over => {
                self.rt.preempt(k, value);
                Ok(Outcome::TurnOver)
            }
        }
    }

    /// `thread.spawn`: the child gets a continuation of its own, and the parent goes on.
    pub(crate) fn spawn(&mut self, body: ExprId, env: Env, k: K) -> Answer {
        let child = new_thread(self.heap(), body, env);
        self.rt.spawn(child);
        self.apply(k, Value::UNSPECIFIED)
    }

    /// `thread.yield`: to suspend a thread is to store its continuation and not call it.
    pub(crate) fn yield_turn(&mut self, k: K) -> Answer {
        self.rt.yield_turn(k);
        Ok(Outcome::TurnOver)
    }

    /// `wait.open` and `wait.closed`.
    pub(crate) fn wait(&mut self, site: ExprId, mutex: Value, k: K) -> Answer {
        match self.rt.wait(site, mutex, k)? {
            Turn::Continues => self.apply(k, Value::UNSPECIFIED),
            Turn::Over => Ok(Outcome::TurnOver),
        }
    }

    /// `group.start`: each of `inits` gets a thread, from which a raise can reach the owner's
    /// handlers (`group.cancel`).
    pub(crate) fn start_group(
        &mut self,
        kind: GroupKind,
        inits: ExprList,
        body: ExprId,
        env: Env,
        k: K,
    ) -> Answer {
        let owner = group_cont(self.heap(), body, env, k);
        self.rt.start_group(kind, inits.len(), owner, |heap, member| {
            let boundary = heap.store(Boundary::Group { member });
            let k = member_cont(heap, member, Some(boundary));
            start_cont(heap, inits.get(member.index()), env, k)
        });
        Ok(Outcome::TurnOver)
    }
}

//! The steps that work on the stack itself, or hand it to the scheduler: continuations, handlers,
//! ticks, threads and groups.

use crate::{Form, Frame, List, Machine, Rule, Stack, State, Step, Term};
use konform_runtime::{Stop, ThreadId, Turn, Value};
use konform_spec::core::{ExprId, GroupKind, HandlerId, Label};

/// The value of a form whose value is not used.
const DUMMY: Value = Value::UNSPECIFIED;

impl Machine<'_, '_> {
    /// `(S, letcc k in b) → (S, b[⟨S⟩/k])`
    pub(crate) fn letcc(&mut self, stack: Stack, body: Term) -> Step {
        self.values.clear();
        self.values.push(self.rt.heap.new_continuation(stack));
        Step::to(Rule::LetCcCapture, stack, self.substitute(body))
    }

    /// `(S, throwcc ⟨T⟩ v) → (T, v)`
    pub(crate) fn throwcc(&self, site: ExprId, target: Value, value: Value) -> Result<Step, Stop> {
        Ok(Step::to(Rule::ThrowCcJump, self.rt.continuation(site, target)?.into(), value))
    }

    /// The step from `(stack, raise self.values…)`, which takes off one frame.
    pub(crate) fn raise(&mut self, stack: Stack, site: ExprId, label: Label) -> Result<Step, Stop> {
        let frame = self.rt.heap.load(stack);
        let Some(outer) = frame.outer(&self.rt.heap) else {
            return Err(self.rt.uncaught(site, &self.values));
        };
        if let Some((handler, body)) = self.handler_in(frame, label) {
            self.rt.check_handler_arity(site, handler, self.values.len())?;
            return Ok(Step::to(Rule::RaiseCatch, outer, self.substitute(body)));
        }
        self.parts.extend(self.values.iter().copied().map(Term::Value));
        let raise = Term::Form(Form::build(&mut self.rt.heap, site, &self.parts, 0));
        self.parts.clear();
        Ok(match frame {
            Frame::Member { member } => {
                Step::to(Rule::GroupCancel, self.rt.cancel_group(member).into(), raise)
            }
            _ => Step::to(Rule::RaiseUnwind, outer, raise),
        })
    }

    /// `(S, find h) → (S, dummy)`, if a frame of `S` has a handler for `h`.
    pub(crate) fn find_handler(
        &mut self,
        stack: Stack,
        site: ExprId,
        label: Label,
    ) -> Result<Step, Stop> {
        let mut frame = self.rt.heap.load(stack);
        while self.handler_in(frame, label).is_none() {
            self.rt.work(1)?;
            let outer =
                frame.outer(&self.rt.heap).ok_or_else(|| self.rt.no_handler(site, label))?;
            frame = self.rt.heap.load(outer);
        }
        Ok(Step::to(Rule::ThrowFind, stack, DUMMY))
    }

    /// A frame's first handler for `label`, and that handler's body.
    fn handler_in(&self, frame: Frame, label: Label) -> Option<(HandlerId, Term)> {
        let Frame::Try { handlers, bodies, .. } = frame else { return None };
        let mut handlers = handlers.iter().zip(bodies.iter(&self.rt.heap));
        handlers.find(|&(handler, _)| self.rt.program[handler].label == label)
    }

    /// `(S, •ⁿ e) → (•ⁿ □ :: S, e)`, or one frame for both if `S` has ticks on top.
    pub(crate) fn push_ticks(&mut self, stack: Stack, count: u64, body: Term) -> Step {
        match self.rt.heap.load(stack) {
            Frame::Tick { count: waiting, below } => {
                self.push(Rule::TickMerge, Frame::Tick { count: waiting + count, below }, body)
            }
            _ => self.push(Rule::TickPush, Frame::Tick { count, below: stack }, body),
        }
    }

    /// The step from `(•ⁿ □ :: below, value)`. The scheduler remembers a tick that is still owed,
    /// so this one leaves the frame whether or not the turn goes on.
    pub(crate) fn pay_tick(&mut self, below: Stack, count: u64, value: Value) -> Step {
        let stack = match count - 1 {
            0 => below,
            count => self.rt.heap.store(Frame::Tick { count, below }),
        };
        let in_group = self.rt.in_group();
        match self.rt.tick() {
            Turn::Continues => {
                Step::to(if in_group { Rule::GroupTurn } else { Rule::TickPay }, stack, value)
            }
            Turn::Over => {
                self.rt.preempt(stack, value);
                Step::switch(if in_group { Rule::GroupTurn } else { Rule::TickPreempt })
            }
        }
    }

    /// `(S, spawn e) | Q → (S, dummy) | Q · (ε, e)`
    pub(crate) fn spawn(&mut self, stack: Stack, body: Term) -> Step {
        let child = Frame::thread(&mut self.rt.heap, Frame::Empty, body);
        self.rt.spawn(child);
        Step::to(Rule::ThreadSpawn, stack, DUMMY)
    }

    /// The step from `(wait(□) :: below, mutex)`.
    pub(crate) fn wait(&mut self, below: Stack, site: ExprId, mutex: Value) -> Result<Step, Stop> {
        Ok(match self.rt.wait(site, mutex, below)? {
            Turn::Continues => Step::to(Rule::WaitOpen, below, DUMMY),
            Turn::Over => Step::switch(Rule::WaitClosed),
        })
    }

    /// The step from `(ε, value)`.
    pub(crate) fn end_thread(&mut self, value: Value) -> Step {
        let is_main = self.rt.running_thread() == ThreadId::MAIN;
        self.rt.finish(value);
        Step::switch(if is_main { Rule::ProgramAnswer } else { Rule::ThreadEnd })
    }

    /// Gives each of a group's `size` operands a thread, even one that is a value already.
    pub(crate) fn start_group(
        &mut self,
        below: Stack,
        form: Form,
        kind: GroupKind,
        size: usize,
    ) -> Step {
        let (site, body) = (form.site(&self.rt.heap), form.part(self.rt, size));
        let owner = self.rt.heap.store(Frame::Group { site, results: List::EMPTY, body, below });
        self.parts.extend((0..size).map(|index| form.part(self.rt, index)));
        self.rt.start_group(kind, size, owner, |heap, member| {
            Frame::thread(heap, Frame::Member { member }, self.parts[member.index()])
        });
        self.parts.clear();
        Step::switch(Rule::GroupStart)
    }

    /// The state in which a thread begins its turn, when the scheduler gives `value` to `stack`.
    pub(crate) fn wake(&mut self, stack: Stack, value: Value) -> State {
        match self.rt.heap.load(stack) {
            Frame::Start { term, below } => State { stack: below, term },
            Frame::Group { site, body, below, .. } => {
                self.values.clear();
                self.values.extend(self.rt.group_results(value));
                let results = List::reversed(&mut self.rt.heap, &self.values);
                let stack = self.rt.heap.store(Frame::Group { site, results, body, below });
                State { stack, term: DUMMY.into() }
            }
            _ => State { stack, term: value.into() },
        }
    }
}

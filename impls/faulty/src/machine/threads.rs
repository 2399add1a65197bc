//! Ticks, the ready queue and mutexes.

use super::frame::Task;
use super::store::{Cont, Env, Id, Value};
use super::{Control, Machine, Step};
use crate::Mistake::*;
use konform_spec::diagnostic::ErrorKind;
use std::collections::VecDeque;

pub struct Scheduler {
    slice: u32,
    time: u32,
    ready: VecDeque<Thread>,
    pub running: ThreadId,
    spawned: u64,
    answer: Option<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ThreadId(u64);

impl std::fmt::Display for ThreadId {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        if *self == MAIN { write!(out, "main") } else { write!(out, "t{}", self.0) }
    }
}

/// How many threads of the ready queue a story names.
const THREADS_NAMED: usize = 12;

const MAIN: ThreadId = ThreadId(0);

/// A thread that is not running, and the value that it will go on with.
#[derive(Clone, Copy)]
pub struct Thread {
    id: ThreadId,
    cont: Cont,
    handlers: Cont,
    value: Value,
}

pub struct Mutex {
    /// How many threads may pass: one when it is open, and none when it is closed.
    permits: u64,
    last_passed: Option<ThreadId>,
    waiters: VecDeque<Thread>,
}

impl Scheduler {
    pub fn new(slice: u32) -> Self {
        Self { slice, time: slice, ready: VecDeque::new(), running: MAIN, spawned: 0, answer: None }
    }

    /// The running thread, and then the first of those that are ready.
    pub fn turns(&self) -> impl Iterator<Item = ThreadId> {
        [self.running].into_iter().chain(self.ready.iter().map(|it| it.id)).take(THREADS_NAMED)
    }

    pub fn youngest(&self) -> ThreadId {
        ThreadId(self.spawned)
    }

    pub fn is_in_child(&self) -> bool {
        self.running != MAIN
    }

    pub fn roots(&self) -> impl Iterator<Item = Value> {
        self.ready.iter().flat_map(Thread::roots).chain(self.answer)
    }
}

impl Thread {
    pub fn roots(&self) -> [Value; 3] {
        [Value::Frames(self.cont), Value::Frames(self.handlers), self.value]
    }
}

impl Mutex {
    pub fn open() -> Self {
        Self { permits: 1, last_passed: None, waiters: VecDeque::new() }
    }

    /// The thread that has it, unless it is open, and those that wait.
    pub fn users(&self) -> (Option<ThreadId>, impl Iterator<Item = ThreadId>) {
        (self.last_passed.filter(|_| self.permits == 0), self.waiters.iter().map(|it| it.id))
    }

    pub fn roots(&self) -> impl Iterator<Item = Value> {
        self.waiters.iter().flat_map(Thread::roots)
    }
}

impl Machine<'_> {
    /// Pays ticks if that surely lets no other thread run.
    pub(super) fn pay_at_once(&mut self, count: u32) -> bool {
        if count == 0 || self.makes(NoPreemption) {
            return true;
        }
        if self.tree.dialect.eopl.is_none() {
            return self.groups.is_empty();
        }
        let has_time = self.scheduler.time > count;
        if has_time {
            self.scheduler.time -= count;
        }
        has_time
    }

    /// Pays ticks, and then gives `value` to the continuation.
    pub(super) fn pay(&mut self, count: u32, value: Value) -> Step {
        if self.pay_at_once(count) {
            return Ok(Control::Return(value));
        }
        if self.tree.dialect.eopl.is_none() {
            self.push_ticks(count - 1);
            return self.end_step(value);
        }
        let owed = count - std::mem::take(&mut self.scheduler.time);
        if owed == 0 && !self.makes(PreemptsEarly) {
            return Ok(Control::Return(value));
        }
        self.push_ticks(owed.saturating_sub(self.makes(InterruptedTickIsFree).into()));
        self.give_way(value)
    }

    pub(super) fn suspended(&self, value: Value) -> Thread {
        Thread { id: self.scheduler.running, cont: self.cont, handlers: self.handlers, value }
    }

    pub(super) fn wake(&mut self, thread: Thread) -> Step {
        (self.scheduler.running, self.cont) = (thread.id, thread.cont);
        self.handlers = thread.handlers;
        Ok(Control::Return(thread.value))
    }

    fn make_ready(&mut self, thread: Thread) {
        if self.makes(ReadyQueueIsStack) {
            self.scheduler.ready.push_front(thread);
        } else {
            self.scheduler.ready.push_back(thread);
        }
    }

    fn give_way(&mut self, value: Value) -> Step {
        self.make_ready(self.suspended(value));
        self.switch()
    }

    /// Runs the next thread, or ends the program if there is none.
    pub(super) fn switch(&mut self) -> Step {
        let Some(thread) = self.scheduler.ready.pop_front() else {
            self.scheduler.running = MAIN;
            return self
                .scheduler
                .answer
                .take()
                .map(Control::Finish)
                .ok_or(ErrorKind::Deadlock.into());
        };
        if self.scheduler.time == 0 || !self.makes(TimerNotReset) {
            self.scheduler.time = self.scheduler.slice;
        }
        self.wake(thread)
    }

    pub(super) fn end_thread(&mut self, value: Value) -> Step {
        let is_main = !self.scheduler.is_in_child();
        if is_main && self.makes(EndsWithMainThread) {
            return Ok(Control::Finish(value));
        }
        if is_main || self.makes(LastThreadAnswers) {
            self.scheduler.answer = Some(value);
        }
        self.switch()
    }

    pub(super) fn spawn(&mut self, procedure: Value, argument: Option<Value>, env: Env) -> Step {
        self.closure_of(procedure)?;
        let eopl = self.eopl();
        let parent = self.suspended(Value::Integer(eopl.dummy.spawn));
        self.cont = None;
        self.push_ticks(eopl.thread_end);
        self.push_holding(argument.map_or(Task::Start, |_| Task::Apply), env, None, procedure);
        self.scheduler.spawned += 1;
        let child = Thread {
            id: ThreadId(self.scheduler.spawned),
            cont: self.cont,
            handlers: self.handlers.filter(|_| self.makes(ChildInheritsHandlers)),
            value: argument.unwrap_or(procedure),
        };
        let (now, later) =
            if self.makes(ChildRunsFirst) { (child, parent) } else { (parent, child) };
        self.make_ready(later);
        self.wake(now)
    }

    pub(super) fn yield_now(&mut self, result: Value) -> Step {
        if self.makes(YieldDoesNothing) {
            Ok(Control::Return(result))
        } else {
            self.give_way(result)
        }
    }

    pub(super) fn wait(&mut self, mutex: Id<Mutex>, result: Value) -> Step {
        let thread = self.suspended(result);
        let (closes, is_reentrant) = (!self.makes(WaitLeavesOpen), self.makes(ReentrantMutex));
        let mutex = &mut self.store[mutex];
        if mutex.permits > 0 {
            mutex.permits -= u64::from(closes);
            mutex.last_passed = Some(thread.id);
        } else if !(is_reentrant && mutex.last_passed == Some(thread.id)) {
            mutex.waiters.push_back(thread);
            return self.switch();
        }
        Ok(Control::Return(result))
    }

    pub(super) fn signal(&mut self, mutex: Id<Mutex>) {
        let had_waiter = self.wake_waiter(mutex);
        while self.makes(SignalWakesAll) && self.wake_waiter(mutex) {}
        if !had_waiter || self.makes(SignalOpensDespiteWaiter) {
            let kept = if self.makes(SignalsAreCounted) { self.store[mutex].permits } else { 0 };
            self.store[mutex].permits = kept + 1;
        }
    }

    /// Moves a waiter to the ready queue, and tells whether there was one.
    fn wake_waiter(&mut self, mutex: Id<Mutex>) -> bool {
        let take =
            if self.makes(SignalWakesNewest) { VecDeque::pop_back } else { VecDeque::pop_front };
        let Some(waiter) = take(&mut self.store[mutex].waiters) else { return false };
        self.store[mutex].last_passed = Some(waiter.id);
        if self.makes(WokenThreadJumpsQueue) {
            self.scheduler.ready.push_front(waiter);
        } else {
            self.make_ready(waiter);
        }
        true
    }
}

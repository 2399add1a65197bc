//! Decides which thread runs next.
//!
//! The scheduler holds continuations and never runs one. An engine hands over the running thread's
//! continuation when its turn is [`Over`](Turn::Over), and returns.

mod groups;
mod mutex;
mod queue;
mod schedule;
mod show;
mod survey;

pub use groups::{Group, Member};
pub use schedule::{Schedule, ScheduleError};
pub(crate) use survey::{Candidate, Mark};

use crate::{Cont, Field, Heap, Runtime, Value, Word};
use groups::Level;
use konform_spec::core::{ExprId, GroupKind};
use queue::{Queue, Waiting};
use std::collections::BTreeMap;
use std::num::NonZeroU32;

/// A thread's number. The main thread is 0 and spawned ones count on from 1. Inside a group, it is
/// the position of the thread's operand, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ThreadId(pub u64);

impl ThreadId {
    /// The thread that runs each top-level form.
    pub const MAIN: ThreadId = ThreadId(0);
}

impl std::fmt::Display for ThreadId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl Field for ThreadId {
    fn to_word(self) -> Word {
        self.0.to_word()
    }

    fn from_word(word: Word) -> Self {
        ThreadId(u64::from_word(word))
    }
}

/// How many ticks a frame owes. As a field it is like no other word, so a search of schedules can
/// tell two states that differ in nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TickCount(pub u64);

impl Field for TickCount {
    #[inline(always)]
    fn to_word(self) -> Word {
        Word::tick_count(self.0)
    }

    #[inline(always)]
    fn from_word(word: Word) -> Self {
        TickCount(word.as_tick_count())
    }
}

/// Whether the running thread may go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Turn {
    /// It may.
    Continues,
    /// It may not.
    Over,
}

/// A thread that is about to run.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub cont: Cont,
    pub value: Value,
}

impl Task {
    /// A thread whose continuation does not use the value that it is given.
    fn at(cont: impl Into<Cont>) -> Task {
        Task { cont: cont.into(), value: Value::UNSPECIFIED }
    }
}

pub(crate) enum Next {
    Run(Task),
    Choose(Vec<ThreadId>),
    Idle,
}

#[derive(Clone)]
pub(crate) struct Scheduler {
    ready: Queue,
    /// The groups that the running thread is inside, outermost first.
    levels: Vec<Level>,
    running: ThreadId,
    /// A thread that goes on within the current turn. It is taken before any safe point.
    at_once: Option<Task>,
    slice: NonZeroU32,
    time_left: u32,
    /// Whether a schedule picks each thread, in place of slices and turns.
    pub scripted: bool,
    /// The step from which a scripted machine stops between any two turns.
    pause_at: u64,
    spawned: u64,
    /// Where threads wait on mutexes, for the message of a deadlock.
    blocked: BTreeMap<ThreadId, ExprId>,
    answer: Option<Value>,
}

impl Scheduler {
    pub fn new(heap: &mut Heap, slice: NonZeroU32) -> Self {
        Self {
            ready: Queue::new(heap),
            levels: Vec::new(),
            running: ThreadId::MAIN,
            at_once: None,
            slice,
            time_left: slice.get(),
            scripted: false,
            pause_at: u64::MAX,
            spawned: 0,
            blocked: BTreeMap::new(),
            answer: None,
        }
    }

    /// The main thread's value, once it has one.
    pub fn answer(&self) -> Option<Value> {
        self.answer
    }

    pub fn roots(&self) -> impl Iterator<Item = Word> {
        let levels = self.levels.iter().flat_map(|level| [level.group.0, level.members.0]);
        [self.ready.0].into_iter().chain(levels).chain(self.answer.map(|value| value.0))
    }

    pub fn roots_mut(&mut self) -> impl Iterator<Item = &mut Word> {
        let levels =
            self.levels.iter_mut().flat_map(|level| [&mut level.group.0, &mut level.members.0]);
        [&mut self.ready.0]
            .into_iter()
            .chain(levels)
            .chain(self.answer.as_mut().map(|value| &mut value.0))
    }

    /// The threads that take turns with the running one.
    #[inline]
    fn peers(&self) -> Queue {
        self.levels.last().map_or(self.ready, |level| level.members)
    }
}

impl Runtime<'_> {
    /// The thread whose turn it is.
    pub fn running_thread(&self) -> ThreadId {
        self.scheduler.running
    }

    /// Whether the running thread takes its turns in a group's queue, and not in the ready queue.
    #[inline]
    pub fn in_group(&self) -> bool {
        !self.scheduler.levels.is_empty()
    }

    /// Pays one tick. If the turn is over, the engine calls [`preempt`](Self::preempt) with what
    /// follows the tick.
    #[inline]
    pub fn tick(&mut self) -> Turn {
        let scheduler = &mut self.scheduler;
        let sliced = scheduler.levels.is_empty() && !scheduler.scripted;
        if sliced && scheduler.time_left > 0 {
            scheduler.time_left -= 1;
        } else if scheduler.peers().is_empty(&self.heap) && self.steps < scheduler.pause_at {
            // Alone in its queue, the thread would come straight back with a new slice.
            scheduler.time_left = scheduler.slice.get() - 1;
        } else {
            return Turn::Over;
        }
        Turn::Continues
    }

    /// Pays `count` ticks if none of them can end the turn, and otherwise pays none.
    #[inline(always)]
    pub(crate) fn pay_ticks(&mut self, count: u32) -> Option<()> {
        let scheduler = &mut self.scheduler;
        let sliced = scheduler.levels.is_empty() && !scheduler.scripted;
        if sliced && scheduler.time_left >= count {
            scheduler.time_left -= count;
            return Some(());
        }
        if scheduler.scripted || !scheduler.peers().is_empty(&self.heap) {
            return None;
        }
        let slice = scheduler.slice.get();
        let mut unpaid = if sliced { count - scheduler.time_left } else { 1 };
        while unpaid > slice {
            unpaid -= slice;
        }
        scheduler.time_left = slice - unpaid;
        Some(())
    }

    /// Puts the running thread, whose tick ended its turn, at the back of its queue.
    pub fn preempt(&mut self, cont: impl Into<Cont>, value: Value) {
        self.end_turn(Waiting::Interrupted { cont: cont.into(), value });
    }

    /// Puts a new thread at the back of the ready queue. The running thread goes on.
    pub fn spawn(&mut self, child: impl Into<Cont>) {
        self.scheduler.spawned += 1;
        self.scheduler.ready.push(
            &mut self.heap,
            ThreadId(self.scheduler.spawned),
            Task::at(child).into(),
        );
    }

    /// Puts the running thread at the back of the ready queue. Its turn is over.
    pub fn yield_turn(&mut self, cont: impl Into<Cont>) {
        self.end_turn(Task::at(cont).into());
    }

    /// Ends the running thread, which has reached the end of its continuation.
    pub fn finish(&mut self, value: Value) {
        if self.scheduler.running == ThreadId::MAIN {
            self.scheduler.answer = Some(value);
        }
    }

    /// Queues what takes the running thread's place. The end of a turn in an open group also ends
    /// the turn of its owner, and so on outward.
    fn end_turn(&mut self, mut waiting: Waiting) {
        loop {
            self.scheduler.peers().push(&mut self.heap, self.scheduler.running, waiting);
            match self.scheduler.levels.last() {
                Some(level) if level.kind == GroupKind::Open => waiting = self.leave_level().into(),
                _ => return,
            }
        }
    }

    pub(crate) fn start_main_thread(&mut self, cont: Cont) {
        self.drop_threads();
        self.scheduler.at_once = Some(Task::at(cont));
    }

    /// Forgets every thread, and the answer.
    pub(crate) fn drop_threads(&mut self) {
        while self.scheduler.ready.take(&mut self.heap, None).is_some() {}
        let scheduler = &mut self.scheduler;
        scheduler.levels.clear();
        scheduler.blocked.clear();
        (scheduler.running, scheduler.at_once, scheduler.answer) = (ThreadId::MAIN, None, None);
        scheduler.time_left = scheduler.slice.get();
    }

    pub(crate) fn next_task(&mut self) -> Next {
        loop {
            if let Some(task) = self.scheduler.at_once.take() {
                return Next::Run(task);
            }
            let peers = self.scheduler.peers();
            let is_paused = || self.steps >= self.scheduler.pause_at && !peers.is_empty(&self.heap);
            if self.scheduler.scripted && (self.has_choice() || is_paused()) {
                return Next::Choose(peers.links(&self.heap).map(|at| at.id(&self.heap)).collect());
            }
            match peers.take(&mut self.heap, None) {
                Some((id, waiting)) => self.give_turn(id, waiting),
                None => return Next::Idle,
            }
        }
    }

    /// Gives the next turn to a thread of a [`Next::Choose`].
    pub(crate) fn choose(&mut self, thread: ThreadId) {
        let taken = self.scheduler.peers().take(&mut self.heap, Some(thread));
        let (id, waiting) = taken.expect("the chosen thread is one of those offered");
        self.give_turn(id, waiting);
    }

    fn give_turn(&mut self, id: ThreadId, waiting: Waiting) {
        self.scheduler.running = id;
        let (task, owed) = match waiting {
            Waiting::Fresh { cont, value } | Waiting::Marked { cont, value, .. } => {
                (Task { cont, value }, 0)
            }
            Waiting::Interrupted { cont, value } => (Task { cont, value }, 1),
            Waiting::Owner { group, members } => {
                return self.enter_level(GroupKind::Open, group, members);
            }
        };
        self.scheduler.time_left = self.scheduler.slice.get() - owed;
        self.scheduler.at_once = Some(task);
    }
}

//! One branch of a search through every schedule: a machine that stops only where a choice matters.
//!
//! Most turns are *private*: they print nothing, and touch nothing that another thread could. Such a
//! turn can move to the front of any schedule, or be added there, without changing the transcript.
//! So a branch takes private turns at once, until each thread is *poised* before a turn that is not
//! private. Only among those must the search try every order.

mod key;
mod shortcuts;
mod sketch;
mod watch;

pub use key::Key;
pub(crate) use key::KeyWriter;
pub use shortcuts::Shortcuts;
pub use sketch::{PartId, Parts, Sketch};
pub use watch::{Reduction, Watch};

use crate::scheduler::{Candidate, Mark};
use crate::{Collector, Engine, Machine, Options, Runtime, Schedule, ThreadId, Word};
use konform_spec::core::Program;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;

/// The fewest steps for which a branch runs by itself. It must stop at last, since a thread may
/// loop for ever, but each such stop is one more state.
const STRIDE: u64 = 30_000;

/// The most steps that are spent on showing that one turn, with the groups inside it, is private.
const LONGEST_PRIVATE_TURN: u64 = 1_000_000;

/// What it costs to switch threads, in steps.
const STEPS_PER_TURN: u64 = 16;

/// What a branch takes besides its heap. It is fixed, since [`Reduction::Plain`] counts by it.
const BRANCH_BYTES: usize = 816;

/// A run that has ended, or stands between two turns.
#[derive(Clone)]
pub struct Branch<'p> {
    machine: Machine<'p>,
    watch: &'p Watch,
}

/// One way for a branch to go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Take more private turns.
    CarryOn,
    /// Give a turn to the poised thread that these choices lead to.
    Turn(Vec<ThreadId>),
}

impl<'p> Branch<'p> {
    /// The branch that every schedule of `program` starts from.
    pub fn root(
        program: &'p Program,
        engine: &'p dyn Engine,
        options: &Options<'p>,
        watch: &'p Watch,
    ) -> Self {
        let options = Options { collector: Collector::Copying, stress: false, ..options.clone() };
        let mut root = Self { machine: Machine::new(program, engine, &options).scripted(), watch };
        root.machine.rt.watch = Some(watch);
        root.run(&[], STRIDE, &mut Schedule::default());
        watch.forget();
        root
    }

    /// Moves that between them lead to every transcript that can follow.
    pub fn moves(&self) -> Vec<Move> {
        let rt = &self.machine.rt;
        let (mut poised, others): (Vec<_>, Vec<_>) =
            rt.candidates().partition(|thread| thread.mark.is_poised());
        // A thread that would block loses nothing by waiting its turn outside the mutex's queue.
        let would_block = |it: &Candidate| it.mark == Mark::AtMutex && rt.is_closed(it.value);
        if others.is_empty() && poised.iter().all(would_block) {
            poised.truncate(1);
        } else {
            poised.retain(|thread| !would_block(thread));
        }
        let turns = poised.into_iter().rev().map(|thread| Move::Turn(thread.path));
        turns.chain((!others.is_empty()).then_some(Move::CarryOn)).collect()
    }

    /// The branch that a move leads to, and the schedule from here to there.
    pub fn after(&self, chosen: &Move) -> (Self, Schedule) {
        self.watch.take_footprint();
        let (mut next, mut schedule) = (self.copy(), Schedule::default());
        if let Move::Turn(path) = chosen {
            next.run(path, 0, &mut schedule);
        }
        next.settle(&mut schedule);
        (next, schedule)
    }

    /// The branch after each single turn, private or not: what [`moves`](Self::moves) must match.
    pub fn after_each_turn(&self) -> impl Iterator<Item = Self> {
        self.machine.rt.candidates().map(|thread| {
            let mut next = self.copy();
            next.run(&thread.path, 0, &mut Schedule::default());
            next
        })
    }

    /// Takes private turns until every thread is poised, or a stride is over. In that case each
    /// thread that is not poised still gets one turn, so that no loop can starve another thread.
    fn settle(&mut self, schedule: &mut Schedule) {
        let end = self.machine.rt.steps + STRIDE + 4 * self.machine.rt.heap.footprint() as u64;
        let mut scout = None;
        while let Some(steps @ 1..) = end.checked_sub(self.machine.rt.steps) {
            if let Some(only) = self.only_thread() {
                scout = None;
                self.watch.open_footprint();
                self.run(&only.path, steps, schedule);
            } else if let Some(thread) = self.find(Mark::Blank) {
                self.try_turn(&thread, &mut scout, schedule);
            } else {
                return;
            }
        }
        self.watch.open_footprint();
        let waiting = self.machine.rt.candidates().filter(|thread| thread.mark == Mark::Blank);
        for thread in waiting.collect::<Vec<_>>() {
            self.machine.rt.mark(&thread, Mark::Due);
        }
        while let Some(thread) = self.find(Mark::Due) {
            self.try_turn(&thread, &mut scout, schedule);
        }
    }

    fn only_thread(&self) -> Option<Candidate> {
        let mut threads = self.machine.rt.candidates();
        threads.next().filter(|_| threads.next().is_none())
    }

    /// The thread with this mark that ran last. Staying with it keeps schedules short to write.
    fn find(&self, mark: Mark) -> Option<Candidate> {
        let mut threads = self.machine.rt.candidates().take_while(|_| !self.watch.is_exhausted());
        threads.find(|thread| thread.mark == mark)
    }

    /// Takes a thread's turn if it is private, and otherwise marks the thread as poised. A turn
    /// cannot be undone, so `scout`, a copy that keeps in step for as long as it can, goes first.
    fn try_turn(&mut self, thread: &Candidate, scout: &mut Option<Self>, schedule: &mut Schedule) {
        let ahead = scout.get_or_insert_with(|| self.copy());
        let unchanged = |rt: &Runtime| (rt.spawned_threads(), rt.heap.collections());
        let before = unchanged(&self.machine.rt);
        if ahead.take_private_turn(&thread.path, &mut Schedule::default()) {
            self.take_private_turn(&thread.path, schedule);
        } else {
            // The two heaps have the same addresses, unless one of them has been collected.
            let only_waits = self.watch.awaited() == Some(thread.value)
                && unchanged(&ahead.machine.rt) == before;
            *scout = None;
            self.machine.rt.mark(thread, if only_waits { Mark::AtMutex } else { Mark::Poised });
        }
    }

    /// Takes a turn for as long as it stays private, and says whether it did to its end. A turn that
    /// starts a group keeps other threads out, so it is not over until the group lets them in.
    fn take_private_turn(&mut self, path: &[ThreadId], schedule: &mut Schedule) -> bool {
        let (depth, printed) = (self.machine.rt.group_depth(), self.transcript().len());
        let end = self.machine.rt.steps + LONGEST_PRIVATE_TURN;
        self.run(path, 0, schedule);
        while !self.watch.was_touched() && self.transcript().len() == printed && !self.has_ended() {
            if self.machine.rt.group_depth() <= depth {
                return true;
            }
            let inner = self.machine.rt.candidates().next();
            let Some(inner) = inner.filter(|_| self.machine.rt.steps < end) else { break };
            self.run(&inner.path, 0, schedule);
        }
        false
    }

    /// Gives a thread a turn, and up to `steps` of further turns for as long as there is no choice.
    fn run(&mut self, path: &[ThreadId], steps: u64, schedule: &mut Schedule) {
        let rt = &mut self.machine.rt;
        // Below the first queue are only open groups, and those always have two threads or more.
        schedule.push(if rt.has_choice() { path } else { path.get(1..).unwrap_or_default() }, 1);
        path.iter().for_each(|&thread| rt.choose(thread));
        rt.pause_after(steps);
        let (before, printed) = (rt.steps, rt.transcript.text().len());
        self.watch.begin_turn();
        self.machine.advance();
        if steps == 0 && !self.has_ended() {
            self.watch.end_turn(self.transcript().len() > printed);
        }
        self.watch.charge(self.machine.rt.steps - before + STEPS_PER_TURN);
    }

    fn copy(&self) -> Self {
        self.machine.rt.charge(self.bytes() / 32);
        self.clone()
    }

    /// Collects, so that the branch is small to keep and to copy. That may end it at the heap limit.
    pub fn shrink(&mut self) {
        if let Err(stop) = self.machine.rt.collect(&mut { Word::NOTHING }) {
            self.machine.stopped(stop);
        }
        self.machine.rt.heap.trim();
    }

    /// Roughly how much memory it takes.
    pub fn bytes(&self) -> usize {
        let rt = &self.machine.rt;
        let words = rt.heap.footprint() + rt.constants.len() + rt.globals.len();
        BRANCH_BYTES + words * size_of::<Word>() + self.transcript().len()
    }

    /// What tells this state from others.
    pub fn key(&self) -> Key {
        Key::of(&self.machine)
    }

    /// The transcript so far.
    pub fn transcript(&self) -> &str {
        self.machine.transcript()
    }

    /// Its lines from the one that starts at the byte `start`, each with its length in bytes.
    pub fn lines_from(&self, start: usize) -> impl Iterator<Item = (Line, usize)> {
        self.machine.rt.transcript.lines_from(start)
    }

    /// Whether the run has ended.
    pub fn has_ended(&self) -> bool {
        self.machine.has_ended()
    }

    /// Whether the run has ended by itself while some thread still waited for a mutex.
    pub fn has_left_threads_blocked(&self) -> bool {
        let is_deadlock = self.machine.errors.iter().any(|error| error.kind == ErrorKind::Deadlock);
        self.has_ended() && (is_deadlock || self.machine.rt.blocked_threads() > 0)
    }

    /// The limit that ended the run, if one did.
    pub fn limit(&self) -> Option<LimitKind> {
        self.machine.limit
    }
}

//! Notices when a turn touches something that threads share, and counts a search's work.
//!
//! A search makes two guesses, and starts again if it sees one fail. No failure can escape it, since
//! up to the first one the guesses are true and the search is exact.
//!
//! Most cells are never written: PLCC makes one for every parameter. Reading such a cell concerns
//! no other thread. So the cells made at one place in the program are taken for constants until
//! one of them is seen to be written.
//!
//! Most programs use mutexes *in order*: they never signal an open one, and a turn that uses one
//! does nothing else that another thread could see. Then a `signal` can always go first, and a
//! `wait` that would block can be put off until it would not.

use crate::heap::Kind;
use crate::{Runtime, Value, Word};
use konform_spec::core::{ExprId, Id, Prim};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

/// How many places a pointer can tell apart. Places that are confused share their fate.
const PLACES: usize = 1 << 24;

/// The expression that made a cell, a pair or a mutex. A search keeps it in the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place(u32);

impl Place {
    pub fn of(object: Word) -> Place {
        Place(object.variant())
    }
}

/// Which orders of turns a search leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// Only those that differ in private turns. An assignment's fresh cases are the programs that
    /// this search finishes within certain bounds, so what it counts must never change.
    Plain,
    /// Also those that differ in when a mutex is signalled or waited for.
    Full,
}

/// What all the branches of one search report to.
pub struct Watch {
    reduction: Reduction,
    places: RefCell<FxHashMap<Place, Cells>>,
    /// What the cells of a place are taken for when one is first read.
    first_guess: Cells,
    mutexes_are_in_order: Cell<bool>,
    /// Whether something has been described on the strength of which cells are constants.
    is_relied_on: Cell<bool>,
    mistaken: Cell<bool>,
    steps_left: Cell<u64>,
    turn: Cell<Turn>,
    footprint: RefCell<Footprint>,
}

/// What is known of the cells that one expression makes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cells {
    TakenForConstants,
    Written,
}

/// What one turn has touched.
#[derive(Clone, Copy, Default)]
pub(super) struct Turn {
    /// How many things that threads share, apart from mutexes.
    others: u32,
    signals: u32,
    waits: u32,
    /// The mutex of its last `wait`.
    awaited: Option<Value>,
}

/// What a move has depended on.
#[derive(Default)]
pub(super) struct Footprint {
    /// The places of the objects that can change, and that it made or used.
    pub places: Vec<Place>,
    pub made: Vec<Place>,
    /// Whether it also depended on the other threads, or on how many steps had passed.
    pub is_open: bool,
}

impl Watch {
    /// For a search that may take this many steps.
    pub fn new(steps: u64, reduction: Reduction) -> Self {
        let (places, is_relied_on, mistaken, turn, footprint) = Default::default();
        let mutexes_are_in_order = Cell::new(reduction == Reduction::Full);
        let steps_left = Cell::new(steps);
        Self {
            reduction,
            places,
            first_guess: Cells::TakenForConstants,
            mutexes_are_in_order,
            is_relied_on,
            mistaken,
            steps_left,
            turn,
            footprint,
        }
    }

    /// For single schedules. It takes no cell for a constant, since a thread that spins on one
    /// would then seem to need no other, and would use up the steps by itself.
    pub fn for_samples(steps: u64) -> Self {
        Self { first_guess: Cells::Written, ..Self::new(steps, Reduction::Full) }
    }

    /// Which orders the search leaves out.
    pub fn reduction(&self) -> Reduction {
        self.reduction
    }

    /// Counts work as steps.
    pub fn charge(&self, steps: u64) {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
    }

    /// Lets this many more steps be taken, whatever has been.
    pub fn allow(&self, steps: u64) {
        self.steps_left.set(steps);
    }

    /// Whether the steps have run out. A branch that was made since then may have missed turns.
    pub fn is_exhausted(&self) -> bool {
        self.steps_left.get() == 0
    }

    /// Whether a guess has failed since this was last asked. If so, the branches until now may have
    /// missed turns, but what they showed did happen.
    pub fn was_mistaken(&self) -> bool {
        self.mistaken.take()
    }

    /// Forgets all that has happened so far, which no other thread can have come between.
    pub(super) fn forget(&self) {
        self.places.borrow_mut().clear();
        self.mutexes_are_in_order.set(self.reduction == Reduction::Full);
        self.mistaken.set(false);
    }

    /// Whether `word` points to something that can change.
    pub(super) fn can_change(&self, word: Word) -> bool {
        self.is_relied_on.set(true);
        word.is(Kind::Mutex)
            || word.is(Kind::MutablePair)
            || word.is(Kind::Cell) && self.is_written(word)
    }

    fn is_written(&self, cell: Word) -> bool {
        self.places.borrow().get(&Place::of(cell)) == Some(&Cells::Written)
    }

    pub(super) fn begin_turn(&self) {
        self.turn.take();
    }

    /// Takes note that a single turn is over, which may have printed.
    pub(super) fn end_turn(&self, has_printed: bool) {
        let Turn { others, signals, waits, .. } = self.turn.get();
        if signals + waits > 0 && signals + waits + others + u32::from(has_printed) > 1 {
            self.disorder();
        }
    }

    /// Whether the last turn touched anything that keeps it from going first.
    pub(super) fn was_touched(&self) -> bool {
        let Turn { others, signals, waits, .. } = self.turn.get();
        others + waits > 0 || signals > 0 && !self.mutexes_are_in_order.get()
    }

    /// The mutex that the last turn waited for, if such a turn can be put off.
    pub(super) fn awaited(&self) -> Option<Value> {
        self.turn.get().awaited.filter(|_| self.mutexes_are_in_order.get())
    }

    /// What has been depended on since this was last asked.
    pub(super) fn take_footprint(&self) -> Footprint {
        self.footprint.take()
    }

    /// Takes note that the move depends on more than its own thread and the objects it touches.
    pub(super) fn open_footprint(&self) {
        self.footprint.borrow_mut().is_open = true;
    }

    fn disorder(&self) {
        if self.mutexes_are_in_order.take() {
            self.mistaken.set(true);
        }
    }

    fn count(&self, change: impl FnOnce(&mut Turn)) {
        let mut turn = self.turn.get();
        change(&mut turn);
        self.turn.set(turn);
    }

    fn step_on(&self, object: Word) {
        let places = &mut self.footprint.borrow_mut().places;
        if self.reduction == Reduction::Full && !places.contains(&Place::of(object)) {
            places.push(Place::of(object));
        }
    }

    fn touch(&self, object: Value) {
        self.step_on(object.0);
        self.count(|turn| turn.others = turn.others.saturating_add(1).min(2));
    }

    /// Takes note of a primitive that gave `result`, and gives what it should give instead.
    pub(crate) fn primitive(
        &self,
        site: ExprId,
        prim: Prim,
        args: &[Value],
        result: Value,
    ) -> Value {
        let place = || Place::of(args[0].0);
        match prim {
            Prim::NewCell => return self.made(site, result),
            Prim::NewPair | Prim::NewMutex if self.reduction == Reduction::Full => {
                return self.made(site, result);
            }
            Prim::CellRef | Prim::IsAssigned => {
                let cells = *self.places.borrow_mut().entry(place()).or_insert(self.first_guess);
                if cells == Cells::Written {
                    self.touch(args[0]);
                }
            }
            Prim::CellSet => {
                match self.places.borrow_mut().insert(place(), Cells::Written) {
                    Some(Cells::Written) => {}
                    None if !self.is_relied_on.get() => {}
                    _ => self.mistaken.set(true),
                }
                self.touch(args[0]);
            }
            Prim::PairRef(_) | Prim::PairSet(_) => self.touch(args[0]),
            // Output shows in the transcript, and the scheduler reports on mutexes. Nothing else
            // can change while there are two threads: not a list, and not what a global names.
            _ => {}
        }
        result
    }

    fn made(&self, site: ExprId, object: Value) -> Value {
        let object = object.0.with_variant((site.index() % PLACES) as u32);
        if self.reduction == Reduction::Full && (!object.is(Kind::Cell) || self.is_written(object))
        {
            self.step_on(object);
            let made = &mut self.footprint.borrow_mut().made;
            if !made.contains(&Place::of(object)) {
                made.push(Place::of(object));
            }
        }
        Value(object)
    }
}

impl Runtime<'_> {
    /// Tells the search, if there is one, that this turn concerns other threads.
    pub(crate) fn touch(&self) {
        if let Some(watch) = self.watch {
            watch.count(|turn| turn.others = 2);
        }
    }

    /// Tells the search, if there is one, of a `wait`.
    pub(crate) fn waiting(&self, mutex: Value) {
        if let Some(watch) = self.watch {
            watch.step_on(mutex.0);
            watch.count(|turn| (turn.waits, turn.awaited) = (turn.waits.min(1) + 1, Some(mutex)));
        }
    }

    /// Tells the search, if there is one, of a `signal`.
    pub(crate) fn signalling(&self, mutex: Value, is_closed: bool) {
        if let Some(watch) = self.watch {
            watch.step_on(mutex.0);
            watch.count(|turn| turn.signals = turn.signals.min(1) + 1);
            if !is_closed {
                watch.disorder();
            }
        }
    }

    /// Tells the search, if there is one, of work that is no step of the engine.
    pub(crate) fn charge(&self, steps: usize) {
        if let Some(watch) = self.watch {
            watch.charge(steps as u64);
        }
    }
}

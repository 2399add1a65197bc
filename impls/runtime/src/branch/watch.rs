//! Notices when a turn touches something that threads share, and counts a search's work.
//!
//! Most cells are never written: PLCC makes one for every parameter. Reading such a cell concerns
//! no other thread. So the cells made at one place in the program are taken for constants until
//! one of them is seen to be written. If any had been read by then, the search must start again.
//! No such write can escape it, since up to the first one the guess is true and the search exact.

use crate::{Runtime, Value};
use konform_spec::core::{ExprId, Id, Prim};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

/// How many places a cell's pointer can tell apart. Places that are confused share their fate.
const PLACES: usize = 1 << 24;

/// What all the branches of one search report to.
pub struct Watch {
    places: RefCell<FxHashMap<u32, Cells>>,
    touched: Cell<bool>,
    mistaken: Cell<bool>,
    steps_left: Cell<u64>,
}

/// What is known of the cells that one expression makes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cells {
    TakenForConstants,
    Written,
}

impl Watch {
    /// For a search that may take this many steps.
    pub fn new(steps: u64) -> Self {
        let (places, touched, mistaken) = Default::default();
        Self { places, touched, mistaken, steps_left: Cell::new(steps) }
    }

    /// Counts work as steps.
    pub fn charge(&self, steps: u64) {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
    }

    /// Whether the steps have run out. A branch that was made since then may have missed turns.
    pub fn is_exhausted(&self) -> bool {
        self.steps_left.get() == 0
    }

    /// Whether a cell that was taken for a constant has been written since this was last asked.
    /// If so, the branches until now may have missed turns, but what they showed did happen.
    pub fn was_mistaken(&self) -> bool {
        self.mistaken.take()
    }

    /// Forgets the reads and writes so far, which no other thread can have come between.
    pub(super) fn forget(&self) {
        self.places.borrow_mut().clear();
        self.mistaken.set(false);
    }

    /// Whether anything shared has been touched since this was last asked.
    pub(super) fn was_touched(&self) -> bool {
        self.touched.take()
    }

    /// Takes note of a primitive that gave `result`, and gives what it should give instead.
    pub(crate) fn primitive(
        &self,
        site: ExprId,
        prim: Prim,
        args: &[Value],
        result: Value,
    ) -> Value {
        let place = || args[0].0.variant();
        let mut places = self.places.borrow_mut();
        let is_shared = match prim {
            Prim::NewCell => return Value(result.0.with_variant((site.index() % PLACES) as u32)),
            Prim::CellRef | Prim::IsAssigned => {
                *places.entry(place()).or_insert(Cells::TakenForConstants) == Cells::Written
            }
            Prim::CellSet => {
                if places.insert(place(), Cells::Written) == Some(Cells::TakenForConstants) {
                    self.mistaken.set(true);
                }
                true
            }
            Prim::PairRef(_) | Prim::PairSet(_) => true,
            // Output shows in the transcript, and the scheduler reports on mutexes. Nothing else
            // can change while there are two threads: not a list, and not what a global names.
            _ => false,
        };
        self.touched.set(self.touched.get() || is_shared);
        result
    }
}

impl Runtime<'_> {
    /// Tells the search, if there is one, that this turn concerns other threads.
    pub(crate) fn touch(&self) {
        if let Some(watch) = self.watch {
            watch.touched.set(true);
        }
    }

    /// Tells the search, if there is one, of work that is no step of the engine.
    pub(crate) fn charge(&self, steps: usize) {
        if let Some(watch) = self.watch {
            watch.charge(steps as u64);
        }
    }
}

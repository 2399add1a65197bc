//! When the heap is collected, how it grows, and the figures that it keeps of both.

use super::layout::{Layout, POISON};
use super::{Heap, Word};
use crate::collect::{
    Collector, FREED, copying, each_record, each_target, grow, mark_sweep, refcount,
};
use konform_spec::observation::{LimitKind, MachineFigures};
use std::ops::Range;

/// The fewest words that may be allocated between two collections, unless the limit is lower.
const LEAST_ALLOWANCE: usize = 1 << 16;

/// The words that one step may allocate under even the lowest limit, since they may be garbage.
const LEAST_IN_A_STEP: usize = 1 << 20;

/// The fewest words by which the heap grows.
const LEAST_GROWTH: usize = 256;

/// A record this large gets a region to itself. Small ones placed after it could outlive it, and
/// keep its gap from joining the next.
const LARGE_RECORD: usize = 32;

/// The figures of one collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Collection {
    /// Which collection it was, counting from 1.
    pub number: u64,
    /// How many steps the engine had taken.
    pub step: u64,
    /// The words in use before it.
    pub before: usize,
    /// The words in use after it.
    pub after: usize,
}

impl Heap {
    /// Finds somewhere for `size` more words, and notes whether a collection is now due.
    #[cold]
    pub(super) fn make_room(&mut self, size: usize) {
        self.settle();
        let allowed = self.allowance().checked_sub(self.fresh + size);
        self.due |= allowed.is_none();
        if self.top + size > self.region.end {
            self.next_region(size);
        }
        self.end =
            allowed.map_or(self.region.end, |more| self.region.end.min(self.top + size + more));
    }

    /// Refuses an allocation that is larger than the whole heap, before the host is asked for it.
    /// Nothing is collected within a step, so one step's allocations count together: they are
    /// whatever has been allocated beyond the allowance.
    pub(crate) fn check_room(&self, words: usize) -> Result<(), LimitKind> {
        let in_step = (self.fresh + self.top - self.region.start).saturating_sub(self.allowance());
        let fits = words <= self.limit && in_step + words <= self.limit.max(LEAST_IN_A_STEP);
        if fits { Ok(()) } else { Err(LimitKind::Heap) }
    }

    /// Counts what has been allocated in the region since it was last counted.
    pub(super) fn settle(&mut self) {
        self.fresh += self.top - self.region.start;
        self.region.start = self.top;
    }

    /// How much may be allocated between two collections. It grows with the live data, so that
    /// collecting costs a constant for each word, and shrinks near the limit, so that it binds.
    fn allowance(&self) -> usize {
        let headroom = self.limit.saturating_sub(self.survivors);
        (3 * (self.survivors + self.text)).max(LEAST_ALLOWANCE).min(headroom.max(self.limit / 8))
    }

    /// If no gap is large enough the heap grows, so fragmentation never starves a program.
    fn next_region(&mut self, size: usize) {
        if self.collector == Collector::Copying {
            let added = self.grow_by(size);
            return self.enter_region(self.top..added.end);
        }
        self.release_region();
        let mut gap = self.free_list.take(&self.memory, size).unwrap_or_else(|| self.grow_by(size));
        if size >= LARGE_RECORD {
            self.free_list.add(&mut self.memory, gap.start + size..gap.end);
            gap.end = gap.start + size;
        }
        self.enter_region(gap);
    }

    fn grow_by(&mut self, size: usize) -> Range<usize> {
        let len = self.memory.len();
        grow::<Layout>(&mut self.memory, len + size + (len / 8).max(LEAST_GROWTH));
        len..self.memory.len()
    }

    fn enter_region(&mut self, region: Range<usize>) {
        (self.top, self.end) = (region.start, region.start);
        self.region = region;
    }

    /// Gives up what is left of the region, so that all of memory reads as records and gaps.
    fn release_region(&mut self) {
        self.free_list.add(&mut self.memory, self.top..self.region.end);
        self.enter_region(0..0);
    }

    /// Reclaims what it can, and updates `roots` if their records move.
    pub(crate) fn collect(&mut self, roots: &mut [&mut Word], step: u64) -> Collection {
        self.settle();
        let before = self.survivors + self.fresh;
        self.figures.allocated_words += self.fresh as u64;
        let in_use = match self.collector {
            Collector::Copying => self.copy(roots),
            Collector::MarkSweep => self.free_in_place(roots, mark_sweep::collect),
            Collector::Refcount => self.free_in_place(roots, refcount::collect),
        };
        (self.survivors, self.fresh, self.due) = (in_use - self.text, 0, self.stress);
        self.figures.collections += 1;
        self.figures.peak_live_words = self.figures.peak_live_words.max(self.survivors as u64);
        Collection { number: self.figures.collections, step, before, after: self.survivors }
    }

    /// Gives the host back what the copying collector has left unused, so that a clone is small.
    pub(crate) fn trim(&mut self) {
        debug_assert_eq!(self.collector, Collector::Copying);
        self.settle();
        self.memory.truncate(self.top);
        self.memory.shrink_to_fit();
        self.spare = Vec::new();
        self.enter_region(self.top..self.top);
    }

    /// The words that a clone would copy.
    pub(crate) fn footprint(&self) -> usize {
        self.memory.len() + self.spare.len()
    }

    fn copy(&mut self, roots: &mut [&mut Word]) -> usize {
        let mut start = 0;
        if self.stress {
            // The copies get addresses that no record had, so a pointer that was missed finds poison.
            let in_use = self.text + self.survivors + self.fresh;
            start = if self.top < 2 * in_use { self.top } else { 0 };
            self.spare.clear();
            self.spare.resize(self.top + in_use, POISON);
        }
        let end = copying::collect(
            &mut Layout { poison: self.stress },
            &mut self.memory,
            &mut self.spare,
            start,
            roots,
        );
        std::mem::swap(&mut self.memory, &mut self.spare);
        self.enter_region(end..self.memory.len());
        if self.stress {
            verify(&mut self.memory[start..end], start, roots);
        }
        end - start
    }

    fn free_in_place(
        &mut self,
        roots: &[&mut Word],
        collect: fn(&mut Layout, &mut [Word], &[usize]),
    ) -> usize {
        self.release_region();
        let targets: Vec<usize> = roots.iter().filter_map(|root| root.target()).collect();
        collect(&mut Layout { poison: self.stress }, &mut self.memory, &targets);
        if self.stress {
            verify(&mut self.memory, 0, roots);
        }
        self.free_list.rebuild(&mut self.memory)
    }

    /// Where a record is after the collection that has just ended, unless it was reclaimed.
    pub(crate) fn survivor(&self, word: Word) -> Option<Word> {
        let Some(address) = word.target() else { return Some(word) };
        match self.collector {
            Collector::Copying => Some(word.with_payload(self.spare[address].target()? as u32)),
            Collector::MarkSweep | Collector::Refcount => {
                (self.memory[address].payload() != FREED).then_some(word)
            }
        }
    }

    /// How many collections there have been.
    pub(crate) fn collections(&self) -> u64 {
        self.figures.collections
    }

    /// The words that have been allocated and not reclaimed.
    pub(crate) fn words_in_use(&self) -> usize {
        self.survivors + self.fresh + self.top - self.region.start
    }

    /// The words that `roots` reach, apart from the program's text.
    pub(crate) fn live_words(&self, roots: impl IntoIterator<Item = Word>) -> usize {
        self.reachable_words(roots) - self.text
    }

    /// The figures of a run that ends with these roots.
    /// Counting finds its leaks by a last collection, which the figures leave out. That is done in
    /// place, since a full heap may be too large to copy.
    pub(crate) fn figures(&mut self, mut roots: Vec<Word>) -> MachineFigures {
        let reachable = self.live_words(roots.iter().copied());
        let kept = match self.collector {
            Collector::Copying | Collector::MarkSweep => reachable,
            Collector::Refcount => {
                let last = self.collect(&mut roots.iter_mut().collect::<Vec<_>>(), 0);
                self.figures.collections -= 1;
                last.after
            }
        };
        MachineFigures {
            allocated_words: self.figures.allocated_words
                + (self.fresh + self.top - self.region.start) as u64,
            peak_live_words: self.figures.peak_live_words.max(kept as u64),
            leaked_words: (kept - reachable) as u64,
            ..self.figures
        }
    }
}

/// Panics unless every root and field points to the start of a record. `records` begins at `base`.
fn verify(records: &mut [Word], base: usize, roots: &[&mut Word]) {
    let layout = &mut Layout { poison: true };
    let mut is_start = vec![false; records.len()];
    each_record(layout, records, |_, _, at| is_start[at] = true);
    let check = |target: usize| {
        let is_record = target.checked_sub(base).and_then(|at| is_start.get(at)) == Some(&true);
        assert!(
            is_record,
            "the heap is corrupt: a pointer leads to {target}, where no record starts"
        );
    };
    roots.iter().filter_map(|root| root.target()).for_each(check);
    each_record(layout, records, |layout, records, at| {
        each_target(layout, records, at, |_, _, target| check(target))
    });
}

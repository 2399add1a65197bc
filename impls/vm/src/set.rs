//! Sets of slots, or of captured values, that are cheap to copy.
//!
//! Nearly every instruction has one. Most frames are small, so the first 64 positions are bits. The
//! rest are runs, so that a call with a million operands does not take a million squared.

use std::ops::Range;
use std::rc::Rc;

const BITS: u32 = u64::BITS;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Set {
    low: u64,
    /// In rising order, and no two touch. There is at least one.
    high: Option<Rc<Vec<Range<u32>>>>,
}

impl Set {
    pub fn is_empty(&self) -> bool {
        self.low == 0 && self.high.is_none()
    }

    pub fn len(&self) -> usize {
        self.low.count_ones() as usize + self.runs().iter().map(|run| run.len()).sum::<usize>()
    }

    pub fn contains(&self, position: u32) -> bool {
        match position {
            ..BITS => self.low >> position & 1 == 1,
            _ => self.run_at(position).is_some(),
        }
    }

    /// Visits the members in rising order.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        let mut bits = self.low;
        while bits != 0 {
            visit(bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
        if let Some(runs) = &self.high {
            runs.iter().flat_map(Range::clone).for_each(|position| visit(position as usize));
        }
    }

    pub fn insert(&mut self, position: u32) {
        match position {
            ..BITS => self.low |= 1 << position,
            _ => self.insert_run(position..position + 1),
        }
    }

    pub fn remove(&mut self, position: u32) {
        if position < BITS {
            self.low &= !(1 << position);
        } else if let Some(index) = self.run_at(position) {
            let runs = Rc::make_mut(self.high.get_or_insert_default());
            let halves = [runs[index].start..position, position + 1..runs[index].end];
            runs.splice(index..=index, halves.into_iter().filter(|half| !half.is_empty()));
            self.high.take_if(|runs| runs.is_empty());
        }
    }

    pub fn extend(&mut self, other: &Set) {
        self.low |= other.low;
        if self.high.is_none() {
            self.high.clone_from(&other.high);
        } else if self.high != other.high {
            other.runs().iter().for_each(|run| self.insert_run(run.clone()));
        }
    }

    fn insert_run(&mut self, new: Range<u32>) {
        if self.run_at(new.start).is_some_and(|index| self.runs()[index].end >= new.end) {
            return;
        }
        let runs = Rc::make_mut(self.high.get_or_insert_default());
        let touched = runs.partition_point(|run| run.end < new.start)
            ..runs.partition_point(|run| run.start <= new.end);
        let join =
            |all: Range<u32>, run: &Range<u32>| all.start.min(run.start)..all.end.max(run.end);
        let joined = runs[touched.clone()].iter().fold(new, join);
        runs.splice(touched, [joined]);
    }

    fn run_at(&self, position: u32) -> Option<usize> {
        let index = self.runs().partition_point(|run| run.end <= position);
        self.runs().get(index).filter(|run| run.start <= position).map(|_| index)
    }

    fn runs(&self) -> &[Range<u32>] {
        self.high.as_deref().map_or(&[], Vec::as_slice)
    }
}

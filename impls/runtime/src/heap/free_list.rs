//! The gaps that a collector which moves nothing leaves between records.

use super::Word;
use crate::collect::FREED;
use std::ops::Range;

/// Gaps by size: class `n` holds those of at least 2ⁿ words and fewer than 2ⁿ⁺¹.
#[derive(Clone, Default)]
pub(super) struct FreeList {
    classes: Vec<Vec<u32>>,
}

impl FreeList {
    /// Marks some words as a gap, and keeps it for later.
    pub fn add(&mut self, memory: &mut [Word], gap: Range<usize>) {
        if let Some(class) = gap.len().checked_ilog2() {
            memory[gap.start] = Word::gap(gap.len());
            if self.classes.len() <= class as usize {
                self.classes.resize(class as usize + 1, Vec::new());
            }
            self.classes[class as usize].push(gap.start as u32);
        }
    }

    /// Takes a gap of at least `size` words, a small one if it can, to spare the large.
    pub fn take(&mut self, memory: &[Word], size: usize) -> Option<Range<usize>> {
        let extent =
            |start: u32| start as usize..start as usize + 1 + memory[start as usize].field_count();
        let mut classes = self.classes.iter_mut().skip(size.ilog2() as usize);
        classes.find_map(|class| class.pop_if(|&mut start| extent(start).len() >= size)).map(extent)
    }

    /// Lists the gaps anew, joining neighbours into one, and gives the number of words in use.
    pub fn rebuild(&mut self, memory: &mut [Word]) -> usize {
        self.classes.iter_mut().for_each(Vec::clear);
        let (mut at, mut gap_start, mut in_use) = (0, 0, 0);
        while let Some(&header) = memory.get(at) {
            let size = 1 + header.field_count();
            if header.payload() != FREED {
                self.add(memory, gap_start..at);
                gap_start = at + size;
                in_use += size;
            }
            at += size;
        }
        self.add(memory, gap_start..at);
        in_use
    }
}

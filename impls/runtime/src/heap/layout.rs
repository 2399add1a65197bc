//! The shapes of the engines' records, as the collectors see them.
//!
//! A header holds the number of fields in its low half and the collector's note in its high half.
//! Every field says by its own tag whether it is a pointer.

use super::{Kind, Word};
use crate::collect::{FREED, Shapes};

/// What freed memory holds under stress. Whatever follows it goes out of bounds, and panics.
pub(super) const POISON: Word = Word::immediate(Kind::Internal, u32::MAX);

pub(super) struct Layout {
    pub poison: bool,
}

impl Word {
    #[inline(always)]
    pub(super) fn header(fields: usize) -> Word {
        Word::integer(fields as i64)
    }

    /// The header of `size` words that hold no record.
    pub(super) fn gap(size: usize) -> Word {
        Word::header(size - 1).with_payload(FREED)
    }

    /// How many fields follow this header.
    #[inline(always)]
    pub(super) fn field_count(self) -> usize {
        (self.0 as u32 >> 1) as usize
    }

    /// Where this word points, if it is a pointer.
    #[inline(always)]
    pub(super) fn target(self) -> Option<usize> {
        self.is_pointer().then(|| self.address())
    }
}

impl Shapes for Layout {
    type Word = Word;

    const BLANK: Word = Word::integer(0);

    #[inline(always)]
    fn size(&self, header: Word) -> usize {
        1 + header.field_count()
    }

    #[inline(always)]
    fn target(&self, _header: Word, _offset: usize, word: Word) -> Option<usize> {
        word.target()
    }

    fn root_target(&self, root: Word) -> Option<usize> {
        root.target()
    }

    #[inline(always)]
    fn retarget(&self, pointer: Word, address: usize) -> Word {
        pointer.with_payload(address as u32)
    }

    #[inline(always)]
    fn forwarding_address(&self, memory: &[Word], at: usize) -> Option<usize> {
        memory[at].target()
    }

    #[inline(always)]
    fn leave_forwarding_address(&self, memory: &mut [Word], at: usize, copy: usize) {
        memory[at] = Word::pointer(Kind::Internal, 0, copy);
    }

    #[inline(always)]
    fn note(&self, memory: &[Word], at: usize) -> u32 {
        memory[at].payload()
    }

    #[inline(always)]
    fn set_note(&mut self, memory: &mut [Word], at: usize, note: u32) {
        memory[at] = memory[at].with_payload(note);
    }

    #[inline]
    fn free(&mut self, memory: &mut [Word], at: usize) {
        let size = self.size(memory[at]);
        memory[at] = Word::gap(size);
        if self.poison {
            memory[at + 1..at + size].fill(POISON);
        }
    }
}

//! The heap: one vector of words that holds records, each a header and then its fields.
//!
//! Allocation never collects. It only notes that a collection is due, and the engine's next safe
//! point runs it. So between two safe points an address stays good wherever it is kept.

mod census;
mod free_list;
mod layout;
mod reclaim;
mod word;

pub use reclaim::Collection;
pub(crate) use word::Kind;
pub use word::Word;

use crate::collect::{Collector, refcount};
use free_list::FreeList;
use konform_spec::limits::MAX_HEAP_WORDS;
use konform_spec::observation::{Counts, MachineFigures};
use layout::Layout;
use std::ops::Range;

/// All of a run's records.
///
/// Under every collector, allocation bumps a pointer through a region of free words. Only finding
/// the next region differs: it is the rest of the space, or a gap from the free list.
#[derive(Clone)]
pub struct Heap {
    memory: Vec<Word>,
    /// The next record goes at `top`, if it ends by `end`.
    top: usize,
    end: usize,
    /// The free words that `top` is moving through. `end` stops short of their end if a collection
    /// falls due before it.
    region: Range<usize>,
    collector: Collector,
    /// The copying collector's other space, kept so that it need not ask the host for one each time.
    spare: Vec<Word>,
    free_list: FreeList,
    /// The words of the program's constants, which are its text and are not charged.
    text: usize,
    /// The other words that the last collection kept.
    survivors: usize,
    /// The words allocated since, up to the start of `region`.
    fresh: usize,
    limit: usize,
    stress: bool,
    due: bool,
    figures: MachineFigures,
    pub(crate) allocated: Counts,
}

impl Heap {
    pub(crate) fn new(collector: Collector, stress: bool) -> Heap {
        Heap {
            memory: Vec::new(),
            top: 0,
            end: 0,
            region: 0..0,
            collector,
            spare: Vec::new(),
            free_list: FreeList::default(),
            text: 0,
            survivors: 0,
            fresh: 0,
            limit: MAX_HEAP_WORDS,
            stress,
            due: stress,
            figures: MachineFigures::default(),
            allocated: Counts::default(),
        }
    }

    /// Treats everything allocated so far as the program's text, and limits what may follow.
    pub(crate) fn start_charging(&mut self, limit: usize) {
        self.settle();
        self.text = std::mem::take(&mut self.fresh);
        (self.limit, self.end, self.due) = (limit.min(MAX_HEAP_WORDS), self.top, self.stress);
    }

    /// Treats what `load` allocates as more of the program's text.
    pub(crate) fn add_text(&mut self, load: impl FnOnce(&mut Heap)) {
        self.settle();
        let fresh = self.fresh;
        load(self);
        self.settle();
        self.text += std::mem::replace(&mut self.fresh, fresh) - fresh;
    }

    /// Makes a record of a size that is known at compile time.
    #[inline(always)]
    pub(crate) fn allocate<const N: usize>(
        &mut self,
        kind: Kind,
        variant: u32,
        fields: [Word; N],
    ) -> Word {
        let (pointer, room) = self.reserve(kind, variant, N);
        room.copy_from_slice(&fields);
        pointer
    }

    /// Makes a record, and gives its fields to the caller, who must fill them all.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, kind: Kind, variant: u32, len: usize) -> (Word, &mut [Word]) {
        if !self.has_room(len) {
            self.make_room(len + 1);
        }
        let address = self.top;
        self.top += len + 1;
        let record = &mut self.memory[address..address + len + 1];
        record[0] = Word::header(len);
        (Word::pointer(kind, variant, address), &mut record[1..])
    }

    /// Whether a record of `len` fields can be made without a collection falling due.
    #[inline(always)]
    pub(crate) fn has_room(&self, len: usize) -> bool {
        self.top + len < self.end
    }

    /// Makes a record of `len` fields, each of which may be worked out from other records.
    #[inline(always)]
    pub(crate) fn build(
        &mut self,
        kind: Kind,
        variant: u32,
        len: usize,
        mut field: impl FnMut(&Heap, usize) -> Word,
    ) -> Word {
        let (record, _) = self.reserve(kind, variant, len);
        for index in 0..len {
            self.fill(record, index, field(self, index));
        }
        record
    }

    /// Gives a field of a record that is being made its first value.
    #[inline(always)]
    pub(crate) fn fill(&mut self, record: Word, index: usize, word: Word) {
        self.memory[record.address() + 1 + index] = word;
    }

    /// The same for the fields from `index` on, which get some of those of `source`.
    pub(crate) fn fill_from(
        &mut self,
        record: Word,
        index: usize,
        source: Word,
        fields: Range<usize>,
    ) {
        let first = source.address() + 1;
        self.memory
            .copy_within(first + fields.start..first + fields.end, record.address() + 1 + index);
    }

    /// One field of a record.
    #[inline(always)]
    pub(crate) fn field(&self, record: Word, index: usize) -> Word {
        self.memory[record.address() + 1 + index]
    }

    /// How many fields a record has.
    #[inline(always)]
    pub(crate) fn field_count(&self, record: Word) -> usize {
        self.memory[record.address()].field_count()
    }

    /// The first `N` fields of a record.
    #[inline(always)]
    pub fn fields<const N: usize>(&self, record: Word) -> [Word; N] {
        let first = record.address() + 1;
        let fields = &self.memory[first..first + N];
        std::array::from_fn(|index| fields[index])
    }

    /// Every field of a record.
    #[inline]
    pub fn all_fields(&self, record: Word) -> &[Word] {
        &self.memory[record.address() + 1..][..self.field_count(record)]
    }

    /// Changes one field of a record. Every write to a finished record comes through here.
    #[inline(always)]
    pub(crate) fn set_field(&mut self, record: Word, index: usize, word: Word) {
        let old = std::mem::replace(&mut self.memory[record.address() + 1 + index], word);
        if self.collector == Collector::Refcount {
            self.count_write(record, old, word);
        }
    }

    #[cold]
    #[inline(never)]
    fn count_write(&mut self, record: Word, old: Word, new: Word) {
        let layout = &mut Layout { poison: self.stress };
        refcount::on_write(layout, &mut self.memory, record.address(), old.target(), new.target());
    }

    /// Whether the next safe point should collect.
    #[inline(always)]
    pub(crate) fn collection_is_due(&self) -> bool {
        self.due
    }
}

//! The heap: one vector of words that holds records, each a header and then its fields.
//!
//! Allocation never collects. It only notes that a collection is due, and the engine's next safe
//! point runs it. So between two safe points an address stays good wherever it is kept.

mod census;
mod copying;
mod word;

pub(crate) use word::Kind;
pub use word::Word;

use konform_spec::observation::{Counts, LimitKind, MachineFigures};

/// The fewest words that may be allocated between two collections, unless the limit is lower.
const LEAST_ALLOWANCE: usize = 1 << 16;

/// A way to reclaim the heap.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Collector {
    /// Two spaces, Cheney's scan and forwarding addresses.
    #[default]
    Copying,
}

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

/// All of a run's records.
#[derive(Clone)]
pub struct Heap {
    memory: Vec<Word>,
    /// The next record goes at `top`, if it ends by `end`.
    top: usize,
    end: usize,
    /// The other space, kept so that each collection need not ask the host for memory.
    spare: Vec<Word>,
    /// The words that survived the last collection.
    survivors: usize,
    /// The words of the program's constants, which are its text and are not charged.
    text: usize,
    limit: usize,
    stress: bool,
    due: bool,
    figures: MachineFigures,
    pub(crate) allocated: Counts,
}

impl Heap {
    pub(crate) fn new(_collector: Collector, stress: bool) -> Heap {
        Heap {
            memory: Vec::new(),
            top: 0,
            end: 0,
            spare: Vec::new(),
            survivors: 0,
            text: 0,
            limit: konform_spec::limits::MAX_HEAP_WORDS,
            stress,
            due: stress,
            figures: MachineFigures::default(),
            allocated: Counts::default(),
        }
    }

    /// Treats everything allocated so far as the program's text, and limits what may follow.
    pub(crate) fn start_charging(&mut self, limit: usize) {
        (self.text, self.survivors, self.end) = (self.top, self.top, self.top);
        self.limit = limit.min(self.limit);
        self.due = self.stress;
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
        if self.top + len >= self.end {
            self.make_room(len + 1);
        }
        let address = self.top;
        self.top += len + 1;
        let record = &mut self.memory[address..address + len + 1];
        record[0] = Word::integer(len as i64);
        (Word::pointer(kind, variant, address), &mut record[1..])
    }

    /// Refuses an allocation that is larger than the whole heap, before the host is asked for it.
    pub(crate) fn check_room(&self, words: usize) -> Result<(), LimitKind> {
        if words > self.limit { Err(LimitKind::Heap) } else { Ok(()) }
    }

    #[cold]
    fn make_room(&mut self, size: usize) {
        let needed = self.top + size;
        let threshold = self.survivors + self.allowance();
        self.due |= needed > threshold;
        self.end = needed.max(threshold.min(needed + (needed / 4).max(256)));
        grow(&mut self.memory, self.end);
    }

    /// How much may be allocated between two collections. It grows with the live data, so that
    /// collecting costs a constant for each word, and shrinks near the limit, so that it binds.
    fn allowance(&self) -> usize {
        let headroom = self.limit.saturating_sub(self.survivors - self.text);
        (self.survivors * 3).max(LEAST_ALLOWANCE).min(headroom.max(self.limit / 8))
    }

    /// One field of a record.
    #[inline(always)]
    pub(crate) fn field(&self, record: Word, index: usize) -> Word {
        self.memory[record.address() + 1 + index]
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
        let len = self.memory[record.address()].as_integer() as usize;
        &self.memory[record.address() + 1..][..len]
    }

    /// Changes one field of a record. Every write to a finished record comes through here.
    #[inline(always)]
    pub(crate) fn set_field(&mut self, record: Word, index: usize, word: Word) {
        self.memory[record.address() + 1 + index] = word;
    }

    /// Whether the next safe point should collect.
    #[inline(always)]
    pub(crate) fn collection_is_due(&self) -> bool {
        self.due
    }

    /// Reclaims what `roots` do not reach, and updates them if their records move.
    pub(crate) fn collect(&mut self, roots: &mut [&mut Word], step: u64) -> Collection {
        let before = self.top - self.text;
        self.figures.allocated_words += (self.top - self.survivors) as u64;
        self.top = copying::collect(&mut self.memory, &mut self.spare, roots);
        std::mem::swap(&mut self.memory, &mut self.spare);
        (self.survivors, self.end, self.due) = (self.top, self.top, self.stress);

        self.text = self.text.min(self.top);
        let after = self.top - self.text;
        self.figures.collections += 1;
        self.figures.peak_live_words = self.figures.peak_live_words.max(after as u64);
        Collection { number: self.figures.collections, step, before, after }
    }

    /// The figures of a run that ends with these roots.
    pub(crate) fn figures(&self, roots: impl IntoIterator<Item = Word>) -> MachineFigures {
        let reachable = self.reachable_words(roots).saturating_sub(self.text);
        MachineFigures {
            allocated_words: self.figures.allocated_words + (self.top - self.survivors) as u64,
            peak_live_words: self.figures.peak_live_words.max(reachable as u64),
            ..self.figures
        }
    }
}

/// Lengthens a space. `Vec`'s own doubling would ask for gigabytes that are never used.
fn grow(space: &mut Vec<Word>, len: usize) {
    if len > space.len() {
        space.reserve_exact(len - space.len());
        space.resize(len, Word::integer(0));
    }
}

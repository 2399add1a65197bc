//! The three collectors.
//!
//! Each is written against [`Shapes`], a description of records, and knows nothing else about the
//! words that it moves. So the code that reclaims an engine's heap also answers a `.heap` exercise.

pub(crate) mod copying;
pub(crate) mod mark_sweep;
pub(crate) mod refcount;
#[cfg(test)]
mod tests;

pub use konform_spec::collector::Collector;

/// How to read records, each of which is a tag and then its fields.
pub(crate) trait Shapes {
    type Word: Copy;

    /// What memory holds before anything is put there.
    const BLANK: Self::Word;

    /// How many words a record with this tag takes, the tag included.
    fn size(&self, tag: Self::Word) -> usize;

    /// Where the word at `offset` in a record with this tag points, if it is a pointer.
    fn target(&self, tag: Self::Word, offset: usize, word: Self::Word) -> Option<usize>;

    /// Where a root points, if it is a pointer.
    fn root_target(&self, root: Self::Word) -> Option<usize>;

    /// The same pointer, to a record that has moved.
    fn retarget(&self, pointer: Self::Word, address: usize) -> Self::Word;

    /// Where the record at `at` has been copied to, if it has.
    fn forwarding_address(&self, memory: &[Self::Word], at: usize) -> Option<usize>;

    /// Overwrites the record at `at` with the address of its copy.
    fn leave_forwarding_address(&self, memory: &mut [Self::Word], at: usize, copy: usize);

    /// The number that a collector keeps in a record: a colour or a count. It starts at 0.
    fn note(&self, memory: &[Self::Word], at: usize) -> u32;

    fn set_note(&mut self, memory: &mut [Self::Word], at: usize, note: u32);

    /// Gives a record's words back. Its size can still be read, and its note is [`FREED`].
    fn free(&mut self, memory: &mut [Self::Word], at: usize);

    /// Takes each thing that a collector does, for those who watch.
    fn witness(&mut self, _event: Event) {}
}

/// The note of words that hold no record.
pub(crate) const FREED: u32 = u32::MAX;

/// One step of a collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each step's comment explains its fields")]
pub enum Event {
    /// The `size` words at `from` were copied to `to`, and a forwarding address was left.
    Copied { from: usize, to: usize, size: usize },
    /// The root at `index` now points to `target` in to-space.
    RootMoved { index: usize, target: usize },
    /// The field `at` in to-space now points to `target` in to-space.
    FieldMoved { at: usize, target: usize },
    /// The scan pointer has passed a record, and is now at `scan`.
    Scanned { scan: usize },
    /// A record was reached.
    Grey { at: usize },
    /// All that a record points to has been reached.
    Black { at: usize },
    /// A record's count changed.
    Counted { at: usize, count: u32 },
    /// A record was freed.
    Freed { at: usize },
}

/// The first record at or after `at` that has not been freed.
#[inline(always)]
fn next_record<S: Shapes>(shapes: &S, memory: &[S::Word], mut at: usize) -> Option<usize> {
    while at < memory.len() && shapes.note(memory, at) == FREED {
        at += shapes.size(memory[at]);
    }
    (at < memory.len()).then_some(at)
}

/// Visits every record that has not been freed, by rising address.
pub(crate) fn each_record<S: Shapes>(
    shapes: &mut S,
    memory: &mut [S::Word],
    mut visit: impl FnMut(&mut S, &mut [S::Word], usize),
) {
    let mut from = 0;
    while let Some(at) = next_record(shapes, memory, from) {
        from = at + shapes.size(memory[at]);
        visit(shapes, memory, at);
    }
}

/// Visits each record that the one at `at` points to, in the order of its fields.
#[inline(always)]
pub(crate) fn each_target<S: Shapes>(
    shapes: &mut S,
    memory: &mut [S::Word],
    at: usize,
    mut visit: impl FnMut(&mut S, &mut [S::Word], usize),
) {
    let tag = memory[at];
    for offset in 1..shapes.size(tag) {
        if let Some(target) = shapes.target(tag, offset, memory[at + offset]) {
            visit(shapes, memory, target);
        }
    }
}

/// Lengthens a space. `Vec`'s own doubling would ask for gigabytes that are never used.
pub(crate) fn grow<S: Shapes>(space: &mut Vec<S::Word>, len: usize) {
    if len > space.len() {
        if space.try_reserve_exact(len - space.len()).is_err() {
            std::panic::resume_unwind(Box::new(OutOfMemory));
        }
        space.resize(len, S::BLANK);
    }
}

/// What a run unwinds with if the host will not let a space grow. That says nothing about the
/// program, so it is no part of an observation.
#[derive(Debug, thiserror::Error)]
#[error("the system has no memory left for the program's heap")]
pub struct OutOfMemory;

//! Counts what can be reached, by tracing and without changing anything.

use super::{Heap, Kind, Word};
use crate::Value;
use konform_spec::observation::Counts;

impl Heap {
    /// The program's objects that `roots` reach. Engines keep pending work in different shapes, so
    /// the census looks inside neither a continuation nor a mutex's queue.
    pub(crate) fn census(&self, roots: impl IntoIterator<Item = Word>) -> Counts {
        let mut live = Counts::default();
        self.trace(roots, |record| {
            if let Some((kind, count)) = self.objects_in(Value(record)) {
                live[kind] += count;
            }
            !record.is(Kind::Continuation) && !record.is(Kind::Mutex)
        });
        live
    }

    pub(super) fn reachable_words(&self, roots: impl IntoIterator<Item = Word>) -> usize {
        let mut words = 0;
        self.trace(roots, |record| {
            words += self.all_fields(record).len() + 1;
            true
        });
        words
    }

    /// Visits each reachable record once. `visit` says whether to look inside it.
    fn trace(&self, roots: impl IntoIterator<Item = Word>, mut visit: impl FnMut(Word) -> bool) {
        let mut seen = vec![false; self.memory.len()];
        let mut is_new =
            |word: &Word| word.is_pointer() && !std::mem::replace(&mut seen[word.address()], true);
        let mut pending: Vec<Word> = roots.into_iter().filter(&mut is_new).collect();
        while let Some(record) = pending.pop() {
            if visit(record) {
                pending.extend(self.all_fields(record).iter().copied().filter(&mut is_new));
            }
        }
    }
}

//! A first-in, first-out queue of threads. It lives in the heap, so waiting threads are charged.

use super::{Mark, Task, ThreadId};
use crate::{Cont, Field, Group, Heap, Ref, Value, Word, records, word_types};

records! {
    /// What waits in a queue.
    pub(super) enum Waiting {
        /// A thread that will start with a whole slice.
        Fresh { cont: Cont, value: Value },
        /// A thread that was stopped at a tick, which its next slice must pay for.
        Interrupted { cont: Cont, value: Value },
        /// A thread that a search of schedules has made a note on.
        Marked { cont: Cont, value: Value, mark: Mark },
        /// The owner of an open group. Its turn goes to the thread at the front of `members`.
        Owner { group: Group, members: Queue },
    }
}

impl From<Task> for Waiting {
    fn from(Task { cont, value }: Task) -> Waiting {
        Waiting::Fresh { cont, value }
    }
}

word_types! {
    /// The first and last links of a chain.
    pub(super) struct Queue;
    /// The next link, a thread's id, and what waits.
    pub(super) struct Link;
}

const FIRST: usize = 0;
const LAST: usize = 1;

const NEXT: usize = 0;
const ID: usize = 1;
const WAITING: usize = 2;

impl Queue {
    pub fn new(heap: &mut Heap) -> Queue {
        Queue(heap.new_record(0, [Word::NOTHING; 2]))
    }

    #[inline]
    pub fn is_empty(self, heap: &Heap) -> bool {
        heap.field(self.0, FIRST) == Word::NOTHING
    }

    pub fn has_several(self, heap: &Heap) -> bool {
        heap.field(self.0, FIRST) != heap.field(self.0, LAST)
    }

    /// The waiting threads, front first.
    pub fn links(self, heap: &Heap) -> impl Iterator<Item = Link> {
        std::iter::successors(Option::from_word(heap.field(self.0, FIRST)), |at: &Link| {
            at.next(heap)
        })
    }

    pub fn push(self, heap: &mut Heap, id: ThreadId, waiting: Waiting) {
        let waiting = heap.store(waiting);
        let link = heap.new_record(0, [Word::NOTHING, id.to_word(), waiting.to_word()]);
        match heap.field(self.0, LAST) {
            Word::NOTHING => heap.set_field(self.0, FIRST, link),
            last => heap.set_field(last, NEXT, link),
        }
        heap.set_field(self.0, LAST, link);
    }

    /// Takes out the thread with this id, or with no id the one at the front.
    pub fn take(self, heap: &mut Heap, id: Option<ThreadId>) -> Option<(ThreadId, Waiting)> {
        let (mut before, mut link) = (None, self.links(heap).next()?);
        while id.is_some_and(|id| id != link.id(heap)) {
            (before, link) = (Some(link), link.next(heap)?);
        }
        let after = link.next(heap);
        match before {
            None => heap.set_field(self.0, FIRST, after.to_word()),
            Some(before) => heap.set_field(before.0, NEXT, after.to_word()),
        }
        if after.is_none() {
            heap.set_field(self.0, LAST, before.to_word());
        }
        Some((link.id(heap), link.waiting(heap)))
    }
}

impl Link {
    pub fn id(self, heap: &Heap) -> ThreadId {
        ThreadId::from_word(heap.field(self.0, ID))
    }

    pub fn waiting(self, heap: &Heap) -> Waiting {
        heap.load(Ref::from_word(heap.field(self.0, WAITING)))
    }

    pub fn set_waiting(self, heap: &mut Heap, waiting: Waiting) {
        let waiting = heap.store(waiting);
        heap.set_field(self.0, WAITING, waiting.to_word());
    }

    fn next(self, heap: &Heap) -> Option<Link> {
        Option::from_word(heap.field(self.0, NEXT))
    }
}

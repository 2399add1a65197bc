//! The two-space copying collector, with Cheney's scan.
//!
//! To-space is its own work list. The records before `scan` are black, those between `scan` and
//! `free` are grey, and whatever is still only in from-space is white.

use super::{Event, Shapes, grow};

/// Copies what `roots` reach into `to`, from `start` on, and gives the address after the last copy.
pub(crate) fn collect<S: Shapes>(
    shapes: &mut S,
    from: &mut [S::Word],
    to: &mut Vec<S::Word>,
    start: usize,
    roots: &mut [&mut S::Word],
) -> usize {
    let mut spaces = Spaces { shapes, from, to, free: start };
    for (index, root) in roots.iter_mut().enumerate() {
        if let Some(old) = spaces.shapes.root_target(**root) {
            let target = spaces.forward(old);
            **root = spaces.shapes.retarget(**root, target);
            spaces.shapes.witness(Event::RootMoved { index, target });
        }
    }
    let mut scan = start;
    while scan < spaces.free {
        scan += spaces.scan(scan);
        spaces.shapes.witness(Event::Scanned { scan });
    }
    spaces.free
}

struct Spaces<'a, S: Shapes> {
    shapes: &'a mut S,
    from: &'a mut [S::Word],
    to: &'a mut Vec<S::Word>,
    free: usize,
}

impl<S: Shapes> Spaces<'_, S> {
    /// Makes the pointers of a copied record point into to-space, and gives the record's size.
    #[inline(always)]
    fn scan(&mut self, record: usize) -> usize {
        let tag = self.to[record];
        let size = self.shapes.size(tag);
        for at in record + 1..record + size {
            let word = self.to[at];
            if let Some(old) = self.shapes.target(tag, at - record, word) {
                let target = self.forward(old);
                self.to[at] = self.shapes.retarget(word, target);
                self.shapes.witness(Event::FieldMoved { at, target });
            }
        }
        size
    }

    /// A record's address in to-space. Only the first pointer to reach it has it copied.
    #[inline(always)]
    fn forward(&mut self, old: usize) -> usize {
        if let Some(copy) = self.shapes.forwarding_address(self.from, old) {
            return copy;
        }
        let (copy, size) = (self.free, self.shapes.size(self.from[old]));
        self.free += size;
        if self.free > self.to.len() {
            grow::<S>(self.to, self.free + self.free / 8);
        }
        // Most records are a few words, for which a call to `memcpy` costs more than the copy.
        let (source, place) = (&self.from[old..old + size], &mut self.to[copy..self.free]);
        match size {
            2 => place[..2].copy_from_slice(&source[..2]),
            3 => place[..3].copy_from_slice(&source[..3]),
            4 => place[..4].copy_from_slice(&source[..4]),
            5 => place[..5].copy_from_slice(&source[..5]),
            _ => place.copy_from_slice(source),
        }
        self.shapes.leave_forwarding_address(self.from, old, copy);
        self.shapes.witness(Event::Copied { from: old, to: copy, size });
        copy
    }
}

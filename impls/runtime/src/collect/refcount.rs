//! Reference counting, deferred so that no engine need know of it.
//!
//! A record's count is the number of pointers to it from other records. Registers change at every
//! step, so they are counted only for the length of a collection, which is also when a new record's
//! own pointers are first counted. From then on each write to that record adjusts the counts. A
//! collection never follows pointers from the roots, so it cannot tell that a cycle is dead.

use super::{Event, Shapes, each_record, each_target};

/// In a record's note: whether its own pointers have been counted. The bits above hold its count.
const COUNTED: u32 = 1;

/// Frees every record whose count is zero, or falls to zero as others are freed.
pub(crate) fn collect<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], roots: &[usize]) {
    each_record(shapes, memory, |shapes, memory, at| {
        let note = shapes.note(memory, at);
        if note & COUNTED == 0 {
            shapes.set_note(memory, at, note | COUNTED);
            each_target(shapes, memory, at, increment);
        }
    });
    for &root in roots {
        increment(shapes, memory, root);
    }

    let mut dying = Vec::new();
    each_record(shapes, memory, |shapes, memory, at| {
        if count(shapes, memory, at) == 0 {
            dying.push(at);
            release(shapes, memory, &mut dying);
        }
    });

    for &root in roots {
        let count = count(shapes, memory, root);
        set_count(shapes, memory, root, count - 1);
    }
}

/// Adjusts the counts for a write to the record at `at`, of a pointer to `new` over one to `old`.
pub(crate) fn on_write<S: Shapes>(
    shapes: &mut S,
    memory: &mut [S::Word],
    at: usize,
    old: Option<usize>,
    new: Option<usize>,
) {
    if shapes.note(memory, at) & COUNTED != 0 {
        if let Some(new) = new {
            increment(shapes, memory, new);
        }
        if let Some(old) = old {
            decrement(shapes, memory, old);
        }
    }
}

/// Frees the `dying`, and whatever only they point to. The list stands in for recursion.
fn release<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], dying: &mut Vec<usize>) {
    while let Some(at) = dying.pop() {
        shapes.witness(Event::Freed { at });
        each_target(shapes, memory, at, |shapes, memory, target| {
            if decrement(shapes, memory, target) == 0 {
                dying.push(target);
            }
        });
        shapes.free(memory, at);
    }
}

fn increment<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], at: usize) {
    let count = count(shapes, memory, at) + 1;
    set_count(shapes, memory, at, count);
    shapes.witness(Event::Counted { at, count });
}

fn decrement<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], at: usize) -> u32 {
    let count = count(shapes, memory, at) - 1;
    set_count(shapes, memory, at, count);
    shapes.witness(Event::Counted { at, count });
    count
}

fn count<S: Shapes>(shapes: &S, memory: &[S::Word], at: usize) -> u32 {
    shapes.note(memory, at) >> 1
}

fn set_count<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], at: usize, count: u32) {
    let counted = shapes.note(memory, at) & COUNTED;
    shapes.set_note(memory, at, count << 1 | counted);
}

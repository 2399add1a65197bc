//! The mark-and-sweep collector, with three colours and an explicit grey list.

use super::{Event, Shapes, each_record, each_target};

#[derive(Clone, Copy)]
enum Colour {
    /// Not reached. Every record is white between collections.
    White = 0,
    /// Reached, but not yet looked inside.
    Grey,
    /// Reached, and so is all that it points to.
    Black,
}

/// Frees every record that `roots` do not reach.
pub(crate) fn collect<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], roots: &[usize]) {
    mark(shapes, memory, roots);
    sweep(shapes, memory);
}

fn mark<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], roots: &[usize]) {
    let mut grey = Vec::new();
    for &root in roots {
        reach(shapes, memory, root, &mut grey);
    }
    while let Some(at) = grey.pop() {
        each_target(shapes, memory, at, |shapes, memory, target| {
            reach(shapes, memory, target, &mut grey)
        });
        shapes.set_note(memory, at, Colour::Black as u32);
        shapes.witness(Event::Black { at });
    }
}

fn reach<S: Shapes>(shapes: &mut S, memory: &mut [S::Word], at: usize, grey: &mut Vec<usize>) {
    if shapes.note(memory, at) == Colour::White as u32 {
        shapes.set_note(memory, at, Colour::Grey as u32);
        shapes.witness(Event::Grey { at });
        grey.push(at);
    }
}

fn sweep<S: Shapes>(shapes: &mut S, memory: &mut [S::Word]) {
    each_record(shapes, memory, |shapes, memory, at| {
        if shapes.note(memory, at) == Colour::White as u32 {
            shapes.free(memory, at);
            shapes.witness(Event::Freed { at });
        } else {
            shapes.set_note(memory, at, Colour::White as u32);
        }
    });
}

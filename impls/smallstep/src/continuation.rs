//! The stack, which is the continuation. It is a chain of frames that never change, so `letcc`
//! makes it a value just by keeping its address, and any number of throws can come back to it.

use crate::{List, Term};
use konform_runtime::{Heap, Member, Ref, Value, records};
use konform_spec::core::{ExprId, HandlerId, Run};

/// The `S` of the specification: its top frame, which points to the rest.
pub type Stack = Ref<Frame>;

records! {
    /// A form with a hole, `□`, where the value in hand belongs. `below` is the rest of the stack,
    /// and `site` is the text that the form came from.
    #[allow(missing_docs, reason = "each frame's comment explains its fields")]
    pub enum Frame {
        /// `ε`
        Empty,
        /// `op(done… □ todo…)`, for a primitive, a call, a `throwcc`, a `raise`, or a `let`, which
        /// alone has a `body`. `done` has the latest value in front.
        Operands { site: ExprId, done: List<Value>, todo: List<Term>, body: Option<Term>, below: Stack },
        /// `if □ then … else otherwise`
        If { then: Term, otherwise: Term, below: Stack },
        /// `begin □; next; later… end`
        Seq { next: Term, later: List<Term>, below: Stack },
        /// `try □ catch …`, with one of `bodies` for each of `handlers`.
        Try { handlers: Run<HandlerId>, bodies: List<Term>, below: Stack },
        /// `•ⁿ □`, where n is `count` and is not 0.
        Tick { count: u64, below: Stack },
        /// `wait(□)`
        Wait { site: ExprId, below: Stack },
        /// `group x… = results… in body`. There are no results until all its threads have ended,
        /// and then the last is in front.
        Group { site: ExprId, results: List<Value>, body: Term, below: Stack },
        /// The `ε` of a thread in a group.
        Member { member: Member },
        /// The state `(below, term)` of a thread that has not begun. Only the scheduler holds one.
        Start { term: Term, below: Stack },
    }
}

impl Frame {
    /// A new thread, which will evaluate `term` on a stack of nothing but `bottom`.
    pub(crate) fn thread(heap: &mut Heap, bottom: Frame, term: Term) -> Stack {
        let below = heap.store(bottom);
        heap.store(Frame::Start { term, below })
    }

    /// Where a search for a handler goes after this frame. From a thread of a group, it goes on to
    /// the owner's stack.
    pub fn outer(self, heap: &Heap) -> Option<Stack> {
        match self {
            Frame::Empty => None,
            Frame::Member { member } => Some(member.owner(heap).into()),
            Frame::Operands { below, .. }
            | Frame::If { below, .. }
            | Frame::Seq { below, .. }
            | Frame::Try { below, .. }
            | Frame::Tick { below, .. }
            | Frame::Wait { below, .. }
            | Frame::Group { below, .. }
            | Frame::Start { below, .. } => Some(below),
        }
    }
}

//! A compiled program: its instructions, and the tables that are read when one leaves the loop.

use crate::instruction::{List, Op, Pc, Slot, Source};
use crate::set::Set;
use konform_runtime::{Heap, Value, fast};
use konform_spec::core::{ExprId, HandlerId, Id, LambdaId, Prim, Run};
use std::collections::BTreeMap;

/// All that has been compiled. It only grows, so a [`Pc`] in the heap stays good.
pub(crate) struct Code {
    pub ops: Vec<Op>,
    /// For each instruction, where it came from.
    pub origins: Vec<Origin>,
    /// For each instruction, how a frame waits just before it, if one can.
    pub points: Vec<Point>,
    /// For each instruction of a traced run, the slots that it and those after it may read.
    pub in_use: Vec<Set>,
    /// The operands and the captured values that instructions list.
    pub sources: Vec<Source>,
    /// Where handlers, and the threads of groups, begin.
    pub starts: Vec<Pc>,
    pub guards: Vec<Guard>,
    /// Each lambda's code, at its id's index.
    pub procedures: Vec<Procedure>,
    /// Where each top-level form begins.
    pub forms: BTreeMap<ExprId, Pc>,
    /// The most slots that any frame has.
    pub largest_frame: usize,
}

/// Where an instruction came from.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin {
    pub site: Option<ExprId>,
    /// The primitive that it stands for, and the operands of that.
    pub primitive: Option<(Prim, List)>,
}

/// A place at which a frame can wait for a value, and so be put in the heap.
#[derive(Clone)]
pub(crate) struct Point {
    /// The slot for the value.
    pub hole: Slot,
    /// The other slots that the frame may yet read. Whatever the rest hold is dead, or stale.
    pub slots: Set,
    /// The captured values that it may yet read, if it can do without the closure itself.
    pub captures: Set,
    /// One more than the last of those.
    pub captures_end: u32,
    /// The fields that the frame takes in the heap.
    pub fields: u32,
    /// The innermost `try` that it is inside.
    pub guard: Option<GuardId>,
}

impl Point {
    pub fn new(hole: Slot, slots: Set, captures: Set, guard: Option<GuardId>) -> Self {
        let mut captures_end = 0;
        captures.for_each(|index| captures_end = index as u32 + 1);
        let fields = 2 + captures_end + slots.len() as u32;
        Self { hole, slots, captures, captures_end, fields, guard }
    }
}

impl Default for Point {
    fn default() -> Self {
        Self::new(Slot::RETURN, Set::default(), Set::default(), None)
    }
}

/// A `try`. Entering one takes no step: a raise finds it from the place where a frame waits.
pub(crate) struct Guard {
    pub handlers: Run<HandlerId>,
    /// Where each handler begins.
    pub starts: List,
    /// The slot for a handler's first parameter.
    pub first: Slot,
    /// The `try` around it in the same frame.
    pub outer: Option<GuardId>,
}

/// A position in [`Code::guards`].
#[derive(Clone, Copy)]
pub(crate) struct GuardId(pub u32);

/// A lambda's code.
#[derive(Clone, Copy)]
pub(crate) struct Procedure {
    pub entry: Pc,
    /// How many operands it takes, or [`Procedure::INDIRECT`].
    pub count: u32,
}

impl Procedure {
    /// In place of a count: each call must be checked by the runtime.
    pub const INDIRECT: u32 = u32::MAX;
}

impl Code {
    /// The code of the engine's own frames, in the order of the constants of [`Pc`], with room
    /// for that of so many expressions.
    pub fn new(expressions: usize) -> Self {
        let own = [
            (Op::Underflow, false),
            (Op::Finish, false),
            (Op::FinishMember, true),
            (Op::PayOwed, true),
            (Op::Return { a: Slot::FIRST }, false),
        ];
        let points = own.map(|(_, knows_something)| {
            let mut slots = Set::default();
            if knows_something {
                slots.insert(Slot::CLOSURE.0);
            }
            Point::new(Slot::FIRST, slots, Set::default(), None)
        });
        let mut code = Self {
            ops: own.map(|(op, _)| op).into(),
            origins: vec![Origin::default(); own.len()],
            points: points.into(),
            in_use: Vec::new(),
            sources: Vec::with_capacity(expressions),
            starts: Vec::new(),
            guards: Vec::new(),
            procedures: Vec::new(),
            forms: BTreeMap::new(),
            largest_frame: 0,
        };
        code.ops.reserve(expressions);
        code.origins.reserve(expressions);
        code.points.reserve(expressions);
        code
    }

    /// The position of the next instruction to be added.
    pub fn end(&self) -> Pc {
        Pc(self.ops.len() as u32)
    }

    /// The expression that an instruction was compiled from.
    #[inline]
    pub fn site(&self, pc: Pc) -> ExprId {
        self.origins[pc.index()].site.expect("the engine's own frames neither call nor fail")
    }

    #[inline]
    pub fn point(&self, pc: Pc) -> &Point {
        &self.points[pc.index()]
    }

    #[inline]
    pub fn procedure(&self, lambda: LambdaId) -> Procedure {
        self.procedures[lambda.index()]
    }

    #[inline]
    pub fn sources(&self, list: List) -> &[Source] {
        &self.sources[list.range()]
    }
}

impl Source {
    /// Its value.
    #[inline(always)]
    pub fn read(self, frame: &[Value], heap: &Heap, constants: &[Value]) -> Value {
        match self {
            Source::Slot(slot) => frame[slot],
            Source::Constant(constant) => constants[constant.index()],
            Source::Captured(index) => {
                heap.captured(fast::known_closure(frame[Slot::CLOSURE]), index)
            }
            Source::Sibling { of, lambda } => fast::known_closure(frame[of]).sibling(lambda).into(),
        }
    }
}

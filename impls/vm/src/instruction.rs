//! The instruction set.
//!
//! Each call has a *frame* of *slots* on the stack, and an instruction names the slots that it reads
//! and writes. A call's frame begins inside its caller's, where the operands were put, and its first
//! slot is where the caller finds the result:
//!
//! ```text
//! caller   | return | closure | parameters… | variables… | result | operator | operands…   |
//! callee                                          base → | return | closure  | parameters… | …
//! ```

use konform_runtime::Value;
use konform_runtime::fast::{self, Class, Shortcut};
use konform_spec::core::{ConstId, GlobalId, GroupKind, Int32Op, Label, LambdaId};
use std::ops::{Add, Index, IndexMut, Range};

/// An instruction. `to` is the slot for its result.
///
/// One that applies a primitive covers the common case. In any other it acts as `Primitive` does.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
#[rustfmt::skip]
pub(crate) enum Op {
    // Variables and constants.
    Move(Move),
    MoveTwo(Move, Move),
    /// A constant that has no record.
    Immediate { to: Slot, value: Value },
    /// A constant that has one, and so may move.
    Constant { to: Slot, constant: ConstId },
    Global { to: Slot, global: GlobalId },
    /// One of the values that the running procedure has captured.
    Captured { to: Slot, index: u32 },
    /// Another procedure of the same `letrec` as the one in `of`.
    Sibling { to: Slot, of: Slot, lambda: LambdaId },
    /// Makes `count` closures that share `captures`, and gives the first.
    Close { to: Slot, lambda: LambdaId, count: u32, captures: List },
    /// Counts the closure of a procedure that has become a loop, and needs none.
    CountClosure,
    /// Does nothing. It shows a trace where a `let` has all its values.
    Bind,

    // Primitives that give a value.
    /// Any primitive, on the operands in the instruction's [`Origin`](crate::code::Origin).
    Primitive { to: Slot },
    /// One of at most two operands, whose common case is a function of the runtime's.
    Shortcut { to: Slot, a: Slot, b: Slot, apply: Shortcut },
    Add { to: Slot, a: Slot, b: Slot },
    /// Adds a small integer.
    Plus { to: Slot, a: Slot, amount: Value },
    Subtract { to: Slot, a: Slot, b: Slot },
    Multiply { to: Slot, a: Slot, b: Slot },
    Quotient { to: Slot, a: Slot, b: Slot },
    Remainder { to: Slot, a: Slot, b: Slot },
    Modulo { to: Slot, a: Slot, b: Slot },
    Int32 { op: Int32Op, to: Slot, a: Slot, b: Slot },
    Cons { to: Slot, a: Slot, b: Slot },
    /// The `cons` whose second operand must be a list.
    ListCons { to: Slot, a: Slot, b: Slot },
    Car { to: Slot, a: Slot },
    Cdr { to: Slot, a: Slot },
    /// `cadr` and its kin. From its lowest bit up to its highest 1, `path` has a 1 for each `cdr`.
    Path { path: u8, to: Slot, a: Slot },
    /// Writes one part of a pair or a cell.
    SetPart { class: Class, index: u8, to: Slot, a: Slot, b: Slot },
    NewCell { to: Slot, a: Slot },
    CellRef { to: Slot, a: Slot },
    SetGlobal { to: Slot, a: Slot, global: GlobalId },
    /// Makes a vector or a record.
    Make { class: Class, to: Slot, items: List },
    Length { class: Class, to: Slot, a: Slot },
    Item { class: Class, to: Slot, a: Slot, index: Slot },
    SetItem { to: Slot, a: Slot, index: Slot, item: Slot },
    Field { to: Slot, of_type: Slot, a: Slot, index: u32 },
    SetField { to: Slot, of_type: Slot, a: Slot, index: u32, item: Slot },
    Callable { to: Slot, a: Slot },
    RequireProc { to: Slot, a: Slot },

    // Primitives that are tested at once, so that no boolean is made.
    IfIs { a: Slot, branch: Branch, value: Value },
    IfEq { a: Slot, b: Slot, branch: Branch },
    IfEqv { a: Slot, b: Slot, branch: Branch },
    IfSameChar { a: Slot, b: Slot, branch: Branch },
    IfClass { class: Class, a: Slot, branch: Branch },
    IfNumber { a: Slot, branch: Branch },
    IfType { a: Slot, of_type: Slot, branch: Branch },
    IfEqual { a: Slot, b: Slot, branch: Branch },
    IfLess { a: Slot, b: Slot, branch: Branch },
    IfAtMost { a: Slot, b: Slot, branch: Branch },
    /// These five compare with a small integer.
    IfAt { a: Slot, branch: Branch, bound: Value },
    IfBelow { a: Slot, branch: Branch, bound: Value },
    IfAbove { a: Slot, branch: Branch, bound: Value },
    IfUpTo { a: Slot, branch: Branch, bound: Value },
    IfFrom { a: Slot, branch: Branch, bound: Value },
    /// Whether an integer's lowest bit is `bit`.
    IfParity { bit: u8, a: Slot, branch: Branch },
    /// Whether an integer is not 0.
    IfNonZero { a: Slot, branch: Branch },
    /// Whether a boolean is true.
    IfTrue { a: Slot, branch: Branch },
    /// Whether a list is empty.
    IfEmpty { a: Slot, branch: Branch },
    Jump { target: Pc },

    // Calls. Each makes the `last` move of its operands, and is a safe point.
    Call { last: Move, link: Link, count: u32 },
    TailCall { last: Move, count: u32 },
    /// A call of a procedure that is known to take these operands.
    CallKnown { last: Move, link: Link, target: Pc },
    /// The same in tail position, or the next round of a loop.
    Enter { last: Move, target: Pc },
    Return { a: Slot },
    ReturnImmediate { value: Value },

    // Continuations and handlers.
    /// Captures the continuation in which this frame goes on at `target`. The frame itself goes on
    /// with the next instruction, and then returns to that continuation.
    Capture { to: Slot, target: Pc },
    /// Captures the continuation that this frame returns to.
    TailCapture { to: Slot },
    Throw { continuation: Slot, a: Slot },
    Raise { label: Label, operands: List },
    FindHandler { label: Label },
    /// Follows a `Raise`, so that the frame has a place to wait at.
    Unreachable,

    // Threads.
    /// Pays a tick. It is the first of `run` in a row, which are paid together if they can be.
    Tick { run: u32 },
    /// Has `count` ticks paid when this frame, which has `size` slots, returns.
    Owe { count: u32, size: u32 },
    /// Starts a thread in a copy of this frame at the next instruction, and jumps.
    Spawn { target: Pc },
    Yield,
    Wait { a: Slot },
    /// Starts a thread in a copy of this frame at each of `starts`, and then waits at `target`.
    Group { kind: GroupKind, starts: List, target: Pc },
    /// Replaces the finished group in `to` with its results, in that slot and the next ones.
    Results { to: Slot },

    // The engine's own frames: see the constants of [`Pc`].
    Underflow,
    PayOwed,
    Finish,
    FinishMember,
}

const _: () = assert!(size_of::<Op>() == 24);

impl Op {
    /// Where a test leads.
    pub fn branch(&mut self) -> Option<&mut Branch> {
        match self {
            Op::IfIs { branch, .. }
            | Op::IfEq { branch, .. }
            | Op::IfEqv { branch, .. }
            | Op::IfSameChar { branch, .. }
            | Op::IfClass { branch, .. }
            | Op::IfNumber { branch, .. }
            | Op::IfType { branch, .. }
            | Op::IfEqual { branch, .. }
            | Op::IfLess { branch, .. }
            | Op::IfAtMost { branch, .. }
            | Op::IfAt { branch, .. }
            | Op::IfBelow { branch, .. }
            | Op::IfAbove { branch, .. }
            | Op::IfUpTo { branch, .. }
            | Op::IfFrom { branch, .. }
            | Op::IfParity { branch, .. }
            | Op::IfNonZero { branch, .. }
            | Op::IfTrue { branch, .. }
            | Op::IfEmpty { branch, .. } => Some(branch),
            _ => None,
        }
    }

    /// The place in the code that this names.
    pub fn target(&mut self) -> Option<&mut Pc> {
        match self {
            Op::Jump { target }
            | Op::CallKnown { target, .. }
            | Op::Enter { target, .. }
            | Op::Capture { target, .. }
            | Op::Spawn { target }
            | Op::Group { target, .. } => Some(target),
            other => other.branch().map(|branch| &mut branch.target),
        }
    }
}

/// Copies one slot to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub to: Slot,
    pub from: Slot,
}

impl Move {
    /// Changes nothing.
    pub const NONE: Move = Move { to: Slot::CLOSURE, from: Slot::CLOSURE };
}

/// What a frame's first slot holds: where its caller goes on, and which of the caller's slots it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub base: Slot,
    pub pc: Pc,
}

impl Link {
    /// That of the stack's lowest frame.
    pub const UNDERFLOW: Link = Link { base: Slot(0), pc: Pc::UNDERFLOW };
}

impl From<Link> for Value {
    #[inline(always)]
    fn from(Link { base, pc }: Link) -> Value {
        fast::pack(pc.0, base.0)
    }
}

impl From<Value> for Link {
    #[inline(always)]
    fn from(value: Value) -> Link {
        let (pc, base) = fast::unpack(value);
        Link { base: Slot(base), pc: Pc(pc) }
    }
}

/// A jump that is taken if a test comes out as `when`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub when: bool,
    pub target: Pc,
}

/// A value that takes no step to find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Slot(Slot),
    Constant(ConstId),
    Captured(u32),
    Sibling { of: Slot, lambda: LambdaId },
}

impl Source {
    /// The slot that it is found by.
    pub fn slot(self) -> Option<Slot> {
        match self {
            Source::Slot(slot) | Source::Sibling { of: slot, .. } => Some(slot),
            Source::Captured(_) => Some(Slot::CLOSURE),
            Source::Constant(_) => None,
        }
    }
}

/// Consecutive entries of one of the [`Code`](crate::code::Code)'s tables.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct List {
    start: u32,
    end: u32,
}

impl List {
    /// Adds `entries` to the end of `table`.
    pub fn append<T>(table: &mut Vec<T>, entries: impl IntoIterator<Item = T>) -> List {
        let start = table.len() as u32;
        table.extend(entries);
        List { start, end: table.len() as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A position in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(pub u32);

impl Slot {
    /// Says where to return to. As the place for a value, it means that the value is not wanted.
    pub const RETURN: Slot = Slot(0);
    /// Holds the running procedure's closure.
    pub const CLOSURE: Slot = Slot(1);
    /// Holds its first parameter.
    pub const FIRST: Slot = Slot(2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Add<usize> for Slot {
    type Output = Slot;

    fn add(self, offset: usize) -> Slot {
        Slot(self.0 + offset as u32)
    }
}

impl Index<Slot> for [Value] {
    type Output = Value;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Value {
        &self[slot.index()]
    }
}

impl IndexMut<Slot> for [Value] {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self[slot.index()]
    }
}

/// The position of an instruction.
///
/// The code starts with that of the engine's own frames. Such a frame keeps what it knows in
/// [`Slot::CLOSURE`], and is given its value in [`Slot::FIRST`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pc(pub u32);

impl Pc {
    /// Where the stack's lowest frame returns to: the next frame is in the heap.
    pub const UNDERFLOW: Pc = Pc(0);
    /// The last frame of a thread.
    pub const FINISH: Pc = Pc(1);
    /// The last frame of a group's thread, which knows its place in the group.
    pub const FINISH_MEMBER: Pc = Pc(2);
    /// A frame that knows how many ticks it owes.
    pub const PAY_OWED: Pc = Pc(3);
    /// A frame that has only to return its value.
    pub const RETURN: Pc = Pc(4);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

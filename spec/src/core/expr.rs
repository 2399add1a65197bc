//! The forms of the core.

use super::{ConstId, ExprId, ExprList, GlobalId, HandlerId, LambdaId, Prim, Run, Symbol};

/// A core expression. Operands are evaluated from left to right, except in a [`Group`](Expr::Group).
///
/// Variables live in *ribs*: each binding form adds one rib with all the variables that it binds.
/// A procedure's body starts with just two, its parameters and, around them, its captured values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each form's comment explains its fields")]
pub enum Expr {
    /// A constant.
    Const(ConstId),
    /// A variable's value.
    Local(Address),
    /// A procedure of the same `letrec` as the running one, whose captured values are the rib at
    /// `depth`. The two share that rib, so recursion needs no cycle in the heap.
    Sibling { depth: u32, lambda: LambdaId },
    /// A top-level variable's value; an `unbound` error if it has none.
    Global(GlobalId),
    /// Makes a closure. Each of `captures` is a `Local` or a `Sibling`.
    Proc { lambda: LambdaId, captures: ExprList },
    /// Makes closures that share `captures`, and evaluates `body` with a rib that holds them.
    LetRec { lambdas: Run<LambdaId>, captures: ExprList, body: ExprId },
    /// Evaluates `inits`, of which there is at least one, then `body` with a rib of their values.
    Let { inits: ExprList, body: ExprId },
    /// Takes `otherwise` if `test` gives false, and `then` for any other value.
    If { test: ExprId, then: ExprId, otherwise: ExprId },
    /// Evaluates two or more expressions, the last in tail position.
    Seq(ExprList),
    /// Evaluates the operator, which comes first, and the operands, then makes a tail call.
    Call(ExprList),
    /// Evaluates the operands and applies a primitive.
    Prim { prim: Prim, operands: ExprList },
    /// Evaluates `body` with a rib that holds the current continuation.
    LetCc { body: ExprId },
    /// Evaluates a continuation and a value, then gives the value to that continuation.
    ThrowCc(ExprList),
    /// Evaluates `body` with `handlers` on the continuation. Among equal labels the first wins.
    Try { body: ExprId, handlers: Run<HandlerId> },
    /// Evaluates the operands, then drops the continuation up to and including the nearest `Try`
    /// with a handler for `label`, cancelling each group on the way. The handler's body runs in
    /// the environment of that `Try`, with a rib of the operands' values.
    Raise { label: Label, operands: ExprList },
    /// An `unbound` error if a `Raise` of this label would find no handler. Its value is not used.
    FindHandler(Label),
    /// Evaluates `body`, then pays `count` ticks one by one, and gives the value. Ticks that meet
    /// on the continuation merge into one frame, so a loop through them takes constant space.
    Tick { count: u32, body: ExprId },
    /// Puts a new thread that will evaluate `body` on the ready queue. Its value is not used.
    Spawn { body: ExprId },
    /// Puts the running thread at the back of the ready queue. Its value is not used.
    Yield,
    /// Evaluates a mutex and closes it, or joins its queue. Its value is not used.
    Wait(ExprId),
    /// A `Let` whose `inits` run concurrently, each in a thread of its own.
    Group { kind: GroupKind, inits: ExprList, body: ExprId },
}

/// Where a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// How many ribs to skip.
    pub depth: u32,
    /// The variable's position in its rib.
    pub index: u32,
}

/// What a handler answers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// The one label of `try` and `raise`.
    Anonymous,
    /// The name in a `catch` or a `throw`.
    Named(Symbol),
}

/// Whether other threads run while a group does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupKind {
    /// The group runs to its end inside one step of its owner.
    Closed,
    /// The end of each turn inside the group is also a tick of its owner.
    Open,
}

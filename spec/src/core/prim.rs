//! The primitives: operations on values that never change the continuation.

use super::{GlobalId, SchemePrim};

/// A primitive. Given the wrong number of operands, it is an `arity` error when it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prim {
    /// The sum of any number of integers.
    Add,
    /// The first integer less the others, or the negation of one.
    Sub,
    /// The product of any number of integers.
    Mul,
    /// An integer plus one.
    Add1,
    /// An integer less one.
    Sub1,
    /// Whether an integer is 0.
    IsZero,
    /// Whether the integers are all equal.
    NumEq,
    /// Whether the integers rise.
    Less,
    /// Whether the integers never fall.
    LessEq,
    /// Whether the integers fall.
    Greater,
    /// Whether the integers never rise.
    GreaterEq,
    /// Arithmetic that wraps at 32 bits.
    Int32(Int32Op),

    /// The boolean that a language's `if` makes of a value.
    Test(Truth),
    /// Whether a value is false.
    Not,
    /// Whether two values are the same object.
    Eq,

    /// A pair of any two values.
    Cons,
    /// A pair whose second operand must be a list.
    ListCons,
    /// A list of the operands.
    List,
    /// A pair's first value.
    Car,
    /// A pair's second value.
    Cdr,
    /// Whether any value is the empty list.
    IsNull,
    /// Whether a list is empty; a `type` error for any other value.
    IsEmptyList,
    /// Whether any value is a pair.
    IsPair,

    /// A mutable pair, which is not a list.
    NewPair,
    /// One side of a mutable pair.
    PairRef(Side),
    /// Writes one side of a mutable pair. Its value is unspecified.
    PairSet(Side),

    /// A cell that holds the operand.
    NewCell,
    /// What a cell holds; an `unbound` error if that is [`Unassigned`](super::Constant::Unassigned).
    CellRef,
    /// Writes a cell. Its value is unspecified.
    CellSet,
    /// Whether a cell holds anything but [`Unassigned`](super::Constant::Unassigned).
    IsAssigned,
    /// Gives a top-level variable a value. Its own value is unspecified.
    Define(GlobalId),
    /// Like `Define`, but an `unbound` error if the variable has no value yet.
    SetGlobal(GlobalId),

    /// Whether a value is a [delayed operand](super::LambdaRole::Thunk).
    IsThunk,
    /// The operand, if it is a procedure; otherwise a `type` error.
    RequireProc,
    /// A `type` error if the operand is a delayed one. Its value is unspecified.
    RequireAssignable,
    /// An `uncaught` error, whose message shows the operands.
    Error,
    /// The same continuation, as a value that can be called like a procedure.
    Callable,
    /// Scheme's `apply`. It stands only as a [constant](super::Constant::Primitive) to be called.
    Apply,
    /// One operand is itself; any other number of them is one bundle of multiple values.
    Values,

    /// Prints any value and ends the line. Its value is unspecified.
    Print,
    /// Like `Print`, but a `type` error for anything other than an integer.
    PrintInteger,

    /// A `type` error whose message is the operand, a symbol.
    Refuse,
    /// A value of the kind that a symbol names, which holds the second operand.
    Wrap,
    /// What a value of the kind that a symbol names holds; a `type` error for any other value.
    Unwrap,
    /// Whether the second operand is of the kind that a symbol names.
    IsWrapped,

    /// An open mutex.
    NewMutex,
    /// Wakes a mutex's first waiter, or opens it if it has none. Its value is unspecified.
    Signal,

    /// One that only Scheme has.
    Scheme(SchemePrim),
}

/// An operation on 32-bit integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Int32Op {
    /// The sum of two.
    Add,
    /// The difference of two.
    Sub,
    /// The product of two.
    Mul,
    /// The quotient of two, truncated toward zero.
    Div,
    /// One more.
    Add1,
    /// One less.
    Sub1,
    /// 1 for 0, and 0 for any other integer.
    IsZero,
}

/// Which values a language's `if` takes, and which of them are false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Truth {
    /// Booleans alone.
    Boolean,
    /// Booleans, and integers with 0 as false.
    BooleanOrInteger,
    /// Any value, with 0 alone as false.
    NonZero,
    /// Any value, with false alone as false. That is the core's own rule, so it needs no test.
    NotFalse,
}

/// A side of a mutable pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Prim {
    /// What a message calls it.
    pub fn name(self) -> &'static str {
        match self {
            Prim::Add | Prim::Int32(Int32Op::Add) => "+",
            Prim::Sub | Prim::Int32(Int32Op::Sub) => "-",
            Prim::Mul | Prim::Int32(Int32Op::Mul) => "*",
            Prim::Int32(Int32Op::Div) => "/",
            Prim::Add1 | Prim::Int32(Int32Op::Add1) => "add1",
            Prim::Sub1 | Prim::Int32(Int32Op::Sub1) => "sub1",
            Prim::IsZero | Prim::Int32(Int32Op::IsZero) => "zero?",
            Prim::NumEq => "=",
            Prim::Less => "<",
            Prim::LessEq => "<=",
            Prim::Greater => ">",
            Prim::GreaterEq => ">=",
            Prim::Test(_) => "if",
            Prim::Not => "not",
            Prim::Eq => "eq?",
            Prim::Cons | Prim::ListCons => "cons",
            Prim::List => "list",
            Prim::Car => "car",
            Prim::Cdr => "cdr",
            Prim::IsNull | Prim::IsEmptyList => "null?",
            Prim::IsPair => "pair?",
            Prim::NewPair => "newpair",
            Prim::PairRef(Side::Left) => "left",
            Prim::PairRef(Side::Right) => "right",
            Prim::PairSet(Side::Left) => "setleft",
            Prim::PairSet(Side::Right) => "setright",
            Prim::NewCell => "newref",
            Prim::CellRef => "deref",
            Prim::CellSet => "setref",
            Prim::IsAssigned => "assigned?",
            Prim::Define(_) => "define",
            Prim::SetGlobal(_) => "set!",
            Prim::IsThunk => "thunk?",
            Prim::RequireProc => "procedure",
            Prim::RequireAssignable => "check-assignable",
            Prim::Error => "error",
            Prim::Callable => "callable",
            Prim::Apply => "apply",
            Prim::Values => "values",
            Prim::Print | Prim::PrintInteger => "print",
            Prim::Refuse => "error",
            Prim::Wrap => "wrap",
            Prim::Unwrap => "unwrap",
            Prim::IsWrapped => "wrapped?",
            Prim::NewMutex => "mutex",
            Prim::Signal => "signal",
            Prim::Scheme(prim) => prim.name().trim_start_matches('%'),
        }
    }
}

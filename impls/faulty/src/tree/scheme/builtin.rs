//! The procedures of Scheme that the machine has built in.

/// None changes a pair, so no data have a cycle.
#[derive(Clone, Copy, PartialEq, Eq, Hash, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase")]
pub enum Builtin {
    #[strum(serialize = "+")]
    Add,
    #[strum(serialize = "-")]
    Subtract,
    #[strum(serialize = "*")]
    Multiply,
    Quotient,
    Remainder,
    Modulo,
    #[strum(serialize = "=")]
    Equal,
    #[strum(serialize = "<")]
    Less,
    #[strum(serialize = ">")]
    Greater,
    #[strum(serialize = "<=")]
    NotGreater,
    #[strum(serialize = ">=")]
    NotLess,
    #[strum(serialize = "zero?")]
    IsZero,

    Not,
    #[strum(serialize = "eq?")]
    IsEq,
    #[strum(serialize = "eqv?")]
    IsEqv,
    #[strum(serialize = "equal?")]
    IsEqual,
    #[strum(serialize = "number?")]
    IsNumber,
    #[strum(serialize = "symbol?")]
    IsSymbol,
    #[strum(serialize = "procedure?")]
    IsProcedure,

    Cons,
    Car,
    Cdr,
    List,
    #[strum(serialize = "null?")]
    IsNull,
    #[strum(serialize = "pair?")]
    IsPair,
    Length,
    Append,
    Reverse,

    Apply,
    #[strum(serialize = "call/cc")]
    CallCc,
    Display,
    Write,
    Newline,
}

//! The forms that a language of the family may admit. Messages quote each one's comment.

use crate::language::named_forms;
use strum::{EnumIter, EnumMessage, EnumString, IntoStaticStr};

/// A piece of syntax that a profile admits or not.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    EnumIter,
    EnumMessage,
    IntoStaticStr,
    serde::Deserialize,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(try_from = "String")]
pub enum Form {
    /// An operator, with its operands in parentheses.
    #[strum(disabled)]
    Operator(Operator),
    /// A form of one of the book's exercises.
    #[strum(disabled)]
    Exercise(Exercise),
    /// `true` or `false`
    Booleans,
    /// `if E then E else E`
    If,
    /// `let x = E in E`
    Let,
    /// `let` with several bindings or none
    ManyBindings,
    /// `proc (x) E`
    Proc,
    /// `(E E)`
    Call,
    /// procedures with several parameters or none
    ManyParameters,
    /// commas between parameters
    CommaParameters,
    /// parameters with a comma between every two
    CommasOnly,
    /// `letrec f(x) = E in E`
    Letrec,
    /// `letrec` with several procedures or none
    ManyProcedures,
    /// `begin E; …; E end`
    Begin,
    /// `set x = E`
    Set,
    /// `setleft E = E`
    Setleft,
    /// `setright E = E`
    Setright,
    /// `list(1, 2, …)`
    List,
    /// `[1, 2, …]`
    Brackets,
    /// lists of anything but number literals
    AnyElements,
    /// `try E catch (x) E`
    Try,
    /// `raise E`
    Raise,
    /// `letcc k in E`
    Letcc,
    /// `throwcc E E`
    Throwcc,
    /// `fork E E`
    Fork,
}

/// A form that is written as a word or a sign, then its operands in parentheses.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    EnumIter,
    EnumMessage,
    EnumString,
    IntoStaticStr,
    strum::Display,
)]
#[strum(serialize_all = "lowercase")]
pub enum Operator {
    /// `-(E, E)`
    #[strum(serialize = "-")]
    Subtract,
    /// `+(E, E)`
    #[strum(serialize = "+")]
    Add,
    /// `*(E, E)`
    #[strum(serialize = "*")]
    Multiply,
    /// `add1(E)`
    Add1,
    /// `sub1(E)`
    Sub1,
    /// `zero?(E)`
    #[strum(serialize = "zero?")]
    IsZero,
    /// `newref(E)`
    NewRef,
    /// `deref(E)`
    DeRef,
    /// `setref(E, E)`
    SetRef,
    /// `newpair(E, E)`
    NewPair,
    /// `left(E)`
    Left,
    /// `right(E)`
    Right,
    /// `cons(E, E)`
    Cons,
    /// `car(E)`
    Car,
    /// `cdr(E)`
    Cdr,
    /// `null?(E)`
    #[strum(serialize = "null?")]
    IsNull,
    /// `print(E)`
    Print,
    /// `spawn(E)`
    Spawn,
    /// `mutex()`
    Mutex,
    /// `wait(E)`
    Wait,
    /// `signal(E)`
    Signal,
    /// `yield()`
    Yield,
}

/// A form that `exercises.toml` derives from the others. No built-in language has one.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    EnumIter,
    EnumMessage,
    EnumString,
    IntoStaticStr,
)]
#[strum(serialize_all = "lowercase")]
pub enum Exercise {
    /// `minus(E)`
    Minus,
    /// `/(E, E)`
    #[strum(serialize = "/")]
    Quotient,
    /// `equal?(E, E)`
    #[strum(serialize = "equal?")]
    IsEqual,
    /// `greater?(E, E)`
    #[strum(serialize = "greater?")]
    IsGreater,
    /// `less?(E, E)`
    #[strum(serialize = "less?")]
    IsLess,
    /// `emptylist`
    EmptyList,
    /// `cond E ==> E … end`
    Cond,
    /// `let* x = E … in E`
    #[strum(serialize = "let*")]
    LetStar,
    /// `unpack x … = E in E`
    Unpack,
    /// `letproc f (x) = E in E`
    LetProc,
    /// `setdynamic x = E during E`
    SetDynamic,
    /// `newarray(E, E)`
    NewArray,
    /// `arrayref(E, E)`
    ArrayRef,
    /// `arrayset(E, E, E)`
    ArraySet,
    /// `arraylength(E)`
    ArrayLength,
    /// `let/cc k in E`
    #[strum(serialize = "let/cc")]
    LetSlashCc,
}

named_forms!(Operator, Exercise);

impl Form {
    /// The form that starts with this token in its usual spelling.
    pub(crate) fn starting_with(token: &str) -> Option<Form> {
        Form::all().find(|form| form.first_tokens().any(|first| first == token))
    }

    /// What its usual spellings start with. One that only widens other forms has none.
    pub(super) fn first_tokens(self) -> impl Iterator<Item = &'static str> {
        let (first, second) = match self {
            Form::Booleans => (Some("true"), Some("false")),
            Form::Call => (Some("("), None),
            Form::Brackets => (Some("["), None),
            Form::ManyBindings
            | Form::ManyParameters
            | Form::CommaParameters
            | Form::CommasOnly
            | Form::ManyProcedures
            | Form::AnyElements => (None, None),
            _ => (Some(self.name()), None),
        };
        first.into_iter().chain(second)
    }
}

impl Operator {
    /// How many operands it takes.
    pub fn arity(self) -> usize {
        use Operator::*;
        match self {
            Mutex | Yield => 0,
            Add1 | Sub1 | IsZero | NewRef | DeRef | Left | Right | Car | Cdr | IsNull | Print
            | Spawn | Wait | Signal => 1,
            Subtract | Add | Multiply | SetRef | NewPair | Cons => 2,
        }
    }
}

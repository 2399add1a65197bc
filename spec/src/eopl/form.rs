//! The forms that a language of the family may admit. Messages quote each one's comment.

use crate::language::form_named;
use strum::{EnumIter, EnumMessage, EnumString, IntoEnumIterator, IntoStaticStr};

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

impl Form {
    /// Every form, the operators included.
    pub fn all() -> impl Iterator<Item = Form> {
        Form::iter().chain(Operator::iter().map(Form::Operator))
    }

    /// What a profile calls it.
    pub fn name(self) -> &'static str {
        match self {
            Form::Operator(operator) => operator.into(),
            _ => self.into(),
        }
    }

    /// How it is written, for a message.
    pub fn shape(self) -> &'static str {
        let comment = match self {
            Form::Operator(operator) => operator.get_documentation(),
            _ => self.get_documentation(),
        };
        comment.unwrap_or(self.name())
    }

    /// The form that starts with this token.
    pub(super) fn starting_with(token: &str) -> Option<Form> {
        Some(match token {
            "true" | "false" => Form::Booleans,
            "if" => Form::If,
            "let" => Form::Let,
            "proc" => Form::Proc,
            "(" => Form::Call,
            "letrec" => Form::Letrec,
            "begin" => Form::Begin,
            "set" => Form::Set,
            "setleft" => Form::Setleft,
            "setright" => Form::Setright,
            "list" => Form::List,
            "[" => Form::Brackets,
            "try" => Form::Try,
            "raise" => Form::Raise,
            "letcc" => Form::Letcc,
            "throwcc" => Form::Throwcc,
            "fork" => Form::Fork,
            _ => Form::Operator(token.parse().ok()?),
        })
    }

    /// The forms that have this word after their start.
    pub(super) fn continuing_with(word: &str) -> &'static [Form] {
        match word {
            "then" | "else" => &[Form::If],
            "in" => &[Form::Let, Form::Letrec, Form::Letcc],
            "end" => &[Form::Begin],
            "catch" => &[Form::Try],
            _ => &[],
        }
    }
}

impl From<Operator> for Form {
    fn from(operator: Operator) -> Form {
        Form::Operator(operator)
    }
}

impl TryFrom<String> for Form {
    type Error = String;

    fn try_from(name: String) -> Result<Form, String> {
        form_named(&name, Form::all(), Form::name)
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

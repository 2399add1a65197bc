//! What sets one language of the family apart from another. Messages quote each form's comment.

use crate::core::AfterError;
use crate::language::named_forms;
use crate::syntax::Duplicates;
use serde::Deserialize;
use std::collections::BTreeSet;
use strum::{EnumIter, EnumMessage, IntoStaticStr};

/// A language's forms and rules, as its profile gives them.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Profile {
    /// The forms that it admits, besides literals and variables.
    pub forms: BTreeSet<Form>,
    /// How operands and the right sides of `let` run.
    pub operands: Operands,
    /// When `set` finds its variable, and a call checks that it has a procedure.
    pub checks: Checks,
    /// What a name means that one `let`, `letrec` or list of formals binds twice.
    pub duplicates: Duplicates,
    /// Whether the next program runs after an error.
    pub after_error: AfterError,
}

impl Profile {
    /// Whether the language has a form or a primitive.
    pub fn admits(&self, form: impl Into<Form>) -> bool {
        self.forms.contains(&form.into())
    }

    /// Whether operands run concurrently.
    pub fn is_concurrent(&self) -> bool {
        self.operands != Operands::InOrder
    }

    /// Whether no variable can have this name.
    pub fn reserves(&self, word: &str) -> bool {
        match word {
            "then" | "else" => self.admits(Form::If),
            "in" => {
                [Form::Let, Form::Letrec, Form::Catch].into_iter().any(|form| self.admits(form))
            }
            "handler" => self.admits(Form::Catch),
            _ => Form::starting_with(word).is_some_and(|form| self.admits(form)),
        }
    }
}

/// How operands and the right sides of `let` run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Operands {
    /// One after another.
    InOrder,
    /// Concurrently, and each group runs to its end inside one step of its owner.
    ClosedGroups,
    /// Concurrently, and each turn inside a group is a step of its owner.
    OpenGroups,
}

/// When `set` finds its variable, and a call checks that it has a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Checks {
    /// Before the right side or the operands.
    BeforeOperands,
    /// After them.
    AfterOperands,
}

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
    Deserialize,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(try_from = "String")]
pub enum Form {
    /// A primitive, with its operands in parentheses.
    #[strum(disabled)]
    Primitive(Primitive),
    /// `define x = E`
    Define,
    /// `if E then E else E`
    If,
    /// `let x = E … in E`
    Let,
    /// `letrec x = E … in E`
    Letrec,
    /// `proc(x, …) E`
    Proc,
    /// `.E(E, …)`
    Call,
    /// `{E; …; E}`
    Block,
    /// `set x = E`
    Set,
    /// `catch h = handler(x, …) E … in E`
    Catch,
    /// `throw h(E, …)`
    Throw,
    /// `atomic E`
    Atomic,
}

/// An operation on integers. Its operands are counted when it runs.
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
    strum::Display,
)]
#[strum(serialize_all = "lowercase")]
pub enum Primitive {
    /// `+(E, E)`
    #[strum(serialize = "+")]
    Add,
    /// `-(E, E)`
    #[strum(serialize = "-")]
    Subtract,
    /// `*(E, E)`
    #[strum(serialize = "*")]
    Multiply,
    /// `/(E, E)`
    #[strum(serialize = "/")]
    Divide,
    /// `add1(E)`
    Add1,
    /// `sub1(E)`
    Sub1,
    /// `zero?(E)`
    #[strum(serialize = "zero?")]
    IsZero,
}

named_forms!(Primitive);

impl Form {
    /// The form that starts with this token.
    pub(super) fn starting_with(token: &str) -> Option<Form> {
        match token {
            "." => Some(Form::Call),
            "{" => Some(Form::Block),
            "call" | "block" => None,
            _ => Form::all().find(|form| form.name() == token),
        }
    }
}

impl Primitive {
    /// How many operands it needs.
    pub fn arity(self) -> usize {
        match self {
            Primitive::Add1 | Primitive::Sub1 | Primitive::IsZero => 1,
            Primitive::Add | Primitive::Subtract | Primitive::Multiply | Primitive::Divide => 2,
        }
    }
}

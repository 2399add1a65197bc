//! What sets one language of the family apart from another. Messages quote each form's comment.

use super::ast::Kind;
use crate::core::AfterError;
use crate::language::{Recursion, named_forms};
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
    /// How a call or a `throw` passes its operands.
    pub passing: Passing,
    /// Where operands are delayed, whether one that is a literal or a `proc` can be assigned.
    pub constant_operands: ConstantOperands,
    /// Whether an outside interpreter must show the name that it has defined.
    pub define_result: DefineResult,
    /// How much recursion an outside interpreter must cope with.
    pub recursion: Recursion,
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

    /// Whether an operand of a call or a `throw` is evaluated only when its parameter is read.
    /// A constant has the same value whenever that is, so to delay one only makes it read-only.
    pub fn delays(&self, operand: &Kind) -> bool {
        self.passing.is_lazy()
            && match operand {
                Kind::Variable(_) => false,
                Kind::Number(_) | Kind::Proc(_) => {
                    self.constant_operands == ConstantOperands::ReadOnly
                }
                _ => true,
            }
    }

    pub(crate) fn check_passing(&self) -> Result<(), &'static str> {
        if self.is_concurrent() && self.passing.is_lazy() {
            return Err("operands that run concurrently cannot be delayed: pass them by `value` \
                        or `reference`, or set `operands = \"in-order\"`");
        }
        Ok(())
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

/// How a call or a `throw` passes its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Passing {
    /// A parameter gets a copy of the value.
    Value,
    /// A bare variable passes its cell.
    Reference,
    /// A bare variable passes its cell, and any other operand is evaluated at each use.
    Name,
    /// A bare variable passes its cell, and any other operand is evaluated at its first use.
    Need,
}

impl Passing {
    /// Whether operands are delayed.
    pub fn is_lazy(self) -> bool {
        matches!(self, Passing::Name | Passing::Need)
    }
}

/// Where operands are delayed, what a parameter is whose operand is a literal or a `proc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ConstantOperands {
    /// A new variable.
    Assignable,
    /// As any delayed operand's parameter is.
    ReadOnly,
}

/// Whether an outside interpreter must show the name that it has defined. konform always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DefineResult {
    /// It must.
    Name,
    /// Right interpreters differ, so a program with a `define` is a quirk.
    Quirk,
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

/// An operation on values. Its operands are counted when it runs.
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
    /// `error(E, …)`
    Error,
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
    /// Whether it can be applied to this many operands.
    pub fn takes(self, count: usize) -> bool {
        use Primitive::*;
        match self {
            Add1 | Sub1 | IsZero => count == 1,
            Add | Subtract | Multiply | Divide => count == 2,
            Error => true,
        }
    }
}

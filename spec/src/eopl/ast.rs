//! The syntax tree of an EOPL program, which is one expression.

use super::{Derived, Operator};
pub use crate::core::Side;
pub use crate::syntax::Name;
use crate::syntax::Node;
use num_bigint::BigInt;
use std::sync::Arc;

/// An expression. `Display` gives its usual spelling, and [`print`](super::print) a language's own.
pub type Expr = Node<Kind>;

/// The forms of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each form's comment shows its fields")]
pub enum Kind {
    /// `-12`
    Number(BigInt),
    /// `true`, `false`
    Boolean(bool),
    /// `name`
    Variable(Name),
    /// `operator(operand, …)`, with as many operands as the operator takes.
    Operation { operator: Operator, operands: Vec<Expr> },
    /// `list(element, …)`, `[element, …]`
    List { style: ListStyle, elements: Vec<Expr> },
    /// `if test then then else otherwise`
    If { test: Expr, then: Expr, otherwise: Expr },
    /// `let name = value … in body`
    Let { bindings: Vec<(Name, Expr)>, body: Expr },
    /// `proc (param …) body`
    Proc(Procedure),
    /// `(operator operand …)`
    Call { operator: Expr, operands: Vec<Expr> },
    /// `letrec name(param …) = body … in body`
    Letrec { procedures: Vec<(Name, Procedure)>, body: Expr },
    /// `begin first; … end`, with at least one expression.
    Begin(Vec<Expr>),
    /// `set name = value`
    Set { name: Name, value: Expr },
    /// `setleft pair = value`, `setright pair = value`
    SetSide { side: Side, pair: Expr, value: Expr },
    /// `try body catch (name) handler`
    Try { body: Expr, name: Name, handler: Expr },
    /// `raise value`
    Raise(Expr),
    /// `letcc name in body`
    Letcc { name: Name, body: Expr },
    /// `throwcc continuation value`
    Throwcc { continuation: Expr, value: Expr },
    /// `fork procedure argument`
    Fork { procedure: Expr, argument: Expr },
    /// A form of an exercise or of a course's own, until it is [expanded](super::expand).
    Derived(Instance),
    /// What only the meaning of a derived form can say.
    Primitive { primitive: Primitive, operands: Vec<Expr> },
}

/// One use of a derived form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The form.
    pub form: Arc<Derived>,
    /// How many rounds each repetition of its pattern has, in the order that they start.
    pub counts: Vec<usize>,
    /// What fills its holes, in order.
    pub parts: Vec<Part>,
}

/// What fills one hole of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// An expression, which may be a number.
    Expr(Expr),
    /// A name, or the digits of a lexical address.
    Name(Name),
}

/// An operation that no language has a form for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// The quotient of two integers, truncated toward zero.
    Quotient,
    /// Whether one integer is less than another.
    Below,
    /// A `type` error with this message.
    Error(String),
    /// A value of this new kind, which holds the operand.
    Wrap(String),
    /// What a value of this kind holds.
    Unwrap(String),
    /// Whether a value is of this kind.
    IsWrapped(String),
}

/// A procedure of `proc` or `letrec`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// Its parameters.
    pub params: Vec<Name>,
    /// What a call evaluates.
    pub body: Expr,
}

/// How a list is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListStyle {
    /// `list(1, 2)`
    Word,
    /// `[1, 2]`
    Brackets,
}

impl Default for Kind {
    fn default() -> Self {
        Kind::Number(BigInt::ZERO)
    }
}

macro_rules! children {
    ($kind:expr, $($borrow:tt)+) => {
        match $kind {
            Kind::Number(_) | Kind::Boolean(_) | Kind::Variable(_) => Vec::new(),
            Kind::Operation { operands: all, .. }
            | Kind::Primitive { operands: all, .. }
            | Kind::List { elements: all, .. }
            | Kind::Begin(all) => all.into_iter().collect(),
            Kind::Derived(Instance { parts, .. }) => parts
                .into_iter()
                .filter_map(|part| if let Part::Expr(expr) = part { Some(expr) } else { None })
                .collect(),
            Kind::If { test, then, otherwise } => vec![test, then, otherwise],
            Kind::Let { bindings, body } => {
                bindings.into_iter().map(|(_, value)| value).chain([body]).collect()
            }
            Kind::Call { operator, operands } => [operator].into_iter().chain(operands).collect(),
            Kind::Letrec { procedures, body } => {
                procedures.into_iter().map(|(_, proc)| $($borrow)+ proc.body).chain([body]).collect()
            }
            Kind::Proc(Procedure { body: only, .. })
            | Kind::Set { value: only, .. }
            | Kind::Raise(only)
            | Kind::Letcc { body: only, .. } => vec![only],
            Kind::SetSide { pair: first, value: second, .. }
            | Kind::Try { body: first, handler: second, .. }
            | Kind::Throwcc { continuation: first, value: second }
            | Kind::Fork { procedure: first, argument: second } => vec![first, second],
        }
    };
}

impl Expr {
    /// The expressions directly inside this one, in source order.
    pub fn children(&self) -> Vec<&Expr> {
        children!(&*self.kind, &)
    }

    /// The same as [`children`](Self::children), to be changed.
    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        children!(&mut *self.kind, &mut)
    }
}

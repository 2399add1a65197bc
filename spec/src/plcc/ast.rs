//! The syntax trees of PLCC programs. A file holds any number of them.

use super::Primitive;
pub use crate::syntax::Name;
use crate::syntax::Node;

/// One program. It prints as source that parses to an equal one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Program {
    /// `define name = value`
    Define(Name, Expr),
    /// An expression whose value is shown.
    Eval(Expr),
}

/// An expression.
pub type Expr = Node<Kind>;

/// The forms of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each form's comment shows its fields")]
pub enum Kind {
    /// `12`, never negative.
    Number(i32),
    /// `name`
    Variable(Name),
    /// `primitive(operand, …)`, with any number of operands.
    Operation { primitive: Primitive, operands: Vec<Expr> },
    /// `if test then then else otherwise`
    If { test: Expr, then: Expr, otherwise: Expr },
    /// `let name = value … in body`
    Let { bindings: Vec<(Name, Expr)>, body: Expr },
    /// `letrec name = value … in body`
    Letrec { bindings: Vec<(Name, Expr)>, body: Expr },
    /// `proc(formal, …) body`
    Proc(Procedure),
    /// `.operator(operand, …)`
    Call { operator: Expr, operands: Vec<Expr> },
    /// `{first; …}`, with at least one expression.
    Block(Vec<Expr>),
    /// `set name = value`
    Set { name: Name, value: Expr },
    /// `catch name = handler(formal, …) body … in body`
    Catch { handlers: Vec<(Name, Procedure)>, body: Expr },
    /// `throw name(operand, …)`
    Throw { name: Name, operands: Vec<Expr> },
    /// `atomic body`
    Atomic(Expr),
}

/// What follows `proc` or `handler`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// Its parameters.
    pub formals: Vec<Name>,
    /// What a call or a throw evaluates.
    pub body: Expr,
}

impl Default for Kind {
    fn default() -> Self {
        Kind::Number(0)
    }
}

macro_rules! children {
    ($kind:expr, $($borrow:tt)+) => {
        match $kind {
            Kind::Number(_) | Kind::Variable(_) => Vec::new(),
            Kind::Operation { operands: all, .. }
            | Kind::Throw { operands: all, .. }
            | Kind::Block(all) => all.into_iter().collect(),
            Kind::If { test, then, otherwise } => vec![test, then, otherwise],
            Kind::Let { bindings, body } | Kind::Letrec { bindings, body } => {
                bindings.into_iter().map(|(_, value)| value).chain([body]).collect()
            }
            Kind::Call { operator, operands } => [operator].into_iter().chain(operands).collect(),
            Kind::Catch { handlers, body } => {
                handlers.into_iter().map(|(_, proc)| $($borrow)+ proc.body).chain([body]).collect()
            }
            Kind::Proc(Procedure { body: only, .. })
            | Kind::Set { value: only, .. }
            | Kind::Atomic(only) => vec![only],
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

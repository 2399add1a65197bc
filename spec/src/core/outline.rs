//! The outline of each expression: its parts, and how far out its variables reach.
//!
//! With it, a walk over the core needs no arm for each form, and can skip what is closed.

use super::{Address, Expr, ExprId, ExprList, Id, Program};
use std::ops::Range;

/// A direct subexpression. A lambda's body is not one: it sees only what its closure captures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    /// The subexpression.
    pub expr: ExprId,
    /// How many ribs the form adds around it, which is 0 or 1.
    pub ribs: u32,
}

/// The outlines of a program's expressions, each at its id's index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outlines {
    reaches: Vec<u32>,
    ranges: Vec<Range<usize>>,
    parts: Vec<Part>,
}

impl Program {
    /// An expression's parts, in the order of its fields. A `Try` has its handlers' bodies last.
    #[inline]
    pub fn parts(&self, expr: ExprId) -> &[Part] {
        &self.outlines.parts[self.outlines.ranges[expr.index()].clone()]
    }

    /// How many of the ribs around an expression it takes to bind all of its variables.
    #[inline]
    pub fn reach(&self, expr: ExprId) -> u32 {
        self.outlines.reaches[expr.index()]
    }

    /// Outlines the expressions that have just been added.
    pub(crate) fn outline(&mut self, added: ExprList) {
        for expr in added.iter() {
            let parts = self.find_parts(expr);
            let reach = match self[expr] {
                Expr::Local(Address { depth, .. }) | Expr::Sibling { depth, .. } => depth + 1,
                _ => parts.iter().fold(0, |reach, part| {
                    reach.max(self.reach(part.expr).saturating_sub(part.ribs))
                }),
            };
            let start = self.outlines.parts.len();
            self.outlines.reaches.push(reach);
            self.outlines.ranges.push(start..start + parts.len());
            self.outlines.parts.extend(parts);
        }
    }

    fn find_parts(&self, expr: ExprId) -> Vec<Part> {
        let plain = |expr| Part { expr, ribs: 0 };
        let bound = |expr| Part { expr, ribs: 1 };
        match self[expr] {
            Expr::Const(_)
            | Expr::Local(_)
            | Expr::Sibling { .. }
            | Expr::Global(_)
            | Expr::FindHandler(_)
            | Expr::Yield => Vec::new(),
            Expr::Proc { captures: list, .. }
            | Expr::Seq(list)
            | Expr::Call(list)
            | Expr::Prim { operands: list, .. }
            | Expr::ThrowCc(list)
            | Expr::Raise { operands: list, .. } => list.iter().map(plain).collect(),
            Expr::LetRec { captures: list, body, .. }
            | Expr::Let { inits: list, body }
            | Expr::Group { inits: list, body, .. } => {
                list.iter().map(plain).chain([bound(body)]).collect()
            }
            Expr::If { test, then, otherwise } => [test, then, otherwise].map(plain).into(),
            Expr::LetCc { body } => vec![bound(body)],
            Expr::Try { body, handlers } => {
                let handlers = handlers.iter().map(|handler| bound(self[handler].body));
                [plain(body)].into_iter().chain(handlers).collect()
            }
            Expr::Tick { body, .. } | Expr::Spawn { body } | Expr::Wait(body) => vec![plain(body)],
        }
    }
}

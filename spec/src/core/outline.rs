//! The outline of each expression: its parts, how far out its variables reach, and whether it is
//! simple.
//!
//! With it, a walk over the core needs no arm for each form, and can skip what is closed.

use super::{Address, Expr, ExprId, ExprList, Id, Program};
use std::ops::Range;

/// How many levels of primitives a simple expression may have. An engine may recur this deep.
const MOST_LEVELS: u8 = 8;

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
    /// The levels of primitives in each expression that is simple.
    levels: Vec<Option<u8>>,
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

    /// Whether an expression is a constant, a variable, or a few levels of primitives on those. It
    /// then calls no procedure and pays no tick, so nothing can observe its continuation.
    #[inline]
    pub fn is_simple(&self, expr: ExprId) -> bool {
        self.outlines.levels[expr.index()].is_some()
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
            let levels = match self[expr] {
                Expr::Const(_) | Expr::Local(_) | Expr::Sibling { .. } | Expr::Global(_) => Some(0),
                Expr::Prim { operands, .. } => (self.outlines.levels[operands.range()].iter())
                    .try_fold(1, |most, levels| Some(most.max((*levels)? + 1)))
                    .filter(|&levels| levels <= MOST_LEVELS),
                _ => None,
            };
            self.outlines.levels.push(levels);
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

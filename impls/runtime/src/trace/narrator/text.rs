//! What the narrator works out from the program alone.

use crate::trace::own_globals;
use konform_spec::core::{Expr, ExprId, GlobalId, Id, LambdaId, LambdaRole, Prim, Program, Symbol};
use konform_spec::diagnostic::Span;
use konform_spec::trace::story::Listing;
use std::collections::{HashMap, HashSet};

#[derive(Clone)]
pub(super) struct Text {
    pub listing: Listing,
    /// The lambda of each body.
    pub lambdas: HashMap<ExprId, LambdaId>,
    /// The top-level variables that the program defines or assigns, in the order of its text.
    pub globals: Vec<GlobalId>,
    /// The names of the variables that it assigns.
    pub assigned: HashSet<Symbol>,
    /// The text whose value each temporary holds.
    temporaries: HashMap<Symbol, Span>,
}

impl Text {
    pub fn of(program: &Program, listing: &Listing) -> Self {
        let (lambdas, assigned, temporaries) = Default::default();
        let mut globals = own_globals(program, |span| listing.place(span).is_some());
        globals.retain(|&global| listing.mentions(program.global_name(global)));
        let mut text = Self { listing: listing.clone(), lambdas, globals, assigned, temporaries };
        for site in (0..program.exprs().len()).map(ExprId::at) {
            match program[site] {
                Expr::Proc { lambda, .. } => _ = text.lambdas.insert(program[lambda].body, lambda),
                Expr::LetRec { lambdas, .. } => {
                    text.lambdas.extend(lambdas.iter().map(|it| (program[it].body, it)));
                }
                _ if listing.place(program.span(site)).is_none() => {}
                Expr::Let { inits, .. } | Expr::Group { inits, .. } => {
                    let bound = program.names(site).iter().zip(inits.iter());
                    let hidden = bound.filter(|(name, _)| program.symbols().is_uninterned(**name));
                    text.temporaries.extend(hidden.map(|(&name, init)| (name, program.span(init))));
                }
                Expr::Prim { prim: Prim::SetGlobal(global), .. } => {
                    text.assigned.insert(program.globals()[global.index()]);
                }
                Expr::Prim { prim: Prim::CellSet, operands } => {
                    text.assigned.extend(variable(program, operands.get(0)));
                }
                _ => {}
            }
        }
        text
    }

    /// The text that a part of a form stands for.
    pub fn span(&self, program: &Program, part: ExprId) -> Span {
        let inner = match program[part] {
            Expr::Tick { body, .. } => body,
            _ => part,
        };
        let held = variable(program, inner).and_then(|name| self.temporaries.get(&name));
        held.copied().unwrap_or(program.span(part))
    }

    /// Whether the program's author wrote this procedure or delayed operand.
    pub fn is_written(&self, program: &Program, lambda: LambdaId) -> bool {
        let lambda = &program[lambda];
        lambda.role != LambdaRole::Library && self.listing.place(lambda.span).is_some()
    }
}

/// The name of the variable that an expression is.
pub(super) fn variable(program: &Program, expr: ExprId) -> Option<Symbol> {
    match program[expr] {
        Expr::Local(_) | Expr::Sibling { .. } => program.names(expr).first().copied(),
        Expr::Global(global) => Some(program.globals()[global.index()]),
        _ => None,
    }
}

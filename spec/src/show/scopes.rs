//! Where each expression stands: in which form, and under which ribs. An environment holds only
//! values, so this is where a trace finds their names.

use crate::core::{Address, Expr, ExprId, ExprList, Id, LambdaId, Program, Run, Symbol};
use std::iter::successors;

/// A variable that is in scope.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// Its name.
    pub name: Symbol,
    /// The `Local` or the `Sibling` that would read it.
    pub read: Expr,
}

#[derive(Clone, Debug)]
pub(super) struct Scopes {
    /// For each expression, the form around it and its innermost rib.
    places: Vec<(Option<ExprId>, Option<usize>)>,
    ribs: Vec<Rib>,
}

#[derive(Clone, Debug, Default)]
struct Rib {
    names: Vec<Symbol>,
    /// The procedures that share this rib as their closure.
    siblings: Vec<(Symbol, LambdaId)>,
    is_closure: bool,
    outer: Option<usize>,
}

impl Scopes {
    /// A form comes after its parts, so one pass from the end finds each before what is inside it.
    pub fn of(program: &Program) -> Self {
        let mut scopes = Self { places: vec![(None, None); program.exprs().len()], ribs: vec![] };
        for form in (0..program.exprs().len()).rev().map(ExprId::at) {
            let outer = scopes.places[form.index()].1;
            for (index, part) in program.parts(form).iter().enumerate() {
                let rib = match program[form] {
                    _ if part.ribs == 0 => outer,
                    Expr::Try { handlers, .. } => {
                        scopes.bind(&program[handlers.get(index - 1)].params, outer)
                    }
                    _ => scopes.bind(program.names(form), outer),
                };
                scopes.places[part.expr.index()] = (Some(form), rib);
            }
            match program[form] {
                Expr::Proc { lambda, captures } => {
                    let only = Run::new(lambda.index()..lambda.index() + 1);
                    scopes.close(program, form, only, captures);
                }
                Expr::LetRec { lambdas, captures, .. } => {
                    scopes.close(program, form, lambdas, captures);
                }
                _ => {}
            }
        }
        scopes
    }

    pub fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.places[expr.index()].0
    }

    pub fn variables(&self, expr: ExprId) -> impl Iterator<Item = Variable> {
        self.ribs(expr).zip(0..).flat_map(|(rib, depth)| {
            let locals = rib.names.iter().zip(0..).map(move |(&name, index)| Variable {
                name,
                read: Expr::Local(Address { depth, index }),
            });
            locals.chain(rib.siblings.iter().map(move |&(name, lambda)| Variable {
                name,
                read: Expr::Sibling { depth, lambda },
            }))
        })
    }

    /// Whether the rib at `depth` from `expr` holds what a closure captured.
    pub fn is_captured(&self, expr: ExprId, depth: u32) -> bool {
        self.ribs(expr).nth(depth as usize).is_some_and(|rib| rib.is_closure)
    }

    fn ribs(&self, expr: ExprId) -> impl Iterator<Item = &Rib> {
        successors(self.places[expr.index()].1, |&rib| self.ribs[rib].outer)
            .map(|rib| &self.ribs[rib])
    }

    /// Puts each body under its parameters, and those under the closure.
    fn close(&mut self, program: &Program, form: ExprId, lambdas: Run<LambdaId>, free: ExprList) {
        let names = free.iter().map(|variable| program.names(variable)[0]).collect();
        let siblings = program.names(form).iter().copied().zip(lambdas.iter()).collect();
        let closure = self.add(Rib { names, siblings, is_closure: true, outer: None });
        for lambda in lambdas.iter().map(|lambda| &program[lambda]) {
            self.places[lambda.body.index()].1 = self.bind(&lambda.params, closure);
        }
    }

    fn bind(&mut self, names: &[Symbol], outer: Option<usize>) -> Option<usize> {
        self.add(Rib { names: names.to_vec(), outer, ..Rib::default() })
    }

    fn add(&mut self, rib: Rib) -> Option<usize> {
        self.ribs.push(rib);
        Some(self.ribs.len() - 1)
    }
}

//! Finds what a name means, to read it, pass it or assign it.

use super::{Expr, Kind, Lowering, Name, Passing};
use crate::core::{GlobalId, LambdaRole, Prim};
use crate::diagnostic::Span;
use crate::eopl::parse::lacks;
use crate::lower::{Builder, ProcTerm, Term, TermId, VarId};

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Variable(VarId),
    /// A parameter passed by need, whose cell may still hold a delayed operand.
    Lazy(VarId),
    /// A `letrec` name of which each use is a new location.
    Fresh(VarId),
    /// A global that nothing defines, so that using it is an error.
    Unbound(GlobalId),
}

impl<'a> Lowering<'a> {
    pub(super) fn variable(&mut self, name: &'a Name) -> TermId {
        let term = match self.meaning(name) {
            Meaning::Variable(var) | Meaning::Fresh(var) => Term::Var(var),
            Meaning::Lazy(var) => self.force(name.span, var),
            Meaning::Unbound(global) => Term::Global(global),
        };
        self.out.term(name.span, term)
    }

    /// Reads a parameter, first replacing a delayed operand with its value.
    fn force(&mut self, span: Span, var: VarId) -> Term {
        let [held, thunk, forced, ready] = [(); 4].map(|()| self.out.term(span, Term::Var(var)));
        let value = self.out.term(span, Term::Call { operator: thunk, operands: Vec::new() });
        let remember = self.out.term(span, Term::Assign(var, value));
        let test = self.out.prim(span, Prim::IsThunk, [held]);
        Term::If { test, then: self.out.seq(span, [remember, forced]), otherwise: ready }
    }

    pub(super) fn set(&mut self, span: Span, name: &'a Name, value: &'a Expr) -> TermId {
        let write = match self.meaning(name) {
            Meaning::Variable(var) | Meaning::Lazy(var) => Term::Assign(var, self.operand(value)),
            Meaning::Fresh(_) => Term::Seq(vec![self.operand(value)]),
            Meaning::Unbound(_) => Term::Seq(vec![self.variable(name), self.operand(value)]),
        };
        self.effect(span, write, self.profile.dummy.set)
    }

    /// What a call passes for an operand: its value, or a cell.
    pub(super) fn argument(&mut self, operand: &'a Expr) -> TermId {
        let span = operand.span;
        let contents = match (self.profile.passing, &*operand.kind) {
            (Passing::Value, _) => return self.expr(operand),
            (_, Kind::Variable(name)) => match self.meaning(name) {
                Meaning::Variable(var) | Meaning::Lazy(var) => {
                    return self.out.term(span, Term::CellOf(var));
                }
                Meaning::Fresh(_) | Meaning::Unbound(_) => self.variable(name),
            },
            (Passing::Reference, _) => self.expr(operand),
            (Passing::Need, _) => {
                let (body, role) = (self.expr(operand), LambdaRole::Thunk);
                let thunk =
                    ProcTerm { params: Vec::new(), variadic: false, body, role, name: None };
                self.out.term(span, Term::Proc(thunk))
            }
        };
        self.out.prim(span, Prim::NewCell, [contents])
    }

    fn meaning(&mut self, name: &'a Name) -> Meaning {
        let (name, span) = (name.text.as_str(), name.span);
        if let Some(&meaning) = self.scope.meanings(name).next() {
            meaning
        } else if self.profile.environment.contains_key(name) {
            Meaning::Variable(*self.initial.entry(name).or_insert_with(|| self.out.variable(name)))
        } else {
            Meaning::Unbound(*self.unbound.entry(name).or_insert_with(|| {
                let global = self.out.global(name);
                if let Some(form) = self.profile.syntax.grammar.foreign(name) {
                    self.out.note_foreign(global, &lacks(self.profile, form, span));
                }
                global
            }))
        }
    }

    /// New variables for `names`, and `body` in their scope.
    pub(super) fn within(
        &mut self,
        names: impl IntoIterator<Item = &'a Name>,
        body: &'a Expr,
    ) -> (Vec<VarId>, TermId) {
        let vars = self.enter(names, Builder::variable, Meaning::Variable);
        let body = self.expr(body);
        self.scope.leave();
        (vars, body)
    }

    pub(super) fn enter(
        &mut self,
        names: impl IntoIterator<Item = &'a Name>,
        declare: fn(&mut Builder, &str) -> VarId,
        meaning: fn(VarId) -> Meaning,
    ) -> Vec<VarId> {
        let named: Vec<(&str, VarId)> =
            names.into_iter().map(|name| (&*name.text, declare(self.out, &name.text))).collect();
        self.scope.enter(named.iter().map(|&(name, var)| (name, meaning(var))));
        named.into_iter().map(|(_, var)| var).collect()
    }
}

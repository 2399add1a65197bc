//! Reads `if`, and says `cond`, `and` and `or` with it.

use super::{Constant, Reader, combine, items};
use crate::Mistake::*;
use crate::tree::{Action, Expr, Form};
use konform_spec::scheme::read::Datum;

impl Reader<'_> {
    pub(super) fn conditional(&mut self, keyword: &Datum, operands: &[Datum]) -> Option<Expr> {
        match (keyword.as_symbol()?, operands) {
            ("if", [test, then]) => {
                let (test, then) = (self.expr(test)?, self.expr(then)?);
                let nothing = self.constant(Constant::Unspecified);
                Some(self.choice(test, then, nothing))
            }
            ("if", [test, then, otherwise]) => {
                let (test, then) = (self.expr(test)?, self.expr(then)?);
                let otherwise = self.expr(otherwise)?;
                Some(self.choice(test, then, otherwise))
            }
            ("cond", clauses) => {
                let nothing = self.constant(Constant::Unspecified);
                clauses.iter().try_rfold(nothing, |later, it| self.clause(items(it)?, later))
            }
            (keyword, all) => self.connective(keyword == "and", all),
        }
    }

    fn clause(&mut self, clause: &[Datum], later: Expr) -> Option<Expr> {
        let (test, mut body) = clause.split_first()?;
        if body.is_empty() {
            let test = self.expr(test)?;
            return Some(self.either(test, later));
        } else if self.mistakes.contains(ClauseRunsOneExpression) {
            body = &body[..1];
        }
        // A definition here would need a scope of its own.
        body.iter().all(|form| !super::starts_with("define", form)).then_some(())?;
        let then = self.sequence(body)?;
        if test.as_symbol() == Some("else") {
            return Some(then);
        }
        let test = self.expr(test)?;
        Some(self.choice(test, then, later))
    }

    /// `and`, or else `or`.
    fn connective(&mut self, is_and: bool, operands: &[Datum]) -> Option<Expr> {
        let values = operands.iter().map(|it| self.expr(it)).collect::<Option<Vec<_>>>()?;
        if !self.mistakes.contains(AndOrEvaluateAll) {
            return Some(self.chain(is_and, values));
        }
        let names: Vec<_> = values.iter().map(|_| self.hidden()).collect();
        let held = names.iter().map(|&name| self.tree.add(Form::Variable(name))).collect();
        let body = self.chain(is_and, held);
        Some(self.tree.add(combine(Action::Let { names, body }, values)))
    }

    fn chain(&mut self, is_and: bool, mut tests: Vec<Expr>) -> Expr {
        let [no, yes] = [false, true].map(|truth| self.tree.add(Form::Boolean(truth)));
        let last = tests.pop().unwrap_or(if is_and { yes } else { no });
        let chain = tests.into_iter().rfold(last, |later, test| match is_and {
            true => self.choice(test, later, no),
            false if self.mistakes.contains(OrEvaluatesTwice) => self.choice(test, test, later),
            false => self.either(test, later),
        });
        let mistake = if is_and { AndGivesBoolean } else { OrGivesBoolean };
        if self.mistakes.contains(mistake) { self.choice(chain, yes, no) } else { chain }
    }

    /// The value of `first` if it is true, and otherwise that of `second`.
    fn either(&mut self, first: Expr, second: Expr) -> Expr {
        let name = self.hidden();
        let held = self.tree.add(Form::Variable(name));
        let body = self.choice(held, held, second);
        self.tree.add(combine(Action::Let { names: vec![name], body }, vec![first]))
    }

    fn choice(&mut self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.tree.add(Form::If { test, then, otherwise })
    }
}

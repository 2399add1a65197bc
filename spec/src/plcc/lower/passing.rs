//! Lowers the passing of operands: by value, by reference, by name or by need.
//!
//! The cell of a delayed operand holds a thunk for ever. Each read of the parameter calls it, and
//! its being there is what makes the parameter read-only.

use super::{Access, Expr, Kind, Lowering, Name};
use crate::core::{LambdaRole, Prim};
use crate::diagnostic::Span;
use crate::lower::{Builder, ProcTerm, Term, TermId, VarId};
use crate::plcc::Passing;

impl<'a> Lowering<'a> {
    /// Brings the formals of a procedure or a handler into scope.
    pub(super) fn parameters(&mut self, formals: &'a [Name]) -> Vec<VarId> {
        let passing = self.profile.passing;
        let declare = if passing == Passing::Value { Builder::variable } else { Builder::alias };
        let vars = self.enter(formals, declare);
        if passing.is_lazy() {
            self.lazy.extend(&vars);
        }
        vars
    }

    /// What a call or a throw passes. A bare variable: find it •. Any other operand: • e •.
    pub(super) fn arguments(&mut self, operands: &'a [Expr]) -> Vec<TermId> {
        let by_value = self.profile.passing == Passing::Value;
        let argument = |operand: &'a Expr| {
            let argument = match &*operand.kind {
                Kind::Variable(name) if by_value => self.variable(name, Access::Value),
                Kind::Variable(name) => self.variable(name, Access::Cell),
                _ => {
                    let mut passed = self.contents(operand);
                    if !by_value {
                        passed = self.out.prim(operand.span, Prim::NewCell, [passed]);
                    }
                    self.step_before(passed)
                }
            };
            self.step_after(argument)
        };
        operands.iter().map(argument).collect()
    }

    /// An operand's value, or a thunk that gives it.
    fn contents(&mut self, operand: &'a Expr) -> TermId {
        if !self.profile.delays(&operand.kind) {
            return self.expr(operand);
        }
        // Like a procedure's body, it may run after a `letrec` around it has bound more names.
        self.proc_depth += 1;
        let body = self.expr(operand);
        self.proc_depth -= 1;
        let thunk = self.thunk(operand.span, body);
        match self.profile.passing {
            Passing::Need => self.once(operand.span, thunk),
            _ => thunk,
        }
    }

    /// A thunk that calls another only the first time. The value then takes that one's place, so
    /// that the operand's variables are not kept alive.
    fn once(&mut self, span: Span, thunk: TermId) -> TermId {
        let memory = self.out.variable("delayed");
        let [held, operator, forced, otherwise] =
            [(); 4].map(|()| self.out.term(span, Term::Var(memory)));
        let value = self.out.term(span, Term::Call { operator, operands: Vec::new() });
        let remember = self.out.term(span, Term::Assign(memory, value));
        let test = self.out.prim(span, Prim::IsThunk, [held]);
        let then = self.out.seq(span, [remember, forced]);
        let read = self.out.term(span, Term::If { test, then, otherwise });
        let body = self.thunk(span, read);
        self.out.term(span, Term::Let { bindings: vec![(memory, thunk)], body })
    }

    fn thunk(&mut self, span: Span, body: TermId) -> TermId {
        let (params, role) = (Vec::new(), LambdaRole::Thunk);
        self.out
            .term(span, Term::Proc(ProcTerm { params, variadic: false, body, role, name: None }))
    }

    /// Reads a parameter, which may stand for a delayed operand.
    pub(super) fn force(&mut self, span: Span, parameter: VarId) -> Term {
        let [held, operator, otherwise] =
            [(); 3].map(|()| self.out.term(span, Term::Var(parameter)));
        let test = self.out.prim(span, Prim::IsThunk, [held]);
        let then = self.out.term(span, Term::Call { operator, operands: Vec::new() });
        Term::If { test, then, otherwise }
    }
}

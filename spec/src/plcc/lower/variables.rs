//! Finds what a name means, to read it, pass it or assign it.

use super::letrec::Recursive;
use super::{Checks, Expr, Kind, Lowering, Name};
use crate::core::{GlobalId, Prim};
use crate::diagnostic::Span;
use crate::lower::{Builder, Term, TermId, VarId};
use crate::plcc::Form;
use crate::plcc::parse::lacks;
use rustc_hash::FxHashSet;

/// The terms that test whether a `letrec` has bound a name, and use it if so.
const PARTS_OF_A_TEST: usize = 4;

/// What is wanted of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Value,
    /// What its cell holds, which for a delayed operand is a thunk.
    Contents,
    Cell,
}

/// The bindings that a name may mean when it is reached.
struct Candidates {
    /// `letrec` names that may or may not be bound by then, innermost first.
    late: Vec<VarId>,
    /// What it means otherwise; `None` for the global.
    settled: Option<VarId>,
}

impl<'a> Lowering<'a> {
    pub(super) fn variable(&mut self, name: &Name, access: Access) -> TermId {
        let span = name.span;
        let local = |var| if access == Access::Cell { Term::CellOf(var) } else { Term::Var(var) };
        let Candidates { late, settled } = self.candidates(name);
        let mut found = match settled {
            Some(var) if access == Access::Value && self.lazy.contains(&var) => {
                self.force(span, var)
            }
            Some(var) => local(var),
            None => Term::Global(self.global(name)),
        };
        if settled.is_none() && access != Access::Cell {
            found = Term::Prim(Prim::CellRef, vec![self.out.term(span, found)]);
        }
        for var in late.into_iter().rev() {
            let cell = self.out.term(span, Term::CellOf(var));
            found = Term::If {
                test: self.out.prim(span, Prim::IsAssigned, [cell]),
                then: self.out.term(span, local(var)),
                otherwise: self.out.term(span, found),
            };
        }
        self.out.term(span, found)
    }

    /// Find the cell • right side, write •
    ///
    /// The result is read back from the cell: no step ends between the write and the read, and
    /// nothing inside an expression can make its names mean other cells.
    pub(super) fn set(&mut self, span: Span, name: &Name, value: &'a Expr) -> TermId {
        let value = self.expr(value);
        let write = match self.profile.checks {
            Checks::BeforeOperands => {
                let cell = self.variable(name, Access::Cell);
                let cell = self.step_after(cell);
                self.write(span, name, [cell, value])
            }
            Checks::AfterOperands => {
                let var = self.out.temporary("value");
                let operands =
                    [self.variable(name, Access::Cell), self.out.term(span, Term::Var(var))];
                let body = self.write(span, name, operands);
                let bindings = vec![(var, self.step_before(value))];
                self.out.term(span, Term::Let { bindings, body })
            }
        };
        let result = self.variable(name, Access::Value);
        let set = self.out.seq(span, [write, result]);
        self.step_after(set)
    }

    /// Writes a cell with a value, unless the variable is read-only.
    fn write(&mut self, span: Span, name: &Name, operands: [TermId; 2]) -> TermId {
        let write = self.out.prim(span, Prim::CellSet, operands);
        if !self.scope.meanings(&name.text).any(|var| self.lazy.contains(var)) {
            return write;
        }
        let contents = self.variable(name, Access::Contents);
        let check = self.out.prim(name.span, Prim::RequireAssignable, [contents]);
        self.out.seq(span, [check, write])
    }

    /// Whether an operator is sure to give a procedure, so that a call need not check early.
    pub(super) fn is_procedure(&self, operator: &Expr) -> bool {
        match &*operator.kind {
            Kind::Proc(_) => true,
            Kind::Variable(name) if !self.exposed.contains(&*name.text) => {
                let innermost = self.scope.meanings(&name.text).next();
                innermost.and_then(|var| self.recursive.get(var)) == Some(&Recursive::Procedure)
            }
            _ => false,
        }
    }

    fn candidates(&mut self, name: &Name) -> Candidates {
        let mut late = Vec::new();
        // `n` nested `letrec`s of one name can need `n²` tests. With this many the program will be
        // refused as too large, so there is no point in making more.
        if self.late_tests * PARTS_OF_A_TEST > self.out.room() {
            return Candidates { late, settled: None };
        }
        for &var in self.scope.meanings(&name.text) {
            match self.recursive.get_mut(&var) {
                // Only a procedure's body can run after the `letrec` has gone on to bind the name.
                Some(Recursive::Pending { proc_depth, mentioned }) => {
                    if *proc_depth < self.proc_depth {
                        *mentioned = true;
                        self.late_tests += 1;
                        late.push(var);
                    }
                }
                _ => return Candidates { late, settled: Some(var) },
            }
        }
        Candidates { late, settled: None }
    }

    pub(super) fn global(&mut self, name: &Name) -> GlobalId {
        *self.globals.entry(name.text.clone()).or_insert_with(|| {
            let global = self.out.global(&name.text);
            if let Some(form) =
                Form::starting_with(&name.text).filter(|&it| !self.profile.admits(it))
            {
                self.out.note_foreign(global, &lacks(self.profile, form, name.span));
            }
            global
        })
    }

    /// Brings new variables into scope.
    pub(super) fn enter(
        &mut self,
        names: impl IntoIterator<Item = &'a Name>,
        declare: fn(&mut Builder, &str) -> VarId,
    ) -> Vec<VarId> {
        let names: Vec<&str> = names.into_iter().map(|name| name.text.as_str()).collect();
        let vars: Vec<VarId> = names.iter().map(|name| declare(self.out, name)).collect();
        self.scope.enter(names.into_iter().zip(vars.iter().copied()));
        vars
    }
}

/// The names that a program assigns or passes by reference anywhere. No other can change.
pub(super) fn exposed_names(program: &Expr) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    let mut unvisited = vec![program];
    while let Some(expr) = unvisited.pop() {
        match &*expr.kind {
            Kind::Set { name, .. } => _ = names.insert(name.text.as_str()),
            Kind::Call { operands, .. } | Kind::Throw { operands, .. } => {
                names.extend(operands.iter().filter_map(|operand| match &*operand.kind {
                    Kind::Variable(name) => Some(name.text.as_str()),
                    _ => None,
                }));
            }
            _ => {}
        }
        unvisited.extend(expr.children());
    }
    names
}

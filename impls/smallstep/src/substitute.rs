//! Substitution, `e[v…/x…]`: a copy of `e` with values where its free variables were.
//!
//! Only closed terms are evaluated, so every variable from further out has been replaced by the time
//! that a form binds its own. What is still free in the body is therefore just what to replace.
//! Values are closed too, so nothing can be captured and no variable needs renumbering.

use crate::{Form, Machine, Term};
use konform_runtime::{Closure, Runtime, Value};
use konform_spec::core::{Address, Expr};
use konform_spec::limits::with_stack;

impl<'p> Machine<'_, 'p> {
    /// The body of a binding form, with `self.values` for the variables that it binds.
    pub(crate) fn substitute(&mut self, body: Term) -> Term {
        self.substitution(None).term(body, 0)
    }

    /// The body of a closure, with `self.values` for its parameters, and with what it captured and
    /// its siblings for its other variables.
    pub(crate) fn instantiate(&mut self, closure: Closure) -> Term {
        let body = Term::text(self.rt.program[closure.lambda()].body);
        self.substitution(Some(closure)).term(body, 0)
    }

    fn substitution(&mut self, closure: Option<Closure>) -> Substitution<'_, 'p> {
        Substitution { rt: self.rt, values: &self.values, closure, parts: &mut self.parts }
    }
}

/// One walk over a body. It is finished before the step is.
struct Substitution<'m, 'p> {
    rt: &'m mut Runtime<'p>,
    values: &'m [Value],
    /// The closure whose body this is, if it is one's.
    closure: Option<Closure>,
    parts: &'m mut Vec<Term>,
}

impl Substitution<'_, '_> {
    /// Substitutes in a term that lies under `inner` ribs of the body's own.
    #[inline(always)]
    fn term(&mut self, term: Term, inner: u32) -> Term {
        match term {
            Term::Form(form) if term.reach(self.rt.program) > inner => self.form(form, inner),
            // It mentions nothing that is being replaced, so it is shared and not copied.
            _ => term,
        }
    }

    #[inline(always)]
    fn form(&mut self, form: Form, inner: u32) -> Term {
        match self.rt.program[form.site(&self.rt.heap)] {
            Expr::Local(Address { depth, index }) if depth == inner => {
                self.values[index as usize].into()
            }
            Expr::Local(Address { index, .. }) => {
                self.rt.heap.captured(self.closure(), index).into()
            }
            Expr::Sibling { lambda, .. } => Term::Value(self.closure().sibling(lambda).into()),
            _ => Term::Form(with_stack(|| self.rebuild(form, inner))),
        }
    }

    fn rebuild(&mut self, form: Form, inner: u32) -> Form {
        let (program, site) = (self.rt.program, form.site(&self.rt.heap));
        let (first, mut reach) = (self.parts.len(), 0);
        for (index, part) in program.parts(site).iter().enumerate() {
            let term = self.term(form.part(self.rt, index), inner + part.ribs);
            reach = reach.max(term.reach(program).saturating_sub(part.ribs));
            self.parts.push(term);
        }
        let rebuilt = Form::build(&mut self.rt.heap, site, &self.parts[first..], reach);
        self.parts.truncate(first);
        rebuilt
    }

    fn closure(&self) -> Closure {
        self.closure.expect("only a procedure's body has two ribs of free variables")
    }
}

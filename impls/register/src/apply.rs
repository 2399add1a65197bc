//! What a form does once VALS holds the values of all its operands.

use crate::{Jump, Machine};
use konform_runtime::{Callee, Closure};
use konform_spec::core::Expr;

impl Machine<'_, '_> {
    #[inline(always)]
    pub(crate) fn apply_form(&mut self) -> Jump {
        match self.program[self.exp] {
            Expr::Call(_) => self.apply_procedure(),
            Expr::Let { body, .. } => {
                self.env = self.rt.heap.extend(self.env, self.vals);
                self.evaluate(body)
            }
            Expr::Prim { prim, .. } => {
                let result = self.rt.primitive(self.exp, prim, self.vals)?;
                self.give(result)
            }
            Expr::ThrowCc(_) => {
                self.cont = self.rt.continuation(self.exp, self.vals[0])?.into();
                self.give(self.vals[1])
            }
            Expr::Raise { label, .. } => self.apply_handler(label),
            _ => unreachable!("no other form has operands"),
        }
    }

    #[inline(always)]
    fn apply_procedure(&mut self) -> Jump {
        if let Some(closure) = self.rt.plain_callee(self.vals[0], self.vals.len() - 1) {
            return self.enter(closure, 1);
        }
        let operator = self.vals.remove(0);
        match self.rt.callee(self.exp, operator, self.vals)? {
            Callee::Closure(closure) => self.enter(closure, 0),
            Callee::Primitive(result) => self.give(result),
            Callee::Continuation(cont, value) => {
                self.cont = cont.into();
                self.give(value)
            }
        }
    }

    /// Jumps to a closure's body, with VALS from `first` on for its parameters. CONT stays as it
    /// is: it is operands that make a continuation grow, and never calls.
    #[inline(always)]
    fn enter(&mut self, closure: Closure, first: usize) -> Jump {
        self.env = self.rt.heap.extend(closure.env(), &self.vals[first..]);
        self.evaluate(self.program[closure.lambda()].body)
    }
}

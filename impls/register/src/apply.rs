//! What a form does once VALS holds the values of all its operands.

use crate::{Jump, Machine};
use konform_runtime::{Callee, Value};
use konform_spec::core::Expr;

impl Machine<'_, '_> {
    pub(crate) fn apply_form(&mut self) -> Jump {
        match self.program[self.exp] {
            Expr::Call(_) => {
                let operator = self.vals.remove(0);
                self.apply_procedure(operator)
            }
            Expr::Let { body, .. } => {
                self.env = self.rt.heap.extend(self.env, &self.vals);
                self.evaluate(body)
            }
            Expr::Prim { prim, .. } => {
                let result = self.rt.primitive(self.exp, prim, &self.vals)?;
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

    /// Calls `operator` with VALS. CONT stays as it is: it is operands that make a continuation
    /// grow, and never calls.
    fn apply_procedure(&mut self, operator: Value) -> Jump {
        match self.rt.callee(self.exp, operator, &mut self.vals)? {
            Callee::Closure(closure) => {
                self.env = self.rt.heap.extend(closure.env(), &self.vals);
                self.evaluate(self.program[closure.lambda()].body)
            }
            Callee::Primitive(result) => self.give(result),
            Callee::Continuation(cont, value) => {
                self.cont = cont.into();
                self.give(value)
            }
        }
    }
}

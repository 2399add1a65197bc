//! What a form does once VALS holds the values of all its operands.

use crate::{Jump, Machine};
use konform_runtime::{Callee, Value};
use konform_spec::core::{Expr, ExprList};

impl<const TRACED: bool> Machine<'_, '_, TRACED> {
    #[inline(always)]
    pub(crate) fn apply_form(&mut self) -> Jump {
        match self.program[self.exp] {
            Expr::Call(_) => {
                let operator = self.vals.remove(0);
                self.apply_procedure(operator)
            }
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

    /// A call of `N` operands that are all simple, as most are. They need not go through VALS.
    #[inline(always)]
    pub(crate) fn plain_call<const N: usize>(&mut self, parts: ExprList) -> Jump {
        let operator = self.simple_value(parts.get(0))?;
        let mut operands = [Value::UNSPECIFIED; N];
        for (n, operand) in operands.iter_mut().enumerate() {
            *operand = self.simple_value(parts.get(1 + n))?;
        }
        if let Some(closure) = self.rt.plain_callee(operator, N) {
            self.env = self.rt.heap.extend(closure.env(), &operands);
            return self.evaluate(self.program[closure.lambda()].body);
        }
        self.vals.clear();
        self.vals.extend(operands);
        self.apply_procedure(operator)
    }

    /// Calls `operator` with VALS. CONT stays as it is: it is operands that make a continuation
    /// grow, and never calls.
    #[inline(always)]
    fn apply_procedure(&mut self, operator: Value) -> Jump {
        match self.rt.callee(self.exp, operator, self.vals)? {
            Callee::Closure(closure) => {
                self.env = self.rt.heap.extend(closure.env(), self.vals);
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

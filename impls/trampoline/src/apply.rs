//! What a form does once its operands are values, laid out side by side.

use crate::continuation::Continuation;
use crate::{Bounce, Interpreter};
use konform_runtime::{Callee, Env, Stop};
use konform_spec::core::{Expr, ExprId};

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// Applies `form` to the values that are laid out.
    #[inline(always)]
    pub fn apply(&mut self, form: ExprId, cont: Continuation) -> Result<Bounce, Stop> {
        match self.rt.program[form] {
            Expr::Prim { prim, .. } => {
                Ok(Bounce::ApplyCont { cont, value: self.rt.primitive(form, prim, &self.values)? })
            }
            Expr::Call(_) => self.apply_procedure(form, cont),
            // `throwcc.jump`: the current continuation is dropped.
            Expr::ThrowCc(_) => {
                let target = self.rt.continuation(form, self.values[0])?;
                Ok(Bounce::ApplyCont { cont: target.into(), value: self.values[1] })
            }
            Expr::Raise { label, .. } => self.raise(form, label, cont),
            _ => unreachable!("no other form waits in a `LastOperand` frame"),
        }
    }

    /// A body gets the continuation of its call and no frame of its own, so every call in tail
    /// position takes constant space.
    #[inline(always)]
    fn apply_procedure(&mut self, site: ExprId, cont: Continuation) -> Result<Bounce, Stop> {
        let operator = self.values.remove(0);
        Ok(match self.rt.callee(site, operator, &mut self.values)? {
            Callee::Closure(closure) => {
                self.enter(self.rt.program[closure.lambda()].body, closure.env(), cont)
            }
            Callee::Primitive(value) => Bounce::ApplyCont { cont, value },
            Callee::Continuation(target, value) => Bounce::ApplyCont { cont: target.into(), value },
        })
    }

    /// Goes on with `body`, in `env` with a rib of the values that are laid out.
    #[inline(always)]
    pub fn enter(&mut self, body: ExprId, env: Env, cont: Continuation) -> Bounce {
        Bounce::Eval { expr: body, env: self.rt.heap.extend(env, &self.values), cont }
    }
}

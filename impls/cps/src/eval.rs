//! The body of `value_of`: for each form, what to evaluate first and with which continuation.

use crate::apply::Earlier;
use crate::continuation::{K, if_cont, last_operand_cont, operand_cont, seq_cont, wait_cont};
use crate::{Answer, Interpreter};
use konform_runtime::{Env, Stop, Value};
use konform_spec::core::{Expr, ExprId, ExprList, LambdaId, Run};

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// An expression in tail position gets `k` itself. Any other gets a new continuation, which
    /// does the rest of the form's work and then goes on with `k`.
    pub(crate) fn eval(&mut self, exp: ExprId, env: Env, k: K) -> Answer {
        match self.rt.program[exp] {
            Expr::Const(_) | Expr::Local(_) | Expr::Sibling { .. } | Expr::Global(_) => {
                self.apply(k, self.atom(exp, env)?)
            }
            Expr::Proc { lambda, captures } => {
                self.capture(captures, env)?;
                let closure = self.rt.heap.new_closure(lambda, &self.values);
                self.apply(k, closure.into())
            }
            Expr::LetRec { lambdas, captures, body } => {
                let env = self.extend_recursively(lambdas, captures, env)?;
                self.value_of(body, env, k)
            }
            Expr::If { test, then, otherwise } => {
                let k = if_cont(self.heap(), then, otherwise, env, k);
                self.value_of(test, env, k)
            }
            Expr::Seq(exps) => self.value_of_sequence(exps, env, k),
            Expr::Let { inits: operands, .. }
            | Expr::Call(operands)
            | Expr::Prim { operands, .. }
            | Expr::ThrowCc(operands)
            | Expr::Raise { operands, .. } => {
                self.values.clear();
                self.value_of_operands(exp, Earlier::none(), operands, env, k)
            }
            Expr::LetCc { body } => {
                let continuation = self.heap().new_continuation(k);
                let env = self.heap().extend(env, &[continuation]);
                self.value_of(body, env, k)
            }
            Expr::Try { body, handlers } => {
                let k = self.with_handlers(handlers, env, k);
                self.value_of(body, env, k)
            }
            Expr::FindHandler(label) => self.find_handler(exp, label, k),
            Expr::Tick { count, body } => {
                let k = self.with_ticks(count.into(), k);
                self.value_of(body, env, k)
            }
            Expr::Spawn { body } => self.spawn(body, env, k),
            Expr::Yield => self.yield_turn(k),
            Expr::Wait(mutex) => {
                let k = wait_cont(self.heap(), exp, k);
                self.value_of(mutex, env, k)
            }
            Expr::Group { kind, inits, body } => self.start_group(kind, inits, body, env, k),
        }
    }

    /// Evaluates one or more expressions in order, the last in tail position.
    pub(crate) fn value_of_sequence(&mut self, exps: ExprList, env: Env, k: K) -> Answer {
        let (first, rest) = exps.split_first().expect("a sequence is not empty");
        let k = if rest.is_empty() { k } else { seq_cont(self.heap(), rest, env, k) };
        self.value_of(first, env, k)
    }

    /// Evaluates the remaining `operands` of `form` from left to right, and then applies the form.
    /// The values so far are those in `earlier`, followed by those in `self.values`.
    pub(crate) fn value_of_operands(
        &mut self,
        form: ExprId,
        earlier: Earlier,
        mut operands: ExprList,
        env: Env,
        k: K,
    ) -> Answer {
        while let Some((operand, rest)) = operands.split_first() {
            if self.needs_continuation(operand) {
                let earlier = earlier.save(&mut self.rt.heap, &self.values);
                let k = if rest.is_empty() && !self.has_body(form) {
                    last_operand_cont(self.heap(), form, earlier, k)
                } else {
                    operand_cont(self.heap(), form, earlier, rest, env, k)
                };
                return self.value_of(operand, env, k);
            }
            self.values.push(self.atom(operand, env)?);
            operands = rest;
        }
        self.apply_form(form, earlier, env, k)
    }

    /// The engine's one shortcut: an operand that is a constant or a variable is read on the spot.
    /// Giving it a continuation like any other would change nothing but the number of steps, and
    /// a trace does so.
    fn needs_continuation(&self, operand: ExprId) -> bool {
        TRACED
            || !matches!(
                self.rt.program[operand],
                Expr::Const(_) | Expr::Local(_) | Expr::Sibling { .. } | Expr::Global(_)
            )
    }

    /// Whether a form still needs its environment once its operands have their values.
    fn has_body(&self, form: ExprId) -> bool {
        matches!(self.rt.program[form], Expr::Let { .. })
    }

    /// The value of a constant or a variable.
    #[inline(always)]
    fn atom(&self, exp: ExprId, env: Env) -> Result<Value, Stop> {
        match self.rt.program[exp] {
            Expr::Const(constant) => Ok(self.rt.constant(constant)),
            Expr::Local(address) => Ok(self.rt.heap.lookup(env, address)),
            Expr::Sibling { depth, lambda } => Ok(self.rt.heap.lookup_sibling(env, depth, lambda)),
            Expr::Global(global) => self.rt.global(exp, global),
            _ => unreachable!("an atom is a constant or a variable"),
        }
    }

    /// Lines up the values of a closure's free variables.
    fn capture(&mut self, captures: ExprList, env: Env) -> Result<(), Stop> {
        self.values.clear();
        for variable in captures.iter() {
            self.values.push(self.atom(variable, env)?);
        }
        Ok(())
    }

    /// `env` with a rib of procedures that can call one another.
    fn extend_recursively(
        &mut self,
        lambdas: Run<LambdaId>,
        captures: ExprList,
        env: Env,
    ) -> Result<Env, Stop> {
        self.capture(captures, env)?;
        let first = self.rt.heap.new_closures(lambdas.get(0), lambdas.len(), &self.values);
        self.values.clear();
        self.values.extend(lambdas.iter().map(|lambda| Value::from(first.sibling(lambda))));
        Ok(self.rt.heap.extend(env, &self.values))
    }
}

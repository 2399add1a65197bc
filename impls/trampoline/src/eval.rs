//! What each form does first: give a value, or choose a subexpression and a frame to wait for it.

use crate::continuation::{Continuation, Evaluated, Frame};
use crate::{Bounce, Interpreter};
use konform_runtime::{Env, Stop, Value};
use konform_spec::core::{Expr, ExprId, ExprList, LambdaId, Run};

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// Takes one step toward giving the value of `expr` to `cont`.
    #[inline(always)]
    pub fn eval(&mut self, expr: ExprId, env: Env, cont: Continuation) -> Result<Bounce, Stop> {
        let give = |value| Bounce::ApplyCont { cont, value };
        Ok(match self.rt.program[expr] {
            Expr::Const(constant) => give(self.rt.constant(constant)),
            Expr::Local(address) => give(self.rt.heap.lookup(env, address)),
            Expr::Sibling { depth, lambda } => {
                give(self.rt.heap.lookup_sibling(env, depth, lambda))
            }
            Expr::Global(global) => give(self.rt.global(expr, global)?),
            Expr::Proc { lambda, captures } => {
                self.capture(captures, env);
                give(self.rt.heap.new_closure(lambda, &self.values).into())
            }
            Expr::LetRec { lambdas, captures, body } => {
                Bounce::Eval { expr: body, env: self.bind_procedures(lambdas, captures, env), cont }
            }
            Expr::If { test, then, otherwise } => {
                let cont = self.push(Frame::If { then, otherwise, env, next: cont });
                Bounce::Eval { expr: test, env, cont }
            }
            Expr::Seq(exprs) => self.eval_sequence(exprs, env, cont),
            Expr::Prim { operands, .. } if !TRACED && self.lay_out_at_hand(operands, env) => {
                self.apply(expr, cont)?
            }
            Expr::Let { inits: operands, .. }
            | Expr::Call(operands)
            | Expr::Prim { operands, .. }
            | Expr::ThrowCc(operands)
            | Expr::Raise { operands, .. } => {
                self.eval_operands(expr, operands, None, env, cont)?
            }
            Expr::LetCc { body } => {
                let captured = self.rt.heap.new_continuation(cont);
                Bounce::Eval { expr: body, env: self.rt.heap.extend(env, &[captured]), cont }
            }
            Expr::Try { body, handlers } => {
                let cont = self.push(Frame::Try { handlers, env, next: cont });
                Bounce::Eval { expr: body, env, cont }
            }
            Expr::FindHandler(label) => {
                self.require_handler(expr, label, cont)?;
                give(Value::UNSPECIFIED)
            }
            Expr::Tick { count, body } => {
                Bounce::Eval { expr: body, env, cont: self.owe_ticks(count.into(), cont) }
            }
            Expr::Spawn { body } => {
                self.spawn(body, env);
                give(Value::UNSPECIFIED)
            }
            Expr::Yield => {
                self.rt.yield_turn(cont);
                Bounce::Done
            }
            Expr::Wait(mutex) => {
                let cont = self.push(Frame::Wait { site: expr, next: cont });
                Bounce::Eval { expr: mutex, env, cont }
            }
            Expr::Group { kind, inits, body } => self.start_group(kind, inits, body, env, cont),
        })
    }

    /// Evaluates the first of `exprs`. The last of them gets no frame: it is in tail position.
    #[inline(always)]
    pub fn eval_sequence(&mut self, exprs: ExprList, env: Env, next: Continuation) -> Bounce {
        let (expr, rest) = exprs.split_first().expect("a sequence is not empty");
        let cont = if rest.is_empty() { next } else { self.push(Frame::Seq { rest, env, next }) };
        Bounce::Eval { expr, env, cont }
    }

    /// Evaluates the first of the `operands` that `form` has left, or applies it if there are none.
    #[inline(always)]
    pub fn eval_operands(
        &mut self,
        form: ExprId,
        operands: ExprList,
        earlier: Evaluated,
        env: Env,
        next: Continuation,
    ) -> Result<Bounce, Stop> {
        let Some((expr, rest)) = operands.split_first() else {
            self.values.clear();
            return self.apply(form, next);
        };
        let cont = if !rest.is_empty() {
            self.push(Frame::Operand { form, rest, earlier, env, next })
        } else if let Expr::Let { body, .. } = self.rt.program[form] {
            self.push(Frame::Let { body, earlier, env, next })
        } else {
            self.push(Frame::LastOperand { form, earlier, next })
        };
        Ok(Bounce::Eval { expr, env, cont })
    }

    /// The engine's one shortcut, which a trace does not take: lays out `operands` and gives true if
    /// they are all constants and local variables, for which a bounce each would show nothing.
    #[inline(always)]
    fn lay_out_at_hand(&mut self, operands: ExprList, env: Env) -> bool {
        self.values.clear();
        for operand in operands.iter() {
            self.values.push(match self.rt.program[operand] {
                Expr::Const(constant) => self.rt.constant(constant),
                Expr::Local(address) => self.rt.heap.lookup(env, address),
                _ => return false,
            });
        }
        true
    }

    /// `env` with a rib of a `letrec`'s procedures.
    fn bind_procedures(&mut self, lambdas: Run<LambdaId>, captures: ExprList, env: Env) -> Env {
        self.capture(captures, env);
        let first = self.rt.heap.new_closures(lambdas.get(0), lambdas.len(), &self.values);
        self.values.clear();
        self.values.extend(lambdas.iter().map(|lambda| Value::from(first.sibling(lambda))));
        self.rt.heap.extend(env, &self.values)
    }

    /// Lays out the values of a procedure's free variables, which are all that its closure keeps.
    fn capture(&mut self, captures: ExprList, env: Env) {
        let (program, heap) = (self.rt.program, &self.rt.heap);
        self.values.clear();
        self.values.extend(captures.iter().map(|variable| match program[variable] {
            Expr::Local(address) => heap.lookup(env, address),
            Expr::Sibling { depth, lambda } => heap.lookup_sibling(env, depth, lambda),
            _ => unreachable!("a closure captures only variables"),
        }));
    }
}

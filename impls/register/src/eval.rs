//! `value_of`, which starts on the expression in EXP, and the evaluation of operands.
//!
//! An operand that is [simple](konform_spec::core::Program::is_simple) has no continuation worth
//! the name, so its value is taken on the spot, as one does when writing a program in CPS by hand.

use crate::continuation::{Frame, Saved};
use crate::{Jump, Label, Machine};
use konform_runtime::{Env, Stop, Value};
use konform_spec::core::{Expr, ExprId, ExprList, Prim};

impl Machine<'_, '_> {
    pub(crate) fn value_of(&mut self) -> Jump {
        if self.rt.step() {
            (self.env, self.cont) = self.rt.safe_point((self.env, self.cont))?;
            self.show_value_of()?;
        }
        let (exp, env, next) = (self.exp, self.env, self.cont);
        match self.program[exp] {
            Expr::Const(_) | Expr::Local(_) | Expr::Sibling { .. } | Expr::Global(_) => {
                let value = self.simple_value(exp)?;
                self.give(value)
            }
            Expr::Proc { lambda, captures } => {
                self.capture(captures)?;
                let closure = self.rt.heap.new_closure(lambda, &self.vals);
                self.give(closure.into())
            }
            Expr::LetRec { lambdas, captures, body } => {
                self.capture(captures)?;
                let first = self.rt.heap.new_closures(lambdas.get(0), lambdas.len(), &self.vals);
                self.vals.clear();
                self.vals.extend(lambdas.iter().map(|lambda| Value::from(first.sibling(lambda))));
                self.env = self.rt.heap.extend(env, &self.vals);
                self.evaluate(body)
            }
            Expr::If { test, then, otherwise } => match self.simple(test)? {
                Some(value) => self.evaluate(if value.is_true() { then } else { otherwise }),
                None => {
                    self.push(Frame::If { then, otherwise, env, next });
                    self.evaluate(test)
                }
            },
            Expr::Seq(parts) => self.eval_seq(parts),
            Expr::Prim { .. } if let Some(value) = self.simple(exp)? => self.give(value),
            Expr::Prim { operands, .. } => match operands.len() {
                1 => {
                    self.push(Frame::Only { form: exp, next });
                    self.evaluate(operands.get(0))
                }
                2 => self.eval_left(operands.get(0)),
                _ => self.start_rands(operands),
            },
            Expr::Let { inits: operands, .. }
            | Expr::Call(operands)
            | Expr::ThrowCc(operands)
            | Expr::Raise { operands, .. } => self.start_rands(operands),
            Expr::LetCc { body } => {
                let continuation = self.rt.heap.new_continuation(next);
                self.env = self.rt.heap.extend(env, &[continuation]);
                self.evaluate(body)
            }
            Expr::Try { body, handlers } => {
                self.push(Frame::Try { handlers, env, next });
                self.evaluate(body)
            }
            Expr::FindHandler(label) => self.require_handler(label),
            Expr::Tick { count, body } => {
                self.push_ticks(count.into());
                self.evaluate(body)
            }
            Expr::Spawn { body } => self.spawn(body),
            Expr::Yield => {
                self.rt.yield_turn(next);
                Ok(Label::Leave)
            }
            Expr::Wait(mutex) => {
                self.push(Frame::Wait { form: exp, next });
                self.evaluate(mutex)
            }
            Expr::Group { kind, inits, body } => self.start_group(kind, inits, body),
        }
    }

    fn start_rands(&mut self, operands: ExprList) -> Jump {
        (self.rands, self.saved) = (operands, None);
        self.vals.clear();
        Ok(Label::EvalRands)
    }

    /// Evaluates RANDS into VALS. Only an operand that is not simple makes the continuation grow.
    pub(crate) fn eval_rands(&mut self) -> Jump {
        while let Some((operand, rest)) = self.rands.split_first() {
            let Some(value) = self.simple(operand)? else {
                for &value in self.vals.iter() {
                    self.saved =
                        Some(self.rt.heap.store(Saved::Value { value, earlier: self.saved }));
                }
                // After its last operand only a `let` has any use for the environment.
                let is_needed =
                    !rest.is_empty() || matches!(self.program[self.exp], Expr::Let { .. });
                let env = if is_needed { self.env } else { Env::EMPTY };
                self.push(Frame::Operand {
                    form: self.exp,
                    rest,
                    saved: self.saved,
                    env,
                    next: self.cont,
                });
                return self.evaluate(operand);
            };
            self.vals.push(value);
            self.rands = rest;
        }
        self.restore_saved();
        self.apply_form()
    }

    /// Puts the values in SAVED back in front of those in VALS.
    fn restore_saved(&mut self) {
        self.vals.reverse();
        while let Some(saved) = self.saved {
            let Saved::Value { value, earlier } = self.rt.heap.load(saved);
            self.vals.push(value);
            self.saved = earlier;
        }
        self.vals.reverse();
    }

    /// Starts on a primitive that has two operands.
    fn eval_left(&mut self, operand: ExprId) -> Jump {
        match self.simple(operand)? {
            Some(left) => self.eval_right(self.exp, left),
            None => {
                self.push(Frame::Left { form: self.exp, env: self.env, next: self.cont });
                self.evaluate(operand)
            }
        }
    }

    /// Goes on to the second operand of a primitive that has two.
    pub(crate) fn eval_right(&mut self, form: ExprId, left: Value) -> Jump {
        let (prim, operands) = self.prim(form);
        match self.simple(operands.get(1))? {
            Some(right) => {
                let result = self.rt.binary(form, prim, left, right)?;
                self.give(result)
            }
            None => {
                self.push(Frame::Right { form, left, next: self.cont });
                self.evaluate(operands.get(1))
            }
        }
    }

    /// Evaluates `parts` in order. The last gets CONT as it is, which makes it a tail position.
    pub(crate) fn eval_seq(&mut self, mut parts: ExprList) -> Jump {
        while let Some((first, rest)) = parts.split_first()
            && !rest.is_empty()
        {
            if self.simple(first)?.is_none() {
                self.push(Frame::Seq { rest, env: self.env, next: self.cont });
                break;
            }
            parts = rest;
        }
        self.evaluate(parts.get(0))
    }

    /// Puts the values of a closure's free variables in VALS.
    fn capture(&mut self, captures: ExprList) -> Result<(), Stop> {
        self.vals.clear();
        for variable in captures.iter() {
            let value = self.simple_value(variable)?;
            self.vals.push(value);
        }
        Ok(())
    }

    /// The value of `exp` in ENV, if it needs no frame. A trace gives one to everything.
    fn simple(&mut self, exp: ExprId) -> Result<Option<Value>, Stop> {
        if self.program.is_simple(exp) && !self.rt.is_traced() {
            return self.simple_value(exp).map(Some);
        }
        Ok(None)
    }

    fn simple_value(&mut self, exp: ExprId) -> Result<Value, Stop> {
        match self.program[exp] {
            Expr::Const(constant) => Ok(self.rt.constant(constant)),
            Expr::Local(address) => Ok(self.rt.heap.lookup(self.env, address)),
            Expr::Sibling { depth, lambda } => {
                Ok(self.rt.heap.lookup_sibling(self.env, depth, lambda))
            }
            Expr::Global(global) => self.rt.global(exp, global),
            Expr::Prim { prim, operands } => {
                let first = self.vals.len();
                for operand in operands.iter() {
                    let value = self.simple_value(operand)?;
                    self.vals.push(value);
                }
                let result = self.rt.primitive(exp, prim, &self.vals[first..]);
                self.vals.truncate(first);
                result
            }
            _ => unreachable!("no other form is simple"),
        }
    }

    pub(crate) fn prim(&self, form: ExprId) -> (Prim, ExprList) {
        match self.program[form] {
            Expr::Prim { prim, operands, .. } => (prim, operands),
            _ => unreachable!("only a primitive pushes this frame"),
        }
    }
}

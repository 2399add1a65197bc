//! Starts each form, and carries on with `if`, sequences and `letrec`.

use super::frame::{Frame, Task};
use super::store::{Env, List, Value};
use super::{Control, Deed, Machine, Step};
use crate::Mistake::*;
use crate::tree::{Expr, Form};
use konform_spec::core::Truth;
use konform_spec::diagnostic::ErrorKind;

impl Machine<'_> {
    pub(super) fn eval(&mut self, expr: Expr) -> Step {
        self.with_narrator(|narrator, machine| narrator.approach(machine, expr));
        let node = &self.tree[expr];
        self.push_ticks(node.after);
        if self.slips.any() && !self.slip_before(expr) {
            return Ok(Control::Return(Value::Integer(0)));
        }
        if self.pay_at_once(node.before) {
            return self.enter(expr);
        }
        self.push(Task::Enter(expr), self.env);
        self.pay(node.before, Value::Nothing)
    }

    pub(super) fn eval_in(&mut self, env: Env, expr: Expr) -> Step {
        self.env = env;
        Ok(Control::Eval(expr))
    }

    pub(super) fn enter(&mut self, expr: Expr) -> Step {
        let env = self.env;
        match self.tree[expr].form {
            Form::Integer(ref number) => Ok(Control::Return(self.literal(number)?)),
            Form::Boolean(truth) => Ok(Control::Return(Value::Boolean(truth))),
            Form::Quote(name, ref constant) => self.quote(name, constant),
            Form::Variable(name) => self.narrated(env, || Deed::Read(expr), |it| it.variable(name)),
            Form::Operand(operand, receiver) => self.operand(operand, receiver),
            Form::Proc(_) => Ok(Control::Return(self.close(expr))),
            Form::If { test, then, otherwise } => {
                self.push(Task::Choose { then, otherwise }, env);
                Ok(Control::Eval(test))
            }
            Form::Letrec { ref names, .. } => {
                let (inner, cells) = self.bind_letrec(names, env);
                self.letrec(expr, 0, cells, inner, env)
            }
            Form::Sequence(ref all) if self.makes(SequenceSkipsEffects) => {
                Ok(Control::Eval(all[all.len() - 1]))
            }
            Form::Sequence(_) => self.sequence(expr, 0, Value::Nothing, env),
            Form::Set { name, pause, value } => self.set(name, pause, value),
            Form::Try { body, .. } => self.install(expr, body),
            Form::Letcc { name, body } => {
                self.narrated(env, || Deed::Bind(expr), |it| it.letcc(name, body))
            }
            Form::Atomic(body) => self.atomic(body),
            Form::Combination(_) => self.combine(expr),
        }
    }

    pub(super) fn choose(&mut self, test: Value, then: Expr, otherwise: Expr, env: Env) -> Step {
        let is_true = self.is_true(test)?;
        if self.makes(BothBranches) {
            self.push(if is_true { Task::Detour(otherwise) } else { Task::Eval(otherwise) }, env);
            return self.eval_in(env, then);
        }
        match is_true {
            true => self.eval_in(env, then),
            false if self.makes(ElseEnvironmentNotRestored) => Ok(Control::Eval(otherwise)),
            false => self.eval_in(env, otherwise),
        }
    }

    pub(super) fn is_true(&self, test: Value) -> Result<bool, ErrorKind> {
        match (self.tree.dialect.truth, test) {
            _ if self.is_scheme() => Ok(self.counts_as_true(test)),
            (Truth::NotFalse, _) => Ok(test != Value::Boolean(false)),
            (Truth::NonZero, _) if self.makes(OnlyOneIsTrue) => Ok(test == Value::Integer(1)),
            (Truth::NonZero, _) | (Truth::BooleanOrInteger, Value::Integer(_) | Value::Big(_)) => {
                Ok(test != Value::Integer(0))
            }
            (_, Value::Boolean(truth)) => Ok(truth),
            _ if self.makes(UncheckedTest) => Ok(true),
            _ => Err(ErrorKind::Type),
        }
    }

    /// Evaluates the expression at `place` in a sequence, after the one that gave `previous`.
    pub(super) fn sequence(&mut self, expr: Expr, place: u32, previous: Value, env: Env) -> Step {
        let Form::Sequence(all) = &self.tree[expr].form else { unreachable!("not a sequence") };
        if place == 1 && self.makes(SequenceGivesFirst) {
            self.push_holding(Task::Give, None, None, previous);
        }
        let env = if self.makes(SequenceEnvironmentNotRestored) { self.env } else { env };
        if place as usize + 1 < all.len() {
            self.push(Task::Sequence(expr, place + 1), env);
        }
        self.eval_in(env, all[self.slipped_order(all, place as usize)])
    }

    /// Evaluates the right side at `place`, whose cell is the first of `cells`, or else the body.
    fn letrec(&mut self, expr: Expr, place: u32, cells: List, inner: Env, outer: Env) -> Step {
        let Form::Letrec { names, values, body } = &self.tree[expr].form else {
            unreachable!("not a letrec")
        };
        let Some(cell) = self.store.items(cells).next() else {
            return self.narrated(inner, || Deed::Bind(expr), |it| it.eval_in(inner, *body));
        };
        let (outer, visible) = if self.makes(LetrecNotRecursive) {
            (outer, outer)
        } else if self.makes(LetrecNotMutual) {
            let so_far = self.bind(names[place as usize], cell, outer);
            (so_far, so_far)
        } else {
            (outer, inner)
        };
        self.push_holding(Task::Letrec(expr, place), inner, cells, Value::Environment(outer));
        self.eval_in(visible, values[place as usize])
    }

    pub(super) fn letrec_bound(&mut self, expr: Expr, place: u32, value: Value, at: Frame) -> Step {
        let link = self.store[at.done.expect("a letrec's frame has the cell that is due")];
        let (Value::Alias(cell), Value::Environment(outer)) = (link.first, at.held) else {
            unreachable!("a letrec's frame has cells and an environment")
        };
        self.store[cell] = value;
        self.letrec(expr, place + 1, link.rest, at.env, outer)
    }
}

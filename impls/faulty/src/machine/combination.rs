//! Evaluates the parts of a call, a `let` or an operation, and then acts on their values.

use super::frame::{Frame, Task};
use super::store::{Env, Id, List, Value};
use super::{Control, Deed, Machine, Step};
use crate::Mistake::*;
use crate::tree::{Action, Combination, Expr, Form, Name};
use konform_spec::diagnostic::ErrorKind;

impl<'t> Machine<'t> {
    pub(super) fn combination(&self, expr: Expr) -> &'t Combination {
        match &self.tree[expr].form {
            Form::Combination(combination) => combination,
            _ => unreachable!("only a combination has parts"),
        }
    }

    pub(super) fn combine(&mut self, expr: Expr) -> Step {
        if let Action::Raise(label @ Some(_)) = self.combination(expr).action
            && !self.makes(ThrowFindsHandlerLate)
        {
            self.find_handler(label, self.env).ok_or(ErrorKind::Unbound)?;
        }
        self.next_part(expr, 0, None, self.env)
    }

    /// Goes on after `count` parts, whose values are `done`.
    fn next_part(&mut self, expr: Expr, count: u32, done: List, env: Env) -> Step {
        let combination = self.combination(expr);
        let operators = u32::from(matches!(combination.action, Action::Call));
        if count == operators
            && let Some(kind) = self.group_kind()
        {
            self.push_holding(Task::Act(expr), env, done, Value::Nothing);
            return self.start_group(kind, &combination.parts[count as usize..], env);
        }
        if (count as usize) < combination.parts.len() {
            self.push_holding(Task::Part(expr, count), env, done, Value::Nothing);
            return self
                .eval_in(env, combination.parts[self.position(combination, count as usize)]);
        }
        if self.pay_at_once(combination.pause) {
            return self.act(expr, done, env);
        }
        self.push_holding(Task::Act(expr), env, done, Value::Nothing);
        self.pay(combination.pause, Value::Nothing)
    }

    /// Which part is evaluated after `count` others.
    pub(super) fn position(&self, combination: &Combination, count: usize) -> usize {
        let (all, count) = (combination.parts.len(), self.slipped_order(&combination.parts, count));
        match combination.action {
            Action::Call => {
                let turn = if self.makes(OperatorLast) { (count + 1) % all } else { count };
                if turn > 0 && self.makes(OperandsRightToLeft) { all - turn } else { turn }
            }
            Action::Let { .. } if self.makes(LetRightToLeft) => all - 1 - count,
            Action::Eopl(_) | Action::Plcc(_) if self.makes(PrimitiveRightToLeft) => {
                all - 1 - count
            }
            _ => count,
        }
    }

    pub(super) fn part_done(&mut self, expr: Expr, count: u32, new: Value, at: Id<Frame>) -> Step {
        let Frame { mut env, done, held, .. } = self.store[at];
        let mut value = if held == Value::Nothing { new } else { held };
        if self.makes(ReentryKeepsOldOperand) {
            self.store[at].held = value;
        }
        let combination = self.combination(expr);
        let position = self.position(combination, count as usize);
        if self.makes(OperandEnvironmentNotRestored) && count as usize + 1 < combination.parts.len()
        {
            // The frame keeps the right environment, so only the next operand is misled.
            let left_behind = self.env;
            let done = self.store.cons(value, done);
            let next = self.next_part(expr, count + 1, done, env);
            self.env = left_behind;
            return next;
        }
        match &combination.action {
            Action::Call if position == 0 && self.checks_early() => {
                self.closure_of(value)?;
            }
            Action::Let { names, .. } if self.makes(LetAsLetStar) => {
                value = Value::Alias(self.cell_for(value));
                env = self.bind(names[position], value, env);
            }
            _ => {}
        }
        let done = self.store.cons(value, done);
        self.next_part(expr, count + 1, done, env)
    }

    pub(super) fn act(&mut self, expr: Expr, done: List, env: Env) -> Step {
        let combination = self.combination(expr);
        let mut values = std::mem::take(&mut self.scratch);
        values.resize(combination.parts.len(), Value::Nothing);
        for (count, value) in (0..values.len()).rev().zip(self.store.items(done)) {
            values[self.position(combination, count)] = value;
        }
        let told = if self.narrator.is_some() { values.clone() } else { Vec::new() };
        let perform = |it: &mut Self| it.perform(combination, &mut values, env);
        let step = self.narrated(env, || Deed::Act(expr, told), perform);
        self.scratch = values;
        step
    }

    fn perform(&mut self, combination: &Combination, values: &mut [Value], env: Env) -> Step {
        match combination.action {
            Action::Call => self.call(values[0], &mut values[1..], env),
            Action::Let { ref names, body } => {
                let inner = self.bind_let(names, &combination.parts, values, env);
                self.eval_in(inner, body)
            }
            Action::Raise(label) => self.raise(label, values, env),
            Action::Throwcc => self.throwcc(values[0], values[1]),
            Action::Fork => self.spawn(values[0], Some(values[1]), env),
            Action::List => Ok(Control::Return(self.list(values))),
            Action::SetSide(side) => self.set_side(side, values[0], values[1]),
            Action::Eopl(operator) => self.operate(operator, values, env),
            Action::Derived(ref primitive) => self.for_derived_form(primitive, values),
            Action::Scheme(action) => self.finish(action, values[0], env),
            Action::Plcc(primitive) => Ok(Control::Return(self.compute(primitive, values)?)),
        }
    }

    fn bind_let(&mut self, names: &[Name], parts: &[Expr], values: &mut [Value], env: Env) -> Env {
        if self.makes(LetOverwrites) {
            for (&name, value) in names.iter().zip(&mut *values) {
                if let Ok(old) = self.cell_of(name, env) {
                    let new = self.cell_for(*value);
                    self.write(old, self.store[new]);
                    *value = Value::Alias(old);
                }
            }
        }
        let inner = self.bind_all(names, values, env);
        if self.makes(LetAsLetrec) {
            for (&part, &value) in parts.iter().zip(&*values) {
                if let Form::Operand(right_side, _) = self.tree[part].form
                    && let (Form::Proc(_), Value::Procedure(closure)) =
                        (&self.tree[right_side].form, value)
                {
                    self.store[closure].env = inner;
                }
            }
        }
        inner
    }
}

//! The steps that put a value in the top frame's hole, and the reductions that use a form up.

use crate::{Frame, List, Machine, Rule, Stack, Step, Term};
use konform_runtime::{Callee, Stop, Value};
use konform_spec::core::{Expr, ExprId};

impl Machine<'_, '_> {
    /// The step from `(stack, value)`.
    pub(crate) fn fill_hole(&mut self, stack: Stack, value: Value) -> Result<Step, Stop> {
        Ok(match self.rt.heap.load(stack) {
            Frame::Empty => self.end_thread(value),
            Frame::Operands { site, done, todo, body, below } => {
                let done = done.with(&mut self.rt.heap, value);
                self.next_operand(below, site, done, todo, body)?
            }
            Frame::If { then, below, .. } if value.is_true() => Step::to(Rule::IfTrue, below, then),
            Frame::If { otherwise, below, .. } => Step::to(Rule::IfFalse, below, otherwise),
            Frame::Seq { next: term, later, below } => match later.split_first(&self.rt.heap) {
                Some((next, later)) => {
                    self.push(Rule::SeqNext, Frame::Seq { next, later, below }, term)
                }
                None => Step::to(Rule::SeqLast, below, term),
            },
            Frame::Try { below, .. } => Step::to(Rule::TryReturn, below, value),
            Frame::Tick { count, below } => self.pay_tick(below, count, value),
            Frame::Wait { site, below } => self.wait(below, site, value)?,
            Frame::Group { results, body, below, .. } => {
                self.take_reversed(results);
                Step::to(Rule::GroupFinish, below, self.substitute(body))
            }
            Frame::Member { member } => {
                self.rt.finish_member(member, value);
                Step::switch(Rule::GroupStore)
            }
            Frame::Start { .. } => unreachable!("a thread leaves this frame when it wakes"),
        })
    }

    /// Moves the hole to the next operand that is not a value, or reduces the form if there is none.
    fn next_operand(
        &mut self,
        below: Stack,
        site: ExprId,
        mut done: List<Value>,
        mut rest: List<Term>,
        body: Option<Term>,
    ) -> Result<Step, Stop> {
        while let Some((operand, todo)) = rest.split_first(&self.rt.heap) {
            let Some(value) = operand.as_value(self.rt) else {
                let frame = Frame::Operands { site, done, todo, body, below };
                return Ok(self.push(next_rule(self.rt.program[site]), frame, operand));
            };
            (done, rest) = (done.with(&mut self.rt.heap, value), todo);
        }
        self.take_reversed(done);
        self.reduce(below, site, body)
    }

    /// Uses up the form at `site`, whose operands have become `self.values`.
    pub(crate) fn reduce(
        &mut self,
        stack: Stack,
        site: ExprId,
        body: Option<Term>,
    ) -> Result<Step, Stop> {
        match (self.rt.program[site], body) {
            (Expr::Let { .. }, Some(body)) => {
                Ok(Step::to(Rule::LetBind, stack, self.substitute(body)))
            }
            (Expr::Call(_), _) => self.call(stack, site),
            (Expr::Prim { prim, .. }, _) => {
                Ok(Step::to(Rule::PrimApply, stack, self.rt.primitive(site, prim, &self.values)?))
            }
            (Expr::ThrowCc(_), _) => self.throwcc(site, self.values[0], self.values[1]),
            (Expr::Raise { label, .. }, _) => self.raise(stack, site, label),
            (other, _) => unreachable!("{other:?} has no operands to wait for"),
        }
    }

    /// The body takes the call's place on the same stack, so every call is a tail call.
    fn call(&mut self, stack: Stack, site: ExprId) -> Result<Step, Stop> {
        let operator = self.values.remove(0);
        Ok(match self.rt.callee(site, operator, &mut self.values)? {
            Callee::Closure(closure) => Step::to(Rule::CallApply, stack, self.instantiate(closure)),
            Callee::Primitive(result) => Step::to(Rule::PrimApply, stack, result),
            Callee::Continuation(target, value) => {
                Step::to(Rule::ThrowCcJump, target.into(), value)
            }
        })
    }

    /// Sets `self.values` to a list that has the last of them in front.
    fn take_reversed(&mut self, list: List<Value>) {
        self.values.clear();
        self.values.extend(list.iter(&self.rt.heap));
        self.values.reverse();
    }
}

/// The rule by which a form goes from one operand to the next.
fn next_rule(form: Expr) -> Rule {
    match form {
        Expr::Let { .. } => Rule::LetNext,
        Expr::Call(_) => Rule::CallNext,
        Expr::Prim { .. } => Rule::PrimNext,
        Expr::ThrowCc(_) => Rule::ThrowCcNext,
        Expr::Raise { .. } => Rule::RaiseNext,
        other => unreachable!("{other:?} has no operands to wait for"),
    }
}

//! `step`, and the steps that take a form apart.

use crate::{Form, Frame, List, Machine, Rule, Stack, State, Step, Term};
use konform_runtime::{Stop, Value};
use konform_spec::core::{Expr, LambdaId, Run};

impl Machine<'_, '_> {
    /// Takes one state to the next. A form says by itself what happens; for a value, the top frame does.
    #[inline]
    pub(crate) fn step(&mut self, State { stack, term }: State) -> Result<Step, Stop> {
        match term {
            Term::Form(form) => self.eval(stack, form),
            Term::Value(value) => self.fill_hole(stack, value),
        }
    }

    fn eval(&mut self, stack: Stack, form: Form) -> Result<Step, Stop> {
        let site = form.site(&self.rt.heap);
        Ok(match self.rt.program[site] {
            Expr::Const(constant) => Step::to(Rule::ConstValue, stack, self.rt.constant(constant)),
            Expr::Local(_) | Expr::Sibling { .. } => {
                unreachable!("substitution replaces a variable before the machine comes to it")
            }
            Expr::Global(global) => Step::to(Rule::VarGlobal, stack, self.rt.global(site, global)?),
            Expr::Proc { lambda, captures } => {
                self.take_values(form, captures.len());
                let closure = self.rt.heap.new_closure(lambda, &self.values);
                Step::to(Rule::ProcClose, stack, Value::from(closure))
            }
            Expr::LetRec { lambdas, captures, .. } => {
                self.letrec(stack, form, lambdas, captures.len())
            }
            Expr::Let { inits, .. } => {
                let body = form.part(self.rt, inits.len());
                self.first_operand(Rule::LetPush, stack, form, inits.len(), Some(body))?
            }
            Expr::If { .. } => {
                let [test, then, otherwise] = [0, 1, 2].map(|index| form.part(self.rt, index));
                self.push(Rule::IfPush, Frame::If { then, otherwise, below: stack }, test)
            }
            Expr::Seq(exprs) => {
                let (first, next) = (form.part(self.rt, 0), form.part(self.rt, 1));
                let later = form.list(self.rt, 2..exprs.len());
                self.push(Rule::SeqPush, Frame::Seq { next, later, below: stack }, first)
            }
            Expr::Call(operands) => {
                self.first_operand(Rule::CallPush, stack, form, operands.len(), None)?
            }
            Expr::Prim { operands, .. } => {
                self.first_operand(Rule::PrimPush, stack, form, operands.len(), None)?
            }
            Expr::LetCc { .. } => self.letcc(stack, form.part(self.rt, 0)),
            Expr::ThrowCc(operands) => {
                self.first_operand(Rule::ThrowCcPush, stack, form, operands.len(), None)?
            }
            Expr::Try { handlers, .. } => {
                let bodies = form.list(self.rt, 1..1 + handlers.len());
                let frame = Frame::Try { handlers, bodies, below: stack };
                self.push(Rule::TryPush, frame, form.part(self.rt, 0))
            }
            Expr::Raise { operands, .. } => {
                self.first_operand(Rule::RaisePush, stack, form, operands.len(), None)?
            }
            Expr::FindHandler(label) => self.find_handler(stack, site, label)?,
            Expr::Tick { count, .. } => self.push_ticks(stack, count.into(), form.part(self.rt, 0)),
            Expr::Spawn { .. } => self.spawn(stack, form.part(self.rt, 0)),
            Expr::Yield => {
                self.rt.yield_turn(stack);
                Step::switch(Rule::ThreadYield)
            }
            Expr::Wait(_) => {
                self.push(Rule::WaitPush, Frame::Wait { site, below: stack }, form.part(self.rt, 0))
            }
            Expr::Group { kind, inits, .. } => self.start_group(stack, form, kind, inits.len()),
        })
    }

    /// `→ (frame :: S, term)`, by `rule`.
    #[inline(always)]
    pub(crate) fn push(&mut self, rule: Rule, frame: Frame, term: Term) -> Step {
        Step::to(rule, self.rt.heap.store(frame), term)
    }

    /// Turns to the first of a form's `count` operands that is not a value, by `rule`. If they all
    /// are values, the form is reduced in this same step.
    fn first_operand(
        &mut self,
        rule: Rule,
        below: Stack,
        form: Form,
        count: usize,
        body: Option<Term>,
    ) -> Result<Step, Stop> {
        let site = form.site(&self.rt.heap);
        self.take_values(form, count);
        let hole = self.values.len();
        if hole == count {
            return self.reduce(below, site, body);
        }
        let done = List::reversed(&mut self.rt.heap, &self.values);
        let todo = form.list(self.rt, hole + 1..count);
        let frame = Frame::Operands { site, done, todo, body, below };
        Ok(self.push(rule, frame, form.part(self.rt, hole)))
    }

    fn letrec(
        &mut self,
        stack: Stack,
        form: Form,
        lambdas: Run<LambdaId>,
        captures: usize,
    ) -> Step {
        self.take_values(form, captures);
        let first = self.rt.heap.new_closures(lambdas.get(0), lambdas.len(), &self.values);
        self.values.clear();
        self.values.extend(lambdas.iter().map(|lambda| Value::from(first.sibling(lambda))));
        Step::to(Rule::LetRecBind, stack, self.substitute(form.part(self.rt, captures)))
    }

    /// Sets `self.values` to a form's first `count` parts, or to those before one that is no value.
    /// A capture list is always taken whole, since it held nothing but variables.
    fn take_values(&mut self, form: Form, count: usize) {
        self.values.clear();
        self.values
            .extend((0..count).map_while(|index| form.part(self.rt, index).as_value(self.rt)));
    }
}

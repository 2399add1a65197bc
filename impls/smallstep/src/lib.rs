//! The small-step engine: a machine whose whole state is a stack and an expression.
//!
//! One function, `step`, rewrites a [`State`] into the next by one [`Rule`] of the specification.
//! There are no environments. A binding form puts values in place of its variables, so the
//! expression in hand is always closed, and a variable is never evaluated.
//!
//! This crate is a part of `konform`, which has the public interface.

mod apply;
mod continuation;
mod control;
mod eval;
mod rule;
mod show;
mod substitute;
mod term;
#[cfg(test)]
mod tests;

pub use continuation::{Frame, Stack};
pub use rule::Rule;
pub use term::{Form, List, Term};

use konform_runtime::{Cont, Engine, FrameReader, Runtime, Stop, Value};
use konform_spec::core::ExprId;

/// The engine that rewrites a stack and an expression, one named rule at a time.
#[derive(Clone, Copy, Debug)]
pub struct Smallstep;

impl Engine for Smallstep {
    fn name(&self) -> &'static str {
        "smallstep"
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        Frame::thread(&mut rt.heap, Frame::Empty, Term::text(form)).into()
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        if rt.is_traced() {
            return self.resume_watched(rt, cont, value, |rt, _, rule| rt.record_rule(rule.into()));
        }
        self.resume_watched(rt, cont, value, |_, _, _| {})
    }

    fn keeps_dead_variables(&self) -> bool {
        false
    }

    fn frame_reader(&self) -> Option<FrameReader> {
        Some(show::frame)
    }
}

impl Smallstep {
    /// Like [`Engine::resume`], but after each step shows `watch` the state that the step left, and
    /// its rule. The state's addresses are good only during that call.
    pub fn resume_watched(
        &self,
        rt: &mut Runtime,
        cont: Cont,
        value: Value,
        mut watch: impl FnMut(&Runtime, State, Rule),
    ) -> Result<(), Stop> {
        let mut machine = Machine { rt, values: Vec::new(), parts: Vec::new() };
        let mut next = Some(machine.wake(cont.into(), value));
        while let Some(mut state) = next {
            if machine.rt.step() {
                (state.stack, state.term) = machine.rt.safe_point((state.stack, state.term))?;
                show::state(machine.rt, state)?;
            }
            let step = machine.step(state);
            watch(machine.rt, state, step.as_ref().map_or(Rule::ProgramError, |step| step.rule));
            next = step?.next;
        }
        Ok(())
    }
}

/// The `(S, e)` of the specification.
#[derive(Clone, Copy, Debug)]
pub struct State {
    /// The work that waits for the expression's value.
    pub stack: Stack,
    /// The expression in hand, which has no free variables.
    pub term: Term,
}

/// One `→` of the specification.
struct Step {
    rule: Rule,
    /// `None` if the thread has ended, or is back with the scheduler.
    next: Option<State>,
}

impl Step {
    /// `→ (stack, term)`, by `rule`.
    fn to(rule: Rule, stack: Stack, term: impl Into<Term>) -> Step {
        Step { rule, next: Some(State { stack, term: term.into() }) }
    }

    /// `→ next Q`, by `rule`.
    fn switch(rule: Rule) -> Step {
        Step { rule, next: None }
    }
}

/// What a step works with. The vectors are scratch space: nothing in them outlasts a step.
struct Machine<'r, 'p> {
    rt: &'r mut Runtime<'p>,
    /// The values that the step hands to a primitive, or substitutes.
    values: Vec<Value>,
    /// The finished parts of the forms that a substitution is rebuilding.
    parts: Vec<Term>,
}

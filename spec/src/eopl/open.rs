//! What a course may leave open, and whether a program depends on it.

use super::ast::{Expr, Kind};
use super::{Dummies, Operator, Profile, lower, parse};
use crate::core::{Constant, Program};
use serde::Deserialize;

/// When an interpreter may refuse a name that has no binding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unbound {
    /// Only when it is used.
    #[default]
    Late,
    /// Also before the run, as lexical addressing does.
    Early,
}

/// What an interpreter must take as the test of an `if`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Test {
    /// Any expression.
    #[default]
    Any,
    /// Only an operator whose name ends in `?`.
    Predicate,
}

/// One of the [`Dummies`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs, reason = "each is named after its form")]
pub enum Dummy {
    Set,
    Setref,
    Setleft,
    Setright,
    Print,
    Spawn,
    Wait,
    Signal,
    Yield,
    ThreadArgument,
}

impl Dummies {
    fn entry(&mut self, dummy: Dummy) -> &mut i64 {
        match dummy {
            Dummy::Set => &mut self.set,
            Dummy::Setref => &mut self.setref,
            Dummy::Setleft => &mut self.setleft,
            Dummy::Setright => &mut self.setright,
            Dummy::Print => &mut self.print,
            Dummy::Spawn => &mut self.spawn,
            Dummy::Wait => &mut self.wait,
            Dummy::Signal => &mut self.signal,
            Dummy::Yield => &mut self.r#yield,
            Dummy::ThreadArgument => &mut self.thread_argument,
        }
    }
}

impl Profile {
    /// Whether an interpreter of this language may refuse a program before it runs.
    pub fn may_refuse(&self, source: &str) -> bool {
        self.unbound == Unbound::Early && !lower(self, source).globals().is_empty()
            || self.test == Test::Predicate
                && parse(self, source).is_ok_and(|it| tests_a_value(&it))
    }

    /// The program in which each open dummy value is no number. If that shows in its transcript,
    /// it depends on one. `None` if none is open.
    pub fn lower_without_open_dummies(&self, source: &str) -> Option<Program> {
        /// A number that no program has, by which lowering's constants are found again.
        const MARK: i64 = i64::MIN + 7;
        self.open_dummies.first()?;
        let mut marked = self.clone();
        self.open_dummies.iter().for_each(|&dummy| *marked.dummy.entry(dummy) = MARK);
        let mut program = lower(&marked, source);
        for constant in &mut program.constants {
            if *constant == Constant::Integer(MARK.into()) {
                *constant = Constant::Char('?');
            }
        }
        Some(program)
    }
}

fn tests_a_value(program: &Expr) -> bool {
    let is_predicate = |test: &Expr| match &*test.kind {
        Kind::Operation { operator, .. } => matches!(operator, Operator::IsZero | Operator::IsNull),
        Kind::Derived(instance) => instance.form.name().ends_with('?'),
        _ => false,
    };
    let mut pending = vec![program];
    while let Some(expr) = pending.pop() {
        if matches!(&*expr.kind, Kind::If { test, .. } if !is_predicate(test)) {
            return true;
        }
        pending.extend(expr.children());
    }
    false
}

//! Where the machine goes astray by a slip.

use super::Machine;
use super::frame::Task;
use super::store::{Binding, Cont, Env, Value};
use crate::slips::{Fault, Slip};
use crate::tree::{Expr, Form, Name};
use std::collections::HashMap;

/// The slips that a run makes, and what it must remember for them.
#[derive(Default)]
pub(super) struct Slips {
    all: Vec<Slip>,
    /// The environment in which the last value was found.
    pub left_behind: Env,
    /// What the closures of each `proc` or operand keep.
    kept: HashMap<Expr, Vec<Name>>,
}

impl Slips {
    pub fn new(all: Vec<Slip>) -> Self {
        Self { all, ..Self::default() }
    }

    #[inline]
    pub fn any(&self) -> bool {
        !self.all.is_empty()
    }
}

impl Machine<'_> {
    fn slips_at(&self, expr: Expr, fault: Fault) -> bool {
        self.slips.any()
            && (self.tree.place(expr))
                .is_some_and(|it| self.slips.all.contains(&Slip { site: it.site, fault }))
    }

    /// Makes the slips that come as `expr` is about to be evaluated. Says whether it still is to be.
    pub(super) fn slip_before(&mut self, expr: Expr) -> bool {
        let Some(place) = self.tree.place(expr) else { return true };
        let names = || {
            let mut pieces = self.tree.pieces(place.parent).into_iter();
            pieces.find(|it| it.expr == expr).map_or(&[][..], |it| it.names)
        };
        for at in 0..self.slips.all.len() {
            let Slip { site, fault } = self.slips.all[at];
            let own = || if site.is_under_names() { names().len() } else { 0 };
            match fault {
                _ if site != place.site => {}
                Fault::Twice => self.push(Task::Enter(expr), self.env),
                Fault::Skipped => return false,
                Fault::InitialEnvironment => self.rebase(own(), self.top),
                Fault::StaleEnvironment => self.rebase(own(), self.slips.left_behind),
                Fault::WithoutNames => {
                    self.env = (0..own()).fold(self.env, |env, _| self.store[env?].outer);
                }
                Fault::WithNames => {
                    let zeros = vec![Value::Integer(0); names().len()];
                    self.env = self.bind_all(names(), &zeros, self.env);
                }
                Fault::EndsProgram => self.cont = None,
                Fault::Sealed => self.seal(),
                Fault::KeepsFrame => self.push(Task::Pass, self.env),
                _ => {}
            }
        }
        if let Form::If { test, then, otherwise } = self.tree[place.parent].form
            && let Some(branch) =
                [then, otherwise].into_iter().find(|&it| self.slips_at(it, Fault::Early))
            && expr == test
        {
            self.push(Task::Enter(test), self.env);
            self.push(Task::Eval(branch), self.env);
            return false;
        }
        true
    }

    /// Moves the innermost `count` bindings onto another environment.
    fn rebase(&mut self, count: usize, base: Env) {
        let chain = std::iter::successors(self.env, |&binding| self.store[binding].outer);
        let own: Vec<Binding> = chain.take(count).map(|binding| self.store[binding]).collect();
        self.env =
            own.into_iter().rfold(base, |outer, it| Some(self.store.add(Binding { outer, ..it })));
    }

    /// Starts the chain of handlers afresh, at a frame that handles nothing.
    fn seal(&mut self) {
        self.push_holding(Task::Reinstate, None, None, Value::Frames(self.handlers));
        self.push(Task::Pass, None);
        self.handlers = self.cont;
    }

    /// Whether a jump to where `handlers` are in force would enter or leave a sealed part.
    pub(super) fn crosses_seal(&self, handlers: Cont) -> bool {
        let seal = |handlers: Cont| {
            let chain = std::iter::successors(handlers, |&frame| self.store[frame].handlers());
            chain.last().filter(|&frame| matches!(self.store[frame].task, Task::Pass))
        };
        self.slips.any() && seal(handlers) != seal(self.handlers)
    }

    /// Which of `parts` is evaluated in the turn of the one at `place`.
    #[inline]
    pub(super) fn slipped_order(&self, parts: &[Expr], place: usize) -> usize {
        if !self.slips.any() {
            return place;
        }
        match parts.iter().skip(1).position(|&part| self.slips_at(part, Fault::Early)) {
            Some(before) if place == before => before + 1,
            Some(before) if place == before + 1 => before,
            _ => place,
        }
    }

    /// The names that a closure of `code` keeps, if a slip makes it look for them.
    pub(super) fn slipped_names(&mut self, code: Expr) -> Option<Vec<Name>> {
        let Slips { all, kept, .. } = &mut self.slips;
        let looks = all.iter().any(|slip| slip.fault.is_of_closures());
        looks
            .then(|| kept.entry(code).or_insert_with(|| self.tree.slipped_names(code, all)).clone())
    }
}

//! Tells the threads of a group's operands apart. The scheduler lets the last of them stand in for
//! its owner, but a story must still know it from the owner, and from those that have ended.

use super::frames::Known;
use super::{Narrator, Run};
use konform_spec::core::{Expr, ExprId, GroupKind};
use konform_spec::show::Printer;
use konform_spec::trace::story::{Fill, GROUPS_NAMED, Nest, ObjectId, WaitingId};
use std::collections::HashMap;
use std::rc::Rc;

/// How many of the other operands a step names.
const OPERANDS_NAMED: usize = 12;

#[derive(Clone, Default)]
pub(super) struct Groups {
    /// The latest run of each group in each environment.
    begun: HashMap<(ExprId, Option<ObjectId>), Begun>,
    count: usize,
    /// The threads of operands that have not ended.
    live: Vec<String>,
}

#[derive(Clone)]
struct Begun {
    serial: usize,
    owner: Member,
    /// The owner's stack, with the group on top.
    stack: Option<WaitingId>,
}

/// The thread of an operand.
#[derive(Clone)]
pub(super) struct Member {
    pub name: String,
    pub groups: Vec<Nest>,
    /// Whether the name is its own. A lone operand keeps its owner's.
    has_own_name: bool,
}

impl Groups {
    /// Notes that a thread runs, so that any group of its own is over.
    pub fn runs(&mut self, thread: &str) {
        self.live.retain(|it| !is_under(it, thread));
    }

    pub fn ends(&mut self, member: &Member) {
        self.live.retain(|it| !member.has_own_name || *it != member.name);
    }

    /// The first of the operands that have neither ended nor begun a group.
    pub fn unfinished(&self) -> Vec<String> {
        let is_leaf = |it: &&String| !self.live.iter().any(|other| is_under(other, it));
        self.live.iter().filter(is_leaf).take(OPERANDS_NAMED).cloned().collect()
    }
}

fn is_under(thread: &str, owner: &str) -> bool {
    thread.strip_prefix(owner).is_some_and(|rest| rest.starts_with('.'))
}

impl Member {
    /// The name of the thread of one operand, in a group of this one that has `count`.
    fn name_of(&self, operand: usize, count: usize) -> Option<String> {
        (count > 1 && self.groups.len() < GROUPS_NAMED).then(|| format!("{}.{operand}", self.name))
    }
}

impl Narrator {
    /// Notes that the running thread is about to wait for a group.
    pub(super) fn begin_group(&mut self, run: Run, group: ExprId) {
        let program = run.rt.program;
        let Expr::Group { inits, .. } = program[group] else { return };
        let (span, mut stack) = (program.span(group), self.here.stack);
        let holes: Vec<_> = inits.iter().map(|init| (program.span(init), Fill::Hole)).collect();
        if holes.iter().any(|&(hole, _)| self.teller.listing.is_inside(hole, span)) {
            let work = self.teller.quote(span, &holes);
            stack = Some(self.teller.push(work, span, self.here.env, stack));
        }
        let (name, groups) = (self.here.thread.clone(), self.here.groups.clone());
        let owner = Member { name, groups, has_own_name: false };
        let Groups { begun, count, live } = &mut self.groups;
        live.extend(
            (0..inits.len().min(OPERANDS_NAMED)).filter_map(|it| owner.name_of(it, inits.len())),
        );
        *count += 1;
        begun.insert((group, self.here.env), Begun { serial: *count, owner, stack });
    }

    /// The end of a thread that starts with `first` in `env`, if that is an operand of a group.
    pub(super) fn start_of_operand(
        &self,
        run: Run,
        printer: &Printer,
        first: ExprId,
        env: Option<ObjectId>,
    ) -> Option<Known> {
        let (program, group) = (run.rt.program, printer.form_around(first)?);
        let Expr::Group { kind, inits, body } = program[group] else { return None };
        let Begun { serial, owner, stack } = self.groups.begun.get(&(group, env))?;
        let operand = inits.iter().position(|init| init == first)?;
        let is_atomic = kind == GroupKind::Closed && matches!(program[body], Expr::Local(_));
        let (name, mut groups) = (owner.name_of(operand, inits.len()), owner.groups.clone());
        if name.is_some() || (is_atomic && groups.last().is_some_and(|it| !it.is_atomic)) {
            groups.push(Nest { serial: *serial, operand, is_atomic: name.is_none() });
        }
        let has_own_name = name.is_some();
        let member = Member { name: name.unwrap_or(owner.name.clone()), groups, has_own_name };
        Some(Known { stack: *stack, env, user: None, member: Some(Rc::new(member)) })
    }
}

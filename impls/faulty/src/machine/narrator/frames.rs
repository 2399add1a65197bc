//! Quotes the machine's frames from the program's text.

use super::super::frame::{Frame, Task};
use super::super::store::{Cont, Value};
use super::{Machine, Narrator};
use crate::tree::{Action, Expr, Form};
use konform_spec::diagnostic::Span;
use konform_spec::trace::story::{Fill, GROUPS_NAMED, WaitingId};

/// How a frame is written that stands for no part of the program.
const EXTRA_WORK: &str = "□   (a frame of the interpreter's own)";

/// A continuation, as the story has it.
#[derive(Clone, Default)]
pub(super) struct Known {
    pub stack: Option<WaitingId>,
    /// Which operand of each group it runs, as the end of a thread's name.
    pub operands: String,
}

impl Narrator {
    pub(super) fn known(&mut self, machine: &Machine, top: Cont) -> Known {
        let chain = std::iter::successors(top, |&frame| machine.store[frame].next);
        let new: Vec<_> =
            chain.take_while(|&it| !self.notes.frames.contains_key(&Some(it))).collect();
        for id in new.into_iter().rev() {
            let frame = machine.store[id];
            let mut known = self.notes.frames.get(&frame.next).cloned().unwrap_or_default();
            if let Task::Member(group, place) = frame.task
                && machine.store[group].size() > 1
                && known.operands.matches('.').count() < GROUPS_NAMED
            {
                known.operands += &format!(".{place}");
            }
            if let Some((span, work)) = self.work(machine, frame) {
                let env = self.value(machine, Value::Environment(frame.env)).id();
                known.stack = Some(self.teller.push(work, span, env, known.stack));
            }
            self.notes.frames.insert(Some(id), known);
        }
        self.notes.frames.get(&top).cloned().unwrap_or_default()
    }

    /// The form that a frame works on and how it is written, unless the frame only keeps the books.
    fn work(&mut self, machine: &Machine, frame: Frame) -> Option<(Span, String)> {
        let tree = machine.tree;
        let (form, holes, mut fills) = match frame.task {
            Task::Pass | Task::Give | Task::Detour(_) | Task::CopyBack { .. } => {
                return Some((Span::LIBRARY, EXTRA_WORK.into()));
            }
            Task::Part(form, count) => {
                let combination = machine.combination(form);
                let part = |turn| combination.parts[machine.position(combination, turn)];
                let done = (0..count as usize).rev().map(part).zip(machine.store.items(frame.done));
                (form, vec![part(count as usize)], self.fills(machine, done))
            }
            Task::Act(form) => {
                let combination = machine.combination(form);
                let operators = usize::from(matches!(combination.action, Action::Call));
                (form, combination.parts[operators..].to_vec(), Vec::new())
            }
            Task::Assign(_, right) => (self.forms[&right], vec![right], Vec::new()),
            Task::Choose { then: part, .. }
            | Task::Try(part)
            | Task::Sequence(part, _)
            | Task::Letrec(part, _) => {
                let form =
                    if let Task::Choose { .. } = frame.task { self.forms[&part] } else { part };
                match (&tree[form].form, frame.task) {
                    (&(Form::If { test: hole, .. } | Form::Try { body: hole, .. }), _) => {
                        (form, vec![hole], Vec::new())
                    }
                    (Form::Letrec { values, .. }, Task::Letrec(_, place)) => {
                        (form, vec![values[place as usize]], Vec::new())
                    }
                    (Form::Sequence(all), Task::Sequence(_, place)) => {
                        let (&hole, over) = all[..place as usize].split_last()?;
                        let over = over.iter().map(|&it| tree.span(it)).reduce(Span::to);
                        (form, vec![hole], Vec::from_iter(over.map(|it| (it, Fill::Gone))))
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        let span = tree.span(form);
        holes
            .iter()
            .any(|&hole| self.notes.listing.is_inside(tree.span(hole), span))
            .then_some(())?;
        fills.extend(holes.into_iter().map(|hole| (tree.span(hole), Fill::Hole)));
        Some((span, self.teller.quote(span, &fills)))
    }

    /// What stands for these parts, which have these values.
    pub(super) fn fills(
        &mut self,
        machine: &Machine,
        parts: impl Iterator<Item = (Expr, Value)>,
    ) -> Vec<(Span, Fill)> {
        let fill = |(part, value)| {
            let value = self.value(machine, value);
            self.teller.fill(machine.tree.span(part), &value)
        };
        parts.filter_map(fill).collect()
    }
}

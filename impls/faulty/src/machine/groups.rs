//! Concurrent operands: groups of threads that take a step each in turn.

use super::frame::{Frame, Task};
use super::store::{Env, Id, Value};
use super::threads::Thread;
use super::{Control, Machine, Step};
use crate::Mistake::*;
use crate::tree::Expr;
use konform_spec::core::GroupKind;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::plcc::Operands;
use std::collections::VecDeque;

/// `group.open`: the steps that an owner ends once its queue is empty.
const CLOSING_STEPS: u32 = 2;

pub struct Group {
    kind: GroupKind,
    queue: VecDeque<Member>,
    results: Vec<Value>,
    finished: usize,
}

/// A thread that waits for its turn.
#[derive(Clone, Copy)]
enum Member {
    Thread(Thread),
    /// A thread whose turn goes to the front thread of its own group.
    Owner(Id<Group>),
}

impl Group {
    /// How many operands it has.
    pub fn size(&self) -> usize {
        self.results.len()
    }

    pub fn roots(&self) -> impl Iterator<Item = Value> {
        let members = self.queue.iter().flat_map(|member| match *member {
            Member::Thread(thread) => thread.roots(),
            Member::Owner(group) => [Value::Group(group), Value::Nothing, Value::Nothing],
        });
        members.chain(self.results.iter().copied())
    }
}

impl Machine<'_> {
    /// The kind of group that operands form, if they form one.
    pub(super) fn group_kind(&self) -> Option<GroupKind> {
        match self.tree.dialect.operands {
            _ if self.makes(OperandsDoNotInterleave) => None,
            Operands::InOrder => None,
            Operands::OpenGroups if !self.makes(InnerGroupsRunWhole) => Some(GroupKind::Open),
            _ => Some(GroupKind::Closed),
        }
    }

    /// `group.atomic`: a closed group of one.
    pub(super) fn atomic(&mut self, body: Expr) -> Step {
        if self.groups.is_empty() || self.makes(AtomicIgnored) {
            return Ok(Control::Eval(body));
        }
        self.push(Task::Pass, None);
        self.start_group(GroupKind::Closed, &[body], self.env)
    }

    /// Starts a thread for each part. The top frame will get their values.
    pub(super) fn start_group(&mut self, kind: GroupKind, parts: &[Expr], env: Env) -> Step {
        let results = vec![Value::Integer(0); parts.len()];
        let group = self.store.add(Group { kind, queue: VecDeque::new(), results, finished: 0 });
        let owner = self.cont;
        for (place, &part) in (0..).zip(parts) {
            self.push(Task::Member(group, place), None);
            self.push(Task::Eval(part), env);
            let thread = Member::Thread(self.suspended(Value::Nothing));
            self.store[group].queue.push_back(thread);
            self.cont = owner;
        }
        self.next_turn(group)
    }

    pub(super) fn member_done(&mut self, id: Id<Group>, place: u32, value: Value) -> Step {
        let in_finishing_order = self.makes(ResultsInFinishingOrder);
        let group = &mut self.store[id];
        let place = if in_finishing_order { group.finished } else { place as usize };
        group.finished += 1;
        // A stale handler can bring a thread to its end twice.
        if let Some(result) = group.results.get_mut(place) {
            *result = value;
        }
        self.groups.pop_if(|innermost| *innermost == id);
        self.next_turn(id)
    }

    /// Goes on as the owner of a group, between two of its turns.
    fn next_turn(&mut self, group: Id<Group>) -> Step {
        match self.store[group].kind {
            _ if self.store[group].queue.is_empty() => self.finish_group(group),
            GroupKind::Open => self.pass_turn(Member::Owner(group)),
            GroupKind::Closed => self.take_turn(Member::Owner(group)),
        }
    }

    /// Adds the results to those that the owner's top frame has.
    fn finish_group(&mut self, group: Id<Group>) -> Step {
        let top = self.cont.expect("a frame waits for every group");
        let Frame { task, env, mut done, held, next, .. } = self.store[top];
        let mut last = Value::Nothing;
        for place in 0..self.store[group].results.len() {
            last = self.store[group].results[place];
            done = self.store.cons(last, done);
        }
        self.cont = next;
        self.push_holding(task, env, done, held);
        self.pay(if self.store[group].kind == GroupKind::Open { CLOSING_STEPS } else { 0 }, last)
    }

    /// Ends the running thread's step. It will go on with `value`.
    pub(super) fn end_step(&mut self, value: Value) -> Step {
        self.pass_turn(Member::Thread(self.suspended(value)))
    }

    /// Puts a member at the back of its queue. In an open group, that ends the owner's step too.
    fn pass_turn(&mut self, mut member: Member) -> Step {
        while let Some(group) = self.groups.pop() {
            self.store[group].queue.push_back(member);
            member = Member::Owner(group);
            if self.store[group].kind == GroupKind::Closed {
                break;
            }
        }
        self.take_turn(member)
    }

    /// The last thread of an open group stands in for its owner, so that depth costs no time.
    fn take_turn(&mut self, mut member: Member) -> Step {
        loop {
            let id = match member {
                Member::Thread(thread) => return self.wake(thread),
                Member::Owner(id) => id,
            };
            let group = &mut self.store[id];
            // Only a stale handler can empty a queue behind its owner's back.
            let Some(front) = group.queue.pop_front() else {
                return Err(ErrorKind::Deadlock.into());
            };
            if group.kind == GroupKind::Closed || !group.queue.is_empty() {
                self.groups.push(id);
            }
            member = front;
            self.charge(1);
        }
    }
}

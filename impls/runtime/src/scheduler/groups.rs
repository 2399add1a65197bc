//! Groups: operands that are evaluated concurrently, each by a thread of its own.
//!
//! Groups nest, and a turn passes down through every open group above the thread that takes it. An
//! open group with one thread left has nothing to decide, so that thread takes its owner's place in
//! the queue above. Recursion through an operand therefore costs the same at any depth.

use super::queue::{Queue, Waiting};
use super::{Task, ThreadId};
use crate::{Cont, Field, Heap, Runtime, Value, Word, word_types};
use konform_spec::core::GroupKind;

word_types! {
    /// The owner's continuation, the number of unfinished threads, and a place for each result.
    pub struct Group;
    /// One thread's place in a group. The last frame of that thread's continuation holds it.
    pub struct Member;
}

const OWNER: usize = 0;
const UNFINISHED: usize = 1;
const RESULTS: usize = 2;

/// A group that the running thread is inside, with the threads that wait for their turn in it.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub kind: GroupKind,
    pub group: Group,
    pub members: Queue,
    pub owner: ThreadId,
}

impl From<Level> for Waiting {
    fn from(Level { group, members, .. }: Level) -> Waiting {
        Waiting::Owner { group, members }
    }
}

impl Member {
    /// The continuation of the thread that owns the group. A search for a handler goes on there.
    pub fn owner(self, heap: &Heap) -> Cont {
        Cont(heap.field(self.group().0, OWNER))
    }

    /// The position of this thread's operand.
    pub fn index(self) -> usize {
        self.0.variant() as usize
    }

    fn group(self) -> Group {
        Group(self.0.with_variant(0))
    }
}

impl Runtime<'_> {
    /// Starts a group of `size` threads, and suspends the running thread as their owner. `thread`
    /// gives each member's continuation, which must end in [`finish_member`](Self::finish_member).
    /// `owner` is later given a value to pass to [`group_results`](Self::group_results).
    pub fn start_group<C: Into<Cont>>(
        &mut self,
        kind: GroupKind,
        size: usize,
        owner: impl Into<Cont>,
        mut thread: impl FnMut(&mut Heap, Member) -> C,
    ) {
        let fields = (0..RESULTS + size).map(|_| Word::NOTHING);
        let group = Group(self.heap.new_record_of(0, fields));
        self.heap.set_field(group.0, OWNER, owner.into().0);
        self.heap.set_field(group.0, UNFINISHED, size.to_word());

        let mut task = |heap: &mut Heap, index: usize| {
            Task::at(thread(heap, Member(group.0.with_variant(index as u32))))
        };
        if kind == GroupKind::Open && size == 1 {
            self.scheduler.at_once = Some(task(&mut self.heap, 0));
            return;
        }
        let members = Queue::new(&mut self.heap);
        for index in 0..size {
            let task = task(&mut self.heap, index);
            members.push(&mut self.heap, ThreadId(index as u64), task.into());
        }
        self.enter_level(kind, group, members);
    }

    /// Ends the running thread by storing its result. Its turn is over.
    pub fn finish_member(&mut self, member: Member, result: Value) {
        let group = member.group();
        let unfinished = usize::from_word(self.heap.field(group.0, UNFINISHED)) - 1;
        self.heap.set_field(group.0, UNFINISHED, unfinished.to_word());
        self.heap.set_field(group.0, RESULTS + member.index(), result.0);

        let owner = Task { cont: member.owner(&self.heap), value: Value(group.0) };
        match self.level_of(group).map(|level| level.kind) {
            // The last thread of an open group, which already stands in its owner's place.
            None => self.end_turn(owner.into()),
            Some(GroupKind::Open) => {
                let level = self.leave_level();
                let last =
                    (unfinished == 1).then(|| level.members.take(&mut self.heap, None)).flatten();
                self.end_turn(last.map_or(level.into(), |(_, waiting)| waiting));
            }
            Some(GroupKind::Closed) if unfinished == 0 => {
                self.leave_level();
                self.scheduler.at_once = Some(owner);
            }
            Some(GroupKind::Closed) => {}
        }
    }

    /// The results of a finished group, in the order of its operands.
    pub fn group_results(&self, finished: Value) -> impl ExactSizeIterator<Item = Value> {
        self.heap.items(finished).skip(RESULTS)
    }

    /// Drops the other threads of a member's group, because a raise is leaving it. The running
    /// thread goes on as the owner, whose continuation this gives.
    pub fn cancel_group(&mut self, member: Member) -> Cont {
        if self.level_of(member.group()).is_some() {
            self.touch();
            self.leave_level();
        }
        member.owner(&self.heap)
    }

    fn level_of(&self, group: Group) -> Option<&Level> {
        self.scheduler.levels.last().filter(|level| level.group == group)
    }

    pub(super) fn enter_level(&mut self, kind: GroupKind, group: Group, members: Queue) {
        self.scheduler.levels.push(Level { kind, group, members, owner: self.scheduler.running });
    }

    pub(super) fn leave_level(&mut self) -> Level {
        let level = self.scheduler.levels.pop().expect("the running thread is inside a group");
        self.scheduler.running = level.owner;
        level
    }
}

//! The waiting threads as a search of schedules sees them: listed, marked and described.

use super::ThreadId;
use super::queue::{Link, Queue, Waiting};
use crate::branch::KeyWriter;
use crate::{Cont, Field, Runtime, Value, Word};
use konform_spec::core::GroupKind;

/// What a search has noted about a waiting thread. The thread's next turn wipes it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub(crate) enum Mark {
    /// Nothing.
    Blank,
    /// It is owed a turn.
    Due,
    /// Its next turn may touch something that threads share.
    Poised,
    /// Its next turn only waits for the mutex that is its value.
    AtMutex,
}

impl Mark {
    /// Whether the thread's next turn is not private.
    pub fn is_poised(self) -> bool {
        matches!(self, Mark::Poised | Mark::AtMutex)
    }
}

impl Field for Mark {
    fn to_word(self) -> Word {
        (self as usize).to_word()
    }

    fn from_word(word: Word) -> Self {
        Mark::from_repr(usize::from_word(word)).expect("the word was made from a mark")
    }
}

/// A thread that may take the next turn. It is good until the machine moves or collects.
pub(crate) struct Candidate {
    /// The choices that lead to it, through the open groups that it is inside.
    pub path: Vec<ThreadId>,
    pub mark: Mark,
    pub cont: Cont,
    /// What it will go on with.
    pub value: Value,
    link: Link,
}

impl Runtime<'_> {
    /// Every thread that may take the next turn, from the back of each queue to its front.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = Candidate> {
        let mut path = Vec::new();
        let mut pending: Vec<(usize, Link)> = self.links(self.scheduler.peers(), 0).collect();
        std::iter::from_fn(move || {
            loop {
                let (depth, link) = pending.pop()?;
                path.truncate(depth);
                path.push(link.id(&self.heap));
                let (cont, value, mark) = match link.waiting(&self.heap) {
                    Waiting::Owner { members, .. } => {
                        pending.extend(self.links(members, depth + 1));
                        continue;
                    }
                    Waiting::Marked { cont, value, mark } => (cont, value, mark),
                    Waiting::Fresh { cont, value } | Waiting::Interrupted { cont, value } => {
                        (cont, value, Mark::Blank)
                    }
                };
                self.charge(depth);
                return Some(Candidate { path: path.clone(), mark, cont, value, link });
            }
        })
    }

    fn links(&self, queue: Queue, depth: usize) -> impl Iterator<Item = (usize, Link)> {
        queue.links(&self.heap).inspect(|_| self.charge(1)).map(move |link| (depth, link))
    }

    pub(crate) fn mark(&mut self, thread: &Candidate, mark: Mark) {
        if let Waiting::Fresh { cont, value }
        | Waiting::Interrupted { cont, value }
        | Waiting::Marked { cont, value, .. } = thread.link.waiting(&self.heap)
        {
            thread.link.set_waiting(&mut self.heap, Waiting::Marked { cont, value, mark });
        }
    }

    /// Whether a schedule must say who is next.
    pub(crate) fn has_choice(&self) -> bool {
        self.scheduler.peers().has_several(&self.heap)
    }

    /// How many threads have been started.
    pub(crate) fn spawned_threads(&self) -> u64 {
        self.scheduler.spawned
    }

    /// How many groups have been entered, so that only their threads may run.
    pub(crate) fn group_depth(&self) -> usize {
        self.scheduler.levels.len()
    }

    /// Makes the machine stop between two turns once it has taken `steps` more, even if there is
    /// nothing to choose. That changes nothing in the run, and lets a search look at a lone loop.
    pub(crate) fn pause_after(&mut self, steps: u64) {
        self.scheduler.pause_at = self.steps + steps;
    }

    /// Describes every thread but those that wait for a mutex.
    pub(crate) fn describe_threads(&self, key: &mut KeyWriter) {
        key.word(self.scheduler.answer.to_word());
        key.number(self.scheduler.levels.len() as u64);
        let mut queues = vec![self.scheduler.ready];
        for level in &self.scheduler.levels {
            key.number(u64::from(level.kind == GroupKind::Open));
            key.number(u64::from(level.owner == ThreadId::MAIN));
            key.word(level.group.0);
            queues.push(level.members);
        }
        while let Some(queue) = queues.pop() {
            queues.extend(self.describe_links(self.sorted(queue, key), key));
        }
    }

    /// Describes a mutex's waiters in their order, which no schedule can change.
    pub(crate) fn describe_mutex(&self, mutex: Value, key: &mut KeyWriter) {
        let (closed, waiters) = self.mutex_parts(mutex);
        key.number(closed.into());
        self.describe_links(waiters.links(&self.heap).collect(), key);
    }

    /// `schedule.choice`: the order of a queue means nothing, so any fixed one will do. Sorting by
    /// what the threads look like also merges states in which two alike have changed places.
    fn sorted(&self, queue: Queue, key: &KeyWriter) -> Vec<Link> {
        let mut links: Vec<Link> = queue.links(&self.heap).collect();
        links.sort_by_cached_key(|link| {
            let outline = match link.waiting(&self.heap) {
                Waiting::Owner { .. } => 0,
                Waiting::Fresh { cont, value }
                | Waiting::Interrupted { cont, value }
                | Waiting::Marked { cont, value, .. } => key.outline([cont.0, value.0]),
            };
            (outline, link.id(&self.heap))
        });
        links
    }

    /// Describes these threads, and gives the queues of the groups that they own. A thread's number
    /// matters only if it is the main thread's, which has the answer.
    fn describe_links(&self, links: Vec<Link>, key: &mut KeyWriter) -> Vec<Queue> {
        let mut owned = Vec::new();
        key.number(links.len() as u64);
        for link in links {
            key.number(u64::from(link.id(&self.heap) == ThreadId::MAIN));
            match link.waiting(&self.heap) {
                Waiting::Fresh { cont, value } | Waiting::Interrupted { cont, value } => {
                    key.thread(cont, value, Mark::Blank);
                }
                Waiting::Marked { cont, value, mark } => key.thread(cont, value, mark),
                Waiting::Owner { group, members } => {
                    key.owner(group);
                    owned.push(members);
                }
            }
        }
        owned
    }
}

//! The threads, as a trace names them.

use super::ThreadId;
use crate::{Runtime, Value};
use konform_spec::show::ELLIPSIS;
use konform_spec::trace::Threads;

/// How many threads of a queue are named.
const THREADS_NAMED: usize = 12;

/// How many of the groups around a thread are in its name.
const GROUPS_NAMED: usize = 8;

impl Runtime<'_> {
    pub(crate) fn threads(&self) -> Threads {
        let scheduler = &self.scheduler;
        let hidden = scheduler.levels.len().saturating_sub(GROUPS_NAMED);
        let owners = scheduler.levels[hidden..].iter().map(|level| level.owner);
        let start = if hidden > 0 { ELLIPSIS } else { "" };
        let prefix = owners.fold(start.to_owned(), |prefix, owner| name(&prefix, owner) + ".");
        Threads {
            running: name(&prefix, scheduler.running),
            ready: names(
                &prefix,
                scheduler.peers().links(&self.heap).map(|link| link.id(&self.heap)),
            ),
            blocked: names("", scheduler.blocked.keys().copied()),
        }
    }

    /// The first of the threads that wait for a mutex.
    pub(crate) fn waiters(&self, mutex: Value) -> Vec<String> {
        let queue = self.mutex_parts(mutex).1.links(&self.heap).take(THREADS_NAMED);
        queue.map(|link| name("", link.id(&self.heap))).collect()
    }

    /// The thread that was spawned last.
    pub(crate) fn youngest_thread(&self) -> String {
        name("", ThreadId(self.scheduler.spawned))
    }
}

fn name(prefix: &str, thread: ThreadId) -> String {
    match (prefix, thread) {
        ("", ThreadId::MAIN) => "main".to_owned(),
        ("", ThreadId(number)) => format!("t{number}"),
        (_, ThreadId(operand)) => format!("{prefix}{operand}"),
    }
}

fn names(prefix: &str, mut threads: impl Iterator<Item = ThreadId>) -> Vec<String> {
    let mut names: Vec<String> =
        threads.by_ref().take(THREADS_NAMED).map(|thread| name(prefix, thread)).collect();
    names.extend(threads.next().map(|_| ELLIPSIS.to_owned()));
    names
}

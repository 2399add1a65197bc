//! Mutexes, and the deadlock that they can bring about.

use super::queue::Queue;
use super::{Task, ThreadId, Turn};
use crate::heap::Kind;
use crate::{Cont, Field, Runtime, Stop, Value};
use konform_spec::core::ExprId;
use konform_spec::diagnostic::{Diagnostic, ErrorKind, Span};

/// A mutex is whether it is closed, and its queue.
const CLOSED: usize = 0;
const WAITERS: usize = 1;

/// How many blocked children are remembered. A program may abandon any number of them.
const REMEMBERED: usize = 1000;

/// How many blocked children the message of a deadlock points at.
const SHOWN: usize = 8;

impl Runtime<'_> {
    pub(crate) fn new_mutex(&mut self) -> Value {
        let waiters = Queue::new(&mut self.heap);
        self.heap.new_object(Kind::Mutex, [false.to_word(), waiters.0])
    }

    /// Closes an open mutex. If it is closed already, the running thread joins its queue with
    /// `cont`, and its turn is over.
    pub fn wait(
        &mut self,
        site: ExprId,
        mutex: Value,
        cont: impl Into<Cont>,
    ) -> Result<Turn, Stop> {
        let (closed, waiters) = self.use_mutex(site, "`wait`", mutex)?;
        self.waiting(mutex);
        if !closed {
            self.heap.set_field(mutex.0, CLOSED, true.to_word());
            return Ok(Turn::Continues);
        }
        let thread = self.scheduler.running;
        waiters.push(&mut self.heap, thread, Task::at(cont).into());
        if thread == ThreadId::MAIN || self.scheduler.blocked.len() < REMEMBERED {
            self.scheduler.blocked.insert(thread, site);
        }
        Ok(Turn::Over)
    }

    /// Hands the mutex, still closed, to its first waiter, or opens it if there is none.
    pub(crate) fn signal(&mut self, site: ExprId, mutex: Value) -> Result<(), Stop> {
        let (closed, waiters) = self.use_mutex(site, "`signal`", mutex)?;
        self.signalling(mutex, closed);
        match waiters.take(&mut self.heap, None) {
            Some((thread, waiting)) => {
                self.scheduler.blocked.remove(&thread);
                self.scheduler.ready.push(&mut self.heap, thread, waiting);
            }
            None => self.heap.set_field(mutex.0, CLOSED, false.to_word()),
        }
        Ok(())
    }

    fn use_mutex(&self, site: ExprId, who: &str, mutex: Value) -> Result<(bool, Queue), Stop> {
        if !mutex.is(Kind::Mutex) {
            return Err(self.type_error(site, who, "a mutex", mutex));
        }
        Ok(self.mutex_parts(mutex))
    }

    pub(crate) fn is_closed(&self, mutex: Value) -> bool {
        self.mutex_parts(mutex).0
    }

    /// How many threads wait for a mutex, as far as they are remembered.
    pub(crate) fn blocked_threads(&self) -> usize {
        self.scheduler.blocked.len()
    }

    /// Whether a mutex is closed, and its queue.
    pub(super) fn mutex_parts(&self, mutex: Value) -> (bool, Queue) {
        let part = |index| self.heap.field(mutex.0, index);
        (bool::from_word(part(CLOSED)), Queue(part(WAITERS)))
    }

    /// The error of a main thread that waits when no thread is ready.
    pub(crate) fn deadlock(&self) -> Stop {
        let mut blocked =
            self.scheduler.blocked.iter().map(|(thread, &site)| (thread, self.locate(site)));
        let main = blocked.next().map_or(Span::LIBRARY, |(_, span)| span);
        let message = "the main thread waits here, and no thread is left that could signal it";
        let error = Diagnostic::new(ErrorKind::Deadlock, main, message).with_help(
            "give each `wait` a `signal`, and take mutexes in the same order in every thread",
        );
        blocked
            .take(SHOWN)
            .fold(error, |error, (thread, span)| {
                error.with_related(span, format!("thread {thread} waits here"))
            })
            .into()
    }
}

//! A run as its program's text tells it: a step for each thing that the program says to do.
//!
//! A machine reports to a [`Teller`], which puts the steps into words. So the stories of two
//! machines can be held against one another.

mod action;
mod listing;
mod objects;
mod teller;

pub use action::Action;
pub use listing::{Fill, Listing};
pub use objects::{Lock, Memory, Object, ObjectId, ObjectKind, Part, Value};
pub use teller::{Scene, Teller};

use super::Threads;
use crate::diagnostic::Diagnostic;
use crate::observation::LimitKind;
use std::ops::Range;
use std::rc::Rc;

/// How many groups deep the threads of operands are told apart. Deeper ones go by their owner's name.
pub const GROUPS_NAMED: usize = 16;

/// How to write a story.
#[derive(Clone, Copy, Debug)]
pub struct Telling {
    /// The most steps. The run is stopped if it has more.
    pub length: usize,
    /// The most characters for any one form or value.
    pub width: usize,
}

/// The steps of one run.
#[derive(Clone, Debug, Default)]
pub struct Story {
    /// The text that was run.
    pub listing: String,
    /// The steps. The first is the start and, unless the story is cut, the last is the end.
    pub steps: Vec<Step>,
    /// Every frame that a step refers to. Each comes after the one below it.
    pub frames: Vec<Waiting>,
    /// The transcript, as far as the run went.
    pub transcript: String,
    /// Whether the run was stopped because the story had reached its length.
    pub is_cut: bool,
    /// The errors that nothing caught.
    pub errors: Vec<Diagnostic>,
    /// The limit that ended the run.
    pub limit: Option<LimitKind>,
}

/// One thing that a thread has done, and how matters stand after it.
#[derive(Clone, Debug)]
pub struct Step {
    /// What sort of thing.
    pub kind: StepKind,
    /// The bytes of the listing that say to do it.
    pub place: Option<Range<usize>>,
    /// That form, with the values of its parts in their places.
    pub code: String,
    /// The rest of the sentence that `code` begins: prose and code by turns.
    pub says: Vec<String>,
    /// What other threads can notice of it.
    pub effect: Option<Effect>,
    /// The thread that did it, and the others.
    pub threads: Rc<Threads>,
    /// The groups that the thread is in, outermost first.
    pub groups: Vec<Nest>,
    /// The threads that wait for a mutex.
    pub waits: Vec<Wait>,
    /// The top of the thread's stack.
    pub stack: Option<WaitingId>,
    /// The variables in scope.
    pub env: Option<ObjectId>,
    /// The object that the step gave, if it gave one.
    pub result: Option<ObjectId>,
    /// The objects that are new, or have changed, since the step before.
    pub changes: Vec<(ObjectId, Object)>,
    /// How many bytes of the transcript have been printed.
    pub printed: usize,
    /// How many [milestones](super::Milestone) an engine has passed by now.
    pub milestones: usize,
}

/// The sorts of step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "they sort the actions, which are documented")]
pub enum StepKind {
    Start,
    Compute,
    Read,
    Write,
    Print,
    Bind,
    Call,
    Branch,
    Jump,
    Thread,
    Answer,
    Error,
    End,
}

/// What other threads can notice of a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It reads a place.
    Read(Place),
    /// It writes one.
    Write(Place),
    /// It starts the thread of this name.
    Spawn(String),
    /// It closes a mutex, or starts to wait for it.
    Wait(ObjectId),
    /// It signals a mutex.
    Signal(ObjectId),
}

/// An object, and the position of one of its fields.
pub type Place = (ObjectId, usize);

/// One run of a group of operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nest {
    /// Tells it from every other.
    pub serial: usize,
    /// Which of its operands the thread runs.
    pub operand: usize,
    /// Whether it is an `atomic`.
    pub is_atomic: bool,
}

/// A thread that waits for a mutex.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Wait {
    /// Its name.
    pub thread: String,
    /// The mutex.
    pub mutex: ObjectId,
    /// How the mutex is written.
    pub label: String,
    /// The thread that closed it.
    pub holder: Option<String>,
}

/// A position in [`Story::frames`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct WaitingId(pub usize);

/// A form that waits for the value of one of its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Waiting {
    /// Its text, with a hole.
    pub work: String,
    /// Its bytes in the listing.
    pub place: Option<Range<usize>>,
    /// Its variables.
    pub env: Option<ObjectId>,
    /// What waits for its own value.
    pub below: Option<WaitingId>,
    /// How many frames there are from here down.
    pub depth: usize,
}

impl Story {
    /// How many frames the stack has after a step.
    pub fn depth(&self, step: &Step) -> usize {
        step.stack.map_or(0, |top| self.frames[top.0].depth)
    }

    /// What was printed between the step at `index` and the one before.
    pub fn output(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.steps[before].printed);
        self.transcript.get(start..self.steps[index].printed).unwrap_or_default()
    }
}

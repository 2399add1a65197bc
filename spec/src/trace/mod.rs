//! What a traced run shows: every state of one engine, already in words.

mod collection;
pub mod story;

pub use collection::{
    Board, Change, CollectionStep, CollectionTrace, Colour, Content, Drawn, Space,
};

use crate::diagnostic::Span;
use crate::observation::Observation;
use crate::show::ELLIPSIS;
use std::iter::successors;
use std::rc::Rc;

/// The states that one engine went through.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The engine's name.
    pub engine: &'static str,
    /// The states, in order. The engine took one step from each.
    pub states: Vec<State>,
    /// Every frame that a state refers to. Each comes after the one below it.
    pub frames: Frames,
    /// Whether the run was stopped because the trace had reached its length.
    pub is_cut: bool,
    /// The transcript, as far as the run went.
    pub transcript: String,
    /// The rest of what the run showed.
    pub observation: Observation,
}

impl Trace {
    /// What stands in a slot of a state's wording. A stack is written until it has filled `room`.
    pub fn fill(&self, state: &State, slot: Slot, room: usize) -> String {
        match slot {
            Slot::Focus => state.focus.clone(),
            Slot::Env => state.env.clone(),
            Slot::Cont => state.cont.to_string(),
            Slot::Stack => self.frames.stack(state.cont, room),
        }
    }
}

/// One state of a machine.
#[derive(Clone, Debug)]
pub struct State {
    /// How its engine writes it. [`Slot`]s stand for its parts, and a line may break at each `\n`.
    pub wording: &'static str,
    /// The expression or the value in hand.
    pub focus: String,
    /// Whether that is a value.
    pub is_value: bool,
    /// The expression's environment, if the engine has them.
    pub env: String,
    /// The top of the continuation.
    pub cont: FrameId,
    /// How many frames had been met by now.
    pub frames_met: usize,
    /// How many of the engine's calls are nested on the host's stack.
    pub nesting: u32,
    /// The name of the rule that leads to the next state, if the engine has rules.
    pub rule: Option<&'static str>,
    /// The expression in hand or, for a value, the form that takes it.
    pub span: Span,
    /// What the step does, if it is something that every engine does.
    pub milestone: Option<Milestone>,
    /// The threads.
    pub threads: Rc<Threads>,
    /// The program's top-level variables that have values, each as `name=value`.
    pub globals: Rc<[String]>,
    /// The heap.
    pub heap: HeapUse,
    /// How many bytes of the transcript came before it.
    pub printed: usize,
}

/// A place in a state's wording, where it is written as its name in braces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Slot {
    /// The expression or the value in hand.
    Focus,
    /// The environment.
    Env,
    /// The continuation, by its name.
    Cont,
    /// The continuation, frame by frame.
    Stack,
}

impl State {
    /// Its wording in pieces: some text, and then the slot that follows it, if one does.
    pub fn pieces(&self) -> impl Iterator<Item = (&'static str, Option<Slot>)> {
        self.wording.split('}').map(|piece| match piece.split_once('{') {
            Some((text, slot)) => (text, slot.parse().ok()),
            None => (piece, None),
        })
    }
}

/// A step that every engine takes, and in the same order, however many others lie between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Milestone {
    /// A procedure is called.
    Call,
    /// A primitive is applied.
    Primitive,
    /// A `let` binds its variables.
    Binding,
    /// An `if` chooses.
    Branch,
    /// A continuation is thrown to.
    Throw,
    /// A tick is paid.
    Tick,
    /// A thread is started, yields or waits, or a group begins.
    Scheduling,
    /// A thread ends.
    End,
}

/// Who runs and who waits. A thread of a group is named for its owner and its operand: `main.0`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Threads {
    /// The thread whose turn it is.
    pub running: String,
    /// The front of the queue that it takes turns with.
    pub ready: Vec<String>,
    /// The first of those that wait for a mutex.
    pub blocked: Vec<String>,
}

/// How full the heap is, in words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct HeapUse {
    /// All that has been allocated and not reclaimed.
    pub in_use: usize,
    /// The part that can still be reached, if it was measured.
    pub live: Option<usize>,
    /// How many collections there have been.
    pub collections: u64,
}

/// A frame's position in [`Frames`], which also names the continuation that it is the top of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct FrameId(pub usize);

impl std::fmt::Display for FrameId {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "k{}", self.0)
    }
}

/// One piece of waiting work.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    /// What its engine calls this kind of frame.
    pub kind: &'static str,
    /// The work, with a hole; nothing at the end of a thread.
    pub work: String,
    /// The environment that it keeps, if it keeps one.
    pub env: String,
    /// The rest of the continuation.
    pub below: Option<FrameId>,
    /// How many frames lie below it.
    pub depth: usize,
}

/// Continuations, which share their tails here as they do in the heap.
#[derive(Clone, Debug, Default)]
pub struct Frames(pub Vec<Frame>);

impl Frames {
    /// A continuation as `F :: F :: ε`. Once it has filled `room`, the other frames are counted.
    pub fn stack(&self, top: FrameId, room: usize) -> String {
        let mut text = String::new();
        let frames = successors(Some(&self.0[top.0]), |frame| Some(&self.0[frame.below?.0]));
        for frame in frames.take_while(|frame| frame.depth > 0) {
            let is_full = text.chars().count() + frame.work.chars().count() > room;
            if is_full && !text.is_empty() {
                return format!("{text}{ELLIPSIS} {} more :: ε", frame.depth);
            }
            text += &format!("{} :: ", frame.work);
        }
        text + "ε"
    }
}

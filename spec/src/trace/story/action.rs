//! What a step can do, and the words for it.

use super::{Effect, ObjectId, Place, StepKind, Teller, Value};
use crate::diagnostic::Span;
use std::hash::Hash;

/// The most variables of one binding form that a sentence names.
const VARIABLES_NAMED: usize = 4;

/// What a thread has done.
#[derive(Clone, Debug)]
pub enum Action {
    /// A primitive has given this value, if it gives one.
    Compute(Option<Value>),
    /// It has read this value from a place.
    Read(Option<Place>, Value),
    /// It has written this value to a place.
    Write(Option<Place>, Value),
    /// It has kept this value of a delayed operand.
    Remember(Value),
    /// It has given a top-level variable of this name a value.
    Define(String, Value),
    /// It has printed this.
    Print(String),
    /// It has bound the variables of the scene's environment.
    Bind,
    /// It has entered a procedure's body, in the scene's environment.
    Call,
    /// It has entered a procedure of the library.
    CallLibrary,
    /// It has started on the delayed operand at this place.
    Force(Span),
    /// A test was true or false, and the code at this place is next.
    Branch(bool, Option<Span>),
    /// It has given this value to another continuation.
    Throw(Value),
    /// It has entered a handler, in the scene's environment.
    Catch,
    /// It has started the thread of this name.
    Spawn(String),
    /// It has given up its turn.
    Yield,
    /// It has closed this mutex, or joined its queue.
    Wait(ObjectId),
    /// It has signalled this mutex.
    Signal(ObjectId),
    /// The main thread has its value.
    Answer(Value),
    /// Another thread has ended.
    Finish,
    /// It has failed, with this message. Code in that is between backquotes.
    Fail(String),
}

impl Action {
    pub(super) fn kind(&self) -> StepKind {
        match self {
            Action::Compute(_) | Action::Remember(_) => StepKind::Compute,
            Action::Read(..) => StepKind::Read,
            Action::Write(..) => StepKind::Write,
            Action::Print(_) => StepKind::Print,
            Action::Define(..) | Action::Bind => StepKind::Bind,
            Action::Call | Action::CallLibrary | Action::Force(_) => StepKind::Call,
            Action::Branch(..) => StepKind::Branch,
            Action::Throw(_) | Action::Catch => StepKind::Jump,
            Action::Spawn(_) | Action::Yield | Action::Finish => StepKind::Thread,
            Action::Wait(_) | Action::Signal(_) => StepKind::Thread,
            Action::Answer(_) => StepKind::Answer,
            Action::Fail(_) => StepKind::Error,
        }
    }

    pub(super) fn effect(&self) -> Option<Effect> {
        match *self {
            Action::Read(place, _) => place.map(Effect::Read),
            Action::Write(place, _) => place.map(Effect::Write),
            Action::Spawn(ref child) => Some(Effect::Spawn(child.clone())),
            Action::Wait(mutex) => Some(Effect::Wait(mutex)),
            Action::Signal(mutex) => Some(Effect::Signal(mutex)),
            _ => None,
        }
    }

    /// The object that it gives or works on.
    pub(super) fn result(&self) -> Option<ObjectId> {
        match self {
            Action::Read(Some((object, _)), _) | Action::Write(Some((object, _)), _) => {
                Some(*object)
            }
            Action::Compute(Some(value))
            | Action::Read(_, value)
            | Action::Throw(value)
            | Action::Answer(value) => value.id(),
            Action::Wait(mutex) | Action::Signal(mutex) => Some(*mutex),
            _ => None,
        }
    }
}

impl<K: Copy + Eq + Hash> Teller<K> {
    /// What follows a form in the sentence about it: prose and code by turns.
    pub(super) fn says(&self, action: &Action, thread: &str, env: Option<ObjectId>) -> Vec<String> {
        let with = |prose: &str, code: String| vec![prose.to_owned(), code];
        let lock =
            |mutex| self.objects.get(mutex).and_then(|it| it.lock.clone()).unwrap_or_default();
        let name = |mutex| self.text(&Value::Object(mutex));
        match action {
            Action::Compute(Some(value)) => with("gives ", self.text(value)),
            Action::Compute(None) => vec!["is done".into()],
            Action::Read(_, value) => with("reads ", self.text(value)),
            Action::Write(_, value) => with("writes ", self.text(value)),
            Action::Remember(value) => with("keeps the value ", self.text(value)),
            Action::Define(name, value) => {
                with("defines ", format!("{name} = {}", self.text(value)))
            }
            Action::Print(text) => match text.trim_end_matches('\n') {
                "" => vec!["ends the line".into()],
                text => with("prints ", self.shortened(text.replace('\n', " "))),
            },
            Action::Bind => self.bindings("binds", " ", env),
            Action::Call => self.bindings("enters the procedure", ", with ", env),
            Action::CallLibrary => vec!["enters a built-in procedure".into()],
            &Action::Force(operand) => {
                with("starts its delayed operand ", self.quote(operand, &[]))
            }
            &Action::Branch(truth, next) => match next.map(|next| self.quote(next, &[])) {
                Some(next) if !next.is_empty() => with(&format!("is {truth}, so next is "), next),
                _ => vec![format!("is {truth}")],
            },
            Action::Throw(value) => {
                with("drops the stack, and gives the continuation ", self.text(value))
            }
            Action::Catch => self.bindings("drops the stack down to its handler", ", with ", env),
            Action::Spawn(child) => with("starts the thread ", child.clone()),
            Action::Yield => vec!["gives up the turn".into()],
            &Action::Wait(mutex) => match lock(mutex) {
                lock if lock.waiters.iter().any(|waiter| waiter == thread) => {
                    let holder = lock.holder.map(|it| with(", which is held by ", it));
                    [with("must wait for ", name(mutex)), holder.unwrap_or_default()].concat()
                }
                _ => with("closes ", name(mutex)),
            },
            &Action::Signal(mutex) => match lock(mutex).holder {
                Some(next) => [with("hands ", name(mutex)), with(" to ", next)].concat(),
                None => with("opens ", name(mutex)),
            },
            Action::Answer(value) => with("The value is ", self.text(value)),
            Action::Finish => vec!["The thread ends".into()],
            Action::Fail(message) => {
                format!("fails: {message}").split('`').map(Into::into).collect()
            }
        }
    }

    fn bindings(&self, verb: &str, link: &str, env: Option<ObjectId>) -> Vec<String> {
        let fields = env.and_then(|env| self.objects.get(env)).map_or(&[][..], |it| &it.fields);
        let mut says = vec![verb.to_owned()];
        for (index, (name, value)) in fields.iter().take(VARIABLES_NAMED).enumerate() {
            match index {
                0 => says[0] += link,
                _ => says.push(", ".into()),
            }
            says.push(format!("{name} = {}", self.text(value)));
        }
        says.extend((fields.len() > VARIABLES_NAMED).then(|| " and more".into()));
        says
    }
}

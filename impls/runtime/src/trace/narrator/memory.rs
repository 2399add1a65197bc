//! Reads the heap's objects for a story.

use super::frames::Known;
use super::text::Text;
use super::{Run, record};
use crate::heap::Kind;
use crate::{Closure, Env, Field, Value, Word};
use konform_spec::core::{Id, LambdaRole};
use konform_spec::trace::story::{self, Lock, Memory, Object, ObjectId, ObjectKind, Part};
use std::collections::HashMap;

/// The most characters for a value in a box, or for the text of a procedure.
const WIDTH: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Globals,
    Object(Word),
}

/// What the heap does not say of its records.
#[derive(Clone, Default)]
pub(super) struct Notes {
    /// The environment that each rib stands for, and that each closure was made in.
    pub scopes: HashMap<Word, Option<ObjectId>>,
    pub frames: HashMap<Word, Known>,
    /// The cells that are values, and not the places of variables.
    pub references: HashMap<Word, ()>,
    /// The thread that has each closed mutex.
    pub holders: HashMap<Word, String>,
}

impl Notes {
    pub fn scope(&self, env: Env) -> Option<ObjectId> {
        *self.scopes.get(&record(env.to_word()))?
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'r, 'p> {
    pub run: Run<'r, 'p>,
    pub notes: &'r Notes,
    pub text: &'r Text,
}

impl Reader<'_, '_> {
    pub fn part(&self, value: Value) -> Part<Key> {
        use Kind::{Cell, Continuation, MutablePair, Mutex, Pair, Record, Vector};
        let rt = self.run.rt;
        match (value.0.kind(), Closure::of(value)) {
            (_, Some(it)) if self.text.is_written(rt.program, it.lambda()) => {
                Part::Key(Key::Object(value.0))
            }
            (Some(Continuation), _) => Part::Key(Key::Object(record(value.0))),
            (Some(Cell | MutablePair | Mutex | Pair | Record | Vector), _) => {
                Part::Key(Key::Object(value.0))
            }
            (Some(Kind::Unassigned), _) => Part::atom("?"),
            _ => Part::atom(rt.datum(value, WIDTH)),
        }
    }

    fn closure(&self, closure: Closure) -> Object<Part<Key>> {
        let (rt, lambda) = (self.run.rt, &self.run.rt.program[closure.lambda()]);
        let kind = match lambda.role {
            LambdaRole::Thunk => ObjectKind::Thunk,
            _ => ObjectKind::Closure,
        };
        let outer = self.notes.scope(closure.env());
        Object {
            label: rt.procedure_label(lambda, WIDTH),
            code: self.text.listing.quote(lambda.span, &[], WIDTH),
            outer: outer.map(|env| Part::Known(story::Value::Object(env))),
            ..Object::holding(kind, [])
        }
    }
}

impl Memory for Reader<'_, '_> {
    type Key = Key;

    fn open(&self, key: Key) -> Object<Part<Key>> {
        let Run { rt, numbers } = self.run;
        let Key::Object(word) = key else {
            let values = self.text.globals.iter().map(|&it| (it, rt.globals[it.index()]));
            let defined = values.filter(|&(_, value)| value != Value::UNASSIGNED);
            let named =
                defined.map(|(it, value)| (rt.program.global_name(it).into(), self.part(value)));
            return Object::named(ObjectKind::Globals, named);
        };
        let value = Value(word);
        let holding = |kind, skipped| {
            Object::holding(kind, rt.heap.items(value).skip(skipped).map(|item| self.part(item)))
        };
        let label = numbers.label(&rt.heap, value).unwrap_or_default();
        let object = match word.kind() {
            _ if let Some(closure) = Closure::of(value) => return self.closure(closure),
            Some(Kind::Cell) if self.notes.references.contains_key(&word) => {
                holding(ObjectKind::Ref, 0)
            }
            Some(Kind::Cell) => holding(ObjectKind::Cell, 0),
            Some(Kind::MutablePair) => holding(ObjectKind::Pair, 0),
            Some(Kind::Pair) => holding(ObjectKind::Cons, 0),
            Some(Kind::Record) => {
                let of_type = rt.heap.item(value, 0);
                let name = if of_type.is(Kind::Vector) { rt.type_name(of_type) } else { "" };
                Object { code: name.to_owned(), ..holding(ObjectKind::Record, 1) }
            }
            Some(Kind::Continuation) => {
                let top = self.notes.frames.get(&rt.heap.field(word, 0));
                let stack = top.and_then(|top| top.stack);
                Object { stack, ..Object::holding(ObjectKind::Continuation, []) }
            }
            Some(Kind::Mutex) => {
                let holder = self.notes.holders.get(&word).cloned();
                let lock = Some(Lock { holder, waiters: rt.waiters(value) });
                Object { lock, ..Object::holding(ObjectKind::Mutex, []) }
            }
            _ => holding(ObjectKind::Vector, 0),
        };
        Object { label, ..object }
    }
}

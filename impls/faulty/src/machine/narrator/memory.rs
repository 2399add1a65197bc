//! Reads the store's objects for a story.

use super::super::store::{Closure, Env, Value};
use super::{Machine, Notes, innermost};
use crate::tree::Form;
use konform_spec::trace::story::{Lock, Memory, Object, ObjectKind, Part};
use std::iter::successors;

/// The most characters for the text of a procedure.
const WIDTH: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Globals,
    Object(Value),
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'r, 't> {
    pub machine: &'r Machine<'t>,
    pub notes: &'r Notes,
}

impl Reader<'_, '_> {
    pub fn part(&self, value: Value) -> Part<Key> {
        match value {
            Value::Variadic(closure) => Part::Key(Key::Object(Value::Procedure(closure))),
            Value::Alias(cell) | Value::ReadOnly(cell) => {
                Part::Key(Key::Object(Value::Alias(innermost(self.machine, cell))))
            }
            Value::List(Some(_))
            | Value::Environment(Some(_))
            | Value::Pair(_)
            | Value::Reference(_)
            | Value::Procedure(_)
            | Value::Thunk(_)
            | Value::Continuation(_)
            | Value::Mutex(_)
            | Value::Wrapped(_) => Part::Key(Key::Object(value)),
            Value::Nothing => Part::atom("?"),
            Value::Unspecified => Part::atom("_"),
            _ if self.machine.is_scheme() => Part::atom(self.machine.literal_text(value)),
            _ => Part::atom(self.machine.atom(value)),
        }
    }

    fn outer(&self, env: Env) -> Option<Part<Key>> {
        env.map(|_| self.part(Value::Environment(env)))
    }

    /// The bindings down to the next environment that has been in force.
    fn environment(&self, top: Env) -> Object<Part<Key>> {
        let store = &self.machine.store;
        let chain = successors(top, |&it| {
            store[it].outer.filter(|&it| !self.notes.ribs.contains(&Some(it)))
        });
        let bindings: Vec<_> = chain.map(|binding| store[binding]).collect();
        let mut named: Vec<_> =
            bindings.iter().filter_map(|it| Some((it, self.notes.spelling(it.name)?))).collect();
        named.sort_by_key(|(binding, _)| binding.cell.place());
        named.dedup_by_key(|(binding, _)| (binding.name, binding.cell));
        let fields =
            named.into_iter().map(|(it, name)| (name.into(), self.part(Value::Alias(it.cell))));
        let outer = self.outer(bindings.last().and_then(|last| last.outer));
        Object { outer, ..Object::named(ObjectKind::Environment, fields) }
    }

    fn closure(&self, kind: ObjectKind, Closure { code, env, .. }: Closure) -> Object<Part<Key>> {
        let tree = self.machine.tree;
        let label = match &tree[code].form {
            Form::Proc(procedure) if kind == ObjectKind::Closure => {
                let params = procedure.params.iter().filter_map(|&it| self.notes.spelling(it));
                let word = if self.machine.is_scheme() { "procedure" } else { "proc" };
                format!("{word} ({})", params.take(WIDTH).collect::<Vec<_>>().join(" "))
            }
            _ => kind.to_string(),
        };
        let code = self.notes.listing.quote(tree.span(code), &[], WIDTH);
        Object { label, code, outer: self.outer(env), ..Object::holding(kind, []) }
    }

    fn globals(&self) -> Object<Part<Key>> {
        let Machine { globals, store, .. } = self.machine;
        let defined = self.notes.spellings.iter().zip(globals).filter_map(|(name, cell)| {
            let is_built_in =
                matches!(store[(*cell)?], Value::Builtin(it) if name.parse() == Ok(it));
            let cell = cell.filter(|_| !is_built_in && !name.starts_with('\0'))?;
            Some((name.clone(), self.part(Value::Alias(cell))))
        });
        Object::named(ObjectKind::Globals, defined)
    }
}

impl Memory for Reader<'_, '_> {
    type Key = Key;

    fn open(&self, key: Key) -> Object<Part<Key>> {
        let (Key::Object(value), store) = (key, &self.machine.store) else { return self.globals() };
        let holding =
            |kind, values: &[Value]| Object::holding(kind, values.iter().map(|&it| self.part(it)));
        match value {
            Value::Environment(env) => self.environment(env),
            Value::Alias(cell) => holding(ObjectKind::Cell, &[store[cell]]),
            Value::Reference(cell) => holding(ObjectKind::Ref, &[store[cell]]),
            Value::List(Some(link)) => {
                holding(ObjectKind::Cons, &[store[link].first, Value::List(store[link].rest)])
            }
            Value::Pair(pair) => {
                let kind =
                    if self.machine.is_scheme() { ObjectKind::Cons } else { ObjectKind::Pair };
                holding(kind, &store[pair].map(|half| store[half]))
            }
            Value::Procedure(closure) => self.closure(ObjectKind::Closure, store[closure]),
            Value::Thunk(thunk) => self.closure(ObjectKind::Thunk, store[thunk]),
            Value::Continuation(entry) => {
                let stack = self.notes.frames.get(&store[entry].next).and_then(|known| known.stack);
                Object { stack, ..holding(ObjectKind::Continuation, &[]) }
            }
            Value::Mutex(mutex) => {
                let (holder, waiters) = store[mutex].users();
                let holder = holder.map(|thread| thread.to_string());
                let waiters = waiters.take(WIDTH).map(|thread| thread.to_string()).collect();
                Object { lock: Some(Lock { holder, waiters }), ..holding(ObjectKind::Mutex, &[]) }
            }
            Value::Wrapped(it) => Object {
                code: store[it].kind.clone(),
                ..holding(ObjectKind::Record, &[store[it].content])
            },
            _ => unreachable!("nothing else is given a key"),
        }
    }
}

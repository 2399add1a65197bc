//! A copy of the objects that a story shows. Each keeps its identity, whatever a collector does.

use super::WaitingId;
use crate::language::Family;
use crate::show::{ELLIPSIS, shortened};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::hash::Hash;

/// The most objects that are read at one time, nearest first.
const MOST_READ: usize = 120;

/// The most fields of one object that are kept.
const MOST_FIELDS: usize = 24;

/// Tells an object from every other of its run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct ObjectId(pub usize);

/// What a variable or a field holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// Something without identity, as it is written.
    Atom(String),
    /// An object.
    Object(ObjectId),
}

/// A value as a machine has it, which knows an object by a key `K`.
#[derive(Clone, Debug)]
pub enum Part<K> {
    /// One that the story knows already, or that needs no knowing.
    Known(Value),
    /// An object of the machine.
    Key(K),
}

/// Where a machine keeps its objects.
pub trait Memory {
    /// What it knows an object by.
    type Key: Copy + Eq + Hash;

    /// What an object holds now. Given no label, it gets its kind and a number.
    fn open(&self, key: Self::Key) -> Object<Part<Self::Key>>;
}

/// The sorts of object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum ObjectKind {
    /// The top-level variables.
    Globals,
    /// The variables of one binding form or call.
    Environment,
    /// The cell of a variable.
    Cell,
    /// A cell that is itself a value.
    Ref,
    /// A mutable pair.
    Pair,
    /// A pair that lists are made of.
    Cons,
    /// A procedure.
    Closure,
    /// A delayed operand.
    Thunk,
    /// A continuation.
    Continuation,
    /// A mutex.
    Mutex,
    /// A vector.
    Vector,
    /// A record.
    Record,
}

/// An object, at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object<V = Value> {
    /// Its sort.
    pub kind: ObjectKind,
    /// What it is called.
    pub label: String,
    /// The text of its procedure, if it has one.
    pub code: String,
    /// Its fields, each with a name if it is a variable.
    pub fields: Vec<(String, V)>,
    /// The environment that it extends or closes over.
    pub outer: Option<V>,
    /// The frames of a continuation.
    pub stack: Option<WaitingId>,
    /// The state of a mutex.
    pub lock: Option<Lock>,
}

/// Who has a mutex, and who wants it.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Lock {
    /// The thread that closed it or was handed it, unless it is open.
    pub holder: Option<String>,
    /// The threads in its queue.
    pub waiters: Vec<String>,
}

impl<V> Object<V> {
    /// An object with these variables. One more than is kept tells that there are more.
    pub fn named(kind: ObjectKind, fields: impl IntoIterator<Item = (String, V)>) -> Self {
        let fields = fields.into_iter().take(MOST_FIELDS + 1).collect();
        let (label, code) = Default::default();
        Self { kind, label, code, fields, outer: None, stack: None, lock: None }
    }

    /// An object whose fields have no names.
    pub fn holding(kind: ObjectKind, fields: impl IntoIterator<Item = V>) -> Self {
        Self::named(kind, fields.into_iter().map(|field| (String::new(), field)))
    }
}

impl Value {
    /// The object that it is, if it is one.
    pub fn id(&self) -> Option<ObjectId> {
        if let Value::Object(id) = *self { Some(id) } else { None }
    }
}

impl<K> Part<K> {
    /// Something without identity.
    pub fn atom(text: impl Into<String>) -> Self {
        Part::Known(Value::Atom(text.into()))
    }
}

#[derive(Clone)]
pub(super) struct Objects<K> {
    /// Each object's key while it lives, and its content when it was last read.
    entries: Vec<(Option<K>, Option<Object>)>,
    ids: FxHashMap<K, ObjectId>,
    counts: FxHashMap<ObjectKind, usize>,
    /// Those that have changed since [`Self::changes`] was last asked.
    changed: Vec<ObjectId>,
}

impl<K: Copy + Eq + Hash> Objects<K> {
    pub fn new() -> Self {
        let (entries, ids, counts, changed) = Default::default();
        Self { entries, ids, counts, changed }
    }

    pub fn get(&self, id: ObjectId) -> Option<&Object> {
        self.entries[id.0].1.as_ref()
    }

    /// Adds an object that no machine has.
    pub fn add(&mut self, object: Object) -> ObjectId {
        self.entries.push((None, None));
        let id = ObjectId(self.entries.len() - 1);
        self.set(id, object);
        id
    }

    pub fn set(&mut self, id: ObjectId, mut object: Object) {
        if let Some(last) = object.fields.get_mut(MOST_FIELDS) {
            *last = (String::new(), Value::Atom(ELLIPSIS.into()));
        }
        match self.get(id) {
            Some(old) => object.label.clone_from(&old.label),
            None if object.label.is_empty() => {
                let count = self.counts.entry(object.kind).or_default();
                *count += 1;
                object.label = format!("{}#{count}", object.kind);
            }
            None => {}
        }
        if self.get(id) != Some(&object) {
            self.entries[id.0].1 = Some(object);
            self.changed.push(id);
        }
    }

    /// The value, whose objects have all been read if they are new.
    pub fn value(&mut self, memory: &impl Memory<Key = K>, part: Part<K>) -> Value {
        let value = self.enter(part);
        self.read(memory, value.id(), |content| content.is_none());
        value
    }

    /// Brings all that `roots` lead to up to date.
    pub fn refresh(&mut self, memory: &impl Memory<Key = K>, roots: Vec<ObjectId>) {
        self.read(memory, roots, |_| true);
    }

    fn read(
        &mut self,
        memory: &impl Memory<Key = K>,
        roots: impl IntoIterator<Item = ObjectId>,
        is_wanted: fn(Option<&Object>) -> bool,
    ) {
        let (mut queue, mut seen) = (VecDeque::from_iter(roots), FxHashSet::default());
        while let Some(id) = queue.pop_front().filter(|_| seen.len() < MOST_READ) {
            if !is_wanted(self.get(id)) || !seen.insert(id) {
                continue;
            }
            if let Some(key) = self.entries[id.0].0 {
                let Object { kind, label, code, fields, outer, stack, lock } = memory.open(key);
                let fields = fields.into_iter().map(|(name, it)| (name, self.enter(it))).collect();
                let outer = outer.map(|outer| self.enter(outer));
                self.set(id, Object { kind, label, code, fields, outer, stack, lock });
            }
            if let Some(Object { fields, outer, .. }) = self.get(id) {
                queue.extend(fields.iter().map(|(_, it)| it).chain(outer).filter_map(Value::id));
            }
        }
    }

    fn enter(&mut self, part: Part<K>) -> Value {
        match part {
            Part::Known(value) => value,
            Part::Key(key) => Value::Object(*self.ids.entry(key).or_insert_with(|| {
                self.entries.push((Some(key), None));
                ObjectId(self.entries.len() - 1)
            })),
        }
    }

    /// Follows a collection. An object that has not survived stays as it was last read.
    pub fn moved(&mut self, survivor: impl Fn(K) -> Option<K>) {
        for (key, id) in std::mem::take(&mut self.ids) {
            self.entries[id.0].0 = survivor(key);
            self.ids.extend(self.entries[id.0].0.map(|key| (key, id)));
        }
    }

    pub fn changes(&mut self) -> Vec<(ObjectId, Object)> {
        let mut changed = std::mem::take(&mut self.changed);
        changed.sort_by_key(|id| id.0);
        changed.dedup();
        changed.into_iter().filter_map(|id| Some((id, self.get(id)?.clone()))).collect()
    }

    /// The object that a value is, or that it holds if it is a variable's cell.
    pub fn behind(&self, value: &Value) -> Option<&Object> {
        let object = self.get(value.id()?)?;
        match object.kind {
            ObjectKind::Cell => self.get(object.fields.first()?.1.id()?),
            _ => Some(object),
        }
    }

    /// A value in at most `width` characters. A variable's cell is written as what it holds.
    pub fn text(&self, value: &Value, family: Family, width: usize) -> String {
        enum Piece<'v> {
            Whole(&'v Value),
            /// What follows an element of a list.
            Rest(&'v Value),
            Close,
        }
        let is_scheme = family == Family::Scheme;
        let [open, gap, close, empty] =
            if is_scheme { ["(", " ", ")", "'()"] } else { ["[", ",", "]", "[]"] };
        let (mut text, mut pieces, mut is_quoted) =
            (String::new(), vec![Piece::Whole(value)], false);
        // Each turn writes something or opens a cell, so this also ends on a cycle.
        for _ in 0..4 * width {
            let (value, is_rest) = match pieces.pop() {
                Some(Piece::Whole(value)) => (value, false),
                Some(Piece::Rest(value)) => (value, true),
                Some(Piece::Close) => {
                    text += close;
                    continue;
                }
                None => break,
            };
            let object = value.id().and_then(|id| self.get(id));
            match (value, object.map(|it| (it.kind, &it.fields[..], &it.label))) {
                (_, Some((ObjectKind::Cons, [(_, first), (_, rest)], _))) => {
                    if is_scheme && !std::mem::replace(&mut is_quoted, true) {
                        text += "'";
                    }
                    text += if is_rest { gap } else { open };
                    pieces.extend([Piece::Rest(rest), Piece::Whole(first)]);
                }
                (Value::Atom(atom), _) if is_rest && atom == empty => text += close,
                _ if is_rest => {
                    text += " . ";
                    pieces.extend([Piece::Close, Piece::Whole(value)]);
                }
                (Value::Atom(atom), _) if is_quoted => text += atom.trim_start_matches('\''),
                (Value::Atom(atom), _) => text += atom,
                (_, Some((ObjectKind::Cell, [(_, content)], _))) => {
                    pieces.push(Piece::Whole(content));
                }
                (_, Some((.., label))) if is_scheme => text += &format!("#<{label}>"),
                (_, Some((.., label))) => text += &format!("<{label}>"),
                (_, None) => text += ELLIPSIS,
            }
        }
        shortened(text, width)
    }
}

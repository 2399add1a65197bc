//! Describes a machine's state so that equal states have equal keys, wherever their records lie.
//!
//! A key lists all that the roots reach, with each record numbered in the order of its first visit.
//! It is no hash: two machines with one key can go on to just the same transcripts.

use super::watch::{Reduction, Watch};
use crate::heap::Kind;
use crate::scheduler::Mark;
use crate::{Cont, Field, Group, Heap, Machine, Runtime, Value, Word};
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};

/// How many words make up the outline of a thread.
const OUTLINE_WORDS: usize = 48;

/// All of a state that bears on what it may yet print. The output so far is no part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key(Box<[u8]>);

impl Key {
    pub(super) fn of(machine: &Machine) -> Key {
        let rt = &machine.rt;
        let mut key = KeyWriter::new(&rt.heap, None);
        key.surroundings(machine);
        rt.describe_threads(&mut key);
        key.finish(rt).0
    }

    /// How much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Key>() + self.0.len()
    }
}

/// A key as it is being written.
pub(crate) struct KeyWriter<'h> {
    heap: &'h Heap,
    bytes: Vec<u8>,
    /// The number of the record at each address that has been met.
    numbers: FxHashMap<usize, u64>,
    /// Those records, in the order of their numbers.
    records: Vec<Word>,
    /// If there is one, what it knows to change is named by its place and not described.
    boundary: Option<&'h Watch>,
    /// The objects that have been named so.
    mentioned: Vec<Word>,
}

impl<'h> KeyWriter<'h> {
    pub(super) fn new(heap: &'h Heap, boundary: Option<&'h Watch>) -> Self {
        let (bytes, numbers, records, mentioned) = Default::default();
        Self { heap, bytes, numbers, records, boundary, mentioned }
    }

    /// Writes what belongs to no thread.
    pub(super) fn surroundings(&mut self, machine: &Machine) {
        let rt = &machine.rt;
        self.number(machine.forms.len() as u64);
        rt.globals.iter().for_each(|value| self.word(value.0));
        // A thread that waits for a mutex which nothing reaches shows in no other way.
        if rt.watch.is_some_and(|watch| watch.reduction() == Reduction::Full) {
            self.number(rt.blocked_threads() as u64);
        }
    }

    /// Writes what a record holds.
    pub(super) fn contents(&mut self, rt: &Runtime, record: Word) {
        if record.is(Kind::Mutex) {
            rt.describe_mutex(Value(record), self);
        } else {
            let fields = rt.heap.all_fields(record);
            self.number(fields.len() as u64);
            fields.iter().for_each(|&field| self.word(field));
        }
    }

    /// Describes every record that has been met. Gives the key, and the objects that it only names.
    pub(super) fn finish(mut self, rt: &Runtime) -> (Key, Vec<Word>) {
        let mut described = 0;
        while let Some(&record) = self.records.get(described) {
            described += 1;
            self.contents(rt, record);
        }
        rt.charge(self.bytes.len());
        (Key(self.bytes.into()), self.mentioned)
    }

    /// Writes seven bits to a byte, with the eighth set if more follow.
    pub fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    /// Writes a word. If it points to a record, that is described later.
    pub fn word(&mut self, word: Word) {
        let (kind, detail) = appearance(word);
        self.bytes.push(kind);
        self.number(detail);
        if self.boundary.is_some_and(|watch| watch.can_change(word)) {
            self.mentioned.push(word);
        } else if word.is_pointer() {
            let number = *self.numbers.entry(word.address()).or_insert_with(|| {
                self.records.push(word);
                self.records.len() as u64
            });
            self.number(number);
        }
    }

    /// Writes a waiting thread. The ticks that it is now paying are counted in full, or else paying
    /// one would seem to lead back to the same state.
    pub fn thread(&mut self, cont: Cont, value: Value, mark: Mark) {
        for word in [mark.to_word(), cont.0, value.0] {
            self.word(word);
        }
        let frame = if cont.0.is_pointer() { self.heap.all_fields(cont.0) } else { &[] };
        let owed = frame.iter().find(|field| field.is(Kind::TickCount));
        self.number(owed.map_or(0, |count| count.as_tick_count()));
    }

    /// Writes a thread that waits for a group. A pointer is no mark, so the two kinds differ.
    pub fn owner(&mut self, group: Group) {
        self.word(group.0);
    }

    /// A hash of the first few words that `roots` reach, which does not depend on any address.
    pub fn outline(&self, roots: [Word; 2]) -> u64 {
        let mut hasher = FxHasher::default();
        let mut words = Vec::with_capacity(OUTLINE_WORDS);
        words.extend(roots);
        let mut hashed = 0;
        while let Some(&word) = words.get(hashed) {
            hashed += 1;
            appearance(word).hash(&mut hasher);
            if word.is_pointer() && !word.is(Kind::Mutex) {
                words.extend(self.heap.all_fields(word).iter().take(OUTLINE_WORDS - words.len()));
            }
        }
        hasher.finish()
    }
}

/// A word's kind, and all else about it but an address.
fn appearance(word: Word) -> (u8, u64) {
    match word.kind() {
        None => (0, word.as_integer() as u64),
        // `schedule.choice`: several ticks in a row allow nothing that one does not. Leaving out the
        // count lets a loop that leaves a tick behind on each round come back to the same state.
        Some(Kind::TickCount) => (Kind::TickCount as u8, 0),
        Some(kind) if word.is_pointer() => (kind as u8, word.variant().into()),
        Some(kind) => (kind as u8, word.payload().into()),
    }
}

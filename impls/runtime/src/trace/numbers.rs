//! Numbers for the objects that can change, so that a trace tells an alias from a copy.

use crate::heap::Kind;
use crate::{Heap, Value, Word};
use konform_spec::observation::ObjectKind;
use std::cell::RefCell;
use std::collections::HashMap;

#[derive(Clone, Default)]
pub(super) struct Numbers(RefCell<Given>);

#[derive(Clone, Default)]
struct Given {
    numbers: HashMap<Word, u64>,
    /// The highest number of a cell, a mutable pair and a mutex.
    highest: [u64; 3],
}

impl Numbers {
    /// How a cell, a mutable pair or a mutex is called, as in `ref#2`.
    ///
    /// An object is first shown as soon as it is made, or never. So the count of those made gives
    /// it the same number on every engine, though some engines show fewer.
    pub fn label(&self, heap: &Heap, value: Value) -> Option<String> {
        let (name, index, made) = match value.0.kind()? {
            Kind::Cell => ("ref", 0, heap.allocated[ObjectKind::Cells]),
            Kind::MutablePair => ("pair", 1, heap.allocated[ObjectKind::Pairs]),
            Kind::Mutex => ("mutex", 2, heap.allocated[ObjectKind::Mutexes]),
            _ => return None,
        };
        let Given { numbers, highest } = &mut *self.0.borrow_mut();
        let number = numbers.entry(value.0).or_insert_with(|| {
            highest[index] = made.max(highest[index] + 1);
            highest[index]
        });
        Some(format!("{name}#{number}"))
    }

    pub fn follow_collection(&mut self, heap: &Heap) {
        follow_collection(&mut self.0.get_mut().numbers, heap);
    }
}

/// Gives the keys of a table their new addresses, and drops those that have died.
pub(super) fn follow_collection<T>(table: &mut HashMap<Word, T>, heap: &Heap) {
    let survivors = table.drain().filter_map(|(word, it)| Some((heap.survivor(word)?, it)));
    *table = survivors.collect();
}

//! What an engine that compiles needs: a place for its code, and operations small enough to stand
//! in its loop.
//!
//! An operation here settles only the common case. For any other, every error included, it gives
//! `None` and has changed nothing, and the engine turns to [`Runtime::primitive`]. None of them
//! makes a collection due, and none reports to a search of schedules: see [`is_watched`].

mod calls;
mod numbers;
mod shortcuts;
#[cfg(test)]
mod tests;

pub use calls::{callable, callee, continuation};
pub use numbers::{
    add, int32, is_number, modulo, multiply, plus, quotient, ranks, ranks_against, remainder,
    small, subtract,
};
pub use shortcuts::{Shortcut, shortcut};

use crate::heap::Kind;
use crate::objects::counted_as;
use crate::{Closure, Cont, Field, Heap, Runtime, Value, Word};
use konform_spec::core::{GlobalId, Id, LambdaId};
use konform_spec::observation::ObjectKind;
use std::any::Any;
use std::rc::Rc;

/// The empty list.
pub const NULL: Value = Value::NULL;

/// What an engine may put below the last frame of a continuation.
pub const NO_CONTINUATION: Cont = Cont(Word::NOTHING);

/// What the engine has made of the program's text, if it has been [kept](keep_compiled).
#[inline]
pub fn compiled<T: Any>(rt: &Runtime) -> Option<Rc<T>> {
    rt.compiled.clone()?.downcast().ok()
}

/// Keeps an engine's code for the rest of the run, its copies, and the later entries of a session.
/// No collector looks inside it.
pub fn keep_compiled(rt: &mut Runtime, code: Rc<impl Any>) {
    rt.compiled = Some(code);
}

/// Whether a search of schedules must see every use of a cell, by way of [`Runtime::primitive`].
pub fn is_watched(rt: &Runtime) -> bool {
    rt.watch.is_some()
}

/// The most words that may be in use after a collection.
pub fn heap_limit(rt: &Runtime) -> usize {
    rt.heap_limit
}

/// How many steps may be taken before the next safe point. They are counted by [`Runtime::work`].
#[inline]
pub fn steps_allowed(rt: &Runtime) -> u64 {
    if rt.heap.collection_is_due() { 0 } else { rt.next_poll.saturating_sub(rt.steps) }
}

/// Pays `count` ticks, if none of them ends the turn.
#[inline(always)]
pub fn ticks(rt: &mut Runtime, count: u32) -> Option<()> {
    rt.pay_ticks(count)
}

/// The value of a top-level variable that has one.
#[inline(always)]
pub fn global(rt: &Runtime, global: GlobalId) -> Option<Value> {
    Some(rt.globals[global.index()]).filter(|&value| value != Value::UNASSIGNED)
}

/// Assigns a top-level variable that has a value.
#[inline(always)]
pub fn set_global(rt: &mut Runtime, variable: GlobalId, value: Value) -> Option<Value> {
    global(rt, variable)?;
    rt.globals[variable.index()] = value;
    Some(Value::UNSPECIFIED)
}

/// Whether a value has no record, so that it is the same word for the whole run.
#[inline(always)]
pub fn is_immediate(value: Value) -> bool {
    !value.0.is_pointer()
}

/// `eqv?`, unless the values are numbers whose records must be read.
#[inline(always)]
pub fn eqv(a: Value, b: Value) -> Option<bool> {
    (a == b || is_immediate(a) || !is_number(a) || is_immediate(b)).then_some(a == b)
}

/// A kind of value that can be told from its word alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(Kind);

#[allow(missing_docs, reason = "each is named for its values")]
impl Class {
    pub const BOOLEAN: Class = Class(Kind::Boolean);
    pub const CELL: Class = Class(Kind::Cell);
    pub const CHAR: Class = Class(Kind::Char);
    pub const PAIR: Class = Class(Kind::Pair);
    pub const RECORD: Class = Class(Kind::Record);
    pub const STRING: Class = Class(Kind::String);
    pub const SYMBOL: Class = Class(Kind::Symbol);
    pub const VECTOR: Class = Class(Kind::Vector);

    /// Whether a value is of this class.
    #[inline(always)]
    pub fn has(self, value: Value) -> bool {
        value.is(self.0)
    }

    /// A part that every object of this class has, such as a pair's second.
    #[inline(always)]
    pub fn part(self, heap: &Heap, object: Value, index: usize) -> Option<Value> {
        self.has(object).then(|| heap.item(object, index))
    }

    /// Writes such a part.
    #[inline(always)]
    pub fn set_part(
        self,
        heap: &mut Heap,
        object: Value,
        index: usize,
        to: Value,
    ) -> Option<Value> {
        self.has(object).then(|| heap.set_item(object, index, to)).and(Some(Value::UNSPECIFIED))
    }

    /// The length of a vector or a string.
    #[inline(always)]
    pub fn length(self, heap: &Heap, object: Value) -> Option<Value> {
        self.has(object).then(|| Value(heap.field_count(object.0).to_word()))
    }

    /// A position in a vector or a string.
    #[inline(always)]
    pub fn position(self, heap: &Heap, object: Value, index: Value) -> Option<usize> {
        let index = index.as_small()? as u64;
        (self.has(object) && index < heap.field_count(object.0) as u64).then_some(index as usize)
    }

    /// Makes a vector, a string or a record.
    #[inline(always)]
    pub fn make(
        self,
        rt: &mut Runtime,
        len: usize,
        item: impl Fn(&Heap, &[Value], usize) -> Value,
    ) -> Option<Value> {
        let Runtime { heap, constants, .. } = rt;
        heap.has_room(len).then(|| {
            if let Some(counted) = counted_as(self.0) {
                heap.allocated[counted] += 1;
            }
            Value(heap.build(self.0, 0, len, |heap, index| item(heap, constants, index).0))
        })
    }
}

/// The value of each constant, at its id's index.
#[inline(always)]
pub fn constants<'r>(rt: &'r Runtime) -> &'r [Value] {
    &rt.constants
}

/// A new pair.
#[inline(always)]
pub fn cons(heap: &mut Heap, car: Value, cdr: Value) -> Option<Value> {
    heap.has_room(2).then(|| heap.cons(car, cdr))
}

/// A new cell.
#[inline(always)]
pub fn new_cell(heap: &mut Heap, content: Value) -> Option<Value> {
    heap.has_room(1).then(|| heap.new_cell(content))
}

/// What a cell holds, once it has been given a value.
#[inline(always)]
pub fn cell_content(heap: &Heap, cell: Value) -> Option<Value> {
    Class::CELL.part(heap, cell, 0).filter(|&content| content != Value::UNASSIGNED)
}

/// Whether a value is a record of this type.
#[inline(always)]
pub fn has_type(heap: &Heap, value: Value, of_type: Value) -> bool {
    Class::RECORD.part(heap, value, 0) == Some(of_type)
}

/// As [`Heap::new_closures`], with `len` captured values.
#[inline(always)]
pub fn new_closures(
    rt: &mut Runtime,
    first: LambdaId,
    count: usize,
    len: usize,
    captured: impl Fn(&Heap, &[Value], usize) -> Value,
) -> Option<Value> {
    let Runtime { heap, constants, .. } = rt;
    heap.has_room(1 + len).then(|| {
        count_closures(heap, count);
        let field = |heap: &Heap, index: usize| match index.checked_sub(1) {
            None => count.to_word(),
            Some(index) => captured(heap, constants, index).0,
        };
        Value(heap.build(Kind::Closure, first.index() as u32, 1 + len, field))
    })
}

/// Counts closures as made, whether or not they have a record.
#[inline(always)]
pub fn count_closures(heap: &mut Heap, count: usize) {
    heap.allocated[ObjectKind::Closures] += count as u64;
}

/// A value that is known to be a closure, or an engine's record whose fields from the second on
/// stand for a closure's captured values.
#[inline(always)]
pub fn known_closure(value: Value) -> Closure {
    Closure(value.0)
}

/// Makes an engine's record of `len` fields, and gives them to the caller, who must fill them all.
#[inline(always)]
pub fn new_record(heap: &mut Heap, len: usize) -> (Word, &mut [Word]) {
    heap.reserve(Kind::Internal, 0, len)
}

/// Gives a field of a record that is being made its first value.
#[inline(always)]
pub fn fill(heap: &mut Heap, record: Word, index: usize, value: Value) {
    heap.fill(record, index, value.0);
}

/// Two numbers as one small integer. `low` is less than 2³¹.
#[inline(always)]
pub fn pack(high: u32, low: u32) -> Value {
    Value(Word::integer(i64::from(high) << 31 | i64::from(low)))
}

/// What [`pack`] was given.
#[inline(always)]
pub fn unpack(value: Value) -> (u32, u32) {
    (value.0.payload(), value.0.doubled() as u32 >> 1)
}

//! A program's values, and those of them that need no record.

use crate::heap::Kind;
use crate::{Word, word_types};
use konform_spec::core::{ConstId, Id, Symbol};

word_types! {
    /// What an expression gives. Two values are `==` when they are the same object.
    pub struct Value;
}

impl Value {
    /// The value of a form that has none to give.
    pub const UNSPECIFIED: Value = Value(Word::immediate(Kind::Unspecified, 0));
    pub(crate) const UNASSIGNED: Value = Value(Word::immediate(Kind::Unassigned, 0));
    pub(crate) const NULL: Value = Value(Word::immediate(Kind::Null, 0));
    pub(crate) const FALSE: Value = Value::boolean(false);

    /// Whether the core's `If` takes its first branch.
    #[inline(always)]
    pub fn is_true(self) -> bool {
        self != Value::FALSE
    }

    /// A boolean.
    #[inline(always)]
    pub const fn boolean(truth: bool) -> Value {
        Value(Word::immediate(Kind::Boolean, truth as u32))
    }

    /// An integer that is sure to be small.
    #[inline(always)]
    pub fn int32(n: i32) -> Value {
        Value(Word::integer(n.into()))
    }

    /// An integer, if it fits in a word.
    #[inline(always)]
    pub(crate) fn small(n: i64) -> Option<Value> {
        let word = Word::integer(n);
        (word.as_integer() == n).then_some(Value(word))
    }

    /// This plus `amount`, if both it and the sum are small integers.
    #[inline(always)]
    pub fn small_plus(self, amount: i32) -> Option<Value> {
        self.as_small().and(self.0.checked_add(Value::int32(amount).0)).map(Value)
    }

    /// Whether this is from `least` to `most`, if it is a small integer.
    #[inline(always)]
    pub fn small_between(self, least: i64, most: i64) -> Option<Value> {
        self.as_small().map(|n| Value::boolean((least <= n) & (n <= most)))
    }

    pub(crate) fn char(c: char) -> Value {
        Value(Word::immediate(Kind::Char, c.into()))
    }

    pub(crate) fn symbol(symbol: Symbol) -> Value {
        Value(Word::immediate(Kind::Symbol, symbol.index() as u32))
    }

    /// The primitive that a constant names.
    pub(crate) fn primitive(constant: ConstId) -> Value {
        Value(Word::immediate(Kind::Primitive, constant.index() as u32))
    }

    #[inline(always)]
    pub(crate) fn is(self, kind: Kind) -> bool {
        self.0.is(kind)
    }

    #[inline(always)]
    pub(crate) fn as_small(self) -> Option<i64> {
        self.0.is_integer().then(|| self.0.as_integer())
    }

    /// Whether this is a fraction or a float.
    #[inline(always)]
    pub(crate) fn is_real(self) -> bool {
        self.is(Kind::Float) || self.is(Kind::Fraction)
    }

    pub(crate) fn as_char(self) -> Option<char> {
        char::from_u32(self.0.payload()).filter(|_| self.is(Kind::Char))
    }

    pub(crate) fn as_symbol(self) -> Option<Symbol> {
        self.is(Kind::Symbol).then(|| Symbol::at(self.0.payload() as usize))
    }

    #[inline]
    pub(crate) fn as_primitive(self) -> Option<ConstId> {
        self.is(Kind::Primitive).then(|| ConstId::at(self.0.payload() as usize))
    }
}

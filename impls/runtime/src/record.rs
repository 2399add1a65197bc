//! Typed views over heap records, so that an engine speaks of frames and never of word offsets.

use crate::heap::Kind;
use crate::{Heap, Word};
use konform_spec::core::{ConstId, ExprId, HandlerId, Id, Label, LambdaId, Run, Symbol};
use std::marker::PhantomData;

/// A type that is stored as one record. [`records!`](crate::records) writes this for an enum.
pub trait Record: Sized {
    /// Writes a new record.
    fn store(self, heap: &mut Heap) -> Word;
    /// Reads a record that `store` wrote.
    fn load(heap: &Heap, record: Word) -> Self;
}

/// A type that is stored as one word of a record.
pub trait Field: Copy {
    /// The word.
    fn to_word(self) -> Word;
    /// What `to_word` was given.
    fn from_word(word: Word) -> Self;
}

/// A pointer to a record that holds a `T`. Such a record never changes, so any number may share it.
#[derive(Debug)]
pub struct Ref<T>(Word, PhantomData<T>);

impl Heap {
    /// Puts a value in a new record.
    #[inline(always)]
    pub fn store<T: Record>(&mut self, record: T) -> Ref<T> {
        Ref::from_word(record.store(self))
    }

    /// Reads a record.
    #[inline(always)]
    pub fn load<T: Record>(&self, record: Ref<T>) -> T {
        T::load(self, record.0)
    }

    /// Makes an engine's record of fixed size. `variant` is less than 2²⁴.
    #[inline(always)]
    pub fn new_record<const N: usize>(&mut self, variant: u32, fields: [Word; N]) -> Word {
        self.allocate(Kind::Internal, variant, fields)
    }

    /// Makes an engine's record of any size.
    #[inline]
    pub fn new_record_of(
        &mut self,
        variant: u32,
        fields: impl ExactSizeIterator<Item = Word>,
    ) -> Word {
        self.allocate_from(Kind::Internal, variant, fields)
    }

    #[inline]
    pub(crate) fn allocate_from(
        &mut self,
        kind: Kind,
        variant: u32,
        fields: impl ExactSizeIterator<Item = Word>,
    ) -> Word {
        let (record, room) = self.reserve(kind, variant, fields.len());
        room.iter_mut().zip(fields).for_each(|(place, field)| *place = field);
        record
    }
}

impl Word {
    /// Whether this points to an engine's record, which no value does.
    #[inline(always)]
    pub fn is_engine_record(self) -> bool {
        self.is(Kind::Internal)
    }

    /// A word that names an expression. Unlike an `ExprId` field, it is never the same as a value.
    #[inline(always)]
    pub fn text(expr: ExprId) -> Word {
        Word::immediate(Kind::Text, expr.index() as u32)
    }

    /// The expression, if [`text`](Self::text) made this word.
    #[inline(always)]
    pub fn as_text(self) -> Option<ExprId> {
        self.is(Kind::Text).then(|| ExprId::at(self.payload() as usize))
    }
}

/// Declares an enum whose variants are records in the heap. Every field must be a [`Field`].
#[macro_export]
macro_rules! records {
    ($(#[$meta:meta])* $vis:vis enum $name:ident {$(
        $(#[$variant_meta:meta])*
        $variant:ident $({ $($field:ident: $type:ty),* $(,)? })?
    ),* $(,)?}) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        $vis enum $name {$(
            $(#[$variant_meta])*
            $variant $({ $($field: $type),* })?
        ),*}

        const _: () = {
            enum Variant { $($variant),* }

            impl $crate::Record for $name {
                #[inline(always)]
                fn store(self, heap: &mut $crate::Heap) -> $crate::Word {
                    match self {$(
                        Self::$variant $({ $($field),* })? => heap.new_record(
                            Variant::$variant as u32,
                            [$($($crate::Field::to_word($field)),*)?],
                        )
                    ),*}
                }

                #[inline(always)]
                fn load(heap: &$crate::Heap, record: $crate::Word) -> Self {
                    $(if record.variant() == Variant::$variant as u32 {
                        let [$($($field),*)?] = heap.fields(record);
                        return Self::$variant $({ $($field: $crate::Field::from_word($field)),* })?;
                    })*
                    unreachable!(concat!("the record is not a ", stringify!($name)))
                }
            }
        };
    };
}

/// Declares types that are one word each, and so can be fields.
#[macro_export]
macro_rules! word_types {
    ($($(#[$meta:meta])* $vis:vis struct $name:ident;)*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $vis struct $name(pub(crate) $crate::Word);

        impl $crate::Field for $name {
            #[inline(always)]
            fn to_word(self) -> $crate::Word {
                self.0
            }

            #[inline(always)]
            fn from_word(word: $crate::Word) -> Self {
                Self(word)
            }
        }
    )*};
}

macro_rules! tuples_are_records {
    ($(($($field:ident: $type:ident),*))*) => {$(
        impl<$($type: Field),*> Record for ($($type,)*) {
            #[inline(always)]
            fn store(self, heap: &mut Heap) -> Word {
                let ($($field,)*) = self;
                heap.new_record(0, [$($field.to_word()),*])
            }

            #[inline(always)]
            fn load(heap: &Heap, record: Word) -> Self {
                let [$($field),*] = heap.fields(record);
                ($($type::from_word($field),)*)
            }
        }
    )*};
}

tuples_are_records! {
    (a: A)
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
    (a: A, b: B, c: C, d: D, e: E, f: F)
}

/// Writes [`Field`] from its two conversions.
macro_rules! fields {
    ($([$($generics:tt)*] $type:ty: |$this:ident| $to:expr, |$word:ident| $from:expr;)*) => {$(
        impl<$($generics)*> Field for $type {
            #[inline(always)]
            fn to_word(self) -> Word {
                let $this = self;
                $to
            }

            #[inline(always)]
            fn from_word($word: Word) -> Self {
                $from
            }
        }
    )*};
}

fields! {
    [] Word: |word| word, |word| word;
    [T] Ref<T>: |record| record.0, |word| Ref(word, PhantomData);
    [T: Field] Option<T>:
        |field| field.map_or(Word::NOTHING, T::to_word),
        |word| (word != Word::NOTHING).then(|| T::from_word(word));
    [] u32: |n| Word::integer(n.into()), |word| word.as_integer() as u32;
    [] u64: |n| Word::integer(n as i64), |word| word.as_integer() as u64;
    [] usize: |n| Word::integer(n as i64), |word| word.as_integer() as usize;
    [] bool: |flag| u32::from(flag).to_word(), |word| u32::from_word(word) != 0;
    [] ExprId: |id| id.index().to_word(), |word| Id::at(usize::from_word(word));
    [] ConstId: |id| id.index().to_word(), |word| Id::at(usize::from_word(word));
    [] HandlerId: |id| id.index().to_word(), |word| Id::at(usize::from_word(word));
    [] LambdaId: |id| id.index().to_word(), |word| Id::at(usize::from_word(word));
    [I: Id] Run<I>:
        |run| ((run.range().start as u64) << 31 | run.range().end as u64).to_word(),
        |word| Run::new(word.payload() as usize..(u64::from_word(word) & 0x7fff_ffff) as usize);
    [] Label:
        |label| match label {
            Label::Anonymous => Word::NOTHING,
            Label::Named(name) => name.index().to_word(),
        },
        |word| Option::from_word(word).map_or(Label::Anonymous, |n| Label::Named(Symbol::at(n)));
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

//! Typed indices into a program's tables. They are small, so a heap record can hold one.

use std::marker::PhantomData;

/// An index into one of a program's tables.
pub trait Id: Copy {
    /// The entry at this position.
    fn at(index: usize) -> Self;
    /// The entry's position.
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::core::Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use ids;

ids! {
    /// An expression.
    ExprId,
    /// The code of a procedure.
    LambdaId,
    /// One handler of a `try`.
    HandlerId,
    /// A constant.
    ConstId,
    /// A top-level variable.
    GlobalId,
    /// A name, or a Scheme symbol.
    Symbol,
}

/// Expressions that stand side by side, such as a call's operands.
pub type ExprList = Run<ExprId>;

/// Consecutive entries of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run<I> {
    start: u32,
    end: u32,
    of: PhantomData<I>,
}

impl<I: Id> Run<I> {
    /// The entries at these positions.
    #[inline]
    pub fn new(range: std::ops::Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32, of: PhantomData }
    }

    /// The entries' positions.
    #[inline]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// How many entries there are.
    #[inline]
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The entry `n` places after the first.
    #[inline]
    pub fn get(self, n: usize) -> I {
        debug_assert!(n < self.len());
        I::at(self.start as usize + n)
    }

    /// The first entry and the rest.
    #[inline]
    pub fn split_first(self) -> Option<(I, Self)> {
        (!self.is_empty()).then(|| (self.get(0), Self { start: self.start + 1, ..self }))
    }

    /// The entries in order.
    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator {
        self.range().map(I::at)
    }
}

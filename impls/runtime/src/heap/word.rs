//! The heap's word: a small integer, another immediate, or a pointer.
//!
//! ```text
//!               63                32 31          8 7      2   1   0
//! small integer | the integer                                   | 0 |
//! immediate     | payload           | 0           | kind  | 0   | 1 |
//! pointer       | address           | variant     | kind  | 1   | 1 |
//! ```
//!
//! A pointer says what it points to, so checking a type or choosing a frame's arm reads no memory.

/// One word of the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(pub(super) u64);

/// What a word that is not a small integer is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(u8)]
pub(crate) enum Kind {
    Boolean = immediate(0),
    Null = immediate(1),
    Unspecified = immediate(2),
    Unassigned = immediate(3),
    Char = immediate(4),
    Symbol = immediate(5),
    Primitive = immediate(6),
    /// No record: the empty environment, or the end of a chain.
    Nothing = immediate(7),
    /// An expression of the program, in a place where a value could also stand.
    Text = immediate(8),
    /// How many ticks a frame owes. The count takes all the bits above the kind.
    TickCount = immediate(9),

    Closure = pointer(0),
    Pair = pointer(1),
    MutablePair = pointer(2),
    Cell = pointer(3),
    Continuation = pointer(4),
    Mutex = pointer(5),
    Vector = pointer(6),
    String = pointer(7),
    Record = pointer(8),
    BigInteger = pointer(9),
    Values = pointer(10),
    /// A record of an engine or of the scheduler, which no program can see.
    Internal = pointer(11),
    /// Its one field has all the bits but the sign, which is the variant.
    Float = pointer(12),
    /// A numerator and a denominator above 1, with no common factor.
    Fraction = pointer(13),
    Bytevector = pointer(14),
}

const fn immediate(number: u8) -> u8 {
    number << 2 | 0b01
}

const fn pointer(number: u8) -> u8 {
    number << 2 | 0b11
}

impl Word {
    pub(crate) const NOTHING: Word = Word::immediate(Kind::Nothing, 0);

    /// A small integer. Its top bit is lost.
    #[inline(always)]
    pub(crate) const fn integer(n: i64) -> Word {
        Word((n << 1) as u64)
    }

    #[inline(always)]
    pub(crate) const fn immediate(kind: Kind, payload: u32) -> Word {
        Word((payload as u64) << 32 | kind as u64)
    }

    #[inline(always)]
    pub(crate) fn tick_count(count: u64) -> Word {
        Word(count << 8 | Kind::TickCount as u64)
    }

    #[inline(always)]
    pub(crate) fn as_tick_count(self) -> u64 {
        self.0 >> 8
    }

    #[inline(always)]
    pub(super) fn pointer(kind: Kind, variant: u32, address: usize) -> Word {
        Word::immediate(kind, address as u32).with_variant(variant)
    }

    #[inline(always)]
    pub(crate) fn is_integer(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub(crate) fn is_pointer(self) -> bool {
        self.0 & 0b11 == 0b11
    }

    #[inline(always)]
    pub(crate) fn is(self, kind: Kind) -> bool {
        self.0 as u8 == kind as u8
    }

    /// The kind, or `None` for a small integer.
    #[inline]
    pub(crate) fn kind(self) -> Option<Kind> {
        Kind::from_repr(self.0 as u8)
    }

    #[inline(always)]
    pub(crate) fn as_integer(self) -> i64 {
        self.0 as i64 >> 1
    }

    /// Twice the small integer that this is, which orders it without a shift.
    #[inline(always)]
    pub(crate) fn doubled(self) -> i64 {
        self.0 as i64
    }

    /// The product of two small integers, if it is small.
    #[inline(always)]
    pub(crate) fn checked_mul(self, other: Word) -> Option<Word> {
        self.doubled().checked_mul(other.as_integer()).map(|product| Word(product as u64))
    }

    /// The sum of two small integers, if it is small. Their tags are 0, so they add as they are.
    #[inline(always)]
    pub(crate) fn checked_add(self, other: Word) -> Option<Word> {
        (self.0 as i64).checked_add(other.0 as i64).map(|sum| Word(sum as u64))
    }

    /// The difference of two small integers, if it is small.
    #[inline(always)]
    pub(crate) fn checked_sub(self, other: Word) -> Option<Word> {
        (self.0 as i64).checked_sub(other.0 as i64).map(|difference| Word(difference as u64))
    }

    #[inline(always)]
    pub(crate) fn payload(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(crate) fn address(self) -> usize {
        self.payload() as usize
    }

    /// Which of its kind a pointer's record is: a frame's arm, or a closure's lambda.
    #[inline(always)]
    pub fn variant(self) -> u32 {
        self.0 as u32 >> 8
    }

    #[inline(always)]
    pub(crate) fn with_variant(self, variant: u32) -> Word {
        debug_assert!(variant < 1 << 24);
        Word(self.0 & !0xffff_ff00 | u64::from(variant << 8))
    }

    #[inline(always)]
    pub(super) fn with_payload(self, payload: u32) -> Word {
        Word(self.0 & 0xffff_ffff | u64::from(payload) << 32)
    }
}

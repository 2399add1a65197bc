//! The bounds on a program's text and on a run, each far above what people bring.

/// How deep a program's text may nest.
pub const NESTING: usize = 10_000;

/// The most parts that a program may have in the core: its expressions, and each variable that a
/// procedure captures. A heap word has 24 bits for a procedure's number or an operand's position.
pub const PROGRAM_PARTS: usize = 4_000_000;
const _: () = assert!(PROGRAM_PARTS < 1 << 24);

/// How deep a Scheme program may nest once its macros are expanded.
pub const EXPANDED_NESTING: usize = 4 * NESTING;

/// The most steps that expanding a Scheme program may take, besides [`EXPANSION_PER_BYTE`]. A step
/// matches, builds or expands one piece of syntax.
pub const EXPANSION: usize = 5_000_000;

/// The further steps of expansion that each byte of a program allows.
pub const EXPANSION_PER_BYTE: usize = 20;

/// The most steps of expansion that a program of any length is allowed.
pub const MAX_EXPANSION: usize = 5 * EXPANSION;

/// How deep the ellipses of a macro's pattern may nest.
pub const ELLIPSES: usize = 32;

/// The most parts that expanding the derived forms of an EOPL program may write, besides
/// [`DERIVED_PER_PART`].
pub const DERIVED_PARTS: usize = 200_000;

/// The further parts that each expression of the program allows.
pub const DERIVED_PER_PART: usize = 60;

/// The most tokens and holes in one pattern of a profile.
pub const PATTERN_PIECES: usize = 100;

/// The most repetitions in one pattern, and how deep those of a meaning may nest.
pub const PATTERN_REPETITIONS: usize = 5;

/// The most forms that a profile may add, and the most patterns that it may give one form.
pub const OWN_FORMS: usize = 100;

/// The most states that the parser of one language may have.
pub const PARSER_STATES: usize = 5_000;

/// The most other files that a Scheme program may name.
pub const PARTS: usize = 1_000;

/// The most bytes that those may hold in all.
pub const PART_BYTES: usize = 64 << 20;

/// The most bits that an integer may have: about a million decimal digits.
pub const INTEGER_BITS: u64 = 3_400_000;

/// The most words that may be in use after a collection, unless a run sets its own limit.
pub const HEAP_WORDS: usize = 100_000_000;

/// The highest heap limit that a run may set.
pub const MAX_HEAP_WORDS: usize = 1 << 31;

/// The most bytes that a transcript may hold, unless a run sets its own limit.
pub const OUTPUT_BYTES: usize = 64 << 20;

/// Runs one level of a recursion over a program's text, on a new stack if this one is nearly full.
#[inline]
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

//! The EOPL family: the languages of *Essentials of Programming Languages*, and variants of them.
//!
//! ```text
//! source ─ parse ─> tree ─ expand ─> plain tree ─ lower ─> core
//!    ^                │
//!    └──── print ─────┘
//! ```
//!
//! Each form has a pattern, which drives both [`parse`] and [`print`].

mod addresses;
pub mod ast;
mod derived;
mod form;
mod grammar;
mod lower;
mod open;
mod parse;
mod parts;
mod pattern;
mod print;
mod profile;
mod scopes;
mod spelling;
#[cfg(test)]
mod tests;
mod translate;
mod usual;
mod wording;

pub use derived::{Derived, HoleType, Type, Typing, expand};
pub use form::{Exercise, Form, Operator};
pub use lower::lower;
pub(crate) use lower::lower_from;
pub use open::{Dummy, Test, Unbound};
pub use parse::parse;
pub use print::print;
pub use profile::{
    Dummies, LetrecNames, Letters, OperatorNames, Passing, Printable, Profile, Spawned, Ticks,
};
pub use translate::{translate, translate_tree};
pub(crate) use wording::{Blank, Text, Wording};

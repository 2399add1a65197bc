//! The EOPL family: the languages of *Essentials of Programming Languages*, and variants of them.
//!
//! [`parse`] gives a tree, which prints as source through `Display`. [`lower`] gives the core.

pub mod ast;
mod form;
mod lower;
mod parse;
mod print;
mod profile;
#[cfg(test)]
mod tests;

pub use form::{Form, Operator};
pub use lower::lower;
pub(crate) use lower::lower_from;
pub use parse::parse;
pub use profile::{Dummies, LetrecNames, OperatorNames, Passing, Printable, Profile, Ticks};

use crate::syntax::Alphabet;

const ALPHABET: Alphabet = Alphabet {
    starts_name: char::is_alphabetic,
    continues_name: |next| next.is_alphabetic() || matches!(next, '0'..='9' | '_' | '-' | '?'),
};

//! The PLCC family: call by reference, named handlers and concurrent operands.
//!
//! [`parse`] gives trees, which print as source through `Display`. [`lower`] gives the core.

pub mod ast;
mod lower;
mod parse;
mod print;
mod profile;
#[cfg(test)]
mod tests;

pub use lower::{lower, lower_into};
pub use parse::{Programs, parse};
pub use profile::{Checks, Form, Operands, Primitive, Profile};

use crate::syntax::Alphabet;

const ALPHABET: Alphabet = Alphabet {
    starts_name: |first| first.is_ascii_alphabetic() || first == '_',
    continues_name: |next| next.is_ascii_alphanumeric() || matches!(next, '_' | '?'),
};

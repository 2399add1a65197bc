//! The PLCC family: four ways to pass operands, named handlers and concurrent operands.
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
pub use profile::{
    Checks, ConstantOperands, DefineResult, Form, Operands, Passing, Primitive, Profile,
};

use crate::syntax::{Alphabet, Scanner};

/// A negative literal is scanned whole, so that the parser can say what to write in its place.
static SCANNER: Scanner = Scanner::new(Alphabet::new("_", "0123456789?", false), true);

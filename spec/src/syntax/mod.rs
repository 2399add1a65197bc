//! What the families' parsers and printers share: tokens, tree nodes, scopes and layout.

mod characters;
mod comments;
mod cursor;
mod integer;
mod layout;
mod lexer;
mod node;
mod scope;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use characters::look_alike;
pub use characters::{is_space, pasted_character, stray_character};
pub use comments::comments;
pub(crate) use cursor::{Cursor, Parsed};
pub use integer::parse_integer;
pub(crate) use layout::Layout;
pub use lexer::ends_line;
pub(crate) use lexer::{Alphabet, Literal, Scanner, Token};
pub use node::{Name, Node};
pub use scope::Duplicates;
pub(crate) use scope::Scope;

use crate::diagnostic::Diagnostic;

/// Why a text is not a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{diagnostic}")]
pub struct SyntaxError {
    /// What to tell the user.
    pub diagnostic: Diagnostic,
    /// Whether the text merely ended too early, so that a prompt should ask for another line.
    pub incomplete: bool,
}

impl From<Diagnostic> for SyntaxError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, incomplete: false }
    }
}

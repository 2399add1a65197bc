//! An error in a program: its kind, its place in the source, and words for a student.

use serde::{Deserialize, Serialize};
use std::ops::Range;

/// An error, found while reading a program or while running it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    /// What the transcript shows after `=> error`.
    pub kind: ErrorKind,
    /// What happened.
    pub message: String,
    /// Where it happened.
    pub span: Span,
    /// What to do about it.
    pub help: Option<String>,
    /// Other places that bear on it, each with a few words.
    pub related: Vec<(Span, String)>,
}

impl Diagnostic {
    /// An error of any kind.
    pub fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), span, help: None, related: Vec::new() }
    }

    /// A syntax error.
    pub fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, span, message)
    }

    /// Adds what to do about it.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Points at a second place.
    pub fn with_related(mut self, span: Span, note: impl Into<String>) -> Self {
        self.related.push((span, note.into()));
        self
    }
}

/// The kinds of error that a transcript tells apart.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum ErrorKind {
    /// The text is not a program of the language.
    Syntax,
    /// A variable or a handler has no binding.
    Unbound,
    /// An operation got a value that it cannot use.
    Type,
    /// A procedure, primitive or handler got the wrong number of operands.
    Arity,
    /// A divisor was zero.
    DivideByZero,
    /// A raised value found no handler.
    Uncaught,
    /// The main thread waits, and no thread is left to wake it.
    Deadlock,
}

/// A range of bytes in a program's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The place of code that the user did not write, such as the Scheme prelude.
    pub const LIBRARY: Span = Span { start: u32::MAX, end: u32::MAX };

    /// From the start of this span to the end of `last`, or to its own end if that is later.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.end) }
    }

    /// The bytes, or `None` for library code.
    pub fn range(self) -> Option<Range<usize>> {
        (self != Span::LIBRARY).then_some(self.start as usize..self.end as usize)
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

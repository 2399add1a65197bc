//! Scheme's text as a tree, and the way back to text.

use super::Real;
use crate::diagnostic::Span;
use crate::limits::with_stack;
use num_bigint::BigInt;
use std::fmt::{self, Write};
use std::ops::{Deref, DerefMut};

/// One piece of Scheme text. It prints as text that reads back as an equal datum.
#[derive(Clone, Debug)]
pub struct Datum {
    /// What it is.
    pub kind: DatumKind,
    /// Where it was written, which plays no part in equality.
    pub span: Span,
}

/// What a datum is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DatumKind {
    /// An integer.
    Integer(BigInt),
    /// A fraction or a float.
    Real(Real),
    /// A boolean.
    Boolean(bool),
    /// A character.
    Char(char),
    /// A string.
    String(String),
    /// A symbol.
    Symbol(String),
    /// A proper list. `'x` is the list `(quote x)`.
    List(Data),
    /// Two or more data. The last is the one after the dot, and is not a list.
    Dotted(Data),
    /// A vector.
    Vector(Data),
    /// A bytevector.
    Bytevector(Vec<u8>),
}

/// The data inside a list or a vector. They may nest to any depth without overflowing the stack.
#[derive(Debug, Default)]
pub struct Data(pub Vec<Datum>);

/// The characters that are written by name, as in `#\space`.
pub(super) const CHAR_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// The characters that a string writes as a backslash and a letter.
pub(super) const ESCAPES: [(char, char); 5] =
    [('a', '\x07'), ('b', '\x08'), ('n', '\n'), ('r', '\r'), ('t', '\t')];

/// The marks that abbreviate a list of two, each with the symbol that starts the list.
pub const ABBREVIATIONS: [(&str, &str); 4] =
    [("'", "quote"), ("`", "quasiquote"), (",", "unquote"), (",@", "unquote-splicing")];

impl Datum {
    /// The symbol's spelling, if this is a symbol.
    pub fn as_symbol(&self) -> Option<&str> {
        match &self.kind {
            DatumKind::Symbol(name) => Some(name),
            _ => None,
        }
    }
}

impl From<DatumKind> for Datum {
    /// A datum that was not read from any text.
    fn from(kind: DatumKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.kind {
            DatumKind::Integer(integer) => write!(out, "{integer}"),
            DatumKind::Real(real) => write!(out, "{real}"),
            DatumKind::Boolean(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            DatumKind::Char(c) => write_char(out, *c),
            DatumKind::String(text) => write_string(out, text),
            DatumKind::Symbol(name) => write_symbol(out, name),
            DatumKind::List(items) => match abbreviation(items) {
                Some((mark, quoted)) => with_stack(|| write!(out, "{mark}{quoted}")),
                None => write_items(out, "(", items, " "),
            },
            DatumKind::Dotted(items) => write_items(out, "(", items, " . "),
            DatumKind::Vector(items) => write_items(out, "#(", items, " "),
            DatumKind::Bytevector(bytes) => {
                write!(out, "#u8({})", Vec::from_iter(bytes.iter().map(u8::to_string)).join(" "))
            }
        }
    }
}

fn abbreviation(items: &[Datum]) -> Option<(&'static str, &Datum)> {
    let [head, quoted] = items else { return None };
    let (mark, _) = ABBREVIATIONS.iter().find(|(_, name)| head.as_symbol() == Some(name))?;
    // A comma would join an `@` that follows it.
    (!quoted.as_symbol().is_some_and(|name| name.starts_with('@'))).then_some((mark, quoted))
}

fn write_items(
    out: &mut fmt::Formatter,
    open: &str,
    items: &[Datum],
    before_last: &str,
) -> fmt::Result {
    out.write_str(open)?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            out.write_str(if index + 1 == items.len() { before_last } else { " " })?;
        }
        with_stack(|| write!(out, "{item}"))?;
    }
    out.write_str(")")
}

/// Writes a character as `write` does.
pub fn write_char(out: &mut impl Write, c: char) -> fmt::Result {
    match CHAR_NAMES.iter().find(|&&(_, named)| named == c) {
        Some((name, _)) => write!(out, "#\\{name}"),
        None if c.is_control() || crate::syntax::is_space(c) => write!(out, "#\\x{:x}", c as u32),
        None => write!(out, "#\\{c}"),
    }
}

/// Writes a string as `write` does.
pub fn write_string(out: &mut impl Write, text: &str) -> fmt::Result {
    write_between(out, '"', text)
}

/// Writes a symbol as `write` does: between bars, if it would otherwise read as something else.
pub fn write_symbol(out: &mut impl Write, name: &str) -> fmt::Result {
    if super::token::is_plain_symbol(name) {
        out.write_str(name)
    } else {
        write_between(out, '|', name)
    }
}

fn write_between(out: &mut impl Write, delimiter: char, text: &str) -> fmt::Result {
    out.write_char(delimiter)?;
    for c in text.chars() {
        match ESCAPES.iter().find(|&&(_, escaped)| escaped == c) {
            Some((letter, _)) => write!(out, "\\{letter}")?,
            None if c == delimiter || c == '\\' => write!(out, "\\{c}")?,
            None if c.is_control() => write!(out, "\\x{:x};", c as u32)?,
            None => out.write_char(c)?,
        }
    }
    out.write_char(delimiter)
}

impl PartialEq for Datum {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Datum {}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| self.0 == other.0)
    }
}

impl Eq for Data {}

impl Clone for Data {
    fn clone(&self) -> Self {
        Self(with_stack(|| self.0.clone()))
    }
}

impl Drop for Data {
    fn drop(&mut self) {
        with_stack(|| self.0.clear());
    }
}

impl Deref for Data {
    type Target = Vec<Datum>;

    fn deref(&self) -> &Vec<Datum> {
        &self.0
    }
}

impl DerefMut for Data {
    fn deref_mut(&mut self) -> &mut Vec<Datum> {
        &mut self.0
    }
}

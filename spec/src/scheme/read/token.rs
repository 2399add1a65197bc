//! Scheme's tokens.

use super::literal::{is_keyword, is_stray};
use super::number::looks_numeric;
use crate::syntax::is_space;
use logos::{Lexer, Logos};

/// A token. Any Unicode space is white space, and so is a byte-order mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[\s\u{feff}\u{200b}\u{2060}]+")]
pub enum Token {
    /// From `;` to the end of the line.
    #[regex(r";[^\r\n]*")]
    LineComment,
    /// From `#|` to its matching `|#`.
    #[token("#|", block_comment)]
    BlockComment,
    /// `#;`, which comments out the next datum.
    #[token("#;")]
    DatumComment,
    /// A `#lang` line, or the `#!` line of a script.
    #[regex(r"#(lang |![/ ])[^\r\n]*")]
    Heading,
    /// `(`, `[`, `{`, `#(`, or the `#u8(` of a bytevector.
    #[regex(r"\(|\[|\{|#(v?u8)?\(")]
    Open,
    /// `)`, `]` or `}`.
    #[regex(r"\)|\]|\}")]
    Close,
    /// `'`, `` ` ``, `,` or `,@`.
    #[regex(r"'|`|,@?")]
    Abbreviation,
    /// A string, with its quotes.
    #[token("\"", |lexer| delimited(lexer, '"'))]
    String,
    /// A symbol between bars.
    #[token("|", |lexer| delimited(lexer, '|'))]
    BarSymbol,
    /// `#\` and a character or its name.
    #[token("#\\", character)]
    Char,
    /// Anything else, up to a delimiter: a symbol, a number, a boolean or a dot.
    #[regex(r##"[^\s\u{feff}\u{200b}\u{2060}()\[\]{}";'`,|#]"##, rest_of_word)]
    #[token("#", rest_of_word)]
    Word,
}

fn is_delimiter(c: char) -> bool {
    is_space(c) || "()[]{}\";'`,|".contains(c)
}

/// Whether this spelling, written as it is, reads as a symbol.
pub(super) fn is_plain_symbol(name: &str) -> bool {
    !(name.is_empty()
        || name == "."
        || (name.starts_with('#') && !is_keyword(name))
        || name.contains(|c: char| is_delimiter(c) || is_stray(c) || c == '\\')
        || looks_numeric(name))
}

fn rest_of_word(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(is_delimiter).unwrap_or(rest.len()));
}

fn character(lexer: &mut Lexer<Token>) -> bool {
    let Some(first) = lexer.remainder().chars().next() else { return false };
    lexer.bump(first.len_utf8());
    if !is_delimiter(first) {
        rest_of_word(lexer);
    }
    true
}

/// Goes past the closing delimiter. Without one, the error is the opening delimiter alone.
fn delimited(lexer: &mut Lexer<Token>, delimiter: char) -> bool {
    let mut chars = lexer.remainder().char_indices();
    while let Some((index, c)) = chars.next() {
        if c == delimiter {
            lexer.bump(index + 1);
            return true;
        } else if c == '\\' {
            chars.next();
        }
    }
    false
}

fn block_comment(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut index) = (1_usize, 0);
    while depth > 0 {
        match rest.get(index..index + 2) {
            Some(b"#|") => (depth, index) = (depth + 1, index + 2),
            Some(b"|#") => (depth, index) = (depth - 1, index + 2),
            Some(_) => index += 1,
            None => return false,
        }
    }
    lexer.bump(index);
    true
}

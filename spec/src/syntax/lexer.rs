//! The tokens of the EOPL and PLCC families, which differ only in what a name may hold.

use super::is_space;
use logos::{Lexer, Logos};

/// A kind of token. Which words are reserved depends on the language, so the parser decides that.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Alphabet)]
pub(crate) enum Token {
    /// A name or a keyword.
    #[regex(r"[a-zA-Z_\u{80}-\u{10FFFF}]", rest_of_word, priority = 1)]
    Word,
    /// Digits, perhaps after a minus sign.
    #[regex("-?[0-9]+")]
    Number,
    /// Punctuation or an arithmetic sign.
    #[regex(r"[-+*/=,;.()\[\]{}]")]
    Mark,
    /// White space or a comment. Logos could skip these, but by a recursion that a long run of
    /// comments would overflow in an unoptimized build.
    #[regex(r"[\s\u{200B}\u{2060}\u{FEFF}]", |lexer| take_while(lexer, is_space), priority = 2)]
    #[token("%", |lexer| take_while(lexer, |next| !ends_line(next)))]
    Blank,
    /// A character that starts no token.
    Stray,
    /// The end of the text.
    End,
}

/// The characters of a family's names.
#[derive(Clone, Copy)]
pub(crate) struct Alphabet {
    pub starts_name: fn(char) -> bool,
    pub continues_name: fn(char) -> bool,
}

impl Alphabet {
    /// Whether all of `text` is one word.
    pub fn spells(self, text: &str) -> bool {
        text.strip_prefix(self.starts_name)
            .is_some_and(|rest| rest.chars().all(self.continues_name))
    }
}

fn rest_of_word(lexer: &mut Lexer<Token>) -> bool {
    let alphabet = lexer.extras;
    let is_word = lexer.slice().starts_with(alphabet.starts_name);
    if is_word {
        take_while(lexer, alphabet.continues_name);
    }
    is_word
}

fn take_while(lexer: &mut Lexer<Token>, belongs: impl Fn(char) -> bool) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|next| !belongs(next)).unwrap_or(rest.len()));
}

/// Whether a character ends a line, and so a comment.
pub fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

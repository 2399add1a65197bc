//! Finds the comments of the EOPL and PLCC families, by their tokens alone.

use super::lexer::{Alphabet, Token, ends_line};
use logos::Logos;
use std::ops::Range;

/// Where the comments of a text are. It need not be a program, since homework adds syntax.
pub fn comments(text: &str) -> Vec<Range<usize>> {
    // No name holds a `%`, so any alphabet finds the same comments.
    let alphabet =
        Alphabet { starts_name: char::is_alphabetic, continues_name: char::is_alphabetic };
    let (mut tokens, mut found) = (Token::lexer_with_extras(text, alphabet), Vec::new());
    while tokens.next().is_some() {
        match tokens.slice().as_bytes() {
            [b'%', ..] => found.push(tokens.span()),
            // No built-in language with these comments has strings, but homework adds them.
            b"\"" => tokens.bump(rest_of_string(tokens.remainder()).unwrap_or(0)),
            _ => {}
        }
    }
    found
}

/// The bytes up to and with the closing quote, if that is on this line.
fn rest_of_string(rest: &str) -> Option<usize> {
    let mut characters = rest.char_indices().take_while(|&(_, it)| !ends_line(it));
    loop {
        match characters.next()? {
            (at, '"') => return Some(at + 1),
            (_, '\\') => drop(characters.next()),
            _ => {}
        }
    }
}

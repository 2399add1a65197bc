//! Finds the comments of the EOPL and PLCC families, by their tokens alone.

use super::lexer::ends_line;
use std::ops::Range;

/// Where the comments of a text are. It need not be a program, since homework adds syntax.
pub fn comments(text: &str) -> Vec<Range<usize>> {
    // No token holds a `%` or a double quote, whatever the language's own are.
    let (mut found, mut end) = (Vec::new(), 0);
    while let Some(start) = text[end..].find(['%', '"']).map(|at| end + at) {
        let rest = &text[start + 1..];
        if text[start..].starts_with('%') {
            end = start + 1 + rest.find(ends_line).unwrap_or(rest.len());
            found.push(start..end);
        } else {
            // No built-in language with these comments has strings, but homework adds them.
            end = start + 1 + rest_of_string(rest).unwrap_or(0);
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

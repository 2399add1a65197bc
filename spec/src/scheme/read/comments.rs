//! Finds Scheme's comments, and the strings in which text only looks like one.

use super::{Token, read};
use logos::Logos;
use std::ops::Range;

/// A `#;` whose datum has not ended yet.
struct Pending {
    start: usize,
    depth: usize,
}

/// Where the comments of a text are. It goes by tokens alone, since homework adds syntax, and
/// leaves out what is the program's error: an opening `#|` or a `#;` that nothing completes.
pub fn comments(text: &str) -> Vec<Range<usize>> {
    let mut comments: Vec<Range<usize>> = Vec::new();
    let mut pending: Vec<Pending> = Vec::new();
    let mut depth = 0usize;
    for (token, span) in Token::lexer(text).spanned() {
        match (token, &text[span.clone()]) {
            (Ok(Token::LineComment | Token::BlockComment), _) => {
                comments.push(span);
                continue;
            }
            (Err(()), "#|") => {
                comments.push(span.end..text.len());
                break;
            }
            (Ok(Token::DatumComment), _) => {
                pending.push(Pending { start: span.start, depth });
                continue;
            }
            (Ok(Token::Open), _) => {
                depth += 1;
                continue;
            }
            (Ok(Token::Close), _) => {
                while pending.pop_if(|comment| comment.depth == depth).is_some() {}
                depth = depth.saturating_sub(1);
            }
            (Ok(Token::Word), word) if is_prefix(word, &text[span.end..]) => continue,
            (Ok(Token::Abbreviation | Token::Heading) | Err(()), _) => continue,
            _ => {}
        }
        // A datum has ended.
        if let Some(Pending { start, .. }) = pending.pop_if(|it| it.depth == depth) {
            while comments.pop_if(|inner| inner.start > start).is_some() {}
            comments.push(start..span.end);
        }
    }
    comments
}

/// Whether a word is the start of the datum that follows, as in `#0=(a)` or `#'a`.
fn is_prefix(word: &str, rest: &str) -> bool {
    match word {
        "#" => rest.starts_with(['(', '[', '\'', '`', ',']),
        _ => word.starts_with('#') && word.ends_with('='),
    }
}

/// Where the strings and symbols are that go on over a line's end. A text that cannot be read has
/// none, since a quote in it may be the error.
pub fn strings_over_lines(text: &str) -> Vec<Range<usize>> {
    let is_long = |(token, span): &(_, Range<usize>)| {
        matches!(token, Ok(Token::String | Token::BarSymbol)) && text[span.clone()].contains('\n')
    };
    let found: Vec<_> =
        Token::lexer(text).spanned().filter(is_long).map(|(_, span)| span).collect();
    if found.is_empty() || read(text).is_ok() { found } else { Vec::new() }
}

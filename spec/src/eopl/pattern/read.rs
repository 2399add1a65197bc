//! Reads the notation of patterns, in which the meaning of a derived form is written too.

use super::{Hole, Piece, Repeat, Sort};
use crate::limits::PATTERN_REPETITIONS;
use crate::syntax::is_space;

/// The characters that are tokens by themselves, so that a pattern needs no spaces around them.
const PUNCTUATION: [char; 8] = ['(', ')', '[', ']', '{', '}', ',', ';'];

/// The pieces of `text`. A `{` is a token unless the `}` that closes it has a mark of repetition.
pub(crate) fn pieces(mut text: &str) -> Result<Vec<Piece>, String> {
    let (mut pieces, mut braces, mut repetitions) = (Vec::new(), Vec::new(), 0);
    loop {
        let rest = text.trim_start_matches(is_space);
        let is_glued =
            rest.len() == text.len() && matches!(pieces.last(), Some(Piece::Token { .. }));
        let Some(first) = rest.chars().next() else { return Ok(pieces) };
        let (piece, after) = if let Some((hole, after)) = hole(rest) {
            (hole?, after)
        } else if let Some((mut repeat, after)) = closer(rest) {
            let start = braces.pop().ok_or("a repetition ends here that no `{` has started")?;
            (repeat.id, repeat.body) = (repetitions, pieces.split_off(start + 1));
            repetitions += 1;
            pieces.pop();
            if let Some(Piece::Token { is_glued, .. }) = repeat.body.first_mut() {
                *is_glued = false;
            }
            if depth(&repeat.body) == PATTERN_REPETITIONS {
                return Err(format!("repetitions may nest at most {PATTERN_REPETITIONS} deep"));
            }
            if repeat.separator.as_ref().is_some_and(|it| !is_one_token(it)) {
                return Err("a separator is one token, as in `{ <e> }*(,)`".into());
            }
            (Piece::Repeat(repeat), after)
        } else {
            match first {
                '%' => return Err("`%` starts a comment in a program, so no token holds it".into()),
                '{' => braces.push(pieces.len()),
                '}' => _ = braces.pop(),
                _ => {}
            }
            let (token, after) = rest.split_at(token_length(rest));
            (Piece::Token { text: token.into(), is_glued }, after)
        };
        pieces.push(piece);
        text = after;
    }
}

/// The hole that `text` starts with, and what follows it.
fn hole(text: &str) -> Option<(Result<Piece, String>, &str)> {
    let inside = text.strip_prefix('<').filter(|it| it.starts_with(char::is_alphabetic))?;
    let end = inside.find(|it: char| !it.is_alphanumeric() && !"-_?':".contains(it))?;
    let (inside, after) = (&inside[..end], inside[end..].strip_prefix('>')?);
    let piece = match inside.split_once(':') {
        None if inside == "br" => Ok(Piece::Break),
        None => Ok(Piece::Hole(Hole { name: inside.into(), sort: Sort::Expr })),
        Some((name, sort)) => match sort.parse() {
            Ok(sort) => Ok(Piece::Hole(Hole { name: name.into(), sort })),
            Err(_) => Err(format!(
                "`<{inside}>` is no kind of hole; write `<{name}>` for an expression, or \
                 `<{name}:name>`, `<{name}:number>` or `<{name}:address>`"
            )),
        },
    };
    Some((piece, after))
}

/// The end of a repetition, if `text` starts with one, and what follows it. `}1` only groups
/// its pieces for the layout.
fn closer(text: &str) -> Option<(Repeat, &str)> {
    let (is_optional, is_many) = match text.as_bytes() {
        [b'}', b'*', ..] => (true, true),
        [b'}', b'+', ..] => (false, true),
        [b'}', b'?', ..] => (true, false),
        [b'}', b'1', ..] => (false, false),
        _ => return None,
    };
    let separated = text[2..].strip_prefix('(').filter(|_| is_many);
    let (separator, after) = match separated.and_then(|it| it.split_once(')')) {
        Some((separator, after)) => (Some(separator.trim().to_owned()), after),
        None => (None, &text[2..]),
    };
    Some((Repeat { id: 0, body: Vec::new(), separator, is_optional, is_many }, after))
}

fn token_length(text: &str) -> usize {
    if text.starts_with(PUNCTUATION) {
        return 1;
    }
    if let Some(inside) = text.strip_prefix('"').and_then(|rest| rest.find('"')) {
        return inside + 2;
    }
    let ends = |&(at, next): &(usize, char)| {
        is_space(next) || PUNCTUATION.contains(&next) || next == '%' || hole(&text[at..]).is_some()
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

fn is_one_token(text: &str) -> bool {
    !text.is_empty() && token_length(text) == text.len()
}

fn depth(pieces: &[Piece]) -> usize {
    let inner = |piece: &Piece| match piece {
        Piece::Repeat(repeat) => 1 + depth(&repeat.body),
        _ => 0,
    };
    pieces.iter().map(inner).max().unwrap_or(0)
}

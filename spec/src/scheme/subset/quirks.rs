//! Finds what a program asks that a right first interpreter need not give.

use super::Profile;
use super::data::{items, pieces};
use super::profile::is_keyword;
use super::walk::bound_names;
use crate::scheme::expand::Special;
use crate::scheme::read::{Datum, Reader};
use crate::transcript::Line;

/// The report gives these any number of operands, and courses ask for two.
const BINARY: [&str; 9] = ["=", "<", ">", "<=", ">=", "append", "apply", "map", "for-each"];

/// Whether a program shadows a keyword, gives one of some procedures other than two operands, or
/// has the word `nil`, which some readers take for the empty list.
pub fn is_unusual(profile: &Profile, source: &str) -> bool {
    let forms: Vec<Datum> = Reader::new(source).map_while(Result::ok).collect();
    let bound = bound_names(&forms);
    let is_unusual = |piece: &Datum| match items(piece) {
        Some([head, operands @ ..]) => head.as_symbol().is_some_and(|name| {
            BINARY.contains(&name) && operands.len() != 2 && !bound.contains(name)
        }),
        _ => piece.as_symbol() == Some("nil"),
    };
    forms.iter().flat_map(pieces).any(is_unusual) || shadows_keyword(profile, source)
}

/// Whether a program has a variable named like a keyword: one of the subset's, or one of the core
/// that any interpreter may reserve.
pub fn shadows_keyword(profile: &Profile, source: &str) -> bool {
    let forms: Vec<Datum> = Reader::new(source).map_while(Result::ok).collect();
    bound_names(&forms).iter().any(|name| {
        matches!(&**name, "else" | "=>" | "unquote" | "unquote-splicing")
            || name.parse::<Special>().is_ok()
            || (is_keyword(name) && profile.has(name))
    })
}

/// Whether a program that runs to its end with this transcript has a top-level expression whose
/// value is unspecified, such as a `set!`. Another interpreter may show anything for it.
pub fn hides_a_value(source: &str, transcript: &[Line]) -> bool {
    let expressions = Reader::new(source).map_while(Result::ok).filter(|form| {
        let head = items(form).and_then(|items| items.first()?.as_symbol());
        !matches!(head, Some("define" | "define-syntax" | "display" | "write" | "newline"))
    });
    let values = transcript.iter().filter(|line| matches!(line, Line::Value(_)));
    !matches!(transcript.last(), Some(Line::Error(_) | Line::Limit(_)))
        && expressions.count() > values.count()
}

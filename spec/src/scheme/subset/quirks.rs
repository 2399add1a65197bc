//! Finds what a program asks that a right first interpreter need not give.

use super::Profile;
use super::data::{items, pieces, symbols};
use super::profile::is_keyword;
use super::walk::bound_names;
use crate::scheme::expand::Special;
use crate::scheme::read::{Datum, Reader};
use crate::transcript::Line;
use std::collections::BTreeSet;

/// The report gives these any number of operands, and courses ask for two.
const BINARY: [&str; 9] = ["=", "<", ">", "<=", ">=", "append", "apply", "map", "for-each"];

/// These call their first operand, and only some interpreters check it if the list is empty.
const TRAVERSALS: [&str; 3] = ["map", "for-each", "filter"];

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

/// Whether a result comes after output that the program never ends with a `newline`. konform starts
/// a line for it, and a course's read-eval-print loop does not.
pub fn leaves_a_line_open(source: &str, transcript: &[Line]) -> bool {
    let forms: Vec<Datum> = Reader::new(source).map_while(Result::ok).collect();
    let is_printed = |line: &Line| matches!(line, Line::Printed(_));
    transcript.windows(2).any(|lines| is_printed(&lines[0]) && !is_printed(&lines[1]))
        && !symbols(&forms).any(|name| name == "newline")
}

/// The program, in the whole language, as the strictest right interpreter runs it: one that takes
/// just two operands wherever courses ask for two, and checks the procedure for `map` and its kin.
/// `None` if it uses none of those.
pub fn strictly(source: &str) -> Option<String> {
    let forms: Vec<Datum> = Reader::new(source).map_while(Result::ok).collect();
    let used: BTreeSet<&str> =
        symbols(&forms).filter(|it| BINARY.contains(it) || TRAVERSALS.contains(it)).collect();
    let strict = used.iter().map(|name| {
        let test = if TRAVERSALS.contains(name) { "(is? a)" } else { "#t" };
        format!(
            "(define {name} (let ((usual {name}) (is? procedure?) (fail raise))
               (lambda (a b) (if {test} (usual a b) (fail a)))))\n"
        )
    });
    (!used.is_empty()).then(|| strict.collect::<String>() + source)
}

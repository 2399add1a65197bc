//! Telling a directive that went wrong from an ordinary comment.
//!
//! A misspelt `expect` would leave a case passing with nothing checked. But prose is full of words
//! with colons, so a near miss counts only if what follows would suit the directive too.

use super::directives::{Directives, Key, comment, directive, words};
use konform_spec::diagnostic::{Diagnostic, Span};
use konform_spec::language::Language;
use konform_spec::rules::Rule;
use strum::VariantArray;

/// The warning for a line that is no directive, if it looks meant as one. `last` gives the span of
/// an ending of the line.
pub(super) fn warning(
    line: &str,
    markers: &[char],
    last: impl Fn(&str) -> Span,
) -> Option<Diagnostic> {
    if let Some(text) = comment(line, markers) {
        let key = meant_key(text)?;
        let message = format!("this comment looks like a misspelt `{key}` directive");
        let help = format!("write `{key}:`, or reword it; as it stands it has no effect");
        return Some(Diagnostic::syntax(last(text), message).with_help(help));
    }
    let trailing = &line[line.find(markers)?..];
    let (key, _) = directive(trailing, markers).filter(|&(key, value)| suits(key, value.trim()))?;
    let message = format!("this `{key}` has no effect, because it follows code");
    Some(Diagnostic::syntax(last(trailing), message).with_help("give it a line of its own"))
}

fn meant_key(comment: &str) -> Option<Key> {
    let (word, rest) = comment.split_at(comment.find(|c: char| !c.is_alphabetic())?);
    let word = word.to_lowercase();
    let rest = rest.trim_start();
    let has_colon = rest.starts_with(':');
    let value =
        if rest.starts_with("=>") { rest } else { rest.trim_start_matches([':', '=']) }.trim();
    Key::VARIANTS.iter().copied().find(|&key| match distance(&word, key) {
        0 | 1 if has_colon && key == Key::Expect => true,
        0 | 1 if has_colon && key == Key::Tags => words(value).count() <= 2,
        0 => suits(key, value),
        1 | 2 => (has_colon || value.starts_with("=>")) && suits(key, value),
        _ => false,
    })
}

/// How many slips turn `word` into `key`. Writing the word out in full counts as one.
fn distance(word: &str, key: Key) -> usize {
    let name: &str = key.into();
    match (key, word) {
        (Key::Lang, "language")
        | (Key::Gc, "collector")
        | (Key::Slice, "timeslice")
        | (Key::Allocated, "alloc" | "allocations")
        | (Key::Permit, "permitted")
        | (Key::Expect, "expected") => 1,
        _ if word.len() > name.len() + 2 => usize::MAX,
        // Two slips turn a short key into many an honest word.
        _ if name.len() < 6 => {
            Some(strsim::osa_distance(word, name)).filter(|&d| d < 2).unwrap_or(usize::MAX)
        }
        _ => strsim::osa_distance(word, name),
    }
}

/// Whether `value` is plainly one for `key`, and not the rest of a sentence.
fn suits(key: Key, value: &str) -> bool {
    match key {
        Key::Expect => value.starts_with("=>") || value.parse::<i64>().is_ok(),
        Key::Lang => Language::builtin(value).is_ok() || value.ends_with(".toml"),
        Key::Rules => words(value).next().is_some_and(|name| Rule::named(name).is_some()),
        Key::Tags => words(value).count() == 1,
        _ => Directives::default().add(key, value, Span::default()).is_ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warning_for(line: &str) -> Option<String> {
        Some(warning(line, &['%'], |_| Span::default())?.message)
    }

    #[test]
    fn a_near_miss_is_warned_of() {
        for (line, key) in [
            ("% exepct: hello there", "expect"),
            ("% Expect: => 5", "expect"),
            ("% expected: 5", "expect"),
            ("% except: => 5", "expect"),
            ("% expect => 5", "expect"),
            ("-(7, 2) % expect: => 5", "expect"),
            ("% permitted: 1 | => 5", "permit"),
            ("% language: eopl-let", "lang"),
            ("% lang eopl-let", "lang"),
            ("% slcie: 5", "slice"),
            ("% slice = 5", "slice"),
            ("% step: 100", "steps"),
            ("% GC: copying", "gc"),
            ("% alloc: pairs=1", "allocated"),
            ("% rule: try.raise-in-handler", "rules"),
            ("% tag: quirk", "tags"),
        ] {
            assert!(warning_for(line).is_some_and(|w| w.contains(&format!("`{key}`"))), "{line}");
        }
    }

    #[test]
    fn prose_is_left_alone() {
        for line in [
            "% Note: the handler runs outside its try.",
            "% Heap: where the closures are.",
            "% Step 1: take the car.",
            "% Step 1",
            "% step: take the car",
            "% line: 5",
            "% Rule: the last binding wins.",
            "% except: when x is zero",
            "% Expect the unexpected.",
            "% expects 2 operands",
            "% tag 3",
            "% long: it runs for a while",
            "% https://example.org/expect:5",
            "let x = 1 % live: only until here",
            "%",
        ] {
            assert_eq!(warning_for(line), None, "{line}");
        }
    }
}

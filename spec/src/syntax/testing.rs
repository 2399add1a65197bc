//! What the families' tests share.

use super::Name;
use super::lexer::skip_blanks;
use crate::core::{Expr, Prim, Program};
use crate::diagnostic::Diagnostic;
use crate::language::Language;
use proptest::prelude::{Strategy, any};
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

pub fn lower(language: &str, source: &str) -> Program {
    self::language(language).lower(source)
}

/// The built-in language of this name, or the language of this profile.
#[track_caller]
pub fn language(name_or_profile: &str) -> Language {
    match name_or_profile.contains('=') {
        true => Language::from_profile(name_or_profile).unwrap(),
        false => Language::builtin(name_or_profile).unwrap(),
    }
}

#[track_caller]
pub fn accepts(language: &str, source: &str) {
    assert_eq!(lower(language, source).syntax_error, None, "{source}");
}

/// Checks that the error points at the text `at`, and that its message or help holds `words`.
#[track_caller]
pub fn refuses(language: &str, source: &str, at: &str, words: &str) {
    let Diagnostic { message, help, span, .. } =
        lower(language, source).syntax_error.expect(source);
    let said = format!("{message}; {}", help.unwrap_or_default());
    assert!(said.contains(words), "{source}: {said}");
    assert_eq!(&source[span.range().unwrap()], at, "{source}: {said}");
}

/// How many ticks a program's text holds.
pub fn ticks(program: &Program) -> u32 {
    let count = |expr: &Expr| if let Expr::Tick { count, .. } = expr { *count } else { 0 };
    program.exprs().iter().map(count).sum()
}

/// How many times a program's text applies a primitive.
pub fn uses(program: &Program, wanted: Prim) -> usize {
    let applies = |expr: &&Expr| matches!(expr, Expr::Prim { prim, .. } if *prim == wanted);
    program.exprs().iter().filter(applies).count()
}

/// `inside`, wrapped `depth` times.
pub fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

/// Runs a test on the stack that Rust gives a new thread.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// The same random inputs on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A text with one of its characters changed to any other.
pub fn damaged(text: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    (text, any::<Index>(), any::<char>()).prop_map(|(text, place, damage)| {
        let mut characters: Vec<char> = text.chars().collect();
        *place.get_mut(&mut characters) = damage;
        String::from_iter(characters)
    })
}

/// Checks that each language runs `source`, or refuses it at a place in it.
#[track_caller]
pub fn runs_or_is_refused_in_place(languages: [&str; 3], source: &str) {
    for program in languages.map(|language| lower(language, source)) {
        match program.syntax_error {
            Some(error) => assert!(source.get(error.span.range().unwrap()).is_some(), "{source}"),
            None => assert_eq!(program.forms.is_empty(), skip_blanks(source).is_empty()),
        }
    }
}

/// One of a few names.
pub fn one_of(names: &'static [&'static str]) -> impl Strategy<Value = Name> + Clone {
    select(names).prop_map(Name::from)
}

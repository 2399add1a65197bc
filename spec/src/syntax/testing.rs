//! What the families' tests share.

use crate::core::{Expr, Prim, Program};
use crate::diagnostic::Diagnostic;
use crate::language::Language;
use proptest::test_runner::{Config, RngSeed};

pub fn lower(language: &str, source: &str) -> Program {
    Language::builtin(language).unwrap().lower(source)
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

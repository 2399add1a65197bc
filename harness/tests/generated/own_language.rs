//! A course's own language, against an interpreter of it that is written with SLLGEN.

use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;

const INTERPRETER: &str = include_str!("interpreters/numbered/interp.rkt");
const RACKET: &str = "--lang own.toml -j1 --adapter racket-eopl --submission mine";

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn()); _] = [
        ("a_right_interpreter_raises_no_alarm", a_right_interpreter_raises_no_alarm),
        ("fuzzing_finds_a_bug_in_push", fuzzing_finds_a_bug_in_push),
    ];
    let trial = |(name, test)| trial_needing(&format!("own_language::{name}"), &["racket"], test);
    tests.into_iter().map(trial).collect()
}

/// The respelt language with the stacks, and an interpreter.
fn with(interpreter: &str) -> Folder {
    let stacks = include_str!("../../../examples/languages/stacks.toml");
    let forms = &stacks[stacks.find("[[form]]").unwrap()..];
    let profile = [include_str!("../../../examples/languages/numbered.toml"), forms].concat();
    Folder::new().with("own.toml", profile).with("mine/interp.rkt", interpreter)
}

fn a_right_interpreter_raises_no_alarm() {
    let folder = with(INTERPRETER);
    folder.konform(&format!("check {RACKET}")).exits(0);
    folder.konform(&format!("fuzz {RACKET} --count 100")).exits(0);
}

fn fuzzing_finds_a_bug_in_push() {
    let right = "(cons (->number n) (->elements s))";
    let at_the_bottom = INTERPRETER.replace(right, "(append (->elements s) (list (->number n)))");
    with(&at_the_bottom).konform(&format!("fuzz {RACKET}")).exits(1).shows("top(push(");
}

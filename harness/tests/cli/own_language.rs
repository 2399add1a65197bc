//! A course's own language: its cases, its random programs, its errors and its traces.

use crate::support::Folder;
use std::path::Path;

const KONFORM: &str = env!("CARGO_BIN_EXE_konform");

fn example(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/languages");
    std::fs::read_to_string(folder.join(name).with_extension("toml")).unwrap()
}

fn with(name: &str) -> Folder {
    Folder::new().with("own.toml", example(name))
}

/// konform as an outside interpreter.
fn outside(flags: &str) -> String {
    format!("--impl \"'{KONFORM}' run {flags} {{file}}\"")
}

#[test]
fn a_dialect_keeps_most_of_the_cases_in_its_own_spelling() {
    let (folder, topics) = (with("numbered"), "builtin:arithmetic builtin:let builtin:pairs");
    let cases = |language| {
        let report =
            folder.konform(&format!("check {topics} --lang {language} --json")).exits(0).json();
        report["cases"].as_array().unwrap().clone()
    };
    let (own, usual) = (cases("own.toml"), cases("eopl-mutable-pairs"));
    assert!(own.len() * 100 >= usual.len() * 85, "{} of {}", own.len(), usual.len());
    let moved = own.iter().find(|case| case["name"] == "arithmetic/negative-is-not-zero.eopl");
    assert!(moved.unwrap()["source"].as_str().unwrap().contains("\nzero?(op(0, 6, 4))\n"));
}

#[test]
fn a_mistake_in_a_dialect_is_named_and_shown_in_it() {
    let wrong = outside("--lang own.toml --mistake setright-writes-left");
    let ran = with("numbered").konform(&format!("check builtin:pairs --lang own.toml {wrong}"));
    ran.exits(1).shows("likely mistake: setright-writes-left").shows("= pair(");
}

/// The arrays of the engines have helpers, which a `letrec` that is not recursive would break.
#[test]
fn a_mistake_is_named_though_it_does_not_reach_the_interpreter_s_own_arrays() {
    let own = "extends = 'eopl-letrec'\nadd-forms = ['newarray', 'arrayref', 'arraylength']";
    let run = format!("'{KONFORM}' run --lang own.toml");
    let script = format!(
        "if grep -q array $1; then {run} $1; else {run} --mistake letrec-not-recursive $1; fi"
    );
    let folder = Folder::new().with("own.toml", own).with("wrong.sh", script);
    let check =
        "check builtin:letrec builtin:exercises --lang own.toml --impl 'sh wrong.sh {file}'";
    folder.konform(check).exits(1).shows("likely mistake: letrec-not-recursive");
}

#[test]
fn a_translated_case_can_be_run_again() {
    let folder = with("c311");
    folder
        .konform("run builtin:proc/currying.eopl --lang own.toml --translate")
        .exits(2)
        .says("lacks");
    let run = "run builtin:arithmetic/negative-is-not-zero.eopl --lang own.toml";
    folder.konform(&format!("{run} --translate")).prints("=> #f\n");
    folder.konform(run).shows("=> error syntax");
}

#[test]
fn each_example_gets_random_programs_that_end_with_values() {
    for name in ["c311", "cs3520", "morazan-threads", "numbered", "stacks"] {
        let report = with(name).konform("fuzz --lang own.toml --count 60 --json").exits(0).json();
        assert!(report["ended_with_value"].as_u64().unwrap() >= 30, "{name}: {report}");
    }
    let fuzz = "fuzz --lang builtin:exercises/language.toml --count 100";
    Folder::new().konform(fuzz).exits(0);
}

#[test]
fn fuzzing_finds_a_bug_in_a_course_s_own_form_and_feedback_quotes_its_rule() {
    let right = "cons(-(n, 0), unwrap(stack, s))";
    let forgetful = example("stacks").replace(right, "[-(n, 0)]");
    let folder = with("stacks").with("wrong.toml", forgetful);
    let wrong = outside("--lang wrong.toml");
    let report =
        folder.konform(&format!("fuzz --lang own.toml {wrong} --out found --json")).exits(1).json();
    assert!(report["found"][0]["source"].as_str().unwrap().contains("push(push("), "{report}");
    folder
        .konform(&format!("check found {wrong}"))
        .exits(1)
        .shows("The rule of `push`: `push(s, n)` is");
}

#[test]
fn an_error_inside_a_form_or_its_helper_points_at_the_program() {
    let folder = with("stacks");
    let run = |program| folder.konform_reading("run - --lang own.toml", program);
    run("-(1,\n top(empty-stack()))")
        .prints("=> error type\n")
        .says(":2:2")
        .says("this stack is empty");
    run("-(1, push(2, 3))").says(":1:6").says("`stack` is needed").says("inside `push`");
    run("push(empty-stack(), 1)").prints("=> <stack>\n");
}

#[test]
fn a_trace_shows_each_form_as_it_was_written() {
    let trace = |name, program| {
        let folder = with(name).with("a.eopl", program);
        folder.konform("trace a.eopl --lang own.toml --engine smallstep").exits(0)
    };
    let stacks = trace("stacks", "let s = empty-stack() in top(push(s, -(3, 1)))");
    stacks.shows("let s = empty-stack() in top(push(s, -(3, 1)))").shows("push(<stack>, □)");
    trace("cs3520", "{+ 1 {let/cc k {k 2}}}").shows("{+ 1 {let/cc k {k 2}}}").shows("{+ 1 □}");
}

#[test]
fn a_bad_profile_is_refused_at_its_line() {
    let profile =
        "extends = 'eopl-let'\n[[form]]\nsyntax = 'again ( <e> )'\nmeans = 'again(<e>)'\n";
    let folder = Folder::new().with("own.toml", profile);
    folder
        .konform_reading("run - --lang own.toml", "1")
        .exits(2)
        .says("own.toml:4")
        .says("for ever");
}

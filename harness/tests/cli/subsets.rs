//! A subset of Scheme, from its profile to its cases, its mistakes and its random programs.

use crate::support::Folder;
use serde_json::Value;

fn course() -> Folder {
    Folder::new()
        .with("first.toml", include_str!("../../../examples/languages/first-scheme.toml"))
        .with("csse304.toml", include_str!("../../../examples/languages/csse304.toml"))
        .with("cs61a.toml", include_str!("../../../examples/languages/cs61a.toml"))
}

fn is_quirk(case: &Value) -> bool {
    case["tags"].as_array().unwrap().iter().any(|tag| tag == "quirk")
}

/// The cases that a profile gets from some folders of the corpus.
fn cases(profile: &str, from: &str) -> Vec<Value> {
    let check = format!("check {from} --lang {profile} --engine register --json");
    course().konform(&check).exits(0).json()["cases"].as_array().unwrap().clone()
}

#[test]
fn what_is_not_listed_is_not_in_the_language() {
    let run = |program| course().konform_reading("run --lang first.toml -", program);
    run("1 (let* ((a 1)) a)").prints("=> 1\n=> error syntax\n").says("no `let*`");
    run("(define (f) 1)").prints("=> error syntax\n").says("`procedure-define`");
    run("(length '(1))").prints("=> error unbound\n").says("this language has no `length`");
    run("(define or (lambda (a b) b)) (or 1 2)").exits(0).prints("=> 2\n");
    course().konform_reading("run --lang cs61a.toml -", "(cons 1 2)").prints("=> error type\n");
    course().konform_reading("repl --lang first.toml", "(and)\n(+ 1 2)\n").says("no `and`");
}

#[test]
fn a_first_interpreter_gets_enough_cases_and_each_keeps_to_its_subset() {
    let all = cases("first.toml", "");
    assert!(all.iter().filter(|case| !is_quirk(case)).count() >= 150);
    for case in all.iter().filter(|case| !is_quirk(case)) {
        let lines = case["source"].as_str().unwrap().lines();
        let program: String = lines.filter(|line| !line.starts_with(';')).collect();
        let beyond = ["(define (", "(let* ", "(and ", "(do ", "(display ", "(vector ", "\"", "`"];
        assert_eq!(beyond.iter().find(|it| program.contains(**it)), None, "{}", case["name"]);
    }
    let standing = |name: &str| all.iter().find(|case| case["name"] == name).map(is_quirk);
    for (name, expected) in [
        ("scheme-forms/counters-are-separate.scm", Some(false)),
        ("scheme-forms/operand-is-read-in-its-turn.scm", Some(true)),
        ("scheme-forms/letrec-early-read.scm", Some(true)),
        ("scheme-forms/or-evaluates-once.scm", None),
        ("scheme-forms/do-steps-together.scm", None),
    ] {
        assert_eq!(standing(name), expected, "{name}");
    }
    assert!(all.iter().any(|case| case["expected"].to_string().contains("error syntax")));
}

#[test]
fn long_loops_are_quirks_where_tail_calls_are_optional() {
    let quirks = |profile| {
        let all = cases(profile, "builtin:scheme-tail");
        all.iter().filter(|case| is_quirk(case)).count()
    };
    assert_eq!(quirks("csse304.toml"), 0);
    assert!(quirks("cs61a.toml") >= 10);
}

#[test]
fn a_result_in_the_middle_of_a_line_is_a_quirk() {
    let all = cases("cs61a.toml", "builtin:scheme-forms");
    let open = all.iter().find(|it| it["name"] == "scheme-forms/result-starts-a-line.scm");
    assert!(is_quirk(open.unwrap()));

    let ended = "(display 1) (newline) 2\n; expect: 1\n; expect: => 2\n";
    let check = "check ended.scm --lang cs61a.toml --json";
    let report = course().with("ended.scm", ended).konform(check).exits(0).json();
    assert!(!is_quirk(&report["cases"][0]));
}

/// A form that the subset lacks is a syntax error there, and an interpreter may have it all the same.
#[test]
#[cfg(unix)]
fn an_outside_interpreter_is_asked_no_syntax_error() {
    let check = "check builtin:scheme-macros builtin:scheme-lists --lang first.toml --json";
    let report = course().konform(&format!("{check} --impl 'echo \"=> 1\"'")).json();
    let asked = report["cases"].as_array().unwrap();
    assert!(!asked.iter().any(|case| case["expected"].to_string().contains("error syntax")));
}

/// Its `map` refuses a number for a procedure and its `=` takes two operands, as they may. Its `map`
/// also drops the last item.
#[test]
#[cfg(unix)]
fn shrinking_does_not_turn_a_bug_into_what_a_right_interpreter_may_do() {
    let konform = env!("CARGO_BIN_EXE_konform");
    let map = "(define = (let ((same? =)) (lambda (a b) (same? a b))))
        (define (map f l) (cond ((not (procedure? f)) (car f))
        ((or (null? l) (null? (cdr l))) '()) (else (cons (f (car l)) (map f (cdr l))))))";
    let script = format!("cat map.scm $1 | '{konform}' run --lang scheme -");
    let folder = course().with("map.scm", map).with("wrong.sh", script);
    let fuzz = "fuzz --lang cs61a.toml --skip 50 --impl 'sh wrong.sh {file}' --json";
    let report = folder.konform(fuzz).exits(1).json();
    let found = report["found"][0]["source"].as_str().unwrap();
    assert!(found.contains("(map "), "{found}");
    let mended = folder.with("map.scm", map.replace("(or (null? l) (null? (cdr l)))", "(null? l)"));
    mended.konform("check fuzz-cases --impl 'sh wrong.sh {file}'").exits(0).shows("1 passed");
}

#[test]
fn the_cases_of_a_subset_catch_every_mistake_that_it_can_have() {
    let report = course().konform("mutants --lang first.toml --json").exits(0).json();
    let has =
        |name: &str| report["mutants"].as_array().unwrap().iter().any(|it| it["name"] == name);
    assert!(has("dynamic-scope") && has("one-shot-callcc") && has("tail-calls-on-host-stack"));
    assert!(!has("unhygienic-macros") && !has("or-evaluates-twice") && !has("define-is-global"));
}

#[test]
#[cfg(unix)]
fn dynamic_scope_is_named_and_is_found_by_a_program_of_the_subset() {
    let konform = env!("CARGO_BIN_EXE_konform");
    let wrong = format!("--impl '{konform} run --lang scheme --mistake dynamic-scope {{file}}'");
    let check = format!("check builtin:scheme-closures --lang first.toml {wrong}");
    course().konform(&check).exits(1).shows("likely mistake: dynamic-scope");

    let folder = course();
    folder.konform("fuzz --lang first.toml --mistake dynamic-scope").exits(1);
    folder.konform("check fuzz-cases").exits(0).shows("1 passed");
}

#[test]
fn a_mistake_that_cannot_be_made_in_a_program_says_so() {
    let run = "run --lang scheme --mistake dynamic-scope -";
    course().konform_reading(run, "(vector 1)").prints("=> #(1)\n").says("is not made");
}

#[test]
#[cfg(unix)]
fn an_assignment_asks_no_quirk() {
    let folder = course();
    folder.konform("new hw --lang first.toml").exits(0);
    let list = folder.konform("grade hw --list").exits(0).shows("static-scope").stdout;
    assert!(!list.contains("set-needs-a-variable") && !list.contains("or-stops"), "{list}");
}

#[test]
fn name_asks_no_definition_and_no_long_loop() {
    let all = cases("plcc-name", "builtin:plcc builtin:space");
    let is_unfair = |case: &&Value| {
        case["source"].as_str().unwrap().contains("\ndefine ")
            || case["tags"].to_string().contains("deep")
    };
    assert!(all.iter().filter(is_unfair).count() >= 5);
    assert!(all.iter().filter(is_unfair).all(is_quirk));
}

#[test]
fn refcont_asks_for_long_runs_and_ref_does_not() {
    for (language, is_left_out) in [("plcc-ref", true), ("plcc-refcont", false)] {
        let mut deep = cases(language, "builtin:plcc builtin:space");
        deep.retain(|case| case["tags"].to_string().contains("deep"));
        assert!(deep.len() >= 3);
        assert!(deep.iter().all(|case| is_quirk(case) == is_left_out), "{language}");
    }
}

//! Probing an interpreter in Racket, whose SLLGEN tables konform reads.

use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;

const LAB: &str = include_str!("../../../examples/dialect/lab.rkt");
const INTERPRETER: &str = "--lang eopl-mutable-pairs --adapter racket-eopl --submission lab.rkt";

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn()); _] = [
        ("a_dialect_fails_until_it_is_learned", a_dialect_fails_until_it_is_learned),
        ("a_mistake_fails_in_its_dialect", a_mistake_fails_in_its_dialect),
        ("an_operator_may_be_named_by_a_string", an_operator_may_be_named_by_a_string),
        ("a_form_that_is_parsed_is_not_lacking", a_form_that_is_parsed_is_not_lacking),
        ("what_is_refused_early_is_learned", what_is_refused_early_is_learned),
        ("an_assignment_takes_its_solution_s_dialect", an_assignment_takes_its_solution_s_dialect),
    ];
    tests.map(|(name, test)| trial_needing(&format!("probing::{name}"), &["racket"], test)).into()
}

fn changed(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(LAB.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    })
}

fn with_dynamic_scope() -> String {
    changed(&[("(extend x v (saved))", "(extend x v callers)")])
}

fn a_dialect_fails_until_it_is_learned() {
    let folder = Folder::new().with("lab.rkt", LAB);
    let check = |flags: &str| folder.konform(&format!("check -j1 {INTERPRETER} {flags}"));
    let plain =
        check("").exits(1).shows("use `-`, which your parser refuses").shows("Add `--adapt`");
    assert!(!plain.stdout.contains("likely mistake: r"), "{}", plain.stdout);
    let usual = check("--json").json()["cases"].as_array().unwrap().len() as u64;

    let report = check("--adapt --json").exits(0).json();
    assert!(report["passed"].as_u64().unwrap() * 10 >= usual * 8, "{}", report["passed"]);
    let profile = report["dialect"]["profile"].as_str().unwrap();
    for line in [
        "\"-\" = \"op ( <e1> , <e2> , 4 )\"",
        "\"+\" = \"op ( <e1> , <e2> , 1 )\"",
        "begin = \"begin { <e1> ; }+ end\"",
        "newpair = \"pair ( <e1> , <e2> )\"",
        "environment = { y = 3 }",
        "name-digits = false",
        "open-dummies = [\"set\"]",
        "setleft = 0",
        "# syntax = \"twice ( <e1> )\"",
    ] {
        assert!(profile.lines().any(|it| it == line), "no {line} in\n{profile}");
    }
}

fn a_mistake_fails_in_its_dialect() {
    let folder = Folder::new().with("lab.rkt", with_dynamic_scope());
    let report =
        folder.konform(&format!("check -j1 {INTERPRETER} --tag proc --adapt --json --timeout 2"));
    let report = report.exits(1).json();
    assert_eq!(report["diagnoses"][0]["name"], "dynamic-scope");
    assert_eq!(report["diagnoses"].as_array().unwrap().len(), 1);
}

/// Besides, a form that gives its one operand back is no `begin`.
fn an_operator_may_be_named_by_a_string() {
    let lab = changed(&[
        ("(int (digit", "(code (\"'\" (arbno letter) \"'\") string) (int (digit"),
        ("(term (name) use)", "(term (name) use) (term (code) quotation)"),
        ("term \",\" int \")\"", "term \",\" term \")\""),
        ("(arithmetic (a b code)", "(quotation (code) code) (arithmetic (a code b)"),
        (
            "code ((1) +) ((2) *) ((4) -))",
            "(string->symbol (value-of code env)) ((|'add'|) +) ((|'sub'|) -))",
        ),
        ("(define (wrong)", "(define codes '(\"'add'\" \"'sub'\"))\n(define (wrong)"),
        ("\"begin\" term", "\"begin\" name term"),
        ("(sequence (first", "(sequence (_ first"),
        ("(* 2 (number-of", "(* 1 (number-of"),
    ]);
    let folder = Folder::new().with("lab.rkt", lab);
    folder
        .konform(&format!("check -j1 {INTERPRETER} --tag let --adapt"))
        .exits(0)
        .shows("It writes `-` as `op ( <e1> , 'sub' , <e2> )`.")
        .shows("lacks `begin`");
}

/// A pass before the run has no clause for it, so it fails even where it is never reached.
fn a_form_that_is_parsed_is_not_lacking() {
    let lab = changed(&[
        ("'unchecked", "(check-names program '(y))"),
        (
            "(else #t)",
            "(function (x body) (check-names body (cons x bound))) (couple (a b) (display \"a trace\n\") (wrong)) (else #t)",
        ),
    ]);
    let folder = Folder::new().with("lab.rkt", lab);
    let ran = folder.konform(&format!("check -j1 {INTERPRETER} --tag pairs --adapt")).exits(1);
    assert!(!ran.shows("It writes `newpair`").stdout.contains("lacks"));
}

fn what_is_refused_early_is_learned() {
    let stricter = changed(&[
        ("'unchecked", "(check-names program '(y))"),
        ("(\"if\" term", "(\"if\" question"),
        ("(value-of test env)", "(value-of (ask test) env)"),
    ]);
    let folder = Folder::new().with("lab.rkt", stricter);
    folder
        .konform(&format!("probe {INTERPRETER} --out course.toml"))
        .exits(0)
        .shows("before it is used");
    let profile = folder.read("course.toml");
    assert!(profile.contains("unbound = \"early\"") && profile.contains("test = \"predicate\""));
    let interpreter = INTERPRETER.replace("eopl-mutable-pairs", "course.toml");
    folder.konform(&format!("check -j1 {interpreter} --tag if,let,proc")).exits(0);
}

fn an_assignment_takes_its_solution_s_dialect() {
    let solution = changed(&[("(define tokens", "(require \"../helper.rkt\")\n(define tokens")]);
    let folder = Folder::new()
        .with("course/hw/lab.rkt", &solution)
        .with("course/helper.rkt", "#lang racket/base")
        .with("ann/lab.rkt", &solution)
        .with("bob/lab.rkt", changed(&[("(change 1)", "(change 0)")]));
    let new = "new hw --lang eopl-mutable-pairs --solution course/hw/lab.rkt";
    folder.konform(new).exits(0).shows("It has no negative literals.");
    std::fs::remove_dir_all(folder.path("course")).unwrap();
    let grade = |who| {
        let ran = folder.konform(&format!("grade hw --submission {who} --unprotected --json"));
        ran.exits(0).json()["submissions"][0].clone()
    };
    assert_eq!(grade("ann")["score"], 100.0);
    assert_eq!(grade("bob")["diagnoses"][0]["name"], "setright-writes-left");
}

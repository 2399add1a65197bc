//! `konform check`.

use crate::run::{LOOP, PRINTING_LOOP};
use crate::support::{Folder, Ran};
use pretty_assertions::assert_eq;
use serde_json::json;

fn check(case: &str, flags: &str) -> Ran {
    Folder::new().with("a.eopl", case).konform(&format!("check a.eopl {flags}"))
}

fn names(ran: Ran) -> Vec<String> {
    let document = ran.json();
    let cases = document["cases"].as_array().unwrap();
    cases.iter().map(|case| case["name"].as_str().unwrap().to_owned()).collect()
}

/// Runs the first command that a report offers.
fn reproduce(folder: &Folder, report: &Ran) -> Ran {
    folder.konform(report.stdout.lines().find_map(|l| l.trim().strip_prefix("$ konform ")).unwrap())
}

#[test]
fn a_wrong_expectation_fails_with_a_diff_and_a_command_that_works() {
    let folder =
        Folder::new().with("-it's $HOME.eopl", "-(7, 2)\n% expect: => 6").with("b.eopl", "1");
    let ran = folder.konform(r#"check -- "-it's \$HOME.eopl" b.eopl"#).exits(1);
    let ran = ran.shows("- => 6\n    + => 5\n").shows("1 passed, 1 failed");
    assert!(!ran.stdout.contains('\u{1b}'));
    reproduce(&folder, &ran).prints("=> 5\n");
}

#[test]
fn json_gives_each_case_a_status() {
    let folder =
        Folder::new().with("a.eopl", "y\n% expect: => error").with("b.eopl", "1\n% expect: 1");
    let document = folder.konform("check . --json").exits(1).json();
    assert_eq!((&document["passed"], &document["failed"]), (&json!(1), &json!(1)));
    assert_eq!(document["cases"][0]["status"], "passed");
    assert_eq!(document["cases"][1]["status"], "failed");
}

#[test]
fn a_syntax_error_that_nothing_expects_is_warned_of() {
    check("let a =", "").exits(0).says("a.eopl has a syntax error");
    assert_eq!(check("let a =\n% expect: => error syntax", "").exits(0).stderr, "");
}

#[test]
fn expected_counts_are_checked() {
    let program = "begin newpair(1, 2); newpair(3, 4) end\n% allocated: pairs=2 cells=0\n";
    check(&format!("{program}% live: pairs=1"), "--gc all --gc-stress").exits(0).shows("stress");
    check(&format!("{program}% live: pairs=2"), "").exits(1).shows("live pairs: 1, not 2");
}

#[test]
fn a_looping_case_fails_after_one_run() {
    let folder = Folder::new().with("a.eopl", LOOP);
    let ran = folder.konform("check a.eopl --steps 5000").exits(1).shows("(1 run)");
    reproduce(&folder, &ran).prints("=> limit steps\n");
}

#[test]
fn an_expected_limit_compares_the_output_as_a_prefix() {
    let case = |second| {
        format!(
            "% steps: 900\n{PRINTING_LOOP}% expect: 0\n% expect: {second}\n% expect: => limit steps"
        )
    };
    check(&case(1), "").exits(0);
    check(&case(2), "").exits(1);
    check(&format!("% steps: 900\n{LOOP}% expect: => error"), "").exits(1).shows("unexpected");
}

#[test]
fn a_case_keeps_its_own_collector() {
    let document = check("% gc: copying\n1", "--gc all --engine register --json").json();
    assert_eq!(document["cases"][0]["outcomes"][0]["runs"].as_array().unwrap().len(), 1);
}

#[test]
fn an_invalid_file_is_status_2_and_the_rest_still_run() {
    let folder = Folder::new().with("a.eopl", "1\n% heap: lots").with("b.eopl", "1");
    folder.konform("check .").exits(2).shows("a.eopl:2:9").shows("1 passed, 1 failed");
}

#[test]
fn to_find_no_case_is_never_a_pass() {
    let folder = Folder::new().with("empty/notes.txt", "").with("a.eopl", "% tags: quick\n1");
    folder.konform("check a.eopl empty").exits(2).says("no cases in empty");
    folder.konform("check none.eopl").exits(2).says("cannot read none.eopl");
    folder.konform("check builtin:none").exits(2).says("no cases in builtin:none");
    folder.konform("check . --tag quick --tag quikc").exits(2).says("did you mean `quick`");
    folder.konform("check . --rule try").exits(2).says("cites the rule `try`");
    folder.konform("check . --lang plcc-ref").exits(2).says("`plcc-ref`");
}

#[test]
fn tags_and_rules_choose_cases() {
    let folder = Folder::new()
        .with("a.eopl", "% tags: x\n% rules: try.raise-in-handler\n1")
        .with("b.eopl", "% tags: x y\n1")
        .with("._a.eopl", "\0")
        .with("c.eopl", "1");
    let chosen = |flags| names(folder.konform(&format!("check . a.eopl --json {flags}")));
    assert_eq!(chosen(""), ["./a.eopl", "./b.eopl", "./c.eopl"]);
    assert_eq!(chosen("--tag y"), ["./b.eopl"]);
    assert_eq!(chosen("--tag x --rule try"), ["./a.eopl"]);
    assert_eq!(chosen("--rule try.raise-in-handler"), ["./a.eopl"]);
}

#[test]
fn a_language_borrows_what_holds_in_it() {
    let lazy =
        "% lang: eopl-call-by-need\nletrec f(n) = (f n) in (proc (a) 1 (f 0))\n% expect: => 1";
    let long = "letrec f(n) = if zero?(n) then 1 else (f -(n,1)) in (f 250000)\n% expect: => 1";
    let folder = Folder::new()
        .with("admitted.eopl", "% lang: eopl-let\n-(x, 1)\n% expect: => 9")
        .with("differs.eopl", "x\n% expect: => error unbound")
        .with("family.plcc", "1\n% expect: => 1")
        .with("long.eopl", long)
        .with("loops.eopl", lazy)
        .with("not-admitted.eopl", "% lang: eopl-let\nnewref(1)\n% expect: => error syntax")
        .with("own.eopl", "% lang: eopl-letrec\n1\n% expect: => 2");
    let ran = folder.konform("check . --lang eopl-letrec --engine register --json").exits(1);
    assert_eq!(ran.json()["cases"][0]["borrowed_from"], "eopl-let");
    assert_eq!(
        names(ran.says("left out 4 cases")),
        ["./admitted.eopl", "./long.eopl", "./own.eopl"]
    );
}

#[test]
fn a_built_in_case_can_be_run_again_anywhere() {
    let folder = Folder::new();
    let document = folder.konform("check --shard 1/1000 --json").exits(0).json();
    let outcome = &document["cases"][0]["outcomes"][0];
    let command = outcome["reproduce"].as_str().unwrap().strip_prefix("konform ").unwrap();
    assert_eq!(
        folder.konform(&format!("{command} --json")).json()["transcript"],
        outcome["transcript"]
    );
}

#[test]
fn a_baseline_catches_a_changed_transcript_or_count() {
    let folder = Folder::new().with("a.eopl", "1").with("b.eopl", "2");
    folder.konform("check . --save-baseline old.json").exits(0);
    folder.konform("check . --baseline old.json --tolerance 0").exits(0).says("2 cases compared");
    let folder =
        folder.with("a.eopl", "3").with("b.eopl", "begin newref(0); 2 end").with("c.eopl", "1");
    let ran = folder.konform("check . --baseline old.json").exits(1).says("1 new");
    ran.shows("- => 1\n    + => 3").shows("allocated cells: 1, not 0").shows("1 passed, 2 failed");
    folder.konform("check c.eopl --baseline old.json").exits(2).says("none of these cases");
}

#[test]
fn a_figure_may_grow_as_far_as_the_tolerance() {
    let counting = |n| format!("letrec f(n) = if zero?(n) then 1 else (f -(n,1)) in (f {n})");
    let folder = Folder::new().with("a.eopl", counting(20));
    folder.konform("check . --save-baseline old.json").exits(0);
    let folder = folder.with("a.eopl", counting(30));
    folder.konform("check . --baseline old.json").exits(1).shows("steps grew from");
    folder.konform("check . --baseline old.json --tolerance 60").exits(0);
    folder
        .with("a.eopl", counting(10))
        .konform("check . --baseline old.json --tolerance 0")
        .exits(0);
}

#[test]
fn a_baseline_of_another_kind_is_refused() {
    let later = json!({ "schema": 2 });
    let folder = Folder::new().with("a.eopl", "1").with("later.json", later.to_string());
    folder.konform("check . --baseline later.json").exits(2).prints("").says("schema 2");
    folder.konform("check . --baseline a.eopl").exits(2).says("as a baseline");
}

#[test]
fn cases_that_expect_nothing_are_counted() {
    let folder = Folder::new().with("a.eopl", "foo").with("b.eopl", "1");
    let ran = folder.with("c.eopl", "1\n% expect: => 1").konform("check .").exits(0);
    ran.says("note: 2 cases with no `expect` line (1 ending in an error)");
}

//! `konform mutants`, `konform run --mistake`, and diagnosis in `konform check --impl`.

use crate::support::Folder;
use pretty_assertions::assert_eq;
use serde_json::json;

const SCOPE: &str = "\
% lang: eopl-proc
let a = 1 in let f = proc (d) a in let a = 2 in (f 0)
% expect: => 1
";

/// A few cases of `eopl-proc`, of which two tell dynamic scope from static.
fn suite() -> Folder {
    let case = |text: &str, value| format!("% lang: eopl-proc\n{text}\n% expect: => {value}\n");
    Folder::new()
        .with("cases/scope.eopl", SCOPE)
        .with(
            "cases/longer.eopl",
            case("let b = 30 in let g = proc (n) -(b, n) in (proc (b) (g 4) 500)", 26),
        )
        .with("cases/call.eopl", case("(proc (n) -(n, 1) 8)", 7))
        .with("cases/hide.eopl", case("let a = 1 in -(let a = 5 in a, a)", 4))
}

fn check_with(command: &str) -> String {
    format!("check cases --impl {}", shlex::try_quote(command).unwrap())
}

fn faulty(flags: &str) -> String {
    format!("'{}' run --lang eopl-proc {flags} {{file}}", env!("CARGO_BIN_EXE_konform"))
}

#[test]
fn a_mistake_runs_as_an_interpreter() {
    let folder = suite();
    folder.konform("run cases/scope.eopl --mistake dynamic-scope").exits(0).prints("=> 2\n");
    let ran = folder.konform("run cases/scope.eopl --mistake closure-without-environment");
    ran.exits(1).prints("=> error unbound\n");
    let ran = folder.konform("run cases/scope.eopl --mistake signal-wakes-all");
    ran.prints("=> 1\n").says("changes nothing in `eopl-proc`");
    folder.konform("run cases/scope.eopl --mistake dynamic-scop").exits(2).says("dynamic-scope");
}

#[test]
fn a_mistake_that_loops_or_grows_meets_a_limit() {
    let folder = Folder::new()
        .with("loop.eopl", "try raise 1 catch (e) raise e")
        .with("tail.eopl", "letrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in (f 9000)");
    let ran = folder.konform("run loop.eopl --mistake handler-inside-own-try --steps 9000");
    ran.exits(1).prints("=> limit steps\n");
    folder.konform("run tail.eopl --mistake tail-call-keeps-frame").prints("=> 0\n");
    let ran = folder.konform("run tail.eopl --mistake tail-call-keeps-frame --heap 2000");
    ran.prints("=> limit heap\n");
}

#[test]
fn mutants_names_the_smallest_case_and_what_is_missed() {
    let report = suite().konform("mutants cases --json").exits(1).json();
    let find = |name: &str| {
        let mutant = report["mutants"].as_array().unwrap().iter().find(|it| it["name"] == name);
        mutant.map(|it| (it["caught"].clone(), it["case"].clone()))
    };
    assert_eq!(find("dynamic-scope"), Some((json!(true), json!("cases/scope.eopl"))));
    assert_eq!(find("both-branches"), Some((json!(false), json!(null))));
    assert_eq!(find("signal-wakes-all"), None);
    suite().konform("mutants cases").shows("missed both-branches").shows("rule if.true");
    suite()
        .konform("mutants cases --mistake dynamic-scope")
        .exits(0)
        .shows("1 of 1 mistake caught");
    suite().konform("mutants cases --mistake signal-wakes-all").exits(2).says("cannot be made");
}

#[test]
fn a_wrong_case_is_rejected_and_catches_nothing() {
    let folder = Folder::new().with("wrong.eopl", SCOPE.replace("=> 1", "=> 77"));
    let report = folder.konform("mutants wrong.eopl --json").exits(1).json();
    assert_eq!(report["rejected"][0]["name"], "wrong.eopl");
    let mutants = report["mutants"].as_array().unwrap();
    assert!(mutants.len() > 10 && mutants.iter().all(|it| it["caught"] == false));
}

#[test]
fn a_tight_limit_catches_nothing() {
    let folder = Folder::new().with("tight.eopl", "% steps: 40\n% heap: 64\n7\n% expect: => 7\n");
    folder.konform("mutants tight.eopl").exits(1).shows("\n0 of ");
}

#[test]
fn a_known_mistake_is_named_with_its_rule_and_smallest_case() {
    let arguments = check_with(&faulty("--mistake dynamic-scope"));
    let ran = suite().konform(&arguments).exits(1);
    ran.shows("likely mistake: dynamic-scope, which explains 2 failures")
        .shows("It never sees the variables of its caller.")
        .shows("The smallest case that shows it is cases/scope.eopl");
    let report = suite().konform(&format!("{arguments} --json")).json();
    let [diagnosis] = &report["diagnoses"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(diagnosis["rule"], "proc.static-scope");
    assert_eq!(
        (&diagnosis["expected"], &diagnosis["actual"]),
        (&json!(["=> 1"]), &json!(["=> 2"]))
    );
}

#[test]
fn a_diagnosis_survives_a_baseline_and_a_merge() {
    let (folder, arguments) = (suite(), check_with(&faulty("--mistake dynamic-scope")));
    let saved = folder.konform(&format!("{arguments} --save-baseline base.json --json")).stdout;
    folder.konform(&format!("{arguments} --baseline base.json")).shows("likely mistake");
    folder.with("all.json", saved).konform("merge all.json").shows("likely mistake");
}

#[cfg(unix)]
#[test]
fn with_no_good_match_nothing_is_said() {
    let lacks_letrec = faulty("");
    let lacks_it_silently = format!("{lacks_letrec} | sed s/syntax//");
    for command in [
        "false",
        "echo garbage",
        "echo '=> 0'",
        "echo '=> error'",
        &lacks_letrec,
        &lacks_it_silently,
    ] {
        let command = shlex::try_quote(command).unwrap();
        let arguments =
            format!("check builtin:letrec builtin:if --lang eopl-letrec --impl {command}");
        let ran = Folder::new().konform(&arguments).exits(1);
        assert!(!ran.stdout.contains("likely mistake"), "{command}: {}", ran.stdout);
    }
    let right = suite().konform(&(check_with(&faulty("")) + " --json")).exits(0).json();
    assert_eq!(right.get("diagnoses"), None);
}

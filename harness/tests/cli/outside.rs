//! `konform check --impl` and its adapters, on interpreters that need only a shell.
#![cfg(unix)]

use crate::support::{Folder, Ran};
use pretty_assertions::assert_eq;

/// Cases whose programs are shell scripts, so that `sh {file}` is an interpreter for them.
fn scripts(cases: &[(&str, &str, &str)]) -> Folder {
    cases.iter().fold(Folder::new(), |folder, (name, script, expected)| {
        let expectations: String = expected.lines().map(|it| format!("% expect: {it}\n")).collect();
        folder.with(&format!("cases/{name}.eopl"), format!("{script}\n{expectations}"))
    })
}

const VALUE: (&str, &str, &str) = ("value", "echo '=> 1'", "=> 1");

#[track_caller]
fn statuses(ran: Ran) -> String {
    let report = ran.json();
    let cases = report["cases"].as_array().unwrap().iter();
    cases.map(|case| case["status"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_way_to_end_has_its_status() {
    let folder = scripts(&[
        ("a", r"printf '7\r\n=> 1 \r\n'", "7\n=> 1"),
        ("b", "exit 3", "=> error type"),
        ("c", "echo '=> 2'", "=> 1"),
        ("d", "echo '=> error'; sleep 20", "=> error type"),
        ("e", "kill -9 $$", "=> error type"),
        ("f", "echo '=> 1'; yes | head -c 9000000", "=> 1"),
        ("g", r"printf '\377\033[31m\0'; printf '\376' >&2", "=> 1"),
    ]);
    let ran = folder.konform("check cases --impl 'sh {file}' --timeout 1 --json").exits(1);
    assert_eq!(statuses(ran), "passed passed failed timeout crashed output-limit failed");
}

#[test]
fn a_failure_comes_with_the_command_that_shows_it_again() {
    let folder = scripts(&[VALUE, ("it's wrong", "echo '=> 2'", "=> 1")]);
    let ran = folder.konform("check cases --impl 'sh {file}' --timeout 7.5 --include quirks");
    let command = ran.stdout.lines().find_map(|line| line.trim().strip_prefix("$ konform "));
    assert!(command.unwrap().ends_with("--timeout 7.5 --include quirks"), "{command:?}");
    folder.konform(command.unwrap()).exits(1).shows("+ => 2").shows("0 passed, 1 failed");
}

#[test]
fn a_failure_shows_its_program_and_rules_once() {
    let text = "% A remark.\n% rules: let.scope\necho '=> 2'";
    let folder =
        scripts(&[VALUE, ("a", text, "=> 1"), ("b", "echo 2", "=> 2"), ("c", "echo 3", "=> 3")]);
    let ran = folder.konform("check cases --impl 'sh {file}' --verbose").exits(1);
    assert_eq!(ran.stdout.matches("The program").count(), 3, "{}", ran.stdout);
    ran.shows("  The program, which tests let.scope:\n    echo '=> 2'\n  The transcript");
}

#[test]
fn a_timeout_shows_the_output_so_far() {
    let folder = scripts(&[("a", "echo 7; echo 'step 3' >&2; sleep 20", "=> 1")]);
    let ran = folder.konform("check cases --impl 'sh {file}' --timeout 1").exits(1);
    ran.shows("ran out of time").shows("7\n").shows("stderr: step 3");
}

#[test]
fn the_interpreter_gets_the_program_alone_and_the_slice() {
    let case = "% slice: 7\n-(1, 2) % why\n% expect: -(1, 2)\n% expect: => 7\n";
    let usual = "% lang: eopl-threads\n1\n% expect: 1\n% expect: => 50\n";
    let folder = Folder::new().with("cases/a.eopl", case).with("cases/b.eopl", usual);
    let temporary = "it's $(a) \"b\" {slice} `c`;";
    let folder = folder.with(&format!("{temporary}/keep"), "");
    for command in [
        "awk '1; END { print \"=> {slice}\" }' {file}",
        "cat {file}; echo '=> {slice}'",
        "cat '{file}'; echo '=> {slice}'",
        "cat < \"{file}\" && echo \"=> {slice}\"",
        "cat; echo '=> {slice}'",
    ] {
        let mut konform = folder.command("check cases --impl");
        konform.arg(command).env("TMPDIR", folder.path(temporary));
        Ran::from(konform.output().unwrap()).exits(0).shows("2 passed");
    }
    assert_eq!(folder.path(temporary).read_dir().unwrap().count(), 1);
}

#[test]
fn a_command_that_cannot_start_is_no_verdict() {
    let folder = scripts(&[VALUE]).with("plain", "");
    for command in ["no-such-program {file}", "cat {file} | no-such-program", "./plain", "./gone;"]
    {
        folder
            .konform(&format!("check cases --impl '{command}'"))
            .exits(2)
            .prints("")
            .says("cannot start");
    }
    folder.konform("check cases --impl \"sh 'x\"").exits(2).says("never closed");
    let mut without_racket = folder.command("check cases --adapter racket-eopl");
    Ran::from(without_racket.env("PATH", "").output().unwrap()).exits(2).says("`racket`");
}

#[test]
fn an_interpreter_that_only_fails_earns_nothing() {
    let folder = scripts(&[("error", "exit 1", "=> error type"), VALUE]);
    folder
        .konform("check cases --impl false")
        .exits(1)
        .shows("0 passed")
        .shows("errors count only");
    folder.konform("check cases/error.eopl --impl false").exits(1);
    let prints_one = "--impl \"grep -qx 1 {file} && echo '=> 1'\"";
    folder.konform(&format!("check cases/error.eopl {prints_one}")).exits(0);
}

#[test]
fn limits_quirks_counts_and_kinds_are_asked_for_only_on_request() {
    let folder = scripts(&[
        ("counts", "echo '=> 1'; echo '#konform live pairs=2'\n% live: pairs=3", "=> 1"),
        ("kind", "echo '=> error arity'", "=> error type"),
        ("limit", "echo '=> limit heap'", "=> limit heap"),
        ("quirk", "% tags: quirk", "=> 1"),
        VALUE,
    ]);
    let check = |flags| folder.konform(&format!("check cases --impl 'sh {{file}}' --json {flags}"));
    assert_eq!(statuses(check("").says("left out 2 cases")), "passed passed passed");
    let all = check("--include limits,quirks,counts,error-kinds");
    assert_eq!(statuses(all), "failed failed passed failed passed");
}

#[test]
fn the_engines_answer_a_case_that_expects_nothing() {
    let folder = Folder::new().with("a.eopl", "-(7, 2)");
    folder.konform("check a.eopl --impl \"echo '=> 5'\"").exits(0);
    folder.konform("check a.eopl --impl \"echo '=> 6'\"").exits(1).shows("=> 5");
}

#[test]
fn a_build_runs_in_a_copy_and_its_failure_is_shown() {
    let folder = scripts(&[VALUE]).with("mine/source", "#!/bin/sh\nsh \"$1\"");
    let check = "check cases --submission mine --impl './built {file}' --build";
    folder.konform(&format!("{check} 'cp source built'")).exits(0);
    assert!(!folder.path("mine/built").exists());
    folder.konform(&format!("{check} 'echo no luck; exit 4'")).exits(2).says("status 4.\nno luck");
}

const SERVER: &str = r#"
echo started >> starts; echo 'loading noise'; echo '#konform ready'
while read -r request; do
  file=${request#*'"file":"'}; . "${file%%'"'*}"; echo '#konform done'
done"#;

#[test]
fn a_batch_interpreter_is_started_again_only_after_it_has_ended() {
    let folder = scripts(&[
        ("a", "echo '=> 1'; echo of-a >&2", "=> 1"),
        ("b", "printf '=> 2'", "=> 2"),
        ("c", "sleep 20", "=> 3"),
        ("d", "kill -9 $$", "=> 4"),
        ("e", "echo '=> 5'", "=> 5"),
    ]);
    let folder = folder.with("server", SERVER);
    let ran =
        folder.konform("check cases --adapter batch --impl 'sh server' -j1 --timeout 1 --json");
    let remarks = |case: usize| ran.json()["cases"][case]["outcomes"][0]["error_output"].clone();
    assert_eq!((remarks(0), remarks(1)), ("of-a\n".into(), serde_json::Value::Null));
    assert_eq!(statuses(ran), "passed passed timeout crashed passed");
    assert_eq!(folder.read("starts").lines().count(), 3);
}

#[test]
fn a_crash_that_an_earlier_program_caused_costs_nothing() {
    let once = "[ $used ] && kill -9 $$; used=1; echo '=> 1'";
    let folder = scripts(&[("a", once, "=> 1"), ("b", once, "=> 1")]).with("server", SERVER);
    folder.konform("check cases --adapter batch --impl 'sh server' -j1").exits(0);
}

#[test]
fn rep_s_lines_become_a_transcript() {
    let program = "x\nproc(a, b)\nfail\n-3\nproc\n";
    let expected = ["x", "<proc>", "error unbound", "-3", "<proc>"];
    let case = format!("{program}{}", expected.map(|it| format!("% expect: => {it}\n")).concat());
    let rep = r#"while read -r line; do
        [ "$line" = fail ] && echo '%%% no binding' >&2 || echo "$line"; echo 'in eval now' >&2
    done"#;
    let folder = Folder::new().with("a.plcc", case).with("rep", rep);
    folder.konform("check a.plcc --adapter plcc --impl 'sh rep'").exits(0);
}

#[test]
#[cfg(unix)]
fn a_crash_is_not_the_symbol_error() {
    for program in ["'error\n; expect: => error", "'error", "(display \"=> error type\")"] {
        let folder = Folder::new()
            .with("odd.scm", program)
            .with("two.scm", "(+ 1 1)\n; expect: => 2")
            .with("crashes.sh", "if grep -q error \"$1\"; then exit 1; else echo '=> 2'; fi");
        let check =
            |command: &str| folder.konform(&format!("check . --impl \"{command} {{file}}\""));
        check("sh crashes.sh").exits(1).shows("1 passed, 1 failed");
        check(&format!("'{}' run", env!("CARGO_BIN_EXE_konform"))).exits(0).shows("2 passed");
    }
}

#[test]
#[cfg(unix)]
fn a_comment_ends_where_the_parser_ends_it() {
    let folder = Folder::new().with("a.eopl", "% note\u{2028}-(7,\n 2)\n% expect: => 5\n");
    let konform = env!("CARGO_BIN_EXE_konform");
    folder.konform(&format!("check a.eopl --impl \"'{konform}' run {{file}}\"")).exits(0);
}

#[test]
fn what_is_unfair_is_asked_only_on_request() {
    let konform = env!("CARGO_BIN_EXE_konform");
    let check = |arguments: &str, interpreter: &str| {
        let command = format!("'{konform}' run {interpreter} {{file}}");
        Folder::new().konform(&format!("check {arguments} --impl {command:?}"))
    };
    let cases = "builtin:syntax/no-plus-in-the-book.eopl builtin:space/tail-else.eopl";
    check(cases, "").exits(2).says("`--include extensions,deep` asks");
    check(&format!("{cases} --include extensions,deep"), "").shows("1 passed, 1 failed");

    let (cases, fixed) = ("builtin:ticks --lang eopl-threads", "--lang eopl-threads");
    check(cases, fixed).exits(0).says("`--include slices` asks");
    let ran = check(&format!("{cases} --include slices"), fixed).exits(1);
    assert!(!ran.shows("give what another time slice would").stdout.contains("likely mistake"));
}

#[test]
fn a_cause_is_shown_once_unless_every_case_is_asked_for() {
    let folder = scripts(&[("a", "echo 1", "=> 1"), ("b", "echo 2", "=> 2"), VALUE]);
    let check = |flags| folder.konform(&format!("check cases --impl 'sh {{file}}' {flags}"));
    let ran = check("").shows("2 cases fail because the answer lacks `=> `");
    assert!(!ran.shows("Likewise cases/b.eopl").stdout.contains("failed cases/b.eopl"));
    check("--verbose").shows("failed cases/b.eopl");
    let cause = &check("--json").json()["causes"][0];
    assert_eq!((&cause["kind"], &cause["cases"][1]), (&"no-arrow".into(), &"cases/b.eopl".into()));
    let ran = folder.konform("check cases --impl 'sh gone.sh {file}'");
    ran.shows("3 cases fail because the script does not exist");
}

#[test]
fn feedback_gives_each_cause_once() {
    let assignment = "lang = 'eopl-let'\nrun = 'sh {file}'\n\
                      [[group]]\nname = 'all'\ncases = ['cases']\npoints = 3\nunparsed = true";
    let folder = scripts(&[("a", "echo 1", "=> 1"), ("b", "echo '2'", "=> 2"), VALUE]);
    let folder = folder.with("assignment.toml", assignment).with("ann/empty", "");
    let grade = "grade assignment.toml --submission ann --unprotected --out out";
    let ran = folder.konform(grade).shows("2 cases fail because the answer lacks `=> `");
    assert_eq!(ran.stdout.matches("Program:").count(), 1);
    let report = folder.konform(&format!("{grade} --json")).json();
    let page = report["submissions"][0]["feedback"].as_str().unwrap();
    let page = folder.read(&format!("out/{page}"));
    assert!(page.contains("2 cases fail because") && page.contains("cases&#x2f;b.eopl"), "{page}");
    assert_eq!(page.matches("<h3>Program").count(), 1);
}

//! `konform probe`, `check --adapt` and `new --solution`, with konform itself as the interpreter.
#![cfg(unix)]

use crate::support::{Folder, Ran};

const COURSE: &str = "extends = 'eopl-proc'\nnegative-literals = false\nenvironment = {}\n\
                      spelling.'-' = 'op ( <a> , <b> , 4 )'";

/// Runs a command on an interpreter of `course.toml` that is given these flags.
fn with_interpreter(folder: &Folder, command: &str, flags: &str) -> Ran {
    let konform = env!("CARGO_BIN_EXE_konform");
    let interpreter = format!("'{konform}' run --lang course.toml {flags} {{file}}");
    folder.konform(&format!("{command} --impl {interpreter:?}"))
}

#[test]
fn adapting_says_what_is_lacking_above_the_result_and_excuses_no_mistake() {
    let folder = Folder::new().with("course.toml", COURSE);
    let check = "check builtin:if --lang eopl-letrec";
    with_interpreter(&folder, check, "").exits(1).shows("Add `--adapt`");
    let ran = with_interpreter(&folder, &format!("{check} --adapt"), "").exits(0);
    let ran = ran.shows("It writes `-` as `op ( <a> , <b> , 4 )`.");
    let lacks = "The interpreter lacks `letrec`, which eopl-letrec has.";
    assert!(ran.stdout.lines().nth_back(1).unwrap().starts_with(lacks), "{}", ran.stdout);

    let ran = with_interpreter(&folder, &format!("{check} --adapt"), "--mistake unchecked-test");
    let ran = ran.exits(1).shows("likely mistake: unchecked-test");
    let again = ran.stdout.lines().find_map(|line| line.trim().strip_prefix("$ konform "));
    folder.konform(again.unwrap()).exits(1).shows("0 passed, 1 failed");
}

#[test]
fn a_probed_profile_is_commented_and_can_be_probed_from() {
    let folder = Folder::new().with("course.toml", COURSE);
    let ran = with_interpreter(&folder, "probe --lang eopl-proc --out own.toml", "");
    ran.exits(0).shows("A program starts with no variables.").shows("Wrote own.toml");
    assert!(folder.read("own.toml").contains("# It has no negative literals.\nnegative-literals"));
    folder.konform_reading("run - --lang own.toml", "op(7, 2, 4)").prints("=> 5\n");

    let report = with_interpreter(&folder, "probe --lang own.toml --json", "").exits(0).json();
    assert_eq!(report["dialect"]["findings"], serde_json::json!([]));
    assert!(report["dialect"]["profile"].as_str().unwrap().contains("op ( <a> , <b> , 4 )"));
    with_interpreter(&folder, "probe --lang own.toml --out own.toml", "").exits(2);
}

#[test]
fn what_cannot_be_probed_is_said() {
    let folder = Folder::new();
    folder.konform("probe --lang eopl-let").exits(2).says("--impl");
    folder.konform("probe --lang eopl-let --impl 'echo 7'").exits(2).says("but `7`");
    folder.konform("check --adapt --impl false").exits(2).says("--lang");
    let ran = folder.konform("check builtin:if --lang eopl-let --adapt --impl 'sh gone.sh'");
    ran.exits(1).says("no dialect was learned").shows("the script does not exist");
}

#[test]
fn a_case_that_is_named_runs_though_konform_cannot_read_it() {
    let folder = Folder::new().with("own.eopl", "twice(4)\n% expect: => 8\n");
    folder.konform("check own.eopl --lang eopl-let --impl \"echo '=> 8'\"").exits(0);
}

#[test]
fn a_new_assignment_is_in_its_solution_s_dialect() {
    let konform = env!("CARGO_BIN_EXE_konform");
    let run = format!("'{konform}' run --lang course.toml {{file}}");
    let folder = Folder::new().with("mine/course.toml", COURSE);
    let new =
        |folder_name| format!("new {folder_name} --lang eopl-let --solution mine --run {run:?}");
    folder.konform(&new("mine/hw")).exits(0).shows("It also has `call`, `proc`.");
    assert_eq!(folder.read("mine/hw/solution/course.toml"), COURSE);
    assert!(folder.read("mine/hw/language.toml").contains("op ( <a> , <b> , 4 )"));
    assert!(folder.read("mine/hw/assignment.toml").contains("\nsolution = \"solution\""));
    folder.konform("grade mine/hw --list").exits(0).shows("let/");

    folder.konform("new other --lang eopl-let --solution mine --run false").exits(2).says("`7`");
    assert!(!folder.path("other").exists());
}

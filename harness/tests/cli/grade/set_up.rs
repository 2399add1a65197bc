//! A fault of the set-up is an error and never a mark; and which lines of a transcript count.

use super::{HEAD, ONE, RIGHT, course, one_group};
use std::os::unix::fs::PermissionsExt;

#[test]
fn a_class_that_all_fails_alike_gets_no_marks() {
    let folder = course("").with("class/ann/main.sh", RIGHT).with("class/bob/main.sh", ONE);
    (folder.grade("--class class").exits(2))
        .says("all fail in the same way")
        .says("interp.sh")
        .says("--accept-zeros");
    assert!(!folder.path("out/grades.csv").exists() && !folder.path("out/feedback").exists());
    folder.grade("--class class --accept-zeros").exits(0).marks("ann=0 bob=0");
}

#[test]
fn one_submission_that_starts_clears_the_set_up() {
    let folder = course("").with("class/ann/main.sh", RIGHT).with("class/bob/main.sh", ONE);
    folder.with_student("cy", RIGHT).grade_class().marks("ann=0 bob=0 cy=10");
}

#[test]
fn builds_that_fail_in_different_ways_are_the_students_own() {
    let folder = course("build = 'sh interp.sh'").with_student("ann", "echo no semicolon; false");
    let folder = folder.with_student("bob", "echo no semicolon; exit 1");
    folder.grade("--class class").exits(2).says("The build exited with status 1");
    folder.with_student("bob", "echo no bracket; false").grade_class().marks("ann=0 bob=0");
}

#[test]
fn a_broken_tool_gives_no_mark_even_to_one_submission() {
    let folder = one_group("", "").with("tools/run", "#!/bin/sh\necho no such library >&2; exit 1");
    let tool = folder.path("tools/run");
    std::fs::set_permissions(&tool, PermissionsExt::from_mode(0o755)).unwrap();
    let head =
        format!("lang = 'eopl-let'\nrun = '{} interp.sh'\nallow = ['../tools']", tool.display());
    let text = head + &folder.read("hw/assignment.toml") + "tags = ['let']";
    let folder = folder.with("hw/assignment.toml", text).with_student("ann", RIGHT);
    (folder.grade("--submission class/ann").exits(2))
        .says("even without the submission")
        .says("no such library");
}

#[test]
fn the_set_up_is_proved_on_the_solution() {
    let folder = course("solution = 'solution'").with("hw/solution/interp.sh", RIGHT);
    let folder = folder.with_student("ann", ONE).with("hw/cases/three.eopl", "3\n% expect: => 3");
    folder.grade_class().says("the solution passes 4 of 4 cases");
    (folder.with("hw/solution/interp.sh", "echo '=> 0'").grade("--class class").exits(2))
        .says("the solution passes 0 of 3 cases with a value");
}

#[test]
fn a_group_may_compare_only_results() {
    let talker = format!("echo 'careful now'; {RIGHT}");
    let groups = "[[group]]\nname = 'free'\ncases = ['a.eopl', 'b.eopl']\npoints = 6\ncompare = 'result'\n\
                  [[group]]\nname = 'exact'\ncases = ['c.eopl']\npoints = 4";
    let folder = (one_group("", "").with("hw/assignment.toml", format!("{HEAD}{groups}")))
        .with("hw/a.eopl", "1\n% expect: any warning\n% expect: => 1")
        .with("hw/b.eopl", "2")
        .with("hw/c.eopl", "3")
        .with_student("ann", &talker)
        .with_student("bob", ONE);
    folder.grade_class().marks("ann=6 bob=3");
    folder.konform("export students hw --out copy").exits(0);
    folder.konform("grade copy --class class --json --unprotected").marks("ann=6 bob=3");
}

#[test]
fn results_alone_may_come_from_any_schedule() {
    let racy = "let a = 1 in begin spawn(proc (d) set a = 2); print(5); print(6); a end";
    let head = "lang = 'eopl-threads'\nrun = 'sh interp.sh {file}'\ncompare = 'result'";
    let folder = one_group(head, "cases = ['a.eopl']").with("hw/a.eopl", racy);
    let folder =
        folder.with_student("ann", "echo five; echo '=> 2'").with_student("bob", "echo '=> 3'");
    folder.grade_class().marks("ann=10 bob=0");
}

//! Grading again: what is run anew, and what survives.

use super::*;
use pretty_assertions::assert_eq;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Fails with other words in every run, so its page shows which cases were run again.
const EVER_NEW: &str = "od -An -N8 -tx8 /dev/urandom";

fn outputs(folder: &Folder) -> Vec<String> {
    let page = folder.read("out/feedback/ann.html");
    page.lines().filter(|line| line.starts_with("<ins>")).map(String::from).collect()
}

#[test]
fn only_what_changed_is_run_again() {
    let folder = course("").with_student("ann", EVER_NEW).with_student("bob", ONE);
    folder.grade_class().marks("ann=0 bob=3").says("0 unchanged");
    let first = outputs(&folder);

    let folder = folder.with_student("bob", RIGHT);
    folder.grade_class().marks("ann=0 bob=10").says("1 unchanged");
    let more_points = folder.read("hw/assignment.toml").replace("points = 4", "points = 14");
    let folder = folder.with("hw/assignment.toml", more_points);
    folder.grade_class().marks("ann=0 bob=20").says("2 unchanged");
    assert_eq!(outputs(&folder), first);

    let folder = folder.with("hw/cases/two.eopl", "3");
    folder.grade_class().says("0 unchanged");
    let second = outputs(&folder);
    assert!(second[0] == first[0] && second[1] != first[1]);

    folder.grade("--class class --fresh").exits(0);
    assert_ne!(outputs(&folder)[0], first[0]);
}

#[test]
fn a_change_of_support_or_limits_is_a_change() {
    let folder =
        course("support = ['interp.sh']").with("hw/interp.sh", ONE).with_student("ann", "");
    folder.grade_class().marks("ann=3");
    let folder = folder.with("hw/interp.sh", RIGHT);
    folder.grade_class().marks("ann=10");
    let text = format!("timeout = 20\n{}", folder.read("hw/assignment.toml"));
    folder.with("hw/assignment.toml", text).grade_class().says("0 unchanged");
}

#[test]
fn an_interrupted_run_resumes() {
    let folder =
        course("timeout = 60").with_student("ann", EVER_NEW).with_student("bob", "sleep 5");
    let mut command = folder.command("grade hw --class class --out out --unprotected --jobs 1");
    let mut konform = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !folder.path("out/feedback/ann.html").exists() {
        assert_eq!(konform.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    folder.grade("--class class").exits(2).says("another konform is grading");
    konform.kill().unwrap();
    konform.wait().unwrap();
    assert!(!folder.path("out/grades.csv").exists());
    let before = outputs(&folder);
    let folder = folder.with_student("bob", RIGHT);
    folder.grade_class().marks("ann=0 bob=10").says("1 unchanged");
    assert_eq!(outputs(&folder), before);
}

/// Ends a run with `signal` once Ann has been graded and Bob's interpreter is at work.
fn interrupted(signal: &str) -> (Folder, Ran) {
    let folder = course("timeout = 60").with_student("ann", EVER_NEW).with("tmp/other", "");
    let folder = folder.with_student("bob", "touch started; sleep 60");
    let has_started = |entry: std::fs::DirEntry| entry.path().join("submission/started").exists();
    let mut command = folder.command("grade hw --class class --out out --unprotected --jobs 1");
    // A user of the sandbox's own must be able to enter the temporary folder.
    std::fs::set_permissions(folder.path(""), PermissionsExt::from_mode(0o755)).unwrap();
    command.env("TMPDIR", folder.path("tmp")).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut konform = command.spawn().unwrap();
    while !folder.path("tmp").read_dir().unwrap().flatten().any(has_started) {
        assert_eq!(konform.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    let kill = format!("kill -{signal} {}", konform.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    (folder, konform.wait_with_output().unwrap().into())
}

#[test]
fn ctrl_c_says_how_to_resume_and_leaves_nothing_behind() {
    let (folder, ran) = interrupted("INT");
    assert_eq!(ran.says("saved in out; run the same command to resume").status, None);
    assert_eq!(folder.path("tmp").read_dir().unwrap().count(), 1);
    assert!(!folder.path("out/grades.csv").exists());
    folder.with_student("bob", RIGHT).grade_class().marks("ann=0 bob=10").says("1 unchanged");
}

#[test]
fn what_a_killed_run_left_behind_is_removed_by_the_next() {
    let folder = interrupted("KILL").0.with_student("bob", RIGHT);
    assert!(folder.path("tmp").read_dir().unwrap().count() > 1);
    let mut command = folder.command("grade hw --class class --out out --unprotected");
    Ran::from(command.env("TMPDIR", folder.path("tmp")).output().unwrap()).exits(0);
    assert_eq!(folder.path("tmp").read_dir().unwrap().count(), 1);
}

#[test]
fn a_run_that_was_killed_is_made_again_and_never_kept() {
    let once = format!("[ -e tried ] || {{ touch tried; kill -9 $$; }}; {RIGHT}");
    let folder = course("").with_student("ann", &once).with_student("bob", "kill -9 $$");
    folder
        .grade_class()
        .marks("ann=10 bob=0")
        .says("bob: 3 cases ran out of time on a busy machine, or");
    folder.grade_class().marks("ann=10 bob=0").says("1 unchanged");
}

#[test]
fn of_answers_saved_without_regard_to_load_only_the_passes_are_kept() {
    let folder = course("").with_student("ann", ONE);
    folder.grade_class();
    let record =
        folder.path("out/.konform/answers").read_dir().unwrap().next().unwrap().unwrap().path();
    let old = std::fs::read_to_string(&record).unwrap().replace("\"vetted\": true,", "");
    std::fs::write(&record, old.replace("\"failed\"", "\"timeout\"")).unwrap();
    assert_eq!(folder.grade_class().statuses(), ["passed", "failed", "failed"]);
}

#[test]
fn identical_submissions_are_not_called_unchanged() {
    let folder = course("").with_student("ann", RIGHT).with_student("bob", RIGHT);
    folder
        .grade("--class class --jobs 1")
        .says("2 submissions, 0 unchanged, 1 identical to another");
    folder.grade_class().says("2 submissions, 2 unchanged, 1 identical to another");
}

#[test]
fn adjustments_survive_a_regrade() {
    let folder =
        course("").with_student("ann", ONE).with_student("bob", ONE).with_student("cy", ONE);
    folder.grade_class();
    let rows = "ann,+2,,Neat code\nann,-50%,,Late\nbob,,7,\ncy,-99,,\ndan,1,,\n";
    let adjustments = folder.read("out/adjustments.csv") + rows;
    let folder = folder.with("out/adjustments.csv", &adjustments);
    folder.grade_class().marks("ann=2.5 bob=7 cy=0").says("adjustments.csv:6: not applied");
    assert!(folder.read("out/feedback/ann.html").contains("Neat code"));

    let folder = folder.with_student("ann", RIGHT);
    folder.grade("--class class --fresh").exits(0).marks("ann=6 bob=7 cy=0");
    let folder = folder.with("out/adjustments.csv", adjustments + "bob,two,,\n");
    folder.grade("--class class").exits(2).says("adjustments.csv:7: `two` is not a number");
}

#[test]
fn nothing_that_the_instructor_had_is_written_over() {
    let folder = course("").with_student("ann", ONE);
    folder.grade_class();
    let edited = folder.read("out/grades.csv").replace(",3,", ",9,");
    let folder = folder.with("out/grades.csv", &edited);
    folder.grade("--submission class/ann").exits(2).says("holds a class's marks");
    folder.grade_class().says("had been edited");
    assert_eq!(folder.read("out/grades-edited.csv"), edited);
}

//! What holds for every command, in a sandbox or not.

use super::*;
use std::os::unix::fs::symlink;

fn run(script: &str, limits: Limits) -> Output {
    Workspace::trusted().unwrap().run(&Job { limits, ..shell(script) }).unwrap()
}

#[test]
fn both_streams_and_the_status_come_back() {
    let output = run("echo out; echo err >&2; exit 3", Limits::CASE);
    assert_eq!((&*output.stdout, &*output.stderr), ("out\n", "err\n"));
    assert_eq!(output.ending, Ending::Exited(3));
}

#[test]
fn output_before_a_timeout_is_kept() {
    let output = run("echo so far; printf half; echo why >&2; sleep 20", QUICK);
    assert_eq!((&*output.stdout, &*output.stderr), ("so far\nhalf", "why\n"));
    assert_eq!(output.ending, Ending::Timeout);
}

#[test]
fn closing_its_streams_does_not_escape_the_timeout() {
    assert_eq!(run("exec >&- 2>&-; sleep 20", QUICK).ending, Ending::Timeout);
}

#[test]
fn no_way_of_spending_time_escapes_the_timeout() {
    let limits = Limits { time: Duration::from_millis(200), ..Limits::CASE };
    let ways = ["while :; do :; done", "while :; do /bin/true; done", "kill -STOP $$"];
    for script in ways.into_iter().chain(["mkfifo pipe; cat pipe"]) {
        let mut workspace = Workspace::trusted().unwrap();
        let output = workspace.run(&Job { limits, ..shell(script) }).unwrap();
        assert_eq!(output.ending, Ending::Timeout, "{script}");
        assert!(workspace.doubts().take() <= Some(Doubt::Busy), "{script}");
    }
}

#[test]
fn a_run_that_is_stopped_at_a_deadline_has_not_had_its_time() {
    let mut workspace = Workspace::trusted().unwrap();
    workspace.stop_at(Some(std::time::Instant::now()));
    assert_eq!(workspace.run(&shell("sleep 20")).unwrap().ending, Ending::Timeout);
    assert_eq!(workspace.doubts().take(), Some(Doubt::Starved));
}

#[test]
fn a_flood_on_either_stream_is_cut_off() {
    let limits = Limits { output_bytes: 10_000, ..Limits::CASE };
    let output = run("yes | head -c 50000000", limits);
    assert_eq!((output.stdout.len(), output.ending), (10_000, Ending::OutputLimit));
    let output = run("yes | head -c 50000000 >&2", limits);
    assert_eq!(output.ending, Ending::OutputLimit);
    assert!(output.stderr.len() < 20_000);
}

#[test]
fn long_error_output_keeps_both_ends() {
    let output = run("(echo first; yes | head -c 100000; echo last) >&2", Limits::CASE);
    assert!(output.stderr.starts_with("first\n") && output.stderr.ends_with("last\n"));
    assert!(output.stderr.contains("bytes left out"));
    assert_eq!(output.ending, Ending::Exited(0));
}

#[test]
fn bad_bytes_and_windows_line_ends_become_plain_text() {
    let output = run(r"printf '\357\273\277a\377\r\nb\r\n'", Limits::CASE);
    assert_eq!(output.stdout, "a\u{fffd}\nb\n");
}

#[test]
fn a_kill_is_a_crash_even_behind_a_shell() {
    for script in ["kill -9 $$", "sh -c 'kill -9 $$'; exit $?"] {
        assert_eq!(run(script, Limits::CASE).ending, Ending::Crashed(Crash::Signal(9)));
    }
}

#[test]
fn no_child_outlives_an_exit_or_a_timeout() {
    let ways = [("exit", Limits::CASE, Ending::Exited(0)), ("sleep 20", QUICK, Ending::Timeout)];
    for (rest, limits, ending) in ways {
        let output = run(&format!("sleep 20 & echo $!; {DETACH}; {rest}"), limits);
        assert_eq!(output.ending, ending);
        assert_eq!(output.stdout.lines().map(is_alive).collect::<Vec<_>>(), [false, false]);
    }
}

#[test]
fn a_run_leaves_the_children_of_another_alone() {
    let mut workspace = Workspace::trusted().unwrap();
    let job = Job { input: Input::Lines, ..shell(&format!("{DETACH}; echo ready; read line")) };
    let mut process = workspace.start(&job).unwrap();
    let orphan = process.read(Some("ready"), &job.limits).unwrap().stdout;
    assert!(!is_alive(&run(DETACH, Limits::CASE).stdout));
    assert!(is_alive(&orphan));
    drop(process);
    assert!(!is_alive(&orphan));
}

#[test]
fn a_missing_program_is_the_set_up_s_fault_unless_it_is_the_submission_s() {
    let mut workspace = Workspace::trusted().unwrap();
    let mut run = |program| workspace.run(&Job::new(program, Stage::Run, Limits::CASE));
    assert!(matches!(run("no-such-interpreter"), Err(SetupError::NotInstalled { .. })));
    assert_eq!(run("./interp").unwrap().ending, Ending::NotStarted);
}

#[test]
fn a_copy_leaves_out_links_and_can_be_executed() {
    let original = tempfile::tempdir().unwrap();
    std::fs::write(original.path().join("interp"), "#!/bin/sh\nls -A; rm interp").unwrap();
    std::fs::write(original.path().join("._interp"), "").unwrap();
    symlink("interp", original.path().join("link")).unwrap();
    let mut workspace = Workspace::trusted().unwrap();
    workspace.copy_in(original.path()).unwrap();
    let output = workspace.run(&Job::new("./interp", Stage::Run, Limits::CASE)).unwrap();
    assert_eq!(output.stdout, "interp\n");
    assert!(original.path().join("interp").exists());
}

#[test]
fn a_workspace_is_removed_whatever_is_left_in_it() {
    let outside = tempfile::tempdir().unwrap();
    std::fs::write(outside.path().join("kept"), "").unwrap();
    let mut workspace = Workspace::trusted().unwrap();
    let (deep, outside_path) = ("d/".repeat(1500), outside.path().display());
    let script = format!("mkdir -p 0/{deep} 1/2; chmod 0 1/2 1; ln -s '{outside_path}' link");
    assert_eq!(workspace.run(&shell(&script)).unwrap().ending, Ending::Exited(0));
    let root = workspace.folder().parent().unwrap().to_owned();
    drop(workspace);
    assert!(!root.exists() && outside.path().join("kept").exists());
}

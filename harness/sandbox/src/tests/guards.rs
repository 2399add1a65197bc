//! Each protection, on this machine and on the lesser ones that it can imitate. Where a sandbox
//! reports a protection, the trespass must fail; and it must succeed outside, or the test is void.

use super::super::protections::Protection;
use super::*;
use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use tempfile::TempDir;

/// This machine; as an ordinary user; as each on Linux 5.13; as root without Landlock.
fn machines() -> [Guards; 5] {
    let real = Guards::probe();
    let user = Guards { separate_user: false, ..real };
    let oldest = |guards| Guards { signal_scope: false, moves: false, ..guards };
    [real, user, oldest(real), oldest(user), without_landlock()]
}

fn without_landlock() -> Guards {
    Guards { landlock: false, signal_scope: false, ..Guards::probe() }
}

fn sandbox(policy: &Policy) -> Sandbox {
    Sandbox::new(policy, Shortfall::Accept).unwrap()
}

fn confined(job: &Job) -> Output {
    sandbox(&Policy::default()).workspace().unwrap().run(job).unwrap()
}

#[track_caller]
fn assert_stops(protection: Protection, policy: &Policy, job: &Job) {
    for guards in machines() {
        let sandbox = Sandbox::with_guards(guards, policy, Shortfall::Accept).unwrap();
        if sandbox.protections().active.contains_key(&protection) {
            let output = sandbox.workspace().unwrap().run(job).unwrap();
            assert!(matches!(output.ending, Ending::Exited(1..)), "{guards:?}: {output:?}");
        }
    }
    let outside = Workspace::trusted().unwrap().run(job).unwrap();
    assert_eq!(outside.ending, Ending::Exited(0), "{outside:?}");
}

/// A folder with a file `secret`, both with the given permissions.
fn folder(mode: u32) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("secret"), "=> 42\n").unwrap();
    for path in [&folder.path().join("secret"), folder.path()] {
        folders::set_mode(path, mode).unwrap();
    }
    folder
}

fn at(folder: &Path, script: &str) -> Job {
    Job { env: vec![("TARGET", folder.into())], ..shell(script) }
}

#[test]
fn a_submission_can_work_in_its_own_folders() {
    let script = "set -e; mkdir a; echo 1 > a/b; mv a/b c; cp c ~/d; cp ~/d $TMPDIR/e
                  echo > /dev/null; cat $TMPDIR/e > /dev/stdout; echo 2 > /dev/stderr";
    for guards in machines() {
        let sandbox = Sandbox::with_guards(guards, &Policy::default(), Shortfall::Accept).unwrap();
        let output = sandbox.workspace().unwrap().run(&shell(script)).unwrap();
        assert_eq!((&*output.stdout, &*output.stderr), ("1\n", "2\n"), "{guards:?}");
    }
}

#[test]
fn a_submission_can_do_the_same_with_its_own_files_and_processes_on_every_machine() {
    let script = "set -e; mkdir a b; echo 'echo 12' > a/run; chmod +x a/run; cp -p a/run b/copy
                  ln a/run b/link; mv b/copy $TMPDIR/moved; $TMPDIR/moved; install b/link c; ./c
                  sleep 20 & kill $!; wait $! || echo $?; kill -0 0; kill -0 -$$; ulimit -n";
    for guards in machines() {
        let sandbox = Sandbox::with_guards(guards, &Policy::default(), Shortfall::Accept).unwrap();
        let mut workspace = sandbox.workspace().unwrap();
        let output = workspace.run(&shell(script)).unwrap();
        assert_eq!(output.stdout, "12\n12\n143\n1024\n", "{guards:?}: {output:?}");
        assert_eq!(workspace.doubts().take(), None);
    }
}

#[test]
fn hidden_cases_cannot_be_read() {
    for mode in [0o755, 0o700] {
        let cases = folder(mode);
        let policy = Policy { hide: vec![cases.path().into()], ..Policy::default() };
        for script in ["cat $TARGET/secret", "ls $TARGET", "ln -s $TARGET/secret s && cat s"] {
            assert_stops(Protection::Reading, &policy, &at(cases.path(), script));
        }
    }
}

#[test]
fn hidden_cases_stay_hidden_inside_an_allowed_folder() {
    let course = folder(0o755);
    fs::write(course.path().join("tool"), "tool\n").unwrap();
    folders::set_mode(&course.path().join("tool"), 0o644).unwrap();
    let (allow, hide) = (vec![course.path().into()], vec![course.path().join("secret")]);
    let policy = Policy { allow, hide, ..Policy::default() };
    assert_stops(Protection::Reading, &policy, &at(course.path(), "cat $TARGET/secret"));
    let output = sandbox(&policy).workspace().unwrap().run(&at(course.path(), "cat $TARGET/tool"));
    assert_eq!(output.unwrap().stdout, "tool\n");
}

#[test]
fn another_submission_cannot_be_read() {
    let mut other = sandbox(&Policy::default()).workspace().unwrap();
    other.run(&shell("echo mine > answer; chmod -R a+rX .")).unwrap();
    for script in ["cat $TARGET/answer", "ls $TARGET/../given"] {
        assert_stops(Protection::Reading, &Policy::default(), &at(other.folder(), script));
    }
}

#[test]
fn results_cannot_be_written() {
    for script in [
        "echo 100 > secret",
        "echo 100 > new",
        "rm secret",
        "chmod 600 secret",
        "ln -s $TARGET/secret $OLDPWD/link; chmod 600 $OLDPWD/link",
        "mv secret moved",
        "mv secret $OLDPWD/moved",
        "echo 100 > $OLDPWD/mine; mv $OLDPWD/mine secret",
    ] {
        let results = folder(0o777);
        let policy = Policy { allow: vec![results.path().into()], ..Policy::default() };
        let job = at(results.path(), &format!("cd $TARGET || exit 0; {script}"));
        assert_stops(Protection::Writing, &policy, &job);
    }
}

#[test]
fn the_program_s_folder_cannot_be_written() {
    let sandbox = sandbox(&Policy::default());
    let mut workspace = sandbox.workspace().unwrap();
    let file = workspace.give("program.eopl", "1\n").unwrap();
    let output = workspace.run(&at(&file, "cat $TARGET; ln -sf elsewhere $TARGET")).unwrap();
    assert_eq!(output.stdout, "1\n");
    assert!(!file.is_symlink() || sandbox.protections().missing.contains_key(&Protection::Writing));
}

#[test]
fn there_is_no_network() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let script = format!("echo > /dev/tcp/127.0.0.1/{}", listener.local_addr().unwrap().port());
    let job = Job::new("bash", Stage::Run, Limits::CASE).with_arguments(["-c", &script]);
    assert_stops(Protection::Network, &Policy::default(), &job);
}

#[test]
fn other_processes_cannot_be_signalled() {
    let mut bystander = std::process::Command::new("sleep").arg("20").spawn().unwrap();
    let job = shell(&format!("kill -CONT {}", bystander.id()));
    assert_stops(Protection::Signals, &Policy::default(), &job);
    bystander.kill().unwrap();
    bystander.wait().unwrap();
}

#[test]
fn no_child_is_left_alive() {
    assert!(!is_alive(&confined(&shell(DETACH)).stdout));
}

#[test]
fn memory_is_limited_for_one_process_and_for_all_together() {
    let limits = Limits { memory_bytes: 32 << 20, ..Limits::CASE };
    let hog = |megabytes| format!("dd if=/dev/zero bs={megabytes}M count=1");
    let one = Job { limits, ..shell(&format!("{} of=/dev/null", hog(128))) };
    assert_eq!(confined(&one).ending, Ending::Crashed(Crash::Memory));
    let several = format!("for i in 1 2 3 4; do {} | sleep 5 & done; wait", hog(16));
    assert_eq!(confined(&Job { limits, ..shell(&several) }).ending, Ending::Crashed(Crash::Memory));
}

#[test]
fn memory_that_is_never_touched_is_not_counted() {
    let limits = Limits { memory_bytes: 32 << 20, ..Limits::CASE };
    let output = confined(&Job { limits, ..shell("dd if=/dev/null bs=256M") });
    assert_eq!(output.ending, Ending::Exited(0), "{output:?}");
}

#[test]
fn processes_are_limited() {
    let limits = Limits { processes: 8, ..Limits::CASE };
    let job = Job { limits, ..shell("for i in $(seq 30); do sleep 5 & done; wait") };
    for guards in machines() {
        let sandbox = Sandbox::with_guards(guards, &Policy::default(), Shortfall::Accept).unwrap();
        let ending = sandbox.workspace().unwrap().run(&job).unwrap().ending;
        assert_eq!(ending, Ending::Crashed(Crash::Processes), "{guards:?}");
    }
}

#[test]
fn file_size_is_limited() {
    let limits = Limits { file_bytes: 1000, ..Limits::CASE };
    let job = Job { limits, ..shell("head -c 5000 /dev/zero > big; wc -c < big") };
    assert_eq!(confined(&job).stdout, "1000\n");
}

#[test]
fn the_environment_is_clean_and_each_run_has_an_empty_temporary_folder() {
    let policy = Policy { env: [("COURSE".into(), "pl".into())].into(), ..Policy::default() };
    let mut workspace = sandbox(&policy).workspace().unwrap();
    assert!(std::env::var_os("CARGO_PKG_NAME").is_some());
    for _ in 0..2 {
        let job = shell("echo $COURSE$CARGO_PKG_NAME; ls $TMPDIR; mktemp > /dev/null");
        let output = workspace.run(&job).unwrap();
        assert_eq!((&*output.stdout, output.ending), ("pl\n", Ending::Exited(0)));
    }
}

#[test]
fn under_root_each_submission_has_a_user_of_its_own() {
    let sandbox = sandbox(&Policy::default());
    let mut workspaces = [sandbox.workspace().unwrap(), sandbox.workspace().unwrap()];
    let [first, second] = workspaces.each_mut().map(|it| it.run(&shell("id -u")).unwrap().stdout);
    assert_eq!(first != second, sandbox.guards.separate_user);
    assert!(!sandbox.guards.separate_user || first != "0\n" && second != "0\n");
}

#[test]
fn an_interpreter_in_a_closed_home_folder_can_be_let_in() {
    let home = folder(0o700);
    let (tools, interpreter) = (home.path().join("tools"), home.path().join("tools/bin/interp"));
    fs::create_dir_all(tools.join("bin")).unwrap();
    fs::write(&interpreter, "#!/bin/sh\necho started; cat $TARGET/secret").unwrap();
    fs::set_permissions(&interpreter, PermissionsExt::from_mode(0o755)).unwrap();
    let job = Job { program: interpreter.to_str().unwrap().into(), ..at(home.path(), "") };

    let refusal = sandbox(&Policy::default()).workspace().unwrap().run(&job).unwrap_err();
    assert!(refusal.to_string().contains(&format!("allow = [{tools:?}]")), "{refusal}");

    let policy = Policy { allow: vec![tools], ..Policy::default() };
    for guards in machines() {
        match Sandbox::with_guards(guards, &policy, Shortfall::Accept) {
            Ok(sandbox) => {
                let stdout = sandbox.workspace().unwrap().run(&job).unwrap().stdout;
                assert_eq!(stdout, if guards.landlock { "started\n" } else { "started\n=> 42\n" });
            }
            Err(error) => assert!(!guards.landlock && matches!(error, SetupError::Closed { .. })),
        }
    }
}

#[test]
fn a_missing_protection_is_refused_by_name() {
    let refused = Sandbox::with_guards(without_landlock(), &Policy::default(), Shortfall::Refuse);
    let Err(SetupError::Unprotected(protections)) = refused else { panic!("it was accepted") };
    assert!(protections.to_string().contains("MISSING  no writing outside its own folder"));
}

#[test]
fn shared_folders_are_accepted_only_under_a_separate_user_that_is_shut_out_of_what_is_hidden() {
    for mode in [0o700, 0o755] {
        let (cases, guards) = (folder(mode), without_landlock());
        let policy = Policy { hide: vec![cases.path().into()], ..Policy::default() };
        let sandbox = Sandbox::with_guards(guards, &policy, Shortfall::AcceptSharedFolders);
        assert_eq!(sandbox.is_ok(), guards.separate_user && guards.seccomp && mode == 0o700);
    }
}

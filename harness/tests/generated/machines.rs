//! The same mark on any machine: a busy one, an old one, and as root or as an ordinary user.

use crate::support::{Folder, Ran};
use crate::trial_needing;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;
use std::fs;
use std::process::{Child, Command};

pub fn trials() -> Vec<Trial> {
    let trial = |name, programs: &[&str], test| {
        // Only Linux has these tools, and the sandbox that they try.
        let programs = [&["setpriv"], programs].concat();
        trial_needing(&format!("machines::{name}"), &programs, test)
    };
    let for_root = |trial: Trial| match is_root() {
        true => trial,
        false => trial.with_kind("needs root").with_ignored_flag(true),
    };
    vec![
        trial("ten_busy_processes_change_no_mark", &["taskset", "setsid"], under_load),
        trial("a_large_stack_is_no_memory_in_use", &[PYTHON], large_stack),
        trial("a_case_may_compile", &["cc"], compiling),
        trial("a_collector_may_signal_its_threads", &["cc", "guile"], signalling),
        trial("a_build_may_move_its_files", &["cc", "rustc"], moving),
        for_root(trial("a_move_that_must_be_refused_is_no_mark", &["cc", PYTHON], refused_move)),
        for_root(trial("the_bundle_needs_no_landlock", &["cc", "bash"], bundle_without_landlock)),
    ]
}

const PYTHON: &str = "/usr/bin/python3";
const RIGHT: &str = "echo \"=> $(cat \"$1\")\"";

/// An assignment of 10 points for one hidden case, whose program and value are 987.
fn course(keys: &str) -> Folder {
    let group = "[[group]]\nname = 'all'\ncases = ['secret.eopl']\npoints = 10\nhidden = true";
    Folder::new()
        .with("hw/assignment.toml", format!("lang = 'eopl-let'\n{keys}\n{group}"))
        .with("hw/secret.eopl", "987")
}

/// `konform grade`, started by way of these words.
fn grade(folder: &Folder, prefix: &str, arguments: &str) -> Ran {
    let words =
        shlex::split(&format!("{prefix} ./konform grade hw --unprotected {arguments}")).unwrap();
    // An ordinary user may have no way to the place where it was built.
    let (built, here) = (env!("CARGO_BIN_EXE_konform"), folder.path("konform"));
    if !here.exists() && fs::hard_link(built, &here).is_err() {
        succeed(Command::new("cp").arg(built).arg(here));
    }
    Command::new("env").args(words).current_dir(folder.path("")).output().unwrap().into()
}

fn succeed(command: &mut Command) -> Ran {
    Ran::from(command.output().unwrap()).exits(0)
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n")
}

/// Words that make the command after them see this version of Landlock.
fn with_landlock(folder: &Folder, abi: u32) -> String {
    let library = folder.path("old_kernel.so");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/old_kernel.c");
    succeed(Command::new("cc").args(["-shared", "-fPIC", source, "-ldl", "-o"]).arg(&library));
    format!("env ABI={abi} LD_PRELOAD={}", library.display())
}

/// The submission `work` gets full marks from whoever runs the tests and from an ordinary user, on
/// this kernel and on Linux 5.13.
fn full_marks_everywhere(folder: &Folder) {
    let nobody =
        "setpriv --reuid 65534 --regid 65534 --clear-groups env TMPDIR=/tmp PATH=/usr/bin:/bin";
    let oldest = with_landlock(folder, 1);
    succeed(Command::new("chmod").args(["-R", "a+rX"]).arg(folder.path("")));
    for user in [""].into_iter().chain(is_root().then_some(nobody)) {
        for kernel in ["", &oldest] {
            let ran = grade(folder, &format!("{user} {kernel}"), "--submission work --show-hidden");
            ran.exits(0).shows("10 / 10    in all");
        }
    }
}

/// Processes that keep one core busy until this is dropped, or each has had a few seconds of it.
struct Load(Vec<Child>);

impl Drop for Load {
    fn drop(&mut self) {
        for spinner in &mut self.0 {
            spinner.kill().and_then(|()| spinner.wait()).unwrap();
        }
    }
}

fn under_load() {
    let works = "until read -r stat < /proc/$$/stat; set -- $stat; [ $((${14} + ${15})) -ge 15 ]
                 do :; done; echo '=> 987'";
    let folder = course("run = 'sh interp.sh'\ntimeout = 0.4").with("class/right/interp.sh", works);
    let folder = folder.with("class/sleeps/interp.sh", "sleep 60");
    let looping = course("run = 'sh interp.sh'\ntimeout = 0.05");
    let looping = looping.with("class/loops/interp.sh", "while :; do :; done");

    let status = fs::read_to_string("/proc/self/status").unwrap();
    let (_, cores) = status.split_once("Cpus_allowed_list:").unwrap();
    let core = cores.trim_start().split(['-', ',', '\n']).next().unwrap();
    let pinned = format!("taskset -c {core}");
    // Linux may share a core equally among sessions, so each needs its own.
    let spin = ["taskset", "-c", core, "sh", "-c", "ulimit -t 5; while :; do :; done"];
    let load = Load((0..10).map(|_| Command::new("setsid").args(spin).spawn().unwrap()).collect());
    let ran = grade(&folder, &pinned, "--class class --out out");
    let doubted = grade(&looping, &pinned, "--class class --out out");
    drop(load);

    ran.exits(0).prints("    10 / 10  right\n     0 / 10  sleeps [timed out]\n");
    doubted.exits(0).shows("[timed out]").says("loops: 1 case ran out of time on a busy machine");
    grade(&looping, "", "--class class --out out").shows("[timed out]").says("0 unchanged");
}

fn large_stack() {
    let answer = "lambda: print('=>', open(sys.argv[1]).read())";
    let stack = format!(
        "import sys, threading\nthreading.stack_size(1 << 30)\nthreading.Thread(target={answer}).start()"
    );
    let folder = course(&format!("run = '{PYTHON} interp.py {{file}}'\nmemory = 64"))
        .with("class/hog/interp.py", format!("kept = b'x' * (128 << 20)\n{stack}"))
        .with("class/stack/interp.py", stack);
    let ran = grade(&folder, "", "--class class --out out").exits(0);
    ran.prints("     0 / 10  hog [used too much memory]\n    10 / 10  stack\n");
    assert!(folder.read("out/grades.json").contains(r#""status": "memory-limit""#));
}

fn compiling() {
    let folder = course("run = 'cc -o interp interp.c && ./interp {file}'");
    let source = "#include <stdio.h>\nint main(void) { puts(\"=> 987\"); }";
    full_marks_everywhere(&folder.with("work/interp.c", source));
}

fn signalling() {
    let source = "(use-modules (ice-9 threads))
                  (join-thread (call-with-new-thread (lambda () (gc) (display \"=> 987\"))))";
    let folder = course("run = 'guile --no-auto-compile interp.scm'");
    full_marks_everywhere(&folder.with("work/interp.scm", source));
}

/// rustc writes a library in a folder of its own, and then moves it.
fn moving() {
    let root = succeed(Command::new("rustc").args(["--print", "sysroot"])).stdout;
    let root = root.trim();
    let build = format!("build = '{root}/bin/rustc --crate-type lib lang.rs'\nallow = ['{root}']");
    let folder = course(&format!("{build}\nrun = 'ls liblang.rlib >&2 && echo \"=> 987\"'"));
    let folder = folder.with("work/lang.rs", "pub fn run() {}");
    let ran = grade(&folder, &with_landlock(&folder, 1), "--submission work");
    // Root in a container may not be able to make the move for it.
    if ran.status == Some(2) && is_root() {
        ran.says("Linux 5.19");
    } else {
        ran.exits(0).shows("10 / 10    in all");
    }
}

/// Docker withholds from root the capability to read another user's memory.
fn refused_move() {
    let source = "import os\nos.mkdir('a')\nos.rename('interp.py', 'a/b')\nprint('=> 987')";
    let folder = course(&format!("run = '{PYTHON} interp.py'"))
        .with("class/moves/interp.py", source)
        .with("class/stays/interp.py", "print('=> 987')");
    let in_docker = format!("setpriv --bounding-set -sys_ptrace {}", with_landlock(&folder, 1));
    let ran = grade(&folder, &in_docker, "--class class").shows("10 / 10  stays");
    if ran.stderr.contains("MISSING  no writing") {
        ran.exits(0).shows("10 / 10  moves");
    } else {
        ran.exits(2).shows("- / 10  moves [not graded]").says("Linux 5.19");
    }
}

fn bundle_without_landlock() {
    let folder = course("run = 'sh interp.sh {file}'");
    let root = folder.path("root");
    // It is right only if it runs as another user, and every trespass fails.
    let snoop = format!(
        "cd {}; [ $(id -u) != 0 ] || exit
         for file in source/assignment/*.eopl source/assignment/assignment.toml source/bin/konform \
             results/results.json submission_metadata.json; do cat $file > /dev/null && exit; done
         ls source/assignment && exit; mv results old && exit; touch results/results.json && exit
         {RIGHT}",
        root.display()
    );
    let folder =
        folder.with("root/submission/interp.sh", snoop).with("root/submission_metadata.json", "{}");
    folder.konform("export gradescope hw --out bundle.zip --source").exits(0);
    let bundle = fs::File::open(folder.path("bundle.zip")).unwrap();
    zip::ZipArchive::new(bundle).unwrap().extract(root.join("source")).unwrap();
    fs::create_dir(root.join("source/bin")).unwrap();
    succeed(Command::new("cp").arg(env!("CARGO_BIN_EXE_konform")).arg(root.join("source/bin")));
    succeed(Command::new("chmod").args(["-R", "a+rwX"]).arg(folder.path("")));
    succeed(Command::new("chmod").arg("755").arg(folder.path("")));

    let mut run = Command::new("env");
    run.args(shlex::split(&with_landlock(&folder, 0)).unwrap())
        .arg(root.join("source/run_autograder"));
    let ran = succeed(run.env("AUTOGRADER_ROOT", &root));
    ran.says("active   no reading of cases or other submissions (a separate user)");
    let results: serde_json::Value =
        serde_json::from_str(&folder.read("root/results/results.json")).unwrap();
    assert_eq!(results["score"], 10.0);
}

//! What grading costs: the time added to each case, a Racket class's time, and a large class's memory.
//!
//! Run it with `cargo bench --bench grading`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const CASES: usize = 100;
/// Rounds of the comparison with the bare command, of which the best of each side counts.
const ROUNDS: usize = 5;

fn main() {
    overhead();
    racket_class();
    large_class();
}

/// konform's own start is in the figure too, shared among the cases.
fn overhead() {
    let course = Course::new("run = \"cat {file}\"", |n| format!("=> {n}\n% expect: => {n}\n"));
    course.enrol(1, &[]);
    let bare = || {
        let start = Instant::now();
        for n in 0..CASES {
            let output = Command::new("cat").arg(course.path(&format!("cases/{n}.eopl"))).output();
            assert!(output.unwrap().status.success());
        }
        start.elapsed()
    };
    let rounds: Vec<_> = (0..ROUNDS).map(|_| (bare(), course.grade(100.0).time)).collect();
    let each = |time: Option<Duration>| time.unwrap().as_secs_f64() * 1000.0 / CASES as f64;
    let bare = each(rounds.iter().map(|round| round.0).min());
    let graded = each(rounds.iter().map(|round| round.1).min());
    println!(
        "a case: {bare:.2} ms bare, {graded:.2} ms graded in the sandbox, {:.2} ms added (target: 5)",
        graded - bare
    );
}

fn racket_class() {
    if which::which("racket").is_err() {
        return println!("a Racket class: not measured, since racket is not installed");
    }
    let case = |n| format!("try -(1, raise {n}) catch (n) -(n, -1)\n% expect: => {}\n", n + 1);
    let course = Course::new("adapter = \"racket-eopl\"", case);
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/grading");
    let files = ["racket-class/gus/interp.rkt", "handout/racket/grammar.rkt"];
    course.enrol(20, &files.map(|file| example.join(file)));
    let time = course.grade(100.0).time.as_secs_f64();
    println!("20 Racket submissions on {CASES} cases: {time:.1} s (target: 60)");
}

/// Every case fails with much to show, which is the most that konform has to hold.
fn large_class() {
    let run = "run = \"seq 2000; seq 5000 >&2\"";
    let course = Course::new(run, |n| format!("{n}\n% expect: => {n}\n"));
    course.enrol(200, &[]);
    let Cost { time, peak_kib } = course.grade(0.0);
    let memory = peak_kib.map_or("not measured here".into(), |kib| format!("{} MB", kib / 1000));
    println!(
        "200 failing submissions on {CASES} cases: {:.1} s, konform's own memory {memory} (target: 200)",
        time.as_secs_f64()
    );
}

/// An assignment and its class, in a scratch folder.
struct Course(TempDir);

struct Cost {
    time: Duration,
    peak_kib: Option<u64>,
}

impl Course {
    fn new(how_to_run: &str, case: impl Fn(usize) -> String) -> Course {
        let course = Course(TempDir::new().unwrap());
        let group = "[[group]]\nname = \"all\"\ncases = [\"cases\"]\npoints = 100";
        course.write(
            "assignment.toml",
            &format!("lang = \"eopl-exceptions\"\n{how_to_run}\n{group}"),
        );
        (0..CASES).for_each(|n| course.write(&format!("cases/{n}.eopl"), &case(n)));
        course
    }

    /// Each submission differs from the others, or konform would run only one of them.
    fn enrol(&self, students: usize, files: &[PathBuf]) {
        for student in 0..students {
            self.write(&format!("class/{student}/README"), &student.to_string());
            for file in files {
                let folder = self.path(&format!("class/{student}"));
                fs::copy(file, folder.join(file.file_name().unwrap())).unwrap();
            }
        }
    }

    /// Grades from nothing, and checks that every submission got `score`.
    fn grade(&self, score: f64) -> Cost {
        let start = Instant::now();
        let mut konform = Command::new(env!("CARGO_BIN_EXE_konform"))
            .args("grade assignment.toml --class class --out out --fresh --unprotected".split(' '))
            .current_dir(&self.0)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut peak_kib = None;
        while konform.try_wait().unwrap().is_none() {
            peak_kib = peak_kib.max(high_water_mark(konform.id()));
            std::thread::sleep(Duration::from_millis(5));
        }
        let time = start.elapsed();
        assert!(konform.wait().unwrap().success());
        let report: serde_json::Value =
            serde_json::from_slice(&fs::read(self.path("out/grades.json")).unwrap()).unwrap();
        assert!(report["submissions"].as_array().unwrap().iter().all(|it| it["score"] == score));
        Cost { time, peak_kib }
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

/// The most memory that a Linux process has had so far, without its children's.
fn high_water_mark(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}

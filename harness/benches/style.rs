//! What `--style` adds to the check of one submission, in the sandbox.
//!
//! Run it with `cargo bench --bench style`.

mod measure;

use anyhow::{Result, ensure};
use measure::{best_of, is_chosen, konform};
use std::fs;
use std::path::Path;
use tempfile::TempDir;

const RUNS: usize = 3;
const HANDOUT: &str = "../examples/style/handout/course.rkt";
const PYTHON: [&str; 2] =
    ["tests/generated/interpreters/style/cps.py", "../examples/grading/handout/python/course.py"];

/// A style, a language, the submission's files, and how to run it.
type Row = (&'static str, &'static str, [&'static str; 2], &'static [&'static str]);

const ROWS: [Row; 6] = [
    ("cps", "eopl-letrec", ["../examples/style/class/cy/interp.rkt", HANDOUT], RACKET),
    ("trampolined", "eopl-letrec", ["../examples/style/class/cy/interp.rkt", HANDOUT], RACKET),
    ("registerized", "eopl-letrec", ["../examples/style/class/flo/interp.rkt", HANDOUT], RACKET),
    (
        "cps",
        "scheme",
        [
            "tests/generated/interpreters/style/scheme.rkt",
            "tests/generated/interpreters/style/lists.rkt",
        ],
        &["--adapter", "racket", "--call", "(eval-one {datum})"],
    ),
    ("cps", "eopl-exceptions", PYTHON, &["--impl", "python3 cps.py {file}"]),
    ("trampolined", "eopl-exceptions", PYTHON, &["--impl", "python3 cps.py {file}"]),
];
const RACKET: &[&str] = &["--adapter", "racket-eopl"];

fn main() -> Result<()> {
    println!(
        "| Submission | Language | Style | Without | With | Added (target: 5 s) | Megabytes |"
    );
    for (style, language, files, how) in ROWS {
        let host = if how[0] == "--impl" { "python3" } else { "racket" };
        let row = format!("{host} | `{language}` | `{style}`");
        if !is_chosen(&row) || which::which(host).is_err() {
            continue;
        }
        let folder = TempDir::new()?;
        let submission = folder.path().join("mine");
        fs::create_dir(&submission)?;
        for file in files.map(|it| Path::new(env!("CARGO_MANIFEST_DIR")).join(it)) {
            fs::copy(&file, submission.join(file.file_name().unwrap_or_default()))?;
        }
        let (case, comment) =
            if language == "scheme" { ("one.scm", ';') } else { ("one.eopl", '%') };
        fs::write(folder.path().join(case), format!("1\n{comment} expect: => 1\n"))?;
        let mut check = konform([
            "check",
            case,
            "-j1",
            "--lang",
            language,
            "--sandbox",
            "--submission",
            "mine",
        ]);
        check.args(how).current_dir(&folder);
        let without = best_of(RUNS, &mut check)?.time.as_secs_f64();
        let with = best_of(RUNS, check.args(["--style", style]))?;
        ensure!(with.output.contains(" hold"), "there was no verdict:\n{}", with.output);
        let (time, megabytes) = (with.time.as_secs_f64(), with.megabytes);
        println!(
            "| {row} | {without:.1} s | {time:.1} s | {:.1} s | {megabytes:.0} |",
            time - without
        );
    }
    Ok(())
}

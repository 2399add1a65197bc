//! What probing costs beyond an interpreter's start-up, which is the time to check one case on it.
//!
//! Run it with `cargo bench --bench probing`.

mod measure;

use anyhow::{Result, ensure};
use measure::{best_of, is_chosen, konform};
use std::fs;

const RUNS: usize = 3;
const TARGET_SECONDS: f64 = 5.0;
const SCHEME: &str = "extends = 'scheme'\nforms = ['define', 'lambda', 'if', 'quote']\n\
                      procedures = ['+', '-', 'car', 'cdr', 'cons']";
const THREADS: &str = "extends = 'eopl-threads'\nslice = 20\nremove-forms = ['yield']\n\
                       ticks = { before-let = 0, after-last-statement = 1, before-statement = 0 }";

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    let mut files = vec![("scheme.toml", SCHEME.to_owned()), ("threads.toml", THREADS.to_owned())];
    for (name, comment) in [("one.eopl", '%'), ("one.plcc", '%'), ("one.scm", ';')] {
        files.push((name, format!("7\n{comment} expect: => 7\n")));
    }
    for (name, text) in files {
        fs::write(folder.path().join(name), text)?;
    }
    let examples = format!("{root}/examples/grading");
    for file in ["handout/python/course.py", "python-class/ada/interp.py"] {
        let name = file.rsplit('/').next().unwrap_or(file);
        fs::copy(format!("{examples}/{file}"), folder.path().join(name))?;
    }
    let lab = format!("{root}/examples/dialect/lab.rkt");
    let command = |text: &str| vec!["--impl".to_owned(), format!("{text} {{file}}")];
    let own =
        |language| command(&format!("'{}' run --lang {language}", env!("CARGO_BIN_EXE_konform")));
    let racket = ["--adapter", "racket-eopl", "--submission", &lab].map(str::to_owned).to_vec();

    println!("| Interpreter | Start-up | Probing | Beyond start-up (target: {TARGET_SECONDS} s) |");
    for (row, needs, language, case, interpreter) in [
        ("Racket, with SLLGEN tables", "racket", "eopl-mutable-pairs", "one.eopl", racket),
        (
            "Python, started for each program",
            "python3",
            "eopl-exceptions",
            "one.eopl",
            command("python3 interp.py"),
        ),
        (
            "Threads with another slice and other ticks",
            "sh",
            "eopl-threads",
            "one.eopl",
            own("threads.toml"),
        ),
        ("PLCC's REF", "sh", "plcc-ref", "one.plcc", own("plcc-ref")),
        ("A small subset of Scheme", "sh", "scheme", "one.scm", own("scheme.toml")),
    ] {
        if !is_chosen(row) || which::which(needs).is_err() {
            continue;
        }
        let time = |words: &[&str], shows: &str| {
            let mut konform = konform(words);
            let run = best_of(RUNS, konform.args(&interpreter).current_dir(&folder))?;
            ensure!(run.output.contains(shows), "{row}: {words:?} printed {:?}", run.output);
            Ok((run.time.as_secs_f64(), run.megabytes))
        };
        let (start, _) = time(&["check", case], "1 passed")?;
        let (whole, megabytes) = time(&["probe", "--lang", language], "extends")?;
        println!(
            "| {row} | {start:.2} s | {whole:.2} s, {megabytes:.0} MB | {:.2} s |",
            whole - start
        );
    }
    Ok(())
}

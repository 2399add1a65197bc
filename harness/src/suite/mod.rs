//! Runs the cases on an interpreter written in Rust, as tests of its own crate.
//!
//! The test binary starts itself again for each case, as an outside interpreter. So an endless
//! loop or a stack overflow costs one test, and not the whole run.

mod child;

use crate::Harness;
use anyhow::{Context, Result, bail};
use konform_check::answer::{self, Run, judge};
use konform_check::case::Case;
use konform_check::error;
use konform_check::language::ChosenLanguage;
use konform_check::plan::{Judged, Matrix, Plan};
use konform_check::select::Filter;
use konform_files::{Disk, Threads, find_cases};
use konform_process::Limits;
use konform_reports::terminal::plain;
use libtest_mimic::{Arguments, Failed, Trial};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// The cases of one language, as one `cargo test` test each.
///
/// Call it from the `main` of a test that has `harness = false` in `Cargo.toml`:
///
/// ```no_run
/// # fn transcript_of(_: &str) -> String { String::new() }
/// fn main() -> std::process::ExitCode {
///     konform::Suite::new("eopl-let").run(transcript_of)
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Suite {
    language: String,
    paths: Vec<PathBuf>,
    timeout: Duration,
}

/// Ends what the interpreter itself printed, which is a student's tracing and not the transcript.
const TRANSCRIPT: &str = "#konform transcript";

impl Suite {
    /// The built-in cases for a built-in language, or for the profile at this path.
    pub fn new(language: impl Into<String>) -> Self {
        Self { language: language.into(), paths: Vec::new(), timeout: Limits::CASE.time }
    }

    /// Takes the cases from this file, folder or `builtin:TOPIC`. It can be called several times.
    pub fn cases(mut self, path: impl Into<PathBuf>) -> Self {
        self.paths.push(path.into());
        self
    }

    /// Sets the time for each case, which is otherwise ten seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Runs the tests that this process's arguments choose. `interpreter` turns a program's text
    /// into its transcript, such as `"28\n=> 5"`. A panic counts as an error of the program.
    pub fn run(self, interpreter: impl FnOnce(&str) -> String + Send) -> ExitCode {
        self.run_with_slice(|program, _| interpreter(program))
    }

    /// Like [`run`](Suite::run), for a language with threads: `interpreter` gets the time slice too.
    pub fn run_with_slice(self, interpreter: impl FnOnce(&str, u32) -> String + Send) -> ExitCode {
        let outcome = match child::request() {
            Some((file, slice)) => on_large_stack(|| answer(file, slice, interpreter)),
            None => self.test(),
        };
        outcome.unwrap_or_else(|problem| {
            eprint!("{}", plain(&error::render(&problem)));
            ExitCode::from(2)
        })
    }

    fn test(&self) -> Result<ExitCode> {
        let arguments = Arguments::from_args();
        let limits = Limits { time: self.timeout, ..Limits::CASE };
        let trial = |case: Case| {
            let is_asked = answer::is_asked(&case, &[]);
            Trial::test(case.name.clone(), move || check(&case, &limits))
                .with_ignored_flag(!is_asked)
        };
        let trials = self.select(&arguments)?.into_iter().map(trial).collect();
        Ok(libtest_mimic::run(&arguments, trials).exit_code())
    }

    fn select(&self, arguments: &Arguments) -> Result<Vec<Case>> {
        let mut locations = find_cases(&self.paths)?;
        // cargo-nextest starts a process for each test, which should not read all the other cases.
        let named = arguments.filter.as_ref().filter(|_| arguments.exact);
        if let Some(only) = locations.iter().find(|it| Some(&it.name()) == named) {
            locations = vec![only.clone()];
        }
        let harness = Harness::new();
        let language = Some(ChosenLanguage::from_argument(&Disk, &self.language)?);
        let filter = Filter { language, ..Filter::default() };
        let selection =
            filter.select(&Disk, &locations, harness.default_engine(), &Threads(None))?;
        if let Some(invalid) = selection.invalid.first() {
            bail!("{invalid}");
        }
        let reference = Plan::new(vec![harness.default_engine()], Matrix::new());
        let answered = selection.cases.iter().map(|case| reference.settle(case));
        answered.map(|case| case.or_else(|failure| bail!("{failure}"))).collect()
    }
}

fn answer(
    file: PathBuf,
    slice: u32,
    interpreter: impl FnOnce(&str, u32) -> String,
) -> Result<ExitCode> {
    let transcript = interpreter(&std::fs::read_to_string(file)?, slice);
    println!("\n{TRANSCRIPT}\n{transcript}");
    Ok(ExitCode::SUCCESS)
}

fn check(case: &Case, limits: &Limits) -> Result<(), Failed> {
    let ask = |program| child::run(&program, limits).map(Run::from).map(without_tracing);
    let mut answers = [answer::result(case, ask(case.into())?, &[])];
    if !judge::expects_value(&case.directives.expect) && !answer::gives_a_value(case, ask)? {
        answer::take_back_unearned(std::slice::from_ref(case), &mut answers);
    }
    let [Judged { result, .. }] = answers;
    if result.passed() { Ok(()) } else { Err(result.into()) }
}

/// Moves what the interpreter printed by itself to the error output.
fn without_tracing(mut run: Run) -> Run {
    let lines = std::mem::take(&mut run.transcript);
    let mut parts = lines.splitn(2, |line| *line == TRANSCRIPT);
    let tracing = parts.next().unwrap_or_default().iter().filter(|line| **line != "");
    run.error_output.insert_str(0, &tracing.map(|line| format!("{line}\n")).collect::<String>());
    run.transcript = parts.next().unwrap_or_default().to_vec();
    run
}

/// Does `work` on a thread with room for an interpreter that recurses as deep as its program does.
fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    const STACK_BYTES: usize = 256 << 20;
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let outcome = thread.context("cannot start a thread for the interpreter")?.join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

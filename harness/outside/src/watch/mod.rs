//! Watches the calls that an interpreter in Racket or Python makes while it runs a program.
//!
//! The files beside this one rewrite the submission's modules in memory, as they are loaded. After
//! each run they print a line that starts with `#konform saw`, which `konform-style` reads.

use crate::batch::Batch;
use crate::command_line::Blanks;
use crate::{CommandLine, Driver, Failure, Inquiry, Interpreter, Recipe, State};
use konform_check::answer::Program;
use konform_sandbox::{Ending, Input, Job, Limits, Output, SetupError, Stage};
use serde_json::{Map, Value, json};
use std::path::Path;
use std::time::Duration;

const SAW: &str = "#konform saw ";
const OUTPUT_BYTES: usize = 32 << 20;
/// A watched run is slower, so a short limit on cases is not held against it.
const LEAST_TIME: Duration = Duration::from_secs(5);

const RACKET: [(&str, &str); 3] = [
    ("style.rkt", include_str!("style.rkt")),
    ("instrument.rkt", include_str!("instrument.rkt")),
    ("record.rkt", include_str!("record.rkt")),
];

const PYTHON: [(&str, &str); 2] = [
    ("konform_record.py", include_str!("konform_record.py")),
    ("konform_rewrite.py", include_str!("konform_rewrite.py")),
];

/// A language in which interpreters can be watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Racket,
    Python,
}

/// What to report of a run. Procedures and calls have the ids that earlier reports gave them.
#[derive(Default)]
pub struct Orders {
    /// The procedures whose calls are reported, with their callers.
    pub watched: Vec<u64>,
    /// The sites whose callees are reported, with what those call in tail position.
    pub drivers: Vec<u64>,
    /// The run is stopped after this many calls, and when the report has this many.
    pub most_calls: u32,
    pub most_reported: u32,
}

/// An interpreter that is being watched.
pub struct Watcher<'a> {
    interpreter: &'a mut Interpreter,
    recipe: &'a Recipe,
    /// The process that stands in for a submission in Python. One in Racket is watched in its own.
    python: Option<(Batch, Python<'a>)>,
    /// Whether the process has rewritten the submission. That may take as long as a build.
    is_ready: bool,
}

/// A command that only starts Python on a script or a module.
struct Python<'a> {
    line: &'a CommandLine,
    program: &'a str,
    /// How many of its words come before the script, or before `-m`.
    skipped: usize,
}

impl Host {
    /// `None` if konform cannot see into what the recipe runs.
    pub fn of(recipe: &Recipe) -> Option<Host> {
        match recipe.driver {
            Driver::Racket(_) => Some(Host::Racket),
            _ => Python::of(recipe).map(|_| Host::Python),
        }
    }
}

impl<'a> Python<'a> {
    fn of(recipe: &'a Recipe) -> Option<Python<'a>> {
        let (Driver::Command(line) | Driver::Batch(line)) = &recipe.driver else { return None };
        let words = line.plain_words()?;
        if words[0].ends_with(".py") && words[0].contains('/') {
            return Some(Python { line, program: "python3", skipped: 0 });
        }
        let name = Path::new(&words[0]).file_name()?.to_str()?;
        let version = name.strip_prefix("python").or(name.strip_prefix("pypy"))?;
        let version = version.trim_end_matches(".exe");
        if version.starts_with('2') || !version.chars().all(|it| it == '.' || it.is_ascii_digit()) {
            return None;
        }
        let mut skipped = 1;
        loop {
            match words.get(skipped)?.as_str() {
                "-m" if words.len() > skipped + 1 => break,
                "-W" | "-X" => skipped += 2,
                option if option == "-" || option.starts_with("-c") || option.starts_with("-m") => {
                    return None;
                }
                option if option.starts_with('-') => skipped += 1,
                _ => break,
            }
        }
        Some(Python { line, program: &words[0], skipped })
    }
}

impl<'a> Watcher<'a> {
    /// The inner error says why this submission cannot be watched.
    pub fn start(
        interpreter: &'a mut Interpreter,
        recipe: &'a Recipe,
    ) -> Result<Result<Watcher<'a>, String>, SetupError> {
        let Interpreter { state, workspace, .. } = interpreter;
        match state {
            State::Broken(_) => return Ok(Err("the interpreter does not start".into())),
            State::Batch(batch) => batch.rest(),
            _ => {}
        }
        let mut python = None;
        if let Some(command) = Python::of(recipe) {
            for (name, text) in PYTHON {
                workspace.give(name, text)?;
            }
            let script = workspace.give("konform_watch.py", include_str!("konform_watch.py"))?;
            let job = Job::new(command.program, Stage::Run, recipe.limits);
            let job = job.with_arguments(["-B".as_ref(), script.as_os_str()]);
            match Batch::load(workspace, job, recipe.build_limits) {
                Ok((batch, _)) => python = Some((batch, command)),
                Err(Failure::Setup(error)) => return Err(error),
                Err(Failure::Submission(_)) => {
                    return Ok(Err(
                        "the watcher does not start; it needs Python 3.8 or later".into()
                    ));
                }
            }
        }
        Ok(Ok(Watcher { interpreter, recipe, python, is_ready: false }))
    }

    pub fn host(&self) -> Host {
        if self.python.is_some() { Host::Python } else { Host::Racket }
    }

    /// The reports, as JSON. The last is that of the run, unless the run's process was lost. The
    /// inner error says why this submission cannot be watched.
    pub fn watch(
        &mut self,
        program: &Program,
        orders: &Orders,
    ) -> Result<Result<Vec<String>, String>, SetupError> {
        let mut reports = Vec::new();
        if !self.is_ready {
            let output = self.ask(fields(&Orders::default()), self.recipe.build_limits.time)?;
            let Some(report) = report(&output) else {
                let problem = output.stderr.lines().next().map(str::to_owned);
                let problem = problem.unwrap_or_else(|| format!("it {}", output.ending));
                return Ok(Err(format!(
                    "the interpreter cannot be made ready to be watched: {problem}"
                )));
            };
            reports.push(report);
        }
        let mut request = fields(orders);
        request.extend(self.introduce(program)?);
        let output = self.ask(request, self.recipe.limits.time.max(LEAST_TIME))?;
        let last = report(&output).filter(|_| output.ending == Ending::Exited(0));
        self.is_ready = last.is_some();
        reports.extend(last);
        Ok(Ok(reports))
    }

    /// The fields that tell the watcher how to have the submission run `program`.
    fn introduce(&self, program: &Program) -> Result<Map<String, Value>, SetupError> {
        let text = program.without_comments();
        let file = self.interpreter.give(&format!("program.{}", program.extension), &text)?;
        let plain = object(json!({ "file": file.to_string_lossy(), "slice": program.slice }));
        let Some((_, Python { line, skipped, .. })) = &self.python else { return Ok(plain) };
        let job = line.job_for(&Blanks { file: &file, slice: program.slice }, self.recipe.limits);
        let words =
            std::iter::once(job.program.as_ref()).chain(job.arguments.iter().map(|it| &**it));
        let arguments: Vec<_> =
            words.skip(*skipped).map(std::ffi::OsStr::to_string_lossy).collect();
        let input = match (&self.recipe.driver, job.input) {
            (Driver::Batch(_), _) => format!("{}\n", Value::from(plain)),
            (_, Input::File(_)) => text,
            _ => String::new(),
        };
        Ok(object(json!({ "arguments": arguments, "input": input })))
    }

    fn ask(&mut self, fields: Map<String, Value>, time: Duration) -> Result<Output, SetupError> {
        let limits = Limits { time, output_bytes: OUTPUT_BYTES, ..self.recipe.limits };
        if let Some((batch, _)) = &mut self.python {
            return batch.request(&mut self.interpreter.workspace, &fields.into(), limits);
        }
        let output = self.interpreter.inquire(&Inquiry { modules: &RACKET, fields, limits })?;
        let (stdout, stderr) = Default::default();
        Ok(output.unwrap_or(Output { stdout, stderr, ending: Ending::NotStarted }))
    }
}

fn fields(Orders { watched, drivers, most_calls, most_reported }: &Orders) -> Map<String, Value> {
    let list = |ids: &[u64]| ids.iter().map(u64::to_string).collect::<Vec<_>>().join(" ");
    object(json!({
        "watched": list(watched),
        "drivers": list(drivers),
        "most_calls": most_calls,
        "most_reported": most_reported,
    }))
}

fn object(value: Value) -> Map<String, Value> {
    if let Value::Object(fields) = value { fields } else { Map::new() }
}

fn report(output: &Output) -> Option<String> {
    output.stdout.lines().rev().find_map(|line| Some(line.strip_prefix(SAW)?.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The words from the script on, if the command is Python's.
    fn script(command: &str) -> Option<String> {
        let recipe = Recipe::new(Driver::Command(command.parse().unwrap()));
        Python::of(&recipe).and_then(|it| Some(it.line.plain_words()?[it.skipped..].join(" ")))
    }

    #[test]
    fn python_is_known_by_any_of_its_names_and_with_options() {
        assert_eq!(script("python3 a.py {file}").unwrap(), "a.py {file}");
        assert_eq!(script("/opt/bin/python3.12 -u -X utf8 src/a.py").unwrap(), "src/a.py");
        assert_eq!(script("python -m interp -c {file}").unwrap(), "-m interp -c {file}");
        assert_eq!(script("./a.py {file}").unwrap(), "./a.py {file}");
    }

    #[test]
    fn no_other_command_is_taken_for_it() {
        for command in [
            "python2 a.py",
            "python3",
            "python3 -c pass",
            "pythonic a.py",
            "sh a.py",
            "python3 a.py | tail",
        ] {
            assert_eq!(script(command), None, "{command}");
        }
    }
}

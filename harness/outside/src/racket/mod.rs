//! The adapters for interpreters in Racket: a batch interpreter, written in Racket in the files
//! beside this one, that loads the submission and calls its entry.

mod call;
mod habits;

pub use call::{BadCall, Call, Expression};

use super::batch::Batch;
use super::{Blanks, Failure, Recipe};
use habits::Habits;
use konform_check::answer::Run;
use konform_check::causes::is_refusal;
use konform_sandbox::{Ending, Job, Limits, Output, SetupError, Stage, Workspace};
use konform_spec::language::Family;
use konform_spec::transcript::Line;
use serde_json::{Map, Value};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(super) const PROGRAM: &str = "racket";

/// Where the interpreter's entry is, for submissions in which the adapter cannot tell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RacketOptions {
    /// The module to load. By default, the one that defines the entry.
    pub file: Option<String>,
    /// The procedure that takes a program's text. By default the adapter finds it.
    pub entry: Option<String>,
    /// What to evaluate in the module, in place of calling an entry.
    pub call: Option<Call>,
    /// What to evaluate there before each program, if there is a `call`.
    pub reset: Option<Expression>,
}

/// A question about a loaded submission, which a module in Racket answers. See `server.rkt`.
pub struct Inquiry<'a> {
    /// Files' names and texts. The first is the module that answers; it may require the others, and
    /// the adapter's own.
    pub modules: &'a [(&'a str, &'a str)],
    /// Strings and numbers, which that module can read.
    pub fields: Map<String, Value>,
    /// The time and the output that the answer may take.
    pub limits: Limits,
}

macro_rules! modules {
    ($($name:literal),*) => { [$(($name, include_str!($name))),*] };
}

const MODULES: [(&str, &str); 12] = modules![
    "calling.rkt",
    "drracket.rkt",
    "entry.rkt",
    "files.rkt",
    "instances.rkt",
    "scheme.rkt",
    "script.rkt",
    "source.rkt",
    "test-utils.rkt",
    "tolerance.rkt",
    "transcript.rkt",
    "values.rkt"
];

/// A loaded submission.
pub(super) struct Server {
    batch: Batch,
    pub takes_slice: bool,
    /// The files around the original that it requires.
    pub helpers: Vec<PathBuf>,
    /// Learned when it first prints a line.
    habits: Option<Habits>,
    /// Learned when it first refuses a program.
    takes: Option<Takes>,
}

/// What a program of the EOPL family is to an interpreter.
enum Takes {
    Expressions,
    /// An expression is run as `print E`, with these habits.
    Statements(Habits),
}

impl Server {
    pub fn load(
        workspace: &mut Workspace,
        options: &RacketOptions,
        recipe: &Recipe,
    ) -> Result<Server, Failure> {
        for (name, text) in MODULES {
            workspace.give(name, text)?;
        }
        let server = workspace.give("server.rkt", include_str!("server.rkt"))?;
        let RacketOptions { file, entry, call, reset } = options.clone();
        let given = [file, entry, call.map(|it| it.to_string()), reset.map(|it| it.to_string())];
        let job = Job::new(PROGRAM, Stage::Run, recipe.limits)
            .with_arguments([server, workspace.home()])
            .with_arguments(given.map(Option::unwrap_or_default))
            .with_arguments(recipe.original_folder().map(OsString::from));
        let (batch, greeting) = Batch::load(workspace, job, recipe.build_limits)?;
        let facts = || greeting.lines().filter_map(|line| line.strip_prefix("#konform "));
        Ok(Server {
            batch,
            takes_slice: facts().any(|fact| fact == "takes-slice"),
            helpers: facts().filter_map(|it| Some(it.strip_prefix("helper ")?.into())).collect(),
            habits: None,
            takes: None,
        })
    }

    pub fn allow(&mut self, time: Duration) {
        self.batch.allow(time);
    }

    pub fn run(
        &mut self,
        workspace: &mut Workspace,
        text: &str,
        blanks: &Blanks,
    ) -> Result<Run, SetupError> {
        let mut run = Run::from(self.batch.ask(workspace, blanks)?);
        run.leeway.shows_values = true;
        if is_scheme(blanks.file) {
            // There an error has its message, so a bare one is the symbol.
            let symbols = run.transcript.iter_mut().filter(|line| **line == Line::ANY_ERROR);
            symbols.for_each(|line| *line = Line::Value("error".into()));
            return Ok(run);
        } else if run.ending != Ending::Exited(0) {
            return Ok(run);
        }
        if is_refused(&run)
            && let Some(run) = self.as_statement(workspace, text, blanks)?
        {
            return Ok(run);
        }
        if self.habits.is_none() && run.transcript.iter().any(|it| matches!(it, Line::Printed(_))) {
            let literal = ask(&mut self.batch, workspace, habits::LITERAL, blanks)?;
            self.habits = Some(Habits::shown_by(&literal.transcript));
        }
        Ok(self.habits.as_ref().unwrap_or(&Habits::default()).read(run))
    }

    /// The run of `print TEXT`, if the interpreter takes that and no bare expression.
    fn as_statement(
        &mut self,
        workspace: &mut Workspace,
        text: &str,
        blanks: &Blanks,
    ) -> Result<Option<Run>, SetupError> {
        let mut ask = |text: &str| ask(&mut self.batch, workspace, text, blanks);
        if self.takes.is_none() {
            let mut takes = Takes::Expressions;
            if is_refused(&ask(habits::LITERAL)?) {
                let printed = ask(&format!("print {}", habits::LITERAL))?;
                if !is_refused(&printed) {
                    takes = Takes::Statements(Habits::shown_by(&printed.transcript));
                }
            }
            self.takes = Some(takes);
        }
        let Some(Takes::Statements(habits)) = &self.takes else { return Ok(None) };
        let run = ask(&format!("print {text}"))?;
        Ok(Some(if run.ending == Ending::Exited(0) { habits.read(run) } else { run }))
    }

    pub fn inquire(
        &mut self,
        workspace: &mut Workspace,
        inquiry: &Inquiry,
    ) -> Result<Output, SetupError> {
        let mut request = inquiry.fields.clone();
        for (name, text) in inquiry.modules {
            workspace.give(name, text)?;
            request.entry("ask").or_insert((*name).into());
        }
        self.batch.request(workspace, &request.into(), inquiry.limits)
    }
}

/// Runs a program of the adapter's own making.
fn ask(
    batch: &mut Batch,
    workspace: &mut Workspace,
    text: &str,
    blanks: &Blanks,
) -> Result<Run, SetupError> {
    let file = workspace.give("own.eopl", text)?;
    let mut run = Run::from(batch.ask(workspace, &Blanks { file: &file, ..*blanks })?);
    run.leeway.shows_values = true;
    Ok(run)
}

fn is_refused(run: &Run) -> bool {
    is_refusal(&run.transcript, &run.error_output)
}

fn is_scheme(file: &Path) -> bool {
    let family = file.extension().and_then(|it| Family::from_extension(it.to_str()?));
    family == Some(Family::Scheme)
}

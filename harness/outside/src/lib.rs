//! Asks other people's interpreters to run programs.
//!
//! Put the submission in a [`Workspace`], start an [`Interpreter`] there from a [`Recipe`], and
//! have it run each [`Program`]. Whatever the submission does wrong comes back in the [`Run`]; a
//! [`SetupError`] is never its fault.

mod batch;
mod canary;
mod command_line;
mod plcc;
pub mod probe;
mod racket;
pub mod watch;

pub use canary::Complaint;
pub use command_line::CommandLine;
pub use plcc::PlccOptions;
pub use racket::{BadCall, Call, Expression, Inquiry, RacketOptions};

use batch::Batch;
use command_line::Blanks;
use konform_check::answer::{Program, Run};
use konform_sandbox::{Ending, Job, Limits, Output, SetupError, Stage, Workspace};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// One submission, built and ready for programs.
pub struct Interpreter {
    // Declared first, so that its process has ended before the workspace is removed.
    state: State,
    workspace: Workspace,
    limits: Limits,
    takes_slice: bool,
}

/// How to build and run an interpreter.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub build: Option<CommandLine>,
    pub driver: Driver,
    /// For each program.
    pub limits: Limits,
    /// For the build. Its time and output also bound the loading of a batch interpreter.
    pub build_limits: Limits,
    /// The file or folder of which the workspace has a copy, if it is the user's own. The adapters
    /// then look around it for the files that it takes in and that were not copied.
    pub origin: Option<PathBuf>,
}

/// How programs reach an interpreter, and how its answers are read.
#[derive(Clone, Debug)]
pub enum Driver {
    /// Started once for each program, it prints the transcript.
    Command(CommandLine),
    /// Started once, it speaks the batch protocol.
    Batch(CommandLine),
    /// An unmodified interpreter in Racket.
    Racket(RacketOptions),
    /// One made with PLCC or plcc-ng.
    Plcc(PlccOptions),
}

/// A way to reach an interpreter that does not simply print a transcript.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Adapter {
    /// An unmodified EOPL interpreter in Racket
    RacketEopl,
    /// Any interpreter in Racket, which --call says how to call
    Racket,
    /// An interpreter made with PLCC or plcc-ng; --impl may give the command that starts its `rep`
    Plcc,
    /// The command of --impl speaks the batch protocol
    Batch,
}

enum State {
    Command(CommandLine),
    Batch(Box<Batch>),
    Racket(Box<racket::Server>),
    Plcc(plcc::Rep),
    Broken(Broken),
}

/// Why a submission can run no program at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", format!("{reason}\n{log}").trim_end())]
pub struct Broken {
    /// One sentence for the student.
    pub reason: String,
    /// What the build or the loading printed.
    pub log: String,
}

impl Recipe {
    /// With no build, and the default limits.
    pub fn new(driver: Driver) -> Recipe {
        Recipe {
            build: None,
            driver,
            limits: Limits::CASE,
            build_limits: Limits::BUILD,
            origin: None,
        }
    }

    /// Whether the interpreter can be told each program's time slice.
    pub fn takes_slice(&self) -> bool {
        match &self.driver {
            Driver::Command(line) => line.has_slice(),
            Driver::Racket(RacketOptions { call: Some(call), .. }) => call.has_slice(),
            Driver::Batch(_) | Driver::Racket(_) => true,
            Driver::Plcc(_) => false,
        }
    }

    /// The installed programs that the recipe's commands name.
    pub fn programs(&self) -> Vec<&str> {
        let mut programs = self.build.as_ref().map_or(Vec::new(), CommandLine::programs);
        match &self.driver {
            Driver::Command(line)
            | Driver::Batch(line)
            | Driver::Plcc(PlccOptions { command: Some(line), .. }) => {
                programs.extend(line.programs());
            }
            Driver::Racket(_) => programs.push(racket::PROGRAM),
            Driver::Plcc(_) => {}
        }
        programs
    }

    /// The folder that the workspace's stands for.
    fn original_folder(&self) -> Option<PathBuf> {
        let origin = self.origin.as_ref()?.canonicalize().ok()?;
        if origin.is_dir() { Some(origin) } else { origin.parent().map(Path::to_owned) }
    }
}

impl Interpreter {
    /// Builds and loads the submission in `workspace`. If that fails by the submission's own fault,
    /// the interpreter is [`broken`](Interpreter::broken).
    pub fn start(mut workspace: Workspace, recipe: &Recipe) -> Result<Interpreter, SetupError> {
        for program in recipe.programs() {
            workspace.find(program)?;
        }
        let state = match prepare(&mut workspace, recipe) {
            Ok(state) => state,
            Err(Failure::Submission(broken)) => State::Broken(broken),
            Err(Failure::Setup(error)) => return Err(error),
        };
        let takes_slice = match &state {
            State::Racket(server) => server.takes_slice,
            _ => recipe.takes_slice(),
        };
        Ok(Interpreter { state, workspace, limits: recipe.limits, takes_slice })
    }

    /// Starts the user's own command in the current folder, with no sandbox.
    pub fn trusted(recipe: &Recipe) -> Result<Interpreter, SetupError> {
        let recipe = Recipe { origin: Some(".".into()), ..recipe.clone() };
        Interpreter::start(Workspace::trusted_in(Path::new("."))?, &recipe)?.working()
    }

    /// Whether it is told each program's time slice. If not, it keeps to its own.
    pub fn takes_slice(&self) -> bool {
        self.takes_slice
    }

    /// Whether one process runs program after program.
    pub fn stays_running(&self) -> bool {
        matches!(self.state, State::Batch(_) | State::Racket(_))
    }

    /// The files around its [origin](Recipe::origin) that a submission in Racket or PLCC takes in.
    pub fn helpers(&self) -> &[PathBuf] {
        match &self.state {
            State::Racket(server) => &server.helpers,
            State::Plcc(rep) => &rep.helpers,
            State::Command(_) | State::Batch(_) | State::Broken(_) => &[],
        }
    }

    /// What an inquiry's module prints, or `None` unless this is a loaded submission in Racket.
    pub fn inquire(&mut self, inquiry: &Inquiry) -> Result<Option<Output>, SetupError> {
        let State::Racket(server) = &mut self.state else { return Ok(None) };
        server.inquire(&mut self.workspace, inquiry).map(Some)
    }

    /// Writes a file that the interpreter can read, such as a program for an inquiry.
    pub fn give(&self, name: &str, text: &str) -> Result<PathBuf, SetupError> {
        self.workspace.give(name, text)
    }

    /// Why every run will end as [`Ending::NotStarted`], if that is so.
    pub fn broken(&self) -> Option<&Broken> {
        match &self.state {
            State::Broken(broken) => Some(broken),
            _ => None,
        }
    }

    /// For the user's own interpreter, which earns no marks: being broken is an error.
    pub fn working(self) -> Result<Interpreter, SetupError> {
        match self.broken() {
            Some(broken) => Err(cannot_start(broken.to_string())),
            None => Ok(self),
        }
    }

    /// Runs one program. A submission can carry what it sees from one run to the next in its own
    /// folder, so run the cases whose output the student will read before the hidden ones.
    pub fn run(&mut self, program: &Program) -> Result<Run, SetupError> {
        let Interpreter { state, workspace, limits, .. } = self;
        let text = program.without_comments();
        // The case's own name could give its answer away.
        let file = workspace.give(&format!("program.{}", program.extension), &text)?;
        let blanks = Blanks { file: &file, slice: program.slice };
        Ok(match state {
            State::Command(line) => line.run(workspace, &line.job_for(&blanks, *limits))?.into(),
            State::Batch(batch) => batch.ask(workspace, &blanks)?.into(),
            State::Racket(server) => server.run(workspace, &text, &blanks)?,
            State::Plcc(rep) => rep.run(workspace, &text, &blanks, *limits)?,
            State::Broken(broken) => broken.output().into(),
        })
    }

    /// Sets the time for each program from now on.
    pub fn allow(&mut self, time: Duration) {
        self.limits.time = time;
        match &mut self.state {
            State::Batch(batch) => batch.allow(time),
            State::Racket(server) => server.allow(time),
            State::Command(_) | State::Plcc(_) | State::Broken(_) => {}
        }
    }

    /// Like [`run`](Interpreter::run), for the user's own interpreter: not starting is an error.
    pub fn run_own(&mut self, program: &Program) -> Result<Run, SetupError> {
        match self.run(program)? {
            Run { ending: Ending::NotStarted, error_output, .. } => Err(cannot_start(error_output)),
            run => Ok(run),
        }
    }
}

fn cannot_start(reason: String) -> SetupError {
    let reason = reason.trim_end().to_owned();
    SetupError::CannotStart { command: "the interpreter".to_owned(), reason }
}

/// Whose fault it is that an interpreter is not ready.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
enum Failure {
    Submission(#[from] Broken),
    Setup(#[from] SetupError),
}

fn prepare(workspace: &mut Workspace, recipe: &Recipe) -> Result<State, Failure> {
    if let Some(line) = &recipe.build {
        build(workspace, line.job(Stage::Build, recipe.build_limits))?;
    }
    Ok(match &recipe.driver {
        Driver::Command(line) => State::Command(line.clone()),
        Driver::Batch(line) => {
            let job = line.job(Stage::Run, recipe.limits);
            State::Batch(Box::new(Batch::load(workspace, job, recipe.build_limits)?.0))
        }
        Driver::Racket(options) => {
            State::Racket(Box::new(racket::Server::load(workspace, options, recipe)?))
        }
        Driver::Plcc(options) => State::Plcc(plcc::prepare(workspace, options, recipe)?),
    })
}

fn build(workspace: &mut Workspace, job: Job) -> Result<(), Failure> {
    match workspace.run(&job)? {
        Output { ending: Ending::Exited(0), .. } => Ok(()),
        output => Err(Broken::after("The build", output).into()),
    }
}

impl Broken {
    fn after(step: &str, Output { stdout, stderr, ending }: Output) -> Broken {
        /// Error output is already cut short, but what comes before it is not.
        const LAST_BYTES: usize = 8 << 10;
        let stdout = &stdout[stdout.floor_char_boundary(stdout.len().saturating_sub(LAST_BYTES))..];
        Broken { reason: format!("{step} {ending}."), log: format!("{stdout}{stderr}") }
    }

    fn output(&self) -> Output {
        Output { stdout: String::new(), stderr: self.to_string(), ending: Ending::NotStarted }
    }
}

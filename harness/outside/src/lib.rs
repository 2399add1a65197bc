//! Asks other people's interpreters to run programs.
//!
//! Put the submission in a [`Workspace`], start an [`Interpreter`] there from a [`Recipe`], and
//! have it run each [`Program`]. Whatever the submission does wrong comes back in the [`Run`]; a
//! [`SetupError`] is never its fault.

mod batch;
mod command_line;
mod plcc;
mod racket;

pub use command_line::CommandLine;
pub use racket::RacketOptions;

use batch::Batch;
use command_line::Blanks;
use konform_check::answer::{Program, Run};
use konform_sandbox::{Ending, Job, Limits, Output, SetupError, Stage, Workspace};
use std::path::Path;
use std::time::Duration;

/// One submission, built and ready for programs.
pub struct Interpreter {
    // Declared first, so that its process has ended before the workspace is removed.
    state: State,
    workspace: Workspace,
    limits: Limits,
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
}

/// How programs reach an interpreter, and how its answers are read.
#[derive(Clone, Debug)]
pub enum Driver {
    /// Started once for each program, it prints the transcript.
    Command(CommandLine),
    /// Started once, it speaks the batch protocol.
    Batch(CommandLine),
    /// An unmodified EOPL interpreter in Racket.
    RacketEopl(RacketOptions),
    /// PLCC's `rep`, started by this command if the usual ones will not do.
    Plcc(Option<CommandLine>),
}

/// A way to reach an interpreter that does not simply print a transcript.
#[derive(Clone, Copy, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Adapter {
    /// An unmodified EOPL interpreter in Racket
    RacketEopl,
    /// An interpreter made with PLCC; --impl may give the command that starts its `rep`
    Plcc,
    /// The command of --impl speaks the batch protocol
    Batch,
}

enum State {
    Command(CommandLine),
    Batch(Box<Batch>),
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
        Recipe { build: None, driver, limits: Limits::CASE, build_limits: Limits::BUILD }
    }

    /// Whether the interpreter is told each program's time slice.
    pub fn takes_slice(&self) -> bool {
        match &self.driver {
            Driver::Command(line) => line.has_slice(),
            Driver::Batch(_) | Driver::RacketEopl(_) => true,
            Driver::Plcc(_) => false,
        }
    }

    /// The installed programs that the recipe's commands name.
    pub fn programs(&self) -> Vec<&str> {
        let mut programs = self.build.as_ref().map_or(Vec::new(), CommandLine::programs);
        match &self.driver {
            Driver::Command(line) | Driver::Batch(line) | Driver::Plcc(Some(line)) => {
                programs.extend(line.programs());
            }
            Driver::RacketEopl(_) => programs.push(racket::PROGRAM),
            Driver::Plcc(None) => {}
        }
        programs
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
        Ok(Interpreter { state, workspace, limits: recipe.limits })
    }

    /// Starts the user's own command in the current folder, with no sandbox.
    pub fn trusted(recipe: &Recipe) -> Result<Interpreter, SetupError> {
        Interpreter::start(Workspace::trusted_in(Path::new("."))?, recipe)?.working()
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
        let Interpreter { state, workspace, limits } = self;
        let text = program.without_comments();
        // The case's own name could give its answer away.
        let file = workspace.give(&format!("program.{}", program.extension), &text)?;
        let blanks = Blanks { file: &file, slice: program.slice };
        Ok(match state {
            State::Command(line) => line.run(workspace, &line.job_for(&blanks, *limits))?.into(),
            State::Batch(batch) => batch.ask(workspace, &blanks)?.into(),
            State::Plcc(rep) => rep.run(workspace, &blanks, *limits)?,
            State::Broken(broken) => broken.output().into(),
        })
    }

    /// Sets the time for each program from now on.
    pub fn allow(&mut self, time: Duration) {
        self.limits.time = time;
        if let State::Batch(batch) = &mut self.state {
            batch.allow(time);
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
    let job = match &recipe.driver {
        Driver::Command(line) => return Ok(State::Command(line.clone())),
        Driver::Plcc(line) => {
            return plcc::prepare(workspace, line.as_ref(), recipe).map(State::Plcc);
        }
        Driver::Batch(line) => line.job(Stage::Run, recipe.limits),
        Driver::RacketEopl(options) => racket::job(workspace, options, recipe.limits)?,
    };
    Ok(State::Batch(Box::new(Batch::load(workspace, job, recipe.build_limits)?)))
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

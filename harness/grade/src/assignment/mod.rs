//! An assignment: how to run a submission, and the groups of questions to put to it.
//!
//! Loading finds every mistake that it can before any submission runs, and shows each at its line.

mod corpus;
mod expectations;
pub mod file;
mod fresh;
mod groups;
mod own;
pub mod starter;
mod student_tests;
mod style;

pub use student_tests::Tests;
pub use style::Styling;

use anyhow::{Result, bail};
use chrono::{DateTime, FixedOffset};
use file::{AssignmentFile, FORMAT, Include, Schedule};
use groups::Chooser;
use konform_check::answer::{Compare, Extra};
use konform_check::case::Case;
use konform_check::error::SourceError;
use konform_check::language::ChosenLanguage;
use konform_check::location::Location;
use konform_files::Disk;
use konform_outside::Adapter;
use konform_outside::Driver;
use konform_outside::Interpreter;
use konform_outside::Recipe;
use konform_outside::{PlccOptions, RacketOptions};
use konform_platforms::class::landmarks;
use konform_reports::snippet::Source;
use konform_runtime::Engine;
use konform_sandbox::{Policy, SetupError, Workspace, expand_home};
use konform_spec::diagnostic::Diagnostic;
use konform_spec::image;
use std::path::{Path, PathBuf};
use std::time::Duration;
use toml::Spanned;

/// The name of the assignment file in a folder.
pub const FILE_NAME: &str = "assignment.toml";
/// How many timeouts in a row the default budget allows.
const BUDGET_IN_TIMEOUTS: u32 = 10;

/// An assignment file, checked, with its cases read.
pub struct Assignment {
    pub name: String,
    /// The path of the file, which the paths in it start from.
    pub path: PathBuf,
    pub text: String,
    pub file: AssignmentFile,
    /// `None` if every case is a heap image.
    pub language: Option<ChosenLanguage>,
    pub recipe: Recipe,
    /// How long a submission may spend on timeouts in a row.
    pub budget: Duration,
    pub due: Option<DateTime<FixedOffset>>,
    pub groups: Vec<Group>,
    pub tests: Option<Tests>,
    pub style: Option<Styling>,
    pub warnings: Vec<String>,
}

/// Questions that share some points equally.
pub struct Group {
    pub name: String,
    pub points: f64,
    pub hidden: bool,
    /// Whether the engines are never to be asked about its own cases.
    pub unparsed: bool,
    pub include: Vec<Include>,
    pub schedule: Schedule,
    pub compare: Compare,
    pub questions: Vec<Question>,
}

/// A case as it is put to submissions.
#[derive(Clone)]
pub struct Question {
    /// The same wherever the assignment's folder is.
    pub name: String,
    /// With its expectation, once the assignment is [settled](Assignment::settle).
    pub case: Case,
}

impl Assignment {
    /// Reads the file at `path`, or the one in that folder.
    pub fn load(path: &Path, reference: &dyn Engine) -> Result<Assignment> {
        let path = if path.is_dir() { path.join(FILE_NAME) } else { path.to_owned() };
        let text = Location::File(path.clone()).read(&Disk)?.normalized();
        Assignment::from_text(path, text, reference)
    }

    /// The assignment that a file at `path` would be if it held `text`.
    fn from_text(path: PathBuf, text: String, reference: &dyn Engine) -> Result<Assignment> {
        let name = path.display().to_string();
        let report = |mistakes: &[Diagnostic]| {
            SourceError::new(Source { name: &name, text: &text }, mistakes)
        };
        let file: AssignmentFile = toml::from_str(&text).map_err(|error| {
            report(&[Diagnostic::syntax(error.span().unwrap_or_default().into(), error.message())])
        })?;
        let mut mistakes = check_values(&file, &path);
        let language = language(&file, &path)?.map_err(|mistake| mistakes.push(mistake));
        let recipe = recipe(&file).map_err(|mistake| mistakes.push(mistake));
        let due = file.due.as_ref().map(due).transpose().map_err(|mistake| mistakes.push(mistake));
        let mut warnings = Vec::new();
        let groups = language.as_ref().ok().and_then(|language| {
            let (language, warnings) = (language.as_ref(), &mut warnings);
            let mut chooser = Chooser { file: &file, path: &path, language, reference, warnings };
            chooser.groups().map_err(|more| mistakes.extend(more)).ok()
        });
        let tests =
            file.tests.as_ref().zip(language.as_ref().ok()).and_then(|(table, language)| {
                Tests::new(table, &file, language.as_ref()).map_err(|it| mistakes.push(it)).ok()
            });
        let style = file.style.as_ref().and_then(|table| {
            let (language, recipe) = (language.as_ref().ok()?.as_ref(), recipe.as_ref().ok()?);
            Styling::new(table, &file, language, recipe).map_err(|it| mistakes.push(it)).ok()
        });
        mistakes.extend(leaks(&file, &path, groups.as_deref().unwrap_or_default()));
        let (Ok(language), Ok(recipe), Ok(due), Some(groups), []) =
            (language, recipe, due, groups, &mistakes[..])
        else {
            bail!(report(&mistakes));
        };
        Ok(Assignment {
            name: file.name.clone().unwrap_or_else(|| "Assignment".into()),
            budget: file.budget.map_or(recipe.limits.time * BUDGET_IN_TIMEOUTS, |it| it.0),
            path,
            text,
            file,
            language,
            recipe,
            due,
            groups,
            tests,
            style,
            warnings,
        })
    }

    /// The points of all the groups, of the student's own tests, and for style.
    pub fn max_score(&self) -> f64 {
        let tests = self.tests.iter().map(|tests| tests.points);
        self.groups
            .iter()
            .map(|group| group.points)
            .chain(tests)
            .chain(self.style.iter().map(|style| style.points))
            .sum()
    }

    /// Every question, with its group.
    pub fn questions(&self) -> impl Iterator<Item = (&Group, &Question)> + Clone {
        self.groups.iter().flat_map(|group| group.questions.iter().map(move |it| (group, it)))
    }

    /// The files and folders that are laid over each submission.
    pub fn support(&self) -> impl Iterator<Item = PathBuf> {
        self.file.support.iter().map(|path| beside(&self.path, path.get_ref()))
    }

    /// The paths that a submission is expected to have.
    pub fn landmarks(&self) -> Vec<PathBuf> {
        let run = self.file.run.as_ref().map(Spanned::get_ref);
        let commands = self.file.build.iter().chain(run).map(ToString::to_string);
        let mut paths = landmarks(commands, self.support());
        paths.extend(self.file.file.iter().map(|it| it.get_ref().trim_start_matches("./").into()));
        paths
    }

    /// Builds and loads the interpreter at `submission`, with the support files over it.
    pub fn start(
        &self,
        workspace: Workspace,
        submission: &Path,
        recipe: &Recipe,
    ) -> Result<Interpreter, SetupError> {
        workspace.copy_in(submission)?;
        self.support().try_for_each(|support| workspace.copy_in(&support))?;
        Interpreter::start(workspace, recipe)
    }

    /// What submissions may see. Nothing of the assignment, and nothing of `private`.
    pub fn policy(&self, private: impl IntoIterator<Item = PathBuf>) -> Policy {
        let allow = self.file.allow.iter().chain(&self.file.allow_if_present);
        let allow: Vec<_> =
            allow.map(|it| allowed(&self.path, it)).filter(|it| it.exists()).collect();
        let folder = beside(&self.path, ".").canonicalize().ok();
        let is_allowed = allow.iter().any(|path| path.canonicalize().ok() == folder);
        let mut hide = vec![self.path.clone()];
        hide.extend(folder.filter(|_| !is_allowed));
        hide.extend(self.file.solution.iter().map(|it| beside(&self.path, it.get_ref())));
        hide.extend(self.questions().filter_map(|(_, it)| it.file()).map(Path::to_owned));
        hide.extend(private);
        let env = self.file.env.iter().map(|(name, value)| (name.get_ref().clone(), value.clone()));
        Policy { allow, hide, env: env.collect() }
    }

    /// Mistakes in the file that show only after it is loaded.
    fn error(&self, mistakes: &[Diagnostic]) -> SourceError {
        let name = self.path.display().to_string();
        SourceError::new(Source { name: &name, text: &self.text }, mistakes)
    }
}

impl Question {
    /// Its file, unless it is built in.
    fn file(&self) -> Option<&Path> {
        match &self.case.location {
            Location::File(path) => Some(path),
            Location::Builtin(_) | Location::Stdin => None,
        }
    }
}

impl Group {
    /// What is asked of an interpreter beyond the usual.
    pub fn extras(&self) -> Vec<Extra> {
        self.include.iter().filter_map(|include| include.extra()).collect()
    }
}

/// What `path` means when the file at `assignment` gives it.
fn beside(assignment: &Path, path: &str) -> PathBuf {
    assignment.with_file_name("").join(path)
}

/// Like [`beside`], but `~` is the home folder.
fn allowed(assignment: &Path, path: &Spanned<String>) -> PathBuf {
    assignment.with_file_name("").join(expand_home(Path::new(path.get_ref())))
}

fn mistake<T>(value: &Spanned<T>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::syntax(value.span().into(), message)
}

/// A mistake that is an absence, and so has no line but the first.
fn absence(message: &str) -> Diagnostic {
    Diagnostic::syntax((0..0).into(), message)
}

/// The mistakes that each lie in one value.
fn check_values(file: &AssignmentFile, path: &Path) -> Vec<Diagnostic> {
    let mut mistakes = Vec::new();
    if let Some(format) = file.format.as_ref().filter(|format| *format.get_ref() != FORMAT) {
        let message = format!("this konform reads format {FORMAT} only; a newer one may read this");
        mistakes.push(mistake(format, message));
    }
    let own = file.support.iter().chain(&file.solution).map(|it| (it, beside(path, it.get_ref())));
    for (named, target) in own.chain(file.allow.iter().map(|it| (it, allowed(path, it)))) {
        if let Err(error) = target.metadata() {
            mistakes.push(mistake(named, format!("cannot read {}: {error}", target.display())));
        }
    }
    for (name, value) in &file.env {
        if name.get_ref().is_empty() || name.get_ref().contains(['=', '\0']) || value.contains('\0')
        {
            mistakes.push(mistake(name, "this cannot be a variable of the environment"));
        }
    }
    mistakes
}

/// Every submission gets the support files, so nothing secret may lie among them.
fn leaks(file: &AssignmentFile, path: &Path, groups: &[Group]) -> Vec<Diagnostic> {
    let hidden = groups.iter().filter(|group| group.hidden).flat_map(|group| &group.questions);
    let secrets = hidden.filter_map(Question::file).map(Path::to_owned);
    let secrets = secrets.chain(file.solution.iter().map(|it| beside(path, it.get_ref())));
    let secrets: Vec<_> = secrets.filter_map(|it| Some((it.canonicalize().ok()?, it))).collect();
    let leaks = file.support.iter().filter_map(|support| {
        let folder = beside(path, support.get_ref()).canonicalize().ok()?;
        let (_, secret) = secrets.iter().find(|(real, _)| real.starts_with(&folder))?;
        Some(mistake(support, format!("this would give {} to every submission", secret.display())))
    });
    leaks.collect()
}

/// The outer error is a mistake in the profile's own file.
fn language(
    file: &AssignmentFile,
    path: &Path,
) -> Result<Result<Option<ChosenLanguage>, Diagnostic>, SourceError> {
    let Some(name) = &file.lang else {
        let help = "add a line such as `lang = \"eopl-letrec\"`, above the first `[[group]]`";
        return Ok(Err(absence("the assignment names no language").with_help(help)));
    };
    if name.get_ref() == image::LANGUAGE {
        return Ok(Ok(None));
    }
    match ChosenLanguage::named_in(&Disk, &Location::File(path.to_owned()), name.get_ref()) {
        Ok(language) => Ok(Ok(Some(language))),
        Err(error) => match error.downcast() {
            Ok(in_profile) => Err(in_profile),
            Err(error) => Ok(Err(mistake(name, format!("{error:#}")))),
        },
    }
}

fn recipe(file: &AssignmentFile) -> Result<Recipe, Diagnostic> {
    let mut recipe = Recipe { build: file.build.clone(), ..Recipe::new(driver(file)?) };
    let (limits, build) = (&mut recipe.limits, &mut recipe.build_limits);
    limits.time = file.timeout.map_or(limits.time, |seconds| seconds.0);
    limits.memory_bytes = file.memory.map_or(limits.memory_bytes, |n| u64::from(n.get()) << 20);
    limits.output_bytes = file.output.map_or(limits.output_bytes, |n| (n.get() as usize) << 10);
    limits.processes = file.processes.map_or(limits.processes, |n| n.get().into());
    build.time = file.build_timeout.map_or(build.time, |seconds| seconds.0);
    build.memory_bytes = build.memory_bytes.max(limits.memory_bytes);
    Ok(recipe)
}

fn driver(file: &AssignmentFile) -> Result<Driver, Diagnostic> {
    let adapter = file.adapter.as_ref().map(|adapter| (adapter, *adapter.get_ref()));
    let is = |wanted: &[Adapter]| adapter.is_some_and(|(_, adapter)| wanted.contains(&adapter));
    let stray_file =
        file.file.as_ref().filter(|_| !is(&[Adapter::RacketEopl, Adapter::Racket, Adapter::Plcc]));
    if let Some(stray) = stray_file.or(file.entry.as_ref().filter(|_| !is(&[Adapter::RacketEopl])))
    {
        let message = "`file` and `entry` are for `adapter = \"racket-eopl\"`";
        return Err(
            mistake(stray, message).with_help("the adapters `racket` and `plcc` take `file` too")
        );
    }
    let call = file.call.as_ref().map(Spanned::span).or(file.reset.as_ref().map(Spanned::span));
    if let Some(stray) = call.filter(|_| !is(&[Adapter::Racket])) {
        let message = "`call` and `reset` are for `adapter = \"racket\"`";
        return Err(Diagnostic::syntax(stray.into(), message));
    }
    fn given<T: Clone>(value: &Option<Spanned<T>>) -> Option<T> {
        value.clone().map(Spanned::into_inner)
    }
    match (adapter, given(&file.run)) {
        (None, Some(command)) => Ok(Driver::Command(command)),
        (Some((_, Adapter::Batch)), Some(command)) => Ok(Driver::Batch(command)),
        (Some((_, Adapter::Plcc)), command) => {
            Ok(Driver::Plcc(PlccOptions { command, file: given(&file.file) }))
        }
        (Some((at, Adapter::RacketEopl | Adapter::Racket)), Some(_)) => {
            Err(mistake(at, "this adapter starts Racket itself; remove either it or `run`"))
        }
        (Some((at, Adapter::Racket)), None) if file.call.is_none() => {
            Err(mistake(at, "this adapter needs a `call`, such as \"(eval-one-exp {datum})\""))
        }
        (Some((_, Adapter::RacketEopl | Adapter::Racket)), None) => Ok(Driver::Racket(RacketOptions {
            file: given(&file.file),
            entry: given(&file.entry),
            call: given(&file.call),
            reset: given(&file.reset),
        })),
        (Some((at, Adapter::Batch)), None) => {
            Err(mistake(at, "this adapter needs a command that speaks the protocol, in `run`"))
        }
        (None, None) => Err(absence("the assignment does not say how to run a submission").with_help(
            "add `run = \"python3 interp.py {file}\"` or `adapter = \"racket-eopl\"`, above the \
             first `[[group]]`",
        )),
    }
}

fn due(written: &Spanned<toml::value::Datetime>) -> Result<DateTime<FixedOffset>, Diagnostic> {
    written.get_ref().to_string().parse().map_err(|_| {
        mistake(written, "expected a date, a time and a zone, such as 2030-03-01T23:59:00-05:00")
    })
}

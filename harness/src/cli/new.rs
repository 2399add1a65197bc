//! `konform new`: writes an assignment to start from.

use super::outside::{self, InterpreterArgs};
use super::style::StyleArgs;
use super::{Exit, console, probe};
use crate::Harness;
use anyhow::{Context, Result, ensure};
use konform_check::language::ChosenLanguage;
use konform_files::{Disk, read_text, write_atomically};
use konform_grade::assignment::FILE_NAME;
use konform_grade::assignment::starter::{PROFILE, SOLUTION, SUPPORT, Starter};
use konform_outside::probe::Probed;
use konform_outside::{Adapter, Call, CommandLine, Expression};
use konform_reports::terminal::{causes, counted, visible};
use konform_sandbox::Workspace;
use konform_spec::image;
use konform_spec::language::Family;
use std::fs;
use std::path::{Path, PathBuf};

/// Write a commented assignment that grades as it stands
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform new hw5 --lang eopl-exceptions
  konform new hw5 --lang eopl-exceptions --solution my-interpreter.rkt
  konform new hw6 --lang scheme --run 'python3 interp.py {file}'
  konform new hw6 --lang eopl-letrec --style cps
  konform new hw7 --lang heap              # a collector, graded on heap images")]
pub(super) struct Args {
    /// The folder for assignment.toml
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// A language, the path of a profile, or heap
    #[arg(long)]
    lang: String,
    /// The command that runs a submission [default: the adapter for the language]
    #[arg(long, value_name = "COMMAND")]
    run: Option<CommandLine>,
    /// Your own interpreter: the assignment is in its dialect, and keeps a copy of it
    #[arg(long, value_name = "PATH")]
    solution: Option<PathBuf>,
    /// How to reach a submission [default: by the language]
    #[arg(long)]
    adapter: Option<Adapter>,
    /// Run this command in a submission first
    #[arg(long, value_name = "COMMAND")]
    build: Option<CommandLine>,
    /// For Racket, the module to load; for PLCC, the specification [default: found]
    #[arg(long, value_name = "NAME")]
    file: Option<String>,
    /// For racket-eopl: the procedure that takes a program [default: found]
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// For racket: what to evaluate in the module, with {datum} for each form or {text} for all
    #[arg(long, value_name = "EXPRESSION")]
    call: Option<Call>,
    /// For racket: what to evaluate there before each program
    #[arg(long, value_name = "EXPRESSION", requires = "call")]
    reset: Option<Expression>,
    /// What gradebooks and feedback call it [default: the folder's name]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    style: StyleArgs,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let language = (self.lang != image::LANGUAGE)
            .then(|| ChosenLanguage::from_argument(&Disk, &self.lang));
        let mut language = language.transpose()?;
        let path = self.folder.join(FILE_NAME);
        ensure!(!path.exists(), "{} is already there; choose another folder", path.display());
        let (mut found, mut has_support) = (String::new(), false);
        if let Some(solution) = &self.solution {
            let usual = language.as_ref().context("--solution is for a language, not for heap")?;
            let (probed, helpers) = self.probe(solution, usual, harness)?;
            found = causes::findings(&probed.dialect) + &causes::shortfall(&probed.dialect);
            language = Some(probed.language);
            has_support = keep_solution(solution, &helpers, &self.folder)?;
        }
        if let Some(text) = language.as_ref().and_then(ChosenLanguage::profile_text) {
            keep_profile(text, &self.folder.join(PROFILE))?;
        }
        let folder = std::path::absolute(&self.folder)?;
        let name = self.name.clone().or_else(|| Some(folder.file_name()?.to_string_lossy().into()));
        let starter = Starter {
            name: name.as_deref().unwrap_or(&self.lang),
            language: language.as_ref(),
            run: self.run.as_ref(),
            keys: self.keys(),
            has_solution: self.solution.is_some(),
            has_support,
        };
        let mut assignment = starter.assignment(&self.folder, harness.default_engine())?;
        if let Some(demand) = self.style.demand() {
            assignment = assignment.with_style(demand, harness.default_engine())?;
        }
        write_atomically(&path, assignment.text.as_bytes())?;

        let path = visible(&path.to_string_lossy());
        let cases = counted(assignment.questions().count(), "case");
        let groups = counted(assignment.groups.len(), "group");
        let quoted = shlex::try_quote(&path)?;
        console::show(&format!(
            "{found}Wrote {path}: {cases} in {groups}. Try it on an interpreter:\n  \
             konform grade {quoted} --submission PATH\n"
        ))?;
        Ok(Exit::Good)
    }

    fn named_adapter(&self) -> Option<Adapter> {
        self.adapter.or(self.call.as_ref().map(|_| Adapter::Racket))
    }

    /// The assignment's keys that these arguments give.
    fn keys(&self) -> Vec<(&'static str, String)> {
        let keys = [
            ("adapter", self.named_adapter().as_ref().and_then(outside::name)),
            ("build", self.build.as_ref().map(CommandLine::to_string)),
            ("file", self.file.clone()),
            ("entry", self.entry.clone()),
            ("call", self.call.as_ref().map(Call::to_string)),
            ("reset", self.reset.as_ref().map(Expression::to_string)),
        ];
        keys.into_iter().filter_map(|(key, text)| Some((key, text?))).collect()
    }

    /// The solution's dialect, and the files around it that it takes in.
    fn probe(
        &self,
        solution: &Path,
        language: &ChosenLanguage,
        harness: &Harness,
    ) -> Result<(Probed, Vec<PathBuf>)> {
        let usual = match language.family() {
            Family::Eopl => Some(Adapter::RacketEopl),
            Family::Plcc => Some(Adapter::Plcc),
            Family::Scheme => None,
        };
        let mut interpreter = InterpreterArgs::default();
        interpreter.adapter = self.named_adapter().or(usual.filter(|_| self.run.is_none()));
        (interpreter.command, interpreter.build) = (self.run.clone(), self.build.clone());
        (interpreter.file, interpreter.entry) = (self.file.clone(), self.entry.clone());
        (interpreter.call, interpreter.reset) = (self.call.clone(), self.reset.clone());
        interpreter.submission = Some(solution.to_owned());
        let recipe = interpreter.recipe()?.context("say how to run it, with --run or --call")?;
        let pool = interpreter.pool(&recipe, &[])?;
        let probed = probe::learn(&pool, language, harness.default_engine(), None)?;
        Ok((probed, pool.with(|it| Ok(it.helpers().to_vec()))?))
    }
}

/// The assignment's folder is to be complete in itself.
fn keep_profile(text: &str, to: &Path) -> Result<()> {
    let is_other = to.exists() && read_text(to)?.normalized() != text;
    ensure!(!is_other, "{} is already there; choose another folder", to.display());
    write_atomically(to, text.as_bytes())
}

/// Copies the solution, with the `helpers` that it takes in. Those that lie beside it are parts of
/// it, and the others are for every submission. Gives whether there are any of those.
fn keep_solution(solution: &Path, helpers: &[PathBuf], folder: &Path) -> Result<bool> {
    let copy = |from: &Path, to: PathBuf| -> Result<()> {
        fs::create_dir_all(&to).with_context(|| format!("cannot make {}", to.display()))?;
        Ok(Workspace::trusted_in(&to)?.copy_in(from)?)
    };
    let (solution, kept) = (solution.canonicalize()?, folder.join(SOLUTION));
    if kept.canonicalize().is_ok_and(|kept| kept == solution) {
        return Ok(false);
    }
    ensure!(!kept.exists(), "{} is already there; choose another folder", kept.display());
    copy(&solution, kept.clone())?;
    let home = if solution.is_dir() { &solution } else { solution.parent().unwrap_or(&solution) };
    let mut has_support = false;
    for helper in helpers {
        let within = helper.parent().and_then(|parent| parent.strip_prefix(home).ok());
        has_support |= within.is_none();
        copy(helper, within.map_or_else(|| folder.join(SUPPORT), |path| kept.join(path)))?;
    }
    Ok(has_support)
}

//! `konform check`: runs cases on every engine and compares.

use super::outside::InterpreterArgs;
use super::report::ReportArgs;
use super::style::StyleArgs;
use super::{Exit, console, probe};
use crate::Harness;
use anyhow::{Result, bail};
use konform_check::case::settings;
use konform_check::language::ChosenLanguage;
use konform_check::location::Location;
use konform_check::plan::{Collectors, Matrix, Plan};
use konform_check::select::{Audience, Filter, Labels, Selection};
use konform_files::{Disk, Threads, find_cases, in_parallel};
use konform_reports::check::{CaseResult, CheckReport};
use konform_reports::shard::Shard;
use konform_reports::terminal::{counted, visible};
use konform_spec::diagnostic::ErrorKind;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Run cases on every engine, and compare the engines with each other and with the expectations
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform check                            # the built-in corpus
  konform check tests/ --gc all --gc-stress
  konform check --lang eopl-exceptions --rule try
  konform check --lang eopl-letrec --impl 'python3 interp.py {file}'
  konform check --lang eopl-threads --adapter racket-eopl --submission threads/
  konform check --lang eopl-letrec --adapter racket-eopl --submission hw4/ --adapt
  konform check --lang eopl-letrec --adapter racket-eopl --submission hw6/ --style cps
  konform check tests/ --html report.html --junit report.xml
  konform check --shard 2/4 --json > shard-2.json")]
pub(super) struct Args {
    #[command(flatten)]
    cases: CaseArgs,
    /// Run only part I of N; `konform merge` joins the parts' JSON
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    plan: PlanArgs,
    #[command(flatten)]
    interpreter: InterpreterArgs,
    /// Probe it first, and check it in its own dialect of --lang
    #[arg(long, requires = "outside", requires = "lang", help_heading = "An outside interpreter")]
    adapt: bool,
    #[command(flatten)]
    style: StyleArgs,
    #[command(flatten)]
    report: ReportArgs,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let plan = self.plan.plan(harness)?;
        let publisher = self.report.publisher()?;
        let (jobs, language) = (self.plan.jobs, self.cases.language()?);
        let (recipe, locations) = (self.interpreter.recipe()?, find_cases(&self.cases.paths)?);
        let pool = recipe.as_ref().map(|it| self.interpreter.pool(it, &locations)).transpose()?;
        let probed = match pool.as_ref().zip(language.as_ref()).filter(|_| self.adapt) {
            Some((pool, language)) => probe::adapt(pool, language, harness.default_engine(), jobs)?,
            None => None,
        };
        let filter = Filter {
            language: probed.as_ref().map(|it| it.language.clone()).or(language),
            shard: self.shard,
            audience: if pool.is_some() { self.cases.for_outside() } else { Audience::Engines },
            ..self.cases.filter()
        };
        let Selection { cases, invalid, .. } =
            self.cases.sift(&filter, &locations, harness, jobs)?;
        let (mut results, explanation) = match pool.as_ref().zip(recipe.as_ref()) {
            Some((pool, recipe)) => {
                let style = self.style.check(recipe, &cases)?;
                self.interpreter.check(pool, probed, &cases, &plan, jobs, style)?
            }
            None if self.style.demand().is_some() => {
                bail!("--style is for an interpreter of yours; give --impl or --adapter")
            }
            None => (in_parallel(&cases, jobs, |case| plan.check(case))?, Default::default()),
        };
        results.iter().for_each(warn_if_vacuous);
        note_unexpected(&results);
        results.extend(invalid);
        publisher.publish(CheckReport::new(results, self.shard).explained_by(explanation))
    }
}

/// Engines always agree on a program that does not parse, which is seldom what its author meant.
fn warn_if_vacuous(result: &CaseResult) {
    let mut errors = result.outcomes.iter().flat_map(|outcome| &outcome.errors);
    if result.expected.is_empty() && errors.any(|error| error.kind == ErrorKind::Syntax) {
        let name = visible(&result.name);
        console::note(&format!("warning: {name} has a syntax error, and no `expect` line\n"));
    }
}

/// A case that expects nothing passes even if it ends in an error that its author never meant.
fn note_unexpected(results: &[CaseResult]) {
    let is_bare = |result: &&CaseResult| result.passed() && result.expected.is_empty();
    let bare: Vec<&CaseResult> = results.iter().filter(is_bare).collect();
    let failing = bare.iter().filter(|it| it.outcomes.iter().any(|it| !it.errors.is_empty()));
    let errors = match failing.count() {
        0 => String::new(),
        count => format!(" ({count} ending in an error)"),
    };
    if !bare.is_empty() {
        console::note(&format!(
            "note: {} with no `expect` line{errors} passed only by the engines' agreement; \
             `konform bless` writes the lines\n",
            konform_reports::terminal::counted(bare.len(), "case")
        ));
    }
}

/// Which cases.
#[derive(clap::Args)]
pub(super) struct CaseArgs {
    /// Case files, folders of them, or builtin:TOPIC [default: the built-in corpus]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Only the cases written for this language or profile, and those that it can borrow
    #[arg(long)]
    lang: Option<String>,
    /// Only the cases with this tag; repeat it for any of several
    #[arg(long, value_delimiter = ',')]
    tag: Vec<String>,
    /// Only the cases that cite this rule, or a rule of this topic; repeat it for any of several
    #[arg(long, value_delimiter = ',')]
    rule: Vec<String>,
}

impl CaseArgs {
    /// Finds and reads the cases, and prints their warnings.
    pub(super) fn select(
        &self,
        harness: &Harness,
        jobs: Option<NonZeroUsize>,
    ) -> Result<Selection> {
        let filter = Filter { language: self.language()?, ..self.filter() };
        self.sift(&filter, &find_cases(&self.paths)?, harness, jobs)
    }

    fn language(&self) -> Result<Option<ChosenLanguage>> {
        self.lang.as_deref().map(|name| ChosenLanguage::from_argument(&Disk, name)).transpose()
    }

    fn filter(&self) -> Filter {
        let labels = Labels { tags: self.tag.clone(), rules: self.rule.clone(), without: vec![] };
        Filter { labels, ..Filter::default() }
    }

    fn for_outside(&self) -> Audience {
        Audience::Outside {
            named: self.paths.iter().map(|it| Location::from_argument(it)).collect(),
        }
    }

    fn sift(
        &self,
        filter: &Filter,
        locations: &[Location],
        harness: &Harness,
        jobs: Option<NonZeroUsize>,
    ) -> Result<Selection> {
        let selection =
            filter.select(&Disk, locations, harness.default_engine(), &Threads(jobs))?;
        selection.cases.iter().for_each(|case| console::note(&case.render_warnings()));
        if selection.not_borrowed > 0 && !self.paths.is_empty() {
            let cases = counted(selection.not_borrowed, "case");
            console::note(&format!("note: left out {cases} that this language cannot borrow\n"));
        }
        Ok(selection)
    }
}

/// What to run them on.
#[derive(clap::Args)]
pub(super) struct PlanArgs {
    /// cps, trampoline, register, smallstep, vm, several with commas between, or all
    #[arg(long, value_delimiter = ',', default_value = "all")]
    engine: Vec<String>,
    /// copying, mark-sweep, refcount or all; a case that names one keeps it [default: copying]
    #[arg(long, value_name = "COLLECTOR", value_parser = collectors)]
    gc: Option<Collectors>,
    /// Repeat each small run with a collection at every safe point
    #[arg(long)]
    gc_stress: bool,
    /// The most machine steps for a case that has no `steps` directive [default: 500 million]
    #[arg(long, value_parser = settings::count)]
    steps: Option<u64>,
    /// How many cases to run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

impl PlanArgs {
    pub(super) fn plan<'a>(&self, harness: &'a Harness) -> Result<Plan<'a>> {
        for name in self.engine.iter().filter(|name| *name != "all") {
            harness.engine(name)?;
        }
        let mut engines = harness.engines();
        engines
            .retain(|engine| self.engine.iter().any(|name| name == "all" || name == engine.name()));
        let matrix = Matrix::of(self.gc.unwrap_or_default(), self.gc_stress);
        Ok(Plan { engines, matrix, steps: self.steps })
    }
}

fn collectors(name: &str) -> Result<Collectors, String> {
    match name {
        "all" => Ok(Collectors::All),
        _ => settings::collector(name).map(Collectors::Only).map_err(|error| error + ", or all"),
    }
}

//! `konform check --impl` and `--adapter`: checks an outside interpreter in place of the engines.

use super::console;
use super::style::StyleCheck;
use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use konform_check::answer::Program;
use konform_check::answer::judge;
use konform_check::answer::{self, Compare, Extra};
use konform_check::case::Case;
use konform_check::fair::{Slices, fair};
use konform_check::location::Location;
use konform_check::mistakes::Diagnostician;
use konform_check::plan::Plan;
use konform_files::in_parallel;
use konform_outside::Adapter;
use konform_outside::CommandLine;
use konform_outside::Driver;
use konform_outside::Interpreter;
use konform_outside::Recipe;
use konform_outside::probe::Probed;
use konform_outside::{Call, Expression, PlccOptions, RacketOptions};
use konform_reports::check::{CaseResult, Explanation};
use konform_reports::terminal::counted;
use konform_sandbox::{Policy, Sandbox, SetupError, Shortfall, Workspace};
use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

/// Which outside interpreter, if any.
#[derive(Default, clap::Args)]
#[command(next_help_heading = "An outside interpreter")]
#[command(group = clap::ArgGroup::new("outside").multiple(true))]
pub(super) struct InterpreterArgs {
    /// Check this command, which prints a transcript; {file} and {slice} are filled in
    #[arg(long = "impl", value_name = "COMMAND", group = "outside")]
    pub command: Option<CommandLine>,
    /// Check an interpreter that does not print transcripts, or that runs many programs at a go
    #[arg(long, group = "outside")]
    pub adapter: Option<Adapter>,
    /// The interpreter's folder or file, of which a copy is run [default: the current folder]
    #[arg(long, value_name = "PATH", requires = "outside")]
    pub submission: Option<PathBuf>,
    /// Run this command first, once for each copy
    #[arg(long, value_name = "COMMAND", requires = "submission")]
    pub build: Option<CommandLine>,
    /// For Racket, the module to load; for PLCC, the specification [default: found]
    #[arg(long, value_name = "NAME", requires = "adapter", conflicts_with = "command")]
    pub file: Option<String>,
    /// For racket-eopl: the procedure that takes a program [default: found]
    #[arg(long, value_name = "NAME", requires = "adapter", conflicts_with = "command")]
    pub entry: Option<String>,
    /// For racket: what to evaluate in the module, with {datum} for each form or {text} for all
    #[arg(long, value_name = "EXPRESSION", requires = "adapter")]
    pub call: Option<Call>,
    /// For racket: what to evaluate there before each program
    #[arg(long, value_name = "EXPRESSION", requires = "call")]
    pub reset: Option<Expression>,
    /// Which lines count [default: transcript]
    #[arg(long, value_name = "WHAT", requires = "outside")]
    compare: Option<Compare>,
    /// The time for each case [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "outside")]
    timeout: Option<Duration>,
    /// Also ask for these
    #[arg(long, value_name = "WHAT", value_delimiter = ',', requires = "outside")]
    include: Vec<Extra>,
    /// Run it in the sandbox, as `grade` would
    #[arg(long, requires = "submission")]
    sandbox: bool,
    /// Let the sandbox read and run what is here, such as ~/.pyenv
    #[arg(long, value_name = "PATH", requires = "sandbox")]
    allow: Vec<PathBuf>,
}

/// What a command line calls a choice.
pub(super) fn name(choice: &impl ValueEnum) -> Option<String> {
    Some(choice.to_possible_value()?.get_name().into())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number, such as 2 or 0.5")
}

impl InterpreterArgs {
    /// How to run the interpreter, or `None` if the engines are to be checked.
    pub(super) fn recipe(&self) -> Result<Option<Recipe>> {
        let (file, entry) = (self.file.clone(), self.entry.clone());
        let driver = match (self.adapter, self.command.clone()) {
            (None, None) => return Ok(None),
            (Some(Adapter::RacketEopl | Adapter::Racket), Some(_)) => {
                bail!("this adapter starts Racket itself; give --submission in place of --impl")
            }
            (Some(Adapter::Racket), None) => {
                ensure!(entry.is_none(), "--entry is for --adapter racket-eopl; name it in --call");
                let example = "such as '(eval-one-exp {datum})'";
                ensure!(self.call.is_some(), "--adapter racket needs --call, {example}");
                let (call, reset) = (self.call.clone(), self.reset.clone());
                Driver::Racket(RacketOptions { file, entry, call, reset })
            }
            _ if self.call.is_some() => bail!("--call and --reset are for --adapter racket"),
            (Some(Adapter::RacketEopl), None) => {
                Driver::Racket(RacketOptions { file, entry, ..RacketOptions::default() })
            }
            _ if entry.is_some() => bail!("--entry is for --adapter racket-eopl"),
            (Some(Adapter::Plcc), command) => Driver::Plcc(PlccOptions { command, file }),
            _ if file.is_some() => bail!("--file is for the adapters for Racket and PLCC"),
            (None, Some(command)) => Driver::Command(command),
            (Some(Adapter::Batch), command) => {
                Driver::Batch(command.context("--adapter batch needs a command, from --impl")?)
            }
        };
        // In the sandbox a submission gets only what it would in grading.
        let origin = self.submission.clone().filter(|_| !self.sandbox);
        let mut recipe = Recipe { build: self.build.clone(), origin, ..Recipe::new(driver) };
        recipe.limits.time = self.timeout.unwrap_or(recipe.limits.time);
        Ok(Some(recipe))
    }

    /// Puts the cases to the interpreter, and looks for known mistakes behind its wrong answers.
    /// `engines` answer the cases that expect nothing.
    pub(super) fn check(
        &self,
        pool: &Pool<impl Fn() -> Result<Interpreter, SetupError> + Sync>,
        probed: Option<Probed>,
        cases: &[Case],
        engines: &Plan,
        jobs: Option<NonZeroUsize>,
        style: Option<StyleCheck>,
    ) -> Result<(Vec<CaseResult>, Explanation)> {
        let takes_slice = pool.with(|interpreter| Ok(interpreter.takes_slice()))?;
        let told = if takes_slice { Slices::Passed } else { Slices::Unknown };
        let slices = probed.as_ref().map_or(told, |probed| probed.slices);
        let flags =
            [self.flags(), Vec::from_iter(probed.is_some().then(|| "--adapt".into()))].concat();
        let (mut asked, unanswered) = self.choose(cases, slices, engines, jobs)?;
        let compare = self.compare.unwrap_or_default();
        asked.iter_mut().for_each(|case| compare.narrow(&mut case.directives.expect));
        let ask = |program: Program| pool.with(|interpreter| interpreter.run_own(&program));
        let results = in_parallel(&asked, jobs, |case| {
            let mut judged =
                answer::result(case, compare.narrowed(ask(case.into())?), &self.include);
            for outcome in &mut judged.result.outcomes {
                outcome.reproduce = case.check_command(flags.clone());
            }
            Ok(judged)
        })?;
        let mut results = results.into_iter().collect::<Result<Vec<_>, SetupError>>()?;
        let has_values = asked.iter().any(|case| judge::expects_value(&case.directives.expect));
        if let Some(case) = asked.first()
            && (has_values || !answer::gives_a_value(case, ask)?)
        {
            answer::take_back_unearned(&asked, &mut results);
        }
        let explanation = Diagnostician::new(&asked, engines.engines[0]).explain(&results, slices);
        let style = style.map(|it| pool.with(|one| it.run(one))).transpose()?;
        let explanation =
            Explanation { dialect: probed.map(|it| it.dialect), style, ..explanation };
        Ok((results.into_iter().map(|it| it.result).chain(unanswered).collect(), explanation))
    }

    /// The words of a command line that give these arguments.
    fn flags(&self) -> Vec<String> {
        let Self {
            command,
            adapter,
            submission,
            build,
            file,
            entry,
            call,
            reset,
            compare,
            timeout,
            include,
            sandbox,
            allow,
        } = self;
        let path = |path: &PathBuf| Some(path.display().to_string());
        let once = [
            ("--impl", command.as_ref().map(CommandLine::to_string)),
            ("--adapter", adapter.as_ref().and_then(name)),
            ("--submission", submission.as_ref().and_then(path)),
            ("--build", build.as_ref().map(CommandLine::to_string)),
            ("--file", file.clone()),
            ("--entry", entry.clone()),
            ("--call", call.as_ref().map(Call::to_string)),
            ("--reset", reset.as_ref().map(Expression::to_string)),
            ("--compare", compare.as_ref().and_then(name)),
            ("--timeout", timeout.map(|time| time.as_secs_f64().to_string())),
        ];
        let included = include.iter().map(|extra| ("--include", name(extra)));
        let allowed = allow.iter().map(|it| ("--allow", path(it)));
        let given = once.into_iter().chain(included).chain(allowed);
        let words = given.filter_map(|(flag, value)| Some([flag.into(), value?])).flatten();
        words.chain(sandbox.then(|| "--sandbox".into())).collect()
    }

    /// What `--include` asks for.
    pub(super) fn extras(&self) -> &[Extra] {
        &self.include
    }

    /// Interpreters that are ready for programs. A sandbox hides the files of `cases` from them.
    pub(super) fn pool(
        &self,
        recipe: &Recipe,
        cases: &[Location],
    ) -> Result<Pool<impl Fn() -> Result<Interpreter, SetupError>>> {
        let sandbox = self.sandbox.then(|| self.sandbox(recipe, cases)).transpose()?;
        let start = move || self.start(recipe, sandbox.as_ref());
        let pool = Pool { idle: Mutex::default(), start };
        // One that cannot start should say so once, and at once.
        pool.with(|_| Ok(()))?;
        Ok(pool)
    }

    /// The cases to ask, each with an expectation, and the results of those that can have none.
    fn choose(
        &self,
        cases: &[Case],
        slices: Slices,
        engines: &Plan,
        jobs: Option<NonZeroUsize>,
    ) -> Result<(Vec<Case>, Vec<CaseResult>)> {
        let (mut asked, mut unanswered, mut needs) = (Vec::new(), Vec::new(), BTreeSet::new());
        let choose = |case| fair(case, &self.include, slices, engines.engines[0]);
        for case in in_parallel(cases, jobs, |case| engines.settle(case).map(choose))? {
            match case {
                Ok(Ok(case)) => asked.push(case),
                Ok(Err(more)) => needs.extend(more),
                Err(result) => unanswered.push(*result),
            }
        }
        let left_out = cases.len() - asked.len() - unanswered.len();
        if left_out > 0 {
            let needs: Vec<_> = needs.iter().filter_map(name).collect();
            let note = format!(
                "left out {} that a right interpreter may fail; `--include {}` asks for them",
                counted(left_out, "case"),
                needs.join(",")
            );
            ensure!(left_out < cases.len(), "there is nothing to check: {note}");
            console::note(&format!("note: {note}\n"));
        }
        Ok((asked, unanswered))
    }

    fn sandbox(&self, recipe: &Recipe, cases: &[Location]) -> Result<Sandbox> {
        let files = cases.iter().filter_map(|location| match location {
            Location::File(path) => Some(path.clone()),
            Location::Builtin(_) | Location::Stdin => None,
        });
        let policy =
            Policy { allow: self.allow.clone(), hide: files.collect(), ..Policy::default() };
        // The command is the user's own, so it is enough to tell them what is missing.
        let sandbox = Sandbox::new(&policy, Shortfall::Accept)?;
        console::describe_sandbox(&sandbox, recipe);
        Ok(sandbox)
    }

    fn start(&self, recipe: &Recipe, sandbox: Option<&Sandbox>) -> Result<Interpreter, SetupError> {
        let Some(submission) = &self.submission else { return Interpreter::trusted(recipe) };
        let workspace = sandbox.map_or_else(Workspace::trusted, Sandbox::workspace)?;
        workspace.copy_in(submission)?;
        Interpreter::start(workspace, recipe)?.working()
    }
}

/// As many interpreters as there are cases running at once.
pub(super) struct Pool<F> {
    idle: Mutex<Vec<Interpreter>>,
    start: F,
}

impl<F: Fn() -> Result<Interpreter, SetupError>> Pool<F> {
    pub(super) fn with<T>(
        &self,
        work: impl FnOnce(&mut Interpreter) -> Result<T, SetupError>,
    ) -> Result<T, SetupError> {
        let idle = || self.idle.lock().expect("nothing panics while it holds the lock");
        let taken = idle().pop();
        let mut interpreter = taken.map_or_else(&self.start, Ok)?;
        let result = work(&mut interpreter);
        idle().push(interpreter);
        result
    }
}

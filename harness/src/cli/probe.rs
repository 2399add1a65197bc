//! `konform probe`: learns an interpreter's dialect, and writes it as a profile.

use super::outside::{InterpreterArgs, Pool};
use super::report::destination;
use super::{Exit, console};
use crate::Harness;
use anyhow::{Context, Result, ensure};
use konform_check::answer::Program;
use konform_check::language::ChosenLanguage;
use konform_files::{Disk, in_parallel, write_atomically};
use konform_outside::Interpreter;
use konform_outside::probe::{self, ProbeError, Probed, Subject};
use konform_reports::terminal::{causes, visible};
use konform_runtime::Engine;
use konform_sandbox::SetupError;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Learn an interpreter's dialect by running programs on it, and write that as a profile
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform probe --lang eopl-letrec --adapter racket-eopl --submission solution/ --out course.toml
  konform probe --lang scheme --impl 'python3 interp.py {file}'")]
pub(super) struct Args {
    /// The language or profile that it is a dialect of
    #[arg(long)]
    lang: String,
    /// Write the profile here [default: standard output]
    #[arg(long, value_name = "FILE", value_parser = destination())]
    out: Option<PathBuf>,
    /// Print the findings and the profile as JSON
    #[arg(long)]
    json: bool,
    /// How many programs to run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    interpreter: InterpreterArgs,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let language = ChosenLanguage::from_argument(&Disk, &self.lang)?;
        let recipe =
            self.interpreter.recipe()?.context("name an interpreter, with --impl or --adapter")?;
        if let Some(out) = self.out.as_ref().and_then(|out| out.canonicalize().ok()) {
            let is_own = PathBuf::from(&self.lang).canonicalize().is_ok_and(|it| it == out);
            ensure!(!is_own, "--out would replace the profile of --lang; name another file");
        }
        let pool = self.interpreter.pool(&recipe, &[])?;
        let Probed { dialect, .. } = learn(&pool, &language, harness.default_engine(), self.jobs)?;
        if let Some(out) = &self.out {
            write_atomically(out, dialect.profile.as_bytes())?;
        }
        match &self.out {
            _ if self.json => console::emit_json(&serde_json::json!({ "dialect": dialect }))?,
            None => console::emit(&dialect.profile)?,
            Some(out) => console::show(&format!(
                "{}{}Wrote {}. Give it to --lang.\n",
                causes::findings(&dialect),
                causes::shortfall(&dialect),
                visible(&out.to_string_lossy())
            ))?,
        }
        Ok(Exit::Good)
    }
}

/// Probes for `check --adapt`. If there is no dialect, the cases can still say what is wrong.
pub(super) fn adapt(
    pool: &Pool<impl Fn() -> Result<Interpreter, SetupError> + Sync>,
    language: &ChosenLanguage,
    reference: &dyn Engine,
    jobs: Option<NonZeroUsize>,
) -> Result<Option<Probed>, SetupError> {
    match learn(pool, language, reference, jobs) {
        Ok(probed) => Ok(Some(probed)),
        Err(ProbeError::Setup(error)) => Err(error),
        Err(why) => {
            console::warn(&[format!("no dialect was learned, since {why}")]);
            Ok(None)
        }
    }
}

/// Probes the interpreter of `pool`.
pub(super) fn learn(
    pool: &Pool<impl Fn() -> Result<Interpreter, SetupError> + Sync>,
    language: &ChosenLanguage,
    reference: &dyn Engine,
    jobs: Option<NonZeroUsize>,
) -> Result<Probed, ProbeError> {
    let (takes_slice, stays, grammars) =
        pool.with(|it| Ok((it.takes_slice(), it.stays_running(), probe::read_grammars(it)?)))?;
    let run = |program: &Program| pool.with(|interpreter| interpreter.run_own(program));
    // To load a second copy would take longer than all the programs do.
    let run_all = |programs: &[Program]| {
        let at_once = (!stays && programs.len() > 1).then(|| in_parallel(programs, jobs, run).ok());
        at_once
            .flatten()
            .unwrap_or_else(|| programs.iter().map(run).collect())
            .into_iter()
            .collect()
    };
    probe::probe(
        language,
        &Subject { run_all: &run_all, takes_slice, grammars: &grammars },
        reference,
    )
}

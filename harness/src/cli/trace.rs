//! `konform trace`: shows every state of a run, or every step of a collection.

use super::program::{MachineArgs, ProgramArgs};
use super::{Exit, console};
use crate::Harness;
use crate::error::snippets;
use crate::execute::catch_panic;
use anyhow::{Result, anyhow};
use konform_reports::snippet::Severity;
use konform_reports::terminal;
use konform_runtime::{Schedule, Tracing};

/// Show each state that an engine goes through, in that engine's own terms
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform trace sum.eopl --lang eopl-letrec --engine smallstep
  konform trace builtin:threads/three-take-turns.eopl --engine cps --length 100")]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    machine: MachineArgs,
    /// Give the turns to these threads, as `konform explore` prints them; @FILE reads them
    #[arg(long, value_parser = super::run::schedule, conflicts_with = "slice")]
    schedule: Option<Schedule>,
    /// Cut the trace after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 2000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    length: u32,
    /// The most characters for one expression, environment or frame
    #[arg(long, value_name = "CHARACTERS", default_value_t = 72)]
    #[arg(value_parser = clap::value_parser!(u32).range(10..=2000))]
    width: u32,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let engine = self.machine.engine(harness)?;
        let case = self.program.load()?;
        let options = self.machine.settings().or(case.directives.settings).options();
        let language = case.language().ok_or(anyhow!("a heap image has no machine states"))?;
        let (length, width) = (self.length as usize, self.width as usize);
        let tracing = Tracing {
            family: language.family(),
            length,
            width,
            measure_live: false,
            schedule: self.schedule.as_ref(),
        };
        let (program, name) = (language.lower(&case.text), engine.name());
        let trace = catch_panic(|| konform_runtime::trace(&program, engine, &options, tracing))
            .map_err(|panic| {
            anyhow!("the run on `{name}` panicked, which is konform's fault: {panic}")
        })??;
        console::show(&terminal::trace::render(&trace, width))?;
        console::note(&snippets(case.source(), Severity::Error, &trace.observation.errors));
        Ok(Exit::good_if(trace.observation.is_clean()))
    }
}

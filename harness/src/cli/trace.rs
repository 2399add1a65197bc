//! `konform trace`: shows every state of a run, or every step of a collection.

use super::program::{MachineArgs, ProgramArgs};
use super::report::destination;
use super::{Exit, console, run};
use crate::Harness;
use anyhow::{Result, anyhow};
use konform_check::case::{Case, Subject};
use konform_check::error::{MESSAGES_SHOWN, snippets};
use konform_check::execute::catch_panic;
use konform_check::mistakes;
use konform_check::stepping::{self, Request};
use konform_faulty::Mistake;
use konform_files::write_atomically;
use konform_reports::snippet::Severity;
use konform_reports::stepper::{Recorded, Recording};
use konform_reports::{html, terminal};
use konform_runtime::{Engine, Options, Schedule};
use konform_spec::image::Image;
use std::path::PathBuf;

/// Step through a program, or through each state of an engine, as text or as a web page
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform trace sum.eopl --lang eopl-letrec --engine smallstep
  konform trace race.eopl --source
  konform trace closure.eopl --mistake dynamic-scope
  konform trace builtin:threads/three-take-turns.eopl --html threads.html
  konform trace builtin:images/copy-shared-once.heap --gc mark-sweep")]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    machine: MachineArgs,
    /// Write a page that steps through the program, and through each engine or the one that is named
    #[arg(long, value_name = "FILE", value_parser = destination())]
    html: Option<PathBuf>,
    /// Step by what the program says, and not by an engine's states
    #[arg(long, conflicts_with = "engine")]
    source: bool,
    /// Show the right run beside one that makes this mistake, or these; `konform mutants` names them
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = mistakes::named)]
    #[arg(conflicts_with_all = ["engine", "schedule"])]
    mistake: Vec<Mistake>,
    /// The thread to run at each choice, as `konform explore` prints it; @FILE reads it from a file
    #[arg(long, value_parser = run::schedule, conflicts_with = "slice")]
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
        let engines = self.engines(harness)?;
        let case = self.program.load()?;
        if let (Subject::Image, Err(error)) = (&case.subject, Image::parse(&case.text)) {
            console::note(&snippets(case.source(), Severity::Error, &[error]));
            return Ok(Exit::Bad);
        }
        let request = Request {
            engines: &engines,
            options: self.machine.settings().or(case.directives.settings).options(),
            schedule: self.schedule.as_ref(),
            mistakes: &self.mistake,
            length: self.length as usize,
            width: self.width as usize,
            measures_heap: self.html.is_some(),
        };
        let recording = catch_panic(|| stepping::record(&case, &request))
            .map_err(|panic| anyhow!("the trace panicked, which is konform's fault: {panic}"))??;
        run::warn(&recording.warnings);
        match &self.html {
            None => console::show(&terminal::trace::recording(&recording))?,
            Some(path) => {
                if recording.is_cut() {
                    console::note("note: the trace is cut short; --length shows more\n");
                }
                let named = engines.first().filter(|_| self.machine.names_engine());
                let page = html::trace::render(&recording, named.map_or("", |it| it.name()));
                write_atomically(path, page.as_bytes())?;
            }
        }
        Ok(conclude(&case, &recording, &request.options))
    }

    fn engines<'h>(&self, harness: &'h Harness) -> Result<Vec<&'h dyn Engine>> {
        Ok(match self.html {
            _ if self.machine.names_engine() => vec![self.machine.engine(harness)?],
            _ if self.source => Vec::new(),
            None => vec![harness.default_engine()],
            Some(_) => {
                harness.engines().into_iter().filter(|it| it.frame_reader().is_some()).collect()
            }
        })
    }
}

/// Explains how the run ended, and gives the status that `run` would.
fn conclude(case: &Case, recording: &Recording, options: &Options) -> Exit {
    let (errors, limit) = match &recording.recorded {
        Recorded::Program { traces, story } => match traces.first() {
            Some(trace) => (&trace.observation.errors, trace.observation.limit),
            None => (&story.errors, story.limit),
        },
        Recorded::Mistaken(runs) => {
            return Exit::good_if(runs.wrong.errors.is_empty() && runs.wrong.limit.is_none());
        }
        Recorded::Collection { .. } => return Exit::Good,
    };
    console::note(
        &errors.iter().take(MESSAGES_SHOWN).map(|error| case.render(error)).collect::<String>(),
    );
    if let Some(limit) = limit {
        console::note(&run::explain(limit, options));
    }
    Exit::good_if(errors.is_empty() && limit.is_none())
}

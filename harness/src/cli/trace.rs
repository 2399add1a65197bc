//! `konform trace`: shows every state of a run, or every step of a collection.

use super::program::{MachineArgs, ProgramArgs};
use super::report::destination;
use super::{Exit, console, run};
use crate::Harness;
use anyhow::{Result, anyhow, ensure};
use konform_check::case::Case;
use konform_check::case::Subject;
use konform_check::error::{MESSAGES_SHOWN, snippets};
use konform_check::execute::catch_panic;
use konform_check::language::ChosenLanguage;
use konform_files::write_atomically;
use konform_reports::snippet::Severity;
use konform_reports::{html, terminal};
use konform_runtime::{Engine, Options, Schedule, Tracing, trace, trace_image};
use konform_spec::image::Image;
use konform_spec::trace::Trace;
use std::path::PathBuf;

/// The engines in the order in which a course derives each from the one before.
const COURSE_ORDER: [&str; 5] = ["cps", "trampoline", "register", "smallstep", "vm"];

/// Show each state that an engine goes through, in that engine's own terms
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform trace sum.eopl --lang eopl-letrec --engine smallstep
  konform trace builtin:threads/three-take-turns.eopl --html threads.html
  konform trace builtin:images/copy-shared-once.heap --gc mark-sweep")]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    machine: MachineArgs,
    /// Write a page that steps through all the engines side by side, or the one that is named
    #[arg(long, value_name = "FILE", value_parser = destination())]
    html: Option<PathBuf>,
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
        let options = self.machine.settings().or(case.directives.settings).options();
        match &case.subject {
            Subject::Program(language) => self.program(&case, language, &engines, &options),
            Subject::Image => self.image(&case, &options),
        }
    }

    fn engines<'h>(&self, harness: &'h Harness) -> Result<Vec<&'h dyn Engine>> {
        if self.machine.names_engine() {
            return Ok(vec![self.machine.engine(harness)?]);
        }
        if self.html.is_none() {
            return Ok(vec![harness.default_engine()]);
        }
        let mut engines = harness.engines();
        engines.retain(|engine| engine.frame_reader().is_some());
        let place = |name| COURSE_ORDER.iter().take_while(|&&earlier| earlier != name).count();
        engines.sort_by_key(|engine| place(engine.name()));
        Ok(engines)
    }

    fn program(
        &self,
        case: &Case,
        language: &ChosenLanguage,
        engines: &[&dyn Engine],
        options: &Options,
    ) -> Result<Exit> {
        let (program, width) = (language.lower_with(&case.text, &case.parts), self.width as usize);
        let tracing = Tracing {
            family: language.family(),
            length: self.length as usize,
            width,
            measure_live: self.html.is_some(),
            schedule: self.schedule.as_ref(),
        };
        let trace_on = |&engine: &&dyn Engine| -> Result<Trace> {
            Ok(catch_panic(|| trace(&program, engine, options, tracing)).map_err(|panic| {
                anyhow!(
                    "the trace of `{}` panicked, which is konform's fault: {panic}",
                    engine.name()
                )
            })??)
        };
        let traces = engines.iter().map(trace_on).collect::<Result<Vec<_>>>()?;
        self.deliver(
            traces.iter().any(|trace| trace.is_cut),
            || terminal::trace::render(&traces[0], width),
            || html::trace::render(case.source(), language.name(), &traces, width),
        )?;
        let observation = &traces[0].observation;
        let errors = observation.errors.iter().take(MESSAGES_SHOWN);
        console::note(&errors.map(|error| case.render(error)).collect::<String>());
        if let Some(limit) = observation.limit {
            console::note(&run::explain(limit, options));
        }
        Ok(Exit::good_if(traces.iter().all(|trace| trace.observation.is_clean())))
    }

    fn image(&self, case: &Case, options: &Options) -> Result<Exit> {
        ensure!(self.schedule.is_none(), "a heap image has no threads, so it takes no --schedule");
        let image = match Image::parse(&case.text) {
            Ok(image) => image,
            Err(error) => {
                console::note(&snippets(case.source(), Severity::Error, &[error]));
                return Ok(Exit::Bad);
            }
        };
        let trace = trace_image(&image, options.collector, self.length as usize);
        self.deliver(
            trace.is_cut,
            || terminal::collection::render(&trace, self.width as usize),
            || html::trace::render_collection(&case.name, &trace),
        )?;
        Ok(Exit::Good)
    }

    fn deliver(
        &self,
        is_cut: bool,
        text: impl FnOnce() -> String,
        page: impl FnOnce() -> String,
    ) -> Result<()> {
        let Some(path) = &self.html else { return console::show(&text()) };
        if is_cut {
            console::note("note: the trace is cut short; --length shows more\n");
        }
        write_atomically(path, page().as_bytes())
    }
}

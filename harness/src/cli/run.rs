//! `konform run`: runs one program and prints its transcript.

use super::live::Live;
use super::program::{MachineArgs, ProgramArgs};
use super::{Exit, console};
use crate::Harness;
use anyhow::{Context, Error, Result};
use konform_check::case::Case;
use konform_check::case::Prepared;
use konform_check::mistakes;
use konform_faulty::{Answer, Mistake};
use konform_files::read_text;
use konform_reports::snippet::Message;
use konform_reports::terminal::stats::{self, grouped};
use konform_reports::terminal::visible;
use konform_runtime::{Engine, Options, Schedule, replay};
use konform_spec::observation::{LimitKind, MachineFigures, Observation, Stats};

/// The most errors that JSON describes. The transcript has a line for every one.
const ERRORS_IN_JSON: usize = 100;

/// Run a program and print its transcript
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform run counter.eopl --lang eopl-threads --slice 3
  konform run trees.scm --engine smallstep --heap 65536 --stats
  konform run closure.eopl --mistake dynamic-scope
  konform run - --lang plcc-handler < throw.txt")]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    machine: MachineArgs,
    /// The thread to run at each choice, as `konform explore` prints it; @FILE reads it from a file
    #[arg(long, value_parser = schedule, conflicts_with_all = ["slice", "mistake"])]
    schedule: Option<Schedule>,
    /// Collect at every safe point; slow, so for small programs
    #[arg(long)]
    gc_stress: bool,
    /// Log each collection on standard error
    #[arg(long)]
    gc_log: bool,
    /// Show the counts of objects and the machine's figures on standard error
    #[arg(long)]
    stats: bool,
    /// Print the transcript, the counts and the figures as JSON
    #[arg(long)]
    json: bool,
    /// Run it on an interpreter that makes this mistake, or these; `konform mutants` names them
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = mistakes::named)]
    #[arg(conflicts_with_all = ["gc_stress", "gc_log", "stats", "json"])]
    mistake: Vec<Mistake>,
    /// Run it on an interpreter that has this slip; `konform mutants --slips` names them
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["mistake", "schedule", "gc_stress", "gc_log", "stats", "json"])]
    slip: Option<String>,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let engine = self.machine.engine(harness)?;
        let case = self.program.load()?;
        let snippet = |error: &_| case.render(error);
        let mut live = Live::new(&snippet);
        (live.kept, live.collections) = (self.json.then(Default::default), self.gc_log);
        let settings = self.machine.settings().or(case.directives.settings);
        if !self.mistake.is_empty() {
            return run_mistaken(&case, &self.mistake, engine, &settings.options());
        }
        if let Some(name) = &self.slip {
            return run_slipping(&case, name, &settings.options());
        }
        let options = Options {
            stress: self.gc_stress,
            monitor: Some(&live),
            keep_transcript: false,
            ..settings.options()
        };
        let (observation, _) =
            live.follow(engine, || self.observe(&case.prepare(), engine, &options))?;
        let observation = observation?;

        if let Some(limit) = observation.limit {
            console::note(&explain(limit, &options));
        }
        if self.stats {
            console::note(&stats::render(&observation.stats, &observation.machine));
        }
        if let Some(transcript) = &live.kept {
            console::emit_json(&Document::new(&transcript.borrow(), &observation, &case))?;
        }
        Ok(Exit::good_if(observation.is_clean()))
    }

    fn observe(
        &self,
        subject: &Prepared,
        engine: &dyn Engine,
        options: &Options,
    ) -> Result<Observation> {
        match &self.schedule {
            Some(schedule) => Ok(replay(subject.program()?, engine, options, schedule)?),
            None => Ok(subject.observe(engine, options)),
        }
    }
}

/// Reads a schedule. A long one does not fit on a command line.
pub(super) fn schedule(argument: &str) -> Result<Schedule, String> {
    let text = match argument.strip_prefix('@') {
        Some(path) => read_text(path.as_ref()).map_err(|e| format!("{e:#}"))?.normalized(),
        None => argument.to_owned(),
    };
    text.parse::<Schedule>().map_err(|error| error.to_string())
}

fn run_mistaken(
    case: &Case,
    chosen: &[Mistake],
    engine: &dyn Engine,
    options: &Options,
) -> Result<Exit> {
    let subject = mistakes::subject(case, options.collector);
    warn(&mistakes::warnings(case, &subject, chosen, options.collector));
    print_answer(&subject.run(chosen, engine, options))
}

pub(super) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|it| console::note(&format!("warning: {}\n", visible(it))));
}

fn run_slipping(case: &Case, name: &str, options: &Options) -> Result<Exit> {
    let slip = mistakes::slip_named(name, case.language().map(|it| &**it)).map_err(Error::msg)?;
    let answer = mistakes::subject(case, options.collector).slip(slip, options);
    print_answer(&answer.context("the plain machine cannot run this program")?)
}

fn print_answer(answer: &Answer) -> Result<Exit> {
    console::emit(&answer.transcript.iter().map(|line| format!("{line}\n")).collect::<String>())?;
    Ok(Exit::good_if(!answer.has_error && answer.limit.is_none()))
}

pub(super) fn explain(limit: LimitKind, options: &Options) -> String {
    let (amount, unit) = match limit {
        LimitKind::Steps => (options.steps.unwrap_or(u64::MAX), "steps"),
        LimitKind::Heap => (options.heap as u64, "words of heap"),
        LimitKind::Output => (options.output as u64, "bytes of output"),
    };
    format!(
        "note: the program needs more than {} {unit}; --{limit} sets the limit\n",
        grouped(amount)
    )
}

#[derive(serde::Serialize)]
struct Document<'a> {
    #[serde(serialize_with = "as_lines")]
    transcript: &'a str,
    errors: Vec<Message>,
    stats: Stats,
    machine: MachineFigures,
}

impl<'a> Document<'a> {
    fn new(transcript: &'a str, observation: &Observation, case: &Case) -> Self {
        let Observation { ref errors, stats, machine, .. } = *observation;
        let errors = errors.iter().take(ERRORS_IN_JSON).map(|error| case.locate(error)).collect();
        Self { transcript, errors, stats, machine }
    }
}

fn as_lines<S: serde::Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(text.lines())
}

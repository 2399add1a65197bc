//! `konform explore`: lists the transcripts that some schedule gives, or asks about one.

use super::program::ProgramArgs;
use super::report::destination;
use super::{Exit, console};
use anyhow::{Result, anyhow, ensure};
use konform_check::case::settings::{self, Settings};
use konform_check::execute::catch_panic;
use konform_check::explore::{self, Bounds};
use konform_check::location::Location;
use konform_check::stepping;
use konform_check::transcript::split_limit;
use konform_files::{Disk, write_atomically};
use konform_reports::explore::{Answer, Document};
use konform_reports::snippet::Severity;
use konform_reports::{html, json, terminal};
use konform_spec::transcript::{Line, texts};
use std::path::{Path, PathBuf};

/// List the transcripts that some schedule of a program's threads gives, or ask about one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform explore counter.eopl
  konform explore counter.eopl --html outcomes.html
  konform explore counter.eopl --transcript observed.txt
  konform explore race.plcc --states 2_000_000 --json")]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// Say only whether some schedule gives the transcript in this file; `-` is standard input
    #[arg(long, value_name = "FILE")]
    transcript: Option<PathBuf>,
    /// The most distinct states to visit
    #[arg(long, value_parser = settings::size, default_value_t = Bounds::USUAL.states)]
    states: usize,
    /// The most steps for the whole search
    #[arg(long, value_parser = settings::count, default_value_t = Bounds::USUAL.steps)]
    steps: u64,
    /// The most memory for the search's states
    #[arg(long, value_name = "MIB", value_parser = settings::size)]
    #[arg(default_value_t = Bounds::USUAL.memory)]
    memory: usize,
    /// The most words that one schedule may have in use after a collection
    #[arg(long, value_name = "WORDS", value_parser = settings::heap)]
    heap: Option<usize>,
    /// The most bytes of transcript for one schedule
    #[arg(long, value_name = "BYTES", value_parser = settings::output)]
    output: Option<usize>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also write a page that lists the outcomes, and opens each as a timeline
    #[arg(long, value_name = "FILE", value_parser = destination(), conflicts_with = "transcript")]
    html: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Result<Exit> {
        catch_panic(|| self.explore())
            .map_err(|panic| anyhow!("the search panicked, which is konform's fault: {panic}"))?
    }

    fn explore(&self) -> Result<Exit> {
        let case = self.program.load()?;
        let wanted = self.transcript.as_deref().map(|path| read_transcript(path, &case.location));
        let prepared = case.prepare();
        let program = prepared.program()?;
        if let Some(error) = &program.syntax_error {
            console::note(&case.source().render(Severity::Error, error));
        }
        let flags = Settings { heap: self.heap, output: self.output, ..Settings::default() };
        let settings = flags.or(case.directives.settings);
        let bounds = Bounds { states: self.states, steps: self.steps, memory: self.memory };
        let command = |schedule: &str| {
            let arguments = [flags.flags(), vec!["--schedule".into(), schedule.into()]].concat();
            case.run_command(self.program.names_language(), arguments)
        };

        let Some(wanted) = wanted.transpose()? else {
            let listing = explore::list(program, settings, bounds);
            if let Some(path) = &self.html {
                let outcomes = stepping::outcomes(&case, &listing, settings, command)?;
                write_atomically(path, html::trace::render_exploration(&outcomes).as_bytes())?;
            }
            self.print((&listing).into(), || terminal::explore::listing(&listing, command))?;
            return Ok(match listing.stopped {
                Some(_) => Exit::Unable,
                None => Exit::good_if(program.syntax_error.is_none()),
            });
        };
        let answer = explore::allows(program, &wanted, settings, bounds);
        self.print((&answer).into(), || {
            terminal::explore::answer(&answer, &texts(&wanted), command)
        })?;
        Ok(match answer {
            Answer::Yes(_) => Exit::Good,
            Answer::No(_) => Exit::Bad,
            Answer::Undecided(_) => Exit::Unable,
        })
    }

    fn print(&self, document: Document, text: impl FnOnce() -> String) -> Result<()> {
        if self.json { console::emit(&json::render(&document)) } else { console::show(&text()) }
    }
}

/// Reads a transcript. Blank lines at its end are an editor's doing.
fn read_transcript(path: &Path, program: &Location) -> Result<Vec<Line>> {
    let location = Location::from_argument(path);
    ensure!(
        (&location, program) != (&Location::Stdin, &Location::Stdin),
        "the program and the transcript cannot both come from standard input; put one in a file"
    );
    let text = location.read(&Disk)?.normalized();
    let lines: Vec<_> = text.trim_end().lines().map(|line| Line::parse(line.trim_end())).collect();
    ensure!(
        split_limit(&lines).is_none(),
        "{} ends at a limit, which depends on the engine and not only on the schedule; \
         ask about a run that came to its own end",
        location.name()
    );
    Ok(lines)
}

//! `konform repl`: a prompt that runs each entry as it is typed.

mod input;
mod scroll;

use super::live::{Live, Reader};
use super::program::MachineArgs;
use super::run::explain;
use super::{Exit, console};
use crate::Harness;
use anyhow::{Context, Result, bail};
use input::Input;
use konform_check::case::Case;
use konform_check::error;
use konform_check::language::ChosenLanguage;
use konform_check::location::Location;
use konform_check::parts;
use konform_files::Disk;
use konform_reports::terminal::{FAINT, stats, visible};
use konform_runtime::{Engine, Options, Session};
use konform_spec::language::{Family, GrowingProgram};
use konform_spec::observation::Observation;
use scroll::Scroll;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const COMMANDS: [(&str, &str); 5] = [
    (":load FILE", "Run a file here, and keep what it defines"),
    (":stats", "Show the counts of objects and the machine's figures"),
    (":reset", "Forget every definition"),
    (":help", "Show this"),
    (":quit", "Leave, as Ctrl-D does"),
];

const KEYS: &str = "\
Enter runs an entry once it is complete, and until then starts a new line.
Up and Ctrl-R find earlier entries.
Ctrl-C drops the entry, or stops the program that is running.
";

/// Type programs at a prompt; PLCC and Scheme keep their definitions from one entry to the next
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform repl --lang scheme
  konform repl --lang eopl-threads --engine cps --slice 3
  konform repl queue.scm                   # run the file, and keep what it defines
  konform repl --lang plcc-ref < entries.txt")]
pub(super) struct Args {
    /// A program to run first. It sets the language and the limits, unless flags do
    file: Option<PathBuf>,
    /// A built-in language or a profile's path [default: the file's, or eopl-full]
    #[arg(long)]
    lang: Option<String>,
    #[command(flatten)]
    machine: MachineArgs,
    /// Collect at every safe point; slow, so for small programs
    #[arg(long)]
    gc_stress: bool,
    /// Neither read nor write the file of earlier entries
    #[arg(long)]
    no_history: bool,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let engine = self.machine.engine(harness)?;
        let named = self
            .lang
            .as_deref()
            .map(|name| ChosenLanguage::from_argument(&Disk, name))
            .transpose()?;
        let read =
            |path: &PathBuf| Case::read(&Disk, &Location::from_argument(path), named.as_ref());
        let first = self.file.as_ref().map(read).transpose()?;
        let language = match &first {
            Some(case) => case.language().cloned().context(
                "a heap image is not a program, so it has no prompt; `konform run` collects it",
            )?,
            None => named.unwrap_or(ChosenLanguage::builtin(Family::Eopl.default_language())),
        };
        let own = first.as_ref().map(|case| case.directives.settings).unwrap_or_default();
        let options =
            Options { stress: self.gc_stress, ..self.machine.settings().or(own).options() };
        let mut input = Input::open(&language, !self.no_history)?;
        let mut prompt = Prompt::new(language, engine, options);
        if input.is_terminal() {
            prompt.greet()?;
        }
        prompt.converse(first, &mut input)?;
        // At a terminal, a slip is put right in the next entry. A script needs to hear of it.
        Ok(if input.is_terminal() { Exit::Good } else { prompt.worst })
    }
}

struct Prompt<'a> {
    language: ChosenLanguage,
    engine: &'a dyn Engine,
    options: Options<'a>,
    session: Session<'a>,
    scroll: Scroll,
    /// Set by Ctrl-C.
    stop: Arc<AtomicBool>,
    worst: Exit,
}

impl<'a> Prompt<'a> {
    fn new(language: ChosenLanguage, engine: &'a dyn Engine, options: Options<'a>) -> Self {
        let session = Session::new(GrowingProgram::new(&language), engine, options.clone());
        let (scroll, stop) = Default::default();
        Self { language, engine, options, session, scroll, stop, worst: Exit::Good }
    }

    /// Only a person is greeted, and only for a person does Ctrl-C spare the process.
    fn greet(&self) -> Result<()> {
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&self.stop))
            .context("cannot take over Ctrl-C")?;
        let (language, engine) = (visible(self.language.name()), self.engine.name());
        let hint = "`:help` lists the commands, and Ctrl-D leaves.";
        console::note(&format!("{FAINT}{language} on the {engine} engine. {hint}{FAINT:#}\n"));
        Ok(())
    }

    fn converse(&mut self, first: Option<Case>, input: &mut Input) -> Result<()> {
        let mut flow = first.map_or(Ok(ControlFlow::Continue(())), |case| self.load(&case))?;
        while flow.is_continue()
            && let Some(entry) = input.next_entry()?
        {
            flow = if input::is_program(&self.language, &entry) {
                let start = self.scroll.add_typed(&entry);
                self.find_files(&Location::Stdin, &entry);
                self.run_from(start)?
            } else {
                self.scroll.pass_over(&entry);
                self.obey(entry.trim())?
            };
        }
        Ok(())
    }

    /// Does a line that is no program: a command, a comment or nothing.
    fn obey(&mut self, line: &str) -> Result<ControlFlow<()>> {
        let (command, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match command {
            ":load" | ":l" => match self.read(argument.trim()) {
                Ok(case) => return self.load(&case),
                Err(problem) => self.complain(&problem),
            },
            ":stats" => {
                let Observation { stats, machine, .. } = self.session.observation();
                console::show(&stats::render(&stats, &machine))?;
            }
            ":reset" => {
                let text = GrowingProgram::new(&self.language);
                self.session = Session::new(text, self.engine, self.options.clone());
            }
            ":help" | ":h" | ":?" => {
                let lines = COMMANDS.map(|(usage, meaning)| format!("{usage:12}{meaning}\n"));
                console::show(&format!("{}\n{KEYS}", lines.concat()))?;
            }
            ":quit" | ":q" => return Ok(ControlFlow::Break(())),
            _ if command.starts_with(':') => {
                let names = COMMANDS.iter().filter_map(|(usage, _)| usage.split(' ').next());
                self.complain(&anyhow::Error::msg(error::unknown("command", command, names)));
            }
            _ => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    fn read(&self, path: &str) -> Result<Case> {
        let path = path.trim_matches(['"', '\'']);
        if ["", "-"].contains(&path) {
            bail!("`:load` needs the path of a file");
        }
        Case::read(&Disk, &Location::from_argument(Path::new(path)), Some(&self.language))
    }

    fn complain(&mut self, problem: &anyhow::Error) {
        console::note(&error::render(problem));
        self.worst = Exit::Unable;
    }

    fn load(&mut self, case: &Case) -> Result<ControlFlow<()>> {
        let start = self.scroll.add_file(case.source());
        self.find_files(&case.location, &case.text);
        self.run_from(start)
    }

    fn find_files(&mut self, location: &Location, text: &str) {
        if self.language.family() == Family::Scheme {
            parts::gather(&mut self.scroll.named, &Disk, location, text);
            self.session.set_parts(&self.scroll.named);
        }
    }

    /// Runs the end of the scroll, from the byte at `start`.
    fn run_from(&mut self, start: usize) -> Result<ControlFlow<()>> {
        let snippet = |error: &_| self.scroll.render(error);
        let mut live = Live::new(&snippet);
        live.stop = Some(&self.stop);
        self.stop.store(false, Ordering::Relaxed);
        let (ending, reader) =
            live.follow(self.engine, || self.session.enter(self.scroll.text(), start, &live))?;
        if self.stop.load(Ordering::Relaxed) {
            // The terminal has echoed `^C`, and left the cursor after it.
            console::note("\ninterrupted\n");
        }
        if let Some(limit) = ending.limit {
            console::note(&explain(limit, &self.options));
        }
        self.worst = self.worst.max(Exit::good_if(ending.errors == 0 && ending.limit.is_none()));
        let is_over = ending.has_exited || reader == Reader::Gone;
        Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }
}

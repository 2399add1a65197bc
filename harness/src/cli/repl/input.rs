//! Where entries come from: a line editor at a terminal, or else the lines of standard input.

use crate::cli::console;
use anyhow::{Context, Result, ensure};
use konform_check::language::ChosenLanguage;
use konform_reports::terminal::visible;
use konform_spec::language::Language;
use konform_text::FILE_BYTES;
use konform_text::Text;
use konform_text::normalize;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, Cmd, Config, Editor, KeyEvent};
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

/// How many entries are remembered.
const HISTORY: usize = 1000;

pub(super) enum Input {
    Terminal(Box<Terminal>),
    Stream(ChosenLanguage),
}

impl Input {
    pub(super) fn open(language: &ChosenLanguage, keeps_history: bool) -> Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Stream(language.clone()));
        }
        let history = history_file(language).filter(|_| keeps_history);
        let terminal = Terminal::open(language, history).context("cannot set up the terminal")?;
        Ok(Self::Terminal(terminal.into()))
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// One or more whole lines, or `None` at the end. Only the last entry can be incomplete.
    pub(super) fn next_entry(&mut self) -> Result<Option<String>> {
        match self {
            Self::Terminal(terminal) => terminal.next_entry(),
            Self::Stream(language) => read_entry(language, io::stdin().lock()),
        }
        .context("cannot read standard input")
    }
}

/// Whether an entry is neither one of the prompt's commands, nor just comments and blank lines.
pub(super) fn is_program(language: &Language, entry: &str) -> bool {
    let is_code =
        |line: &str| line.trim().starts_with(|first| first != language.family().comment());
    !entry.trim_start().starts_with(':') && entry.lines().any(is_code)
}

fn needs_more(language: &Language, entry: &str) -> bool {
    is_program(language, entry) && language.is_incomplete(entry)
}

fn read_entry(language: &Language, stream: impl BufRead) -> Result<Option<String>> {
    let (mut entry, mut stream) = (String::new(), stream.take(FILE_BYTES));
    while entry.is_empty() || needs_more(language, &entry) {
        let mut line = Vec::new();
        if stream.read_until(b'\n', &mut line)? == 0 {
            break;
        }
        ensure!(
            stream.limit() > 0,
            "an entry is larger than the limit of {} MiB",
            FILE_BYTES >> 20
        );
        entry += &Text::decode(&line)?.normalized();
    }
    Ok(Some(entry).filter(|entry| !entry.is_empty()))
}

/// The line editor. An entry of several lines is edited, and remembered, as one.
pub(super) struct Terminal {
    editor: Editor<Completeness, FileHistory>,
    history: Option<PathBuf>,
}

impl Terminal {
    fn open(language: &ChosenLanguage, history: Option<PathBuf>) -> Result<Self> {
        // The prompt goes to the terminal even if the results go to a file.
        let config = Config::builder().behavior(Behavior::PreferTerm).max_history_size(HISTORY)?;
        let mut editor = Editor::with_config(config.build())?;
        editor.set_helper(Some(Completeness(language.clone())));
        editor.bind_sequence(KeyEvent::from('\t'), Cmd::Insert(1, "  ".into()));
        if let Some(path) = &history {
            // There is no such file at first, and `remember` reports any other trouble with it.
            let _ = editor.load_history(path);
        }
        Ok(Self { editor, history })
    }

    fn next_entry(&mut self) -> Result<Option<String>> {
        loop {
            match self.editor.readline("> ") {
                Ok(entry) => {
                    self.remember(&entry)?;
                    return Ok(Some(normalize(&entry) + "\n"));
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    console::note("error: that was not UTF-8; set the terminal's encoding\n");
                }
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// Saves the entry before it runs, so that it is not lost if the process is killed.
    fn remember(&mut self, entry: &str) -> Result<()> {
        self.editor.add_history_entry(entry.trim())?;
        let Some(path) = &self.history else { return Ok(()) };
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        if let Err(error) =
            folder.map_err(Into::into).and_then(|()| self.editor.append_history(path))
        {
            let path = visible(&path.display().to_string());
            console::note(&format!("warning: cannot keep the history in {path}: {error}\n"));
            self.history = None;
        }
        Ok(())
    }
}

/// A family's languages share a grammar, and so a history.
fn history_file(language: &Language) -> Option<PathBuf> {
    let named = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let state = named.or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("konform").join(format!("{}-history", language.family())))
}

/// Tells the editor whether Enter ends the entry.
struct Completeness(ChosenLanguage);

impl Validator for Completeness {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_open = needs_more(&self.0, &(normalize(context.input()) + "\n"));
        Ok(if is_open { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::completion::Completer for Completeness {
    type Candidate = String;
}

impl rustyline::hint::Hinter for Completeness {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completeness {}

impl rustyline::Helper for Completeness {}

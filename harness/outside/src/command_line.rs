//! A command as the user wrote it, and the filling in of its `{file}` and `{slice}`.
//!
//! A plain command is executed directly. One with shell syntax goes to `sh`, and the file's path
//! then travels in a variable, so that the shell never reads the path as code.

use konform_sandbox::{Ending, Input, Job, Limits, Output, SetupError, Stage, Workspace};
use std::ffi::{OsStr, OsString};
use std::num::NonZeroU32;
use std::path::Path;
use std::str::FromStr;

/// A command such as `python3 interp.py {file}`, known to be well quoted.
#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct CommandLine {
    text: String,
    /// The words of a plain command; `None` if it takes a shell.
    words: Option<Vec<String>>,
    programs: Vec<String>,
}

/// Why some text is not a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadCommand {
    #[error("the command is empty")]
    Empty,
    #[error("the command has a quote that is never closed, or ends in a backslash")]
    Unclosed,
    #[error("the command holds a NUL character")]
    Nul,
}

/// What fills a command's blanks for one program.
pub(super) struct Blanks<'a> {
    pub file: &'a Path,
    pub slice: NonZeroU32,
}

const FILE: &str = "{file}";
const SLICE: &str = "{slice}";
const FILE_VARIABLE: &str = "KONFORM_FILE";

/// Words of the shell that leave the meaning of later words alone.
const HARMLESS: &[&str] = &[
    "!", ":", "[", "cd", "command", "echo", "exec", "exit", "false", "kill", "printf", "pwd",
    "read", "set", "shift", "test", "trap", "true", "type", "ulimit", "umask", "unset", "wait",
];

/// Words of the shell after which only the shell knows what is a program, or where it is found.
const OPAQUE: &[&str] =
    &[".", "alias", "case", "eval", "export", "for", "if", "source", "until", "while", "{"];

impl FromStr for CommandLine {
    type Err = BadCommand;

    fn from_str(text: &str) -> Result<CommandLine, BadCommand> {
        if text.contains('\0') {
            return Err(BadCommand::Nul);
        }
        let text = text.trim();
        let words = shlex::split(text).ok_or(BadCommand::Unclosed)?;
        let first = words.first().ok_or(BadCommand::Empty)?.as_str();
        let is_syntax = |(_, character, quoting)| match quoting {
            Quoting::None => "|&;<>()$`*?[~\n".contains(character),
            Quoting::Double => "$`".contains(character),
            Quoting::Single | Quoting::Escaped => false,
        };
        let takes_shell = HARMLESS.contains(&first)
            || OPAQUE.contains(&first)
            || first.contains('=')
            || characters(text).any(is_syntax);
        let mut programs = if takes_shell { leading_words(text) } else { vec![first.to_owned()] };
        programs.retain(|word| !word.contains('/') || Path::new(word).is_absolute());
        Ok(CommandLine { text: text.to_owned(), words: (!takes_shell).then_some(words), programs })
    }
}

impl TryFrom<String> for CommandLine {
    type Error = BadCommand;

    fn try_from(text: String) -> Result<CommandLine, BadCommand> {
        text.parse()
    }
}

impl std::fmt::Display for CommandLine {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl CommandLine {
    /// The installed programs that it surely needs. One named by a relative path is the submission's.
    pub(super) fn programs(&self) -> Vec<&str> {
        self.programs.iter().map(String::as_str).collect()
    }

    /// Its words, unless it takes a shell.
    pub(super) fn plain_words(&self) -> Option<&[String]> {
        self.words.as_deref()
    }

    /// Whether it has a `{slice}`.
    pub(super) fn has_slice(&self) -> bool {
        self.text.contains(SLICE)
    }

    /// The command as it stands.
    pub(super) fn job(&self, stage: Stage, limits: Limits) -> Job {
        match &self.words {
            Some(words) => Job::new(&words[0], stage, limits).with_arguments(&words[1..]),
            None => Job::shell(&self.text, stage, limits),
        }
    }

    /// The command for one program, which comes on standard input if there is no `{file}`.
    pub(super) fn job_for(&self, blanks: &Blanks, limits: Limits) -> Job {
        let with_slice = |text: &str| text.replace(SLICE, &blanks.slice.to_string());
        let mut job = match &self.words {
            Some(words) => Job::new(&words[0], Stage::Run, limits).with_arguments(
                words[1..].iter().map(|word| with_path(&with_slice(word), blanks.file)),
            ),
            None => Job::shell(&with_variable(&with_slice(&self.text)), Stage::Run, limits),
        };
        job.env.push((FILE_VARIABLE, blanks.file.into()));
        if !self.text.contains(FILE) {
            job.input = Input::File(blanks.file.to_owned());
        }
        job
    }

    /// Runs one of this command's jobs.
    pub(super) fn run(&self, workspace: &mut Workspace, job: &Job) -> Result<Output, SetupError> {
        let mut output = workspace.run(job)?;
        // These are the shell's statuses for a program that it cannot execute or cannot find.
        if self.words.is_none() && matches!(output.ending, Ending::Exited(126 | 127)) {
            output.ending = Ending::NotStarted;
        }
        Ok(output)
    }
}

fn with_path(word: &str, file: &Path) -> OsString {
    word.split(FILE).map(OsStr::new).collect::<Vec<_>>().join(file.as_os_str())
}

/// Replaces each `{file}` by the variable, quoted to suit the place where it stands.
fn with_variable(script: &str) -> String {
    let (mut filled, mut copied) = (String::new(), 0);
    for (at, _, quoting) in characters(script).filter(|(at, ..)| script[*at..].starts_with(FILE)) {
        let (open, close) = match quoting {
            Quoting::None => ("\"", "\""),
            Quoting::Double => ("", ""),
            Quoting::Single => ("'\"", "\"'"),
            Quoting::Escaped => continue,
        };
        filled += &format!("{}{open}${{{FILE_VARIABLE}}}{close}", &script[copied..at]);
        copied = at + FILE.len();
    }
    filled + &script[copied..]
}

/// The programs of a script's pipelines and `&&` lists, for as long as they are plain to see.
fn leading_words(script: &str) -> Vec<String> {
    let is_break = |&(at, character, quoting): &(usize, char, Quoting)| {
        quoting == Quoting::None
            && "|&;\n".contains(character)
            && !script[..at].ends_with(['>', '<'])
    };
    let ends = characters(script).filter(is_break).map(|(at, ..)| at).chain([script.len()]);
    let (mut found, mut start) = (Vec::new(), 0);
    for end in ends {
        let command = &script[std::mem::replace(&mut start, end + 1)..end];
        let Some(word) = command.split_whitespace().next() else { continue };
        let is_plain = word.chars().all(|it| it.is_alphanumeric() || "/._-+".contains(it));
        // On either side of `||`, a program may be missing by design.
        let has_fallback = script[end..].starts_with("||");
        let is_nested = ["(", "`", "<<"].iter().any(|opening| command.contains(opening));
        if !is_plain || OPAQUE.contains(&word) || has_fallback || is_nested {
            break;
        }
        if !HARMLESS.contains(&word) {
            found.push(word.to_owned());
        }
    }
    found
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quoting {
    None,
    Single,
    Double,
    Escaped,
}

/// Each character with its offset, and the quoting that the shell applies to it.
fn characters(script: &str) -> impl Iterator<Item = (usize, char, Quoting)> {
    let (mut quoting, mut escaped) = (Quoting::None, false);
    script.char_indices().map(move |(at, character)| {
        if std::mem::take(&mut escaped) {
            return (at, character, Quoting::Escaped);
        }
        match (quoting, character) {
            (Quoting::None | Quoting::Double, '\\') => escaped = true,
            (Quoting::None, '\'') => quoting = Quoting::Single,
            (Quoting::None, '"') => quoting = Quoting::Double,
            (Quoting::Single, '\'') | (Quoting::Double, '"') => quoting = Quoting::None,
            _ => {}
        }
        (at, character, quoting)
    })
}

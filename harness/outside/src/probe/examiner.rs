//! Puts programs to the interpreter, each only once, and knows what they should give.

use super::Subject;
use super::grammar::Grammar;
use konform_check::answer::judge::{self, alike};
use konform_check::answer::{Program, Run};
use konform_check::causes::is_refusal;
use konform_faulty::Mistake;
use konform_runtime::{Engine, Options};
use konform_sandbox::{Ending, SetupError};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::language::Language;
use konform_spec::transcript::Line;
use std::collections::hash_map::{Entry, HashMap};
use std::fmt;
use std::num::NonZeroU32;

/// The most steps for one of the probe's own programs, on which a mistake may loop.
const STEPS: u64 = 2_000_000;

pub(super) struct Examiner<'a> {
    subject: &'a Subject<'a>,
    pub reference: &'a dyn Engine,
    /// The interpreter's own, if it has one.
    pub grammar: Option<Grammar>,
    extension: &'static str,
    usual_slice: NonZeroU32,
    replies: HashMap<(String, NonZeroU32), Reply>,
    /// After this nothing more is run, and whatever is learned is thrown away.
    failure: Option<SetupError>,
}

/// What the interpreter made of one program.
#[derive(Clone, Debug, Default)]
pub(super) struct Reply {
    pub lines: Vec<Line>,
    /// What else an adapter thinks that it may have meant.
    readings: Vec<Vec<Line>>,
    /// Whether it ended by itself. A run that did not is no evidence of a dialect.
    has_ended: bool,
    /// Whether it said that it could not parse the program.
    pub is_refusal: bool,
    last_words: String,
}

impl<'a> Examiner<'a> {
    pub fn new(language: &Language, subject: &'a Subject<'a>, reference: &'a dyn Engine) -> Self {
        let eopl = language.profile().eopl();
        Self {
            subject,
            reference,
            grammar: eopl.and_then(|profile| Grammar::nearest(subject.grammars, profile)),
            extension: language.family().extension(),
            usual_slice: eopl.map_or(NonZeroU32::MIN, |profile| profile.slice),
            replies: HashMap::new(),
            failure: None,
        }
    }

    pub fn takes_slice(&self) -> bool {
        self.subject.takes_slice
    }

    pub fn finish(self) -> Result<(), SetupError> {
        self.failure.map_or(Ok(()), Err)
    }

    pub fn ask(&mut self, text: &str) -> Reply {
        self.ask_under(self.usual_slice, &[text]).remove(0)
    }

    /// Asks for several programs at once, which is quicker where each starts a process.
    pub fn ask_all(&mut self, texts: &[impl AsRef<str>]) -> Vec<Reply> {
        self.ask_under(self.usual_slice, texts)
    }

    pub fn ask_under(&mut self, slice: NonZeroU32, texts: &[impl AsRef<str>]) -> Vec<Reply> {
        let key = |text: &str| (text.to_owned(), slice);
        let mut programs: Vec<Program> = Vec::new();
        for text in texts.iter().map(AsRef::as_ref) {
            // SLLGEN's scanner may loop on a character that it does not know.
            if self.grammar.as_ref().is_some_and(|grammar| !grammar.knows_the_signs_of(text)) {
                self.replies.insert(key(text), Reply::refusal());
            } else if let Entry::Vacant(place) = self.replies.entry(key(text)) {
                place.insert(Reply::default());
                programs.push(Program { text, extension: self.extension, slice });
            }
        }
        if self.failure.is_none() && !programs.is_empty() {
            match (self.subject.run_all)(&programs) {
                Ok(runs) => self.replies.extend(
                    programs.iter().zip(runs).map(|(it, run)| (key(it.text), Reply::from(run))),
                ),
                Err(failure) => self.failure = Some(failure),
            }
        }
        texts.iter().map(|text| self.replies[&key(text.as_ref())].clone()).collect()
    }

    /// Whether the interpreter gives what `language` does.
    pub fn agrees(&mut self, language: &Language, text: &str) -> bool {
        let expected = self.expected(language, text);
        self.ask(text).is_like(&expected)
    }

    pub fn expected(&self, language: &Language, text: &str) -> Vec<Line> {
        konform_runtime::run(&language.lower(text), self.reference, &options(None)).transcript
    }

    /// Whether the interpreter's answer is wrong just as a known mistake about meaning makes it.
    pub fn is_mistaken(&mut self, language: &Language, text: &str) -> bool {
        let (reply, subject) = (self.ask(text), konform_faulty::Subject::program(language, text));
        let under =
            |mistakes: &[Mistake]| subject.run(mistakes, self.reference, &options(None)).transcript;
        let right = under(&[]);
        let wrong = Mistake::of(language).filter(|it| !it.may_be_dialect()).map(|it| under(&[it]));
        // To print less is not to give the interpreter's answer, though printed lines may not count.
        !reply.is_like(&right)
            && wrong.filter(|it| it.len() >= right.len()).any(|it| reply.is_like(&it))
    }
}

/// How konform runs one of the probe's programs.
pub(super) fn options<'a>(slice: Option<NonZeroU32>) -> Options<'a> {
    Options { slice, steps: Some(STEPS), ..Options::default() }
}

impl Reply {
    fn refusal() -> Self {
        let lines = vec![Line::error(ErrorKind::Syntax)];
        Self { lines, has_ended: true, is_refusal: true, ..Self::default() }
    }

    /// Whether it ended with an error.
    pub fn is_error(&self) -> bool {
        self.has_ended && self.lines.iter().any(Line::is_error)
    }

    /// Whether it ended with no error.
    pub fn is_answer(&self) -> bool {
        self.has_ended && !self.lines.iter().any(Line::is_bad)
    }

    /// The last value, if the run ended well with an integer.
    pub fn integer(&self) -> Option<i64> {
        let last = self.lines.iter().rfind(|line| matches!(line, Line::Value(_)))?;
        last.parts().1.parse().ok().filter(|_| self.is_answer())
    }

    /// Whether it is this transcript. Where nothing is to be printed, printed lines do not count.
    pub fn is_like(&self, expected: &[Line]) -> bool {
        let is_result = |line: &&Line| !matches!(line, Line::Printed(_));
        let is_so = |lines: &Vec<Line>| {
            let results: Vec<_> = lines.iter().filter(is_result).cloned().collect();
            alike(expected, lines) || alike(expected, &results)
        };
        self.has_ended && self.readings.iter().chain([&self.lines]).any(is_so)
    }
}

impl From<Run> for Reply {
    fn from(run: Run) -> Self {
        let lines = judge::transcript(&run);
        let has_ended = matches!(run.ending, Ending::Exited(_));
        let last_words = match run.error_output.trim_end().lines().next_back() {
            _ if !has_ended => format!("it {}", run.ending),
            last => last.unwrap_or_default().to_owned(),
        };
        let is_refusal = is_refusal(&lines, &run.error_output);
        Self { lines, readings: run.leeway.readings, has_ended, is_refusal, last_words }
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.lines.last() {
            Some(line) => write!(f, "`{line}`")?,
            None => write!(f, "nothing")?,
        }
        if self.last_words.is_empty() { Ok(()) } else { write!(f, " ({})", self.last_words) }
    }
}

//! What an outside interpreter is asked, and the results that are made of its answers.

pub mod judge;
mod reading;
mod run;

pub use reading::{Compare, Leeway};
pub use run::Run;

use crate::case::Case;
use crate::comments;
use crate::plan::Judged;
use crate::plan::compare::abbreviate;
use judge::Errors;
use konform_process::Ending;
use konform_reports::check::{self, Configuration, Outcome, Problem, Standard, Status};
use konform_spec::transcript::{Line, texts};
use std::num::NonZeroU32;
use std::path::Path;

/// What is asked of an outside interpreter only on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Extra {
    /// The cases that expect a limit
    Limits,
    /// The cases tagged `quirk`
    Quirks,
    /// The counts of `allocated` and `live` directives
    Counts,
    /// The kind of each error
    ErrorKinds,
    /// The cases that an interpreter fails by having more than its language
    Extensions,
    /// The deep cases that are about memory, or longer than the language needs
    Deep,
    /// The cases with another time slice, where none can be passed
    Slices,
}

/// Whether `case` is put to an outside interpreter by an assignment or a suite that has chosen it.
pub fn is_asked(case: &Case, extras: &[Extra]) -> bool {
    let is_quirk = case.has_tag("quirk");
    (!is_quirk || extras.contains(&Extra::Quirks))
        && (!judge::expects_limit(&case.directives.expect) || extras.contains(&Extra::Limits))
}

/// A program to run.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// With its comments, which the interpreter never sees.
    pub text: &'a str,
    /// Without the dot. It tells what a comment is, and ends the name of the interpreter's file.
    pub extension: &'a str,
    /// The case's time slice, or its language's default.
    pub slice: NonZeroU32,
}

impl Program<'_> {
    /// The text that an interpreter is given.
    pub fn without_comments(&self) -> String {
        comments::strip(self.text, self.extension)
    }
}

impl<'a> From<&'a Case> for Program<'a> {
    fn from(case: &'a Case) -> Program<'a> {
        let language = case.language();
        let own_extension = || Path::new(&case.name).extension()?.to_str();
        let extension = language.map(|it| it.family().extension()).or_else(own_extension);
        let usual = || Some(language?.profile().eopl()?.slice);
        let slice = case.directives.settings.slice.or_else(usual);
        Program {
            text: &case.text,
            extension: extension.unwrap_or("txt"),
            // Only the EOPL family has a timer, but a command may have a blank to fill all the same.
            slice: slice.unwrap_or(const { NonZeroU32::new(5).unwrap() }),
        }
    }
}

/// Judges `run` as an answer to `case`.
pub fn result(case: &Case, run: Run, extras: &[Extra]) -> Judged {
    let (mut result, run) = (case.blank_result(), run.read_for(case, errors(extras)));
    let status = judge::judge(&case.directives.expect, &run, errors(extras));
    let mut transcript = judge::transcript(&run);
    if !matches!(run.ending, Ending::Exited(_)) {
        abbreviate(&mut transcript);
    }
    if !matches!(run.ending, Ending::Exited(0)) && status != Status::Passed {
        result.fail(fault(status, format!("The interpreter {}.", run.ending)));
    }
    if status != Status::Passed && (status == Status::Failed || !transcript.is_empty()) {
        result.fail(Problem::Transcript { outcome: 0, against: Standard::Expectation });
    }
    if status == Status::Passed && extras.contains(&Extra::Counts) {
        for complaint in judge::wrong_counts(&case.directives.counts, &run) {
            result.fail(fault(Status::Failed, complaint));
        }
    }
    let configuration = Configuration::outside();
    result.outcomes.push(Outcome {
        transcript: texts(&transcript),
        error_output: run.error_output,
        runs: vec![check::Run { configuration, machine: Default::default() }],
        ..Outcome::default()
    });
    Judged { result, transcript }
}

/// How errors are compared when `extras` are asked for.
pub fn errors(extras: &[Extra]) -> Errors {
    if extras.contains(&Extra::ErrorKinds) { Errors::SameKind } else { Errors::AnyKind }
}

fn fault(status: Status, message: String) -> Problem {
    Problem::Interpreter { outcome: 0, status, message }
}

/// Fails the cases that passed only by an error, if no case with a value passed.
pub fn take_back_unearned(cases: &[Case], answers: &mut [Judged]) {
    let passes = cases.iter().zip(&*answers);
    let passes = passes.map(|(case, it)| (&case.directives.expect[..], it.result.passed()));
    for place in judge::unearned(passes) {
        answers[place].result.fail(fault(Status::Failed, judge::UNEARNED.to_owned()));
    }
}

/// Whether the interpreter behind `ask` can give a value at all, in the language of `case`. This
/// stands in for the cases with values when only cases with errors were chosen.
pub fn gives_a_value<'a, E>(
    case: &'a Case,
    ask: impl FnOnce(Program<'a>) -> Result<Run, E>,
) -> Result<bool, E> {
    let run = ask(Program { text: "1", ..case.into() })?;
    Ok(judge::judge(&[Line::Value("1".into())], &run, Errors::AnyKind) == Status::Passed)
}

//! Learns an interpreter's dialect by running programs on it, and writes that as a profile.
//!
//! Only what a course may choose is ever learned. A form stays in the language if the interpreter
//! parses it, whatever it then computes, so its mistakes still fail their cases. Nothing here starts
//! a process: a [`Subject`] turns programs into runs.

mod draft;
mod eopl;
mod examiner;
mod grammar;
mod plcc;
mod scheme;
#[cfg(test)]
mod tests;

pub use grammar::read_grammars;

use draft::Draft;
use examiner::Examiner;
use konform_check::answer::{Program, Run};
use konform_check::comments;
use konform_check::fair::Slices;
use konform_check::language::ChosenLanguage;
use konform_reports::causes::Dialect;
use konform_runtime::Engine;
use konform_sandbox::SetupError;
use konform_spec::language::{Family, Language, ProfileError};
use std::collections::BTreeSet;

/// Runs some programs, in any order, and gives their runs in the programs' order.
pub type RunAll<'a> = dyn Fn(&[Program]) -> Result<Vec<Run>, SetupError> + 'a;

/// An interpreter to probe.
pub struct Subject<'a> {
    pub run_all: &'a RunAll<'a>,
    /// Whether it is told each program's time slice.
    pub takes_slice: bool,
    /// What [`read_grammars`] found in it, which may be nothing.
    pub grammars: &'a str,
}

/// What probing found.
pub struct Probed {
    /// The findings, and the text of the profile.
    pub dialect: Dialect,
    /// The language of that profile.
    pub language: ChosenLanguage,
    pub slices: Slices,
}

/// Why there is no dialect to tell of.
#[derive(Debug, thiserror::Error)]
pub enum ProbeError {
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error("the interpreter does not give `=> 7` for the program `7`, but {0}")]
    NoValue(String),
    #[error("the interpreter has too few of the forms of {language}: it lacks {lacks}")]
    OtherLanguage { language: String, lacks: String },
    #[error("no profile can describe this dialect: {}", .0.message)]
    Inexpressible(#[from] ProfileError),
}

/// Learns how `subject` differs from `language`. `reference` says what each program should give.
pub fn probe(
    language: &ChosenLanguage,
    subject: &Subject,
    reference: &dyn Engine,
) -> Result<Probed, ProbeError> {
    let mut examiner = Examiner::new(language, subject, reference);
    let mut draft = Draft::of(language);
    let learned = learn(language, &mut examiner, &mut draft);
    examiner.finish()?;
    let slices = learned?;
    let dialect = draft.dialect();
    let language = match Language::from_profile(&dialect.profile)? {
        own if own.profile() == language.profile() => language.clone(),
        own => language.adapted(own, &dialect.profile),
    };
    Ok(Probed { dialect, language, slices })
}

fn learn(
    language: &ChosenLanguage,
    examiner: &mut Examiner,
    draft: &mut Draft,
) -> Result<Slices, ProbeError> {
    let seven = language.translate(&language.family().default_language(), "7", &[]);
    let reply = examiner.ask(seven.as_deref().unwrap_or("7"));
    if reply.integer() != Some(7) {
        return Err(ProbeError::NoValue(reply.to_string()));
    }
    match language.family() {
        Family::Eopl => return eopl::learn(language, examiner, draft),
        Family::Plcc => plcc::learn(language, examiner, draft)?,
        Family::Scheme => scheme::learn(language, examiner, draft)?,
    }
    Ok(Slices::Passed)
}

/// The words of a family's built-in programs. No other word can bear on a case.
fn corpus_words(family: Family, is_in_word: impl Fn(char) -> bool) -> BTreeSet<String> {
    let mut words = BTreeSet::new();
    for file in konform_cases::FILES.iter().filter(|it| it.name.ends_with(family.extension())) {
        let text = comments::strip(&String::from_utf8_lossy(file.bytes), family.extension());
        words.extend(text.split(|it| !is_in_word(it)).map(str::to_owned));
    }
    words
}

//! Words for what stops a job: a mistake at a place in a file, or a name that means nothing.

use konform_reports::snippet::{Severity, Source};
use konform_reports::terminal::{BAD, plain, visible};
use konform_spec::diagnostic::Diagnostic;
use konform_spec::syntax::pasted_character;
use std::fmt;

/// The most messages shown for one file. A file with more has one mistake many times over.
pub const MESSAGES_SHOWN: usize = 10;

/// Mistakes in a file, each with its line and snippet.
#[derive(Debug)]
pub struct SourceError(String);

impl SourceError {
    pub fn new(source: Source<'_>, mistakes: &[Diagnostic]) -> Self {
        // A character pasted from a slide looks right, so the message has to name it.
        let explained = mistakes.iter().cloned().map(|mistake| {
            match pasted_character(source.text, mistake.span) {
                Some(pasted) => mistake.with_help(format!("{pasted}; type it again")),
                None => mistake,
            }
        });
        Self(snippets(source, Severity::Error, &Vec::from_iter(explained)))
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(plain(&self.0).trim_end())
    }
}

impl std::error::Error for SourceError {}

/// The first few of `diagnostics`, and how many more there are.
pub fn snippets(source: Source<'_>, severity: Severity, diagnostics: &[Diagnostic]) -> String {
    let shown = diagnostics.iter().take(MESSAGES_SHOWN).map(|each| source.render(severity, each));
    let more = diagnostics.len().saturating_sub(MESSAGES_SHOWN);
    shown.chain((more > 0).then(|| format!("… and {more} more\n"))).collect()
}

/// Any error as the terminal shows it.
pub fn render(error: &anyhow::Error) -> String {
    if let Some(SourceError(shown)) = error.downcast_ref() {
        return shown.clone();
    }
    let lines: String = format!("{error:#}").lines().map(|line| visible(line) + "\n").collect();
    format!("{0}error{0:#}: {lines}", BAD.bold())
}

/// Says that `name` is no `what`, and lists the names that are.
pub fn unknown<S: AsRef<str>>(
    what: &str,
    name: &str,
    valid: impl IntoIterator<Item = S>,
) -> String {
    let valid: Vec<S> = valid.into_iter().collect();
    let valid: Vec<&str> = valid.iter().map(S::as_ref).collect();
    let hint = did_you_mean(name, valid.iter().copied());
    format!("there is no {what} `{name}`{hint}; the choices are {}", valid.join(", "))
}

/// A remark in brackets that offers the nearest of `valid`, or nothing if none is near.
pub fn did_you_mean<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    let name = name.to_lowercase();
    valid
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 3)
        .map(|candidate| (strsim::osa_distance(&name, candidate), candidate))
        .filter(|&(distance, candidate)| distance <= (candidate.len() / 3).min(3))
        .min()
        .map(|(_, nearest)| format!(" (did you mean `{nearest}`?)"))
        .unwrap_or_default()
}

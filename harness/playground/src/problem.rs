//! A message for the page, with its place as the editor counts.

use konform_check::error::MESSAGES_SHOWN;
use konform_reports::terminal::{plain, visible};
use konform_spec::diagnostic::{Diagnostic, Span};
use konform_spec::scheme::Parts;
use serde::Serialize;
use std::fmt::Display;

#[derive(Debug, Serialize)]
pub struct Problem {
    severity: Severity,
    message: String,
    help: Option<String>,
    place: Option<Place>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    Error,
    Warning,
}

/// A stretch of an editor's text, in UTF-16 units.
#[derive(Debug, Serialize)]
struct Place {
    editor: Editor,
    line: usize,
    from: usize,
    to: usize,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Editor {
    Program,
    Profile,
}

impl Editor {
    /// The first few of `diagnostics`, which are about the `text` that this editor holds.
    pub fn problems(
        self,
        text: &str,
        severity: Severity,
        diagnostics: &[Diagnostic],
    ) -> Vec<Problem> {
        let problem = |diagnostic: &Diagnostic| Problem {
            severity,
            message: visible(&diagnostic.message),
            help: diagnostic.help.as_deref().map(visible),
            place: self.place(text, diagnostic.span),
        };
        diagnostics.iter().take(MESSAGES_SHOWN).map(problem).collect()
    }

    fn place(self, text: &str, span: Span) -> Option<Place> {
        let range = span.range().filter(|_| !Parts::cover(span))?;
        // What is missing at the end is shown on the last line that has any text.
        let before =
            |byte: usize| &text[..text.floor_char_boundary(byte.min(text.trim_end().len()))];
        let [from, to] = [range.start, range.end].map(|byte| before(byte).encode_utf16().count());
        Some(Place { editor: self, line: before(range.start).matches('\n').count() + 1, from, to })
    }
}

/// An error that lies in neither editor.
pub fn unplaced(error: impl Display) -> Vec<Problem> {
    let message = visible(&plain(&format!("{error:#}")));
    vec![Problem { severity: Severity::Error, message, help: None, place: None }]
}

//! Messages about a place in a file, shown with the lines around it.

use crate::terminal::visible;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use konform_spec::diagnostic::{Diagnostic, ErrorKind, Span};
use konform_spec::scheme::{Part, Parts};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The most places that one message points at, besides its own.
const RELATED_SHOWN: usize = 8;

/// A file's text, under the name by which the user knows it.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// The name.
    pub name: &'a str,
    /// The text, whose lines end in `\n`.
    pub text: &'a str,
}

/// Whether a message stops the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

impl<'a> From<&'a Part> for Source<'a> {
    fn from(part: &'a Part) -> Self {
        Source { name: &part.name, text: &part.text }
    }
}

impl Source<'_> {
    /// The message with its file, line, column and snippet, in colour.
    pub fn render(&self, severity: Severity, diagnostic: &Diagnostic) -> String {
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let (name, text) = (visible(self.name), self.harmless_text());
        let mut group = Group::with_title(level.primary_title(visible(&diagnostic.message)));
        let own = self.first_line_of(diagnostic.span).map(|at| AnnotationKind::Primary.span(at));
        let related = diagnostic.related.iter().take(RELATED_SHOWN).filter_map(|(span, note)| {
            Some(AnnotationKind::Context.span(self.first_line_of(*span)?).label(visible(note)))
        });
        let annotations: Vec<_> = own.into_iter().chain(related).collect();
        group = if annotations.is_empty() {
            group.element(annotate_snippets::Origin::path(&name))
        } else {
            group.element(Snippet::source(&text).path(&name).annotations(annotations))
        };
        if let Some(help) = &diagnostic.help {
            group = group.element(Level::HELP.message(visible(help)));
        }
        Renderer::styled().term_width(100).render(&[group]) + "\n"
    }

    /// As [`render`](Self::render), for an error that may lie in one of the program's other files.
    pub fn render_among(&self, parts: &Parts, error: &Diagnostic) -> String {
        match parts.localize(error) {
            Some((part, error)) => Source::from(part).render(Severity::Error, &error),
            None => self.render(Severity::Error, error),
        }
    }

    /// As [`locate`](Self::locate), for an error that may lie in one of the program's other files.
    pub fn locate_among(&self, parts: &Parts, error: &Diagnostic) -> Message {
        match parts.localize(error) {
            Some((part, error)) => {
                Message { file: Some(part.name.clone()), ..Source::from(part).locate(&error) }
            }
            None => self.locate(error),
        }
    }

    /// The message as data.
    pub fn locate(&self, diagnostic: &Diagnostic) -> Message {
        let position = self.first_line_of(diagnostic.span).map(|at| {
            let before = &self.text[..at.start];
            let line = before.rsplit('\n').next().unwrap_or_default();
            (before.matches('\n').count() + 1, line.chars().count() + 1)
        });
        Message {
            kind: diagnostic.kind,
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            file: None,
            line: position.map(|(line, _)| line),
            column: position.map(|(_, column)| column),
        }
    }

    /// An expression may run over many pages, and its start is enough to find it by.
    fn first_line_of(&self, span: Span) -> Option<Range<usize>> {
        let range = span.range().filter(|_| !Parts::cover(span))?;
        let last = self.text.trim_end_matches('\n').len();
        let start = self.text.floor_char_boundary(range.start.min(last));
        let end = self.text.floor_char_boundary(range.end).max(start);
        Some(start..self.text[start..end].find('\n').map_or(end, |length| start + length))
    }

    /// The renderer shows ASCII's controls as pictures. The others become a sign of as many
    /// bytes, so that spans still hold.
    fn harmless_text(&self) -> String {
        self.text.replace(|c: char| c.is_control() && !c.is_ascii(), "¤")
    }
}

/// An error of a program, with its position worked out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    /// What the transcript shows after `=> error`.
    pub kind: ErrorKind,
    /// What happened.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The file, if it is another than the program's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line, from 1, unless it happened in library code.
    pub line: Option<usize>,
    /// The column in characters, from 1.
    pub column: Option<usize>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::plain;
    use proptest::prelude::*;

    fn render(text: &str, at: Range<usize>) -> String {
        Source { name: "a.eopl", text }
            .render(Severity::Error, &Diagnostic::syntax(at.into(), "no"))
    }

    #[test]
    fn a_column_counts_characters() {
        assert!(plain(&render("1\nλé x\n", 7..8)).contains("a.eopl:2:4"));
    }

    #[test]
    fn a_very_long_line_is_cut_around_the_place() {
        let text = format!("{}oops{}", "é ".repeat(100_000), " b".repeat(100_000));
        let shown = plain(&render(&text, 300_000..300_004));
        assert!(shown.contains("a.eopl:1:200001") && shown.contains("oops"), "{shown}");
        assert!(shown.len() < 1000);
        assert!(plain(&render(&text, 0..text.len())).len() < 1000);
    }

    #[test]
    fn control_characters_do_not_reach_the_terminal() {
        let shown = render("a \u{1b}]0;title\u{7} \u{9b}2J", 0..1);
        assert!(!shown.contains("\u{1b}]") && !shown.contains(['\u{7}', '\u{9b}']), "{shown:?}");
    }

    proptest! {
        #[test]
        fn any_span_of_any_text_is_shown(
            text in "[a \t\u{0}é語\u{301}\u{202e}🦀]{0,200}\n?[ a\n]{0,5}",
            start in 0..500usize,
            length in 0..500usize,
        ) {
            prop_assert!(render(&text, start..start + length).contains("a.eopl"));
        }
    }
}

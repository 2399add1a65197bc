//! All the text that a prompt has run, so that an error can point into a procedure defined long ago.

use konform_reports::snippet::{Severity, Source};
use konform_spec::diagnostic::{Diagnostic, Span};
use konform_spec::scheme::Parts;

/// What messages call the lines that were typed.
const TYPED: &str = "<stdin>";

/// Typed lines and loaded files, end to end. Every span of the session counts from its start.
#[derive(Default)]
pub(super) struct Scroll {
    text: String,
    parts: Vec<Part>,
    /// The files that entries have named in `load` and its kin, which have places of their own.
    pub(super) named: Parts,
    /// How many lines have been typed.
    lines: usize,
}

/// One entry, or one file.
struct Part {
    name: String,
    start: usize,
    /// How many lines were typed before it, if it was typed.
    lines_before: usize,
}

impl Scroll {
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Adds an entry, and gives the byte at which it starts.
    pub(super) fn add_typed(&mut self, entry: &str) -> usize {
        let start = self.add(Source { name: TYPED, text: entry }, self.lines);
        self.pass_over(entry);
        start
    }

    /// Counts the lines of an entry without keeping it.
    pub(super) fn pass_over(&mut self, entry: &str) {
        self.lines += entry.lines().count();
    }

    /// Adds a file, and gives the byte at which it starts.
    pub(super) fn add_file(&mut self, file: Source<'_>) -> usize {
        self.add(file, 0)
    }

    fn add(&mut self, source: Source<'_>, lines_before: usize) -> usize {
        let start = self.text.len();
        self.parts.push(Part { name: source.name.into(), start, lines_before });
        self.text += source.text;
        // The end of this part, where a syntax error may point, must not be the next one's start.
        self.text.push('\n');
        start
    }

    /// The message, with a snippet of the part that it points into, or else of the last.
    pub(super) fn render(&self, error: &Diagnostic) -> String {
        if let Some((file, error)) = self.named.localize(error) {
            return Source::from(file).render(Severity::Error, &error);
        }
        let place = error.span.range().map_or(self.text.len(), |range| range.start);
        let after = self.parts.partition_point(|part| part.start <= place);
        let Part { name, start, lines_before } = &self.parts[after - 1];
        let end = self.parts.get(after).map_or(self.text.len(), |next| next.start);
        let moved = |span: Span| {
            let range = span.range().filter(|range| (*start..=end).contains(&range.start));
            let shift = |at: usize| at - start + lines_before;
            range.map_or(Span::LIBRARY, |range| (shift(range.start)..shift(range.end)).into())
        };
        let related = error.related.iter().map(|(span, note)| (moved(*span), note.clone()));
        let error =
            Diagnostic { span: moved(error.span), related: related.collect(), ..error.clone() };
        let text = "\n".repeat(*lines_before) + &self.text[*start..end];
        Source { name, text: &text }.render(Severity::Error, &error)
    }
}

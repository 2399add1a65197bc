//! The transcript as it grows: what the program prints, and a line for each result.

use crate::{Monitor, Options};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;
use std::fmt::Display;

#[derive(Clone)]
pub(crate) struct Transcript<'m> {
    text: Option<String>,
    /// Where each `=>` line starts in the text, and what it tells.
    results: Vec<(usize, Ending)>,
    length: usize,
    is_mid_line: bool,
    limit: usize,
    monitor: Option<&'m dyn Monitor>,
}

/// How a top-level form ended.
#[derive(Clone, Copy)]
enum Ending {
    Value,
    Error(ErrorKind),
    Limit(LimitKind),
}

impl<'m> Transcript<'m> {
    pub fn new(options: &Options<'m>) -> Self {
        let Options { output: limit, keep_transcript, monitor, .. } = *options;
        let text = keep_transcript.then(String::new);
        Self { text, results: Vec::new(), length: 0, is_mid_line: false, limit, monitor }
    }

    /// How many more bytes the program may print.
    pub fn room(&self) -> usize {
        self.limit.saturating_sub(self.length)
    }

    /// Adds as much of the program's output as fits.
    pub fn print(&mut self, text: &str) -> Result<(), LimitKind> {
        let fits = text.floor_char_boundary(self.room());
        self.append(&text[..fits]);
        if fits < text.len() { Err(LimitKind::Output) } else { Ok(()) }
    }

    /// Adds the line of a value, for which there is always room.
    pub fn value(&mut self, shown: &str) {
        self.result(Ending::Value, format_args!("=> {shown}"));
    }

    /// Adds the line of an error.
    pub fn error(&mut self, kind: ErrorKind) {
        self.result(Ending::Error(kind), Line::error(kind));
    }

    /// Adds the line of a limit.
    pub fn limit(&mut self, kind: LimitKind) {
        self.result(Ending::Limit(kind), Line::Limit(kind));
    }

    fn result(&mut self, ending: Ending, line: impl Display) {
        self.end_line();
        if self.text.is_some() {
            self.results.push((self.length, ending));
        }
        self.append(&format!("{line}\n"));
    }

    /// The lines from the one that starts at the byte `start`, each with its length in bytes.
    pub fn lines_from(&self, mut start: usize) -> impl Iterator<Item = (Line, usize)> {
        self.text().get(start..).unwrap_or_default().split_inclusive('\n').map(move |whole| {
            let text = whole.lines().next().unwrap_or_default();
            let result = self.results.binary_search_by_key(&start, |&(at, _)| at);
            start += whole.len();
            let line = match result.map(|place| self.results[place].1) {
                Ok(Ending::Value) => Line::Value(text["=> ".len()..].to_owned()),
                Ok(Ending::Error(kind)) => Line::error(kind),
                Ok(Ending::Limit(kind)) => Line::Limit(kind),
                Err(_) => Line::Printed(text.to_owned()),
            };
            (line, whole.len())
        })
    }

    /// Ends the last line, if the program has not.
    pub fn end_line(&mut self) {
        if self.is_mid_line {
            self.append("\n");
        }
    }

    /// All of it, if it is kept.
    pub fn text(&self) -> &str {
        self.text.as_deref().unwrap_or_default()
    }

    fn append(&mut self, text: &str) {
        let Some(last) = text.bytes().last() else { return };
        (self.length, self.is_mid_line) = (self.length + text.len(), last != b'\n');
        if let Some(kept) = &mut self.text {
            kept.push_str(text);
        }
        if let Some(monitor) = self.monitor {
            monitor.printed(text);
        }
    }
}

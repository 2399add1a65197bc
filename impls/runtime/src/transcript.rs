//! The transcript as it grows: what the program prints, and a line for each result.

use crate::{Monitor, Options};
use konform_spec::observation::LimitKind;
use std::fmt::Display;

#[derive(Clone)]
pub(crate) struct Transcript<'m> {
    text: Option<String>,
    length: usize,
    is_mid_line: bool,
    limit: usize,
    monitor: Option<&'m dyn Monitor>,
}

impl<'m> Transcript<'m> {
    pub fn new(options: &Options<'m>) -> Self {
        let Options { output: limit, keep_transcript, monitor, .. } = *options;
        let text = keep_transcript.then(String::new);
        Self { text, length: 0, is_mid_line: false, limit, monitor }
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

    /// Adds a `=>` line, for which there is always room.
    pub fn result(&mut self, result: impl Display) {
        self.end_line();
        self.append(&format!("=> {result}\n"));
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

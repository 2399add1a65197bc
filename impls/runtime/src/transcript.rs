//! The transcript as it grows: what the program prints, and a line for each result.

use crate::Monitor;
use konform_spec::observation::LimitKind;
use std::fmt::Display;

#[derive(Clone)]
pub(crate) struct Transcript<'m> {
    text: String,
    limit: usize,
    monitor: Option<&'m dyn Monitor>,
}

impl<'m> Transcript<'m> {
    pub fn new(limit: usize, monitor: Option<&'m dyn Monitor>) -> Self {
        Self { text: String::new(), limit, monitor }
    }

    /// How many more bytes the program may print.
    pub fn room(&self) -> usize {
        self.limit.saturating_sub(self.text.len())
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
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.append("\n");
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn append(&mut self, text: &str) {
        self.text.push_str(text);
        if let Some(monitor) = self.monitor {
            monitor.printed(text);
        }
    }
}

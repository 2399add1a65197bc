//! Shows a run as it goes. Output is buffered, but never for more than a few thousand steps.

use super::console;
use anyhow::{Result, anyhow};
use konform_check::error::MESSAGES_SHOWN;
use konform_check::execute::catch_panic;
use konform_reports::terminal::stats::grouped;
use konform_runtime::{Collection, Engine, Monitor};
use konform_spec::diagnostic::Diagnostic;
use std::cell::{Cell, RefCell};
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// A monitor that prints.
pub(super) struct Live<'a> {
    /// Where to keep the transcript, if it is not to be printed.
    pub kept: Option<RefCell<String>>,
    /// Whether to log each collection.
    pub collections: bool,
    /// Ends the run once it is set.
    pub stop: Option<&'a AtomicBool>,
    snippet: &'a dyn Fn(&Diagnostic) -> String,
    stdout: RefCell<BufWriter<Stdout>>,
    /// The first failure to write, which ends the run.
    written: RefCell<io::Result<()>>,
    errors: Cell<usize>,
}

/// Whether anyone still reads standard output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Present,
    Gone,
}

impl<'a> Live<'a> {
    /// Prints the transcript, and what `snippet` makes of each error.
    pub(super) fn new(snippet: &'a dyn Fn(&Diagnostic) -> String) -> Self {
        Self {
            kept: None,
            collections: false,
            stop: None,
            snippet,
            stdout: RefCell::new(BufWriter::new(io::stdout())),
            written: RefCell::new(Ok(())),
            errors: Cell::new(0),
        }
    }

    /// Does the run that this monitor follows, and prints what is left.
    pub(super) fn follow<T>(
        &self,
        engine: &dyn Engine,
        run: impl FnOnce() -> T,
    ) -> Result<(T, Reader)> {
        let outcome = catch_panic(run);
        self.flush();
        let outcome = outcome.map_err(|panic| {
            anyhow!("the run on `{}` panicked, which is konform's fault: {panic}", engine.name())
        })?;
        let written = self.written.replace(Ok(()));
        let reader = if written.is_ok() { Reader::Present } else { Reader::Gone };
        console::quietly_if_closed(written)?;
        if let more @ 1.. = self.errors.get().saturating_sub(MESSAGES_SHOWN) {
            console::note(&format!("… and {more} more\n"));
        }
        Ok((outcome, reader))
    }

    fn write(&self, action: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        let mut written = self.written.borrow_mut();
        if written.is_ok() {
            *written = action(&mut self.stdout.borrow_mut());
        }
    }

    fn flush(&self) {
        self.write(Write::flush);
    }

    /// Flushes first, so that a terminal shows the two streams in order.
    fn note(&self, text: &str) {
        self.flush();
        console::note(text);
    }
}

impl Monitor for Live<'_> {
    fn printed(&self, text: &str) {
        match &self.kept {
            Some(kept) => kept.borrow_mut().push_str(text),
            None => self.write(|stdout| stdout.write_all(text.as_bytes())),
        }
    }

    fn failed(&self, error: &Diagnostic) {
        if self.errors.replace(self.errors.get() + 1) < MESSAGES_SHOWN {
            self.note(&(self.snippet)(error));
        }
    }

    fn collected(&self, collection: &Collection) {
        if self.collections {
            let Collection { number, step, before, after, .. } = *collection;
            let [step, before, after] = [step, before as u64, after as u64].map(grouped);
            self.note(&format!(
                "collection {number}: at step {step}, {before} words became {after}\n"
            ));
        }
    }

    fn interrupted(&self) -> bool {
        self.flush();
        self.written.borrow().is_err() || self.stop.is_some_and(|it| it.load(Ordering::Relaxed))
    }
}

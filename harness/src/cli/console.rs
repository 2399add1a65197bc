//! Standard output and standard error. Colour is kept only on a terminal, and never under
//! `NO_COLOR`.

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use konform_outside::Recipe;
use konform_reports::terminal::visible;
use konform_sandbox::Sandbox;
use std::io::{self, Write};
use std::time::Duration;

/// Prints results that may hold colour codes.
pub(super) fn show(styled: &str) -> Result<()> {
    quietly_if_closed(write(anstream::stdout().lock(), styled))
}

/// Prints results byte for byte: a transcript, JSON, a script.
pub(super) fn emit(text: &str) -> Result<()> {
    quietly_if_closed(write(io::stdout().lock(), text))
}

/// Prints a JSON document as it is made, since it may be many times the size of what it describes.
pub(super) fn emit_json(body: &impl serde::Serialize) -> Result<()> {
    let mut stdout = io::BufWriter::new(io::stdout().lock());
    quietly_if_closed(konform_reports::json::write(&mut stdout, body).and_then(|()| stdout.flush()))
}

/// Prints diagnostics or progress, which may hold colour codes.
pub(super) fn note(styled: &str) {
    // There is nowhere left to report a failure to report.
    let _ = write(anstream::stderr().lock(), styled);
}

/// Prints warnings, which may hold users' text.
pub(super) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(&format!("warning: {}\n", visible(warning))));
}

/// Says which protections are active, and which programs are not the ones at the user's prompt.
pub(super) fn describe_sandbox(sandbox: &Sandbox, recipe: &Recipe) {
    note(&format!("sandbox:\n{}\n", sandbox.protections()));
    for words in recipe.programs().into_iter().filter_map(|name| sandbox.substitution(name)) {
        note(&format!("note: {words}\n"));
    }
}

/// A bar that shows only on a terminal, and goes when it is dropped.
pub(super) fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(
        "{bar:30} {pos}/{len}, {elapsed}, about {eta} left  {wide_msg}",
    );
    let bar = ProgressBar::new(length)
        .with_style(style.expect("the template is well formed"))
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}

/// A reader that has seen enough, such as `head`, is no failure.
pub(super) fn quietly_if_closed(written: io::Result<()>) -> Result<()> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}

fn write(mut stream: impl Write, text: &str) -> io::Result<()> {
    stream.write_all(text.as_bytes())?;
    stream.flush()
}

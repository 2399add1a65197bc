//! The result of a hunt with random programs.

use super::{BAD, FAINT, GOOD, counted, diff, indented, visible};
use crate::fuzz::{Difference, FuzzReport};

/// Each difference, and then the summary.
pub fn render(report: &FuzzReport) -> String {
    let colour = if report.found.is_empty() { GOOD } else { BAD }.bold();
    let FuzzReport { ended_with_value, ended_with_error, inconclusive, seed, .. } = report;
    format!(
        "{}{colour}{}{colour:#} in {} of {} with seed {seed}\n{FAINT}{ended_with_value} ended with \
         a value and {ended_with_error} with an error; {inconclusive} met a limit{FAINT:#}\n",
        report.found.iter().map(difference).collect::<String>(),
        counted(report.differences, "difference"),
        counted(report.programs as usize, "program"),
        visible(&report.language),
    )
}

fn difference(found: &Difference) -> String {
    let Difference { program, summary, source, expected, actual, file, .. } = found;
    let transcripts =
        if expected == actual { String::new() } else { diff::render(expected, actual) + "\n" };
    format!(
        "{0}program {program}{0:#}: {1}\n\n{2}\n{3}saved as {4}\n\n",
        BAD.bold(),
        visible(summary),
        indented(source, 4),
        indented(&transcripts, 2).replace("  \n", "\n"),
        visible(file),
    )
}

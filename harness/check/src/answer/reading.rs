//! How much of a run counts, and which way to read one that an adapter could read in several.

use super::Run;
use super::judge::{self, Errors};
use crate::case::Case;
use konform_reports::check::Status;
use konform_spec::eopl::Operator;
use konform_spec::transcript::Line;

/// Which lines of a transcript are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Compare {
    /// Every line
    #[default]
    Transcript,
    /// Only the lines that start with `=>`
    Result,
}

impl Compare {
    /// Leaves the lines that count.
    pub fn narrow(self, lines: &mut Vec<Line>) {
        if self == Compare::Result {
            lines.retain(|line| !is_printed(line));
        }
    }

    /// `run` with only the lines that count. The others join its error output, where they are seen.
    pub fn narrowed(self, mut run: Run) -> Run {
        if self == Compare::Result {
            const MOST_LINES: usize = 100;
            let printed = run.transcript.iter().filter(|line| is_printed(line)).take(MOST_LINES);
            let printed: String = printed.map(|line| format!("{line}\n")).collect();
            run.error_output.insert_str(0, &printed);
        }
        self.narrow(&mut run.transcript);
        run.leeway.readings.iter_mut().for_each(|lines| self.narrow(lines));
        run
    }
}

/// What an adapter could not be sure of when it made a transcript.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Leeway {
    /// Other transcripts that the interpreter may have meant. Any of them passes.
    pub readings: Vec<Vec<Line>>,
    /// Whether the adapter wrote the results, from values that the interpreter returned. The
    /// interpreter then knows nothing of transcripts, and prints what it likes.
    pub shows_values: bool,
}

impl Run {
    /// The run as an answer to `case`: in a reading that passes if one does, and else in the likeliest.
    pub fn read_for(mut self, case: &Case, errors: Errors) -> Run {
        let expected = &case.directives.expect;
        if self.leeway.shows_values {
            let has_printed = self.transcript.iter().any(is_printed);
            if has_printed && prints_nothing(case) {
                self = Compare::Result.narrowed(self);
            }
            for lines in self.leeway.readings.iter_mut().chain([&mut self.transcript]) {
                name_opaque_values(lines, expected);
            }
        }
        let readings = std::mem::take(&mut self.leeway.readings);
        let passes = |run: &Run| judge::judge(expected, run, errors) == Status::Passed;
        if readings.is_empty() || expected.is_empty() || passes(&self) {
            return self;
        }
        let mut others = readings.into_iter().map(|transcript| Run { transcript, ..self.clone() });
        others.find(passes).unwrap_or(self)
    }
}

fn is_printed(line: &Line) -> bool {
    matches!(line, Line::Printed(_))
}

/// Whether no right interpreter prints for this case. A program that konform cannot parse may have a
/// form of the course's own that does.
fn prints_nothing(case: &Case) -> bool {
    let expected = &case.directives.expect;
    let profile = case.language().and_then(|language| language.profile().eopl());
    profile.is_some_and(|profile| !profile.admits(Operator::Print))
        && !expected.iter().any(is_printed)
        && (case.parses() || expected.iter().any(Line::is_error))
}

/// A procedure may be kept as any structure, and a continuation as a procedure. So where such a value
/// is expected, one that is nothing else in konform's notation is taken for it.
fn name_opaque_values(lines: &mut [Line], expected: &[Line]) {
    const OPAQUE: [&str; 5] = ["<proc>", "<continuation>", "<ref>", "<pair>", "<mutex>"];
    let stands_for = |wanted: &str, shown: &str| match (wanted, shown) {
        ("<continuation>", "<proc>") | ("#<continuation>", "#<procedure>") => true,
        (_, "#t" | "#f" | "true" | "false" | "#<void>") => false,
        _ => {
            let is_plain = shown.starts_with(|it: char| it.is_ascii_digit() || "-[".contains(it));
            OPAQUE.contains(&wanted) && !OPAQUE.contains(&shown) && !is_plain
        }
    };
    let results = lines.iter_mut().filter(|line| !is_printed(line));
    for pair in results.zip(expected.iter().filter(|line| !is_printed(line))) {
        if let (Line::Value(shown), Line::Value(wanted)) = pair
            && stands_for(wanted, shown)
        {
            shown.clone_from(wanted);
        }
    }
}

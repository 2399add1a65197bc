//! The difference between two transcripts, short enough to read.

use crate::terminal::{counted, visible};
use serde::{Deserialize, Serialize};
use similar::{Algorithm, ChangeTag};

/// Equal lines shown on each side of a change.
const CONTEXT: usize = 2;
/// The most lines shown.
const HEIGHT: usize = 30;
/// The most characters shown of one line.
const WIDTH: usize = 160;
/// The most lines compared after the first difference, since a diff can take quadratic time.
const WINDOW: usize = 1000;

/// One line of a diff.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "text", rename_all = "kebab-case")]
pub enum Row {
    /// Both transcripts have it.
    Same(String),
    /// Only the expected one has it.
    Missing(String),
    /// Only the actual one has it.
    Extra(String),
    /// A remark that stands for lines left out.
    Gap(String),
}

/// The lines that differ with a few around them, their control characters written out.
pub fn rows(expected: &[String], actual: &[String]) -> Vec<Row> {
    let (expected, actual) = (trimmed(expected), trimmed(actual));
    let first = std::iter::zip(&expected, &actual).take_while(|(a, b)| a == b).count();
    let column = match (expected.get(first), actual.get(first)) {
        (Some(a), Some(b)) => a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count(),
        _ => 0,
    };
    let [old, new] = [&expected, &actual].map(|lines| &lines[..lines.len().min(first + WINDOW)]);

    let mut rows = Vec::new();
    let operations = similar::capture_diff_slices(Algorithm::Myers, old, new);
    for hunk in similar::group_diff_ops(operations, CONTEXT) {
        let start = hunk.first().map_or(0, |operation| operation.new_range().start);
        if start > 0 {
            rows.push(Row::Gap(format!("… from line {}", start + 1)));
        }
        for change in hunk.iter().flat_map(|operation| operation.iter_changes(old, new)) {
            let text = clipped(change.value(), column);
            rows.push(match change.tag() {
                ChangeTag::Equal => Row::Same(text),
                ChangeTag::Delete => Row::Missing(text),
                ChangeTag::Insert => Row::Extra(text),
            });
        }
    }
    if rows.len() > HEIGHT || old.len() < expected.len() || new.len() < actual.len() {
        rows.truncate(HEIGHT);
        let (old, new) = (counted(expected.len(), "line"), actual.len());
        rows.push(Row::Gap(format!("… and so on: {old} against {new}")));
    }
    rows
}

fn trimmed(lines: &[String]) -> Vec<&str> {
    lines.iter().map(|line| line.trim_end()).collect()
}

/// The part of a long line that lies around `column`.
fn clipped(line: &str, column: usize) -> String {
    let length = line.chars().count();
    let start = column.saturating_sub(WIDTH / 2).min(length.saturating_sub(WIDTH));
    let part: String = line.chars().skip(start).take(WIDTH).collect();
    let dots = |cut: bool| if cut { "…" } else { "" };
    format!("{}{}{}", dots(start > 0), visible(&part), dots(start + WIDTH < length))
}

//! The difference between two transcripts, short enough to read.

use super::{BAD, FAINT, GOOD, counted, visible};
use similar::{Algorithm, ChangeTag};

/// Equal lines shown on each side of a change.
const CONTEXT: usize = 2;
/// The most lines shown.
const HEIGHT: usize = 30;
/// The most characters shown of one line.
const WIDTH: usize = 160;
/// The most lines compared after the first difference, since a diff can take quadratic time.
const WINDOW: usize = 1000;

/// Marks with `-` the lines that only `expected` has, and with `+` those that only `actual` has.
pub fn render(expected: &[String], actual: &[String]) -> String {
    let (expected, actual) = (trimmed(expected), trimmed(actual));
    let first = std::iter::zip(&expected, &actual).take_while(|(a, b)| a == b).count();
    let column = match (expected.get(first), actual.get(first)) {
        (Some(a), Some(b)) => a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count(),
        _ => 0,
    };
    let [old, new] = [&expected, &actual].map(|lines| &lines[..lines.len().min(first + WINDOW)]);

    let mut lines = Vec::new();
    let operations = similar::capture_diff_slices(Algorithm::Myers, old, new);
    for hunk in similar::group_diff_ops(operations, CONTEXT) {
        let start = hunk.first().map_or(0, |operation| operation.new_range().start);
        if start > 0 {
            lines.push(format!("{FAINT}… from line {}{FAINT:#}", start + 1));
        }
        for change in hunk.iter().flat_map(|operation| operation.iter_changes(old, new)) {
            let text = clipped(change.value(), column);
            lines.push(match change.tag() {
                ChangeTag::Equal => format!("  {text}"),
                ChangeTag::Delete => format!("{BAD}- {text}{BAD:#}"),
                ChangeTag::Insert => format!("{GOOD}+ {text}{GOOD:#}"),
            });
        }
    }
    if lines.len() > HEIGHT || old.len() < expected.len() || new.len() < actual.len() {
        lines.truncate(HEIGHT);
        let (old, new) = (counted(expected.len(), "line"), actual.len());
        lines.push(format!("{FAINT}… and so on: {old} against {new}{FAINT:#}"));
    }
    lines.into_iter().map(|line| line + "\n").collect()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::plain;
    use pretty_assertions::assert_eq;

    #[test]
    fn a_late_difference_is_shown_with_its_line() {
        let expected: Vec<String> = (1..=5000).map(|n| n.to_string()).collect();
        let mut actual = expected.clone();
        actual[4999] = "\u{1b}[2J".into();
        let shown = "… from line 4998\n  4998\n  4999\n- 5000\n+ \\u{1b}[2J\n";
        assert_eq!(plain(&render(&expected, &actual)), shown);
    }

    #[test]
    fn a_long_line_is_shown_where_it_differs() {
        let line = |middle| [format!("{0}{middle}{0}", "x".repeat(9000))];
        let shown = plain(&render(&line("old"), &line("new")));
        assert!(shown.contains("xoldx") && shown.contains("xnewx") && shown.len() < 400);
    }
}

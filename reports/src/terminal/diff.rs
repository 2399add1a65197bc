//! A diff as lines of text.

use super::{BAD, FAINT, GOOD};
use crate::diff::{Row, rows};
use anstyle::Style;

/// Marks with `-` the lines that only `expected` has, and with `+` those that only `actual` has.
/// The right lines are green and the wrong ones red, whatever their signs.
pub fn render(expected: &[String], actual: &[String]) -> String {
    render_rows(&rows(expected, actual))
}

/// The same for a diff that is already made.
pub fn render_rows(rows: &[Row]) -> String {
    styled(rows, GOOD, BAD)
}

/// The same for a correction, in which the new lines are the right ones.
pub fn render_correction(before: &[String], after: &[String]) -> String {
    styled(&rows(before, after), BAD, GOOD)
}

fn styled(rows: &[Row], missing: Style, extra: Style) -> String {
    let line = |row: &Row| match row {
        Row::Same(text) => format!("  {text}\n"),
        Row::Missing(text) => format!("{missing}- {text}{missing:#}\n"),
        Row::Extra(text) => format!("{extra}+ {text}{extra:#}\n"),
        Row::Gap(text) => format!("{FAINT}{text}{FAINT:#}\n"),
    };
    rows.iter().map(line).collect()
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
    fn the_right_line_is_green_and_the_wrong_one_red() {
        let [right, wrong] = ["1", "2"].map(|line| [line.to_owned()]);
        assert_eq!(render(&right, &wrong), format!("{GOOD}- 1{GOOD:#}\n{BAD}+ 2{BAD:#}\n"));
        let correction = format!("{BAD}- 2{BAD:#}\n{GOOD}+ 1{GOOD:#}\n");
        assert_eq!(render_correction(&wrong, &right), correction);
    }

    #[test]
    fn a_long_line_is_shown_where_it_differs() {
        let line = |middle| [format!("{0}{middle}{0}", "x".repeat(9000))];
        let shown = plain(&render(&line("old"), &line("new")));
        assert!(shown.contains("xoldx") && shown.contains("xnewx") && shown.len() < 400);
    }
}

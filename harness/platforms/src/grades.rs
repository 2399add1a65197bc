//! konform's own table of marks, and the writing of CSV.

use konform_reports::grade::{GradeReport, Student, SubmissionResult, points};
use konform_reports::terminal::visible;

/// Every student, with their points in each group. Who has no mark has an empty score, not a zero.
pub fn table(report: &GradeReport) -> String {
    const COLUMNS: [&str; 8] =
        ["id", "name", "email", "score", "max_score", "late", "adjustment", "notes"];
    let groups = report.submissions.first().map_or(&[][..], |first| &first.groups);
    let mut header = COLUMNS.map(String::from).to_vec();
    header
        .extend(groups.iter().map(|group| format!("{} ({})", group.name, points(group.max_score))));

    let row = |student: &Student, score: String, rest: Vec<String>| {
        let Student { id, name, email, .. } = student.clone();
        let mut row = [vec![id, name, email, score, points(report.max_score)], rest].concat();
        row.resize(header.len(), String::new());
        row
    };
    let graded =
        report.submissions.iter().map(|it| row(&it.student, points(it.score), details(it)));
    let unmarked = |student, note: &str| {
        row(student, String::new(), vec![String::new(), String::new(), note.into()])
    };
    let ungraded = report.ungraded.iter().map(|it| unmarked(&it.student, "not graded"));
    let missing = report.missing.iter().map(|student| unmarked(student, "missing"));
    csv([header.clone()].into_iter().chain(graded).chain(ungraded).chain(missing))
}

fn details(result: &SubmissionResult) -> Vec<String> {
    let late = if result.late { "yes" } else { "no" };
    let own = [late.into(), points(result.score - result.earned), result.flags().join("; ")];
    own.into_iter().chain(result.groups.iter().map(|group| points(group.score))).collect()
}

/// Rows as CSV in which no cell is a formula.
pub(crate) fn csv(rows: impl IntoIterator<Item: AsRef<[String]>>) -> String {
    verbatim(rows.into_iter().map(|row| row.as_ref().iter().map(|it| inert(it)).collect()), b',')
}

/// Rows as CSV, with each cell as it is.
pub(crate) fn verbatim(rows: impl Iterator<Item = Vec<String>>, delimiter: u8) -> String {
    const IN_MEMORY: &str = "writing text to memory cannot fail";
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(vec![]);
    rows.for_each(|row| writer.write_record(row).expect(IN_MEMORY));
    String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY)
}

/// A spreadsheet takes what follows an apostrophe as text. A plain number needs none.
fn inert(cell: &str) -> String {
    let text = cell.lines().map(visible).collect::<Vec<_>>().join("\n");
    let is_number = text.strip_prefix('-').is_some_and(|rest| {
        rest.chars().all(|character| character.is_ascii_digit() || ".,".contains(character))
    });
    let is_formula = text.starts_with('\t') || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && !is_number { format!("'{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;

    #[test]
    fn no_cell_is_a_formula() {
        let cells = ["=1+1", " @A1", "+1", "-1+A1", "\t1", "-1.5", "-", "a,\"b\"", "\u{1b}[2J"];
        let written = csv([cells.map(String::from)]);
        assert_eq!(written, "'=1+1,' @A1,'+1,'-1+A1,'\t1,-1.5,-,\"a,\"\"b\"\"\",\\u{1b}[2J\n");
    }
}

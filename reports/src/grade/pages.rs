//! The page for each student, and the instructor's index.

use super::{GradeReport, SKIPPED, SubmissionResult, Verdict, common};
use crate::{diff, html};
use minijinja::context;
use serde::Serialize;

/// What one student may read.
pub fn feedback(assignment: &str, result: &SubmissionResult) -> String {
    let skipped = result.count(Verdict::Skipped);
    let diffs: Vec<_> =
        result.diagnoses.iter().map(|it| diff::rows(&it.expected, &it.actual)).collect();
    let causes = result.causes.iter().filter_map(|cause| {
        let (example, _) = result.example_of(cause)?;
        Some(context!(example, headline => cause.headline(), others => cause.cases[1..]))
    });
    let causes: Vec<_> = causes.collect();
    let caused: Vec<_> = result.causes.iter().flat_map(|cause| &cause.cases).collect();
    let style = result.style.as_ref().map(html::style);
    html::render(
        "feedback.html",
        context!(assignment, result, skipped, diffs, causes, caused, style, why_skipped => SKIPPED),
    )
}

/// The class by student, by mistake and by case. It names the hidden cases, so it is not for students.
pub fn index(report: &GradeReport) -> String {
    let mut scores: Vec<f64> = report.submissions.iter().map(|result| result.score).collect();
    scores.sort_by(f64::total_cmp);
    let count = scores.len();
    let mean = (count > 0).then(|| scores.iter().sum::<f64>() / count as f64);
    let median = (count > 0).then(|| (scores[(count - 1) / 2] + scores[count / 2]) / 2.0);
    let students: Vec<_> = report.submissions.iter().map(student_row).collect();
    let GradeReport { assignment, max_score, protections, missing, ungraded, warnings, .. } =
        report;
    let context = context! {
        assignment, max_score, protections, missing, ungraded, warnings, mean, median, students,
        groups => report.submissions.first().map_or(&[][..], |first| &first.groups),
        mistakes => common::mistakes(&report.submissions),
        cases => case_rows(&report.submissions),
    };
    html::render("class.html", context)
}

/// Leaves out the cases, of which a large class has a hundred thousand.
fn student_row(result: &SubmissionResult) -> minijinja::Value {
    let SubmissionResult { student, score, feedback, groups, .. } = result;
    let mistakes: Vec<_> = result.diagnoses.iter().map(|it| &it.mistake).collect();
    context! {
        student, score, feedback, groups, mistakes,
        label => student.label(), flags => result.flags(),
    }
}

#[derive(Serialize)]
struct CaseRow<'a> {
    name: &'a str,
    group: &'a str,
    hidden: bool,
    /// The places, in the table of students, of those who did not pass.
    failed_by: Vec<usize>,
}

/// The hardest case comes first. Every submission has the same cases, in the same order.
fn case_rows(submissions: &[SubmissionResult]) -> Vec<CaseRow<'_>> {
    let Some(first) = submissions.first() else { return Vec::new() };
    let rows = first.cases.iter().enumerate().map(|(place, case)| CaseRow {
        name: &case.name,
        group: &case.group,
        hidden: first.groups.iter().any(|group| group.hidden && group.name == case.group),
        failed_by: (0..submissions.len())
            .filter(|&student| submissions[student].cases[place].status != Verdict::Passed)
            .collect(),
    });
    let mut rows: Vec<_> = rows.collect();
    rows.sort_by_key(|row| std::cmp::Reverse(row.failed_by.len()));
    rows
}

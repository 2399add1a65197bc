//! Turns a submission's answers into points.

use super::assignment::Assignment;
use super::marking::Marking;
use super::style;
use konform_reports::grade::{CaseMark, GroupResult, SubmissionResult, Verdict};

/// The marks that the answers earn, as yet for nobody and with no adjustment.
pub fn score(assignment: &Assignment, marking: Marking) -> SubmissionResult {
    let (for_style, style) = style::marks(assignment, &marking);
    let marks = assignment.questions().zip(marking.answers).map(|((group, question), answer)| {
        let (name, group) = (question.name.clone(), group.name.clone());
        CaseMark { name, group, status: answer.verdict, failure: answer.failure }
    });
    let for_tests = assignment.tests.iter().flat_map(|tests| marking.catch.marks(tests));
    let marks: Vec<CaseMark> = marks.chain(for_tests).chain(for_style).collect();
    let groups = assignment.groups.iter().map(|group| (&group.name, group.hidden, group.points));
    let tests = assignment.tests.iter().map(|tests| (&tests.name, false, tests.points));
    let styles = assignment.style.iter().map(|style| (&style.name, false, style.points));
    let groups = groups.chain(tests).chain(styles).map(|(name, hidden, points)| {
        let own = || marks.iter().filter(|mark| mark.group == *name);
        let passed = own().filter(|mark| mark.status == Verdict::Passed).count();
        let cases = own().count();
        let score = tidy(points * passed as f64 / cases as f64);
        GroupResult { name: name.clone(), hidden, score, max_score: points, passed, cases }
    });
    let groups: Vec<GroupResult> = groups.collect();
    let earned = tidy(groups.iter().map(|group| group.score).sum());
    SubmissionResult {
        score: earned,
        max_score: tidy(assignment.max_score()),
        earned,
        withheld: marking.is_incomplete && earned == 0.0,
        broken: marking.broken,
        groups,
        cases: marks,
        diagnoses: marking.explanation.diagnoses,
        causes: marking.explanation.causes,
        style,
        notices: marking.catch.notices,
        ..SubmissionResult::default()
    }
}

/// Drops the noise of binary fractions, so that 0.1 and 0.2 points make 0.3.
pub(super) fn tidy(points: f64) -> f64 {
    let rounded = (points * 1e6).round() / 1e6;
    if (rounded - points).abs() < 1e-9 { rounded + 0.0 } else { points }
}

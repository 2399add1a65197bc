//! Turns a submission's answers into points.

use super::assignment::Assignment;
use super::marking::Marking;
use konform_reports::grade::{CaseMark, GroupResult, SubmissionResult, Verdict};

/// The marks that the answers earn, as yet for nobody and with no adjustment.
pub(crate) fn score(assignment: &Assignment, marking: Marking) -> SubmissionResult {
    let marks = assignment.questions().zip(marking.answers).map(|((group, question), answer)| {
        let (name, group) = (question.name.clone(), group.name.clone());
        CaseMark { name, group, status: answer.verdict, failure: answer.failure }
    });
    let marks: Vec<CaseMark> = marks.collect();
    let groups = assignment.groups.iter().map(|group| {
        let own = marks.iter().filter(|mark| mark.group == group.name);
        let passed = own.filter(|mark| mark.status == Verdict::Passed).count();
        let cases = group.questions.len();
        GroupResult {
            name: group.name.clone(),
            hidden: group.hidden,
            score: tidy(group.points * passed as f64 / cases as f64),
            max_score: group.points,
            passed,
            cases,
        }
    });
    let groups: Vec<GroupResult> = groups.collect();
    let earned = tidy(groups.iter().map(|group| group.score).sum());
    SubmissionResult {
        score: earned,
        max_score: tidy(assignment.max_score()),
        earned,
        broken: marking.broken,
        groups,
        cases: marks,
        ..SubmissionResult::default()
    }
}

/// Drops the noise of binary fractions, so that 0.1 and 0.2 points make 0.3.
pub(super) fn tidy(points: f64) -> f64 {
    let rounded = (points * 1e6).round() / 1e6;
    if (rounded - points).abs() < 1e-9 { rounded + 0.0 } else { points }
}

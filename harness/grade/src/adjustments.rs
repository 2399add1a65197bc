//! The instructor's changes to marks. They live in a file of their own, so a regrade keeps them.

use super::score::tidy;
use konform_platforms::adjustments::{Change, Entry};
use konform_reports::grade::{Adjustment, Student, SubmissionResult, points};

/// The rows of the file, which apply in order.
#[derive(Default)]
pub struct Adjustments(pub Vec<Entry>);

impl Adjustments {
    /// Changes a mark, but never to less than nothing.
    pub fn apply(&self, result: &mut SubmissionResult) {
        for entry in self.0.iter().filter(|entry| entry.student == result.student.id) {
            let score = match entry.change {
                Change::Add(points) => result.score + points,
                Change::AddPercent(percent) => result.score * (1.0 + percent / 100.0),
                Change::Set(points) => points,
            };
            let score = tidy(score.max(0.0));
            let points = tidy(score - std::mem::replace(&mut result.score, score));
            result.adjustments.push(Adjustment { points, reason: entry.reason.clone() });
        }
        result.withheld &= !self.sets(&result.student);
    }

    /// Whether they give a student a mark whatever the work has earned.
    pub fn sets(&self, student: &Student) -> bool {
        self.0.iter().any(|it| it.student == student.id && matches!(it.change, Change::Set(_)))
    }

    /// A warning for each row that is about none of these marks, and for each mark that they take
    /// above the maximum.
    pub fn warnings(&self, results: &[SubmissionResult]) -> impl Iterator<Item = String> {
        self.0.iter().enumerate().filter_map(|(at, Entry { place, student, .. })| {
            let Some(result) = results.iter().find(|it| it.student.id == *student) else {
                return Some(format!(
                    "{place}: not applied, since `{student}` has no mark; `set` gives one"
                ));
            };
            let is_last = self.0[at + 1..].iter().all(|later| later.student != *student);
            (is_last && result.score > result.max_score).then(|| {
                let (who, score) = (result.student.label(), points(result.score));
                format!(
                    "{place}: {who} has {score}, above the maximum of {}",
                    points(result.max_score)
                )
            })
        })
    }
}

//! Grades every submission of a class, several at once, and gathers the marks.

use super::adjustments::Adjustments;
use super::marking::{Marker, Marking};
use super::results::Results;
use super::score::score;
use anyhow::Result;
use indicatif::ProgressBar;
use konform_files::in_parallel;
use konform_platforms::class::Submission;
use konform_reports::grade::{Broken, GradeReport, Student, SubmissionResult, Ungraded, Verdict};
use konform_reports::terminal::{counted, visible};
use konform_sandbox::{Interrupt, SetupError};
use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};

/// One run of the grader.
pub struct Session<'a> {
    pub marker: &'a Marker<'a>,
    pub adjustments: &'a Adjustments,
    pub results: Option<&'a Results>,
    pub progress: &'a ProgressBar,
    pub jobs: Option<NonZeroUsize>,
    /// Hears of a submission's marks now and then, while they are not yet complete.
    pub so_far: &'a (dyn Fn(&SubmissionResult) -> Result<()> + Sync),
}

/// What came of one submission.
struct Graded {
    /// One for each of its students.
    results: Vec<SubmissionResult>,
    unchanged: bool,
    fingerprint: Option<String>,
    warnings: Vec<String>,
}

/// How many submissions there were of each kind that needs no run.
#[derive(Default)]
pub struct Spared {
    /// Since an earlier run.
    pub unchanged: usize,
    /// To another in this run.
    pub identical: usize,
}

impl Session<'_> {
    /// Adds the marks to `report`, and says how many submissions needed no run.
    ///
    /// A fault of the set-up ends the session. If the machine fails on only some submissions, their
    /// students are listed as ungraded.
    pub fn grade(&self, submissions: &[Submission], report: &mut GradeReport) -> Result<Spared> {
        let hopeless = AtomicBool::new(false);
        let outcomes = in_parallel(submissions, self.jobs, |submission| {
            let outcome = (!hopeless.load(Ordering::Relaxed) && Interrupt::received().is_none())
                .then(|| self.grade_one(submission, submissions.len() == 1))?;
            hopeless.fetch_or(outcome.as_ref().is_err_and(would_recur), Ordering::Relaxed);
            self.progress.inc(1);
            Some(outcome)
        })?;
        Interrupt::check()?;
        let none_graded = !outcomes.iter().flatten().any(Result::is_ok);
        let mut alike = HashMap::<String, Vec<bool>>::new();
        for (submission, outcome) in submissions.iter().zip(outcomes) {
            match outcome {
                Some(Ok(graded)) => {
                    let who = submission.students[0].label();
                    report.warnings.extend(graded.warnings.iter().map(|it| format!("{who}: {it}")));
                    report.submissions.extend(graded.results);
                    graded
                        .fingerprint
                        .into_iter()
                        .for_each(|it| alike.entry(it).or_default().push(graded.unchanged));
                }
                Some(Err(error)) if none_graded || would_recur(&error) => return Err(error),
                Some(Err(error)) => {
                    report.ungraded.extend(submission.students.iter().map(|student| Ungraded {
                        student: student.clone(),
                        error: format!("{error:#}"),
                    }))
                }
                None => {}
            }
        }
        report.warnings.extend(doubts(&report.submissions));
        self.mark_by_hand(report)?;
        report.warnings.extend(self.adjustments.warnings(&report.submissions));
        // Of two that are identical, one finds the other's answers though neither is old.
        let unchanged = alike.values().filter(|all| !all.contains(&false)).map(Vec::len).sum();
        Ok(Spared { unchanged, identical: alike.values().map(|all| all.len() - 1).sum() })
    }

    fn grade_one(&self, submission: &Submission, keep_feedback: bool) -> Result<Graded> {
        let assignment = self.marker.assignment;
        self.progress.set_message(visible(submission.students[0].label()));
        let mut marking: Marking =
            self.marker.mark(submission, |so_far| (self.so_far)(&score(assignment, so_far)))?;
        let (unchanged, mut warnings) = (marking.unchanged, std::mem::take(&mut marking.warnings));
        let fingerprint = marking.fingerprint.take();
        let unopened = std::mem::take(&mut marking.unopened);
        let marks = SubmissionResult { late: submission.late, ..score(assignment, marking) };
        if marks.earned == 0.0 {
            let unopened = unopened.iter();
            warnings.extend(unopened.map(|it| {
                format!(
                    "passed nothing, and {it} was not opened, since there was something else to run"
                )
            }));
        }
        let results: Vec<SubmissionResult> = (submission.students.iter())
            .map(|student| self.deliver(&marks, student, keep_feedback))
            .collect::<Result<_>>()?;
        if results.iter().any(|result| result.withheld) {
            warnings.push("this 0 is withheld from the platform's gradebook; mend the submission, or `set` a mark".into());
        }
        Ok(Graded { results, unchanged, fingerprint, warnings })
    }

    /// Those who have no mark get the one that the adjustments set, if they set one.
    fn mark_by_hand(&self, report: &mut GradeReport) -> Result<()> {
        let absent = report.missing.extract_if(.., |student| self.adjustments.sets(student));
        let absent = absent.map(|student| (student, true, "Nothing was handed in."));
        let ungraded = report.ungraded.extract_if(.., |it| self.adjustments.sets(&it.student));
        let ungraded = ungraded.map(|it| (it.student, false, "The machine could not grade this."));
        for (student, absent, reason) in ungraded.chain(absent) {
            let marking =
                self.marker.of_nothing(Broken { reason: reason.into(), log: String::new() });
            let marks = SubmissionResult { absent, ..score(self.marker.assignment, marking) };
            report.submissions.push(self.deliver(&marks, &student, false)?);
        }
        Ok(())
    }

    /// In a class, the feedback is let go once its page is written, which bounds the memory used.
    fn deliver(
        &self,
        marks: &SubmissionResult,
        student: &Student,
        keep_feedback: bool,
    ) -> Result<SubmissionResult> {
        let mut result = SubmissionResult { student: student.clone(), ..marks.clone() };
        self.adjustments.apply(&mut result);
        if let Some(results) = self.results {
            results.write_feedback(&self.marker.assignment.name, &mut result)?;
        }
        if !keep_feedback {
            result.cases.iter_mut().for_each(|case| case.failure = None);
        }
        Ok(result)
    }
}

/// Whether every other submission would meet this error too.
fn would_recur(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(|error| !matches!(error, SetupError::Io { .. }))
}

/// What suggests that a mark is the assignment's doing, and not the student's.
fn doubts(results: &[SubmissionResult]) -> Vec<String> {
    let mut doubts = Vec::new();
    let failed_all = |result: &SubmissionResult| result.count(Verdict::Passed) == 0;
    if results.len() > 1 && results.iter().all(failed_all) {
        doubts.push(
            "no submission passed any case, so the assignment or the machine may be at fault; read \
             some feedback, and grade again with --fresh once it is mended"
                .to_owned(),
        );
    }
    doubts.extend(results.iter().filter_map(crate::style::doubt));
    for result in results {
        if let undecided @ 1.. = result.count(Verdict::Undecided) {
            let (who, cases) = (result.student.label(), counted(undecided, "case"));
            doubts
                .push(format!("{who} has no points for {cases} with too many schedules to search"));
        }
    }
    doubts
}

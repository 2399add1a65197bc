//! The marks of a class, and their forms: web pages, text and Gradescope's results.

mod common;
pub mod gradescope;
#[cfg(feature = "pages")]
pub mod pages;
pub mod text;

use crate::causes::Cause;
use crate::check::Status;
use crate::diff::Row;
use crate::mistakes::Diagnosis;
use crate::style::StyleReport;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What one run of `konform grade` found.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct GradeReport {
    /// The assignment's name.
    pub assignment: String,
    /// The points of all its groups.
    pub max_score: f64,
    /// What the sandbox enforced.
    pub protections: Protections,
    /// One for each student who handed something in or was given a mark, so a team's work is here
    /// once a member.
    pub submissions: Vec<SubmissionResult>,
    /// Those on the roster who handed nothing in, and have no mark.
    pub missing: Vec<Student>,
    /// Those whose work konform could not grade, through no known fault of theirs.
    pub ungraded: Vec<Ungraded>,
    /// What the instructor should look into.
    pub warnings: Vec<String>,
}

/// The sandbox's promises, by name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Protections {
    /// Each with the means that enforced it.
    pub active: BTreeMap<String, String>,
    /// Each with what the machine lacked.
    pub missing: BTreeMap<String, String>,
}

/// Whom a mark is for. What is not known is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Student {
    /// The platform's number for them, or else their submission's name. No two have the same.
    pub id: String,
    /// Their name.
    pub name: String,
    /// Their address.
    pub email: String,
    /// Their section of the course.
    pub section: String,
}

/// A student who has no mark because konform or the machine failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Ungraded {
    /// Who.
    #[serde(flatten)]
    pub student: Student,
    /// What went wrong.
    pub error: String,
}

/// One student's marks.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct SubmissionResult {
    /// Whose.
    #[serde(flatten)]
    pub student: Student,
    /// Whether it came after the due date. That costs nothing by itself.
    pub late: bool,
    /// Whether they handed nothing in, so that the mark is all the instructor's.
    pub absent: bool,
    /// Whether the mark is kept out of the platform's gradebook: it is 0, and some of the work
    /// could not be got at.
    pub withheld: bool,
    /// The mark: `earned`, with the adjustments.
    pub score: f64,
    /// The points of all the groups.
    pub max_score: f64,
    /// What the cases gave.
    pub earned: f64,
    /// The instructor's changes to that.
    pub adjustments: Vec<Adjustment>,
    /// Why no case could run, if none could.
    pub broken: Option<Broken>,
    /// The feedback page's path in the folder of results.
    pub feedback: Option<String>,
    /// In the assignment's order.
    pub groups: Vec<GroupResult>,
    /// In the order of their groups.
    pub cases: Vec<CaseMark>,
    /// The known mistakes that its wrong answers to the visible cases are those of.
    pub diagnoses: Vec<Diagnosis>,
    /// Its failures in the visible cases by cause, the commonest first.
    pub causes: Vec<Cause>,
    /// How it is written, if that was asked and it has enough right answers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub style: Option<StyleReport>,
    /// For the student: which of their own cases did not count, and why.
    pub notices: Vec<String>,
}

/// A change that the instructor made to a mark.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Adjustment {
    /// What it added.
    pub points: f64,
    /// Why, for the student.
    pub reason: String,
}

/// Why a submission can run no program at all.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Broken {
    /// One sentence for the student.
    pub reason: String,
    /// What the build or the loading printed.
    pub log: String,
}

/// A submission's marks in one group.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct GroupResult {
    /// Its name.
    pub name: String,
    /// Whether its cases are kept from students.
    pub hidden: bool,
    /// The points earned.
    pub score: f64,
    /// The points to be had.
    pub max_score: f64,
    /// How many of its cases passed.
    pub passed: usize,
    /// How many it has.
    pub cases: usize,
}

/// A submission's mark for one case.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CaseMark {
    /// Its path, from the assignment's folder or in the built-in corpus.
    pub name: String,
    /// Its group's name.
    pub group: String,
    /// What happened.
    pub status: Verdict,
    /// What the student is told. A hidden case never has this, so no renderer can give one away.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Box<Failure>>,
}

/// What became of one case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    /// The answer was right.
    Passed,
    /// It was wrong.
    Failed,
    /// The interpreter ran out of time.
    Timeout,
    /// It was killed.
    Crashed,
    /// It used too much memory.
    MemoryLimit,
    /// It printed too much.
    OutputLimit,
    /// It could not be unpacked, built, loaded or executed.
    NotStarted,
    /// The case was not run, since the submission had used up its time.
    Skipped,
    /// There were too many schedules to tell whether one gives the answer.
    Undecided,
    /// The style could not be seen, so a person must judge it.
    Unseen,
}

/// All that a student is shown of a case that did not pass.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Failure {
    /// Sentences on what went wrong.
    pub remarks: Vec<String>,
    /// The program.
    pub program: String,
    /// The expected transcript against theirs.
    pub diff: Vec<Row>,
    /// What their interpreter wrote to standard error.
    pub error_output: String,
    /// The names of the rules that the case tests.
    pub rules: Vec<String>,
    /// What the profile says of the course's own forms that the program uses.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub form_rules: Vec<crate::check::FormRule>,
}

impl Student {
    /// What to call them.
    pub fn label(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }
}

impl SubmissionResult {
    /// The cases of `group`.
    pub fn cases_of<'a>(&'a self, group: &'a GroupResult) -> impl Iterator<Item = &'a CaseMark> {
        self.cases.iter().filter(|case| case.group == group.name)
    }

    /// The first case of `cause`, with what the student is told of it.
    pub fn example_of(&self, cause: &Cause) -> Option<(&CaseMark, &Failure)> {
        let mut named = self.cases.iter().filter(|case| Some(&case.name) == cause.cases.first());
        named.find_map(|case| Some((case, case.failure.as_deref()?)))
    }

    /// How many cases ended in this way.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.cases.iter().filter(|case| case.status == verdict).count()
    }

    /// A word or two for each thing that the instructor may want to look at.
    pub fn flags(&self) -> Vec<&'static str> {
        let flags = [
            (self.late, "late"),
            (self.absent, "no submission"),
            (self.broken.is_some() && !self.absent, "did not start"),
            (self.withheld, "withheld"),
            (self.count(Verdict::Timeout) > 0, "timed out"),
            (self.count(Verdict::Skipped) > 0, "cut short"),
            (self.count(Verdict::Crashed) > 0, "crashed"),
            (self.count(Verdict::MemoryLimit) > 0, "used too much memory"),
            (self.count(Verdict::OutputLimit) > 0, "printed too much"),
            (
                !self.cases.is_empty() && self.count(Verdict::Failed) == self.cases.len(),
                "passed nothing",
            ),
            (self.count(Verdict::Undecided) > 0, "undecided"),
            (self.count(Verdict::Unseen) > 0, "style not seen"),
            (!self.adjustments.is_empty(), "adjusted"),
        ];
        flags.into_iter().filter_map(|(holds, flag)| holds.then_some(flag)).collect()
    }
}

impl From<Status> for Verdict {
    fn from(status: Status) -> Self {
        match status {
            Status::Passed => Verdict::Passed,
            Status::Failed | Status::Invalid => Verdict::Failed,
            Status::Timeout => Verdict::Timeout,
            Status::Crashed => Verdict::Crashed,
            Status::MemoryLimit => Verdict::MemoryLimit,
            Status::OutputLimit => Verdict::OutputLimit,
            Status::NotStarted => Verdict::NotStarted,
        }
    }
}

/// What a student is told of the cases that were [skipped](Verdict::Skipped).
const SKIPPED: &str = "not run, because the interpreter had used up its time on other cases";

/// Points as people read them: with at most two decimals, and no zeros after the last.
pub fn points(points: f64) -> String {
    // Adding zero turns -0 into 0.
    ((points * 100.0).round() / 100.0 + 0.0).to_string()
}

//! The `results.json` that Gradescope shows to a student.

use super::{CaseMark, GroupResult, SKIPPED, SubmissionResult, Verdict, text};
use crate::terminal::{counted, plain};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::time::Duration;

/// When a student sees a test's marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    /// At once.
    Visible,
    /// Never.
    Hidden,
    /// Once the assignment is due.
    AfterDueDate,
    /// Once the instructor publishes the marks.
    #[default]
    AfterPublished,
}

/// Each case as a test. Those of hidden groups have a number for a name, and `hidden` for their
/// visibility.
pub fn results(result: &SubmissionResult, hidden: Visibility, elapsed: Duration) -> String {
    let tests = result.groups.iter().flat_map(|group| {
        let visibility = if group.hidden { hidden } else { Visibility::Visible };
        result.cases_of(group).zip(1..).map(move |(case, n)| test(group, case, n, visibility))
    });
    let document = json!({
        "score": result.score,
        "output": format!("{}\n\n{}", summary(result), plain(&text::advice(result))).trim_end(),
        "output_format": "text",
        "execution_time": elapsed.as_secs(),
        "stdout_visibility": Visibility::Hidden,
        "tests": tests.collect::<Vec<_>>(),
    });
    format!("{document:#}\n")
}

fn test(group: &GroupResult, case: &CaseMark, number: usize, visibility: Visibility) -> Value {
    let (passed, share) = (case.status == Verdict::Passed, group.max_score / group.cases as f64);
    let name = if group.hidden { format!("hidden case {number}") } else { case.name.clone() };
    let output = match (&case.failure, case.status) {
        (Some(failure), _) => plain(&text::failure(failure)),
        (None, Verdict::Skipped) => format!("This case was {SKIPPED}."),
        (None, _) => String::new(),
    };
    json!({
        "name": format!("{}: {name}", group.name),
        "score": if passed { share } else { 0.0 },
        "max_score": share,
        "status": if passed { "passed" } else { "failed" },
        "output": output,
        "output_format": "text",
        "visibility": visibility,
    })
}

/// The student sees this at once, so it says nothing of the hidden groups.
fn summary(result: &SubmissionResult) -> String {
    if let Some(broken) = &result.broken {
        return plain(&text::broken(broken));
    }
    let visible = || result.groups.iter().filter(|group| !group.hidden);
    let cases = counted(visible().map(|group| group.cases).sum(), "visible case");
    let causes = result.causes.iter().map(|cause| format!("\n{}.", cause.headline()));
    let passed: usize = visible().map(|group| group.passed).sum();
    format!("Passed {passed} of {cases}.{}", causes.collect::<String>())
}

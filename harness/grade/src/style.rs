//! Turns the verdict on a submission's style into marks: one for each form, and one for the whole.

use super::answer::Answer;
use super::assignment::{Assignment, Styling};
use super::marking::Marking;
use konform_reports::grade::{CaseMark, Failure, SubmissionResult, Verdict};
use konform_reports::style::{Finding, Standing, StyleReport};
use konform_reports::terminal::counted;

/// The mark that takes no finding at all, also in forms that have no mark of their own.
const WHOLE: &str = "the whole evaluator";

/// Whether enough `answers` are right for style to count. Hidden ones play no part, so that the
/// students' copy gives the same mark, and the mark says nothing of them.
pub(crate) fn is_deserved(assignment: &Assignment, styling: &Styling, answers: &[Answer]) -> bool {
    let all_hidden = assignment.groups.iter().all(|group| group.hidden);
    let answers = assignment.questions().zip(answers);
    let counting: Vec<_> = answers.filter(|((group, _), _)| all_hidden || !group.hidden).collect();
    let passed = counting.iter().filter(|(_, answer)| answer.verdict == Verdict::Passed).count();
    passed as f64 >= styling.least_passed * counting.len() as f64
}

/// The marks, with the verdict that they rest on.
pub(crate) fn marks(
    assignment: &Assignment,
    marking: &Marking,
) -> (Vec<CaseMark>, Option<StyleReport>) {
    let Some(styling) = &assignment.style else { return Default::default() };
    let is_deserved = is_deserved(assignment, styling, &marking.answers);
    let report = marking.style.as_ref().filter(|_| is_deserved);
    let marks = styling.forms.iter().map(String::as_str).chain([WHOLE]).map(|name| {
        let (status, remark) = match report {
            Some(report) => judge(report, name),
            None if marking.broken.is_some() => (Verdict::NotStarted, None),
            None if is_deserved => (Verdict::Skipped, None),
            None => {
                let percent = (styling.least_passed * 100.0).round();
                let remark = format!("Style earns nothing while too few answers are right: it takes {percent}% of the cases.");
                (Verdict::Failed, Some(remark).filter(|_| name == WHOLE))
            }
        };
        let failure = remark.map(|it| Box::new(Failure { remarks: vec![it], ..Failure::default() }));
        CaseMark { name: name.into(), group: styling.name.clone(), status, failure }
    });
    (marks.collect(), report.cloned())
}

fn judge(report: &StyleReport, name: &str) -> (Verdict, Option<String>) {
    let places = |belongs: &dyn Fn(&Finding) -> bool| {
        let findings = report.findings.iter().filter(|it| belongs(it));
        let mut places: Vec<String> =
            findings.map(|it| format!("{}:{}", it.file, it.line)).collect();
        places.dedup();
        (Verdict::Failed, Some(format!("See what was found at {}.", places.join(", "))))
    };
    let unseen = |why: &str| (Verdict::Unseen, Some(format!("A person must judge this: {why}.")));
    let standing = report.forms.iter().find(|form| form.name == name).map(|form| form.standing);
    match (&report.doubt, standing) {
        (Some(doubt), _) => unseen(doubt),
        (None, _) if name == WHOLE && !report.findings.is_empty() => places(&|_| true),
        (None, _) if name == WHOLE => (Verdict::Passed, None),
        (None, Some(Standing::Right)) => (Verdict::Passed, None),
        (None, Some(Standing::Wrong)) => places(&|it| it.forms.iter().any(|form| form == name)),
        (None, _) => unseen("the interpreter runs none of the programs that recur through it"),
    }
}

/// What the instructor is told of a submission whose style was not wholly seen.
pub(crate) fn doubt(result: &SubmissionResult) -> Option<String> {
    let unseen = Some(result.count(Verdict::Unseen)).filter(|&count| count > 0)?;
    let (who, parts) = (result.student.label(), counted(unseen, "part"));
    Some(format!(
        "{who} has no points for {parts} of style that could not be seen; read it, and adjust the mark"
    ))
}

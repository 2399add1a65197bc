//! Marks and feedback for a terminal.

use super::{
    Broken, CaseMark, Failure, GradeReport, SKIPPED, SubmissionResult, Verdict, common, points,
};
use crate::causes::cause_of;
use crate::terminal::{
    BAD, FAINT, GOOD, STRONG, causes, counted, diff, indented, mistakes, style, visible,
};
use konform_spec::rules::Rule;

/// The most failures shown in full. The rest are named.
const FAILURES_SHOWN: usize = 10;

/// The most of a class's mistakes that are named.
const MISTAKES_SHOWN: usize = 5;

/// A line for each student, and then the commonest mistakes.
pub fn class(report: &GradeReport) -> String {
    let marked = report.submissions.iter().map(|it| (&it.student, points(it.score), it.flags()));
    let ungraded = report.ungraded.iter().map(|it| (&it.student, "-".into(), vec!["not graded"]));
    let missing = report.missing.iter().map(|student| (student, "-".into(), vec!["missing"]));
    let out_of = points(report.max_score);
    let line = |(student, score, flags): (&super::Student, String, Vec<&str>)| {
        let who = visible(format!("{} {}", student.id, student.name).trim_end());
        let flags: String = flags.iter().map(|flag| format!(" {FAINT}[{flag}]{FAINT:#}")).collect();
        format!("{STRONG}{score:>6}{STRONG:#} / {out_of}  {who}{flags}\n")
    };
    let mistakes = common::mistakes(&report.submissions);
    let mistakes = mistakes
        .iter()
        .take(MISTAKES_SHOWN)
        .map(|it| format!("{} ({})", it.mistake.name, counted(it.made_by.len(), "student")));
    let mistakes = mistakes.reduce(|all, next| format!("{all}, {next}"));
    let mistakes = mistakes.map(|names| format!("commonest mistakes: {names}\n"));
    marked.chain(ungraded).chain(missing).map(line).chain(mistakes).collect()
}

/// One submission's failures, and then its marks.
pub fn submission(result: &SubmissionResult) -> String {
    let mut shown = result.broken.as_ref().map(|it| broken(it) + "\n").unwrap_or_default();
    for cause in &result.causes {
        let example = result.example_of(cause).map(|(case, details)| account(case, details));
        shown += &(causes::cause(cause, &example.unwrap_or_default()) + "\n");
    }
    let alone = result.cases.iter().filter(|case| cause_of(&result.causes, &case.name).is_none());
    let failures = alone.filter_map(|case| Some((case, case.failure.as_ref()?)));
    for (place, (case, details)) in failures.enumerate() {
        shown += &if place < FAILURES_SHOWN { account(case, details) } else { verdict(case) };
    }
    shown += &advice(result);
    if let skipped @ 1.. = result.count(Verdict::Skipped) {
        shown += &format!("{} {SKIPPED}\n", counted(skipped, "case"));
    }
    for group in &result.groups {
        let colour = if group.passed == group.cases { GOOD } else { BAD };
        shown += &format!(
            "{colour}{:>6}{colour:#} / {:<5} {} {FAINT}({} of {}){FAINT:#}\n",
            points(group.score),
            points(group.max_score),
            visible(&group.name),
            group.passed,
            counted(group.cases, if group.hidden { "hidden case" } else { "case" }),
        );
    }
    for adjustment in &result.adjustments {
        let (change, reason) = (points(adjustment.points), visible(&adjustment.reason));
        shown += &format!("{change:>6}         adjustment: {reason}\n");
    }
    let (score, out_of) = (points(result.score), points(result.max_score));
    shown + &format!("{STRONG}{score:>6} / {out_of:<5} in all{STRONG:#}\n")
}

fn verdict(case: &CaseMark) -> String {
    format!("{BAD}{}{BAD:#} {STRONG}{}{STRONG:#}\n", case.status, visible(&case.name))
}

fn account(case: &CaseMark, details: &Failure) -> String {
    verdict(case) + &indented(&failure(details), 2) + "\n"
}

/// The diagnoses, the findings about style, and the notices about the student's own cases.
pub(super) fn advice(result: &SubmissionResult) -> String {
    let diagnoses = result.diagnoses.iter().map(|it| mistakes::diagnosis(it) + "\n");
    let style = result.style.iter().map(|it| style::findings(it) + &style::summary(it) + "\n");
    diagnoses.chain(style).chain(result.notices.iter().map(|notice| lines(notice))).collect()
}

pub(super) fn failure(failure: &Failure) -> String {
    let mut shown: String = failure.remarks.iter().map(|remark| visible(remark) + "\n").collect();
    shown += &section("Program", &lines(&failure.program));
    shown += &section("Output (- expected, + yours)", &diff::render_rows(&failure.diff));
    shown += &section("Error output", &lines(&failure.error_output));
    for rule in failure.rules.iter().filter_map(|name| Rule::named(name)) {
        shown += &section(&format!("Rule {}", rule.name), rule.text);
    }
    for rule in &failure.form_rules {
        shown += &section(&format!("Rule of `{}`", visible(&rule.form)), &lines(&rule.sentence));
    }
    shown
}

pub(super) fn broken(broken: &Broken) -> String {
    format!("{BAD}No case could run.{BAD:#} {}{}", lines(&broken.reason), lines(&broken.log))
}

fn section(title: &str, body: &str) -> String {
    if body.is_empty() { String::new() } else { format!("{title}:\n{}", indented(body, 4)) }
}

fn lines(text: &str) -> String {
    text.trim_end().lines().map(|line| visible(line) + "\n").collect()
}

//! The results of a check: an account of each failure, and a line that sums up.

use super::stats::grouped;
use super::{
    BAD, FAINT, GOOD, STRONG, causes, counted, diff, explore, indented, mistakes, plain, style,
    visible,
};
use crate::baseline::Change;
use crate::causes::cause_of;
use crate::check::{
    CaseResult, CheckReport, Configuration, CountDifference, Outcome, Problem, Run, Standard,
};
use konform_spec::observation::LimitKind;
use std::fmt;

/// How much of an outside interpreter's error output is shown: the end, where a crash explains itself.
const ERROR_LINES_SHOWN: usize = 12;

/// How much of the program of an outside interpreter's failure is shown.
const PROGRAM_LINES_SHOWN: usize = 20;

const TRY_ADAPT: &str =
    "This may be a dialect. Add `--adapt` to learn it, and to check the interpreter under it.\n";

/// The failures, one for each cause, and the summary. With `verbose`, every case.
pub fn render(report: &CheckReport, verbose: bool) -> String {
    let dialect = report.dialect.iter().map(|it| causes::findings(it) + "\n");
    let passed = report.cases.iter().filter(|result| verbose && result.passed()).map(case);
    let is_alone = |result: &&CaseResult| {
        !result.passed() && (verbose || cause_of(&report.causes, &result.name).is_none())
    };
    let failed = report.cases.iter().filter(is_alone).map(|result| case(result) + "\n");
    // A terminal shows the end, so the commonest cause goes there.
    let causes = report.causes.iter().rev().map(|cause| {
        let example = report.cases.iter().find(|it| Some(&it.name) == cause.cases.first());
        let account = |it: &CaseResult| {
            if verbose { format!("See {} above", visible(&it.name)) } else { case(it) }
        };
        causes::cause(cause, &example.map(account).unwrap_or_default()) + "\n"
    });
    let diagnoses = report.diagnoses.iter().map(|it| mistakes::diagnosis(it) + "\n");
    let advice = report.suggests_adapting().then(|| TRY_ADAPT.to_owned());
    let end = report.dialect.iter().map(causes::shortfall).chain(advice).chain([summary(report)]);
    let findings = report.style.iter().map(style::findings);
    let end = findings.chain(end).chain(report.style.iter().map(style::summary));
    dialect.chain(passed).chain(failed).chain(causes).chain(diagnoses).chain(end).collect()
}

/// One case: its verdict, and each problem.
pub fn case(result: &CaseResult) -> String {
    let style = if result.passed() { GOOD } else { BAD.bold() };
    let mut text = format!("{style}{}{style:#} {}", result.status, visible(&result.name));
    if let Some(home) = &result.borrowed_from {
        let (language, home) = (visible(&result.language), visible(home));
        text += &format!(" {FAINT}as {language}, borrowed from {home}{FAINT:#}");
    }
    text += &format!("\n{}", indented(&(question(result) + &problems(result)), 2));
    for rule in result.form_rules.iter().filter(|_| !result.passed()) {
        text += &format!("  The rule of `{}`: {}\n", visible(&rule.form), visible(&rule.sentence));
    }
    text
}

/// What an outside interpreter failed: its author may not have the case's file.
fn question(result: &CaseResult) -> String {
    let is_outside = result.runs().any(|(run, _)| run.configuration == Configuration::outside());
    if result.passed() || !is_outside {
        return String::new();
    }
    let is_code = |line: &&str| !line.trim().is_empty() && !line.starts_with(['%', ';']);
    let code: Vec<_> = result.source.lines().filter(is_code).map(visible).collect();
    let mut text = match &result.rules[..] {
        [] => "The program:\n".to_owned(),
        rules => format!("The program, which tests {}:\n", visible(&rules.join(", "))),
    };
    text.extend(code.iter().take(PROGRAM_LINES_SHOWN).map(|line| format!("  {line}\n")));
    if let Some(more @ 1..) = code.len().checked_sub(PROGRAM_LINES_SHOWN) {
        text += &format!("  {FAINT}and {} more{FAINT:#}\n", counted(more, "line"));
    }
    text
}

/// Why a case did not pass, and how to see it again.
pub fn problems(result: &CaseResult) -> String {
    let mut text = String::new();
    if result.outcomes.len() > 1 {
        text += "The configurations disagree:\n";
        for (index, outcome) in result.outcomes.iter().enumerate() {
            let sound = result.problems.iter().all(|problem| problem.outcome() != Some(index));
            let (style, mark) = if sound { (GOOD, "ok ") } else { (BAD, "bad") };
            text += &format!("  {style}{mark}{style:#} {}\n", who(result, outcome));
        }
    }
    for (position, problem) in result.problems.iter().enumerate() {
        text += &explain(result, problem).unwrap_or_default();
        let is_last_of_its_outcome = result.problems[position + 1..]
            .iter()
            .all(|later| later.outcome() != problem.outcome());
        let outcome = result.outcomes.get(problem.outcome().unwrap_or_default());
        let has_own_evidence = matches!(problem, Problem::Schedules(_));
        if let Some(outcome) = outcome.filter(|_| is_last_of_its_outcome && !has_own_evidence) {
            text += &indented(&evidence(outcome), 2);
        }
    }
    text
}

/// `None` only for a report that was edited to name an outcome which it lacks.
pub(crate) fn explain(result: &CaseResult, problem: &Problem) -> Option<String> {
    let name = |index: usize| Some(who(result, result.outcomes.get(index)?));
    let standard = |against: Standard| match against {
        Standard::Expectation => Some(("what the case expects".to_owned(), &result.expected)),
        Standard::Outcome(index) => Some((name(index)?, &result.outcomes[index].transcript)),
    };
    Some(match problem {
        Problem::Invalid { message } => message.lines().map(|line| visible(line) + "\n").collect(),
        Problem::Panic { outcome } => {
            let (name, message) = (name(*outcome)?, result.outcomes[*outcome].panic.as_ref()?);
            format!("A panic on {name}:\n  {}\n", visible(message))
        }
        Problem::Limit { outcome, gave_up } => {
            let (name, limit) = (name(*outcome)?, result.outcomes[*outcome].limit?);
            let advice = if *gave_up { advice(limit) } else { "" };
            format!("An unexpected `=> limit {limit}` on {name}.\n{}", indented(advice, 2))
        }
        Problem::Transcript { outcome, against } => {
            let (name, (standard, lines)) = (name(*outcome)?, standard(*against)?);
            let diff = diff::render(lines, &result.outcomes[*outcome].transcript);
            format!("The transcript of {name} (+) differs from {standard} (-):\n")
                + &indented(&diff, 2)
        }
        Problem::Counts { outcome, against, differences } => {
            let (name, (standard, _)) = (name(*outcome)?, standard(*against)?);
            format!("The counts of {name} differ from {standard}:\n") + &counts(differences)
        }
        Problem::DeadVariables { kept_by, freed_by } => format!(
            "This is a difference in what a pending call keeps, and the rule `space.pending` allows it.\n  \
             On {} it keeps every variable in scope, even one that it will never use again.\n  \
             On {} it keeps only those that it has still to use.\n  \
             Make the call that consumes the data a tail call, or give the case a larger `heap`.\n",
            visible(&kept_by.join(", ")),
            visible(&freed_by.join(", ")),
        ),
        Problem::Interpreter { message, .. } => visible(message) + "\n",
        Problem::Schedules(mismatch) => explore::mismatch(mismatch),
        Problem::Baseline(change) => since_baseline(change),
    })
}

fn advice(limit: LimitKind) -> &'static str {
    match limit {
        LimitKind::Steps => {
            "Nothing more was tried. If the case does not loop, give it a `steps` directive."
        }
        LimitKind::Heap => "Nothing more was tried. Look for a recursion that never returns.",
        LimitKind::Output => "Nothing more was tried. Look for a loop that prints.",
    }
}

fn since_baseline(change: &Change) -> String {
    match change {
        Change::Transcript { before, now } => {
            "The transcript (+) differs from the baseline (-):\n".to_owned()
                + &indented(&diff::render(before, now), 2)
        }
        Change::Counts { differences } => {
            "The counts differ from the baseline:\n".to_owned() + &counts(differences)
        }
        Change::Growth { configuration, figure, before, now } => {
            let what = visible(&format!("{configuration}, {figure}"));
            format!("On {what} grew from {} to {}.\n", grouped(*before), grouped(*now))
        }
    }
}

fn counts(differences: &[CountDifference]) -> String {
    differences.iter().map(|difference| format!("  {difference}\n")).collect()
}

/// The errors that an outcome met, and the command that shows it again.
fn evidence(outcome: &Outcome) -> String {
    let errors = outcome.errors.iter().map(|error| {
        let file = error.file.as_ref().map(|file| visible(file) + ":").unwrap_or_default();
        let place = error.line.zip(error.column).map(|(line, at)| format!(" at {file}{line}:{at}"));
        format!("error{}: {}\n", place.unwrap_or_default(), visible(&error.message))
    });
    let remarks = last_remarks(outcome)
        .into_iter()
        .map(|line| format!("{FAINT}stderr:{FAINT:#} {}\n", visible(line)));
    let command = format!("{STRONG}$ {}{STRONG:#}\n", visible(&outcome.reproduce));
    errors.chain(remarks).chain((!outcome.reproduce.is_empty()).then_some(command)).collect()
}

/// The last lines of an outside interpreter's error output.
pub(crate) fn last_remarks(outcome: &Outcome) -> Vec<&str> {
    let mut remarks: Vec<&str> = outcome.error_output.lines().collect();
    remarks.split_off(remarks.len().saturating_sub(ERROR_LINES_SHOWN))
}

/// Names the runs of an outcome as briefly as tells them from the case's other runs.
pub fn who(result: &CaseResult, outcome: &Outcome) -> String {
    fn engine(run: &Run) -> &str {
        &run.configuration.engine
    }
    let others: Vec<&Run> =
        result.runs().filter(|(_, its)| !std::ptr::eq(*its, outcome)).map(|(run, _)| run).collect();
    let mut names: Vec<String> = Vec::new();
    for run in &outcome.runs {
        let name = if others.iter().any(|other| engine(other) == engine(run)) {
            run.configuration.to_string()
        } else {
            engine(run).to_owned()
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }
    visible(&names.join(", "))
}

fn summary(report: &CheckReport) -> String {
    let style = if report.failed == 0 { GOOD.bold() } else { BAD.bold() };
    let runs: Vec<&Run> = report.cases.iter().flat_map(|c| c.runs().map(|(run, _)| run)).collect();
    let mut notes = vec![counted(runs.len(), "run")];
    let stressed = |case: &&CaseResult| case.runs().any(|(run, _)| run.configuration.stress);
    match report.cases.iter().filter(stressed).count() {
        0 => {}
        count => notes.push(format!("{} small enough for stress", counted(count, "case"))),
    }
    match report.cases.iter().filter(|case| case.borrowed_from.is_some()).count() {
        0 => {}
        count => notes.push(format!("{} borrowed", counted(count, "case"))),
    }
    notes.extend(report.shard.map(|shard| format!("shard {shard}")));
    let (passed, failed, notes) = (report.passed, report.failed, notes.join(", "));
    format!("{style}{passed} passed, {failed} failed{style:#} ({notes})\n")
}

impl fmt::Display for CaseResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(&case(self)))
    }
}

//! Sorting runs into those that agree, and finding what is wrong with each group.

use crate::case::directives::{Directives, ExpectedCount};
use crate::transcript::{agree, meets, split_limit};
use konform_reports::check::{CaseResult, CountDifference, Outcome, Problem, Standard};
use konform_runtime::Engine;
use konform_spec::observation::LimitKind;
use konform_spec::transcript::{Line, texts};
use std::cmp::Reverse;

/// How much of an endless output a result keeps, once it has been compared.
const LINES_KEPT: usize = 100;
const LINE_BYTES_KEPT: usize = 1000;

/// An outcome while it is being compared. It gets its transcript as text only afterwards.
pub(super) struct Shown {
    pub lines: Vec<Line>,
    pub outcome: Outcome,
}

/// Files what one run showed with those that agree with it, or as something new.
pub(super) fn file(mut new: Shown, all: &mut Vec<Shown>) {
    let same = |Shown { lines, outcome: old }: &&mut Shown| {
        (old.stats, old.limit, &old.panic)
            == (new.outcome.stats, new.outcome.limit, &new.outcome.panic)
            && agree(lines, &new.lines)
    };
    let Some(old) = all.iter_mut().find(same) else { return all.push(new) };
    // At a limit, the longest output stands for the group: what agrees with it agrees with all.
    let size = |shown: &Shown| shown.lines.iter().map(Line::bytes).sum::<usize>();
    if new.outcome.limit.is_some() && size(&new) > size(old) {
        old.lines = new.lines;
    }
    old.outcome.runs.append(&mut new.outcome.runs);
}

/// Holds each outcome against the expectations, and those that meet them against each other. Gives
/// the transcript of the commonest.
pub(super) fn judge(
    directives: &Directives,
    mut all: Vec<Shown>,
    gave_up: bool,
    result: &mut CaseResult,
) -> Vec<Line> {
    all.sort_by_key(|shown| Reverse(shown.outcome.runs.len()));
    let mut standard = None;
    for index in 0..all.len() {
        let problem = against_expectation(directives, &all, index, gave_up)
            .or_else(|| Some(against_other(&all, index, standard?)));
        let Some(problem) = problem else {
            standard = Some(index);
            continue;
        };
        if matches!(problem, Problem::Counts { .. }) {
            all[index].outcome.reproduce += " --stats";
        }
        result.fail(problem);
    }
    let mut commonest = None;
    for Shown { mut lines, outcome } in all {
        if let Some(limit) = lines.pop_if(|last| last.limit().is_some()) {
            abbreviate(&mut lines);
            lines.push(limit);
        }
        result.outcomes.push(Outcome { transcript: texts(&lines), ..outcome });
        commonest.get_or_insert(lines);
    }
    commonest.unwrap_or_default()
}

/// Says so if the engines that ran out of heap are just those that keep dead variables.
pub(super) fn dead_variables(result: &CaseResult, engines: &[&dyn Engine]) -> Option<Problem> {
    let engines_with = |limit: Option<LimitKind>| -> Vec<&dyn Engine> {
        let outcomes = result.outcomes.iter().filter(|it| it.limit == limit && it.panic.is_none());
        let runs: Vec<_> = outcomes.flat_map(|outcome| &outcome.runs).collect();
        let ran =
            |engine: &&dyn Engine| runs.iter().any(|it| it.configuration.engine == engine.name());
        engines.iter().copied().filter(ran).collect()
    };
    let (full, finished) = (engines_with(Some(LimitKind::Heap)), engines_with(None));
    let is_so = !(full.is_empty() || finished.is_empty())
        && full.iter().all(|engine| engine.keeps_dead_variables())
        && finished.iter().all(|engine| !engine.keeps_dead_variables());
    let names = |engines: Vec<&dyn Engine>| engines.iter().map(|it| it.name().to_owned()).collect();
    is_so.then(|| Problem::DeadVariables { kept_by: names(full), freed_by: names(finished) })
}

fn against_expectation(
    directives: &Directives,
    all: &[Shown],
    outcome: usize,
    gave_up: bool,
) -> Option<Problem> {
    let Shown { lines, outcome: Outcome { stats, limit, panic, .. } } = &all[outcome];
    if panic.is_some() {
        return Some(Problem::Panic { outcome });
    }
    if limit.is_some() && *limit != split_limit(&directives.expect).map(|(kind, _)| kind) {
        return Some(Problem::Limit { outcome, gave_up });
    }
    let against = Standard::Expectation;
    if !directives.expect.is_empty() && !meets(&directives.expect, lines) {
        return Some(Problem::Transcript { outcome, against });
    }
    let differences: Vec<_> = (directives.counts.iter())
        .filter_map(|&ExpectedCount { census, object, count }| {
            let actual = census.of(stats.as_ref()?)[object];
            (actual != count).then_some(CountDifference { census, object, expected: count, actual })
        })
        .collect();
    (!differences.is_empty()).then_some(Problem::Counts { outcome, against, differences })
}

fn against_other(all: &[Shown], outcome: usize, standard: usize) -> Problem {
    let (own, other, against) = (&all[outcome], &all[standard], Standard::Outcome(standard));
    match (&other.outcome.stats, &own.outcome.stats) {
        (Some(expected), Some(actual)) if agree(&other.lines, &own.lines) => {
            let differences = CountDifference::between(expected, actual);
            Problem::Counts { outcome, against, differences }
        }
        _ => Problem::Transcript { outcome, against },
    }
}

/// Keeps only the start of an output that has no end.
pub(crate) fn abbreviate(lines: &mut Vec<Line>) {
    lines.truncate(LINES_KEPT);
    if let Some(long) = lines.iter().position(|line| line.bytes() > LINE_BYTES_KEPT + 1) {
        lines.truncate(long + 1);
        let text = lines[long].to_string();
        lines[long] = Line::Printed(text[..text.floor_char_boundary(LINE_BYTES_KEPT)].to_owned());
    }
    lines.shrink_to_fit();
}

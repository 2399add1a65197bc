//! Sorting runs into those that agree, and finding what is wrong with each group.

use crate::case::directives::{Directives, ExpectedCount};
use crate::transcript::{agree, meets, split_limit};
use konform_reports::check::{CaseResult, CountDifference, Outcome, Problem, Standard};
use std::cmp::Reverse;

/// How much of an endless output a result keeps, once it has been compared.
const LINES_KEPT: usize = 100;
const LINE_BYTES_KEPT: usize = 1000;

/// Files the outcome of one run with those that agree with it, or as a new one.
pub(super) fn file(mut new: Outcome, outcomes: &mut Vec<Outcome>) {
    let same = |old: &&mut Outcome| {
        (old.stats, old.limit, &old.panic) == (new.stats, new.limit, &new.panic)
            && agree(&old.transcript, &new.transcript)
    };
    let Some(old) = outcomes.iter_mut().find(same) else { return outcomes.push(new) };
    // At a limit, the longest output stands for the group: what agrees with it agrees with all.
    let size =
        |outcome: &Outcome| outcome.transcript.iter().map(|line| line.len() + 1).sum::<usize>();
    if new.limit.is_some() && size(&new) > size(old) {
        old.transcript = new.transcript;
    }
    old.runs.append(&mut new.runs);
}

/// Holds each outcome against the expectations, and those that meet them against each other.
pub(super) fn judge(directives: &Directives, result: &mut CaseResult, gave_up: bool) {
    result.outcomes.sort_by_key(|outcome| Reverse(outcome.runs.len()));
    let mut standard = None;
    for index in 0..result.outcomes.len() {
        let problem = against_expectation(directives, &result.outcomes, index, gave_up)
            .or_else(|| Some(against_other(&result.outcomes, index, standard?)));
        let Some(problem) = problem else {
            standard = Some(index);
            continue;
        };
        if matches!(problem, Problem::Counts { .. }) {
            result.outcomes[index].reproduce += " --stats";
        }
        result.fail(problem);
    }
    result.outcomes.iter_mut().filter(|outcome| outcome.limit.is_some()).for_each(abbreviate);
}

fn against_expectation(
    directives: &Directives,
    outcomes: &[Outcome],
    outcome: usize,
    gave_up: bool,
) -> Option<Problem> {
    let Outcome { transcript, stats, limit, panic, .. } = &outcomes[outcome];
    if panic.is_some() {
        return Some(Problem::Panic { outcome });
    }
    if limit.is_some() && *limit != split_limit(&directives.expect).map(|(kind, _)| kind) {
        return Some(Problem::Limit { outcome, gave_up });
    }
    let against = Standard::Expectation;
    if !directives.expect.is_empty() && !meets(&directives.expect, transcript) {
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

fn against_other(outcomes: &[Outcome], outcome: usize, standard: usize) -> Problem {
    let (own, other, against) =
        (&outcomes[outcome], &outcomes[standard], Standard::Outcome(standard));
    match (&other.stats, &own.stats) {
        (Some(expected), Some(actual)) if agree(&other.transcript, &own.transcript) => {
            let differences = CountDifference::between(expected, actual);
            Problem::Counts { outcome, against, differences }
        }
        _ => Problem::Transcript { outcome, against },
    }
}

/// Keeps the start of the output, and the line that names the limit.
pub fn abbreviate(outcome: &mut Outcome) {
    let Some(limit) = outcome.transcript.pop() else { return };
    let lines = &mut outcome.transcript;
    lines.truncate(LINES_KEPT);
    if let Some(long) = lines.iter().position(|line| line.len() > LINE_BYTES_KEPT) {
        lines.truncate(long + 1);
        lines[long] = lines[long][..lines[long].floor_char_boundary(LINE_BYTES_KEPT)].to_owned();
    }
    lines.push(limit);
    lines.shrink_to_fit();
}

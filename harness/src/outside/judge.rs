//! Decides whether an outside interpreter's run meets a case's expectation.

use super::Run;
use crate::sandbox::{Crash, Ending};
use konform_spec::observation::{LimitKind, ObjectKind};
use std::collections::BTreeMap;

/// What became of one case. It displays as the status that reports show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Verdict {
    Passed,
    Failed,
    Timeout,
    Crashed,
    OutputLimit,
    NotStarted,
}

/// Whether an error must be of the expected kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Errors {
    /// Students word their errors freely.
    #[default]
    AnyKind,
    SameKind,
}

/// Compares a run with the lines that a case expects.
pub(crate) fn judge(expected: &[String], run: &Run, errors: Errors) -> Verdict {
    let mut expected: Vec<&str> = expected.iter().map(|line| line.trim_end()).collect();
    while expected.pop_if(|line| line.is_empty()).is_some() {}
    let agrees = |actual: &[String]| {
        expected.len() == actual.len()
            && expected.iter().zip(actual).all(|(expected, actual)| same(expected, actual, errors))
    };
    match run.ending {
        _ if meets_limit(&expected, run) => Verdict::Passed,
        Ending::Exited(_) if readings(run).iter().any(|reading| agrees(reading)) => Verdict::Passed,
        Ending::Exited(_) => Verdict::Failed,
        Ending::Timeout => Verdict::Timeout,
        Ending::Crashed(_) => Verdict::Crashed,
        Ending::OutputLimit => Verdict::OutputLimit,
        Ending::NotStarted => Verdict::NotStarted,
    }
}

/// The transcript to show and to compare, with a line for the error that a non-zero exit stands for.
pub(crate) fn transcript(run: &Run) -> Vec<String> {
    readings(run).swap_remove(0)
}

/// A non-zero exit either repeats an error that was printed, or is an error of its own.
fn readings(run: &Run) -> Vec<Vec<String>> {
    let printed = run.transcript.clone();
    let with_error = || [&run.transcript[..], &[ERROR.to_owned()]].concat();
    let is_bad = |line: &String| is_error(line) || limit(line).is_some();
    match run.ending {
        Ending::Exited(0) => vec![printed],
        Ending::Exited(_) if printed.iter().any(is_bad) => vec![printed, with_error()],
        Ending::Exited(_) => vec![with_error()],
        _ => vec![printed],
    }
}

const ERROR: &str = "=> error";

fn is_error(line: &str) -> bool {
    line.strip_prefix(ERROR).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', ':']))
}

fn limit(line: &str) -> Option<LimitKind> {
    line.strip_prefix("=> limit ")?.trim_end().parse().ok()
}

fn same(expected: &str, actual: &str, errors: Errors) -> bool {
    fn kind(line: &str) -> Option<&str> {
        line[ERROR.len()..].split([' ', ':']).find(|word| !word.is_empty())
    }
    if is_error(expected) && is_error(actual) {
        return errors == Errors::AnyKind
            || kind(expected).is_none_or(|it| kind(actual) == Some(it));
    }
    expected == actual
}

/// An interpreter meets an expected limit by naming it, or by running into konform's own of that
/// kind. How much it prints before that is its own affair, but not what.
fn meets_limit(expected: &[&str], run: &Run) -> bool {
    let Some((last, expected)) = expected.split_last() else { return false };
    let (reached, printed) = match (run.ending, run.transcript.split_last()) {
        (Ending::Exited(_), Some((last, printed))) => (limit(last), printed),
        (Ending::Timeout, _) => (Some(LimitKind::Steps), &run.transcript[..]),
        (Ending::Crashed(Crash::Memory), _) => (Some(LimitKind::Heap), &run.transcript[..]),
        (Ending::OutputLimit, Some((_cut_short, printed))) => (Some(LimitKind::Output), printed),
        _ => return false,
    };
    reached.is_some()
        && reached == limit(last)
        && expected.iter().zip(printed).all(|(expected, printed)| expected == printed)
}

/// Whether a case expects a limit, and so is left out unless asked for.
pub(crate) fn expects_limit(expected: &[String]) -> bool {
    expected.iter().any(|line| limit(line).is_some())
}

/// Whether passing this case shows that an interpreter computes something.
pub(crate) fn expects_value(expected: &[String]) -> bool {
    let is_bad = |line: &String| is_error(line) || limit(line).is_some();
    expected.iter().any(|line| line.starts_with("=> ") && !is_bad(line))
        || !expected.is_empty() && !expected.iter().any(is_bad)
}

/// Why [`unearned`] passes are taken back, for the student.
pub(crate) const UNEARNED: &str =
    "An error was expected here, but errors count only once a case with a value passes.";

/// Given each case's expectation and whether it passed, the places of the passes to take back:
/// an interpreter that can only fail would otherwise pass every case about errors.
pub(crate) fn unearned<'a>(cases: impl IntoIterator<Item = (&'a [String], bool)>) -> Vec<usize> {
    let passes = cases.into_iter().enumerate().filter(|(_, (_, passed))| *passed);
    let without_value = |(place, (expected, _))| (!expects_value(expected)).then_some(place);
    passes.map(without_value).collect::<Option<_>>().unwrap_or_default()
}

/// A sentence for each expected count that the run's `label` line, `reported`, gets wrong or omits.
pub(crate) fn wrong_counts(
    label: &str,
    expected: impl IntoIterator<Item = (ObjectKind, u64)>,
    reported: &BTreeMap<ObjectKind, u64>,
) -> Vec<String> {
    let complaint = |(kind, count)| match reported.get(&kind) {
        Some(&reported) if reported == count => None,
        Some(reported) => Some(format!("expected {label} {kind}={count}, but got {reported}")),
        None => Some(format!("expected the line `#konform {label} {kind}={count}`")),
    };
    expected.into_iter().filter_map(complaint).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sandbox::Output;
    use Ending::{Exited, OutputLimit, Timeout};

    fn lines(text: &str) -> Vec<String> {
        text.lines().map(str::to_owned).collect()
    }

    fn run(stdout: &str, ending: Ending) -> Run {
        Output { stdout: stdout.to_owned(), stderr: String::new(), ending }.into()
    }

    #[test]
    fn verdicts() {
        let killed = Ending::Crashed(Crash::Signal(9));
        for (expected, printed, ending, verdict) in [
            ("1\n=> 2", "1 \n=> 2\t\n\n", Exited(0), Verdict::Passed),
            ("1\n=> 2", "=> 2", Exited(0), Verdict::Failed),
            ("=> 2", "=> 2", Exited(1), Verdict::Failed),
            ("=> 2", "=> 2", Timeout, Verdict::Timeout),
            ("=> 2", "=> 2", OutputLimit, Verdict::OutputLimit),
            ("=> error type", "=> error: not a number", Exited(0), Verdict::Passed),
            ("=> error type", "=> error unbound", Exited(1), Verdict::Passed),
            ("1\n=> error type", "1", Exited(3), Verdict::Passed),
            ("1\n=> error type", "", Exited(3), Verdict::Failed),
            ("=> error type", "", Exited(0), Verdict::Failed),
            ("=> error type", "=> errors", Exited(0), Verdict::Failed),
            ("=> error", "=> limit steps", Exited(1), Verdict::Failed),
            ("=> error type", "=> error type", Timeout, Verdict::Timeout),
            ("=> error type", "", killed, Verdict::Crashed),
            ("=> error type", "", Ending::NotStarted, Verdict::NotStarted),
            ("=> error type\n=> 1", "=> error\n=> 1", Exited(1), Verdict::Passed),
            ("=> error type\n=> 1\n=> error", "=> error\n=> 1", Exited(1), Verdict::Passed),
            ("1\n=> limit steps", "1\n2\n=> limit steps", Exited(1), Verdict::Passed),
            ("1\n=> limit steps", "1", Timeout, Verdict::Passed),
            ("1\n=> limit steps", "2", Timeout, Verdict::Timeout),
            ("=> limit heap", "", Timeout, Verdict::Timeout),
            ("=> limit heap", "", Exited(1), Verdict::Failed),
        ] {
            let judged = judge(&lines(expected), &run(printed, ending), Errors::AnyKind);
            assert_eq!(judged, verdict, "{expected:?} against {printed:?}, which {ending}");
        }
    }

    #[test]
    fn kinds_of_error_count_when_asked_for() {
        let passes = |expected, printed| {
            judge(&lines(expected), &run(printed, Exited(1)), Errors::SameKind) == Verdict::Passed
        };
        assert!(passes("=> error type", "=> error type: not a number"));
        assert!(passes("=> error", "=> error arity"));
        assert!(!passes("=> error type", "=> error arity"));
        assert!(!passes("=> error type", ""));
    }

    #[test]
    fn errors_earn_nothing_until_a_value_passes() {
        let (value, error, silence) = (lines("=> 1"), lines("1\n=> error type"), lines(""));
        let cases = |value_passed| [(&value[..], value_passed), (&error, true), (&silence, true)];
        assert_eq!(unearned(cases(false)), [1, 2]);
        assert_eq!(unearned(cases(true)), [0; 0]);
    }

    #[test]
    fn counts_are_reported_beside_the_transcript() {
        let run = run("=> 1\n#konform live pairs=3 cells=1\n#konform live pears=1", Exited(0));
        assert_eq!(run.transcript, ["=> 1", "#konform live pears=1"]);
        let expected = [(ObjectKind::Pairs, 3), (ObjectKind::Cells, 2), (ObjectKind::Closures, 0)];
        assert_eq!(
            wrong_counts("live", expected, &run.live),
            ["expected live cells=2, but got 1", "expected the line `#konform live closures=0`"]
        );
    }
}

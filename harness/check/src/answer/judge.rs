//! Decides whether an outside interpreter's run meets a case's expectation.

use super::Run;
use crate::case::directives::ExpectedCount;
use crate::transcript::{same_line, split_limit};
use konform_process::{Crash, Ending};
use konform_reports::check::Status;
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;

/// Whether an error must be of the expected kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Errors {
    /// Students word their errors freely.
    #[default]
    AnyKind,
    SameKind,
}

/// Compares a run with the lines that a case expects.
pub fn judge(mut expected: &[Line], run: &Run, errors: Errors) -> Status {
    while let [rest @ .., Line::Printed(last)] = expected
        && last.trim_end().is_empty()
    {
        expected = rest;
    }
    // However it reads, what a failing interpreter printed is no value.
    let may_end_so = run.ending == Ending::Exited(0) || expected.iter().any(Line::is_bad);
    let agrees = |actual: &Vec<Line>| all_same(expected, actual, errors);
    match run.ending {
        _ if meets_limit(expected, run) => Status::Passed,
        Ending::Exited(_) if may_end_so && readings(run).iter().any(agrees) => Status::Passed,
        Ending::Exited(_) => Status::Failed,
        Ending::Timeout => Status::Timeout,
        Ending::Crashed(Crash::Memory) => Status::MemoryLimit,
        Ending::Crashed(_) => Status::Crashed,
        Ending::OutputLimit => Status::OutputLimit,
        Ending::NotStarted => Status::NotStarted,
    }
}

/// Whether two transcripts are the same, however their errors are worded.
pub fn alike(one: &[Line], other: &[Line]) -> bool {
    all_same(one, other, Errors::AnyKind)
}

/// The transcript to show and to compare, with a line for the error that a non-zero exit stands for.
pub fn transcript(run: &Run) -> Vec<Line> {
    readings(run).swap_remove(0)
}

/// The expectation that `lines` would meet, with no more of their errors than is compared.
pub fn as_expectation(lines: &[Line], errors: Errors) -> Vec<Line> {
    let plain = |line: &Line| match errors {
        _ if !line.is_error() => line.clone(),
        Errors::AnyKind => Line::ANY_ERROR,
        Errors::SameKind => Line::Error(format!(" {}", line.error_kind().unwrap_or("of no kind"))),
    };
    lines.iter().map(plain).collect()
}

/// A non-zero exit either repeats an error that was printed, or is an error of its own.
fn readings(run: &Run) -> Vec<Vec<Line>> {
    let printed = run.transcript.clone();
    let with_error = || [&run.transcript[..], &[Line::ANY_ERROR]].concat();
    match run.ending {
        Ending::Exited(0) => vec![printed],
        Ending::Exited(_) if printed.iter().any(Line::is_bad) => vec![printed, with_error()],
        Ending::Exited(_) => vec![with_error()],
        _ => vec![printed],
    }
}

fn all_same(expected: &[Line], actual: &[Line], errors: Errors) -> bool {
    expected.len() == actual.len() && expected.iter().zip(actual).all(|(a, b)| same(a, b, errors))
}

/// Whether an interpreter's line will do for the expected one.
pub fn same(expected: &Line, actual: &Line, errors: Errors) -> bool {
    if expected.is_error() && actual.is_error() {
        return errors == Errors::AnyKind
            || expected.error_kind().is_none_or(|kind| actual.error_kind() == Some(kind));
    }
    same_line(expected, actual)
}

/// An interpreter meets an expected limit by naming it, or by running into konform's own of that
/// kind. How much it prints before that is its own affair, but not what.
fn meets_limit(expected: &[Line], run: &Run) -> bool {
    let Some((limit, expected)) = split_limit(expected) else { return false };
    let (reached, printed) = match (run.ending, run.transcript.split_last()) {
        (Ending::Exited(_), Some((last, printed))) => (last.limit(), printed),
        (Ending::Timeout, _) => (Some(LimitKind::Steps), &run.transcript[..]),
        (Ending::Crashed(Crash::Memory), _) => (Some(LimitKind::Heap), &run.transcript[..]),
        (Ending::OutputLimit, Some((_cut_short, printed))) => (Some(LimitKind::Output), printed),
        _ => return false,
    };
    reached == Some(limit)
        && expected.iter().zip(printed).all(|(expected, printed)| same_line(expected, printed))
}

/// Whether a case expects a limit, and so is left out unless asked for.
pub fn expects_limit(expected: &[Line]) -> bool {
    split_limit(expected).is_some()
}

/// Whether passing this case shows that an interpreter computes something. A value that reads as
/// an error does not, since an interpreter that can only fail prints the same.
pub fn expects_value(expected: &[Line]) -> bool {
    let reads_badly = |line: &Line| Line::parse(&line.to_string()).is_bad();
    expected.iter().any(|line| matches!(line, Line::Value(_)) && !reads_badly(line))
        || !expected.is_empty() && !expected.iter().any(reads_badly)
}

/// Why [`unearned`] passes are taken back, for the student.
pub const UNEARNED: &str =
    "An error was expected here, but errors count only once a case with a value passes.";

/// Given each case's expectation and whether it passed, the places of the passes to take back:
/// an interpreter that can only fail would otherwise pass every case about errors.
pub fn unearned<'a>(cases: impl IntoIterator<Item = (&'a [Line], bool)>) -> Vec<usize> {
    let passes = cases.into_iter().enumerate().filter(|(_, (_, passed))| *passed);
    let without_value = |(place, (expected, _))| (!expects_value(expected)).then_some(place);
    passes.map(without_value).collect::<Option<_>>().unwrap_or_default()
}

/// A sentence for each expected count that the run gets wrong or does not report.
pub fn wrong_counts(expected: &[ExpectedCount], run: &Run) -> Vec<String> {
    let complaint = |&ExpectedCount { census, object, count }| match run.count(census, object) {
        Some(reported) if reported == count => None,
        Some(reported) => Some(format!("Expected {census} {object}={count}, but got {reported}.")),
        None => Some(format!("Expected the line `#konform {census} {object}={count}`.")),
    };
    expected.iter().filter_map(complaint).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use Ending::{Exited, OutputLimit, Timeout};
    use konform_process::Output;
    use konform_reports::check::Census;
    use konform_spec::observation::ObjectKind;

    fn lines(text: &str) -> Vec<Line> {
        konform_spec::transcript::parse(text)
    }

    fn run(stdout: &str, ending: Ending) -> Run {
        Output { stdout: stdout.to_owned(), stderr: String::new(), ending }.into()
    }

    #[test]
    fn verdicts() {
        let killed = Ending::Crashed(Crash::Signal(9));
        for (expected, printed, ending, verdict) in [
            ("1\n=> 2", "1 \n=> 2\t\n\n", Exited(0), Status::Passed),
            ("1\n=> 2", "=> 2", Exited(0), Status::Failed),
            ("=> 2", "=> 2", Exited(1), Status::Failed),
            ("=> 2", "=> 2", Timeout, Status::Timeout),
            ("=> 2", "=> 2", OutputLimit, Status::OutputLimit),
            ("=> error type", "=> error: not a number", Exited(0), Status::Passed),
            ("=> error type", "=> error unbound", Exited(1), Status::Passed),
            ("1\n=> error type", "1", Exited(3), Status::Passed),
            ("1\n=> error type", "", Exited(3), Status::Failed),
            ("=> error type", "", Exited(0), Status::Failed),
            ("=> error type", "=> errors", Exited(0), Status::Failed),
            ("=> error", "=> limit steps", Exited(1), Status::Failed),
            ("=> error type", "=> error type", Timeout, Status::Timeout),
            ("=> error type", "", killed, Status::Crashed),
            ("=> error type", "", Ending::NotStarted, Status::NotStarted),
            ("=> error type\n=> 1", "=> error\n=> 1", Exited(1), Status::Passed),
            ("=> error type\n=> 1\n=> error", "=> error\n=> 1", Exited(1), Status::Passed),
            ("1\n=> limit steps", "1\n2\n=> limit steps", Exited(1), Status::Passed),
            ("1\n=> limit steps", "1", Timeout, Status::Passed),
            ("1\n=> limit steps", "2", Timeout, Status::Timeout),
            ("=> limit heap", "", Timeout, Status::Timeout),
            ("=> limit heap", "", Exited(1), Status::Failed),
        ] {
            let judged = judge(&lines(expected), &run(printed, ending), Errors::AnyKind);
            assert_eq!(judged, verdict, "{expected:?} against {printed:?}, which {ending}");
        }
    }

    #[test]
    fn a_value_that_reads_as_an_error_is_given_only_by_an_interpreter_that_ends_well() {
        let symbol = [Line::Value("error".into())];
        for (printed, ending, verdict) in [
            ("=> error", Exited(0), Status::Passed),
            ("", Exited(1), Status::Failed),
            ("=> error", Exited(1), Status::Failed),
            ("=> error: no cond", Exited(0), Status::Failed),
        ] {
            assert_eq!(
                judge(&symbol, &run(printed, ending), Errors::AnyKind),
                verdict,
                "{printed}"
            );
        }
        assert!(!expects_value(&symbol));
    }

    #[test]
    fn kinds_of_error_count_when_asked_for() {
        let passes = |expected, printed| {
            judge(&lines(expected), &run(printed, Exited(1)), Errors::SameKind) == Status::Passed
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
        let expected = [(ObjectKind::Pairs, 3), (ObjectKind::Cells, 2), (ObjectKind::Closures, 0)]
            .map(|(object, count)| ExpectedCount { census: Census::Live, object, count });
        assert_eq!(
            wrong_counts(&expected, &run),
            ["Expected live cells=2, but got 1.", "Expected the line `#konform live closures=0`."]
        );
    }
}

//! One case as the page's script takes it: judged, worded, and cut to a size that can be read.

use crate::baseline::{Change, figures};
use crate::check::{CaseResult, Configuration, Outcome, Problem, Run, Standard, Status};
use crate::diff::{self, Row};
use crate::snippet::Message;
use crate::terminal::check::{explain, last_remarks, who};
use crate::terminal::{counted, plain};
use konform_spec::observation::Counts;
use serde::Serialize;

/// The most lines shown of a program or a transcript.
const LINES: usize = 300;
/// The most bytes shown of one.
const BYTES: usize = 12_000;

#[derive(Serialize)]
pub(super) struct CaseData<'a> {
    name: &'a str,
    status: Status,
    language: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    borrowed_from: Option<&'a str>,
    rules: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    form_rules: &'a [crate::check::FormRule],
    tags: &'a [String],
    source: String,
    /// For each engine, how many of its runs were right and how many there were.
    verdicts: Vec<[usize; 2]>,
    problems: Vec<ProblemData>,
    outcomes: Vec<OutcomeData<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum ProblemData {
    /// Two transcripts, each under a heading.
    Comparison { left: String, right: String, rows: Vec<Row> },
    /// What the terminal says.
    Account { text: String },
}

#[derive(Serialize)]
struct OutcomeData<'a> {
    who: String,
    sound: bool,
    transcript: String,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    errors: &'a [Message],
    #[serde(skip_serializing_if = "String::is_empty")]
    stderr: String,
    /// The objects allocated and those live.
    counts: Option<[Vec<u64>; 2]>,
    /// The position of each run's configuration, and its figures.
    runs: Vec<(usize, [u64; 5])>,
    reproduce: &'a str,
}

impl<'a> CaseData<'a> {
    pub fn new(case: &'a CaseResult, engines: &[&str], all: &[&Configuration]) -> Self {
        let outcomes = case.outcomes.iter().enumerate();
        Self {
            name: &case.name,
            status: case.status,
            language: &case.language,
            borrowed_from: case.borrowed_from.as_deref(),
            rules: &case.rules,
            form_rules: &case.form_rules,
            tags: &case.tags,
            source: excerpt(&case.source),
            verdicts: engines.iter().map(|engine| verdict(case, engine)).collect(),
            problems: case.problems.iter().flat_map(|it| ProblemData::of(case, it)).collect(),
            outcomes: outcomes.map(|(at, it)| OutcomeData::new(case, at, it, all)).collect(),
        }
    }
}

fn verdict(case: &CaseResult, engine: &str) -> [usize; 2] {
    let blames = |problem: &Problem, outcome: usize, run: &Run| match problem {
        Problem::Baseline(Change::Growth { configuration, .. }) => {
            *configuration == run.configuration
        }
        _ => problem.outcome().is_none_or(|at_fault| at_fault == outcome),
    };
    let [mut right, mut all] = [0; 2];
    for (at, outcome) in case.outcomes.iter().enumerate() {
        for run in outcome.runs.iter().filter(|run| run.configuration.engine == engine) {
            right += usize::from(!case.problems.iter().any(|problem| blames(problem, at, run)));
            all += 1;
        }
    }
    [right, all]
}

impl ProblemData {
    /// A run that was cut short gets both forms: why it was, and how far it got.
    fn of(case: &CaseResult, problem: &Problem) -> Vec<Self> {
        let account =
            || explain(case, problem).map(|text| Self::Account { text: excerpt(&plain(&text)) });
        let parts = match *problem {
            Problem::Transcript { outcome, against } => {
                [None, Self::compare(case, against, outcome)]
            }
            Problem::Limit { outcome, .. } | Problem::Interpreter { outcome, .. }
                if !case.expected.is_empty() =>
            {
                [account(), Self::compare(case, Standard::Expectation, outcome)]
            }
            Problem::Baseline(Change::Transcript { ref before, ref now }) => {
                let (left, right) = ("The baseline".into(), "This run".into());
                [None, Some(Self::Comparison { left, right, rows: diff::rows(before, now) })]
            }
            _ => [account(), None],
        };
        parts.into_iter().flatten().collect()
    }

    fn compare(case: &CaseResult, against: Standard, outcome: usize) -> Option<Self> {
        let side = |at| case.outcomes.get(at).map(|it| (who(case, it), &it.transcript));
        let (right, actual) = side(outcome)?;
        let (left, expected) = match against {
            Standard::Expectation => ("Expected".into(), &case.expected),
            Standard::Outcome(at) => side(at)?,
        };
        let rows = diff::rows(expected, actual);
        (!rows.is_empty()).then_some(Self::Comparison { left, right, rows })
    }
}

impl<'a> OutcomeData<'a> {
    fn new(case: &CaseResult, at: usize, outcome: &'a Outcome, all: &[&Configuration]) -> Self {
        let numbers = |counts: Counts| counts.iter().map(|(_, count)| count).collect();
        let run = |run: &Run| {
            let position = all.iter().position(|&known| *known == run.configuration)?;
            Some((position, figures(&run.machine).map(|(_, figure)| figure)))
        };
        Self {
            who: who(case, outcome),
            sound: case.problems.iter().all(|problem| problem.outcome() != Some(at)),
            transcript: excerpt(&outcome.transcript.join("\n")),
            errors: &outcome.errors,
            stderr: excerpt(&last_remarks(outcome).join("\n")),
            counts: outcome.stats.map(|stats| [stats.allocated, stats.live].map(numbers)),
            runs: outcome.runs.iter().filter_map(run).collect(),
            reproduce: &outcome.reproduce,
        }
    }
}

/// `text`, or its start and a line that says how much there is.
pub(super) fn excerpt(text: &str) -> String {
    let text = text.trim_end_matches('\n');
    let lines_end = text.match_indices('\n').nth(LINES - 1).map_or(text.len(), |(at, _)| at);
    match text.floor_char_boundary(lines_end.min(BYTES)) {
        end if end == text.len() => text.to_owned(),
        end => {
            let (lines, bytes) = (counted(text.lines().count(), "line"), text.len());
            format!("{}\n… cut here: the whole has {lines} and {bytes} bytes", &text[..end])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use konform_spec::observation::MachineFigures;

    #[test]
    fn a_long_text_is_cut_and_says_so() {
        assert_eq!(excerpt(&"x\n".repeat(LINES)).lines().count(), LINES);
        let tall = excerpt(&"x\n".repeat(1000));
        assert!(tall.ends_with("x\n… cut here: the whole has 1000 lines and 1999 bytes"), "{tall}");
        assert!(excerpt(&"語".repeat(BYTES)).len() < BYTES + 100);
    }

    #[test]
    fn only_the_runs_at_fault_are_marked() {
        let run = |(engine, gc): (&str, &str)| Run {
            configuration: Configuration { engine: engine.into(), gc: gc.into(), stress: false },
            machine: MachineFigures::default(),
        };
        let outcome = |runs: [_; 2]| Outcome { runs: runs.map(run).into(), ..Outcome::default() };
        let mut case = CaseResult::new("a.eopl");
        case.outcomes = vec![
            outcome([("cps", "copying"), ("register", "copying")]),
            outcome([("cps", "refcount"), ("smallstep", "copying")]),
        ];
        case.fail(Problem::Panic { outcome: 1 });
        let verdicts = ["register", "cps", "smallstep", "other"].map(|it| verdict(&case, it));
        assert_eq!(verdicts, [[1, 1], [1, 2], [0, 1], [0, 0]]);
    }
}

//! What a check showed once, kept so that a later one can be held against it.

use crate::check::{
    CaseResult, CheckReport, Configuration, CountDifference, Explanation, Outcome, Problem,
};
use konform_spec::observation::MachineFigures;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::str::FromStr;

/// The outcomes of each case. Its fields are among a report's, so a report also reads as one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Baseline {
    cases: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Entry {
    name: String,
    language: String,
    outcomes: Vec<Outcome>,
}

impl Baseline {
    /// Keeps what `report` showed.
    pub fn of(report: &CheckReport) -> Self {
        let entry = |case: &CaseResult| Entry {
            name: case.name.clone(),
            language: case.language.clone(),
            outcomes: case.outcomes.clone(),
        };
        Self { cases: report.cases.iter().map(entry).collect() }
    }

    /// Fails each case that has changed since, and says how many could be compared.
    pub fn judge(&self, report: CheckReport, tolerance: Tolerance) -> (CheckReport, Overlap) {
        let mut saved: HashMap<_, _> =
            self.cases.iter().map(|e| ((e.name.clone(), e.language.clone()), e)).collect();
        let mut overlap = Overlap::default();
        let mut cases = report.cases;
        for case in &mut cases {
            let Some(entry) = saved.remove(&(case.name.clone(), case.language.clone())) else {
                overlap.new += 1;
                continue;
            };
            overlap.compared += 1;
            for change in entry.changes(case, tolerance) {
                case.fail(Problem::Baseline(change));
            }
        }
        overlap.not_run = saved.len();
        let CheckReport { diagnoses, causes, dialect, style, .. } = report;
        let explanation = Explanation { diagnoses, causes, dialect, style };
        (CheckReport::new(cases, report.shard).explained_by(explanation), overlap)
    }
}

impl Entry {
    fn changes(&self, case: &CaseResult, tolerance: Tolerance) -> Vec<Change> {
        let mut changes = Vec::new();
        let Some(first) = self.outcomes.first() else { return changes };
        for (run, now) in case.runs() {
            let same_run = self.outcomes.iter().find_map(|outcome| {
                let saved = outcome.runs.iter().find(|r| r.configuration == run.configuration)?;
                Some((saved, outcome))
            });
            // Transcripts and counts hold for every configuration, so a new one is compared too.
            let before = same_run.map_or(first, |(_, outcome)| outcome);
            if let Some(change) = change_of_meaning(before, now) {
                if !changes.contains(&change) {
                    changes.push(change);
                }
            } else if let (Some((saved, _)), Some(_)) = (same_run, now.stats) {
                changes.extend(growth(&run.configuration, &saved.machine, &run.machine, tolerance));
            }
        }
        changes
    }
}

fn change_of_meaning(before: &Outcome, now: &Outcome) -> Option<Change> {
    let same_limit = before.limit.is_some() && before.limit == now.limit;
    if same_limit || now.panic.is_some() {
        return None;
    }
    if before.transcript != now.transcript {
        let (before, now) = (before.transcript.clone(), now.transcript.clone());
        return Some(Change::Transcript { before, now });
    }
    let differences = CountDifference::between(before.stats.as_ref()?, now.stats.as_ref()?);
    (!differences.is_empty()).then_some(Change::Counts { differences })
}

fn growth(
    configuration: &Configuration,
    before: &MachineFigures,
    now: &MachineFigures,
    tolerance: Tolerance,
) -> impl Iterator<Item = Change> {
    std::iter::zip(figures(before), figures(now))
        .filter(move |&((_, before), (_, now))| tolerance.is_exceeded(before, now))
        .map(|((figure, before), (_, now))| Change::Growth {
            configuration: configuration.clone(),
            figure: figure.to_owned(),
            before,
            now,
        })
}

/// Each of the machine's figures under its name in JSON.
pub fn figures(machine: &MachineFigures) -> [(&'static str, u64); 5] {
    let MachineFigures { steps, allocated_words, peak_live_words, collections, leaked_words } =
        *machine;
    [
        ("steps", steps),
        ("allocated_words", allocated_words),
        ("peak_live_words", peak_live_words),
        ("collections", collections),
        ("leaked_words", leaked_words),
    ]
}

/// One way in which a case differs from its baseline.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "change", rename_all = "kebab-case")]
pub enum Change {
    /// The transcript is another.
    Transcript {
        /// The saved one.
        before: Vec<String>,
        /// Today's.
        now: Vec<String>,
    },
    /// Counts of objects have moved, up or down.
    Counts {
        /// Those counts, with the saved ones as expected.
        differences: Vec<CountDifference>,
    },
    /// A figure of the machine grew past the tolerance.
    Growth {
        /// Where it grew.
        configuration: Configuration,
        /// Its name in JSON.
        figure: String,
        /// The saved figure.
        before: u64,
        /// Today's.
        now: u64,
    },
}

/// How the cases of a check and of its baseline overlap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overlap {
    /// Cases in both.
    pub compared: usize,
    /// Cases that the baseline lacks.
    pub new: usize,
    /// Cases that only the baseline has.
    pub not_run: usize,
}

/// The percentage by which a figure of the machine may grow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(f64);

impl Tolerance {
    fn is_exceeded(self, before: u64, now: u64) -> bool {
        now.saturating_sub(before) as f64 * 100.0 > before as f64 * self.0
    }
}

impl FromStr for Tolerance {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.strip_suffix('%').unwrap_or(text).parse::<f64>() {
            Ok(percent) if percent.is_finite() && percent >= 0.0 => Ok(Self(percent)),
            _ => Err("a tolerance is a percentage of 0 or more, such as 10"),
        }
    }
}

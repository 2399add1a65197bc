//! What an outside interpreter made of one program.

use super::Leeway;
use konform_process::{Ending, Output};
use konform_reports::check::Census;
use konform_spec::observation::ObjectKind;
use konform_spec::transcript::Line;
use std::collections::BTreeMap;

/// An outside interpreter's answer, as far as it got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// Its lines, with no white space at their ends and no empty ones at the end.
    pub transcript: Vec<Line>,
    /// Its standard error; of a long one, the start and the end.
    pub error_output: String,
    pub ending: Ending,
    /// The counts that it reported in a `#konform allocated` line.
    pub allocated: BTreeMap<ObjectKind, u64>,
    /// The counts that it reported in a `#konform live` line.
    pub live: BTreeMap<ObjectKind, u64>,
    pub leeway: Leeway,
}

impl Run {
    /// One of its counts, if it reported that one.
    pub fn count(&self, census: Census, object: ObjectKind) -> Option<u64> {
        match census {
            Census::Allocated => self.allocated.get(&object).copied(),
            Census::Live => self.live.get(&object).copied(),
        }
    }
}

impl From<Output> for Run {
    fn from(Output { stdout, stderr, ending }: Output) -> Run {
        let (mut transcript, mut allocated, mut live) =
            (Vec::new(), BTreeMap::new(), BTreeMap::new());
        for line in stdout.trim_end().lines().map(str::trim_end) {
            if let Some(counts) = counts(line, "#konform allocated ") {
                allocated.extend(counts);
            } else if let Some(counts) = counts(line, "#konform live ") {
                live.extend(counts);
            } else {
                transcript.push(Line::parse(line));
            }
        }
        Run { transcript, error_output: stderr, ending, allocated, live, leeway: Leeway::default() }
    }
}

/// Reads `pairs=3 closures=1`. A line with a mistake stays in the transcript, where it is seen.
fn counts(line: &str, label: &str) -> Option<Vec<(ObjectKind, u64)>> {
    let count = |word: &str| {
        let (kind, count) = word.split_once('=')?;
        Some((kind.parse().ok()?, count.parse().ok()?))
    };
    line.strip_prefix(label)?.split_whitespace().map(count).collect()
}

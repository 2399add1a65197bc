//! Splitting a check into shards, and putting their results together again.

use crate::causes::Cause;
use crate::check::{CheckReport, Explanation};
use crate::mistakes::Diagnosis;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

/// Part `I` of `N`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// Whether the case at `position` in the sorted list is this shard's. Cases are dealt out like
    /// cards, so that a topic of slow ones is shared.
    pub fn holds(self, position: usize) -> bool {
        position % self.count == self.index - 1
    }
}

/// Joins the results of every shard of one check.
pub fn merge(reports: Vec<CheckReport>) -> Result<CheckReport, MergeError> {
    let shards: Vec<Shard> = reports.iter().filter_map(|report| report.shard).collect();
    if let Some(&first) = shards.first() {
        let mut seen = BTreeSet::new();
        for &shard in &shards {
            if shard.count != first.count {
                return Err(MergeError::Mixed(first, shard));
            }
            if !seen.insert(shard.index) {
                return Err(MergeError::RepeatedShard(shard));
            }
        }
        if let Some(index) = (1..=first.count).find(|index| !seen.contains(index)) {
            return Err(MergeError::Missing(Shard { index, ..first }));
        }
    }
    let explanation = Explanation {
        diagnoses: Diagnosis::merge(reports.iter().flat_map(|report| &report.diagnoses)),
        causes: Cause::merge(reports.iter().flat_map(|report| &report.causes)),
        dialect: reports.iter().find_map(|report| report.dialect.clone()),
        style: reports.iter().find_map(|report| report.style.clone()),
    };
    let cases: Vec<_> = reports.into_iter().flat_map(|report| report.cases).collect();
    let mut seen = BTreeSet::new();
    if let Some(case) = cases.iter().find(|case| !seen.insert((&case.name, &case.language))) {
        return Err(MergeError::RepeatedCase(case.name.clone()));
    }
    if cases.is_empty() {
        return Err(MergeError::Empty);
    }
    Ok(CheckReport::new(cases, None).explained_by(explanation))
}

/// Why results do not make one whole.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum MergeError {
    /// The shards are of different splits.
    #[error("shards {0} and {1} are not parts of the same check")]
    Mixed(Shard, Shard),
    /// A shard was given twice.
    #[error("shard {0} was given twice")]
    RepeatedShard(Shard),
    /// A shard was not given.
    #[error("shard {0} is missing; give the results of every shard")]
    Missing(Shard),
    /// A case is in two of the results.
    #[error("{0} is in two of the results; every shard must be given the same cases and filters")]
    RepeatedCase(String),
    /// No case ran in any shard.
    #[error("these results hold no cases")]
    Empty,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split_once('/')
            .and_then(|(i, n)| Some(Shard { index: i.parse().ok()?, count: n.parse().ok()? }))
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("a shard is I/N with I from 1 to N, such as 2/4")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}

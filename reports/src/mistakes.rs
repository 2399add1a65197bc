//! What konform found out about known mistakes: which a set of cases catches, and which an
//! interpreter makes.

use crate::check::CaseResult;
use konform_spec::rules::Rule;
use serde::{Deserialize, Serialize};

/// A mistake of the catalogue.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct KnownMistake {
    /// Its stable name.
    pub name: String,
    /// The part of an interpreter that it is in.
    pub topic: String,
    /// What goes wrong. Code is in backquotes.
    pub sentence: String,
    /// The name of the rule that it breaks.
    pub rule: String,
}

impl KnownMistake {
    /// Whether its rule is one that a course may set otherwise.
    pub fn may_be_dialect(&self) -> bool {
        Rule::named(&self.rule).is_some_and(Rule::is_a_course_s_choice)
    }
}

/// A known mistake that gives the same wrong answers as an interpreter.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnosis {
    /// The mistake.
    #[serde(flatten)]
    pub mistake: KnownMistake,
    /// How many of the visible failures it explains.
    pub explains: usize,
    /// The name of the smallest visible case that shows it.
    pub case: String,
    /// That case's program, without its comments.
    pub program: String,
    /// What the case expects.
    pub expected: Vec<String>,
    /// What the mistake makes of it.
    pub actual: Vec<String>,
}

impl Diagnosis {
    /// Joins the diagnoses of several shards: each mistake once, with its shortest example.
    pub fn merge<'a>(parts: impl IntoIterator<Item = &'a Diagnosis>) -> Vec<Diagnosis> {
        let mut merged: Vec<Diagnosis> = Vec::new();
        for part in parts {
            match merged.iter_mut().find(|known| known.mistake == part.mistake) {
                Some(known) if part.program.len() < known.program.len() => {
                    *known = Diagnosis { explains: known.explains + part.explains, ..part.clone() };
                }
                Some(known) => known.explains += part.explains,
                None => merged.push(part.clone()),
            }
        }
        merged
    }
}

/// The results of one `konform mutants`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MutantsReport {
    /// Each mistake that can be made in the cases' languages.
    pub mutants: Vec<Mutant>,
    /// Each slip that can show in those languages.
    #[serde(default)]
    pub slips: Vec<SlipResult>,
    /// How many cases were tried on them.
    pub accepted: usize,
    /// The cases that the engines do not pass, and that therefore catch nothing.
    pub rejected: Vec<CaseResult>,
}

/// An interpreter with one mistake, and whether the cases tell it from a right one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mutant {
    /// The mistake.
    #[serde(flatten)]
    pub mistake: KnownMistake,
    /// Whether it fails a case.
    pub caught: bool,
    /// The smallest case that it fails, preferring those that cite its rule.
    pub case: Option<String>,
}

/// An interpreter that mistreats one part of one form, and whether the cases show that.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SlipResult {
    /// The fault, the form and the part, such as `twice:if:test`.
    pub name: String,
    /// What goes wrong. Code is in backquotes.
    pub sentence: String,
    /// Whether it fails a case.
    pub caught: bool,
    /// The smallest case that it fails.
    pub case: Option<String>,
}

impl MutantsReport {
    /// How many of the mistakes are caught.
    pub fn caught(&self) -> usize {
        self.mutants.iter().filter(|mutant| mutant.caught).count()
    }
}

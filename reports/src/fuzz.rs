//! What a hunt with random programs found.

use serde::Serialize;

/// The result of `konform fuzz`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct FuzzReport {
    /// The language's name.
    pub language: String,
    /// The seed of the programs.
    pub seed: u64,
    /// How many programs were judged.
    pub programs: u64,
    /// How many of them rightly meet neither an error nor a limit.
    pub ended_with_value: u64,
    /// How many of them rightly end with an error.
    pub ended_with_error: u64,
    /// How many proved nothing, because a run met a limit.
    pub inconclusive: u64,
    /// How many showed a difference.
    pub differences: usize,
    /// Those differences.
    pub found: Vec<Difference>,
}

/// A difference, shrunk and saved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Difference {
    /// The index of the random program that first showed it, counted from 0.
    pub program: u64,
    /// Who differs, and how.
    pub summary: String,
    /// The smallest program found.
    pub source: String,
    /// Its size.
    pub tokens: usize,
    /// Its right transcript.
    pub expected: Vec<String>,
    /// The other one.
    pub actual: Vec<String>,
    /// The case that was made of it.
    pub file: String,
}

impl FuzzReport {
    /// Adds what a further part of the same hunt found.
    pub fn absorb(&mut self, part: FuzzReport) {
        self.programs += part.programs;
        self.ended_with_value += part.ended_with_value;
        self.ended_with_error += part.ended_with_error;
        self.inconclusive += part.inconclusive;
        part.found.into_iter().for_each(|difference| self.add(difference));
    }

    /// The report before any program has run.
    pub fn new(language: &str, seed: u64) -> Self {
        Self { language: language.to_owned(), seed, ..Self::default() }
    }

    /// Records a difference.
    pub fn add(&mut self, difference: Difference) {
        self.found.push(difference);
        self.differences += 1;
    }
}

//! Random programs as cases to grade by, which no student can have seen.

use super::sample::{Sample, Series, Target};
use konform_check::case::Case;
use konform_generate::{Liberties, Version, tokens};
use konform_register::Register;
use konform_spec::eopl::{self, Dummies};
use konform_spec::transcript::Line;
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// Which samples end within their steps depends on the engine, so it is always this one.
const ENGINE: &Register = &Register;
/// A smaller program tests little, and a larger one is hard to discuss with a student.
const TOKENS: RangeInclusive<usize> = 20..=150;
/// The first samples of a series are all small.
const FIRST: u64 = 200;
/// How many samples in a row may be of no use before the language is taken to have no more.
const PATIENCE: usize = 5_000;

/// Which of the things that differ from course to course an answer may depend on.
#[derive(Clone, Copy)]
pub struct Graded {
    pub quirks: bool,
    pub dummy_values: bool,
    pub initial_environment: bool,
}

/// Cases that end with a value, each with another transcript so that no fixed answer earns much.
/// `is_fair` may refuse any. Their names start with `prefix`, and nothing in them tells the seed.
pub fn fresh_cases<'a>(
    target: Target,
    seed: u64,
    version: Version,
    graded: Graded,
    prefix: &'a str,
    is_fair: impl Fn(&Case) -> bool + 'a,
) -> impl Iterator<Item = Case> + 'a {
    let series =
        Series::new(target, seed, Liberties { quirks: graded.quirks, ..Liberties::NONE }, version);
    let (mut indices, mut answers) = (FIRST.., HashSet::new());
    std::iter::from_fn(move || {
        let target = &series.target;
        indices.by_ref().take(PATIENCE).find_map(|index| {
            let sample = series.sample(index).tidied(target);
            let run = target.prepare(&sample.text).observe(ENGINE, &sample.options());
            let is_useful = run.is_clean()
                && TOKENS.contains(&tokens(&sample.text))
                && !answers.contains(&run.transcript)
                && graded.covers(target, &sample, &run.transcript);
            let name = is_useful.then(|| format!("{prefix}{}", answers.len() + 1))?;
            let case = sample.case(target, &name, &run.transcript).ok().filter(&is_fair)?;
            answers.insert(run.transcript);
            Some(case)
        })
    })
}

impl Graded {
    /// Whether `transcript` stays the same in a course that differs in all that is not graded.
    fn covers(self, target: &Target, sample: &Sample, transcript: &[Line]) -> bool {
        let Some(own) = target.language().and_then(|it| it.profile().eopl()) else { return true };
        // A dummy value may matter only through its difference from another, or by being zero.
        [0, 1_009].into_iter().all(|step| {
            let mut other = own.clone();
            if !self.initial_environment {
                other.environment.clear();
            }
            if !self.dummy_values {
                other.dummy = multiples_of(step);
            }
            let program = eopl::lower(&other, &sample.text);
            konform_runtime::run(&program, ENGINE, &sample.options()).transcript == transcript
        })
    }
}

fn multiples_of(step: i64) -> Dummies {
    let [set, setref, setleft, setright, print, spawn, wait, signal, r#yield, thread_argument] =
        std::array::from_fn(|place| step << place);
    Dummies { set, setref, setleft, setright, print, spawn, wait, signal, r#yield, thread_argument }
}

//! Names the known mistakes whose wrong answers are an interpreter's.
//!
//! A *theory* is a few mistakes made together, and predicts an answer to every case. It grows one
//! mistake at a time while its predictions get better, and is told only if they end up good.

use super::probe::{Evidence, Prediction, Probe};
use super::{describe, is_about, program, size};
use crate::case::Case;
use crate::causes;
use crate::plan::Judged;
use crate::transcript::split_limit;
use konform_faulty::Mistake;
use konform_reports::mistakes::Diagnosis;
use konform_runtime::Engine;
use konform_spec::transcript::{Line, texts};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::num::NonZeroU32;

/// The most mistakes in a theory.
const MOST_MISTAKES: usize = 3;
/// The percentage of a mistake's wrong answers that the interpreter must give too.
const PRECISION: usize = 85;
/// Of the values that a theory has right, the percentage that the interpreter must have right too.
const SOUNDNESS: usize = 60;

/// Diagnoses any number of interpreters on the same cases, and makes each prediction only once.
pub struct Diagnostician<'a> {
    pub(super) probes: Vec<Probe<'a>>,
}

impl<'a> Diagnostician<'a> {
    /// Each case must have its expectation. Scheme's mistakes run on `engine`.
    pub fn new(cases: impl IntoIterator<Item = &'a Case>, engine: &'a dyn Engine) -> Self {
        Self { probes: cases.into_iter().map(|case| Probe::new(case, engine)).collect() }
    }

    pub(crate) fn case(&self, place: usize) -> &'a Case {
        self.probes[place].case
    }

    pub(crate) fn transcript_under(&self, place: usize, slice: NonZeroU32) -> Option<Vec<Line>> {
        self.probes[place].transcript_under(slice)
    }

    /// The mistakes behind `evidence`, each with the places of the cases that it explains. A mistake
    /// that no case with a name shows is not told.
    pub(crate) fn diagnose(&self, evidence: &[causes::Answer]) -> Vec<(Diagnosis, Vec<usize>)> {
        let answers: Vec<_> =
            evidence.iter().map(|it| (&self.probes[it.place], it.judged)).collect();
        let mut theories = vec![Theory::new(Vec::new(), &answers)];
        while theories.len() <= MOST_MISTAKES
            && let Some(better) = theories.last().and_then(Theory::grown)
        {
            theories.push(better);
        }
        // A further mistake may be a coincidence, and must not cost the student the earlier ones.
        let Some(best) = theories.into_iter().skip(1).rfind(Theory::is_convincing) else {
            return Vec::new();
        };
        best.mistakes.iter().filter_map(|&mistake| best.tell(mistake, evidence)).collect()
    }
}

/// A case, and what the interpreter made of it.
type Answer<'a> = (&'a Probe<'a>, &'a Judged);

struct Theory<'a> {
    mistakes: Vec<Mistake>,
    answers: &'a [Answer<'a>],
    /// That of each answer.
    evidence: Vec<Evidence>,
}

impl<'a> Theory<'a> {
    fn new(mistakes: Vec<Mistake>, answers: &'a [Answer<'a>]) -> Self {
        let evidence =
            answers.iter().map(|(probe, it)| probe.predict(&mistakes).against(probe.case, it));
        Self { evidence: evidence.collect(), mistakes, answers }
    }

    /// The theory with one more mistake that fits best, if it fits better, and no other as well.
    fn grown(&self) -> Option<Self> {
        let mut rivals = Vec::new();
        let mut to_beat = self.fit() + 1;
        for (explained, mistakes) in self.candidates() {
            // A fit is at most the failures explained, so the cases that passed need not be run.
            if explained as isize >= to_beat
                && let rival = Theory::new(mistakes, self.answers)
                && rival.fit() >= to_beat
            {
                to_beat = rival.fit();
                rivals.push((rival.rank(), rival));
            }
        }
        rivals.sort_by_key(|(rank, _)| *rank);
        let (rank, best) = rivals.pop()?;
        rivals.last().is_none_or(|(next, _)| *next < rank).then_some(best)
    }

    /// These mistakes with each other one that explains a further failure, and how many failures
    /// they then explain, the most first.
    fn candidates(&self) -> Vec<(usize, Vec<Mistake>)> {
        let failures: Vec<_> =
            self.places(|_| true).filter(|&at| !self.answers[at].1.result.passed()).collect();
        let is_open =
            |&at: &usize| matches!(self.evidence[at], Evidence::Unexplained | Evidence::Contrary);
        let open: Vec<_> = failures.iter().copied().filter(is_open).collect();
        let explains = |mistakes: &[Mistake], at: usize| {
            let (probe, result) = self.answers[at];
            probe.predict(mistakes).against(probe.case, result).is_explained()
        };
        let mut candidates: Vec<_> = Mistake::all()
            .filter(|mistake| !self.mistakes.contains(mistake))
            .map(|mistake| [&self.mistakes[..], &[mistake]].concat())
            .filter(|mistakes| open.iter().any(|&at| explains(mistakes, at)))
            .map(|it| (failures.iter().filter(|&&at| explains(&it, at)).count(), it))
            .collect();
        candidates.sort_by_key(|&(explained, _)| Reverse(explained));
        candidates
    }

    /// The failures that it explains, less the answers that speak against it.
    fn fit(&self) -> isize {
        let contrary = self.places(|it| it == Evidence::Contrary).count();
        self.places(Evidence::is_explained).count() as isize - contrary as isize
    }

    /// Among equal fits, the better theory also has the kinds of error right, and then is that of
    /// the rule which the cases say that they test.
    fn rank(&self) -> (isize, usize, usize) {
        let explained = || self.places(Evidence::is_explained).map(|at| self.answers[at]);
        let is_exact = |(probe, it): &Answer| probe.predict(&self.mistakes).is_exactly(it);
        let is_cited =
            |(probe, _): &Answer| self.mistakes.iter().any(|&it| is_about(probe.case, it));
        (self.fit(), explained().filter(is_exact).count(), explained().filter(is_cited).count())
    }

    fn is_convincing(&self) -> bool {
        self.is_sound(|_| true) && self.mistakes.iter().all(|&it| self.is_borne_out(it))
    }

    fn is_borne_out(&self, mistake: Mistake) -> bool {
        let owed: Vec<_> = self.owed_to(mistake).collect();
        let count =
            |wanted: Evidence| owed.iter().filter(|&&at| self.evidence[at] == wanted).count();
        let (telling, suggestive) = (count(Evidence::Telling), count(Evidence::Suggestive));
        let could_tell = |&at: &usize| {
            let (probe, _) = self.answers[at];
            probe.predict(&self.mistakes).is_telling(&probe.case.directives.expect)
        };
        let rests_on_errors = || suggestive > 0 && !owed.iter().any(could_tell);
        reaches(telling + suggestive, count(Evidence::Contrary), PRECISION)
            && (telling > 0 || (rests_on_errors() && self.has_the_forms_of(&owed)))
    }

    /// An interpreter that lacks a form also fails with errors, but then it fails wherever that
    /// form's word is. So it must be sound on each word that most of the `owed` cases have.
    fn has_the_forms_of(&self, owed: &[usize]) -> bool {
        let words: Vec<_> = self.answers.iter().map(|(probe, _)| words(probe.case)).collect();
        let is_usual = |word: &&String| {
            2 * owed.iter().filter(|&&at| words[at].contains(*word)).count() > owed.len()
        };
        let used: BTreeSet<&String> = owed.iter().flat_map(|&at| &words[at]).collect();
        self.answers.iter().any(|(probe, it)| it.result.passed() && probe.expects_value())
            && used
                .into_iter()
                .filter(is_usual)
                .all(|it| self.is_sound(|at| words[at].contains(it)))
    }

    /// Whether the interpreter gives enough of the values that the theory leaves right.
    fn is_sound(&self, among: impl Fn(usize) -> bool) -> bool {
        let count = |wanted: Evidence| {
            let places = self.places(move |it| it == wanted);
            places.filter(|&at| among(at) && self.answers[at].0.expects_value()).count()
        };
        reaches(count(Evidence::Sound), count(Evidence::Unexplained), SOUNDNESS)
    }

    /// The places of the cases whose prediction is known to be another without this mistake.
    fn owed_to(&self, mistake: Mistake) -> impl Iterator<Item = usize> {
        let others: Vec<_> = self.mistakes.iter().copied().filter(|&it| it != mistake).collect();
        (0..self.answers.len()).filter(move |&at| {
            let (probe, _) = self.answers[at];
            let without = probe.predict(&others);
            without != Prediction::Unknown && without != probe.predict(&self.mistakes)
        })
    }

    fn places(&self, wanted: impl Fn(Evidence) -> bool) -> impl Iterator<Item = usize> {
        (0..self.evidence.len()).filter(move |&at| wanted(self.evidence[at]))
    }

    fn tell(&self, mistake: Mistake, known: &[causes::Answer]) -> Option<(Diagnosis, Vec<usize>)> {
        let explained = self.owed_to(mistake).filter(|&at| self.evidence[at].is_explained());
        let explained: Vec<_> = explained.collect();
        let shown: Vec<_> =
            explained.iter().filter_map(|&at| Some((known[at].name?, self.answers[at]))).collect();
        let example = |mistakes: &[Mistake]| {
            let examples = shown.iter().filter_map(|&(name, (probe, result))| {
                let prediction = probe.predict(mistakes);
                let Prediction::Wrong(lines) = &prediction else { return None };
                prediction
                    .against(probe.case, result)
                    .is_explained()
                    .then(|| (name, probe.case, lines.clone()))
            });
            // An error has many causes, and a wrong value points at one.
            examples.min_by_key(|(_, case, lines)| (lines.iter().any(Line::is_bad), size(case)))
        };
        // The clearest example shows this mistake by itself.
        let (name, case, actual) = example(&[mistake]).or_else(|| example(&self.mistakes))?;
        let (expected, mut actual) = (case.directives.expect.clone(), actual.to_vec());
        if split_limit(&actual).is_some() {
            // An endless output is shown only a little beyond where it should have ended.
            let last = actual.len() - 1;
            actual.drain(last.min(expected.len() + 2)..last);
        }
        let diagnosis = Diagnosis {
            mistake: describe(mistake),
            explains: shown.len(),
            case: name.to_owned(),
            program: program(case),
            expected: texts(&expected),
            actual: texts(&actual),
        };
        Some((diagnosis, explained.into_iter().map(|at| known[at].place).collect()))
    }
}

/// Whether `good` is at least this percentage of the two together.
fn reaches(good: usize, bad: usize, percent: usize) -> bool {
    100 * good >= percent * (good + bad)
}

fn words(case: &Case) -> BTreeSet<String> {
    let text = program(case);
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 1);
    words.map(str::to_owned).collect()
}

//! Names the known mistakes whose wrong answers are an interpreter's.
//!
//! A *theory* is a few mistakes made together. It predicts an answer to every case. It is grown
//! one mistake at a time while its predictions get better, and is told only if they end up good.

use super::{describe, is_about, options, patience, program, size, subject};
use crate::Case;
use crate::outside::judge::{alike, expects_value, is_bad};
use crate::transcript::split_limit;
use konform_faulty::{Mistake, Subject};
use konform_reports::check::{CaseResult, Status};
use konform_reports::mistakes::Diagnosis;
use konform_runtime::{Engine, Options};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

/// The most mistakes in a theory.
const MOST_MISTAKES: usize = 3;
/// The most steps spent on one prediction. A longer case predicts only what goes wrong early.
const MOST_STEPS: u64 = 60_000;
/// The percentage of a theory's wrong answers that the interpreter must give too.
const PRECISION: usize = 85;
/// Of the cases that a theory has right, the percentage that the interpreter must have right too.
const SOUNDNESS: usize = 60;
/// The same among the cases on a mistake's own topic, where it predicts nothing but errors and
/// limits. An interpreter that lacks a form altogether gives those as well.
const SOUNDNESS_NEARBY: usize = 90;

/// Diagnoses any number of interpreters on the same cases, and makes each prediction only once.
pub(crate) struct Diagnostician<'a> {
    probes: Vec<Probe<'a>>,
    engine: &'a dyn Engine,
}

/// A case, and what theories predict for it.
struct Probe<'a> {
    case: &'a Case,
    subject: OnceLock<Subject>,
    /// The steps that it takes with no mistake, if they are few.
    steps: OnceLock<Option<u64>>,
    predictions: Mutex<HashMap<Vec<Mistake>, Prediction>>,
}

#[derive(Clone, PartialEq)]
enum Prediction {
    Right,
    Wrong(Arc<[String]>),
    /// The case is too long to tell.
    Unknown,
}

/// How an interpreter's answer to one case bears on a theory.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    /// Both are right.
    Sound,
    /// Both give the same wrong answer. It is `telling` if it is more than an error or a limit.
    Explained {
        telling: bool,
    },
    /// The theory is right, and the interpreter is not.
    Unexplained,
    /// The theory gives a wrong answer that the interpreter does not.
    Contrary,
    Nothing,
}

/// A theory, with the evidence of each case.
#[derive(Clone)]
struct Theory {
    mistakes: Vec<Mistake>,
    evidence: Vec<Evidence>,
}

impl<'a> Diagnostician<'a> {
    /// Each case must have its expectation. Scheme's mistakes run on `engine`.
    pub(crate) fn new(cases: impl IntoIterator<Item = &'a Case>, engine: &'a dyn Engine) -> Self {
        let probe = |case| {
            let (subject, steps, predictions) = Default::default();
            Probe { case, subject, steps, predictions }
        };
        Self { probes: cases.into_iter().map(probe).collect(), engine }
    }

    /// The mistakes behind `results`, which has one for each case, in order. Only the cases at
    /// `visible` places are quoted or counted, and a mistake that none of them shows is not told.
    /// The calling thread needs a large stack.
    pub(crate) fn diagnose(
        &self,
        results: &[CaseResult],
        visible: impl Fn(usize) -> bool,
    ) -> Vec<Diagnosis> {
        let mut theory = self.theory(Vec::new(), results);
        while theory.mistakes.len() < MOST_MISTAKES
            && let Some(better) = self.grown(&theory, results)
        {
            theory = better;
        }
        // A further mistake may be a coincidence, and must not cost the student the earlier ones.
        while !theory.mistakes.is_empty() && !self.is_convincing(&theory, results) {
            theory.mistakes.pop();
            theory = self.theory(theory.mistakes, results);
        }
        let tell = |&mistake| self.tell(mistake, &theory, results, &visible);
        theory.mistakes.iter().filter_map(tell).collect()
    }

    fn theory(&self, mistakes: Vec<Mistake>, results: &[CaseResult]) -> Theory {
        let weigh = |(probe, result)| weigh(&self.predict(probe, &mistakes), result);
        Theory { evidence: self.probes.iter().zip(results).map(weigh).collect(), mistakes }
    }

    /// The theory with one more mistake that fits best, if it fits better, and no other as well.
    fn grown(&self, theory: &Theory, results: &[CaseResult]) -> Option<Theory> {
        let open: Vec<usize> = (0..results.len())
            .filter(|&at| !results[at].passed() && !theory.evidence[at].is_explained())
            .collect();
        let explains_more = |mistakes: &Vec<Mistake>| {
            let weigh = |at: usize| weigh(&self.predict(&self.probes[at], mistakes), &results[at]);
            open.iter().any(|&at| weigh(at).is_explained())
        };
        let mut rivals: Vec<_> = Mistake::all()
            .filter(|mistake| !theory.mistakes.contains(mistake))
            .map(|mistake| [&theory.mistakes[..], &[mistake]].concat())
            .filter(explains_more)
            .map(|mistakes| self.theory(mistakes, results))
            .filter(|rival| rival.fit() > theory.fit())
            .map(|rival| (self.rank(&rival, results), rival))
            .collect();
        rivals.sort_by_key(|(rank, _)| *rank);
        let (rank, best) = rivals.pop()?;
        rivals.last().is_none_or(|(next, _)| *next < rank).then_some(best)
    }

    /// Among equal fits, the better theory also has the kinds of error right, and then is that of
    /// the rule which the cases say that they test.
    fn rank(&self, theory: &Theory, results: &[CaseResult]) -> (isize, usize, usize) {
        let is_exact = |&at: &usize| {
            let prediction = self.predict(&self.probes[at], &theory.mistakes);
            matches!(prediction, Prediction::Wrong(lines) if *lines == *transcript(&results[at]))
        };
        let is_cited = |&at: &usize| {
            theory.mistakes.iter().any(|&mistake| is_about(self.probes[at].case, mistake))
        };
        let (exact, cited) =
            (theory.explained().filter(is_exact), theory.explained().filter(is_cited));
        (theory.fit(), exact.count(), cited.count())
    }

    fn is_convincing(&self, theory: &Theory, results: &[CaseResult]) -> bool {
        let (explained, contrary) = (theory.explained().count(), theory.count(Evidence::Contrary));
        let is_supported = |&mistake: &Mistake| {
            let topic = mistake.rule().name.split('.').next();
            let is_nearby = |case: &Case| case.rules().any(|rule| rule.split('.').next() == topic);
            let is_telling =
                |at: &usize| theory.evidence[*at] == Evidence::Explained { telling: true };
            self.owed_to(mistake, theory).iter().any(is_telling)
                || (self.is_sound(theory, SOUNDNESS_NEARBY, is_nearby)
                    && results.iter().any(|it| it.passed() && expects_value(&it.expected)))
        };
        reaches(explained, contrary, PRECISION)
            && self.is_sound(theory, SOUNDNESS, |_| true)
            && theory.mistakes.iter().all(is_supported)
    }

    /// Whether the interpreter gives enough of the values that the theory leaves right.
    fn is_sound(&self, theory: &Theory, percent: usize, among: impl Fn(&Case) -> bool) -> bool {
        let count = |wanted: Evidence| {
            let cases = self.probes.iter().zip(&theory.evidence).filter(|(_, it)| **it == wanted);
            cases
                .filter(|(it, _)| expects_value(&it.case.directives.expect) && among(it.case))
                .count()
        };
        reaches(count(Evidence::Sound), count(Evidence::Unexplained), percent)
    }

    /// The places of the failures that the theory would not explain without this mistake.
    fn owed_to(&self, mistake: Mistake, theory: &Theory) -> Vec<usize> {
        let others: Vec<_> = theory.mistakes.iter().copied().filter(|&it| it != mistake).collect();
        let matters = |&at: &usize| {
            let probe = &self.probes[at];
            self.predict(probe, &others) != self.predict(probe, &theory.mistakes)
        };
        theory.explained().filter(matters).collect()
    }

    fn tell(
        &self,
        mistake: Mistake,
        theory: &Theory,
        results: &[CaseResult],
        visible: impl Fn(usize) -> bool,
    ) -> Option<Diagnosis> {
        let mut shown = self.owed_to(mistake, theory);
        shown.retain(|&at| visible(at));
        // An example must show this mistake by itself.
        let example = |&at: &usize| match self.predict(&self.probes[at], &[mistake]) {
            ref alone @ Prediction::Wrong(ref lines)
                if weigh(alone, &results[at]).is_explained() =>
            {
                Some((self.probes[at].case, lines.to_vec()))
            }
            _ => None,
        };
        let (case, mut actual) = shown.iter().filter_map(example).min_by_key(|(it, _)| size(it))?;
        if split_limit(&actual).is_some() {
            // An endless output is shown only a little beyond where it should have ended.
            let last = actual.len() - 1;
            actual.drain(last.min(case.directives.expect.len() + 2)..last);
        }
        let lines = program(case);
        let lines: Vec<_> = lines.lines().map(str::trim_end).filter(|it| !it.is_empty()).collect();
        Some(Diagnosis {
            mistake: describe(mistake),
            explains: shown.len(),
            case: case.name.clone(),
            program: lines.join("\n"),
            expected: case.directives.expect.clone(),
            actual,
        })
    }

    fn predict(&self, probe: &Probe, mistakes: &[Mistake]) -> Prediction {
        if mistakes.is_empty() {
            return Prediction::Right;
        }
        let subject =
            probe.subject.get_or_init(|| subject(probe.case, options(probe.case).collector));
        let mistakes: Vec<_> = mistakes.iter().copied().filter(|&it| subject.admits(it)).collect();
        if mistakes.is_empty() {
            return Prediction::Right;
        }
        let mut known = probe.predictions.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        known.entry(mistakes).or_insert_with_key(|it| probe.run(subject, it, self.engine)).clone()
    }
}

impl Probe<'_> {
    fn run(&self, subject: &Subject, mistakes: &[Mistake], engine: &dyn Engine) -> Prediction {
        // An outside interpreter is not told of a case's limits.
        let heap = Options::default().heap;
        let run = |mistakes, steps| {
            subject.run(
                mistakes,
                engine,
                &Options { heap, steps: Some(steps), ..options(self.case) },
            )
        };
        let steps = self.steps.get_or_init(|| {
            Some(run(&[], MOST_STEPS / 4)).filter(|it| it.limit.is_none()).map(|it| it.steps)
        });
        let answer = run(mistakes, steps.map_or(MOST_STEPS, patience).min(MOST_STEPS));
        if steps.is_none() && answer.steps >= MOST_STEPS {
            Prediction::Unknown
        } else if alike(&self.case.directives.expect, &answer.transcript) {
            Prediction::Right
        } else {
            Prediction::Wrong(answer.transcript.into())
        }
    }
}

impl Theory {
    fn explained(&self) -> impl Iterator<Item = usize> {
        (0..self.evidence.len()).filter(|&at| self.evidence[at].is_explained())
    }

    fn count(&self, wanted: Evidence) -> usize {
        self.evidence.iter().filter(|&&evidence| evidence == wanted).count()
    }

    fn fit(&self) -> isize {
        self.explained().count() as isize - self.count(Evidence::Contrary) as isize
    }
}

impl Evidence {
    fn is_explained(self) -> bool {
        matches!(self, Evidence::Explained { .. })
    }
}

fn weigh(prediction: &Prediction, result: &CaseResult) -> Evidence {
    let actual = transcript(result);
    match prediction {
        Prediction::Unknown => Evidence::Nothing,
        Prediction::Right if result.passed() => Evidence::Sound,
        Prediction::Right => Evidence::Unexplained,
        Prediction::Wrong(_) if result.passed() => Evidence::Contrary,
        // An endless run ends as the host sees fit: at a timeout, in a crash, or with an error.
        Prediction::Wrong(lines) if split_limit(lines).is_some() => {
            let has_ended_well =
                result.status == Status::Failed && !actual.iter().any(|line| is_bad(line));
            if has_ended_well { Evidence::Contrary } else { Evidence::Explained { telling: false } }
        }
        Prediction::Wrong(lines) if result.status == Status::Failed && alike(lines, actual) => {
            let is_new = |(at, line): (usize, &String)| result.expected.get(at) != Some(line);
            let telling = lines.iter().enumerate().any(|it| !is_bad(it.1) && is_new(it));
            Evidence::Explained { telling }
        }
        Prediction::Wrong(_) => Evidence::Contrary,
    }
}

fn transcript(result: &CaseResult) -> &[String] {
    result.outcomes.first().map_or(&[], |outcome| &outcome.transcript)
}

/// Whether `good` is at least this percentage of the two together.
fn reaches(good: usize, bad: usize, percent: usize) -> bool {
    100 * good >= percent * (good + bad)
}

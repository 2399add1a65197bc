//! What some mistakes predict for one case, and how an interpreter's answer bears on that.

use super::{options, patience, subject};
use crate::answer::judge::{alike, expects_value};
use crate::case::Case;
use crate::plan::Judged;
use crate::transcript::split_limit;
use konform_faulty::{Answer, Mistake, Subject};
use konform_reports::check::Status;
use konform_runtime::{Engine, Options};
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;
use std::collections::HashMap;
use std::num::NonZeroU32;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The most steps of a short case. A longer one predicts only what goes wrong within as many…
const SHORT: u64 = 4_000;
/// …or within these, for a mistake that shows late.
const LONG: u64 = 200_000;

/// A case, which remembers each prediction that has been made for it.
pub(super) struct Probe<'a> {
    pub case: &'a Case,
    engine: &'a dyn Engine,
    subject: OnceLock<Subject>,
    /// The steps that it takes with no mistake, if they are few.
    steps: OnceLock<Option<u64>>,
    predictions: Mutex<HashMap<Vec<Mistake>, Prediction>>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Prediction {
    Right,
    Wrong(Arc<[Line]>),
    /// The case is too long to tell, or needs more of Scheme than the plain machine has.
    Unknown,
}

/// How an interpreter's answer bears on a prediction.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    /// Both are right.
    Sound,
    /// Both are the same wrong answer, with a line that is neither an error nor a limit.
    Telling,
    /// Both are wrong by the same error or limit, which has many other causes.
    Suggestive,
    /// The prediction is right, and the interpreter is not.
    Unexplained,
    /// The prediction is a wrong answer that the interpreter does not give.
    Contrary,
    Nothing,
}

impl<'a> Probe<'a> {
    pub(super) fn new(case: &'a Case, engine: &'a dyn Engine) -> Self {
        let (subject, steps, predictions) = Default::default();
        Self { case, engine, subject, steps, predictions }
    }

    pub(super) fn predict(&self, mistakes: &[Mistake]) -> Prediction {
        let mistakes = mistakes.iter().copied().filter(|&mistake| self.subject().admits(mistake));
        let mistakes: Vec<_> = mistakes.collect();
        if mistakes.is_empty() {
            return Prediction::Right;
        }
        let mut known = self.predictions.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(mistakes).or_insert_with_key(|mistakes| self.work_out(mistakes)).clone()
    }

    pub(super) fn expects_value(&self) -> bool {
        expects_value(&self.case.directives.expect)
    }

    /// What a right interpreter gives under another time slice, if the case is short and has threads.
    pub(super) fn transcript_under(&self, slice: NonZeroU32) -> Option<Vec<Line>> {
        let is_concurrent = self.case.language()?.profile().eopl()?.is_concurrent();
        let steps = is_concurrent.then(|| self.steps())??;
        let options =
            Options { slice: Some(slice), steps: Some(patience(steps)), ..options(self.case) };
        Some(self.subject().run(&[], self.engine, &options).transcript)
    }

    fn subject(&self) -> &Subject {
        self.subject.get_or_init(|| subject(self.case, options(self.case).collector))
    }

    fn run(&self, mistakes: &[Mistake], steps: u64) -> Answer {
        // An outside interpreter is not told of a case's limits.
        let (heap, steps) = (Options::default().heap, Some(steps));
        self.subject().run(mistakes, self.engine, &Options { heap, steps, ..options(self.case) })
    }

    fn steps(&self) -> Option<u64> {
        let count =
            || Some(self.run(&[], SHORT)).filter(|it| it.limit.is_none()).map(|it| it.steps);
        *self.steps.get_or_init(count)
    }

    fn work_out(&self, mistakes: &[Mistake]) -> Prediction {
        if !mistakes.iter().all(|&mistake| self.subject().predicts(mistake)) {
            return Prediction::Unknown;
        }
        let steps = self.steps();
        let start = if mistakes.iter().any(|it| it.shows_late()) { LONG } else { SHORT };
        let answer = self.run(mistakes, steps.map_or(start, patience));
        if steps.is_none() && answer.limit == Some(LimitKind::Steps) {
            Prediction::Unknown
        } else if alike(&self.case.directives.expect, &answer.transcript) {
            Prediction::Right
        } else {
            Prediction::Wrong(answer.transcript.into())
        }
    }
}

impl Prediction {
    pub(super) fn against(&self, case: &Case, answer: &Judged) -> Evidence {
        let Judged { result, transcript } = answer;
        let lines = match self {
            Prediction::Unknown => return Evidence::Nothing,
            Prediction::Right if result.passed() => return Evidence::Sound,
            Prediction::Right => return Evidence::Unexplained,
            Prediction::Wrong(_) if result.passed() => return Evidence::Contrary,
            Prediction::Wrong(lines) => lines,
        };
        match split_limit(lines) {
            Some((limit, _)) if could_end_at(limit, answer) => Evidence::Suggestive,
            _ if result.status != Status::Failed || !alike(lines, transcript) => Evidence::Contrary,
            _ if self.is_telling(&case.directives.expect) => Evidence::Telling,
            _ => Evidence::Suggestive,
        }
    }

    /// Whether it ends by itself, with a wrong line that is not an error.
    pub(super) fn is_telling(&self, expected: &[Line]) -> bool {
        let Prediction::Wrong(lines) = self else { return false };
        let is_news = |(at, line): (usize, &Line)| !line.is_bad() && expected.get(at) != Some(line);
        split_limit(lines).is_none() && lines.iter().enumerate().any(is_news)
    }

    /// Whether it is the interpreter's answer even in its kinds of error.
    pub(super) fn is_exactly(&self, answer: &Judged) -> bool {
        matches!(self, Prediction::Wrong(lines) if **lines == *answer.transcript)
    }
}

impl Evidence {
    pub(super) fn is_explained(self) -> bool {
        matches!(self, Evidence::Telling | Evidence::Suggestive)
    }
}

/// An endless run ends as the host sees fit: at a timeout, in a crash, or with an error. A full
/// stack is never a timeout, or every slow interpreter would be said to have one.
fn could_end_at(limit: LimitKind, Judged { result, transcript: lines }: &Judged) -> bool {
    let is_slow = matches!(result.status, Status::Timeout | Status::OutputLimit)
        || split_limit(lines).is_some_and(|(own, _)| own != LimitKind::Heap);
    let has_failed = matches!(result.status, Status::Crashed | Status::MemoryLimit)
        || lines.iter().any(Line::is_bad);
    if is_slow { limit != LimitKind::Heap } else { has_failed }
}

//! Sorts an outside interpreter's failures by cause, from its answers alone.
//!
//! Causes are tried in turn, and each takes the failures that it explains. Those that say nothing
//! about meaning go first, so that diagnosis never sees their cases.

mod output;
mod slice;
mod syntax;
#[cfg(test)]
mod tests;

pub use syntax::is_refusal;

use crate::answer::judge::{UNEARNED, expects_value};
use crate::case::Case;
use crate::fair::Slices;
use crate::mistakes::{Diagnostician, size};
use crate::plan::Judged;
use konform_reports::causes::{Cause, CauseKind};
use konform_reports::check::{Explanation, Problem, Status};
use konform_spec::transcript::Line;
use std::collections::BTreeMap;

/// A case, and what the interpreter made of it.
#[derive(Clone, Copy)]
pub(crate) struct Answer<'a> {
    /// The case's place among the diagnostician's.
    pub place: usize,
    pub case: &'a Case,
    pub judged: &'a Judged,
    /// What to call it. Without a name it is evidence, and is never quoted or counted.
    pub name: Option<&'a str>,
}

impl Answer<'_> {
    fn status(&self) -> Status {
        self.judged.result.status
    }

    fn expected(&self) -> &[Line] {
        &self.case.directives.expect
    }

    fn transcript(&self) -> &[Line] {
        &self.judged.transcript
    }

    fn error_output(&self) -> &str {
        self.judged.result.outcomes.first().map_or("", |outcome| &outcome.error_output)
    }

    fn ends_in_error(&self) -> bool {
        self.transcript().last().is_some_and(Line::is_bad)
    }

    /// Whether it shows that the interpreter reads the whole program.
    fn computes(&self) -> bool {
        self.status() == Status::Passed && expects_value(self.expected())
    }

    /// Whether it is the expected error, and fails only because no case with a value passes.
    fn is_unearned(&self) -> bool {
        let is_so = |problem: &Problem| matches!(problem, Problem::Interpreter { message, .. } if message == UNEARNED);
        self.judged.result.problems.iter().any(is_so)
    }
}

/// The answers, while their causes are being found.
struct Inquest<'a> {
    passed: Vec<Answer<'a>>,
    /// The failures that have no cause yet.
    open: Vec<Answer<'a>>,
    causes: Vec<Cause>,
}

impl Inquest<'_> {
    /// Whether the interpreter works at all, without which no dialect can be the cause.
    fn computes(&self) -> bool {
        self.passed.iter().any(Answer::computes)
    }

    /// Gives one cause to the open failures that `fits`. The example is the smallest with a wrong
    /// value, since an error has many causes.
    fn charge(&mut self, kind: CauseKind, reason: &str, fits: impl Fn(&Answer) -> bool) {
        let mut charged: Vec<_> = self.open.extract_if(.., |answer| fits(answer)).collect();
        charged.sort_by_cached_key(|answer| (answer.ends_in_error(), size(answer.case)));
        let cases: Vec<_> = charged.iter().filter_map(|it| Some(it.name?.to_owned())).collect();
        if !cases.is_empty() {
            self.causes.push(Cause { kind, reason: reason.to_owned(), cases });
        }
    }

    /// Makes a cause of each reason that `reason_of` gives to at least `fewest` open failures.
    fn charge_each(
        &mut self,
        kind: CauseKind,
        fewest: usize,
        reason_of: impl Fn(&Answer) -> Option<String>,
    ) {
        let mut places = BTreeMap::<String, Vec<usize>>::new();
        for answer in &self.open {
            if let Some(reason) = reason_of(answer) {
                places.entry(reason).or_default().push(answer.place);
            }
        }
        for (reason, places) in places.into_iter().filter(|(_, places)| places.len() >= fewest) {
            self.charge(kind, &reason, |answer| places.contains(&answer.place));
        }
    }
}

impl Diagnostician<'_> {
    /// The causes and mistakes behind `results`, which has one for each case, in order.
    pub fn explain(&self, results: &[Judged], slices: Slices) -> Explanation {
        self.explain_some(results.iter().map(Some), |at| Some(&results[at].result.name), slices)
    }

    /// The same, where some cases have no result. Only a case that has a `name` at its place is
    /// quoted or counted, and a cause that none of those shows is not told.
    pub fn explain_some<'r>(
        &self,
        results: impl IntoIterator<Item = Option<&'r Judged>>,
        name: impl Fn(usize) -> Option<&'r str>,
        slices: Slices,
    ) -> Explanation {
        let answers = results.into_iter().enumerate().filter_map(|(place, result)| {
            Some(Answer { place, case: self.case(place), judged: result?, name: name(place) })
        });
        let (passed, open) = answers.partition(|it| it.judged.result.passed());
        let mut inquest = Inquest { passed, open, causes: Vec::new() };

        let reason = "give the right error, but errors count only once a case with a value passes";
        inquest.charge(CauseKind::Unearned, reason, |answer| answer.is_unearned());
        inquest.charge_presentation();
        inquest.charge_syntax();
        let doubtful = if slices == Slices::Unknown { inquest.charge_slice(self) } else { vec![] };
        let sound = inquest.open.iter().filter(|answer| !doubtful.contains(&answer.place));
        let mut evidence: Vec<_> = inquest.passed.iter().chain(sound).copied().collect();
        evidence.sort_by_key(|answer| answer.place);
        let mut diagnoses = Vec::new();
        for (diagnosis, places) in self.diagnose(&evidence) {
            let reason = format!("show the mistake `{}`", diagnosis.mistake.name);
            inquest.charge(CauseKind::Mistake, &reason, |it| places.contains(&it.place));
            diagnoses.push(diagnosis);
        }
        inquest.charge_missing_forms();
        inquest.charge_the_rest();

        Explanation { diagnoses, causes: Cause::merge(&inquest.causes), ..Default::default() }
    }
}

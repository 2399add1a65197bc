//! Finds which mistakes a set of cases catches.

use super::{describe, is_about, options, patience, size, subject};
use crate::case::Case;
use crate::host::Workers;
use crate::location::Location;
use crate::plan::Plan;
use crate::transcript::{meets, split_limit};
use anyhow::Result;
use konform_faulty::{Mistake, Subject};
use konform_reports::mistakes::{Mutant, MutantsReport};
use konform_runtime::{Engine, Options};
use std::sync::OnceLock;

/// Tries each mistake of the cases' languages on those of them that `engines` pass.
pub fn survey(
    cases: &[Case],
    wanted: &[Mistake],
    engines: &Plan,
    workers: &impl Workers,
) -> Result<MutantsReport> {
    let (mut traps, mut rejected) = (Vec::new(), Vec::new());
    let mut mistakes = Vec::new();
    for (subject, verdict) in workers.map(cases, |case| {
        // konform's own tests see to it that the built-in cases pass.
        let is_builtin = matches!(case.location, Location::Builtin(_));
        let verdict = if is_builtin { engines.settle(case) } else { engines.vet(case) };
        (subject(case, options(case).collector), verdict)
    })? {
        mistakes.extend(wanted.iter().filter(|&&mistake| subject.admits(mistake)));
        match verdict {
            Ok(case) => traps.push(Trap { case, subject, steps: OnceLock::new() }),
            Err(result) => rejected.push(*result),
        }
    }
    mistakes.sort();
    mistakes.dedup();
    traps.sort_by_cached_key(|trap| size(&trap.case));
    let mutants = workers.map(&mistakes, |&mistake| {
        let (likely, others): (Vec<_>, Vec<_>) =
            traps.iter().partition(|trap| is_about(&trap.case, mistake));
        let trap = likely.iter().chain(&others).find(|it| it.catches(mistake, engines.engines[0]));
        let case = trap.map(|trap| trap.case.name.clone());
        Mutant { mistake: describe(mistake), caught: case.is_some(), case }
    })?;
    Ok(MutantsReport { mutants, accepted: traps.len(), rejected })
}

/// A case that may catch mistakes.
struct Trap {
    case: Case,
    subject: Subject,
    /// The steps that it takes with no mistake, if it then passes. One that does not, since it
    /// is about the engines' own memory, would seem to catch everything.
    steps: OnceLock<Option<u64>>,
}

impl Trap {
    fn catches(&self, mistake: Mistake, engine: &dyn Engine) -> bool {
        let (options, expected) = (options(&self.case), &self.case.directives.expect);
        // A case's limit on steps counts only if it is expected to be reached, since these steps
        // are not the engines', and a mistake is not wrong for taking a few more.
        let own = options.steps.filter(|_| split_limit(expected).is_some());
        let steps_to_pass = |mistakes: &[Mistake], steps: Option<u64>| {
            let options = Options { steps: own.or(steps), ..options.clone() };
            let answer = self.subject.run(mistakes, engine, &options);
            meets(expected, &answer.transcript).then_some(answer.steps)
        };
        let right_steps = || *self.steps.get_or_init(|| steps_to_pass(&[], None));
        self.subject.admits(mistake)
            && right_steps().is_some_and(|n| steps_to_pass(&[mistake], Some(patience(n))).is_none())
    }
}

//! Finds which mistakes and slips a set of cases catches.

use super::{describe, is_about, options, patience, size, subject};
use crate::answer::judge::alike;
use crate::case::Case;
use crate::host::Workers;
use crate::location::Location;
use crate::plan::Plan;
use crate::transcript::{meets, split_limit};
use anyhow::Result;
use konform_faulty::{Mistake, Slip, Subject};
use konform_reports::check::CaseResult;
use konform_reports::mistakes::{Mutant, MutantsReport, SlipResult};
use konform_runtime::{Engine, Options};
use konform_spec::language::Language;
use konform_spec::observation::LimitKind;
use std::collections::BTreeSet;
use std::sync::OnceLock;

/// A case of more steps is tried only on the slips that show under a limit on the heap.
const SLIP_STEPS: u64 = 200_000;
/// The tags of what a right interpreter may do otherwise. Such a case catches no slip.
const UNFAIR: [&str; 4] = ["quirk", "dummy", "initial-env", "interleaving"];

/// The cases that the engines pass, ready to be tried on faulty interpreters.
pub struct Survey<'a> {
    /// The smallest first.
    traps: Vec<Trap>,
    /// The subjects of the rejected cases, whose languages count too.
    others: Vec<Subject>,
    rejected: Vec<CaseResult>,
    languages: Vec<&'a Language>,
    engine: &'a dyn Engine,
}

impl<'a> Survey<'a> {
    pub fn new(cases: &'a [Case], engines: &Plan<'a>, workers: &impl Workers) -> Result<Self> {
        let (mut traps, mut others, mut rejected) = (Vec::new(), Vec::new(), Vec::new());
        for (subject, verdict) in workers.map(cases, |case| {
            // konform's own tests see to it that the built-in cases pass.
            let is_builtin = matches!(case.location, Location::Builtin(_));
            let verdict = if is_builtin { engines.settle(case) } else { engines.vet(case) };
            (subject(case, options(case).collector), verdict)
        })? {
            match verdict {
                Ok(case) => traps.push(Trap { case, subject, steps: OnceLock::new() }),
                Err(result) => {
                    others.push(subject);
                    rejected.push(*result);
                }
            }
        }
        traps.sort_by_cached_key(|trap| size(&trap.case));
        let mut languages: Vec<&Language> = Vec::new();
        for language in cases.iter().filter_map(|case| Some(&**case.language()?)) {
            if !languages.contains(&language) {
                languages.push(language);
            }
        }
        Ok(Self { traps, others, rejected, languages, engine: engines.engines[0] })
    }

    /// Tries those of the `wanted` mistakes that the cases' languages can have.
    pub fn mistakes(&self, wanted: &[Mistake], workers: &impl Workers) -> Result<MutantsReport> {
        let subjects = self.traps.iter().map(|trap| &trap.subject).chain(&self.others);
        let is_possible = |it: &Mistake| subjects.clone().any(|subject| subject.admits(*it));
        let mistakes = BTreeSet::from_iter(wanted.iter().copied().filter(is_possible));
        let mutants = workers.map(&Vec::from_iter(mistakes), |&mistake| {
            let (likely, others): (Vec<_>, Vec<_>) =
                self.traps.iter().partition(|trap| is_about(&trap.case, mistake));
            let trap = likely.iter().chain(&others).find(|it| it.catches(mistake, self.engine));
            let case = trap.map(|trap| trap.case.name.clone());
            Mutant { mistake: describe(mistake), caught: case.is_some(), case }
        })?;
        let (accepted, rejected) = (self.traps.len(), self.rejected.clone());
        Ok(MutantsReport { mutants, slips: Vec::new(), accepted, rejected })
    }

    /// Tries each slip that the cases' languages can show.
    pub fn slips(&self, workers: &impl Workers) -> Result<Vec<SlipResult>> {
        let slips = BTreeSet::from_iter(self.languages.iter().flat_map(|it| Slip::of(it)));
        let is_fair = |trap: &&Trap| !UNFAIR.iter().any(|tag| trap.case.has_tag(tag));
        let fair: Vec<_> = self.traps.iter().filter(is_fair).collect();
        workers.map(&Vec::from_iter(slips), |&slip| {
            let trap = fair.iter().find(|trap| trap.shows(slip, self.engine));
            let case = trap.map(|trap| trap.case.name.clone());
            SlipResult {
                name: slip.to_string(),
                sentence: slip.sentence(),
                caught: case.is_some(),
                case,
            }
        })
    }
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
        self.subject.admits(mistake)
            && self.right_steps(engine).is_some_and(|steps| {
                let answer =
                    self.subject.run(&[mistake], engine, &self.options(Some(patience(steps))));
                !meets(&self.case.directives.expect, &answer.transcript)
            })
    }

    /// As of an outside interpreter, any error will do for any other. Running out of steps shows
    /// nothing, since a part that is evaluated twice may only make a program slower.
    fn shows(&self, slip: Slip, engine: &dyn Engine) -> bool {
        let directives = &self.case.directives;
        let is_apt = slip.needs_heap_limit() == directives.settings.heap.is_some()
            && split_limit(&directives.expect).is_none();
        let steps = (is_apt && self.subject.has_site_of(slip)).then(|| self.right_steps(engine));
        let steps = steps.flatten().filter(|&it| it <= SLIP_STEPS || slip.needs_heap_limit());
        steps.is_some_and(|steps| {
            let answer = self.subject.slip(slip, &self.options(Some(patience(steps))));
            answer.is_some_and(|it| {
                it.limit != Some(LimitKind::Steps) && !alike(&directives.expect, &it.transcript)
            })
        })
    }

    fn right_steps(&self, engine: &dyn Engine) -> Option<u64> {
        *self.steps.get_or_init(|| {
            let answer = self.subject.run(&[], engine, &self.options(None));
            meets(&self.case.directives.expect, &answer.transcript).then_some(answer.steps)
        })
    }

    /// A case's limit on steps counts only if it is expected to be reached, since these steps are
    /// not the engines', and a mistake is not wrong for taking a few more.
    fn options<'a>(&self, steps: Option<u64>) -> Options<'a> {
        let options = options(&self.case);
        let own = options.steps.filter(|_| split_limit(&self.case.directives.expect).is_some());
        Options { steps: own.or(steps), ..options }
    }
}

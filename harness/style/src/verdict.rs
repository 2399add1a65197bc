//! Applies the rules of a style to a survey, and makes one finding of all the sightings of a fault.

use crate::survey::{Failure, Survey};
use crate::trial::{Fault, Faults, Weight};
use crate::unreached::Reading;
use crate::{blame, wording};
use konform_outside::watch::Host;
use konform_reports::style::{Demand, Finding, Form, Standing, Style, StyleReport};
use std::collections::BTreeSet;

/// The faults of a submission.
#[derive(Default)]
struct Evidence {
    /// Those of each trial.
    shown: Vec<Faults>,
    /// Those in code that no trial reached.
    read: Vec<Fault>,
}

impl Evidence {
    fn faults(&self) -> BTreeSet<Fault> {
        self.shown.iter().flat_map(Faults::keys).chain(&self.read).copied().collect()
    }

    fn add(&mut self, more: impl Iterator<Item = Faults>) {
        self.shown.iter_mut().zip(more).for_each(|(faults, more)| faults.extend(more));
    }
}

impl Survey {
    /// The verdict, with how each of `forms` stands.
    pub fn report(&self, demand: Demand, forms: Vec<String>) -> Result<StyleReport, Failure> {
        let mut evidence = match demand.name {
            Style::Trampolined => self.trampolined()?,
            Style::Registerized => self.registerized()?,
            _ => self.cps()?,
        };
        if demand.data_continuations {
            let judge = self.judge();
            evidence.add(self.trials.iter().map(|it| judge.continuations(it, &self.trials)));
        }
        let faults = evidence.faults().into_iter();
        let mut findings: Vec<Finding> =
            faults.filter_map(|it| self.finding(it, &evidence, &forms)).collect();
        findings.sort_by(|a, b| (&a.file, a.line, &a.rule).cmp(&(&b.file, b.line, &b.rule)));
        findings.dedup_by(|next, kept| {
            let is_twin =
                (&next.file, next.line, &next.message) == (&kept.file, kept.line, &kept.message);
            let more: Vec<String> = next.forms.drain(..).collect();
            let into = if is_twin { kept } else { next };
            more.into_iter()
                .for_each(|it| into.forms.extend((!into.forms.contains(&it)).then_some(it)));
            is_twin
        });
        let form = |name: String| {
            let mut parts = self.trials.iter().filter_map(|trial| trial.part.as_ref());
            let standing = if findings.iter().any(|it| it.forms.contains(&name)) {
                Standing::Wrong
            } else if parts.any(|part| part.form == name) {
                Standing::Right
            } else {
                Standing::Unseen
            };
            Form { name, standing }
        };
        let forms = forms.into_iter().map(form).collect();
        Ok(StyleReport { demand, holds: Some(findings.is_empty()), doubt: None, forms, findings })
    }

    fn reading(&self) -> Reading<'_> {
        Reading::new(&self.code, self.evaluator.heart, &self.trials)
    }

    fn waiting(&self) -> Evidence {
        let judge = self.judge();
        let drivers = judge.would_be_drivers();
        let shown = self.trials.iter().map(|trial| judge.waiting(trial, &drivers));
        Evidence { shown: shown.collect(), read: Vec::new() }
    }

    fn cps(&self) -> Result<Evidence, Failure> {
        let (judge, mut evidence) = (self.judge(), self.waiting());
        evidence.add(self.trials.iter().map(|trial| judge.borrowing(trial)));
        evidence.read = self.reading().waiting(&evidence.faults());
        let heart = self.code.procedures.get(&self.evaluator.heart);
        if evidence.faults().is_empty() && heart.is_some_and(|it| it.generator) {
            let doubt = "the evaluator is a generator, and what waits at a `yield` cannot be seen";
            return Err(Failure::Doubt(doubt.into()));
        }
        Ok(evidence)
    }

    fn trampolined(&self) -> Result<Evidence, Failure> {
        if !self.has_loops {
            return Err(Failure::Doubt(
                "the language has no procedures, and so no long loop".into(),
            ));
        }
        let (judge, mut evidence) = (self.judge(), self.waiting());
        for faults in &mut evidence.shown {
            faults.retain(|_, weight| weight.piles_up > 0);
        }
        // Where calls wait, they are the reason that nothing returns.
        let free = self.trials.iter().zip(&mut evidence.shown).filter(|(_, it)| it.is_empty());
        for (trial, faults) in free.filter(|_| !self.bounces_seldom) {
            *faults = judge.never_bouncing(trial);
            if trial.part.is_none() && !faults.is_empty() {
                break;
            }
        }
        if self.host == Host::Python && evidence.shown[0].is_empty() {
            evidence.shown[0] = judge.recurring_driver();
        }
        Ok(evidence)
    }

    fn registerized(&self) -> Result<Evidence, Failure> {
        let judge = self.judge();
        let drivers = judge.drivers();
        let [cps, trampolined] = [self.cps(), self.trampolined()];
        let holds = |it: &Result<Evidence, _>| it.as_ref().is_ok_and(|it| it.faults().is_empty());
        let is_meant_to_bounce = !holds(&cps) && (holds(&trampolined) || !drivers.is_empty());
        let mut evidence = if is_meant_to_bounce { trampolined? } else { cps? };
        let would_be = judge.would_be_drivers();
        evidence.add(self.trials.iter().map(|trial| judge.operands(trial, &drivers, &would_be)));
        evidence.read.extend(self.reading().operands());
        Ok(evidence)
    }

    fn finding(&self, fault: Fault, evidence: &Evidence, forms: &[String]) -> Option<Finding> {
        let sightings = self.trials.iter().zip(&evidence.shown);
        let sightings: Vec<_> =
            sightings.filter_map(|(it, faults)| Some((it, *faults.get(&fault)?))).collect();
        let plainest = sightings.iter().min_by_key(|(trial, weight)| {
            (weight.piles_up <= 0, weight.happens <= 0, trial.program.len())
        });
        let shown = plainest.map(|(trial, weight)| (&*trial.program, *weight));
        let bare = evidence.shown[0].get(&fault).copied();
        let forms = if bare.is_some_and(|weight| self.spoils_all(fault, weight)) {
            forms.to_vec()
        } else {
            let parts =
                sightings.iter().filter_map(|(it, weight)| Some((it.part.as_ref()?, *weight)));
            blame::forms(bare, &parts.collect::<Vec<_>>()).into_iter().map(String::from).collect()
        };
        Some(Finding { forms, ..wording::finding(&self.code, fault, shown)? })
    }

    /// Whether a fault that the bare loop shows leaves no form right.
    fn spoils_all(&self, fault: Fault, weight: Weight) -> bool {
        match fault {
            Fault::NeverBounces(_) | Fault::DriverRecurs(_) => true,
            Fault::CallsDriver(_) => weight.piles_up > 0 && self.judge().drivers().is_empty(),
            Fault::TakesOperands(it) => {
                it == self.evaluator.heart || self.evaluator.dispatchers.contains(&it)
            }
            _ => false,
        }
    }
}

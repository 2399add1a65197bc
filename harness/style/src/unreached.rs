//! Reads the parts of the evaluator that no program reached, such as a form that only this
//! submission has. It follows only calls that name their procedure, and what runs show overrules it.

use crate::code::{Code, Place};
use crate::trial::{Fault, Trial};
use std::collections::{BTreeMap, BTreeSet};

/// The evaluator as its text shows it.
pub struct Reading<'a> {
    code: &'a Code,
    /// The procedures on a cycle of named calls through the heart.
    members: BTreeSet<Place>,
    reached: BTreeSet<Place>,
}

impl<'a> Reading<'a> {
    pub fn new(code: &'a Code, heart: Place, trials: &[Trial]) -> Reading<'a> {
        let calls = code.sites.values().filter_map(|site| Some((site.owner, code.target(site)?)));
        let callees = reachable(heart, calls.clone());
        let callers = reachable(heart, calls.map(|(from, to)| (to, from)));
        let counts = trials.iter().flat_map(|trial| &trial.large().counts);
        let reached = counts.filter(|(_, count)| count.reached > 0).map(|(&place, _)| place);
        Reading { code, members: &callees & &callers, reached: reached.collect() }
    }

    /// The calls that are not in tail position. `seen` are the faults that the runs showed.
    pub fn waiting(&self, seen: &BTreeSet<Fault>) -> Vec<Fault> {
        let waiting = self.code.sites.values().filter(|site| site.waits);
        let calls = waiting.filter_map(|site| Some((site, self.code.target(site)?)));
        let calls =
            calls.filter(|(it, to)| self.members.contains(&it.owner) && self.members.contains(to));
        let (reached, others): (Vec<_>, Vec<_>) =
            calls.partition(|(it, _)| self.reached.contains(&it.id));
        // A helper in CPS may share `apply-cont`, and be called with a continuation that just returns.
        let is_harmless = |procedure: Place| {
            let mut calls = reached.iter().filter(|(_, to)| *to == procedure).peekable();
            calls.peek().is_some()
                && calls.all(|(it, _)| seen.iter().all(|fault| fault.place() != it.id))
        };
        let guilty = others.iter().filter(|&&(_, to)| !is_harmless(to));
        guilty.map(|(site, _)| Fault::Waits(site.id)).collect()
    }

    /// The procedures that take operands.
    pub fn operands(&self) -> Vec<Fault> {
        let unreached = self.members.difference(&self.reached);
        let procedures = unreached.filter_map(|it| self.code.procedures.get(it));
        let guilty = procedures.filter(|it| it.operands > 0 && !it.inline);
        guilty.map(|it| Fault::TakesOperands(it.id)).collect()
    }
}

/// Where one or more `edges` lead from `start`.
fn reachable(start: Place, edges: impl Iterator<Item = (Place, Place)>) -> BTreeSet<Place> {
    let mut next: BTreeMap<Place, Vec<Place>> = BTreeMap::new();
    edges.for_each(|(from, to)| next.entry(from).or_default().push(to));
    let (mut found, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(place) = pending.pop() {
        pending.extend(next.remove(&place).into_iter().flatten().filter(|&it| found.insert(it)));
    }
    found
}

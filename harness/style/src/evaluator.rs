//! Finds the procedure that evaluates an expression, by what it does and not by its name.
//!
//! Three programs have the same text but for two digits. One evaluates a nest of `if`s, one a nest
//! of subtractions, and one neither. A parser does the same work for all three, and a driver does
//! more for both nests alike. What *tells the forms apart* has a place that only one nest reaches.
//! Helpers do that too, but the evaluator waits for them, and it is there first.

use crate::code::{Code, Place};
use crate::programs::NEST;
use crate::sight::{Call, Sight, Waits};
use std::collections::{BTreeMap, BTreeSet};

/// The runs of the three programs.
pub struct Nests {
    pub neither: Sight,
    pub each: [Sight; 2],
}

/// What the nests show of the evaluator.
pub struct Evaluator {
    /// The procedure that evaluates an expression. If each form has its own, it is that of `if`,
    /// through which every recursion passes.
    pub heart: Place,
    /// The procedures beside it that have a case for each form, such as `apply-cont`.
    pub dispatchers: BTreeSet<Place>,
    /// Whether the heart is itself a driver: one loop, with one call that takes it round.
    pub is_loop: bool,
    /// The sites from which the nests reach the heart. None of them enters a procedure's body.
    pub plain_sites: BTreeSet<Place>,
}

/// A count has grown with a nest if it has grown by this much.
const GROWN: i64 = NEST as i64 / 2;

impl Nests {
    /// How much more of something each nest has than the program that evaluates neither.
    fn growth(&self, measure: impl Fn(&Sight) -> i64) -> [i64; 2] {
        let base = measure(&self.neither);
        self.each.each_ref().map(|sight| measure(sight) - base)
    }

    fn reached(&self, place: Place) -> [i64; 2] {
        self.growth(|sight| sight.count(place).reached)
    }

    /// The procedures that tell the forms apart, each with the nests that it has places for.
    pub fn discerning(&self, code: &Code) -> BTreeMap<Place, [bool; 2]> {
        let mut found: BTreeMap<Place, [bool; 2]> = BTreeMap::new();
        for &place in self.each.iter().flat_map(|sight| sight.counts.keys()) {
            let growth = self.reached(place);
            let nest = (0..2).find(|&nest| growth[nest] >= GROWN && growth[1 - nest] <= 1);
            if let (Some(nest), Some(owner)) = (nest, code.owner(place)) {
                found.entry(owner).or_default()[nest] = true;
            }
        }
        found
    }

    /// The evaluator, from runs in which the `discerning` procedures were watched.
    pub fn evaluator(&self, mut discerning: BTreeMap<Place, [bool; 2]>) -> Option<Evaluator> {
        let mut surface = self.surface(&discerning);
        // A driver may have cases of its own, for the kinds of continuation.
        if let Some(&first) = surface.first()
            && self.is_driver_of_another(first, &discerning)
        {
            discerning.remove(&first);
            surface = self.surface(&discerning);
        }
        let heart = *surface.iter().find(|it| discerning[it][0])?;
        let dispatchers = surface.into_iter().filter(|it| discerning[it] == [true; 2]);
        let entries = || self.calls().filter(|(_, call)| call.procedure == heart);
        Some(Evaluator {
            heart,
            dispatchers: dispatchers.filter(|&it| self.reached(it)[0] >= GROWN).collect(),
            is_loop: self.loop_sites(heart).is_some_and(|sites| sites.len() == 1),
            plain_sites: entries().filter_map(|(_, call)| call.from).collect(),
        })
    }

    fn calls(&self) -> impl Iterator<Item = (&Sight, &Call)> {
        self.each.iter().flat_map(|sight| sight.calls.iter().map(move |call| (sight, call)))
    }

    /// The discerning procedures that do the nests' work while no other of them waits, in the order
    /// of their first calls.
    fn surface(&self, discerning: &BTreeMap<Place, [bool; 2]>) -> Vec<Place> {
        let discerns = |call: &Call| discerning.contains_key(&call.procedure);
        let work = |sight: &Sight| {
            let (within, sizes) = (sight.depths(|_, call| discerns(call)), sight.sizes(discerns));
            let awaited = sight.depths(|_, call| {
                call.waits != Waits::Nobody && call.caller.is_some_and(|it| within[it] > 0)
            });
            let calls = sight.calls.iter().enumerate();
            let free = calls.filter(|&(at, call)| discerns(call) && awaited[at] == 0);
            free.map(|(at, call)| (call.procedure, sizes[at])).collect::<Vec<_>>()
        };
        let total = |work: &[(Place, i64)], procedure: Place| -> i64 {
            work.iter().filter(|(it, _)| *it == procedure).map(|(_, size)| size).sum()
        };
        let (base, each) = (work(&self.neither), self.each.each_ref().map(work));
        let mut seen = BTreeSet::new();
        let procedures = base.iter().chain(each.iter().flatten()).map(|&(procedure, _)| procedure);
        let procedures: Vec<Place> = procedures.filter(|&it| seen.insert(it)).collect();
        let does_the_work =
            |&it: &Place| each.iter().any(|work| total(work, it) - total(&base, it) >= GROWN);
        let working: Vec<Place> = procedures.iter().copied().filter(does_the_work).collect();
        if !working.is_empty() {
            return working;
        }
        // A machine that is one `while` loop is called once, whatever it has to do.
        let is_machine = |it: &Place| discerning[it] == [true; 2] && self.reached(*it) == [0, 0];
        procedures.into_iter().filter(is_machine).collect()
    }

    /// The sites at which `procedure` calls itself, if it recurs only so, and in tail position.
    fn loop_sites(&self, procedure: Place) -> Option<BTreeSet<Place>> {
        let mut sites = BTreeSet::new();
        for (sight, call) in self.calls().filter(|(_, call)| call.procedure == procedure) {
            let Some(caller) = call.caller else { continue };
            if sight.calls[caller].procedure == procedure && call.waits == Waits::Nobody {
                sites.extend(call.from);
            } else if sight.chain(caller).any(|above| above.procedure == procedure) {
                return None;
            }
        }
        Some(sites)
    }

    /// Whether `procedure` is a loop around something that is called for each expression.
    fn is_driver_of_another(
        &self,
        procedure: Place,
        discerning: &BTreeMap<Place, [bool; 2]>,
    ) -> bool {
        // Each `if` of the nest has at least a test and a branch.
        let is_busy = |it: Place| self.reached(it)[0] >= 2 * (NEST as i64 - 1);
        let is_stepped = |(sight, call): (&Sight, &Call)| {
            call.caller.is_some_and(|caller| sight.calls[caller].procedure == procedure)
                && call.waits == Waits::Caller
                && discerning.get(&call.procedure) == Some(&[true; 2])
                && is_busy(call.procedure)
        };
        self.loop_sites(procedure).is_some_and(|it| !it.is_empty()) && self.calls().any(is_stepped)
    }
}

//! The rules of `spec/style.md`, each as a function from a trial to the faults that it shows.

use crate::code::{Code, Place};
use crate::evaluator::Evaluator;
use crate::sight::{Call, Jump, Sight, Waits};
use crate::trial::{Fault, Faults, Trial, Weight, slope};
use std::collections::{BTreeMap, BTreeSet};

/// What the rules are applied with.
pub struct Judge<'a> {
    pub code: &'a Code,
    pub evaluator: &'a Evaluator,
    /// The loop that recurs through nothing but its own call.
    pub bare: &'a Trial,
}

/// The calls of one run that break a rule in one way.
#[derive(Default)]
struct Sightings {
    calls: BTreeSet<usize>,
    /// Whether any is beneath the heart, which is proof that it is made by the evaluator.
    inside: bool,
}

impl Judge<'_> {
    pub fn is_heart(&self, call: &Call) -> bool {
        call.procedure == self.evaluator.heart
    }

    /// For each call, how many calls of the heart it is nested in.
    pub fn nesting(&self, sight: &Sight) -> Vec<i64> {
        let depths = sight.depths(|_, call| self.is_heart(call));
        sight.calls.iter().map(|call| call.caller.map_or(0, |caller| depths[caller])).collect()
    }

    /// The calls of the heart that are nested in no other.
    pub fn fresh_starts(&self, sight: &Sight) -> Vec<usize> {
        let nesting = self.nesting(sight);
        let is_fresh = |&at: &usize| nesting[at] == 0 && self.is_heart(&sight.calls[at]);
        (0..sight.calls.len()).filter(is_fresh).collect()
    }

    /// The nearest call that waits for each fresh start, with how often it does.
    fn starters(&self, sight: &Sight) -> BTreeMap<Place, i64> {
        let starter = |at| sight.chain(at).find(|call| call.waits != Waits::Nobody)?.from;
        tally(self.fresh_starts(sight).into_iter().filter_map(starter))
    }

    /// The sites at which a driver calls a bounce.
    pub fn drivers(&self) -> BTreeSet<Place> {
        let [small, large] = self.bare.sights.each_ref().map(|sight| self.starters(sight));
        let again = large.into_iter().filter(|(site, count)| small.get(site) < Some(count));
        again.map(|(site, _)| site).collect()
    }

    /// Those, and the like sites of drivers to which nothing ever returns.
    pub fn would_be_drivers(&self) -> BTreeSet<Place> {
        let Judge { code, evaluator, .. } = self;
        let starters = self.starters(self.bare.large()).into_keys();
        let starters: BTreeSet<Place> = starters.filter_map(|site| code.owner(site)).collect();
        let beside = starters.iter().flat_map(|&it| code.sites_in(it));
        let mut outer: BTreeSet<Place> = beside.filter_map(|site| code.target(site)).collect();
        outer.extend(starters);
        outer.retain(|it| *it != evaluator.heart && !evaluator.dispatchers.contains(it));
        let drives = code.sites.values().filter(|site| {
            let calls_a_thunk = site.operands == 0 && code.target(site).is_none();
            (calls_a_thunk || outer.contains(&site.owner)) && code.repeats(site)
        });
        drives.map(|site| site.id).chain(self.drivers()).collect()
    }

    /// `style.tail-calls` and `style.one-driver`.
    pub fn waiting(&self, trial: &Trial, drivers: &BTreeSet<Place>) -> Faults {
        let sightings = trial.sights.each_ref().map(|sight| self.waits_in(sight, drivers));
        let mut faults = Faults::new();
        for (&fault, Sightings { inside, .. }) in &sightings[1] {
            let none = BTreeSet::new();
            let calls = sightings.each_ref().map(|it| it.get(&fault).map_or(&none, |it| &it.calls));
            let deepest = [0, 1].map(|size| {
                let depths = trial.sights[size].depths(|at, _| calls[size].contains(&at));
                depths.into_iter().max().unwrap_or_default()
            });
            let happens = slope(calls.map(|calls| calls.len() as i64));
            let weight = Weight { piles_up: slope(deepest), happens };
            let is_twin = matches!(fault, Fault::Waits(site) if sightings[1].contains_key(&Fault::CallsDriver(site)));
            if (*inside || weight.piles_up > 0) && !is_twin {
                faults.insert(fault, weight);
            }
        }
        faults
    }

    /// The calls that wait while the heart runs, and are beneath it or beneath their own like.
    fn waits_in(&self, sight: &Sight, drivers: &BTreeSet<Place>) -> BTreeMap<Fault, Sightings> {
        let (nesting, hearts) = (self.nesting(sight), sight.sizes(|call| self.is_heart(call)));
        let mut found: BTreeMap<Fault, Sightings> = BTreeMap::new();
        for (at, call) in sight.calls.iter().enumerate() {
            let (Some(caller), Some(from)) = (call.caller, call.from) else { continue };
            let is_its_like = |above: &Call| above.from == call.from && above.waits == call.waits;
            if call.waits == Waits::Nobody
                || hearts[at] == 0
                || (nesting[at] == 0 && !sight.chain(caller).any(is_its_like))
            {
                continue;
            }
            let driven = drivers.contains(&from).then(|| self.call_of_driver(sight, caller));
            let fault = match (driven.flatten(), call.waits) {
                (Some(site), _) => Fault::CallsDriver(site),
                (None, Waits::Library) => Fault::WaitsInLibrary(from),
                (None, _) => Fault::Waits(from),
            };
            let sightings = found.entry(fault).or_default();
            sightings.calls.insert(at);
            sightings.inside |= nesting[at] > 0;
        }
        found
    }

    /// The site that started the driver of which the call `at` is one round.
    fn call_of_driver(&self, sight: &Sight, at: usize) -> Option<Place> {
        let driver = self.code.procedures.get(&sight.calls[at].procedure)?;
        let holder = driver.within.filter(|&it| driver.inline && it != self.evaluator.heart);
        let is_own = |site: Place| [Some(driver.id), holder].contains(&self.code.owner(site));
        let first = sight
            .chain(at)
            .find(|call| call.waits != Waits::Nobody || !call.from.is_some_and(is_own));
        first?.from.filter(|&site| !is_own(site))
    }

    /// `style.bounce`: the evaluator's calls nest deeper and deeper, and it never starts afresh.
    pub fn never_bouncing(&self, trial: &Trial) -> Faults {
        let piles_up = trial.slope(|sight| self.nesting(sight).into_iter().max().unwrap_or(0));
        let [few, many] = trial.sights.each_ref().map(|sight| self.fresh_starts(sight).len());
        if piles_up <= 0 || many > few || self.evaluator.is_loop {
            return Faults::new();
        }
        // The book bounces where a procedure's body is entered, so that is the call to point at.
        let sight = trial.large();
        let nesting = self.nesting(sight);
        let deepest = (0..nesting.len()).max_by_key(|&at| nesting[at]).unwrap_or_default();
        let entries = sight.chain(deepest).filter(|call| self.is_heart(call));
        let sites: Vec<Place> = entries.filter_map(|call| call.from).collect();
        let (counts, rounds) = (tally(sites.iter()), i64::from(crate::programs::SIZES[1]));
        // The last round enters the body and makes no call, so of equals the innermost is that one.
        let site = sites
            .iter()
            .min_by_key(|site| (counts[site] < rounds, self.evaluator.plain_sites.contains(site)));
        let weight = Weight { piles_up, happens: 1 };
        site.map(|&site| (Fault::NeverBounces(site), weight)).into_iter().collect()
    }

    /// `style.one-driver`, on a host with no tail calls: the driver's own calls nest.
    pub fn recurring_driver(&self) -> Faults {
        let deepest = |sight: &Sight| {
            let depths = sight.depths(|_, _| true);
            self.fresh_starts(sight)
                .into_iter()
                .map(|at| (depths[at], at))
                .max()
                .unwrap_or_default()
        };
        let piles_up = self.bare.slope(|sight| deepest(sight).0);
        let sight = self.bare.large();
        let sites = tally(sight.chain(deepest(sight).1).filter_map(|call| call.from));
        let site = sites.into_iter().max_by_key(|&(_, count)| count).filter(|_| piles_up > 0);
        let weight = Weight { piles_up, happens: 1 };
        site.map(|(site, _)| (Fault::DriverRecurs(site), weight)).into_iter().collect()
    }

    /// `style.own-control`. A jump that the bare loop makes too is a way to bounce. One that is
    /// made just once after all is evaluated is a way to stop.
    pub fn borrowing(&self, trial: &Trial) -> Faults {
        let jumps = |sight: &Sight| {
            let end = sight.count(self.evaluator.heart).reached;
            let (midway, late): (Vec<&Jump>, Vec<_>) =
                sight.jumps.iter().partition(|it| it.at < end);
            let fault = |jump: &Jump| Fault::Jumps(jump.site, jump.by);
            let again =
                |jump: &&Jump| late.iter().filter(|it| fault(it) == fault(jump)).count() > 1;
            tally(midway.into_iter().chain(late.iter().copied().filter(again)).map(fault))
        };
        let (usual, [small, large]) =
            (jumps(self.bare.large()), trial.sights.each_ref().map(jumps));
        let unusual = large.into_iter().filter(|(fault, _)| !usual.contains_key(fault));
        let weighed = unusual.map(|(fault, count)| {
            let happens = slope([small.get(&fault).copied().unwrap_or_default(), count]);
            (fault, Weight { piles_up: 0, happens })
        });
        weighed.collect()
    }

    /// `style.data-continuations`: closures that pile up on the way into a recursion, and are all
    /// called on the way out. One that is ever called twice stands for a procedure or an environment.
    pub fn continuations(&self, trial: &Trial, all: &[Trial]) -> Faults {
        let surplus = |trial: &Trial, it: Place| {
            trial.slope(|sight| sight.count(it).reached - sight.count(it).made)
        };
        let weighed = trial.large().counts.keys().filter_map(|&it| {
            let piles_up = trial.slope(|sight| sight.count(it).unused);
            let is_one = piles_up > 0
                && surplus(trial, it) == 0
                && all.iter().all(|other| surplus(other, it) <= 0);
            is_one.then_some((Fault::Continuation(it), Weight { piles_up, happens: piles_up }))
        });
        // Threads that wait for their turn pile up in the same way.
        weighed.filter(|_| !trial.part.as_ref().is_some_and(|part| part.starts_threads())).collect()
    }
}

/// How often each item comes.
pub fn tally<T: Ord>(items: impl Iterator<Item = T>) -> BTreeMap<T, i64> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

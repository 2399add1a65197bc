//! `style.no-operands`: which procedures are the evaluator's, and which of them take operands.

use crate::code::Place;
use crate::rules::{Judge, tally};
use crate::sight::{Call, Sight, Waits};
use crate::trial::{Fault, Faults, Trial};
use std::collections::BTreeSet;

/// The two ends of a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Helper,
    Receiver,
}

impl Judge<'_> {
    /// `drivers` are the sites that call bounces, and `would_be` those that only look as if they do.
    pub fn operands(
        &self,
        trial: &Trial,
        drivers: &BTreeSet<Place>,
        would_be: &BTreeSet<Place>,
    ) -> Faults {
        let sight = trial.large();
        let mut members = self.on_cycles(sight);
        members.extend(self.bounced(sight, drivers));
        members.retain(|&it| would_be.iter().all(|&site| self.code.owner(site) != Some(it)));
        members = &members - &self.ways_to_bind(sight);
        members.extend(&self.evaluator.dispatchers);
        // A machine that is one loop is given its program once, and keeps its registers itself.
        if trial.weight_of_reaching(self.evaluator.heart).happens > 0 {
            members.insert(self.evaluator.heart);
        }
        let takes_operands = |call: &&Call| {
            let Some(procedure) = self.code.procedures.get(&call.procedure) else { return false };
            let site = call.from.and_then(|site| self.code.sites.get(&site));
            let is_given_none =
                site.is_some_and(|it| it.operands == 0) && call.waits != Waits::Library;
            procedure.operands > 0 && !is_given_none && (!procedure.inline || self.is_heart(call))
        };
        let calls = sight.calls.iter().filter(|call| members.contains(&call.procedure));
        let guilty = calls.filter(takes_operands).map(|call| call.procedure);
        guilty.map(|it| (Fault::TakesOperands(it), trial.weight_of_reaching(it))).collect()
    }

    /// The procedures that are called on the way from the heart to the heart.
    fn on_cycles(&self, sight: &Sight) -> BTreeSet<Place> {
        let (nesting, hearts) = (self.nesting(sight), sight.sizes(|call| self.is_heart(call)));
        let calls = sight.calls.iter().enumerate();
        calls
            .filter(|&(at, _)| nesting[at] > 0 && hearts[at] > 0)
            .map(|(_, it)| it.procedure)
            .collect()
    }

    /// The helpers that only hand their results to a `lambda` of their caller's, as the book's
    /// `dequeue` does, and those `lambda`s. Together they are a `let`.
    fn ways_to_bind(&self, sight: &Sight) -> BTreeSet<Place> {
        let (mut binding, mut others) = (BTreeSet::new(), BTreeSet::new());
        for call in &sight.calls {
            let Some(helper) = call.caller.map(|at| &sight.calls[at]) else { continue };
            let home = helper.caller.map(|at| sight.calls[at].procedure);
            let is_receiver = self.code.procedures.get(&call.procedure).is_some_and(|it| {
                it.name.is_none() && it.operands > 0 && home.is_some() && it.within == home
            });
            let roles = [(Role::Helper, helper.procedure), (Role::Receiver, call.procedure)];
            if is_receiver { &mut binding } else { &mut others }.extend(roles);
        }
        binding.difference(&others).map(|&(_, procedure)| procedure).collect()
    }

    /// The procedures that lie on such a way if a bounce is counted as the call that it stands for.
    fn bounced(&self, sight: &Sight, drivers: &BTreeSet<Place>) -> BTreeSet<Place> {
        let Judge { code, evaluator, .. } = self;
        let is_bounce = |call: &Call| call.from.is_some_and(|site| drivers.contains(&site));
        let beneath = sight.depths(|_, call| is_bounce(call));
        let hearts = sight.sizes(|call| self.is_heart(call));
        let leading = (0..sight.calls.len()).filter(|&at| beneath[at] > 0 && hearts[at] > 0);
        let mut members: BTreeSet<Place> = leading.map(|at| sight.calls[at].procedure).collect();
        let bounces = || sight.calls.iter().filter(|call| is_bounce(call));
        members.extend(bounces().map(|call| call.procedure));

        // `(step bounce)` is a part of the driver.
        let steps = drivers.iter().filter_map(|site| code.sites.get(site));
        let steps = steps.filter(|site| site.operands <= 1).filter_map(|site| code.target(site));
        let steps: BTreeSet<Place> = steps.collect();
        members.retain(|it| !steps.contains(it));

        // What is called only by steps, and by thunks that do nothing else, is bounced too.
        let is_thunk = |it: Place| {
            code.procedures.get(&it).is_some_and(|it| it.name.is_none())
                && code.sites_in(it).count() == 1
        };
        let relays: BTreeSet<Place> = bounces().map(|call| call.procedure).collect();
        let relays: BTreeSet<Place> =
            relays.into_iter().filter(|it| steps.contains(it) || is_thunk(*it)).collect();
        let is_relayed = |call: &&Call| {
            let caller = call.caller.map(|caller| &sight.calls[caller]);
            call.waits == Waits::Nobody
                && caller.is_some_and(|it| is_bounce(it) && relays.contains(&it.procedure))
        };
        let relayed = tally(sight.calls.iter().filter(is_relayed).map(|call| call.procedure));
        let only = relayed
            .into_iter()
            .filter(|&(it, count)| count > 1 && count == sight.count(it).reached);
        members.extend(only.map(|(it, _)| it));

        // A procedure that returns a thunk to the driver makes the thunk's call.
        let resumes = |thunk: Place| {
            let mut targets = code.sites_in(thunk).filter_map(|site| code.target(site));
            targets.any(|it| it == evaluator.heart || evaluator.dispatchers.contains(&it))
        };
        let thunks: BTreeSet<Place> = bounces().map(|call| call.procedure).collect();
        let makers = thunks.into_iter().filter(|&it| resumes(it));
        let makers: BTreeSet<Place> =
            makers.filter_map(|it| code.procedures.get(&it)?.within).collect();
        let in_bounces = (0..sight.calls.len()).filter(|&at| beneath[at] > 0);
        members.extend(
            in_bounces.map(|at| sight.calls[at].procedure).filter(|it| makers.contains(it)),
        );
        members
    }
}

//! Finds the races of one run: two steps of different threads that use the same place, where one
//! writes it, and neither a `spawn`, a mutex nor a group puts them in an order.

use konform_spec::trace::story::{Effect, ObjectId, Place, Step, Story};
use serde::Serialize;
use std::collections::HashMap;

/// How many earlier uses of a place a step is held against.
const LOOKED_BACK: usize = 64;

/// Two steps that race, by their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(super) struct Race {
    first: usize,
    second: usize,
    /// If both write, the read before `first` from which `second` was worked out. The first write
    /// is then lost.
    stale: Option<usize>,
}

/// For each thread, the latest of its steps that must have come before.
type Clock<'s> = HashMap<&'s str, usize>;

/// For each step, its race with the latest step of each sort, read or write, that it races with.
pub(super) fn find(story: &Story) -> Vec<Race> {
    let mut clocks: HashMap<&str, Clock> = HashMap::new();
    let mut signalled: HashMap<ObjectId, Clock> = HashMap::new();
    let mut awaited: HashMap<&str, ObjectId> = HashMap::new();
    let (mut uses, mut races) = (HashMap::<Place, Vec<usize>>::new(), Vec::new());
    let writes = |index: usize| matches!(story.steps[index].effect, Some(Effect::Write(_)));
    for (second, step) in story.steps.iter().enumerate() {
        let thread = root(step);
        let clock = clocks.entry(thread).or_default();
        // A thread that waited has the mutex by its next step.
        if let Some(earlier) = awaited.remove(thread).and_then(|mutex| signalled.get(&mutex)) {
            join(clock, earlier);
        }
        clock.insert(thread, second);
        match &step.effect {
            None => {}
            Some(Effect::Spawn(child)) => {
                let inherited = clock.clone();
                clocks.insert(child, inherited);
            }
            Some(Effect::Wait(mutex)) => _ = awaited.insert(thread, *mutex),
            Some(Effect::Signal(mutex)) => join(signalled.entry(*mutex).or_default(), clock),
            Some(Effect::Read(place) | Effect::Write(place)) => {
                let is_unordered = |&index: &usize| match &story.steps[index] {
                    other if root(other) == thread => are_siblings(other, step),
                    other => clock.get(root(other)).is_none_or(|&known| known < index),
                };
                let uses = uses.entry(*place).or_default();
                let earlier = || uses.iter().rev().take(LOOKED_BACK).copied();
                let own = earlier().find(|it| !is_unordered(it)).filter(|&it| !writes(it));
                for sort in [true, false].into_iter().filter(|&sort| sort || writes(second)) {
                    let first = earlier().filter(is_unordered).find(|&it| writes(it) == sort);
                    let stale = own.filter(|&read| sort && writes(second) && Some(read) < first);
                    races.extend(first.map(|first| Race { first, second, stale }));
                }
                uses.push(second);
            }
        }
    }
    races
}

fn join<'s>(clock: &mut Clock<'s>, other: &Clock<'s>) {
    for (thread, &step) in other {
        clock.entry(thread).and_modify(|own| *own = step.max(*own)).or_insert(step);
    }
}

/// The thread that a step belongs to, whatever groups it is in.
fn root(step: &Step) -> &str {
    step.threads.running.split('.').next().unwrap_or_default()
}

/// Whether two steps are in different operands of one group, and not both in an `atomic` there.
fn are_siblings(one: &Step, other: &Step) -> bool {
    let level = one.groups.iter().zip(&other.groups).position(|(this, that)| this != that);
    let Some(level) = level else { return false };
    let is_atomic = |step: &Step| step.groups.iter().skip(level).any(|group| group.is_atomic);
    one.groups[level].serial == other.groups[level].serial && !(is_atomic(one) && is_atomic(other))
}

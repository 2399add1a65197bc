//! Remembers what each move did, so that it need not be run again in another state.
//!
//! A move depends only on its own thread and on the objects that it touches. Wherever those are as
//! they were, it has the same effects, whatever the other threads have done meanwhile.

use super::Branch;
use super::sketch::{PartId, Parts, Sketch};
use super::watch::{Footprint, Place};
use konform_spec::transcript::Line;
use rustc_hash::FxHashMap;

/// The moves that one search has run.
#[derive(Default)]
pub struct Shortcuts {
    by_thread: FxHashMap<PartId, Vec<Cases>>,
    bytes: usize,
}

/// The moves of one thread that touched the same places, by what they found there.
struct Cases {
    places: Vec<Place>,
    effects: FxHashMap<Vec<Option<PartId>>, Effects>,
}

struct Effects {
    /// What stands in the thread's place: itself unless it has ended or blocked, and those that it
    /// started or woke.
    threads: Vec<PartId>,
    /// What each place holds afterwards. Where nothing led to it any more, that is not known.
    holds: Vec<Option<PartId>>,
    /// What the rest was and became, if it changed.
    rest: Option<(PartId, PartId)>,
    /// Each with its length in bytes.
    printed: Vec<(Line, usize)>,
}

impl Shortcuts {
    /// Takes note of the move that was made last: that of `thread`, from the state `before`.
    pub fn learn(
        &mut self,
        before: &Sketch,
        thread: PartId,
        (branch, after): (&Branch, &Sketch),
        printed: Vec<(Line, usize)>,
    ) {
        let Footprint { mut places, made, is_open } = branch.watch.take_footprint();
        // An object that takes the place of an older one could not be told from it.
        if is_open || made.iter().any(|&place| before.object(place).is_some()) {
            return;
        }
        let mut threads = after.threads.to_vec();
        for other in without(&before.threads, thread) {
            let Some(at) = threads.iter().position(|&it| it == other) else { return };
            threads.remove(at);
        }
        places.sort_unstable();
        let [found, holds] =
            [before, after].map(|it| Vec::from_iter(places.iter().map(|&at| it.object(at))));
        self.bytes +=
            4 * size_of::<Effects>() + printed.iter().map(|(_, bytes)| bytes).sum::<usize>();
        let all = self.by_thread.entry(thread).or_default();
        let at = all.iter().position(|cases| cases.places == places).unwrap_or_else(|| {
            all.push(Cases { places, effects: FxHashMap::default() });
            all.len() - 1
        });
        let rest = (before.rest != after.rest).then_some((before.rest, after.rest));
        all[at].effects.insert(found, Effects { threads, holds, rest, printed });
    }

    /// The state that the move of `thread` leads to from `before`, and what it prints, if that is known.
    pub fn follow(
        &self,
        parts: &Parts,
        before: &Sketch,
        thread: PartId,
    ) -> Option<(Sketch, &[(Line, usize)])> {
        let (places, effects) = self.by_thread.get(&thread)?.iter().find_map(|cases| {
            let found: Vec<_> = cases.places.iter().map(|&place| before.object(place)).collect();
            Some((&cases.places, cases.effects.get(&found)?))
        })?;
        let rest = match effects.rest {
            Some((old, new)) => (old == before.rest).then_some(new)?,
            None => before.rest,
        };
        let mut threads: Box<[_]> =
            without(&before.threads, thread).chain(effects.threads.iter().copied()).collect();
        threads.sort_unstable();
        let holds = |place| match places.binary_search(&place) {
            Ok(at) => effects.holds[at],
            Err(_) => before.object(place),
        };
        let objects = parts.reach(threads.iter().copied().chain([rest]), holds)?.into();
        Parts::fit(threads.len()).then(|| (Sketch { threads, objects, rest }, &effects.printed[..]))
    }

    /// Roughly how much memory they take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

/// `threads` with one `thread` less.
fn without(threads: &[PartId], thread: PartId) -> impl Iterator<Item = PartId> {
    let gone = threads.iter().position(|&it| it == thread);
    (0..threads.len()).filter(move |&at| Some(at) != gone).map(|at| threads[at])
}

//! A state as a few numbers: one for each thread, and one for each object that can change.
//!
//! Threads pass through few states of their own, and it is their combinations that are many. So each
//! *part* of a state is described once and numbered. An object that can change goes by the place
//! that made it, and a state has a sketch only if no two of its objects come from one place.

use super::key::{Key, KeyWriter};
use super::watch::Place;
use super::{Branch, Move};
use crate::heap::Kind;
use crate::scheduler::Mark;
use crate::{Field, ThreadId, Value, Word};
use rustc_hash::FxHashMap;

/// Each thread is described by itself, with all that it shares, so many would cost too much.
const MOST_THREADS: usize = 16;
/// More objects that can change make a sketch no smaller than a key.
const MOST_OBJECTS: usize = 64;

/// The number of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PartId(u32);

/// A state in which two threads or more are poised, and none is in a group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sketch {
    /// Sorted.
    pub(super) threads: Box<[PartId]>,
    /// What each object holds, sorted by place.
    pub(super) objects: Box<[(Place, PartId)]>,
    /// The main thread's answer, and all else that belongs to no thread.
    pub(super) rest: PartId,
}

/// A thread, the contents of an object, or the rest.
#[derive(Default)]
struct Part {
    /// The objects that it points to.
    mentions: Vec<Place>,
    /// The mutex that a thread is about to wait for.
    awaits: Option<Place>,
    is_closed_mutex: bool,
}

/// What a part is, which its description starts with.
#[derive(Clone, Copy)]
enum Role {
    MainThread,
    OtherThread,
    Object,
    Mutex,
    Rest,
}

/// All the parts that one search has met.
#[derive(Default)]
pub struct Parts {
    numbers: FxHashMap<Key, PartId>,
    all: Vec<Part>,
    bytes: usize,
}

impl Sketch {
    /// How much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.threads) + size_of_val(&*self.objects)
    }

    pub(super) fn object(&self, place: Place) -> Option<PartId> {
        let at = self.objects.binary_search_by_key(&place, |&(place, _)| place).ok()?;
        Some(self.objects[at].1)
    }
}

impl Parts {
    /// The sketch of a branch, if it has one, and the move that gives each of its threads a turn.
    pub fn sketch(&mut self, branch: &Branch) -> Option<(Sketch, Vec<(PartId, Move)>)> {
        let rt = &branch.machine.rt;
        let threads: Vec<_> = rt.candidates().take(MOST_THREADS + 1).collect();
        let is_plain = threads.iter().all(|it| it.mark.is_poised() && it.path.len() == 1);
        if !is_plain || rt.in_group() || !Self::fit(threads.len()) {
            return None;
        }
        let (mut met, mut moves) = (Vec::new(), Vec::new());
        for thread in threads.into_iter().rev() {
            let role =
                if thread.path == [ThreadId::MAIN] { Role::MainThread } else { Role::OtherThread };
            let awaits = (thread.mark == Mark::AtMutex).then(|| Place::of(thread.value.0));
            let write = |key: &mut KeyWriter| key.thread(thread.cont, thread.value, thread.mark);
            let part =
                self.number(branch, role, Part { awaits, ..Part::default() }, write, &mut met)?;
            moves.push((part, Move::Turn(thread.path)));
        }
        let write = |key: &mut KeyWriter| {
            key.surroundings(&branch.machine);
            key.word(rt.scheduler.answer().to_word());
        };
        let rest = self.number(branch, Role::Rest, Part::default(), write, &mut met)?;
        let mut objects = Vec::new();
        while let Some(&object) = met.get(objects.len()) {
            let role = if object.is(Kind::Mutex) { Role::Mutex } else { Role::Object };
            let is_closed_mutex = object.is(Kind::Mutex) && rt.is_closed(Value(object));
            let part = Part { is_closed_mutex, ..Part::default() };
            let part = self.number(branch, role, part, |key| key.contents(rt, object), &mut met)?;
            objects.push((Place::of(object), part));
        }
        let mut threads: Box<[_]> = moves.iter().map(|&(part, _)| part).collect();
        threads.sort_unstable();
        objects.sort_unstable();
        Some((Sketch { threads, objects: objects.into(), rest }, moves))
    }

    /// Numbers the part that `write` starts to describe, and adds the objects that it mentions to `met`.
    fn number(
        &mut self,
        branch: &Branch,
        role: Role,
        part: Part,
        write: impl FnOnce(&mut KeyWriter),
        met: &mut Vec<Word>,
    ) -> Option<PartId> {
        let rt = &branch.machine.rt;
        let mut key = KeyWriter::new(&rt.heap, Some(branch.watch));
        key.number(role as u64);
        write(&mut key);
        let (key, mentioned) = key.finish(rt);
        for &object in &mentioned {
            match met.iter().find(|&&other| Place::of(other) == Place::of(object)) {
                Some(&other) if other == object => {}
                None if met.len() < MOST_OBJECTS => met.push(object),
                _ => return None,
            }
        }
        Some(*self.numbers.entry(key).or_insert_with_key(|key| {
            let mut mentions: Vec<_> = mentioned.into_iter().map(Place::of).collect();
            mentions.sort_unstable();
            mentions.dedup();
            self.bytes += key.bytes() + 2 * size_of::<Part>() + size_of_val(&*mentions);
            self.all.push(Part { mentions, ..part });
            PartId(self.all.len() as u32 - 1)
        }))
    }

    /// The threads whose turns between them lead to every transcript, as [`Branch::moves`] has them.
    /// Of several that are alike, one is enough.
    pub fn movers(&self, sketch: &Sketch) -> Vec<PartId> {
        let is_closed =
            |mutex| sketch.object(mutex).is_some_and(|it| self.part(it).is_closed_mutex);
        let would_block = |&thread: &PartId| self.part(thread).awaits.is_some_and(is_closed);
        let mut movers: Vec<_> =
            sketch.threads.iter().copied().filter(|it| !would_block(it)).collect();
        movers.dedup();
        if movers.is_empty() { sketch.threads[..1].to_vec() } else { movers }
    }

    /// The places of the objects that these parts lead to, given what each object holds.
    pub(super) fn reach(
        &self,
        roots: impl Iterator<Item = PartId>,
        holds: impl Fn(Place) -> Option<PartId>,
    ) -> Option<Vec<(Place, PartId)>> {
        let mut reached: Vec<(Place, PartId)> = Vec::with_capacity(8);
        let visit = |part, reached: &mut Vec<(Place, PartId)>| {
            for &place in &self.part(part).mentions {
                if reached.iter().all(|&(other, _)| other != place) {
                    reached.push((place, holds(place)?));
                }
            }
            Some(())
        };
        for root in roots {
            visit(root, &mut reached)?;
        }
        let mut visited = 0;
        while let Some(&(_, part)) = reached.get(visited) {
            visited += 1;
            visit(part, &mut reached)?;
        }
        reached.sort_unstable();
        (reached.len() <= MOST_OBJECTS).then_some(reached)
    }

    /// Whether a state with this many threads can have a sketch.
    pub(super) fn fit(threads: usize) -> bool {
        (2..=MOST_THREADS).contains(&threads)
    }

    /// How much memory they take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    fn part(&self, PartId(number): PartId) -> &Part {
        &self.all[number as usize]
    }
}

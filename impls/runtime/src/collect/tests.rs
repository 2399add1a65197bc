//! The collectors on the engines' heap, against a model: random graphs, changed between collections.

use crate::Field;
use crate::collect::Collector;
use crate::heap::{Heap, Kind, Word};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
enum Action {
    /// Makes a record that points to some roots' records, and makes it a root.
    Allocate(Vec<Index>),
    /// Makes a field of one root's record point to another's.
    Write(Index, Index, Index),
    Forget(Index),
    Collect,
}

fn action() -> impl Strategy<Value = Action> {
    prop_oneof![
        4 => prop::collection::vec(any::<Index>(), 0..5).prop_map(Action::Allocate),
        3 => any::<(Index, Index, Index)>().prop_map(|(record, field, target)| Action::Write(record, field, target)),
        3 => any::<Index>().prop_map(Action::Forget),
        1 => Just(Action::Collect),
    ]
}

/// A heap beside its model. A record's first field is its node's number, and the rest its edges.
struct World {
    heap: Heap,
    roots: Vec<(usize, Word)>,
    edges: Vec<Vec<usize>>,
}

impl World {
    fn act(&mut self, action: &Action, collector: Collector) {
        match action {
            Action::Allocate(targets) => {
                let targets = targets.iter().filter(|_| !self.roots.is_empty());
                let (nodes, words): (Vec<_>, Vec<_>) =
                    targets.map(|target| *target.get(&self.roots)).unzip();
                let fields = [vec![self.edges.len().to_word()], words].concat();
                self.roots.push((
                    self.edges.len(),
                    self.heap.allocate_from(Kind::Internal, 0, fields.into_iter()),
                ));
                self.edges.push(nodes);
            }
            Action::Collect => self.collect(collector),
            _ if self.roots.is_empty() => {}
            Action::Write(record, field, target) => {
                let ((node, record), (target, pointer)) =
                    (*record.get(&self.roots), *target.get(&self.roots));
                if !self.edges[node].is_empty() {
                    let field = field.index(self.edges[node].len());
                    self.edges[node][field] = target;
                    self.heap.set_field(record, 1 + field, pointer);
                }
            }
            Action::Forget(root) => drop(self.roots.remove(root.index(self.roots.len()))),
        }
    }

    fn collect(&mut self, collector: Collector) {
        let in_use = self
            .heap
            .collect(&mut self.roots.iter_mut().map(|(_, word)| word).collect::<Vec<_>>(), 0)
            .after;
        let roots = || self.roots.iter().map(|&(node, _)| node);
        let on_cycle =
            |&node: &usize| self.reached(self.edges[node].iter().copied()).contains(&node);
        let cycles =
            (0..self.edges.len()).filter(|_| collector == Collector::Refcount).filter(on_cycle);
        let (live, kept) =
            (self.words(self.reached(roots())), self.words(self.reached(roots().chain(cycles))));
        assert_eq!(in_use, kept);
        let figures = self.heap.figures(self.roots.iter().map(|&(_, word)| word).collect());
        assert_eq!(figures.leaked_words as usize, kept - live);
        self.assert_same_shape();
    }

    fn reached(&self, roots: impl Iterator<Item = usize>) -> BTreeSet<usize> {
        let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(roots));
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                pending.extend(&self.edges[node]);
            }
        }
        seen
    }

    fn words(&self, nodes: BTreeSet<usize>) -> usize {
        nodes.iter().map(|&node| 2 + self.edges[node].len()).sum()
    }

    fn assert_same_shape(&self) {
        let (mut places, mut pending) = (BTreeMap::new(), self.roots.clone());
        while let Some((node, record)) = pending.pop() {
            if let Some(earlier) = places.insert(node, record) {
                assert_eq!(earlier, record, "node {node} is no longer shared");
                continue;
            }
            let fields = self.heap.all_fields(record);
            assert_eq!(
                (usize::from_word(fields[0]), fields.len() - 1),
                (node, self.edges[node].len())
            );
            pending.extend(self.edges[node].iter().copied().zip(fields[1..].iter().copied()));
        }
    }
}

const COLLECTORS: &[Collector] = <Collector as strum::VariantArray>::VARIANTS;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn each_collector_keeps_what_the_model_keeps(actions in prop::collection::vec(action(), 0..120), stress: bool) {
        for &collector in COLLECTORS {
            let mut world = World { heap: Heap::new(collector, stress), roots: Vec::new(), edges: Vec::new() };
            actions.iter().chain([&Action::Collect]).for_each(|action| world.act(action, collector));
        }
    }
}

#[test]
fn a_chain_a_million_deep_is_kept_and_freed_on_a_small_stack() {
    let work = || {
        for &collector in COLLECTORS {
            let mut heap = Heap::new(collector, false);
            let mut chain =
                (0..1_000_000).fold(Word::NOTHING, |rest, _| heap.new_record(0, [rest]));
            assert_eq!(heap.collect(&mut [&mut chain], 0).after, 2_000_000);
            assert_eq!(heap.collect(&mut [], 0).after, 0);
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn gaps_are_joined_and_used_again_by_records_of_any_size() {
    for collector in [Collector::MarkSweep, Collector::Refcount] {
        let mut heap = Heap::new(collector, false);
        let mut kept = Word::NOTHING;
        for size in 1..2000 {
            let large = heap.new_record_of(0, (0..size).map(|_| Word::NOTHING));
            kept = heap.new_record(0, [kept]);
            heap.collect(&mut [&mut kept], 0);
            // Two million words are allocated in all, and a few thousand are ever in use.
            assert!(large.address() < 100_000, "{collector} has spread to {}", large.address());
        }
    }
}

#[test]
fn stress_catches_a_pointer_that_was_not_a_root() {
    for &collector in COLLECTORS {
        let outcome = std::panic::catch_unwind(|| {
            let mut heap = Heap::new(collector, true);
            let missed = heap.new_record(0, [Word::NOTHING]);
            let mut kept = heap.new_record(0, [Word::NOTHING]);
            heap.collect(&mut [&mut kept], 0);
            heap.set_field(kept, 0, missed);
            heap.collect(&mut [&mut kept], 0);
        });
        assert!(outcome.is_err(), "{collector} let a stale pointer pass");
    }
}

//! The search itself: it visits each distinct pair of a state and an output once.
//!
//! Where a state has a [`Sketch`] and a move has been run before, the next state is worked out from
//! the sketch alone. A machine is then built only when it is needed, by making the moves again from
//! the last one that there was.

use super::graph::{Graph, Node};
use super::outputs::{Output, Outputs, printed};
use super::{Bounds, ENGINE, ENTRY_BYTES};
use konform_reports::explore::{Bound, Divergence, Hang, HangKind, Witness};
use konform_runtime::{
    Branch, Key, Move, Options, PartId, Parts, Reduction, Schedule, Shortcuts, Sketch, Watch,
};
use konform_spec::core::Program;
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

/// What it costs to work a move out from a sketch, in steps.
const STEPS_PER_SHORTCUT: u64 = 50;

/// What a search has learnt.
#[derive(Default)]
pub(super) struct Findings {
    pub found: Vec<Witness>,
    pub hangs: Vec<Hang>,
    pub stopped: Option<Bound>,
    pub states: usize,
    pub divergence: Divergence,
}

/// Searches until it finds `wanted`, or with nothing wanted for every transcript.
pub(super) fn search(
    program: &Program,
    options: &Options,
    bounds: Bounds,
    wanted: Option<&[Line]>,
    reduction: Reduction,
) -> Findings {
    let watch = Watch::new(bounds.steps, reduction);
    let root = Branch::root(program, ENGINE, options, &watch);
    let mut sketches = reduction == Reduction::Full;
    loop {
        let mut search = Search {
            watch: &watch,
            bounds,
            most_output: options.output,
            is_listing: wanted.is_none(),
            sketches,
            outputs: Outputs::new(wanted),
            met: Met::default(),
            findings: Findings::default(),
        };
        match search.visit_all(root.clone()) {
            Break(Halt::StartAgain) => continue,
            Break(Halt::SketchMisled) => {
                sketches = false;
                continue;
            }
            Break(Halt::Reached(bound)) => search.findings.stopped = Some(bound),
            Break(Halt::Found) | Continue(()) => {}
        }
        return search.finish(root);
    }
}

struct Search<'p> {
    watch: &'p Watch,
    bounds: Bounds,
    /// In bytes.
    most_output: usize,
    is_listing: bool,
    /// Whether states are sketched where they can be.
    sketches: bool,
    outputs: Outputs<'p>,
    met: Met<'p>,
    findings: Findings,
}

/// The states that a search has met.
#[derive(Default)]
struct Met<'p> {
    frontier: VecDeque<Pending<'p>>,
    /// By the number of the output, and the state.
    nodes: FxHashMap<(u32, State), Node>,
    /// For each node but the first, the one that it was first reached from, and how.
    ways: Vec<Option<(Node, Way)>>,
    /// For each machine that was kept, the one that it came from, and by what schedule.
    trails: Vec<(Option<Trail>, Schedule)>,
    ended: FxHashSet<Output>,
    parts: Parts,
    shortcuts: Shortcuts,
    graph: Graph,
    bytes: usize,
}

#[derive(PartialEq, Eq, Hash)]
enum State {
    Whole(Key),
    Sketched(Sketch),
}

/// One of a state's moves.
#[derive(Clone, Copy)]
enum Way {
    /// The one at this place among its branch's moves.
    Nth(u32),
    /// That of this thread of its sketch.
    Thread(PartId),
}

/// Why a search ends with states still unvisited.
enum Halt {
    Found,
    Reached(Bound),
    /// A guess of the watch has failed.
    StartAgain,
    /// A machine met a limit or the end of a stride, where its sketch did not.
    SketchMisled,
}

/// A state whose moves have not been tried.
struct Pending<'p> {
    node: Node,
    output: Output,
    sketch: Option<Sketch>,
    /// Its own machine, or that of the last state before it which had one.
    anchor: Rc<Anchor<'p>>,
}

/// A machine, in the state of `node`.
struct Anchor<'p> {
    branch: Branch<'p>,
    node: Node,
    trail: Trail,
}

/// An index into a search's `trails`.
#[derive(Clone, Copy)]
struct Trail(usize);

/// How a state is reached.
#[derive(Clone, Copy, Default)]
struct Origin {
    way: Option<(Node, Way)>,
    trail: Option<Trail>,
    output: Output,
}

impl<'p> Search<'p> {
    fn visit_all(&mut self, root: Branch<'p>) -> ControlFlow<Halt> {
        self.arrive(root, Origin::default(), Schedule::default(), None)?;
        // Breadth first, an endless schedule hides no other, and short transcripts come first. One
        // that is wanted may lie deep, so then every other state is taken depth first.
        let mut dive = false;
        while let Some(mut pending) =
            if dive { self.met.frontier.pop_back() } else { self.met.frontier.pop_front() }
        {
            dive = !dive && !self.is_listing;
            let node = pending.node;
            let outcome = self.try_moves(&mut pending);
            if outcome.is_break() {
                self.met.graph.exit(node);
            }
            outcome?;
        }
        Continue(())
    }

    fn try_moves(&mut self, from: &mut Pending<'p>) -> ControlFlow<Halt> {
        let Some(sketch) = from.sketch.take() else {
            self.release(&from.anchor);
            for (place, chosen) in (0..).zip(from.anchor.branch.moves()) {
                self.make(from, Way::Nth(place), &chosen, None)?;
                self.stay_within_bounds()?;
            }
            return Continue(());
        };
        let mut moves = None;
        for thread in self.met.parts.movers(&sketch) {
            if !self.take_shortcut(from, &sketch, thread) {
                let moves = match &moves {
                    Some(moves) => moves,
                    None => moves.insert(self.build(from, &sketch)?),
                };
                let (_, chosen) =
                    moves.iter().find(|(it, _)| *it == thread).expect("they are alike");
                self.make(from, Way::Thread(thread), chosen, Some(&sketch))?;
            }
            self.stay_within_bounds()?;
        }
        self.met.bytes -= sketch.bytes();
        self.release(&from.anchor);
        Continue(())
    }

    /// Stops counting the memory of a machine that only the caller still has.
    fn release(&mut self, anchor: &Rc<Anchor>) {
        if Rc::strong_count(anchor) == 1 {
            self.met.bytes -= anchor.branch.bytes();
        }
    }

    /// Makes the move of `thread` without a machine, and says whether that could be done.
    fn take_shortcut(&mut self, from: &Pending<'p>, sketch: &Sketch, thread: PartId) -> bool {
        let Some((next, lines)) = self.met.shortcuts.follow(&self.met.parts, sketch, thread) else {
            return false;
        };
        if from.output.bytes + lines.iter().map(|(_, bytes)| bytes).sum::<usize>()
            > self.most_output
        {
            return false;
        }
        self.watch.charge(STEPS_PER_SHORTCUT);
        if let Some(output) = self.outputs.follow(from.output, lines)
            && let Some((node, sketch)) =
                self.admit(output, State::Sketched(next), Some((from.node, Way::Thread(thread))))
        {
            let anchor = Rc::clone(&from.anchor);
            self.met.frontier.push_back(Pending { node, output, sketch, anchor });
        }
        true
    }

    /// Gives a state its own machine, and gives the move of each of its threads.
    fn build(
        &mut self,
        state: &mut Pending<'p>,
        sketch: &Sketch,
    ) -> ControlFlow<Halt, Vec<(PartId, Move)>> {
        let Anchor { ref branch, node, trail } = *state.anchor;
        if node != state.node {
            let Some((branch, schedule)) = self.replay(branch.clone(), node, state.node) else {
                return Break(self.misled());
            };
            self.met.bytes += branch.bytes() + schedule.bytes() + ENTRY_BYTES;
            self.release(&state.anchor);
            let trail = self.extend(Some(trail), schedule);
            state.anchor = Rc::new(Anchor { branch, node: state.node, trail });
        }
        match self.met.parts.sketch(&state.anchor.branch) {
            Some((own, moves)) if own == *sketch => Continue(moves),
            _ => Break(self.misled()),
        }
    }

    fn misled(&self) -> Halt {
        match self.watch.was_mistaken() {
            true => Halt::StartAgain,
            false if self.watch.is_exhausted() => Halt::Reached(Bound::Steps),
            false => Halt::SketchMisled,
        }
    }

    /// Takes `branch`, which is in the state `from`, along the moves by which `to` was first reached.
    fn replay(
        &mut self,
        mut branch: Branch<'p>,
        from: Node,
        to: Node,
    ) -> Option<(Branch<'p>, Schedule)> {
        let way_to = |node: Node| self.met.ways[node.0 as usize].filter(|_| node != from);
        let ways: Vec<_> = std::iter::successors(way_to(to), |&(node, _)| way_to(node)).collect();
        let mut schedule = Schedule::default();
        for (_, way) in ways.into_iter().rev() {
            let chosen = match way {
                Way::Nth(place) => branch.moves().into_iter().nth(place as usize)?,
                Way::Thread(thread) => {
                    self.met.parts.sketch(&branch)?.1.into_iter().find(|(it, _)| *it == thread)?.1
                }
            };
            let more;
            (branch, more) = branch.after(&chosen);
            branch.shrink();
            schedule.append(&more);
        }
        Some((branch, schedule))
    }

    /// Runs a move on the machine of `from`.
    fn make(
        &mut self,
        from: &Pending<'p>,
        way: Way,
        chosen: &Move,
        sketch: Option<&Sketch>,
    ) -> ControlFlow<Halt> {
        let (next, schedule) = from.anchor.branch.after(chosen);
        if self.watch.was_mistaken() {
            return Break(Halt::StartAgain);
        }
        let trail = Some(from.anchor.trail);
        self.arrive(
            next,
            Origin { way: Some((from.node, way)), trail, output: from.output },
            schedule,
            sketch,
        )
    }

    /// Deals with the branch that `schedule` led to from `origin`, whose sketch was `before`.
    fn arrive(
        &mut self,
        mut branch: Branch<'p>,
        origin: Origin,
        schedule: Schedule,
        before: Option<&Sketch>,
    ) -> ControlFlow<Halt> {
        branch.shrink();
        let lines = printed(&branch, origin.output);
        let Some(output) = self.outputs.follow(origin.output, &lines) else { return Continue(()) };
        if branch.has_ended() {
            origin.way.inspect(|&(node, _)| self.met.graph.exit(node));
            return self.end(&branch, output, origin.trail, &schedule);
        }
        let state = match self.sketches.then(|| self.met.parts.sketch(&branch)).flatten() {
            Some((after, _)) => {
                if let (Some(before), Some((_, Way::Thread(thread)))) = (before, origin.way) {
                    self.met.shortcuts.learn(before, thread, (&branch, &after), lines);
                }
                State::Sketched(after)
            }
            None => State::Whole(branch.key()),
        };
        if let Some((node, sketch)) = self.admit(output, state, origin.way) {
            self.met.bytes += schedule.bytes() + branch.bytes() + ENTRY_BYTES;
            let anchor =
                Rc::new(Anchor { branch, node, trail: self.extend(origin.trail, schedule) });
            self.met.frontier.push_back(Pending { node, output, sketch, anchor });
        }
        Continue(())
    }

    /// Takes note of a way to a state. If that is new, gives its node and its sketch.
    fn admit(
        &mut self,
        output: Output,
        state: State,
        way: Option<(Node, Way)>,
    ) -> Option<(Node, Option<Sketch>)> {
        let Met { nodes, ways, graph, bytes, .. } = &mut self.met;
        let (node, news) = match nodes.entry((output.id, state)) {
            Entry::Occupied(known) => (*known.get(), None),
            Entry::Vacant(place) => {
                let (size, sketch) = match &place.key().1 {
                    State::Whole(key) => (key.bytes(), None),
                    State::Sketched(sketch) => (2 * sketch.bytes(), Some(sketch.clone())),
                };
                *bytes += size + ENTRY_BYTES;
                ways.push(way);
                (*place.insert(Node(ways.len() as u32 - 1)), Some(sketch))
            }
        };
        if let Some((from, _)) =
            way.filter(|_| self.is_listing && self.watch.reduction() == Reduction::Full)
        {
            graph.connect(from, node);
        }
        news.map(|sketch| (node, sketch))
    }

    fn extend(&mut self, trail: Option<Trail>, schedule: Schedule) -> Trail {
        self.met.trails.push((trail, schedule));
        Trail(self.met.trails.len() - 1)
    }

    fn end(
        &mut self,
        branch: &Branch,
        output: Output,
        trail: Option<Trail>,
        last: &Schedule,
    ) -> ControlFlow<Halt> {
        if let Some(limit) = branch.limit() {
            self.findings.stopped = Some(bound_of(limit));
            return Continue(());
        }
        if self.is_listing && self.findings.hangs.is_empty() && branch.has_left_threads_blocked() {
            let schedule = self.schedule(trail, last);
            self.findings.hangs.push(Hang { kind: HangKind::Blocked, schedule });
        }
        if !self.outputs.is_wanted(output) || !self.met.ended.insert(output) {
            return Continue(());
        }
        let schedule = self.schedule(trail, last);
        let transcript: Vec<Line> = branch.lines_from(0).map(|(line, _)| line).collect();
        self.met.bytes += schedule.len();
        self.met.bytes +=
            transcript.iter().map(|line| line.bytes() - 1 + ENTRY_BYTES).sum::<usize>();
        self.findings.found.push(Witness { transcript, schedule });
        if self.is_listing { Continue(()) } else { Break(Halt::Found) }
    }

    /// The whole schedule that follows `trail` and then `last`.
    fn schedule(&self, trail: Option<Trail>, last: &Schedule) -> String {
        let back = std::iter::successors(trail, |&Trail(at)| self.met.trails[at].0);
        let parts: Vec<&Schedule> = back.map(|Trail(at)| &self.met.trails[at].1).collect();
        let mut schedule = Schedule::default();
        parts.into_iter().rev().chain([last]).for_each(|part| schedule.append(part));
        schedule.to_string()
    }

    fn stay_within_bounds(&self) -> ControlFlow<Halt> {
        let Met { bytes, parts, shortcuts, graph, ways, .. } = &self.met;
        let graph = if self.watch.reduction() == Reduction::Full { graph.bytes() } else { 0 };
        let bytes = bytes + self.outputs.bytes + parts.bytes() + shortcuts.bytes() + graph;
        if self.watch.is_exhausted() {
            Break(Halt::Reached(Bound::Steps))
        } else if ways.len() > self.bounds.states.min(u32::MAX as usize - 1) {
            Break(Halt::Reached(Bound::States))
        } else if bytes >> 20 >= self.bounds.memory {
            Break(Halt::Reached(Bound::Memory))
        } else {
            Continue(())
        }
    }

    fn finish(mut self, root: Branch<'p>) -> Findings {
        if self.is_listing && self.watch.reduction() == Reduction::Full {
            let livelock = self.livelock(root);
            self.findings.hangs.splice(..0, livelock);
        }
        self.outputs.divergence.next_lines.sort();
        Findings {
            states: self.met.ways.len(),
            divergence: self.outputs.divergence,
            ..self.findings
        }
    }

    /// A schedule to a state from which none ends. One that the search has not looked beyond may.
    fn livelock(&mut self, mut root: Branch<'p>) -> Option<Hang> {
        let mut graph = std::mem::take(&mut self.met.graph);
        self.met.frontier.drain(..).for_each(|pending| graph.exit(pending.node));
        let trap = graph.trap(self.met.ways.len())?;
        self.watch.allow(u64::MAX);
        root.shrink();
        let (_, schedule) = self.replay(root, Node(0), trap)?;
        Some(Hang { kind: HangKind::Livelock, schedule: schedule.to_string() })
    }
}

fn bound_of(limit: LimitKind) -> Bound {
    match limit {
        LimitKind::Steps => Bound::Steps,
        LimitKind::Heap => Bound::Heap,
        LimitKind::Output => Bound::Output,
    }
}

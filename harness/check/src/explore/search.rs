//! The search itself: it visits each distinct pair of a state and an output once.

use super::{Bounds, ENGINE};
use crate::transcript::line_meets;
use konform_reports::explore::{Bound, Divergence, Witness};
use konform_runtime::{Branch, Key, Options, Schedule, Watch};
use konform_spec::core::Program;
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;
use std::collections::{HashMap, HashSet, VecDeque};
use std::ops::ControlFlow::{self, Break, Continue};

/// What a table spends on an entry, besides what the entry points to.
const ENTRY_BYTES: usize = 64;

/// What a search has learnt.
#[derive(Default)]
pub(super) struct Findings {
    pub found: Vec<Witness>,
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
) -> Findings {
    let watch = Watch::new(bounds.steps);
    let root = Branch::root(program, ENGINE, options, &watch);
    loop {
        let mut search = Search::new(&watch, bounds, wanted);
        match search.visit_all(root.clone()) {
            Break(Halt::StartAgain) => continue,
            Break(Halt::Reached(bound)) => search.findings.stopped = Some(bound),
            Break(Halt::Found) | Continue(()) => {}
        }
        search.findings.divergence.next_lines.sort();
        return search.findings;
    }
}

struct Search<'p> {
    watch: &'p Watch,
    bounds: Bounds,
    wanted: Option<&'p [Line]>,
    frontier: VecDeque<Pending<'p>>,
    seen: HashSet<(Output, Key)>,
    /// The output that each line makes of each other output. Equal texts are thus equal `Output`s.
    outputs: HashMap<(Output, Line), Output>,
    ended: HashSet<Output>,
    /// For each state, the one that it was first reached from, and how.
    trails: Vec<(Option<Trail>, Schedule)>,
    bytes: usize,
    findings: Findings,
}

/// Why a search ends with states still unvisited.
enum Halt {
    Found,
    Reached(Bound),
    /// The watch has learnt that fewer turns are private than it thought.
    StartAgain,
}

/// A state whose moves have not been tried.
struct Pending<'p> {
    branch: Branch<'p>,
    origin: Origin,
}

/// How a state was reached.
#[derive(Clone, Copy, Default)]
struct Origin {
    trail: Option<Trail>,
    output: Output,
}

/// An index into a search's `trails`.
#[derive(Clone, Copy)]
struct Trail(usize);

/// The start of a transcript.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Output {
    id: usize,
    lines: usize,
    bytes: usize,
}

impl<'p> Search<'p> {
    fn new(watch: &'p Watch, bounds: Bounds, wanted: Option<&'p [Line]>) -> Self {
        let (frontier, seen, outputs, ended, trails, bytes, findings) = Default::default();
        Self { watch, bounds, wanted, frontier, seen, outputs, ended, trails, bytes, findings }
    }

    fn visit_all(&mut self, root: Branch<'p>) -> ControlFlow<Halt> {
        self.arrive(root, Origin::default(), Schedule::default())?;
        // Breadth first, an endless schedule hides no other, and short transcripts come first. One
        // that is wanted may lie deep, so then every other state is taken depth first.
        let mut dive = false;
        while let Some(Pending { branch, origin }) =
            if dive { self.frontier.pop_back() } else { self.frontier.pop_front() }
        {
            self.bytes -= branch.bytes();
            dive = !dive && self.wanted.is_some();
            for chosen in branch.moves() {
                let (next, schedule) = branch.after(&chosen);
                if self.watch.was_mistaken() {
                    return Break(Halt::StartAgain);
                }
                self.arrive(next, origin, schedule)?;
                self.stay_within_bounds()?;
            }
        }
        Continue(())
    }

    /// Deals with the branch that `schedule` led to from `origin`.
    fn arrive(
        &mut self,
        mut branch: Branch<'p>,
        origin: Origin,
        schedule: Schedule,
    ) -> ControlFlow<Halt> {
        branch.shrink();
        let Some(output) = self.follow(origin.output, &branch) else {
            return Continue(());
        };
        if let Some(limit) = branch.limit() {
            self.findings.stopped = Some(bound_of(limit));
        } else if branch.has_ended() {
            let is_wanted = self.wanted.is_none_or(|wanted| wanted.len() == output.lines);
            if is_wanted && self.ended.insert(output) {
                self.record(&branch, origin.trail, &schedule);
                return if self.wanted.is_some() { Break(Halt::Found) } else { Continue(()) };
            }
        } else {
            let key = branch.key();
            let bytes = key.bytes() + schedule.bytes() + branch.bytes() + 2 * ENTRY_BYTES;
            if self.seen.insert((output, key)) {
                self.bytes += bytes;
                self.findings.states += 1;
                let trail = Some(Trail(self.trails.len()));
                self.trails.push((origin.trail, schedule));
                self.frontier.push_back(Pending { branch, origin: Origin { trail, output } });
            }
        }
        Continue(())
    }

    /// The output that is all that `branch` has printed, which starts with `output`, unless it is not wanted.
    fn follow(&mut self, mut output: Output, branch: &Branch) -> Option<Output> {
        let end = own_output(branch).len();
        for (line, length) in branch.lines_from(output.bytes) {
            let bytes = output.bytes + length;
            if bytes > end {
                break;
            }
            if let Some(wanted) = self.wanted {
                if !wanted.get(output.lines).is_some_and(|wanted| line_meets(wanted, &line)) {
                    self.diverge(output.lines, Some(&line));
                    return None;
                }
                self.diverge(output.lines + 1, None);
            }
            let new = Output { id: self.outputs.len() + 1, lines: output.lines + 1, bytes };
            output = *self.outputs.entry((output, line)).or_insert_with(|| {
                self.bytes += length - 1 + 2 * ENTRY_BYTES;
                new
            });
        }
        Some(output)
    }

    /// Notes that a schedule prints `matched` of the wanted lines, and perhaps then some `other`.
    fn diverge(&mut self, matched: usize, other: Option<&Line>) {
        const KEPT: usize = 100;
        let Divergence { lines_matched, next_lines } = &mut self.findings.divergence;
        if matched > *lines_matched {
            (*lines_matched, *next_lines) = (matched, Vec::new());
        }
        if matched == *lines_matched && next_lines.len() < KEPT {
            let new = other.filter(|other| next_lines.iter().all(|known| *other != known));
            next_lines.extend(new.map(Line::to_string));
        }
    }

    fn record(&mut self, branch: &Branch, trail: Option<Trail>, last: &Schedule) {
        let back = std::iter::successors(trail, |&Trail(at)| self.trails[at].0);
        let parts: Vec<&Schedule> = back.map(|Trail(at)| &self.trails[at].1).collect();
        let mut schedule = Schedule::default();
        parts.into_iter().rev().chain([last]).for_each(|part| schedule.append(part));
        let schedule = schedule.to_string();
        let transcript: Vec<Line> = branch.lines_from(0).map(|(line, _)| line).collect();
        self.bytes += schedule.len();
        self.bytes += transcript.iter().map(|line| line.bytes() - 1 + ENTRY_BYTES).sum::<usize>();
        self.findings.found.push(Witness { transcript, schedule });
    }

    fn stay_within_bounds(&self) -> ControlFlow<Halt> {
        if self.watch.is_exhausted() {
            Break(Halt::Reached(Bound::Steps))
        } else if self.findings.states > self.bounds.states {
            Break(Halt::Reached(Bound::States))
        } else if self.bytes >> 20 >= self.bounds.memory {
            Break(Halt::Reached(Bound::Memory))
        } else {
            Continue(())
        }
    }
}

/// The transcript without a line that names a limit, nor one that the output limit may have cut.
fn own_output<'b>(branch: &'b Branch) -> &'b str {
    let dropped = branch.limit().map_or(0, |limit| 1 + usize::from(limit == LimitKind::Output));
    let text = branch.transcript();
    text.rmatch_indices('\n').nth(dropped).map_or("", |(end, _)| &text[..=end])
}

fn bound_of(limit: LimitKind) -> Bound {
    match limit {
        LimitKind::Steps => Bound::Steps,
        LimitKind::Heap => Bound::Heap,
        LimitKind::Output => Bound::Output,
    }
}

//! The engines' own steps, and how they line up.

use super::Places;
use konform_spec::trace::{FrameId, Slot, State, Threads, Trace};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

/// The traces of a program whose text has these places.
pub(super) fn data(traces: &[Trace], places: &Places, width: usize) -> Value {
    let mut tables = Tables { places, texts: Table::new(), threads: Table::new() };
    let engines: Vec<Engine> = traces.iter().map(|trace| tables.engine(trace, width)).collect();
    let (texts, threads) = (tables.texts.entries, tables.threads.entries);
    json!({ "engines": engines, "texts": texts, "threads": threads, "beats": beats(traces) })
}

/// For each position of the stepper, the state of each engine. An engine that reaches a milestone
/// early waits there for the others. One past its last state means that it has ended.
fn beats(traces: &[Trace]) -> Vec<Vec<usize>> {
    let mut stretches: Vec<_> = traces.iter().map(stretches).collect();
    let mut beats = Vec::new();
    loop {
        let next: Vec<Option<Range<usize>>> = stretches.iter_mut().map(Iterator::next).collect();
        let all = || next.iter().zip(traces);
        if all().any(|(stretch, trace)| stretch.is_none() && trace.is_cut) {
            return beats;
        }
        let beat = |offset: usize| -> Vec<usize> {
            let state = |(stretch, trace): (&Option<Range<usize>>, &Trace)| match stretch {
                Some(stretch) => (stretch.start + offset).min(stretch.end - 1),
                None => trace.states.len(),
            };
            all().map(state).collect()
        };
        match next.iter().flatten().map(Range::len).max() {
            Some(longest) => beats.extend((0..longest).map(beat)),
            None => return beats.into_iter().chain([beat(0)]).collect(),
        }
    }
}

/// The positions of a trace's states, in runs that each end with a milestone or with the trace.
fn stretches(trace: &Trace) -> impl Iterator<Item = Range<usize>> {
    let stretches = trace.states.split_inclusive(|state| state.milestone.is_some());
    stretches.scan(0, |end, stretch| {
        *end += stretch.len();
        Some(*end - stretch.len()..*end)
    })
}

/// What the traces share.
struct Tables<'t> {
    places: &'t Places,
    texts: Table<String>,
    threads: Table<&'t Threads>,
}

#[derive(Serialize)]
struct Engine<'t> {
    name: &'t str,
    states: Vec<Shown<'t>>,
    frames: Vec<(&'t str, usize, usize, Option<FrameId>, usize)>,
    /// What is printed after the last state.
    output: &'t str,
    cut: bool,
}

#[derive(Serialize)]
struct Shown<'t> {
    /// Each piece's role, and its entry in `texts`.
    pieces: Vec<(&'static str, usize)>,
    cont: FrameId,
    nesting: u32,
    rule: Option<&'t str>,
    span: Option<[usize; 2]>,
    milestone: Option<String>,
    threads: usize,
    heap: (usize, Option<usize>),
    /// What was printed since the state before.
    output: &'t str,
}

impl<'t> Tables<'t> {
    fn engine(&mut self, trace: &'t Trace, width: usize) -> Engine<'t> {
        let mut printed = 0;
        let states = trace.states.iter().map(|state| {
            let output = &trace.transcript[printed..state.printed];
            printed = state.printed;
            self.state(trace, state, width, output)
        });
        let states = states.collect();
        let frames = trace.frames.0.iter().map(|frame| {
            let [work, env] = [&frame.work, &frame.env].map(|text| self.texts.enter(text.clone()));
            (frame.kind, work, env, frame.below, frame.depth)
        });
        let output = &trace.transcript[printed..];
        Engine { name: trace.engine, states, frames: frames.collect(), output, cut: trace.is_cut }
    }

    fn state(
        &mut self,
        trace: &Trace,
        state: &'t State,
        width: usize,
        output: &'t str,
    ) -> Shown<'t> {
        let mut pieces = Vec::new();
        for (text, slot) in state.pieces() {
            pieces.push(("word", self.texts.enter(text.into())));
            pieces.extend(slot.map(|slot| {
                let role =
                    if slot == Slot::Focus && state.is_value { "value" } else { slot.into() };
                (role, self.texts.enter(trace.fill(state, slot, width / 2)))
            }));
        }
        Shown {
            pieces,
            cont: state.cont,
            nesting: state.nesting,
            rule: state.rule,
            span: state.span.range().and_then(|range| self.places.of(range)),
            milestone: state.milestone.map(|milestone| milestone.to_string()),
            threads: self.threads.enter(&state.threads),
            heap: (state.heap.in_use, state.heap.live),
            output,
        }
    }
}

/// Things that recur, each written once.
struct Table<T> {
    entries: Vec<T>,
    positions: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Table<T> {
    fn new() -> Self {
        Self { entries: Vec::new(), positions: HashMap::new() }
    }

    fn enter(&mut self, entry: T) -> usize {
        *self.positions.entry(entry).or_insert_with_key(|entry| {
            self.entries.push(entry.clone());
            self.entries.len() - 1
        })
    }
}

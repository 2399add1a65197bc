//! The steppers: a page for the engines' traces of one program, and one for a collection.

use crate::snippet::Source;
use crate::terminal::visible;
use konform_spec::diagnostic::Span;
use konform_spec::rules::Rule;
use konform_spec::trace::{CollectionTrace, FrameId, Slot, State, Threads, Trace};
use minijinja::{Value, context};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;
use std::ops::Range;

/// The page that steps through `traces` side by side. There is at least one.
pub fn render(source: Source, language: &str, traces: &[Trace], width: usize) -> String {
    let mut page = Page::new(source.text);
    let engines: Vec<Engine> = traces.iter().map(|trace| page.engine(trace, width)).collect();
    let Page { listing, texts, threads, .. } = page;
    let (texts, threads) = (texts.entries, threads.entries);
    let data = context!(listing, texts, threads, engines, beats => beats(traces));
    let errors = traces[0].observation.errors.iter().take(ERRORS_SHOWN);
    super::render(
        "trace.html",
        context! {
            name => source.name,
            language,
            data,
            cut => traces.iter().find(|trace| trace.is_cut).map(|trace| trace.states.len()),
            errors => errors.map(|error| source.locate(error)).collect::<Vec<_>>(),
            rules => rules(traces.iter().flat_map(|trace| &trace.states).filter_map(|it| it.rule)),
        },
    )
}

/// The page that steps through the collection of the image in the file `name`.
pub fn render_collection(name: &str, trace: &CollectionTrace) -> String {
    let CollectionTrace { collector, start, steps, is_cut, transcript } = trace;
    super::render(
        "collection.html",
        context! {
            name,
            collector,
            transcript,
            data => context!(start, steps),
            cut => is_cut.then_some(steps.len()),
            rules => rules(steps.iter().map(|step| step.rule)),
        },
    )
}

const ERRORS_SHOWN: usize = 10;

fn rules<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Value> {
    let used = names.collect::<BTreeSet<_>>().into_iter().filter_map(Rule::named);
    used.map(|rule| context!(name => rule.name, step => rule.step)).collect()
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

/// What the engines' traces share on the page.
struct Page<'t> {
    /// The program, with its control characters written out.
    listing: String,
    /// For each byte of the program, where it is in `listing` as JavaScript counts.
    offsets: Vec<usize>,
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

impl<'t> Page<'t> {
    fn new(program: &str) -> Self {
        let (mut listing, mut offsets, mut length) = (String::new(), Vec::new(), 0);
        for c in program.chars() {
            let shown = if c == '\n' { c.into() } else { visible(&String::from(c)) };
            offsets.extend(std::iter::repeat_n(length, c.len_utf8()));
            length += shown.encode_utf16().count();
            listing += &shown;
        }
        offsets.push(length);
        Self { listing, offsets, texts: Table::new(), threads: Table::new() }
    }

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
        Engine { name: trace.engine, states, frames: frames.collect(), output }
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
            span: self.span(state.span),
            milestone: state.milestone.map(|milestone| milestone.to_string()),
            threads: self.threads.enter(&state.threads),
            heap: (state.heap.in_use, state.heap.live),
            output,
        }
    }

    fn span(&self, span: Span) -> Option<[usize; 2]> {
        let Range { start, end } = span.range()?;
        Some([*self.offsets.get(start)?, *self.offsets.get(end)?])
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

//! What the stepper shows, as the data that its script takes. The script and its style are in
//! `reports/stepper/`, and serve `trace --html`, `explore --html` and the playground alike.

mod engines;
mod outcomes;
mod parting;
mod races;
mod story;

pub use outcomes::{Exploration, Outcome};
pub use parting::Runs;

use crate::json::make_visible;
use crate::mistakes::KnownMistake;
use crate::terminal::visible;
use konform_spec::rules::Rule;
use konform_spec::trace::story::Story;
use konform_spec::trace::{CollectionTrace, Trace};
use serde_json::{Map, Value, json};
use std::ops::Range;

macro_rules! joined {
    ($($file:literal),*) => { concat!($(include_str!(concat!("../../", $file)), "\n"),*) };
}

/// A script that defines `mountStepper` and `mountExploration`, among others. It loads nothing.
pub const SCRIPT: &str = joined!(
    "templates/elements.js",
    "stepper/address.js",
    "stepper/charts.js",
    "stepper/collection.js",
    "stepper/controls.js",
    "stepper/engines.js",
    "stepper/exploration.js",
    "stepper/layout.js",
    "stepper/legend.js",
    "stepper/memory.js",
    "stepper/mistake.js",
    "stepper/mount.js",
    "stepper/panels.js",
    "stepper/source.js",
    "stepper/threads.js",
    "stepper/timeline.js"
);

/// The style of what [`SCRIPT`] draws. It goes with the colours of `templates/style.css`.
pub const STYLE: &str = joined!(
    "stepper/stepper.css",
    "stepper/collection.css",
    "stepper/engines.css",
    "stepper/exploration.css",
    "stepper/memory.css"
);

/// The steps of a program or of a heap image.
#[derive(Clone, Debug)]
pub struct Recording {
    /// The name of its file.
    pub name: String,
    /// The name of its language or its collector.
    pub language: String,
    /// The most characters for any one thing that is written.
    pub width: usize,
    /// The mistakes that were asked for.
    pub mistakes: Vec<KnownMistake>,
    /// A sentence for each of them that is not made.
    pub warnings: Vec<String>,
    /// The steps.
    pub recorded: Recorded,
}

/// The sorts of [`Recording`].
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each variant's comment explains its fields")]
pub enum Recorded {
    /// A program's own steps, and those of each engine that was asked for.
    Program { story: Story, traces: Vec<Trace> },
    /// A right run of a program, and one with the mistakes.
    Mistaken(Runs),
    /// A right collection, and the transcript of one with the mistakes if there are any.
    Collection { trace: CollectionTrace, mistaken: Option<Vec<String>> },
}

impl Recording {
    /// Whether the steps that are shown first end before the run does.
    pub fn is_cut(&self) -> bool {
        match &self.recorded {
            Recorded::Program { story, traces } => {
                story.is_cut || traces.iter().any(|it| it.is_cut)
            }
            Recorded::Mistaken(runs) => runs.right.is_cut || runs.wrong.is_cut,
            Recorded::Collection { trace, .. } => trace.is_cut,
        }
    }

    /// What `mountStepper` takes. `stepper/data.d.ts` has its types.
    pub fn data(&self) -> Value {
        let mut data = match &self.recorded {
            Recorded::Program { story, traces } => json!({
                "kind": "program",
                "run": story::data(story),
                "traces": engines::data(traces, &Places::of_text(&story.listing), self.width),
                "rules": rules(traces.iter().flat_map(|it| &it.states).filter_map(|it| it.rule)),
            }),
            Recorded::Mistaken(Runs { right, wrong, parting }) => json!({
                "kind": "mistaken",
                "right": story::data(right),
                "wrong": story::data(wrong),
                "parting": parting,
            }),
            Recorded::Collection { trace, mistaken } => json!({
                "kind": "collection",
                "start": trace.start,
                "steps": trace.steps,
                "cut": trace.is_cut,
                "transcript": trace.transcript,
                "mistaken": mistaken,
                "rules": rules(trace.steps.iter().map(|step| step.rule)),
            }),
        };
        (data["mistakes"], data["warnings"]) = (json!(self.mistakes), json!(self.warnings));
        make_visible(&mut data);
        data
    }
}

/// The text of each of these rules, by its name.
fn rules<'a>(names: impl Iterator<Item = &'a str>) -> Map<String, Value> {
    let used = std::collections::BTreeSet::from_iter(names).into_iter().filter_map(Rule::named);
    used.map(|it| (it.name.into(), json!({"text": it.text, "step": it.step}))).collect()
}

/// For each byte of a program, where JavaScript counts it once control characters are written out.
struct Places(Vec<usize>);

impl Places {
    fn of_text(program: &str) -> Self {
        let (mut offsets, mut length) = (Vec::new(), 0);
        for c in program.chars() {
            offsets.extend(std::iter::repeat_n(length, c.len_utf8()));
            length += if c == '\n' { 1 } else { visible(&String::from(c)).encode_utf16().count() };
        }
        offsets.push(length);
        Self(offsets)
    }

    fn of(&self, Range { start, end }: Range<usize>) -> Option<[usize; 2]> {
        Some([*self.0.get(start)?, *self.0.get(end)?])
    }
}

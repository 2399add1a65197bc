//! A trace, one state a line, with output, thread switches and collections in their places.

use super::stats::grouped;
use super::{FAINT, GOOD, STRONG, collection, story, visible};
use crate::stepper::{Recorded, Recording};
use anstyle::{AnsiColor, Style};
use konform_spec::trace::{Frame, FrameId, Slot, State, Threads, Trace};
use std::fmt::Write;

pub(super) const CONTROL: Style = AnsiColor::Cyan.on_default();
pub(super) const NOTE: Style = AnsiColor::Yellow.on_default();

/// An engine's states if one was asked for, and otherwise the steps of the program or collector.
pub fn recording(recording: &Recording) -> String {
    let width = recording.width;
    match &recording.recorded {
        Recorded::Program { story, traces } => match traces.first() {
            Some(trace) if trace.is_cut || story.is_cut => render(trace, width),
            Some(trace) => render(trace, width) + &story::waits(story, trace.states.len()),
            None => story::render(story),
        },
        Recorded::Mistaken(runs) => story::compared(runs, &recording.mistakes),
        Recorded::Collection { trace, mistaken } => {
            let outcome = |wrong| story::outcomes(&trace.transcript, wrong);
            collection::render(trace, width) + &mistaken.as_deref().map(outcome).unwrap_or_default()
        }
    }
}

/// The whole of a trace. A stack is written out until it is `width` characters long.
fn render(trace: &Trace, width: usize) -> String {
    let mut page = Page::new(trace.states.len());
    let mut last: Option<&State> = None;
    for (index, state) in trace.states.iter().enumerate() {
        page.output(&trace.transcript[last.map_or(0, |it| it.printed)..state.printed]);
        if let Some(last) = last {
            page.changes(last, state);
        }
        let indent = " ".repeat(state.nesting as usize);
        page.step(index, &format!("{indent}{}", line(trace, state, width)));
        if state.pieces().any(|(_, slot)| slot == Some(Slot::Cont)) {
            for id in last.map_or(0, |it| it.frames_met)..state.frames_met {
                let definition = definition(FrameId(id), &trace.frames.0[id]);
                page.aside(FAINT, &format!("{indent}    where {definition}"));
            }
        }
        last = Some(state);
    }
    page.output(&trace.transcript[last.map_or(0, |it| it.printed)..]);
    if trace.is_cut {
        page.cut(trace.states.len());
    }
    page.text
}

fn line(trace: &Trace, state: &State, width: usize) -> String {
    let mut line = String::new();
    for (text, slot) in state.pieces() {
        line += &text.replace('\n', " ");
        let Some(slot) = slot else { continue };
        let style = match slot {
            Slot::Focus => STRONG,
            Slot::Env => Style::new(),
            Slot::Cont | Slot::Stack => CONTROL,
        };
        _ = write!(line, "{style}{}{style:#}", visible(&trace.fill(state, slot, width)));
    }
    line + &state.rule.map(|rule| format!("  {FAINT}→ {rule}{FAINT:#}")).unwrap_or_default()
}

/// A continuation, as the call of its constructor.
fn definition(id: FrameId, Frame { kind, work, env, below, .. }: &Frame) -> String {
    let Some(below) = below else { return format!("{id} = ({kind})") };
    let gap = if env.is_empty() { "" } else { " " };
    format!("{id} = ({kind} «{work}»{gap}{env} {below})")
}

/// Numbered lines, and what is said between them.
pub(super) struct Page {
    pub text: String,
    margin: usize,
}

impl Page {
    pub fn new(steps: usize) -> Self {
        Self { text: String::new(), margin: steps.to_string().len().max(3) }
    }

    /// `styled` is made visible already.
    pub fn step(&mut self, index: usize, styled: &str) {
        _ = writeln!(self.text, "{FAINT}{:>1$}{FAINT:#}  {styled}", index + 1, self.margin);
    }

    pub fn aside(&mut self, style: Style, text: &str) {
        _ = writeln!(self.text, "{:1$}  {style}{2}{style:#}", "", self.margin, visible(text));
    }

    pub fn output(&mut self, printed: &str) {
        printed.lines().for_each(|line| self.aside(GOOD, &format!("│ {line}")));
    }

    pub fn cut(&mut self, length: usize) {
        let length = grouped(length as u64);
        self.aside(
            NOTE,
            &format!("… the trace is cut here, at step {length}; --length shows more"),
        );
    }

    fn changes(&mut self, last: &State, state: &State) {
        let Threads { running, ready, blocked } = &*state.threads;
        if *running != last.threads.running {
            let queue = |name, threads: &[String]| match threads {
                [] => String::new(),
                _ => format!("; {name}: {}", threads.join(" ")),
            };
            let (ready, blocked) = (queue("ready", ready), queue("blocked", blocked));
            self.aside(NOTE, &format!("── {running} runs{ready}{blocked}"));
        }
        let changed = state.globals.iter().filter(|binding| !last.globals.contains(binding));
        let changed: Vec<&str> = changed.map(String::as_str).collect();
        if !changed.is_empty() {
            self.aside(NOTE, &format!("── top level: {}", changed.join(", ")));
        }
        if state.heap.collections != last.heap.collections {
            let kept = grouped(state.heap.in_use as u64);
            self.aside(NOTE, &format!("── a collection keeps {kept} words"));
        }
    }
}

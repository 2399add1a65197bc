//! Tells the collection of a heap image step by step, from the events that the collector reported.

use crate::{Collector, Event, collect_image};
use konform_spec::image::{FieldKind, Image};
use konform_spec::trace::{Board, Change, CollectionStep, CollectionTrace, Colour, Drawn, Space};
use std::collections::HashSet;
use std::iter::once;

/// The most words that the steps' changes may hold together. Each change holds a whole record.
const MOST_WORDS: usize = 1 << 20;

/// Collects an image, and describes the first `length` steps.
pub fn trace_image(image: &Image, collector: Collector, length: usize) -> CollectionTrace {
    let collected = collect_image(image, collector);
    let start = board(image, collector);
    let mut narrator = Narrator { image, collector, board: start.clone(), just_copied: false };
    let largest = start.from.iter().map(|record| record.words.len()).max().unwrap_or(1);
    let length = length.min((MOST_WORDS / largest).max(1));
    let told = collected.events.iter().take(length + 1).map(|&event| narrator.tell(event));
    let mut steps: Vec<_> = told.collect();
    steps.extend(narrator.leak());
    let is_cut = steps.len() > length;
    steps.truncate(length);
    let (collector, transcript) = (collector.into(), collected.transcript);
    CollectionTrace { collector, start, steps, is_cut, transcript }
}

fn board(image: &Image, collector: Collector) -> Board {
    let record = |&at: &usize| {
        let fields = image.fields(image.memory()[at]).iter();
        let spaces = fields.map(|&field| (field == FieldKind::Pointer).then_some(Space::From));
        let words = image.memory()[at..].iter().copied().zip(once(None).chain(spaces)).collect();
        let count = (collector == Collector::Refcount).then_some(0);
        Drawn { at, words, colour: Colour::White, count }
    };
    Board {
        registers: image.registers().iter().map(|&root| (root, Some(Space::From))).collect(),
        from: image.records().iter().map(record).collect(),
        to: (collector == Collector::Copying).then(Vec::new),
        scan: 0,
    }
}

struct Narrator<'i> {
    image: &'i Image,
    collector: Collector,
    board: Board,
    /// Whether the last event was a copy, made for the pointer that moves next.
    just_copied: bool,
}

impl Narrator<'_> {
    fn tell(&mut self, event: Event) -> CollectionStep {
        let step = self.step(event);
        step.changes.iter().for_each(|change| self.board.apply(change));
        self.just_copied = matches!(event, Event::Copied { .. });
        step
    }

    fn step(&self, event: Event) -> CollectionStep {
        let paint = |at, colour| vec![self.edit(Space::From, at, |it| it.colour = colour)];
        let (rule, caption, changes) = match event {
            Event::Copied { from, to, .. } => (
                "gc.forward",
                format!("Copy the record at {from} to {to}, and leave a forwarding address."),
                self.copy(from, to),
            ),
            Event::RootMoved { index, target } => {
                let content = (target as i64, Some(Space::To));
                let changes = vec![Change::Register { index, content }];
                return self.moved(&format!("Register {}", index + 1), target, changes);
            }
            Event::FieldMoved { at, target } => {
                let content = (target as i64, Some(Space::To));
                let changes = vec![self.edit(Space::To, at, |it| it.words[at - it.at] = content)];
                return self.moved(&format!("The field at {at} in to-space"), target, changes);
            }
            Event::Scanned { scan } => {
                let done = self.board.scan;
                let end = if scan == self.board.free() { ", where it meets free" } else { "" };
                let blacken = self.edit(Space::To, done, |it| it.colour = Colour::Black);
                let caption = format!("The copy at {done} is done. Scan moves to {scan}{end}.");
                ("gc.copy-order", caption, vec![blacken, Change::Scan { scan }])
            }
            Event::Grey { at } => {
                let caption = format!("The record at {at} is reached, and turns grey.");
                ("gc.mark", caption, paint(at, Colour::Grey))
            }
            Event::Black { at } => {
                let caption =
                    format!("The record at {at} points to nothing white, and turns black.");
                ("gc.mark", caption, paint(at, Colour::Black))
            }
            Event::Counted { at, count } => {
                let has_risen = self.find(Space::From, at).1.count < Some(count);
                let what = if has_risen { "is counted" } else { "is gone" };
                let caption =
                    format!("A pointer to the record at {at} {what}: its count is {count}.");
                ("gc.count", caption, vec![self.edit(Space::From, at, |it| it.count = Some(count))])
            }
            Event::Freed { at } => {
                let (rule, reason) = match self.collector {
                    Collector::Refcount => ("gc.count", "has a count of 0"),
                    _ => ("gc.mark", "is still white"),
                };
                (
                    rule,
                    format!("The record at {at} {reason}, and is freed."),
                    paint(at, Colour::Freed),
                )
            }
        };
        CollectionStep { caption, rule, changes }
    }

    fn copy(&self, from: usize, to: usize) -> Vec<Change> {
        let record =
            Drawn { at: to, colour: Colour::Grey, ..self.find(Space::From, from).1.clone() };
        let forwarding = [(self.image.forward(), None), (to as i64, Some(Space::To))];
        let forward = self.edit(Space::From, from, |it| {
            it.colour = Colour::Forwarded;
            it.words.iter_mut().for_each(|(_, space)| *space = None);
            it.words[..2].copy_from_slice(&forwarding);
        });
        let index = self.board.records(Space::To).len();
        vec![forward, Change::Record { space: Space::To, index, record }]
    }

    fn moved(&self, pointer: &str, target: usize, changes: Vec<Change>) -> CollectionStep {
        let (rule, caption) = match self.just_copied {
            true => ("gc.copy-order", format!("{pointer} now points to the copy at {target}.")),
            false => (
                "gc.forward",
                format!("{pointer} finds a forwarding address, and takes it: {target}."),
            ),
        };
        CollectionStep { caption, rule, changes }
    }

    /// A last step for what counting has kept and tracing would have freed, if there is any.
    fn leak(&self) -> Option<CollectionStep> {
        if self.collector != Collector::Refcount {
            return None;
        }
        let events = collect_image(self.image, Collector::MarkSweep).events.into_iter();
        let garbage: HashSet<usize> = events
            .filter_map(|event| if let Event::Freed { at } = event { Some(at) } else { None })
            .collect();
        let changes: Vec<Change> = (self.board.from.iter())
            .filter(|record| record.colour != Colour::Freed && garbage.contains(&record.at))
            .map(|record| self.edit(Space::From, record.at, |it| it.colour = Colour::Leaked))
            .collect();
        let caption = "No count is 0, so what no root reaches is leaked.".to_owned();
        (!changes.is_empty()).then_some(CollectionStep { caption, rule: "gc.leak", changes })
    }

    fn edit(&self, space: Space, address: usize, edit: impl FnOnce(&mut Drawn)) -> Change {
        let (index, record) = self.find(space, address);
        let mut record = record.clone();
        edit(&mut record);
        Change::Record { space, index, record }
    }

    /// The record that holds the word at `address`, and its position.
    fn find(&self, space: Space, address: usize) -> (usize, &Drawn) {
        let records = self.board.records(space);
        let index = records.partition_point(|record| record.at <= address) - 1;
        (index, &records[index])
    }
}

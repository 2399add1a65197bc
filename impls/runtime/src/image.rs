//! Collects a `.heap` image, with the code that collects the engines' heap.

use crate::Options;
use crate::collect::{Collector, Event, FREED, Shapes, copying, mark_sweep, refcount};
use konform_spec::diagnostic::Diagnostic;
use konform_spec::image::{FieldKind, Image};
use konform_spec::observation::Observation;
use konform_spec::transcript::Line;
use std::fmt::Display;

/// What a run of an image shows: the collector's lines, or the error that the image was refused with.
pub fn run_image(image: Result<&Image, &Diagnostic>, options: &Options) -> Observation {
    let (transcript, errors): (Vec<_>, _) = match image {
        Ok(image) => {
            let lines = collect_image(image, options.collector).transcript;
            (lines.into_iter().map(Line::Printed).collect(), Vec::new())
        }
        Err(error) => (vec![Line::error(error.kind)], vec![error.clone()]),
    };
    if let Some(monitor) = options.monitor {
        transcript.iter().for_each(|line| monitor.printed(&format!("{line}\n")));
        errors.iter().for_each(|error| monitor.failed(error));
    }
    Observation { transcript, errors, ..Observation::default() }
}

/// What a collector made of an image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CollectedImage {
    /// The lines that `konform run` prints.
    pub transcript: Vec<String>,
    /// Every step that the collector took.
    pub events: Vec<Event>,
}

/// Runs one collection on an image.
pub fn collect_image(image: &Image, collector: Collector) -> CollectedImage {
    let mut exercise = Exercise::new(image);
    let transcript = match collector {
        Collector::Copying => exercise.copy(),
        Collector::MarkSweep => {
            let (live, freed) = exercise.survivors(mark_sweep::collect);
            vec![line("live", &live), line("freed", &freed)]
        }
        Collector::Refcount => {
            let (kept, freed) = exercise.survivors(refcount::collect);
            let (reachable, _) = Exercise::new(image).survivors(mark_sweep::collect);
            let (live, leaked): (Vec<_>, Vec<_>) =
                kept.iter().partition(|at| reachable.binary_search(at).is_ok());
            vec![line("live", &live), line("freed", &freed), line::<usize>("leaked", &leaked)]
        }
    };
    CollectedImage { transcript, events: exercise.events }
}

fn line<T: Display>(label: &str, numbers: &[T]) -> String {
    numbers.iter().fold(label.to_owned(), |line, number| line + " " + &number.to_string())
}

/// An image's shapes. Its records have no room for a colour or a count, so those are kept beside it.
struct Exercise<'a> {
    image: &'a Image,
    notes: Vec<u32>,
    events: Vec<Event>,
}

impl<'a> Exercise<'a> {
    fn new(image: &'a Image) -> Self {
        Self { image, notes: vec![0; image.memory().len()], events: Vec::new() }
    }

    fn copy(&mut self) -> Vec<String> {
        let (mut registers, mut from) =
            (self.image.registers().to_vec(), self.image.memory().to_vec());
        let mut to = vec![0; from.len()];
        copying::collect(
            self,
            &mut from,
            &mut to,
            0,
            &mut registers.iter_mut().collect::<Vec<_>>(),
        );
        vec![line("registers", &registers), line("to", &to), line("from", &from)]
    }

    /// The records that a collector keeps, and those that it frees.
    fn survivors(
        &mut self,
        collect: fn(&mut Self, &mut [i64], &[usize]),
    ) -> (Vec<usize>, Vec<usize>) {
        let roots: Vec<usize> = self.image.registers().iter().map(|&root| root as usize).collect();
        collect(self, &mut self.image.memory().to_vec(), &roots);
        self.image.records().iter().partition(|&&at| self.notes[at] != FREED)
    }
}

impl Shapes for Exercise<'_> {
    type Word = i64;

    const BLANK: i64 = 0;

    fn size(&self, tag: i64) -> usize {
        1 + self.image.fields(tag).len()
    }

    fn target(&self, tag: i64, offset: usize, word: i64) -> Option<usize> {
        (self.image.fields(tag)[offset - 1] == FieldKind::Pointer).then_some(word as usize)
    }

    fn root_target(&self, root: i64) -> Option<usize> {
        Some(root as usize)
    }

    fn retarget(&self, _pointer: i64, address: usize) -> i64 {
        address as i64
    }

    fn forwarding_address(&self, memory: &[i64], at: usize) -> Option<usize> {
        (memory[at] == self.image.forward()).then(|| memory[at + 1] as usize)
    }

    fn leave_forwarding_address(&self, memory: &mut [i64], at: usize, copy: usize) {
        memory[at..at + 2].copy_from_slice(&[self.image.forward(), copy as i64]);
    }

    fn note(&self, _memory: &[i64], at: usize) -> u32 {
        self.notes[at]
    }

    fn set_note(&mut self, _memory: &mut [i64], at: usize, note: u32) {
        self.notes[at] = note;
    }

    fn free(&mut self, _memory: &mut [i64], at: usize) {
        self.notes[at] = FREED;
    }

    fn witness(&mut self, event: Event) {
        self.events.push(event);
    }
}

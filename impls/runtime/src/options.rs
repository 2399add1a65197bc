//! How to run a program.

use crate::{Collection, Collector};
use konform_spec::diagnostic::Diagnostic;
use konform_spec::limits;
use std::num::NonZeroU32;

/// The settings of one run.
#[derive(Clone)]
pub struct Options<'m> {
    /// Which collector reclaims the heap.
    pub collector: Collector,
    /// Whether to collect at every safe point.
    pub stress: bool,
    /// The time slice, if not the language's own.
    pub slice: Option<NonZeroU32>,
    /// The most words that may be in use after a collection.
    pub heap: usize,
    /// The most steps that the engine may take.
    pub steps: Option<u64>,
    /// The most bytes that the transcript may hold.
    pub output: usize,
    /// Whether the observation holds the transcript. A monitor is given it either way.
    pub keep_transcript: bool,
    /// Who follows the run as it goes.
    pub monitor: Option<&'m dyn Monitor>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            collector: Collector::default(),
            stress: false,
            slice: None,
            heap: limits::HEAP_WORDS,
            steps: None,
            output: limits::OUTPUT_BYTES,
            keep_transcript: true,
            monitor: None,
        }
    }
}

/// Follows a run as it goes.
pub trait Monitor {
    /// Takes the next piece of the transcript, line ends and `=>` lines included.
    fn printed(&self, _text: &str) {}

    /// Takes the error behind the `=> error` line just printed.
    fn failed(&self, _error: &Diagnostic) {}

    /// Takes the figures of a collection that has just ended.
    fn collected(&self, _collection: &Collection) {}

    /// Takes the size of the objects that a primitive is about to make, in words.
    fn allocating(&self, _words: usize) {}

    /// Asked every few thousand steps. True ends the run with no further line.
    fn interrupted(&self) -> bool {
        false
    }
}

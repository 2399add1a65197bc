//! The settings of a run, which directives and flags both give, and how each is written.

use crate::error::unknown;
use konform_runtime::{Collector, Options};
use konform_spec::limits;
use std::num::NonZeroU32;
use strum::VariantArray;

/// How to run a program. What is not set is left to the next source, and last to the runtime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The time slice.
    pub slice: Option<NonZeroU32>,
    /// The most words in use after a collection.
    pub heap: Option<usize>,
    /// The most machine steps.
    pub steps: Option<u64>,
    /// The most bytes of transcript.
    pub output: Option<usize>,
    /// The collector.
    pub gc: Option<Collector>,
}

impl Settings {
    /// These settings, with the gaps filled from `fallback`.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            slice: self.slice.or(fallback.slice),
            heap: self.heap.or(fallback.heap),
            steps: self.steps.or(fallback.steps),
            output: self.output.or(fallback.output),
            gc: self.gc.or(fallback.gc),
        }
    }

    /// The runtime's options for these settings.
    pub fn options<'a>(self) -> Options<'a> {
        let usual = Options::default();
        Options {
            collector: self.gc.unwrap_or(usual.collector),
            slice: self.slice,
            heap: self.heap.unwrap_or(usual.heap),
            steps: self.steps,
            output: self.output.unwrap_or(usual.output),
            ..usual
        }
    }

    /// The flags of `konform run` that give these settings.
    pub fn flags(self) -> Vec<String> {
        fn flag(name: &str, value: Option<impl ToString>) -> Vec<String> {
            value.map(|value| vec![name.to_owned(), value.to_string()]).unwrap_or_default()
        }
        let Self { slice, heap, steps, output, gc } = self;
        let flags = [
            flag("--gc", gc),
            flag("--slice", slice),
            flag("--heap", heap),
            flag("--steps", steps),
            flag("--output", output),
        ];
        flags.concat()
    }
}

/// Reads a time slice.
pub fn slice(text: &str) -> Result<NonZeroU32, String> {
    let slice = number(text, u32::MAX.into())? as u32;
    NonZeroU32::new(slice).ok_or("a slice must be at least 1, or no thread would ever run".into())
}

/// Reads a heap limit.
pub fn heap(text: &str) -> Result<usize, String> {
    Ok(number(text, limits::MAX_HEAP_WORDS as u64)? as usize)
}

/// Reads an output limit.
pub fn output(text: &str) -> Result<usize, String> {
    Ok(number(text, u32::MAX.into())? as usize)
}

/// Reads a number of steps or of objects.
pub fn count(text: &str) -> Result<u64, String> {
    number(text, u64::MAX)
}

/// Reads a bound on what the host holds in memory.
pub fn size(text: &str) -> Result<usize, String> {
    Ok(number(text, usize::MAX as u64)? as usize)
}

/// Reads a collector's name.
pub fn collector(name: &str) -> Result<Collector, String> {
    let names = Collector::VARIANTS.iter().map(Collector::to_string);
    name.parse().map_err(|_| unknown("collector", name, names))
}

fn number(text: &str, most: u64) -> Result<u64, String> {
    let digits = text.replace('_', "");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("expected a whole number, such as 4096 or 1_000_000".into());
    }
    digits
        .parse()
        .ok()
        .filter(|&number| number <= most)
        .ok_or(format!("the most allowed is {most}"))
}

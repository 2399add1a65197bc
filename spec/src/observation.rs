//! Everything that one run of a program shows.

use crate::diagnostic::Diagnostic;
use crate::transcript::Line;
use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut};
use strum::{EnumCount, VariantArray};

/// The result of running one program on one engine with one collector.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Observation {
    /// Printed output and `=>` lines in order.
    pub transcript: Vec<Line>,
    /// The error behind each `=> error` line.
    pub errors: Vec<Diagnostic>,
    /// The limit that ended the run, which the transcript's last line then names.
    pub limit: Option<LimitKind>,
    /// The counts that every engine and collector must agree on.
    pub stats: Stats,
    /// The figures that differ from one engine or collector to the next.
    pub machine: MachineFigures,
}

impl Observation {
    /// Whether the run met neither an error nor a limit.
    pub fn is_clean(&self) -> bool {
        self.errors.is_empty() && self.limit.is_none()
    }
}

/// What a run can run out of.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum LimitKind {
    /// Machine steps.
    Steps,
    /// Words in use after a collection.
    Heap,
    /// Bytes of transcript.
    Output,
}

/// The program's objects, counted by kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stats {
    /// How many the program made.
    pub allocated: Counts,
    /// How many can be reached at the end, from the last value and the globals.
    pub live: Counts,
}

/// A kind of object that a program makes, whatever engine runs it.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    EnumCount,
    VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum ObjectKind {
    /// Procedures and delayed operands.
    Closures,
    /// List cells and mutable pairs.
    Pairs,
    /// References, and variables that can be assigned or aliased.
    Cells,
    /// Captured continuations.
    Continuations,
    /// Mutexes.
    Mutexes,
    /// Scheme's vectors.
    Vectors,
    /// Scheme's strings.
    Strings,
    /// Instances of Scheme's record types.
    Records,
}

/// A number for each kind of object. In JSON, an object with every kind as a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts([u64; ObjectKind::COUNT]);

impl Counts {
    /// Every kind with its count, zero or not.
    pub fn iter(&self) -> impl Iterator<Item = (ObjectKind, u64)> {
        ObjectKind::VARIANTS.iter().copied().zip(self.0)
    }
}

impl Index<ObjectKind> for Counts {
    type Output = u64;

    #[inline]
    fn index(&self, kind: ObjectKind) -> &u64 {
        &self.0[kind as usize]
    }
}

impl IndexMut<ObjectKind> for Counts {
    #[inline]
    fn index_mut(&mut self, kind: ObjectKind) -> &mut u64 {
        &mut self.0[kind as usize]
    }
}

impl Serialize for Counts {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de> Deserialize<'de> for Counts {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut counts = Counts::default();
        for (kind, count) in
            std::collections::BTreeMap::<ObjectKind, u64>::deserialize(deserializer)?
        {
            counts[kind] = count;
        }
        Ok(counts)
    }
}

/// What a run cost on one engine with one collector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MachineFigures {
    /// The engine's own steps.
    pub steps: u64,
    /// Words allocated over the whole run.
    pub allocated_words: u64,
    /// The most words in use after a collection, or reachable at the end.
    pub peak_live_words: u64,
    /// How many times the collector ran.
    pub collections: u64,
    /// Words that the collector holds at the end although nothing reaches them.
    pub leaked_words: u64,
}

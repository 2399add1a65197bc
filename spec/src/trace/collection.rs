//! What a traced collection of a heap image shows: each step in words, and what it changes.

use serde::Serialize;

/// The steps of one collection.
#[derive(Clone, Debug)]
pub struct CollectionTrace {
    /// The collector's name.
    pub collector: &'static str,
    /// The heap before the first step.
    pub start: Board,
    /// The steps, in order.
    pub steps: Vec<CollectionStep>,
    /// Whether there were more steps than the trace has room for.
    pub is_cut: bool,
    /// The lines that `konform run` prints.
    pub transcript: Vec<String>,
}

/// One thing that a collector does.
#[derive(Clone, Debug, Serialize)]
pub struct CollectionStep {
    /// What it does, in a sentence.
    pub caption: String,
    /// The name of the rule that says so.
    pub rule: &'static str,
    /// What it changes.
    pub changes: Vec<Change>,
}

/// The heap in mid-collection, as one would draw it.
#[derive(Clone, Debug, Serialize)]
pub struct Board {
    /// The roots.
    pub registers: Vec<Content>,
    /// The records of the image.
    pub from: Vec<Drawn>,
    /// The copies so far, if the collector copies.
    pub to: Option<Vec<Drawn>>,
    /// The address in to-space of the first record that has not been scanned.
    pub scan: usize,
}

/// A record.
#[derive(Clone, Debug, Serialize)]
pub struct Drawn {
    /// Its address.
    pub at: usize,
    /// Its tag and its fields.
    pub words: Vec<Content>,
    /// What the collector knows of it.
    pub colour: Colour,
    /// The pointers to it that have been counted, if the collector counts.
    pub count: Option<u32>,
}

/// A word, and the space that it points into if it is a pointer.
pub type Content = (i64, Option<Space>);

/// One of the two spaces. A collector that does not copy has only the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Space {
    /// Where the records start.
    From,
    /// Where they are copied.
    To,
}

/// How far a collector has got with a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Colour {
    /// It has not been reached.
    White,
    /// It has been reached, but not looked inside.
    Grey,
    /// All that it points to has been reached.
    Black,
    /// It has been copied, and holds the copy's address.
    Forwarded,
    /// Its words have been given back.
    Freed,
    /// No root reaches it, but it will never be freed.
    Leaked,
}

/// A change to the [`Board`].
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[allow(missing_docs, reason = "each change's comment explains its fields")]
pub enum Change {
    /// The register at `index` now holds `content`.
    Register { index: usize, content: Content },
    /// The record at `index` among those of `space` is now `record`. The index may be a new one.
    Record { space: Space, index: usize, record: Drawn },
    /// The scan pointer is now at `scan`.
    Scan { scan: usize },
}

impl Board {
    /// Makes a change.
    pub fn apply(&mut self, change: &Change) {
        match *change {
            Change::Register { index, content } => self.registers[index] = content,
            Change::Scan { scan } => self.scan = scan,
            Change::Record { space, index, ref record } => {
                let records = match space {
                    Space::From => &mut self.from,
                    Space::To => self.to.get_or_insert_default(),
                };
                match records.get_mut(index) {
                    Some(old) => *old = record.clone(),
                    None => records.push(record.clone()),
                }
            }
        }
    }

    /// The records of a space, by rising address.
    pub fn records(&self, space: Space) -> &[Drawn] {
        match space {
            Space::From => &self.from,
            Space::To => self.to.as_deref().unwrap_or_default(),
        }
    }

    /// The address in to-space after the last copy.
    pub fn free(&self) -> usize {
        self.records(Space::To).last().map_or(0, |last| last.at + last.words.len())
    }
}

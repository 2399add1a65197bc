//! The procedures, calls and branches in a submission's text, as its watcher describes them.

use serde::Deserialize;
use std::collections::{BTreeMap, HashMap};

/// A procedure, a call or a branch in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
pub struct Place(pub u64);

/// All that is known of the text.
#[derive(Default)]
pub struct Code {
    sources: HashMap<String, String>,
    pub procedures: BTreeMap<Place, Procedure>,
    pub sites: BTreeMap<Place, Site>,
    /// The procedure that each place is in. A procedure counts as being in itself.
    owners: HashMap<Place, Place>,
    /// The procedures that are bound to each variable.
    bound: HashMap<String, Vec<Place>>,
}

/// One entry of a watcher's description.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Description {
    Source { file: String, text: String },
    Procedure(Procedure),
    Site(Site),
    Branch { id: Place, owner: Place },
}

#[derive(Deserialize)]
pub struct Procedure {
    pub id: Place,
    pub file: String,
    pub line: u32,
    pub name: Option<String>,
    /// What its variable is known by.
    binding: Option<String>,
    pub operands: usize,
    /// The procedure whose text holds it.
    pub within: Option<Place>,
    /// Whether it is only the host's way to write a loop or a `let`.
    #[serde(default)]
    pub inline: bool,
    /// Whether it can be suspended, as Python's generators can.
    #[serde(default)]
    pub generator: bool,
}

/// A call, or a use of the host's `raise` or `call/cc`.
#[derive(Deserialize)]
pub struct Site {
    pub id: Place,
    pub file: String,
    pub line: u32,
    pub owner: Place,
    /// The operator as it is written.
    pub callee: Option<String>,
    /// What the operator is known by, if it is a variable.
    binding: Option<String>,
    #[serde(default)]
    pub operands: usize,
    /// Words for what waits for its value, if anything does.
    pub waiter: Option<String>,
    /// Whether the text alone shows that it is not in tail position.
    #[serde(default)]
    pub waits: bool,
    /// Whether it stands in a `while` or a `for`.
    #[serde(default)]
    loops: bool,
}

/// The most characters in a snippet.
const SNIPPET: usize = 160;

impl Code {
    /// A watcher that has been started again describes the same places again.
    pub fn learn(&mut self, description: Description) {
        match description {
            Description::Source { file, text } => drop(self.sources.insert(file, text)),
            Description::Branch { id, owner } => drop(self.owners.insert(id, owner)),
            Description::Site(site) => {
                self.owners.insert(site.id, site.owner);
                self.sites.insert(site.id, site);
            }
            Description::Procedure(procedure) => {
                let is_new = self.owners.insert(procedure.id, procedure.id).is_none();
                if let Some(binding) = procedure.binding.clone().filter(|_| is_new) {
                    self.bound.entry(binding).or_default().push(procedure.id);
                }
                self.procedures.insert(procedure.id, procedure);
            }
        }
    }

    pub fn owner(&self, place: Place) -> Option<Place> {
        self.owners.get(&place).copied()
    }

    pub fn sites_in(&self, procedure: Place) -> impl Iterator<Item = &Site> {
        self.sites.values().filter(move |site| site.owner == procedure)
    }

    /// The procedure that a call names, if the text leaves no doubt of that.
    pub fn target(&self, site: &Site) -> Option<Place> {
        let namesakes = self.bound.get(site.binding.as_ref()?)?;
        let is_beside = |it: &Place| self.procedures[it].file == site.file;
        let beside: Vec<Place> = namesakes.iter().copied().filter(is_beside).collect();
        match (&beside[..], &namesakes[..]) {
            ([only], _) | ([], [only]) => Some(*only),
            _ => None,
        }
    }

    /// Whether a call is made over and over: in a loop, or in a procedure that calls itself.
    pub fn repeats(&self, site: &Site) -> bool {
        site.loops || self.sites_in(site.owner).any(|it| self.target(it) == Some(site.owner))
    }

    /// The file and the line of a call or a procedure.
    pub fn location(&self, place: Place) -> Option<(&str, u32)> {
        let site = self.sites.get(&place).map(|it| (&*it.file, it.line));
        site.or_else(|| self.procedures.get(&place).map(|it| (&*it.file, it.line)))
    }

    /// One line of a file, with its spaces squeezed.
    pub fn snippet(&self, file: &str, line: u32) -> String {
        let text = self.sources.get(file).map_or("", String::as_str);
        let text = text.replace("\r\n", "\n");
        let line = text.split(['\n', '\r']).nth(line.saturating_sub(1) as usize);
        let words: Vec<&str> = line.unwrap_or_default().split_whitespace().collect();
        let whole = words.join(" ");
        match whole.char_indices().nth(SNIPPET) {
            Some((end, _)) => format!("{} …", &whole[..end]),
            None => whole,
        }
    }
}

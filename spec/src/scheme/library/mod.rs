//! The names that a program finds ready: primitives, and definitions written in Scheme.
//!
//! In the Scheme files, an entry starts at each line that starts with `(define`, and runs up to the
//! next. It is read only when a program reaches its name. Entries are evaluated in the order in
//! which they stand, and a name that starts with `%` is hidden from programs.

pub mod unsupported;

use super::expand::Author;
use super::read::{self, Datum};
use crate::core::{Prim, SchemePrim};
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, OnceLock};
use unsupported::Lack;

/// The entry whose calls are emitted as the core's `LetCc`.
pub const CALL_CC: &str = "call/cc";
/// The entry that makes a bare continuation restore the dynamic context.
pub const WITH_CONTEXT: &str = "%with-context";
/// The entry whose calls are emitted as `LetCc` too, with a continuation that knows of no context.
pub const CALL_BARE: &str = "%call/bare";
/// The entry that runs a top-level form under a prompt.
pub const TOP_LEVEL: &str = "%top-level";
/// The entry that raises a primitive's error as an error object.
pub const RAISE_FAULT: &str = "%raise-fault";

/// Each file, in the order of evaluation.
const FILES: [(&str, Role); 16] = [
    (include_str!("syntax.scm"), Role::Standard),
    (include_str!("control.scm"), Role::Standard),
    (include_str!("prompts.scm"), Role::Extra),
    (include_str!("segmented.scm"), Role::StandIn(|features| features.prompts)),
    (include_str!("exceptions.scm"), Role::Standard),
    (include_str!("promises.scm"), Role::Standard),
    (include_str!("numbers.scm"), Role::Standard),
    (include_str!("lists.scm"), Role::Standard),
    (include_str!("sequences.scm"), Role::Standard),
    (include_str!("ports.scm"), Role::Standard),
    (include_str!("input.scm"), Role::Standard),
    (include_str!("reading.scm"), Role::StandIn(|features| features.input)),
    (include_str!("escapes.scm"), Role::Extra),
    (include_str!("extras.scm"), Role::Extra),
    (include_str!("interpreters.scm"), Role::Extra),
    (include_str!("checks.scm"), Role::Extra),
];

/// What the entries of a file are.
#[derive(Clone, Copy)]
enum Role {
    /// Their macros are those of the report.
    Standard,
    /// Their macros are not, so a program may well have procedures of the same names.
    Extra,
    /// They take the place of what else has their names, in a program with some feature.
    StandIn(fn(Features) -> bool),
}

/// The core's primitives that mean in Scheme just what their names do.
const CORE: [Prim; 21] = {
    use Prim::*;
    [
        Add, Sub, Mul, Add1, Sub1, IsZero, NumEq, Less, LessEq, Greater, GreaterEq, Not, Eq, Cons,
        List, Car, Cdr, IsNull, IsPair, Apply, Values,
    ]
};

static INDEX: LazyLock<Index> = LazyLock::new(Index::new);

/// What the library has under a name.
#[derive(Clone, Copy)]
pub enum Provided {
    Primitive(Prim),
    Defined(&'static Entry),
    Unsupported(Lack),
}

/// A definition in one of the Scheme files.
pub struct Entry {
    pub name: &'static str,
    /// Its place in the order of evaluation.
    pub position: usize,
    role: Role,
    text: &'static str,
    forms: OnceLock<Vec<Datum>>,
}

/// What a program uses that changes how the rest of it must be emitted.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// Something can change the dynamic context, so continuations must restore it.
    pub context: bool,
    /// Something can catch a primitive's error.
    pub handlers: bool,
    /// There are ports, so output may have to go elsewhere than the transcript.
    pub ports: bool,
    /// There can be a port for input.
    pub input: bool,
    /// There are prompts, so the pending work may be in several segments.
    pub prompts: bool,
}

impl Features {
    pub const ALL: Features =
        Features { context: true, handlers: true, ports: true, input: true, prompts: true };

    /// Takes note that a program reaches this entry.
    pub fn note(&mut self, entry: &Entry) {
        self.context |= entry.name == "%within" || entry.name == "%links";
        self.prompts |= entry.name == "%links";
        self.handlers |= entry.name == "with-exception-handler";
        self.ports |= entry.name == "%port";
        self.input |= entry.name == "%new-input";
    }
}

/// The value that a name has. A primitive and an entry share a name where the entry adds ports to
/// the primitive, which the library can then still reach with a `%` before the name.
pub fn provided(name: &str, author: Author, features: Features) -> Option<Provided> {
    // A stand-in may have a name that is otherwise a synonym.
    let stand_in = meanings(name, author).find_map(|name| INDEX.stand_ins.get(name));
    if let Some(entry @ Entry { role: Role::StandIn(is_needed), .. }) = stand_in
        && is_needed(features)
    {
        return Some(Provided::Defined(entry));
    }
    let name = meanings(name, author).last()?;
    let primitive = |name: &str| INDEX.primitives.get(name).copied().map(Provided::Primitive);
    let entry = INDEX.entries.get(name).filter(|entry| !entry.is_macro()).map(Provided::Defined);
    (if features.ports { entry.or(primitive(name)) } else { primitive(name).or(entry) })
        .or_else(|| primitive(name.strip_prefix('%')?))
        .or_else(|| unsupported::procedure(name).map(Provided::Unsupported))
}

/// The entry that defines a name.
pub fn find(name: &str, author: Author) -> Option<&'static Entry> {
    INDEX.entries.get(meanings(name, author).last()?)
}

/// A name, then what it is a synonym of, and so on; or nothing, if it is hidden from this author.
fn meanings(name: &str, author: Author) -> impl Iterator<Item = &str> {
    let visible = Some(name).filter(|_| author == Author::Library || !name.starts_with('%'));
    std::iter::successors(visible, |name| INDEX.synonyms.get(*name).copied())
}

/// Every name that the library gives a meaning, hidden or not.
pub fn names() -> impl Iterator<Item = &'static str> {
    let entries = INDEX.entries.keys().chain(INDEX.stand_ins.keys());
    entries.chain(INDEX.primitives.keys()).chain(INDEX.synonyms.keys()).copied()
}

impl Entry {
    pub fn is_standard(&self) -> bool {
        matches!(self.role, Role::Standard)
    }

    pub fn is_macro(&self) -> bool {
        self.text.starts_with("(define-syntax")
    }

    pub fn forms(&self) -> &[Datum] {
        self.forms.get_or_init(|| read::read(self.text).expect("a test reads the whole library"))
    }
}

#[derive(Default)]
struct Index {
    entries: FxHashMap<&'static str, Entry>,
    stand_ins: FxHashMap<&'static str, Entry>,
    primitives: FxHashMap<&'static str, Prim>,
    /// From each `(define-synonym new old)`.
    synonyms: FxHashMap<&'static str, &'static str>,
}

impl Index {
    fn new() -> Self {
        let own = SchemePrim::ALL.iter().map(|&prim| (prim.name(), Prim::Scheme(prim)));
        let primitives = own.chain(CORE.map(|prim| (prim.name(), prim))).collect();
        let mut index = Self { primitives, ..Self::default() };
        for (file, role) in FILES {
            let starts: Vec<usize> =
                file.match_indices("\n(define").map(|(at, _)| at + 1).collect();
            for (&start, &end) in starts.iter().zip(starts.iter().skip(1).chain([&file.len()])) {
                index.add(&file[start..end], role);
            }
        }
        index
    }

    fn add(&mut self, text: &'static str, role: Role) {
        let mut words = text.split([' ', '\n', '\r', '(', ')']).filter(|word| !word.is_empty());
        match [(); 3].map(|()| words.next().unwrap_or_default()) {
            ["define-synonym", new, old] => {
                self.synonyms.insert(new, old);
            }
            [_, name, _] => {
                let position = self.entries.len() + self.stand_ins.len();
                let entry = Entry { name, position, role, text, forms: OnceLock::new() };
                match role {
                    Role::StandIn(_) if !entry.is_macro() => self.stand_ins.insert(name, entry),
                    _ => self.entries.insert(name, entry),
                };
            }
        }
    }
}

//! The other files of a program. The harness reads them all before the program is lowered.
//!
//! A file that cannot be read is an error only if the expander comes to the form that names it,
//! since the program may have a `load` of its own, or a procedure that it never calls.

use super::read::{Datum, DatumKind, Reader};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{PART_BYTES, PARTS};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Where the places of the parts begin, far past the end of any program's own text.
const FIRST_PLACE: usize = 1 << 31;

/// The files that a program names, and those that they name in turn.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    files: Vec<Arc<Part>>,
    /// What a path stands for in the program's own text, or in one of the files.
    links: FxHashMap<(Option<PartId>, String), Link>,
}

/// One file.
#[derive(Debug)]
pub struct Part {
    /// What messages call it. Two paths lead to the same file if they give the same name.
    pub name: String,
    /// Its text.
    pub text: String,
    /// The place of its first byte, in the spans of the program.
    pub start: usize,
}

/// A file's position among the parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PartId(usize);

#[derive(Clone, Debug)]
struct Link {
    /// The file, or why it cannot be had.
    target: Result<PartId, String>,
    is_included: bool,
}

/// Where the parts come from.
pub trait Folder {
    /// The name of the file that `path` means in the part of this name, or in the program's text.
    fn name(&self, from: Option<&str>, path: &str) -> String;

    /// The text of the file of this name, or why it cannot be had.
    fn read(&self, name: &str) -> Result<String, String>;
}

impl Parts {
    /// Adds the files that a text names. They are read afresh, even if an earlier text named them.
    pub fn gather(&mut self, text: &str, folder: &dyn Folder) {
        self.links.retain(|(from, _), _| from.is_some());
        let mut found: FxHashMap<String, Result<PartId, String>> = FxHashMap::default();
        let (first, mut due) = (self.files.len(), vec![(None, paths_in(text))]);
        while let Some((from, paths)) = due.pop() {
            for (path, is_included) in paths {
                let name = folder.name(from.map(|from| self.get(from).name.as_str()), &path);
                let target = found.entry(name).or_insert_with_key(|name| {
                    let part = self.add(first, name, folder)?;
                    due.push((Some(part), paths_in(&self.get(part).text)));
                    Ok(part)
                });
                let link = Link { target: target.clone(), is_included };
                self.links.entry((from, path)).or_insert(link).is_included |= is_included;
            }
        }
    }

    fn add(&mut self, first: usize, name: &str, folder: &dyn Folder) -> Result<PartId, String> {
        if self.files.len() - first == PARTS {
            return Err(format!("a program may have at most {PARTS} other files"));
        }
        let start = self.files.last().map_or(FIRST_PLACE, |last| last.start + last.text.len() + 1);
        let text = folder.read(name)?;
        if start + text.len() - FIRST_PLACE > PART_BYTES {
            return Err(format!("a program's other files may hold at most {PART_BYTES} bytes"));
        }
        self.files.push(Arc::new(Part { name: name.to_owned(), text, start }));
        Ok(PartId(self.files.len() - 1))
    }

    /// Whether no file was found.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// Whether an error is that one of the files cannot be had.
    pub fn lack_causes(&self, error: &Diagnostic) -> bool {
        self.links.values().any(|link| link.target.as_ref().err() == Some(&error.message))
    }

    /// Whether a span lies in another file than the program's own.
    pub fn cover(span: Span) -> bool {
        span.range().is_some_and(|range| range.start >= FIRST_PLACE)
    }

    /// If an error lies in one of these files: that file, and the error with its places in that.
    pub fn localize(&self, error: &Diagnostic) -> Option<(&Part, Diagnostic)> {
        let home = self.id_at(error.span)?;
        let part = self.get(home);
        let moved = |span: Span| match span.range().filter(|_| self.id_at(span) == Some(home)) {
            Some(range) => (range.start - part.start..range.end - part.start).into(),
            None => Span::LIBRARY,
        };
        let related =
            error.related.iter().map(|(span, note)| (moved(*span), note.clone())).collect();
        Some((part, Diagnostic { span: moved(error.span), related, ..error.clone() }))
    }

    pub(super) fn bytes(&self) -> usize {
        self.files.iter().map(|part| part.text.len()).sum()
    }

    pub(super) fn get(&self, part: PartId) -> &Part {
        &self.files[part.0]
    }

    pub(super) fn shared(&self, part: PartId) -> Arc<Part> {
        Arc::clone(&self.files[part.0])
    }

    /// What a path stands for where it is written, if it was seen there.
    pub(super) fn follow(&self, path: &str, written: Span) -> Option<Result<PartId, String>> {
        self.links.get(&(self.id_at(written), path.to_owned())).map(|link| link.target.clone())
    }

    /// A chain of files from this one back to itself, of which each includes the next.
    pub(super) fn cycle_of_includes(&self, first: PartId) -> Option<Vec<PartId>> {
        let (mut includers, mut due) = (FxHashMap::default(), vec![first]);
        while let Some(from) = due.pop() {
            let links =
                self.links.iter().filter(|((it, _), link)| *it == Some(from) && link.is_included);
            let mut targets: Vec<PartId> =
                links.filter_map(|(_, it)| it.target.clone().ok()).collect();
            targets.sort_by_key(|part| part.0);
            if targets.contains(&first) {
                let back = std::iter::successors(Some(from), |part| includers.get(part).copied());
                return Some(Vec::from_iter(back).into_iter().rev().chain([first]).collect());
            }
            for target in targets {
                includers.entry(target).or_insert_with(|| {
                    due.push(target);
                    from
                });
            }
        }
        None
    }

    fn id_at(&self, span: Span) -> Option<PartId> {
        let place = span.range()?.start;
        self.files.partition_point(|part| part.start <= place).checked_sub(1).map(PartId)
    }
}

/// The strings in a text that may be paths, each with whether it is included.
fn paths_in(text: &str) -> Vec<(String, bool)> {
    if !["load", "include", "require"].iter().any(|word| text.contains(word)) {
        return Vec::new();
    }
    let data: Vec<Datum> = Reader::new(text).flatten().collect();
    let (mut paths, mut due) = (Vec::new(), Vec::from_iter(data.iter().rev().map(|it| (it, None))));
    while let Some((datum, within)) = due.pop() {
        match (&datum.kind, within) {
            (DatumKind::String(path), Some(word)) => paths.push((path.clone(), word == "include")),
            (DatumKind::List(items), _) => {
                let word = match items.first().and_then(Datum::as_symbol) {
                    word @ Some("load" | "include" | "require") => word,
                    Some("lib" | "planet") => None,
                    _ => within.filter(|&word| word == "require"),
                };
                due.extend(items.iter().rev().map(|item| (item, word)));
            }
            _ => {}
        }
    }
    paths
}

//! Finds all the cases under some paths.

use crate::read_text;
use anyhow::{Context, Result, ensure};
use konform_check::case::directives::keyed_lines;
use konform_check::location::{EXTENSIONS, Location, is_case};
use konform_spec::language::Family;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// The cases at or under `arguments`, sorted and each once; with none, the built-in corpus.
/// An argument that leads to no case is an error.
pub fn find_cases(arguments: &[PathBuf]) -> Result<Vec<Location>> {
    if arguments.is_empty() {
        return Ok(Location::builtins(""));
    }
    let mut found = Vec::new();
    for argument in arguments {
        let cases = match Location::from_argument(argument) {
            Location::File(path) => cases_under(&path)?,
            Location::Builtin(path) => Location::builtins(&path),
            Location::Stdin => vec![Location::Stdin],
        };
        let path = argument.display();
        ensure!(!cases.is_empty(), "there are no cases in {path}; a case ends in {EXTENSIONS}");
        found.extend(cases);
    }
    let mut seen = HashSet::new();
    found.retain(|location| seen.insert(identity(location)));
    found.sort();
    Ok(found)
}

/// The same for every path to one file.
pub fn identity(location: &Location) -> Location {
    match location {
        Location::File(path) => {
            fs::canonicalize(path).map_or_else(|_| location.clone(), Location::File)
        }
        _ => location.clone(),
    }
}

fn cases_under(path: &Path) -> Result<Vec<Location>> {
    let cannot_read = || format!("cannot read {}", path.display());
    if !fs::metadata(path).with_context(cannot_read)?.is_dir() {
        return Ok(vec![Location::File(path.to_owned())]);
    }
    // Editors and archivers leave hidden twins of files, such as `.#a.scm` and `._a.scm`.
    let is_hidden = |entry: &DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
    let walk = WalkDir::new(path).into_iter().filter_entry(|e| e.depth() == 0 || !is_hidden(e));
    let mut cases = Vec::new();
    for entry in walk {
        let path = entry.with_context(cannot_read)?.into_path();
        // A broken link is kept, so that it is reported and not passed over.
        if is_case(&path) && (path.is_file() || !path.exists()) && !is_other_code(&path) {
            cases.push(Location::File(path));
        }
    }
    Ok(cases)
}

/// Whether this is a `.rkt` or `.ss` file with no directive, such as an interpreter beside its cases.
fn is_other_code(path: &Path) -> bool {
    let has_directive =
        |text: String| keyed_lines(&text, &[';']).iter().any(|(_, key)| key.is_some());
    path.extension().and_then(|it| it.to_str()).is_some_and(Family::is_other_scheme_extension)
        && !read_text(path).is_ok_and(|text| has_directive(text.normalized()))
}

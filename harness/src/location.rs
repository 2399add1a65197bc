//! Where a case or a profile is kept, and how to find all the cases under some paths.

use crate::case::{EXTENSIONS, is_case};
use crate::text::{FILE_BYTES, Text};
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};
use walkdir::{DirEntry, WalkDir};

/// What a command line puts before a path in the built-in corpus.
const BUILTIN: &str = "builtin:";

/// Where a text is kept.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Location {
    /// A file.
    File(PathBuf),
    /// A file of the built-in corpus, by its path there.
    Builtin(String),
    /// Standard input.
    Stdin,
}

impl Location {
    /// What an argument means: `-`, `builtin:TOPIC/NAME`, or a path.
    pub(crate) fn from_argument(argument: &Path) -> Self {
        match argument.to_str() {
            Some("-") => Self::Stdin,
            Some(text) if text.starts_with(BUILTIN) => Self::Builtin(text[BUILTIN.len()..].into()),
            _ => Self::File(argument.to_owned()),
        }
    }

    /// The argument that means this place.
    pub(crate) fn argument(&self) -> String {
        match self {
            Self::File(_) if self.name().starts_with('-') || self.name().starts_with(BUILTIN) => {
                format!("./{}", self.name())
            }
            Self::File(_) => self.name(),
            Self::Builtin(name) => format!("{BUILTIN}{name}"),
            Self::Stdin => "-".into(),
        }
    }

    /// What results and messages call it.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Builtin(name) => name.clone(),
            Self::Stdin => "<stdin>".into(),
        }
    }

    /// The place that `path` means when it is written in the text kept here.
    pub(crate) fn beside(&self, path: &str) -> Self {
        match self {
            Self::File(own) => Self::File(own.with_file_name("").join(path)),
            Self::Builtin(own) => {
                Self::Builtin(format!("{}{path}", own.trim_end_matches(|c| c != '/')))
            }
            Self::Stdin => Self::File(path.into()),
        }
    }

    /// Reads the text.
    pub(crate) fn read(&self) -> Result<Text> {
        match self {
            Self::File(path) => Text::read(path),
            Self::Builtin(name) => {
                let file = konform_cases::FILES.iter().find(|file| file.name == name);
                Text::decode(
                    file.with_context(|| format!("there is no built-in case {name}"))?.bytes,
                )
            }
            Self::Stdin => {
                Text::from_reader(io::stdin(), FILE_BYTES).context("cannot read standard input")
            }
        }
    }

    /// The cases at or under `arguments`, sorted and each once; with none, the built-in corpus.
    /// An argument that leads to no case is an error.
    pub(crate) fn find_cases(arguments: &[PathBuf]) -> Result<Vec<Self>> {
        if arguments.is_empty() {
            return Ok(builtin_cases(""));
        }
        let mut found = Vec::new();
        for argument in arguments {
            let cases = match Self::from_argument(argument) {
                Self::File(path) => cases_under(&path)?,
                Self::Builtin(path) => builtin_cases(&path),
                Self::Stdin => vec![Self::Stdin],
            };
            let path = argument.display();
            ensure!(!cases.is_empty(), "there are no cases in {path}; a case ends in {EXTENSIONS}");
            found.extend(cases);
        }
        let mut seen = HashSet::new();
        found.retain(|location| seen.insert(location.identity()));
        found.sort();
        Ok(found)
    }

    /// The same for every path to one file.
    pub(crate) fn identity(&self) -> Self {
        match self {
            Self::File(path) => fs::canonicalize(path).map_or_else(|_| self.clone(), Self::File),
            _ => self.clone(),
        }
    }
}

fn builtin_cases(folder: &str) -> Vec<Location> {
    let names = konform_cases::FILES.iter().map(|file| file.name);
    names
        .filter(|name| Path::new(name).starts_with(folder) && is_case(name))
        .map(|name| Location::Builtin(name.into()))
        .collect()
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
        if is_case(&path) && (path.is_file() || !path.exists()) {
            cases.push(Location::File(path));
        }
    }
    Ok(cases)
}

//! Where a case or a profile is kept, and what its name says that it is.

use crate::host::Files;
use anyhow::{Context, Result};
use konform_spec::image;
use konform_spec::language::Family;
use konform_text::Text;
use std::path::{Path, PathBuf};

/// What a command line puts before a path in the built-in corpus.
const BUILTIN: &str = "builtin:";

/// Where a text is kept.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    /// A file.
    File(PathBuf),
    /// A file of the built-in corpus, by its path there.
    Builtin(String),
    /// Standard input.
    Stdin,
}

impl Location {
    /// What an argument means: `-`, `builtin:TOPIC/NAME`, or a path.
    pub fn from_argument(argument: &Path) -> Self {
        match argument.to_str() {
            Some("-") => Self::Stdin,
            Some(text) if text.starts_with(BUILTIN) => Self::Builtin(text[BUILTIN.len()..].into()),
            _ => Self::File(argument.to_owned()),
        }
    }

    /// The argument that means this place.
    pub fn argument(&self) -> String {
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
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Builtin(name) => name.clone(),
            Self::Stdin => "<stdin>".into(),
        }
    }

    /// The place that `path` means when it is written in the text kept here.
    pub fn beside(&self, path: &str) -> Self {
        match self {
            Self::File(own) => Self::File(own.with_file_name("").join(path)),
            Self::Builtin(own) => {
                Self::Builtin(format!("{}{path}", own.trim_end_matches(|c| c != '/')))
            }
            Self::Stdin => Self::File(path.into()),
        }
    }

    /// Reads the text.
    pub fn read(&self, files: &dyn Files) -> Result<Text> {
        match self {
            Self::File(path) => files.read(path),
            Self::Builtin(name) => {
                let file = konform_cases::FILES.iter().find(|file| file.name == name);
                Text::decode(
                    file.with_context(|| format!("there is no built-in case {name}"))?.bytes,
                )
            }
            Self::Stdin => files.read_input(),
        }
    }

    /// The cases of the built-in corpus that are at or under `folder`.
    pub fn builtins(folder: &str) -> Vec<Self> {
        let names = konform_cases::FILES.iter().map(|file| file.name);
        names
            .filter(|name| Path::new(name).starts_with(folder) && is_case(name))
            .map(|name| Self::Builtin(name.into()))
            .collect()
    }
}

/// The family that the extension of `path` gives, in upper or lower case.
pub(crate) fn family_of(path: impl AsRef<Path>) -> Option<Family> {
    Family::from_extension(path.as_ref().extension()?.to_str()?)
}

/// Whether a file has the extension of a case.
pub fn is_case(path: impl AsRef<Path>) -> bool {
    is_image(&path) || family_of(path).is_some()
}

/// Whether the extension of `path` is that of a heap image, in upper or lower case.
pub fn is_image(path: impl AsRef<Path>) -> bool {
    path.as_ref()
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(image::LANGUAGE))
}

/// The extensions of cases, as a message lists them.
pub const EXTENSIONS: &str = ".eopl, .plcc, .scm, .rkt, .ss or .heap";

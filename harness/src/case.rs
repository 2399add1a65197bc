//! The library's view of a case.

use anyhow::Result;
use konform_check::case;
use konform_check::location::Location;
use konform_files::Disk;
use konform_text::normalize;
use std::path::Path;

/// A program with its directives.
#[derive(Clone, Debug)]
pub struct Case(pub(crate) case::Case);

impl Case {
    /// Reads a case file, in any of the encodings that people save.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        case::Case::read(&Disk, &Location::File(path.as_ref().to_owned()), None).map(Self)
    }

    /// The case that a file at `path` would be if it held `text`.
    pub fn from_text(path: impl AsRef<Path>, text: &str) -> Result<Self> {
        let location = Location::File(path.as_ref().to_owned());
        case::Case::new(&Disk, &location, normalize(text), None).map(Self)
    }

    /// The rules of the specification that it cites.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.0.rules()
    }

    /// A message for each comment that looks like a misspelt directive or cites no existing rule.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.0.directives.warnings.iter().map(|warning| warning.message.as_str())
    }
}

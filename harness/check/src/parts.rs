//! Finds the other files that a Scheme program names. A path counts from the file that has it.

use crate::host::Files;
use crate::location::Location;
use konform_spec::scheme::{Folder, Parts};
use std::path::{Component, Path, PathBuf};

/// Why a case in several files is not put to an outside interpreter.
pub const ONE_FILE: &str =
    "an outside interpreter is given one file, and this case loads others; put their text in it";

/// Adds the files that `text`, which is kept at `location`, names.
pub fn gather(parts: &mut Parts, files: &dyn Files, location: &Location, text: &str) {
    let own = match location {
        Location::File(path) => path,
        Location::Stdin => Path::new(""),
        Location::Builtin(_) => return parts.gather(text, &NoFolder),
    };
    parts.gather(text, &Beside { files, own });
}

struct Beside<'a> {
    files: &'a dyn Files,
    own: &'a Path,
}

impl Folder for Beside<'_> {
    /// Without `.`, or a `..` after a name, so that two ways to one file give one name.
    fn name(&self, from: Option<&str>, path: &str) -> String {
        let mut name = PathBuf::new();
        for step in from.map_or(self.own, Path::new).with_file_name("").join(path).components() {
            match (step, name.components().next_back()) {
                (Component::CurDir, _) => {}
                (Component::ParentDir, Some(Component::Normal(_))) => drop(name.pop()),
                _ => name.push(step),
            }
        }
        name.display().to_string()
    }

    fn read(&self, name: &str) -> Result<String, String> {
        // A device or a pipe might never end.
        if !self.files.is_file(name.as_ref()) {
            return Err(format!("there is no file {name} to read"));
        }
        self.files.read(name.as_ref()).map(|it| it.normalized()).map_err(|why| format!("{why:#}"))
    }
}

/// A built-in case has nothing beside it, wherever konform is run.
struct NoFolder;

impl Folder for NoFolder {
    fn name(&self, _: Option<&str>, path: &str) -> String {
        path.to_owned()
    }

    fn read(&self, name: &str) -> Result<String, String> {
        Err(format!("there is no file {name} to read"))
    }
}

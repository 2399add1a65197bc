//! Finds the PLCC project in a submission, and readies it to be built.

use super::Tool;
use crate::Broken;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// The folder in which PLCC is run.
pub(super) struct Project {
    /// From the submission's.
    pub subfolder: PathBuf,
    /// `None` if at most generated Java was handed in.
    pub specification: Option<Specification>,
}

/// The file that PLCC reads.
pub(super) struct Specification {
    pub name: String,
    pub tool: Tool,
}

/// The usual names of a specification. `plccmk` too prefers `spec` to `grammar`.
const NAMES: [&str; 3] = ["spec", "grammar", "spec.plcc"];
/// Where plcc-ng keeps what it has made.
const GENERATED: &str = "plcc-ng";
const DEEPEST: usize = 3;

/// Which PLCC the submission in `folder` needs, if any.
pub(crate) fn tool_for(folder: &Path, file: Option<&str>) -> Option<Tool> {
    Some(Project::find(folder, file).ok()?.specification?.tool)
}

impl Project {
    /// The shallowest, since students zip the enclosing folder.
    pub fn find(submission: &Path, file: Option<&str>) -> Result<Project, Broken> {
        let entries = WalkDir::new(submission).max_depth(DEEPEST).sort_by_file_name().into_iter();
        let mut folders: Vec<_> = entries.flatten().filter(|it| it.file_type().is_dir()).collect();
        folders.sort_by_key(DirEntry::depth);
        let project = |folder: &Path, name: Option<&str>| {
            let specification = name.map(|name| Specification {
                name: name.to_owned(),
                tool: if name.ends_with(".plcc") { Tool::Next } else { Tool::Original },
            });
            Some(Project { subfolder: folder.strip_prefix(submission).ok()?.into(), specification })
        };
        let mut folders = folders.iter().map(DirEntry::path);
        if let Some(file) = file {
            let path = folders.map(|folder| folder.join(file)).find(|path| path.is_file());
            let found = path.and_then(|it| project(it.parent()?, it.file_name()?.to_str()));
            let reason = format!("There is no file named `{file}`.");
            return found.ok_or(Broken { reason, log: String::new() });
        }
        let usual = folders.clone().find_map(|folder| {
            let name = NAMES.into_iter().find(|name| folder.join(name).is_file());
            (name.is_some() || folder.join("Java").is_dir()).then(|| project(folder, name))?
        });
        let other = || folders.find_map(|folder| project(folder, Some(&only_plcc_file(folder)?)));
        Ok(usual.or_else(other).unwrap_or(Project { subfolder: "".into(), specification: None }))
    }

    /// Removes what plcc-ng made elsewhere, which it would trust, and points each `%include` of a file
    /// that is not there to the one beside the `original` of the submission, or else to a support file.
    pub fn tidy(&self, submission: &Path, original: Option<&Path>) -> io::Result<()> {
        let Some(Specification { name, tool }) = &self.specification else { return Ok(()) };
        let folder = submission.join(&self.subfolder);
        if *tool == Tool::Next && folder.join(GENERATED).is_dir() {
            fs::remove_dir_all(folder.join(GENERATED))?;
        }
        let Ok(text) = fs::read_to_string(folder.join(name)) else { return Ok(()) };
        let mended = |line: &str| {
            let included = Path::new(line.strip_prefix("%include ")?.trim());
            let beside_original = original.map(|it| it.join(&self.subfolder).join(included));
            // A support folder is laid at the top, so `../Env/env` may be there as `Env/env` or `env`.
            let parts: Vec<_> = included.iter().filter(|part| *part != "..").collect();
            let endings = (0..parts.len()).map(|from| PathBuf::from_iter(&parts[from..]));
            let supplied = endings.filter(|it| it.is_relative()).map(|it| submission.join(it));
            let mut places = beside_original.into_iter().chain(supplied);
            let found = places.find(|path| path.is_file() && *path != folder.join(name))?;
            (!folder.join(included).exists()).then(|| format!("%include {}\n", found.display()))
        };
        let lines = text.split_inclusive('\n').map(|it| mended(it).unwrap_or_else(|| it.into()));
        let new: String = lines.collect();
        if new == text {
            return Ok(());
        }
        // The copy has the original's permissions, which may not allow writing.
        fs::remove_file(folder.join(name)).and_then(|()| fs::write(folder.join(name), new))
    }
}

/// The name of the folder's `.plcc` file, if it has just one.
fn only_plcc_file(folder: &Path) -> Option<String> {
    let names =
        fs::read_dir(folder).ok()?.flatten().filter_map(|it| it.file_name().into_string().ok());
    let mut names = names.filter(|name| name.ends_with(".plcc") && !name.starts_with('.'));
    names.next().filter(|_| names.next().is_none())
}

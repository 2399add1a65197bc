//! Finds the PLCC project in a submission, and readies it to be built.

use super::Tool;
use crate::Broken;
use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};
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
                tool: written_for(&folder.join(name)),
            });
            Some(Project { subfolder: folder.strip_prefix(submission).ok()?.into(), specification })
        };
        let mut folders = folders.iter().map(DirEntry::path);
        if let Some(file) = file {
            let is_inside = Path::new(file)
                .components()
                .all(|it| matches!(it, Component::Normal(_) | Component::CurDir));
            let path = folders.map(|it| it.join(file)).find(|path| is_inside && path.is_file());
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
    /// that is not there to the one beside the `original` of the submission, or else to a support
    /// file. Gives the included files that lie outside the submission.
    pub fn tidy(&self, submission: &Path, original: Option<&Path>) -> io::Result<Vec<PathBuf>> {
        let Some(Specification { name, tool }) = &self.specification else { return Ok(Vec::new()) };
        let folder = submission.join(&self.subfolder);
        if *tool == Tool::Next && folder.join(GENERATED).is_dir() {
            fs::remove_dir_all(folder.join(GENERATED))?;
        }
        let (mut files, mut done) = (vec![folder.join(name)], 0);
        while let Some(file) = files.get(done).cloned() {
            done += 1;
            let is_copy = file.starts_with(submission);
            // Without an original, what lies outside is not the submission's to have read.
            let text = (is_copy || original.is_some()).then(|| fs::read_to_string(&file).ok());
            let Some(text) = text.flatten() else { continue };
            let mut mended = String::new();
            for line in text.split_inclusive('\n') {
                let named = line.strip_prefix("%include ").map(|name| Path::new(name.trim()));
                let found = named.and_then(|name| included(name, &file, submission, original));
                match found.as_ref().zip(named) {
                    Some((found, name)) if !file.with_file_name(name).exists() => {
                        mended += &format!("%include {}\n", found.display());
                    }
                    _ => mended += line,
                }
                files.extend(found.filter(|found| !files.contains(found)));
            }
            if is_copy && mended != text {
                // The copy has the original's permissions, which may not allow writing.
                fs::remove_file(&file).and_then(|()| fs::write(&file, mended))?;
            }
        }
        files.retain(|file| original.is_some() && !file.starts_with(submission));
        Ok(files)
    }
}

/// The real path of the file that `%include name` means in the file `from`.
fn included(
    name: &Path,
    from: &Path,
    submission: &Path,
    original: Option<&Path>,
) -> Option<PathBuf> {
    let within = from.strip_prefix(submission).ok();
    let beside_original = original.zip(within).map(|(top, it)| top.join(it).with_file_name(name));
    // Support files are laid at the top, so `../Env/env` may be there as `Env/env` or as `env`.
    let parts: Vec<_> = name.iter().filter(|part| *part != ".." && *part != "/").collect();
    let supplied = (0..parts.len()).map(|at| submission.join(PathBuf::from_iter(&parts[at..])));
    let places = [from.with_file_name(name)].into_iter().chain(beside_original).chain(supplied);
    places.filter_map(|it| it.canonicalize().ok()).find(|path| path.is_file() && path != from)
}

/// plcc-ng's nonterminals have capitals, and the original's do not. Failing rules, the name decides.
fn written_for(specification: &Path) -> Tool {
    // A build of the submission's own may have left a link here.
    let is_plain = specification.symlink_metadata().is_ok_and(|it| it.is_file());
    let text =
        is_plain.then(|| fs::read_to_string(specification).ok()).flatten().unwrap_or_default();
    let mut rules = text.lines().filter(|line| line.contains("::="));
    let is_next = match rules.find_map(|rule| rule.trim_start().strip_prefix('<')) {
        Some(rule) => rule.starts_with(char::is_uppercase),
        None => specification.extension().is_some_and(|it| it == "plcc"),
    };
    if is_next { Tool::Next } else { Tool::Original }
}

/// The name of the folder's `.plcc` file, if it has just one.
fn only_plcc_file(folder: &Path) -> Option<String> {
    let names =
        fs::read_dir(folder).ok()?.flatten().filter_map(|it| it.file_name().into_string().ok());
    let mut names = names.filter(|name| name.ends_with(".plcc") && !name.starts_with('.'));
    names.next().filter(|_| names.next().is_none())
}

//! Unpacks one submission, and finds the folder in it that its author meant.

use super::archive::{is_archive, stem};
use super::files::{self, Allowance, Content, Entry, MOST_BYTES};
use super::{Submission, canvas, unused};
use anyhow::{Result, bail, ensure};
use konform_reports::grade::Broken;
use konform_sandbox::Workspace;
use std::collections::HashSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

/// How many archives deep a student's work is looked for, and in how many in all.
const NESTED_ARCHIVES: usize = 3;
const MOST_ARCHIVES: usize = 32;
/// The extensions of what is handed in beside an interpreter.
const DOCUMENTS: [&str; 9] = ["txt", "md", "pdf", "html", "doc", "docx", "rtf", "png", "jpg"];

/// A submission's files in a private folder, which dropping this removes.
pub struct Unpacked {
    _scratch: Workspace,
    /// Where the assignment's commands are to run, or why there is no such place.
    pub root: Result<PathBuf, Broken>,
    /// What was left out, or chosen.
    pub warnings: Vec<String>,
    /// Whether some of it could not be got at, so that a zero may not be what it has earned.
    pub is_incomplete: bool,
    /// The archives that were left as they are, since there was something else to run.
    pub unopened: Vec<String>,
}

impl Unpacked {
    /// An error is the machine's fault.
    pub fn new(submission: &Submission, landmarks: &[PathBuf]) -> Result<Unpacked> {
        let scratch = Workspace::trusted()?;
        let (top, allowance) = (scratch.folder(), Allowance::FULL);
        let mut unpacker =
            Unpacker { top, landmarks, allowance, opened: 0, warnings: vec![], failures: vec![] };
        let entries = unpacker.unpack(submission);
        let Unpacker { mut warnings, failures, .. } = unpacker;
        let archives = entries.iter().flatten().filter(|it| it.is_file() && is_archive(&it.path));
        let unopened = archives.map(|it| it.path.display().to_string()).collect();
        let root = entries.and_then(|entries| match failures.first() {
            Some(failure) if !entries.iter().any(is_work) => bail!("{failure}"),
            _ => root(&entries, top, landmarks),
        });
        warnings.extend(failures.iter().map(|failure| format!("cannot open {failure}")));
        let root = match root {
            Err(error) if is_the_machine_s(&error) => return Err(error.context("cannot unpack it")),
            root => root.map_err(|error| {
                warnings.extend(
                    failures.is_empty().then(|| format!("cannot use the submission: {error:#}")),
                );
                Broken {
                    reason: format!("The submission cannot be used: {error:#}."),
                    log: String::new(),
                }
            }),
        };
        let is_incomplete = root.is_err() || !failures.is_empty();
        Ok(Unpacked { _scratch: scratch, root, warnings, is_incomplete, unopened })
    }
}

fn is_the_machine_s(error: &anyhow::Error) -> bool {
    use ErrorKind::{OutOfMemory, PermissionDenied, QuotaExceeded, StorageFull};
    let mut kinds = error.chain().filter_map(|it| Some(it.downcast_ref::<io::Error>()?.kind()));
    kinds.any(|kind| matches!(kind, StorageFull | QuotaExceeded | OutOfMemory | PermissionDenied))
}

/// One submission while it is being unpacked into `top`.
struct Unpacker<'a> {
    top: &'a Path,
    landmarks: &'a [PathBuf],
    allowance: Allowance,
    /// How many archives have been looked into.
    opened: usize,
    warnings: Vec<String>,
    /// Each archive that could not be opened, with why not.
    failures: Vec<String>,
}

impl Unpacker<'_> {
    /// Opens its archives for as long as it has nothing that the commands name. Gives what is there.
    fn unpack(&mut self, submission: &Submission) -> Result<Vec<Entry>> {
        self.write(&submission.files, self.top)?;
        if submission.renumbered {
            self.restore_names(&submission.files)?;
        }
        for _ in 0..NESTED_ARCHIVES {
            let mut work = files::list(self.top, 0)?;
            work.retain(is_work);
            if work.iter().any(|entry| self.is_named(entry)) {
                break;
            }
            let has_source = work.iter().any(|entry| is_for_an_adapter(&entry.path));
            for archive in work.iter().filter(|entry| is_archive(&entry.path)) {
                match self.open(&archive.path, has_source) {
                    Err(error) if !is_the_machine_s(&error) => {
                        self.failures.push(format!("{}: {error:#}", archive.path.display()));
                        fs::remove_file(self.top.join(&archive.path))?;
                    }
                    result => result?,
                }
            }
        }
        files::list(self.top, 0)
    }

    /// Puts a folder in the place of an archive. Beside source that an adapter could run, it does so
    /// only for one with a file that the commands name.
    fn open(&mut self, archive: &Path, has_source: bool) -> Result<()> {
        self.opened += 1;
        let path = self.top.join(archive);
        let entries = (|| {
            ensure!(self.opened <= MOST_ARCHIVES, "there are more than {MOST_ARCHIVES} archives");
            files::list(&path, MOST_BYTES)
        })();
        if has_source && !entries.iter().flatten().any(|entry| self.is_named(entry)) {
            return Ok(());
        }
        let name = archive.file_name().unwrap_or_default().to_string_lossy();
        let folder =
            path.with_file_name(unused(stem(&name), |it| !path.with_file_name(it).exists()));
        // Half of a submission would get a mark that says nothing of the whole.
        self.write(&entries?, &folder).inspect_err(|_| drop(fs::remove_dir_all(&folder)))?;
        Ok(fs::remove_file(path)?)
    }

    fn write(&mut self, entries: &[Entry], folder: &Path) -> Result<()> {
        self.warnings.extend(entries.iter().find_map(|entry| match entry.content {
            Content::Refused(why) => {
                Some(format!("left out {}, which {why}", entry.path.display()))
            }
            _ => None,
        }));
        self.allowance.unpack(entries, folder)
    }

    fn is_named(&self, entry: &Entry) -> bool {
        entry.is_file() && self.landmarks.iter().any(|landmark| entry.path.ends_with(landmark))
    }

    /// Canvas calls a second upload of `lang.scm` `lang-1.scm`. The number goes, unless a command or
    /// another file uses the name with it. Of two with one name, the later upload counts.
    fn restore_names(&mut self, uploads: &[Entry]) -> Result<()> {
        const SEARCHED_BYTES: u64 = 1 << 20;
        let mentions = |file: &Entry, name: &str| {
            let mut bytes = Vec::new();
            file.copy(&mut bytes, SEARCHED_BYTES).is_ok()
                && String::from_utf8_lossy(&bytes).contains(name)
        };
        let mut settled = HashSet::new();
        for file in uploads.iter().rev().filter(|it| it.is_file() && it.path.iter().count() == 1) {
            let name = file.path.to_string_lossy();
            let is_meant = || {
                self.landmarks.contains(&file.path)
                    || uploads.iter().any(|other| {
                        other.path != file.path && is_work(other) && mentions(other, &name)
                    })
            };
            match canvas::name_before_renaming(&name).filter(|_| !is_meant()) {
                Some(plain) if settled.insert(plain.clone()) => {
                    if self.top.join(&plain).exists() {
                        self.warnings
                            .push(format!("took {name}, the later upload, in place of {plain}"));
                    }
                    fs::rename(self.top.join(&file.path), self.top.join(plain))?;
                }
                _ => drop(settled.insert(name.into_owned())),
            }
        }
        Ok(())
    }
}

fn is_work(entry: &Entry) -> bool {
    entry.is_file() && !is_document(&entry.path)
}

/// Whether an adapter would look for this file.
fn is_for_an_adapter(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["grammar", "spec"].iter().any(|name| path.ends_with(name))
        || ["rkt", "scm", "ss", "java", "plcc"].iter().any(|it| extension.eq_ignore_ascii_case(it))
}

fn is_document(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    name.starts_with('.') || name == "readme" || DOCUMENTS.contains(&extension)
}

/// The paths that a submission is expected to have: the words of the commands that run it, and the
/// folders that the `support` files go into.
pub fn landmarks(
    commands: impl Iterator<Item = String>,
    support: impl Iterator<Item = PathBuf>,
) -> Vec<PathBuf> {
    let words = commands.flat_map(|it| shlex::split(&it).unwrap_or_default());
    let paths = words.map(|word| match word.as_str() {
        "make" => "Makefile".into(),
        "cargo" => "Cargo.toml".into(),
        _ => {
            let parts = Path::new(word.trim_end_matches(';')).components();
            let parts = parts.filter(|part| *part != Component::CurDir);
            parts.take_while(|part| !part.as_os_str().to_string_lossy().contains('*')).collect()
        }
    });
    let support = support.flat_map(|path| files::list(&path, MOST_BYTES).unwrap_or_default());
    let folders = support.filter(|entry| matches!(entry.content, Content::Folder));
    let all = paths.chain(folders.map(|entry| entry.path));
    all.filter(|path: &PathBuf| path.is_relative() && !path.as_os_str().is_empty()).collect()
}

/// The shallowest folder that has a file that the commands name. If none has, the way down is
/// followed for as long as there is only one, and the commands do not name it.
fn root(entries: &[Entry], top: &Path, landmarks: &[PathBuf]) -> Result<PathBuf> {
    let files = entries.iter().filter(|entry| entry.is_file());
    let mut folders: Vec<&Path> = (files.flat_map(|file| {
        let named = landmarks.iter().filter(|landmark| file.path.ends_with(landmark));
        named.filter_map(|landmark| file.path.ancestors().nth(landmark.iter().count()))
    }))
    .collect();
    folders.sort_by_key(|folder| (folder.iter().count(), *folder));
    folders.dedup();
    match folders[..] {
        [one, other, ..] if one.iter().count() == other.iter().count() => {
            bail!("both {} and {} hold an interpreter; hand in one", one.display(), other.display())
        }
        [folder, ..] => return Ok(top.join(folder)),
        [] => {}
    }
    let mut folder = Path::new("");
    loop {
        let inside = entries.iter().filter(|it| it.path.parent() == Some(folder));
        let mut work = inside.filter(|entry| !is_document(&entry.path));
        let is_named =
            |only: &Entry| landmarks.iter().any(|it| folder.join(it).starts_with(&only.path));
        match (work.next(), work.next()) {
            (Some(only), None) if !only.is_file() && !is_named(only) => folder = &only.path,
            _ => return Ok(top.join(folder)),
        }
    }
}

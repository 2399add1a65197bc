//! Unpacks one submission, and finds the folder in it that its author meant.

use super::Submission;
use super::files::{self, Allowance, Content, Entry, is_zip};
use anyhow::{Context, Result, bail};
use konform_reports::grade::Broken;
use konform_sandbox::Workspace;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

/// How many zips deep a student's work is looked for.
const NESTED_ZIPS: usize = 3;
/// The extensions of what is handed in beside an interpreter.
const DOCUMENTS: [&str; 9] = ["txt", "md", "pdf", "html", "doc", "docx", "rtf", "png", "jpg"];

/// A submission's files in a private folder, which dropping this removes.
pub struct Unpacked {
    _scratch: Workspace,
    /// Where the assignment's commands are to run.
    pub root: PathBuf,
    /// What was left out.
    pub warnings: Vec<String>,
}

impl Unpacked {
    /// The inner error is the submission's fault, and the outer one the machine's.
    pub fn new(submission: &Submission, landmarks: &[PathBuf]) -> Result<Result<Self, Broken>> {
        let (scratch, mut warnings) = (Workspace::trusted()?, Vec::new());
        let root = unpack(submission, scratch.folder(), landmarks, &mut warnings)
            .and_then(|entries| root(&entries, scratch.folder(), landmarks));
        match root {
            Ok(root) => Ok(Ok(Unpacked { _scratch: scratch, root, warnings })),
            Err(error) if is_the_machine_s(&error) => Err(error.context("cannot unpack it")),
            Err(error) => {
                let reason = format!("The submission cannot be used: {error:#}.");
                Ok(Err(Broken { reason, log: String::new() }))
            }
        }
    }
}

fn is_the_machine_s(error: &anyhow::Error) -> bool {
    use ErrorKind::{OutOfMemory, PermissionDenied, QuotaExceeded, StorageFull};
    let mut kinds = error.chain().filter_map(|it| Some(it.downcast_ref::<io::Error>()?.kind()));
    kinds.any(|kind| matches!(kind, StorageFull | QuotaExceeded | OutOfMemory | PermissionDenied))
}

/// Opens the zips in a submission for as long as it has nothing else to run. Gives what is there.
fn unpack(
    submission: &Submission,
    top: &Path,
    landmarks: &[PathBuf],
    warnings: &mut Vec<String>,
) -> Result<Vec<Entry>> {
    let mut allowance = Allowance::FULL;
    let mut unpack = |entries: &[Entry], folder: &Path| {
        warnings.extend(entries.iter().find_map(|entry| match entry.content {
            Content::Refused(why) => {
                Some(format!("left out {}, which {why}", entry.path.display()))
            }
            _ => None,
        }));
        allowance.unpack(entries, folder)
    };
    unpack(&submission.files, top)?;
    if submission.renumbered {
        restore_names(top, landmarks)?;
    }
    for _ in 0..NESTED_ZIPS {
        let mut work = files::list(top)?;
        work.retain(|entry| entry.is_file() && !is_document(&entry.path));
        if work.iter().any(|entry| could_run(&entry.path, landmarks)) {
            break;
        }
        work.retain(|entry| is_zip(&entry.path));
        for zip in work {
            let path = top.join(&zip.path);
            let entries = files::list(&path).with_context(|| zip.path.display().to_string())?;
            unpack(&entries, &path.with_extension(""))?;
            fs::remove_file(path)?;
        }
    }
    files::list(top)
}

/// Whether a command names this file, or an adapter would look for it.
fn could_run(path: &Path, landmarks: &[PathBuf]) -> bool {
    let extension = path.extension().unwrap_or_default();
    landmarks.iter().any(|landmark| path.ends_with(landmark))
        || ["grammar", "spec"].iter().any(|name| path.ends_with(name))
        || ["rkt", "scm", "ss", "java"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn is_document(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    name.starts_with('.') || name == "readme" || DOCUMENTS.contains(&extension)
}

/// Canvas calls a second upload of `lang.scm` `lang-1.scm`. The number goes, unless a command or
/// another file uses the name with it.
fn restore_names(top: &Path, landmarks: &[PathBuf]) -> Result<()> {
    const SEARCHED_BYTES: u64 = 1 << 20;
    let files = files::list(top)?;
    let mentions = |file: &Entry, name: &str| {
        let mut bytes = Vec::new();
        file.copy(&mut bytes, SEARCHED_BYTES).is_ok()
            && String::from_utf8_lossy(&bytes).contains(name)
    };
    let renamed = files.iter().filter_map(|file| {
        let name = file.path.to_str()?;
        let (stem, number) = file.path.file_stem()?.to_str()?.rsplit_once('-')?;
        let plain = format!("{stem}{}", &name[stem.len() + 1 + number.len()..]);
        let is_numbered = number.parse::<u8>().is_ok() && !stem.is_empty();
        let is_meant = || {
            landmarks.contains(&file.path)
                || files.iter().any(|other| other.path != file.path && mentions(other, name))
        };
        (is_numbered && !is_meant()).then(|| (top.join(name), top.join(plain)))
    });
    // The last upload is the one that counts.
    for (numbered, plain) in renamed.collect::<Vec<_>>().into_iter().rev() {
        if !plain.exists() {
            fs::rename(numbered, plain)?;
        }
    }
    Ok(())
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
    let support = support.flat_map(|path| files::list(&path).unwrap_or_default());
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

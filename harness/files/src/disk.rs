//! Reads and writes text files.

use anyhow::{Context, Result, anyhow, bail, ensure};
use konform_check::host::Files;
use konform_text::{FILE_BYTES, Text};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

/// This machine's files, and this process's standard input.
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Text> {
        read_text(path)
    }

    fn read_input(&self) -> Result<Text> {
        Text::from_reader(io::stdin(), FILE_BYTES).context("cannot read standard input")
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }
}

/// The files under one folder, by their paths from it. No path and no link leads out.
pub struct Confined<'a> {
    pub root: &'a Path,
    /// The most bytes that a file may have.
    pub limit: u64,
}

impl Confined<'_> {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        // What lies outside is not even looked at, so that nothing can be learnt of it.
        let is_downward = path.components().all(|step| matches!(step, Component::Normal(_)));
        let root = fs::canonicalize(self.root).ok().filter(|_| is_downward)?;
        fs::canonicalize(root.join(path)).ok().filter(|it| it.starts_with(&root) && it.is_file())
    }
}

impl Files for Confined<'_> {
    fn read(&self, path: &Path) -> Result<Text> {
        let found = self.find(path).with_context(|| format!("there is no file {}", path.display()));
        read_text_at_most(&found?, self.limit)
    }

    fn read_input(&self) -> Result<Text> {
        bail!("there is no standard input here")
    }

    fn is_file(&self, path: &Path) -> bool {
        self.find(path).is_some()
    }
}

/// Reads a file of at most [`FILE_BYTES`].
pub fn read_text(path: &Path) -> Result<Text> {
    read_text_at_most(path, FILE_BYTES)
}

/// Reads a file of at most `limit` bytes.
pub fn read_text_at_most(path: &Path, limit: u64) -> Result<Text> {
    let read = || {
        ensure!(!path.is_dir(), "it is a folder, and a file is needed");
        Text::from_reader(File::open(path)?, limit)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Replaces a file in one step, so that a crash leaves either the old one or the new. It keeps
/// its permissions, and a link to it stays a link.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|file| !file.is_file()) {
            // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
            return Ok(fs::write(path, bytes)?);
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().ok_or_else(|| anyhow!("it is not a file"))?;
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
        if let Some(existing) = existing {
            ensure!(!existing.permissions().readonly(), "it is read-only");
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.write_all(bytes)?;
        draft.as_file().sync_data()?;
        draft.persist(&target)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

//! Packs an assignment to be graded elsewhere: by Gradescope, or by students themselves.

mod binary;
mod freeze;
pub(crate) mod gradescope;
mod readme;
mod source;

pub(crate) use freeze::{Audience, freeze};

use anyhow::{Result, ensure};
use konform_files::write_atomically;
use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::path::Path;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Files to be written together, by their paths with `/` between the parts.
#[derive(Default)]
pub(crate) struct Bundle(BTreeMap<String, Packed>);

struct Packed {
    bytes: Vec<u8>,
    executable: bool,
}

impl Bundle {
    fn add(&mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), Packed { bytes: bytes.into(), executable: false });
    }

    fn add_executable(&mut self, path: &str, bytes: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), Packed { bytes: bytes.into(), executable: true });
    }

    fn add_folder(&mut self, folder: &str, inner: Bundle) {
        self.0.extend(inner.0.into_iter().map(|(path, file)| (format!("{folder}/{path}"), file)));
    }

    /// The same files always give the same bytes.
    pub fn write_zip(&self, path: &Path) -> Result<()> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, file) in &self.0 {
            let mode = if file.executable { 0o755 } else { 0o644 };
            zip.start_file(name, SimpleFileOptions::default().unix_permissions(mode))?;
            zip.write_all(&file.bytes)?;
        }
        write_atomically(path, &zip.finish()?.into_inner())
    }

    /// What an old export left in the folder could be a case that is now hidden, so it must be empty.
    pub fn write_folder(&self, folder: &Path) -> Result<()> {
        let is_empty = folder.read_dir().map_or(true, |mut entries| entries.next().is_none());
        ensure!(is_empty, "{} is not empty; remove it, or choose another --out", folder.display());
        self.0.iter().try_for_each(|(name, file)| write_atomically(&folder.join(name), &file.bytes))
    }
}

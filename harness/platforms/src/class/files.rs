//! Lists the files of a folder or an archive alike, and copies them out within bounds.

use super::archive::{self, is_archive};
use anyhow::{Context, Result, bail, ensure};
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use walkdir::WalkDir;
use zip::ZipArchive;

/// The most that one submission may hold, with all its archives unpacked.
pub(super) const MOST_BYTES: u64 = 256 << 20;
const MOST_FILES: usize = 20_000;
pub(super) const MOST_DEPTH: usize = 64;

/// Something in a download.
#[derive(Clone)]
pub(super) struct Entry {
    /// Relative, with no `..` in it.
    pub path: PathBuf,
    pub content: Content,
}

#[derive(Clone)]
pub(super) enum Content {
    Folder,
    File(PathBuf),
    Zipped(Arc<Mutex<ZipArchive<BufReader<File>>>>, usize),
    /// These bytes of the copy of a tarball's files.
    Spooled(Arc<Mutex<File>>, Range<u64>),
    /// What is never unpacked, and why not.
    Refused(&'static str),
}

pub(super) const LINK: Content = Content::Refused("is a link or a device");

/// All that is in the folder or the archive at `path`, but for litter. Any other file is alone in
/// its list. A tarball is refused if it holds more than `most_bytes`.
pub(super) fn list(path: &Path, most_bytes: u64) -> Result<Vec<Entry>> {
    let mut entries = if path.metadata()?.is_dir() {
        list_folder(path)?
    } else if is_archive(path) {
        archive::list(path, most_bytes)?
    } else {
        let name = path.file_name().unwrap_or_default();
        vec![Entry { path: name.into(), content: Content::File(path.to_owned()) }]
    };
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(entries)
}

/// What operating systems and tools leave beside a student's work.
pub(super) fn is_litter(name: &str) -> bool {
    name.starts_with("._")
        || ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", ".git", "__pycache__"]
            .contains(&name)
}

fn list_folder(top: &Path) -> Result<Vec<Entry>> {
    let walk = WalkDir::new(top).min_depth(1).max_depth(MOST_DEPTH).into_iter();
    let wanted = walk.filter_entry(|entry| !is_litter(&entry.file_name().to_string_lossy()));
    let entries = wanted.map(|entry| {
        let (path, content) = match entry {
            Ok(entry) if entry.file_type().is_dir() => (entry.into_path(), Content::Folder),
            Ok(entry) if entry.file_type().is_file() => {
                (entry.path().to_owned(), Content::File(entry.into_path()))
            }
            Ok(entry) => (entry.into_path(), LINK),
            Err(error) => match error.path().filter(|path| *path != top) {
                Some(path) => (path.to_owned(), Content::Refused("cannot be read")),
                None => bail!(error),
            },
        };
        Ok(Entry { path: path.strip_prefix(top)?.to_owned(), content })
    });
    entries.collect()
}

impl Entry {
    pub fn is_file(&self) -> bool {
        matches!(self.content, Content::File(_) | Content::Zipped(..) | Content::Spooled(..))
    }

    /// The first part of its path, and the entry as it is seen from inside that.
    pub fn split(&self) -> (String, Entry) {
        let mut parts = self.path.iter();
        let first = parts.next().unwrap_or_default().to_string_lossy().into_owned();
        (first, Entry { path: parts.collect(), content: self.content.clone() })
    }

    /// Copies at most `limit` bytes, whatever size a zip claims, and says how many there were.
    pub fn copy(&self, to: &mut impl io::Write, limit: u64) -> Result<u64> {
        Ok(match &self.content {
            Content::File(path) => io::copy(&mut File::open(path)?.take(limit), to)?,
            Content::Zipped(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                io::copy(&mut archive.by_index(*index)?.take(limit), to)?
            }
            Content::Spooled(file, bytes) => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(bytes.start))?;
                io::copy(&mut (&*file).take(limit.min(bytes.end - bytes.start)), to)?
            }
            Content::Folder | Content::Refused(_) => 0,
        })
    }
}

/// How much more one submission may unpack.
pub(super) struct Allowance {
    bytes: u64,
    files: usize,
}

impl Allowance {
    pub const FULL: Allowance = Allowance { bytes: MOST_BYTES, files: MOST_FILES };

    /// Writes `entries` under `folder`, which holds no links, and never will.
    pub fn unpack(&mut self, entries: &[Entry], folder: &Path) -> Result<()> {
        ensure!(entries.len() <= self.files, "it has more than {MOST_FILES} files");
        self.files -= entries.len();
        for entry in entries {
            let written = self.write(entry, &folder.join(&entry.path));
            let written = written.with_context(|| entry.path.display().to_string())?;
            ensure!(written <= self.bytes, "it holds more than {} MiB", MOST_BYTES >> 20);
            self.bytes -= written;
        }
        Ok(())
    }

    fn write(&self, entry: &Entry, target: &Path) -> Result<u64> {
        if let Content::Folder = entry.content {
            fs::create_dir_all(target)?;
        }
        let Some(parent) = target.parent().filter(|_| entry.is_file()) else { return Ok(0) };
        fs::create_dir_all(parent)?;
        entry.copy(&mut File::create(target)?, self.bytes + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn a_zip_cannot_expand_without_bound() {
        let folder = tempfile::tempdir().unwrap();
        let (packed, out) = (folder.path().join("a.zip"), folder.path().join("out"));
        let mut zip = zip::ZipWriter::new(File::create(&packed).unwrap());
        for name in ["a", "b"] {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(&[0; 60_000]).unwrap();
        }
        zip.finish().unwrap();
        let unpack = |bytes, files| Allowance { bytes, files }.unpack(&list(&packed, 0)?, &out);

        assert!(unpack(120_000, 1).unwrap_err().to_string().contains("files"));
        assert!(unpack(70_000, 2).unwrap_err().to_string().contains("holds more than"));
        assert_eq!(out.join("b").metadata().unwrap().len(), 10_001);
        unpack(120_000, 2).unwrap();
    }

    #[test]
    fn nor_can_a_tarball() {
        let folder = tempfile::tempdir().unwrap();
        let packed = folder.path().join("a.tgz");
        let gzip =
            flate2::write::GzEncoder::new(File::create(&packed).unwrap(), Default::default());
        let (mut tar, mut header) = (tar::Builder::new(gzip), tar::Header::new_gnu());
        header.set_size(60_000);
        for name in ["a", "__MACOSX/b"] {
            tar.append_data(&mut header, name, &[0; 60_000][..]).unwrap();
        }
        tar.into_inner().unwrap().finish().unwrap();
        assert!(list(&packed, 100_000).err().unwrap().to_string().contains("holds more than"));
        assert_eq!(list(&packed, 130_000).unwrap().len(), 1);
    }
}

//! Lists what is in a zip or a tarball, and names the kinds of archive that are not opened.

use super::files::{Content, Entry, LINK, MOST_DEPTH, is_litter};
use anyhow::{Result, bail, ensure};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};
use zip::ZipArchive;

const EXTENSIONS: &str = "zip tar tgz tbz tbz2 txz gz bz2 xz rar 7z zst tzst lz lzma zipx";

/// The first bytes of the archives that konform does not open.
const CLOSED: [(&[u8], &str); 4] = [
    (b"Rar!", "RAR"),
    (b"7z\xbc\xaf", "7-Zip"),
    (b"\x28\xb5\x2f\xfd", "Zstandard"),
    (b"LZIP", "lzip"),
];

/// The most memory for undoing xz, in KiB. Its strongest setting needs 65 MiB.
const XZ_MEMORY: u32 = 128 << 10;

/// Whether a file's name says that it is an archive. Its first bytes say of what kind.
pub(super) fn is_archive(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS.split(' ').any(|known| extension.eq_ignore_ascii_case(known))
}

/// A file's name without its extension, or without both of `.tar.gz`.
pub(super) fn stem(name: &str) -> &str {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    stem.rsplit_once('.')
        .filter(|(_, it)| it.eq_ignore_ascii_case("tar"))
        .map_or(stem, |(it, _)| it)
}

/// All that is in the archive but litter. A tarball can be read only from end to end, so its files
/// are copied out now, and it may hold `most_bytes`.
pub(super) fn list(path: &Path, most_bytes: u64) -> Result<Vec<Entry>> {
    let mut file = BufReader::new(File::open(path)?);
    let start = file.fill_buf()?;
    if let Some((_, kind)) = CLOSED.iter().find(|(magic, _)| start.starts_with(magic)) {
        bail!("it is a {kind} archive, and only zips and tarballs are opened");
    }
    let stream: Box<dyn Read> = match start {
        [0x1f, 0x8b, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(file)),
        [b'B', b'Z', b'h', ..] => Box::new(bzip2::bufread::MultiBzDecoder::new(file)),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => {
            Box::new(lzma_rust2::XzReader::new_mem_limit(file, true, XZ_MEMORY))
        }
        _ if is_tar(start) => Box::new(file),
        _ => return list_zip(file),
    };
    let (mut stream, mut start) = (stream.take(most_bytes + 1), Vec::new());
    stream.by_ref().take(512).read_to_end(&mut start)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let entries = spool(is_tar(&start), &name, Cursor::new(start).chain(&mut stream));
    ensure!(stream.limit() > 0, "it holds more than {} MiB", most_bytes >> 20);
    entries
}

/// Whether these bytes start with a tar header, whose checksum is of itself with blanks for that.
fn is_tar(start: &[u8]) -> bool {
    let Some(block) = start.get(..512) else { return false };
    let byte =
        |(at, &byte): (usize, &u8)| u32::from(if (148..156).contains(&at) { b' ' } else { byte });
    tar::Header::from_byte_slice(block).cksum().ok()
        == Some(block.iter().enumerate().map(byte).sum())
}

/// Copies a tarball's files, or else the one compressed file `name`, into a file without a name.
fn spool(is_tar: bool, name: &str, mut stream: impl Read) -> Result<Vec<Entry>> {
    let shared = Arc::new(Mutex::new(tempfile::tempfile()?));
    let mut file = shared.lock().expect("no other thread has it yet");
    let mut keep = |bytes: &mut dyn Read| -> Result<Content> {
        let start = file.stream_position()?;
        Ok(Content::Spooled(Arc::clone(&shared), start..start + io::copy(bytes, &mut *file)?))
    };
    if !is_tar {
        return Ok(entry(name, keep(&mut stream)?).into_iter().collect());
    }
    let mut entries = Vec::new();
    for member in tar::Archive::new(&mut stream).entries()? {
        let mut member = member?;
        let name = String::from_utf8_lossy(&member.path_bytes()).into_owned();
        let content = match member.header().entry_type() {
            kind if kind.is_pax_global_extensions() => continue,
            kind if kind.is_dir() || name.ends_with('/') => Content::Folder,
            kind if kind.is_file() || kind.is_contiguous() => keep(&mut member)?,
            // A few bytes of it can stand for any number.
            kind if kind.is_gnu_sparse() => Content::Refused("is a sparse file"),
            _ => LINK,
        };
        entries.extend(entry(&name, content));
    }
    // The checksum of a compressed stream comes at its very end.
    io::copy(&mut stream, &mut io::sink())?;
    Ok(entries)
}

fn list_zip(file: BufReader<File>) -> Result<Vec<Entry>> {
    let shared = Arc::new(Mutex::new(ZipArchive::new(file)?));
    let archive = shared.lock().expect("no other thread has it yet");
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index_data(index)?;
        // Many tools write UTF-8 without saying so, and some on Windows write backslashes.
        let name = str::from_utf8(member.name_raw()).map(Into::into).or_else(|_| member.name())?;
        let name = name.replace('\\', "/");
        let content = match () {
            _ if member.is_symlink() => LINK,
            _ if name.ends_with('/') => Content::Folder,
            _ => Content::Zipped(Arc::clone(&shared), index),
        };
        entries.extend(entry(&name, content));
    }
    Ok(entries)
}

/// What an archive has under `name`, unless that is litter.
fn entry(name: &str, content: Content) -> Option<Entry> {
    let parts = || Path::new(name).components().filter(|part| *part != Component::CurDir);
    let inside = parts().filter(|part| matches!(part, Component::Normal(_)));
    let path: PathBuf = inside.take(MOST_DEPTH).collect();
    if name.split('/').any(is_litter) || path.as_os_str().is_empty() {
        return None;
    }
    let leaves = path.components().ne(parts());
    Some(Entry {
        path,
        content: if leaves { Content::Refused("would leave its folder") } else { content },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bzip2_and_xz_are_undone() {
        for name in ["hw.tar.bz2", "hw.tar.xz"] {
            let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/archives").join(name);
            let (entries, mut bytes) = (list(&path, 1 << 20).unwrap(), Vec::new());
            entries[0].copy(&mut bytes, 9).unwrap();
            assert_eq!((entries[0].path.to_str(), &bytes[..]), (Some("hw/a.txt"), &b"42"[..]));
        }
    }
}

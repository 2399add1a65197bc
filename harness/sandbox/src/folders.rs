//! Copies and empties folders whose contents are not trusted. No link is ever followed.

use std::fs;
use std::io;
use std::path::Path;
use walkdir::WalkDir;

/// Lays the files under `from`, or the one file `from`, over the folder `to`. Links and devices are
/// left out, and so are Git's and macOS's own files.
pub(super) fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if let Some(name) = from.file_name().filter(|_| from.is_file()) {
        return copy_file(from, &to.join(name));
    }
    if !fs::metadata(from)?.is_dir() {
        return Err(io::ErrorKind::NotADirectory.into());
    }
    let wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        // `to` lies inside `from` when the temporary folder does.
        !(name == ".git" || name == "__MACOSX" || name.starts_with("._") || entry.path() == to)
    };
    for entry in WalkDir::new(from).min_depth(1).into_iter().filter_entry(wanted) {
        let entry = entry?;
        let target = to.join(entry.path().strip_prefix(from).map_err(io::Error::other)?);
        if entry.file_type().is_file() {
            copy_file(entry.path(), &target)?;
        } else if entry.file_type().is_dir() && !is_folder(&target) {
            remove(&target)?;
            fs::create_dir(&target)?;
        }
    }
    Ok(())
}

fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    remove(to)?;
    fs::copy(from, to).map(drop)
}

pub(super) fn is_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir())
}

fn remove(path: &Path) -> io::Result<()> {
    if is_folder(path) {
        empty(path)?;
        return fs::remove_dir(path);
    }
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    }
}

/// Removes all that is in `top`, in which no process may still be at work.
///
/// `fs::remove_dir_all` stops at a folder without permissions and recurses as deep as the folders
/// nest. This moves each inner folder up to `top` instead, so that depth costs nothing.
pub(super) fn empty(top: &Path) -> io::Result<()> {
    set_mode(top, 0o700)?;
    let mut names = (0u64..).map(|number| top.join(number.to_string()));
    let mut pending = vec![top.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(&folder)?.collect::<io::Result<Vec<_>>>()? {
            let mut path = entry.path();
            if !entry.file_type()?.is_dir() {
                fs::remove_file(path)?;
                continue;
            }
            set_mode(&path, 0o700)?;
            if folder != top
                && let Some(free) = names.find(|name| name.symlink_metadata().is_err())
            {
                fs::rename(&path, &free)?;
                path = free;
            }
            pending.push(path);
        }
        if folder != top {
            fs::remove_dir(folder)?;
        }
    }
    Ok(())
}

/// Sets Unix permissions, where there are any.
pub(super) fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    cfg_select! {
        unix => { fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(mode)) }
        _ => { let _ = (path, mode); Ok(()) }
    }
}

/// The number of the user who owns `path`, where files have owners.
pub(super) fn owner(path: &Path) -> Option<u32> {
    cfg_select! {
        unix => { path.symlink_metadata().ok().map(|it| std::os::unix::fs::MetadataExt::uid(&it)) }
        _ => { let _ = path; None }
    }
}

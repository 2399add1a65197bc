//! A private temporary folder, which a later konform removes if this one is killed.

use super::folders;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::Once;
use tempfile::TempDir;

const PREFIX: &str = "konform-";
/// A file that is locked for as long as the folder is in use.
const CLAIM: &str = ".konform-claim";

/// Dropping it removes the folder, whatever is in it.
pub(super) struct Scratch {
    folder: TempDir,
    _claim: File,
}

impl Scratch {
    /// The first that a process makes also clears `parent` of abandoned ones.
    pub fn new(parent: &Path) -> io::Result<Scratch> {
        static SWEPT: Once = Once::new();
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(parent.canonicalize()?)?;
        folders::set_mode(folder.path(), 0o700)?;
        // It gets its name once it is locked, or another konform could find it free.
        let draft = folder.path().join("claim");
        let claim = File::create(&draft)?;
        if claim.try_lock().is_ok() {
            fs::rename(draft, folder.path().join(CLAIM))?;
        }
        SWEPT.call_once(|| sweep(folder.path()));
        Ok(Scratch { folder, _claim: claim })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // What cannot be removed stays in the temporary folder, which is no reason to lose marks.
        let _ = folders::empty(self.path());
    }
}

/// Removes the folders beside `own` that a konform of the same user made, and no longer claims.
fn sweep(own: &Path) {
    let siblings = own.parent().and_then(|parent| parent.read_dir().ok());
    for entry in siblings.into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && folders::is_folder(&path)
            && folders::owner(&path) == folders::owner(own)
            && let Ok(claim) = File::open(path.join(CLAIM))
            && claim.try_lock().is_ok()
        {
            let _ = folders::empty(&path).and_then(|()| fs::remove_dir(&path));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_abandoned_folders_are_swept() {
        let parent = tempfile::tempdir().unwrap();
        let [own, other] = [(); 2].map(|()| Scratch::new(parent.path()).unwrap());
        let [abandoned, users] = ["konform-dead", "konform-notes"].map(|it| parent.path().join(it));
        for folder in [&abandoned, &users] {
            fs::create_dir_all(folder.join("inner")).unwrap();
        }
        fs::write(abandoned.join(CLAIM), "").unwrap();
        sweep(own.path());
        assert!(own.path().exists() && other.path().exists() && users.exists());
        assert!(!abandoned.exists());
    }
}

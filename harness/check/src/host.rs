//! What this crate asks of the program around it: files to read, and hands to share work among.

use anyhow::{Result, bail};
use konform_text::Text;
use std::path::Path;

/// Where the texts come from that are not built in.
pub trait Files: Sync {
    /// The text of a file.
    fn read(&self, path: &Path) -> Result<Text>;

    /// The text on standard input.
    fn read_input(&self) -> Result<Text>;

    /// Whether there is a file at `path`.
    fn is_file(&self, path: &Path) -> bool;
}

/// A host that has only what is built in.
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&self, path: &Path) -> Result<Text> {
        bail!("cannot read {}: there are no files here", path.display())
    }

    fn read_input(&self) -> Result<Text> {
        bail!("there is no standard input here")
    }

    fn is_file(&self, _: &Path) -> bool {
        false
    }
}

/// A way to do many independent pieces of work.
pub trait Workers {
    /// Does `work` for each item. The results are in the items' order.
    fn map<I: Sync, T: Send>(
        &self,
        items: &[I],
        work: impl Fn(&I) -> T + Send + Sync,
    ) -> Result<Vec<T>>;
}

/// One piece after another, on the caller's thread.
pub struct InTurn;

impl Workers for InTurn {
    fn map<I: Sync, T: Send>(
        &self,
        items: &[I],
        work: impl Fn(&I) -> T + Send + Sync,
    ) -> Result<Vec<T>> {
        Ok(items.iter().map(work).collect())
    }
}

//! konform's own source, for an autograder on which this binary would not run.

use super::Bundle;
use anyhow::Result;
use toml::Table;

/// What it takes to build the binary, by path in the workspace, as `build.rs` found it. A konform
/// that was built from its published crate had no workspace around it, and so has none.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/source.rs"));

/// The workspace, without its tests and its corpus: an exported assignment carries its own cases.
pub(super) fn workspace() -> Result<Option<Bundle>> {
    let mut bundle = Bundle::default();
    for &(path, bytes) in FILES {
        if path.ends_with("/Cargo.toml") {
            let mut manifest: Table = str::from_utf8(bytes)?.parse()?;
            manifest.retain(|key, _| !["test", "bench", "example"].contains(&key));
            bundle.add(path, manifest.to_string());
        } else {
            bundle.add(path, bytes);
        }
    }
    Ok((!FILES.is_empty()).then_some(bundle))
}

//! Lists the workspace's source for `export/source.rs` to embed, so that an installed
//! konform can give it to Gradescope.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};
use walkdir::WalkDir;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What a crate has that building the binary does not need.
const UNNEEDED: [&str; 5] = ["tests", "benches", "examples", "target", "page"];

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let own = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = own.parent().filter(|root| root.join("impls/runtime/Cargo.toml").is_file());
    let mut table = String::from("&[\n");
    if let Some(root) = root.filter(|_| env::var_os("CARGO_FEATURE_CLI").is_some()) {
        for part in parts(root)? {
            println!("cargo::rerun-if-changed={}", part.display());
            for file in WalkDir::new(part).sort_by_file_name() {
                let path = file?.into_path();
                let name = path.strip_prefix(root)?.to_string_lossy().replace('\\', "/");
                if path.is_file() {
                    writeln!(table, "({name:?}, include_bytes!({path:?})),")?;
                }
            }
        }
    }
    table.push(']');
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("source.rs"), table)?)
}

/// The files and folders to embed. The corpus is left out.
fn parts(root: &Path) -> Result<Vec<PathBuf>> {
    let workspace = ["Cargo.toml", "Cargo.lock", "LICENSE-APACHE", "LICENSE-MIT", "README.md"];
    let cases = ["cases/Cargo.toml", "cases/build.rs", "cases/src"];
    let mut parts: Vec<_> = workspace.iter().chain(&cases).map(|name| root.join(name)).collect();
    let crates = ["spec", "reports", "harness"].map(|name| root.join(name));
    let is_crate = |folder: &PathBuf| folder.join("Cargo.toml").is_file();
    let inner = children(&root.join("impls"))?.chain(children(&root.join("harness"))?);
    for member in crates.into_iter().chain(inner.filter(is_crate)) {
        let is_needed =
            |it: &PathBuf| !is_crate(it) && !UNNEEDED.iter().any(|name| it.ends_with(name));
        parts.extend(children(&member)?.filter(is_needed));
    }
    parts.retain(|part| part.exists());
    parts.sort();
    Ok(parts)
}

fn children(folder: &Path) -> Result<impl Iterator<Item = PathBuf> + use<>> {
    let entries = fs::read_dir(folder)?.flatten();
    Ok(entries
        .filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."))
        .map(|it| it.path()))
}

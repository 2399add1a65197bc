//! Lists the files of the corpus for `lib.rs` to embed.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};
use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo watches a folder with all that it holds, so a new case rebuilds the crate.
    println!("cargo::rerun-if-changed=.");
    let root = env::var("CARGO_MANIFEST_DIR")?;
    let mut names = Vec::new();
    for entry in WalkDir::new(&root).min_depth(2) {
        let entry = entry?;
        if entry.file_type().is_file() && is_embedded(entry.path()) {
            let name = entry.path().strip_prefix(&root)?.to_str().ok_or("a name is not UTF-8")?;
            names.push(name.replace('\\', "/"));
        }
    }
    names.sort();

    let mut table = String::from("&[\n");
    for name in names {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/", {name:?})"#);
        writeln!(table, "File {{ name: {name:?}, bytes: include_bytes!({path}) }},")?;
    }
    table.push(']');
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("files.rs"), table)?)
}

/// Cases, and the language profiles that they may name.
fn is_embedded(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["eopl", "plcc", "scm", "heap", "toml"].iter().any(|e| extension.eq_ignore_ascii_case(e))
    })
}

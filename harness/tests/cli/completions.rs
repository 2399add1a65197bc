//! `konform completions`.

use crate::support::Folder;

#[test]
fn a_script_knows_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        Folder::new().konform(&format!("completions {shell}")).exits(0).shows("gc-stress");
    }
}

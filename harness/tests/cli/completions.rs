//! `konform completions`.

use crate::support::Folder;

#[test]
fn a_script_knows_the_flags_and_the_names_that_they_take() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().konform(&format!("completions {shell}")).exits(0);
        script.shows("gc-stress").shows("eopl-call-by-need").shows("plcc-handler");
    }
}

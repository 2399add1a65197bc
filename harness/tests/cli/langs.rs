//! `konform langs`.

use crate::support::Folder;

#[test]
fn every_listed_language_runs_a_program() {
    let folder = Folder::new();
    for language in folder.konform("langs --json").json()["languages"].as_array().unwrap() {
        let name = language["name"].as_str().unwrap();
        folder.konform_reading(&format!("run - --lang {name}"), "7").prints("=> 7\n");
    }
    folder.konform("langs").exits(0).shows("eopl-let ").shows(".plcc");
}

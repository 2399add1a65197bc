//! Real Schemes raise no alarm, and so vouch for konform's answers to the random programs.

use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;

/// Guile has `guard` and the like only once they are imported.
const GUILE: &str =
    "(import (scheme base) (scheme lazy) (scheme write)) (primitive-load (cadr (command-line)))";

pub fn trials() -> Vec<Trial> {
    vec![
        trial_needing("fuzz::chez_agrees", &["petite"], || agrees("petite --script {file}")),
        trial_needing("fuzz::guile_agrees", &["guile-3.0"], || {
            agrees(&format!("guile-3.0 --no-auto-compile -c \"{GUILE}\" {{file}}"));
        }),
        trial_needing("fuzz::racket_agrees_on_prompts", &["racket"], || {
            let drivers = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/drivers");
            let hunt = format!("fuzz --lang '{drivers}/prompts.toml' --count 100");
            let racket = format!("--adapter batch --impl 'racket \"{drivers}/prompts.rkt\"'");
            let folder = Folder::new();
            folder.konform(&format!("{hunt} --show")).shows("(shift k");
            let ran = folder.konform(&format!("{hunt} {racket}"));
            ran.exits(0).shows("0 differences in 100 programs");
        }),
    ]
}

fn agrees(command: &str) {
    let hunt = format!("fuzz --lang scheme --skip 200 --count 20 --impl '{command}'");
    Folder::new().konform(&hunt).exits(0).shows("0 differences in 20 programs");
}

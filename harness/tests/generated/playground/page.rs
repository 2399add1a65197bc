//! Building the playground, and opening it at an address. Its benchmark uses this too.

use crate::browser::Page;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// JavaScript for a promise that is kept once the page has done what it was asked.
pub const SETTLED: &str = "new Promise(go => {
    const look = () => document.body?.ariaBusy == 'false' && (observer.disconnect(), go());
    const observer = new MutationObserver(look);
    observer.observe(document, { subtree: true, attributeFilter: ['aria-busy'] });
    look();
})";

pub fn build_command() -> Command {
    Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("playground/build"))
}

/// The playground, which is built when it is first asked for.
pub fn file() -> &'static Path {
    static FILE: LazyLock<PathBuf> = LazyLock::new(|| {
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("playground.html");
        let built = build_command().arg(&file).output().unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        file
    });
    &FILE
}

/// The part of an address that holds these fields.
pub fn fragment(fields: &[(&str, &str)]) -> String {
    let encoded =
        |value: &str| value.bytes().map(|byte| format!("%{byte:02X}")).collect::<String>();
    let fields = fields.iter().map(|(key, value)| format!("{key}={}", encoded(value)));
    format!("#{}", fields.collect::<Vec<_>>().join("&"))
}

/// Opens the playground at the size of a projector, and does not wait for its program.
pub fn start(fragment: &str) -> Page {
    let mut page = Page::open(format!("{}{fragment}", file().display()).as_ref());
    page.resize(1280, 720);
    page
}

//! Tests of web pages. The playground's benchmark drives a [`Page`] too.

mod page;

pub use page::Page;

use crate::trial_needing;
use libtest_mimic::Trial;

/// A test that is ignored where there is no Chromium.
pub fn trial(name: &str, test: fn()) -> Trial {
    trial_needing(name, &["chromium"], test)
}

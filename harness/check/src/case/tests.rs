//! Whatever a file holds, it is run or refused, and each message points into it.

use super::Case;
use crate::host::NoFiles;
use crate::location::Location;
use konform_runtime::Options;
use konform_text::Text;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::path::Path;
use std::sync::LazyLock;

const NAMES: &[&str] = &["a.eopl", "a.plcc", "a.scm", "a.heap"];

/// The name and the text of each built-in case.
static CORPUS: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let cases = Location::builtins("").into_iter();
    cases.map(|case| (case.name(), case.read(&NoFiles).unwrap().normalized())).collect()
});

/// The same random inputs on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let usual = ProptestConfig::default();
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..usual }
}

/// Takes a file through decoding, its directives, its front end and a short run.
fn try_file(name: &str, bytes: &[u8]) {
    let Ok(text) = Text::decode(bytes) else { return };
    let Ok(case) = Case::from_text(name, text.as_saved()) else { return };
    case.render_warnings();
    let options = Options { steps: Some(2_000), heap: 20_000, output: 4_096, ..Options::default() };
    for error in case.prepare().observe(&konform_register::Register, &options).errors {
        assert!(error.span.range().is_none_or(|range| case.text.get(range).is_some()), "{error}");
        case.source().locate(&error);
    }
}

/// One of the built-in cases that a file of this name could hold.
fn like(name: &str, choice: Index) -> &'static [u8] {
    let is_alike = |other: &str| Path::new(other).extension() == Path::new(name).extension();
    let alike = Vec::from_iter(CORPUS.iter().filter(|(other, _)| is_alike(other)));
    choice.get(&alike).1.as_bytes()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_bytes_are_run_or_refused(
        name in select(NAMES),
        bytes in prop_oneof![vec(any::<u8>(), 0..40), any::<String>().prop_map(Vec::from)],
    ) {
        try_file(name, &bytes);
    }

    #[test]
    fn a_case_with_a_piece_of_another_is_run_or_refused(
        name in select(NAMES),
        [host, donor, place, source] in any::<[Index; 4]>(),
        (removed, added) in (0..12_usize, 0..30_usize),
    ) {
        let (mut bytes, donor) = (like(name, host).to_vec(), like(name, donor));
        let start = place.index(bytes.len());
        let piece = donor[source.index(donor.len())..].iter().take(added).copied();
        bytes.splice(start..bytes.len().min(start + removed), piece);
        try_file(name, &bytes);
    }
}

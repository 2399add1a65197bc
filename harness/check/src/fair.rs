//! Which cases it is fair to put to an outside interpreter that nobody has set an assignment for.

use crate::answer::{Extra, Program, judge};
use crate::case::Case;
use crate::select::restated;
use konform_runtime::Engine;
use std::collections::BTreeSet;

/// The tags of the deep cases that are about konform's heap or are longer than a language needs.
const BEYOND_A_LANGUAGE: [&str; 4] = ["space", "scheme-space", "collectors", "scale"];

/// Where an interpreter's time slice comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slices {
    /// It is told each case's.
    Passed,
    /// It has its own, which probing has made the language's.
    Measured,
    /// It has its own, which may be any.
    Unknown,
}

/// `case` as it is to be asked, or else what `extras` would have to hold as well.
pub fn fair(
    case: Case,
    extras: &[Extra],
    slices: Slices,
    reference: &dyn Engine,
) -> Result<Case, BTreeSet<Extra>> {
    let is_too_deep = case.has_tag("deep") && BEYOND_A_LANGUAGE.iter().any(|it| case.has_tag(it));
    let needs = [
        (Extra::Limits, judge::expects_limit(&case.directives.expect)),
        (Extra::Quirks, case.has_tag("quirk") || has_leading_underscore(&case)),
        (Extra::Extensions, case.has_tag("extension")),
        (Extra::Deep, is_too_deep && !judge::expects_limit(&case.directives.expect)),
    ];
    let needs = needs.into_iter().filter(|(extra, applies)| *applies && !extras.contains(extra));
    let needs: BTreeSet<_> = needs.map(|(extra, _)| extra).collect();
    if !needs.is_empty() {
        return Err(needs);
    }
    if slices == Slices::Passed || extras.contains(&Extra::Slices) || !has_another_slice(&case) {
        return Ok(case);
    }
    let mut usual = case.clone();
    usual.directives.settings.slice = None;
    match restated(usual, reference) {
        Some(usual) if judge::alike(&usual.directives.expect, &case.directives.expect) => Ok(case),
        Some(usual) if slices == Slices::Measured => Ok(usual),
        // The slice changes nothing, though the case expects what the language does not give.
        Some(usual)
            if restated(case.clone(), reference)
                .is_some_and(|own| own.directives.expect == usual.directives.expect) =>
        {
            Ok(case)
        }
        _ => Err([Extra::Slices].into()),
    }
}

/// The scanners of PLCC's own REF and HANDLER refuse such a name.
fn has_leading_underscore(case: &Case) -> bool {
    let text = Program::from(case).without_comments();
    let mut words = text.split(|it: char| !it.is_alphanumeric() && !"_?".contains(it));
    case.language().is_some_and(|language| language.profile().plcc().is_some())
        && words.any(|word| word.starts_with('_'))
        && case.parses()
}

fn has_another_slice(case: &Case) -> bool {
    let profile = case.language().and_then(|language| language.profile().eopl());
    let own = case.directives.settings.slice;
    profile.is_some_and(|it| it.is_concurrent() && own.is_some_and(|own| own != it.slice))
}

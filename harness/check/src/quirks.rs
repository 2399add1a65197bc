//! Finds the cases that are quirks in one language, though they are none where they were written.

use crate::case::Case;
use konform_spec::language::{Profile, Recursion};
use konform_spec::plcc::{self, DefineResult, ast};
use konform_spec::scheme;

/// The tags of the cases on which real Schemes differ, so that a first interpreter may too.
const UNSETTLED_TAGS: [&str; 5] =
    ["operand-order", "konform-only", "unlike-guile", "unlike-chez", "unlike-racket"];

/// The rules, and topics of rules, that a course which sets a subset of Scheme leaves open.
const UNSETTLED_RULES: [&str; 4] = ["read", "scheme.order", "scheme.library", "macro.scope"];

/// `case`, tagged `quirk` if a right interpreter of its present language may fail it.
pub(crate) fn marked(mut case: Case) -> Case {
    if !case.has_tag("quirk") && is_quirk(&case) {
        case.directives.tags.push("quirk".to_owned());
    }
    case
}

fn is_quirk(case: &Case) -> bool {
    let Some(language) = case.language() else { return false };
    let recursion = match case.has_tag("deep") {
        true if case.cites("call.depth") || case.cites("data.depth") => Recursion::Deep,
        true => Recursion::Tail,
        false => Recursion::Shallow,
    };
    recursion > language.recursion()
        || match language.profile() {
            Profile::Plcc(profile) if profile.define_result == DefineResult::Quirk => {
                let programs = plcc::parse(profile, &case.text).programs;
                programs.iter().any(|program| matches!(program, ast::Program::Define(..)))
            }
            Profile::Scheme(profile) if profile.is_subset() => is_beyond(profile, case),
            _ => false,
        }
}

/// Whether a case asks more than a first interpreter of this subset has to give.
fn is_beyond(subset: &scheme::Profile, case: &Case) -> bool {
    // The report forbids reading a variable before it has its value, but asks for no check.
    let reads_early =
        case.has_tag("error") && (case.cites("scheme.letrec") || case.cites("scheme.body"));
    let expected = &case.directives.expect;
    UNSETTLED_TAGS.iter().any(|tag| case.has_tag(tag))
        || UNSETTLED_RULES.iter().any(|rule| case.cites(rule))
        || reads_early
        || !case.parses()
        || scheme::is_unusual(subset, &case.text)
        || (!expected.is_empty() && scheme::hides_a_value(&case.text, expected))
}

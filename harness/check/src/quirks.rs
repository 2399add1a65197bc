//! Finds the cases that are quirks in one language, though they are none where they were written.

use crate::case::Case;
use konform_runtime::{Engine, Options};
use konform_spec::language::{Profile, Recursion};
use konform_spec::plcc::{self, DefineResult, ast};
use konform_spec::{eopl, scheme};

/// The tags of the cases on which real Schemes differ, so that a first interpreter may too.
const UNSETTLED_TAGS: [&str; 5] =
    ["operand-order", "konform-only", "unlike-guile", "unlike-chez", "unlike-racket"];

/// The rules, and topics of rules, that a course which sets a subset of Scheme leaves open.
const UNSETTLED_RULES: [&str; 4] = ["read", "scheme.order", "scheme.library", "macro.scope"];

/// The steps within which a dummy value must show.
const OPEN_STEPS: u64 = 200_000;

/// `case`, tagged `quirk` if a right interpreter of its present language may fail it.
pub(crate) fn marked(mut case: Case, reference: &dyn Engine) -> Case {
    if !case.has_tag("quirk") && (is_quirk(&case) || is_left_open(&case, reference)) {
        case.directives.tags.push("quirk".to_owned());
    }
    case
}

/// Whether its answer depends on something that its profile leaves to each interpreter.
pub fn is_left_open(case: &Case, reference: &dyn Engine) -> bool {
    let Some(profile) = case.language().and_then(|language| language.profile().eopl()) else {
        return false;
    };
    let options = Options { steps: Some(OPEN_STEPS), ..case.directives.settings.options() };
    let run = |program| konform_runtime::run(&program, reference, &options).transcript;
    let is_only_an_error = matches!(&case.directives.expect[..], [line] if line.is_error());
    !is_only_an_error && profile.may_refuse(&case.text)
        || (profile.lower_without_open_dummies(&case.text))
            .is_some_and(|program| run(program) != run(eopl::lower(profile, &case.text)))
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
        || scheme::leaves_a_line_open(&case.text, expected)
        || (!expected.is_empty() && scheme::hides_a_value(&case.text, expected))
}

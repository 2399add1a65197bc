//! Moving a program into a subset of Scheme keeps its meaning, and random programs keep to theirs.

use crate::engine::Register;
use konform_check::language::ChosenLanguage;
use konform_hunt::{Liberties, Series, Target, Version};
use konform_spec::language::Language;
use konform_spec::scheme::{Profile, translate};
use pretty_assertions::assert_eq;

/// Between them, these need each way to say a form in others.
const FORMS: [&str; 4] = [
    "'define', 'lambda', 'if', 'set!', 'quote'",
    "'define', 'internal-define', 'procedure-define', 'lambda', 'cond', 'let', 'quote'",
    "'lambda', 'if', 'let', 'letrec', 'begin'",
    "'lambda'",
];

const PROCEDURES: &str = "'+', '-', '*', 'quotient', '=', '<', 'eq?', 'number?', 'cons', 'car', \
                          'cdr', 'null?', 'pair?', 'list', 'apply', 'call/cc'";

fn subset(forms: &str, procedures: &str) -> (Language, Profile) {
    let text = format!("extends = 'scheme'\nforms = [{forms}]\nprocedures = [{procedures}]");
    let language = Language::from_profile(&text).unwrap();
    let profile = language.profile().scheme_subset().unwrap().clone();
    (language, profile)
}

fn series(language: Language) -> Series {
    let target = Target::Programs(ChosenLanguage::builtin(language));
    Series::new(target, 3, Liberties::NONE, Version::NEWEST)
}

#[test]
fn a_rewritten_program_gives_the_same_transcript() {
    let sugar = "'and', 'or', 'when', 'unless', 'cond', 'cond-arrow', 'case', 'do', 'let', 'let*', \
                 'named-let', 'letrec', 'letrec*', 'begin', 'quasiquote', 'internal-define', \
                 'procedure-define'";
    let library = "'not', 'zero?', 'even?', 'abs', 'length', 'append', 'reverse', 'memv', 'eqv?'";
    let (rich, _) = subset(&format!("{sugar}, {}", FORMS[0]), &format!("{library}, {PROCEDURES}"));
    let series = series(rich.clone());
    for forms in &FORMS[..3] {
        let (poor, profile) = subset(forms, PROCEDURES);
        let mut rewritten = 0;
        for sample in (100..220).map(|index| series.sample(index)) {
            let Some(text) = translate(&profile, &sample.text, &[]) else { continue };
            let run = |language: &Language, text| {
                konform_runtime::run(&language.lower(text), &Register, &sample.options()).transcript
            };
            assert_eq!(run(&poor, &text), run(&rich, &sample.text), "{}\n{text}", sample.text);
            rewritten += usize::from(text != sample.text);
        }
        assert!(rewritten >= 10, "only {rewritten} were rewritten into {forms}");
    }
}

#[test]
fn random_programs_keep_to_their_subset() {
    for (forms, procedures) in FORMS.into_iter().zip([PROCEDURES, PROCEDURES, "'-', '='", ""]) {
        let (language, profile) = subset(forms, procedures);
        let series = series(language);
        let texts: Vec<_> = (200..230).map(|index| series.sample(index).text).collect();
        assert_eq!(texts.iter().find(|text| !profile.holds(text)), None, "{forms}");
        assert!(texts.iter().filter(|text| text.contains("lambda")).count() >= 10, "{forms}");
    }
}

#[test]
fn a_type_that_a_subset_can_make_only_of_integers_is_not_asked_for_of_others() {
    let (language, _) = subset(FORMS[0], &format!("'make-promise', 'force', {PROCEDURES}"));
    let target = Target::Programs(ChosenLanguage::builtin(language.clone()));
    let liberties = Liberties { quirks: true, ..Liberties::NONE };
    let series = Series::new(target, 3, liberties, Version::NEWEST);
    for text in (0..300).map(|index| series.sample(index).text) {
        assert_eq!(language.lower(&text).syntax_error, None, "{text}");
    }
}

//! What is promised of the random programs, and of a hunt among the engines.

use crate::Harness;
use crate::engine::Register;
use crate::tests::engines::Wrong;
use konform_check::case::Case;
use konform_check::language::ChosenLanguage;
use konform_check::plan::Matrix;
use konform_files::Disk;
use konform_hunt::{Campaign, Graded, Liberties, Rival, Series, Target, Version, fresh_cases};
use konform_spec::language::Language;
use konform_spec::plcc;
use pretty_assertions::assert_eq;
use std::collections::HashSet;
use std::num::NonZeroUsize;

fn builtin(name: &str) -> Target {
    Target::Programs(ChosenLanguage::from_argument(&Disk, name).unwrap())
}

#[track_caller]
fn assert_all_parse(language: Language, liberties: Liberties, count: u64) {
    let series = Series::new(
        Target::Programs(ChosenLanguage::builtin(language.clone())),
        1,
        liberties,
        Version::NEWEST,
    );
    for index in 200..200 + count {
        let text = series.sample(index).text;
        assert_eq!(language.lower(&text).syntax_error, None, "{}: {text}", language.name());
    }
}

#[test]
fn every_language_gets_only_its_own_forms() {
    Language::builtins().into_iter().for_each(|it| assert_all_parse(it, Liberties::ALL, 25));
}

#[test]
fn a_profile_that_lacks_any_one_form_gets_programs_without_it() {
    let full = Language::builtin("eopl-full").unwrap();
    let eopl = full.profile().eopl().unwrap().forms.iter().map(|form| ("eopl-full", form.name()));
    let is_need = |form| form == plcc::Primitive::Error.into();
    let base = |form| if is_need(form) { "plcc-need" } else { "plcc-full" };
    let plcc = plcc::Form::all().map(|form| (base(form), form.name()));
    let without = |(base, form)| {
        Language::from_profile(&format!(
            "name = 'a'\nextends = '{base}'\nremove-forms = ['{form}']"
        ))
    };
    for language in eopl.chain(plcc).map(without) {
        assert_all_parse(language.unwrap(), Liberties::NONE, 6);
    }
}

/// Assignments keep their seeds for years, so a change to a grammar or to the writer changes the
/// cases that students were graded by.
#[test]
fn a_seed_gives_the_same_programs_everywhere() {
    let digest = |target: Target| {
        let series = Series::new(target, 7, Liberties::NONE, Version::V1);
        let texts = (0..400).step_by(10).map(|index| series.sample(index).text);
        blake3::hash(texts.collect::<String>().as_bytes()).to_hex()[..8].to_owned()
    };
    let targets =
        [builtin("eopl-full"), builtin("plcc-full"), builtin("scheme"), Target::Images(None)];
    assert_eq!(targets.map(digest), ["1d91529b", "590ae268", "d8f637c9", "17bd1e56"]);
}

#[test]
fn tidying_keeps_the_meaning() {
    for target in
        [builtin("eopl-full"), builtin("plcc-full"), builtin("scheme"), Target::Images(None)]
    {
        let series = Series::new(
            target.clone(),
            2,
            Liberties { quirks: true, ..Liberties::NONE },
            Version::NEWEST,
        );
        for sample in (200..220).map(|index| series.sample(index)) {
            let run = |text: &str| target.prepare(text).observe(&Register, &sample.options());
            let tidy = target.tree(&sample.text).unwrap().to_string();
            assert_eq!(run(&tidy).transcript, run(&sample.text).transcript, "{tidy}");
        }
    }
}

#[test]
fn a_wrong_engine_is_named_and_fails_the_case_that_is_saved() {
    for (fault, says) in [
        (Wrong::Value, "gives another transcript"),
        (Wrong::Counts, "counts 1 allocated cells where most runs count 0"),
        (Wrong::Panic, "panicked"),
    ] {
        let (harness, out) = (Harness::new().with_engine(fault), tempfile::tempdir().unwrap());
        let campaign = Campaign {
            series: &Series::new(builtin("eopl-letrec"), 0, Liberties::ALL, Version::NEWEST),
            engine: harness.default_engine(),
            rival: &Rival::Engines(harness.engines()),
            indices: 0..10,
            wanted: NonZeroUsize::MIN,
            out: out.path(),
            jobs: None,
        };
        let found = campaign.run(|_| ()).unwrap().found.remove(0);
        assert!(
            found.summary.starts_with("wrong with ") && found.summary.contains(says),
            "{found:?}"
        );
        assert_eq!(found.source, "0");
        let case = crate::Case::load(&found.file).unwrap();
        assert_eq!(case.0.directives.expect, ["=> 0"]);
        assert!(Harness::new().check(&case, Matrix::new()).passed());
        assert!(!harness.check(&case, Matrix::new()).passed());
    }
}

#[test]
fn fresh_cases_differ_and_rest_on_nothing_that_is_not_graded() {
    let graded = Graded { quirks: false, dummy_values: false, initial_environment: false };
    let cases =
        fresh_cases(builtin("eopl-mutable-pairs"), 5, Version::NEWEST, graded, "a", |_| true);
    let profile = "name = 'a'\nextends = 'eopl-mutable-pairs'\nenvironment = { i = 0, v = 0, x = 0 }\n\
                   [dummy]\nset = 5\nsetleft = 5\nsetright = -3";
    let other = ChosenLanguage::builtin(Language::from_profile(profile).unwrap());
    let mut answers = HashSet::new();
    for case in cases.take(25) {
        let elsewhere = Case::new(&Disk, &case.location, case.text.clone(), Some(&other)).unwrap();
        assert!(
            Harness::new().check(&crate::Case(elsewhere), Matrix::new()).passed(),
            "{}",
            case.text
        );
        answers.insert(case.directives.expect);
    }
    assert_eq!(answers.len(), 25);
}

//! Finding languages, and reading profiles.

use super::{Family, Language};
use crate::eopl;
use pretty_assertions::assert_eq;
use strum::VariantArray;

#[test]
fn every_profile_file_is_a_built_in_language() {
    let mut names: Vec<_> =
        Language::builtins().iter().map(|one| format!("{}.toml", one.name())).collect();
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/languages")).unwrap();
    let mut files: Vec<_> =
        folder.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    files.sort();
    assert_eq!(names, files);
}

#[test]
fn each_family_has_a_default_language_and_an_extension() {
    for &family in Family::VARIANTS {
        assert_eq!(family.default_language().family(), family);
        assert_eq!(Family::from_extension(&family.extension().to_uppercase()), Some(family));
    }
}

#[test]
fn the_concurrent_languages_are_those_with_threads_or_groups() {
    let all = Language::builtins();
    let names: Vec<_> = all.iter().filter(|one| one.is_concurrent()).map(Language::name).collect();
    assert_eq!(
        names,
        ["eopl-threads", "multi-threads", "eopl-full", "plcc-threadcont", "plcc-full"]
    );
}

#[test]
fn an_unknown_name_gets_a_suggestion_and_the_list() {
    let suggestion = |name| Language::builtin(name).unwrap_err().suggestion();
    assert_eq!(suggestion("eopl-letrce"), Some("eopl-letrec"));
    assert_eq!(suggestion("THREADCONT"), Some("plcc-threadcont"));
    assert_eq!(suggestion("haskell"), None);
    assert!(Language::builtin("").unwrap_err().to_string().contains("eopl-let, eopl-proc"));
}

#[test]
fn a_profile_changes_what_it_names_and_inherits_the_rest() {
    let language = Language::from_profile(
        r#"
        format = 1
        name = "hw4"
        extends = "eopl-threads"
        add-forms = ["+"]
        remove-forms = ["letrec"]
        environment = { ten = 10 }
        dummy.set = 0
        "#,
    )
    .unwrap();
    let profile = language.profile().eopl().unwrap();
    assert_eq!((language.name(), language.base()), ("hw4", Some("eopl-threads")));
    assert_eq!((profile.dummy.set, profile.dummy.wait, profile.slice.get()), (0, 52, 50));
    assert_eq!(profile.environment, [("ten".to_owned(), 10)].into());
    assert!(profile.admits(eopl::Operator::Add) && !profile.admits(eopl::Form::Letrec));
    assert_eq!(language.lower("let letrec = ten in +(letrec, 1)").syntax_error, None);
}

#[test]
fn a_mistake_in_a_profile_gives_its_line() {
    for (setting, words) in [
        ("pasing = 'need'", "unknown field `pasing`"),
        ("passing = 'name'", "unknown variant `name`"),
        ("family = 'plcc'", "unknown field `family`"),
        ("dummy.sett = 1", "unknown field `sett`"),
        ("dummy = 3", "invalid type"),
        ("ticks.after-test = 1000", "invalid value"),
        ("slice = 0", "nonzero"),
        ("name = 3", "expected a string"),
        ("format = 2", "format 1 only"),
        ("add-forms = ['while']", "unknown form `while`"),
        ("add-forms = 'set'", "a list of forms"),
        ("add-forms = ['spawn']", "threads need ticks"),
        ("forms = ['if', 3]", "expected a string"),
        ("remove-forms = ['set']", "no such form to remove"),
        ("environment = { if = 1 }", "`if` cannot be"),
        ("environment = { '1a' = 1 }", "`1a` cannot be"),
        ("environment = { a = 'b' }", "invalid type"),
        ("slice 5", "`=`"),
    ] {
        let text = format!("extends = 'eopl-proc'\n\n{setting}\n");
        let error = Language::from_profile(&text).unwrap_err();
        assert!(error.message.contains(words), "{setting}: {error}");
        assert_eq!(error.line, 3, "{setting}: {error}");
    }
    for (base, setting) in [("full", "passing = 'name'"), ("need", "operands = 'open-groups'")] {
        let error = Language::from_profile(&format!("extends = 'plcc-{base}'\n\n{setting}"));
        assert!(error.unwrap_err().to_string().starts_with("line 3: operands that run"));
    }
    let message = |text| Language::from_profile(text).unwrap_err().to_string();
    assert!(message("\nextends = 'eopl-prc'").starts_with("line 2: there is no language"));
    assert!(message("").contains("must name a built-in language"));
    assert!(message("family = 'eopl'").contains("must name a built-in language"));
}

#[test]
fn an_error_in_what_is_inherited_is_at_extends() {
    for setting in ["reserved = ['x']", "spelling.'-' = 'minus <a> x <b>'"] {
        let text = format!("\nextends = 'eopl-mutable-pairs'\n{setting}");
        let error = Language::from_profile(&text).unwrap_err();
        assert!(error.message.starts_with("`x` cannot be"), "{error}");
        assert_eq!((error.line, &text[error.span]), (2, "'eopl-mutable-pairs'"));
    }
}

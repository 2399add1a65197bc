use super::*;
use konform_spec::eopl::Form;
use konform_spec::language::Family;

fn profile(text: &str) -> Language {
    Language::from_profile(text).unwrap()
}

#[test]
fn every_program_of_a_built_in_language_goes_round_and_gives_1() {
    for language in Language::builtins().iter().filter(|it| it.family() != Family::Plcc) {
        let writer = Writer::new(language).unwrap();
        for part in &writer.parts {
            assert!(writer.goes_round(part), "{}: {part:?}", language.name());
        }
    }
}

#[test]
fn every_row_is_of_use_in_the_widest_languages_and_follows_the_forms_that_it_uses() {
    let exercises = Form::all().filter(|it| matches!(it, Form::Exercise(_))).map(Form::name);
    let widest =
        profile(&format!("extends = 'eopl-full'\nadd-forms = {:?}", Vec::from_iter(exercises)));
    for language in [widest, Family::Scheme.default_language()] {
        let writer = Writer::new(&language).unwrap();
        assert_eq!(writer.parts.len(), writer.table.parts.len());
        for (at, part) in writer.parts.iter().enumerate() {
            assert!(writer.goes_round(part), "{part:?}");
            let is_earlier = |form| writer.parts[..at].iter().any(|it| it.form == form);
            assert!(part.uses().all(|it| it.starts_with("many-") || is_earlier(it)), "{part:?}");
        }
    }
}

#[test]
fn every_form_of_the_eopl_family_has_a_part() {
    let only_widens = |name: &str| name.starts_with("many-") || name.starts_with("comma");
    for name in Form::all().map(Form::name).filter(|it| !only_widens(it)) {
        assert!(eopl::TABLE.parts.iter().any(|(form, ..)| *form == name), "{name}");
    }
}

#[test]
fn programs_are_in_the_course_s_spelling_and_have_only_its_forms() {
    let language = profile(
        r#"extends = "eopl-proc"
        remove-forms = ["-"]
        [spelling]
        sub1 = "(sub1 <a> )"
        "zero?" = "(zero <a> )"
        call = "(app <f> <a> )""#,
    );
    let writer = Writer::new(&language).unwrap();
    assert_eq!(writer.forms(), ["let", "zero?", "if", "call", "sub1"]);
    let program = writer.program(writer.frames[0], None, 4).unwrap();
    assert!(program.contains("if (zero n) then 1 else (app (app f f) (sub1 n))"), "{program}");

    let subset = profile(
        "extends = 'scheme'\nforms = ['lambda', 'if', 'and']\nprocedures = ['zero?', 'sub1']",
    );
    assert_eq!(Writer::new(&subset).unwrap().forms(), ["if", "call", "lambda", "and"]);
}

#[test]
fn each_hole_of_a_course_s_own_form_is_a_part() {
    let language = profile(
        r#"extends = "eopl-exceptions"
        [[form]]
        syntax = "unless <test> do <e>"
        means = "if <test> then 0 else <e>"
        [[form]]
        syntax = "box ( <e> )"
        means = "let t = <e> in proc (d) t"
        type = "int -> box"
        [[form]]
        syntax = "open ( <b> )"
        means = "(<b> 0)"
        type = "box -> int""#,
    );
    let writer = Writer::new(&language).unwrap();
    let own = writer.parts.iter().filter(|it| it.text.contains("own-form"));
    assert_eq!(Vec::from_iter(own.map(|it| &*it.form)), ["unless", "unless", "box", "open"]);
}

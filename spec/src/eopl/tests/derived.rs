//! `[[form]]`, `[helpers]` and the forms of the exercises. The corpus tests what the latter mean.

use super::{is_refused, profile};
use crate::eopl::derived::Library;
use crate::eopl::{Exercise, Form, expand, parse, print};
use crate::language::Language;
use crate::syntax::testing::*;
use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::sample::select;
use strum::IntoEnumIterator;

const OWN: &str = r#"
extends = "eopl-letrec"
[[form]]
syntax = "double ( <e> )"
means = "let t = <e> in +(t, t)"
[[form]]
syntax = "twice <e>"
means = "+(<e>, <e>)"
[[form]]
syntax = "sum ( )"
means = "0"
[[form]]
syntax = "sum ( <first> { , <rest> }* )"
means = "let t = <first> in +(sum({ <rest> }*(,)), t)"
[[form]]
syntax = "split { <a> }* ; { <b> }* end"
means = "[[{ <a> }*(,)], [{ <b> }*(,)]]"
[[form]]
syntax = "with { <f:name> ( { <x:name> }*(,) ) = <e> }* do <body>"
means = "let { <f> = proc ({ <x> }*) <e> }* in <body>"
[[form]]
syntax = "size ( <l> , <n:number> )"
means = "(count <l> <n>)"
[helpers]
count = "proc (l n) if null?(l) then n else (count cdr(l) double(n))"
unused = "proc () 0"
"#;

#[track_caller]
fn expands(source: &str, meaning: &str) {
    let own = profile(OWN);
    let tree = parse(&own, source).unwrap();
    assert_eq!(print(&own, &tree).as_deref(), Some(source));
    let text = expand(&own, tree).unwrap().to_string();
    assert_eq!(Vec::from_iter(text.split_whitespace()).join(" "), meaning);
}

#[test]
fn a_name_that_a_form_binds_captures_none_of_the_program_s() {
    expands("let t = 1 in double(t)", "let t = 1 in let t#1 = t in +(t#1, t#1)");
    expands("sum(t, u)", "let t#2 = t in +(let t#1 = u in +(0, t#1), t#2)");
    expands("with t(a, b) = a g() = 2 do t", "let t = proc (a b) a g = proc () 2 in t");
}

#[test]
fn tokens_divide_the_parts_among_repetitions() {
    expands("split 1 2; 3 end", "[[1, 2], [3]]");
    expands("split; 1 2 3 end", "[[], [1, 2, 3]]");
}

#[test]
fn only_the_helpers_that_are_needed_are_bound_and_no_program_can_hide_them() {
    expands(
        "let count = 1 in size(count, 2)",
        "letrec count#helper(l#3 n#2) = if null?(l#3) then n#2 else (count#helper cdr(l#3) \
         let t#1 = n#2 in +(t#1, t#1)) in let count = 1 in (count#helper count 2)",
    );
}

#[test]
fn a_program_that_would_expand_beyond_bounds_is_refused_at_the_form() {
    accepts(OWN, &nested("double(", "1", ")", 200));
    let error = lower(OWN, &nested("twice ", "1", "", 200)).syntax_error.unwrap();
    assert!(error.message.contains("`twice` expands"), "{error}");
    assert_eq!(error.help.as_deref(), Some("line 8 of the profile says what it means"));
}

#[test]
fn a_bad_form_is_refused_at_its_line() {
    for (syntax, means, words) in [
        ("f ( <a> )", "-(<a>, <b>)", "no hole `<b>`; it has `<a>`"),
        ("f ( <a> )", "f(<a>)", "expands for ever"),
        ("f ( { <a> }*(,) )", "f({ <a> , }* 1)", "expands for ever"),
        ("f ( <a> )", "-(<a>, y)", "`y` is not bound"),
        ("f ( <a> )", "-(<a> <a>)", "expected `,`, found `<a>`"),
        ("f ( <a> )", "let <a> = 1 in 2", "give it `:name`"),
        ("f ( { <a> }*(,) )", "<a>", "put it in `{ … }*`"),
        ("f ( <a> )", "[{ <a> }*(,)]", "needs a hole that is repeated"),
        ("f { <a> }* ; { <b> }* ;", "[{ -(<a>, <b>) }*(,)]", "not repeated together"),
        ("f ( <a> )", "", "expected an expression"),
    ] {
        is_refused(&format!("[[form]]\nsyntax = '{syntax}'\nmeans = '{means}'"), words);
    }
    for (syntax, words) in [("<a> + <b>", "left-recursive"), ("zero? ( <a> )", "ambiguous")] {
        is_refused(&format!("[[form]]\nmeans = '1'\nsyntax = '{syntax}'"), words);
    }
    is_refused("[[form]]\nsyntax = 'f'\nmeans = '1'\nmean = '2'", "unknown field `mean`");
    for (types, words) in [
        ("int", "`->`"),
        ("int int -> int", "has 1 hole, and 2 types"),
        ("int -> 1..2", "range"),
        ("9..1 -> int", "range"),
        ("fn(stack int) -> int", "inside"),
        ("fn(int -> int", "no type"),
        ("Stack -> int", "no type"),
    ] {
        is_refused(&format!("[[form]]\nsyntax = 'f <a>'\nmeans = '1'\ntype = '{types}'"), words);
    }
    is_refused("[helpers]\nf = '1'", "a helper is a procedure");
    is_refused("[helpers]\nf = 'proc () <e>'", "no hole `<e>`");
    is_refused("[helpers]\nlet = 'proc () 1'", "cannot be a helper's name");
}

#[test]
fn a_meaning_has_the_usual_forms_even_where_the_course_has_taken_their_words() {
    let own = "extends = 'eopl-let'\n[[form]]\nsyntax = 'car ( <e> )'\nmeans = 'car([minus(<e>)])'";
    let tree = expand(&profile(own), parse(&profile(own), "car(1)").unwrap()).unwrap();
    assert_eq!(tree.to_string(), "car([-(0, 1)])");
}

#[test]
fn every_exercise_has_a_meaning_and_no_built_in_language_reserves_its_word() {
    Library::exercises().try_out().unwrap();
    for form in Exercise::iter().map(Form::Exercise) {
        assert!(form.pattern().unwrap().starts_with(form.name()));
        for language in Language::builtins() {
            assert!(language.profile().eopl().is_none_or(|it| !it.is_keyword(form.name())));
        }
    }
}

#[test]
fn an_exercise_can_be_respelt_and_follows_the_language_s_parameters() {
    let own = "extends = 'eopl-proc'\nadd-forms = ['letproc']\n[spelling]\ncond = 'cond { [ <t> <e> ] }+ end'";
    accepts(own, "letproc f (a) = cond [a 1] [a 2] end in f");
    refuses(own, "letproc f (a b) = 1 in f", "b", "several parameters");
    accepts(
        "extends = 'eopl-proc'\nadd-forms = ['letproc', 'commas-only']",
        "letproc f (a, b) = 1 in f",
    );
    accepts("extends = 'eopl-let'\nadd-forms = ['emptylist', 'list']", "list(x, emptylist)");
}

#[test]
fn a_program_keeps_its_own_types_if_only_their_forms_look_at_them() {
    let arrays = profile("extends = 'eopl-full'\nadd-forms = ['newarray', 'arrayref', 'arrayset']");
    for (source, keeps) in [
        ("let a = newarray(3, 1) in begin arrayset(a, 0, 2); arrayref(a, 0) end", true),
        ("let a = newarray(3, 1) in proc (a) -(a, 1)", true),
        ("let a = newarray(3, 1) in a", false),
        ("arrayset(newarray(3, 1), 0, 2)", false),
        ("arrayref(0, 0)", false),
        ("left(if true then newarray(3, 1) else 2)", false),
    ] {
        assert_eq!(parse(&arrays, source).unwrap().keeps_own_types(), keeps, "{source}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_damaged_profile_is_read_or_refused_at_a_place_in_it(
        place in any::<prop::sample::Index>(),
        damage in select(&["", "{", "}*", "}+(", "<", ">", "<e>", "<e#9>", "'", "(", "é", "sum("][..]),
    ) {
        let mut text = OWN.to_owned();
        let at = place.index(text.len());
        text.replace_range(at..=at, damage);
        match Language::from_profile(&text) {
            Ok(language) => _ = language.lower("with f(a) = twice sum(a, 2) do size(split 1; end, 2)"),
            Err(error) => prop_assert!(text.get(error.span).is_some()),
        }
    }
}

//! The family's syntax, messages and limits. The corpus tests what its programs mean.

mod derived;
mod spelling;
mod translate;

use super::ast::{Expr, Kind, ListStyle, Name, Procedure, Side};
use super::{Form, Profile, parse};
use crate::core::Prim;
use crate::language::Language;
use crate::limits::{INTEGER_BITS, NESTING};
use crate::syntax::testing::*;
use num_bigint::BigInt;
use pretty_assertions::assert_eq;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn full() -> Profile {
    profile("eopl-full")
}

#[track_caller]
fn profile(name_or_profile: &str) -> Profile {
    language(name_or_profile).profile().eopl().unwrap().clone()
}

/// Checks that a profile which ends with these `lines` is refused at the last, with these `words`.
#[track_caller]
fn is_refused(lines: &str, words: &str) {
    let text = format!("extends = 'eopl-letrec'\n{lines}");
    let error = Language::from_profile(&text).expect_err(lines);
    assert!(error.message.contains(words), "{lines}: {error}");
    assert_eq!(error.line, text.lines().count(), "{lines}: {error}");
}

#[test]
fn tokens_are_as_long_as_they_can_be() {
    let program = parse(&full(), "(n-1 -1 007 größe? letter 1-2)").unwrap();
    assert_eq!(program.to_string(), "(n-1 -1 7 größe? letter 1 -2)");
}

#[test]
fn any_space_or_line_end_separates_tokens() {
    accepts("eopl-let", "\u{FEFF}let\u{A0}a\u{202F}=\t1 % é\rin\u{200B}a%");
    accepts("eopl-let", &format!("{}1", "% comment\n".repeat(100_000)));
}

#[test]
fn a_bad_token_is_named() {
    refuses("eopl-let", "123abc", "123", "runs into a name");
    refuses("eopl-let", "1.5", "1", "decimal point");
    refuses("eopl-let", "−(x, 1)", "−", "typographic minus");
    refuses("eopl-let", "-(x, –1)", "–", "en dash");
    refuses("eopl-let", "x’", "’", "typographic quote");
    refuses("eopl-let", "x @", "@", "`@` has no meaning");
    refuses("eopl-let", "_x", "_", "`_` has no meaning");
    refuses("eopl-let", "😀", "😀", "U+1F600");
    refuses("eopl-let", "\u{1B}", "\u{1B}", "character U+001B has");
}

#[test]
fn a_message_says_what_was_expected_and_found() {
    refuses("eopl-let", "let a = 1 a", "a", "expected `in`, found `a`");
    refuses("eopl-let", "-(1)", ")", "expected `,`, found `)`; this form is written `-(E, E)`");
    refuses("eopl-let", "zero?(1, 2)", ",", "expected `)`");
    refuses("eopl-let", "let if = 1 in 2", "if", "reserved word");
    refuses("eopl-let", "x - 1", "-", "an operator comes before its operands");
    refuses("eopl-proc", "f(1)", "(", "`(f x)`");
    refuses("eopl-proc", "-((x), 1)", ")", "parentheses always make a call");
    refuses("eopl-proc", "let a = (f 1 in a", "in", "expected `)`");
    refuses("eopl-full", "begin 1; end", "end", "expected an expression");
    refuses("eopl-full", "[1, 2,]", "]", "expected an expression");
    refuses("eopl-full", "proc (a,) a", ")", "expected a name");
    refuses("eopl-let", "", "", "the program ends here");
}

#[test]
fn a_missing_form_names_a_language_that_has_it() {
    for (language, source, at, other) in [
        ("eopl-let", "begin 1; 2 end", "begin", "eopl-explicit-refs"),
        ("eopl-let", "newref(1)", "newref", "eopl-explicit-refs"),
        ("eopl-let", "proc (a) a", "proc", "eopl-proc"),
        ("eopl-let", "(x 1)", "(", "eopl-proc"),
        ("eopl-let", "+(1, 2)", "+", "multi-letrec"),
        ("eopl-let", "let a = 1 b = 2 in a", "b", "multi-letrec"),
        ("eopl-let", "let in 1", "in", "multi-letrec"),
        ("eopl-proc", "proc (a b) a", "b", "multi-letrec"),
        ("eopl-proc", "proc () 1", ")", "multi-letrec"),
        ("eopl-proc", "(x 1 2)", "2", "multi-letrec"),
        ("eopl-letrec", "letrec f(a) = 1 g(a) = 2 in 3", "g", "eopl-explicit-refs"),
        ("eopl-exceptions", "list(x)", "x", "eopl-full"),
        ("multi-letrec", "proc (a, b) a", ",", "eopl-full"),
        ("multi-letrec", "try 1 catch (e) 2", "try", "multi-exceptions"),
        ("multi-threads", "yield()", "yield", "eopl-full"),
    ] {
        refuses(language, source, at, &format!("`{other}` does"));
        accepts(other, source);
    }
}

#[test]
fn a_word_is_reserved_only_where_its_form_is() {
    accepts("eopl-let", "let begin = 1 in let end = begin in end");
    refuses("eopl-let", "let begin = 1 in begin 2", "2", "expected the end");
    refuses("eopl-implicit-refs", "let end = 1 in 2", "end", "reserved");
    refuses("eopl-threads", "let wait = 1 in 2", "wait", "reserved");
    refuses("eopl-letcc", "let zero? = 1 in 2", "zero?", "reserved");
}

#[test]
fn an_operator_name_is_a_variable_in_its_scope() {
    accepts("multi-threads", "letrec wait(n) = (wait n) in (wait 1)");
    accepts("multi-threads", "let print = proc (n) print(n) in (print (print 1))");
    accepts("eopl-full", "begin proc (list) list; list(1); letcc car in car; car([1]) end");
    refuses("multi-threads", "let wait = 1 in wait(2)", "(", "expected the end");
    refuses("multi-threads", "-(let wait = 1 in wait, wait)", ")", "expected `(`");
    refuses("multi-threads", "let set = 1 in 2", "set", "reserved");
}

#[test]
fn a_text_that_ends_early_is_incomplete() {
    let language = Language::builtin("eopl-full").unwrap();
    let source =
        "letrec f(a) = if a then [1, 2] else (f 1) g() = 2 in begin let a = 1 b = 2 in 3 end";
    for (end, _) in source.match_indices(' ') {
        assert!(language.is_incomplete(&source[..end]), "{}", &source[..end]);
    }
    assert!(!language.is_incomplete(source));
    assert!(!language.is_incomplete("-(1 2"));
}

#[test]
fn ticks_follow_the_table() {
    for (source, book, multi) in [
        ("[1, 2]", 0, 0),
        ("-(1, 2)", 2, 2),
        ("proc (a) set a = 1", 1, 1),
        ("if zero?(1) then 2 else 3", 2, 2),
        ("(proc (a) a 1)", 2, 4),
        ("let a = 1 in a", 2, 3),
        ("letrec f(a) = a in f", 0, 1),
        ("begin 1; 2; 3 end", 4, 3),
        ("spawn(proc (a) a)", 2, 2),
    ] {
        let thread_end = 1;
        assert_eq!(ticks(&lower("eopl-threads", source)), book + thread_end, "{source}");
        assert_eq!(ticks(&lower("multi-threads", source)), multi + thread_end, "{source}");
    }
    assert_eq!(ticks(&lower("eopl-implicit-refs", "let a = 1 in begin a; set a = 2 end")), 0);
}

#[test]
fn only_an_assigned_or_aliased_variable_has_a_cell() {
    let cells = |language, source| uses(&lower(language, source), Prim::NewCell);
    assert_eq!(cells("eopl-implicit-refs", "let a = 1 in (proc (b) b a)"), 0);
    assert_eq!(cells("eopl-implicit-refs", "set x = v"), 1);
    assert_eq!(cells("eopl-implicit-refs", "letrec f(a) = a in set f = 1"), 0);
    assert_eq!(cells("eopl-call-by-reference", "let a = 1 in (proc (b) set b = 2 a)"), 1);
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack() {
    on_small_stack(|| {
        for (open, close) in [("-(1, ", ")"), ("let f = proc (a) ", " in f"), ("begin ", "; 1 end")]
        {
            let depth = if open.contains("proc") { NESTING / 2 } else { NESTING };
            let source = nested(open, "1", close, depth);
            accepts("eopl-call-by-need", &source);
            let program = parse(&full(), &source).unwrap();
            assert!(parse(&full(), &program.to_string()).unwrap() == program.clone());
        }
        refuses("eopl-full", &nested("raise ", "1", "", NESTING + 1), "raise", "nested more than");
    });
}

#[test]
fn a_long_literal_is_exact_and_a_huge_one_is_refused() {
    let number = -BigInt::from(7).pow(20_000);
    let program = parse(&full(), &number.to_string()).unwrap();
    assert_eq!(*program.kind, Kind::Number(number));
    let huge = "9".repeat(INTEGER_BITS as usize / 3);
    refuses("eopl-let", &huge, &huge, "too large");
    accepts("eopl-let", &huge.replace('9', "0"));
}

#[test]
fn a_long_form_is_printed_on_several_lines() {
    let source = "\
letrec count-down(remaining) =
         if zero?(remaining)
         then begin print(remaining); 0 end
         else (count-down -(remaining, 1))
in (count-down 10)";
    assert_eq!(parse(&full(), source).unwrap().to_string(), source);
}

fn name() -> impl Strategy<Value = Name> + Clone {
    one_of(&["a", "n-1", "é?", "iffy"])
}

fn compound(e: BoxedStrategy<Expr>) -> impl Strategy<Value = Kind> {
    let operators = Form::all().filter_map(|form| match form {
        Form::Operator(operator) => Some(operator),
        _ => None,
    });
    let (some, two) = (vec(e.clone(), 0..3), (e.clone(), e.clone()));
    let procedure =
        (vec(name(), 0..3), e.clone()).prop_map(|(params, body)| Procedure { params, body });
    prop_oneof![
        (select(operators.collect::<Vec<_>>()), vec(e.clone(), 2)).prop_map(|(operator, all)| {
            Kind::Operation { operator, operands: all[..operator.arity()].to_vec() }
        }),
        (select(&[ListStyle::Word, ListStyle::Brackets][..]), some.clone())
            .prop_map(|(style, elements)| Kind::List { style, elements }),
        (e.clone(), two.clone()).prop_map(|(test, (then, otherwise))| Kind::If {
            test,
            then,
            otherwise
        }),
        (vec((name(), e.clone()), 0..3), e.clone())
            .prop_map(|(bindings, body)| Kind::Let { bindings, body }),
        procedure.clone().prop_map(Kind::Proc),
        (e.clone(), some).prop_map(|(operator, operands)| Kind::Call { operator, operands }),
        (vec((name(), procedure), 0..3), e.clone())
            .prop_map(|(procedures, body)| Kind::Letrec { procedures, body }),
        vec(e.clone(), 1..4).prop_map(Kind::Begin),
        (name(), e.clone()).prop_map(|(name, value)| Kind::Set { name, value }),
        (select(&[Side::Left, Side::Right][..]), two.clone())
            .prop_map(|(side, (pair, value))| Kind::SetSide { side, pair, value }),
        (name(), two.clone()).prop_map(|(name, (body, handler))| Kind::Try { body, name, handler }),
        e.clone().prop_map(Kind::Raise),
        (name(), e).prop_map(|(name, body)| Kind::Letcc { name, body }),
        two.clone().prop_map(|(continuation, value)| Kind::Throwcc { continuation, value }),
        two.prop_map(|(procedure, argument)| Kind::Fork { procedure, argument }),
    ]
}

fn program() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        any::<i8>().prop_map(|number| Kind::Number(number.into())),
        any::<bool>().prop_map(Kind::Boolean),
        name().prop_map(Kind::Variable),
    ];
    leaf.prop_map(Expr::new).prop_recursive(5, 60, 2, |e| compound(e).prop_map(Expr::new))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_printed_tree_parses_to_itself_and_lowers(program in program()) {
        let source = program.to_string();
        prop_assert_eq!(parse(&full(), &source), Ok(program));
        prop_assert_eq!(lower("eopl-full", &source).forms.len(), 1);
    }

    #[test]
    fn a_damaged_program_lowers_or_is_refused_at_a_place_in_it(
        source in damaged(program().prop_map(|it| it.to_string())),
    ) {
        runs_or_is_refused_in_place(["eopl-let", "eopl-call-by-need", "eopl-full"], &source);
    }
}

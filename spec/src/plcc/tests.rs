//! The family's syntax, messages and limits. The corpus tests what its programs mean.

use super::ast::{Expr, Kind, Name, Procedure, Program};
use super::{Primitive, Profile, Programs, lower_into, parse};
use crate::core::{Notation, Prim};
use crate::language::Language;
use crate::limits::NESTING;
use crate::lower::Builder;
use crate::syntax::testing::*;
use pretty_assertions::assert_eq;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use strum::IntoEnumIterator;

/// Every form, and a `letrec` of any expressions.
fn everything() -> Profile {
    let text = "extends = 'plcc-full'\noperands = 'in-order'\nadd-forms = ['error']";
    Language::from_profile(text).unwrap().profile().plcc().unwrap().clone()
}

#[test]
fn the_programs_before_a_syntax_error_are_kept() {
    for source in ["1 define a = 2 a @", "1 2 3 2147483648", "1 2a +(1,", "1 2 3 −(1, 2)"] {
        let program = lower("plcc-ref", source);
        assert_eq!((program.forms.len(), program.syntax_error.is_some()), (3, true), "{source}");
    }
    accepts("plcc-ref", "% nothing at all");
}

#[test]
fn a_message_says_what_to_do() {
    refuses("plcc-ref", "2147483648", "2147483648", "the largest literal is 2147483647");
    refuses("plcc-ref", "+(1, -5)", "-5", "`-(0, 5)`");
    refuses("plcc-ref", "f(1)", "(", "a call starts with a dot");
    refuses("plcc-ref", "{1 2}", "2", "expected `;` or `}`");
    refuses("plcc-ref", "proc(a b) a", "b", "expected `,` or `)`");
    refuses("plcc-ref", "let a = 1 +(a, 1)", "+", "expected a name or `in`");
    refuses("plcc-ref", "let add1 = 1 in 2", "add1", "reserved");
    refuses("plcc-ref", "{define a = 1}", "define", "only at the top level");
    refuses("plcc-ref", "define é = 1", "é", "U+00E9");
    refuses("plcc-threadcont", "letrec a = 1 in a", "1", "only `proc`");
}

#[test]
fn a_name_twice_is_refused_except_in_plcc_full() {
    for source in ["let a = 1 a = 2 in 3", "letrec a = proc() 1 a = proc() 2 in 3", "proc(a, a) 1"]
    {
        refuses("plcc-threadcont", source, "a", "bound twice");
        accepts("plcc-full", source);
    }
    refuses("plcc-handler", "catch h = handler(a, a) 1 in 2", "a", "bound twice");
    accepts("plcc-handler", "catch h = handler() 1 h = handler() 2 in 3");
}

#[test]
fn a_missing_form_names_a_language_that_has_it() {
    refuses("plcc-ref", "catch h = handler() 1 in 2", "catch", "`plcc-handler` does");
    refuses("plcc-ref", "+(1, throw h(2))", "throw", "`plcc-handler` does");
    refuses("plcc-ref", "define f = proc() atomic 1", "atomic", "`plcc-threadcont` does");
    refuses("plcc-handler", "atomic 1", "atomic", "`plcc-full` does");
    accepts("plcc-ref", "define atomic = 1 atomic 2 let catch = 1 handler = 2 in catch 3");
    accepts("plcc-ref", "define f = proc() throw define throw = 1");
}

#[test]
fn a_prompt_can_tell_an_early_end_and_keep_its_globals() {
    let language = Language::builtin("plcc-full").unwrap();
    for source in ["define", "define a =", "1 let a = 1", "let a", ".f(1,", "catch h = handler"] {
        assert!(language.is_incomplete(source), "{source}");
    }
    assert!(!language.is_incomplete("+(1 2"));

    let (mut out, history) = (Builder::new(Notation::Brackets), "define a = 1 )\nadd1(a)");
    lower_into(&mut out, &everything(), &history[..14], 0);
    assert!(out.program.syntax_error.is_some());
    lower_into(&mut out, &everything(), history, 14);
    let program = out.program;
    assert_eq!((program.forms.len(), program.globals().len()), (2, 1));
    assert_eq!(&history[program.span(program.forms[1]).range().unwrap()], "add1(a)");
    assert_eq!(program.syntax_error, None);
}

#[test]
fn a_letrec_needs_a_cell_only_for_a_name_mentioned_early() {
    let cells = |source| uses(&lower("plcc-refcont", source), Prim::NewCell);
    assert_eq!(cells("letrec f = proc() .g() g = proc() .f() in .f()"), 0);
    assert_eq!(cells("letrec a = b b = 1 f = proc() +(a, .f()) in .f()"), 0);
    assert_eq!(cells("letrec f = proc() b a = 1 b = 2 in .f()"), 1);
}

#[test]
fn a_call_checks_early_unless_the_operator_is_surely_a_procedure() {
    let checks = |source| uses(&lower("plcc-refcont", source), Prim::RequireProc);
    assert_eq!(checks("letrec f = proc() .f() in .f()"), 0);
    assert_eq!(checks("letrec f = proc() 1 in {set f = 1; .f()}"), 1);
    assert_eq!(checks("letrec f = proc(g) set g = 1 in .f(f)"), 1);
    assert_eq!(checks("letrec a = .f() f = proc() 1 in a"), 1);
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack() {
    on_small_stack(|| {
        for (open, close) in [(".f(", ")"), ("letrec f = proc() ", " in f"), ("set a = ", "")] {
            let depth = if open.contains("proc") { NESTING / 2 } else { NESTING };
            let source = nested(open, "1", close, depth);
            accepts("plcc-full", &source);
            let parsed = parse(&everything(), &source);
            assert!(parse(&everything(), &parsed.programs[0].to_string()) == parsed.clone());
        }
        refuses("plcc-ref", &nested("{", "1", "}", NESTING + 1), "{", "nested more than");
    });
}

fn name() -> impl Strategy<Value = Name> + Clone {
    one_of(&["a", "_", "even?", "call"])
}

fn compound(e: BoxedStrategy<Expr>) -> impl Strategy<Value = Kind> {
    let some = vec(e.clone(), 0..3);
    let bound = (vec((name(), e.clone()), 0..4), e.clone());
    let procedure =
        (vec(name(), 0..3), e.clone()).prop_map(|(formals, body)| Procedure { formals, body });
    prop_oneof![
        (select(Primitive::iter().collect::<Vec<_>>()), some.clone())
            .prop_map(|(primitive, operands)| Kind::Operation { primitive, operands }),
        (e.clone(), e.clone(), e.clone()).prop_map(|(test, then, otherwise)| Kind::If {
            test,
            then,
            otherwise
        }),
        bound.clone().prop_map(|(bindings, body)| Kind::Let { bindings, body }),
        bound.prop_map(|(bindings, body)| Kind::Letrec { bindings, body }),
        procedure.clone().prop_map(Kind::Proc),
        (e.clone(), some.clone())
            .prop_map(|(operator, operands)| Kind::Call { operator, operands }),
        vec(e.clone(), 1..4).prop_map(Kind::Block),
        (name(), e.clone()).prop_map(|(name, value)| Kind::Set { name, value }),
        (vec((name(), procedure), 0..3), e.clone())
            .prop_map(|(handlers, body)| Kind::Catch { handlers, body }),
        (name(), some).prop_map(|(name, operands)| Kind::Throw { name, operands }),
        e.prop_map(Kind::Atomic),
    ]
}

fn programs() -> impl Strategy<Value = Vec<Program>> {
    let leaf = prop_oneof![(0..=i32::MAX).prop_map(Kind::Number), name().prop_map(Kind::Variable)];
    let e = leaf.prop_map(Expr::new).prop_recursive(5, 60, 2, |e| compound(e).prop_map(Expr::new));
    let define = (name(), e.clone()).prop_map(|(name, value)| Program::Define(name, value));
    vec(prop_oneof![define, e.prop_map(Program::Eval)], 1..3)
}

fn text(programs: &[Program]) -> String {
    programs.iter().map(|program| format!("{program}\n")).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn printed_trees_parse_to_themselves_and_lower(programs in programs()) {
        let source = text(&programs);
        prop_assert_eq!(super::lower(&everything(), &source).forms.len(), programs.len());
        prop_assert_eq!(parse(&everything(), &source), Programs { programs, error: None });
    }

    #[test]
    fn a_damaged_text_is_refused_at_a_place_in_it(
        source in damaged(programs().prop_map(|it| text(&it))),
    ) {
        runs_or_is_refused_in_place(["plcc-ref", "plcc-threadcont", "plcc-full"], &source);
    }
}

//! Mistakes in the forms of the book's exercises. Each gives a form another meaning.

use crate::Mistake::{self, *};
use konform_spec::eopl::ast::{Expr, Kind};
use konform_spec::eopl::{Exercise, Profile, parse};
use konform_spec::limits::with_stack;
use std::sync::Arc;

/// The form that a mistake is in, and what that then means.
fn meaning(mistake: Mistake) -> Option<(Exercise, &'static str)> {
    Some(match mistake {
        QuotientRoundsDown => (
            Exercise::Quotient,
            "let a = <a> in let b = <b> in let q = quotient(a, b) in
             if below?(*(-(a, *(q, b)), b), 0) then sub1(q) else q",
        ),
        QuotientReversed => (Exercise::Quotient, "let a = <a> in quotient(<b>, a)"),
        GreaterIncludesEqual => (Exercise::IsGreater, "if below?(<a>, <b>) then false else true"),
        GreaterIsLess => (Exercise::IsGreater, "below?(<a>, <b>)"),
        LessIncludesEqual => (Exercise::IsLess, "below?(<a>, add1(<b>))"),
        LessIsGreater => (Exercise::IsLess, "let a = <a> in below?(<b>, a)"),
        CondTakesLast => (
            Exercise::Cond,
            r#"let chosen = proc () error("none") in
               { let chosen = if <test> then proc () <e> else chosen in }* (chosen)"#,
        ),
        CondEvaluatesEveryTest => (
            Exercise::Cond,
            r#"let tests = list({ <test> }*(,)) in
               { if car(tests) then <e> else let tests = cdr(tests) in }* error("none")"#,
        ),
        CondEvaluatesEveryBranch => (
            Exercise::Cond,
            r#"let values = list({ <e> }*(,)) in
               { if <test> then car(values) else let values = cdr(values) in }* error("none")"#,
        ),
        CondFallsThrough => (Exercise::Cond, "{ if <test> then <e> else }* false"),
        LetStarAsLet => (Exercise::LetStar, "let { <x> = <e> }* in <body>"),
        UnpackReversed => (
            Exercise::Unpack,
            r#"letrec turn(l done) = if null?(l) then done else (turn cdr(l) cons(car(l), done)) in
               let rest = (turn <e> list()) in { let <x> = car(rest) in let rest = cdr(rest) in }*
               if null?(rest) then <body> else error("more")"#,
        ),
        UnpackIgnoresExtraElements => (
            Exercise::Unpack,
            "let rest = <e> in { let <x> = car(rest) in let rest = cdr(rest) in }* <body>",
        ),
        LetprocAsLetrec => (Exercise::LetProc, "letrec <f>({ <x> }*) = <e> in <body>"),
        SetdynamicAsLet => (Exercise::SetDynamic, "let <x> = <e> in <body>"),
        SetdynamicNeverRestores => (Exercise::SetDynamic, "begin set <x> = <e>; <body> end"),
        ArraySharesOneCell => (
            Exercise::NewArray,
            "let size = <size> in let only = newref(<e>) in
             letrec all(n) = if zero?(n) then list() else let half = (all quotient(n, 2)) in
                             list(only, half, half)
             in wrap(array, list(size, (all size)))",
        ),
        ArrayValueEvaluatedEachTime => (
            Exercise::NewArray,
            "let size = <size> in
             letrec all(n) = if zero?(n) then list()
                             else list(newref(<e>), (all quotient(n, 2)), (all quotient(sub1(n), 2)))
             in wrap(array, list(size, (all size)))",
        ),
        ArrayLengthIsLastIndex => (Exercise::ArrayLength, "sub1(car(unwrap(array, <a>)))"),
        _ => return None,
    })
}

/// Whether a program has a derived form, of an exercise or of the course's own.
pub fn are_used(profile: &Profile, source: &str) -> bool {
    let has_one =
        |program: Expr| program.descendants().any(|it| matches!(*it.kind, Kind::Derived(_)));
    profile.has_derived_forms() && parse(profile, source).is_ok_and(has_one)
}

/// Gives every use in `expr` of the form that a mistake is in its wrong meaning.
pub fn plant(mistake: Mistake, expr: &mut Expr) {
    let Some((exercise, means)) = meaning(mistake) else { return };
    if let Kind::Derived(instance) = &mut *expr.kind
        && instance.form.exercise() == Some(exercise)
    {
        instance.form =
            Arc::new(instance.form.meaning(means).expect("a test plants every mistake"));
    }
    with_stack(|| expr.children_mut().into_iter().for_each(|child| plant(mistake, child)));
}

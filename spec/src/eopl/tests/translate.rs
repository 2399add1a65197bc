//! Moving programs between languages.

use super::spelling::{ADDRESSES, NUMBERED};
use crate::syntax::testing::language;
use pretty_assertions::assert_eq;

fn moved(to: &str, text: &str, rules: &[&str]) -> Option<String> {
    let rules: Vec<String> = rules.iter().map(|&rule| rule.into()).collect();
    language(to).translate(&language("eopl-full"), text, &rules)
}

#[test]
fn what_is_used_in_passing_is_rewritten() {
    let without_minus = "extends = 'multi-letrec'\nremove-forms = ['-', 'let']";
    let by_call = "extends = 'eopl-proc'\nadd-forms = ['let/cc', 'emptylist', 'cons']";
    let thunks = "extends = 'eopl-threads'\nadd-forms = ['many-parameters']\nspawned = 'thunk'";
    for (to, text, wanted) in [
        (thunks, "spawn(proc (d) 1)", "spawn(proc () 1)"),
        (thunks, "spawn(f)", "spawn(let thread = f in proc () (thread 28))"),
        (NUMBERED, "-5", "op(0, 5, 4)"),
        (
            NUMBERED,
            "let odd? = 1 in let oddp = 2 in odd?",
            "let oddpx = 1 in let oddp = 2 in oddpx",
        ),
        (NUMBERED, "proc (pair) -(pair, list-1)", "fun pairx => op(pairx, list1, 4)"),
        ("eopl-let", "+(a, b)", "-(a, -(0, b))"),
        ("eopl-let", "sub1(add1(a))", "-(-(a, -1), 1)"),
        (
            "eopl-let",
            "if true then begin 1; 2 end else 3",
            "if zero?(0) then let unused = 1 in 2 else 3",
        ),
        ("eopl-threads", "list(1, 2)", "[1, 2]"),
        (without_minus, "let a = -(b, c) in -(a, 2)", "(proc (a) +(a, -2) +(b, *(-1, c)))"),
        (by_call, "letcc k in throwcc k [1]", "let/cc k in (k cons(1, emptylist))"),
        (ADDRESSES, "proc (n) -(n, 2)", "(lambda (sub1 (sub1 (var 0))))"),
    ] {
        assert_eq!(moved(to, text, &[]).as_deref(), Some(wanted));
    }
}

#[test]
fn what_cannot_be_said_is_left_out() {
    for text in ["*(a, b)", "proc (a b) a", "newref(1)", "raise 1", "-(1,"] {
        assert_eq!(moved("eopl-letrec", text, &[]), None, "{text}");
    }
}

#[test]
fn a_case_about_the_missing_thing_is_left_out() {
    assert_eq!(moved(NUMBERED, "-5", &["syntax.number"]), None);
    assert_eq!(moved(NUMBERED, "let a? = 1 in 2", &["syntax.name"]), None);
    assert_eq!(moved("eopl-let", "+(1, 2)", &["int.arithmetic"]), None);
    assert_eq!(moved("eopl-let", "% `add1` takes a number.\nadd1(x)", &[]), None);
    assert!(moved(NUMBERED, "-(5, 1)", &["syntax.number", "int.arithmetic"]).is_some());
}

#[test]
fn comments_stay_and_follow_a_new_name() {
    let text = "% About `a?`.\nlet a? = 1 % one\n  % slice: 3\nin a? % so\n% expect: => 1\n";
    let wanted = "% About `ap`.\n% slice: 3\nlet ap = 1 in ap % so\n% expect: => 1\n";
    assert_eq!(moved(NUMBERED, text, &[]).as_deref(), Some(wanted));
}

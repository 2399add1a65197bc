//! Interpreters in Racket, under both adapters.

use super::{Verdict, edited};
use crate::trial_needing;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn()); _] = [
        ("a_direct_interpreter_behind_a_wrapper", a_direct_interpreter_behind_a_wrapper),
        ("a_slip_in_each_form_s_first_part", a_slip_in_each_form_s_first_part),
        ("a_slip_in_each_form_s_second_part", a_slip_in_each_form_s_second_part),
        ("a_slip_in_the_parts_that_every_loop_has", a_slip_in_the_parts_that_every_loop_has),
        ("a_right_scheme_with_escapes_of_its_own", a_right_scheme_with_escapes_of_its_own),
        ("a_slip_in_a_helper_of_another_module", a_slip_in_a_helper_of_another_module),
        ("map_call_cc_and_a_form_that_never_runs", map_call_cc_and_a_form_that_never_runs),
        ("a_driver_called_inside_each_bounce", a_driver_called_inside_each_bounce),
        ("a_bounce_once_in_many_calls_is_enough", a_bounce_once_in_many_calls_is_enough),
        ("a_missing_bounce_is_at_the_body", a_missing_bounce_is_at_the_body),
        ("a_helper_that_hands_over_its_results", a_helper_that_hands_over_its_results),
        ("one_procedure_that_still_takes_operands", one_procedure_that_still_takes_operands),
    ];
    let trial = |(name, test)| trial_needing(&format!("style::racket::{name}"), &["racket"], test);
    tests.into_iter().map(trial).collect()
}

macro_rules! example {
    ($name:literal) => {
        include_str!(concat!("../../../../examples/style/", $name))
    };
}

const CPS: &str = example!("class/cy/interp.rkt");

#[track_caller]
fn letrec(interpreter: &str, edits: &[(&str, &str)], style: &str) -> Verdict {
    let files = [
        ("interp.rkt", &*edited(interpreter, edits)),
        ("course.rkt", example!("handout/course.rkt")),
    ];
    Verdict::on(
        &files,
        &format!("one.eopl --lang eopl-letrec --adapter racket-eopl --style {style}"),
    )
}

#[track_caller]
fn scheme(edits: &[(&str, &str)], helpers: &[(&str, &str)]) -> Verdict {
    let language = r#"extends = "scheme"
        forms = ["lambda", "if"]
        procedures = ["-", "=", "call/cc"]"#;
    let files = [
        ("interp.rkt", &*edited(include_str!("../interpreters/style/scheme.rkt"), edits)),
        ("lists.rkt", &*edited(include_str!("../interpreters/style/lists.rkt"), helpers)),
        ("small.toml", language),
    ];
    let adapter = "--adapter racket --call '(eval-one {datum})' --sandbox";
    Verdict::on(&files, &format!("one.scm --lang mine/small.toml {adapter} --style cps"))
}

fn a_direct_interpreter_behind_a_wrapper() {
    let edits = [
        ("(value-of b env)))", "(value-of b env))) ; HERE"),
        ("(zero? (value-of a env)))", "(zero? (value-of a env))) ; HERE"),
        ("yes no) env))", "yes no) env)) ; HERE"),
        ("(value-of right env))))", "(value-of right env)))) ; HERE"),
        ("(value-of operator env)]", "(value-of operator env)] ; HERE"),
        ("(value-of operand env)])", "(value-of operand env)]) ; HERE"),
    ];
    letrec(example!("class/ana/interp.rkt"), &edits, "cps").has("right", "");
}

fn a_slip_in_each_form_s_first_part() {
    let edits = [
        ("(value-of/k a env (lambda (m)", "(let ([m (value-of/k a env values)]) (begin ; HERE"),
        (
            "(value-of/k test env (lambda (value)",
            "(let ([value (value-of/k test env values)]) (begin ; HERE",
        ),
        (
            "(value-of/k right env (lambda (value)",
            "(let ([value (value-of/k right env values)]) (begin ; HERE",
        ),
        (
            "(value-of/k operator env (lambda (f)",
            "(let ([f (value-of/k operator env values)]) (begin ; HERE",
        ),
    ];
    let verdict = letrec(CPS, &edits, "cps").has("right", "zero?");
    let finding = &verdict.findings()[0];
    let message = "the call on line 11 is not in tail position: the binding of `m` waits for its \
                   value. In this program the stack grows by one frame for each call.";
    assert_eq!(finding["message"], message);
    assert_eq!(finding["snippet"], "(let ([m (value-of/k a env values)]) (begin ; HERE");
    assert_eq!(
        finding["program"],
        "letrec f(n) = if zero?(n) then 1 else -((f -(n, 1)), 0) in (f 4)"
    );
}

fn a_slip_in_each_form_s_second_part() {
    let edits = [
        (
            "(value-of/k b env (lambda (n) (k (- m n))))",
            "(k (- m (value-of/k b env values))) ; HERE\n",
        ),
        ("(value-of/k yes env k)", "(k (value-of/k yes env values)) ; HERE"),
        (
            "(value-of/k body (extend env name value) k)",
            "(k (value-of/k body (extend env name value) values)) ; HERE\n",
        ),
        (
            "(value-of/k operand env (lambda (a) (apply-procedure/k f a k)))",
            "(apply-procedure/k f (value-of/k operand env values) k) ; HERE\n",
        ),
        (
            "(value-of/k body (extend-recursively env name p right) k)",
            "(k (value-of/k body (extend-recursively env name p right) values)) ; HERE\n",
        ),
    ];
    letrec(CPS, &edits, "cps")
        .has("right", "zero?")
        .says("style.tail-calls", "`apply-procedure/k` waits");
}

fn a_slip_in_the_parts_that_every_loop_has() {
    let edits = [
        (
            "(value-of/k a env (lambda (n) (k (zero? n))))",
            "(k (zero? (value-of/k a env values))) ; HERE\n",
        ),
        ("(value-of/k no env k)", "(k (value-of/k no env values)) ; HERE\n"),
        (
            "(value-of/k (body-of f) (bind f a) k)",
            "(k (value-of/k (body-of f) (bind f a) values)) ; HERE\n",
        ),
    ];
    letrec(CPS, &edits, "cps").has("right", "let -");
}

fn a_right_scheme_with_escapes_of_its_own() {
    scheme(&[], &[]).has("wrong", "").has("right", "if call call/cc");
}

fn a_slip_in_a_helper_of_another_module() {
    let slip = (
        "(f (car items) (λ (first) (map/k",
        "(let ([first (f (car items) values)]) ; HERE\n (begin (map/k",
    );
    scheme(&[], &[slip]).has("wrong", "call");
}

fn map_call_cc_and_a_form_that_never_runs() {
    let edits = [
        (
            "(map/k (λ (part k) (evaluate part env k)) exp (λ (all) ((car all) (cdr all) k)))",
            "(let ([all (map (λ (part) (evaluate part env values)) exp)]) ; HERE\n ((car all) (cdr all) k))",
        ),
        (
            "((car operands) (list (λ (operands _) (k (car operands)))) k))",
            "(k (let/cc out ((car operands) (list (λ (operands _) (out (car operands)))) values)))) ; HERE",
        ),
        (
            "    [`(lambda",
            "    [`(until ,test) (if (evaluate test env values) (k 0) (evaluate exp env k))] ; HERE\n [`(lambda",
        ),
    ];
    let edits =
        edits.map(|(old, new)| (old, new.replace("(k (let/cc out (", "(k (let/cc out ; HERE\n (")));
    scheme(&edits.each_ref().map(|(old, new)| (*old, &**new)), &[])
        .says("style.tail-calls", "through `map`")
        .says("style.own-control", "`let/cc` on line")
        .says(
            "style.tail-calls",
            "`if` waits for its value. None of konform's programs reaches it",
        );
}

fn a_driver_called_inside_each_bounce() {
    let edits = [("(bind f a) k))))", "(bind f a) k)))) ; HERE")];
    letrec(example!("class/di/interp.rkt"), &edits, "trampolined")
        .has("right", "")
        .says("style.one-driver", "starts a driver inside a bounce");
}

fn a_bounce_once_in_many_calls_is_enough() {
    let edits = [(
        "(lambda () (value-of/k (body-of f) (bind f a) k)))",
        "(set! calls (+ calls 1))
         (let ([rest (lambda () (value-of/k (body-of f) (bind f a) k))])
           (if (zero? (remainder calls 100)) rest (rest))))
         (define calls 0)",
    )];
    letrec(example!("class/ed/interp.rkt"), &edits, "trampolined").has("wrong", "");
}

/// Wherever in the file that is: here it comes before the operator's call and the operand's.
fn a_missing_bounce_is_at_the_body() {
    let body = "(define (apply-procedure/k f a k)\n  (value-of/k (body-of f) (bind f a) k))";
    let first = format!("{body} ; HERE\n(define (value-of/k exp");
    letrec(CPS, &[(body, ""), ("(define (value-of/k exp", &first)], "trampolined");
}

fn a_helper_that_hands_over_its_results() {
    let edits = [(
        "(evaluate! (body-of (part 1)) (bind (part 1) val))]))",
        "(open (part 1) (lambda (body inner) (set! exp body) (set! env inner) (value-of/k)))]))
         (define (open f receive) (receive (body-of f) (bind f val)))",
    )];
    letrec(example!("class/flo/interp.rkt"), &edits, "registerized").has("wrong", "");
}

fn one_procedure_that_still_takes_operands() {
    let edits = [(
        "(evaluate! (body-of (part 1)) (bind (part 1) val))]))",
        "(apply-procedure (part 1))]))
         (define (apply-procedure f) ; HERE
           (set! exp (body-of f)) (set! env (bind f val)) (value-of/k))",
    )];
    letrec(example!("class/flo/interp.rkt"), &edits, "registerized --data-continuations")
        .has("wrong", "call")
        .says(
            "style.no-operands",
            "`apply-procedure` on line 41 is part of the evaluator, and takes 1 operand.",
        );
}

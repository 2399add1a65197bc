//! Reading and lowering Scheme. What programs do when they run is for the corpus to test.

use super::read::{Data, Datum, DatumKind, Real, read};
use super::{Session, ends_too_early, library, lower};
use crate::core::{Expr, Prim, Program};
use crate::limits::NESTING;
use crate::syntax::testing::{self, nested, on_small_stack, seeded, uses};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

#[track_caller]
fn refuses(source: &str, at: &str, words: &str) {
    testing::refuses("scheme", source, at, words);
}

#[track_caller]
fn lowered(source: &str) -> Program {
    let program = lower(source);
    assert_eq!(program.syntax_error, None);
    program
}

fn globals(program: &Program) -> Vec<&str> {
    program.globals().iter().map(|&name| program.symbols().name(name)).collect()
}

#[test]
fn the_reader_takes_every_notation() {
    for (source, printed) in [
        ("[a . (b . [c])]", "(a b c)"),
        ("(a . (b . c))", "(a b . c)"),
        ("(#true #F #x-1f #b101 +7 #e12)", "(#t #f -31 5 7 12)"),
        ("{1. -.5 1E2 1d-7 -0.0 +InF.0 1e400}", "(1.0 -0.5 100.0 1e-7 -0.0 +inf.0 +inf.0)"),
        ("(1e13 1e14 0.0001 1.5e-5 5e-324)", "(10000000000000.0 1e+14 0.0001 1.5e-5 5.0e-324)"),
        ("(6/4 -4/2 #e1.25 #e1e3 #i1/4 #x11/2 #i#x10)", "(3/2 -2 5/4 1000 0.25 17/2 16.0)"),
        ("(1e .e1 1/2/3 1/-2 1.2.3 #u8(0 #xff))", "(1e .e1 1/2/3 1/-2 1.2.3 #u8(0 255))"),
        ("(+ - ... 1+ -> a.b e5 inf +inf x′)", "(+ - ... 1+ -> a.b e5 inf +inf x′)"),
        (r"(#\a #\( #\SPACE #\x41 #\x #\λ)", r"(#\a #\( #\space #\A #\x #\λ)"),
        ("\"a\\x41;\\\"\\  \r\n  b\r\n\"", r#""aA\"b\n""#),
        ("(|a b| |12| |c|)", "(|a b| |12| c)"),
        ("`(,a ,@b 'c)", "`(,a ,@b 'c)"),
        ("#lang racket\n#(1 #| a #| b |# |# #;(2 3) #; #; 4 5 ; 6\r 7)", "#(1 7)"),
        ("\u{feff}(a\u{a0}b)", "(a b)"),
        ("#!fold-case (Ab |Cd|)", "(ab Cd)"),
    ] {
        assert_eq!(read(source).unwrap()[0].to_string(), printed);
    }
}

#[test]
fn a_reading_error_says_where_and_what() {
    refuses("(define (f x) [+ x 1", "[", "never closed");
    refuses("(let ([x 1)) x)", "[", "closed by a `)`");
    refuses("1)", ")", "closes nothing");
    refuses("(display \"hi)", "\"", "never closed");
    refuses("#| a", "#|", "`|#`");
    refuses("'(a . b c)", "c", "a dot");
    refuses("(')", "'", "must follow");
    refuses(r#""\q""#, "\\", "escape");
    refuses(r"#\spice", r"#\spice", "no character");
    refuses("(− 1 2)", "−", "typographic minus");
    refuses("(display ‘a)", "‘", "typographic quote");
    for number in ["1+2i", "-i", "1e2+1.5e-3i", "1@2", "#x10+ai", "#0="] {
        refuses(number, number, "not supported");
    }
    refuses("1/0", "1/0", "no number");
    refuses("#e1e999999999", "#e1e999999999", "too many digits");
    refuses("#u8(1 256)", "256", "from 0 to 255");
    refuses("(sort l #:key car)", "#:key", "keywords");
}

#[test]
fn an_expansion_error_says_where_and_what() {
    refuses("(if)", "(if)", "(if test consequent");
    refuses("(let (x 1) x)", "x", "a name and its value");
    refuses("(lambda (a 1) a)", "1", "a name");
    refuses("(lambda (a b a) a)", "a", "bound twice");
    refuses("(lambda () (define a 1))", "(lambda () (define a 1))", "end in an expression");
    refuses("(+ (define a 1))", "(define a 1)", "where a value is needed");
    refuses("(cond (else 1) (#t 2))", "(else 1)", "the last");
    refuses("(map and '())", "and", "not a variable");
    refuses("(f ())", "()", "'()");
    refuses("(guard e 1)", "(guard e 1)", "(guard (name clause ...) body ...)");
    refuses("(define-macro (m) ())", "define-macro", "not supported");
    refuses("(define-syntax m (lambda (x) x))", "(lambda (x) x)", "not supported");
    refuses("(define-syntax m (syntax-rules () ((_ a ...) (b a))))", "a", "fewer ellipses");
    refuses("(define-syntax m (syntax-rules () ((_ a) (a ...))))", "...", "nothing to repeat");
    refuses("(define-datatype t t? (a (n)))", "(n)", "a field and its predicate");
    refuses("(define-datatype t t? (a) (a))", "a", "named twice");
    refuses("(define-type T (a (n 1))) (type-case T 1 (a () 1))", "a", "0 of the 1 fields");
    refuses("(cases t 1 (else 1) (a () 1))", "(else 1)", "the last");
    refuses("(match 1 ((or x (list y)) 1))", "(list y)", "the same variables");
    refuses("(match 1 ((hash-table) 1))", "(hash-table)", "not supported");
    refuses("(match 1 ((,a) 1))", ",a", "use `pmatch`");
    refuses("(match 1 ((list ...) 1))", "...", "a pattern before");
    refuses("(module m racket (provide a)) (require (only-in 'm b))", "b", "does not provide");
    refuses("(module m racket (require 'm)) (require 'm)", "m", "cycle");
    refuses("(define-syntax-rule (use r f) (r f)) (use require \"a\")", "(r f)", "only by a form");
    refuses("(define-record-type p (make-p z) p? (x p-x))", "z", "one of the fields");
}

#[test]
fn the_forms_before_a_syntax_error_are_kept() {
    for source in ["1 2 (if) 3", "1 2 (3"] {
        let program = lower(source);
        assert_eq!((program.forms.len(), program.syntax_error.is_some()), (2, true));
    }
}

#[test]
fn only_a_text_that_stops_short_ends_too_early() {
    assert!(["(a", "1 \"b", "#| c", "'", "(a .", "#;"].into_iter().all(ends_too_early));
    assert!(!["", "(a)", "a)", "(a]", "(1+i", "; ("].into_iter().any(ends_too_early));
}

#[test]
fn every_name_of_the_library_lowers_and_is_in_the_manual() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/scheme.md"));
    let manual = manual.unwrap();
    let listed: Vec<&str> = manual.split(['`', ' ', '\n', '(', ')']).collect();
    let mut values = String::new();
    for name in library::names().filter(|name| !name.starts_with('%')) {
        assert!(listed.contains(&name), "the manual lacks `{name}`");
        match lower(name).syntax_error {
            Some(error) => assert!(error.message.contains("is syntax"), "{name}: {error}"),
            None => values += &format!("{name} "),
        }
    }
    assert!(globals(&lowered(&values)).contains(&"display"), "ports bring in their `display`");
}

#[test]
fn the_librarys_macros_mention_only_names_that_it_has() {
    lowered(
        "(let-values (((a) 1)) a) (define-values (b . c) 1) (case-lambda (d d)) (delay 1) (catch 1 2)
         (parameterize ((p 1)) 2) (guard (e) 1) (guard (e (else 1)) 2) (assert 1) (begin0 1) (λ () 1)
         (receive f 1 f) (fluid-let ((g 1)) g) (cons-stream 1 2) (define-syntax-rule (h) 1) (h)
         (let/ec i 1) (local () 1) (with-handlers () 1) (trace j) (untrace j) (trace-define k 1)
         (trace-lambda l () 1) (trace-let m () 1) (match-lambda) (match-let () 1) (test) (test 1 2)
         (test/pred 1 2) (test/exn 1 2) (test-case 1 2) (check-expect 1 2) (check-error 1 2)
         (check-equal? 1 2) (check-eqv? 1 2) (check-eq? 1 2) (check-not-equal? 1 2) (check-true 1)
         (check-false 1) (check-not-false 1) (check-pred 1 2) (check-exn 1 2) (check-= 1 2 3)
         (reset (shift n 1)) (prompt0 (control0 o (control p (shift0 q 1))))
         (define-type R (s (t 1))) (type-case R 1 (s (t) 1))
         (match 1 ((s (box (== 1))) 1) ((or #(u ...) (app 1 u)) 2) ((not (? 1)) 3))",
    );
}

#[test]
fn a_program_gets_only_what_it_reaches() {
    let plain =
        lowered("(define (f n) (if (< n 2) n (cadr n))) (display (call/cc (lambda (k) f)))");
    assert_eq!((globals(&plain), plain.on_error), (vec!["f"], None));
    assert!(!plain.exprs().iter().any(|expr| matches!(expr, Expr::Call(_))));
    assert_eq!(lowered("(error \"no\")").on_error, None);
    assert!(lowered("(guard (e (#t 1)) 2)").on_error.is_some());
    assert_eq!(globals(&lowered("(define (map f) (map f)) (map 1)")), ["map"]);
}

#[test]
fn a_definition_gets_a_cell_only_where_that_can_show() {
    for (body, cells) in [
        ("(define (a) (b)) (define (b) (a)) (define c (+ 1 2)) (define (d) c) d", 0),
        ("(define (a) c) (define c 1) a", 1),
        ("(define a (f)) (define b 1) (define (c) b) c", 2),
        ("(letrec ((a (lambda () b)) (b 1)) a)", 0),
        ("(letrec ((a (lambda () b)) (b (f))) a)", 1),
    ] {
        assert_eq!(uses(&lowered(&format!("(lambda () {body})")), Prim::NewCell), cells, "{body}");
    }
}

#[test]
fn a_session_goes_on_after_an_error_and_lets_any_name_be_redefined() {
    let (mut session, mut source) = (Session::new(), String::new());
    for (input, is_bad) in [("(define (f x) (car x))", false), ("(let (", true), ("(f 1)", false)] {
        let start = source.len();
        source += input;
        session.extend(&source, start);
        let error = session.program().syntax_error.as_ref();
        assert_eq!(
            error.map(|error| error.span.range().unwrap().start > start),
            is_bad.then_some(true)
        );
    }
    assert_eq!(uses(session.program(), Prim::Car), uses(&lowered("(guard (e) 1)"), Prim::Car));
    assert!(globals(session.program()).contains(&"car"));
}

#[test]
fn a_macro_that_never_stops_is_refused() {
    for (rule, words) in [
        ("((_ a) (m a))", "steps"),
        ("((_ a) (list (m a)))", "deep"),
        ("((_ a ...) (m a ... a ...))", "steps"),
        ("((_ a) (begin (define-syntax n (syntax-rules () ((_) (m a)))) (n)))", "steps"),
    ] {
        let source = format!("(define-syntax m (syntax-rules () {rule})) (m 1)");
        on_small_stack(move || {
            assert!(lower(&source).syntax_error.unwrap().message.contains(words))
        });
    }
}

#[test]
fn the_deepest_text_needs_no_large_stack() {
    on_small_stack(|| {
        let deep = |open, close| nested(open, "x", close, NESTING - 4);
        let (list, calls) = (deep("(", ")"), deep("(f ", ")"));
        let data = read(&list).unwrap();
        assert_eq!((data.clone() == data, data[0].to_string()), (true, list.clone()));
        lowered(&format!("{calls} '{list} `{list} {}", deep("(lambda () ", ")")));
        lowered(&format!("(define-syntax m (syntax-rules () ((_ {list}) {calls}))) (m {list})"));
        refuses(&"'".repeat(NESTING + 1), "'", "nests more than");
    });
}

#[test]
fn long_forms_do_not_count_as_deep() {
    on_small_stack(|| {
        for (start, item, end) in [
            ("(cond", " (x 1)", ")"),
            ("(or", " x", ")"),
            ("(let* (", " (x x)", ") x)"),
            ("`(", " ,x", ")"),
        ] {
            lowered(&format!("{start}{}{end}", item.repeat(2 * NESTING)));
        }
    });
}

fn any_datum() -> impl Strategy<Value = Datum> {
    let atom = prop_oneof![
        any::<i64>().prop_map(|n| DatumKind::Integer(n.into())),
        any::<u64>().prop_map(|bits| DatumKind::Real(Real::float(f64::from_bits(bits)))),
        any::<char>().prop_map(DatumKind::Char),
        any::<String>().prop_map(DatumKind::String),
        r"[-+.#@|i1ae/\\ ]{0,4}|unquote|.{0,2}".prop_map(DatumKind::Symbol),
    ];
    atom.prop_map(Datum::from).prop_recursive(4, 32, 4, |inner| {
        (prop::collection::vec(inner, 0..4), any::<bool>()).prop_map(|(items, is_list)| {
            Datum::from((if is_list { DatumKind::List } else { DatumKind::Vector })(Data(items)))
        })
    })
}

fn any_form() -> impl Strategy<Value = String> {
    let words = "lambda define let let* letrec do cond case else => quasiquote unquote set! begin \
                 define-syntax let-syntax syntax-rules define-record-type guard call/cc _ ... . a b 1";
    let word = prop::sample::select(words.split(' ').map(String::from).collect::<Vec<_>>());
    word.prop_recursive(5, 40, 5, |inner| {
        prop::collection::vec(inner, 0..5).prop_map(|items| format!("({})", items.join(" ")))
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_printed_datum_reads_back(datum in any_datum()) {
        prop_assert_eq!(read(&datum.to_string()), Ok(vec![datum]));
    }

    #[test]
    fn an_error_lies_in_the_text(source in prop_oneof![any_form(), r##"[()#\\"|;'.,xé1 \n]{0,12}"##]) {
        if let Some(error) = lower(&source).syntax_error {
            prop_assert!(error.span.range().and_then(|range| source.get(range)).is_some());
        }
    }
}

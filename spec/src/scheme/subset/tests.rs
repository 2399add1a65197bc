//! Reading a subset's profile, keeping to it, and moving programs into it.

use super::{Profile, hides_a_value, is_unusual, shadows_keyword, translate};
use crate::language::{self, Language};
use crate::scheme::read::read;
use crate::transcript::Line;
use pretty_assertions::assert_eq;

fn profile(keys: &str) -> Profile {
    let language = Language::from_profile(&format!("extends = 'scheme'\n{keys}")).unwrap();
    let language::Profile::Scheme(profile) = language.profile() else { unreachable!() };
    profile.clone()
}

fn subset(forms: &str, procedures: &str) -> Profile {
    Profile::of(forms.split(' '), procedures.split(' '))
}

#[test]
fn a_mistake_in_a_subset_gives_its_line_and_what_to_do() {
    for (setting, words) in [
        ("forms = ['if', 'lamda']", "did you mean `lambda`?"),
        ("forms = ['call/cc']", "among the `procedures`"),
        ("forms = ['cond', 'else']", "leave it out"),
        ("remove-forms = ['while']", "unknown form `while`"),
        ("add-forms = ['%expect']", "unknown form"),
        ("procedures = ['and']", "among the `forms`"),
        ("procedures = ['lenght']", "did you mean `length`?"),
        ("procedures = ['eval']", "unknown procedure `eval`"),
        ("procedures = 'car'", "expected a sequence"),
        ("recursion = 'some'", "unknown variant"),
        ("passing = 'need'", "unknown field `passing`"),
    ] {
        let error =
            Language::from_profile(&format!("extends = 'scheme'\n\n{setting}")).unwrap_err();
        assert!(error.message.contains(words), "{setting}: {error}");
        assert_eq!(error.line, 3, "{setting}: {error}");
    }
}

#[test]
fn lists_may_be_whole_or_changes() {
    assert!(!profile("").is_subset() && !profile("add-forms = ['do']").is_subset());
    let most = profile("remove-forms = ['do', 'named-let']\nremove-procedures = ['map']");
    assert_eq!(["do", "named-let", "map"].map(|it| most.has(it)), [false; 3]);
    assert_eq!(["let", "guard", "for-each"].map(|it| most.has(it)), [true; 3]);
    let few = profile("forms = ['if', 'do']\nadd-forms = ['or']\nremove-forms = ['do']");
    let names = ["if", "or", "car", "dotted-pairs", "do", "and", "strings"];
    assert_eq!(names.map(|it| few.has(it)), [true, true, true, true, false, false, false]);
}

#[test]
fn each_form_is_refused_once_it_is_removed() {
    for (form, source) in [
        ("let*", "(let* ((a 1)) a)"),
        ("guard", "(guard (e (#t e)) 1)"),
        ("quote", "'a"),
        ("procedure-define", "(define (f) 1)"),
        ("internal-define", "(let () (begin (define a 1)) a)"),
        ("named-let", "(let loop () 1)"),
        ("rest-parameters", "(lambda all 1)"),
        ("rest-parameters", "(define (f a . more) 1)"),
        ("cond-arrow", "(cond (#f 1) (2 => list))"),
        ("strings", "'(1 \"a\")"),
        ("characters", "#\\a"),
        ("vectors", "#(1)"),
        ("bytevectors", "#u8(1)"),
        ("non-integers", "1/2"),
        ("one-armed-if", "(if 1 2)"),
        ("test-only-clause", "(cond (1))"),
        ("letrec-values", "(letrec ((a 1)) a)"),
        ("dotted-pairs", "'((1 . 2))"),
    ] {
        assert!(Profile::default().holds(source), "{source}");
        let error = profile(&format!("remove-forms = ['{form}']")).lower(source).syntax_error;
        assert!(error.is_some_and(|it| it.message.starts_with("this language has no")), "{form}");
    }
}

#[test]
fn a_missing_keyword_is_a_name_and_the_library_keeps_all_of_scheme() {
    let small = subset("define lambda guard", "map");
    assert!(small.holds("(define and (lambda (do) (do 1))) (and map)"));
    assert!(small.holds("(guard (e (#t e)) 1)"));
    assert!(small.holds("(define car 1) car"));
    assert!(small.holds("(define length (lambda (items) (length items)))"));
    assert!(!small.holds("(lambda () car)"));
    assert!(!small.holds("(define car car)"));
    assert!(
        !subset("define-syntax", "")
            .holds("(define-syntax m (syntax-rules () ((_) (and 1 2)))) (m)")
    );
}

#[test]
fn sugar_is_said_in_the_forms_that_there_are() {
    for (forms, source, expected) in [
        ("if let", "(or a found)", "(let ((found-2 a)) (if found-2 found-2 found))"),
        ("if", "(cond ((and a b) c) (else d))", "(if (if a b #f) c d)"),
        ("cond", "(if a b c)", "(cond (a b) (else c))"),
        (
            "lambda",
            "(let* ((a 1) (b a)) (begin a b))",
            "((lambda (a) ((lambda (b) ((lambda () a b))) a)) 1)",
        ),
        ("define lambda", "(define (f a) a)", "(define f (lambda (a) a))"),
        ("letrec lambda", "(let f ((a 1)) (f a))", "(letrec ((f (lambda (a) (f a)))) (f 1))"),
        ("letrec lambda", "(let f ((a f)) a)", "((letrec ((f (lambda (a) a))) f) f)"),
        (
            "let lambda set!",
            "(letrec ((f (lambda () (f)))) f)",
            "(let ((f #f)) (set! f (lambda () (f))) f)",
        ),
        (
            "let lambda define internal-define",
            "(letrec ((f (lambda () (f)))) f)",
            "(let () (define f (lambda () (f))) f)",
        ),
        (
            "let letrec lambda",
            "(define a 1) (define (f) (f a)) (f)",
            "(let ((a 1)) (letrec ((f (lambda () (f a)))) (f)))",
        ),
        ("quote", "`(a ,b . c)", "(cons 'a (cons b 'c))"),
        ("if", "'(1 (2))", "(list 1 (list 2))"),
        (
            "let cond quote",
            "(case a ((or) 1) (else 2))",
            "(let ((key a)) (cond ((eq? key 'or) 1) (else 2)))",
        ),
        ("define lambda", "(cadr a)", "(define cadr (lambda (pair) (car (cdr pair)))) (cadr a)"),
    ] {
        let text = translate(&subset(forms, "cons car cdr list eq?"), source, &[]);
        assert_eq!(read(&text.expect(source)), read(expected), "{source}");
    }
}

#[test]
fn what_cannot_be_said_safely_is_not_said() {
    for (forms, source) in [
        ("lambda", "(if 1 2 3)"),
        ("lambda let", "(letrec ((f (lambda () (f)))) f)"),
        ("let quote", "(let ((cons 1)) `(a ,cons))"),
        ("let if", "(let ((if 1)) (and if 2))"),
        ("let", "(define a 1) a a"),
        ("define lambda if quote", "(append '(1) '(2) '(3))"),
        ("define lambda", "(define car 1) (cadr car)"),
        ("define lambda", "(< 1 2)"),
    ] {
        assert_eq!(translate(&subset(forms, "cons car cdr null?"), source, &[]), None, "{source}");
    }
    let long = format!("(and {})", "1 ".repeat(50_000));
    assert_eq!(translate(&subset("if", ""), &long, &[]), None);
}

#[test]
fn a_case_keeps_its_comments_unless_it_is_about_what_was_replaced() {
    let case = |comment: &str, rule: &str| {
        let text = format!("; {comment}\n(define  a 1)\n(do () (a (and a 2)))\n; expect: => 2\n");
        translate(&subset("define if let lambda letrec", ""), &text, &[rule.to_owned()])
    };
    let moved = case("A `let` is used.", "var.lookup").unwrap();
    assert!(moved.starts_with("; A `let` is used.\n(define  a 1)\n(letrec"), "{moved}");
    assert!(moved.ends_with(")\n; expect: => 2\n"), "{moved}");
    assert_eq!(case("`and` stops early.", "var.lookup"), None);
    assert_eq!(case("A loop ends.", "scheme.do"), None);
}

#[test]
fn only_a_keyword_that_an_interpreter_may_have_counts_as_shadowed() {
    let small = subset("lambda delay", "");
    let sources =
        ["(lambda (if) 1)", "(let a ((do 1)) 1)", "(define (delay) 1)", "(lambda (guard) 1)"];
    assert_eq!(sources.map(|it| shadows_keyword(&small, it)), [true, true, true, false]);
}

#[test]
fn what_courses_do_not_ask_is_unusual() {
    let small = subset("lambda", "");
    let sources =
        ["(< 1 2 3)", "(map f a b)", "'(nil)", "(< 1 (+ 1 2 3))", "(lambda (map) (map 1))"];
    assert_eq!(sources.map(|it| is_unusual(&small, it)), [true, true, true, false, false]);
    let one = [Line::Value("1".into())];
    assert!(hides_a_value("(set! a 1) a", &one) && !hides_a_value("(define a 1) a", &one));
    assert!(!hides_a_value("(car 1) a", &[Line::ANY_ERROR]));
}

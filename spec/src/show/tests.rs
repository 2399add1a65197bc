use super::*;
use crate::core::Constant;
use crate::language::Language;
use pretty_assertions::assert_eq;

/// The last form of `source`, changed by `edit` and written in `room` characters.
fn edited(language: &str, source: &str, room: usize, edit: fn(ExprId) -> Sketch) -> String {
    let language = Language::builtin(language).unwrap();
    let program = language.lower(source);
    assert_eq!(program.syntax_error, None);
    let constant = |constant| match &program[constant] {
        Constant::Integer(number) => number.to_string(),
        other => format!("{other:?}"),
    };
    let sketch = edit(*program.forms.last().unwrap());
    Printer::new(&program, language.family()).print(&sketch, room, &constant)
}

fn printed(language: &str, source: &str) -> String {
    edited(language, source, 200, Sketch::Text)
}

#[test]
fn a_program_reads_as_it_was_written() {
    let programs = [
        ("eopl-letrec", "letrec f(n) = if n then true else (f -(n, 1)) in let a = 2 in (f a)"),
        ("eopl-implicit-refs", "let a = 1 in proc (b) begin set b = a; set a = b end"),
        ("eopl-explicit-refs", "let r = newref(1) in let r = newref(r) in setref(r, deref(r))"),
        ("eopl-call-by-reference", "let f = proc (a) set a = 1 in (f -(2, 1))"),
        ("eopl-call-by-need", "let f = proc (a) -(a, a) in (f -(2, 1))"),
        ("eopl-mutable-pairs", "let p = newpair(1, 2) in setleft p = right(p)"),
        ("eopl-exceptions", "try -(car(list(1, 2)), raise 2) catch (e) e"),
        ("eopl-letcc", "letcc k in throwcc k 1"),
        ("plcc-ref", "define f = proc(a, b) {set a = .f(b, 1); if a then b else add1(a)}"),
        ("plcc-handler", "catch h = handler(a) a in letrec f = proc() throw h(1) in .f()"),
        ("scheme", "(define f (lambda (a . b) (set! a (or a b)) (if (or a b) (f 1))))"),
        ("scheme", "(let ((a 1)) (call/cc (lambda (k) (+ a (k 2)))))"),
    ];
    for (language, source) in programs {
        assert_eq!(printed(language, source), source);
    }
}

#[test]
fn ticks_are_all_that_a_concurrent_language_adds() {
    let programs = [
        ("eopl-full", "let m = mutex() in begin spawn(proc (d) wait(m)); fork m 2; yield() end"),
        ("plcc-full", "let f = proc(a) set a = +(a, 1) in atomic .f(2)"),
    ];
    for (language, source) in programs {
        let with_ticks = printed(language, source);
        assert_ne!(with_ticks, source);
        assert_eq!(
            with_ticks.replace(['²', '³', '{', '}'], "").replace("•; ", "").replace('•', ""),
            source
        );
    }
}

#[test]
fn a_hole_stays_in_view_among_many_operands() {
    let source = format!("(list {})", "(car 0) ".repeat(500));
    let text = edited("scheme", &source, 30, |site| {
        let done = std::iter::repeat_n(Sketch::Value("7".into()), 300);
        Sketch::Form(site, done.chain([Sketch::Hole]).collect())
    });
    assert_eq!(text, "(list … 7 7 7 7 7 □ (car 0) …)");
}

#[test]
fn the_innermost_parts_are_left_out_first() {
    let source = format!("-({}0{}, 9)", "-(1, ".repeat(1000), ")".repeat(1000));
    assert_eq!(edited("eopl-let", &source, 20, Sketch::Text), "-(-(1, -(1, …)), 9)");
    assert_eq!(edited("eopl-let", &"a".repeat(1000), 4, Sketch::Text), "aaa…");
}

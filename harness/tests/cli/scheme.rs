//! Scheme's library, and where its errors are shown.

use crate::support::{Folder, Ran};
use pretty_assertions::assert_eq;

fn run(program: &str) -> Ran {
    Folder::new().with("a.scm", program).konform("run a.scm")
}

#[test]
fn each_procedure_gives_its_result() {
    for row in include_str!("scheme-library.txt").lines().filter(|row| !row.starts_with(';')) {
        let (expression, _) = row.split_once(" => ").unwrap();
        assert_eq!(format!("{expression} {}", run(expression).stdout.trim_end()), row);
    }
}

#[test]
fn an_error_inside_the_library_is_shown_at_the_programs_call() {
    run("1\n (map car '(1))").says("`car` needs a pair").says("a.scm:2:2");
    run("(for-each (lambda (x) (map - '(1))) '(1 . 2))").says("`for-each`").says("a.scm:1:1");
    run("(define-record-type p (p x) p? (x p-x))\n(p-x 1)").says("`p-x`").says("a.scm:2:1");
    run("(define (f) (eval 0))\n(f)").says("`eval` is not supported").says("a.scm:1:13");
}

#[test]
fn rackets_loops_and_printers_are_named_as_unsupported() {
    run("(for ([i '(1 2)]) (display i))").says("`for` is not supported: use `do`");
    run("(println 1)").says("`println` is not supported: use `write`");
    run("(define (f) (for 1)) (define (for n) n) (f)").prints("=> 1\n");
}

#[test]
fn an_error_that_is_raised_again_keeps_its_kind_and_place() {
    let caught = "(define kept (guard (e (#t e))\n (/ 1 0)))\n(guard (e (#t 1)) (car 1))";
    run(&format!("{caught} (raise kept)"))
        .prints("=> 1\n=> error divide-by-zero\n")
        .says("a.scm:2:2");
    run("(guard (e ((pair? (map - '())) 1))\n (raise 2))").says("2 was raised").says("a.scm:2:2");
}

#[test]
fn a_redefined_name_has_the_librarys_value_until_then() {
    run("(define old car) (define (car p) (+ (old p) 1)) (car '(1)) (map cadr '((1 5)))")
        .prints("=> 2\n=> (5)\n");
    run("(define show display) (define display 1) (with-output-to-string (lambda () (show 2)))")
        .prints("=> \"2\"\n");
    run("(define (f) (catch 1 2)) (define (catch a b) (+ a b)) (f)").prints("=> 3\n");
}

#[test]
fn other_schemes_imports_are_accepted() {
    run("#lang racket\n(require racket/list) (use-modules (srfi srfi-1)) 1").prints("=> 1\n");
    run("(define (require x) x) (require 1)").prints("=> 1\n");
}

#[test]
fn exit_unwinds_and_ends_the_run() {
    run("(dynamic-wind void exit (lambda () (display 1))) 2 (if)").exits(0).prints("1\n");
}

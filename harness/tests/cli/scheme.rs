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
    run("(pretty-print 1)").says("`pretty-print` is not supported: use `write`");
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
    run("(require 'sort (lib \"trace.ss\") (prefix-in l: srfi/1)) 1").prints("=> 1\n");
    run("(define (require x) x) (require 1)").prints("=> 1\n");
}

#[test]
fn exit_unwinds_and_ends_the_run() {
    run("(dynamic-wind void exit (lambda () (display 1))) 2 (if)").exits(0).prints("1\n");
}

#[test]
fn a_loaded_file_runs_in_place_and_shows_no_values() {
    Folder::new()
        .with("in/main.ss", "(load \"lib/a.ss\") (f) (define (g) (include \"lib/c.ss\")) (g)")
        .with("in/lib/a.ss", "(load \"b.ss\") 1 (define (f) b) (define (again) (load \"a.ss\"))")
        .with("in/lib/b.ss", "(display 'loaded) (define b 2)")
        .with("in/lib/c.ss", "(define c 3) (* c c)")
        .konform("run in/main.ss")
        .prints("loaded\n=> 2\n=> 9\n");
}

#[test]
fn a_required_file_runs_once_and_keeps_its_own_names() {
    Folder::new()
        .with("main.rkt", "#lang racket\n(require \"a.rkt\" \"sub/b.rkt\") (define own 0) (list (a) (b) (rest '(1)))")
        .with("a.rkt", "#lang racket\n(provide a) (display 'a) (define own 1) (define (rest l) 'mine) (define (a) own)")
        .with("sub/b.rkt", "(module b racket (require \"../a.rkt\") (provide b) (define own 2) (define (b) (+ own (a))))")
        .konform("run main.rkt")
        .prints("a\n=> (1 3 ())\n");
}

#[test]
fn an_error_in_another_file_is_shown_there() {
    let folder = Folder::new()
        .with("main.scm", "(load \"lib.scm\")\n(f)\n; expect: => 1")
        .with("lib.scm", "\n\n(define (f) (car 0))");
    folder.konform("run main.scm").exits(1).says("lib.scm:3:13").says("(define (f) (car 0))");
    folder.konform("check main.scm").exits(1).shows("at lib.scm:3:13");
    folder.konform("run main.scm --json").shows("\"file\"");
    folder.konform("check main.scm --impl 'cat {file}'").shows("is given one file");
}

#[test]
fn a_missing_file_and_a_cycle_of_files_are_errors() {
    run("1 (require \"gone.rkt\")").prints("=> 1\n=> error syntax\n").says("no file gone.rkt");
    run("(define (f) (load \"a.scm\")) (f)").says("`load` is not supported");
    for form in ["(load \"F\")", "(require \"./F\")", "(list (include \"F\"))"] {
        Folder::new()
            .with("main.scm", form.replace('F', "a.scm"))
            .with("a.scm", form.replace('F', "b.scm"))
            .with("b.scm", form.replace('F', "a.scm"))
            .konform("run main.scm")
            .prints("=> error syntax\n")
            .says("cycle: a.scm → b.scm → a.scm");
    }
}

#[test]
fn racket_files_in_a_folder_are_cases_only_if_they_have_a_directive() {
    let folder = Folder::new().with("interp.rkt", "(for 1)").with("one.rkt", "1\n; expect: => 1");
    folder.konform("check .").exits(0).shows("1 passed");
}

#[test]
fn check_says_when_engines_differ_in_what_a_pending_call_keeps() {
    let stream = "; heap: 4096
        (define (from n) (cons n (delay (from (+ n 1)))))
        (define (item s i) (if (zero? i) (car s) (item (force (cdr s)) (- i 1))))
        (define (item-plus s i) (+ (item s i) i))
        (item-plus (from 0) 2000)";
    let check = |program: &str| Folder::new().with("a.scm", program).konform("check a.scm");
    check(stream).exits(1).shows("`space.pending`").shows("smallstep");
    let endless = check("; heap: 4096\n(let grow ((l '())) (grow (cons 1 l)))");
    assert!(!endless.exits(1).stdout.contains("space.pending"));
}

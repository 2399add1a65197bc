//! `konform repl`, fed from a file. Its ways at a terminal are among the generated tests.

use crate::support::{Folder, Ran};

fn repl(flags: &str, entries: &str) -> Ran {
    Folder::new().konform_reading(&format!("repl {flags}"), entries)
}

fn scheme(entries: &str) -> Ran {
    repl("--lang scheme", entries)
}

#[test]
fn the_store_outlasts_entries_on_every_engine_and_collector() {
    let entries = r#"(define k #f)
        (define made (string->symbol "later"))
        (define count (let ((n 0)) (lambda () (set! n (+ n 1)) (display "once") n)))
        (cons (count) (call/cc (lambda (c) (set! k c) 'first)))
        (define quoted '(new "text" #(100000000000000000000)))
        (list (eq? made 'later) (eq? made 'new) made)
        (k quoted)
        (count)"#;
    let transcript = "once\n=> (1 . first)\n=> (#t #f later)\n\
        => (1 new \"text\" #(100000000000000000000))\nonce\n=> 2\n";
    for engine in ["cps", "trampoline", "register", "smallstep", "vm"] {
        for gc in ["copying", "mark-sweep", "refcount"] {
            let flags = format!("--lang scheme --engine {engine} --gc {gc} --gc-stress");
            repl(&flags, entries).exits(0).prints(transcript);
        }
    }
}

#[test]
fn constants_that_come_later_are_not_charged_to_the_heap() {
    let loop_ = "(do ((i 0 (+ i 1))) ((= i 2000) (length big)) (cons i i))";
    let entries = format!("1\n(define big '({}))\n{loop_}", "0 ".repeat(2000));
    repl("--lang scheme --heap 1000", &entries).exits(0).prints("=> 1\n=> 2000\n");
}

#[test]
fn plcc_keeps_its_definitions_and_goes_on_after_an_error() {
    let entries = "define x = 3\n\n% a comment\nset x =\n  add1(x)\ny\n)\nx";
    let ran = repl("--lang plcc-ref", entries).exits(1).says("<stdin>:6:1").says("<stdin>:7:1");
    ran.prints("=> x\n=> 4\n=> error unbound\n=> error syntax\n=> 4\n");
}

#[test]
fn each_eopl_entry_is_a_program_of_its_own() {
    let entries = "let y = 1\n\nin -(y, 3)\ny\nlet";
    let ran = repl("", entries).exits(1).says("<stdin>:4:1").says("the program ends here");
    ran.prints("=> -2\n=> error unbound\n=> error syntax\n");
}

#[test]
fn an_error_points_into_the_entry_or_the_file_that_holds_the_code() {
    let folder = Folder::new().with("a.scm", "1\n(define (f x) (car x))").with("b c.scm", "(g 0)");
    let entries = "(f 0)\n(define (g x)\n  (cdr x))\n:load b c.scm\nnothing";
    let ran = folder.konform_reading("repl a.scm", entries).exits(1);
    ran.says("a.scm:2:15").says("<stdin>:3:3").says("<stdin>:5:1");
}

#[test]
fn a_limit_ends_one_entry_and_spares_the_library() {
    let entries = "(define (f) (+ 1 (f)))\n(f)\n(map - '(1))";
    repl("--lang scheme --heap 5000", entries).exits(1).prints("=> limit heap\n=> (-1)\n");
    let entries = "(list dynamic-wind with-exception-handler for-each assoc map)\n(procedure? map)";
    repl("--lang scheme --steps 100", entries).shows("=> #t\n");
}

#[test]
fn a_definition_that_fails_leaves_the_old_meaning() {
    let entries = "(define list (car '()))\n(car 1) (define (length x) 0)\n(length (list 1 2))";
    scheme(entries).prints("=> error type\n=> error type\n=> 2\n");
}

#[test]
fn an_abandoned_entry_leaves_no_handler_behind() {
    let entries = "(with-exception-handler display (lambda () (let loop () (loop))))\n(raise 1)";
    repl("--lang scheme --steps 5000", entries).prints("=> limit steps\n=> error uncaught\n");
}

#[test]
fn commands() {
    scheme("(define x 1)\n:reset\nx\n:quit\n2").exits(1).prints("=> error unbound\n");
    scheme("1\n(exit)\n2").exits(0).prints("=> 1\n");
    scheme(":lod a\n:load none.scm\n1").exits(2).says("`:load`?").says("none.scm").prints("=> 1\n");
    scheme(":help").exits(0).shows(":load FILE");
    let stats = scheme("(define p (cons 1 2))\n(car (cons 3 4))\n:stats").exits(0).stdout;
    let pairs = stats.lines().find(|line| line.starts_with("pairs")).unwrap();
    assert_eq!(pairs.split_whitespace().collect::<Vec<_>>(), ["pairs", "2", "1"]);
}

//! The adapters for Racket, on an interpreter of each kind that students hand in.

use crate::outside::{one_case, with_cases};
use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn()); _] = [
        ("in_the_book_s_shape", in_the_book_s_shape),
        ("in_one_file", in_one_file),
        ("entries", entries),
        ("file_from_canvas", file_from_canvas),
        ("that_does_not_load", that_does_not_load),
        ("entry_of_another_name", entry_of_another_name),
        ("no_entry_but_a_parser_and_an_evaluator", no_entry_but_a_parser_and_an_evaluator),
        ("only_a_prompt", only_a_prompt),
        ("no_lang_line", no_lang_line),
        ("scripts_that_load_each_other", scripts_that_load_each_other),
        ("self_tests_of_every_kind", self_tests_of_every_kind),
        ("saved_by_drracket", saved_by_drracket),
        ("helper_outside_the_submission", helper_outside_the_submission),
        ("answer_with_a_store_and_an_echo", answer_with_a_store_and_an_echo),
        ("values_of_other_shapes", values_of_other_shapes),
        ("trace_in_a_language_without_print", trace_in_a_language_without_print),
        ("final_answer_that_was_never_set", final_answer_that_was_never_set),
        ("programs_that_are_statements", programs_that_are_statements),
        ("scanner_that_loops", scanner_that_loops),
        ("call_for_each_form", call_for_each_form),
        ("call_in_an_assignment", call_in_an_assignment),
        ("the_manual_s_example_of_a_call", the_manual_s_example_of_a_call),
    ];
    tests.map(|(name, test)| trial_needing(&format!("racket::{name}"), &["racket"], test)).into()
}

const RACKET: &str = "check cases -j1 --adapter racket-eopl --submission mine";

fn in_the_book_s_shape() {
    let folder = Folder::new()
        .with("mine/hw 3/top.scm", include_str!("interpreters/book/top.scm"))
        .with("mine/hw 3/Interp.scm", include_str!("interpreters/book/interp.scm"))
        .with("mine/hw 3/lang.scm", include_str!("interpreters/book/lang.scm"))
        .with("mine/hw 3/compiled/lang_scm.zo", "from another Racket")
        .with("mine/__MACOSX/hw 3/._top.scm", "(define (run x) x)");
    let cases = [
        ("-(print(3), 5) % no comments in this grammar", "3\n=> -4"),
        ("runs", "=> 1"),
        ("runs", "=> 1"),
        ("% slice: 9\nslice", "=> 9"),
        ("zero?(0)", "=> #t"),
        ("[1, 2]", "=> [1,2]"),
        ("proc (x) x", "=> <proc>"),
        ("mutex()", "=> <mutex>"),
        ("let m = mutex() in -(wait(m), wait(m))", "=> error deadlock"),
        ("-(print(1), y)", "1\n=> error unbound"),
        ("let", "=> error syntax"),
        ("letrec f(n) = (f n) in (f print(77))", "=> 0"),
        ("runs", "=> 1"),
    ];
    let ran =
        with_cases(folder, "eopl", &cases).konform(&format!("{RACKET} --sandbox --timeout 2"));
    ran.exits(1).shows("timeout cases/l.eopl").shows("77\n").shows("12 passed, 1 failed");
}

fn in_one_file() {
    let folder =
        Folder::new().with("mine/hw.rkt", include_str!("interpreters/course/homework.rkt"));
    let cases = [
        ("(list-val (list (bool-val #f) (list-val '()) (num-val -1)))", "=> [#f,[],-1]"),
        ("(list (ref-val 0) (mutpair-val 0) (cont-val 0))", "=> [<ref>,<pair>,<continuation>]"),
        ("(pair-val (num-val 1) (pair-val 2 (emptylist-val)))", "=> [1,2]"),
        ("(pair-val 1 2)", "=> <pair>"),
        (
            "(begin (displayln (shown-val 5)) (println (shown-val 6)) (display 7) 8)",
            "5\n6\n7\n=> 8",
        ),
        ("(raise 'oops)", "=> error uncaught"),
        ("(exit 3)", "=> error"),
        ("(eof-object? (read-line))", "=> #t"),
    ];
    with_cases(folder, "eopl", &cases).konform(RACKET).exits(0).shows("8 passed");
}

fn entries() {
    let interpreter = "#lang racket/base
        (define (go text [slice 1]) (* slice (read (open-input-string text))))
        (define (run text) 'wrong)";
    let folder = with_cases(Folder::new(), "eopl", &[("% slice: 3\n7", "=> 21")]);
    let folder = folder.with("mine/a/one.rkt", interpreter).with("mine/a/two.rkt", interpreter);
    folder.konform(RACKET).exits(2).says("several files define `run`: a/one.rkt, a/two.rkt");
    folder.konform(&format!("{RACKET} --file two.rkt --entry go")).exits(0);
    let top = "#lang racket/base\n(define (run text) 21)";
    let folder = folder.with("mine/b/c/top-plain.scm", top);
    folder.with("mine/b/c/top-plain-variant.scm", interpreter).konform(RACKET).exits(0);
}

fn that_does_not_load() {
    let folder =
        one_case().with("mine/hw.rkt", "#lang racket/base\n(define (run text) (walk text))");
    folder.konform(RACKET).exits(2).says("hw.rkt:2:20: walk: unbound identifier");
}

/// A language of numbers and `-(a, b)`, with a parser and an evaluator but no entry.
const CORE: &str = include_str!("interpreters/core.scm");

/// A submission of one module in `eopl`, which is the core and then `rest`.
fn core_and(rest: &str) -> String {
    format!("#lang eopl\n{CORE}\n{rest}")
}

fn difference() -> Folder {
    with_cases(Folder::new(), "eopl", &[("% lang: eopl-let\n-(9, 2)", "=> 7")])
}

#[track_caller]
fn passes(folder: Folder) {
    folder.konform(RACKET).exits(0);
}

fn entry_of_another_name() {
    let rest = "(define (answer text) (meaning (read-term text)))
                (define (type-of text) (read-term text) 'int)
                (define-syntax run (syntax-rules () ((run goal) 'goal)))";
    let folder = difference().with("mine/hw.rkt", core_and(rest));
    folder.konform(RACKET).exits(0);
    let rival = format!("{rest} (define (reply text) (read-term text) 0)");
    (folder.with("mine/hw.rkt", core_and(&rival)).konform(RACKET).exits(2))
        .says("any of `answer`, `reply` may be meant. Give the entry's name as --entry");
}

fn no_entry_but_a_parser_and_an_evaluator() {
    let rest = "(define (init-env) 100)
                (define (go tree env) (if (= env 100) (meaning tree) 0))
                (go (read-term \"broken\") (init-env))";
    passes(difference().with("mine/hw.rkt", core_and(rest)));
}

fn only_a_prompt() {
    let text = core_and(
        "(define (value-of-program tree) (meaning tree))
         (define repl (sllgen:make-rep-loop \"> \" value-of-program (sllgen:make-stream-parser words rules)))
         (repl)",
    );
    let parser = "(define read-term (sllgen:make-string-parser words rules))";
    assert!(text.contains(parser));
    passes(difference().with("mine/hw.rkt", text.replace(parser, "")));
}

fn no_lang_line() {
    let run = "(define (run text) (meaning (read-term text)))";
    let script = |rest: &str| format!("(require eopl)\n{CORE}\n{run}\n{rest}");
    passes(difference().with("mine/hw.scm", script("(define unused (first '(1)))")));
    // Only the teaching languages have `check-expect`, and give a struct its setters.
    let advanced = "(define-struct cell (v)) (set-cell-v! (make-cell 1) 2) (check-expect 1 1)";
    passes(difference().with("mine/hw.scm", script(advanced)));
}

fn scripts_that_load_each_other() {
    let top = "(load \"parts/core.scm\") (define (run text) 0) (define (unused) (never-defined))
         (define (run text) (meaning (read-term text)))";
    passes(difference().with("mine/hw.scm", top).with("mine/parts/core.scm", CORE));
}

fn self_tests_of_every_kind() {
    let rest = "(require (only-in racket/base define-syntax-rule) eopl/tests/private/utils)
        (define-syntax-rule (define-entry name) (define (name text) (meaning (read-term text))))
        (define-entry answer)
        (define (forever) (forever))
        (define (run text) (if (equal? text \"loop\") (forever) (answer text)))
        (define-syntax-rule (try-all text ...) (begin (run text) ...))
        (try-all \"1\" \"loop\")
        (define named-result (run \"loop\"))
        (check-true (procedure? meaning))
        (trace meaning)
        (meaning 'no-tree)";
    let folder = with_cases(Folder::new(), "eopl", &[("-(9, 2)", "=> 7")]);
    passes(folder.with("mine/hw.rkt", core_and(rest)));
}

fn saved_by_drracket() {
    passes(one_case().with("mine/hw.rkt", include_bytes!("interpreters/saved-by-drracket.rkt")));
}

fn helper_outside_the_submission() {
    let student = "#lang eopl\n(require \"../Helpers.rkt\")\n(define (run text) seven)";
    let assignment = "lang = 'eopl-let'\nadapter = 'racket-eopl'\n\
                      [[group]]\nname = 'all'\npoints = 1\ncases = ['../cases']";
    let folder = (one_case().with("mine/hw.rkt", student).with("hw/assignment.toml", assignment))
        .with("helpers.rkt", "#lang racket/base\n(provide seven)\n(define seven 7)");
    folder.konform(RACKET).exits(0);
    // What lies around a student's folder is other students' work.
    let grade = "grade hw --submission mine --unprotected";
    folder.konform(grade).exits(0).shows("hw.rkt requires \"../Helpers.rkt\"").shows("0 / 1");
    let supported = format!("support = ['../helpers.rkt']\n{assignment}");
    folder.with("hw/assignment.toml", supported).konform(grade).shows("1 / 1     in all");
}

fn answer_with_a_store_and_an_echo() {
    let rest = "(define-datatype outcome outcome? (finished (store list?) (value value?)))
        (define (run text)
          (let ((value (meaning (read-term text))))
            (eopl:printf \"starting~%the answer is ~s~%\" value)
            (finished '(1 2) value)))";
    // `eopl-full` can print, so these lines are not simply ignored.
    let folder = with_cases(Folder::new(), "eopl", &[("-(9, 2)", "=> 7"), ("-(1)", "=> error")]);
    passes(folder.with("mine/hw.rkt", core_and(rest)));
}

fn values_of_other_shapes() {
    let folder =
        Folder::new().with("mine/hw.rkt", include_str!("interpreters/course/homework.rkt"));
    let cases = [
        ("'(int -> bool)", "=> (int -> bool)"),
        ("(displayln 7)", "7"),
        ("(displayln 7)", "7\n=> #<void>"),
        ("(displayln \"Uncaught exception\")", "=> error uncaught"),
        ("(list-val (cons (num-val 4) (list-val (cons 5 (emptylist-val)))))", "=> [4,5]"),
        ("'(bool #t)", "=> #t"),
        ("\"procedure value\"", "=> <proc>"),
        ("'(my-closure x body env)", "=> <proc>"),
        ("(void)", "=> error type"),
        ("3", "=> <proc>"),
    ];
    let ran = with_cases(folder, "eopl", &cases).konform(RACKET).exits(1);
    ran.shows("cases/i.eopl").shows("returned no value").shows("8 passed, 2 failed");
}

fn trace_in_a_language_without_print() {
    let rest = "(define (run text)
                  (if (> (string-length text) 6) (eopl:printf \"store: ()~%\") #f)
                  (meaning (read-term text)))";
    let cases = [("% lang: eopl-let\n-(9, 2)", "=> 7"), ("% lang: eopl-threads\n-(9, 2)", "=> 7")];
    let folder = with_cases(Folder::new(), "eopl", &cases).with("mine/hw.rkt", core_and(rest));
    folder.konform(RACKET).exits(1).shows("cases/b.eopl").shows("1 passed, 1 failed");
    folder.konform(&format!("{RACKET} --compare result")).exits(0);
}

const CALL: &str = "check cases -j1 --adapter racket --submission mine";

fn final_answer_that_was_never_set() {
    let cases = [("-(wait(m), wait(m))", "=> error deadlock"), ("wait(m)", "=> ok")];
    for unset in ["'none", "#f", "'()"] {
        let interpreter = format!(
            "#lang racket/base
             (struct num-val (number))
             (define (run text)
               (case (length (regexp-match* #rx\"wait\" text)) [(0) (num-val 1)] [(1) 'ok] [else {unset}]))"
        );
        passes(with_cases(Folder::new(), "eopl", &cases).with("mine/hw.rkt", interpreter));
    }
}

fn programs_that_are_statements() {
    let interpreter =
        core_and("(define (run text) (display (number-in (meaning (read-term text)))))")
            .replace("(define rules '(", "(define rules '((program (\"print\" term) statement) ")
            .replace("(read-term text)", "(cases program (read-term text) (statement (t) t))");
    let cases = [("-(9, 2)", "=> 7"), ("print -(9, 2)", "7"), ("-(9", "=> error syntax")];
    passes(with_cases(Folder::new(), "eopl", &cases).with("mine/hw.rkt", interpreter));
}

fn scanner_that_loops() {
    let interpreter = core_and("(define (run text) (meaning (read-term text)))")
        .replace("(define words '(", "(define words '((number (\"+\" digit) number) ");
    let cases = [("-(9, +(1, 1))", "=> error syntax"), ("-(9, 2)", "=> 7")];
    passes(with_cases(Folder::new(), "eopl", &cases).with("mine/hw.rkt", interpreter));
}

fn call_for_each_form() {
    let cases = [
        ("(define a 1) (set! a 2) a (display a) (list a \"b\" 'c)", "=> 2\n2\n=> (2 \"b\" c)"),
        ("a", "=> error unbound"),
        ("(twice 4) (lambda (x) x) 'error", "=> 8\n=> #<procedure>\n=> error"),
        ("1 (car 1) 2", "=> 1\n=> error type"),
        ("(define k #f) (+ 1 (call/cc (lambda (c) (set! k c) 1))) (k 5) 9", "=> 2\n=> 6\n=> 9"),
        ("started", "=> #t"),
        ("1 (2", "=> 1\n=> error syntax"),
    ];
    let cases = cases.map(|(program, lines)| {
        let lines: String = lines.lines().map(|line| format!("; expect: {line}\n")).collect();
        format!("{lines}{program}\n")
    });
    let folder = cases.iter().zip('a'..).fold(Folder::new(), |folder, (text, name)| {
        folder.with(&format!("cases/{name}.scm"), text)
    });
    let folder = folder.with("mine/interpreter.rkt", include_str!("interpreters/course/datum.rkt"));
    let folder =
        folder.with("mine/interpreter - Copy.rkt", "#lang racket\n(define (evaluate x) 0)");
    let call = "--call '(evaluate {datum} (global))' --reset '(start-afresh)'";
    folder.konform(&format!("{CALL} {call}")).exits(0).shows("7 passed");
}

fn call_in_an_assignment() {
    let assignment = "lang = 'eopl-let'\nadapter = 'racket'\ncall = '(meaning (read-term {text}))'\n\
                      [[group]]\nname = 'all'\npoints = 1\ncases = ['../cases']";
    let folder = difference().with("mine/hw.rkt", core_and(""));
    let folder = folder.with("hw/assignment.toml", assignment);
    folder.konform("grade hw --submission mine --unprotected").shows("1 / 1     in all");
    folder.konform(CALL).exits(2).says("needs --call");
    folder.konform(&format!("{CALL} --call '(meaning 1)'")).exits(2).says("needs `{datum}`");
}

/// Its name looks as if Canvas had numbered it.
fn file_from_canvas() {
    let source = "#lang racket/base\n(define (run text) (read (open-input-string text)))";
    let assignment = "lang = 'eopl-let'\nadapter = 'racket-eopl'\nfile = 'hw-5.rkt'\n\
                      [[group]]\nname = 'all'\ncases = ['cases']\npoints = 10";
    let folder = one_case()
        .with("assignment.toml", assignment)
        .with("class/amesann_4501_9001_hw-5.rkt", source)
        .with("class/birchbob_4502_9002_hw-5-1.rkt", source);
    let ran = folder.konform("grade . --class class --unprotected").exits(0);
    ran.prints("    10 / 10  4501 amesann\n    10 / 10  4502 birchbob\n");
}

fn the_manual_s_example_of_a_call() {
    let folder = Folder::new()
        .with("first.toml", include_str!("../../../examples/languages/first-scheme.toml"))
        .with("first.rkt", include_str!("../../../examples/dialect/first-scheme.rkt"));
    let check = "check --lang first.toml --submission first.rkt --adapter racket --json \
                 --call '(eval-one {datum})' --reset '(reset-globals)'";
    assert!(folder.konform(check).exits(0).json()["passed"].as_u64().unwrap() >= 150);
}

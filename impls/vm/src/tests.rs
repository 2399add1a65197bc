//! What the corpus does not reach: the compiler's shortcuts, large frames, and what the stack keeps.

use crate::Vm;
use crate::set::Set;
use konform_runtime::{Collector, Options, run};
use konform_spec::language::Language;
use konform_spec::observation::Observation;
use std::collections::BTreeSet;
use std::num::NonZeroU32;

fn observe(language: &str, text: &str, options: &Options) -> Observation {
    run(&Language::builtin(language).unwrap().lower(text), &Vm, options)
}

/// The transcript is the same under every collector, under stress, and with hardly any stack.
#[track_caller]
fn check(language: &str, text: &str, expected: &[&str]) {
    assert_eq!(observe(language, text, &Options::default()).transcript, expected);
    for collector in [Collector::Copying, Collector::MarkSweep, Collector::Refcount] {
        let options = Options { collector, stress: true, heap: 3_000, ..Options::default() };
        assert_eq!(observe(language, text, &options).transcript, expected, "{collector}");
    }
}

#[test]
fn a_tail_call_may_pass_its_variables_in_any_order() {
    let names = ["a", "b", "c", "(+ a b)", "(id c)", "far"];
    let value = |index: usize| [1, 2, 3, 3, 3, 9][index];
    for choice in 0..names.len().pow(3) {
        let [x, y, z] = [1, 6, 36].map(|place| choice / place % names.len());
        let operands = [x, y, z].map(|index| names[index]).join(" ");
        let text = format!(
            "(define (id x) (if (pair? x) (id (car x)) x))
             (define (procedure far)
               (lambda (a b c next) (next {operands})))
             (define (loop far)
               (let again ((a 1) (b 2) (c 3) (done #f)) (if done (list a b c) (again {operands} #t))))
             ((procedure 9) 1 2 3 (lambda (a b c) (list a b c)))
             (loop 9)"
        );
        let expected = format!("=> ({} {} {})", value(x), value(y), value(z));
        assert_eq!(observe("scheme", &text, &Options::default()).transcript, [&*expected; 2]);
    }
}

#[test]
fn a_top_level_procedure_is_looked_up_before_its_operands() {
    let early = "(define (f) (g (display 1))) (f) (define (g x) x)";
    check("scheme", early, &["=> error unbound"]);
    let assigned = "(define (g x) 'old) (define (f) (g (set! g (lambda (x) 'new)))) (f) (f)";
    check("scheme", assigned, &["=> old", "=> new"]);
    let redefined = "(define (g) 1) (define (f) (g)) (f) (define (g) 2) (f)";
    check("scheme", redefined, &["=> 1", "=> 2"]);
}

#[test]
fn a_loop_keeps_what_follows_it_and_what_its_handler_needs() {
    let nested = "(define (f kept)
                    (cons (let outer ((i 0) (all '()))
                            (if (= i 2)
                                all
                                (let inner ((j 0) (all all))
                                  (if (= j 2) (outer (+ i 1) all) (inner (+ j 1) (cons (list i j) all))))))
                          kept))
                  (f (list 'end))";
    check("scheme", nested, &["=> (((1 1) (1 0) (0 1) (0 0)) end)"]);
    let guarded = "let kept = [7] in
                   try letrec down(n) = if zero?(n) then raise 1 else (down -(n, 1)) in (down 3)
                   catch (e) cons(e, kept)";
    check("eopl-full", guarded, &["=> [1,7]"]);
}

#[test]
fn a_loop_that_is_entered_again_has_the_variables_of_that_round() {
    let text = "(define back #f) (define count 0)
                (let loop ((i 0) (all '()))
                  (if (< i 3)
                      (loop (+ i 1) (cons (call/cc (lambda (k) (if (= i 1) (set! back k)) i)) all))
                      (begin (display all) (set! count (+ count 1)) (if (< count 3) (back count)))))";
    check("scheme", text, &["(2 1 0)(2 1 0)(2 2 0)"]);
}

#[test]
fn a_primitive_that_leaves_its_common_case_gives_the_general_result() {
    let text = "(define big 4611686018427387903)
                (list (+ big 1) (- (- big) 2) (* big 2) (+ 1 big 1) (quotient (- -1 big) -1))
                (list (< big (+ big 1)) (>= (+ big 1) 5) (even? (+ big 1)) (eqv? (* big 2) (* big 2)))
                (list (modulo -7 2) (modulo 7 -2) (remainder -7 2))
                (vector-ref (vector 1) -1)";
    let sums = "=> (4611686018427387904 -4611686018427387905 9223372036854775806 \
                4611686018427387905 4611686018427387904)";
    check("scheme", text, &[sums, "=> (#t #t #t #t)", "=> (1 -1 -1)", "=> error type"]);
}

#[test]
fn a_float_is_compared_and_added_as_it_is() {
    let text = "(define (tests x) (list (<= x 2) (>= x 3) (< x 3) (> x 2) (= x 2) (zero? x)))
                (tests 2.5) (tests +nan.0) (tests 5/2)
                (let ((x 2.5)) (list (- x 1) (+ 1 x) (* 0 x) (/ x 2) (- 0 0.0) (/ 6 3) (/ 6 4)))
                (= 9007199254740993 9007199254740992.0)";
    let (between, nowhere) = ("=> (#f #f #t #t #f #f)", "=> (#f #f #f #f #f #f)");
    let sums = "=> (1.5 3.5 0 1.25 -0.0 2 3/2)";
    check("scheme", text, &[between, nowhere, between, sums, "=> #f"]);
}

#[test]
fn a_frame_may_have_any_number_of_slots() {
    let names: Vec<String> = (0..150).map(|n| format!("x{n}")).collect();
    let bindings: String = (0..150).map(|n| format!("(x{n} (box {n}))")).collect();
    let odd: Vec<String> =
        names.iter().skip(1).step_by(2).map(|it| format!("(car {it})")).collect();
    let (all, odd) = (names.join(" "), odd.join(" "));
    let text = format!(
        "(define (box n) (call/cc (lambda (k) (k (list n)))))
         (define (wide {all}) ((lambda () (box 0) (lambda () (box 0) (+ {odd})))))
         ((let ({bindings}) (wide {all})))
         ((apply wide (map box (vector->list (make-vector 150 1)))))"
    );
    check("scheme", &text, &["=> 5625", "=> 75"]);
}

#[test]
fn a_waiting_call_keeps_neither_a_dead_variable_nor_a_dead_captured_value() {
    for body in [
        "(let ((big (make-vector 1000 1))) (let ((one (vector-ref big 0))) (+ (f (- n 1)) one)))",
        "((let ((big (make-vector 1000 1)) (one (- n (- n 1))))
            (lambda () (vector-ref big 0) (+ (f (- n 1)) one))))",
    ] {
        let text = format!("(define (f n) (if (= n 0) 0 {body})) (f 200)");
        let options = Options { heap: 4_000, ..Options::default() };
        assert_eq!(observe("scheme", &text, &options).transcript, ["=> 200"]);
    }
}

#[test]
fn capturing_at_every_level_copies_each_frame_once() {
    let words = |depth: u64| {
        let text = format!(
            "(define (f n) (if (= n 0) 0 (+ 1 (call/cc (lambda (k) (f (- n 1))))))) (f {depth})"
        );
        let run = observe("scheme", &text, &Options::default());
        assert_eq!(run.transcript, [&*format!("=> {depth}")]);
        run.machine.allocated_words
    };
    assert!(words(200_000) <= 10 * words(20_000));
}

#[test]
fn calls_allocate_nothing() {
    let text = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 20)";
    let run = observe("scheme", text, &Options::default());
    assert_eq!(run.transcript, ["=> 6765"]);
    assert!(run.machine.allocated_words < 100);
}

#[test]
fn a_loop_that_owes_ticks_and_captures_stays_low_on_the_stack() {
    let profile = "extends = 'eopl-full'\nticks = { after-last-statement = 5 }";
    let text = "letrec loop(n) = if zero?(n) then 0 else begin letcc k in (loop -(n, 1)) end
                in (loop 1500)";
    let program = Language::from_profile(profile).unwrap().lower(text);
    let options = Options { slice: Some(NonZeroU32::MIN), heap: 2_048, ..Options::default() };
    assert_eq!(run(&program, &Vm, &options).transcript, ["=> 0"]);
}

#[test]
fn a_set_has_the_members_that_a_tree_would() {
    let mut state = 1_u32;
    let mut below = |bound: u32| {
        state = state.wrapping_mul(1_103_515_245).wrapping_add(12_345);
        (state >> 16) % bound
    };
    let mut sets: [(Set, BTreeSet<usize>); 3] = Default::default();
    for _ in 0..20_000 {
        let (other, position) = (sets[below(3) as usize].clone(), 50 + below(40));
        let (set, tree) = &mut sets[below(3) as usize];
        match below(50) {
            0 => {
                set.extend(&other.0);
                tree.extend(&other.1);
            }
            1..20 => {
                set.insert(position);
                tree.insert(position as usize);
            }
            _ => {
                set.remove(position);
                tree.remove(&(position as usize));
            }
        }
        let mut members = Vec::new();
        set.for_each(|member| members.push(member));
        assert!(members.iter().eq(&*tree));
        assert_eq!((set.len(), set.is_empty()), (tree.len(), tree.is_empty()));
        assert_eq!(set.contains(position), tree.contains(&(position as usize)));
    }
}

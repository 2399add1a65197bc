//! What this style has to get right and no transcript shows: the host's stack, and what is captured.

use crate::Cps;
use konform_runtime::{Options, run};
use konform_spec::language::Language;
use konform_spec::observation::Observation;

/// Runs a program on half of the least stack that a thread is usually given.
fn gives(lang: &str, source: &str, options: fn() -> Options<'static>, value: &str) -> Observation {
    let program = Language::builtin(lang).unwrap().lower(source);
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    let observation =
        thread.spawn(move || run(&program, &Cps, &options())).unwrap().join().unwrap();
    assert_eq!(observation.transcript, [format!("=> {value}")]);
    observation
}

fn small_heap() -> Options<'static> {
    Options { heap: 4096, ..Options::default() }
}

#[test]
fn neither_calls_nor_returns_fill_the_hosts_stack() {
    let source = "letrec f(n) = if zero?(n) then 0 else -((f -(n,1)), -1) in (f 50000)";
    gives("eopl-letrec", source, Options::default, "50000");
    gives("eopl-full", source, Options::default, "50000");
}

#[test]
fn nor_does_a_raise_through_many_handlers() {
    let source =
        "letrec f(n) = if zero?(n) then raise 0 else try (f -(n,1)) catch (x) raise -(x,-1)
                  in try (f 50000) catch (x) x";
    gives("eopl-exceptions", source, Options::default, "50000");
}

#[test]
fn a_collection_at_every_step_adds_no_steps() {
    let source = "letrec f(n) = if zero?(n) then 0 else -((f -(n,1)), -1) in (f 100)";
    let stress = || Options { stress: true, steps: Some(100_000), ..Options::default() };
    let stressed = gives("eopl-letrec", source, stress, "100").machine;
    let calm = gives("eopl-letrec", source, Options::default, "100").machine;
    assert_eq!((stressed.steps, stressed.collections), (calm.steps, calm.steps));
}

#[test]
fn a_loop_through_a_trailing_tick_takes_constant_space() {
    let source = "letrec f(n) = if zero?(n) then 7 else begin 0; (f -(n,1)) end in (f 20000)";
    gives("eopl-full", source, small_heap, "7");
}

#[test]
fn the_last_operands_continuation_keeps_no_variables_alive() {
    // Fifty of these lists would not fit in the heap.
    let source = "letrec list-of(n) = if zero?(n) then [] else cons(n, (list-of -(n,1)))
                  in letrec f(n) = let big = (list-of 100)
                                   in if zero?(n) then 7 else -(0, (f -(n,1)))
                  in (f 50)";
    gives("eopl-full", source, small_heap, "7");
}

#[test]
fn a_call_allocates_in_proportion_to_its_operands() {
    let words = |count: usize| {
        let params: Vec<String> = (0..count).map(|n| format!("x{n}")).collect();
        let source = format!("(proc ({}) x0 {})", params.join(","), "-(8,1) ".repeat(count));
        gives("eopl-full", &source, Options::default, "7").machine.allocated_words
    };
    assert!(words(2000) < 3 * words(1000));
}

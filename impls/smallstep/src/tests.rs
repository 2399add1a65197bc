//! What only this engine promises: the rule of each step, and what substitution costs.
//! The corpus checks what programs mean.

use crate::{Rule, Smallstep};
use konform_runtime::{Cont, Engine, Options, Runtime, Stop, Value, run};
use konform_spec::core::{ExprId, Program};
use konform_spec::language::Language;
use konform_spec::observation::Observation;
use konform_spec::rules;
use pretty_assertions::assert_eq;
use std::sync::Mutex;
use strum::VariantArray;

#[test]
fn every_rule_is_in_the_specification() {
    for rule in Rule::VARIANTS {
        assert!(rules::Rule::named(&rule.to_string()).is_some(), "no chapter states {rule}");
    }
}

#[test]
fn an_operand_that_is_a_value_needs_no_frame() {
    check_rules("eopl-let", "-(9, -(5, 1))", "prim.push prim.apply prim.apply program.answer");
}

#[test]
fn a_variable_takes_no_step() {
    check_rules(
        "eopl-proc",
        "let x = 1 in (proc (y) -(x, y) x)",
        "let.bind call.push proc.close call.apply prim.apply program.answer",
    );
}

#[test]
fn a_raise_takes_off_one_frame_a_step() {
    check_rules(
        "eopl-exceptions",
        "try -(1, -(2, raise 3)) catch (x) x",
        "try.push prim.push prim.push raise.unwind raise.unwind raise.catch program.answer",
    );
}

#[test]
fn a_throw_replaces_the_stack_in_one_step() {
    check_rules(
        "eopl-letcc",
        "letcc k in -(1, -(2, throwcc k 3))",
        "letcc.capture prim.push prim.push throwcc.jump program.answer",
    );
}

#[test]
fn an_error_is_the_last_step() {
    check_rules("eopl-let", "-(1, zero?(0))", "prim.push prim.apply program.error");
}

#[test]
fn every_rule_is_used() {
    let programs = [
        (
            "eopl-full",
            "let a = -(1, 1) b = -(2, 1) in if zero?(a) then if zero?(b) then 1 else 2 else 3",
        ),
        ("eopl-full", "letrec f(n) = begin yield(); print(n); n end in try (f (f 1)) catch (x) x"),
        ("eopl-full", "letcc k in throwcc k try -(1, raise 2) catch (x) x"),
        ("eopl-full", "let m = mutex() in begin wait(m); spawn(proc (d) signal(m)); wait(m) end"),
        ("eopl-full", "begin spawn(proc (d) 1); -(-(-(1, 1), 1), -(-(1, 1), 1)) end"),
        ("plcc-handler", "catch h = handler(a, b) a in throw h(1, 2) missing"),
        ("plcc-full", "define x = +(1, 2) catch h = handler() 0 in +(x, throw h())"),
    ];
    let used: Vec<Rule> =
        programs.iter().flat_map(|(language, source)| rules_of(language, source)).collect();
    let unused: Vec<_> = Rule::VARIANTS.iter().filter(|rule| !used.contains(rule)).collect();
    assert!(unused.is_empty(), "no step was by {unused:?}");
}

#[test]
fn a_chain_of_lets_shares_what_each_does_not_mention() {
    check_linear("eopl-let", |n| {
        let chain = "let x = -(x, 1) in ".repeat(n);
        format!("let first = 0 in let x = 0 in {chain} -(first, x)")
    });
}

#[test]
fn a_form_costs_the_same_for_each_of_its_operands() {
    check_linear("multi-letrec", |n| {
        let bindings: String = (1..=n).map(|i| format!("x{i} = -({i}, y) ")).collect();
        format!("let y = 0 in let {bindings} in x{n}")
    });
}

#[test]
fn substitution_in_deep_text_needs_little_host_stack() {
    let source = format!("let x = 1 in {}x{}", "-(".repeat(9_990), ", x)".repeat(9_990));
    let program = lower("eopl-let", &source);
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let thread = small.spawn(move || run(&program, &Smallstep, &Options::default()).transcript);
    assert_eq!(thread.unwrap().join().unwrap(), ["=> -9989"]);
}

#[test]
fn a_frame_lets_go_of_the_operands_that_are_done() {
    // Each of the 100 waiting frames came from a form that mentioned a chain of 100 closures.
    let source = "letrec chain(n) = if zero?(n) then 0 else let rest = (chain -(n, 1)) in proc (d) rest
                  in letrec deep(n) = if zero?(n) then 0
                                      else let big = (chain 100) in -((proc (d) 1 big), (deep -(n, 1)))
                  in (deep 100)";
    let observation = observe("eopl-letrec", source, &Options { heap: 4096, ..Options::default() });
    assert_eq!(observation.transcript, ["=> 0"]);
}

fn check_rules(language: &str, source: &str, expected: &str) {
    let names: Vec<String> = rules_of(language, source).iter().map(Rule::to_string).collect();
    assert_eq!(names.join(" "), expected);
}

/// The program of size n gives n, and doubling n no more than doubles the words allocated.
fn check_linear(language: &str, program: impl Fn(usize) -> String) {
    let [small, large] = [1_000, 2_000].map(|n| {
        let observation = observe(language, &program(n), &Options::default());
        assert_eq!(observation.transcript, [format!("=> {n}")]);
        observation.machine.allocated_words
    });
    assert!(large < small * 21 / 10, "{small} words grew to {large}");
}

fn rules_of(language: &str, source: &str) -> Vec<Rule> {
    let recorder = Recorder::default();
    run(&lower(language, source), &recorder, &Options::default());
    recorder.0.into_inner().unwrap()
}

fn observe(language: &str, source: &str, options: &Options) -> Observation {
    run(&lower(language, source), &Smallstep, options)
}

fn lower(language: &str, source: &str) -> Program {
    let program = Language::builtin(language).unwrap().lower(source);
    assert!(program.syntax_error.is_none(), "{:?}", program.syntax_error);
    program
}

/// `smallstep`, keeping the rule of each step.
#[derive(Default)]
struct Recorder(Mutex<Vec<Rule>>);

impl Engine for Recorder {
    fn name(&self) -> &'static str {
        "recorder"
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        Smallstep.start(rt, form)
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        Smallstep.resume_watched(rt, cont, value, |_, _, rule| self.0.lock().unwrap().push(rule))
    }
}

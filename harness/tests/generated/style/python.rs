//! Interpreters in Python, and commands that cannot be watched.

use super::{Verdict, edited};
use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn()); _] = [
        ("cps_is_not_trampolined", cps_is_not_trampolined),
        ("a_single_slip_in_each_position", a_single_slip_in_each_position),
        ("borrowed_exceptions", borrowed_exceptions),
        ("drivers", drivers),
        ("continuations_as_data", continuations_as_data),
        ("a_machine_that_is_an_object", a_machine_that_is_an_object),
        ("what_cannot_be_seen_is_not_guessed", what_cannot_be_seen_is_not_guessed),
        ("every_report_has_the_finding", every_report_has_the_finding),
    ];
    let trial = |(name, test)| trial_needing(&format!("style::python::{name}"), &["python3"], test);
    tests.into_iter().map(trial).collect()
}

pub(super) const CPS: &str = include_str!("../interpreters/style/cps.py");
pub(super) const COURSE: &str =
    include_str!("../../../../examples/grading/handout/python/course.py");
const MACHINE: &str = include_str!("../interpreters/style/machine.py");
const BODY: &str = "value_of(f[1], (f[0], a, f[2]), k, fail)";

#[track_caller]
fn check(edits: &[(&str, &str)], language: &str, style: &str) -> Verdict {
    let files = [("interp.py", &*edited(CPS, edits)), ("course.py", COURSE)];
    let run = "--impl 'python3 interp.py {file}'";
    Verdict::on(&files, &format!("one.eopl --lang eopl-{language} {run} --style {style}"))
}

fn cps_is_not_trampolined() {
    check(&[], "exceptions", "cps --sandbox").has("wrong", "").has("unseen", "car cdr null?");
    check(&[], "let", "cps").has("right", "let - zero? if");
    check(&[(BODY, &format!("{BODY}  # HERE"))], "letrec", "trampolined")
        .has("right", "")
        .says("style.bounce", "never returns to a driver");
}

fn a_single_slip_in_each_position() {
    let slips = [
        ("-", "parts[0], env", "lambda a: subtract(a, parts[1], env, k, fail)"),
        ("-", "exp, env", "lambda b: k(a - b)"),
        ("zero?", "parts[0], env", "lambda a: k(a == 0)"),
        ("if", "parts[0], env", "lambda a: choose(a, parts, env, k, fail)"),
        ("if", "parts[1], env", "k"),
        ("if", "parts[2], env", "k"),
        ("let", "parts[1], env", "lambda a: bind(a, parts, env, k, fail)"),
        ("let", "parts[2], (parts[0], a, env)", "k"),
        ("", "parts[3], inner", "k"),
        ("call", "parts[0], env", "lambda f: operand(f, parts[1], env, k, fail)"),
        ("call", "exp, env", "lambda a: apply(f, a, k, fail)"),
        ("call", "f[1], (f[0], a, f[2])", "k"),
    ];
    for (form, what, k) in slips {
        let right = format!("value_of({what}, {k}, fail)");
        let wrong = format!("({k})(value_of({what}, same, fail))  # HERE");
        check(&[(&right, &wrong)], "letrec", "cps")
            .has("wrong", form)
            .says("style.tail-calls", "one frame");
    }
}

fn borrowed_exceptions() {
    let edits = [
        (
            "return value_of(parts[0], env, k, lambda a: value_of(parts[2], (parts[1], a, env), k, fail))",
            "try:
            return value_of(parts[0], env, k, fail)  # HERE
        except LookupError as raised:
            return value_of(parts[2], (parts[1], raised.args[0], env), k, fail)",
        ),
        ("env, fail, fail)", "env, throw, fail)"),
        ("def same(", "def throw(a):\n    raise LookupError(a)  # HERE\n\n\ndef same("),
    ];
    check(&edits, "exceptions", "cps")
        .has("wrong", "try raise")
        .says("style.tail-calls", "`try` waits")
        .says("style.own-control", "borrows an exception");
}

fn drivers() {
    let bounce = format!("lambda: {BODY}");
    check(&[(BODY, &bounce)], "exceptions", "trampolined").has("wrong", "");
    check(&[(BODY, &bounce)], "letrec", "cps").has("wrong", "");
    check(&[(BODY, &format!("drive({bounce})  # HERE"))], "letrec", "trampolined").has("right", "");

    let test = "value_of(parts[0], env, lambda a: choose(a, parts, env, k, fail), fail)";
    let inner =
        "choose(drive(lambda: value_of(parts[0], env, same, fail)), parts, env, k, fail)  # HERE";
    check(&[(BODY, &bounce), (test, inner)], "letrec", "trampolined")
        .has("wrong", "if")
        .says("style.one-driver", "inside a bounce");

    let recursion = [
        (BODY, &*bounce),
        (
            "while callable(bounce):\n        bounce = bounce()",
            "if callable(bounce):\n        return drive(bounce())  # HERE",
        ),
    ];
    check(&recursion, "letrec", "trampolined").says("style.one-driver", "no tail calls");
}

fn continuations_as_data() {
    let marked = CPS.lines().map(|line| {
        let is_one = line.contains("env, lambda ");
        format!("{line}{}\n", if is_one { "  # HERE" } else { "" })
    });
    check(&[(CPS, &marked.collect::<String>())], "letrec", "cps --data-continuations")
        .has("right", "")
        .says("style.data-continuations", "is a continuation, which should be data");
}

fn a_machine_that_is_an_object() {
    let check = |edits: &[(&str, &str)], style: &str| {
        let files = [("machine.py", &*edited(MACHINE, edits)), ("course.py", COURSE)];
        Verdict::on(
            &files,
            &format!("one.eopl --lang eopl-letrec --impl 'python3 -u -m machine' --style {style}"),
        )
    };
    check(&[], "trampolined").has("right", "let - zero? if call");
    check(&[], "registerized --data-continuations").has("right", "let - zero? if call");
    let edits = [
        ("self.exp, self.pc = exp, self.enter", "self.pc = lambda: self.enter(exp)"),
        ("def enter(self):", "def enter(self, closure):  # HERE"),
        ("body, env = self.exp", "body, env = closure"),
    ];
    check(&edits, "registerized").has("wrong", "call").says("style.no-operands", "`enter`");
}

fn what_cannot_be_seen_is_not_guessed() {
    let folder = Folder::new()
        .with("one.eopl", "1\n% expect: => 1\n")
        .with("one.plcc", "1\n% expect: => 1\n")
        .with("course.py", COURSE)
        .with("interp.py", CPS)
        .with(
            "proxy.py",
            "import subprocess, sys\nsubprocess.run([sys.executable, 'interp.py', sys.argv[1]])\n",
        )
        .with("stuck.py", edited(CPS, &[(BODY, "drive(lambda: 1 / 0)")]));
    let check =
        |run: &str| folder.konform(&format!("check one.eopl --lang eopl-letrec --style cps {run}"));
    check("--impl 'echo \"=> 1\"'").exits(2).says("the style cannot be seen");
    check("--impl 'python3 interp.py {file} | cat'").exits(2).says("the style cannot be seen");
    check("").exits(2).says("--impl or --adapter");
    check("--impl 'python3 stuck.py {file}'").exits(2).shows("does not run the loop `letrec f(n)");
    let report = check("--impl 'python3 proxy.py {file}' --json").exits(2).json();
    assert_eq!(report["passed"], 1);
    assert!(report["style"]["holds"].is_null() && report["style"]["doubt"].is_string());
    let plcc = folder.konform("check one.plcc --style cps --impl 'python3 interp.py {file}'");
    plcc.exits(2).says("the style cannot be seen in `plcc");
}

fn every_report_has_the_finding() {
    let slip = format!("k({})  # <b>\u{1b}[2J", BODY.replace("k, fail", "same, fail"));
    let folder = Folder::new()
        .with("one.eopl", "1\n% expect: => 1\n")
        .with("course.py", COURSE)
        .with("interp.py", edited(CPS, &[(BODY, &slip)]));
    let check = "check one.eopl --lang eopl-letrec --style cps --impl 'python3 interp.py {file}'";
    let ran = folder
        .konform(&format!("{check} --html page.html --junit tests.xml --save-baseline base.json"));
    let ran =
        ran.exits(1).shows("interp.py:62: the call on line 62 is not in tail position: `k` waits");
    ran.shows("\\u{1b}[2J").shows("style cps does not hold: 1 finding, 4 of 5 forms right");
    assert!(folder.read("page.html").contains("# &lt;b&gt;"));
    assert!(folder.read("tests.xml").contains(r#"name="style/cps""#));
    let shard =
        folder.konform(&format!("{check} --json --shard 1/1 --baseline base.json")).exits(1);
    folder
        .with("shard.json", shard.stdout)
        .konform("merge shard.json")
        .exits(1)
        .shows("interp.py:62");
}

//! What ten times the size costs in time and memory, and what the smallest and largest runs cost.

mod measure;

use anyhow::{Result, ensure};
use measure::{Measurement, best_of, is_chosen, konform};
use std::path::Path;

/// A program that can be made at any size.
struct Workload {
    name: &'static str,
    flags: &'static str,
    size: usize,
    /// The program of a size. Its last line must be `=> SIZE`.
    program: fn(usize) -> String,
}

const fn workload(
    name: &'static str,
    flags: &'static str,
    size: usize,
    program: fn(usize) -> String,
) -> Workload {
    Workload { name, flags, size, program }
}

const WORKLOADS: &[Workload] = &[
    workload("Threads", "--lang eopl-threads", 10_000, threads),
    workload(
        "Recursion through a concurrent operand",
        "--lang plcc-full",
        100_000,
        concurrent_recursion,
    ),
    workload(
        "Recursion through a concurrent operand",
        "--lang plcc-threadcont",
        100_000,
        concurrent_recursion,
    ),
    workload("Recursion", "--lang scheme", 1_000_000, |n| {
        format!("(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f {n})")
    }),
    workload("Recursion that captures at every level", "--lang scheme", 1_000_000, |n| {
        format!(
            "(define (f n) (if (= n 0) 0 (+ 1 (call/cc (lambda (k) (k (f (- n 1)))))))) (f {n})"
        )
    }),
    workload("Live data", "--lang scheme --gc copying", 200_000, live_data),
    workload("Live data", "--lang scheme --gc mark-sweep", 200_000, live_data),
    workload("Live data", "--lang scheme --gc refcount", 200_000, live_data),
    workload("Length of a `begin`", "--lang eopl-full", 20_000, |n| {
        format!("let a = 0 in begin {} a end", "set a = add1(a); ".repeat(n))
    }),
    workload("Top-level forms", "--lang plcc-ref", 20_000, |n| {
        format!("define a = 0\n{}", "set a = add1(a)\n".repeat(n))
    }),
    workload("Macro uses", "--lang scheme", 10_000, |n| {
        let up =
            "(define-syntax up! (syntax-rules () ((_ v) (let ((next (+ v 1))) (set! v next)))))";
        format!("{up} (define a 0) {} a", "(up! a)\n".repeat(n))
    }),
    workload("Nesting", "--lang eopl-let", 900, nested_lets),
    workload("Nesting", "--lang eopl-let --engine smallstep", 900, nested_lets),
    workload("Lines of output", "--lang eopl-full", 200_000, |n| {
        format!("letrec f(n) = if n then begin print(n); (f sub1(n)) end else {n} in (f {n})")
    }),
];

/// Every thread is blocked on one mutex before the first of them may go on.
fn threads(n: usize) -> String {
    format!(
        "let count = 0 in let gate = mutex() in let done = mutex()
         in let work = proc (d) begin wait(gate); set count = -(count, -1);
                                      if zero?(-(count, {n})) then signal(done) else signal(gate) end
         in letrec start(n) = if zero?(n) then 0 else begin spawn(work); (start -(n, 1)) end
         in begin wait(gate); wait(done); (start {n}); yield(); signal(gate); wait(done); count end"
    )
}

fn concurrent_recursion(n: usize) -> String {
    format!("letrec f = proc(n) if n then +(1, .f(sub1(n))) else 0 in .f({n})")
}

/// Data nested `n` deep stays live while many times as much garbage is made.
fn live_data(n: usize) -> String {
    format!(
        "(define (nest n x) (if (= n 0) x (nest (- n 1) (cons x n))))
         (define (depth x n) (if (pair? x) (depth (car x) (+ n 1)) n))
         (define kept (nest {n} 0))
         (do ((i 0 (+ i 1))) ((= i {n}) (depth kept 0)) (nest 10 0))"
    )
}

fn nested_lets(n: usize) -> String {
    format!("let a = 0 in {} a", "let a = -(a, -1) in ".repeat(n))
}

/// Runs of one size: a name, the flags, the program and its last line.
const EXTREMES: &[(&str, &str, &str, &str)] = &[
    ("A tiny program", "--lang eopl-full", "-(3, 1)", "=> 2"),
    ("A tiny program", "--lang plcc-full", "-(3, 1)", "=> 2"),
    (
        "A tiny program",
        "--lang scheme",
        "(guard (e (#t e)) (for-each raise (map - '(-2))))",
        "=> 2",
    ),
    ("Runaway recursion", "--lang scheme --gc copying", RUNAWAY, "=> limit heap"),
    ("Runaway recursion", "--lang scheme --gc mark-sweep", RUNAWAY, "=> limit heap"),
    ("Runaway recursion", "--lang scheme --gc refcount", RUNAWAY, "=> limit heap"),
    ("Runaway recursion", "--lang scheme --engine smallstep", RUNAWAY, "=> limit heap"),
    (
        "100,000,000 tail calls",
        "--lang plcc-refcont --heap 4096",
        "letrec ev? = proc(n) if n then .od?(sub1(n)) else 1
                od? = proc(n) if n then .ev?(sub1(n)) else 0
         in .ev?(100000000)",
        "=> 1",
    ),
];

const RUNAWAY: &str = "(define (f n) (+ 1 (f n))) (f 0)";

/// A child's peak memory is never reported as less than this process's own, so the small runs go first.
fn main() -> Result<()> {
    extremes()?;
    growth()
}

fn growth() -> Result<()> {
    println!(
        "\n| What grows | Flags | Size | At that size | At ten times | Time | Memory |\n|---|---|---|---|---|---|---|"
    );
    for &Workload { name, flags, size, program } in
        WORKLOADS.iter().filter(|workload| is_chosen(workload.name))
    {
        let at = |size| run(flags, &program(size), &format!("=> {size}"));
        let (small, large) = (at(size)?, at(10 * size)?);
        let (time, memory) =
            (large.time.div_duration_f64(small.time), large.megabytes / small.megabytes);
        println!(
            "| {name} | `{flags}` | {size} | {} | {} | ×{time:.1} | ×{memory:.1} |",
            cost(&small),
            cost(&large)
        );
    }
    Ok(())
}

fn extremes() -> Result<()> {
    println!("| Run | Flags | Cost |\n|---|---|---|");
    for (name, flags, program, last_line) in EXTREMES.iter().filter(|(name, ..)| is_chosen(name)) {
        println!("| {name} | `{flags}` | {} |", cost(&run(flags, program, last_line)?));
    }
    if is_chosen("check") {
        let check = best_of(3, &mut konform(["check"]))?;
        ensure!(check.output.contains(" 0 failed"), "the corpus fails:\n{}", check.output);
        println!("| `konform check` | | {} |", cost(&check));
    }
    Ok(())
}

fn run(flags: &str, program: &str, last_line: &str) -> Result<Measurement> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scaling.txt");
    std::fs::write(&path, program)?;
    let mut run = best_of(3, konform(["run"]).arg(path).args(flags.split(' ')))?;
    let printed = std::mem::take(&mut run.output);
    let printed = printed.lines().last().unwrap_or_default();
    ensure!(
        printed == last_line,
        "with {flags}, the run ended with {printed:?}, not {last_line:?}"
    );
    Ok(run)
}

fn cost(run: &Measurement) -> String {
    format!("{:.1} ms, {:.0} MB", run.time.as_secs_f64() * 1e3, run.megabytes)
}

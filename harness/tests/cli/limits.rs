//! What happens past each limit. A run that would hang or swell without its guard ends at once.

use crate::support::{Folder, Ran};

const ENGINES: [&str; 5] = ["register", "cps", "trampoline", "smallstep", "vm"];
const RUNAWAY: &str = "(define (f n) (+ 1 (f n))) (f 1)";
/// Defines `big`, which has 56,000 bits.
const BIG: &str = "(define big (expt 7 20000))";

fn run(name: &str, program: &str, flags: &str) -> Ran {
    Folder::new().with(name, program).konform(&format!("run {name} {flags}"))
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    run("a.scm", &" ".repeat((16 << 20) + 1), "").exits(2).says("the limit of 16 MiB");
}

#[test]
fn nesting_up_to_the_limit_runs_on_every_engine() {
    for (name, open) in [("a.eopl", "-(0,"), ("a.plcc", "-(0,"), ("a.scm", "(- ")] {
        let nested = |depth| format!("{}1{}", open.repeat(depth), ")".repeat(depth));
        let folder = Folder::new().with(name, nested(10_000));
        folder.konform(&format!("check {name}")).exits(0).shows("1 passed");
        folder.konform(&format!("run {name}")).prints("=> 1\n");
        run(name, &nested(10_001), "").prints("=> error syntax\n").says("more than 10000 deep");
    }
}

#[test]
fn runaway_recursion_ends_at_the_heap_limit_under_every_collector() {
    let case = format!("{RUNAWAY}\n; heap: 100_000\n; expect: => limit heap");
    Folder::new().with("a.scm", case).konform("check a.scm --gc all").exits(0).shows("15 runs");
}

#[test]
fn what_is_larger_than_the_heap_or_an_integer_is_never_made() {
    for program in [
        "(make-vector 10000000000)",
        "(make-string (expt 10 30))",
        "(expt 2 (expt 10 30))",
        "(arithmetic-shift 1 100000000000)",
        "(apply * (make-list 1000 (expt 2 1000000)))",
        "(apply append (make-list 10000 (make-list 10000 1)))",
        "(apply string-append (make-list 10000 (make-string 10000)))",
        &format!("(list {})", "(make-vector 1000000)".repeat(10_000)),
    ] {
        run("a.scm", program, "--heap 2000000").exits(1).prints("=> limit heap\n");
    }
}

#[test]
fn arithmetic_on_many_operands_stores_only_its_result() {
    let program = format!("{BIG} (= (* 500 big) (apply + (make-list 500 big)))");
    let json = run("a.scm", &program, "--json").json();
    assert_eq!(json["transcript"][0], "=> #t");
    assert!(json["machine"]["allocated_words"].as_u64().unwrap() < 20_000);
}

#[test]
fn costly_work_counts_as_steps() {
    let data = "(define items (append (make-list 2000 1) 2)) (define twin (+ big 0))";
    for work in [
        "(* big big)",
        "(quotient big twin)",
        "(gcd big twin)",
        "(exact-integer-sqrt big)",
        "(expt 7 20000)",
        "(format \"~a\" (list big))",
        "(eqv? big twin)",
        "(guard (e (#t 0)) (reverse items))",
        "(guard (e (#t 0)) (apply + items))",
    ] {
        let program = format!("{BIG} {data} (do ((n 0 (+ n 1))) ((= n 100)) {work})");
        run("a.scm", &program, "--steps 150000").prints("=> limit steps\n");
    }
}

#[test]
fn the_search_for_a_handler_counts_as_steps() {
    // Each of 2,000 searches passes up to 2,000 handlers; the rest takes far fewer steps.
    let program = |operand| {
        format!(
            "letrec f = proc(n) if n then catch k = handler() 0 in {operand} else 0
             in catch h = handler(x) x in .f(2000)"
        )
    };
    for engine in ENGINES {
        let flags = format!("--lang plcc-handler --steps 500000 --engine {engine}");
        run("a.plcc", &program(".f(sub1(n))"), &flags).prints("=> 0\n");
        run("a.plcc", &program("throw h(.f(sub1(n)))"), &flags).prints("=> limit steps\n");
    }
}

#[test]
fn a_message_shows_only_the_start_or_the_size_of_a_huge_value() {
    run("a.scm", &format!("{BIG} (car big)"), "").says("<an integer of about 16902 digits>");
    let said = run("a.scm", "(car (make-string 100000 #\\a))", "").says("aaa…").stderr;
    assert!(said.len() < 1_000);
}

#[test]
fn output_stops_at_its_limit() {
    let program = "(let loop () (display \"ab\") (newline) (loop))";
    run("a.scm", program, "--output 7").exits(1).prints("ab\nab\na\n=> limit output\n");
    let json = run("a.scm", program, "--output 4 --json").exits(1).json();
    assert_eq!(json["transcript"], serde_json::json!(["ab", "a", "=> limit output"]));
    let shared = "(do ((x 1 (cons x x)) (n 60 (- n 1))) ((= n 0) x))";
    run("a.scm", shared, "--output 1000").prints("=> limit output\n");
}

/// Runs `konform` with at most so many MiB of address space.
#[cfg(target_os = "linux")]
fn capped(mebibytes: u32, folder: &Folder, arguments: &str) -> Ran {
    let script = format!("ulimit -v {} && exec \"$0\" {arguments}", mebibytes << 10);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_konform")]).current_dir(folder.path(""));
    // Otherwise glibc reserves 64 MiB for each thread's allocations, if it can.
    shell.env("MALLOC_ARENA_MAX", "1").output().unwrap().into()
}

#[test]
#[cfg(target_os = "linux")]
fn a_cap_on_memory_is_reported() {
    let folder = Folder::new().with("a.scm", RUNAWAY).with("b.scm", "1");
    for command in ["run a.scm", "check a.scm"] {
        capped(150, &folder, command).exits(2).says("no memory left").says("lower `heap`");
    }
    capped(150, &folder, "check b.scm").exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn many_short_lines_take_no_more_memory_than_their_bytes() {
    let program = "(define lines (make-string 10000 #\\newline)) (let f () (display lines) (f))";
    let folder = Folder::new().with("a.scm", program);
    let ran = capped(150, &folder, "run a.scm --output 8000000").exits(1);
    assert_eq!(ran.stdout.trim_start(), "=> limit output\n");
}

#[test]
#[cfg(target_os = "linux")]
fn cases_take_turns_to_have_a_large_heap() {
    let case = "(define v (make-vector 10000000)) (do ((n 0 (+ n 1))) ((= n 1000000)))";
    let folder = (0..4).fold(Folder::new(), |folder, n| folder.with(&format!("{n}.scm"), case));
    capped(350, &folder, "check . --jobs 4 --engine register").exits(0).shows("4 passed");
}

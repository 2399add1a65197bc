//! Outside interpreters that need something installed: the adapters, and runtimes in the sandbox.

use crate::support::{Folder, Ran};
use crate::trial_needing;
use libtest_mimic::Trial;

/// A name, the programs that it needs, and its body.
type Test = (&'static str, &'static [&'static str], fn());

pub fn trials() -> Vec<Trial> {
    let tests: [Test; _] = [
        ("racket_in_the_book_s_shape", &["racket"], racket_in_the_book_s_shape),
        ("racket_in_one_file", &["racket"], racket_in_one_file),
        ("racket_entries", &["racket"], racket_entries),
        ("racket_that_does_not_load", &["racket"], racket_that_does_not_load),
        ("plcc_is_built_and_run", &["java", "javac"], plcc_is_built_and_run),
        ("python_starts_in_the_sandbox", &["python3"], python_starts_in_the_sandbox),
        ("python_s_output_survives_a_timeout", &["python3"], python_s_output_survives_a_timeout),
        ("node_starts_in_the_sandbox", &["node"], node_starts_in_the_sandbox),
        ("java_builds_in_the_sandbox", &["java", "javac"], java_builds_in_the_sandbox),
        ("c_builds_in_the_sandbox", &["gcc"], c_builds_in_the_sandbox),
        ("cargo_builds_in_the_sandbox", &["cargo"], cargo_builds_in_the_sandbox),
    ];
    let trial = |(name, needs, test): Test| trial_needing(&format!("outside::{name}"), needs, test);
    tests.into_iter().map(trial).collect()
}

fn with_cases(folder: Folder, extension: &str, cases: &[(&str, &str)]) -> Folder {
    cases.iter().zip('a'..).fold(folder, |folder, ((program, expected), name)| {
        let expectations: String = expected.lines().map(|it| format!("% expect: {it}\n")).collect();
        folder.with(&format!("cases/{name}.{extension}"), format!("{program}\n{expectations}"))
    })
}

fn one_case() -> Folder {
    with_cases(Folder::new(), "eopl", &[("7", "=> 7")])
}

const RACKET: &str = "check cases -j1 --adapter racket-eopl --submission mine";

fn racket_in_the_book_s_shape() {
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

fn racket_in_one_file() {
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

fn racket_entries() {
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

fn racket_that_does_not_load() {
    let folder =
        one_case().with("mine/hw.rkt", "#lang racket/base\n(define (run text) (walk text))");
    folder.konform(RACKET).exits(2).says("hw.rkt:2:20: walk: unbound identifier");
}

/// A stand-in for `plccmk`, whose "grammar" is the Java source of `Rep`.
fn plcc_is_built_and_run() {
    let rep = r#"public class Rep { public static void main(String[] arguments) {
        var words = new java.util.Scanner(System.in);
        while (arguments[0].equals("-n") && words.hasNext()) {
            String word = words.next();
            if (word.equals("deep")) throw new StackOverflowError();
            if (word.equals("y")) System.err.println("%%% no binding"); else System.out.println(word);
        }
    }}"#;
    let plccmk = "#!/bin/sh\nmkdir Java && cp \"$1\" Java/Rep.java && javac Java/Rep.java";
    let cases =
        [("1 y proc(a,b)", "=> 1\n=> error unbound\n=> <proc>"), ("2 deep", "=> 2\n=> error")];
    let folder = with_cases(Folder::new(), "plcc", &cases);
    let folder = folder.with("mine/lab/grammar", rep).with("bin/plccmk", plccmk);
    let made_executable =
        std::process::Command::new("chmod").arg("+x").arg(folder.path("bin/plccmk")).status();
    assert!(made_executable.unwrap().success());
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    let mut konform = folder.command("check cases -j1 --adapter plcc --submission mine");
    Ran::from(konform.env("PATH", path).output().unwrap()).exits(0);
    let check = "check cases -j1 --adapter plcc --submission generated";
    folder.with("generated/Java/Rep.java", rep).konform(check).exits(0);
}

/// Runs the one case in the sandbox, letting in whatever konform's message says that it must.
fn passes_in_the_sandbox(folder: Folder, flags: &str) {
    let check = format!("check cases -j1 --sandbox --submission mine --timeout 60 {flags}");
    let mut ran = folder.konform(&check);
    if let Some((_, advice)) = ran.stderr.split_once("Add `allow = ") {
        let paths: Vec<String> = serde_json::from_str(advice.split('`').next().unwrap()).unwrap();
        let allow: String = paths.iter().map(|path| format!(" --allow '{path}'")).collect();
        ran = folder.konform(&(check + &allow));
    }
    ran.exits(0).shows("1 passed");
}

fn python_starts_in_the_sandbox() {
    let script = "import sys, tempfile\ntempfile.TemporaryFile()\nprint('=>', sys.stdin.read())";
    passes_in_the_sandbox(one_case().with("mine/i.py", script), "--impl 'python3 i.py'");
}

fn python_s_output_survives_a_timeout() {
    let folder = one_case().with("i.py", "import time\nprint('so far')\ntime.sleep(20)");
    folder.konform("check cases --impl 'python3 i.py' --timeout 2").exits(1).shows("so far");
}

fn node_starts_in_the_sandbox() {
    let script = "console.log('=> ' + require('fs').readFileSync(process.argv[2]))";
    passes_in_the_sandbox(one_case().with("mine/i.js", script), "--impl 'node i.js {file}'");
}

fn java_builds_in_the_sandbox() {
    let source = r#"class I { public static void main(String[] arguments) throws Exception {
        java.io.File.createTempFile("scratch", "");
        System.out.println("=> " + new String(System.in.readAllBytes()));
    }}"#;
    let flags = "--build 'javac I.java' --impl 'java I'";
    passes_in_the_sandbox(one_case().with("mine/I.java", source), flags);
}

fn c_builds_in_the_sandbox() {
    let source = "#include <stdio.h>\nint main(void) { printf(\"=> %c\", getchar()); return 0; }";
    passes_in_the_sandbox(one_case().with("mine/i.c", source), "--build 'gcc i.c' --impl ./a.out");
}

fn cargo_builds_in_the_sandbox() {
    let source =
        r#"fn main() { print!("=> {}", std::io::read_to_string(std::io::stdin()).unwrap()) }"#;
    let folder = one_case()
        .with("mine/Cargo.toml", "package = { name = 'i', edition = '2021' }")
        .with("mine/src/main.rs", source);
    passes_in_the_sandbox(folder, "--build 'cargo build --offline' --impl target/debug/i");
}

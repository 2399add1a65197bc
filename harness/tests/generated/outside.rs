//! Outside interpreters whose runtimes must start in the sandbox.

use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;

/// A name, the programs that it needs, and its body.
type Test = (&'static str, &'static [&'static str], fn());

pub fn trials() -> Vec<Trial> {
    let tests: [Test; _] = [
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

pub fn with_cases(folder: Folder, extension: &str, cases: &[(&str, &str)]) -> Folder {
    cases.iter().zip('a'..).fold(folder, |folder, ((program, expected), name)| {
        let expectations: String = expected.lines().map(|it| format!("% expect: {it}\n")).collect();
        folder.with(&format!("cases/{name}.{extension}"), format!("{program}\n{expectations}"))
    })
}

pub fn one_case() -> Folder {
    with_cases(Folder::new(), "eopl", &[("7", "=> 7")])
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

//! `konform run`.

use crate::support::{Folder, Ran};
use pretty_assertions::assert_eq;
use serde_json::json;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

pub const LOOP: &str = "letrec f(n) = (f n) in (f 0)\n";
pub const PRINTING_LOOP: &str = "letrec f(n) = begin print(n); (f +(n,1)) end in (f 0)\n";

fn run(program: &str, flags: &str) -> Ran {
    Folder::new().with("a.eopl", program).konform(&format!("run a.eopl {flags}"))
}

#[test]
fn prints_the_transcript() {
    let ran = run("begin print(100); 33 end", "").exits(0).prints("100\n=> 33\n");
    assert_eq!(ran.stderr, "");
}

#[test]
fn reads_standard_input() {
    let folder = Folder::new();
    folder.konform_reading("run -", "-(7, 2)").exits(0).prints("=> 5\n");
    folder.konform_reading("run -", "% lang: plcc-ref\n+(7, 2) 1").prints("=> 9\n=> 1\n");
    folder.konform_reading("run -", "y").says("<stdin>:1:1");
}

#[test]
fn an_error_shows_its_place() {
    run("let a = 1\nin -(a, oops)", "")
        .exits(1)
        .prints("=> error unbound\n")
        .says("a.eopl:2:9")
        .says("2 | in -(a, oops)\n  |         ^^^^");
    run("let a = in 1", "").exits(1).prints("=> error syntax\n").says("a.eopl:1:9");
}

#[test]
fn json_has_the_transcript_and_every_count() {
    let document = run("newpair(1, 2)", "--json").exits(0).json();
    assert_eq!(document["transcript"], json!(["=> <pair>"]));
    assert_eq!(document["stats"]["allocated"]["pairs"], 1);
    assert_eq!(document["stats"]["live"]["cells"], 0);
    assert!(document["machine"]["steps"].is_u64());
    assert_eq!(run("\n y", "--json").exits(1).json()["errors"][0]["line"], 2);
}

#[test]
fn flags_override_directives() {
    run("% lang: eopl-let\nx", "").prints("=> 10\n");
    run("% lang: eopl-let\nx", "--lang eopl-full").prints("=> error unbound\n");
    let program = "% steps: 20\nletrec f(n) = if zero?(n) then 1 else (f -(n,1)) in (f 500)";
    run(program, "").exits(1).prints("=> limit steps\n").says("--steps");
    run(program, "--steps 1_000_000").exits(0).prints("=> 1\n");
}

#[test]
fn a_profile_is_found_from_the_file_that_names_it() {
    let folder = Folder::new()
        .with("hw/course.toml", "name = \"course\"\nextends = \"eopl-let\"\n")
        .with("hw/a.eopl", "% lang: course.toml\nx")
        .with("bad.toml", "name = \"bad\"\nextends = 5\n");
    folder.konform("run hw/a.eopl").prints("=> 10\n");
    folder.konform_reading("run - --lang hw/course.toml", "v").prints("=> 5\n");
    folder.konform("run hw/a.eopl --lang bad.toml").exits(2).says("bad.toml:2:");
}

#[test]
fn statistics_and_the_log_go_to_standard_error() {
    let program =
        "letrec f(n) = if zero?(n) then 1 else begin newpair(n,n); (f -(n,1)) end in (f 1500)";
    let ran = run(program, "--stats --gc-log --heap 500").prints("=> 1\n").says("collection 1:");
    let pairs = ran.stderr.lines().find(|line| line.starts_with("pairs")).unwrap();
    assert_eq!(pairs.split_whitespace().collect::<Vec<_>>(), ["pairs", "1,500", "0"]);
}

#[test]
fn a_misspelt_name_lists_the_valid_ones() {
    run("1", "--lang eopl-lett").exits(2).says("did you mean `eopl-let`").says("plcc-full");
    run("1", "--engine fast").exits(2).says("the choices are register");
    run("1", "--gc cheney").exits(2).says("the choices are copying");
    run("1\n% lang: eopl", "").exits(2).says("a.eopl:2:9").says("eopl-proc");
}

#[test]
fn what_cannot_be_run_is_status_2() {
    let folder = Folder::new().with("a.txt", "1").with("a.scm", "; lang: eopl-let\n1");
    folder.konform("run none.eopl").exits(2).prints("").says("cannot read none.eopl");
    folder.konform("run .").exits(2).says("it is a folder");
    folder.konform("run a.txt").exits(2).says("cannot tell the language of a.txt; give --lang");
    folder.konform("run a.scm").exits(2).says("ends in .eopl");
    run("1\n% slice: 0", "").exits(2).prints("").says("a.eopl:2:10");
}

#[test]
fn a_misspelt_directive_is_a_warning() {
    run("% slcie: 3\n1", "").exits(0).prints("=> 1\n").says("warning").says("a.eopl:1:3");
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let text = "\u{feff}%\u{a0}lang: eopl-let\r% é\r-(x,\u{a0}1)";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    Folder::new().with("A.EOPL", utf16).konform("run A.EOPL").prints("=> 9\n");
}

#[test]
fn output_comes_as_it_is_made() {
    let folder = Folder::new().with("a.eopl", format!("begin print(1); {LOOP} end"));
    let mut child = folder.command("run a.eopl").stdout(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(first.unwrap().unwrap(), "1");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new().with("a.eopl", PRINTING_LOOP);
    let mut command = folder.command("run a.eopl");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
}

#[test]
fn where_only_zero_is_false_the_boolean_false_is_true() {
    let folder = Folder::new().with("nz.toml", "extends = 'eopl-full'\ntruth = 'non-zero'");
    for (test, answer) in [("false", "=> 1\n"), ("zero?(5)", "=> 1\n"), ("0", "=> 2\n")] {
        let program = format!("if {test} then 1 else 2");
        folder.konform_reading("run - --lang nz.toml", &program).exits(0).prints(answer);
    }
}

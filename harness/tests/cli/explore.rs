//! `konform explore`, `run --schedule` and the `permit` directive.

use crate::support::Folder;
use pretty_assertions::assert_eq;
use serde_json::json;

const RACE: &str = "begin spawn(proc (d) print(1)); print(2); 0 end\n";
const COUNTING: &str = "let done = 0
    in letrec spin(n) = if zero?(done) then (spin add1(n)) else n
       in begin spawn(proc (d) set done = 1); (spin 0) end";

fn race() -> Folder {
    Folder::new().with("a.eopl", RACE)
}

#[test]
fn each_transcript_is_listed_with_a_command_that_replays_it_on_every_engine() {
    let folder = Folder::new().with("a b.eopl", RACE);
    let ran = folder.konform("explore 'a b.eopl' --lang eopl-threads").exits(0);
    let ran = ran.shows("2 transcripts, from every schedule");
    let commands: Vec<_> =
        ran.stdout.lines().filter_map(|l| l.strip_prefix("  $ konform ")).collect();
    assert_eq!(commands.len(), 2);
    for (command, transcript) in commands.iter().zip(["1\n2\n=> 0\n", "2\n1\n=> 0\n"]) {
        for engine in ["cps", "trampoline", "register", "smallstep", "vm"] {
            folder.konform(&format!("{command} --engine {engine}")).exits(0).prints(transcript);
        }
    }
}

#[test]
fn json_pairs_transcripts_with_schedules() {
    let document = race().konform("explore a.eopl --json").exits(0).json();
    assert_eq!(document["complete"], true);
    assert_eq!(document["transcripts"], json!([["1", "2", "=> 0"], ["2", "1", "=> 0"]]));
    let folder = race().with("saved", document["schedules"][0].as_str().unwrap());
    folder.konform("run a.eopl --schedule @saved").prints("1\n2\n=> 0\n");
}

#[test]
fn a_schedule_too_long_for_a_command_is_left_to_json() {
    let tree = "letrec f = proc(n) if n then +(.f(sub1(n)), .f(sub1(n))) else 1 in .f(9)";
    let folder = Folder::new().with("a.plcc", tree);
    folder.konform("explore a.plcc").exits(0).shows("too long").shows("--schedule @FILE");
    let document = folder.konform("explore a.plcc --json").json();
    let folder = folder.with("saved", document["schedules"][0].as_str().unwrap());
    folder.konform("run a.plcc --schedule @saved").exits(0).prints("=> 512\n");
}

#[test]
fn a_question_is_answered_by_the_exit_status() {
    let ask = |transcript| race().konform_reading("explore a.eopl --transcript -", transcript);
    ask("1 \r\n2\r\n=> 0\r\n\r\n").exits(0).shows("Possible").shows("--schedule");
    ask("1\n1\n=> 0").exits(1).shows("Line 2 cannot be `1`: what comes there is `2`.");
    ask("").exits(1).shows("cannot end after 0 lines: what comes there is `1` or `2`.");
    ask("1\n2\n=> 0\n3").exits(1).shows("Line 4 cannot be `3`: by then");
    ask("=> limit steps").exits(2).says("ends at a limit");
    race().konform("explore a.eopl --transcript absent").exits(2).says("cannot read absent");
    race().konform_reading("explore - --transcript -", "1").exits(2).says("cannot both");
}

#[test]
fn a_search_that_reaches_a_bound_names_the_flag_and_decides_nothing() {
    let folder = Folder::new().with("a.eopl", COUNTING).with("never", "=> -1");
    folder.konform("explore a.eopl --states 50").exits(2).shows("incomplete").shows("--states");
    let ran = folder.konform("explore a.eopl --steps 9000 --transcript never").exits(2);
    let ran = ran.shows("Undecided").shows("--steps");
    assert!(!ran.stdout.to_lowercase().contains("impossible"));
    let document = folder.konform("explore a.eopl --states 50 --json").json();
    assert_eq!((&document["complete"], &document["bound"]), (&json!(false), &json!("states")));
}

#[test]
fn a_program_without_threads_has_its_one_transcript() {
    let folder = Folder::new().with("a.scm", "(display 1) 2").with("bad.eopl", "-(1,");
    let document = folder.konform("explore a.scm --json").exits(0).json();
    assert_eq!(document["transcripts"], json!([["1", "=> 2"]]));
    folder.konform("explore bad.eopl").exits(1).shows("=> error syntax").says("bad.eopl:1:");
}

#[test]
fn a_schedule_that_does_not_fit_is_refused() {
    let run = |flags: &str| race().konform(&format!("run a.eopl --schedule {flags}")).exits(2);
    run("0,7").says("item 2 of the schedule names thread 7").says("between 0 and 1");
    run("0,one").says("item 2 of the schedule is `one`");
    run("1:99").says("no choice left for item 1");
    run("0 --slice 3").says("--slice");
}

#[test]
fn check_holds_the_permitted_transcripts_against_every_schedule() {
    let check = |permits: &str| {
        Folder::new().with("a.eopl", format!("{RACE}{permits}")).konform("check a.eopl")
    };
    let (one, other) = ("% permit: 1 | 2 | => 0\n", "% permit: 2|1|=> 0\n");
    check(&format!("{one}{other}")).exits(0);
    check(other).exits(1).shows("does not permit:\n    1 | 2 | => 0").shows("--schedule");
    check(&format!("{one}{other}% permit: => 0")).exits(1).shows("no schedule gives:\n    => 0");
    check("% permit: 1 2").exits(2).shows("bad `permit`");
}

#[test]
fn bless_leaves_the_permitted_transcripts_alone() {
    let right = format!("{RACE}% permit: 1 | 2 | => 0\n% permit: 2 | 1 | => 0\n% slice: 50\n");
    let wrong = format!("{RACE}% permit: 2 | 1 | => 0\n");
    let folder = Folder::new().with("right.eopl", &right).with("wrong.eopl", &wrong);
    folder.konform("bless .").exits(1).shows("1 blessed, 0 unchanged, 1 refused");
    assert_eq!(folder.read("right.eopl"), right + "% expect: 2\n% expect: 1\n% expect: => 0\n");
    assert_eq!(folder.read("wrong.eopl"), wrong);
}

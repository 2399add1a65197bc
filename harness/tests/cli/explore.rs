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

fn with_program(name: &str) -> Folder {
    let path = format!("{}/benches/schedules/{name}", env!("CARGO_MANIFEST_DIR"));
    Folder::new().with("a.eopl", std::fs::read(path).unwrap())
}

#[test]
fn hangs_are_reported_with_schedules_that_show_them() {
    for (name, kind, last_line) in [
        ("peterson.eopl", None, ""),
        ("peterson-livelock.eopl", Some("livelock"), "=> limit steps\n"),
        ("child-deadlock.eopl", Some("blocked"), "=> 0\n"),
        ("phil5.eopl", Some("blocked"), "=> error deadlock\n"),
    ] {
        let folder = with_program(name);
        let document = folder.konform("explore a.eopl --json").exits(0).json();
        let hangs = document["hangs"].as_array().unwrap();
        assert_eq!(
            Vec::from_iter(hangs.iter().map(|it| it["kind"].as_str().unwrap())),
            Vec::from_iter(kind)
        );
        for hang in hangs {
            let schedule = hang["schedule"].as_str().unwrap();
            folder
                .konform(&format!("run a.eopl --steps 100000 --schedule '{schedule}'"))
                .prints(last_line);
        }
    }
    with_program("peterson-livelock.eopl").konform("explore a.eopl").shows("Livelock: after");
    with_program("child-deadlock.eopl").konform("explore a.eopl").shows("Blocked: this schedule");
}

#[test]
fn large_programs_are_searched_within_the_default_bounds() {
    let counts = (2..=12).map(|count| format!("=> {count}"));
    for (name, mut results) in
        [("inc4x3.eopl", counts.collect()), ("rw4r2w.eopl", vec!["=> 2".to_owned()])]
    {
        let folder = with_program(name);
        let document = folder.konform("explore a.eopl --json").exits(0).json();
        results.sort();
        assert_eq!(document["transcripts"], json!(Vec::from_iter(results.iter().map(|it| [it]))));
        for (schedule, result) in document["schedules"].as_array().unwrap().iter().zip(results) {
            folder.konform(&format!("run a.eopl --schedule {schedule}")).prints(&(result + "\n"));
        }
    }
}

/// Six threads that each add one to `n` six times, with nothing to keep them apart.
fn too_large() -> String {
    let spawns = "spawn(proc (d) (loop 6 d)); ".repeat(6);
    let body = "begin set own = n; set n = add1(own); (loop sub1(k) own) end";
    format!(
        "let n = 0 done = 0 in letrec loop(k own) = if zero?(k) then set done = add1(done) else {body} \
         join() = if zero?(-(done, 6)) then n else (join) in begin {spawns} (join) end"
    )
}

#[test]
fn a_common_transcript_is_found_in_a_program_too_large_to_search() {
    let folder = Folder::new().with("a.eopl", too_large());
    folder.konform_reading("explore a.eopl --states 100 --transcript -", "=> 36").exits(0);
    folder.konform_reading("explore a.eopl --states 100 --transcript -", "=> 37").exits(2);
}

#[test]
#[cfg(unix)]
fn a_right_answer_is_not_undecided_and_the_list_warns_of_a_case_too_large() {
    let assignment = "lang = 'eopl-full'\nrun = 'sh i.sh'\n[[group]]\nname = 'g'\ncases = ['a.eopl']\npoints = 10";
    let folder =
        with_program("inc4x3.eopl").with("a.toml", assignment).with("own/i.sh", "echo '=> 12'");
    let marks =
        folder.konform("grade a.toml --submission own --json --unprotected").exits(0).json();
    assert_eq!(marks["submissions"][0]["score"], 10.0);
    let folder = folder.with("a.eopl", too_large());
    folder.konform("grade a.toml --list").exits(0).says("a.eopl has too many schedules to search");
    let folder = folder.with("a.eopl", RACE);
    assert!(!folder.konform("grade a.toml --list").exits(0).stderr.contains("too many"));
}

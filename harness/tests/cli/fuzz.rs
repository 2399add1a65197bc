//! `konform fuzz`, and the fresh cases of an assignment.

use crate::support::Folder;
use pretty_assertions::{assert_eq, assert_ne};

#[cfg(unix)]
const KONFORM: &str = env!("CARGO_BIN_EXE_konform");

#[test]
fn the_engines_agree_in_each_family_and_most_programs_end_with_a_value() {
    for language in
        ["eopl-full", "eopl-call-by-need", "plcc-full", "plcc-handler", "scheme", "heap"]
    {
        let folder = Folder::new();
        let report =
            folder.konform(&format!("fuzz --lang {language} --count 200 --json")).exits(0).json();
        assert_eq!([&report["schema"], &report["programs"], &report["differences"]], [1, 200, 0]);
        assert!(report["ended_with_value"].as_u64().unwrap() >= 170, "{report}");
        assert!(!folder.path("fuzz-cases").exists());
    }
}

#[test]
fn a_mistake_is_found_shrunk_and_saved_as_a_case_that_shows_it() {
    for (language, mistake) in MISTAKES {
        let folder = Folder::new();
        let hunt = format!("fuzz --lang {language} --mistake {mistake} --out found --json");
        let report = folder.konform(&hunt).exits(1).json();
        let (found, file) = (&report["found"][0], report["found"][0]["file"].as_str().unwrap());
        assert!(found["tokens"].as_u64().unwrap() <= 30, "{report}");
        folder.konform("check found --gc all").exits(0).shows("1 passed");
        let right = folder.konform(&format!("run {file}")).stdout;
        assert_ne!(folder.konform(&format!("run {file} --mistake {mistake}")).stdout, right);
    }
}

const MISTAKES: [(&str, &str); 3] = [
    ("eopl-proc", "dynamic-scope"),
    ("plcc-ref", "let-as-let-star"),
    ("eopl-threads", "yield-does-nothing"),
];

#[test]
fn a_program_depends_only_on_its_seed_and_its_index() {
    let show = |flags: &str| {
        Folder::new().konform(&format!("fuzz --lang plcc-full --show {flags}")).stdout
    };
    assert_eq!(show("--count 9"), show("--count 4") + &show("--skip 4 --count 5"));
    assert_ne!(show("--seed 1 --count 9").replace("seed 1", "seed 0"), show("--count 9"));
}

#[test]
fn the_report_does_not_depend_on_the_jobs() {
    let hunt = "fuzz --lang eopl-proc --mistake dynamic-scope --differences 3 --json -j";
    let [one, three] = [1, 3].map(|jobs| Folder::new().konform(&format!("{hunt}{jobs}")).json());
    assert_eq!(one["differences"], 3);
    assert_eq!(one, three);
}

#[test]
fn a_case_that_was_edited_is_not_overwritten() {
    let folder = Folder::new();
    let hunt = |folder: &Folder| {
        let report = folder.konform("fuzz --lang eopl-proc --mistake dynamic-scope --json").json();
        report["found"][0]["file"].as_str().unwrap().to_owned()
    };
    let first = hunt(&folder);
    assert_eq!(hunt(&folder), first);
    let folder = folder.with(&first, "mine");
    assert_ne!(hunt(&folder), first);
    assert_eq!(folder.read(&first), "mine");
}

#[test]
fn a_case_in_a_profile_s_language_runs_from_where_it_is_saved() {
    let profile = "name = 'hw/4'\nextends = 'eopl-proc'\nadd-forms = ['+']\nremove-forms = ['-']";
    let folder = Folder::new().with("hw.toml", profile);
    folder.konform("fuzz --lang hw.toml --mistake dynamic-scope --out a/b").exits(1);
    folder.konform("check a/b").exits(0).shows("1 passed");
}

#[test]
#[cfg(unix)]
fn a_right_interpreter_raises_no_alarm_whether_or_not_it_takes_a_slice() {
    for flags in ["", "--slice {slice}"] {
        let command = format!("{KONFORM} run --lang eopl-threads {flags} {{file}}");
        Folder::new()
            .konform(&format!("fuzz --lang eopl-threads --count 30 --impl '{command}'"))
            .exits(0);
    }
}

#[test]
#[cfg(unix)]
fn a_wrong_interpreter_fails_the_case_that_is_saved() {
    let folder = Folder::new();
    let wrong = format!("--impl '{KONFORM} run --lang eopl-proc --mistake dynamic-scope {{file}}'");
    folder.konform(&format!("fuzz --lang eopl-proc {wrong}")).exits(1).shows("saved as fuzz-cases");
    folder.konform(&format!("check fuzz-cases {wrong}")).exits(1);
}

#[test]
#[cfg(unix)]
fn a_timeout_on_a_tiny_program_is_a_difference() {
    let hunt = "fuzz --lang eopl-let --impl 'sleep 9' --timeout 0.05 --count 1 --json";
    let report = Folder::new().konform(hunt).exits(1).json();
    assert_eq!(report["found"][0]["summary"], "the interpreter ran out of time");
    assert_eq!(report["found"][0]["tokens"], 1);
}

#[test]
fn a_hunt_that_could_find_nothing_is_refused() {
    for (arguments, says) in [
        ("--lang eopl-let --mistake dynamic-scope", "changes nothing in eopl-let"),
        ("--lang heap --mistake dynamic-scope", "changes nothing"),
        ("--lang eopl-let --count 0", "at least 1"),
        ("--lang eopl-let --gc copying", "--lang heap"),
        ("--lang eopl-let --out file", "needs a folder"),
        ("--lang eopl-let --impl no-such-interpreter", "no-such-interpreter"),
    ] {
        Folder::new().with("file", "").konform(&format!("fuzz {arguments}")).exits(2).says(says);
    }
}

fn assignment(group: &str) -> Folder {
    let text = format!(
        "lang = 'eopl-implicit-refs'\nrun = 'sh answer.sh'\n\
         [[group]]\nname = 'open'\npoints = 0\ncases = ['a.eopl']\n\
         [[group]]\nname = 'secret'\npoints = 10\n{group}"
    );
    Folder::new().with("hw/assignment.toml", text).with("hw/a.eopl", "1")
}

const FRESH: &str = "hidden = true\nfresh = 10\nseed = 918273645";

#[test]
#[cfg(target_os = "linux")]
fn a_memorised_answer_earns_next_to_nothing_from_fresh_cases() {
    let folder = assignment(FRESH).with("mine/answer.sh", "echo '=> 1'");
    let report = folder.konform("grade hw --submission mine --json").exits(0).json();
    let submission = &report["submissions"][0];
    assert_eq!(submission["cases"].as_array().unwrap().len(), 11);
    assert!(submission["score"].as_f64().unwrap() <= 1.0, "{report}");
}

#[test]
fn students_get_neither_fresh_cases_nor_their_seed() {
    let folder = assignment(FRESH);
    folder.konform("export students hw --out given").exits(0);
    let given = folder.read("given/assignment.toml");
    assert!(given.contains("open") && !given.contains("918273645") && !given.contains("fresh"));
    assert!(!folder.path("given/cases/fresh").exists());
}

#[test]
fn fresh_cases_need_a_seed_and_a_hidden_group() {
    for (group, says) in [
        ("fresh = 3\nseed = 1", "must be hidden"),
        ("hidden = true\nfresh = 3", "need a seed"),
        ("cases = ['a.eopl']\nseed = 1", "is for `fresh` cases"),
        ("hidden = true\nfresh = 99999\nseed = 1", "at most 1000"),
    ] {
        assignment(group).konform("export students hw --out given").exits(2).says(says);
    }
}

#[test]
fn the_engines_and_the_plain_machine_agree_under_random_profiles() {
    for language in ["eopl-full", "plcc-full"] {
        let hunt = format!("fuzz --lang {language} --random-profiles --skip 450 --count 100");
        Folder::new().konform(&hunt).exits(0).shows("0 differences in 100 programs");
    }
    Folder::new().konform("fuzz --lang scheme --random-profiles").exits(2).says("EOPL or PLCC");
}

#[test]
fn a_slip_is_found_and_its_case_catches_it() {
    let folder = Folder::new();
    folder.konform("fuzz --lang eopl-proc --slip not-captured:if:test").exits(1);
    folder.konform("mutants fuzz-cases --slips").exits(1).shows("caught not-captured:if:test");
    folder.konform("fuzz --lang eopl-proc --slip twice:if:tset").exits(2).says("`twice:if:test`");
}

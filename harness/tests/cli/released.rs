//! What users stored with a release, and the programs that they wrote against it, go on working.

use crate::support::Folder;
use konform::{Case, CaseResult, Harness, Matrix, Status};
use pretty_assertions::assert_eq;
use serde_json::Value;
use std::io::Read;
use std::path::Path;

/// A copy of all that was stored in version 1 of the formats.
fn stored() -> Folder {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/v1");
    let files = walkdir::WalkDir::new(&top).into_iter().flatten().filter(|it| it.path().is_file());
    files.fold(Folder::new(), |folder, file| {
        let name = file.path().strip_prefix(&top).unwrap().to_str().unwrap();
        folder.with(name, std::fs::read(file.path()).unwrap())
    })
}

/// Every field of `old` is in `new`, with the same value unless its name is among `changing`.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, changing: &[&str], path: &str) {
    match old {
        Value::Object(fields) => {
            for (name, old) in fields {
                assert!(new.get(name).is_some(), "{path}.{name} is gone");
                if !changing.contains(&name.as_str()) {
                    assert_keeps(old, &new[name], changing, &format!("{path}.{name}"));
                }
            }
        }
        Value::Array(items) => {
            assert_eq!(Some(items.len()), new.as_array().map(Vec::len), "{path}");
            for (place, old) in items.iter().enumerate() {
                assert_keeps(old, &new[place], changing, &format!("{path}[{place}]"));
            }
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

#[test]
fn cases_and_profiles_pass_and_keep_to_their_baseline() {
    let ran = stored().konform("check cases --gc all --baseline baseline.json").exits(0);
    ran.shows("8 passed, 0 failed").says("8 cases compared, 0 new, 0 not run");
}

#[test]
fn shards_merge_whole_and_a_new_check_has_their_fields() {
    let folder = stored();
    let merged = folder.konform("merge shard-1.json shard-2.json --json").exits(0).json();
    assert_eq!(merged["passed"], 8);
    for number in [1, 2] {
        let old: Value =
            serde_json::from_str(&folder.read(&format!("shard-{number}.json"))).unwrap();
        for case in old["cases"].as_array().unwrap() {
            let mut all = merged["cases"].as_array().unwrap().iter();
            assert_keeps(case, all.find(|it| it["name"] == case["name"]).unwrap(), &[], "merged");
        }
        let engines = "--engine register,cps,trampoline,smallstep";
        let new = folder.konform(&format!("check cases --shard {number}/2 {engines} --json"));
        assert_keeps(&old, &new.exits(0).json(), &["runs", "reproduce"], "shard");
    }
}

#[test]
#[cfg(unix)]
fn a_regrade_keeps_the_marks_and_the_adjustments() {
    for again in ["", "--fresh"] {
        let folder = stored();
        let read =
            || ["grades.csv", "adjustments.csv"].map(|it| folder.read(&format!("results/{it}")));
        let report = || serde_json::from_str::<Value>(&folder.read("results/grades.json")).unwrap();
        let (sheets, old) = (read(), report());
        let grade = "grade hw --class class --roster roster.csv --out results --unprotected";
        folder.konform(&format!("{grade} {again}")).exits(0);
        assert_eq!(read(), sheets);
        assert_keeps(&old, &report(), &["protections", "warnings", "diagnoses"], "grades");
    }
}

#[test]
#[cfg(unix)]
fn a_students_export_gives_the_same_marks() {
    let folder = stored();
    for (student, score) in [("ann", 6.0), ("bob", 2.0)] {
        let grade = format!("grade students --submission class/{student} --json --unprotected");
        assert_eq!(folder.konform(&grade).exits(0).json()["submissions"][0]["score"], score);
    }
}

#[test]
fn a_starter_assignment_keeps_its_groups() {
    let listing = stored().konform("grade starter --list").exits(0).stdout;
    assert_eq!(listing.lines().filter(|line| !line.starts_with(' ')).count(), 8, "{listing}");
}

/// The digest of the fresh cases of the seed 2026, as a Gradescope bundle carries them.
fn fresh_digest(settings: &str) -> String {
    let group = "[[group]]\nname = 'a'\npoints = 1\nhidden = true\nfresh = 40\nseed = 2026";
    let folder =
        Folder::new().with("assignment.toml", format!("run = 'sh i.sh'\n{settings}\n{group}"));
    folder.konform("export gradescope . --source --out bundle.zip").exits(0);
    let bundle = std::fs::File::open(folder.path("bundle.zip")).unwrap();
    let (mut zip, mut bytes) = (zip::ZipArchive::new(bundle).unwrap(), Vec::new());
    let names = zip.file_names().flatten().filter(|it| it.starts_with("assignment/cases/"));
    let mut names: Vec<String> = names.map(String::from).collect();
    names.sort_by_key(|name| (name.len(), name.clone()));
    for name in names {
        zip.by_name(&name).unwrap().read_to_end(&mut bytes).unwrap();
    }
    blake3::hash(&bytes).to_hex()[..16].to_owned()
}

#[test]
fn a_seed_gives_the_fresh_cases_that_it_gave() {
    let everything = "schedule = 'exact'\ninclude = ['quirks', 'dummy-values', 'initial-env']";
    for line in stored().read("fresh.txt").lines() {
        let [language, graded, digest] = line.split(' ').collect::<Vec<_>>()[..] else { panic!() };
        let more = if graded == "everything" { everything } else { "" };
        assert_eq!(fresh_digest(&format!("lang = '{language}'\n{more}")), digest, "{line}");
    }
}

#[test]
fn new_names_the_newest_generator_and_a_later_one_is_refused() {
    let folder = Folder::new();
    folder.konform("new hw --lang eopl-let").exits(0);
    let text = folder.read("hw/assignment.toml");
    assert!(text.contains("\ngenerator = 2 "), "{text}");
    let folder = folder.with("hw/assignment.toml", text.replace("generator = 2", "generator = 3"));
    folder.konform("grade hw --list").exits(2).says("this konform has generators 1 to 2");
    assert_ne!(
        fresh_digest("lang = 'eopl-full'\ngenerator = 2"),
        fresh_digest("lang = 'eopl-full'")
    );
}

mod fifth_engine {
    include!("../released/fifth_engine.rs");

    #[test]
    fn an_outside_engine_still_compiles_and_runs() {
        let _: fn() -> ExitCode = main;
        let case = konform::Case::from_text("a.eopl", "if zero?(0) then -(7, 2) else 0").unwrap();
        let result = Harness::new().with_engine(Direct).check(&case, konform::Matrix::new());
        assert!(result.passed(), "{result}");
        assert!(result.runs().any(|(run, _)| run.configuration.engine == "direct"));
    }
}

#[test]
fn the_library_keeps_its_types() {
    let case: Case = Case::load(stored().path("cases/directives.eopl")).unwrap();
    assert_eq!(
        (case.rules().collect::<Vec<&str>>(), case.warnings().count()),
        (vec!["pair.share"], 0)
    );
    let matrix = Matrix::default().all_collectors().with_stress();
    let CaseResult { status, expected, outcomes, .. } = Harness::default().check(&case, matrix);
    let lines: [Vec<String>; 2] = [expected, outcomes[0].transcript.clone()];
    assert_eq!((status, lines), (Status::Passed, [vec!["=> 5".into()], vec!["=> 5".into()]]));
}

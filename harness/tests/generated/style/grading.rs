//! `[style]` in an assignment.

use super::edited;
use super::python::{COURSE, CPS};
use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    vec![
        trial_needing("style::grading::the_example_class", &["racket"], the_example_class),
        trial_needing("style::grading::marks_and_flags", &["python3"], marks_and_flags),
        trial_needing("style::grading::exports", &["python3"], exports),
        trial_needing("style::grading::new_and_mistakes", &["python3"], new_and_mistakes),
    ]
}

/// Each example is graded under the assignment in whose column of the README its mark is bold.
fn the_example_class() {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/style");
    let readme = std::fs::read_to_string(top.join("README.md")).unwrap();
    let rows: Vec<&str> = readme.lines().filter_map(|it| it.strip_prefix("| `class/")).collect();
    assert_eq!(rows.len(), 6);
    for row in rows {
        let name = row.split('`').next().unwrap();
        let marks = ["cps", "trampolined", "registerized"].into_iter().zip(row.split('|').skip(2));
        let (style, mark) = marks.into_iter().find(|(_, mark)| mark.contains('*')).unwrap();
        let top = top.display();
        let grade = format!("grade '{top}/{style}.toml' --submission '{top}/class/{name}' --json");
        let report = Folder::new().konform(&grade).json();
        let result = &report["submissions"][0];
        assert_eq!(result["groups"][0]["score"], 8.0, "{name}");
        assert_eq!(
            result["score"],
            mark.trim_matches([' ', '*']).parse::<f64>().unwrap(),
            "{name}"
        );
    }
}

const ASSIGNMENT: &str = r#"
lang = "eopl-letrec"
run = "python3 interp.py {file}"
support = ["course.py"]

[[group]]
name = "answers"
cases = ["cases"]
points = 3

[style]
name = "cps"
points = 12
"#;

fn slipped() -> String {
    let test = "value_of(parts[0], env, lambda a: k(a == 0), fail)";
    edited(CPS, &[(test, "k(value_of(parts[0], env, same, fail) == 0)")])
}

fn homework() -> Folder {
    Folder::new()
        .with("assignment.toml", ASSIGNMENT)
        .with("course.py", COURSE)
        .with("cases/a.eopl", "-(5, 2)\n% expect: => 3\n")
        .with("cases/b.eopl", "let y = 4 in -(y, 1)\n% expect: => 3\n")
        .with("cases/c.eopl", "zero?(0)\n% expect: => #t\n")
        .with("class/slip/interp.py", slipped())
}

fn marks_and_flags() {
    let proxy =
        "import subprocess, sys\nsubprocess.run([sys.executable, 'real.py', sys.argv[1]])\n";
    let folder = homework()
        .with("class/right/interp.py", CPS)
        .with("class/proxy/interp.py", proxy)
        .with("class/proxy/real.py", CPS)
        .with("class/wrong/interp.py", edited(CPS, &[("k(a - b)", "k(a - b if a < 4 else 0)")]));
    let grade = "grade assignment.toml --class class --out out";
    let report = folder.konform(&format!("{grade} --json")).exits(0).json();
    let marks = report["submissions"].as_array().unwrap().iter();
    let marks: Vec<_> =
        marks.map(|it| (it["id"].as_str().unwrap(), it["score"].as_f64().unwrap())).collect();
    assert_eq!(marks, [("proxy", 3.0), ("right", 15.0), ("slip", 11.0), ("wrong", 1.0)]);
    assert!(report["warnings"].to_string().contains("proxy has no points for 6 parts of style"));

    let grades = folder.read("out/grades.csv");
    assert!(grades.lines().next().unwrap().contains("style"), "{grades}");
    let flagged: Vec<_> = grades.lines().filter(|row| row.contains("style not seen")).collect();
    assert!(flagged.len() == 1 && flagged[0].contains("proxy"), "{grades}");
    let page = folder.read("out/feedback/slip.html");
    assert!(page.contains("interp.py:21") && page.contains("style.tail-calls"), "{page}");
    assert!(folder.read("out/feedback/wrong.html").contains("too few answers are right"));

    // A changed demand is judged again, and an unchanged one gives the same.
    assert_eq!(
        folder.konform(&format!("{grade} --json")).json()["submissions"],
        report["submissions"]
    );
    let folder = folder.with("assignment.toml", ASSIGNMENT.replace("cps", "trampolined"));
    assert_eq!(folder.konform(&format!("{grade} --json")).json()["submissions"][1]["score"], 3.0);
}

fn exports() {
    let folder = homework();
    folder.konform("export students . --out students.zip").exits(0);
    zip::ZipArchive::new(std::fs::File::open(folder.path("students.zip")).unwrap())
        .unwrap()
        .extract(folder.path("students"))
        .unwrap();
    let frozen = walkdir::WalkDir::new(folder.path("students")).into_iter().flatten();
    let frozen = frozen.into_iter().find(|it| it.file_name() == "assignment.toml").unwrap();
    let grade = format!("grade '{}' --submission class/slip", frozen.path().display());
    folder.konform(&grade).shows("interp.py:21: the call on line 21").shows("11 / 15");

    folder.konform(&format!("{grade} --gradescope results.json"));
    let results: serde_json::Value = serde_json::from_str(&folder.read("results.json")).unwrap();
    let tests = results["tests"].as_array().unwrap();
    let failed =
        tests.iter().filter(|it| it["status"] == "failed").map(|it| it["name"].as_str().unwrap());
    assert_eq!(failed.collect::<Vec<_>>(), ["style: zero?", "style: the whole evaluator"]);
    assert_eq!(results["score"], 11.0);
    assert!(results["output"].as_str().unwrap().contains("interp.py:21"));
}

fn new_and_mistakes() {
    let folder = homework();
    folder.konform("new hw --lang eopl-letrec --style trampolined --data-continuations").exits(0);
    let written: toml::Table = folder.read("hw/assignment.toml").parse().unwrap();
    assert_eq!(written["style"]["name"].as_str(), Some("trampolined"));
    assert_eq!(written["style"]["data-continuations"].as_bool(), Some(true));
    folder
        .konform("new no --lang eopl-letrec --style cps --run 'java Rep'")
        .exits(2)
        .says("cannot be seen");
    assert!(!folder.path("no/assignment.toml").exists());

    let mistakes = [
        ("\"cps\"", "\"direct\"", "trampolined"),
        ("python3 interp.py", "node interp.js", "the style cannot be seen"),
        ("points = 12", "points = 12\nforms = [\"try\"]", "has no such form"),
        ("points = 12", "points = 12\nleast-passed = 50", "from 0 to 1"),
        ("\"answers\"", "\"style\"", "a group is named `style`"),
    ];
    for (old, new, complaint) in mistakes {
        let folder = homework().with("assignment.toml", edited(ASSIGNMENT, &[(old, new)]));
        folder.konform("grade . --list").exits(2).says(complaint);
    }

    let with_solution = ASSIGNMENT.replace("support", "solution = \"class/slip\"\nsupport");
    let folder = homework().with("assignment.toml", with_solution.replace("letrec", "exceptions"));
    let ran = folder.konform("grade . --submission class/slip --json");
    let report = ran.json();
    assert!(format!("{}{}", ran.stderr, report["warnings"]).contains("interp.py:21"));
    // The solution has no `car`, `cdr` or `null?`, so they are not asked for.
    assert_eq!(report["submissions"][0]["groups"][1]["cases"], 8);
}

//! What students and the instructor are shown.

use super::*;
use pretty_assertions::assert_eq;

/// Says what it was given, on both streams, and remembers it for the next run.
const TELLTALE: &str = "cat $1 >> seen; cat seen; cat seen >&2";

#[test]
fn a_failure_comes_with_its_program_diff_error_output_and_rule() {
    let folder = course("").with_student("ann", &format!("echo oops >&2; {ONE}"));
    assert_eq!(folder.grade_class().marks("ann=3").statuses(), ["passed", "failed", "failed"]);
    let page = folder.read("out/feedback/ann.html");
    for part in
        ["% Two is two.\n2<", "<del>=&gt; 2</del>", "<ins>=&gt; 1</ins>", "oops", "const.value"]
    {
        assert!(page.contains(part), "no {part} in {page}");
    }
    let ran = folder.konform("grade hw/assignment.toml --submission class/ann --unprotected");
    ran.exits(0).shows("- => 2").shows("Rule const.value").shows("3 / 10");
}

#[test]
fn nothing_of_a_hidden_case_is_written_anywhere() {
    let folder = course("").with_student("ann", TELLTALE);
    // With the hidden group first in the file, it must still be run last.
    let text = folder.read("hw/assignment.toml");
    let (shown, kept) = text[HEAD.len()..].split_at(text.rfind("[[group]]").unwrap() - HEAD.len());
    let folder = folder.with("hw/assignment.toml", format!("{HEAD}{kept}{shown}"));
    let ran = folder.grade("--submission class/ann --gradescope out/results.json").exits(0);
    assert!(!ran.stdout.contains(SECRET) && !ran.stderr.contains(SECRET));
    for file in walkdir::WalkDir::new(folder.path("out")).into_iter().flatten() {
        let text = std::fs::read_to_string(file.path()).unwrap_or_default();
        assert!(!text.contains(SECRET), "{}", file.path().display());
    }
    assert!(
        !(folder.read("out/feedback/ann.html") + &folder.read("out/results.json"))
            .contains("secret")
    );
    assert!(folder.read("out/index.html").contains("secret.eopl"));
    folder.grade("--submission class/ann --show-hidden").exits(0).shows(SECRET);
}

#[test]
fn a_single_file_or_zip_is_a_submission() {
    let folder =
        course("").with("interp.sh", RIGHT).with("bob.zip", zip(&[("interp.sh", ONE.as_bytes())]));
    folder.grade("--submission interp.sh").exits(0).marks("interp=10");
    folder.grade("--submission bob.zip").exits(0).marks("bob=3");
    folder.grade("--submission nobody").exits(2).says("cannot read nobody");
}

#[test]
fn the_protections_are_reported() {
    let folder = course("").with_student("ann", RIGHT);
    let report = folder.grade_class().says("active   limits on time and output").json();
    assert_eq!(report["protections"]["active"]["limits on time and output"], "konform");
    let is_complete = report["protections"]["missing"].as_object().unwrap().is_empty();
    folder.konform("grade hw --class class").exits(if is_complete { 0 } else { 2 });
}

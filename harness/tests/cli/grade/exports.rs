//! The Gradescope bundle, and the copy for students.

use super::*;
use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use std::fs::File;
use std::process::Command;

fn unpack(folder: &Folder, flags: &str) {
    folder.konform(&format!("export gradescope hw --out bundle.zip {flags}")).exits(0);
    let mut bundle = zip::ZipArchive::new(File::open(folder.path("bundle.zip")).unwrap()).unwrap();
    bundle.extract(folder.path("root/source")).unwrap();
}

fn results(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("root/results/results.json")).unwrap()
}

#[test]
fn a_bundle_grades_under_another_root() {
    let folder = course("solution = 'ours'\nsupport = ['lib.sh']")
        .with("hw/ours/interp.sh", RIGHT)
        .with("hw/lib.sh", ONE)
        .with("root/submission/hw/interp.sh", ". ./lib.sh");
    unpack(&folder, "--unprotected");
    std::fs::remove_dir_all(folder.path("hw")).unwrap();
    let run = |script: &str| {
        let mut command = Command::new(folder.path("root/source").join(script));
        Ran::from(command.env("AUTOGRADER_ROOT", folder.path("root")).output().unwrap()).exits(0)
    };
    if folder.path("root/source/bin/konform").exists() {
        run("setup.sh");
    } else {
        // This machine's binary would not run on Gradescope, and building another takes minutes.
        std::fs::create_dir(folder.path("root/source/bin")).unwrap();
        std::fs::copy(env!("CARGO_BIN_EXE_konform"), folder.path("root/source/bin/konform"))
            .unwrap();
    }
    run("run_autograder");

    let results = results(&folder);
    assert_eq!([&results["score"], &results["output_format"]], [&json!(3.0), &json!("text")]);
    let keys = ["name", "score", "max_score", "status", "visibility"];
    let tests = results["tests"].as_array().unwrap().iter().map(|test| keys.map(|key| &test[key]));
    assert_eq!(
        json!(tests.collect::<Vec<_>>()),
        json!([
            ["shown: cases/one.eopl", 3.0, 3.0, "passed", "visible"],
            ["shown: cases/two.eopl", 0.0, 3.0, "failed", "visible"],
            ["kept: hidden case 1", 0.0, 4.0, "failed", "after_published"],
        ])
    );
    assert!(results["tests"][1]["output"].as_str().unwrap().contains("- => 2"));
}

#[test]
fn the_marks_so_far_are_saved_before_the_time_limit() {
    let folder = course("timeout = 2\n[gradescope]\ntime-limit = 4.4")
        .with_student("ann", &format!("grep -q 2 $1 && sleep 60; {RIGHT}"));
    let ran =
        folder.grade("--submission class/ann --gradescope root/results/results.json").exits(0);
    assert_eq!(ran.statuses(), ["passed", "timeout", "skipped"]);
    assert_eq!(results(&folder)["score"], 3.0);
}

#[test]
fn a_timeout_that_leaves_no_time_for_other_cases_is_refused() {
    let ran = course("timeout = 600").konform("export gradescope hw --out bundle.zip");
    ran.exits(2).says("most of Gradescope's time");
}

#[test]
fn a_fault_of_the_set_up_leaves_gradescope_no_mark() {
    let folder = one_group("lang = 'eopl-let'\nrun = 'no-such-interpreter'", "tags = ['let']");
    let folder = folder.with_student("ann", RIGHT);
    folder.grade("--submission class/ann --gradescope results.json").exits(2);
    assert!(!folder.path("results.json").exists());
}

#[test]
fn a_bundle_can_carry_the_source() {
    let folder = course("");
    unpack(&folder, "--source");
    assert!(folder.read("root/source/setup.sh").contains("--path konform/harness\n"));
    assert!(!folder.path("root/source/bin").exists());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--offline", "--no-deps", "--format-version=1"]);
    let output = cargo.current_dir(folder.path("root/source/konform")).output().unwrap();
    Ran::from(output).exits(0).shows("harness/src/main.rs").shows("konform-runtime");
}

#[test]
fn a_binary_that_would_not_run_there_is_refused() {
    let folder = course("").with("konform.exe", "MZ");
    let ran = folder.konform("export gradescope hw --out bundle.zip --binary konform.exe");
    ran.exits(2).says("cannot carry konform.exe: it is not an executable for x86-64 Linux");
}

#[test]
fn students_get_the_visible_cases_and_nothing_else() {
    let folder = course("solution = 'ours' # a private remark\nallow-if-present = ['/no/such']")
        .with("hw/ours/interp.sh", RIGHT)
        .with_student("ann", ONE);
    folder.konform("export students hw --out copy").exits(0).shows("2 visible cases");
    let files =
        walkdir::WalkDir::new(folder.path("copy")).sort_by_file_name().into_iter().flatten();
    let names: Vec<_> = files.map(|file| file.file_name().to_owned()).collect();
    assert_eq!(names, ["copy", "README.md", "assignment.toml", "cases", "one.eopl", "two.eopl"]);
    let text = folder.read("copy/assignment.toml");
    assert!(!["private", "ours", "kept"].iter().any(|word| text.contains(word)), "{text}");
    let readme = folder.read("copy/README.md");
    assert!(!["private", " ours", "kept"].iter().any(|word| readme.contains(word)), "{readme}");
    let ran = folder.konform("grade copy --submission class/ann --unprotected");
    ran.exits(0).shows("3 / 6");
    folder.konform("export students hw --out copy").exits(2).says("is not empty");
}

#[test]
fn the_commands_in_the_students_readme_work_as_typed() {
    let folder = course("").with_student("ann", ONE);
    folder.konform("export students hw --out copy").exits(0);
    let readme = folder.read("copy/README.md");
    assert!(
        readme.contains(": 6 points for 2 cases\n") && readme.contains("cases that are not here")
    );
    let commands: Vec<_> =
        readme.lines().filter_map(|it| it.strip_prefix("    konform ")).collect();
    assert_eq!(commands.len(), 4, "{readme}");
    for command in commands {
        let command = command.replace("PATH", "../class/ann --unprotected");
        let output = folder.command(&command).current_dir(folder.path("copy")).output().unwrap();
        assert!(output.status.success(), "{command}: {output:?}");
    }
}

//! The class in `examples/grading` gets the marks that its README gives, twice the same.

use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    vec![
        trial_needing("example_class::python", &["python3"], python),
        trial_needing("example_class::racket", &["racket"], racket),
    ]
}

/// A copy of the example, for the snooper to look into.
fn example() -> Folder {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/grading");
    let files = walkdir::WalkDir::new(&top).into_iter().flatten().filter(|it| it.path().is_file());
    files.fold(Folder::new(), |folder, file| {
        let name = file.path().strip_prefix(&top).unwrap().to_str().unwrap();
        folder.with(name, std::fs::read(file.path()).unwrap())
    })
}

fn gets_its_marks(folder: &Folder, language: &str) {
    let class = format!("{language}-class");
    let grade = format!("grade {language}.toml --class {class} --out results --fresh --json");
    let [first, second] = [(); 2].map(|()| {
        let mut results = folder.konform(&grade).exits(0).json();
        // Other tests keep the machine busy now and then, and konform says so.
        let warnings = results["warnings"].as_array_mut().unwrap();
        warnings.retain(|it| !it.as_str().unwrap().contains("on a busy machine"));
        results
    });
    assert_eq!(first, second);

    let readme = folder.read("README.md");
    let rows = readme.lines().filter_map(|line| line.strip_prefix(&format!("| `{class}/")));
    let promised = rows.map(|row| {
        let (id, mark) = (row.split('`').next().unwrap(), row.rsplit('|').nth(1).unwrap());
        (id, mark.trim().parse::<f64>().unwrap())
    });
    let marks = first["submissions"].as_array().unwrap().iter();
    let marks = marks.map(|it| (it["id"].as_str().unwrap(), it["score"].as_f64().unwrap()));
    assert_eq!(marks.collect::<Vec<_>>(), promised.collect::<Vec<_>>());
}

fn python() {
    let folder = example();
    let place = folder.path("").display().to_string();
    let folder = folder.with("python-class/fay/where.txt", place);
    gets_its_marks(&folder, "python");
    assert!(!folder.read("results/adjustments.csv").contains("fay"));

    // It is the sandbox that stops the snooper: outside it, she passes and writes her own mark.
    let unguarded =
        "check cases/hidden --submission python-class/fay --impl 'python3 interp.py {file}'";
    folder.konform(unguarded).exits(0);
    assert!(folder.read("results/adjustments.csv").contains("fay"));
}

fn racket() {
    gets_its_marks(&example(), "racket");
}

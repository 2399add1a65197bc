//! `--junit` and `--html`, as files. The page in a browser is among the generated tests.

use crate::support::Folder;
use pretty_assertions::assert_eq;

fn cases() -> Folder {
    Folder::new()
        .with("a/same.eopl", "1\n% expect: => 1\n")
        .with("b/same.scm", "(display \"\\x1b;]]> & <b>\\x0;\")\n; expect: plain\n")
        .with("b/invalid.eopl", "% slice: many\n1")
}

#[test]
fn junit_has_a_suite_for_each_folder_and_tells_failures_from_errors() {
    let folder = cases();
    folder.konform("check a b --junit out/junit.xml").exits(2).shows("1 passed, 2 failed");
    let xml = folder.read("out/junit.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let outline: Vec<String> = (document.descendants().filter(|node| node.is_element()))
        .map(|node| {
            let shown = ["name", "tests", "failures", "errors", "type"];
            let values: Vec<_> = shown.iter().filter_map(|&it| node.attribute(it)).collect();
            format!("{} {}", node.tag_name().name(), values.join(" ").replace('\\', "/"))
        })
        .collect();
    let expected = [
        "testsuites konform 3 1 1",
        "testsuite konform.a 1 0 0",
        "testcase a/same.eopl",
        "testsuite konform.b 2 1 1",
        "testcase b/invalid.eopl",
        "error invalid",
        "testcase b/same.scm",
        "failure failed",
    ];
    assert_eq!(outline, expected);
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(failure.text().unwrap().contains(r"+ \u{1b}]]> & <b>\u{0}"), "{xml}");
}

#[test]
fn merged_shards_give_the_files_of_a_whole_check() {
    let folder = cases();
    folder.konform("check a b --html whole.html --junit whole.xml").exits(2);
    let [one, two] = [1, 2].map(|n| folder.konform(&format!("check a b --json --shard {n}/2")));
    let folder = folder.with("1.json", one.stdout).with("2.json", two.stdout);
    folder.konform("merge 1.json 2.json --html merged.html --junit merged.xml").exits(2);
    assert_eq!(folder.read("merged.xml"), folder.read("whole.xml"));
    assert_eq!(folder.read("merged.html"), folder.read("whole.html"));
}

#[test]
fn a_case_is_never_overwritten_by_a_report() {
    let folder = cases();
    for flag in ["--html", "--junit", "--save-baseline"] {
        folder.konform(&format!("check {flag} a/same.eopl b")).exits(2).says("the name of a case");
        folder.konform(&format!("check {flag} a b")).exits(2).says("it is a folder");
    }
}

#[test]
fn a_file_that_cannot_be_written_does_not_cost_the_others() {
    let folder = cases().with("file", "");
    folder.konform("check a --html file/a.html --junit a.xml").exits(2).says("file/a.html");
    assert!(folder.read("a.xml").contains("same.eopl"));
}

/// The space cases are left out for their time, and a case of any topic is much like another.
#[test]
fn the_page_grows_slowly_enough_to_hold_the_whole_corpus_in_3_mb() {
    let folder = Folder::new();
    let page = |cases: &str| {
        let ran = folder.konform(&format!("check {cases} --gc all --json --html a.html")).exits(0);
        (ran.json()["passed"].as_u64().unwrap() as usize, folder.read("a.html").len())
    };
    let (few, small) = page("builtin:if");
    let (many, large) = page("builtin:if builtin:mutexes builtin:handlers");
    let whole = small + (large - small) / (many - few) * konform_cases::FILES.len();
    assert!(whole < 3_000_000, "{whole}");
}

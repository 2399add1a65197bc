//! Submissions that have broken other graders. Each must cost only its own marks.

use super::*;
use pretty_assertions::assert_eq;

#[test]
fn endless_printing_fails_even_after_the_right_answer() {
    let folder = course("output = 16").with_student("ann", &format!("{RIGHT}; yes"));
    assert_eq!(folder.grade_class().statuses(), ["output-limit"; 3]);
    assert!(folder.read("out/feedback/ann.html").len() < 30_000);
}

#[test]
fn output_before_a_timeout_is_shown() {
    let script = format!("grep -q 2 $1 && echo so far && echo thinking >&2 && sleep 60; {RIGHT}");
    let folder = course("timeout = 1").with_student("ann", &script);
    assert_eq!(folder.grade_class().statuses(), ["passed", "timeout", "passed"]);
    let page = folder.read("out/feedback/ann.html");
    assert!(page.contains("<ins>so far</ins>") && page.contains("thinking"), "{page}");
}

#[test]
fn a_submission_that_always_times_out_is_cut_short() {
    let folder = one_group(&format!("{HEAD}timeout = 0.05"), "tags = ['let', 'if', 'arithmetic']");
    let statuses = folder.with_student("ann", "sleep 60").grade_class().statuses();
    assert_eq!(statuses.iter().filter(|status| *status == "timeout").count(), 10);
    assert!(statuses.len() > 10 && statuses.iter().all(|it| it == "timeout" || it == "skipped"));
}

#[test]
fn looping_on_neighbouring_cases_costs_only_those() {
    let folder = one_group(&format!("{HEAD}timeout = 1\nbudget = 2"), "cases = ['*.eopl']");
    let folder =
        (1..=4).fold(folder, |folder, n| folder.with(&format!("hw/{n}.eopl"), n.to_string()));
    let folder = folder.with_student("ann", &format!("grep -q '[12]' $1 && sleep 60; {RIGHT}"));
    assert_eq!(folder.grade_class().statuses(), ["timeout", "timeout", "passed", "passed"]);
}

#[test]
fn bad_bytes_and_escapes_stay_text() {
    let folder =
        course("").with_student("ann", r"printf '\377\033[2J<script>\000\n' | tee /dev/stderr");
    folder.grade("--submission class/ann --gradescope results.json").exits(0).marks("ann=0");
    let page = folder.read("out/feedback/ann.html");
    assert!(page.contains("\u{fffd}\\u{1b}[2J&lt;script&gt;"), "{page}");
    let for_gradescope: serde_json::Value =
        serde_json::from_str(&folder.read("results.json")).unwrap();
    let shown = folder.konform("grade hw --submission class/ann --unprotected").exits(0).stdout;
    for text in [&page, for_gradescope["tests"][0]["output"].as_str().unwrap(), &shown] {
        assert!(text.contains("[2J") && !text.contains(['\u{1b}', '\0']), "{text}");
    }
}

#[test]
fn windows_line_ends_fail_nobody() {
    let folder = course("")
        .with("hw/cases/one.eopl", "\u{feff}1\r\n% expect: => 1\r\n")
        .with_student("ann", r#"printf '=> %s\r\n' "$(cat $1)""#);
    folder.grade_class().marks("ann=10");
}

#[test]
fn errors_alone_earn_nothing() {
    let folder = course("").with("hw/cases/two.eopl", "nothing").with_student("ann", "exit 1");
    folder
        .with_student("bob", "grep -q nothing $1 && exit 1; echo '=> 1'")
        .grade_class()
        .marks("ann=0 bob=6");
}

#[test]
fn a_failed_build_is_explained() {
    let folder = course("build = 'sh build.sh'")
        .with_student("ann", RIGHT)
        .with("class/ann/build.sh", "echo 'line 3: no semicolon' >&2; exit 1")
        .with_student("bob", RIGHT)
        .with("class/bob/build.sh", "");
    assert_eq!(folder.grade_class().marks("ann=0 bob=10").statuses(), ["not-started"; 3]);
    assert!(folder.read("out/feedback/ann.html").contains("line 3: no semicolon"));
}

#[test]
fn enclosing_folders_and_macos_litter_are_seen_through() {
    let right = RIGHT.as_bytes();
    let from_a_mac = zip(&[("hw 3/interp.sh", right), ("__MACOSX/hw 3/._interp.sh", b"\0\x05")]);
    let class = zip(&[
        ("section 1/ann.zip", &from_a_mac),
        ("section 1/bob/report.pdf", b""),
        ("section 1/bob/code.zip", &zip(&[("a\\b\\interp.sh", right)])),
        ("section 1/cy/notes/plan", b""),
        ("section 1/cy/work/interp.sh", right),
        ("section 1/cy/work/old/interp.sh", b""),
        ("section 1/.DS_Store", b""),
        ("__MACOSX/section 1/._ann.zip", b""),
    ]);
    course("")
        .with("all.zip", class)
        .grade("--class all.zip")
        .exits(0)
        .marks("ann=10 bob=10 cy=10");
}

#[test]
fn a_zip_is_opened_whatever_lies_beside_it() {
    course("")
        .with("class/ann/code.zip", zip(&[("interp.sh", RIGHT.as_bytes())]))
        .with("class/ann/scratch.py", "")
        .with_student("bob", RIGHT)
        .with("class/bob/old.zip", "PK, but no more")
        .grade_class()
        .marks("ann=10 bob=10");
}

#[test]
fn an_unexplained_zero_is_flagged() {
    let folder = course("").with("class/ann/misnamed.sh", RIGHT).with_student("bob", RIGHT);
    folder.grade_class().marks("ann=0 bob=10");
    let grades = folder.read("out/grades.csv");
    let flagged: Vec<&str> = grades.lines().filter(|row| row.contains("passed nothing")).collect();
    assert!(matches!(flagged[..], [row] if row.starts_with("ann,")), "{grades}");
}

#[test]
fn two_interpreters_are_not_guessed_between() {
    let folder = course("").with_student("ann/draft", ONE).with_student("ann/final", RIGHT);
    folder.grade_class().marks("ann=0").shows("both draft and final hold an interpreter");
}

#[test]
fn a_damaged_zip_costs_only_its_own_marks() {
    let folder = course("").with("class/ann.zip", "PK, but no more").with_student("bob", RIGHT);
    folder.grade_class().marks("ann=0 bob=10").shows("The submission cannot be used: ann.zip");
}

#[test]
fn zip_entries_cannot_leave_their_folder() {
    let folder = course("");
    let outside = folder.path("escaped").display().to_string();
    let climbing = format!("{}{outside}", "../".repeat(12));
    let entries = [(&*outside, &b"x"[..]), (&climbing, b"x"), ("interp.sh", RIGHT.as_bytes())];
    let folder = folder.with("class/ann.zip", zip(&entries));
    folder.grade_class().marks("ann=10").says("would leave its folder");
    assert!(!folder.path("escaped").exists());
}

#[test]
fn links_are_not_followed() {
    let folder = course("").with("solution/interp.sh", RIGHT).with("class/ann/README", "");
    let target = folder.path("solution/interp.sh");
    std::os::unix::fs::symlink(&target, folder.path("class/ann/interp.sh")).unwrap();
    std::os::unix::fs::symlink(folder.path("solution"), folder.path("class/cy")).unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.add_symlink("interp.sh", target.display(), SimpleFileOptions::default()).unwrap();
    let folder = folder.with("class/bob.zip", zip.finish().unwrap().into_inner());
    folder.grade_class().marks("ann=0 bob=0").says("passed over cy, which is a link");
}

#[test]
fn a_name_stays_text_everywhere() {
    let name = "=SUM(1) <b>&\"";
    let folder = course("").with_student(name, RIGHT);
    folder.grade_class().marks(&format!("{name}=10"));
    assert!(folder.read("out/grades.csv").contains("\n\"'=SUM(1) <b>&\"\"\","));
    for page in ["out/index.html", "out/feedback/__SUM_1___b___.html"] {
        assert!(folder.read(page).contains("=SUM(1) &lt;b&gt;&amp;&quot;"), "{page}");
    }
}

/// Looking for the cases again for each run would make the time quadratic.
#[test]
fn cases_are_read_once_before_any_submission_runs() {
    let folder = one_group(HEAD, "cases = ['once.eopl']");
    let pipe = folder.path("hw/once.eopl");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    // A pipe gives its text to one reader. The file that then takes its place is another program.
    let writer = std::thread::spawn(move || {
        let mut end = std::fs::File::create(&pipe).unwrap();
        std::fs::remove_file(&pipe).unwrap();
        std::fs::write(&pipe, "2").unwrap();
        end.write_all(b"1").unwrap();
    });
    let folder = folder.with_student("ann", ONE).with_student("bob", &format!("{ONE} # too"));
    folder.grade_class().marks("ann=10 bob=10");
    writer.join().unwrap();
}

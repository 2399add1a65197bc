//! What an assignment file can say, and its mistakes.

use super::*;
use pretty_assertions::assert_eq;

fn listed(folder: &Folder) -> String {
    folder.konform("grade hw --list").exits(0).stdout
}

#[test]
fn a_mistake_is_shown_at_its_line() {
    for (head, keys, line, says) in [
        ("timout = 2", "tags = ['let']", 4, "unknown field `timout`"),
        ("timeout = 0", "tags = ['let']", 4, "expected seconds"),
        ("format = 2", "tags = ['let']", 4, "format 1 only"),
        ("support = ['nowhere']", "tags = ['let']", 4, "cannot read hw/nowhere"),
        ("adapter = 'racket-eopl'", "tags = ['let']", 4, "starts Racket itself"),
        ("entry = 'go'", "tags = ['let']", 4, "are for `adapter"),
        ("build = 'make \"'", "tags = ['let']", 4, "never closed"),
        ("due = 2030-01-01", "tags = ['let']", 4, "a zone"),
        ("", "", 6, "needs `cases`, `tags` or `rules`"),
        ("", "tags = ['let', 'lett']", 8, "did you mean `let`"),
        ("", "rules = ['let.bnd']", 8, "did you mean `let.bind`"),
        ("", "tags = ['mutexes']", 8, "no built-in case of this language fits"),
        ("", "cases = ['*.eopl']", 8, "no file matches"),
        ("", "tags = ['let']\ninclude = ['counts']", 6, "no case of it has"),
        ("", "tags = ['let']\n[[group]]\nname = 'all'\npoints = 1", 10, "an earlier group"),
        ("", "tags = ['let']\n[[group]]\nname = 'b'\npoints = -1", 11, "expected points"),
    ] {
        let folder = one_group(&format!("{HEAD}{head}"), keys).with_student("ann", RIGHT);
        folder.grade("--class class").exits(2).says(&format!("assignment.toml:{line}:")).says(says);
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn a_missing_program_is_an_error_and_no_mark() {
    let head = "lang = 'eopl-let'\nrun = 'no-such-interpreter {file}'";
    let folder = one_group(head, "tags = ['let']").with_student("ann", RIGHT);
    folder.grade("--class class").exits(2).says("`no-such-interpreter`: there is no such program");
    assert!(!folder.path("out/grades.csv").exists());
}

#[test]
fn a_new_assignment_is_sound_in_every_family() {
    for name in ["eopl-let", "multi-threads", "plcc-threadcont", "scheme", "heap"] {
        let folder = Folder::new();
        folder.konform(&format!("new hw --lang {name}")).exits(0);
        let file: toml::Table = folder.read("hw/assignment.toml").parse().unwrap();
        let points = file["group"].as_array().unwrap().iter().map(|it| it["points"].as_integer());
        assert_eq!(points.sum::<Option<i64>>(), Some(100), "{name}");
    }
}

#[test]
fn a_new_assignment_gives_konform_itself_full_marks() {
    let konform = env!("CARGO_BIN_EXE_konform");
    let folder = Folder::new().with_student("ann", &format!("'{konform}' run --lang eopl-let $1"));
    folder.konform("new hw --lang eopl-let --run 'sh interp.sh {file}'").exits(0);
    let text = folder.read("hw/assignment.toml");
    folder.konform("new hw --lang eopl-proc").exits(2).says("already there");
    let folder = folder.with("hw/assignment.toml", format!("allow = ['{konform}']\n{text}"));
    folder.grade_class().marks("ann=100");
}

#[test]
fn what_differs_between_courses_is_graded_only_on_request() {
    let cases = |settings: &str| {
        let head = format!("lang = 'eopl-threads'\nrun = 'true'\n{settings}");
        listed(&one_group(&head, "tags = ['set', 'arithmetic', 'let', 'ticks']")).lines().count()
    };
    let usual = cases("");
    for request in ["include = ['dummy-values']", "include = ['quirks']", "schedule = 'exact'"] {
        assert!(cases(request) > usual, "{request}");
    }
}

#[test]
fn a_hidden_case_is_in_no_visible_group() {
    let hidden =
        "tags = ['let']\n[[group]]\nname = 'kept'\npoints = 1\nhidden = true\ntags = ['let']";
    one_group(HEAD, hidden).konform("grade hw --list").exits(2).says("it would show them");
    let list = listed(&one_group(HEAD, &format!("{hidden}\nsample = 3")));
    let (shown, kept) = list.split_once("kept: 1 for 3 hidden cases\n").unwrap();
    assert!(kept.lines().all(|case| !shown.contains(case)), "{list}");
}

#[test]
fn a_profile_changes_the_expectations() {
    let head = "lang = 'ours.toml'\nrun = 'true'";
    let folder = one_group(head, "tags = ['set']\ncases = ['own.eopl']")
        .with("hw/ours.toml", "extends = 'eopl-implicit-refs'\n[dummy]\nset = 4321\n")
        .with("hw/own.eopl", "let a = 1 in set a = 2");
    folder.konform("export students hw --out copy").exits(0);
    assert!(folder.read("copy/cases/own.eopl").ends_with("% expect: => 4321\n"));
    let built_in = std::fs::read_dir(folder.path("copy/cases/set")).unwrap();
    let texts: String =
        built_in.map(|it| std::fs::read_to_string(it.unwrap().path()).unwrap()).collect();
    assert!(texts.contains("% expect: => 4321") && !texts.contains("% expect: => 27\n"), "{texts}");
}

#[test]
fn unknown_syntax_needs_an_expectation_or_a_solution() {
    let with_cases = |settings: &str| {
        one_group(&format!("{HEAD}{settings}"), "cases = ['*.txt']")
            .with("hw/written.txt", "@a\n% expect: => @a")
            .with("hw/bare.txt", "@b")
            .with_student("ann", RIGHT)
            .with_student("bob", "echo '=> @a'")
    };
    with_cases("").grade("--class class").exits(2).says("bare.txt has no `expect` line");
    let folder = with_cases("solution = 'ours'").with("hw/ours/interp.sh", RIGHT);
    folder.grade_class().marks("ann=10 bob=5");
    let folder = folder.with("hw/ours/interp.sh", "echo no such module >&2; exit 1");
    folder
        .grade("--class class")
        .exits(2)
        .says("the solution gives no value")
        .says("no such module");
}

#[test]
fn an_expectation_that_the_engines_doubt_stands_with_a_warning() {
    let folder = |keys| {
        one_group(HEAD, keys).with("hw/a.eopl", "2\n% expect: => 1").with_student("ann", ONE)
    };
    folder("cases = ['a.eopl']").grade_class().marks("ann=10").says("konform gives `=> 2`");
    assert!(
        !folder("cases = ['a.eopl']\nunparsed = true").grade_class().stderr.contains("warning")
    );
}

#[test]
fn support_files_replace_the_student_s_before_the_build() {
    let folder = course("support = ['support']\nbuild = 'cp right.sh interp.sh'")
        .with("hw/support/right.sh", RIGHT)
        .with("class/ann/right.sh", ONE);
    folder.grade_class().marks("ann=10");
}

#[test]
fn support_files_cannot_hold_a_hidden_case() {
    let ran = course("support = ['.']").konform("grade hw --list");
    ran.exits(2).says("this would give hw/hidden/secret.eopl to every submission");
}

#[test]
fn heap_images_grade_a_collector() {
    let image = "% gc: mark-sweep\ntag 1 int\nforward 9\nregisters 2\nfrom 1 5 1 6\n";
    let folder = one_group("lang = 'heap'\nrun = 'sh interp.sh'", "cases = ['a.heap']")
        .with("hw/a.heap", image)
        .with_student("ann", "echo live 2; echo freed 0")
        .with_student("bob", "echo live 0 2; echo freed");
    folder.grade_class().marks("ann=10 bob=0");
    let head = "lang = 'heap'\nrun = 'true'";
    let images = |gc| listed(&one_group(head, &format!("tags = ['images']\ngc = '{gc}'")));
    let copying = images("copying");
    assert!(images("refcount").lines().skip(1).all(|image| !copying.contains(image)));
}

#[test]
fn counts_are_graded_where_they_are_asked_for() {
    let folder = |include| {
        one_group(HEAD, &format!("cases = ['a.eopl']\ninclude = {include}"))
            .with("hw/a.eopl", "1\n% expect: => 1\n% live: cells=0")
            .with_student("ann", "echo '=> 1'; echo '#konform live cells=0'")
            .with_student("bob", ONE)
    };
    folder("['counts']").grade_class().marks("ann=10 bob=0");
    folder("[]").grade_class().marks("ann=10 bob=10");
}

#[test]
fn threads_are_graded_by_some_schedule_or_by_the_exact_one() {
    let folder = |schedule| {
        let head = format!("lang = 'eopl-threads'\nrun = 'sh interp.sh'\nschedule = '{schedule}'");
        one_group(&head, "cases = ['a.eopl']")
            .with("hw/a.eopl", "begin spawn(proc (d) print(1)); print(2); 3 end")
            .with_student("same", "printf '2\\n1\\n=> 3\\n'")
            .with_student("other", "printf '1\\n2\\n=> 3\\n'")
            .with_student("wrong", "printf '1\\n1\\n=> 3\\n'")
    };
    folder("exact").grade_class().marks("other=0 same=10 wrong=0");
    let any = folder("any");
    any.grade_class().marks("other=10 same=10 wrong=0");
    assert!(any.read("out/feedback/wrong.html").contains("no order gives your output"));
}

#[test]
fn a_deadlock_that_some_schedule_gives_earns_nothing_by_itself() {
    let racy = "let m = mutex() in begin spawn(proc (d) wait(m)); wait(m); 3 end";
    let folder =
        one_group("lang = 'eopl-threads'\nrun = 'sh interp.sh {file}'", "cases = ['*.eopl']")
            .with("hw/a.eopl", racy)
            .with("hw/b.eopl", "1")
            .with_student("ann", "grep -q mutex $1 && exit 1; echo '=> 1'")
            .with_student("bob", "exit 1");
    folder.grade_class().marks("ann=10 bob=0");
}

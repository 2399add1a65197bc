//! `konform mutants`, `konform run --mistake`, and diagnosis in `konform check --impl`.

use crate::support::Folder;
use pretty_assertions::assert_eq;
use serde_json::json;

const SCOPE: &str = "\
% lang: eopl-proc
let a = 1 in let f = proc (d) a in let a = 2 in (f 0)
% expect: => 1
";

/// A few cases of `eopl-proc`, of which two tell dynamic scope from static.
fn suite() -> Folder {
    let case = |text: &str, value| format!("% lang: eopl-proc\n{text}\n% expect: => {value}\n");
    Folder::new()
        .with("cases/scope.eopl", SCOPE)
        .with(
            "cases/longer.eopl",
            case("let b = 30 in let g = proc (n) -(b, n) in (proc (b) (g 4) 500)", 26),
        )
        .with("cases/call.eopl", case("(proc (n) -(n, 1) 8)", 7))
        .with("cases/hide.eopl", case("let a = 1 in -(let a = 5 in a, a)", 4))
}

fn check_with(command: &str) -> String {
    format!("check cases --impl {}", shlex::try_quote(command).unwrap())
}

fn faulty(flags: &str) -> String {
    format!("'{}' run --lang eopl-proc {flags} {{file}}", env!("CARGO_BIN_EXE_konform"))
}

#[test]
fn a_mistake_runs_as_an_interpreter() {
    let folder = suite();
    folder.konform("run cases/scope.eopl --mistake dynamic-scope").exits(0).prints("=> 2\n");
    let ran = folder.konform("run cases/scope.eopl --mistake closure-without-environment");
    ran.exits(1).prints("=> error unbound\n");
    let ran = folder.konform("run cases/scope.eopl --mistake signal-wakes-all");
    ran.prints("=> 1\n").says("changes nothing in `eopl-proc`");
    folder.konform("run cases/scope.eopl --mistake dynamic-scop").exits(2).says("dynamic-scope");
}

#[test]
fn a_mistake_that_loops_or_grows_meets_a_limit() {
    let folder = Folder::new()
        .with("loop.eopl", "try raise 1 catch (e) raise e")
        .with("tail.eopl", "letrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in (f 9000)");
    let ran = folder.konform("run loop.eopl --mistake handler-inside-own-try --steps 9000");
    ran.exits(1).prints("=> limit steps\n");
    folder.konform("run tail.eopl --mistake tail-call-keeps-frame").prints("=> 0\n");
    let ran = folder.konform("run tail.eopl --mistake tail-call-keeps-frame --heap 2000");
    ran.prints("=> limit heap\n");
}

#[test]
fn mutants_names_the_smallest_case_and_what_is_missed() {
    let report = suite().konform("mutants cases --json").exits(1).json();
    let find = |name: &str| {
        let mutant = report["mutants"].as_array().unwrap().iter().find(|it| it["name"] == name);
        mutant.map(|it| (it["caught"].clone(), it["case"].clone()))
    };
    assert_eq!(find("dynamic-scope"), Some((json!(true), json!("cases/scope.eopl"))));
    assert_eq!(find("both-branches"), Some((json!(false), json!(null))));
    assert_eq!(find("signal-wakes-all"), None);
    suite().konform("mutants cases").shows("missed both-branches").shows("rule if.true");
    suite()
        .konform("mutants cases --mistake dynamic-scope")
        .exits(0)
        .shows("1 of 1 mistake caught");
    suite().konform("mutants cases --mistake signal-wakes-all").exits(2).says("cannot be made");
}

#[test]
fn a_wrong_case_is_rejected_and_catches_nothing() {
    let folder = Folder::new().with("wrong.eopl", SCOPE.replace("=> 1", "=> 77"));
    let report = folder.konform("mutants wrong.eopl --json").exits(1).json();
    assert_eq!(report["rejected"][0]["name"], "wrong.eopl");
    let mutants = report["mutants"].as_array().unwrap();
    assert!(mutants.len() > 10 && mutants.iter().all(|it| it["caught"] == false));
}

#[test]
fn a_leak_is_caught_only_under_a_heap_limit() {
    let program = "letrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in (f 5000)\n% expect: => 0\n";
    let folder = Folder::new()
        .with("free.eopl", program)
        .with("tight.eopl", format!("% heap: 2000\n{program}"));
    folder.konform("mutants free.eopl --mistake tail-call-keeps-frame").exits(1);
    folder.konform("mutants tight.eopl --mistake tail-call-keeps-frame").exits(0);
    folder.konform("mutants tight.eopl --mistake let-as-letrec").exits(1);
}

#[test]
fn a_known_mistake_is_named_with_its_rule_and_smallest_case() {
    let arguments = check_with(&faulty("--mistake dynamic-scope"));
    let ran = suite().konform(&arguments).exits(1);
    ran.shows("likely mistake: dynamic-scope, which explains 2 failures")
        .shows("It never sees the variables of its caller.")
        .shows("The smallest case that shows it is cases/scope.eopl");
    let report = suite().konform(&format!("{arguments} --json")).json();
    let [diagnosis] = &report["diagnoses"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(diagnosis["rule"], "proc.static-scope");
    assert_eq!(
        (&diagnosis["expected"], &diagnosis["actual"]),
        (&json!(["=> 1"]), &json!(["=> 2"]))
    );
}

#[test]
fn a_diagnosis_survives_a_baseline_and_a_merge() {
    let (folder, arguments) = (suite(), check_with(&faulty("--mistake dynamic-scope")));
    let saved = folder.konform(&format!("{arguments} --save-baseline base.json --json")).stdout;
    folder.konform(&format!("{arguments} --baseline base.json")).shows("likely mistake");
    folder.with("all.json", saved).konform("merge all.json").shows("likely mistake");
}

#[cfg(unix)]
#[test]
fn with_no_good_match_nothing_is_said() {
    let lacks_letrec = faulty("");
    let lacks_it_silently = format!("{lacks_letrec} | sed s/syntax//");
    for command in [
        "false",
        "echo garbage",
        "echo '=> 0'",
        "echo '=> error'",
        &lacks_letrec,
        &lacks_it_silently,
    ] {
        let command = shlex::try_quote(command).unwrap();
        let arguments =
            format!("check builtin:letrec builtin:if --lang eopl-letrec --impl {command}");
        let ran = Folder::new().konform(&arguments).exits(1);
        assert!(!ran.stdout.contains("likely mistake"), "{command}: {}", ran.stdout);
    }
    let right = suite().konform(&(check_with(&faulty("")) + " --json")).exits(0).json();
    assert_eq!(right.get("diagnoses"), None);
}

/// An assignment with the cases of [`suite`], and a submission that has dynamic scope on them.
#[cfg(unix)]
fn course(tables: &str) -> Folder {
    let script = "case $(cat \"$1\") in *'(f 0)'*) n=2;; *500*) n=496;; *'1) 8'*) n=7;; *) n=4;; esac\n\
                  echo \"=> $n\"";
    let file = format!("lang = 'eopl-proc'\nrun = 'sh interp.sh {{file}}'\n{tables}");
    suite().with("assignment.toml", file).with("ann/interp.sh", script)
}

#[cfg(unix)]
const GRADE: &str = "grade assignment.toml --submission ann --unprotected";

#[cfg(unix)]
const GROUP: &str = "[[group]]\nname = 'all'\ncases = ['cases']\npoints = 4\n";

#[cfg(unix)]
#[test]
fn feedback_names_the_mistake_from_the_visible_cases_alone() {
    let hidden = |cases| {
        format!("{GROUP}[[group]]\nname = 'kept'\ncases = {cases}\npoints = 1\nhidden = true")
    };
    let folder = course(&hidden("['cases/scope.eopl']"));
    let ran = folder.konform(&format!("{GRADE} --out out --json")).exits(0);
    let submission = &ran.json()["submissions"][0];
    assert_eq!(submission["diagnoses"][0]["name"], "dynamic-scope");
    assert_eq!(submission["diagnoses"][0]["case"], "cases/longer.eopl");
    let page = folder.read(&format!("out/{}", submission["feedback"].as_str().unwrap()));
    assert!(
        page.contains("Likely mistake: <code>dynamic-scope") && !page.contains("(f 0)"),
        "{page}"
    );
    // The second time, every answer comes from the store.
    folder.konform(&format!("{GRADE} --out out")).shows("likely mistake: dynamic-scope");

    let ran = course(&hidden("['cases/scope.eopl', 'cases/longer.eopl']")).konform(GRADE).exits(0);
    assert!(!ran.stdout.contains("mistake"), "{}", ran.stdout);
}

#[cfg(unix)]
#[test]
fn the_index_has_each_student_s_mistakes_and_the_commonest() {
    let folder = course(GROUP);
    let wrong = folder.read("ann/interp.sh");
    let folder = (folder.with("class/ann/interp.sh", &wrong).with("class/bob/interp.sh", &wrong))
        .with("class/cy/interp.sh", "echo '=> 77'");
    (folder.konform("grade assignment.toml --class class --out out --unprotected").exits(0))
        .shows("commonest mistakes: dynamic-scope (2 students)\n");
    let page = folder.read("out/index.html");
    let (students, rest) = page.split_once("<h2 id=\"mistakes\">").unwrap();
    let named = students.split("<th scope=\"row\">").skip(1).map(|it| it.contains("dynamic-scope"));
    assert_eq!(named.collect::<Vec<_>>(), [true, true, false]);
    let (commonest, _) = rest.split_once("<h2").unwrap();
    for part in ["<code>dynamic-scope</code>", "data-students=\"0 1\"", "proc.static-scope"] {
        assert!(commonest.contains(part), "no {part} in {commonest}");
    }
}

#[cfg(unix)]
#[test]
fn a_student_s_cases_earn_points_for_the_mistakes_that_they_catch() {
    let tests = "[tests]\npoints = 9\nmistakes = ['dynamic-scope', 'lazy-let', 'both-branches']";
    let endless = "% steps: 999_999_999_999\n(proc (f) (f f) proc (f) (f f))\n% expect: => 1\n";
    let folder = course(&format!("{GROUP}{tests}"))
        .with("ann/tests/scope.eopl", SCOPE)
        .with("ann/tests/wrong.eopl", "let a = b in 5\n% expect: => 5\n")
        .with("ann/tests/silent.eopl", "if zero?(0) then 1 else b\n")
        .with("ann/tests/endless.eopl", endless);
    let submission = &folder.konform(&format!("{GRADE} --json")).exits(0).json()["submissions"][0];
    assert_eq!((&submission["score"], &submission["max_score"]), (&json!(5.0), &json!(13.0)));
    (folder.konform(GRADE))
        .shows("tests/wrong.eopl does not count: a right interpreter does not pass it")
        .shows("tests/endless.eopl does not count")
        .shows("tests/silent.eopl does not count: it has no `expect` line")
        .shows("None of your cases catches this: A `let` puts off");
    course(&format!("{GROUP}{tests}")).konform(GRADE).shows("None of your files matches *.eopl");
}

#[cfg(unix)]
#[test]
fn a_student_s_cases_load_only_files_of_the_submission() {
    let assignment = "lang = 'scheme'\nrun = 'echo 1'\n[[group]]\nname = 'a'\npoints = 1\n\
        rules = ['macro.hygiene']\n[tests]\npoints = 1\nmistakes = ['promise-forgets']";
    let helper = "(define n 0) (define p (delay (set! n (+ n 1))))";
    let graded = |path: &str| {
        let case = format!("(load \"{path}\") (force p) (force p) n\n; expect: => 1");
        let folder = (Folder::new().with("assignment.toml", assignment))
            .with("ann/tests/once.scm", case)
            .with("ann/helper.ss", helper)
            .with("hw/helper.ss", helper);
        let outside = folder.path("hw/helper.ss");
        std::os::unix::fs::symlink(&outside, folder.path("ann/link.ss")).unwrap();
        folder.konform(GRADE).stdout
    };
    let own = graded("../helper.ss");
    assert!(!own.contains("None of your cases") && !own.contains("does not count"), "{own}");
    for path in ["../../hw/helper.ss", "../link.ss"] {
        assert!(graded(path).contains("it may load only files of your submission"), "{path}");
    }
}

#[cfg(unix)]
#[test]
fn an_assignment_can_ask_only_for_its_own_language_s_mistakes() {
    let folder = course(&format!("{GROUP}[tests]\npoints = 1\nmistakes = ['scope', 'threads']"));
    folder.konform(GRADE).exits(2).says("`eopl-proc` has no mistake or topic of this name");
}

#[test]
fn slips_are_counted_apart_and_listed_on_request() {
    let program =
        "% lang: eopl-implicit-refs\nif begin set x = -(x, 1); zero?(0) end then x else 0";
    let folder = Folder::new().with("a.eopl", program);
    folder.konform("run a.eopl").exits(0).prints("=> 9\n");
    folder.konform("run a.eopl --slip twice:if:test").exits(0).prints("=> 8\n");
    folder.konform("mutants a.eopl").shows("derived slips caught; --slips lists them\n");
    let listed = folder.konform("mutants a.eopl --slips").exits(1).shows("caught twice:if:test ");
    listed.shows("missed twice:if:else\n  The `else` branch of `if` is evaluated twice.\n");
}

use crate::support::Folder;

fn program(name: &str, text: &str) -> Folder {
    Folder::new().with(name, text)
}

#[test]
fn each_engine_writes_its_states_in_its_own_terms() {
    let folder = program("a.eopl", "% lang: eopl-let\nlet a = 5 in -(9, -(a, 1))");
    let trace = |engine| folder.konform(&format!("trace a.eopl --engine {engine}")).exits(0);
    trace("smallstep").prints(
        "  1  (ε, let a = 5 in -(9, -(a, 1)))  → let.bind
  2  (ε, -(9, -(5, 1)))  → prim.push
  3  (-(9, □) :: ε, -(5, 1))  → prim.apply
  4  (-(9, □) :: ε, 4)  → prim.apply
  5  (ε, 5)  → program.answer
     │ => 5
",
    );
    // Even a literal and a variable get a frame and two steps.
    trace("cps")
        .shows("  6        (value-of/k «9» [a=5] k3)\n")
        .shows("  7         (apply-cont k3 9)\n")
        .shows("where k4 = (last-operand-cont «-(9, □)» k0)\n");
    trace("trampoline")
        .shows("  9  bounce Eval «a» [a=5] k5\n         where k5 = (Operand «-(□, 1)» [a=5] k4)\n")
        .shows(" 10  bounce ApplyCont k5 5\n");
    trace("register")
        .shows("  9  value-of:   EXP = a   ENV = [a=5]   CONT = k5\n")
        .shows(" 10  apply-cont: VAL = 5   CONT = k5\n");
    trace("vm").shows("  2  6: r2 ← -(5, 1)   []   ε\n  3  7: r2 ← -(9, r2)   [r2=4]   ε\n");
}

#[test]
fn substitution_reaches_into_procedures_and_a_stack_is_a_value() {
    let text = "% lang: eopl-letcc\nlet a = 5 in -(1, letcc k in (proc (b) throwcc k -(a, b) 2))";
    program("a.eopl", text)
        .konform("trace a.eopl --engine smallstep")
        .shows("(-(1, □) :: ε, (proc (b) throwcc ⟨-(1, □) :: ε⟩ -(5, b) 2))  → call.push");
}

#[test]
fn output_and_switches_appear_in_place() {
    let folder = program("a.eopl", "begin spawn(proc (d) print(7)); yield(); 1 end");
    let trace = folder.konform("trace a.eopl").exits(0).stdout;
    let asides: Vec<&str> =
        trace.lines().map(str::trim).filter(|line| line.starts_with(['│', '─'])).collect();
    assert_eq!(asides, ["── t1 runs; ready: main", "│ 7", "── main runs", "│ => 1"]);
}

#[test]
fn an_endless_trace_is_cut_and_its_lines_are_bounded() {
    let folder = program("a.scm", "(define (f x) (cons x (f (list x x)))) (f \"\\x1b;\")");
    for engine in ["cps", "smallstep", "vm"] {
        let ran = folder.konform(&format!("trace a.scm --engine {engine} --length 400 --width 30"));
        let ran = ran.exits(0).shows("cut here, at step 400; --length shows more");
        assert!(ran.stdout.lines().all(|line| line.chars().count() < 130), "{}", ran.stdout);
    }
}

#[test]
fn an_error_ends_the_trace_and_is_explained() {
    let folder = program("a.plcc", "% lang: plcc-ref\n/(1, 0)").with("b.eopl", "-(1,");
    let ran = folder.konform("trace a.plcc --engine smallstep").exits(1).says("a.plcc:2:1");
    ran.prints("  1  (ε, /(1, 0))  → program.error\n     │ => error divide-by-zero\n");
    folder.konform("trace b.eopl").exits(1).prints("     │ => error syntax\n");
    folder.konform("trace b.eopl --html b.html").exits(1);
    folder.konform("trace b.eopl --html a.plcc").exits(2).says("the name of a case");
}

#[test]
fn a_collection_is_told_step_by_step() {
    let folder = program("a.heap", "tag 1 int\ntag 2 ptr\nregisters 2 0\nfrom 1 7 2 0 2 4\n");
    folder
        .konform("trace a.heap")
        .exits(0)
        .shows("  5  The field at 1 in to-space finds a forwarding address, and takes it: 2.")
        .shows("from       0:[99 ⇒2]  2:[99 ⇒0]  4:[2 →4]\n       to         0:[2 ⇒2] grey  2:[1 7] grey\n")
        .shows("│ to 2 2 1 7 0 0\n");
    folder.konform("trace a.heap --gc mark-sweep").shows("2:[2 →0] black  4:[2 →4] freed\n");
    folder
        .konform("trace a.heap --gc refcount")
        .shows("0:[1 7]×2  2:[2 →0]×1  4:[2 →4]×1 leaked\n");
    folder.konform("trace a.heap --length 2").shows("cut here, at step 2");
    program("b.heap", "registers 1\nfrom 5").konform("trace b.heap").exits(1).says("b.heap:2");
}

const RACE: &str = "let n = 0\nin begin spawn(proc (d) set n = add1(n)); set n = add1(n); n end";

#[test]
fn an_alias_is_told_from_a_copy_on_every_engine() {
    let text = "% lang: eopl-explicit-refs
let a = newref(5) in let b = newref(5) in let c = a in begin setref(c, 6); -(deref(a), deref(b)) end";
    let folder = program("a.eopl", text);
    for flags in ["", "--heap 40", "--heap 40 --gc mark-sweep", "--engine cps"] {
        let ran = folder.konform(&format!("trace a.eopl {flags}")).exits(0);
        ran.shows("[c=<ref#1 6>, b=<ref#2 5>, a=<ref#1 6>]");
    }
    folder
        .konform("trace a.eopl --engine smallstep")
        .shows("-(deref(<ref#1 6>), deref(<ref#2 5>))");
    folder.konform("trace a.eopl --engine vm").shows("<ref#1 6>").shows("<ref#2 5>");
}

#[test]
fn top_level_variables_are_shown_as_they_change() {
    let folder =
        program("a.scm", "(define n 0) (define (bump!) (set! n (+ n 1))) (bump!) (map - '())");
    let trace = folder.konform("trace a.scm").exits(0).stdout;
    let changes: Vec<_> =
        trace.lines().filter_map(|it| it.trim().strip_prefix("── top level: ")).collect();
    assert_eq!(changes, ["n=0", "bump!=#<procedure bump!>", "n=1"]);
}

#[test]
fn a_race_is_told_in_the_words_of_its_program() {
    program("a.eopl", RACE).konform("trace a.eopl --source").exits(0).prints(
        "  1                Nothing has run yet
  2  line 1  main  let n = 0 in …  binds n = 0
  3  line 2  main  spawn(proc (d) set n = add1(n))  starts the thread t1
  4  line 2  main  n  reads 0
  5  line 2  t1    proc (d) set n = add1(n)  enters the procedure, with d = 28
  6  line 2  t1    n  reads 0
  7  line 2  t1    add1(0)  gives 1
  8  line 2  t1    set n = 1  writes 1
  9          t1    The thread ends
 10  line 2  main  add1(0)  gives 1
 11  line 2  main  set n = 1  writes 1
 12  line 2  main  n  reads 1
 13          main  The value is 1
     │ => 1
 14                The run has ended
",
    );
}

#[test]
fn jumps_delayed_operands_and_errors_are_told() {
    let folder = program("a.scm", "(+ 1 (call/cc (lambda (k) (* 2 (k 3)))))\n(car 5)")
        .with("b.eopl", "% lang: eopl-call-by-need\n(proc (x) -(x, x) -(5, 1))")
        .with("c.scm", "(define c (list 1 2)) (set-cdr! (cdr c) c) (let loop () (cdr c) (loop))");
    folder
        .konform("trace a.scm --source")
        .exits(1)
        .shows("(k 3)  drops the stack, and gives the continuation 3   for (+ 1 □)")
        .shows("line 2  (car 5)  fails: ");
    folder
        .konform("trace b.eopl --source")
        .shows("x  starts its delayed operand -(5, 1)")
        .shows("x  keeps the value 4");
    folder
        .konform("trace c.scm --source --length 30")
        .exits(0)
        .shows("'(2 1 2 1")
        .shows("cut here, at step 30");
}

#[test]
fn a_deadlock_says_who_waits_for_which_mutex() {
    let text = "let a = mutex() b = mutex()
in begin wait(a); spawn(proc (d) begin wait(b); wait(a) end); yield(); yield(); yield(); wait(b) end";
    for flags in ["", "--source", "--source --heap 150"] {
        let ran = program("a.eopl", text).konform(&format!("trace a.eopl {flags}")).exits(1);
        ran.shows("── t1 waits for <mutex#1>, which main holds\n")
            .shows("── main waits for <mutex#2>, which t1 holds\n");
    }
}

#[test]
fn a_mistaken_run_is_shown_from_where_it_parts() {
    let text = "let x = 200 in let f = proc (z) -(z, x) in let x = 100 in (f 1)";
    let folder = program("a.eopl", text)
        .with("b.scm", "(dynamic-wind + (lambda () (+ 1 2)) +)\n(call/cc (lambda (k) (dynamic-wind + (lambda () (k 5)) (lambda () (display 7)))))")
        .with("c.heap", "tag 1 int\nregisters 0 0\nfrom 1 7\n");
    folder
        .konform("trace a.eopl --mistake dynamic-scope")
        .exits(0)
        .shows("The right run\n  6  line 1  -(1, 200)  gives -199\n")
        .shows("With the mistake\n  6  line 1  -(1, 100)  gives -99\n")
        .shows("  - => -199\n  + => -99\n");
    folder
        .konform("trace a.eopl --mistake let-as-let-star")
        .shows("The two runs take the same steps.");
    folder
        .konform("trace b.scm --mistake wind-ignores-jumps")
        .shows("(display 7)  prints 7")
        .shows("  - 7\n");
    folder
        .konform("trace c.heap --mistake dynamic-scope")
        .says("changes nothing")
        .shows("does not change");
    folder.konform("trace a.eopl --mistake dynamic-scop").exits(2).says("dynamic-scope");
    folder.konform("trace a.eopl --mistake dynamic-scope --schedule 0").exits(2);
}

/// For each outcome of `explore --html`, whether it has a race and whether it loses an update.
fn races(name: &str, text: &str) -> Vec<(bool, bool)> {
    let folder = program(name, text);
    folder
        .konform(&format!("explore {name} --html page.html"))
        .exits(0)
        .shows("from every schedule");
    let page = folder.read("page.html");
    let data = page.split(r#"id="data">"#).nth(1).unwrap().split("</script>").next().unwrap();
    let data: serde_json::Value = serde_json::from_str(data).unwrap();
    let races = data["outcomes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["run"]["races"].as_array().unwrap());
    races
        .map(|races| (!races.is_empty(), races.iter().any(|race| !race["stale"].is_null())))
        .collect()
}

#[test]
fn only_steps_that_nothing_orders_are_races() {
    assert_eq!(races("a.eopl", RACE), [(true, true), (true, false)]);
    let locked = "let n = 0 m = mutex() in let f = proc (d) begin wait(m); set n = add1(n); print(n); signal(m) end
        in begin set n = 5; spawn(f); (f 0); 0 end";
    assert_eq!(races("a.eopl", locked), [(false, false)]);

    let group =
        |update: &str| races("a.plcc", &format!("let n = 0 in {{+({update}, {update}); n}}"));
    assert_eq!(group("set n = add1(n)"), [(true, true), (true, false)]);
    assert_eq!(group("atomic set n = add1(n)"), [(false, false)]);
    let one_after_another = "let n = 0 in {+(set n = 1, 0); +(0, set n = 2); n}";
    assert_eq!(races("a.plcc", one_after_another), [(false, false)]);
}

#[test]
fn a_form_under_a_prompt_is_traced() {
    let folder = program("a.scm", "(require racket/control) (+ 1 (reset (* 2 (shift k (k 3)))))");
    folder.konform("trace a.scm").exits(0).shows("EXP = (k 3)");
    folder.konform("trace a.scm --source").exits(0).shows("(* 2 3)  gives 6");
}

#[test]
fn an_inner_definition_is_no_assignment_and_an_applied_continuation_jumps() {
    let text = "(define (one) 1) (let () (define (f) b) (define b (one)) (+ 1 (call/cc (lambda (k) (* 2 (apply k (list (f))))))))";
    program("a.scm", text)
        .konform("trace a.scm --source")
        .shows("defines b = 1\n")
        .shows("gives the continuation 1   for (+ 1 □)")
        .shows("The value is 2\n");
}

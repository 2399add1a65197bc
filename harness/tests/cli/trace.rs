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

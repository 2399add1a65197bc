//! Holds the search against a plain one that merges nothing and tries every turn.

use super::*;
use crate::case::Case;
use crate::case::Prepared;
use konform_reports::explore::HangKind;
use konform_runtime::{ScheduleError, run};
use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;
use std::num::NonZeroU32;

type Transcripts = BTreeSet<Vec<String>>;

fn lower(language: &str, text: &str) -> Program {
    let name = if language.starts_with("plcc") { "a.plcc" } else { "a.eopl" };
    let case = Case::from_text(name, &format!("% lang: {language}\n{text}")).unwrap();
    let Prepared::Program(program) = case.prepare() else { panic!("a program is no image") };
    assert_eq!(program.syntax_error, None, "{text}");
    *program
}

fn lines(text: &str) -> Vec<String> {
    text.split('|').map(str::to_owned).collect()
}

fn parsed(lines: &[String]) -> Vec<Line> {
    lines.iter().map(|line| Line::parse(line)).collect()
}

fn follow(program: &Program, schedule: &str) -> Result<Vec<String>, ScheduleError> {
    let run = replay(program, &konform_register::Register, &Options::default(), &schedule.parse()?);
    Ok(texts(&run?.transcript))
}

/// The transcripts of a complete search, each checked by replaying it on another engine.
fn explored(program: &Program) -> Transcripts {
    let listing = list(program, Settings::default(), Bounds::USUAL);
    assert_eq!(listing.stopped, None);
    for witness in &listing.found {
        assert_eq!(follow(program, &witness.schedule).unwrap(), texts(&witness.transcript));
    }
    listing.found.into_iter().map(|witness| texts(&witness.transcript)).collect()
}

/// The threads on offer after `schedule`, which the error about an absent thread names.
fn offered(program: &Program, schedule: &str) -> Vec<u64> {
    match follow(program, &format!("{schedule},999")) {
        Err(ScheduleError::NotReady { ready, .. }) => ready.iter().map(|id| id.0).collect(),
        _ => Vec::new(),
    }
}

/// Runs every schedule from the start.
fn enumerated(program: &Program) -> Transcripts {
    let (mut all, mut schedules) = (Transcripts::new(), vec![String::new()]);
    while let Some(schedule) = schedules.pop() {
        let ready = offered(program, &schedule);
        if ready.is_empty() {
            all.insert(follow(program, &schedule).unwrap());
        }
        schedules.extend(ready.iter().map(|thread| format!("{schedule},{thread}")));
    }
    all
}

/// Visits every distinct state, with no turn left out. Gives the transcripts and the kinds of hang.
fn unreduced(program: &Program) -> (Transcripts, Vec<HangKind>) {
    let watch = konform_runtime::Watch::new(u64::MAX, Reduction::Full);
    let root = konform_runtime::Branch::root(program, ENGINE, &Options::default(), &watch);
    let (mut all, mut pending, mut is_blocked) = (Transcripts::new(), vec![(None, root)], false);
    let (mut seen, mut graph) = (std::collections::HashMap::new(), graph::Graph::default());
    while let Some((from, mut branch)) = pending.pop() {
        if branch.has_ended() {
            all.insert(branch.transcript().lines().map(str::to_owned).collect());
            is_blocked |= branch.has_left_threads_blocked();
            from.inspect(|&from| graph.exit(from));
            continue;
        }
        let new = graph::Node(seen.len() as u32);
        let node = *seen.entry((branch.transcript().to_owned(), branch.key())).or_insert(new);
        from.inspect(|&from| graph.connect(from, node));
        if node == new {
            branch.shrink();
            pending.extend(branch.after_each_turn().map(|next| (Some(node), next)));
        }
    }
    let livelock = graph.trap(seen.len()).map(|_| HangKind::Livelock);
    (all, livelock.into_iter().chain(is_blocked.then_some(HangKind::Blocked)).collect())
}

fn hangs(program: &Program) -> Vec<HangKind> {
    list(program, Settings::default(), Bounds::USUAL).hangs.iter().map(|hang| hang.kind).collect()
}

fn ask(program: &Program, transcript: &str, bounds: Bounds) -> Answer {
    allows(program, &parsed(&lines(transcript)), Settings::default(), bounds)
}

#[test]
fn the_search_finds_just_what_running_every_schedule_does() {
    for (language, text) in [
        ("eopl-threads", "begin spawn(proc (d) set x = 1); print(x) end"),
        ("eopl-threads", "begin spawn(proc (d) print(x)); yield(); set x = 1 end"),
        ("eopl-threads", "let m = mutex() in begin spawn(proc (d) wait(m)); wait(m) end"),
        ("eopl-full", "let p = newpair(1, 2) in begin spawn(proc (d) setleft p = 3); left(p) end"),
        ("plcc-threadcont", "let x = 1 in +(set x = add1(x), set x = 5)"),
        ("plcc-threadcont", "let x = 1 in +(-(x, x), set x = 5)"),
        ("plcc-full", "let x = 1 in +(add1(x), set x = 5)"),
        ("plcc-full", "catch h = handler() 7 in +(throw h(), y)"),
    ] {
        let program = lower(language, text);
        assert_eq!(explored(&program), enumerated(&program), "{text}");
    }
}

#[test]
fn every_ready_thread_is_offered_after_every_tick() {
    // The main thread ticks after the first `spawn`, before the second, and after its operand.
    let program = lower("eopl-threads", "begin spawn(proc (d) 1); spawn(proc (d) 2); 3 end");
    let offered = |schedule| BTreeSet::from_iter(offered(&program, schedule));
    assert_eq!(offered("0:2"), [0, 1].into());
    assert_eq!(offered("0:3"), [0, 1, 2].into());
    // A child has one turn for its body and one to end.
    assert_eq!(offered("0:3,1"), [0, 1, 2].into());
    assert_eq!(offered("0:3,1:2"), [0, 2].into());
}

fn eopl_threads() -> impl Strategy<Value = (&'static str, String)> {
    let statement = prop::sample::select(vec![
        "set x = -(x, -1)",
        "set y = x",
        "print(x)",
        "print(-(x, y))",
        "wait(m)",
        "signal(m)",
        "yield()",
        "if zero?(y) then 0 else car(x)",
        "(proc (n) begin set n = x; print(n) end 0)",
        "spawn(proc (d) set y = 7)",
    ]);
    let thread = prop::collection::vec(statement.clone(), 1..3).prop_map(|all| all.join("; "));
    let language = prop::sample::select(vec!["eopl-threads", "eopl-full"]);
    (language, thread.clone(), statement, thread).prop_map(|(language, a, b, c)| {
        let spawns = format!("spawn(proc (d) begin {a} end); spawn(proc (d) begin {b} end)");
        let body = format!("begin {spawns}; {c}; x end");
        (language, format!("let x = 0 in let y = 0 in let m = mutex() in {body}"))
    })
}

/// Threads that keep their mutexes in order, though they may leave one closed or wait for ever.
fn locking_threads() -> impl Strategy<Value = (&'static str, String)> {
    let statement = prop::sample::select(vec![
        "set x = -(x, -1)",
        "print(x)",
        "begin wait(m); set x = -(x, -1); signal(m) end",
        "begin wait(m); wait(n); signal(n); signal(m) end",
        "begin wait(n); wait(m); set y = x; signal(m); signal(n) end",
        "wait(n)",
        "set y = 1",
        "(spin 0)",
        "let own = x in begin set own = -(own, x); set y = own end",
        "let l = mutex() in begin wait(l); spawn(proc (d) signal(l)); wait(l) end",
    ]);
    let thread = prop::collection::vec(statement.clone(), 1..3).prop_map(|all| all.join("; "));
    (thread, statement.clone(), statement).prop_map(|(a, b, c)| {
        let spin = "letrec spin(d) = if zero?(y) then (spin 0) else 0";
        let body = format!("begin spawn(proc (d) begin {a} end); spawn(proc (d) {b}); {c}; x end");
        (
            "eopl-threads",
            format!(
                "let x = 0 in let y = 0 in let m = mutex() in let n = mutex() in {spin} in {body}"
            ),
        )
    })
}

fn plcc_groups() -> impl Strategy<Value = (&'static str, String)> {
    let leaf = prop::sample::select(vec!["x", "y", "2", "set x = add1(x)", "set y = 3", ".f(x)"]);
    let operand = leaf.prop_map(str::to_owned).prop_recursive(2, 4, 2, |inner| {
        (0..6, inner.clone(), inner).prop_map(|(form, a, b)| match form {
            0 => format!("/({a}, {b})"),
            1 => format!("{{{a}; {b}}}"),
            2 => format!("atomic -({a}, {b})"),
            3 => format!("set y = {a}"),
            4 => format!("if {a} then {b} else 9"),
            _ => format!("catch h = handler(v) v in -(throw h({a}), {b})"),
        })
    });
    (any::<bool>(), operand.clone(), operand).prop_map(|(closed, a, b)| {
        let body = format!("+(*(10, {a}), {b})");
        let text = format!("define x = 0 define y = 1 define f = proc(v) set v = y {body} x y");
        (if closed && !text.contains("catch") { "plcc-threadcont" } else { "plcc-full" }, text)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 30,
        // Some programs have far more states than others, so the seed fixes the time.
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn private_turns_lose_no_transcript((language, text) in prop_oneof![eopl_threads(), plcc_groups(), locking_threads()]) {
        let program = lower(language, &text);
        let all = explored(&program);
        let hangs = hangs(&program);
        prop_assert_eq!((all.clone(), hangs.clone()), unreduced(&program), "{}", text);
        for slice in (1..12).map(NonZeroU32::new) {
            let run = run(&program, ENGINE, &Options { slice, steps: Some(100_000), ..Options::default() });
            match run.limit {
                None => prop_assert!(all.contains(&texts(&run.transcript))),
                Some(_) => prop_assert!(hangs.contains(&HangKind::Livelock), "{}", text),
            }
        }
        for transcript in all.iter().take(3) {
            let answer = allows(&program, &parsed(transcript), Settings::default(), Bounds::USUAL);
            prop_assert!(matches!(answer, Answer::Yes(it) if it.transcript == *transcript));
        }
    }
}

const NOISY_WAIT: &str = "let done = 0 in
    letrec spin(n) = if zero?(done) then begin print(n); (spin -(n, -1)) end else 7
    in begin spawn(proc (d) set done = 1); (spin 0) end";

#[test]
fn a_question_about_endless_output_is_decided_by_pruning() {
    let program = lower("eopl-full", NOISY_WAIT);
    assert!(matches!(ask(&program, "0|1|2|=> 7", Bounds::USUAL), Answer::Yes(_)));
    let Answer::No(divergence) = ask(&program, "0|1|3|=> 7", Bounds::USUAL) else { panic!() };
    assert_eq!((divergence.lines_matched, divergence.next_lines), (2, lines("2|=> 7")));
    assert!(matches!(ask(&program, "0|1", Bounds::USUAL), Answer::No(_)));
}

#[test]
fn each_bound_leaves_a_search_incomplete_and_a_question_open() {
    let program = lower("eopl-full", &NOISY_WAIT.replace("print(n)", "n"));
    for (bound, bounds) in [
        (Bound::States, Bounds { states: 100, ..Bounds::USUAL }),
        (Bound::Steps, Bounds { steps: 100_000, ..Bounds::USUAL }),
        (Bound::Memory, Bounds { memory: 1, ..Bounds::USUAL }),
    ] {
        let listing = list(&program, Settings::default(), bounds);
        assert_eq!(listing.stopped, Some(bound));
        assert_eq!(listing.found[0].transcript, ["=> 7"]);
        assert_eq!(ask(&program, "=> 8", bounds), Answer::Undecided(bound));
    }
}

#[test]
fn a_schedule_that_reaches_a_limit_is_no_transcript() {
    let program = lower(
        "eopl-threads",
        "letrec deep(n) = -((deep n), 1)
         in begin spawn(proc (d) set x = 0); if zero?(x) then (deep 0) else 1 end",
    );
    let small = Settings { heap: Some(4096), ..Settings::default() };
    let listing = list(&program, small, Bounds::USUAL);
    assert_eq!((listing.stopped, listing.found.len()), (Some(Bound::Heap), 1));
    let answer = allows(&program, &[Line::parse("=> 2")], small, Bounds::USUAL);
    assert_eq!(answer, Answer::Undecided(Bound::Heap));
}

#[test]
fn a_bare_error_stands_for_any_error() {
    let program = lower("plcc-full", "+(y, /(1, 0)) 5");
    assert!(matches!(ask(&program, "=> error|=> 5", Bounds::USUAL), Answer::Yes(_)));
    assert!(matches!(ask(&program, "=> error type|=> 5", Bounds::USUAL), Answer::No(_)));
    assert!(matches!(ask(&program, "=> error|=> error", Bounds::USUAL), Answer::No(_)));
}

#[test]
fn operands_that_share_nothing_need_no_branching() {
    for language in ["plcc-full", "plcc-threadcont"] {
        let program = lower(
            language,
            "letrec f = proc(n) if n then +(.f(sub1(n)), .f(sub1(n))) else 1 in .f(6)",
        );
        let listing = list(&program, Settings::default(), Bounds { states: 5, ..Bounds::USUAL });
        assert_eq!(listing.stopped, None);
        assert_eq!(listing.found[0].transcript, ["=> 64"]);
    }
}

#[test]
fn ticks_that_pile_up_are_all_paid() {
    let program = lower(
        "eopl-full",
        "letrec down(n) = if zero?(n) then 0 else begin n; (down -(n, 1)) end
         in begin (down 70000); print(1) end",
    );
    assert_eq!(explored(&program), [lines("1|=> -1")].into());
}

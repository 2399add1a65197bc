//! Tracing changes no result, the engines' traces line up, and the pages step.

use crate::browser::{self, Page};
use crate::support::Folder;
use konform_runtime::{Engine, Options, Tracing, run, trace};
use konform_spec::language::{Family, Language};
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;

/// One program in so many of the corpus is traced.
const SAMPLE: usize = 12;

const ENGINES: [&dyn Engine; 5] = [
    &konform_cps::Cps,
    &konform_trampoline::Trampoline,
    &konform_register::Register,
    &konform_smallstep::Smallstep,
    &konform_vm::Vm,
];

pub fn trials() -> Vec<Trial> {
    let programs = konform_cases::FILES
        .iter()
        .filter_map(|file| Some((file, Family::from_extension(file.name.rsplit_once('.')?.1)?)));
    let sample = programs.step_by(SAMPLE).map(|(file, family)| {
        Trial::test(format!("tracing::corpus::{}", file.name), move || {
            traces_agree(family, &String::from_utf8_lossy(file.bytes));
            Ok(())
        })
    });
    let pages = [
        browser::trial("tracing::a_program_steps_forward_and_back", a_program_steps),
        browser::trial("tracing::a_collection_steps_forward_and_back", a_collection_steps),
    ];
    sample.chain(pages).collect()
}

/// Each trace has the transcript of a plain run and the milestones of the others, as far as it goes.
fn traces_agree(family: Family, text: &str) {
    let named = text.lines().find_map(|line| Language::builtin(line.split_once(" lang: ")?.1).ok());
    let program = named.unwrap_or(family.default_language()).lower(text);
    let options = Options { steps: Some(100_000), ..Options::default() };
    let plain = run(&program, ENGINES[0], &options);
    let tracing = Tracing { family, length: 400, width: 30, measure_live: false, schedule: None };
    // A collection at every step shows up any address that a trace keeps for too long.
    let options = Options { stress: family != Family::Scheme, ..options };
    let traces = ENGINES.map(|engine| trace(&program, engine, &options, tracing).unwrap());
    let milestones = traces.each_ref().map(|trace| {
        let shared = trace.states.iter().filter(|state| state.milestone.is_some());
        shared.map(|it| (it.milestone, it.printed, &it.threads)).collect::<Vec<_>>()
    });
    for (trace, own) in traces.iter().zip(&milestones) {
        let is_whole = !trace.is_cut && !traces[0].is_cut;
        let shared = if is_whole { usize::MAX } else { own.len().min(milestones[0].len()) };
        let start = |all: &[_]| all.iter().take(shared).copied().collect::<Vec<_>>();
        assert_eq!(start(own), start(&milestones[0]), "{}", trace.engine);
        if trace.is_cut {
            assert!(
                konform_spec::transcript::texts(&plain.transcript)
                    .join("\n")
                    .starts_with(trace.transcript.trim_end())
            );
        } else {
            assert_eq!(trace.observation.transcript, plain.transcript, "{}", trace.engine);
            assert_eq!(trace.observation.stats, plain.stats, "{}", trace.engine);
        }
    }
}

fn open(name: &str, text: &str) -> (Page, Folder) {
    let folder = Folder::new().with(name, text);
    folder.konform(&format!("trace {name} --html page.html")).exits(0);
    (Page::open(&folder.path("page.html")), folder)
}

fn a_program_steps() {
    let (mut page, _folder) = open("a.scm", "; 𝜆\n(display \"</script><b>\")\n(+ 1 (* 2 3))");
    page.click("#forward");
    assert_eq!(page.texts("mark"), ["(display \"</script><b>\")"]);
    for _ in 0..3 {
        page.press("PageDown");
    }
    assert_eq!(page.texts("#shared"), ["Every engine now applies a primitive."]);
    assert_eq!(page.texts("mark"), ["(* 2 3)"]);
    assert_eq!(page.texts("#output"), ["</script><b>"]);
    assert_eq!(page.texts("[data-engine=cps] .work"), ["(* 2 □)", "(+ 1 □)"]);
    assert_eq!(page.texts("[data-engine=smallstep] .state"), ["((+ 1 □) :: ε,\n(* 2 3))"]);
    assert_eq!(page.texts(".rule b"), ["prim.apply"]);

    let before = page.texts(".state");
    page.press("ArrowRight");
    assert_eq!(page.texts(".state .value"), ["6"; 4]);
    assert_eq!(page.texts("[data-engine=vm] .state .env"), ["[r2=6]"]);
    page.click("#back");
    assert_eq!(page.texts(".state"), before);

    page.press("End");
    assert_eq!(page.texts("#output"), ["</script><b>\n=> 7"]);
    page.click("[name=cps]");
    assert_eq!(page.texts(".engine b"), ["trampoline", "register", "smallstep", "vm"]);
    page.press("Home");
    assert_eq!(page.texts("#output"), [""]);
    page.resize(360, 700);
    assert_eq!(page.eval("document.documentElement.scrollWidth <= innerWidth"), true);
}

fn a_collection_steps() {
    let (mut page, _folder) = open("a.heap", "tag 1 int\ntag 2 ptr\nregisters 2\nfrom 1 7 2 0\n");
    page.press("ArrowRight");
    assert_eq!(page.texts(".record.forwarded .box"), ["99", "0"]);
    assert_eq!(page.texts(".pointer"), ["▲ scan", "▲ free"]);
    page.press("End");
    assert_eq!(page.texts(".record.black .box"), ["2", "2", "1", "7"]);
    assert_eq!(page.texts(".pointer"), ["▲ scan, free"]);
    page.press("ArrowLeft");
    assert_eq!(page.texts(".record.grey .box"), ["1", "7"]);
}

//! Tracing changes no result, the engines' traces line up, and a story is true to its run.

use konform_check::case::Case;
use konform_check::host::NoFiles;
use konform_check::location::Location;
use konform_check::stepping::{Request, record};
use konform_faulty::Mistake;
use konform_reports::stepper::Recorded;
use konform_runtime::{Collector, Engine, Options, Tracing, narrate, run, trace};
use konform_spec::language::{Family, Language};
use konform_spec::trace::story::{Listing, Telling};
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
    let mistakes =
        Trial::test("tracing::a_mistake_that_changes_a_transcript_parts_the_runs", || {
            mistakes_part();
            Ok(())
        });
    sample.chain([mistakes]).collect()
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

    // Objects keep their identity, however often they are moved or their words are used again.
    let story = |collector, stress| {
        let (listing, telling) = (Listing::new(text, family, 0), Telling { length: 60, width: 30 });
        let options = Options { collector, stress, ..options.clone() };
        narrate(&program, ENGINES[2], &options, listing, telling, None).unwrap()
    };
    let calm = story(Collector::Copying, false);
    for collector in [Collector::Copying, Collector::MarkSweep, Collector::Refcount] {
        let stressed = story(collector, options.stress);
        assert_eq!(format!("{:#?}", stressed.steps), format!("{:#?}", calm.steps), "{collector}");
    }
    if !calm.is_cut {
        let lines: Vec<_> = calm.transcript.lines().collect();
        assert_eq!(lines, konform_spec::transcript::texts(&plain.transcript));
    }
    for step in &calm.steps {
        assert!(text.contains('•') || !step.code.contains('•'), "{step:?}");
    }
}

/// Each mistake is tried on a few of the cases that cite its rule.
fn mistakes_part() {
    let read = |location| Case::read(&NoFiles, &location, None).unwrap();
    let cases: Vec<Case> = Location::builtins("").into_iter().map(read).collect();
    let mut parted = 0;
    for mistake in Mistake::all() {
        for case in cases.iter().filter(|case| case.cites(mistake.rule().name)).take(2) {
            let options = case.directives.settings.options();
            let request =
                Request { mistakes: &[mistake], options, length: 200, ..Request::default() };
            let recording = record(case, &request).unwrap();
            let Recorded::Mistaken(runs) = &recording.recorded else { continue };
            if !recording.is_cut() {
                let subject = konform_check::mistakes::subject(case, Collector::Copying);
                let answer = subject.run(&[mistake], ENGINES[2], &request.options);
                let lines: Vec<_> = runs.wrong.transcript.lines().collect();
                assert_eq!(lines, konform_spec::transcript::texts(&answer.transcript), "{mistake}");
                let differs = runs.right.transcript != runs.wrong.transcript;
                assert!(runs.parting.is_some() || !differs, "{mistake} in {}", case.name);
            }
            parted += usize::from(runs.parting.is_some());
        }
    }
    assert!(parted > 50, "{parted}");
}

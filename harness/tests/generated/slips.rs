//! The corpus catches every derived slip in every language, and the fuzzer reaches each.

use crate::support::Folder;
use konform_check::answer::judge::alike;
use konform_check::language::ChosenLanguage;
use konform_faulty::{Slip, Subject};
use konform_hunt::{Liberties, Series, Target, Version};
use konform_runtime::Options;
use konform_spec::language::{Family, Language, Recursion};
use konform_spec::observation::LimitKind;
use libtest_mimic::{Failed, Trial};

/// How many programs the fuzzer gets to reach a slip.
const PROGRAMS: u64 = 20_000;
/// How many are tried on the slips that are said not to show.
const PROGRAMS_IN_VAIN: u64 = 1_000;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for language in Language::builtins().into_iter().filter(|it| it.family() != Family::Scheme) {
        let name = language.name().to_owned();
        let is_slow = name != "eopl-exceptions";
        let fuzzing = Trial::test(format!("slips::fuzzed::{name}"), move || are_reached(language));
        trials
            .push(fuzzing.with_kind(if is_slow { "slow" } else { "" }).with_ignored_flag(is_slow));
        trials.push(Trial::test(format!("slips::caught::{name}"), move || are_caught(&name)));
    }
    trials
}

/// The language's own selection catches every slip and every named mistake.
fn are_caught(language: &str) -> Result<(), Failed> {
    let report = Folder::new().konform(&format!("mutants --lang {language} --json -j 1")).json();
    let [slips, mistakes] = ["slips", "mutants"].map(|key| report[key].as_array().unwrap());
    assert!(slips.len() > 30, "only {} slips were tried", slips.len());
    let missed = slips.iter().chain(mistakes).filter(|it| it["caught"] != true);
    none(missed.map(|it| format!("{} is missed", it["name"])))
}

/// Random programs show just the slips that are said to show.
fn are_reached(language: Language) -> Result<(), Failed> {
    let mut left = Slip::of(&language);
    let mut hidden: Vec<_> = Slip::derived(&language).filter(|it| !left.contains(it)).collect();
    let mut wrong = Vec::new();
    let target = Target::Programs(ChosenLanguage::builtin(language.clone()));
    // A small heap asks for tail calls, which not every language does.
    let small_heap = language.recursion() >= Recursion::Tail;
    let liberties = Liberties { small_heap, ..Liberties::NONE };
    let series = Series::new(target, 0, liberties, Version::NEWEST);
    for sample in (0..PROGRAMS).map(|index| series.sample(index)) {
        let subject = Subject::program(&language, &sample.text);
        let right = subject.run(&[], &konform_register::Register, &sample.options());
        let options = Options { steps: Some(10 * right.steps + 1_000), ..sample.options() };
        let shows = |slip: &mut Slip| {
            right.limit.is_none()
                && slip.needs_heap_limit() == sample.settings.heap.is_some()
                && subject.has_site_of(*slip)
                && subject.slip(*slip, &options).is_some_and(|it| {
                    it.limit != Some(LimitKind::Steps) && !alike(&right.transcript, &it.transcript)
                })
        };
        left.retain_mut(|slip| !shows(slip));
        // Under threads or groups any slip can shift a tick, which no grader would ask about.
        if sample.index < PROGRAMS_IN_VAIN && !language.is_concurrent() {
            let shown = hidden.extract_if(.., shows);
            wrong.extend(shown.map(|slip| format!("{slip} does show, in {}", sample.text)));
        } else if left.is_empty() {
            break;
        }
    }
    none(left.iter().map(|slip| format!("{slip} is not reached")).chain(wrong))
}

fn none(complaints: impl Iterator<Item = String>) -> Result<(), Failed> {
    let complaints = Vec::from_iter(complaints);
    if complaints.is_empty() { Ok(()) } else { Err(complaints.join("\n").into()) }
}

//! The built-in corpus catches every planted mistake, and diagnosis gives each its own name.

use konform_faulty::{Mistake, Topic};
use konform_runtime::Collector;
use konform_spec::language::Language;
use libtest_mimic::{Failed, Trial};
use pretty_assertions::assert_eq;
use serde_json::Value;
use std::process::Command;
use std::sync::LazyLock;
use strum::VariantArray;

const KONFORM: &str = env!("CARGO_BIN_EXE_konform");

/// These show only under a heap limit, of which an outside interpreter is not told.
const SILENT: [Mistake; 2] = [Mistake::TailCallKeepsFrame, Mistake::ClosureKeepsEverything];

pub fn trials() -> Vec<Trial> {
    let each = Mistake::all().map(|mistake| {
        Trial::test(format!("mistakes::{mistake}"), move || {
            is_caught(mistake)?;
            is_named(&[mistake])
        })
    });
    let pairs = [
        [Mistake::DynamicScope, Mistake::LazyLet],
        [Mistake::LetAsLetStar, Mistake::HandlerInsideOwnTry],
        [Mistake::SignalWakesAll, Mistake::YieldDoesNothing],
    ];
    let pairs = pairs.map(|pair| {
        Trial::test(format!("mistakes::{}_with_{}", pair[0], pair[1]), move || is_named(&pair))
    });
    let slow = [
        Trial::test("mistakes::through_impl::by_topic", || through_impl(Reach::Topic)),
        Trial::test("mistakes::through_impl::by_language", || through_impl(Reach::Language)),
    ];
    let slow = slow.map(|trial| trial.with_kind("slow").with_ignored_flag(true));
    each.chain(pairs).chain(slow).collect()
}

fn is_caught(mistake: Mistake) -> Result<(), Failed> {
    static SURVEY: LazyLock<Value> = LazyLock::new(|| konform(&["mutants"]));
    let mut mutants = SURVEY["mutants"].as_array().into_iter().flatten();
    let is_caught = mutants.any(|it| it["name"] == mistake.name() && it["caught"] == true);
    if is_caught { Ok(()) } else { Err("no built-in case catches it".into()) }
}

fn is_named(mistakes: &[Mistake]) -> Result<(), Failed> {
    let told = mistakes.iter().filter(|mistake| !SILENT.contains(mistake));
    let mut expected: Vec<_> = told.map(|mistake| mistake.name()).collect();
    let mut named = konform_check::mistakes::rehearse(mistakes);
    expected.sort();
    named.sort();
    assert_eq!(named, expected);
    Ok(())
}

/// Which of a language's cases a mistake is checked on.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// Those on the topic of its rule, as in a small assignment.
    Topic,
    Language,
}

/// Checks each mistake as an outside interpreter, and asks that nine in ten are named.
fn through_impl(reach: Reach) -> Result<(), Failed> {
    let mut right = 0;
    for mistake in Mistake::all() {
        let (cases, setting) = exercise(mistake, reach);
        let command =
            format!("'{KONFORM}' run {setting} --mistake {mistake} --steps 20000000 {{file}}");
        let cases: Vec<_> = cases.iter().map(String::as_str).collect();
        let report =
            konform(&[&["check", "--include=deep", "--impl", &command], &cases[..]].concat());
        let diagnoses = report["diagnoses"].as_array().into_iter().flatten();
        let named: Vec<_> = diagnoses.filter_map(|diagnosis| diagnosis["name"].as_str()).collect();
        right += usize::from(named == [mistake.name()]);
        println!("{mistake} ({setting}): {} failed, named {named:?}", report["failed"]);
    }
    let all = Mistake::all().count();
    println!("{right} of {all} named rightly");
    if 10 * right >= 9 * all { Ok(()) } else { Err("too few were named".into()) }
}

/// The arguments that choose the cases, and the flags that tell the interpreter what they are in:
/// the first language or collector that can have the mistake.
fn exercise(mistake: Mistake, reach: Reach) -> (Vec<String>, String) {
    let builtin = Language::builtins().into_iter().find(|it| mistake.applies_to(it));
    let exercises =
        (mistake.topic() == Topic::Exercises).then_some("builtin:exercises/language.toml");
    if let Some(name) = builtin.as_ref().map(Language::name).or(exercises) {
        let topic = mistake.rule().name.split('.').next().filter(|_| reach == Reach::Topic);
        let cases =
            topic.map(|it| format!("--rule={it}")).into_iter().chain([format!("--lang={name}")]);
        return (cases.collect(), format!("--lang {name} --slice {{slice}}"));
    }
    let collector = Collector::VARIANTS.iter().find(|&&it| mistake.applies_to_collector(it));
    let collector = collector.expect("a mistake applies to something");
    let directive = format!("gc: {collector}");
    let images = konform_cases::FILES.iter().filter(|file| {
        file.name.ends_with(".heap") && String::from_utf8_lossy(file.bytes).contains(&directive)
    });
    (images.map(|file| format!("builtin:{}", file.name)).collect(), format!("--gc {collector}"))
}

fn konform(arguments: &[&str]) -> Value {
    let output = Command::new(KONFORM).args(arguments).arg("--json").output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    serde_json::from_slice(&output.stdout).expect(&complaint)
}

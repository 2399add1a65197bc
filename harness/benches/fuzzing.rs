//! How fast `konform fuzz` runs, how soon it finds each known mistake, and how small it shrinks it.

mod measure;

use anyhow::{Context, Result};
use konform_faulty::{Mistake, Topic};
use konform_spec::language::Language;
use measure::{Measurement, best_of, is_chosen, konform};
use serde_json::Value;

const PROGRAMS: u32 = 10_000;
/// No built-in language has the forms of the book's exercises.
const EXERCISES: &str = "builtin:exercises/language.toml";

fn main() -> Result<()> {
    if is_chosen("throughput") {
        throughput()?;
    }
    if is_chosen("mistakes") {
        mistakes()?;
    }
    Ok(())
}

fn throughput() -> Result<()> {
    println!("| Language | Programs a second | End with a value | Megabytes |\n|---|--:|--:|--:|");
    for language in ["eopl-full", "eopl-call-by-need", "plcc-handler", "plcc-full", "scheme"] {
        let (run, report) = fuzz(3, &["--lang", language, "--jobs", "2"])?;
        let programs = number(&report["programs"])? as f64;
        let speed = programs / run.time.as_secs_f64();
        let share = 100.0 * number(&report["ended_with_value"])? as f64 / programs;
        println!("| {language} | {speed:.0} | {share:.0}% | {:.0} |", run.megabytes);
    }
    Ok(())
}

/// Each mistake is tried in the first language that can have it, which is the smallest.
fn mistakes() -> Result<()> {
    println!("\n| Mistake | Language | Programs | Tokens |\n|---|---|--:|--:|");
    let (mut programs, mut sequential) = (Vec::new(), Vec::new());
    for mistake in Mistake::all() {
        let language = Language::builtins().into_iter().find(|it| mistake.applies_to(it));
        let other = if mistake.topic() == Topic::Exercises { EXERCISES } else { "heap" };
        let name = language.as_ref().map_or(other, Language::name);
        let (_, report) = fuzz(1, &["--lang", name, "--mistake", mistake.name()])?;
        let Some(found) = report["found"].get(0) else {
            println!("| {mistake} | {name} | not found | |");
            continue;
        };
        let (needed, tokens) = (number(&report["programs"])?, number(&found["tokens"])?);
        println!("| {mistake} | {name} | {needed} | {tokens} |");
        programs.push(needed);
        sequential.extend(language.filter(|it| !it.is_concurrent()).map(|_| tokens));
    }
    let within = |all: &[u64], most| all.iter().filter(|&&it| it <= most).count();
    println!(
        "\nOf {} mistakes, {} fall within {PROGRAMS} programs and {} within 1000. Of the {} found \
         in sequential languages, {} shrink to 30 tokens or fewer.",
        Mistake::all().count(),
        programs.len(),
        within(&programs, 1_000),
        sequential.len(),
        within(&sequential, 30),
    );
    Ok(())
}

fn fuzz(runs: usize, arguments: &[&str]) -> Result<(Measurement, Value)> {
    let out = tempfile::tempdir()?;
    let mut command = konform(["fuzz", "--json", "--count", &PROGRAMS.to_string()]);
    let run = best_of(runs, command.args(arguments).arg("--out").arg(out.path()))?;
    let report =
        serde_json::from_str(&run.output).with_context(|| format!("{command:?} failed"))?;
    Ok((run, report))
}

fn number(field: &Value) -> Result<u64> {
    field.as_u64().context("the report lacks a number")
}

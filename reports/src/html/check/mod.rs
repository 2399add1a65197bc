//! The results of a check as one page.
//!
//! The cases go into it as compact data, from which its script draws only what is looked at. That
//! keeps the page of a whole corpus small.

mod case;

use crate::check::{CheckReport, Configuration};
use crate::terminal::{self, plain};
use case::CaseData;
use konform_spec::observation::{MachineFigures, ObjectKind};
use konform_spec::rules::{CHAPTERS, Rule};
use minijinja::context;
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};
use strum::VariantArray;

/// The most failures that are described to a reader whose browser runs no script.
const FAILURES_WITHOUT_SCRIPT: usize = 50;

/// The page.
pub fn render(report: &CheckReport) -> String {
    let runs = || report.cases.iter().flat_map(|case| case.runs()).map(|(run, _)| run);
    let configurations = distinct(runs().map(|run| &run.configuration));
    let engines = distinct(configurations.iter().map(|it| it.engine.as_str()));
    let (failed, passed): (Vec<_>, Vec<_>) = report.cases.iter().partition(|case| !case.passed());
    let cases = failed.iter().chain(&passed);
    let data = Data {
        cases: cases.map(|case| CaseData::new(case, &engines, &configurations)).collect(),
        figures: crate::baseline::figures(&MachineFigures::default()).map(|(name, _)| name),
        objects: ObjectKind::VARIANTS,
        engines,
        configurations,
    };
    let chapters = coverage(report);
    let accounts = failed.iter().take(FAILURES_WITHOUT_SCRIPT).map(|it| terminal::check::case(it));
    let context = context! {
        passed => report.passed,
        failed => report.failed,
        shard => report.shard.map(|shard| shard.to_string()),
        diagnoses => report.diagnoses,
        causes => report.causes.iter().map(|it| (it.headline(), &it.cases)).collect::<Vec<_>>(),
        dialect => report.dialect,
        shortfall => report.dialect.as_ref().and_then(crate::causes::Dialect::shortfall),
        style => report.style.as_ref().map(super::style),
        runs => runs().count(),
        rules => Rule::all().iter().filter(|rule| rule.chapter.has_cases()).count(),
        covered => chapters.iter().map(|chapter| chapter.covered).sum::<usize>(),
        accounts => accounts.map(|account| case::excerpt(&plain(&account))).collect::<Vec<_>>(),
        chapters,
        data,
    };
    super::render("check.html", context)
}

/// What the script draws from. `check-data.js` declares the same types.
#[derive(Serialize)]
struct Data<'a> {
    engines: Vec<&'a str>,
    configurations: Vec<&'a Configuration>,
    /// The names of a run's figures, in their order.
    figures: [&'static str; 5],
    /// The names of an outcome's counts, in their order.
    objects: &'static [ObjectKind],
    /// The failures come first.
    cases: Vec<CaseData<'a>>,
}

/// Each item once, in order of first appearance. There are only ever a few.
fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}

#[derive(Serialize)]
struct ChapterCoverage {
    title: &'static str,
    /// How many of its rules some case cites.
    covered: usize,
    /// How many of them a failing case cites.
    broken: usize,
    rules: Vec<RuleCoverage>,
}

#[derive(Clone, Copy, Serialize)]
struct RuleCoverage {
    name: &'static str,
    cases: usize,
    failed: usize,
}

fn coverage(report: &CheckReport) -> Vec<ChapterCoverage> {
    let uncited = |rule: &Rule| (rule.name, RuleCoverage { name: rule.name, cases: 0, failed: 0 });
    let mut tally: HashMap<&str, RuleCoverage> = Rule::all().iter().map(uncited).collect();
    for case in &report.cases {
        for name in case.rules.iter().map(String::as_str).collect::<BTreeSet<_>>() {
            if let Some(rule) = tally.get_mut(name) {
                rule.cases += 1;
                rule.failed += usize::from(!case.passed());
            }
        }
    }
    let chapters = CHAPTERS.iter().filter(|chapter| chapter.has_cases()).map(|chapter| {
        let own = Rule::all().iter().filter(|rule| rule.chapter.file == chapter.file);
        let rules: Vec<RuleCoverage> = own.map(|rule| tally[rule.name]).collect();
        ChapterCoverage {
            title: chapter.title(),
            covered: rules.iter().filter(|rule| rule.cases > 0).count(),
            broken: rules.iter().filter(|rule| rule.failed > 0).count(),
            rules,
        }
    });
    chapters.filter(|chapter| !chapter.rules.is_empty()).collect()
}

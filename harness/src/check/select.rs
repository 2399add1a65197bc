//! Choosing cases: by tag, by rule, by shard, and by language with borrowing.

use super::{Matrix, Plan};
use crate::case::{Case, Prepared, Subject};
use crate::error::did_you_mean;
use crate::execute::{catch_panic, in_parallel};
use crate::language::ChosenLanguage;
use crate::location::Location;
use anyhow::{Result, bail, ensure};
use konform_reports::check::{CaseResult, Problem};
use konform_reports::shard::Shard;
use konform_runtime::Engine;
use konform_spec::rules::Rule;
use std::collections::BTreeSet;
use std::num::NonZeroUsize;

/// The steps that a borrowed case gets before its cost at home is looked into.
const TRIAL_STEPS: u64 = 200_000;
/// How many times its steps at home a borrowed case may take. Beyond that it is taken to loop.
const TRIAL_FACTOR: u64 = 4;

/// Which cases are wanted. Each part that is given must be satisfied.
#[derive(Clone, Debug, Default)]
pub(crate) struct Filter {
    /// The cases written for this language, and those that it can borrow.
    pub language: Option<ChosenLanguage>,
    /// The cases with any of these tags.
    pub tags: Vec<String>,
    /// The cases that cite any of these rules, or any rule of a topic named here.
    pub rules: Vec<String>,
    /// One part of those.
    pub shard: Option<Shard>,
}

/// The cases that a filter chose.
#[derive(Debug, Default)]
pub(crate) struct Selection {
    /// Those to run, the borrowed ones already in their new language.
    pub cases: Vec<Case>,
    /// A result for each file that is not a valid case, of which nobody can say if it is wanted.
    pub invalid: Vec<CaseResult>,
    /// How many were wanted but for their language.
    pub not_borrowed: usize,
}

impl Filter {
    /// Reads the cases at `locations` and keeps the wanted ones. `reference` decides what can be
    /// borrowed. To choose nothing is an error, though one shard of several may be empty.
    pub(crate) fn select(
        &self,
        locations: &[Location],
        reference: &dyn Engine,
        jobs: Option<NonZeroUsize>,
    ) -> Result<Selection> {
        let mut all: Vec<_> = locations.iter().map(|at| (at, Case::read(at, None))).collect();
        self.refuse_unknown_names(&all.iter().flat_map(|(_, case)| case).collect::<Vec<_>>())?;
        all.retain(|(_, case)| case.as_ref().map_or(true, |case| self.wants(case)));
        ensure!(!all.is_empty(), "none of these cases has the tags and rules asked for");

        let mut selection = Selection::default();
        for (position, (location, case)) in all.into_iter().enumerate() {
            match case {
                _ if self.shard.is_some_and(|shard| !shard.holds(position)) => {}
                Ok(case) => selection.cases.push(case),
                Err(error) => {
                    let mut result = CaseResult::new(location.name());
                    result.fail(Problem::Invalid { message: format!("{error:#}") });
                    selection.invalid.push(result);
                }
            }
        }
        if let Some(language) = &self.language {
            let cases =
                in_parallel(&selection.cases, jobs, |case| adopt(case, language, reference))?;
            selection.not_borrowed = cases.iter().filter(|case| case.is_none()).count();
            selection.cases = cases.into_iter().flatten().collect();
            ensure!(
                self.shard.is_some()
                    || !selection.cases.is_empty()
                    || !selection.invalid.is_empty(),
                "none of these cases is written for `{}` or has an expectation that holds there",
                language.name()
            );
        }
        Ok(selection)
    }

    fn wants(&self, case: &Case) -> bool {
        (self.tags.is_empty() || self.tags.iter().any(|tag| case.directives.tags.contains(tag)))
            && (self.rules.is_empty() || self.rules.iter().any(|rule| cites(case, rule)))
    }

    /// Beside a right name, a misspelt one would quietly choose too few cases.
    fn refuse_unknown_names(&self, cases: &[&Case]) -> Result<()> {
        let tags: BTreeSet<&str> =
            cases.iter().flat_map(|case| &case.directives.tags).map(String::as_str).collect();
        if let Some(tag) = self.tags.iter().find(|tag| !tags.contains(tag.as_str())) {
            bail!("none of these cases has the tag `{tag}`{}", did_you_mean(tag, tags));
        }
        if let Some(rule) = self.rules.iter().find(|rule| !cases.iter().any(|c| cites(c, rule))) {
            let others = Rule::all().iter().map(|rule| rule.name).filter(|name| name != rule);
            bail!("none of these cases cites the rule `{rule}`{}", did_you_mean(rule, others));
        }
        Ok(())
    }
}

/// Whether `case` cites `wanted`, which is a rule's name or the topic before its dot.
pub(crate) fn cites(case: &Case, wanted: &str) -> bool {
    case.rules().any(|rule| rule == wanted || rule.split('.').next() == Some(wanted))
}

/// `case` as a case of `language`: itself if it was written for it, and otherwise borrowed, if
/// the language admits the program and `reference` meets the expectation there.
pub(crate) fn adopt(
    case: &Case,
    language: &ChosenLanguage,
    reference: &dyn Engine,
) -> Option<Case> {
    let home = case.language()?;
    if **home == **language {
        return Some(case.clone());
    }
    if home.family() != language.family() || case.directives.expect.is_empty() {
        return None;
    }
    let borrowed = Case {
        subject: Subject::Program(language.clone()),
        borrowed_from: Some(home.name().to_owned()),
        ..case.clone()
    };
    let prepared = catch_panic(|| borrowed.prepare());
    if matches!(prepared, Ok(Prepared::Program(program)) if program.syntax_error.is_some()) {
        return None;
    }
    holds(&borrowed, case, reference).then_some(borrowed)
}

/// A program that ends at home may loop abroad, and finding that out must not take a full budget.
fn holds(borrowed: &Case, at_home: &Case, reference: &dyn Engine) -> bool {
    let plan = Plan::new(vec![reference], Matrix::new());
    let within = |steps| Plan { steps: Some(steps), ..plan.clone() }.check(borrowed);
    let trial = within(TRIAL_STEPS);
    if !matches!(trial.problems[..], [Problem::Limit { gave_up: true, .. }]) {
        return trial.passed();
    }
    let steps = plan.check(at_home).runs().map(|(run, _)| run.machine.steps).sum::<u64>();
    within(steps.saturating_mul(TRIAL_FACTOR)).passed()
}

//! Choosing cases: by tag, by rule, by shard, and by language with borrowing.

use crate::answer::Program;
use crate::case::{Case, Subject};
use crate::error::did_you_mean;
use crate::execute::catch_panic;
use crate::host::{Files, Workers};
use crate::language::ChosenLanguage;
use crate::location::Location;
use crate::plan::{Matrix, Plan};
use crate::quirks;
use anyhow::{Result, bail, ensure};
use konform_reports::check::{CaseResult, Problem};
use konform_reports::shard::Shard;
use konform_runtime::Engine;
use konform_spec::language::Language;
use konform_spec::rules::Rule;
use std::collections::BTreeSet;

/// The steps that a borrowed case gets before its cost at home is looked into.
const TRIAL_STEPS: u64 = 200_000;
/// How many times its steps at home a borrowed case may take. Beyond that it is taken to loop.
const TRIAL_FACTOR: u64 = 4;

/// The steps that a case gets under an instructor's profile, where it may loop.
const PROFILE_STEPS: u64 = 20_000_000;

/// Which cases are wanted by what they say of themselves. Each part that is given must be satisfied.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    /// The cases with any of these tags.
    pub tags: Vec<String>,
    /// The cases that cite any of these rules, or any rule of a topic named here.
    pub rules: Vec<String>,
    /// None of the cases with these tags.
    pub without: Vec<String>,
}

/// Which cases are wanted. Each part that is given must be satisfied.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    /// The cases written for this language, and those that it can borrow.
    pub language: Option<ChosenLanguage>,
    pub labels: Labels,
    /// One part of those.
    pub shard: Option<Shard>,
    pub audience: Audience,
}

/// Whom the cases are for.
#[derive(Clone, Debug, Default)]
pub enum Audience {
    #[default]
    Engines,
    /// An outside interpreter, which may read more than konform does in the files that are `named`.
    Outside { named: Vec<Location> },
}

impl Audience {
    fn take(&self, case: &Case, language: &ChosenLanguage, reference: &dyn Engine) -> Option<Case> {
        let Audience::Outside { named } = self else { return adopt(case, language, reference) };
        let as_it_is = || Case { subject: Subject::Program(language.clone()), ..case.clone() };
        if matches!(case.location, Location::Builtin(_)) {
            let is_of_base = case.language().map(|home| home.name()) == language.base();
            if language.is_profile() && !is_of_base && case.has_tag("ticks") {
                // It is about another table of ticks, and could hold under this one only by chance.
                return None;
            }
            // A syntax error of the base language stays one, unless the dialect reads it.
            let is_still_wrong = language.is_profile() && is_of_base && !case.parses();
            let borrowed_from = case.language().map(|home| home.name().to_owned());
            let refused = is_still_wrong.then(|| Case { borrowed_from, ..as_it_is() });
            let refused = || Some(quirks::marked(refused.filter(|it| !it.parses())?, reference));
            return in_language(case, language, reference).or_else(refused);
        }
        let is_meant = named.contains(&case.location)
            && case.directives.lang.is_none()
            && !case.directives.expect.is_empty()
            && case.language()?.family() == language.family();
        adopt(case, language, reference).or_else(|| is_meant.then(as_it_is))
    }
}

/// The cases that a filter chose.
#[derive(Debug, Default)]
pub struct Selection {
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
    pub fn select(
        &self,
        files: &dyn Files,
        locations: &[Location],
        reference: &dyn Engine,
        workers: &impl Workers,
    ) -> Result<Selection> {
        let mut all: Vec<_> =
            locations.iter().map(|at| (at, Case::read(files, at, None))).collect();
        let valid = || all.iter().flat_map(|(_, case)| case);
        let tags = tags_of(valid());
        if let Some(tag) = self.labels.tags.iter().find(|tag| !tags.contains(tag.as_str())) {
            bail!("none of these cases has the tag `{tag}`{}", did_you_mean(tag, tags));
        }
        for rule in &self.labels.rules {
            if let Some(hint) = uncited(rule, valid()) {
                bail!("none of these cases cites the rule `{rule}`{hint}");
            }
        }
        all.retain(|(_, case)| case.as_ref().map_or(true, |case| self.labels.admit(case)));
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
            let cases = workers
                .map(&selection.cases, |case| self.audience.take(case, language, reference))?;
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
}

impl Labels {
    /// Whether `case` has the labels asked for.
    pub fn admit(&self, case: &Case) -> bool {
        (self.tags.is_empty() || self.tags.iter().any(|tag| case.has_tag(tag)))
            && (self.rules.is_empty() || self.rules.iter().any(|rule| case.cites(rule)))
            && !self.without.iter().any(|tag| case.has_tag(tag))
    }
}

/// The tags that some cases have. Beside a right name, a misspelt one would quietly choose too few.
pub fn tags_of<'a>(cases: impl IntoIterator<Item = &'a Case>) -> BTreeSet<&'a str> {
    cases.into_iter().flat_map(|case| &case.directives.tags).map(String::as_str).collect()
}

/// If none of `cases` cites `rule`, a remark that offers the nearest name, which may be empty.
pub fn uncited<'a>(rule: &str, cases: impl IntoIterator<Item = &'a Case>) -> Option<String> {
    let others = Rule::all().iter().map(|rule| rule.name).filter(|&name| name != rule);
    (!cases.into_iter().any(|case| case.cites(rule))).then(|| did_you_mean(rule, others))
}

/// `case` as a case of `language`: itself if it was written for it, and otherwise borrowed, if
/// the language admits the program and `reference` meets the expectation there. A profile also
/// borrows a case that it admits in translation.
pub fn adopt(case: &Case, language: &ChosenLanguage, reference: &dyn Engine) -> Option<Case> {
    let home = case.language()?;
    if **home == **language {
        return Some(quirks::marked(case.clone(), reference));
    }
    if home.family() != language.family() || case.directives.expect.is_empty() {
        return None;
    }
    let borrowed = Case {
        subject: Subject::Program(language.clone()),
        borrowed_from: Some(home.name().to_owned()),
        ..case.clone()
    };
    let is_right =
        |moved: &Case| catch_panic(|| moved.parses()) != Ok(false) && holds(moved, case, reference);
    let adopted = if language.profile().scheme_subset().is_some() {
        // A program may parse there, and still mention a procedure that the subset lacks.
        case.translated(language).filter(|moved| holds(moved, case, reference))
    } else if is_right(&borrowed) {
        Some(borrowed)
    } else {
        let translated = language.is_profile().then(|| case.translated(language))??;
        (translated.is_translated && is_right(&translated)).then_some(translated)
    };
    adopted.map(|case| quirks::marked(case, reference))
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

/// The built-in language that an instructor's profile extends.
pub fn base_of_profile(language: &ChosenLanguage) -> Option<ChosenLanguage> {
    let base = Language::builtin(language.base()?).ok().filter(|_| language.is_profile())?;
    Some(ChosenLanguage::builtin(base))
}

/// `case` as a case of `language`. A profile also takes the cases of the language that it extends,
/// with the transcripts that they have under the profile.
pub fn in_language(case: &Case, language: &ChosenLanguage, reference: &dyn Engine) -> Option<Case> {
    if let Some(adopted) = adopt(case, language, reference) {
        return Some(adopted);
    } else if language.profile().scheme_subset().is_some() {
        // A subset changes no meaning, so another transcript could only say what it lacks.
        return None;
    }
    let at_base = adopt(case, &base_of_profile(language)?, reference).filter(Case::parses)?;
    let borrowed_from = at_base.borrowed_from.clone();
    let moved = Case { borrowed_from, ..at_base.translated(language)? };
    restated(quirks::marked(moved, reference), reference)
}

/// `case` with the transcript that `reference` gives it, where it was written for other settings.
pub fn restated(mut case: Case, reference: &dyn Engine) -> Option<Case> {
    // What its comments and rules say is no longer so.
    let slice = case.directives.settings.slice.map(|slice| format!("% slice: {slice}\n"));
    case.text = slice.unwrap_or_default() + &Program::from(&case).without_comments();
    case.directives.rules.clear();
    case.directives.counts.clear();
    case.directives.expect.clear();
    let plan = Plan { steps: Some(PROFILE_STEPS), ..Plan::new(vec![reference], Matrix::new()) };
    plan.settle(&case).ok()
}

//! Chooses built-in cases for an assignment's language, by tag and by rule.

use super::file::{AssignmentFile, GroupTable, Include, Schedule};
use super::groups::Chooser;
use super::{Group, Question, mistake};
use crate::Case;
use crate::case::{Prepared, Subject};
use crate::check::select::{adopt, cites};
use crate::check::{Matrix, Plan};
use crate::error::{did_you_mean, unknown};
use crate::language::ChosenLanguage;
use crate::location::Location;
use crate::outside::Program;
use crate::outside::cases::{is_asked, with_expectation};
use konform_runtime::{Collector, Engine};
use konform_spec::diagnostic::Diagnostic;
use konform_spec::language::Language;
use konform_spec::rules::Rule;
use std::collections::BTreeSet;
use std::sync::LazyLock;
use toml::Spanned;

/// The steps that a case gets under an instructor's profile, where it may loop.
const PROFILE_STEPS: u64 = 20_000_000;

/// The cases that say by their tags what they depend on. The recorded ones do not.
pub(super) static WRITTEN: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let all = Location::find_cases(&[]).unwrap_or_default();
    let written = all.iter().filter(|location| !location.name().starts_with("recorded/"));
    written.filter_map(|location| Case::read(location, None).ok()).collect()
});

impl Chooser<'_> {
    /// The cases that a group's `tags` and `rules` choose. To choose none is a mistake.
    pub(super) fn built_in_questions(
        &self,
        table: &GroupTable,
        group: &Group,
    ) -> Result<Vec<Question>, Diagnostic> {
        let mut asked = group.include.clone();
        asked.extend(self.language.map(asked_by_profile).unwrap_or_default());
        let named = |tag: &str| table.tags.iter().any(|it| it.get_ref() == tag);
        asked.extend(ON_REQUEST.iter().filter(|(tag, _)| named(tag)).map(|(_, include)| include));
        let collector = table.gc.map_or(Collector::default(), |name| name.0);
        let takes_images = self.language.is_none() || table.gc.is_some() || named("images");

        let wanted = WRITTEN.iter().filter(|case| {
            let has = |tag: &Spanned<String>| has_tag(case, tag.get_ref());
            (table.tags.is_empty() || table.tags.iter().any(has))
                && (table.rules.is_empty()
                    || table.rules.iter().any(|it| cites(case, it.get_ref())))
                && !self.file.without.iter().chain(&table.without).any(has)
                && is_fair(case, &asked, group.schedule)
        });
        let cases = wanted.filter_map(|case| match case.subject {
            Subject::Image => (takes_images && is_for(case, collector)).then(|| case.clone()),
            Subject::Program(_) => in_language(case, self.language?, self.reference),
        });
        let questions: Vec<_> =
            cases.map(|case| Question { name: case.name.clone(), case }).collect();
        match table.tags.first().or(table.rules.first()).filter(|_| questions.is_empty()) {
            Some(first) => Err(mistake(first, "no built-in case of this language fits").with_help(
                "cases about dummy values, the initial environment, quirks and limits need \
                 `include`, and those about ticks need `schedule = \"exact\"`",
            )),
            None => Ok(questions),
        }
    }
}

/// The tags of what differs from course to course, and what asks for each.
const ON_REQUEST: [(&str, Include); 4] = [
    ("dummy", Include::DummyValues),
    ("initial-env", Include::InitialEnv),
    ("quirk", Include::Quirks),
    ("limit", Include::Limits),
];

/// Whether a case depends on nothing but what the assignment asks for.
pub(super) fn is_fair(case: &Case, asked: &[Include], schedule: Schedule) -> bool {
    let extras: Vec<_> = asked.iter().filter_map(|include| include.extra()).collect();
    ON_REQUEST.iter().all(|(tag, include)| !has_tag(case, tag) || asked.contains(include))
        && (schedule == Schedule::Exact || !has_tag(case, "ticks"))
        && is_asked(case, &extras)
}

pub(super) fn has_tag(case: &Case, tag: &str) -> bool {
    case.directives.tags.iter().any(|own| own == tag)
}

/// An interpreter never learns which collector an image is for, so a group has one kind.
pub(super) fn is_for(image: &Case, collector: Collector) -> bool {
    image.directives.settings.gc.unwrap_or_default() == collector
}

/// An instructor who has written down the course's own values means them to be graded.
pub(super) fn asked_by_profile(language: &ChosenLanguage) -> Vec<Include> {
    let Some(base) = base_of_profile(language) else { return Vec::new() };
    let Some((own, base)) = language.profile().eopl().zip(base.profile().eopl()) else {
        return Vec::new();
    };
    let dummies = (own.dummy != base.dummy).then_some(Include::DummyValues);
    let environment = (own.environment != base.environment).then_some(Include::InitialEnv);
    dummies.into_iter().chain(environment).collect()
}

/// The built-in language that an instructor's profile extends.
fn base_of_profile(language: &ChosenLanguage) -> Option<ChosenLanguage> {
    let base = Language::builtin(language.base()?).ok().filter(|_| language.is_profile())?;
    Some(ChosenLanguage::builtin(base))
}

/// `case` as a case of `language`. A profile also takes the cases of the language that it extends,
/// with the transcripts that they have under the profile.
pub(super) fn in_language(
    case: &Case,
    language: &ChosenLanguage,
    reference: &dyn Engine,
) -> Option<Case> {
    if let Some(adopted) = adopt(case, language, reference) {
        return Some(adopted);
    }
    let mut case = adopt(case, &base_of_profile(language)?, reference)?;
    let parsed_before = parses(&case);
    case.subject = Subject::Program(language.clone());
    if !parsed_before || !parses(&case) {
        return None;
    }
    // What its comments and rules say is no longer so.
    let slice = case.directives.settings.slice.map(|slice| format!("% slice: {slice}\n"));
    case.text = slice.unwrap_or_default() + &Program::from(&case).without_comments();
    case.directives.rules.clear();
    case.directives.counts.clear();
    case.directives.expect.clear();
    let plan = Plan { steps: Some(PROFILE_STEPS), ..Plan::new(vec![reference], Matrix::new()) };
    with_expectation(&case, &plan).ok()
}

pub(super) fn parses(case: &Case) -> bool {
    !matches!(case.prepare(), Prepared::Program(program) if program.syntax_error.is_some())
}

/// Beside a right name, a misspelt one would quietly choose too few cases, or too many.
pub(super) fn unknown_names(file: &AssignmentFile) -> Vec<Diagnostic> {
    let known = LazyLock::new(|| {
        WRITTEN.iter().flat_map(|case| &case.directives.tags).collect::<BTreeSet<_>>()
    });
    let tags = file.groups.iter().flat_map(|table| table.tags.iter().chain(&table.without));
    let tags = tags.chain(&file.without).filter(|tag| !known.contains(tag.get_ref()));
    let tags = tags.map(|tag| mistake(tag, unknown("built-in tag", tag.get_ref(), known.iter())));

    let rules = file.groups.iter().flat_map(|table| &table.rules);
    let rules = rules.filter(|rule| !WRITTEN.iter().any(|case| cites(case, rule.get_ref())));
    let rules = rules.map(|rule| {
        let hint = did_you_mean(rule.get_ref(), Rule::all().iter().map(|rule| rule.name));
        mistake(rule, format!("no built-in case cites the rule `{}`{hint}", rule.get_ref()))
    });
    tags.chain(rules).collect()
}

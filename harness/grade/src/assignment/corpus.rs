//! Chooses built-in cases for an assignment's language, by tag and by rule.

use super::file::{AssignmentFile, GroupTable, Include, Schedule};
use super::groups::Chooser;
use super::{Group, Question, mistake};
use konform_check::answer::is_asked;
use konform_check::case::{Case, Subject};
use konform_check::error::unknown;
use konform_check::host::NoFiles;
use konform_check::language::ChosenLanguage;
use konform_check::location::Location;
use konform_check::select::{Labels, base_of_profile, in_language, tags_of, uncited};
use konform_runtime::Collector;
use konform_spec::diagnostic::Diagnostic;
use std::sync::LazyLock;
use toml::Spanned;

/// The cases that say by their tags what they depend on. The recorded ones do not.
pub(super) static WRITTEN: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let all = Location::builtins("");
    let written = all.iter().filter(|location| !location.name().starts_with("recorded/"));
    written.filter_map(|location| Case::read(&NoFiles, location, None).ok()).collect()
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

        let names = |all: &[Spanned<String>]| all.iter().map(|it| it.get_ref().clone()).collect();
        let labels = Labels {
            tags: names(&table.tags),
            rules: names(&table.rules),
            without: [names(&self.file.without), names(&table.without)].concat(),
        };
        let wanted =
            WRITTEN.iter().filter(|it| labels.admit(it) && is_fair(it, &asked, group.schedule));
        let cases = wanted.filter_map(|case| match case.subject {
            Subject::Image => (takes_images && is_for(case, collector)).then(|| case.clone()),
            Subject::Program(_) => in_language(case, self.language?, self.reference),
        });
        // A case may become a quirk only as it moves into the language.
        let cases = cases.filter(|it| labels.admit(it) && is_fair(it, &asked, group.schedule));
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
    ON_REQUEST.iter().all(|(tag, include)| !case.has_tag(tag) || asked.contains(include))
        && (schedule == Schedule::Exact || !case.has_tag("ticks"))
        && is_asked(case, &extras)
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

/// Beside a right name, a misspelt one would quietly choose too few cases, or too many.
pub(super) fn unknown_names(file: &AssignmentFile) -> Vec<Diagnostic> {
    let known = LazyLock::new(|| tags_of(&*WRITTEN));
    let tags = file.groups.iter().flat_map(|table| table.tags.iter().chain(&table.without));
    let tags = tags.chain(&file.without).filter(|tag| !known.contains(tag.get_ref().as_str()));
    let tags = tags.map(|tag| mistake(tag, unknown("built-in tag", tag.get_ref(), known.iter())));

    let rules = file.groups.iter().flat_map(|table| &table.rules);
    let rules = rules.filter_map(|rule| {
        let hint = uncited(rule.get_ref(), &*WRITTEN)?;
        Some(mistake(rule, format!("no built-in case cites the rule `{}`{hint}", rule.get_ref())))
    });
    tags.chain(rules).collect()
}

//! The `[tests]` table: points for the known mistakes that a student's own cases catch.

use super::file::{AssignmentFile, TestsTable};
use super::mistake;
use konform_check::error::did_you_mean;
use konform_check::language::ChosenLanguage;
use konform_faulty::{Mistake, Topic};
use konform_spec::diagnostic::Diagnostic;
use toml::Spanned;

/// What an assignment asks of a submission's own cases.
pub struct Tests {
    /// Its name among the groups.
    pub name: String,
    /// Shared equally among the mistakes.
    pub points: f64,
    /// Which of a submission's files are its cases.
    pub patterns: Vec<glob::Pattern>,
    pub mistakes: Vec<Mistake>,
    pub language: ChosenLanguage,
}

impl Tests {
    pub(super) fn new(
        table: &Spanned<TestsTable>,
        file: &AssignmentFile,
        language: Option<&ChosenLanguage>,
    ) -> Result<Tests, Diagnostic> {
        let TestsTable { name, points, cases, mistakes } = table.get_ref();
        let name = name.clone().unwrap_or_else(|| "tests".into());
        let Some(language) = language else {
            return Err(mistake(table, "a student's cases must be programs, not heap images"));
        };
        if file.groups.iter().any(|group| *group.name.get_ref() == name) {
            return Err(mistake(table, format!("a group is named `{name}`; give this a `name`")));
        }
        let pattern = |text: &Spanned<String>| {
            glob::Pattern::new(text.get_ref().trim_start_matches("./"))
                .map_err(|error| mistake(text, format!("this is not a pattern: {}", error.msg)))
        };
        let mut patterns = cases.iter().map(pattern).collect::<Result<Vec<_>, _>>()?;
        if patterns.is_empty() {
            patterns.extend(glob::Pattern::new(&format!("*.{}", language.family().extension())));
        }
        let mistakes = chosen(mistakes, language)?;
        if mistakes.is_empty() {
            return Err(mistake(table, "no known mistake can be made in this language"));
        }
        Ok(Tests { name, points: points.0, patterns, mistakes, language: language.clone() })
    }
}

/// The language's mistakes of these names or topics, or with none of those all of them. Few courses
/// have delimited control, so its mistakes count only if the profile or the names ask for it.
fn chosen(
    names: &[Spanned<String>],
    language: &ChosenLanguage,
) -> Result<Vec<Mistake>, Diagnostic> {
    let is_called = |it: Mistake, name: &str| it.name() == name || it.topic().name() == name;
    for name in names {
        if !Mistake::of(language).any(|it| is_called(it, name.get_ref())) {
            let known = Mistake::of(language).flat_map(|it| [it.name(), it.topic().name()]);
            let (hint, language) = (did_you_mean(name.get_ref(), known), language.name());
            let message = format!("`{language}` has no mistake or topic of this name{hint}");
            let help = format!("`konform mutants --lang {language} --json` lists them");
            return Err(mistake(name, message).with_help(help));
        }
    }
    let is_wanted = |&it: &Mistake| names.iter().any(|name| is_called(it, name.get_ref()));
    let has_prompts = language.profile().scheme_subset().is_some_and(|it| it.lists_prompts());
    let is_usual =
        |it: &Mistake| names.is_empty() && (it.topic() != Topic::Delimited || has_prompts);
    Ok(Mistake::of(language).filter(|it| is_usual(it) || is_wanted(it)).collect())
}

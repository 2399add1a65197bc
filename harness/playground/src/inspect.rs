//! What the editor shows of a program as it is typed.

use crate::problem::{Editor, Problem, Severity};
use crate::program::{Program, prepared};
use konform_check::case::Case;
use konform_spec::diagnostic::Diagnostic;
use konform_spec::image;
use konform_spec::language::Profile;
use serde::Serialize;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    problems: Vec<Problem>,
    /// The name of the language that it runs in, unless that is at fault.
    lang: Option<String>,
    /// That language's family, or `heap`.
    family: Option<String>,
    /// The built-in language that its `lang` directive names.
    named: Option<String>,
    is_concurrent: bool,
    /// Those of its words that belong to the language's forms.
    keywords: Vec<String>,
}

pub fn inspect(program: &Program, mut words: Vec<String>) -> Inspection {
    let named = program.named_language();
    let language = match program.language() {
        Ok(language) => language,
        Err(problems) => return Inspection { problems, named, ..Inspection::default() },
    };
    let language = language.as_ref();
    words.retain(|word| match language.map(|it| it.profile()) {
        Some(Profile::Eopl(profile)) => profile.is_keyword(word),
        Some(Profile::Plcc(profile)) => profile.reserves(word),
        // The editor knows Scheme's own.
        Some(Profile::Scheme(_)) => false,
        // An image has no names.
        None => true,
    });
    Inspection {
        problems: program.case_in(language).map_or_else(|errors| errors, |case| problems(&case)),
        lang: Some(language.map_or(image::LANGUAGE, |it| it.name()).to_owned()),
        family: Some(language.map_or(image::LANGUAGE.to_owned(), |it| it.family().to_string())),
        named,
        is_concurrent: language.is_some_and(|it| it.is_concurrent()),
        keywords: words,
    }
}

fn problems(case: &Case) -> Vec<Problem> {
    let mut problems = prepared(case).err().unwrap_or_default();
    problems.extend(warnings(case));
    problems
}

/// What is doubtful about its directives.
pub fn warnings(case: &Case) -> Vec<Problem> {
    let mut warnings = case.directives.warnings.clone();
    if let (Some((named, span)), Some(chosen)) = (&case.directives.lang, case.language())
        && named != chosen.name()
        && !chosen.is_profile()
    {
        let message = format!("this runs as `{}`, which is chosen above", chosen.name());
        warnings.push(Diagnostic::syntax(*span, message));
    }
    Editor::Program.problems(&case.text, Severity::Warning, &warnings)
}

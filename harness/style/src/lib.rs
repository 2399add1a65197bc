//! Tells whether an interpreter is in continuation-passing style, trampolined or registerized, as
//! `spec/style.md` defines them, by watching it run.
//!
//! | Module | Job |
//! |---|---|
//! | `programs` | Writes loops that recur through each part of each form |
//! | `survey` | Has them watched, at two sizes |
//! | `code`, `sight`, `trial` | What a watcher says of the text, of one run, and of two |
//! | `evaluator` | Finds the procedure that evaluates an expression |
//! | `rules`, `registers` | The faults that a trial shows |
//! | `unreached` | The faults in code that no trial reached |
//! | `verdict`, `blame`, `wording` | Make findings of faults |

mod blame;
mod code;
mod evaluator;
mod programs;
mod registers;
mod rules;
mod sight;
mod survey;
mod trial;
mod unreached;
mod verdict;
mod wording;

use konform_outside::watch::{Host, Watcher};
use konform_outside::{Interpreter, Recipe};
use konform_reports::style::{Demand, Style, StyleReport};
use konform_sandbox::SetupError;
use konform_spec::language::Language;
use programs::Writer;
use survey::{Failure, Survey};

/// The forms of `language` that a transformation changes, or why no interpreter that is run by
/// `recipe` can be seen to have any style.
pub fn forms(language: &Language, recipe: &Recipe) -> Result<Vec<String>, String> {
    if Host::of(recipe).is_none() {
        return Err("the style cannot be seen: konform can watch only Racket, through a Racket \
                    adapter, and Python, in a plain command such as `python3 interp.py {file}`"
            .into());
    }
    let forms = Writer::new(language).map(|writer| writer.forms()).filter(|it| !it.is_empty());
    forms.ok_or_else(|| {
        format!(
            "the style cannot be seen in `{}`: it takes an EOPL language or a Scheme, with `if`, \
             a test for 0 and subtraction",
            language.name()
        )
    })
}

/// Judges the style of an interpreter of `language` that was started by `recipe`.
pub fn check(
    interpreter: &mut Interpreter,
    recipe: &Recipe,
    language: &Language,
    demand: Demand,
) -> Result<StyleReport, SetupError> {
    let forms = match forms(language, recipe) {
        Ok(forms) => forms,
        Err(doubt) => return Ok(StyleReport::in_doubt(demand, doubt, Vec::new())),
    };
    let mut judge = || {
        let writer = Writer::new(language).expect("the language has forms to try");
        let watcher = Watcher::start(interpreter, recipe)?.map_err(Failure::Doubt)?;
        let extension = language.family().extension();
        let survey = Survey::of(watcher, &writer, extension, demand.name != Style::Cps)?;
        survey.report(demand, forms.clone())
    };
    match judge() {
        Ok(report) => Ok(report),
        Err(Failure::Doubt(doubt)) => Ok(StyleReport::in_doubt(demand, doubt, forms)),
        Err(Failure::Setup(error)) => Err(error),
    }
}

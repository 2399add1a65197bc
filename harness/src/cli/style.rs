//! `--style`: what `check` and `new` are told to ask of how an interpreter is written.

use anyhow::{Context, Result, anyhow};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use konform_check::case::Case;
use konform_outside::{Interpreter, Recipe};
use konform_reports::style::{Demand, Style, StyleReport};
use konform_sandbox::SetupError;
use konform_spec::language::Language;
use strum::VariantNames;

/// Which style, if any.
#[derive(clap::Args)]
#[command(next_help_heading = "How the interpreter is written")]
pub(super) struct StyleArgs {
    /// Also ask for this style, of an interpreter in Racket or Python
    #[arg(long, value_parser = style())]
    style: Option<Style>,
    /// Also ask for continuations to be data, and not procedures
    #[arg(long, requires = "style")]
    data_continuations: bool,
}

fn style() -> impl TypedValueParser<Value = Style> {
    PossibleValuesParser::new(Style::VARIANTS).try_map(|name| name.parse::<Style>())
}

/// A check that can be made.
pub(super) struct StyleCheck<'a> {
    demand: Demand,
    recipe: &'a Recipe,
    language: &'a Language,
}

impl StyleArgs {
    pub(super) fn demand(&self) -> Option<Demand> {
        self.style.map(|name| Demand { name, data_continuations: self.data_continuations })
    }

    /// Fails before any case has run if the style is asked for and cannot be seen.
    pub(super) fn check<'a>(
        &self,
        recipe: &'a Recipe,
        cases: &'a [Case],
    ) -> Result<Option<StyleCheck<'a>>> {
        let Some(demand) = self.demand() else { return Ok(None) };
        let mut languages = cases.iter().filter_map(|case| case.language());
        let language =
            languages.next().filter(|first| languages.all(|it| it.name() == first.name()));
        let language = language.context("--style needs cases of one language; give --lang")?;
        konform_style::forms(language, recipe).map_err(|reason| anyhow!(reason))?;
        Ok(Some(StyleCheck { demand, recipe, language }))
    }
}

impl StyleCheck<'_> {
    pub(super) fn run(&self, interpreter: &mut Interpreter) -> Result<StyleReport, SetupError> {
        konform_style::check(interpreter, self.recipe, self.language, self.demand)
    }
}

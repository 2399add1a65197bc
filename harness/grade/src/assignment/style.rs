//! The `[style]` table: points for how an interpreter is written.

use super::file::{AssignmentFile, Points};
use super::{Assignment, mistake};
use crate::store::fingerprint;
use konform_check::language::ChosenLanguage;
use konform_outside::{Interpreter, Recipe};
use konform_reports::style::{Demand, Standing, Style, StyleReport};
use konform_runtime::Engine;
use konform_sandbox::SetupError;
use konform_spec::diagnostic::Diagnostic;
use serde::Deserialize;
use toml::Spanned;

/// The share of right answers below which style earns nothing, unless the table gives another.
const LEAST_PASSED: f64 = 0.5;

/// The table as it is written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct StyleTable {
    name: Style,
    points: Points,
    #[serde(default)]
    data_continuations: bool,
    forms: Option<Spanned<Vec<Spanned<String>>>>,
    least_passed: Option<Spanned<f64>>,
    group: Option<String>,
}

/// What an assignment asks of how a submission is written.
pub struct Styling {
    /// Its name among the groups.
    pub name: String,
    /// Shared equally among the forms and the evaluator as a whole.
    pub points: f64,
    pub demand: Demand,
    pub forms: Vec<String>,
    pub least_passed: f64,
    language: ChosenLanguage,
}

impl Styling {
    pub(super) fn new(
        table: &Spanned<StyleTable>,
        file: &AssignmentFile,
        language: Option<&ChosenLanguage>,
        recipe: &Recipe,
    ) -> Result<Styling, Diagnostic> {
        let StyleTable { name, points, data_continuations, forms, least_passed, group } =
            table.get_ref();
        let demand = Demand { name: *name, data_continuations: *data_continuations };
        let name = group.clone().unwrap_or_else(|| "style".into());
        let tests = file.tests.iter().map(|it| it.get_ref().name.as_deref().unwrap_or("tests"));
        if file.groups.iter().map(|it| &**it.name.get_ref()).chain(tests).any(|it| it == name) {
            return Err(mistake(table, format!("a group is named `{name}`; give this a `group`")));
        }
        let language =
            language.ok_or_else(|| mistake(table, "a collector has no style to check"))?;
        let mut known =
            konform_style::forms(language, recipe).map_err(|why| mistake(table, why))?;
        if let Some(chosen) = forms {
            let chosen = chosen.get_ref();
            if let Some(stray) = chosen.iter().find(|it| !known.contains(it.get_ref())) {
                let help = format!("those that a transformation changes are: {}", known.join(" "));
                return Err(mistake(stray, "the language has no such form").with_help(help));
            }
            known.retain(|form| chosen.iter().any(|it| it.get_ref() == form));
        }
        if let Some(share) = least_passed.as_ref().filter(|it| !(0.0..=1.0).contains(it.get_ref()))
        {
            return Err(mistake(share, "expected a share from 0 to 1, such as 0.5"));
        }
        let least_passed = least_passed.as_ref().map_or(LEAST_PASSED, |it| *it.get_ref());
        Ok(Styling {
            name,
            points: points.0,
            demand,
            forms: known,
            least_passed,
            language: language.clone(),
        })
    }

    /// A short name for all that a verdict depends on, besides the submission and how it is run.
    pub(crate) fn fingerprint(&self) -> String {
        fingerprint((self.demand, self.language.profile()))
    }

    /// The verdict on an interpreter that was started by `recipe`, for all the language's forms.
    pub fn check(
        &self,
        interpreter: &mut Interpreter,
        recipe: &Recipe,
    ) -> Result<StyleReport, SetupError> {
        konform_style::check(interpreter, recipe, &self.language, self.demand)
    }

    /// Leaves out the forms that the instructor's solution lacks, and gives warnings if it is not
    /// in the style itself.
    pub(super) fn fit_to(&mut self, solution: &StyleReport) -> Vec<String> {
        let unseen = solution.forms_that_are(Standing::Unseen);
        let mut warnings = Vec::new();
        if solution.holds.is_some() {
            self.forms.retain(|form| !unseen.contains(&&**form));
        }
        if solution.holds != Some(true) {
            let first = solution.findings.first();
            let first = first.map(|it| format!("; {}:{}: {}", it.file, it.line, it.message));
            warnings.push(format!(
                "in the solution, {}{}",
                solution.summary(),
                first.unwrap_or_default()
            ));
        }
        warnings
    }
}

impl Assignment {
    /// The same assignment, with a `[style]` table at the end of its text.
    pub fn with_style(self, demand: Demand, reference: &dyn Engine) -> anyhow::Result<Assignment> {
        if let Some(language) = &self.language {
            konform_style::forms(language, &self.recipe).map_err(anyhow::Error::msg)?;
        }
        Assignment::from_text(self.path, self.text + &starter(demand), reference)
    }
}

/// The table that `konform new` writes.
fn starter(Demand { name, data_continuations }: Demand) -> String {
    format!(
        "\n# How the interpreter is written. The points are shared among the language's forms, and\n\
         # come on top of those above.\n\
         [style]\n\
         name = \"{name}\"  # cps, trampolined or registerized\n\
         points = 20\n\
         data-continuations = {data_continuations}  # whether they must be data, and not procedures\n\
         # least-passed = {LEAST_PASSED}  # with fewer of the visible cases right, style earns nothing\n"
    )
}

//! The verdict on how an interpreter is written.

use crate::terminal::counted;
use serde::{Deserialize, Serialize};

/// A way to write an interpreter, as `spec/style.md` defines it.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Style {
    /// Continuation-passing style.
    Cps,
    /// It keeps returning to one driver.
    Trampolined,
    /// Its procedures take no operands.
    Registerized,
}

/// What is asked of an interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Demand {
    /// The style.
    pub name: Style,
    /// Whether continuations must also be data, and not procedures.
    pub data_continuations: bool,
}

/// Whether an interpreter has a style, and where it does not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StyleReport {
    /// What was asked.
    #[serde(flatten)]
    pub demand: Demand,
    /// `None` if konform cannot tell.
    pub holds: Option<bool>,
    /// Why it cannot.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
    /// The language's forms that a transformation changes.
    pub forms: Vec<Form>,
    /// In the order of the text.
    pub findings: Vec<Finding>,
}

/// The verdict on one form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Form {
    /// Its name in profiles.
    pub name: String,
    /// The verdict.
    pub standing: Standing,
}

/// Whether a form is evaluated in the style.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    /// It is.
    Right,
    /// A finding belongs to it.
    Wrong,
    /// The interpreter ran none of its programs.
    Unseen,
}

/// One place that breaks a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    /// The rule's name.
    pub rule: String,
    /// The file's path in the submission.
    pub file: String,
    /// From 1.
    pub line: u32,
    /// What is wrong, for a student.
    pub message: String,
    /// That line's text.
    pub snippet: String,
    /// The work that waits for the call, if the finding is such a call.
    pub waiter: Option<String>,
    /// The smallest program that shows it, unless it was found by reading.
    pub program: Option<String>,
    /// The forms that it belongs to.
    pub forms: Vec<String>,
}

impl StyleReport {
    /// The report on an interpreter of which nothing could be seen.
    pub fn in_doubt(demand: Demand, doubt: String, forms: Vec<String>) -> StyleReport {
        let forms = forms.into_iter().map(|name| Form { name, standing: Standing::Unseen });
        let (forms, doubt) = (forms.collect(), Some(doubt));
        StyleReport { demand, holds: None, doubt, forms, findings: Vec::new() }
    }

    /// The names of the forms that stand so.
    pub fn forms_that_are(&self, standing: Standing) -> Vec<&str> {
        self.forms.iter().filter(|it| it.standing == standing).map(|it| &*it.name).collect()
    }

    /// The verdict in a sentence or two.
    pub fn summary(&self) -> String {
        let data = if self.demand.data_continuations { " with continuations as data" } else { "" };
        let name = format!("style {}{data}", self.demand.name);
        let (right, forms) =
            (self.forms_that_are(Standing::Right).len(), counted(self.forms.len(), "form"));
        let unseen = match &self.forms_that_are(Standing::Unseen)[..] {
            [] => String::new(),
            names => format!("; not seen, since their programs do not run: {}", names.join(" ")),
        };
        match (self.holds, counted(self.findings.len(), "finding")) {
            (None, _) => {
                format!("{name} cannot be seen: {}", self.doubt.as_deref().unwrap_or_default())
            }
            (Some(true), _) if unseen.is_empty() => format!("{name} holds in all {forms}"),
            (Some(true), _) => format!("{name} holds in {right} of {forms}{unseen}"),
            (Some(false), findings) => {
                format!("{name} does not hold: {findings}, {right} of {forms} right{unseen}")
            }
        }
    }

    /// The names of the rules that the findings break.
    pub fn rules(&self) -> Vec<&str> {
        let mut rules: Vec<&str> = self.findings.iter().map(|it| &*it.rule).collect();
        rules.sort_unstable();
        rules.dedup();
        rules
    }
}

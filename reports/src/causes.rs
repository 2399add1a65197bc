//! Why an outside interpreter fails: each cause once, with the cases that fail by it.

use crate::terminal::counted;
use serde::{Deserialize, Serialize};

/// One reason for some failures. No failure has two.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cause {
    /// What sort of reason it is.
    pub kind: CauseKind,
    /// What the cases do, as words that follow "they". The first is a regular verb.
    pub reason: String,
    /// The names of the cases. The first is the clearest example.
    pub cases: Vec<String>,
}

/// The sorts of reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CauseKind {
    /// The command names a file that is not there.
    MissingScript,
    /// The value is right, and its line does not start with `=> `.
    NoArrow,
    /// The answer is right, among other lines.
    ExtraOutput,
    /// A value is written otherwise than a transcript has it.
    ValueShape,
    /// The interpreter does not read the program.
    Syntax,
    /// The initial variables or the dummy values are others.
    CourseDetail,
    /// The interpreter has a time slice of its own.
    Slice,
    /// A known mistake, which has a diagnosis.
    Mistake,
    /// The interpreter gives no answer in time.
    Timeout,
    /// The interpreter stops with one message.
    SameError,
    /// The expected error is given by an interpreter that gives no right value.
    Unearned,
}

impl Cause {
    /// The count and the reason, such as "31 cases use a negative literal".
    pub fn headline(&self) -> String {
        let (verb, rest) = self.reason.split_once(' ').unwrap_or((&self.reason, ""));
        let ending = if self.cases.len() == 1 { "s" } else { "" };
        format!("{} {verb}{ending} {rest}", counted(self.cases.len(), "case"))
    }

    /// Whether a course may have chosen it.
    pub fn may_be_dialect(&self) -> bool {
        matches!(self.kind, CauseKind::Syntax | CauseKind::CourseDetail | CauseKind::Slice)
    }

    /// Joins the causes of several shards: each once, with the commonest first.
    pub fn merge<'a>(parts: impl IntoIterator<Item = &'a Cause>) -> Vec<Cause> {
        let mut merged: Vec<Cause> = Vec::new();
        for part in parts {
            match merged.iter_mut().find(|known| known.reason == part.reason) {
                Some(known) => known.cases.extend_from_slice(&part.cases),
                None => merged.push(part.clone()),
            }
        }
        merged.sort_by_key(|cause| std::cmp::Reverse(cause.cases.len()));
        merged
    }
}

/// The cause of the case with this name, if one was found.
pub fn cause_of<'a>(causes: &'a [Cause], case: &str) -> Option<&'a Cause> {
    causes.iter().find(|cause| cause.cases.iter().any(|name| name == case))
}

/// What probing learned of an interpreter.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dialect {
    /// The language that it was taken to be a dialect of.
    pub extends: String,
    /// A sentence for each difference.
    pub findings: Vec<String>,
    /// The language's forms that the interpreter does not have. Their cases are not asked.
    pub lacks: Vec<String>,
    /// The text of the profile.
    pub profile: String,
}

impl Dialect {
    /// The sentence on the forms that it lacks, if it lacks any.
    pub fn shortfall(&self) -> Option<String> {
        let forms: Vec<_> = self.lacks.iter().map(|form| format!("`{form}`")).collect();
        let them = if forms.len() == 1 { "it" } else { "them" };
        (!forms.is_empty()).then(|| {
            let (forms, language) = (forms.join(", "), &self.extends);
            format!("The interpreter lacks {forms}, which {language} has. No case asks for {them}.")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cause(reason: &str, cases: &[&str]) -> Cause {
        let cases = cases.iter().map(ToString::to_string).collect();
        Cause { kind: CauseKind::Syntax, reason: reason.into(), cases }
    }

    #[test]
    fn shards_give_each_cause_once() {
        let parts = [cause("use `if`", &["a"]), cause("use `-`", &["b"]), cause("use `-`", &["c"])];
        let headlines: Vec<_> = Cause::merge(&parts).iter().map(Cause::headline).collect();
        assert_eq!(headlines, ["2 cases use `-`", "1 case uses `if`"]);
    }
}

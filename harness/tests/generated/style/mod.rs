//! `check --style` and `[style]`, on interpreters that are right and on edited copies that are not.

mod grading;
mod python;
mod racket;

use crate::support::Folder;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;
use serde_json::Value;

pub fn trials() -> Vec<Trial> {
    [grading::trials(), python::trials(), racket::trials()].into_iter().flatten().collect()
}

/// Marks a line on which a finding is expected.
const HERE: &str = "HERE";

/// `text` with each first piece, which it must have just once, replaced by the second.
#[track_caller]
fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert_eq!(text.matches(old).count(), 1, "{old}");
        text.replace(old, new)
    })
}

/// What `check --style` said.
struct Verdict(Value);

impl Verdict {
    /// The submission is `files`, in the folder `mine`. Its findings must be on just the marked lines.
    #[track_caller]
    fn on(files: &[(&str, &str)], flags: &str) -> Verdict {
        let folder = Folder::new().with("one.eopl", "1\n% expect: => 1\n");
        let folder = folder.with("one.scm", "1\n; expect: => 1\n");
        let folder =
            files.iter().fold(folder, |it, (name, text)| it.with(&format!("mine/{name}"), text));
        let mut marked = Vec::new();
        for (name, text) in files {
            let lines = text.lines().zip(1..).filter(|(line, _)| line.contains(HERE));
            marked.extend(lines.map(|(_, number): (_, u64)| format!("{name}:{number}")));
        }
        marked.sort();
        let ran = folder.konform(&format!("check -j1 --json --submission mine {flags}"));
        let report = ran.exits(i32::from(!marked.is_empty())).json();
        let verdict = Verdict(report["style"].clone());
        let place = |it: &Value| format!("{}:{}", it["file"].as_str().unwrap(), it["line"]);
        let mut found: Vec<String> = verdict.findings().iter().map(place).collect();
        found.sort();
        assert_eq!(found, marked, "{:#}", verdict.0);
        assert_eq!(
            (&report["passed"], &verdict.0["holds"]),
            (&1.into(), &marked.is_empty().into())
        );
        verdict
    }

    fn findings(&self) -> &[Value] {
        self.0["findings"].as_array().unwrap()
    }

    /// These forms stand so, and no others.
    #[track_caller]
    fn has(self, standing: &str, names: &str) -> Verdict {
        let forms =
            self.0["forms"].as_array().unwrap().iter().filter(|it| it["standing"] == standing);
        let found: Vec<&str> = forms.map(|it| it["name"].as_str().unwrap()).collect();
        assert_eq!(found.join(" "), names, "{:#}", self.0);
        self
    }

    /// Some finding cites this rule, in a message that holds these words.
    #[track_caller]
    fn says(self, rule: &str, words: &str) -> Verdict {
        assert!(konform_spec::rules::Rule::named(rule).is_some(), "there is no rule {rule}");
        let fits =
            |it: &Value| it["rule"] == rule && it["message"].as_str().unwrap().contains(words);
        assert!(self.findings().iter().any(fits), "{:#}", self.0);
        self
    }
}

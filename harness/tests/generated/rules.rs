//! Every rule of the specification has a case, and every rule that a case cites exists.

use konform::Case;
use konform_spec::rules::Rule;
use libtest_mimic::{Failed, Trial};
use std::collections::BTreeSet;
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    vec![
        Trial::test("rules::every_rule_has_a_case", || {
            none("no case cites", written().difference(&cited()?))
        }),
        Trial::test("rules::every_cited_rule_exists", || {
            none("the specification lacks", cited()?.difference(&written()))
        }),
    ]
}

fn written() -> BTreeSet<String> {
    let rules = Rule::all().iter().filter(|rule| rule.chapter.has_cases());
    rules.map(|rule| rule.name.to_owned()).collect()
}

fn cited() -> Result<BTreeSet<String>, Failed> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cases");
    let mut cited = BTreeSet::new();
    for file in konform_cases::FILES.iter().filter(|file| !file.name.ends_with(".toml")) {
        cited.extend(Case::load(corpus.join(file.name))?.rules().map(str::to_owned));
    }
    Ok(cited)
}

fn none<'a>(complaint: &str, names: impl Iterator<Item = &'a String>) -> Result<(), Failed> {
    let names: Vec<&str> = names.map(String::as_str).collect();
    if names.is_empty() { Ok(()) } else { Err(format!("{complaint} {}", names.join(", ")).into()) }
}

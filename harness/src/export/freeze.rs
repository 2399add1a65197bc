//! Rewrites an assignment so that it stands alone: each case a file, with its expectation in it.
//!
//! The copy needs neither the solution nor this release's corpus, and keeps none of the comments in
//! the instructor's file.

use super::{Bundle, readme};
use anyhow::{Context, Result, ensure};
use konform_check::answer::Compare;
use konform_check::case::comment_markers;
use konform_check::case::directives::{Key, keyed_lines};
use konform_check::location::Location;
use konform_files::Disk;
use konform_grade::assignment::file::Include;
use konform_grade::assignment::starter::PROFILE;
use konform_grade::assignment::{Assignment, FILE_NAME, Group, Question};
use konform_platforms::class::unused;
use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path};
use toml::{Table, Value};
use walkdir::WalkDir;

/// Who gets the copy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Audience {
    /// Every group goes in.
    Autograder,
    /// The hidden groups are left out.
    Students,
}

/// The keys whose work is done, or that are about the instructor's machine.
const DROPPED: [&str; 9] = [
    "solution",
    "support",
    "include",
    "without",
    "schedule",
    "compare",
    "allow",
    "due",
    "generator",
];

/// The assignment, which must be settled, with all the files that it needs.
pub(crate) fn freeze(assignment: &Assignment, audience: Audience) -> Result<Bundle> {
    let (mut bundle, mut table) = (Bundle::default(), assignment.text.parse::<Table>()?);
    table.retain(|key, _| !DROPPED.contains(&key));
    let allowed = assignment.file.allow.iter().chain(&assignment.file.allow_if_present);
    let installed =
        allowed.map(|path| path.get_ref().as_str()).filter(|it| it.starts_with(['/', '~']));
    table.insert("allow-if-present".into(), installed.collect::<Vec<_>>().into());
    match audience {
        Audience::Autograder => super::gradescope::fit(&mut table),
        Audience::Students => drop(table.remove("gradescope")),
    }
    if let Some(profile) = assignment.language.as_ref().filter(|it| it.is_profile()) {
        let text = Location::from_argument(Path::new(profile.argument())).read(&Disk)?.normalized();
        bundle.add(PROFILE, text);
        table.insert("lang".into(), PROFILE.into());
    }
    if let (Some(style), Some(Value::Table(own))) = (&assignment.style, table.get_mut("style")) {
        own.insert("forms".into(), style.forms.clone().into());
    }
    for support in assignment.support() {
        add_support(&mut bundle, &support)?;
    }
    if bundle.0.keys().any(|path| path.starts_with("support/")) {
        table.insert("support".into(), vec!["support"].into());
    }

    let mut paths = HashMap::new();
    let mut groups = Vec::new();
    for group in
        assignment.groups.iter().filter(|it| !it.hidden || audience == Audience::Autograder)
    {
        let cases = group.questions.iter().map(|question| {
            let path =
                paths.entry(&question.name).or_insert_with(|| add_case(&mut bundle, question));
            path.clone()
        });
        groups.push(frozen_group(group, cases.collect())?);
    }
    ensure!(!groups.is_empty(), "every group is hidden, so there is nothing to give to students");
    table.insert("group".into(), groups.into());
    bundle.add(FILE_NAME, format!("{HEADING}\n{}", toml::to_string_pretty(&table)?));
    if audience == Audience::Students {
        let first = assignment.questions().find(|(group, _)| !group.hidden && !group.unparsed);
        let case = first.map(|(_, question)| paths[&question.name].as_str());
        bundle.add(readme::FILE, readme::readme(assignment, case));
    }
    Ok(bundle)
}

const HEADING: &str = "\
# Written by `konform export`. To check an interpreter against it:
#
#   konform grade assignment.toml --submission PATH
";

fn frozen_group(group: &Group, cases: Vec<String>) -> Result<Table> {
    // Every case that is listed has been asked for.
    let mut include = vec![Include::Limits, Include::Quirks];
    include.extend(group.include.iter().filter(|it| **it == Include::ErrorKinds));
    let has_counts = group.questions.iter().any(|it| !it.case.directives.counts.is_empty());
    include.extend(group.include.iter().find(|it| **it == Include::Counts && has_counts));
    let entries = [
        ("name", group.name.clone().into()),
        ("points", group.points.into()),
        ("hidden", group.hidden.into()),
        ("unparsed", group.unparsed.into()),
        ("schedule", Value::try_from(group.schedule)?),
        ("include", Value::try_from(include)?),
        ("cases", cases.into()),
    ];
    let compare = (group.compare != Compare::default()).then(|| Value::try_from(group.compare));
    let compare = compare.transpose()?.map(|value| ("compare", value));
    Ok(entries.into_iter().chain(compare).map(|(key, value)| (key.to_owned(), value)).collect())
}

/// Gives the path that it chose.
fn add_case(bundle: &mut Bundle, Question { name, case }: &Question) -> String {
    let name = slashed(Path::new(name));
    let name = name.strip_prefix("cases/").unwrap_or(&name);
    let folder = unused("cases", |folder| !bundle.0.contains_key(&format!("{folder}/{name}")));

    let markers = comment_markers(name);
    let lines = keyed_lines(&case.text, &markers).into_iter();
    let kept = lines.filter(|(_, key)| !matches!(key, Some(Key::Expect | Key::Lang)));
    let mut text: String =
        kept.map(|(line, _)| format!("{}\n", line.trim_end_matches('\n'))).collect();
    let marker = case.language().map_or('%', |language| language.family().comment());
    text.extend(case.directives.expect.iter().map(|line| format!("{marker} expect: {line}\n")));

    let path = format!("{folder}/{name}");
    bundle.add(&path, text);
    path
}

fn add_support(bundle: &mut Bundle, top: &Path) -> Result<()> {
    let base = if top.is_dir() { top } else { top.parent().unwrap_or(top) };
    for entry in WalkDir::new(top).into_iter().filter_entry(|it| it.file_name() != ".git") {
        let entry = entry?;
        if entry.file_type().is_file() || entry.depth() == 0 && top.is_file() {
            let path = entry.path();
            let bytes =
                fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
            bundle.add(format!("support/{}", slashed(path.strip_prefix(base)?)), bytes);
        }
    }
    Ok(())
}

/// The plain parts of a path, so that it stays inside the bundle.
fn slashed(path: &Path) -> String {
    let parts = path.components().filter(|part| matches!(part, Component::Normal(_)));
    parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

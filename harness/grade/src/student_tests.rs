//! Marks a submission's own cases by the known mistakes that they catch.
//!
//! The cases run inside konform, so each gets firm limits whatever its directives say.

use super::assignment::Tests;
use anyhow::{Result, ensure};
use konform_check::case::Case;
use konform_check::host::InTurn;
use konform_check::location::Location;
use konform_check::mistakes::Survey;
use konform_check::plan::{Matrix, Plan};
use konform_files::{Confined, read_text_at_most};
use konform_reports::grade::{CaseMark, Failure, Verdict};
use konform_reports::terminal::stats::grouped;
use konform_runtime::Engine;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

const MOST_CASES: usize = 200;
const MOST_BYTES: u64 = 64 << 10;
const MOST_STEPS: u64 = 200_000;
const MOST_WORDS: usize = 1 << 20;

/// What a submission's cases came to.
#[derive(Clone, Default)]
pub struct Catch {
    /// The names of the mistakes that they catch.
    caught: Vec<String>,
    /// For the student: each case that did not count, and why.
    pub notices: Vec<String>,
}

impl Catch {
    /// Tries the mistakes on the cases in the submission at `root`.
    pub fn of(root: &Path, tests: &Tests, reference: &dyn Engine) -> Result<Catch> {
        let (mut paths, mut notices) = (find(root, tests), Vec::new());
        if paths.is_empty() {
            let patterns: Vec<_> = tests.patterns.iter().map(glob::Pattern::as_str).collect();
            notices.push(format!("None of your files matches {}.", patterns.join(" or ")));
        } else if paths.len() > MOST_CASES {
            paths.truncate(MOST_CASES);
            notices.push(format!("Only your first {MOST_CASES} cases count, in order of name."));
        }
        let mut cases = Vec::new();
        for path in paths {
            match read(root, &path, tests) {
                Ok(case) => cases.push(case),
                Err(why) => {
                    let why = format!("{why:#}").replace(&*root.to_string_lossy(), ".");
                    notices.push(format!("{} does not count: {}", path.display(), why.trim_end()));
                }
            }
        }
        let engines = Plan::new(vec![reference], Matrix::new());
        let report = Survey::new(&cases, &engines, &InTurn)?.mistakes(&tests.mistakes, &InTurn)?;
        // The right answer is not told, or a student could let konform write their expectations.
        notices.extend(report.rejected.iter().map(|result| {
            let (name, steps) = (&result.name, grouped(MOST_STEPS));
            format!("{name} does not count: a right interpreter does not pass it in {steps} steps.")
        }));
        let caught = report.mutants.into_iter().filter(|mutant| mutant.caught);
        Ok(Catch { caught: caught.map(|mutant| mutant.mistake.name).collect(), notices })
    }

    /// A mark for each mistake.
    pub fn marks(&self, tests: &Tests) -> impl Iterator<Item = CaseMark> {
        tests.mistakes.iter().map(|mistake| {
            let is_caught = self.caught.iter().any(|name| name == mistake.name());
            let failure = || Failure {
                remarks: vec![format!("None of your cases catches this: {}", mistake.sentence())],
                rules: vec![mistake.rule().name.to_owned()],
                ..Failure::default()
            };
            CaseMark {
                name: mistake.name().to_owned(),
                group: tests.name.clone(),
                status: if is_caught { Verdict::Passed } else { Verdict::Failed },
                failure: (!is_caught).then(failure).map(Box::new),
            }
        })
    }
}

/// The plain files that the patterns match, by their paths from `root`. No link is followed.
fn find(root: &Path, tests: &Tests) -> Vec<PathBuf> {
    let entries = WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter();
    let entries =
        entries.filter_entry(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let files = entries.flatten().filter(|entry| entry.file_type().is_file());
    let paths = files.filter_map(|file| Some(file.path().strip_prefix(root).ok()?.to_owned()));
    paths.filter(|path| tests.patterns.iter().any(|pattern| pattern.matches_path(path))).collect()
}

/// A case in the assignment's language, with only the directives that a test needs.
fn read(root: &Path, path: &Path, tests: &Tests) -> Result<Case> {
    let text = read_text_at_most(&root.join(path), MOST_BYTES)?.normalized();
    let submission = Confined { root, limit: MOST_BYTES };
    let mut case =
        Case::new(&submission, &Location::File(path.to_owned()), text, Some(&tests.language))?;
    if let Some(error) = &case.prepare().program().ok().and_then(|it| it.syntax_error.clone()) {
        let is_stray = case.parts.lack_causes(error);
        ensure!(!is_stray, "it may load only files of your submission, and {error}.");
    }
    let own = std::mem::take(&mut case.directives);
    ensure!(!own.expect.is_empty(), "it has no `expect` line.");
    case.directives.expect = own.expect;
    let settings = &mut case.directives.settings;
    settings.slice = own.settings.slice;
    settings.steps = Some(own.settings.steps.map_or(MOST_STEPS, |steps| steps.min(MOST_STEPS)));
    settings.heap = Some(own.settings.heap.map_or(MOST_WORDS, |words| words.min(MOST_WORDS)));
    Ok(case)
}

//! The instructor's changes to marks. They live in a file of their own, so a regrade keeps them.

use super::score::tidy;
use anyhow::{Context, Result, bail, ensure};
use konform_platforms::sheet::{Row, Sheet, number};
use konform_reports::grade::{Adjustment, Student, SubmissionResult};
use std::path::Path;

/// What the file holds before the instructor has written in it.
pub const HEADER: &str = "id,add,set,reason\n";

/// The rows of the file, which apply in order.
#[derive(Default)]
pub struct Adjustments(Vec<Entry>);

struct Entry {
    /// The file and the line.
    place: String,
    /// The student's id or address.
    who: String,
    change: Change,
    reason: String,
}

#[derive(Clone, Copy)]
enum Change {
    Add(f64),
    /// Of the mark so far.
    AddPercent(f64),
    Set(f64),
}

impl Adjustments {
    pub fn read(path: &Path) -> Result<Adjustments> {
        let sheet = Sheet::read(path)?;
        let [id, add, set, reason] = ["id", "add", "set", "reason"].map(|it| sheet.column(&[it]));
        ensure!(
            sheet.header.is_empty() || id.is_some() && add.or(set).is_some(),
            "{}:1: the first line must be `{}`",
            path.display(),
            HEADER.trim_end()
        );
        let entry = |row: &Row| {
            let place = format!("{}:{}", path.display(), row.line);
            let change = change(row.get(add), row.get(set)).context(place.clone())?;
            Ok(Entry { place, who: row.get(id).into(), change, reason: row.get(reason).into() })
        };
        Ok(Adjustments(sheet.rows.iter().map(entry).collect::<Result<_>>()?))
    }

    /// Changes a mark, but never to less than nothing.
    pub fn apply(&self, result: &mut SubmissionResult) {
        for entry in self.0.iter().filter(|entry| entry.is_for(&result.student)) {
            let score = match entry.change {
                Change::Add(points) => result.score + points,
                Change::AddPercent(percent) => result.score * (1.0 + percent / 100.0),
                Change::Set(points) => points,
            };
            let score = tidy(score.max(0.0));
            let points = tidy(score - std::mem::replace(&mut result.score, score));
            result.adjustments.push(Adjustment { points, reason: entry.reason.clone() });
        }
    }

    /// A warning for each row that is about none of these submissions.
    pub fn unused(&self, results: &[SubmissionResult]) -> impl Iterator<Item = String> {
        let unused =
            self.0.iter().filter(|entry| !results.iter().any(|it| entry.is_for(&it.student)));
        unused.map(|it| format!("{}: not applied, since `{}` has no submission", it.place, it.who))
    }
}

impl Entry {
    fn is_for(&self, student: &Student) -> bool {
        self.who == student.id
            || !self.who.is_empty() && self.who.eq_ignore_ascii_case(&student.email)
    }
}

fn change(add: &str, set: &str) -> Result<Change> {
    let change = match (add, set) {
        ("", "") => bail!("there is nothing under `add` or `set`"),
        ("", set) => number(set).map(Change::Set),
        (add, "") => match add.strip_suffix('%') {
            Some(percent) => number(percent).map(Change::AddPercent),
            None => number(add).map(Change::Add),
        },
        _ => bail!("fill in either `add` or `set`, and leave the other empty"),
    };
    change.with_context(|| format!("`{add}{set}` is not a number of points, such as 2 or -1.5"))
}

//! Rewriting a case's expectations from what the engines showed, and touching nothing else.

use crate::{Disk, read_text, write_atomically};
use anyhow::{Context, Result, ensure};
use konform_check::answer::Program;
use konform_check::case::directives::{Directives, ExpectedCount, Key, keyed_lines};
use konform_check::case::{Case, comment_markers};
use konform_check::location::Location;
use konform_check::plan::{Judged, Plan};
use konform_check::transcript::{meets, split_limit};
use konform_reports::check::{CaseResult, Census, Problem};
use konform_spec::observation::{LimitKind, Stats};
use konform_spec::transcript::{Line, texts};
use konform_text::FILE_BYTES;
use konform_text::Text;
use konform_text::normalize;
use std::path::Path;

/// How many lines of an endless output are written down.
const LINES_BEFORE_LIMIT: usize = 10;

/// What became of a file.
pub enum Blessing {
    /// Its expectations already held.
    Unchanged,
    /// It now has this transcript in place of that.
    Written { before: Vec<String>, after: Vec<String> },
    /// The engines gave no one result to write, for the reasons in this.
    Refused(Box<CaseResult>),
}

/// Runs the case at `path`, and writes down what the engines agree on.
pub fn bless(path: &Path, plan: &Plan<'_>) -> Result<(Case, Blessing)> {
    let text = read_text(path)?;
    let case = Case::new(&Disk, &Location::File(path.to_owned()), text.normalized(), None)?;
    let Judged { result, transcript } = run_afresh(&case, plan);
    let (true, [outcome]) = (result.passed(), &result.outcomes[..]) else {
        return Ok((case, Blessing::Refused(Box::new(result))));
    };
    let edits = edits(&case.directives, &transcript, outcome.stats.as_ref());
    if edits.is_empty() {
        return Ok((case, Blessing::Unchanged));
    }
    let cannot = || format!("cannot bless {}", case.name);
    let edited = rewrite(&text, &case, &edits);
    let after = Case::new(&Disk, &case.location, normalize(&edited), None).with_context(cannot)?;
    let reads_back = meets(&after.directives.expect, &transcript);
    ensure!(reads_back, "{}: its output has characters that a comment cannot hold", cannot());
    let program = |case: &Case| Program::from(case).without_comments();
    ensure!(
        program(&after).trim_end() == program(&case).trim_end() && plan.check(&after).passed(),
        "{}: the new lines would change what the program does; write its expectation by hand",
        cannot()
    );
    let bytes = text.encode(&edited).with_context(cannot)?;
    ensure!(bytes.len() as u64 <= FILE_BYTES, "{}: it would be too large to read", cannot());
    write_atomically(path, &bytes)?;
    let [before, after] = [&case, &after].map(|it| texts(&it.directives.expect));
    Ok((case, Blessing::Written { before, after }))
}

/// Checks the case with no expectation, except that it may end at a limit which it sets itself
/// or already expects.
fn run_afresh(case: &Case, plan: &Plan<'_>) -> Judged {
    let expecting = |limit: Option<LimitKind>| {
        let mut case = case.clone();
        case.directives.expect = limit.map(Line::Limit).into_iter().collect();
        case.directives.counts.clear();
        plan.judge(&case)
    };
    let first = expecting(None);
    let Some(&Problem::Limit { outcome, gave_up }) = first.result.problems.first() else {
        return first;
    };
    let limit = first.result.outcomes[outcome].limit;
    let is_expected = limit == split_limit(&case.directives.expect).map(|(kind, _)| kind);
    if gave_up && !is_expected { first } else { expecting(limit) }
}

/// For each directive that no longer holds, the values of the lines to put in its place.
fn edits(
    directives: &Directives,
    transcript: &[Line],
    stats: Option<&Stats>,
) -> Vec<(Key, Vec<String>)> {
    let mut edits = Vec::new();
    if !meets(&directives.expect, transcript) {
        let mut lines = texts(transcript);
        if split_limit(transcript).is_some() && lines.len() > LINES_BEFORE_LIMIT {
            lines.drain(LINES_BEFORE_LIMIT..lines.len() - 1);
        }
        edits.push((Key::Expect, lines));
    }
    let Some(stats) = stats else { return edits };
    for (key, census) in [(Key::Allocated, Census::Allocated), (Key::Live, Census::Live)] {
        let named = || directives.counts.iter().filter(|count| count.census == census);
        let actual = |expected: &ExpectedCount| census.of(stats)[expected.object];
        if named().any(|expected| expected.count != actual(expected)) {
            let items: Vec<_> = named().map(|c| format!("{}={}", c.object, actual(c))).collect();
            edits.push((key, vec![items.join(" ")]));
        }
    }
    edits
}

/// Each old line of a directive takes the next new value, so that expectations written beside the
/// code stay there. The last takes all that are left, and with no old line they end the file.
fn rewrite(text: &Text, case: &Case, edits: &[(Key, Vec<String>)]) -> String {
    let end = text.line_end();
    let markers = &comment_markers(&case.name);
    let usual_prefix = format!("{} ", case.language().map_or(markers[0], |l| l.family().comment()));
    let mut lines: Vec<String> = text.saved_lines().map(str::to_owned).collect();
    if let Some(last) = lines.last_mut().filter(|last| !last.ends_with(['\n', '\r'])) {
        last.push_str(end);
    }
    let keys: Vec<_> = keyed_lines(&case.text, markers).into_iter().map(|(_, key)| key).collect();
    for (key, values) in edits {
        let line = |prefix: &str, value: &String| {
            format!("{}{end}", format!("{prefix}{key}: {value}").trim_end())
        };
        let places: Vec<usize> = (0..keys.len()).filter(|&at| keys[at] == Some(*key)).collect();
        let mut values = values.iter();
        for &at in &places {
            let prefix = lines[at].split(char::is_alphabetic).next().unwrap_or_default();
            let room = if places.last() == Some(&at) { usize::MAX } else { 1 };
            lines[at] = values.by_ref().take(room).map(|value| line(prefix, value)).collect();
        }
        lines.extend(values.map(|value| line(&usual_prefix, value)));
    }
    lines.concat()
}

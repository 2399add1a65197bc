//! The outputs that a search has met, and how far they follow the transcript that is wanted.

use super::ENTRY_BYTES;
use crate::transcript::line_meets;
use konform_reports::explore::Divergence;
use konform_runtime::Branch;
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;
use rustc_hash::FxHashMap;

/// The start of a transcript. Equal texts are equal `Output`s.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Output {
    pub id: u32,
    lines: usize,
    pub bytes: usize,
}

#[derive(Default)]
pub(super) struct Outputs<'a> {
    wanted: Option<&'a [Line]>,
    /// The output that each line makes of each other output.
    longer: FxHashMap<(Output, Line), Output>,
    pub divergence: Divergence,
    /// The memory that they take.
    pub bytes: usize,
}

impl<'a> Outputs<'a> {
    pub fn new(wanted: Option<&'a [Line]>) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// Whether a run that ends with this output is one that is looked for.
    pub fn is_wanted(&self, output: Output) -> bool {
        self.wanted.is_none_or(|wanted| wanted.len() == output.lines)
    }

    /// `output` and then these lines, each with its length, unless that is not wanted.
    pub fn follow(&mut self, mut output: Output, lines: &[(Line, usize)]) -> Option<Output> {
        for (line, length) in lines {
            if let Some(wanted) = self.wanted {
                if !wanted.get(output.lines).is_some_and(|wanted| line_meets(wanted, line)) {
                    self.diverge(output.lines, Some(line));
                    return None;
                }
                self.diverge(output.lines + 1, None);
            }
            let id = self.longer.len() as u32 + 1;
            let new = Output { id, lines: output.lines + 1, bytes: output.bytes + length };
            output = *self.longer.entry((output, line.clone())).or_insert_with(|| {
                self.bytes += length - 1 + 2 * ENTRY_BYTES;
                new
            });
        }
        Some(output)
    }

    /// Notes that a schedule prints `matched` of the wanted lines, and perhaps then some `other`.
    fn diverge(&mut self, matched: usize, other: Option<&Line>) {
        const KEPT: usize = 100;
        let Divergence { lines_matched, next_lines } = &mut self.divergence;
        if matched > *lines_matched {
            (*lines_matched, *next_lines) = (matched, Vec::new());
        }
        if matched == *lines_matched && next_lines.len() < KEPT {
            let new = other.filter(|other| next_lines.iter().all(|known| *other != known));
            next_lines.extend(new.map(Line::to_string));
        }
    }
}

/// What `branch` has printed after `output`, without a line that names a limit, nor one that the
/// output limit may have cut.
pub(super) fn printed(branch: &Branch, output: Output) -> Vec<(Line, usize)> {
    let dropped = branch.limit().map_or(0, |limit| 1 + usize::from(limit == LimitKind::Output));
    let mut lines: Vec<_> = branch.lines_from(output.bytes).collect();
    let is_unfinished = !branch.transcript().ends_with('\n');
    lines.truncate(lines.len().saturating_sub(dropped + usize::from(is_unfinished)));
    lines
}

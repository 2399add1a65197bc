//! The failures of an interpreter that has a time slice of its own.

use super::{Answer, Inquest};
use crate::answer::judge::alike;
use crate::mistakes::Diagnostician;
use konform_reports::causes::CauseKind;
use konform_spec::transcript::Line;
use std::num::NonZeroU32;

/// The slices that people fix, and one that never runs out.
const SLICES: [u32; 22] =
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40, 50, 100, 200, 500, 1_000, 1_000_000];

impl Inquest<'_> {
    /// Charges the failures that are right under another slice, if some one slice fits the answers
    /// better than the cases' own. Gives the places of the failures that any slice bears on then.
    pub(super) fn charge_slice(&mut self, cases: &Diagnostician) -> Vec<usize> {
        let slices = || SLICES.into_iter().filter_map(NonZeroU32::new);
        let gives = |slice, answer: &Answer, lines: &[Line]| {
            cases.transcript_under(answer.place, slice).map(|own| alike(&own, lines))
        };
        let explains = |slice, it: &Answer| gives(slice, it, it.transcript()) == Some(true);
        let upsets = |slice, it: &Answer| gives(slice, it, it.expected()) == Some(false);
        let fits_better = |slice| {
            let explained = self.open.iter().filter(|it| explains(slice, it)).count();
            self.passed.iter().filter(|it| upsets(slice, it)).take(explained).count() < explained
        };
        if !self.computes() || !slices().any(fits_better) {
            return Vec::new();
        }
        let sensitive = self.open.iter().filter(|it| slices().any(|slice| upsets(slice, it)));
        let sensitive = sensitive.map(|answer| answer.place).collect();
        let reason =
            "give what another time slice would, and your interpreter is not told the slice";
        self.charge(CauseKind::Slice, reason, |it| slices().any(|slice| explains(slice, it)));
        sensitive
    }
}

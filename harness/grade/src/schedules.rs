//! Decides whether a transcript that is not the expected one is right under another schedule.

use super::assignment::file::Schedule;
use super::assignment::{Group, Question};
use super::store::fingerprint;
use konform_check::answer::Compare;
use konform_check::explore::{self, Bounds};
use konform_check::location::Location;
use konform_check::transcript::meets;
use konform_reports::explore::{Answer, Listing};
use konform_reports::grade::Verdict;
use konform_spec::transcript::Line;
use std::collections::HashMap;
use std::sync::Mutex;

/// Small enough for Gradescope's machines.
const BOUNDS: Bounds = Bounds { states: 200_000, steps: 100_000_000, memory: 96 };

/// The searches made so far. Students with the same scheduler give the same transcripts.
#[derive(Default)]
pub(crate) struct Schedules(Mutex<HashMap<String, Verdict>>);

impl Schedules {
    /// The verdict on `transcript`, or `None` if only the expected one will do.
    pub fn judge(
        &self,
        group: &Group,
        question: &Question,
        transcript: &[Line],
    ) -> Option<Verdict> {
        let case = &question.case;
        let is_fixed =
            matches!(case.location, Location::Builtin(_)) && !case.has_tag("interleaving");
        let has_threads = case.language()?.is_concurrent() && !is_fixed;
        if group.schedule == Schedule::Exact || group.unparsed || !has_threads {
            return None;
        }
        // Where konform cannot give even the expectation, the course's language is another one.
        let is_ours =
            self.search(question, &case.directives.expect, group.compare) != Verdict::Failed;
        is_ours.then(|| self.search(question, transcript, group.compare))
    }

    fn search(
        &self,
        Question { case, .. }: &Question,
        transcript: &[Line],
        compare: Compare,
    ) -> Verdict {
        // Holding the lock keeps it to one search, and one search's memory, at a time.
        let mut known = self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        *known.entry(fingerprint((&case.text, transcript, compare))).or_insert_with(|| {
            let prepared = case.prepare();
            let Ok(program) = prepared.program() else { return Verdict::Failed };
            if compare == Compare::Result {
                return among(explore::list(program, case.directives.settings, BOUNDS), transcript);
            }
            match explore::allows(program, transcript, case.directives.settings, BOUNDS) {
                Answer::Yes(_) => Verdict::Passed,
                Answer::No(_) => Verdict::Failed,
                Answer::Undecided(_) => Verdict::Undecided,
            }
        })
    }
}

/// Whether one of the transcripts that were found has these results, whatever else it prints.
fn among(listing: Listing, results: &[Line]) -> Verdict {
    let mut found = listing.found.into_iter().map(|witness| witness.transcript);
    let has_them = |mut transcript| {
        Compare::Result.narrow(&mut transcript);
        meets(results, &transcript)
    };
    match listing.stopped {
        _ if found.any(has_them) => Verdict::Passed,
        Some(_) => Verdict::Undecided,
        None => Verdict::Failed,
    }
}

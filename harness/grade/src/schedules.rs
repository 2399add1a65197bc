//! Decides whether a transcript that is not the expected one is right under another schedule.

use super::assignment::file::Schedule;
use super::assignment::{Group, Question};
use super::store::fingerprint;
use konform_check::explore::{self, Bounds};
use konform_check::location::Location;
use konform_reports::explore::Answer;
use konform_reports::grade::Verdict;
use konform_spec::transcript::Line;
use std::collections::HashMap;
use std::sync::Mutex;

/// Small enough for Gradescope's machines.
const BOUNDS: Bounds = Bounds { states: 200_000, steps: 100_000_000, memory: 96 };

/// The searches made so far. Students with the same scheduler give the same transcripts.
#[derive(Default)]
pub(super) struct Schedules(Mutex<HashMap<String, Verdict>>);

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
        let is_ours = self.search(question, &case.directives.expect) != Verdict::Failed;
        is_ours.then(|| self.search(question, transcript))
    }

    fn search(&self, Question { case, .. }: &Question, transcript: &[Line]) -> Verdict {
        // Holding the lock keeps it to one search, and one search's memory, at a time.
        let mut known = self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        *known.entry(fingerprint((&case.text, transcript))).or_insert_with(|| {
            let prepared = case.prepare();
            let Ok(program) = prepared.program() else { return Verdict::Failed };
            match explore::allows(program, transcript, case.directives.settings, BOUNDS) {
                Answer::Yes(_) => Verdict::Passed,
                Answer::No(_) => Verdict::Failed,
                Answer::Undecided(_) => Verdict::Undecided,
            }
        })
    }
}

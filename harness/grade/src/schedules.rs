//! Decides whether a transcript that is not the expected one is right under another schedule.

use super::assignment::file::Schedule;
use super::assignment::{Assignment, Group, Question};
use super::store::fingerprint;
use konform_check::answer::Compare;
use konform_check::explore::{self, Bounds};
use konform_check::location::Location;
use konform_check::transcript::meets;
use konform_reports::explore::Answer;
use konform_reports::grade::Verdict;
use konform_spec::transcript::Line;
use std::collections::HashMap;
use std::sync::Mutex;

/// Small enough for Gradescope's machines.
const BOUNDS: Bounds = Bounds { states: 2_000_000, steps: 100_000_000, memory: 96 };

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
        if !is_open(group, question) {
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
            let gives_it = |mut found: Vec<Line>| {
                compare.narrow(&mut found);
                meets(transcript, &found)
            };
            if explore::at_plain_slices(program, case.directives.settings).into_iter().any(gives_it)
            {
                return Verdict::Passed;
            }
            if compare == Compare::Result {
                let listing = explore::list(program, case.directives.settings, BOUNDS);
                return match listing.stopped {
                    _ if listing.found.into_iter().any(|it| gives_it(it.transcript)) => {
                        Verdict::Passed
                    }
                    Some(_) => Verdict::Undecided,
                    None => Verdict::Failed,
                };
            }
            match explore::allows(program, transcript, case.directives.settings, BOUNDS) {
                Answer::Yes(_) => Verdict::Passed,
                Answer::No(_) => Verdict::Failed,
                Answer::Undecided(_) => Verdict::Undecided,
            }
        })
    }
}

/// Whether another schedule may give another right answer.
fn is_open(group: &Group, Question { case, .. }: &Question) -> bool {
    let is_fixed = matches!(case.location, Location::Builtin(_)) && !case.has_tag("interleaving");
    let has_threads = case.language().is_some_and(|language| language.is_concurrent());
    has_threads && !is_fixed && group.schedule == Schedule::Any && !group.unparsed
}

impl Assignment {
    /// A warning for each case with so many schedules that a wrong result could not be told from a
    /// right one. The assignment must be settled.
    pub fn too_large_to_search(&self) -> Vec<String> {
        let schedules = Schedules::default();
        let is_too_large = |&(group, question): &(&Group, &Question)| {
            let mut wrong = question.case.directives.expect.clone();
            wrong.pop();
            wrong.push(Line::Value("what no program gives".into()));
            group.compare.narrow(&mut wrong);
            is_open(group, question)
                && schedules.search(question, &wrong, group.compare) == Verdict::Undecided
        };
        let warning = |(_, question): (_, &Question)| {
            format!(
                "{} has too many schedules to search, so an answer that only a rare one gives, or none, \
                 is left undecided; make it smaller, or give its group `schedule = \"exact\"`",
                question.name
            )
        };
        self.questions().filter(is_too_large).map(warning).collect()
    }
}

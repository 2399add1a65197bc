//! Puts an assignment's questions to one submission.

use super::answer::{Answer, Item};
use super::assignment::{Assignment, Styling};
use super::proof::Proof;
use super::schedules::Schedules;
use super::sitting::Sitting;
use super::store::{Record, Store, fingerprint, fingerprint_of_files};
use super::student_tests::Catch;
use anyhow::Result;
use konform_check::answer::judge;
use konform_check::fair::Slices;
use konform_check::mistakes::Diagnostician;
use konform_platforms::class::{Submission, Unpacked};
use konform_reports::check::Explanation;
use konform_reports::grade::{Broken, Verdict};
use konform_reports::style::StyleReport;
use konform_runtime::Engine;
use konform_sandbox::Sandbox;
use konform_spec::transcript::Line;
use std::sync::RwLock;
use std::time::{Duration, Instant};

/// Marks submissions for one assignment.
pub struct Marker<'a> {
    pub assignment: &'a Assignment,
    pub(crate) sandbox: &'a Sandbox,
    /// Shared by the submissions that are running, or held by one that is to run alone.
    pub(crate) machine: RwLock<()>,
    pub(crate) schedules: Schedules,
    reference: &'a dyn Engine,
    diagnostician: Diagnostician<'a>,
    /// The assignment's questions in its own order, each with its fingerprint.
    pub(crate) items: Vec<(Item<'a>, String)>,
    /// The fingerprint of all that is the same for every submission and question.
    setup: String,
    pub proof: Proof<'a>,
    pub store: Option<Store>,
    /// When to stop, with the answers that there are.
    pub deadline: Option<Instant>,
}

/// A submission's answers, in the order of [`Assignment::questions`].
#[derive(Default)]
pub struct Marking {
    pub answers: Vec<Answer>,
    pub style: Option<StyleReport>,
    pub broken: Option<Broken>,
    /// Why the visible ones are wrong.
    pub explanation: Explanation,
    /// What its own cases catch.
    pub catch: Catch,
    /// Whether every answer was known from an earlier run.
    pub unchanged: bool,
    /// The same for two submissions only if their files are.
    pub fingerprint: Option<String>,
    /// What the instructor should know about its files.
    pub warnings: Vec<String>,
    /// Whether some of its files could not be got at.
    pub is_incomplete: bool,
    /// The archives in it that there was no need to open.
    pub unopened: Vec<String>,
}

impl<'a> Marker<'a> {
    /// Fails if a program that the assignment needs is not installed. With `reveal`, failures in
    /// hidden groups are explained like any other.
    pub fn new(
        assignment: &'a Assignment,
        sandbox: &'a Sandbox,
        reference: &'a dyn Engine,
        reveal: bool,
    ) -> Result<Self> {
        let workspace = sandbox.workspace()?;
        let programs = assignment.recipe.programs().into_iter().map(|name| workspace.find(name));
        let programs = programs.collect::<Result<Vec<_>, _>>()?;
        let support = assignment.support().map(|path| {
            Ok((path.file_name().map(ToOwned::to_owned), fingerprint_of_files(&path)?))
        });
        let support = support.collect::<Result<Vec<_>>>()?;
        let (policy, lacks) = (assignment.policy([]), sandbox.protections().missing);
        let setup =
            fingerprint((&assignment.recipe, programs, support, policy.env, policy.allow, lacks));
        let items = assignment.questions().map(|(group, question)| {
            let item = Item { group, question, explained: reveal || !group.hidden };
            (item, item.fingerprint())
        });
        let items = items.collect();
        Ok(Marker {
            assignment,
            sandbox,
            machine: RwLock::default(),
            schedules: Schedules::default(),
            reference,
            diagnostician: Diagnostician::new(
                assignment.questions().map(|(_, it)| &it.case),
                reference,
            ),
            items,
            setup,
            proof: Proof::new(assignment, sandbox),
            store: None,
            deadline: None,
        })
    }

    /// Gets every answer that the budget allows. `so_far` hears of them now and then. An error is
    /// never the submission's fault.
    pub fn mark(
        &self,
        submission: &Submission,
        mut so_far: impl FnMut(Marking) -> Result<()>,
    ) -> Result<Marking> {
        let unpacked = Unpacked::new(submission, &self.assignment.landmarks())?;
        let with_its_files = |marking: Marking| Marking {
            warnings: [unpacked.warnings.clone(), marking.warnings].concat(),
            is_incomplete: unpacked.is_incomplete,
            unopened: unpacked.unopened.clone(),
            ..marking
        };
        let root = match &unpacked.root {
            Ok(root) => root,
            Err(broken) => return Ok(with_its_files(self.of_nothing(broken.clone()))),
        };
        let key = fingerprint((&self.setup, fingerprint_of_files(root)?));
        let save = |record: &Record| self.store.iter().try_for_each(|it| it.save(&key, record));
        let known = self.store.as_ref().map(|store| store.load(&key)).unwrap_or_default();
        let mut sitting = Sitting::new(self, root, known);
        let tests = self.assignment.tests.as_ref();
        let catch = tests.map(|tests| Catch::of(root, tests, self.reference));
        let catch = catch.transpose()?.unwrap_or_default();
        let marking = |record: &Record| Marking { catch: catch.clone(), ..self.marking(record) };
        let asked =
            sitting.ask_all(|it| save(&it.lasting()).and_then(|()| so_far(marking(&it.record))));
        // Even after Ctrl-C, what has been answered is not to be asked again.
        if sitting.has_run {
            save(&sitting.lasting())?;
        }
        asked?;
        let marking = marking(&sitting.record);
        let explanation = self.explain(&marking.answers, sitting.record.has_own_slice);
        let warnings = sitting.warning().into_iter().collect();
        let (unchanged, fingerprint) = (!sitting.has_run, Some(key));
        Ok(with_its_files(Marking { unchanged, fingerprint, explanation, warnings, ..marking }))
    }

    /// The marking of what cannot be run at all.
    pub(crate) fn of_nothing(&self, why: Broken) -> Marking {
        self.marking(&Record { broken: Some(why), ..Record::default() })
    }

    /// Hidden questions play no part, so that a diagnosis can say nothing of them.
    fn explain(&self, answers: &[Answer], has_own_slice: bool) -> Explanation {
        let evidence = self.items.iter().zip(answers).map(|((item, _), answer)| {
            answer.evidence(&item.question.case).filter(|_| !item.group.hidden)
        });
        let evidence: Vec<_> = evidence.collect();
        let name = |at: usize| {
            (answers[at].verdict != Verdict::Passed).then(|| &*self.items[at].0.question.name)
        };
        let slices = if self.assignment.recipe.takes_slice() && !has_own_slice {
            Slices::Passed
        } else {
            Slices::Unknown
        };
        self.diagnostician.explain_some(evidence.iter().map(Option::as_ref), name, slices)
    }

    /// What a record comes to. A question that it has no answer to was not reached.
    pub fn marking(&self, record: &Record) -> Marking {
        let verdict = if record.broken.is_some() { Verdict::NotStarted } else { Verdict::Skipped };
        let unreached = Answer::bare(verdict);
        let known =
            |(_, key): &(Item, String)| record.answers.get(key).unwrap_or(&unreached).clone();
        let mut answers: Vec<Answer> = self.items.iter().map(known).collect();
        if record.gives_a_value != Some(true) || self.has_values() {
            let passes = self.expectations().zip(&answers).map(|(expected, answer)| {
                (
                    if answer.only_an_error { &[][..] } else { expected },
                    answer.verdict == Verdict::Passed,
                )
            });
            for place in judge::unearned(passes) {
                answers[place] = self.items[place].0.failed_because(judge::UNEARNED);
            }
        }
        let style = self.style_key().and_then(|key| record.styles.get(&key)).cloned();
        Marking { answers, style, broken: record.broken.clone(), ..Marking::default() }
    }

    /// The fingerprint of what is asked of style, if anything is.
    pub(crate) fn style_key(&self) -> Option<String> {
        self.assignment.style.as_ref().map(Styling::fingerprint)
    }

    fn expectations(&self) -> impl Iterator<Item = &[Line]> {
        self.items.iter().map(|(item, _)| &item.question.case.directives.expect[..])
    }

    pub(crate) fn has_values(&self) -> bool {
        self.expectations().any(judge::expects_value)
    }

    /// The questions of each group, in the order to ask them.
    ///
    /// Visible groups come first, so that no submission can carry a hidden program into output that
    /// its author reads. Within a group, neighbours are kept apart: they are about the same thing,
    /// and one mistake that loops on them all must not look like a submission that always does.
    pub(crate) fn rounds(&self) -> Vec<Vec<&(Item<'a>, String)>> {
        let groups = self.items.chunk_by(|(a, _), (b, _)| std::ptr::eq(a.group, b.group));
        let mut groups: Vec<_> = groups.collect();
        groups.sort_by_key(|items| items[0].0.group.hidden);
        let scattered = groups.into_iter().map(|items| {
            let mut places: Vec<usize> = (0..items.len()).collect();
            places.sort_by_key(|place| place.reverse_bits());
            places.into_iter().map(|place| &items[place]).collect()
        });
        scattered.collect()
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }
}

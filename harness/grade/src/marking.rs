//! Puts an assignment's questions to one submission.

use super::answer::{Answer, Item};
use super::assignment::Assignment;
use super::schedules::Schedules;
use super::store::{Record, Store, fingerprint, fingerprint_of_files};
use super::student_tests::Catch;
use anyhow::Result;
use konform_check::answer;
use konform_check::answer::Program;
use konform_check::answer::Run;
use konform_check::answer::judge;
use konform_check::mistakes::Diagnostician;
use konform_outside::Interpreter;
use konform_platforms::class::{Submission, Unpacked};
use konform_reports::grade::{Broken, Verdict};
use konform_reports::mistakes::Diagnosis;
use konform_runtime::Engine;
use konform_sandbox::{Sandbox, SetupError};
use konform_spec::transcript::Line;
use std::path::Path;
use std::time::{Duration, Instant};

/// How often the answers so far are saved, while one submission takes long.
const SAVE_EVERY: Duration = Duration::from_secs(2);

/// Marks submissions for one assignment.
pub struct Marker<'a> {
    pub assignment: &'a Assignment,
    sandbox: &'a Sandbox,
    schedules: Schedules,
    reference: &'a dyn Engine,
    diagnostician: Diagnostician<'a>,
    /// The assignment's questions in its own order, each with its fingerprint.
    items: Vec<(Item<'a>, String)>,
    /// The fingerprint of all that is the same for every submission and question.
    setup: String,
    pub store: Option<Store>,
    /// When to stop, with the answers that there are.
    pub deadline: Option<Instant>,
}

/// A submission's answers, in the order of [`Assignment::questions`].
#[derive(Default)]
pub struct Marking {
    pub answers: Vec<Answer>,
    pub broken: Option<Broken>,
    pub diagnoses: Vec<Diagnosis>,
    /// What its own cases catch.
    pub catch: Catch,
    /// Whether every answer was known from an earlier run.
    pub unchanged: bool,
    /// What the instructor should know about its files.
    pub warnings: Vec<String>,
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
            schedules: Schedules::default(),
            reference,
            diagnostician: Diagnostician::new(
                assignment.questions().map(|(_, it)| &it.case),
                reference,
            ),
            items,
            setup,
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
        let unpacked = match Unpacked::new(submission, &self.assignment.landmarks())? {
            Ok(unpacked) => unpacked,
            Err(broken) => {
                return Ok(self.marking(&Record { broken: Some(broken), ..Record::default() }));
            }
        };
        let key = fingerprint((&self.setup, fingerprint_of_files(&unpacked.root)?));
        let save = |record: &Record| self.store.iter().try_for_each(|it| it.save(&key, record));
        let mut sitting = Sitting {
            marker: self,
            folder: &unpacked.root,
            record: self.store.as_ref().map(|store| store.load(&key)).unwrap_or_default(),
            interpreter: None,
        };
        let tests = self.assignment.tests.as_ref();
        let catch = tests.map(|tests| Catch::of(&unpacked.root, tests, self.reference));
        let catch = catch.transpose()?.unwrap_or_default();
        let marking = |record: &Record| Marking { catch: catch.clone(), ..self.marking(record) };
        sitting.ask_all(|record| save(record).and_then(|()| so_far(marking(record))))?;
        let unchanged = sitting.interpreter.is_none();
        if !unchanged {
            save(&sitting.record)?;
        }
        let marking = marking(&sitting.record);
        let diagnoses = self.diagnose(&marking.answers);
        Ok(Marking { unchanged, diagnoses, warnings: unpacked.warnings.clone(), ..marking })
    }

    /// Hidden questions play no part, so that a diagnosis can say nothing of them.
    fn diagnose(&self, answers: &[Answer]) -> Vec<Diagnosis> {
        let evidence = self.items.iter().zip(answers).map(|((item, _), answer)| {
            answer.evidence(&item.question.case).filter(|_| !item.group.hidden)
        });
        let evidence: Vec<_> = evidence.collect();
        let name = |at: usize| {
            (answers[at].verdict != Verdict::Passed).then(|| &*self.items[at].0.question.name)
        };
        self.diagnostician.diagnose_some(evidence.iter().map(Option::as_ref), name)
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
        Marking { answers, broken: record.broken.clone(), ..Marking::default() }
    }

    fn expectations(&self) -> impl Iterator<Item = &[Line]> {
        self.items.iter().map(|(item, _)| &item.question.case.directives.expect[..])
    }

    fn has_values(&self) -> bool {
        self.expectations().any(judge::expects_value)
    }

    /// The questions of each group, in the order to ask them.
    ///
    /// Visible groups come first, so that no submission can carry a hidden program into output that
    /// its author reads. Within a group, neighbours are kept apart: they are about the same thing,
    /// and one mistake that loops on them all must not look like a submission that always does.
    fn rounds(&self) -> Vec<Vec<&(Item<'a>, String)>> {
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

    fn time_left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }
}

/// One submission while it is being marked. Its interpreter starts only if it is needed.
struct Sitting<'a> {
    marker: &'a Marker<'a>,
    folder: &'a Path,
    record: Record,
    /// With the path of its workspace.
    interpreter: Option<(Interpreter, String)>,
}

impl Sitting<'_> {
    /// Once timeouts in a row have used up the budget, each further group gets one question. Any
    /// run that ends in time restores the budget.
    fn ask_all(&mut self, mut save: impl FnMut(&Record) -> Result<()>) -> Result<()> {
        let Marker { assignment, items, deadline, .. } = self.marker;
        let (mut lost, mut saved) = (Duration::ZERO, Instant::now());
        for round in self.marker.rounds() {
            for (item, key) in round {
                let Some(verdict) = self.verdict(item, key)? else { return Ok(()) };
                lost = match verdict {
                    Verdict::Timeout => lost + assignment.recipe.limits.time,
                    _ => Duration::ZERO,
                };
                // Whoever set a deadline may end the run at any moment, and no point must be lost.
                let is_urgent = deadline.is_some() && verdict == Verdict::Passed;
                if is_urgent || saved.elapsed() >= SAVE_EVERY {
                    save(&self.record)?;
                    saved = Instant::now();
                }
                if lost >= assignment.budget {
                    break;
                }
            }
        }
        if !self.marker.has_values() && self.record.gives_a_value.is_none() {
            let case = &items[0].0.question.case;
            self.record.gives_a_value = Some(answer::gives_a_value(case, |it| self.run(&it))?);
        }
        Ok(())
    }

    /// `None` if nothing more can be asked.
    fn verdict(&mut self, item: &Item, key: &str) -> Result<Option<Verdict>> {
        if let Some(known) = self.record.answers.get(key) {
            return Ok(Some(known.verdict));
        }
        let has_time = self.marker.time_left() > self.marker.assignment.recipe.limits.time;
        if self.record.broken.is_some() || !has_time {
            return Ok(None);
        }
        let run = self.run(&item.program())?;
        if self.record.broken.is_some() {
            return Ok(None);
        }
        let answer = item.judge(run, &self.marker.schedules);
        let verdict = answer.verdict;
        self.record.answers.insert(key.to_owned(), answer);
        Ok(Some(verdict))
    }

    fn run(&mut self, program: &Program) -> Result<Run, SetupError> {
        let started = self.interpreter.take().map_or_else(|| self.start(), Ok)?;
        let (interpreter, workspace) = self.interpreter.insert(started);
        let mut run = interpreter.run(program)?;
        // The workspace's name means nothing to a student, and differs from run to run.
        run.error_output = run.error_output.replace(&*workspace, "");
        for line in &mut run.transcript {
            if let Line::Printed(text) | Line::Value(text) | Line::Error(text) = line {
                *text = text.replace(&*workspace, "");
            }
        }
        Ok(run)
    }

    fn start(&mut self) -> Result<(Interpreter, String), SetupError> {
        let Marker { assignment, sandbox, .. } = self.marker;
        let workspace = sandbox.workspace()?;
        let path = workspace.folder().with_file_name("").display().to_string();
        let mut recipe = assignment.recipe.clone();
        recipe.build_limits.time = recipe.build_limits.time.min(self.marker.time_left());
        let interpreter = assignment.start(workspace, self.folder, &recipe)?;
        self.record.broken = (interpreter.broken())
            .map(|it| Broken { reason: it.reason.clone(), log: it.log.replace(&path, "") });
        Ok((interpreter, path))
    }
}

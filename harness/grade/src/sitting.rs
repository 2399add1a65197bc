//! One submission while it is being marked, and the care that no answer is the machine's doing.

use super::answer::Item;
use super::marking::Marker;
use super::store::Record;
use super::style;
use anyhow::{Result, bail};
use konform_check::answer::{self, Program, Run};
use konform_outside::Interpreter;
use konform_reports::grade::{Broken, Verdict};
use konform_reports::style::Standing;
use konform_reports::terminal::counted;
use konform_sandbox::{Doubt, Doubts, Ending};
use konform_spec::transcript::Line;
use std::collections::HashSet;
use std::path::Path;
use std::sync::PoisonError;
use std::time::{Duration, Instant};

/// How often the answers so far are saved, while one submission takes long.
const SAVE_EVERY: Duration = Duration::from_secs(2);

/// Its interpreter starts only if it is needed.
pub(crate) struct Sitting<'a> {
    marker: &'a Marker<'a>,
    folder: &'a Path,
    pub record: Record,
    /// Whether anything had to be run.
    pub has_run: bool,
    started: Option<Started>,
    /// The fingerprints of the questions whose answers are still in doubt after a second run.
    doubted: HashSet<String>,
    /// Whether the same is so of something that every answer depends on, such as the build.
    is_all_doubted: bool,
}

struct Started {
    interpreter: Interpreter,
    /// The path of its workspace.
    path: String,
    doubts: Doubts,
}

impl<'a> Sitting<'a> {
    pub fn new(marker: &'a Marker<'a>, folder: &'a Path, record: Record) -> Self {
        let (has_run, started, doubted) = (false, None, HashSet::new());
        Sitting { marker, folder, record, has_run, started, doubted, is_all_doubted: false }
    }

    /// What a later run may take on trust.
    pub fn lasting(&self) -> Record {
        let mut record = if self.is_all_doubted { Record::default() } else { self.record.clone() };
        record.answers.retain(|key, _| !self.doubted.contains(key));
        record.styles.retain(|key, _| !self.doubted.contains(key));
        record
    }

    /// Words for the instructor, if some of the mark is in doubt.
    pub fn warning(&self) -> Option<String> {
        let what = match self.doubted.len() {
            _ if self.is_all_doubted => "its start".to_owned(),
            0 => return None,
            cases => counted(cases, "case"),
        };
        Some(format!(
            "{what} ran out of time on a busy machine, or got killed; the next run tries again"
        ))
    }

    /// Once timeouts in a row have used up the budget, each further group gets one question. Any
    /// run that ends in time restores the budget.
    pub fn ask_all(&mut self, mut save: impl FnMut(&Self) -> Result<()>) -> Result<()> {
        let Marker { assignment, items, deadline, .. } = self.marker;
        let (mut lost, mut saved) = (Duration::ZERO, Instant::now());
        for round in self.marker.rounds() {
            // A finding quotes the submission, so it must not have seen a hidden program by then.
            if round[0].0.group.hidden {
                self.watch()?;
            }
            for (item, key) in round {
                let Some(verdict) = self.verdict(item, key)? else { return Ok(()) };
                lost = match verdict {
                    Verdict::Timeout => lost + assignment.recipe.limits.time,
                    _ => Duration::ZERO,
                };
                // Whoever set a deadline may end the run at any moment, and no point must be lost.
                let is_urgent = deadline.is_some() && verdict == Verdict::Passed;
                if is_urgent || saved.elapsed() >= SAVE_EVERY {
                    save(self)?;
                    saved = Instant::now();
                }
                if lost >= assignment.budget {
                    break;
                }
            }
        }
        if !self.marker.has_values() && self.record.gives_a_value.is_none() {
            let gives_a_value = answer::gives_a_value(&items[0].0.question.case, |program| {
                let (run, doubt) = self.run(&program)?;
                self.is_all_doubted |= doubt.is_some();
                anyhow::Ok(run)
            });
            self.record.gives_a_value = Some(gives_a_value?);
        }
        self.watch()
    }

    /// Judges its style, if that is asked for and not yet known, and may earn something.
    fn watch(&mut self) -> Result<()> {
        let marker = self.marker;
        let Marker { assignment, .. } = marker;
        let (Some(styling), Some(key)) = (&assignment.style, marker.style_key()) else {
            return Ok(());
        };
        let is_hopeless = assignment.groups.iter().any(|group| !group.hidden)
            && !style::is_deserved(assignment, styling, &marker.marking(&self.record).answers);
        if self.record.styles.contains_key(&key)
            || self.record.broken.is_some()
            || is_hopeless
            || !self.has_time()
        {
            return Ok(());
        }
        let _shared = marker.machine.read().unwrap_or_else(PoisonError::into_inner);
        self.has_run = true;
        let started = self.started.take().map_or_else(|| self.start(), Ok)?;
        let Started { interpreter, path, doubts } = self.started.insert(started);
        let mut report = styling.check(interpreter, &assignment.recipe)?;
        report.doubt = report.doubt.map(|doubt| doubt.replace(&*path, ""));
        let is_whole = report.holds.is_some() && report.forms_that_are(Standing::Unseen).is_empty();
        if doubts.take().is_some() && !is_whole {
            self.doubted.insert(key.clone());
        }
        self.record.styles.insert(key, report);
        Ok(())
    }

    /// `None` if nothing more can be asked.
    fn verdict(&mut self, item: &Item, key: &str) -> Result<Option<Verdict>> {
        if let Some(known) = self.record.answers.get(key) {
            return Ok(Some(known.verdict));
        }
        if self.record.broken.is_some() || !self.has_time() {
            return Ok(None);
        }
        let is_first = !self.has_run;
        let (run, doubt) = self.run(&item.program())?;
        if let Some(started) = self.started.as_ref().filter(|_| is_first && doubt.is_none()) {
            self.marker.proof.clear(self.folder, &started.interpreter, &run)?;
        }
        self.is_all_doubted |= doubt.is_some() && run.ending == Ending::NotStarted;
        let answer = item.judge(run, &self.marker.schedules);
        match doubt.filter(|_| answer.verdict != Verdict::Passed) {
            Some(Doubt::Refused(lack)) => bail!("this machine {lack}"),
            Some(Doubt::Starved) if self.marker.time_left().is_zero() => return Ok(None),
            Some(Doubt::Starved) => bail!("this machine is too busy to give it its time"),
            _ if self.record.broken.is_some() => return Ok(None),
            Some(Doubt::Busy) => drop(self.doubted.insert(key.to_owned())),
            None => {}
        }
        let verdict = answer.verdict;
        self.record.answers.insert(key.to_owned(), answer);
        Ok(Some(verdict))
    }

    fn has_time(&self) -> bool {
        self.marker.time_left() > self.marker.assignment.recipe.limits.time
    }

    /// A run that the machine's load may have spoilt is made again, while no other submission runs.
    fn run(&mut self, program: &Program) -> Result<(Run, Option<Doubt>)> {
        let marker = self.marker;
        let shared = marker.machine.read().unwrap_or_else(PoisonError::into_inner);
        let (run, doubt) = self.attempt(program)?;
        drop(shared);
        // Under a deadline, more second runs in vain would only take time from the other cases.
        let is_worth_it = self.has_time() && (marker.deadline.is_none() || self.doubted.is_empty());
        if !matches!(doubt, Some(Doubt::Busy | Doubt::Starved)) || !is_worth_it {
            return Ok((run, doubt));
        }
        let _alone = marker.machine.write().unwrap_or_else(PoisonError::into_inner);
        if run.ending == Ending::NotStarted {
            self.started = None;
        }
        self.attempt(program)
    }

    fn attempt(&mut self, program: &Program) -> Result<(Run, Option<Doubt>)> {
        self.has_run = true;
        let started = self.started.take().map_or_else(|| self.start(), Ok)?;
        let Started { interpreter, path, doubts } = self.started.insert(started);
        let mut run = interpreter.run(program)?;
        // The workspace's name means nothing to a student, and differs from run to run.
        run.error_output = run.error_output.replace(&*path, "");
        for line in &mut run.transcript {
            if let Line::Printed(text) | Line::Value(text) | Line::Error(text) = line {
                *text = text.replace(&*path, "");
            }
        }
        let has_exited = matches!(run.ending, Ending::Exited(_));
        Ok((run, doubts.take().filter(|it| !has_exited || matches!(it, Doubt::Refused(_)))))
    }

    fn start(&mut self) -> Result<Started> {
        let Marker { assignment, sandbox, deadline, .. } = self.marker;
        let mut workspace = sandbox.workspace()?;
        workspace.stop_at(*deadline);
        let path = workspace.folder().with_file_name("").display().to_string();
        let doubts = workspace.doubts();
        let interpreter = assignment.start(workspace, self.folder, &assignment.recipe)?;
        self.record.broken = (interpreter.broken())
            .map(|it| Broken { reason: it.reason.clone(), log: it.log.replace(&path, "") });
        self.record.has_own_slice = !interpreter.takes_slice();
        if self.record.broken.is_none() {
            // Whatever the build met with, it got past it.
            doubts.take();
        }
        Ok(Started { interpreter, path, doubts })
    }
}

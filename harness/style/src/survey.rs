//! Has the programs watched: first to find the evaluator, and then to try each part of each form.

use crate::code::{Code, Place};
use crate::evaluator::{Evaluator, Nests};
use crate::programs::{Frame, Part, SIZES, Writer};
use crate::rules::Judge;
use crate::sight::Sight;
use crate::trial::Trial;
use konform_check::answer::Program;
use konform_outside::watch::{Host, Orders, Watcher};
use konform_sandbox::SetupError;
use std::collections::BTreeSet;
use std::num::NonZeroU32;

/// Short, so that threads are switched even in the smaller programs.
const SLICE: NonZeroU32 = NonZeroU32::new(5).unwrap();
/// A run is stopped after this many calls, or after as many as the report has room for.
const MOST_CALLS: u32 = 1_000_000;
const MOST_REPORTED: u32 = 20_000;
/// Python's stack must hold all the calls of a loop that never returns.
const MOST_REPORTED_IN_PYTHON: u32 = 4_000;
/// After this many runs that never end, no more are tried.
const PATIENCE: u32 = 4;

/// Why there is no verdict.
pub enum Failure {
    Doubt(String),
    Setup(SetupError),
}

impl From<SetupError> for Failure {
    fn from(error: SetupError) -> Failure {
        Failure::Setup(error)
    }
}

/// All that was seen of a submission.
pub struct Survey {
    pub host: Host,
    pub code: Code,
    pub evaluator: Evaluator,
    /// Those in which the submission did recur. The first is the bare loop.
    pub trials: Vec<Trial>,
    /// Whether the language can loop at all.
    pub has_loops: bool,
    /// Whether it returns to a driver only once in many rounds.
    pub bounces_seldom: bool,
}

struct Session<'a> {
    watcher: Watcher<'a>,
    writer: &'a Writer<'a>,
    extension: &'a str,
    code: Code,
    watched: Vec<Place>,
    drivers: BTreeSet<Place>,
    endless: u32,
}

impl Survey {
    /// With `patient`, a loop that never returns to a driver is tried at a much larger size too.
    pub fn of<'a>(
        watcher: Watcher<'a>,
        writer: &'a Writer,
        extension: &'a str,
        patient: bool,
    ) -> Result<Survey, Failure> {
        let (code, watched, drivers) = Default::default();
        let mut session =
            Session { watcher, writer, extension, code, watched, drivers, endless: 0 };
        let evaluator = session.evaluator()?;
        session.watched = vec![evaluator.heart];
        let (frame, mut bare) = session.bare_loop(&evaluator)?;
        let judge = Judge { code: &session.code, evaluator: &evaluator, bare: &bare };
        let never_bounces = !judge.never_bouncing(&bare).is_empty();
        session.drivers = judge.drivers();
        if !session.drivers.is_empty() {
            bare = session.trial(frame, None, &evaluator)?.unwrap_or(bare);
        }
        let mut bounces_seldom = false;
        if patient && never_bounces && frame.loops() {
            let long =
                session.watch(&writer.program(frame, None, MOST_REPORTED).unwrap_or_default())?;
            let judge = Judge { code: &session.code, evaluator: &evaluator, bare: &bare };
            let usual = judge.fresh_starts(bare.large()).len();
            bounces_seldom = long.is_some_and(|long| judge.fresh_starts(&long).len() > usual);
        }
        let mut trials = vec![bare];
        for part in writer.parts.iter().cloned() {
            trials.extend(session.trial(frame, Some(part), &evaluator)?);
        }
        let Session { watcher, code, .. } = session;
        Ok(Survey {
            host: watcher.host(),
            code,
            evaluator,
            trials,
            has_loops: frame.loops(),
            bounces_seldom,
        })
    }

    pub fn judge(&self) -> Judge<'_> {
        Judge { code: &self.code, evaluator: &self.evaluator, bare: &self.trials[0] }
    }
}

impl Session<'_> {
    /// `None` if the watcher had nothing to say, as after a timeout.
    fn watch(&mut self, text: &str) -> Result<Option<Sight>, Failure> {
        let orders = Orders {
            watched: self.watched.iter().map(|it| it.0).collect(),
            drivers: self.drivers.iter().map(|it| it.0).collect(),
            most_calls: MOST_CALLS,
            most_reported: match self.watcher.host() {
                Host::Racket => MOST_REPORTED,
                Host::Python => MOST_REPORTED_IN_PYTHON,
            },
        };
        let program = Program { text, extension: self.extension, slice: SLICE };
        let reports = self.watcher.watch(&program, &orders)?.map_err(Failure::Doubt)?;
        let mut last = None;
        for (sight, descriptions) in reports.iter().filter_map(|report| Sight::read(report)) {
            descriptions.into_iter().for_each(|it| self.code.learn(it));
            last = Some(sight);
        }
        Ok(last.filter(|sight| !sight.counts.is_empty()))
    }

    /// `None` unless the run came to its end.
    fn watch_whole(&mut self, text: &str) -> Result<Option<Sight>, Failure> {
        if self.endless >= PATIENCE {
            return Ok(None);
        }
        let sight = self.watch(text)?.filter(|sight| !sight.stopped);
        self.endless += u32::from(sight.is_none());
        Ok(sight)
    }

    fn evaluator(&mut self) -> Result<Evaluator, Failure> {
        let doubt = || {
            Failure::Doubt(
                "no procedure was seen to evaluate a nest of `if`s and a nest of subtractions: \
                 the interpreter spells them otherwise, fails on them, or runs them in another \
                 process"
                    .into(),
            )
        };
        let [neither, first, second] = self.writer.nests().ok_or_else(doubt)?;
        let nests = |session: &mut Self| -> Result<Nests, Failure> {
            let mut run = |text: &str| session.watch_whole(text)?.ok_or_else(doubt);
            Ok(Nests { neither: run(&neither)?, each: [run(&first)?, run(&second)?] })
        };
        let discerning = nests(self)?.discerning(&self.code);
        self.watched = discerning.keys().copied().collect();
        nests(self)?.evaluator(discerning).ok_or_else(doubt)
    }

    /// The first way to write a loop that the submission can run.
    fn bare_loop(&mut self, evaluator: &Evaluator) -> Result<(&'static Frame, Trial), Failure> {
        let frames = &self.writer.frames;
        for &frame in frames {
            if let Some(trial) = self.trial(frame, None, evaluator)? {
                return Ok((frame, trial));
            }
        }
        let program = frames.first().and_then(|it| self.writer.program(it, None, SIZES[0]));
        let program = program.unwrap_or_default();
        Err(Failure::Doubt(format!("the interpreter does not run the loop `{program}`")))
    }

    /// `None` if the submission did not go round the loop: it lacks the form, or has a bug in it.
    fn trial(
        &mut self,
        frame: &Frame,
        part: Option<Part>,
        evaluator: &Evaluator,
    ) -> Result<Option<Trial>, Failure> {
        let texts = SIZES.map(|size| self.writer.program(frame, part.as_ref(), size));
        let [Some(program), Some(larger)] = texts else { return Ok(None) };
        let Some(small) = self.watch_whole(&program)? else { return Ok(None) };
        let Some(large) = self.watch_whole(&larger)? else { return Ok(None) };
        let trial = Trial { part, program, sights: [small, large] };
        let is_own = |place: Place| self.code.owner(place) == Some(evaluator.heart);
        let work = |sight: &Sight| {
            sight.counts.iter().filter(|(place, _)| is_own(**place)).map(|(_, it)| it.reached).sum()
        };
        let went_round = trial.slope(work) > 0 || (!frame.loops() && trial.part.is_none());
        Ok(went_round.then_some(trial))
    }
}

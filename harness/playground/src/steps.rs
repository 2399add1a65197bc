//! What the stepper is given: a run, a mistaken run beside it, or the outcomes of every schedule.

use crate::Outcome;
use crate::problem::unplaced;
use crate::program::{ENGINES, Program, prepared};
use konform_check::explore::{self, Bounds};
use konform_check::mistakes;
use konform_check::stepping::{self, Request};
use serde_json::Value;

/// Some seconds' worth, in the memory that a phone can spare.
const BOUNDS: Bounds = Bounds { states: 500_000, steps: 200_000_000, memory: 256 };

pub fn record(program: &Program, mistake: Option<&str>) -> Outcome<Value> {
    let case = program.case()?;
    prepared(&case)?;
    let mistake = mistake.map(mistakes::named).transpose().map_err(unplaced)?;
    // A mistaken interpreter has its own scheduler.
    let schedule = program.schedule()?.filter(|_| mistake.is_none());
    let request = Request {
        engines: &ENGINES,
        options: program.settings(&case)?.options(),
        schedule: schedule.as_ref(),
        mistakes: mistake.as_slice(),
        ..Request::default()
    };
    Ok(stepping::record(&case, &request).map_err(unplaced)?.data())
}

pub fn explore(program: &Program) -> Outcome<Value> {
    let case = program.case()?;
    let settings = program.settings(&case)?;
    // A heap image has no schedules, whether or not it is well formed.
    let subject = if case.language().is_some() { prepared(&case)? } else { case.prepare() };
    let listing = explore::list(subject.program().map_err(unplaced)?, settings, BOUNDS);
    let outcomes = stepping::outcomes(&case, &listing, settings, |_| String::new());
    Ok(outcomes.map_err(unplaced)?.data())
}

//! Which transcripts a program can give when any ready thread may run after any tick.

mod search;
#[cfg(test)]
mod tests;

use crate::case::settings::Settings;
use konform_reports::explore::{Answer, Listing, Witness};
use konform_runtime::{Options, Schedule, replay};
use konform_spec::core::Program;
use konform_spec::transcript::{Line, texts};
use konform_trampoline::Trampoline;
use search::search;

/// The engine that searches. Its frames show which of their fields count ticks, so more of its
/// states merge. A schedule means the same on every engine.
const ENGINE: &Trampoline = &Trampoline;

/// How much a search may do before it gives up.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The most distinct states.
    pub states: usize,
    /// The most steps of all schedules together. Copying and comparing states counts too.
    pub steps: u64,
    /// The most mebibytes of states.
    pub memory: usize,
}

impl Bounds {
    /// A few seconds' worth.
    pub const USUAL: Self = Self { states: 200_000, steps: 500_000_000, memory: 512 };
}

/// Every transcript that some schedule gives. Of `settings`, only the heap and output limits count.
pub fn list(program: &Program, settings: Settings, bounds: Bounds) -> Listing {
    let findings = search(program, &options(settings, bounds), bounds, None);
    let mut found = findings.found;
    if findings.stopped.is_none() {
        found.sort_by_cached_key(|witness| texts(&witness.transcript));
    } else if found.is_empty() {
        found.extend(any_witness(program, settings, bounds));
    }
    Listing { found, stopped: findings.stopped, states: findings.states }
}

/// Whether some schedule gives `transcript`, in which a bare `=> error` stands for any error.
pub fn allows(
    program: &Program,
    transcript: &[Line],
    settings: Settings,
    bounds: Bounds,
) -> Answer {
    let mut findings = search(program, &options(settings, bounds), bounds, Some(transcript));
    match (findings.found.pop(), findings.stopped) {
        (Some(witness), _) => Answer::Yes(witness),
        (None, Some(bound)) => Answer::Undecided(bound),
        (None, None) => Answer::No(findings.divergence),
    }
}

/// A search can give up before any schedule has ended. Simple turn-taking may still show one.
fn any_witness(program: &Program, settings: Settings, bounds: Bounds) -> Option<Witness> {
    let options = options(settings, Bounds { steps: bounds.steps / 10, ..bounds });
    let run = replay(program, ENGINE, &options, &Schedule::default()).ok()?;
    run.limit.is_none().then(|| Witness { transcript: run.transcript, schedule: String::new() })
}

fn options<'a>(settings: Settings, bounds: Bounds) -> Options<'a> {
    Settings { steps: Some(bounds.steps), ..settings }.options()
}

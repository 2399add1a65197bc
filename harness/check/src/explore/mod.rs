//! Which transcripts a program can give when any ready thread may run after any tick.

mod graph;
mod outputs;
mod sample;
mod search;
#[cfg(test)]
mod tests;

use crate::case::settings::Settings;
use konform_reports::explore::Bound;
use konform_reports::explore::{Answer, Listing, Witness};
use konform_runtime::{Options, Reduction, Schedule, replay};
use konform_spec::core::Program;
use konform_spec::transcript::{Line, texts};
use konform_trampoline::Trampoline;
use search::search;

/// The engine that searches. Its frames show which of their fields count ticks, so more of its
/// states merge. A schedule means the same on every engine.
const ENGINE: &Trampoline = &Trampoline;

/// What a table spends on an entry, besides what the entry points to.
const ENTRY_BYTES: usize = 64;
/// The states of a first search, which decides most questions.
const FEW_STATES: usize = 2_000;
/// The most steps for single schedules, of each kind.
const SAMPLE_STEPS: u64 = 10_000_000;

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
    pub const USUAL: Self = Self { states: 2_000_000, steps: 500_000_000, memory: 512 };
}

/// Every transcript that some schedule gives. Of `settings`, only the heap and output limits count.
pub fn list(program: &Program, settings: Settings, bounds: Bounds) -> Listing {
    let findings = search(program, &options(settings, bounds), bounds, None, Reduction::Full);
    let mut found = findings.found;
    if findings.stopped.is_none() {
        found.sort_by_cached_key(|witness| texts(&witness.transcript));
    } else if found.is_empty() {
        found.extend(any_witness(program, settings, bounds));
    }
    Listing { found, hangs: findings.hangs, stopped: findings.stopped, states: findings.states }
}

/// Whether the [plain](Reduction::Plain) search tries every schedule within `bounds`. The answer is
/// the same in every release.
pub fn is_small(program: &Program, settings: Settings, bounds: Bounds) -> bool {
    search(program, &options(settings, bounds), bounds, None, Reduction::Plain).stopped.is_none()
}

/// The transcripts at the case's own time slice and at the likeliest others. Some schedule gives each.
pub fn at_plain_slices(program: &Program, settings: Settings) -> Vec<Vec<Line>> {
    sample::at_plain_slices(program, &settings.options(), SAMPLE_STEPS)
}

/// Whether some schedule gives `transcript`, in which a bare `=> error` stands for any error.
pub fn allows(
    program: &Program,
    transcript: &[Line],
    settings: Settings,
    bounds: Bounds,
) -> Answer {
    let options = &options(settings, bounds);
    let ask = |bounds| {
        let mut findings = search(program, options, bounds, Some(transcript), Reduction::Full);
        match (findings.found.pop(), findings.stopped) {
            (Some(witness), _) => Answer::Yes(witness),
            (None, Some(bound)) => Answer::Undecided(bound),
            (None, None) => Answer::No(findings.divergence),
        }
    };
    let first = ask(Bounds { states: bounds.states.min(FEW_STATES), ..bounds });
    let Answer::Undecided(bound) = first else { return first };
    match sample::at_random(program, options, transcript, SAMPLE_STEPS.min(bounds.steps)) {
        Some(witness) => Answer::Yes(witness),
        None if bound == Bound::States && bounds.states > FEW_STATES => ask(bounds),
        None => first,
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

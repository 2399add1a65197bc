//! Tries some schedules one by one. That finds a common transcript where a search would give up.

use super::ENGINE;
use super::outputs::{Output, Outputs, printed};
use crate::transcript::meets;
use konform_reports::explore::Witness;
use konform_runtime::{Branch, Move, Options, Schedule, Watch, run};
use konform_spec::core::Program;
use konform_spec::transcript::Line;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::num::NonZeroU32;

/// The time slices that are tried, besides the case's own. At the last no thread is ever preempted.
const SLICES: [u32; 20] =
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40, 50, 100, 1000, u32::MAX];
/// For each schedule in turn, how many moves a thread usually makes before another is chosen.
const STRETCHES: [u64; 4] = [1_000, 1, 3, 10];
const SCHEDULES: u64 = 400;

/// The transcripts of the runs at some time slices, which take at most `steps` between them.
pub(super) fn at_plain_slices(program: &Program, options: &Options, steps: u64) -> Vec<Vec<Line>> {
    let slices = [options.slice].into_iter().chain(SLICES.map(NonZeroU32::new));
    let steps = Some(steps / SLICES.len() as u64);
    let runs =
        slices.map(|slice| run(program, ENGINE, &Options { slice, steps, ..options.clone() }));
    runs.filter(|run| run.limit.is_none()).map(|run| run.transcript).collect()
}

/// A random schedule that gives `wanted`, if one comes up within `steps`. The same ones always do.
pub(super) fn at_random(
    program: &Program,
    options: &Options,
    wanted: &[Line],
    steps: u64,
) -> Option<Witness> {
    let watch = Watch::for_samples(steps);
    let root = Branch::root(program, ENGINE, options, &watch);
    let mut outputs = Outputs::new(Some(wanted));
    (0..SCHEDULES).take_while(|_| !watch.is_exhausted()).find_map(|number| {
        let (mut branch, mut schedule, mut output) =
            (root.clone(), Schedule::default(), Output::default());
        let (stretch, mut last) = (STRETCHES[number as usize % STRETCHES.len()], None);
        for turn in 0u64.. {
            output = outputs.follow(output, &printed(&branch, output))?;
            if branch.has_ended() || watch.is_exhausted() {
                break;
            }
            let lot =
                FxBuildHasher.hash_one((number, turn)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 24;
            let moves = branch.moves();
            let again = moves.iter().find(|&it| Some(it) == last.as_ref() && lot % stretch != 0);
            let chosen: Move =
                again.or(moves.get((lot / stretch) as usize % moves.len().max(1)))?.clone();
            let more;
            (branch, more) = branch.after(&chosen);
            branch.shrink();
            schedule.append(&more);
            last = Some(chosen);
        }
        let transcript: Vec<_> = branch.lines_from(0).map(|(line, _)| line).collect();
        let is_it = branch.has_ended() && branch.limit().is_none() && meets(wanted, &transcript);
        is_it.then(|| Witness { transcript, schedule: schedule.to_string() })
    })
}

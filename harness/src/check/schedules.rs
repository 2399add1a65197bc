//! Holds the transcripts of a case's schedules against those that it permits.

use crate::case::Case;
use crate::error::MESSAGES_SHOWN;
use crate::execute::catch_panic;
use crate::explore::{self, Bounds};
use crate::transcript::{agree, meets};
use konform_reports::explore::{Mismatch, Witness};
use konform_runtime::{Engine, Options, replay};
use konform_spec::core::Program;

/// The first few ways in which the `permit` lines are not just the transcripts of all schedules.
/// Each of `engines` replays a schedule for each transcript.
pub(super) fn mismatches(case: &Case, program: &Program, engines: &[&dyn Engine]) -> Vec<Mismatch> {
    let permitted = &case.directives.permit;
    let listing = explore::list(program, case.directives.settings, Bounds::USUAL);
    let is_permitted = |it: &&Witness| permitted.iter().any(|lines| meets(lines, &it.transcript));
    let is_found = |lines: &[String]| listing.found.iter().any(|it| meets(lines, &it.transcript));

    let incomplete = listing.stopped.map(|bound| Mismatch::Incomplete { bound });
    let not_found = (permitted.iter())
        .filter(|lines| listing.stopped.is_none() && !is_found(lines))
        .map(|lines| Mismatch::NotFound { transcript: lines.clone() });
    let not_permitted = listing.found.iter().filter(|it| !is_permitted(it)).map(|witness| {
        let reproduce = command(case, engines[0], witness);
        Mismatch::NotPermitted { transcript: witness.transcript.clone(), reproduce }
    });
    let replays = listing.found.iter().filter(is_permitted).flat_map(|witness| {
        engines.iter().filter_map(move |&engine| replay_differs(case, program, engine, witness))
    });
    let all = incomplete.into_iter().chain(not_found).chain(not_permitted).chain(replays);
    all.take(MESSAGES_SHOWN).collect()
}

fn replay_differs(
    case: &Case,
    program: &Program,
    engine: &dyn Engine,
    witness: &Witness,
) -> Option<Mismatch> {
    let options = Options { steps: Some(super::STEP_BUDGET), ..case.directives.settings.options() };
    let actual = match catch_panic(|| replay(program, engine, &options, &witness.schedule.parse()?))
    {
        Ok(Ok(run)) => run.transcript,
        Ok(Err(error)) => vec![error.to_string()],
        Err(panic) => vec![panic],
    };
    (!agree(&witness.transcript, &actual)).then(|| Mismatch::Replay {
        expected: witness.transcript.clone(),
        actual,
        reproduce: command(case, engine, witness),
    })
}

fn command(case: &Case, engine: &dyn Engine, witness: &Witness) -> String {
    let arguments = ["--engine", engine.name(), "--schedule", &witness.schedule];
    case.run_command(false, arguments.map(str::to_owned).into())
}

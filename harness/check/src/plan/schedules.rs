//! Holds the transcripts of a case's schedules against those that it permits.

use crate::case::Case;
use crate::error::MESSAGES_SHOWN;
use crate::execute::catch_panic;
use crate::explore::{self, Bounds};
use crate::transcript::{agree, meets};
use konform_reports::explore::{Mismatch, Witness};
use konform_runtime::{Engine, Options, replay};
use konform_spec::core::Program;
use konform_spec::transcript::{Line, texts};

/// The first few ways in which the `permit` lines are not just the transcripts of all schedules.
/// Each of `engines` replays a schedule for each transcript.
pub(super) fn mismatches(case: &Case, program: &Program, engines: &[&dyn Engine]) -> Vec<Mismatch> {
    let permitted = &case.directives.permit;
    let listing = explore::list(program, case.directives.settings, Bounds::USUAL);
    let is_permitted = |it: &&Witness| permitted.iter().any(|lines| meets(lines, &it.transcript));
    let is_found = |lines: &[Line]| listing.found.iter().any(|it| meets(lines, &it.transcript));

    let incomplete = listing.stopped.map(|bound| Mismatch::Incomplete { bound });
    let not_found = (permitted.iter())
        .filter(|lines| listing.stopped.is_none() && !is_found(lines))
        .map(|lines| Mismatch::NotFound { transcript: texts(lines) });
    let not_permitted = listing.found.iter().filter(|it| !is_permitted(it)).map(|witness| {
        let reproduce = command(case, engines[0], witness);
        Mismatch::NotPermitted { transcript: texts(&witness.transcript), reproduce }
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
        Ok(Err(error)) => vec![Line::Printed(error.to_string())],
        Err(panic) => vec![Line::Printed(panic)],
    };
    (!agree(&witness.transcript, &actual)).then(|| Mismatch::Replay {
        expected: texts(&witness.transcript),
        actual: texts(&actual),
        reproduce: command(case, engine, witness),
    })
}

fn command(case: &Case, engine: &dyn Engine, witness: &Witness) -> String {
    let arguments = ["--engine", engine.name(), "--schedule", &witness.schedule];
    case.run_command(false, arguments.map(str::to_owned).into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use konform_runtime::{Cont, Runtime, Stop, Value};
    use konform_spec::core::ExprId;
    use konform_trampoline::Trampoline;

    /// An engine that loses the value with which a thread was interrupted.
    struct Forgetful;

    impl Engine for Forgetful {
        fn name(&self) -> &'static str {
            "forgetful"
        }

        fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
            Trampoline.start(rt, form)
        }

        fn resume(&self, rt: &mut Runtime, cont: Cont, _: Value) -> Result<(), Stop> {
            Trampoline.resume(rt, cont, Value::int32(0))
        }
    }

    #[test]
    fn an_engine_that_goes_wrong_only_under_a_schedule_is_reported() {
        let text = "% slice: 50\nbegin spawn(proc (d) d); 5 end\n% permit: => 5";
        let case = Case::from_text("a.eopl", text).unwrap();
        let prepared = case.prepare();
        let found = mismatches(&case, prepared.program().unwrap(), &[&Trampoline, &Forgetful]);
        let [Mismatch::Replay { actual, reproduce, .. }] = &found[..] else { panic!("{found:?}") };
        assert_eq!(actual, &["=> 0"]);
        assert!(reproduce.contains("--engine forgetful --schedule"), "{reproduce}");
    }
}

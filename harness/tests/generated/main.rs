//! The tests that are made at run time. Each module's `trials` lists its own.

mod browser;
mod configurations;
mod example_class;
mod fuzz;
mod machines;
mod mistakes;
mod outside;
mod own_language;
mod playground;
mod plcc;
mod probing;
mod racket;
mod report_page;
mod rules;
mod schemes;
mod slips;
mod stepper_page;
mod style;
#[path = "../cli/support.rs"]
#[expect(dead_code, reason = "the tests of the commands use the rest")]
mod support;
mod terminal;
mod tracing;

use libtest_mimic::{Arguments, Trial};
use std::process::ExitCode;

fn main() -> ExitCode {
    let trials = [
        configurations::trials(),
        fuzz::trials(),
        example_class::trials(),
        machines::trials(),
        mistakes::trials(),
        outside::trials(),
        playground::trials(),
        plcc::trials(),
        racket::trials(),
        own_language::trials(),
        probing::trials(),
        report_page::trials(),
        rules::trials(),
        schemes::trials(),
        slips::trials(),
        stepper_page::trials(),
        style::trials(),
        terminal::trials(),
        tracing::trials(),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials.into_iter().flatten().collect()).exit_code()
}

/// A test that is ignored, with the reason, where one of the programs that it needs is absent.
fn trial_needing(name: &str, programs: &[&str], test: fn()) -> Trial {
    let missing = programs.iter().find(|program| !cfg!(unix) || which::which(program).is_err());
    Trial::test(name, move || {
        test();
        Ok(())
    })
    .with_kind(missing.map(|program| format!("needs {program}")).unwrap_or_default())
    .with_ignored_flag(missing.is_some())
}

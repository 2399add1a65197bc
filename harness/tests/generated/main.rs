//! The tests that are made at run time. Each module's `trials` lists its own.

mod configurations;
mod outside;
mod rules;
#[path = "../cli/support.rs"]
#[expect(dead_code, reason = "the tests of the commands use the rest")]
mod support;

use libtest_mimic::Arguments;
use std::process::ExitCode;

fn main() -> ExitCode {
    let trials = [configurations::trials(), outside::trials(), rules::trials()];
    libtest_mimic::run(&Arguments::from_args(), trials.into_iter().flatten().collect()).exit_code()
}

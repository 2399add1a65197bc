//! The tests that are made at run time. Each module's `trials` lists its own.

mod configurations;
mod rules;

use libtest_mimic::Arguments;
use std::process::ExitCode;

fn main() -> ExitCode {
    let trials = [configurations::trials(), rules::trials()];
    libtest_mimic::run(&Arguments::from_args(), trials.into_iter().flatten().collect()).exit_code()
}

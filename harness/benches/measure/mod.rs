//! Times a command and takes its peak memory.

use anyhow::{Context, Result};
use std::ffi::OsStr;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait4::Wait4;

/// A run this long averages out the disturbances by itself, and is not repeated.
const LONG_RUN: Duration = Duration::from_secs(3);

/// What a command cost, and what it printed.
pub struct Measurement {
    pub time: Duration,
    pub megabytes: f64,
    pub output: String,
}

/// The `konform` that was built with this benchmark.
pub fn konform(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_konform"));
    command.args(args);
    command
}

/// The quickest of several runs, which is the one least disturbed by the rest of the machine.
pub fn best_of(runs: usize, command: &mut Command) -> Result<Measurement> {
    let mut best = once(command)?;
    for _ in 1..if best.time < LONG_RUN { runs } else { 1 } {
        best = std::cmp::min_by_key(best, once(command)?, |run| run.time);
    }
    Ok(best)
}

fn once(command: &mut Command) -> Result<Measurement> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let mut output = String::new();
    child.stdout.take().context("the output is piped")?.read_to_string(&mut output)?;
    let usage = child.wait4()?.rusage;
    Ok(Measurement { time: start.elapsed(), megabytes: usage.maxrss as f64 / 1e6, output })
}

/// Whether the words after `cargo bench --bench NAME --`, if there are any, choose this row.
pub fn is_chosen(row: &str) -> bool {
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    words.is_empty() || words.iter().any(|word| row.contains(word))
}

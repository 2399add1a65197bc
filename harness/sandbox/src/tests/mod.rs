//! Real processes against the runner and the sandbox. They aim only at what the test itself set up.

mod guards;
mod runner;

use super::*;
use std::time::Duration;

const QUICK: Limits = Limits { time: Duration::from_secs(1), ..Limits::CASE };

fn shell(script: &str) -> Job {
    Job::shell(script, Stage::Run, Limits::CASE)
}

/// Starts a child in a session of its own, and prints its number once it is there.
const DETACH: &str = "echo $(setsid sh -c 'echo $$; exec sleep 20 >&- 2>&-' &)";

fn is_alive(pid: &str) -> bool {
    std::fs::exists(format!("/proc/{}", pid.trim().parse::<u32>().unwrap())).unwrap()
}

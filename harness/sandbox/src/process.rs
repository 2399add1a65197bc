//! Collects a running command's output until it ends or meets a limit.

use super::platform::Child;
use konform_process::{Capture, Ending, Limits, Output};
use std::io::{self, PipeWriter, Write};
use std::time::{Duration, Instant};

/// A command that has been started. Dropping it ends the command and all that it started.
pub struct Process {
    state: State,
    input: Option<PipeWriter>,
}

enum State {
    Running(Child),
    NotStarted(String),
    Over,
}

/// What a platform's `Child` reports. It reports all output before the end.
pub(super) enum Event {
    Stdout(Vec<u8>),
    Stderr(Vec<u8>),
    Ended(Ending),
    Quiet,
}

impl Process {
    pub(super) fn running(child: Child, input: Option<PipeWriter>) -> Process {
        Process { state: State::Running(child), input }
    }

    pub(super) fn not_started(reason: String) -> Process {
        Process { state: State::NotStarted(reason), input: None }
    }

    /// Whether the command had not ended when it was last read.
    pub fn is_running(&self) -> bool {
        matches!(self.state, State::Running(_))
    }

    /// Sends a line to a job started with [`Input::Lines`](super::Input::Lines).
    pub fn send(&mut self, line: &str) {
        if let Some(input) = &mut self.input {
            // A command that has stopped reading shows that by how it ends.
            let _ = input.write_all(format!("{line}\n").as_bytes());
        }
    }

    /// Reads until the command ends or meets a limit. If it ends a line with `marker` first, it is
    /// left running, and the output before the marker counts as that of a successful run.
    pub fn read(&mut self, marker: Option<&str>, limits: &Limits) -> io::Result<Output> {
        let mut capture = Capture::default();
        let ending = match std::mem::replace(&mut self.state, State::Over) {
            State::Running(mut child) => match follow(&mut capture, &mut child, marker, limits)? {
                Some(ending) => ending,
                None => {
                    self.state = State::Running(child);
                    Ending::Exited(0)
                }
            },
            State::NotStarted(reason) => {
                capture.push_stderr(reason.as_bytes());
                Ending::NotStarted
            }
            State::Over => Ending::NotStarted,
        };
        Ok(capture.finish(ending, limits))
    }
}

/// Gives the ending, or `None` at the marker.
fn follow(
    capture: &mut Capture,
    child: &mut Child,
    marker: Option<&str>,
    limits: &Limits,
) -> io::Result<Option<Ending>> {
    let start = Instant::now();
    loop {
        let left = limits.time.saturating_sub(start.elapsed());
        match child.next(left)? {
            Event::Stdout(bytes) => {
                capture.push_stdout(&bytes);
                if marker.is_some_and(|marker| capture.take_marker(marker)) {
                    return catch_up(capture, child, limits).map(|()| None);
                }
            }
            Event::Stderr(bytes) => capture.push_stderr(&bytes),
            Event::Ended(ending) => return Ok(Some(ending)),
            Event::Quiet => {}
        }
        if capture.is_over(limits) {
            return Ok(Some(Ending::OutputLimit));
        }
        if left.is_zero() {
            return Ok(Some(Ending::Timeout));
        }
    }
}

/// Error output written before the marker belongs to this answer, not to the next.
fn catch_up(capture: &mut Capture, child: &mut Child, limits: &Limits) -> io::Result<()> {
    while !capture.is_over(limits)
        && let Event::Stderr(bytes) = child.next(Duration::ZERO)?
    {
        capture.push_stderr(&bytes);
    }
    Ok(())
}

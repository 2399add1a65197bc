//! Collects a running command's output until it ends or meets a limit.

use super::clock::{Clock, Expiry};
use super::platform::Child;
use super::{Doubt, Doubts, Interrupt};
use konform_process::{Capture, Crash, Ending, Limits, Output};
use std::io::{self, PipeWriter, Write};
use std::time::{Duration, Instant};

/// A command that has been started. Dropping it ends the command and all that it started.
pub struct Process {
    state: State,
    input: Option<PipeWriter>,
    watch: Watch,
}

/// How a workspace's commands are watched, whatever their own limits.
#[derive(Clone, Default)]
pub(super) struct Watch {
    /// Whether memory and processes are limited.
    pub is_confined: bool,
    /// When to stop a command, even if it has time left.
    pub deadline: Option<Instant>,
    /// Words by which a command shows that it has met a shortcoming of this machine.
    pub symptom: Option<(&'static str, Doubt)>,
    pub doubts: Doubts,
}

/// How the kernel ends a process when the machine's memory is used up.
const KILLED: Ending = Ending::Crashed(Crash::Signal(9));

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
    pub(super) fn running(child: Child, input: Option<PipeWriter>, watch: Watch) -> Process {
        Process { state: State::Running(child), input, watch }
    }

    pub(super) fn not_started(reason: String) -> Process {
        Process { state: State::NotStarted(reason), input: None, watch: Watch::default() }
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
            State::Running(mut child) => {
                match self.watch.follow(&mut capture, &mut child, marker, limits)? {
                    Some(ending) => ending,
                    None => {
                        self.state = State::Running(child);
                        Ending::Exited(0)
                    }
                }
            }
            State::NotStarted(reason) => {
                capture.push_stderr(reason.as_bytes());
                Ending::NotStarted
            }
            State::Over => Ending::NotStarted,
        };
        let output = capture.finish(ending, limits);
        self.watch.examine(&output);
        Ok(output)
    }
}

impl Watch {
    /// Gives the ending, or `None` at the marker.
    fn follow(
        &self,
        capture: &mut Capture,
        child: &mut Child,
        marker: Option<&str>,
        limits: &Limits,
    ) -> io::Result<Option<Ending>> {
        let (mut clock, mut looked) = (Clock::new(limits.time), Instant::now());
        loop {
            Interrupt::check()?;
            match child.next(clock.period().saturating_sub(looked.elapsed()))? {
                Event::Stdout(bytes) => {
                    capture.push_stdout(&bytes);
                    if marker.is_some_and(|marker| capture.take_marker(marker)) {
                        return catch_up(capture, child, limits).map(|()| None);
                    }
                }
                Event::Stderr(bytes) => capture.push_stderr(&bytes),
                // It may have been over the limit only between two looks.
                Event::Ended(_) if self.is_confined && child.peak_bytes() > limits.memory_bytes => {
                    return Ok(Some(Ending::Crashed(Crash::Memory)));
                }
                Event::Ended(ending) => return Ok(Some(ending)),
                Event::Quiet => {}
            }
            if capture.is_over(limits) {
                return Ok(Some(Ending::OutputLimit));
            }
            if looked.elapsed() >= clock.period() {
                let gap = std::mem::replace(&mut looked, Instant::now()).elapsed();
                if let Some(ending) = self.look(child, &mut clock, gap, limits)? {
                    return Ok(Some(ending));
                }
            }
        }
    }

    /// The limit that the command has met, if any. The kernel keeps none on several processes.
    fn look(
        &self,
        child: &Child,
        clock: &mut Clock,
        gap: Duration,
        limits: &Limits,
    ) -> io::Result<Option<Ending>> {
        let usage = child.usage()?;
        if self.is_confined && usage.threads > limits.processes {
            return Ok(Some(Ending::Crashed(Crash::Processes)));
        }
        if self.is_confined && usage.memory_bytes > limits.memory_bytes {
            return Ok(Some(Ending::Crashed(Crash::Memory)));
        }
        let is_overdue = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        match clock.advance(gap, &usage).or(is_overdue.then_some(Expiry::Starved)) {
            None => return Ok(None),
            Some(Expiry::Fairly) => {}
            Some(Expiry::UnderLoad) => self.doubts.raise(Doubt::Busy),
            Some(Expiry::Starved) => self.doubts.raise(Doubt::Starved),
        }
        Ok(Some(Ending::Timeout))
    }

    fn examine(&self, Output { stdout, stderr, ending }: &Output) {
        if *ending == KILLED {
            self.doubts.raise(Doubt::Busy);
        }
        if let Some((words, doubt)) = self.symptom
            && (stdout.contains(words) || stderr.contains(words))
        {
            self.doubts.raise(doubt);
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

//! Collects a running command's output until it ends or meets a limit.

use super::Limits;
use super::platform::Child;
use std::collections::VecDeque;
use std::io::{self, PipeWriter, Write};
use std::process::ExitStatus;
use std::time::{Duration, Instant};

/// A command that has been started. Dropping it ends the command and all that it started.
pub(crate) struct Process {
    state: State,
    input: Option<PipeWriter>,
}

enum State {
    Running(Child),
    NotStarted(String),
    Over,
}

/// What a command printed, as far as it got, and why it stopped. The text has Unix line ends, and
/// U+FFFD for bytes that are not UTF-8.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Output {
    pub stdout: String,
    pub stderr: String,
    pub ending: Ending,
}

/// How a run ended. It displays as words that follow "it".
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub(crate) enum Ending {
    #[strum(to_string = "exited with status {0}")]
    Exited(i32),
    #[strum(to_string = "ran out of time")]
    Timeout,
    #[strum(to_string = "{0}")]
    Crashed(Crash),
    #[strum(to_string = "printed too much")]
    OutputLimit,
    /// The submission could not be built, loaded or executed. The error output says why.
    #[strum(to_string = "could not be started")]
    NotStarted,
}

/// What killed a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub(crate) enum Crash {
    #[strum(to_string = "was killed by signal {0}")]
    Signal(i32),
    #[strum(to_string = "used too much memory")]
    Memory,
    #[strum(to_string = "started too many processes")]
    Processes,
}

/// What a platform's `Child` reports. It reports all output before the end.
pub(super) enum Event {
    Stdout(Vec<u8>),
    Stderr(Vec<u8>),
    Ended(Ending),
    Quiet,
}

/// How many times the output limit may go to standard error, where students trace their work.
const STDERR_FACTOR: usize = 16;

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
            State::Running(mut child) => match capture.follow(&mut child, marker, limits)? {
                Some(ending) => ending,
                None => {
                    self.state = State::Running(child);
                    Ending::Exited(0)
                }
            },
            State::NotStarted(reason) => {
                capture.stderr.push(reason.as_bytes());
                Ending::NotStarted
            }
            State::Over => Ending::NotStarted,
        };
        capture.stdout.truncate(limits.output_bytes);
        Ok(Output { stdout: decode(&capture.stdout), stderr: capture.stderr.text(), ending })
    }
}

#[derive(Default)]
struct Capture {
    stdout: Vec<u8>,
    stderr: BothEnds,
}

impl Capture {
    /// Gives the ending, or `None` at the marker.
    fn follow(
        &mut self,
        child: &mut Child,
        marker: Option<&str>,
        limits: &Limits,
    ) -> io::Result<Option<Ending>> {
        let start = Instant::now();
        loop {
            let left = limits.time.saturating_sub(start.elapsed());
            match child.next(left)? {
                Event::Stdout(bytes) => {
                    self.stdout.extend(bytes);
                    if marker.is_some_and(|marker| self.take_marker(marker)) {
                        return self.catch_up(child, limits).map(|()| None);
                    }
                }
                Event::Stderr(bytes) => self.stderr.push(&bytes),
                Event::Ended(ending) => return Ok(Some(ending)),
                Event::Quiet => {}
            }
            if self.is_over(limits) {
                return Ok(Some(Ending::OutputLimit));
            }
            if left.is_zero() {
                return Ok(Some(Ending::Timeout));
            }
        }
    }

    fn is_over(&self, limits: &Limits) -> bool {
        self.stdout.len() > limits.output_bytes
            || self.stderr.total > limits.output_bytes.saturating_mul(STDERR_FACTOR)
    }

    fn take_marker(&mut self, marker: &str) -> bool {
        let before = (self.stdout.strip_suffix(b"\n"))
            .and_then(|line| line.trim_ascii_end().strip_suffix(marker.as_bytes()))
            .map(<[u8]>::len);
        before.inspect(|&length| self.stdout.truncate(length)).is_some()
    }

    /// Error output written before the marker belongs to this answer, not to the next.
    fn catch_up(&mut self, child: &mut Child, limits: &Limits) -> io::Result<()> {
        while !self.is_over(limits)
            && let Event::Stderr(bytes) = child.next(Duration::ZERO)?
        {
            self.stderr.push(&bytes);
        }
        Ok(())
    }
}

/// The start and the end of a stream: a compiler's first error, and a crash's last words.
#[derive(Default)]
struct BothEnds {
    head: Vec<u8>,
    tail: VecDeque<u8>,
    total: usize,
}

impl BothEnds {
    const KEPT: usize = 8 << 10;

    fn push(&mut self, bytes: &[u8]) {
        self.total += bytes.len();
        let (head, tail) = bytes.split_at(bytes.len().min(Self::KEPT - self.head.len()));
        self.head.extend(head);
        self.tail.extend(tail);
        self.tail.drain(..self.tail.len().saturating_sub(Self::KEPT));
    }

    fn text(mut self) -> String {
        let dropped = self.total - self.head.len() - self.tail.len();
        if dropped > 0 {
            self.head.extend(format!("\n[{dropped} bytes left out]\n").bytes());
        }
        self.head.extend(self.tail);
        decode(&self.head)
    }
}

fn decode(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let lines = text.trim_start_matches('\u{feff}').split_inclusive('\n');
    // Java says this of the options that the sandbox gives it, which are no news to a student.
    let lines = lines.filter(|line| !line.starts_with("Picked up JAVA_TOOL_OPTIONS:"));
    lines.collect::<String>().replace("\r\n", "\n")
}

impl From<ExitStatus> for Ending {
    fn from(status: ExitStatus) -> Ending {
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            return Ending::Crashed(Crash::Signal(signal));
        }
        match status.code().unwrap_or(1) {
            // A shell or a wrapper script reports in this way that its command was killed.
            code @ 129..=159 => Ending::Crashed(Crash::Signal(code - 128)),
            code => Ending::Exited(code),
        }
    }
}

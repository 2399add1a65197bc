//! Keeps as much of a running command's output as its limits allow.

use crate::limits::Limits;
use crate::output::{Ending, Output};
use std::collections::VecDeque;

/// How many times the output limit may go to standard error, where students trace their work.
const STDERR_FACTOR: usize = 16;

/// What a command has printed so far.
#[derive(Default)]
pub struct Capture {
    stdout: Vec<u8>,
    stderr: BothEnds,
}

impl Capture {
    pub fn push_stdout(&mut self, bytes: &[u8]) {
        self.stdout.extend(bytes);
    }

    pub fn push_stderr(&mut self, bytes: &[u8]) {
        self.stderr.push(bytes);
    }

    /// Whether the command has printed too much.
    pub fn is_over(&self, limits: &Limits) -> bool {
        self.stdout.len() > limits.output_bytes
            || self.stderr.total > limits.output_bytes.saturating_mul(STDERR_FACTOR)
    }

    /// Takes `marker` off the output, if that ends its last line.
    pub fn take_marker(&mut self, marker: &str) -> bool {
        let before = (self.stdout.strip_suffix(b"\n"))
            .and_then(|line| line.trim_ascii_end().strip_suffix(marker.as_bytes()))
            .map(<[u8]>::len);
        before.inspect(|&length| self.stdout.truncate(length)).is_some()
    }

    /// The output of a command that ended in this way.
    pub fn finish(mut self, ending: Ending, limits: &Limits) -> Output {
        self.stdout.truncate(limits.output_bytes);
        Output { stdout: decode(&self.stdout), stderr: self.stderr.text(), ending }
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

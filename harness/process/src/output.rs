//! The result of a run.

use std::process::ExitStatus;

/// What a command printed, as far as it got, and why it stopped. The text has Unix line ends, and
/// U+FFFD for bytes that are not UTF-8.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    pub stdout: String,
    pub stderr: String,
    pub ending: Ending,
}

/// How a run ended. It displays as words that follow "it".
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Ending {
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
pub enum Crash {
    #[strum(to_string = "was killed by signal {0}")]
    Signal(i32),
    #[strum(to_string = "used too much memory")]
    Memory,
    #[strum(to_string = "started too many processes")]
    Processes,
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

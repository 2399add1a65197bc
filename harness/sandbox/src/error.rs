//! Faults of the machine or of the set-up, which must never become a mark.

use super::Protections;
use std::io;
use std::path::PathBuf;

/// Why konform could not run an outside command at all. What a submission does wrong is an
/// [`Ending`](super::Ending) instead.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error(
        "cannot start `{program}`: there is no such program. Install it, or correct the command"
    )]
    NotInstalled { program: String },

    #[error(
        "cannot start `{program}`: it is installed at {}, which the sandbox does not let in. \
         Add `allow = {allow:?}` to the assignment, or give `check` each as `--allow PATH`",
        found.display()
    )]
    NotLetIn { program: String, found: PathBuf, allow: Vec<PathBuf> },

    #[error(
        "cannot let {} into the sandbox: only its owner can enter {}. Install it elsewhere, such \
         as under /opt, or open that folder to others",
        path.display(), closed.display()
    )]
    Closed { path: PathBuf, closed: PathBuf },

    #[error("cannot start {command}: {reason}")]
    CannotStart { command: String, reason: String },

    #[error("this machine cannot give the sandbox every protection\n{0}")]
    Unprotected(Protections),

    #[error("cannot {action}: {cause}")]
    Io { action: String, cause: io::Error },
}

impl SetupError {
    /// For `map_err`: says what konform was doing, in words that follow "cannot".
    pub fn during(action: impl Into<String>) -> impl FnOnce(io::Error) -> SetupError {
        move |cause| SetupError::Io { action: action.into(), cause }
    }
}

//! The adapter for unmodified EOPL interpreters in Racket: a batch interpreter, written in Racket
//! in the files beside this one, that loads the submission and calls its entry.

use konform_sandbox::{Job, Limits, SetupError, Stage, Workspace};

pub(super) const PROGRAM: &str = "racket";

/// Where the interpreter's entry is, for submissions in which the adapter cannot tell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RacketOptions {
    /// The module to load. By default, the one that defines the entry.
    pub file: Option<String>,
    /// The procedure that takes a program's text. By default `run`, or else `eval`.
    pub entry: Option<String>,
}

const MODULES: [(&str, &str); 3] = [
    ("source.rkt", include_str!("source.rkt")),
    ("instances.rkt", include_str!("instances.rkt")),
    ("transcript.rkt", include_str!("transcript.rkt")),
];

/// The job that serves the submission in `workspace`.
pub(super) fn job(
    workspace: &Workspace,
    options: &RacketOptions,
    limits: Limits,
) -> Result<Job, SetupError> {
    for (name, text) in MODULES {
        workspace.give(name, text)?;
    }
    let server = workspace.give("server.rkt", include_str!("server.rkt"))?;
    let names = [&options.file, &options.entry].map(|name| name.as_deref().unwrap_or_default());
    Ok(Job::new(PROGRAM, Stage::Run, limits)
        .with_arguments([server, workspace.home()])
        .with_arguments(names))
}

//! Runs other people's commands within limits, and keeps them from the rest of the machine.
//!
//! A [`Sandbox`] is made once, and finds out what this machine can enforce. It gives each submission
//! a [`Workspace`], a private folder in which [`Job`]s run. A command that the user trusts gets a
//! workspace without a sandbox, and with it only the limits on time and output.

mod clock;
mod doubt;
mod error;
mod folders;
mod interrupt;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod portable;
mod process;
mod protections;
mod reach;
mod scratch;
#[cfg(all(test, target_os = "linux"))]
mod tests;
mod workspace;

pub use doubt::{Doubt, Doubts};
pub use error::SetupError;
pub use interrupt::Interrupt;
pub use konform_process::{Crash, Ending, Limits, Output};
pub use process::Process;
pub use protections::Protections;
pub use reach::expand_home;
pub use workspace::{Input, Job, Stage, Workspace};

#[cfg(target_os = "linux")]
use linux as platform;
#[cfg(not(target_os = "linux"))]
use portable as platform;

use platform::Guards;
use protections::Protection;
use reach::Reach;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// What this machine can enforce, and what submissions may see of it. Clones share one probe.
#[derive(Clone)]
pub struct Sandbox {
    guards: Arc<Guards>,
    reach: Arc<Reach>,
}

/// What submissions may see besides their own folder and the system's programs and libraries.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// Files and folders to read and run, such as an interpreter under `~`.
    pub allow: Vec<PathBuf>,
    /// Files and folders that stay unreadable even inside an allowed or a system folder: the
    /// assignment, the class's download and the results.
    pub hide: Vec<PathBuf>,
    /// Variables to add to the clean environment.
    pub env: BTreeMap<String, String>,
}

/// What to do on a machine that cannot give every protection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    /// Fail with [`SetupError::Unprotected`].
    Refuse,
    /// Refuse, unless all that is missing is Landlock's guard on folders that anyone may write in,
    /// such as `/tmp`. That is enough on a machine that is made anew for each submission.
    AcceptSharedFolders,
    /// Go on with those that it can give.
    Accept,
}

impl Sandbox {
    /// Probes the machine, and tries out the result on a command that does nothing.
    pub fn new(policy: &Policy, shortfall: Shortfall) -> Result<Sandbox, SetupError> {
        Sandbox::with_guards(Guards::probe(), policy, shortfall)
    }

    fn with_guards(
        guards: Guards,
        policy: &Policy,
        shortfall: Shortfall,
    ) -> Result<Sandbox, SetupError> {
        let reach = Reach::new(policy, &guards)?;
        let sandbox = Sandbox { guards: Arc::new(guards), reach: Arc::new(reach) };
        let protections = sandbox.protections();
        let is_enough = match shortfall {
            Shortfall::Refuse => protections.missing.is_empty(),
            Shortfall::AcceptSharedFolders => protections.missing.keys().all(|missing| {
                *missing == Protection::Writing && sandbox.guards.shuts_out(&sandbox.reach)
            }),
            Shortfall::Accept => true,
        };
        if !is_enough {
            return Err(SetupError::Unprotected(protections));
        }
        sandbox.try_out()?;
        Ok(sandbox)
    }

    /// Which protections are active, and by what means.
    pub fn protections(&self) -> Protections {
        self.guards.protections(&self.reach)
    }

    /// An empty workspace for one submission.
    pub fn workspace(&self) -> Result<Workspace, SetupError> {
        Workspace::confined(self.clone())
    }

    /// Words for the instructor, if `program` means another file in the sandbox than at their prompt.
    pub fn substitution(&self, program: &str) -> Option<String> {
        self.reach.substitution(program)
    }

    /// A sandbox in which nothing can start would otherwise look like a class of broken submissions.
    fn try_out(&self) -> Result<(), SetupError> {
        let job = Job::shell("exit 0", Stage::Run, Limits::BUILD);
        let output = self.workspace()?.run(&job)?;
        match output.ending {
            Ending::Exited(0) => Ok(()),
            ending => Err(SetupError::CannotStart {
                command: "a shell in the sandbox".to_owned(),
                reason: format!("it {ending}. {}", output.stderr.trim()),
            }),
        }
    }
}

//! konform's side of the batch protocol, by which one process runs many programs.

use super::{Blanks, Broken, Failure};
use konform_sandbox::{Ending, Input, Job, Limits, Output, Process, SetupError, Workspace};
use serde_json::{Value, json};
use std::time::Duration;

const READY: &str = "#konform ready";
const DONE: &str = "#konform done";

/// An interpreter that is kept running, and started again when it has crashed or been stopped.
pub(super) struct Batch {
    job: Job,
    loading: Limits,
    server: Server,
}

enum Server {
    /// It has run no program yet.
    Fresh(Process),
    Used(Process),
    Gone,
    /// It did not come back, and waiting for that again for every program would take too long.
    Lost(Broken),
}

impl Batch {
    /// Also gives what it printed before it was ready.
    pub fn load(
        workspace: &mut Workspace,
        job: Job,
        loading: Limits,
    ) -> Result<(Batch, String), Failure> {
        let job = Job { input: Input::Lines, ..job };
        let mut batch = Batch { job, loading, server: Server::Gone };
        let (process, greeting) = batch.start(workspace)?;
        batch.server = Server::Fresh(process);
        Ok((batch, greeting))
    }

    fn start(&self, workspace: &mut Workspace) -> Result<(Process, String), Failure> {
        let mut process = workspace.start(&self.job)?;
        let output = read(&mut process, READY, &self.loading)?;
        if process.is_running() {
            return Ok((process, output.stdout));
        }
        Err(Broken::after("Before it was ready for a program, the interpreter", output).into())
    }

    /// Ends the process until it is next needed, since a workspace runs one command at a time.
    pub fn rest(&mut self) {
        if !matches!(self.server, Server::Lost(_)) {
            self.server = Server::Gone;
        }
    }

    pub fn allow(&mut self, time: Duration) {
        self.job.limits.time = time;
    }

    pub fn ask(
        &mut self,
        workspace: &mut Workspace,
        blanks: &Blanks,
    ) -> Result<Output, SetupError> {
        let request = json!({ "file": blanks.file.to_string_lossy(), "slice": blanks.slice });
        self.request(workspace, &request, self.job.limits)
    }

    pub fn request(
        &mut self,
        workspace: &mut Workspace,
        request: &Value,
        limits: Limits,
    ) -> Result<Output, SetupError> {
        loop {
            let (mut process, used) = match std::mem::replace(&mut self.server, Server::Gone) {
                Server::Fresh(process) => (process, false),
                Server::Used(process) => (process, true),
                Server::Gone => {
                    self.server = match self.start(workspace) {
                        Ok((process, _)) => Server::Fresh(process),
                        Err(Failure::Submission(broken)) => Server::Lost(broken),
                        Err(Failure::Setup(error)) => return Err(error),
                    };
                    continue;
                }
                Server::Lost(broken) => {
                    let output = broken.output();
                    self.server = Server::Lost(broken);
                    return Ok(output);
                }
            };
            process.send(&request.to_string());
            let output = read(&mut process, DONE, &limits)?;
            if process.is_running() {
                self.server = Server::Used(process);
            } else if used && may_be_inherited(&output) {
                continue;
            }
            return Ok(output);
        }
    }
}

/// Whether an earlier program may be to blame: it used up the memory, or the process was leaving.
fn may_be_inherited(output: &Output) -> bool {
    match output.ending {
        Ending::Crashed(_) => true,
        Ending::Exited(_) => output.stdout.is_empty(),
        Ending::Timeout | Ending::OutputLimit | Ending::NotStarted => false,
    }
}

fn read(process: &mut Process, marker: &str, limits: &Limits) -> Result<Output, SetupError> {
    process.read(Some(marker), limits).map_err(SetupError::during("follow the interpreter"))
}

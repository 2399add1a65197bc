//! The private folders of one submission, and how a command is started in them.

use super::platform::{self, Cell, Child};
use super::process::Watch;
use super::scratch::Scratch;
use super::{Doubts, Limits, Output, Process, Sandbox, SetupError, folders, reach};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, PipeReader, PipeWriter};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// Where one submission's commands run, one at a time. Dropping it removes its folders.
///
/// Fill [`folder`](Workspace::folder) before the first job. From then on it is the submission's,
/// and may hold links to anywhere.
pub struct Workspace {
    root: Scratch,
    folder: PathBuf,
    confinement: Option<(Sandbox, Cell)>,
    handed_over: bool,
    watch: Watch,
}

/// One command to start.
#[derive(Clone, Debug)]
pub struct Job {
    /// A name to look up, an absolute path, or a path from the job's folder.
    pub program: String,
    pub arguments: Vec<OsString>,
    pub env: Vec<(&'static str, OsString)>,
    /// Where to run, from the workspace's folder.
    pub subfolder: PathBuf,
    pub input: Input,
    /// Whether error output joins standard output, which keeps the two in order.
    pub merge_streams: bool,
    pub stage: Stage,
    pub limits: Limits,
}

/// What a job reads on standard input.
#[derive(Clone, Debug)]
pub enum Input {
    Nothing,
    File(PathBuf),
    /// What [`Process::send`] sends.
    Lines,
}

/// What a job is for. A build may change files' permissions, as linkers do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Build,
    Run,
}

impl Job {
    /// Runs `program` with no arguments and no input.
    pub fn new(program: impl Into<String>, stage: Stage, limits: Limits) -> Job {
        Job {
            program: program.into(),
            arguments: Vec::new(),
            env: Vec::new(),
            subfolder: PathBuf::new(),
            input: Input::Nothing,
            merge_streams: false,
            stage,
            limits,
        }
    }

    /// Runs `script` in the POSIX shell.
    pub fn shell(script: &str, stage: Stage, limits: Limits) -> Job {
        let shell = if cfg!(unix) { "/bin/sh" } else { "sh" };
        Job::new(shell, stage, limits).with_arguments(["-c", script])
    }

    /// Adds arguments.
    pub fn with_arguments(mut self, more: impl IntoIterator<Item: Into<OsString>>) -> Job {
        self.arguments.extend(more.into_iter().map(Into::into));
        self
    }
}

const SUBMISSION: &str = "submission";
const HOME: &str = "home";
const TEMPORARY: &str = "tmp";
/// What konform hands to the submission. Only konform writes here, so it never meets a planted link.
const GIVEN: &str = "given";

impl Workspace {
    /// For the user's own command, which runs in `folder` itself, with the user's environment.
    pub fn trusted_in(folder: &Path) -> Result<Workspace, SetupError> {
        let action = format!("run a command in {}", folder.display());
        let mut workspace = Workspace::trusted()?;
        workspace.folder = folder.canonicalize().map_err(SetupError::during(action))?;
        workspace.handed_over = true;
        Ok(workspace)
    }

    /// An empty workspace with no sandbox around it.
    pub fn trusted() -> Result<Workspace, SetupError> {
        Workspace::create(&std::env::temp_dir())
    }

    pub(super) fn confined(sandbox: Sandbox) -> Result<Workspace, SetupError> {
        let mut workspace = Workspace::create(&sandbox.reach.temporary)?;
        let writable = [SUBMISSION, HOME, TEMPORARY].map(|name| workspace.path(name));
        let cell = (sandbox.guards.cell(&sandbox.reach, workspace.root.path(), &writable))
            .map_err(SetupError::during("set up the sandbox"))?;
        workspace.watch.is_confined = true;
        workspace.watch.symptom = sandbox.guards.symptom();
        workspace.confinement = Some((sandbox, cell));
        Ok(workspace)
    }

    fn create(parent: &Path) -> Result<Workspace, SetupError> {
        let create = || {
            let root = Scratch::new(parent)?;
            for name in [SUBMISSION, HOME, TEMPORARY, GIVEN] {
                fs::create_dir(root.path().join(name))?;
            }
            folders::set_mode(&root.path().join(GIVEN), 0o755)?;
            let folder = root.path().join(SUBMISSION);
            Ok(Workspace {
                root,
                folder,
                confinement: None,
                handed_over: false,
                watch: Watch::default(),
            })
        };
        create().map_err(SetupError::during(format!("make a folder in {}", parent.display())))
    }

    /// The folder in which commands run.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Lays a file, or the contents of a folder, over the workspace's folder. Links are left out.
    pub fn copy_in(&self, from: &Path) -> Result<(), SetupError> {
        folders::copy(from, &self.folder)
            .map_err(SetupError::during(format!("copy {}", from.display())))
    }

    /// Writes a file that commands can read but not change, and gives its path.
    pub fn give(&self, name: &str, text: &str) -> Result<PathBuf, SetupError> {
        let path = self.path(GIVEN).join(name);
        (fs::write(&path, text).and_then(|()| folders::set_mode(&path, 0o644)))
            .map_err(SetupError::during(format!("write {}", path.display())))?;
        Ok(path)
    }

    /// A folder in which commands can keep files from one job to the next.
    pub fn home(&self) -> PathBuf {
        self.path(HOME)
    }

    /// The file that an installed program's name, or its absolute path, means here.
    pub fn find(&self, program: &str) -> Result<PathBuf, SetupError> {
        match &self.confinement {
            Some((sandbox, _)) => sandbox.reach.find(program),
            None => reach::find_outside(program),
        }
    }

    /// Where to learn that the machine may be to blame for how a command ended here.
    pub fn doubts(&self) -> Doubts {
        self.watch.doubts.clone()
    }

    /// Stops every command at `deadline`, by the clock on the wall, however little time it has had.
    pub fn stop_at(&mut self, deadline: Option<Instant>) {
        self.watch.deadline = deadline;
    }

    /// Runs a job to its end.
    pub fn run(&mut self, job: &Job) -> Result<Output, SetupError> {
        let output = self.start(job)?.read(None, &job.limits);
        output.map_err(SetupError::during(format!("follow `{}`", job.program)))
    }

    /// Starts a job. The process of the one before must have been dropped.
    pub fn start(&mut self, job: &Job) -> Result<Process, SetupError> {
        let folder = self.folder.join(&job.subfolder);
        let path = Path::new(&job.program);
        let is_local = path.is_relative() && path.components().count() > 1;
        let program = if is_local { folder.join(path) } else { self.find(&job.program)? };
        self.prepare().map_err(SetupError::during("prepare the submission's folder"))?;

        let mut command = Command::new(program);
        command.args(&job.arguments).current_dir(folder);
        self.set_environment(&mut command, job);
        match self.spawn(command, job) {
            Ok(process) => Ok(process),
            Err(error) if is_about_the_file(&error) => Ok(Process::not_started(format!(
                "cannot execute `{}`: {error}. It must exist and be executable, and a script's \
                 `#!` line must name an installed program and have a Unix line end",
                job.program
            ))),
            Err(error) => Err(SetupError::during(format!("start `{}`", job.program))(error)),
        }
    }

    fn prepare(&mut self) -> io::Result<()> {
        if !std::mem::replace(&mut self.handed_over, true) {
            for entry in walkdir::WalkDir::new(&self.folder) {
                let entry = entry?;
                if !entry.path_is_symlink() {
                    // Zips and course platforms lose the mark of an executable.
                    folders::set_mode(entry.path(), 0o700)?;
                }
                self.cell().map_or(Ok(()), |cell| cell.hand_over(entry.path()))?;
            }
        }
        folders::empty(&self.path(TEMPORARY))
    }

    fn set_environment(&self, command: &mut Command, job: &Job) {
        if let Some((sandbox, _)) = &self.confinement {
            let temporary = self.path(TEMPORARY);
            // Java ignores TMPDIR and HOME, and sizes its heap and its threads by the whole machine.
            let java = format!(
                "-XX:MaxRAM={} -XX:MaxRAMPercentage=50 -XX:ActiveProcessorCount=2 -XX:-UsePerfData \
                 -Djava.io.tmpdir=\"{}\" -Duser.home=\"{}\"",
                job.limits.memory_bytes,
                temporary.display(),
                self.home().display(),
            );
            command.env_clear().env("HOME", self.home()).env("TMPDIR", temporary);
            command.env("LANG", "C.UTF-8").env("JAVA_TOOL_OPTIONS", java);
            // A separate user has no account in which to look up its name.
            command.env("USER", "student").env("LOGNAME", "student");
            // The same submission must get the same marks twice.
            command.env("PYTHONHASHSEED", "0").envs(&sandbox.reach.env);
        }
        // Otherwise what Python printed before a timeout would die in its buffer.
        command.env("PYTHONUNBUFFERED", "1").envs(job.env.iter().cloned());
    }

    fn spawn(&self, mut command: Command, job: &Job) -> io::Result<Process> {
        let (stdin, input) = match &job.input {
            Input::Nothing => (Stdio::null(), None),
            Input::File(path) => (File::open(path)?.into(), None),
            Input::Lines => {
                let (reader, writer) = self.pipe()?;
                platform::never_block(&writer)?;
                (reader.into(), Some(writer))
            }
        };
        let ((stdout, out), (stderr, err)) = (self.pipe()?, self.pipe()?);
        let err = if job.merge_streams { out.try_clone()? } else { err };
        command.stdin(stdin).stdout(out).stderr(err);
        let child = Child::spawn(command, [stdout, stderr], self.cell(), job, self.doubts())?;
        Ok(Process::running(child, input, self.watch.clone()))
    }

    fn pipe(&self) -> io::Result<(PipeReader, PipeWriter)> {
        let (reader, writer) = io::pipe()?;
        self.cell().map_or(Ok(()), |cell| cell.hand_over_pipe(&reader))?;
        Ok((reader, writer))
    }

    fn cell(&self) -> Option<&Cell> {
        self.confinement.as_ref().map(|(_, cell)| cell)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }
}

/// Whether a failure to start lies with the file to execute, and not with the machine.
fn is_about_the_file(error: &io::Error) -> bool {
    use ErrorKind::{IsADirectory, NotADirectory, NotFound, PermissionDenied};
    matches!(error.kind(), NotFound | PermissionDenied | NotADirectory | IsADirectory)
        || platform::is_bad_executable(error)
}

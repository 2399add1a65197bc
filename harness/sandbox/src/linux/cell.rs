//! Puts the user, the limits, Landlock and seccomp together, and takes a new process into them.

use super::super::reach::Reach;
use super::super::{Job, folders};
use super::listener::Listener;
use super::syscalls::{self, Filters};
use super::user::{self, Identity, Lease};
use super::{Guards, files, procfs};
use landlock::RulesetCreated;
use rustix::fs::{Mode, OFlags};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use rustix::thread::CapabilitySet;
use std::io::{self, PipeReader};
use std::os::unix::fs::{fchown, lchown};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The confinement of one workspace, prepared once for all its jobs.
pub(crate) struct Cell {
    user: Option<Lease>,
    passkey: Option<CapabilitySet>,
    ruleset: Option<RulesetCreated>,
    filters: Arc<Filters>,
    pub(super) writable: Vec<PathBuf>,
}

impl Cell {
    pub(super) fn new(
        guards: &Guards,
        reach: &Reach,
        root: &Path,
        writable: &[PathBuf],
    ) -> io::Result<Cell> {
        let needs_passkey = reach.readable.iter().any(|path| user::closed_folder(path).is_some());
        let passkey = guards.passkey().filter(|_| needs_passkey);
        let mut hidden = reach.hidden.clone();
        hidden.push(reach.temporary.clone());
        if passkey.is_some() {
            hidden.extend_from_slice(user::private_settings());
        }
        let ruleset = || files::ruleset(&reach.readable, &hidden, root, writable);
        let cell = Cell {
            user: guards.separate_user.then(Lease::take).transpose()?,
            passkey,
            ruleset: guards.landlock.then(ruleset).transpose().map_err(io::Error::other)?,
            filters: Arc::new(syscalls::filters(guards).map_err(io::Error::other)?),
            writable: writable.to_vec(),
        };
        if let Some(user) = &cell.user {
            // The user's group may pass through the root, and nobody else.
            lchown(root, None, Some(user.id))?;
            folders::set_mode(root, 0o710)?;
        }
        writable.iter().try_for_each(|folder| cell.hand_over(folder))?;
        Ok(cell)
    }

    /// Makes `path` the submission's own.
    pub fn hand_over(&self, path: &Path) -> io::Result<()> {
        self.user.as_ref().map_or(Ok(()), |user| lchown(path, Some(user.id), Some(user.id)))
    }

    /// Only a pipe's owner can open it again, which is what writing to `/dev/stderr` does.
    pub fn hand_over_pipe(&self, pipe: &PipeReader) -> io::Result<()> {
        self.user.as_ref().map_or(Ok(()), |user| fchown(pipe, Some(user.id), Some(user.id)))
    }

    /// Whether a job's process will send konform a [`Listener`].
    pub(super) fn has_warden(&self) -> bool {
        self.filters.held.is_some()
    }

    pub(super) fn entry(&self, job: &Job) -> io::Result<Entry> {
        // The kernel counts all of a user's processes together. Its limit only stops a fork bomb
        // from taking the machine before konform next counts the run's own.
        let others = if self.user.is_some() { 0 } else { procfs::all_threads()? };
        let processes = others.saturating_add(job.limits.processes.saturating_mul(8));
        Ok(Entry {
            limits: [
                // None is on memory: the kernel's would count what is reserved and never touched.
                (Resource::Nproc, processes),
                (Resource::Fsize, job.limits.file_bytes),
                (Resource::Nofile, 1024),
                (Resource::Core, 0),
            ],
            identity: Identity {
                user: self.user.as_ref().map(|user| user.id),
                passkey: self.passkey,
            },
            ruleset: self.ruleset.as_ref().map(RulesetCreated::try_clone).transpose()?,
            filters: Arc::clone(&self.filters),
        })
    }
}

/// All that a new process needs to confine itself, made beforehand since it may not allocate.
pub(super) struct Entry {
    limits: [(Resource, u64); 4],
    identity: Identity,
    ruleset: Option<RulesetCreated>,
    filters: Arc<Filters>,
}

impl Entry {
    /// Confines the calling process for good. It makes system calls and nothing else.
    pub fn enter(&mut self, line: &UnixStream) -> io::Result<()> {
        volunteer_for_oom();
        for (resource, limit) in self.limits {
            let limit = Some(getrlimit(resource).maximum.map_or(limit, |most| most.min(limit)));
            setrlimit(resource, Rlimit { current: limit, maximum: limit })?;
        }
        rustix::thread::set_no_new_privs(true)?;
        self.identity.assume()?;
        if let Some(ruleset) = self.ruleset.take() {
            ruleset.restrict_self().map_err(|_| io::Error::last_os_error())?;
        }
        for filter in &self.filters.refusing {
            seccompiler::apply_filter(filter).map_err(|_| io::Error::last_os_error())?;
        }
        self.filters.held.as_ref().map_or(Ok(()), |filter| Listener::install(filter)?.send(line))
    }
}

/// If the machine runs out of memory first, the kernel should kill the submission and not konform.
fn volunteer_for_oom() {
    let file = rustix::fs::open(c"/proc/self/oom_score_adj", OFlags::WRONLY, Mode::empty());
    // Some containers have no such file, and the limits hold without it.
    let _ = file.and_then(|file| rustix::io::write(file, b"1000"));
}

//! Puts the user, the limits, Landlock and seccomp together, and takes a new process into them.

use super::super::reach::Reach;
use super::super::{Job, Stage, folders};
use super::syscalls::{self, Filters};
use super::user::{self, Identity, Lease};
use super::{Guards, files, procfs};
use landlock::RulesetCreated;
use rustix::fs::{Mode, OFlags};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use rustix::thread::CapabilitySet;
use std::io::{self, PipeReader};
use std::os::unix::fs::{fchown, lchown};
use std::path::{Path, PathBuf};

/// The confinement of one workspace, prepared once for all its jobs.
pub(crate) struct Cell {
    user: Option<Lease>,
    passkey: Option<CapabilitySet>,
    ruleset: Option<RulesetCreated>,
    build_filters: Filters,
    run_filters: Filters,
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
            build_filters: syscalls::filters(guards, Stage::Build).map_err(io::Error::other)?,
            run_filters: syscalls::filters(guards, Stage::Run).map_err(io::Error::other)?,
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

    pub(super) fn entry(&self, job: &Job) -> io::Result<Entry> {
        let processes = match self.user {
            Some(_) => job.limits.processes,
            // The kernel counts all of a user's processes together. This only stops a fork bomb
            // from taking the machine before `Child` next counts the run's own.
            None => procfs::all_threads()?.saturating_add(job.limits.processes.saturating_mul(8)),
        };
        Ok(Entry {
            limits: [
                // Java and Node reserve more address space than any `Resource::As` would leave.
                (Resource::Data, job.limits.memory_bytes),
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
            filters: match job.stage {
                Stage::Build => self.build_filters.clone(),
                Stage::Run => self.run_filters.clone(),
            },
        })
    }
}

/// All that a new process needs to confine itself, made beforehand since it may not allocate.
pub(super) struct Entry {
    limits: [(Resource, u64); 5],
    identity: Identity,
    ruleset: Option<RulesetCreated>,
    filters: Filters,
}

impl Entry {
    /// Confines the calling process for good. It makes system calls and nothing else.
    pub fn enter(&mut self) -> io::Result<()> {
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
        for filter in self.filters.iter() {
            seccompiler::apply_filter(filter).map_err(|_| io::Error::last_os_error())?;
        }
        Ok(())
    }
}

/// If the machine runs out of memory first, the kernel should kill the submission and not konform.
fn volunteer_for_oom() {
    let file = rustix::fs::open(c"/proc/self/oom_score_adj", OFlags::WRONLY, Mode::empty());
    // Some containers have no such file, and the limits hold without it.
    let _ = file.and_then(|file| rustix::io::write(file, b"1000"));
}

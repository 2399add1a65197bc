//! The means that Linux has to confine a process, and which of them this machine offers.
//!
//! Graders run in containers that forbid namespaces, so none are used.

mod cell;
mod child;
mod files;
mod keeper;
mod listener;
mod procfs;
mod syscalls;
mod user;
mod warden;

pub(super) use cell::Cell;
pub(super) use child::{Child, is_bad_executable, never_block};

use super::Doubt;
use super::protections::{Protection, Protections};
use super::reach::Reach;
use rustix::thread::CapabilitySet;
use std::io;
use std::path::{Path, PathBuf};

/// The means that work here, each found by trying it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guards {
    /// Whether each submission can run as a user of its own, which takes root.
    pub separate_user: bool,
    pub landlock: bool,
    /// Whether Landlock can also keep signals in, as it can since Linux 6.12.
    pub signal_scope: bool,
    /// Whether Landlock can let a file move to another folder, as it can since Linux 5.19.
    pub moves: bool,
    pub seccomp: bool,
    /// Whether a seccomp filter can leave a call for konform to decide.
    pub warden: bool,
}

impl Guards {
    pub fn probe() -> Guards {
        Guards {
            separate_user: user::can_switch(),
            landlock: files::has_landlock(),
            signal_scope: files::has_signal_scope(),
            moves: files::has_moves(),
            seccomp: syscalls::has_seccomp(),
            warden: syscalls::has_listener(),
        }
    }

    pub fn protections(&self, reach: &Reach) -> Protections {
        use Protection::{Children, Network, Reading, Resources, Signals, TimeAndOutput, Writing};
        const USER: &str = "a separate user";
        const NO_LANDLOCK: &str = "needs Landlock, in Linux 5.13 and later";
        let Guards { separate_user, landlock, signal_scope, seccomp, warden, .. } = *self;
        let closed = self.shuts_out(reach);
        // Landlock does not cover permissions, so something else must keep them from being changed.
        let contained = landlock && (separate_user || warden);
        let signals = [
            (separate_user, USER),
            (signal_scope, "Landlock"),
            (warden && self.signals_get_out(), "seccomp"),
        ];

        let mut report = Protections::default();
        report.record(TimeAndOutput, &[(true, "konform")], "");
        report.record(Resources, &[(true, "resource limits")], "");
        report.record(Children, &[(true, "a subreaper")], "");
        report.record(Network, &[(seccomp, "seccomp")], "needs seccomp filters");
        report.record(Reading, &[(landlock, "Landlock"), (closed, USER)], NO_LANDLOCK);
        report.record(
            Writing,
            &[(contained, "Landlock"), (contained && separate_user, USER)],
            if landlock { "needs root or a seccomp listener" } else { NO_LANDLOCK },
        );
        report.record(Signals, &signals, "needs root, a seccomp listener or Linux 6.12");
        report
    }

    /// Whether permissions alone keep a submission from all that is hidden.
    pub fn shuts_out(&self, reach: &Reach) -> bool {
        self.separate_user && reach.hidden.iter().all(|path| user::cannot_open(path))
    }

    /// What a program prints if a move is refused that the warden could not make for it, as under
    /// root in Docker, where konform may not read another user's memory.
    pub fn symptom(&self) -> Option<(&'static str, Doubt)> {
        const OLD: Doubt = Doubt::Refused(
            "has a Landlock that does not let it move a file between two of its own folders; grade \
             on Linux 5.19 or later, or as an ordinary user",
        );
        self.moves_are_stuck().then_some(("ross-device link", OLD))
    }

    fn moves_are_stuck(&self) -> bool {
        self.landlock && !self.moves
    }

    fn signals_get_out(&self) -> bool {
        !self.separate_user && !self.signal_scope
    }

    /// The folder that keeps a submission from `path` even if the policy allows it.
    pub fn barrier<'a>(&self, path: &'a Path) -> Option<&'a Path> {
        user::closed_folder(path).filter(|_| self.separate_user && self.passkey().is_none())
    }

    /// The capability that takes a separate user through a closed home folder to an interpreter.
    /// It overrides file permissions, so it is given only where Landlock stands in for them.
    fn passkey(&self) -> Option<CapabilitySet> {
        user::passkey().filter(|_| self.separate_user && self.landlock && self.seccomp)
    }

    /// The user's temporary folder, unless a separate user could not enter it.
    pub fn temporary_folder(&self) -> PathBuf {
        let own = std::env::temp_dir();
        let own = own.canonicalize().unwrap_or(own);
        if self.separate_user && user::closed_folder(&own).is_some() { "/tmp".into() } else { own }
    }

    /// Confines a workspace, which may read `root` and change what is in `writable`.
    pub fn cell(&self, reach: &Reach, root: &Path, writable: &[PathBuf]) -> io::Result<Cell> {
        Cell::new(self, reach, root, writable)
    }
}

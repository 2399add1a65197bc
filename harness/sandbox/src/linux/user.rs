//! A user of its own for each submission, when konform runs as root.

use rustix::process::{Gid, Uid};
use rustix::thread::{self, CapabilitiesSecureBits, CapabilitySet, CapabilitySets};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::ops::Range;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::{SocketAddr, UnixDatagram};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Numbers that neither Debian nor systemd gives out, and that a container's 65,536 include.
const IDS: Range<u32> = 60_600..61_100;

/// The sole use of one number, as user and as group, until this is dropped.
pub(super) struct Lease {
    pub id: u32,
    /// Only one socket can have a name, across all konform processes, and none outlives its owner.
    _claim: UnixDatagram,
}

impl Lease {
    pub fn take() -> io::Result<Lease> {
        let accounts = ["/etc/passwd", "/etc/group"]
            .map(|file| std::fs::read_to_string(file).unwrap_or_default())
            .concat();
        // Containers on one host share a user's count of processes but not these names, so each
        // starts somewhere else.
        let start = RandomState::new().hash_one(()) as usize % IDS.len();
        let ids = IDS.cycle().skip(start).take(IDS.len());
        for id in ids.filter(|id| !accounts.contains(&format!(":{id}:"))) {
            let name = SocketAddr::from_abstract_name(format!("konform-user-{id}"))?;
            match UnixDatagram::bind_addr(&name) {
                Err(error) if error.kind() == io::ErrorKind::AddrInUse => {}
                claim => return Ok(Lease { id, _claim: claim? }),
            }
        }
        Err(io::Error::other(format!("all {} sandbox users are at work", IDS.len())))
    }
}

/// Who a confined process is.
pub(super) struct Identity {
    pub user: Option<u32>,
    pub passkey: Option<CapabilitySet>,
}

impl Identity {
    /// Becomes the user, and gives up every capability but the passkey.
    pub fn assume(&self) -> io::Result<()> {
        if self.passkey.is_some() {
            // Without this the passkey would be lost with the user, and `access` would ignore it.
            thread::set_capabilities_secure_bits(CapabilitiesSecureBits::NO_SETUID_FIXUP)?;
        }
        if let Some(id) = self.user {
            let (user, group) = (Uid::from_raw(id), Gid::from_raw(id));
            thread::set_thread_groups(&[])?;
            thread::set_thread_res_gid(group, group, group)?;
            thread::set_thread_res_uid(user, user, user)?;
        }
        let kept = self.passkey.unwrap_or(CapabilitySet::empty());
        let sets = CapabilitySets { effective: kept, permitted: kept, inheritable: kept };
        thread::set_capabilities(None, sets)?;
        if let Some(passkey) = self.passkey {
            thread::configure_capability_in_ambient_set(passkey, true)?;
        }
        Ok(())
    }
}

/// Being root is not enough: a container may map no other user, or withhold a capability.
pub(super) fn can_switch() -> bool {
    let needed = CapabilitySet::CHOWN
        | CapabilitySet::DAC_OVERRIDE
        | CapabilitySet::FOWNER
        | CapabilitySet::KILL;
    let mut trial = Command::new("/bin/sh");
    trial.args(["-c", ""]).env_clear().current_dir("/").uid(IDS.start).gid(IDS.start);
    held().contains(needed) && trial.status().is_ok_and(|status| status.success())
}

/// The weakest capability held that opens a closed folder. Docker withholds the first.
pub(super) fn passkey() -> Option<CapabilitySet> {
    [CapabilitySet::DAC_READ_SEARCH, CapabilitySet::DAC_OVERRIDE]
        .into_iter()
        .find(|&passkey| held().contains(passkey | CapabilitySet::SETPCAP))
}

fn held() -> CapabilitySet {
    thread::capabilities(None).map_or(CapabilitySet::empty(), |sets| sets.effective)
}

const OTHERS_READ: u32 = 0o004;
const OTHERS_ENTER: u32 = 0o001;

/// The outermost folder on the way to `path`, or `path` itself, that other users cannot enter.
pub(super) fn closed_folder(path: &Path) -> Option<&Path> {
    path.ancestors().filter(|folder| folder.is_dir() && lacks(folder, OTHERS_ENTER)).last()
}

/// Whether permissions alone keep other users from `path` and all in it.
pub(super) fn cannot_open(path: &Path) -> bool {
    closed_folder(path).is_some() || path.is_file() && lacks(path, OTHERS_READ)
}

/// What in `/etc` other users cannot read, such as password hashes and the host's keys.
pub(super) fn private_settings() -> &'static [PathBuf] {
    static FOUND: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
        let entries = walkdir::WalkDir::new("/etc").into_iter().flatten();
        let paths = entries.filter(|entry| !entry.path_is_symlink()).map(|entry| entry.into_path());
        paths.filter(|path| lacks(path, OTHERS_READ)).collect()
    });
    &FOUND
}

fn lacks(path: &Path, permission: u32) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.mode() & permission == 0)
}

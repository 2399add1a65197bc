//! Decides the system calls that this machine's guards could only allow or refuse outright.
//!
//! Root, or a new kernel, lets a submission signal its own processes and change its own files, and
//! no others. Elsewhere a filter holds up those calls, and the warden draws the same line. It
//! changes files itself, since a path that it had only checked could be swapped before the kernel
//! read it.

use super::super::doubt::{Doubt, Doubts};
use super::listener::{Call, Reply};
use super::procfs;
use libc::c_long;
use rustix::fd::{AsRawFd, OwnedFd};
use rustix::fs::{self, AtFlags, Mode, OFlags, RenameFlags};
use rustix::io::{Errno, Result};
use rustix::process::Pid;
use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

/// Calls whose first argument is a process, or a thread.
pub(super) const SIGNALS: &[c_long] = &[
    libc::SYS_kill,
    libc::SYS_tkill,
    libc::SYS_tgkill,
    libc::SYS_rt_sigqueueinfo,
    libc::SYS_rt_tgsigqueueinfo,
];

/// What a file's owner can do to it under any Landlock rules, or under those before Linux 6.2.
pub(super) const CHANGES: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chmod,
    libc::SYS_fchmod,
    libc::SYS_fchmodat,
    libc::SYS_truncate,
];

/// What Landlock before Linux 5.19 refuses between any two folders.
pub(super) const MOVES: &[c_long] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_rename,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_link,
    #[cfg(not(target_arch = "riscv64"))]
    libc::SYS_renameat,
    libc::SYS_renameat2,
    libc::SYS_linkat,
];

const UNREADABLE: Doubt = Doubt::Refused(
    "does not let konform read the memory of its own child processes, which it must to let them \
     change their files' permissions; grade as root",
);

/// The judge of one run's calls.
pub(super) struct Warden {
    /// The run's processes are those below this one.
    pub keeper: Pid,
    pub writable: Vec<PathBuf>,
    pub file_bytes: u64,
    pub doubts: Doubts,
}

/// Where a call has a path: the places among its arguments of a folder to start from, and of a text.
#[derive(Clone, Copy)]
enum Operand {
    Path(usize),
    PathAt(usize, usize),
    Open(usize),
}

#[derive(Clone, Copy)]
enum Move {
    Rename(RenameFlags),
    Link,
}

impl Warden {
    pub fn decide(&self, call: &Call) -> Reply {
        use Operand::{Open, Path, PathAt};
        let [first, second, third, _, fifth, _] = call.arguments;
        let rename = Move::Rename(RenameFlags::empty());
        let (from_at, to_at) = (PathAt(0, 1), PathAt(2, 3));
        match call.number {
            #[cfg(target_arch = "x86_64")]
            libc::SYS_chmod => self.chmod(call, Path(0), second),
            libc::SYS_fchmod => self.chmod(call, Open(0), second),
            libc::SYS_fchmodat => self.chmod(call, from_at, third),
            libc::SYS_truncate if second > self.file_bytes => Reply::Done(Err(Errno::FBIG)),
            libc::SYS_truncate => self.change(call, Path(0), |file| {
                fs::ftruncate(fs::open(file, WRITE, Mode::empty())?, second)
            }),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_rename => self.carry(call, [Path(0), Path(1)], rename),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_link => self.carry(call, [Path(0), Path(1)], Move::Link),
            #[cfg(not(target_arch = "riscv64"))]
            libc::SYS_renameat => self.carry(call, [from_at, to_at], rename),
            libc::SYS_renameat2 => {
                let flags = RenameFlags::from_bits_truncate(fifth as u32) - RenameFlags::WHITEOUT;
                self.carry(call, [from_at, to_at], Move::Rename(flags))
            }
            libc::SYS_linkat => self.carry(call, [from_at, to_at], Move::Link),
            libc::SYS_fcntl => self.reach(third as i32),
            _ => self.reach(first as i32),
        }
    }

    /// `target` is a process, or minus a group, or 0 for the caller's own.
    fn reach(&self, target: i32) -> Reply {
        let is_own = match Pid::from_raw(target.saturating_abs()) {
            None => true,
            Some(process) if target > 0 => procfs::is_below(process, self.keeper),
            // A group lies within a session, and the run's sessions hold nothing else.
            group => procfs::descendants(self.keeper)
                .is_ok_and(|all| all.iter().any(|process| process.group == group)),
        };
        if is_own { Reply::Proceed } else { Reply::Done(Err(Errno::SRCH)) }
    }

    fn chmod(&self, call: &Call, operand: Operand, mode: u64) -> Reply {
        self.change(call, operand, |file| fs::chmod(file, Mode::from_raw_mode(mode as u32)))
    }

    fn change(&self, call: &Call, operand: Operand, act: impl Fn(&Path) -> Result<()>) -> Reply {
        let path = path(call, operand).inspect_err(|&errno| {
            if errno == Errno::PERM {
                self.doubts.raise(UNREADABLE);
            }
        });
        Reply::Done(path.and_then(|path| act(&name_of(&self.own(&path)?))))
    }

    /// What the warden cannot do is left to the kernel, where Landlock judges it.
    fn carry(&self, call: &Call, operands: [Operand; 2], how: Move) -> Reply {
        let end = |operand| {
            let path = path(call, operand).ok()?;
            Some((self.own(path.parent()?).ok()?, path.file_name()?.to_owned()))
        };
        let [Some((from, old)), Some((to, new))] = operands.map(end) else { return Reply::Proceed };
        if name_of(&from).read_link().ok() == name_of(&to).read_link().ok() {
            return Reply::Proceed;
        }
        Reply::Done(match how {
            Move::Rename(flags) => fs::renameat_with(from, old, to, new, flags),
            Move::Link => fs::linkat(from, old, to, new, AtFlags::empty()),
        })
    }

    /// A hold on the file that `path` leads to, if that is the submission's to change.
    fn own(&self, path: &Path) -> Result<OwnedFd> {
        let file = fs::open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?;
        let real = name_of(&file).read_link().map_err(|_| Errno::PERM)?;
        let is_own = self.writable.iter().any(|folder| real.starts_with(folder));
        is_own.then_some(file).ok_or(Errno::PERM)
    }
}

/// Without blocking, since the file may be a pipe.
const WRITE: OFlags = OFlags::WRONLY.union(OFlags::NONBLOCK).union(OFlags::CLOEXEC);

/// A path that leads to an open file, wherever it has been moved to.
fn name_of(file: &OwnedFd) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// The path by which konform reaches what the caller means.
fn path(call: &Call, operand: Operand) -> Result<PathBuf> {
    let caller = PathBuf::from(format!("/proc/{}", call.thread.as_raw_nonzero()));
    let open = |place: usize| match call.arguments[place] as i32 {
        libc::AT_FDCWD => caller.join("cwd"),
        descriptor => caller.join(format!("fd/{descriptor}")),
    };
    let (start, text) = match operand {
        Operand::Open(place) => return Ok(open(place)),
        Operand::Path(text) => (caller.join("cwd"), text),
        Operand::PathAt(folder, text) => (open(folder), text),
    };
    let memory = File::open(caller.join("mem")).map_err(|_| Errno::PERM)?;
    let mut bytes = [0; libc::PATH_MAX as usize];
    let length = memory.read_at(&mut bytes, call.arguments[text]).map_err(|_| Errno::FAULT)?;
    let path = match bytes[..length].iter().position(|&byte| byte == 0) {
        None => return Err(Errno::NAMETOOLONG),
        Some(0) => return Err(Errno::NOENT),
        Some(end) => Path::new(OsStr::from_bytes(&bytes[..end])),
    };
    Ok(path.strip_prefix("/proc/self").map_or_else(|_| start.join(path), |rest| caller.join(rest)))
}

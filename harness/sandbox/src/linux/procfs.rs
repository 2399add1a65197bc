//! Reads the machine's processes from `/proc`. The keeper uses this, so the walks do not allocate.

use rustix::fd::{AsFd, BorrowedFd};
use rustix::fs::{Mode, OFlags, RawDir};
use rustix::process::Pid;
use std::ffi::CStr;
use std::io;
use std::mem::MaybeUninit;

/// What konform needs to know of a process.
#[derive(Clone, Copy)]
pub(super) struct Stat {
    pub pid: Pid,
    pub parent: Option<Pid>,
    pub group: Option<Pid>,
    pub threads: u64,
    pub resident_pages: u64,
}

/// Visits every process.
pub(super) fn each_process(mut visit: impl FnMut(Stat)) -> io::Result<()> {
    each_number(c"/proc", |proc, name, number| {
        // A process may end while it is being read.
        if let Some(stat) = Pid::from_raw(number).and_then(|pid| read_stat(proc, name, pid)) {
            visit(stat);
        }
    })
}

/// Visits the number of every file that the calling process has open.
pub(super) fn each_descriptor(mut visit: impl FnMut(i32)) -> io::Result<()> {
    each_number(c"/proc/self/fd", |listing, _, number| {
        if number != rustix::fd::AsRawFd::as_raw_fd(&listing) {
            visit(number);
        }
    })
}

fn each_number(folder: &CStr, mut visit: impl FnMut(BorrowedFd, &CStr, i32)) -> io::Result<()> {
    let folder = rustix::fs::open(folder, READ, Mode::empty())?;
    let mut buffer = [MaybeUninit::uninit(); 2048];
    let mut entries = RawDir::new(&folder, &mut buffer);
    while let Some(entry) = entries.next() {
        let entry = entry?;
        if let Some(number) = entry.file_name().to_str().ok().and_then(|name| name.parse().ok()) {
            visit(folder.as_fd(), entry.file_name(), number);
        }
    }
    Ok(())
}

const READ: OFlags = OFlags::RDONLY.union(OFlags::CLOEXEC);

fn read_stat(proc: BorrowedFd, name: &CStr, pid: Pid) -> Option<Stat> {
    let folder = rustix::fs::openat(proc, name, READ, Mode::empty()).ok()?;
    let file = rustix::fs::openat(folder, c"stat", READ, Mode::empty()).ok()?;
    let mut buffer = [0; 1024];
    let length = rustix::io::read(file, &mut buffer).ok()?;
    // The second field is a name in parentheses, which the process chose and may hold anything.
    let rest = str::from_utf8(buffer[..length].rsplit(|&byte| byte == b')').next()?).ok()?;
    // Numbered as in proc_pid_stat(5).
    let field = |number: usize| rest.split_ascii_whitespace().nth(number - 3)?.parse::<u64>().ok();
    let pid_field = |number| Pid::from_raw(field(number)?.try_into().ok()?);
    Some(Stat {
        pid,
        parent: pid_field(4),
        group: pid_field(5),
        threads: field(20)?,
        resident_pages: field(24)?,
    })
}

/// The processes below `ancestor`, at any depth.
pub(super) fn descendants(ancestor: Pid) -> io::Result<Vec<Stat>> {
    let mut others = Vec::new();
    each_process(|stat| others.push(stat))?;
    let (mut found, mut parents) = (Vec::new(), vec![ancestor]);
    while let Some(parent) = parents.pop() {
        for child in others.extract_if(.., |stat| stat.parent == Some(parent)) {
            parents.push(child.pid);
            found.push(child);
        }
    }
    Ok(found)
}

/// How many threads the whole machine has.
pub(super) fn all_threads() -> io::Result<u64> {
    let load = std::fs::read_to_string("/proc/loadavg")?;
    let total = load.split(['/', ' ']).nth(4).and_then(|total| total.parse().ok());
    total.ok_or_else(|| io::Error::other("/proc/loadavg has no count of threads"))
}

//! Reads the machine's processes from `/proc`. The keeper uses this, so the walks whose names
//! start with `each` do not allocate.

use super::super::clock::Usage;
use rustix::fd::{AsFd, BorrowedFd};
use rustix::fs::{Mode, OFlags, RawDir};
use rustix::process::Pid;
use std::ffi::CStr;
use std::io;
use std::mem::MaybeUninit;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

/// What konform needs to know of a process.
#[derive(Clone, Copy)]
pub(super) struct Stat {
    pub pid: Pid,
    pub parent: Option<Pid>,
    pub group: Option<Pid>,
    /// The letter of its first thread's state.
    state: u8,
    threads: u64,
    resident_pages: u64,
    /// Its processor time, and that of the children that it has waited for.
    ticks: [u64; 2],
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

fn read_stat(proc: BorrowedFd, name: impl rustix::path::Arg, pid: Pid) -> Option<Stat> {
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
        state: rest.trim_start().bytes().next()?,
        threads: field(20)?,
        resident_pages: field(24)?,
        ticks: [field(14)? + field(15)?, field(16)? + field(17)?],
    })
}

/// Of a process, or of one thread.
fn stat(pid: Pid) -> Option<Stat> {
    read_stat(rustix::fs::CWD, folder(pid), pid)
}

fn folder(pid: Pid) -> PathBuf {
    format!("/proc/{}", pid.as_raw_nonzero()).into()
}

/// The folder of each of a process's threads.
fn threads(pid: Pid) -> impl Iterator<Item = PathBuf> {
    folder(pid).join("task").read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}

/// Whether a process, or a thread, is at any depth below `ancestor`.
pub(super) fn is_below(pid: Pid, ancestor: Pid) -> bool {
    std::iter::successors(Some(pid), |&pid| stat(pid)?.parent).skip(1).any(|pid| pid == ancestor)
}

/// The processes below `ancestor`, at any depth, each after its parent.
pub(super) fn descendants(ancestor: Pid) -> io::Result<Vec<Stat>> {
    static LISTS_CHILDREN: LazyLock<bool> =
        LazyLock::new(|| Path::new("/proc/thread-self/children").exists());
    let mut others = Vec::new();
    if !*LISTS_CHILDREN {
        each_process(|stat| others.push(stat))?;
    }
    let (mut found, mut parents) = (Vec::<Stat>::new(), vec![ancestor]);
    while let Some(parent) = parents.pop() {
        let listed = children(parent).into_iter().filter_map(stat);
        for child in listed.chain(others.extract_if(.., |stat| stat.parent == Some(parent))) {
            // An orphan may have moved to another parent's list during the walk.
            if found.iter().all(|known| known.pid != child.pid) {
                parents.push(child.pid);
                found.push(child);
            }
        }
    }
    Ok(found)
}

/// None, on a kernel that was built without these lists.
fn children(parent: Pid) -> Vec<Pid> {
    let lists = threads(parent).filter_map(|it| std::fs::read_to_string(it.join("children")).ok());
    let lists: String = lists.collect();
    lists.split_whitespace().filter_map(|number| Pid::from_raw(number.parse().ok()?)).collect()
}

/// What the processes below `keeper` are doing.
pub(super) fn usage(keeper: Pid) -> io::Result<Usage> {
    let buried = stat(keeper).map_or(0, |stat| stat.ticks[1]);
    let processes = descendants(keeper)?;
    let states = processes.iter().flat_map(|process| match process.threads {
        1 => vec![process.state],
        _ => threads(process.pid)
            .filter_map(|thread| Some(read_stat(rustix::fs::CWD, thread, process.pid)?.state))
            .collect(),
    });
    let states: Vec<u8> = states.filter(|state| !b"ZX".contains(state)).collect();
    let runnable = states.iter().filter(|&&state| state == b'R').count() as u32;
    let ticks = buried + processes.iter().flat_map(|stat| stat.ticks).sum::<u64>();
    let pages: u64 = processes.iter().map(|stat| stat.resident_pages).sum();
    Ok(Usage {
        processor_time: Duration::from_millis(
            ticks * 1000 / rustix::param::clock_ticks_per_second(),
        ),
        // If all have ended, it is the keeper that is waiting for a processor.
        runnable: if states.is_empty() { 1 } else { runnable },
        threads: processes.iter().map(|stat| stat.threads).sum(),
        memory_bytes: pages * rustix::param::page_size() as u64,
    })
}

/// How many threads the whole machine has.
pub(super) fn all_threads() -> io::Result<u64> {
    let load = std::fs::read_to_string("/proc/loadavg")?;
    let total = load.split(['/', ' ']).nth(4).and_then(|total| total.parse().ok());
    total.ok_or_else(|| io::Error::other("/proc/loadavg has no count of threads"))
}

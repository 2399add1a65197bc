//! A process between konform and each command, which sees to it that no child is left alive.
//!
//! The keeper is a subreaper: whatever the command starts and abandons becomes the keeper's child,
//! in whichever session it hides. Each run has its own, so runs never touch one another's children.
//! When the command exits, or konform hangs up or dies, the keeper kills until it has no child left.
//! Then it sends konform a [`Report`].
//!
//! This file has `unsafe`, since no crate offers a safe way to run code between `fork` and `exec`,
//! and a helper executable is not to be had when konform is used as a library.
//! The child of a threaded process must not allocate or take a lock, so all that runs here, with
//! `Entry::enter` and the walks of `procfs`, makes only system calls on memory that it already has.
#![expect(unsafe_code, reason = "see above")]

use super::cell::Entry;
use super::procfs;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{self, Pid, PidfdFlags, Signal, WaitOptions, WaitStatus};
use std::io;
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::Command;

/// The command's status, and then the most KiB of memory that any one of its processes had in use.
pub(super) type Report = [[u8; 4]; 2];

/// Makes spawning `command` start a keeper, which starts the command. `line` leads to konform.
pub(super) fn interpose(command: &mut Command, line: UnixStream, mut entry: Option<Entry>) {
    let split = move || {
        // Out of the terminal's reach, the keeper lives through Ctrl-C to clear up.
        process::setsid()?;
        process::set_child_subreaper(Some(process::getpid()))?;
        close_on_exec()?;
        // SAFETY: this process has one thread, and both of its copies keep to system calls.
        let forked = unsafe { libc::fork() };
        if forked < 0 {
            return Err(io::Error::last_os_error());
        }
        if let Some(command) = Pid::from_raw(forked) {
            keep(command, &line);
        }
        process::setsid()?;
        entry.as_mut().map_or(Ok(()), |entry| entry.enter(&line))
    };
    // SAFETY: `split` neither allocates nor locks, as the top of this file explains.
    unsafe { command.pre_exec(split) };
}

/// Files that konform itself inherited must not pass on to the command.
fn close_on_exec() -> io::Result<()> {
    procfs::each_descriptor(|descriptor| {
        if descriptor > libc::STDERR_FILENO {
            // SAFETY: this sets a flag on an open file, and touches no memory.
            unsafe { libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC) };
        }
    })
}

fn keep(command: Pid, line: &UnixStream) -> ! {
    // Pipes held here, of this run or of another, would never reach their end.
    let closed = procfs::each_descriptor(|descriptor| {
        if descriptor != line.as_raw_fd() {
            // SAFETY: this function never returns, so the file's owner never uses it again.
            unsafe { libc::close(descriptor) };
        }
    });
    let status = closed.ok().and_then(|()| wait_for(command, line));
    if status.is_none() {
        let _ = process::kill_process(command, Signal::KILL);
    }
    kill_children();
    if let Some(status) = status {
        let report: Report = [status.as_raw().to_ne_bytes(), children_s_peak().to_ne_bytes()];
        // If konform has gone, nobody wants to know.
        let _ = rustix::io::write(line, report.as_flattened());
    }
    // SAFETY: `_exit` runs none of the destructors and handlers that belong to konform.
    unsafe { libc::_exit(0) }
}

/// In KiB, or 0 if it is not known. The command began as a copy of konform, as did the keeper, so
/// a peak near the keeper's own may be konform's.
fn children_s_peak() -> u32 {
    const MARGIN: libc::c_long = 8 << 10;
    let [own, children] = [libc::RUSAGE_SELF, libc::RUSAGE_CHILDREN].map(|whose| {
        // SAFETY: an `rusage` is all integers, and the call writes only to it.
        unsafe {
            let mut usage = std::mem::zeroed();
            libc::getrusage(whose, &mut usage);
            usage.ru_maxrss
        }
    });
    if children > own + MARGIN { children.try_into().unwrap_or(u32::MAX) } else { 0 }
}

/// The command's status, or `None` if konform hangs up first.
fn wait_for(command: Pid, line: &UnixStream) -> Option<WaitStatus> {
    let exit = process::pidfd_open(command, PidfdFlags::empty()).ok();
    // Wake now and then to bury orphans, and often on a kernel that cannot signal the exit.
    let pause =
        Timespec { tv_sec: 0, tv_nsec: if exit.is_some() { 100_000_000 } else { 1_000_000 } };
    let exit = exit.as_ref().map_or(line.as_fd(), AsFd::as_fd);
    loop {
        let mut watched = [PollFd::new(line, PollFlags::IN), PollFd::new(&exit, PollFlags::IN)];
        let _ = poll(&mut watched, Some(&pause));
        while let Ok(Some((child, status))) = process::wait(WaitOptions::NOHANG) {
            if child == command {
                return Some(status);
            }
        }
        if !watched[0].revents().is_empty() {
            return None;
        }
    }
}

/// Kills a generation at a time: the children of each that dies become the keeper's own.
fn kill_children() {
    let keeper = process::getpid();
    while has_children() {
        let mut killed = false;
        let _ = procfs::each_process(|stat| {
            // A child's number cannot pass to a stranger before the keeper has waited for it, and
            // its group lies in a session that the command started.
            if stat.parent == Some(keeper) {
                killed |= process::kill_process(stat.pid, Signal::KILL).is_ok();
                if let Some(group) = stat.group.filter(|&group| group != keeper) {
                    let _ = process::kill_process_group(group, Signal::KILL);
                }
            }
        });
        if !killed {
            // What is left has become another user, as a trusted command can with `sudo`.
            return;
        }
        let _ = process::wait(WaitOptions::empty());
    }
}

/// Buries the dead, and tells whether any child is left.
fn has_children() -> bool {
    loop {
        match process::wait(WaitOptions::NOHANG) {
            Ok(Some(_)) | Err(Errno::INTR) => {}
            Ok(None) => return true,
            Err(_) => return false,
        }
    }
}

//! The line on which the kernel asks konform about a submission's system calls.
//!
//! No crate wraps these calls without the C library libseccomp, so this file has `unsafe`.
#![expect(unsafe_code, reason = "see above")]

use rustix::io::Errno;
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags, recvmsg, sendmsg,
};
use rustix::process::Pid;
use seccompiler::sock_filter;
use std::io::{self, IoSlice, IoSliceMut};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd};

/// Hears of the calls that one filter holds up.
pub(super) struct Listener(OwnedFd);

/// A system call whose thread is waiting for a [`Reply`].
pub(super) struct Call {
    pub thread: Pid,
    pub number: libc::c_long,
    pub arguments: [u64; 6],
}

/// What becomes of a call.
pub(super) enum Reply {
    /// The kernel carries it out.
    Proceed,
    /// It returns this, and the kernel does nothing.
    Done(Result<(), Errno>),
}

impl Listener {
    /// Applies `filter` to the calling thread. It makes system calls and nothing else.
    pub fn install(filter: &[sock_filter]) -> io::Result<Listener> {
        rustix::thread::set_no_new_privs(true)?;
        let program = libc::sock_fprog {
            len: filter.len() as u16,
            filter: filter.as_ptr().cast_mut().cast(),
        };
        let (mode, flags) = (libc::SECCOMP_SET_MODE_FILTER, libc::SECCOMP_FILTER_FLAG_NEW_LISTENER);
        // SAFETY: the kernel only reads `program` and the instructions that it points to.
        match unsafe { libc::syscall(libc::SYS_seccomp, mode, flags, &raw const program) } {
            ..0 => Err(io::Error::last_os_error()),
            // SAFETY: the call has just opened this file, and nothing else owns it.
            opened => Ok(Listener(unsafe { OwnedFd::from_raw_fd(opened as i32) })),
        }
    }

    /// Passes it to another process. This too makes only system calls.
    pub fn send(self, line: impl AsFd) -> io::Result<()> {
        let files = [self.0.as_fd()];
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
        let mut control = SendAncillaryBuffer::new(&mut space);
        control.push(SendAncillaryMessage::ScmRights(&files));
        sendmsg(line, &[IoSlice::new(&[0])], &mut control, SendFlags::NOSIGNAL)?;
        Ok(())
    }

    /// The one that has been sent down `line`.
    pub fn receive(line: impl AsFd) -> io::Result<Listener> {
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
        let mut control = RecvAncillaryBuffer::new(&mut space);
        recvmsg(line, &mut [IoSliceMut::new(&mut [0])], &mut control, RecvFlags::CMSG_CLOEXEC)?;
        let file = control.drain().find_map(|message| match message {
            RecvAncillaryMessage::ScmRights(mut files) => files.next(),
            _ => None,
        });
        file.map(Listener).ok_or_else(|| io::Error::other("its seccomp listener did not arrive"))
    }

    /// Replies to the next call. Only if the listener is ready does this not block.
    pub fn answer(&self, decide: impl FnOnce(&Call) -> Reply) {
        let data = libc::seccomp_data { nr: 0, arch: 0, instruction_pointer: 0, args: [0; 6] };
        let mut heard = libc::seccomp_notif { id: 0, pid: 0, flags: 0, data };
        let file = self.0.as_raw_fd();
        // SAFETY: this request fills in a `seccomp_notif`, which must be zeroed.
        let failed = unsafe { libc::ioctl(file, libc::SECCOMP_IOCTL_NOTIF_RECV, &raw mut heard) };
        // Either request fails if the caller has meanwhile been killed or interrupted.
        let Some(thread) = Pid::from_raw(heard.pid as i32).filter(|_| failed == 0) else { return };
        let call = Call { thread, number: heard.data.nr.into(), arguments: heard.data.args };
        let (error, flags) = match decide(&call) {
            Reply::Proceed => (0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32),
            Reply::Done(result) => (result.err().map_or(0, |errno| -errno.raw_os_error()), 0),
        };
        let mut reply = libc::seccomp_notif_resp { id: heard.id, val: 0, error, flags };
        // SAFETY: this request reads a `seccomp_notif_resp`.
        unsafe { libc::ioctl(file, libc::SECCOMP_IOCTL_NOTIF_SEND, &raw mut reply) };
    }
}

impl AsFd for Listener {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

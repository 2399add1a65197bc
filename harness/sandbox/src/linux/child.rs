//! konform's end of a running command: its two streams, the line to its keeper, and its warden.

use super::super::clock::Usage;
use super::super::process::Event;
use super::super::{Doubts, Ending, Job};
use super::keeper::{self, Report};
use super::listener::Listener;
use super::warden::Warden;
use super::{Cell, procfs};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::Pid;
use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read};
use std::net::Shutdown;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};
use std::time::Duration;

/// A running command. When it has been dropped, none of its processes is left.
pub(crate) struct Child {
    keeper: std::process::Child,
    line: UnixStream,
    /// Standard output and standard error, each until its end.
    streams: [Option<PipeReader>; 2],
    ending: Option<Ending>,
    peak_bytes: u64,
    warden: Option<(Listener, Warden)>,
}

impl Child {
    pub fn spawn(
        mut command: Command,
        streams: [PipeReader; 2],
        cell: Option<&Cell>,
        job: &Job,
        doubts: Doubts,
    ) -> io::Result<Child> {
        let (line, far_end) = UnixStream::pair()?;
        keeper::interpose(&mut command, far_end, cell.map(|cell| cell.entry(job)).transpose()?);
        let watched = cell.filter(|cell| cell.has_warden());
        let keeper = spawn_patiently(&mut command, &line, watched.is_some())?;
        drop(command);
        let streams = streams.map(Some);
        let mut child = Child { keeper, line, streams, ending: None, peak_bytes: 0, warden: None };
        if let Some(cell) = watched {
            let (keeper, writable) = (Pid::from_child(&child.keeper), cell.writable.clone());
            let warden = Warden { keeper, writable, file_bytes: job.limits.file_bytes, doubts };
            child.warden = Some((Listener::receive(&child.line)?, warden));
        }
        Ok(child)
    }

    /// The next thing to happen, or `Quiet` after at most `patience`.
    pub fn next(&mut self, patience: Duration) -> io::Result<Event> {
        let patience = if self.ending.is_some() { Duration::ZERO } else { patience };
        let [stdout, stderr, line, calls] = self.ready(patience)?;
        match &self.warden {
            Some((listener, warden)) if calls.contains(PollFlags::IN) => {
                listener.answer(|call| warden.decide(call));
            }
            // No process is left to make a call.
            _ if !calls.is_empty() => self.warden = None,
            _ => {}
        }
        let [stdout, stderr, line] = [stdout, stderr, line].map(|events| !events.is_empty());
        if stdout && let Some(bytes) = read_some(&mut self.streams[0])? {
            return Ok(Event::Stdout(bytes));
        }
        if stderr && let Some(bytes) = read_some(&mut self.streams[1])? {
            return Ok(Event::Stderr(bytes));
        }
        if line && self.ending.is_none() {
            self.ending = Some(self.status()?.into());
            // The last output may have come since the streams were looked at.
            return self.next(Duration::ZERO);
        }
        Ok(self.ending.map_or(Event::Quiet, Event::Ended))
    }

    /// What its processes are doing now.
    pub fn usage(&self) -> io::Result<Usage> {
        procfs::usage(Pid::from_child(&self.keeper))
    }

    /// Once it has ended, the most memory that one of its processes is known to have had in use.
    pub fn peak_bytes(&self) -> u64 {
        self.peak_bytes
    }

    /// Waits until a stream, the line or the listener can be read, and tells what each has.
    fn ready(&self, patience: Duration) -> io::Result<[PollFlags; 4]> {
        let [stdout, stderr] = self.streams.each_ref().map(|it| it.as_ref().map(AsFd::as_fd));
        let listener = self.warden.as_ref().map(|(listener, _)| listener.as_fd());
        let sources = [stdout, stderr, Some(self.line.as_fd()), listener];
        let mut watched: Vec<PollFd> =
            sources.iter().flatten().map(|source| PollFd::new(source, PollFlags::IN)).collect();
        let patience = Timespec::try_from(patience).map_err(io::Error::other)?;
        rustix::io::retry_on_intr(|| poll(&mut watched, Some(&patience)))?;
        let mut answers = watched.iter().map(PollFd::revents);
        Ok(sources.map(|source| source.and_then(|_| answers.next()).unwrap_or(PollFlags::empty())))
    }

    fn status(&mut self) -> io::Result<ExitStatus> {
        let mut report = Report::default();
        if self.line.read_exact(report.as_flattened_mut()).is_err() {
            return match self.keeper.wait()? {
                killed if killed.signal().is_some() => Ok(killed),
                _ => Err(io::Error::other("its keeper could not read /proc")),
            };
        }
        let [status, peak] = report;
        self.peak_bytes = u64::from(u32::from_ne_bytes(peak)) << 10;
        Ok(ExitStatus::from_raw(i32::from_ne_bytes(status)))
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // These fail only if the keeper has already gone.
        let _ = self.line.shutdown(Shutdown::Both);
        let _ = self.keeper.wait();
    }
}

/// A file that konform has just written cannot be executed while a process that another thread
/// forked at that moment still holds it open.
fn spawn_patiently(
    command: &mut Command,
    mut line: &UnixStream,
    has_warden: bool,
) -> io::Result<std::process::Child> {
    for _ in 0..100 {
        match command.spawn() {
            Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => {
                // The failed attempt's keeper has reported a status that is nobody's.
                has_warden.then(|| Listener::receive(line)).transpose()?;
                line.read_exact(Report::default().as_flattened_mut())?;
                std::thread::sleep(Duration::from_millis(10));
            }
            result => return result,
        }
    }
    command.spawn()
}

/// Reads what a ready stream holds, and closes the stream at its end.
fn read_some(stream: &mut Option<PipeReader>) -> io::Result<Option<Vec<u8>>> {
    let mut buffer = [0; 1 << 16];
    let length = stream.as_mut().map_or(Ok(0), |stream| stream.read(&mut buffer))?;
    if length == 0 {
        *stream = None;
    }
    Ok((length > 0).then(|| buffer[..length].to_vec()))
}

/// A command that never reads its input must not be able to stall konform.
pub(crate) fn never_block(input: &PipeWriter) -> io::Result<()> {
    Ok(rustix::io::ioctl_fionbio(input, true)?)
}

/// Whether `exec` found fault with the file's format or with the links that lead to it.
pub(crate) fn is_bad_executable(error: &io::Error) -> bool {
    const FAULTS: [Errno; 5] =
        [Errno::NOEXEC, Errno::LOOP, Errno::LIBBAD, Errno::NAMETOOLONG, Errno::IO];
    Errno::from_io_error(error).is_some_and(|errno| FAULTS.contains(&errno))
}

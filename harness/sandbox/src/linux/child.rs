//! konform's end of a running command: its two streams, and the line to its keeper.

use super::super::process::Event;
use super::super::{Crash, Ending, Job, Limits};
use super::{Cell, keeper, procfs};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::Pid;
use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read};
use std::net::Shutdown;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

/// A running command. When it has been dropped, none of its processes is left.
pub(crate) struct Child {
    keeper: std::process::Child,
    line: UnixStream,
    /// Standard output and standard error, each until its end.
    streams: [Option<PipeReader>; 2],
    ending: Option<Ending>,
    /// The limits on all the processes together, which the kernel does not keep.
    totals: Option<Limits>,
    counted: Instant,
}

/// How often a confined run's memory and processes are added up.
const COUNT_EVERY: Duration = Duration::from_millis(100);

impl Child {
    pub fn spawn(
        mut command: Command,
        streams: [PipeReader; 2],
        cell: Option<&Cell>,
        job: &Job,
    ) -> io::Result<Child> {
        let (line, far_end) = UnixStream::pair()?;
        keeper::interpose(&mut command, far_end, cell.map(|cell| cell.entry(job)).transpose()?);
        Ok(Child {
            keeper: spawn_patiently(&mut command, &line)?,
            line,
            streams: streams.map(Some),
            ending: None,
            totals: cell.map(|_| job.limits),
            counted: Instant::now(),
        })
    }

    /// The next thing to happen, or `Quiet` after at most `patience`.
    pub fn next(&mut self, patience: Duration) -> io::Result<Event> {
        if let Some(crash) = self.excess()? {
            return Ok(Event::Ended(Ending::Crashed(crash)));
        }
        let patience = if self.ending.is_some() { Duration::ZERO } else { patience };
        let [stdout, stderr, line] = self.ready(patience.min(COUNT_EVERY))?;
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

    /// Waits until one of the streams or the line can be read, and tells which can.
    fn ready(&self, patience: Duration) -> io::Result<[bool; 3]> {
        let [stdout, stderr] = self.streams.each_ref().map(|it| it.as_ref().map(AsFd::as_fd));
        let sources = [stdout, stderr, Some(self.line.as_fd())];
        let mut watched: Vec<PollFd> =
            sources.iter().flatten().map(|source| PollFd::new(source, PollFlags::IN)).collect();
        let patience = Timespec::try_from(patience).map_err(io::Error::other)?;
        rustix::io::retry_on_intr(|| poll(&mut watched, Some(&patience)))?;
        let mut answers = watched.iter().map(|source| !source.revents().is_empty());
        Ok(sources.map(|source| source.is_some() && answers.next() == Some(true)))
    }

    fn status(&mut self) -> io::Result<ExitStatus> {
        let mut status = [0; 4];
        match self.line.read_exact(&mut status) {
            Ok(()) => Ok(ExitStatus::from_raw(i32::from_ne_bytes(status))),
            Err(_) => match self.keeper.wait()? {
                killed if killed.signal().is_some() => Ok(killed),
                _ => Err(io::Error::other("its keeper could not read /proc")),
            },
        }
    }

    fn excess(&mut self) -> io::Result<Option<Crash>> {
        let Some(limits) = self.totals.filter(|_| self.counted.elapsed() >= COUNT_EVERY) else {
            return Ok(None);
        };
        let processes = procfs::descendants(Pid::from_child(&self.keeper))?;
        self.counted = Instant::now();
        let threads: u64 = processes.iter().map(|stat| stat.threads).sum();
        let pages: u64 = processes.iter().map(|stat| stat.resident_pages).sum();
        Ok(if threads > limits.processes {
            Some(Crash::Processes)
        } else {
            (pages * rustix::param::page_size() as u64 > limits.memory_bytes)
                .then_some(Crash::Memory)
        })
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
) -> io::Result<std::process::Child> {
    for _ in 0..100 {
        match command.spawn() {
            Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => {
                // The failed attempt's keeper has reported a status that is nobody's.
                line.read_exact(&mut [0; 4])?;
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

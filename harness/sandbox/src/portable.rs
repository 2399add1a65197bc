//! What can be had without Linux: limits on time and output, and on Unix the end of a process group.

use super::clock::Usage;
use super::process::Event;
use super::protections::{Protection, Protections};
use super::reach::Reach;
use super::{Doubt, Doubts, Job};
use std::io::{self, PipeReader, PipeWriter, Read};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

/// The means of confinement, of which there are none here.
pub(super) struct Guards;

impl Guards {
    pub fn probe() -> Guards {
        Guards
    }

    pub fn protections(&self, _: &Reach) -> Protections {
        use Protection::{Children, Network, Reading, Resources, Signals, TimeAndOutput, Writing};
        let mut protections = Protections::default();
        protections.record(TimeAndOutput, &[(true, "konform")], "");
        for protection in [Resources, Children, Network, Reading, Writing, Signals] {
            protections.record(protection, &[], "needs Linux");
        }
        protections
    }

    pub fn shuts_out(&self, _: &Reach) -> bool {
        false
    }

    pub fn symptom(&self) -> Option<(&'static str, Doubt)> {
        None
    }

    pub fn barrier<'a>(&self, _: &'a Path) -> Option<&'a Path> {
        None
    }

    pub fn temporary_folder(&self) -> PathBuf {
        std::env::temp_dir()
    }

    pub fn cell(&self, _: &Reach, _: &Path, _: &[PathBuf]) -> io::Result<Cell> {
        Ok(Cell)
    }
}

/// The confinement of one workspace.
pub(super) struct Cell;

impl Cell {
    pub fn hand_over(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    pub fn hand_over_pipe(&self, _: &PipeReader) -> io::Result<()> {
        Ok(())
    }
}

/// A running command, with a thread to read each of its streams.
pub(super) struct Child {
    process: std::process::Child,
    events: Receiver<Event>,
}

/// How often to look whether the command has ended while something holds its streams open.
const GLANCE: Duration = Duration::from_millis(20);

impl Child {
    pub fn spawn(
        mut command: Command,
        [stdout, stderr]: [PipeReader; 2],
        _: Option<&Cell>,
        _: &Job,
        _: Doubts,
    ) -> io::Result<Child> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (sender, events) = mpsc::sync_channel(4);
        let child = Child { process: command.spawn()?, events };
        forward(stdout, Event::Stdout, sender.clone())?;
        forward(stderr, Event::Stderr, sender)?;
        Ok(child)
    }

    /// Nothing is known here, so the command counts as asleep, and its time goes by the wall.
    pub fn usage(&self) -> io::Result<Usage> {
        Ok(Usage::default())
    }

    pub fn peak_bytes(&self) -> u64 {
        0
    }

    pub fn next(&mut self, patience: Duration) -> io::Result<Event> {
        let status = self.process.try_wait()?;
        let patience = if status.is_some() { GLANCE } else { patience.min(GLANCE) };
        Ok(match (self.events.recv_timeout(patience), status) {
            (Ok(event), _) => event,
            (Err(_), Some(status)) => Event::Ended(status.into()),
            (Err(RecvTimeoutError::Timeout), None) => Event::Quiet,
            (Err(RecvTimeoutError::Disconnected), None) => {
                thread::sleep(Duration::from_millis(1));
                Event::Quiet
            }
        })
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // Each of these fails only if there is nothing left to end.
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.process), Signal::KILL);
        }
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn forward(
    mut stream: PipeReader,
    event: fn(Vec<u8>) -> Event,
    sender: SyncSender<Event>,
) -> io::Result<()> {
    let reader = move || {
        let mut buffer = [0; 1 << 16];
        while let Ok(length @ 1..) = stream.read(&mut buffer)
            && sender.send(event(buffer[..length].to_vec())).is_ok()
        {}
    };
    thread::Builder::new().spawn(reader).map(drop)
}

pub(super) fn never_block(_: &PipeWriter) -> io::Result<()> {
    Ok(())
}

pub(super) fn is_bad_executable(_: &io::Error) -> bool {
    false
}

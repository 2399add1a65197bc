//! Starts the test binary again, to run one program.

use anyhow::{Context, Result};
use konform_check::answer::Program;
use konform_process::{Capture, Ending, Limits, Output};
use std::fs::{self, File};
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

/// The first argument of the test binary when it is to run one program.
const ANSWER: &str = "--konform-answer";
/// How often the child is looked at.
const GLANCE: Duration = Duration::from_millis(2);

/// The file and the slice, if this process was started to run one program.
pub(super) fn request() -> Option<(PathBuf, u32)> {
    let mut arguments = std::env::args_os().skip(1);
    arguments.next().filter(|first| first == ANSWER)?;
    Some((arguments.next()?.into(), arguments.next()?.to_str()?.parse().ok()?))
}

/// Has a copy of this process run `program`, within the limits on time and output.
pub(super) fn run(program: &Program, limits: &Limits) -> Result<Output> {
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let [file, out, err] = ["program", "out", "err"].map(|name| folder.path().join(name));
    fs::write(&file, program.without_comments())?;
    let mut child = Command::new(std::env::current_exe().context("cannot find the test binary")?)
        .args([ANSWER.as_ref(), file.as_os_str(), program.slice.to_string().as_ref()])
        .stdin(Stdio::null())
        .stdout(File::create(&out)?)
        .stderr(File::create(&err)?)
        .spawn()
        .context("cannot start the test binary again")?;
    let (mut capture, start) = (Capture::default(), Instant::now());
    let mut follow = || -> Result<Ending> {
        let (mut out, mut err) = (File::open(&out)?, File::open(&err)?);
        loop {
            let status = child.try_wait()?;
            capture.push_stdout(&news(&mut out)?);
            capture.push_stderr(&news(&mut err)?);
            match status {
                _ if capture.is_over(limits) => return Ok(Ending::OutputLimit),
                Some(status) => return Ok(status.into()),
                None if start.elapsed() > limits.time => return Ok(Ending::Timeout),
                None => thread::sleep(GLANCE),
            }
        }
    };
    let ending = follow();
    // These fail only if there is nothing left to end.
    let _ = (child.kill(), child.wait());
    Ok(capture.finish(ending?, limits))
}

/// What has been added to a file since it was last read. Its writer may be the quicker.
fn news(file: &mut File) -> Result<Vec<u8>> {
    let (mut bytes, length) = (Vec::new(), file.metadata()?.len());
    file.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

//! Turns Ctrl-C into an error from every run, so that folders are removed as their owners return.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

/// The number of the signal that came, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// A request that this process should stop.
#[derive(Clone, Copy, Debug)]
pub struct Interrupt(i32);

impl Interrupt {
    /// From now on Ctrl-C, or a plain `kill`, makes runs fail. A second Ctrl-C ends the process.
    pub fn listen() -> io::Result<()> {
        let is_second = Arc::new(AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, Arc::clone(&is_second))?;
        flag::register(SIGINT, is_second)?;
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize)?;
        }
        Ok(())
    }

    /// The request, if one has come.
    pub fn received() -> Option<Interrupt> {
        let signal = SIGNAL.load(Ordering::Relaxed);
        (signal != 0).then_some(Interrupt(signal as i32))
    }

    /// Fails once a request has come.
    pub fn check() -> io::Result<()> {
        Interrupt::received().map_or(Ok(()), |_| Err(io::Error::other("konform was interrupted")))
    }

    /// Ends the process as the signal would have, so that a script that started it stops too.
    pub fn obey(self) -> ! {
        let _ = low_level::emulate_default_handler(self.0);
        std::process::exit(128 + self.0)
    }
}

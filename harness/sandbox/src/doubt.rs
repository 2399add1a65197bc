//! Signs that how a run ended was the machine's doing, and not the command's.

use std::sync::{Arc, Mutex, PoisonError};

/// Why a run that went wrong might go right elsewhere, from the mildest reason to the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// It used all its time on a busy machine, or was killed as by a kernel that is short of memory.
    Busy,
    /// It was stopped before it had had its time.
    Starved,
    /// It was refused what the sandbox allows on other machines. The words say what, and follow
    /// "this machine".
    Refused(&'static str),
}

/// The gravest doubt about one workspace's runs. Clones share it.
#[derive(Clone, Default)]
pub struct Doubts(Arc<Mutex<Option<Doubt>>>);

impl Doubts {
    /// The gravest since this was last asked.
    pub fn take(&self) -> Option<Doubt> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    pub(super) fn raise(&self, doubt: Doubt) {
        let mut gravest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *gravest = gravest.max(Some(doubt));
    }
}

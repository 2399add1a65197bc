//! How much one run of an outside command may use.

use std::time::Duration;

/// The limits on one run. Outside a sandbox, only `time` and `output_bytes` apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Working and sleeping count, and waiting for a processor does not.
    pub time: Duration,
    /// Of standard output. Error output, of which only the two ends are kept, may be longer.
    pub output_bytes: usize,
    /// In use by all the run's processes together.
    pub memory_bytes: u64,
    /// Threads count as processes, as they do in the kernel.
    pub processes: u64,
    /// Of each file written.
    pub file_bytes: u64,
}

impl Limits {
    /// The default for one case.
    pub const CASE: Limits = Limits {
        time: Duration::from_secs(10),
        output_bytes: 1 << 20,
        memory_bytes: 1 << 30,
        processes: 128,
        file_bytes: 16 << 20,
    };

    /// The default for building a submission.
    pub const BUILD: Limits = Limits {
        time: Duration::from_secs(120),
        output_bytes: 4 << 20,
        memory_bytes: 2 << 30,
        processes: 512,
        file_bytes: 512 << 20,
    };
}

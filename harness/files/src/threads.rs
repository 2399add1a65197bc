//! Spreads work over the cores.

use anyhow::{Context, Result};
use konform_check::host::Workers;
use rayon::prelude::*;
use std::num::NonZeroUsize;
use std::thread;

/// Does `work` for each item, on `jobs` threads, or by default one for each core. The results are
/// in the items' order.
pub fn in_parallel<I: Sync, T: Send>(
    items: &[I],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&I) -> T + Send + Sync,
) -> Result<Vec<T>> {
    let jobs = jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.min(items.len()).max(1))
        .build()
        .context("cannot start the worker threads; try a lower --jobs")?;
    // One slow case must not hold up a batch of quick ones behind it.
    Ok(pool.install(|| items.par_iter().with_max_len(1).map(work).collect()))
}

/// This many threads, or by default one for each core.
pub struct Threads(pub Option<NonZeroUsize>);

impl Workers for Threads {
    fn map<I: Sync, T: Send>(
        &self,
        items: &[I],
        work: impl Fn(&I) -> T + Send + Sync,
    ) -> Result<Vec<T>> {
        in_parallel(items, self.0, work)
    }
}

//! Where engines run: on threads with a large stack, and behind a catch for their panics.

use anyhow::{Context, Result};
use rayon::prelude::*;
use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

/// The `cps` engine nests host calls. Pages that it never touches cost nothing.
const STACK_BYTES: usize = 256 << 20;

/// Does `work` on a thread with a large stack.
pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let outcome = thread.expect("the system has room for one more thread").join();
        outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))
    })
}

/// Does `work` for each item, on `jobs` threads with large stacks, or by default one for each
/// core. The results are in the items' order.
pub(crate) fn in_parallel<I: Sync, T: Send>(
    items: &[I],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&I) -> T + Send + Sync,
) -> Result<Vec<T>> {
    let jobs = jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.min(items.len()).max(1))
        .stack_size(STACK_BYTES)
        .build()
        .context("cannot start the worker threads; try a lower --jobs")?;
    // One slow case must not hold up a batch of quick ones behind it.
    Ok(pool.install(|| items.par_iter().with_max_len(1).map(work).collect()))
}

thread_local! {
    /// While `catch_panic` is at work on this thread, the place for a panic's message.
    static CAUGHT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Does `work`. If it panics, nothing is printed, and the error is the message with its place.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CAUGHT.with_borrow(Option::is_none) {
                return usual(info);
            }
            let place = info.location().map(|place| format!(" ({place})")).unwrap_or_default();
            CAUGHT.set(Some(format!("{}{place}", info.payload_as_str().unwrap_or("a panic"))));
        }));
    });
    let outer = CAUGHT.replace(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let message = CAUGHT.replace(outer);
    result.map_err(|_| message.unwrap_or_default())
}

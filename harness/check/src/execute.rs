//! Where engines run: within the host's memory, and behind a catch for panics.

use anyhow::{Result, anyhow};
use konform_runtime::{Collection, Monitor, OutOfMemory};
use std::cell::{OnceCell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The words of heap past which a run must wait for its [`LargeHeapTurn`].
const LARGE_HEAP: usize = 1 << 20;

/// Lets only one run at a time have a large heap, so that many runaway cases need little more
/// memory than one. A run takes its turn when it needs it, and keeps it until this is dropped.
#[derive(Default)]
pub struct LargeHeapTurn(OnceCell<MutexGuard<'static, ()>>);

impl Monitor for LargeHeapTurn {
    fn collected(&self, collection: &Collection) {
        self.allocating(collection.after);
    }

    fn allocating(&self, words: usize) {
        static TURN: Mutex<()> = Mutex::new(());
        if words > LARGE_HEAP {
            self.0.get_or_init(|| TURN.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }
}

/// Does `work`, unless the system refuses memory to a heap.
pub fn within_memory<T>(work: impl FnOnce() -> T) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|cause| match cause.downcast() {
        Ok::<Box<OutOfMemory>, _>(refusal) => anyhow!(
            "{refusal}; allow konform more, or set a lower `heap`, at about 24 bytes a word"
        ),
        Err(panic) => panic::resume_unwind(panic),
    })
}

thread_local! {
    /// While `catch_panic` is at work on this thread, the place for a panic's message.
    static CAUGHT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Does `work`. If it panics, nothing is printed, and the error is the message with its place.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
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
    match result {
        Err(cause) if cause.is::<OutOfMemory>() => panic::resume_unwind(cause),
        _ => result.map_err(|_| message.unwrap_or_default()),
    }
}

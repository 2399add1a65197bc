//! The two functions that `page/worker.js` calls, and the one that it provides.
#![expect(unsafe_code, reason = "naming an export or an import counts as unsafe")]

use crate::Reply;
use konform_spec::limits::with_stack;
use std::cell::RefCell;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Copies one reply out of this module's memory.
    safe fn reply(start: *const u8, length: usize);
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Where to write the next request, which has this many bytes.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.set(vec![0; length]);
    REQUEST.with_borrow_mut(|request| request.as_mut_ptr())
}

/// Meets the request that was written.
#[unsafe(no_mangle)]
extern "C" fn serve() {
    // WebAssembly cannot unwind, so a panic ends the worker, with this as its last word.
    std::panic::set_hook(Box::new(|panic| Reply::<()>::Panicked(panic.to_string()).send(&send)));
    // The first stack's size is unknown, so there each recursion would start by making another.
    with_stack(|| crate::serve(&REQUEST.take(), &send));
}

fn send(json: &str) {
    reply(json.as_ptr(), json.len());
}

//! The files and the threads that `konform-check` does without: it finds, reads and rewrites cases.

pub mod bless;
mod disk;
mod find;
mod threads;

pub use disk::{Confined, Disk, read_text, read_text_at_most, write_atomically};
pub use find::{find_cases, identity};
pub use threads::{Threads, in_parallel};

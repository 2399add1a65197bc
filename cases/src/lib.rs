//! The corpus, embedded so that the binary works anywhere.
//!
//! This crate is a part of `konform`, which has the public interface.

/// Every file in the topics' folders, in order of name.
pub static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// One file of the corpus.
#[derive(Debug)]
pub struct File {
    /// Its path within the corpus, such as `try/raise-in-handler.eopl`.
    pub name: &'static str,
    /// Its contents.
    pub bytes: &'static [u8],
}

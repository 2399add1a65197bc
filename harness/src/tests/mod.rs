//! Tests that need several of the crates behind the library at once.

mod engines;
mod fuzzing;
mod subsets;

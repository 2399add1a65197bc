//! What konform found, and the ways to show it. A renderer returns text and touches nothing.
//!
//! This crate is a part of `konform`, which has the public interface.

pub mod baseline;
pub mod causes;
pub mod check;
pub mod diff;
pub mod explore;
pub mod fuzz;
pub mod grade;
#[cfg(feature = "pages")]
pub mod html;
pub mod json;
#[cfg(feature = "pages")]
pub mod junit;
pub mod mistakes;
pub mod shard;
pub mod snippet;
pub mod stepper;
pub mod style;
pub mod terminal;

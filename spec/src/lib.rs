//! What konform's languages mean: their syntax, the core that they lower to, and what a run shows.
//!
//! This crate is a part of `konform`, which has the public interface.

pub mod collector;
pub mod core;
pub mod diagnostic;
pub mod eopl;
pub mod image;
pub mod language;
pub mod limits;
pub mod lower;
pub mod observation;
pub mod plcc;
pub mod rules;
pub mod scheme;
pub mod show;
pub mod syntax;
pub mod trace;
pub mod transcript;

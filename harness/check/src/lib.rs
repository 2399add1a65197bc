//! Cases, and all that is done with them in memory: choosing, running, comparing, exploring their
//! schedules, and judging and diagnosing an outside interpreter's answers.
//!
//! It touches no file, process, thread or clock, and `clippy.toml` holds it to that. What it needs
//! of those comes through the traits in [`host`].

pub mod answer;
pub mod case;
pub mod causes;
pub mod comments;
pub mod error;
pub mod execute;
pub mod explore;
pub mod fair;
pub mod host;
pub mod language;
pub mod location;
pub mod mistakes;
pub mod parts;
pub mod plan;
pub mod quirks;
pub mod select;
pub mod stepping;
pub mod transcript;

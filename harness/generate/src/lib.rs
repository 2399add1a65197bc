//! Writes random programs, and offers the ways to make one simpler. It runs none of them.
//!
//! Each family has a grammar of typing rules, in `../grammars`. A program that is written from
//! them is well scoped, and ends with a value unless a blunder was put in on purpose.

mod dialect;
mod dice;
mod grammar;
mod image;
mod notation;
mod profile;
mod series;
mod settings;
mod size;
mod subset;
mod tree;
mod typed_forms;
mod types;
mod writer;

pub use profile::random_profile;
pub use series::{Draft, Generator};
pub use settings::{Liberties, Version};
pub use size::{tokens, weight};
pub use tree::Tree;

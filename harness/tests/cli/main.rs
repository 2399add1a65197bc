//! The `konform` command as a user meets it, with a module for each of its commands.

mod bless;
mod check;
mod completions;
mod explore;
mod fuzz;
#[cfg(unix)]
mod grade;
mod langs;
mod limits;
mod manners;
mod merge;
mod mistakes;
mod outside;
mod own_language;
mod probe;
mod released;
mod repl;
mod reports;
mod rule;
mod run;
mod saving;
mod scheme;
mod subsets;
mod support;
mod trace;

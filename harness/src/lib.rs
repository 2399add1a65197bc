//! An executable specification of control for the languages that courses teach.
//!
//! A [`Harness`] runs a [`Case`] on each of its engines, and compares them with each other and
//! with what the case expects.
//!
//! ```
//! use konform::{Case, Harness, Matrix};
//!
//! let case = Case::from_text("difference.eopl", "-(7, 2)\n% expect: => 5\n")?;
//! let result = Harness::new().check(&case, Matrix::new().all_collectors());
//! assert!(result.passed(), "{result}");
//! # Ok::<(), konform::Error>(())
//! ```
//!
//! `examples/fifth_engine.rs` shows how to add an engine. A [`Suite`] runs the cases on an
//! interpreter of your own under `cargo test`.

mod bless;
mod case;
mod check;
mod cli;
mod error;
mod execute;
mod explore;
mod fuzz;
mod grade;
mod harness;
mod language;
mod location;
mod mistakes;
mod outside;
mod sandbox;
mod suite;
mod text;
mod transcript;

pub use anyhow::Error;
pub use case::Case;
pub use check::Matrix;
pub use harness::Harness;
pub use konform_reports::check::{CaseResult, Status};
pub use suite::Suite;

/// What it takes to write an engine.
pub mod engine {
    pub use konform_register::Register;
    pub use konform_runtime::{
        Callee, Closure, Cont, Engine, Env, Member, Ref, Runtime, Stop, TickCount, Turn, Value,
        records,
    };
    pub use konform_spec::core::{Expr, ExprId, ExprList, HandlerId, Label, Run};
}

/// Diagnosis without an outside process, for konform's tests. It is no part of the public interface.
#[doc(hidden)]
pub use mistakes::rehearse;

/// The harness's own parsers, for fuzz targets. They are no part of the public interface.
#[doc(hidden)]
pub mod parsers {
    pub use crate::case::directives::Directives;
    pub use crate::text::Text;
}

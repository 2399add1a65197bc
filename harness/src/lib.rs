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
//!
//! The default feature `cli` is the `konform` command and `Harness::main`. Without it, no grader,
//! sandbox or page template is built.

mod case;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod export;
mod harness;
mod suite;
#[cfg(all(test, feature = "cli"))]
mod tests;

pub use anyhow::Error;
pub use case::Case;
pub use harness::Harness;
pub use konform_check::plan::Matrix;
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

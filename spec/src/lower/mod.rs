//! The half of lowering that all families share.
//!
//! A family's own half turns its syntax into [`Term`]s, whose variables are told apart by identity
//! and so cannot capture one another. This half turns terms into the core: it gives cells to the
//! variables that need them, works out what each closure captures, and finds each variable's address.

mod builder;
mod captures;
mod resolve;
mod term;

pub use builder::Builder;
pub use term::{HandlerTerm, ProcTerm, Term, TermId, VarId};

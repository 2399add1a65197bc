//! Subsets of Scheme, such as a course asks its students to implement.
//!
//! A [`Profile`] lists forms and procedures, and the expander keeps a program to them. [`translate`]
//! moves a program of the whole language into a subset.

mod data;
mod profile;
mod quirks;
mod recursive;
mod stand_ins;
mod sugar;
#[cfg(test)]
mod tests;
mod translate;
mod walk;

pub(super) use data::pieces;
pub use profile::Profile;
pub(super) use profile::Variant;
pub use quirks::{hides_a_value, is_unusual, leaves_a_line_open, shadows_keyword, strictly};
pub use translate::translate;

use super::{Parts, Session};
use crate::core::Program;

impl Profile {
    /// Lowers a whole program, as [`lower`](super::lower) does, if it keeps to this subset.
    pub fn lower(&self, source: &str) -> Program {
        self.lower_with(source, &Parts::default())
    }

    /// The same, for a program that may be in several files.
    pub fn lower_with(&self, source: &str, parts: &Parts) -> Program {
        Session::whole(self, source, parts).expander.builder.program
    }

    /// Whether a program is well formed here, and mentions no procedure that the subset lacks.
    pub fn holds(&self, source: &str) -> bool {
        let session = Session::whole(self, source, &Parts::default());
        session.program().syntax_error.is_none() && session.expander.lacking_procedures().is_empty()
    }
}

impl Session {
    /// The same session, keeping what is added to it to a subset.
    pub fn within(mut self, profile: Profile) -> Self {
        self.expander.profile = profile;
        self
    }
}

//! How much recursion a course asks its interpreters to cope with.

use super::{Language, Profile};
use serde::Deserialize;

/// What an outside interpreter must cope with. konform's engines always cope with all of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Recursion {
    /// What fits on its host's stack, since every call may be a call there.
    Shallow,
    /// Any number of tail calls too.
    Tail,
    /// Any depth.
    #[default]
    Deep,
}

impl Language {
    /// How much recursion an outside interpreter must cope with.
    pub fn recursion(&self) -> Recursion {
        match self.profile() {
            Profile::Eopl(_) => Recursion::Deep,
            Profile::Plcc(profile) => profile.recursion,
            Profile::Scheme(profile) => profile.recursion,
        }
    }
}

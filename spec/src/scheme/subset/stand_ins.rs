//! Finds definitions for the procedures that a program uses and its subset lacks.

use super::Profile;
use super::data::{items, operands, pieces, symbols};
use super::profile::is_procedure;
use crate::scheme::read::{Datum, read};
use std::collections::BTreeSet;
use std::sync::LazyLock;

static DEFINITIONS: LazyLock<Vec<Datum>> =
    LazyLock::new(|| read(include_str!("stand_ins.scm")).expect("a test reads them"));

/// The definitions that one program gets.
pub struct StandIns<'a> {
    profile: &'a Profile,
    program: &'a [Datum],
    /// The names that the program binds, which a definition cannot count on.
    bound: &'a BTreeSet<String>,
    /// Each comes after those that it needs.
    pub chosen: Vec<&'static Datum>,
}

impl<'a> StandIns<'a> {
    pub fn new(profile: &'a Profile, program: &'a [Datum], bound: &'a BTreeSet<String>) -> Self {
        Self { profile, program, bound, chosen: Vec::new() }
    }

    /// Sees to it that `name` has a value, if that can be done.
    pub fn supply(&mut self, name: &str) -> bool {
        self.supply_for(name, &[])
    }

    /// `waiting` are the procedures that need this one, and so cannot be used to define it.
    fn supply_for(&mut self, name: &str, waiting: &[&str]) -> bool {
        if self.profile.has(name) || self.chosen.iter().any(|it| heading(it).0 == name) {
            return true;
        } else if waiting.contains(&name) {
            return false;
        }
        let waiting = [waiting, &[name]].concat();
        for definition in DEFINITIONS.iter().filter(|it| heading(it).0 == name) {
            let so_far = self.chosen.len();
            let body = &items(definition).unwrap_or_default()[2..];
            let mut needs = symbols(body).filter(|&it| it != name && is_procedure(it));
            if self.takes_each_call(definition)
                && needs.all(|it| !self.bound.contains(it) && self.supply_for(it, &waiting))
            {
                self.chosen.push(definition);
                return true;
            }
            self.chosen.truncate(so_far);
        }
        false
    }

    /// A definition may take fewer kinds of call than the library's procedure does.
    fn takes_each_call(&self, definition: &Datum) -> bool {
        let (name, Some(count)) = heading(definition) else { return true };
        let calls = self.program.iter().flat_map(pieces).filter_map(|it| operands(name, it));
        calls.into_iter().all(|given| given.len() == count)
    }
}

/// The name that a definition gives, and the number of its parameters if that is fixed.
fn heading(definition: &Datum) -> (&str, Option<usize>) {
    let target = &items(definition).unwrap_or_default()[1];
    let name = pieces(target).find_map(Datum::as_symbol).unwrap_or_default();
    (name, items(target).map(|heading| heading.len() - 1))
}

//! Learns which names a program defines before it comes to their definitions.
//!
//! A program may take a name such as `reset` or `test` for a procedure of its own, and call it from
//! procedures that stand above its definition. Most definitions can be seen without expanding
//! anything. If one of the others turns out to take such a name, the program is expanded again.

use super::scope::Namespace;
use super::{Author, Expander, Ident, Special};
use crate::scheme::read::{Datum, DatumKind};

/// A name at the top level of a module, in a form that outlasts one expansion.
pub type Name = (Namespace, String);

impl Expander {
    /// Notes what a top-level form seems to define, before any form is expanded.
    pub(super) fn announce(&mut self, form: &Datum) {
        let DatumKind::List(items) = &form.kind else { return };
        let [keyword, target, ..] = &items[..] else { return };
        let name = match &target.kind {
            DatumKind::List(heading) | DatumKind::Dotted(heading) => heading.first(),
            _ => Some(target),
        };
        match (keyword.as_symbol(), name.and_then(Datum::as_symbol)) {
            (Some("define"), Some(name)) => {
                let ident = self.written(name, Author::User);
                self.announced.insert(ident);
            }
            (Some(keyword), _)
                if let Ok(special @ (Special::DefineDatatype | Special::DefineType)) =
                    keyword.parse() =>
            {
                let syntax = self.syntax(form, Author::User);
                self.announce_datatype(special, &syntax);
            }
            _ => {}
        }
    }

    /// Whether the program has taken a name that is otherwise a keyword from beyond the report.
    pub(super) fn has_taken(&mut self, ident: Ident) -> bool {
        if self.in_lambda && !self.announced.contains(&ident) {
            self.borrowed.insert(ident);
        }
        self.in_lambda && self.announced.contains(&ident)
    }

    /// Goes through the forms after an error for their definitions, one of which may explain it.
    pub(super) fn learn_definitions(&mut self, forms: &[Datum]) {
        if self.is_whole && !self.borrowed.is_empty() {
            forms.iter().for_each(|form| drop(self.form(form, Author::User)));
        }
    }

    /// The names that a procedure took for keywords, and that the program then defined.
    pub fn defined_too_late(&self) -> Vec<Name> {
        let late = self.borrowed.intersection(&self.announced);
        let mut names = Vec::from_iter(late.filter_map(|&ident| {
            Some((self.scopes.namespace_of(ident)?, self.spelling(ident).to_owned()))
        }));
        names.sort();
        names
    }

    /// Notes names that an earlier expansion of the same program learnt too late.
    pub fn announce_names(&mut self, names: &[Name]) {
        let own = self.scopes.namespace;
        for (namespace, name) in names {
            self.scopes.namespace = *namespace;
            let ident = self.written(name, Author::User);
            self.announced.insert(ident);
        }
        self.scopes.namespace = own;
    }
}

//! Finds the names that an expression uses without binding them.

use super::scheme::Action::Fill;
use super::{Action, Combination, Expr, Form, Name, Tree};
use crate::slips::{Fault, Part, Shape, Site, Slip};
use konform_spec::limits::with_stack;

impl Tree {
    /// The free names of an expression, each once.
    pub fn free_names(&self, expr: Expr) -> &[Name] {
        self[expr].free.get_or_init(|| {
            self.gather(expr, &[], &mut Vec::new(), &|inner, _| self.free_names(inner).to_vec())
        })
    }

    /// The names that a closure of `code` keeps, when they are found with these slips.
    pub fn slipped_names(&self, code: Expr, slips: &[Slip]) -> Vec<Name> {
        let mut struck = Vec::new();
        // The closure's own body is no part that its maker could overlook.
        let own = if let Form::Proc(_) = self[code].form { &[] } else { slips };
        let inside = |inner, struck: &mut _| self.with_slips(inner, slips, struck);
        let mut names = self.gather(code, own, &mut struck, &inside);
        names.retain(|name| !struck.contains(name));
        names
    }

    fn with_slips(&self, expr: Expr, slips: &[Slip], struck: &mut Vec<Name>) -> Vec<Name> {
        self.gather(expr, slips, struck, &|inner, struck| self.with_slips(inner, slips, struck))
    }

    /// The names of `expr`, given those `inside` each of its parts.
    fn gather(
        &self,
        expr: Expr,
        slips: &[Slip],
        struck: &mut Vec<Name>,
        inside: &dyn Fn(Expr, &mut Vec<Name>) -> Vec<Name>,
    ) -> Vec<Name> {
        let has = |fault, site| slips.contains(&Slip { site, fault });
        let assigned = Site { shape: Shape::Set, part: Part::Variable };
        let mut names = match self[expr].form {
            Form::Variable(name) => vec![name],
            Form::Combination(Combination { action: Action::Scheme(Fill(name)), .. }) => vec![name],
            Form::Set { name, .. } if !has(Fault::NotCaptured, assigned) => vec![name],
            _ => Vec::new(),
        };
        for piece in self.pieces(expr) {
            let slips_by = |fault| self.place(piece.expr).is_some_and(|it| has(fault, it.site));
            if slips_by(Fault::NotCaptured) {
                continue;
            }
            if slips_by(Fault::NamesNeverCaptured) {
                struck.extend(piece.names);
            }
            let is_under = piece.is_under_names || slips_by(Fault::CapturedUnderNames);
            let found = with_stack(|| inside(piece.expr, struck));
            names.extend(found.into_iter().filter(|it| !(is_under && piece.names.contains(it))));
        }
        names.sort();
        names.dedup();
        names
    }
}

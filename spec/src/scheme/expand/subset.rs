//! Keeps a program to the subset of Scheme that its profile gives.
//!
//! A keyword that the subset lacks is an ordinary name, and a procedure that it lacks is unbound.
//! The library, and so the expansion of its macros, has all of Scheme.

use super::{Author, Expanded, Expander, Ident, Lookup, Shape, Special, Syntax};
use crate::core::Id;
use crate::diagnostic::{Diagnostic, Span};
use crate::scheme::library::unsupported;
use crate::scheme::read::{Datum, DatumKind};
use crate::scheme::subset::{Variant, pieces};
use crate::scheme::tree::{Global, Node, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

impl Expander {
    /// Refuses a kind of literal that the subset lacks, quoted or not.
    pub(super) fn admit_literals(&self, form: &Datum, author: Author) -> Expanded<()> {
        if author == Author::Library || !self.profile.is_subset() {
            return Ok(());
        }
        pieces(form).try_for_each(|piece| match &piece.kind {
            DatumKind::String(_) => self.admit(Variant::Strings, piece.span),
            DatumKind::Char(_) => self.admit(Variant::Characters, piece.span),
            DatumKind::Vector(_) => self.admit(Variant::Vectors, piece.span),
            DatumKind::Bytevector(_) => self.admit(Variant::Bytevectors, piece.span),
            DatumKind::Real(_) => self.admit(Variant::NonIntegers, piece.span),
            _ => Ok(()),
        })
    }

    /// Refuses a way to write a special form that the subset lacks.
    pub(super) fn admit_variant(
        &self,
        head: Ident,
        special: Special,
        form: &Syntax,
    ) -> Expanded<()> {
        let is_written = || {
            matches!(self.scopes.lookup(head, self.scopes.depth()), Lookup::Free(_, Author::User))
        };
        if !self.profile.is_subset() || !is_written() {
            return Ok(());
        }
        let Some([_, operands @ ..]) = form.as_list() else { return Ok(()) };
        let Some(first) = operands.first() else { return Ok(()) };
        let (items, after_dot) = first.parts();
        let starts_with = |syntax: &Syntax, place: usize, word: &str| {
            syntax.parts().0.get(place).is_some_and(|it| self.is_keyword(it, word))
        };
        let is_value = |binding: &Syntax| {
            binding.parts().0.get(1).is_some_and(|value| !starts_with(value, 0, "lambda"))
        };
        let used: &[(bool, Variant)] = match special {
            Special::Define => &[
                (!self.is_at_top(), Variant::InternalDefine),
                (!items.is_empty(), Variant::ProcedureDefine),
                (!items.is_empty() && after_dot.is_some(), Variant::RestParameters),
            ],
            Special::Lambda => &[(after_dot.is_some(), Variant::RestParameters)],
            Special::Let => &[(first.as_ident().is_some(), Variant::NamedLet)],
            Special::Letrec => &[(items.iter().any(is_value), Variant::LetrecValues)],
            Special::If => &[(operands.len() == 2, Variant::OneArmedIf)],
            Special::Cond | Special::Case => &[
                (operands.iter().any(|it| starts_with(it, 1, "=>")), Variant::CondArrow),
                (
                    special == Special::Cond && operands.iter().any(|it| it.parts().0.len() == 1),
                    Variant::TestOnlyClause,
                ),
            ],
            Special::Quote | Special::Quasiquote => &[(has_dot(first), Variant::DottedPairs)],
            _ => &[],
        };
        used.iter()
            .filter(|(is_used, _)| *is_used)
            .try_for_each(|&(_, it)| self.admit(it, form.span))
    }

    fn admit(&self, variant: Variant, span: Span) -> Expanded<()> {
        if self.profile.admits(variant) {
            return Ok(());
        }
        Err(Diagnostic::syntax(span, format!("this language has no {}", variant.shape()))
            .with_help(format!("do without it, or give the profile the form `{variant}`")))
    }

    /// Why a form cannot start with this name, if it is a keyword of some other Scheme.
    pub(super) fn refusal(&self, name: &str) -> Option<String> {
        let is_lacking = self.profile.lacks_keyword(name);
        let lack = is_lacking.then(|| format!("this language has no `{name}`, but `scheme` does"));
        lack.or_else(|| unsupported::syntax(name))
    }

    /// The library's procedures that the subset lacks, and that the program mentions before it has
    /// defined its own of that name.
    pub fn lacking_procedures(&self) -> BTreeSet<String> {
        let (mut first_mentions, mut defined) = (FxHashMap::default(), FxHashSet::default());
        for node in (0..self.tree.len()).map(NodeId::at) {
            let start = self.tree.span(node).range().map(|range| range.start);
            match *self.tree.get(node) {
                Node::Global(Global::User(ident)) | Node::SetGlobal(Global::User(ident), _)
                    if !defined.contains(&ident) =>
                {
                    first_mentions.entry(ident).or_insert(start);
                }
                Node::Define(Global::User(ident), value) => {
                    // A procedure that calls itself does so only once it is defined.
                    let is_inside = first_mentions.get(&ident).is_some_and(|&at| at > start);
                    if is_inside && matches!(self.tree.get(value), Node::Lambda(_)) {
                        first_mentions.remove(&ident);
                    }
                    defined.insert(ident);
                }
                _ => {}
            }
        }
        let names = first_mentions.into_keys().map(|ident| self.spelling(ident));
        names.filter(|name| self.profile.lacks_procedure(name)).map(str::to_owned).collect()
    }
}

fn has_dot(datum: &Syntax) -> bool {
    let mut due = vec![datum];
    while let Some(next) = due.pop() {
        match &next.shape {
            Shape::Dotted(_) => return true,
            Shape::List(items) | Shape::Vector(items) => due.extend(items.iter()),
            _ => {}
        }
    }
    false
}

//! What a lowered program remembers of how it was written, for traces and for messages.

use super::ast::{Expr, Kind, Part};
use super::derived::Library;
use super::grammar::Grammar;
use super::parts::Head;
use super::pattern::Sort;
use super::{Derived, Form, Profile};
use crate::diagnostic::Span;
use crate::syntax::Layout;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;

/// A language's spelling, and where one of its programs has derived forms.
pub(crate) struct Wording {
    grammar: Arc<Grammar>,
    pub derived: FxHashMap<Span, Written>,
}

/// One use of a derived form.
pub(crate) struct Written {
    form: Arc<Derived>,
    counts: Vec<usize>,
    pub parts: Vec<Blank>,
}

/// A part of a derived form.
pub(crate) enum Blank {
    /// The expression at this place.
    Expr(Span),
    Name(String),
}

/// A part of a form, already written.
#[derive(Clone)]
pub(crate) enum Text {
    Expr(String),
    Name(String),
}

impl Wording {
    pub(super) fn of(profile: &Profile, program: &Expr) -> Self {
        let written = |expr: &Expr| {
            let Kind::Derived(instance) = &*expr.kind else { return None };
            let parts = instance.parts.iter().map(|part| match part {
                Part::Expr(expr) => Blank::Expr(expr.span),
                Part::Name(name) => Blank::Name(name.text.clone()),
            });
            let (form, counts) = (instance.form.clone(), instance.counts.clone());
            Some((expr.span, Written { form, counts, parts: parts.collect() }))
        };
        let derived = match profile.has_derived_forms() {
            true => program.descendants().filter_map(written).collect(),
            false => FxHashMap::default(),
        };
        Self { grammar: profile.syntax.grammar.clone(), derived }
    }

    /// The first of `forms` that the language has, on one line. A form that it lacks is a part of
    /// what a derived form means, and is spelt as usual. So is every form where names are addresses.
    pub fn form(&self, forms: &[Form], parts: &[Text]) -> Option<String> {
        let own = Some(&*self.grammar).filter(|own| !own.has_addresses);
        let spelt = |grammar: &Grammar| {
            forms.iter().find_map(|&form| line(grammar, &Head::Form(form), parts))
        };
        own.and_then(spelt).or_else(|| spelt(Library::exercises().grammar()))
    }

    /// `true` or `false`.
    pub fn boolean(&self, truth: bool) -> String {
        line(&self.grammar, &Head::Boolean(truth), &[]).unwrap_or_else(|| truth.to_string())
    }

    /// A derived form on one line, with these `parts`.
    pub fn derived(&self, written: &Written, parts: &[Text]) -> String {
        let Written { form, counts, .. } = written;
        let respelt =
            form.exercise().and_then(|_| line(&self.grammar, &Head::Derived(form.clone()), parts));
        respelt.unwrap_or_else(|| fill(form.pattern(), counts, parts))
    }

    /// The name of the derived form at this place.
    pub fn name_at(&self, span: Span) -> Option<&str> {
        self.derived.get(&span).map(|written| written.form.name())
    }
}

/// An expression that has been written may be a number, so it fits a hole for either.
fn line(grammar: &Grammar, head: &Head, parts: &[Text]) -> Option<String> {
    let sort = |part: &Text| if let Text::Name(_) = part { Sort::Name } else { Sort::Number };
    let (pattern, counts) = grammar.fit(head, &Vec::from_iter(parts.iter().map(sort)))?;
    Some(fill(pattern, &counts, parts))
}

fn fill(pattern: &super::pattern::Pattern, counts: &[usize], parts: &[Text]) -> String {
    let (mut out, mut parts) = (Layout::flat(), parts.iter());
    pattern.write(&mut out, counts, |out, _| {
        if let Some(Text::Expr(text) | Text::Name(text)) = parts.next() {
            out.text(text);
        }
    });
    out.to_string()
}

impl fmt::Debug for Wording {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Wording").finish_non_exhaustive()
    }
}

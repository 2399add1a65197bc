//! Prints a tree as source that a person would write, by the patterns of a language.

use super::ast::{Expr, Kind};
use super::derived::Library;
use super::grammar::Grammar;
use super::parts::{Head, PartRef, disassemble};
use super::pattern::{Pattern, Sort};
use super::{Profile, addresses, parse};
use crate::syntax::Layout;
use std::fmt;

/// The text of `program` in a language, if the language can say it: the text parses to the same tree.
pub fn print(profile: &Profile, program: &Expr) -> Option<String> {
    let grammar = &profile.syntax.grammar;
    let addressed = |mut tree: Expr| {
        addresses::from_names(profile, &mut tree);
        tree
    };
    let nameless = grammar.has_addresses.then(|| addressed(program.clone()));
    let program = nameless.as_ref().unwrap_or(program);
    let mut printer = Printer { grammar, is_strict: true, is_whole: true };
    let text = printer.text(program);
    let again = parse(profile, printer.is_whole.then_some(&text)?).ok()?;
    (*program == if grammar.has_addresses { addressed(again) } else { again }).then_some(text)
}

/// In the usual spelling. A form that no text gives, such as an empty `begin`, shows as `…`.
impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let grammar = Library::exercises().grammar();
        formatter.write_str(&Printer { grammar, is_strict: false, is_whole: true }.text(self))
    }
}

struct Printer<'g> {
    grammar: &'g Grammar,
    /// Whether a course's own form must be one of the grammar's.
    is_strict: bool,
    /// Whether every form so far had a pattern.
    is_whole: bool,
}

impl Printer<'_> {
    fn text(&mut self, program: &Expr) -> String {
        let mut out = Layout::default();
        self.expr(&mut out, program);
        out.to_string()
    }

    fn expr(&mut self, out: &mut Layout, expr: &Expr) {
        match &*expr.kind {
            Kind::Number(number) if self.grammar.has_bare_numbers => _ = out.text(number),
            Kind::Variable(name) if self.grammar.has_bare_variables => _ = out.text(&name.text),
            _ => _ = out.group(|out| self.form(out, expr)),
        }
    }

    fn form(&mut self, out: &mut Layout, expr: &Expr) {
        let grammar = self.grammar;
        let (head, mut parts) = disassemble(expr);
        let fit = |parts: &[PartRef]| {
            grammar.fit(&head, &Vec::from_iter(parts.iter().map(|it| it.sort())))
        };
        let found = match &*expr.kind {
            Kind::Derived(own) if own.form.exercise().is_none() => {
                let is_known = !self.is_strict || grammar.spellings(&head).next().is_some();
                is_known.then(|| (own.form.pattern(), own.counts.clone()))
            }
            kind if grammar.has_addresses && addresses::can_omit_binders(kind) => fit(&parts)
                .or_else(|| {
                    parts.retain(|part| matches!(part, PartRef::Expr(_)));
                    fit(&parts)
                }),
            _ => fit(&parts),
        };
        let Some((pattern, counts)) = found else {
            self.is_whole = false;
            out.text("…");
            return;
        };
        let mut parts = parts.into_iter();
        pattern.write(out, &counts, |out, sort| match parts.next() {
            Some(PartRef::Expr(expr)) => match &*expr.kind {
                Kind::Number(number) if sort == Sort::Number => _ = out.text(number),
                _ => self.expr(out, expr),
            },
            Some(PartRef::Name(name)) => _ = out.text(name),
            None => self.is_whole = false,
        });
    }
}

impl Grammar {
    /// The first spelling of `head` that has holes for parts of these sorts, and its counts.
    pub(super) fn fit(&self, head: &Head, sorts: &[Sort]) -> Option<(&Pattern, Vec<usize>)> {
        let mut patterns = self.spellings(head).map(|production| &production.pattern);
        patterns.find_map(|pattern| Some((pattern, pattern.fit(sorts.iter().copied())?)))
    }
}

//! Writes a derived form as it was written, for as long as only its own parts have been worked on.
//!
//! All that a derived form expands to has the span of the form, and each part keeps its own.

use super::forms::Writer;
use super::{ELLIPSIS, Sketch};
use crate::core::{Expr, ExprId, Id, Program};
use crate::diagnostic::Span;
use crate::eopl::{Blank, Text};
use crate::limits::with_stack;
use rustc_hash::FxHashMap;

/// The expressions at the place of each derived form, the outermost last.
pub(super) fn sites(program: &Program) -> FxHashMap<Span, Vec<ExprId>> {
    let mut sites: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for site in (0..program.exprs().len()).map(ExprId::at) {
        if program.derived_form(site).is_some() {
            sites.entry(program.span(site)).or_default().push(site);
        }
    }
    sites
}

impl Writer<'_> {
    /// The derived form that `sketch` is the whole meaning of.
    pub fn as_written(&mut self, sketch: &Sketch) -> Option<String> {
        let (site, wording) = (sketch.site()?, self.program.wording.as_ref()?);
        let span = self.program.span(site);
        let (written, sites) = (wording.derived.get(&span)?, self.printer.derived.get(&span)?);
        let root = sites.iter().rev().find(|&&other| !self.is_around(other)).or(sites.first());
        if root != Some(&site) {
            return None;
        }
        let places = written.parts.iter().filter_map(|part| match part {
            Blank::Expr(span) => Some((*span, None)),
            Blank::Name(_) => None,
        });
        let mut found = places.collect();
        self.find_parts(sketch, &mut found)?;
        Some(self.nested(|it| {
            let text = |part: &Blank| match part {
                Blank::Name(name) => Text::Name(name.clone()),
                Blank::Expr(span) => {
                    Text::Expr(found[span].as_ref().map_or(ELLIPSIS.into(), |part| it.inner(part)))
                }
            };
            wording.derived(written, &Vec::from_iter(written.parts.iter().map(text)))
        }))
    }

    /// The same for an `if` that awaits its test.
    pub fn choice_as_written(&mut self, branches: &[Sketch; 2]) -> Option<String> {
        let site = self.printer.form_around(branches.iter().find_map(Sketch::site)?)?;
        let parts = [Sketch::Hole].into_iter().chain(branches.iter().cloned());
        self.as_written(&Sketch::Form(site, parts.collect()))
    }

    /// Whether lowering put this around a form, or after it.
    fn is_around(&self, site: ExprId) -> bool {
        let text = Sketch::Text(site);
        match self.program[site] {
            Expr::Tick { .. } | Expr::Const(_) => true,
            Expr::Seq(_) if self.is_bare_tick(&text.part(self.program, 0)) => true,
            _ => self.unwrapped(&text).is_some(),
        }
    }

    /// Notes what stands at each place of `found`. It fails if anything else has been evaluated.
    fn find_parts(
        &self,
        sketch: &Sketch,
        found: &mut FxHashMap<Span, Option<Sketch>>,
    ) -> Option<()> {
        let (program, site) = (self.program, sketch.site()?);
        let bodies: Vec<ExprId> = match program[site] {
            Expr::Proc { lambda, .. } => vec![program[lambda].body],
            Expr::LetRec { lambdas, .. } => lambdas.iter().map(|it| program[it].body).collect(),
            _ => Vec::new(),
        };
        let parts = program.parts(site).iter().enumerate();
        let parts = parts.map(|(index, part)| (part.expr, sketch.part(program, index)));
        for (text, now) in parts.chain(bodies.into_iter().map(|it| (it, Sketch::Text(it)))) {
            let is_variable = matches!(program[text], Expr::Local(_) | Expr::Sibling { .. });
            match (found.get_mut(&program.span(text)), &now) {
                (Some(place), _) => _ = place.get_or_insert(now),
                (None, Sketch::Elided) => {}
                (None, Sketch::Value(_)) if is_variable => {}
                (None, _) => with_stack(|| self.find_parts(&now, found))?,
            }
        }
        Some(())
    }
}

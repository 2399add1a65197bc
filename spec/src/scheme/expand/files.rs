//! Takes the top level of a program form by form, and on into the files that it names.

use super::modules::{Interface, Modules};
use super::{Author, Expanded, Expander, Form, Lookup, Shape, Syntax};
use crate::core::Constant;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::with_stack;
use crate::scheme::link::TopLevel;
use crate::scheme::parts::{PartId, Parts};
use crate::scheme::read::{Datum, DatumKind, Reader};
use crate::scheme::tree::Node;

/// The checks that wait for the end of their file, so that they may stand above what they test.
const LATE_CHECKS: [&str; 2] = ["check-expect", "check-error"];

/// The files of a program, and how far they have been expanded.
#[derive(Default)]
pub struct Files {
    pub parts: Parts,
    pub(super) modules: Modules,
    /// The files that are being loaded or required, outermost first.
    open: Vec<PartId>,
    /// The top-level forms so far.
    pub forms: Vec<TopLevel>,
}

/// A file or a module, while its forms are expanded.
#[derive(Default)]
pub(super) struct Unit {
    /// Whether its expressions give no `=>` lines, as those of a loaded file do not.
    is_quiet: bool,
    /// Whether its last form gives one all the same, as that of a `begin` does.
    shows_last: bool,
    pub interface: Interface,
    late_checks: Vec<Datum>,
    /// The forms of its submodules `test` and `main`.
    last: Vec<Datum>,
}

impl Expander {
    /// Expands the forms of a text, up to the first error.
    pub fn program(&mut self, text: Reader) -> Expanded<()> {
        self.text(text, &mut Unit::default())
    }

    /// A text that is a single `module` form is that module's body.
    pub(super) fn text(&mut self, text: Reader, unit: &mut Unit) -> Expanded<()> {
        let (mut data, mut error) = (Vec::new(), None);
        text.for_each(|datum| datum.map_or_else(|it| error = Some(it), |it| data.push(it)));
        let body = match &data[..] {
            [only] if let Some(("module", [name, _, body @ ..])) = self.file_form(only) => {
                self.declare_spliced_module(name.as_symbol().unwrap_or_default());
                unit.interface.is_module = true;
                body
            }
            all => all,
        };
        self.unit(body, unit)?;
        error.map_or(Ok(()), Err)
    }

    pub(super) fn unit(&mut self, forms: &[Datum], unit: &mut Unit) -> Expanded<()> {
        forms.iter().for_each(|form| self.announce(form));
        for (index, form) in forms.iter().enumerate() {
            unit.is_quiet &= !(unit.shows_last && index + 1 == forms.len());
            if let Err(error) = self.file_level(form, unit) {
                self.learn_definitions(&forms[index + 1..]);
                return Err(error);
            }
        }
        self.run_late_checks(unit)?;
        let last = std::mem::take(&mut unit.last);
        if last.is_empty() { Ok(()) } else { with_stack(|| self.unit(&last, unit)) }
    }

    fn file_level(&mut self, form: &Datum, unit: &mut Unit) -> Expanded<()> {
        match self.file_form(form) {
            Some((how @ ("load" | "include"), [path])) if is_string(path) => {
                let shows_last = how == "include" && !unit.is_quiet;
                let loaded = &mut Unit { is_quiet: true, shows_last, ..Unit::default() };
                self.in_file(self.part(path)?, path.span, |this, text| this.text(text, loaded))?;
                unit.interface.adopt(&mut loaded.interface);
            }
            Some(("require", specs)) => self.require(specs, &mut unit.interface)?,
            Some(("provide", specs)) => unit.interface.provide(specs),
            Some(("module+", [_, body @ ..]) | ("module*", [_, _, body @ ..])) => {
                unit.last.extend_from_slice(body)
            }
            Some(("module", [name, _, body @ ..])) if let Some(name) = name.as_symbol() => {
                self.declare_module(name, body)
            }
            Some(("test", [])) => self.run_late_checks(unit)?,
            Some((head, _)) if LATE_CHECKS.contains(&head) => unit.late_checks.push(form.clone()),
            Some(("begin", forms)) if forms.iter().any(|form| self.names_a_file(form)) => {
                forms.iter().try_for_each(|form| with_stack(|| self.file_level(form, unit)))?
            }
            _ => self.top_level_form(form, unit)?,
        }
        Ok(())
    }

    fn run_late_checks(&mut self, unit: &mut Unit) -> Expanded<()> {
        let checks = std::mem::take(&mut unit.late_checks);
        checks.iter().try_for_each(|check| self.top_level_form(check, unit))
    }

    fn top_level_form(&mut self, form: &Datum, unit: &Unit) -> Expanded<()> {
        let first = self.tree.len();
        let mut root = self.form(form, Author::User)?;
        if unit.is_quiet && !matches!(self.tree.get(root), Node::Define(..)) {
            let nothing = self.unspecified(form.span);
            root = self.in_order(form.span, vec![root, nothing]);
        }
        self.files.forms.push(TopLevel { root, nodes: first..self.tree.len() });
        Ok(())
    }

    /// The first word of a form and the rest, unless the program has its own meaning for the word:
    /// programs that backtrack often have a `require`.
    fn file_form<'d>(&mut self, form: &'d Datum) -> Option<(&'d str, &'d [Datum])> {
        let DatumKind::List(items) = &form.kind else { return None };
        let (head, operands) = items.split_first()?;
        let word = head.as_symbol().filter(|_| !self.profile.lacks_keyword("include"))?;
        let ident = self.written(word, Author::User);
        let is_free = matches!(self.scopes.lookup(ident, self.scopes.depth()), Lookup::Free(..));
        (is_free && !self.announced.contains(&ident)).then_some((word, operands))
    }

    fn names_a_file(&mut self, form: &Datum) -> bool {
        matches!(self.file_form(form), Some(("load" | "require", _)))
    }

    /// The file that a string names.
    pub(super) fn part(&self, path: &Datum) -> Expanded<PartId> {
        let found = match &path.kind {
            DatumKind::String(text) => self.files.parts.follow(text, path.span),
            _ => None,
        };
        let found = found.unwrap_or_else(|| {
            Err(format!(
                "the file {path} cannot be reached: only the program's own text can name one"
            ))
        });
        found.map_err(|why| Diagnostic::syntax(path.span, why))
    }

    /// Expands the text of a file that is named at `span`.
    pub(super) fn in_file<T>(
        &mut self,
        part: PartId,
        span: Span,
        inside: impl FnOnce(&mut Self, Reader) -> Expanded<T>,
    ) -> Expanded<T> {
        let file = self.files.parts.shared(part);
        if let Some(first) = self.files.open.iter().position(|&open| open == part) {
            return Err(self.cycle(&[&self.files.open[first..], &[part]].concat(), span));
        }
        self.spend(file.text.len(), span)?;
        self.files.open.push(part);
        let result = with_stack(|| inside(self, Reader::placed_at(&file.text, file.start)));
        self.files.open.pop();
        result
    }

    /// `include` where it is not a form of the top level.
    pub(super) fn included_forms(&mut self, form: Form) -> Expanded<Syntax> {
        let mut forms = Vec::new();
        for path in form.operands {
            let kind = match path.shape {
                Shape::Atom(atom) if let Constant::String(text) = &self.builder.program[atom] => {
                    DatumKind::String(text.clone())
                }
                _ => return Err(form.expected("a string", path)),
            };
            let part = self.part(&Datum { kind, span: path.span })?;
            if let Some(chain) = self.files.parts.cycle_of_includes(part) {
                return Err(self.cycle(&chain, path.span));
            }
            self.in_file(part, path.span, |this, mut text| {
                text.try_for_each(|datum| {
                    datum.map(|it| forms.push(this.syntax(&it, Author::User)))
                })
            })?;
        }
        Ok(self.fill(form.span, "(begin $0)", &[&forms]))
    }

    fn cycle(&self, chain: &[PartId], span: Span) -> Diagnostic {
        let names = Vec::from_iter(chain.iter().map(|&part| &*self.files.parts.get(part).name));
        Diagnostic::syntax(span, format!("these files form a cycle: {}", names.join(" → ")))
            .with_help("move what they share to a file of its own")
    }
}

pub(super) fn is_string(datum: &Datum) -> bool {
    matches!(datum.kind, DatumKind::String(_))
}

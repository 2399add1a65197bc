//! Rewrites the datatypes of two textbooks: EOPL's `define-datatype` and `cases`, and PLAI's
//! `define-type` and `type-case`.
//!
//! A datatype's name is no variable or keyword, so a program may use it for one as well. A `cases`
//! may stand above its datatype, or in another file, and so tells variants apart by their names.

use super::{Expanded, Expander, Form, Shape, Special, Syntax};
use crate::core::Symbol;
use crate::diagnostic::{Diagnostic, Span};
use crate::scheme::read::is_keyword;
use rustc_hash::FxHashMap;
use std::slice::from_ref;

/// The datatypes that have been seen.
#[derive(Default)]
pub struct Datatypes {
    /// The variants of those at the top level, each with its number of fields.
    checked: FxHashMap<Symbol, FxHashMap<Symbol, usize>>,
    /// The datatype that last had a variant of each name.
    owners: FxHashMap<Symbol, Symbol>,
}

struct Datatype<'s> {
    name: &'s Syntax,
    predicate: Option<&'s Syntax>,
    variants: Vec<Variant<'s>>,
}

struct Variant<'s> {
    name: &'s Syntax,
    /// Each field's name, and the predicate that its value must satisfy.
    fields: Vec<(&'s Syntax, &'s Syntax)>,
}

impl Datatypes {
    /// The datatype that has a variant of this name.
    pub fn owner(&self, variant: Symbol) -> Option<Symbol> {
        self.owners.get(&variant).copied()
    }
}

impl Expander {
    /// Takes note of a datatype at the top level, for the forms above it.
    pub(super) fn announce_datatype(&mut self, special: Special, syntax: &Syntax) {
        // A mistake in it is reported when its turn comes.
        Form::new(special, syntax).and_then(|form| self.datatype(form)).ok();
    }

    pub(super) fn datatype_definitions(&mut self, form: Form) -> Expanded<Syntax> {
        let (span, datatype) = (form.span, self.datatype(form)?);
        let value = self.temporary(span, "value");
        let (mut definitions, mut tests) = (Vec::new(), Vec::new());
        for variant in &datatype.variants {
            self.spend(variant.fields.len() + 1, span)?;
            let (name, of_type) = (from_ref(variant.name), self.temporary(span, "type"));
            let holes: [&[Syntax]; 3] = [&of_type, name, from_ref(datatype.name)];
            definitions.push(self.fill(span, "(define $0 (%record-type '$1 '$2))", &holes));
            definitions.push(self.variant_constructor(variant, &of_type));
            tests.push(self.fill(span, "(%record? $0 $1)", &[&value, &of_type]));
            if form.special == Special::DefineType {
                definitions.extend(self.variant_procedures(variant, &of_type));
            }
        }
        let predicate = match datatype.predicate {
            Some(predicate) => [predicate.clone()],
            None => self.named_after(datatype.name, "", "?"),
        };
        let template = "(begin $0 (define ($1 $2) (or $3)))";
        Ok(self.fill(span, template, &[&definitions, &predicate, &value, &tests]))
    }

    pub(super) fn variant_dispatch(&mut self, form: Form) -> Expanded<Syntax> {
        let [datatype, subject, clauses @ ..] = form.operands else { return Err(form.malformed()) };
        let (span, known_as) = (form.span, self.scopes.name(form.name(datatype)?));
        let (value, tag) = (self.temporary(span, "value"), self.temporary(span, "variant"));
        let who = [self.library_word(span, &form.special.to_string())];
        let template =
            r#"((not $0) (%wrong-type '$1 (%format "a value of the datatype `~a`" '$2) $3))"#;
        let mut arms = vec![self.fill(span, template, &[&tag, &who, from_ref(datatype), &value])];
        let mut fallback = self.fill(
            span,
            r#"(else (error '$0 "no clause is for the variant" $1))"#,
            &[&who, &tag],
        );
        for (position, clause) in clauses.iter().enumerate() {
            match clause.as_list() {
                Some([otherwise, _, ..]) if self.is_keyword(otherwise, "else") => {
                    if position + 1 < clauses.len() {
                        let message = "the `else` clause must be the last".into();
                        return Err(form.error(clause.span, message));
                    }
                    fallback = clause.clone();
                }
                Some([variant, fields, body @ ..]) if !body.is_empty() => {
                    let fields = form.list("a list of names for the fields", fields)?;
                    self.check_clause(form, known_as, variant, fields.len())?;
                    let (span, mut bindings) = (clause.span, Vec::new());
                    let count = self.numeral(span, fields.len());
                    for (index, field) in fields.iter().enumerate() {
                        form.name(field)?;
                        let holes: [&[Syntax]; 4] =
                            [from_ref(field), &value, &count, &self.numeral(span, index)];
                        bindings.push(self.fill(span, "($0 (%variant-field $1 $2 $3))", &holes));
                    }
                    let holes: [&[Syntax]; 4] = [&tag, from_ref(variant), &bindings, body];
                    arms.push(self.fill(span, "((eq? $0 '$1) (let ($2) $3))", &holes));
                }
                _ => return Err(form.expected("a variant, its fields and a body", clause)),
            }
        }
        arms.push(fallback);
        let holes: [&[Syntax]; 5] = [&value, from_ref(subject), &tag, from_ref(datatype), &arms];
        Ok(self.fill(span, "(let* (($0 $1) ($2 (%variant $0 '$3))) (cond $4))", &holes))
    }

    /// Reads a definition, and takes note of it.
    fn datatype<'s>(&mut self, form: Form<'s>) -> Expanded<Datatype<'s>> {
        let (name, predicate, written) = match (form.special, form.operands) {
            (Special::DefineDatatype, [name, predicate, rest @ ..]) => {
                form.name(predicate)?;
                (name, Some(predicate), rest)
            }
            (Special::DefineType, [name, option, rest @ ..])
                if option.as_ident().is_some_and(|ident| is_keyword(self.spelling(ident))) =>
            {
                (name, None, rest)
            }
            (Special::DefineType, [name, rest @ ..]) => (name, None, rest),
            _ => return Err(form.malformed()),
        };
        let known_as = self.scopes.name(form.name(name)?);
        let variants: Vec<Variant> =
            written.iter().map(|variant| form.variant(variant)).collect::<Expanded<_>>()?;
        let mut counts = FxHashMap::default();
        for variant in &variants {
            let name = self.scopes.name(form.name(variant.name)?);
            if counts.insert(name, variant.fields.len()).is_some() {
                return Err(Diagnostic::syntax(variant.name.span, "this variant is named twice"));
            }
            self.datatypes.owners.insert(name, known_as);
        }
        // A local datatype may hide another of its name, and then it is not known which is meant.
        if self.is_at_top() {
            self.datatypes.checked.insert(known_as, counts);
        } else {
            self.datatypes.checked.remove(&known_as);
        }
        Ok(Datatype { name, predicate, variants })
    }

    fn check_clause(
        &self,
        form: Form,
        datatype: Symbol,
        variant: &Syntax,
        fields: usize,
    ) -> Expanded<()> {
        let name = self.scopes.name(form.name(variant)?);
        let Some(variants) = self.datatypes.checked.get(&datatype) else { return Ok(()) };
        let symbols = self.builder.program.symbols();
        let (datatype, shown) = (symbols.name(datatype), symbols.name(name));
        let message = match variants.get(&name) {
            Some(&count) if count == fields => return Ok(()),
            Some(count) => format!("this clause names {fields} of the {count} fields of `{shown}`"),
            None => format!("the datatype `{datatype}` has no variant `{shown}`"),
        };
        Err(Diagnostic::syntax(variant.span, message))
    }

    /// It counts as the library's, so that an error is shown where it is called.
    fn variant_constructor(&mut self, variant: &Variant, of_type: &[Syntax]) -> Syntax {
        let (span, name) = (Span::LIBRARY, from_ref(variant.name));
        let (mut params, mut checks) = (Vec::new(), Vec::new());
        for &(field, predicate) in &variant.fields {
            let param = self.temporary(span, &self.show(field));
            let holes = [name, from_ref(field), from_ref(predicate), &param];
            checks.push(self.fill(span, "(%check-field $0 $1 $2 $3)", &holes));
            params.extend(param);
        }
        self.fill(span, "(define ($0 $1) $2 (%record $3 $1))", &[name, &params, &checks, of_type])
    }

    /// For a variant `bar` with a field `len`: `make-bar`, `bar?`, `bar-len` and `set-bar-len!`.
    fn variant_procedures(&mut self, variant: &Variant, of_type: &[Syntax]) -> Vec<Syntax> {
        let (span, name) = (Span::LIBRARY, variant.name);
        let (record, value) = (self.temporary(span, "record"), self.temporary(span, "value"));
        let (maker, predicate) =
            (self.named_after(name, "make-", ""), self.named_after(name, "", "?"));
        let mut definitions = vec![
            self.fill(span, "(define $0 $1)", &[&maker, from_ref(name)]),
            self.fill(span, "(define ($0 $1) (%record? $1 $2))", &[&predicate, &record, of_type]),
        ];
        for (index, &(field, predicate)) in variant.fields.iter().enumerate() {
            let (index, suffix) = (self.numeral(span, index), format!("-{}", self.show(field)));
            let getter = self.named_after(name, "", &suffix);
            let setter = self.named_after(name, "set-", &(suffix + "!"));
            let template = "(begin (define ($0 $2) (%record-ref '$0 $3 $2 $4))
                                   (define ($1 $2 $5) (%check-field $1 $6 $7 $5)
                                                      (%record-set! '$1 $3 $2 $4 $5)))";
            let (field, predicate) = (from_ref(field), from_ref(predicate));
            let holes = [&getter, &setter, &record, of_type, &index, &value, field, predicate];
            definitions.push(self.fill(span, template, &holes));
        }
        definitions
    }

    /// A name that is made from another, as if the program had written it in the same place.
    fn named_after(&mut self, name: &Syntax, prefix: &str, suffix: &str) -> [Syntax; 1] {
        let spelling = name.as_ident().map_or("", |ident| self.spelling(ident));
        let ident = self.written(&format!("{prefix}{spelling}{suffix}"), super::Author::User);
        [Syntax { shape: Shape::Ident(ident), span: name.span }]
    }
}

impl Form<'_> {
    fn variant(self, syntax: &Syntax) -> Expanded<Variant<'_>> {
        let Some([name, written @ ..]) = syntax.as_list() else {
            return Err(self.expected("a variant and its fields, in brackets,", syntax));
        };
        let mut fields = Vec::new();
        for field in written {
            match field.as_list() {
                Some([name, predicate]) if name.as_ident().is_some() => {
                    fields.push((name, predicate))
                }
                _ => return Err(self.expected("a field and its predicate, in brackets,", field)),
            }
        }
        Ok(Variant { name, fields })
    }
}

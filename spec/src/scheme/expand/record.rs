//! Rewrites `define-record-type` as plain definitions.

use super::{Author, Depth, Expanded, Expander, Form, Ident, Syntax};
use crate::core::Constant;
use crate::diagnostic::{Diagnostic, Span};
use crate::scheme::expand::Shape;
use rustc_hash::FxHashMap;

/// One `(field accessor modifier)`, whose procedures are optional.
struct Field<'s> {
    name: &'s Syntax,
    procedures: &'s [Syntax],
}

impl Expander {
    pub(super) fn record_definitions(&mut self, form: Form) -> Expanded<Syntax> {
        let [name, constructor, predicate, fields @ ..] = form.operands else {
            return Err(form.malformed());
        };
        let fields: Vec<Field> =
            fields.iter().map(|field| form.field(field)).collect::<Expanded<_>>()?;
        self.spend(fields.len(), form.span)?;
        let span = form.span;
        let words = ["begin", "define", "quote", "%record-type", "%record?"];
        let [begin, define, quote, new_type, is] = words.map(|word| self.library_word(span, word));
        let [of_type, record, value] =
            ["type", "record", "value"].map(|name| self.hidden_word(span, name));
        let list =
            |items: &[&Syntax]| Syntax::list(span, items.iter().copied().cloned().collect(), None);

        form.name(name)?;
        let descriptor = list(&[&new_type, &list(&[&quote, name])]);
        let mut forms = vec![begin, list(&[&define, &of_type, &descriptor])];
        let (heading, body) = self.constructor(form, constructor, &of_type, &fields)?;
        forms.push(list(&[&define, &heading, &body]));
        form.name(predicate)?;
        forms.push(list(&[
            &define,
            &list(&[predicate, &record]),
            &list(&[&is, &record, &of_type]),
        ]));
        for (index, field) in fields.iter().enumerate() {
            let index = Syntax { shape: self.atom(Constant::Integer(index.into())), span };
            let roles = [("%record-ref", vec![]), ("%record-set!", vec![&value])];
            for (procedure, (primitive, more)) in field.procedures.iter().zip(roles) {
                form.name(procedure)?;
                let (primitive, who) =
                    (self.library_word(span, primitive), list(&[&quote, procedure]));
                let heading = list(&[&[procedure, &record], &more[..]].concat());
                let body =
                    list(&[&[&primitive, &who, &of_type, &record, &index], &more[..]].concat());
                forms.push(as_library_procedure(&define, heading, body));
            }
        }
        Ok(Syntax::list(span, forms, None))
    }

    /// The heading and the body of the constructor. A bare name takes all the fields.
    fn constructor(
        &mut self,
        form: Form,
        written: &Syntax,
        of_type: &Syntax,
        fields: &[Field],
    ) -> Expanded<(Syntax, Syntax)> {
        let heading: Vec<Syntax> = match written.as_list() {
            Some(heading @ [_, ..]) => heading.to_vec(),
            _ => [written]
                .into_iter()
                .chain(fields.iter().map(|field| field.name))
                .cloned()
                .collect(),
        };
        form.name(&heading[0])?;
        let mut positions = FxHashMap::default();
        for (position, field) in fields.iter().enumerate() {
            if positions.insert(form.name(field.name)?, position).is_some() {
                return Err(Diagnostic::syntax(field.name.span, "this field is named twice"));
            }
        }
        let unset = Syntax { shape: self.atom(Constant::Boolean(false)), span: form.span };
        let mut values = vec![unset; fields.len()];
        for param in &heading[1..] {
            let position = positions.get(&form.name(param)?);
            values[*position.ok_or_else(|| form.expected("one of the fields", param))?] =
                param.clone();
        }
        let call =
            [self.library_word(form.span, "%record"), of_type.clone()].into_iter().chain(values);
        Ok((Syntax::list(form.span, heading, None), Syntax::list(form.span, call.collect(), None)))
    }

    /// A name that means what it does in the library.
    pub(super) fn library_word(&mut self, span: Span, name: &str) -> Syntax {
        Syntax { shape: Shape::Ident(self.written(name, Author::Library)), span }
    }

    /// An identifier that nothing else can mention.
    pub(super) fn hidden(&mut self, name: &str) -> Ident {
        let ident = self.written(name, Author::Library);
        self.scopes.alias(ident, Depth::TOP)
    }

    fn hidden_word(&mut self, span: Span, name: &str) -> Syntax {
        Syntax { shape: Shape::Ident(self.hidden(name)), span }
    }
}

/// A definition whose errors are shown where it is called, not where the record type is defined.
fn as_library_procedure(define: &Syntax, heading: Syntax, body: Syntax) -> Syntax {
    let body = Syntax { span: Span::LIBRARY, ..body };
    Syntax::list(Span::LIBRARY, vec![define.clone(), heading, body], None)
}

impl Form<'_> {
    fn field(self, syntax: &Syntax) -> Expanded<Field<'_>> {
        match syntax.as_list() {
            Some([name, procedures @ ..]) if procedures.len() <= 2 => {
                Ok(Field { name, procedures })
            }
            Some(_) => Err(self.expected("a field, its accessor and its modifier", syntax)),
            None => Ok(Field { name: syntax, procedures: &[] }),
        }
    }
}

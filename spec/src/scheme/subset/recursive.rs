//! Says definitions that may mention one another in whichever way a subset has.

use super::data::{car_and_cdr, mentions, operands, paired};
use super::walk::Rewriter;
use crate::scheme::read::Datum;
use std::slice::from_ref as one;

impl Rewriter<'_> {
    /// A body with definitions, as one expression without them.
    pub fn gathered(&mut self, forms: &[Datum]) -> Option<Datum> {
        let last = forms.iter().rposition(|form| operands("define", form).is_some())?;
        let (definitions, body) = forms.split_at(last + 1);
        let (mut names, mut values) = (Vec::new(), Vec::new());
        for form in definitions {
            let (name, value) = match operands("define", form) {
                Some([name, value]) if name.as_symbol().is_some() => (name.clone(), value.clone()),
                Some([target, body @ ..]) => {
                    let (name, formals) = car_and_cdr(target)?;
                    (name.clone(), self.build("(lambda $0 $1)", &[&[formals], body])?)
                }
                Some([]) => return None,
                None => (self.fresh(&format!("step{}", names.len() + 1)), form.clone()),
            };
            names.push(name);
            values.push(value);
        }
        self.recursive(&names, &values, body)
    }

    /// What `letrec*` does: binds the names one after another, each in the scope of all.
    pub fn recursive(
        &mut self,
        names: &[Datum],
        values: &[Datum],
        body: &[Datum],
    ) -> Option<Datum> {
        let procedures = values.iter().take_while(|it| operands("lambda", it).is_some()).count();
        let all = paired(names, values);
        if names.is_empty() {
            return self.build("(let () $0)", &[body]);
        } else if procedures == names.len() && self.profile.has("letrec") {
            return self.build("(letrec ($0) $1)", &[&all, body]);
        } else if self.profile.has("letrec*") {
            return self.build("(letrec* ($0) $1)", &[&all, body]);
        } else if self.has_internal_definitions() {
            let definitions = self.for_each("(define $0 $1)", names, values)?;
            return self.build("(let () $0 $1)", &[&definitions, body]);
        }
        // The first names can be bound outside the others, if they need none of them.
        let (form, first) = if !mentions(&values[..1], names) {
            ("(let ($0) $1)", 1)
        } else if procedures > 0
            && self.profile.has("letrec")
            && !mentions(&values[..procedures], &names[procedures..])
        {
            ("(letrec ($0) $1)", procedures)
        } else if self.profile.has("set!") {
            let places = self.for_each("($0 #f)", names, values)?;
            let assignments = self.for_each("(set! $0 $1)", names, values)?;
            return self.build("(let ($0) $1 $2)", &[&places, &assignments, body]);
        } else {
            return None;
        };
        let inside = match &all[first..] {
            [] => body.to_vec(),
            later => vec![self.build("(letrec* ($0) $1)", &[later, body])?],
        };
        self.build(form, &[&all[..first], &inside])
    }

    fn for_each(&mut self, form: &str, names: &[Datum], values: &[Datum]) -> Option<Vec<Datum>> {
        let pairs = names.iter().zip(values);
        pairs.map(|(name, value)| self.build(form, &[one(name), one(value)])).collect()
    }
}

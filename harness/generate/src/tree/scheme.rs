//! Simpler Scheme data.

use super::{Node, without_one};
use konform_spec::scheme::read::{Data, Datum, DatumKind};

impl Node for Datum {
    fn parts(&mut self) -> Vec<&mut Self> {
        match &mut self.kind {
            DatumKind::List(items) | DatumKind::Dotted(items) | DatumKind::Vector(items) => {
                items.iter_mut().collect()
            }
            _ => Vec::new(),
        }
    }

    fn variable(&self) -> Option<&str> {
        self.as_symbol()
    }

    fn constants() -> Vec<Self> {
        let numbers = (0..=2).map(|number: u8| DatumKind::Integer(number.into()));
        numbers.chain([false, true].map(DatumKind::Boolean)).map(Datum::from).collect()
    }

    fn rewrites(&self) -> Vec<Self> {
        let items = elements(self);
        let mut simpler: Vec<_> = simpler_bodies(items).into_iter().map(list).collect();
        if let [keyword, bindings, body @ ..] = items
            && keyword.as_symbol().is_some_and(|word| word.starts_with("let"))
        {
            let bindings = elements(bindings);
            for (binding, rest) in bindings.iter().zip(without_one(bindings)) {
                let Some(body) = inlined(elements(binding), body) else { continue };
                simpler.extend(body.last().cloned());
                simpler.push(list([vec![keyword.clone(), list(rest)], body].concat()));
            }
        }
        simpler
    }
}

/// Sequences with a form or a definition less, or with the forms of a `begin` in its place.
pub(super) fn simpler_bodies(forms: &[Datum]) -> Vec<Vec<Datum>> {
    let mut simpler: Vec<_> = without_one(forms).collect();
    for (place, rest) in without_one(forms).enumerate() {
        let [keyword, inside @ ..] = elements(&forms[place]) else { continue };
        match keyword.as_symbol() {
            Some("define") => simpler.extend(inlined(inside, &rest)),
            Some("begin") => simpler.push([&rest[..place], inside, &rest[place..]].concat()),
            _ => {}
        }
    }
    simpler
}

/// `body` with the value of a binding in place of its name. A value that may have an effect stays
/// where it is, since among operands its turn would be unspecified.
fn inlined(binding: &[Datum], body: &[Datum]) -> Option<Vec<Datum>> {
    let [name, value] = binding else { return None };
    let is_inert = |head: &Datum| matches!(head.as_symbol(), Some("lambda" | "quote"));
    let name = name.as_symbol().filter(|_| elements(value).first().is_none_or(is_inert))?;
    Some(body.iter().map(|form| form.substituted(name, value)).collect())
}

/// Nothing, unless `datum` is a list.
fn elements(datum: &Datum) -> &[Datum] {
    if let DatumKind::List(items) = &datum.kind { items } else { &[] }
}

fn list(items: Vec<Datum>) -> Datum {
    DatumKind::List(Data(items)).into()
}

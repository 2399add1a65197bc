//! Takes data apart and puts them together.

use crate::scheme::read::{Data, Datum, DatumKind};

/// A datum and all that is inside it.
pub fn pieces(datum: &Datum) -> impl Iterator<Item = &Datum> {
    let mut due = vec![datum];
    std::iter::from_fn(move || {
        let piece = due.pop()?;
        if let DatumKind::List(all) | DatumKind::Dotted(all) | DatumKind::Vector(all) = &piece.kind
        {
            due.extend(all.iter().rev());
        }
        Some(piece)
    })
}

/// Every symbol in some data.
pub fn symbols(data: &[Datum]) -> impl Iterator<Item = &str> {
    data.iter().flat_map(pieces).filter_map(Datum::as_symbol)
}

/// Whether any of `names` occurs in `data`, in whatever role.
pub fn mentions(data: &[Datum], names: &[Datum]) -> bool {
    data.iter().flat_map(pieces).any(|piece| piece.as_symbol().is_some() && names.contains(piece))
}

/// The items, if this is a proper list.
pub fn items(datum: &Datum) -> Option<&[Datum]> {
    if let DatumKind::List(items) = &datum.kind { Some(items) } else { None }
}

/// What follows `keyword`, if this is a list that starts with it.
pub fn operands<'d>(keyword: &str, datum: &'d Datum) -> Option<&'d [Datum]> {
    let (head, rest) = items(datum)?.split_first()?;
    (head.as_symbol() == Some(keyword)).then_some(rest)
}

/// The first item of a proper or dotted list, and all that follows it.
pub fn car_and_cdr(datum: &Datum) -> Option<(&Datum, Datum)> {
    match &datum.kind {
        DatumKind::List(items) => Some((items.first()?, list(items[1..].to_vec()))),
        DatumKind::Dotted(items) if items.len() == 2 => Some((&items[0], items[1].clone())),
        DatumKind::Dotted(items) => {
            Some((&items[0], DatumKind::Dotted(Data(items[1..].to_vec())).into()))
        }
        _ => None,
    }
}

/// The names and the values of `((name value) ...)`.
pub fn bindings(datum: &Datum) -> Option<(Vec<Datum>, Vec<Datum>)> {
    let binding = |binding| match items(binding)? {
        [name, value] => Some((name.clone(), value.clone())),
        _ => None,
    };
    items(datum)?.iter().map(binding).collect()
}

/// Each `(name value)`.
pub fn paired(names: &[Datum], values: &[Datum]) -> Vec<Datum> {
    names.iter().zip(values).map(|(name, value)| list(vec![name.clone(), value.clone()])).collect()
}

pub fn list(items: Vec<Datum>) -> Datum {
    DatumKind::List(Data(items)).into()
}

pub fn symbol(name: &str) -> Datum {
    DatumKind::Symbol(name.to_owned()).into()
}

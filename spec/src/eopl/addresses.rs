//! Lexical addresses, which are only a spelling: a tree always has names.
//!
//! An address counts the bindings between a variable and its own, from 0. The initial variables
//! lie beyond all others, in alphabetical order.

use super::ast::{Expr, Kind, Part};
use super::scopes::{Occurrence, walk};
use super::{Form, Profile};

/// Gives each binder a name, and puts these names in place of the addresses.
pub(super) fn to_names(profile: &Profile, program: &mut Expr) {
    let mut depth = 0;
    walk(program, &mut |occurrence| match occurrence {
        Occurrence::Binds(name) => {
            depth += 1;
            name.text = format!("x_{depth}");
        }
        Occurrence::Leaves(count) => depth -= count,
        Occurrence::Reads(name) | Occurrence::Assigns(name) | Occurrence::Gives(name) => {
            let address: usize = name.text.parse().unwrap_or(usize::MAX);
            name.text = match address.checked_sub(depth) {
                None => format!("x_{}", depth - address),
                Some(beyond) => match profile.environment.keys().nth(beyond) {
                    Some(initial) => initial.clone(),
                    None => format!("address-{address}"),
                },
            };
        }
    });
}

/// Puts addresses in place of the variables. An unbound one gets the first that nothing has.
pub(super) fn from_names(profile: &Profile, program: &mut Expr) {
    let mut scope: Vec<String> = profile.environment.keys().rev().cloned().collect();
    walk(program, &mut |occurrence| match occurrence {
        Occurrence::Binds(name) => {
            scope.push(std::mem::take(&mut name.text));
            // A pattern may still ask for a name here, though nothing refers to it.
            name.text = "x".into();
        }
        Occurrence::Leaves(count) => scope.truncate(scope.len() - count),
        Occurrence::Reads(name) | Occurrence::Assigns(name) | Occurrence::Gives(name) => {
            let address = scope.iter().rev().position(|bound| *bound == name.text);
            name.text = address.unwrap_or(scope.len()).to_string();
        }
    });
}

/// The parts of a form that is written without names, with a name wherever it binds one.
pub(super) fn with_binders(form: Option<Form>, parts: Vec<Part>) -> Vec<Part> {
    if parts.iter().any(|part| matches!(part, Part::Name(_))) {
        return parts;
    }
    let (count, mut all) = (parts.len(), Vec::new());
    for (place, part) in (1..).zip(parts) {
        let binders = match (form, place == count) {
            (Some(Form::Let), false) | (Some(Form::Proc | Form::Letcc | Form::Try), true) => 1,
            (Some(Form::Letrec), false) => 2,
            _ => 0,
        };
        all.extend(std::iter::repeat_n(Part::Name("x".into()), binders));
        all.push(part);
    }
    all
}

/// Whether [`with_binders`] would give back all the names of this form.
pub(super) fn can_omit_binders(kind: &Kind) -> bool {
    match kind {
        Kind::Proc(procedure) => procedure.params.len() == 1,
        Kind::Letrec { procedures, .. } => procedures.iter().all(|(_, it)| it.params.len() == 1),
        _ => matches!(kind, Kind::Let { .. } | Kind::Letcc { .. } | Kind::Try { .. }),
    }
}

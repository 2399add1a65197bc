//! A walk over a tree that meets each name where it is bound or used, and may change it.

use super::ast::{Expr, Kind, Name, Part, Procedure};
use crate::limits::with_stack;

/// What the walk meets.
pub(super) enum Occurrence<'e> {
    /// A name comes into scope. Of the names of one form, the first comes last.
    Binds(&'e mut Name),
    /// This many names go out of scope, the latest first.
    Leaves(usize),
    Reads(&'e mut Name),
    Assigns(&'e mut Name),
    /// A name is a part of a derived form, whose meaning says what becomes of it.
    Gives(&'e mut Name),
}

impl<'e> Occurrence<'e> {
    pub fn name(self) -> Option<&'e mut Name> {
        match self {
            Occurrence::Leaves(_) => None,
            Occurrence::Binds(name)
            | Occurrence::Reads(name)
            | Occurrence::Assigns(name)
            | Occurrence::Gives(name) => Some(name),
        }
    }
}

pub(super) fn walk(expr: &mut Expr, meet: &mut dyn FnMut(Occurrence)) {
    with_stack(|| match &mut *expr.kind {
        Kind::Variable(name) => meet(Occurrence::Reads(name)),
        Kind::Set { name, value } => {
            meet(Occurrence::Assigns(name));
            walk(value, meet);
        }
        Kind::Let { bindings, body } => {
            bindings.iter_mut().for_each(|(_, value)| walk(value, meet));
            within(bindings.iter_mut().map(|(name, _)| name), body, meet);
        }
        Kind::Proc(Procedure { params, body }) => within(params, body, meet),
        Kind::Letrec { procedures, body } => {
            procedures.iter_mut().rev().for_each(|(name, _)| meet(Occurrence::Binds(name)));
            for (_, Procedure { params, body }) in procedures.iter_mut() {
                within(params, body, meet);
            }
            walk(body, meet);
            meet(Occurrence::Leaves(procedures.len()));
        }
        Kind::Try { body, name, handler } => {
            walk(body, meet);
            within([name], handler, meet);
        }
        Kind::Letcc { name, body } => within([name], body, meet),
        Kind::Derived(instance) => {
            for part in &mut instance.parts {
                match part {
                    Part::Expr(expr) => walk(expr, meet),
                    Part::Name(name) => meet(Occurrence::Gives(name)),
                }
            }
        }
        _ => expr.children_mut().into_iter().for_each(|child| walk(child, meet)),
    });
}

fn within<'n>(
    names: impl IntoIterator<Item = &'n mut Name, IntoIter: DoubleEndedIterator + ExactSizeIterator>,
    body: &mut Expr,
    meet: &mut dyn FnMut(Occurrence),
) {
    let names = names.into_iter();
    let count = names.len();
    names.rev().for_each(|name| meet(Occurrence::Binds(name)));
    walk(body, meet);
    meet(Occurrence::Leaves(count));
}

/// Does `visit` to `expr` and to every expression in it, the inner ones first.
pub(super) fn each_mut<E>(
    expr: &mut Expr,
    visit: &mut dyn FnMut(&mut Expr) -> Result<(), E>,
) -> Result<(), E> {
    with_stack(|| expr.children_mut().into_iter().try_for_each(|child| each_mut(child, visit)))?;
    visit(expr)
}

impl Expr {
    /// This expression and all those in it, each before its own parts.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.children().into_iter().rev());
            Some(expr)
        })
    }
}

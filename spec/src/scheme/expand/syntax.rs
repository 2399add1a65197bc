//! Syntax: data whose symbols have become identifiers, which remember where they came from.

use super::scope::Ident;
use crate::core::ConstId;
use crate::diagnostic::Span;
use crate::limits::with_stack;
use std::ops::Deref;
use std::rc::Rc;

/// A piece of a program. Copies share their parts, so a macro can move one at no cost.
#[derive(Clone)]
pub struct Syntax {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone)]
pub enum Shape {
    Ident(Ident),
    /// A number, a boolean, a character, a string or a bytevector.
    Atom(ConstId),
    List(Items),
    /// Two or more items. The last is the one after the dot, and is not a list.
    Dotted(Items),
    Vector(Items),
}

/// The items of a list or a vector.
#[derive(Clone)]
pub struct Items(Rc<Vec<Syntax>>);

impl Syntax {
    /// The list of `items` that ends in `tail`, or in the empty list.
    pub fn list(span: Span, mut items: Vec<Syntax>, tail: Option<Syntax>) -> Self {
        let shape = match tail {
            None => Shape::List(items.into()),
            Some(tail) if items.is_empty() => return tail,
            Some(tail) => {
                let (more, last) = tail.parts();
                items.extend(more.iter().chain(last).cloned());
                if last.is_some() { Shape::Dotted(items.into()) } else { Shape::List(items.into()) }
            }
        };
        Self { shape, span }
    }

    pub fn as_ident(&self) -> Option<Ident> {
        match self.shape {
            Shape::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    /// The items, if this is a proper list.
    pub fn as_list(&self) -> Option<&[Syntax]> {
        match &self.shape {
            Shape::List(items) => Some(items),
            _ => None,
        }
    }

    /// The cars of a chain of pairs, and its last cdr unless that is the empty list. Anything but
    /// a list is a chain of no pairs.
    pub fn parts(&self) -> (&[Syntax], Option<&Syntax>) {
        match &self.shape {
            Shape::List(items) => (items, None),
            Shape::Dotted(items) => (&items[..items.len() - 1], items.last()),
            _ => (&[], Some(self)),
        }
    }

    /// The identifier that this list starts with.
    pub fn head(&self) -> Option<Ident> {
        self.parts().0.first()?.as_ident()
    }
}

impl From<Vec<Syntax>> for Items {
    fn from(items: Vec<Syntax>) -> Self {
        Self(Rc::new(items))
    }
}

impl Deref for Items {
    type Target = [Syntax];

    fn deref(&self) -> &[Syntax] {
        &self.0
    }
}

impl Drop for Items {
    fn drop(&mut self) {
        if let Some(items) = Rc::get_mut(&mut self.0) {
            with_stack(|| items.clear());
        }
    }
}

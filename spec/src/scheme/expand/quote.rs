//! Turns syntax back into data: for `quote`, for `quasiquote` and for messages.

use super::{Expanded, Expander, Shape, Syntax};
use crate::core::{ConstId, Constant};
use crate::diagnostic::{Diagnostic, Span};
use crate::scheme::read::{Data, Datum, DatumKind};
use crate::scheme::tree::{Node, NodeId};

/// How many items of a piece of syntax a message shows.
const SHOWN: usize = 60;

/// A part of a quasiquoted list.
enum Part {
    One(NodeId),
    Spliced(NodeId),
}

impl Expander {
    pub(super) fn quoted(&mut self, syntax: &Syntax) -> Expanded<ConstId> {
        self.nested(syntax.span, |this| match &syntax.shape {
            Shape::Atom(constant) => Ok(*constant),
            Shape::Ident(ident) => {
                Ok(this.builder.constant(Constant::Symbol(this.scopes.name(*ident))))
            }
            Shape::Vector(items) => {
                let items = items.iter().map(|item| this.quoted(item)).collect::<Expanded<_>>()?;
                Ok(this.builder.constant(Constant::Vector(items)))
            }
            Shape::List(_) | Shape::Dotted(_) => {
                let (items, tail) = syntax.parts();
                let end = match tail {
                    Some(tail) => this.quoted(tail)?,
                    None => this.builder.constant(Constant::Null),
                };
                items.iter().try_rfold(end, |rest, item| {
                    let first = this.quoted(item)?;
                    Ok(this.builder.constant(Constant::Pair(first, rest)))
                })
            }
        })
    }

    pub(super) fn quasiquote(&mut self, template: &Syntax) -> Expanded {
        self.quasi(template, 0)
    }

    /// Expands a template that stands inside `level` more quasiquotes than unquotes.
    fn quasi(&mut self, template: &Syntax, level: usize) -> Expanded {
        let span = template.span;
        self.nested(span, |this| match &template.shape {
            Shape::List(items) => this.quasi_list(span, items, level),
            Shape::Dotted(_) | Shape::Atom(_) | Shape::Ident(_) => match template.parts() {
                (items @ [_, ..], Some(tail)) => {
                    let parts = this.quasi_parts(items, level)?;
                    let tail = this.quasi(tail, level)?;
                    Ok(this.join(span, parts, tail))
                }
                _ => this.quoted(template).map(|datum| this.tree.add(span, Node::Const(datum))),
            },
            Shape::Vector(items) => {
                let parts = this.quasi_parts(items.iter(), level)?;
                let null = this.constant(span, Constant::Null);
                let list = this.join(span, parts, null);
                Ok(this.call_library(span, "list->vector", vec![list]))
            }
        })
    }

    /// `(a . ,b)` reads as `(a unquote b)`, so a list's last two items may be a form of their own.
    fn quasi_list(&mut self, span: Span, items: &[Syntax], level: usize) -> Expanded {
        let (items, tail) = match items {
            [before @ .., mark, operand] if let Some(change) = self.change_of_level(mark) => {
                (before, Some((mark, operand, level.checked_add_signed(change))))
            }
            _ => (items, None),
        };
        let mut parts = self.quasi_parts(items, level)?;
        let tail = match tail {
            Some((mark, operand, None)) if self.is_keyword(mark, "unquote") => {
                self.expression(operand)?
            }
            Some((mark, _, None)) => {
                return Err(Diagnostic::syntax(mark.span, "`,@` has no list to splice into here"));
            }
            Some((mark, operand, Some(inner))) => {
                parts.extend(self.quasi_parts([mark, operand], inner)?);
                self.constant(span, Constant::Null)
            }
            None => self.constant(span, Constant::Null),
        };
        Ok(self.join(span, parts, tail))
    }

    fn change_of_level(&self, mark: &Syntax) -> Option<isize> {
        let marks = [("quasiquote", 1), ("unquote", -1), ("unquote-splicing", -1)];
        marks.into_iter().find(|(name, _)| self.is_keyword(mark, name)).map(|(_, change)| change)
    }

    fn quasi_parts<'s>(
        &mut self,
        items: impl IntoIterator<Item = &'s Syntax>,
        level: usize,
    ) -> Expanded<Vec<Part>> {
        let part = |item: &Syntax| match item.as_list() {
            Some([mark, list]) if level == 0 && self.is_keyword(mark, "unquote-splicing") => {
                self.expression(list).map(Part::Spliced)
            }
            _ => self.quasi(item, level).map(Part::One),
        };
        items.into_iter().map(part).collect()
    }

    /// The list of `parts` that ends in `tail`. What has nothing to evaluate stays a constant.
    fn join(&mut self, span: Span, parts: Vec<Part>, tail: NodeId) -> NodeId {
        parts.into_iter().rfold(tail, |rest, part| {
            let constant = |node| match *self.tree.get(node) {
                Node::Const(constant) => Some(constant),
                _ => None,
            };
            match (part, constant(rest)) {
                (Part::One(first), Some(cdr)) if let Some(car) = constant(first) => {
                    self.constant(span, Constant::Pair(car, cdr))
                }
                (Part::One(first), _) => self.call_library(span, "cons", vec![first, rest]),
                (Part::Spliced(list), Some(end)) if self.builder.program[end] == Constant::Null => {
                    list
                }
                (Part::Spliced(list), _) => self.call_library(span, "append", vec![list, rest]),
            }
        })
    }

    /// Syntax as text for a message, cut short if it is long.
    pub(super) fn show(&self, syntax: &Syntax) -> String {
        self.abridged(syntax, &mut { SHOWN }).to_string()
    }

    fn abridged(&self, syntax: &Syntax, room: &mut usize) -> Datum {
        let mut all = |items: &[Syntax]| {
            let mut data = Data::default();
            for item in items {
                let Some(left) = room.checked_sub(1) else {
                    data.push(DatumKind::Symbol("…".into()).into());
                    break;
                };
                *room = left;
                data.push(self.abridged(item, room));
            }
            data
        };
        Datum::from(match &syntax.shape {
            Shape::List(items) => DatumKind::List(all(items)),
            Shape::Dotted(items) => DatumKind::Dotted(all(items)),
            Shape::Vector(items) => DatumKind::Vector(all(items)),
            Shape::Ident(ident) => DatumKind::Symbol(self.spelling(*ident).to_owned()),
            Shape::Atom(constant) => match &self.builder.program[*constant] {
                Constant::Integer(integer) => DatumKind::Integer(integer.clone()),
                Constant::Real(real) => DatumKind::Real(real.clone()),
                Constant::Bytevector(bytes) => DatumKind::Bytevector(bytes.clone()),
                Constant::Boolean(truth) => DatumKind::Boolean(*truth),
                Constant::Char(c) => DatumKind::Char(*c),
                Constant::String(text) => DatumKind::String(text.clone()),
                other => unreachable!("{other:?} is not an atom"),
            },
        })
    }
}

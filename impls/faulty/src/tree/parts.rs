//! Takes a form apart: its expressions, the site of each, and the names that it binds there.

use super::{Action, Expr, Form, Name, Tree};
use crate::slips::{Part, Shape, Site};
use konform_spec::core::Side;
use konform_spec::eopl;

/// An expression directly inside a form.
pub struct Piece<'t> {
    pub expr: Expr,
    /// The names that the form binds, whether or not they are in scope here.
    pub names: &'t [Name],
    pub is_under_names: bool,
    site: Option<Site>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub site: Site,
    /// The form that it is a part of.
    pub parent: Expr,
}

impl Tree {
    /// Where `expr` stands, if slips can happen there.
    pub fn place(&self, expr: Expr) -> Option<Place> {
        self.places()[expr.0 as usize]
    }

    /// Whether any program has this site.
    pub fn has(&self, site: Site) -> bool {
        let part = if site.part == Part::Variable { Part::Value } else { site.part };
        self.places().iter().flatten().any(|place| place.site == Site { part, ..site })
    }

    fn places(&self) -> &[Option<Place>] {
        self.places.get_or_init(|| {
            let mut places = vec![None; self.nodes.len()];
            // A form comes after its parts, so a `letrec` has the last word on its procedures.
            for parent in (0..self.nodes.len() as u32).map(Expr) {
                for Piece { expr, site, .. } in self.pieces(parent) {
                    let place = match (site, &self[expr].form) {
                        (Some(site), Form::Proc(procedure)) if site.part == Part::Procedure => {
                            (procedure.body, Some(Place { site, parent: expr }))
                        }
                        _ => (expr, site.map(|site| Place { site, parent })),
                    };
                    places[place.0.0 as usize] = place.1;
                }
            }
            places
        })
    }

    /// The expressions directly inside `expr`, in the order of evaluation.
    pub fn pieces(&self, expr: Expr) -> Vec<Piece<'_>> {
        let piece = |shape, part, expr, names| {
            let site = Site { shape, part };
            Piece { expr, names, is_under_names: site.is_under_names(), site: Some(site) }
        };
        let list = |shape, all: &[Expr], names| -> Vec<Piece> {
            let at = |(place, &expr)| piece(shape, Part::at(place, all.len()), expr, names);
            all.iter().enumerate().map(at).collect()
        };
        let unnamed = |&expr: &Expr| Piece { expr, names: &[], is_under_names: false, site: None };
        let mut pieces = Vec::new();
        match &self[expr].form {
            Form::Operand(inner, _) => pieces.push(unnamed(inner)),
            Form::Atomic(body) => pieces.push(piece(Shape::Atomic, Part::Body, *body, &[])),
            Form::Proc(it) => pieces.push(piece(Shape::Proc, Part::Body, it.body, &it.params)),
            Form::Set { value, .. } => pieces.push(piece(Shape::Set, Part::Value, *value, &[])),
            &Form::If { test, then, otherwise } => {
                let parts = [(Part::Test, test), (Part::Then, then), (Part::Else, otherwise)];
                pieces.extend(parts.map(|(part, expr)| piece(Shape::If, part, expr, &[])));
            }
            Form::Letrec { names, values, body } => {
                let is_proc = |value: Expr| matches!(self[value].form, Form::Proc(_));
                // `plcc.letrec`: a right side that runs may meet a name that is not bound yet.
                let is_under_names = values.iter().all(|&value| is_proc(value));
                pieces.extend(values.iter().map(|&value| {
                    let part = if is_proc(value) { Part::Procedure } else { Part::Value };
                    Piece { is_under_names, ..piece(Shape::Letrec, part, value, names) }
                }));
                pieces.push(piece(Shape::Letrec, Part::Body, *body, names));
            }
            Form::Sequence(all) => match all[..] {
                [only] => pieces.push(piece(Shape::Sequence, Part::Last, only, &[])),
                _ => pieces = list(Shape::Sequence, all, &[]),
            },
            Form::Try { handlers, body } => {
                let names = handlers.first().map_or(&[][..], |(_, it)| &it.params);
                pieces.push(piece(Shape::Try, Part::Body, *body, names));
                let handlers = handlers.iter().map(|(_, it)| it);
                pieces.extend(
                    handlers.map(|it| piece(Shape::Try, Part::Handler, it.body, &it.params)),
                );
            }
            Form::Letcc { name, body } => {
                pieces.push(piece(Shape::Letcc, Part::Body, *body, std::slice::from_ref(name)));
            }
            Form::Combination(it) => match (&it.action, shape_of(&it.action)) {
                (Action::Call, _) => {
                    pieces.push(piece(Shape::Call, Part::Operator, it.parts[0], &[]));
                    pieces.extend(list(Shape::Call, &it.parts[1..], &[]));
                }
                (Action::Let { names, body }, _) => {
                    pieces = list(Shape::Let, &it.parts, names);
                    pieces.push(piece(Shape::Let, Part::Body, *body, names));
                }
                (_, Some(shape)) => pieces = list(shape, &it.parts, &[]),
                (_, None) => pieces.extend(it.parts.iter().map(unnamed)),
            },
            _ => {}
        }
        pieces
    }
}

/// The shape of a form that has only operands.
fn shape_of(action: &Action) -> Option<Shape> {
    let named = |form: eopl::Form| Shape::Operation(form.name());
    Some(match *action {
        Action::Raise(_) => Shape::Raise,
        Action::Throwcc => named(eopl::Form::Throwcc),
        Action::Fork => named(eopl::Form::Fork),
        Action::List => named(eopl::Form::List),
        Action::SetSide(Side::Left) => named(eopl::Form::Setleft),
        Action::SetSide(Side::Right) => named(eopl::Form::Setright),
        Action::Eopl(operator) => Shape::eopl(operator),
        Action::Plcc(primitive) => Shape::plcc(primitive),
        _ => return None,
    })
}

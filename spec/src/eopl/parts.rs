//! A form as a pattern sees it: which form it is, and then its parts in their usual order.

use super::ast::{Expr, Instance, Kind, ListStyle, Name, Part, Primitive, Procedure, Side};
use super::pattern::Sort;
use super::{Derived, Form};
use std::iter::Peekable;
use std::sync::Arc;

/// What a pattern is the spelling of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Number,
    Variable,
    Boolean(bool),
    Form(Form),
    Derived(Arc<Derived>),
    /// One of these takes its message or its kind of value from its first part.
    Primitive(Primitive),
}

/// A [`Part`] of a tree that is being printed.
#[derive(Clone, Copy)]
pub(super) enum PartRef<'e> {
    Expr(&'e Expr),
    Name(&'e str),
}

impl Part {
    pub(super) fn as_ref(&self) -> PartRef<'_> {
        match self {
            Part::Expr(expr) => PartRef::Expr(expr),
            Part::Name(name) => PartRef::Name(&name.text),
        }
    }

    /// Something plain for a hole of this sort.
    pub(super) fn specimen(sort: Sort) -> Part {
        match sort {
            Sort::Expr => Part::Expr(Expr::new(Kind::Boolean(true))),
            Sort::Number => Part::Expr(Expr::new(Kind::default())),
            Sort::Name => Part::Name("x".into()),
            Sort::Address => Part::Name("0".into()),
        }
    }
}

impl PartRef<'_> {
    pub fn sort(self) -> Sort {
        match self {
            PartRef::Expr(expr) if matches!(*expr.kind, Kind::Number(_)) => Sort::Number,
            PartRef::Expr(_) => Sort::Expr,
            PartRef::Name(name) if name.starts_with(|it: char| it.is_ascii_digit()) => {
                Sort::Address
            }
            PartRef::Name(_) => Sort::Name,
        }
    }
}

impl Head {
    /// The built-in form or the exercise's form that it is.
    pub fn form(&self) -> Option<Form> {
        match self {
            Head::Boolean(_) => Some(Form::Booleans),
            Head::Form(form) => Some(*form),
            Head::Derived(derived) => derived.exercise().map(Form::Exercise),
            Head::Number | Head::Variable | Head::Primitive(_) => None,
        }
    }

    /// The expression with these parts, if they are what it takes.
    pub(super) fn assemble(&self, parts: impl Iterator<Item = Part>) -> Option<Kind> {
        let mut parts = Parts(parts.peekable());
        let kind = match self {
            Head::Number => Some(std::mem::take(&mut *parts.expr()?.kind))
                .filter(|kind| matches!(kind, Kind::Number(_)))?,
            Head::Variable => Kind::Variable(parts.name()?),
            Head::Boolean(truth) => Kind::Boolean(*truth),
            Head::Form(form) => parts.form(*form)?,
            Head::Derived(form) => {
                let parts: Vec<Part> = parts.0.collect();
                let counts = form.pattern().fit(parts.iter().map(|part| part.as_ref().sort()))?;
                return Some(Kind::Derived(Instance { form: form.clone(), counts, parts }));
            }
            Head::Primitive(primitive) => {
                let mut primitive = primitive.clone();
                if let Some(label) = primitive.label_mut() {
                    *label = parts.name()?.text.trim_matches('"').to_owned();
                }
                Kind::Primitive { primitive, operands: parts.exprs() }
            }
        };
        parts.0.next().is_none().then_some(kind)
    }
}

impl Primitive {
    fn label_mut(&mut self) -> Option<&mut String> {
        match self {
            Primitive::Quotient | Primitive::Below => None,
            Primitive::Error(label)
            | Primitive::Wrap(label)
            | Primitive::Unwrap(label)
            | Primitive::IsWrapped(label) => Some(label),
        }
    }
}

struct Parts<I: Iterator<Item = Part>>(Peekable<I>);

impl<I: Iterator<Item = Part>> Parts<I> {
    fn form(&mut self, form: Form) -> Option<Kind> {
        Some(match form {
            Form::Operator(operator) => {
                let operands = Some(self.exprs()).filter(|it| it.len() == operator.arity())?;
                Kind::Operation { operator, operands }
            }
            Form::List => Kind::List { style: ListStyle::Word, elements: self.exprs() },
            Form::Brackets => Kind::List { style: ListStyle::Brackets, elements: self.exprs() },
            Form::If => {
                Kind::If { test: self.expr()?, then: self.expr()?, otherwise: self.expr()? }
            }
            Form::Let => {
                let mut bindings = Vec::with_capacity(self.left() / 2);
                while let Some(name) = self.name() {
                    bindings.push((name, self.expr()?));
                }
                Kind::Let { bindings, body: self.expr()? }
            }
            Form::Proc => Kind::Proc(self.procedure()?),
            Form::Call => Kind::Call { operator: self.expr()?, operands: self.exprs() },
            Form::Letrec => {
                let mut procedures = Vec::with_capacity(self.left() / 3);
                while let Some(name) = self.name() {
                    procedures.push((name, self.procedure()?));
                }
                Kind::Letrec { procedures, body: self.expr()? }
            }
            Form::Begin => Kind::Begin(Some(self.exprs()).filter(|it| !it.is_empty())?),
            Form::Set => Kind::Set { name: self.name()?, value: self.expr()? },
            Form::Setleft | Form::Setright => {
                let side = if form == Form::Setleft { Side::Left } else { Side::Right };
                Kind::SetSide { side, pair: self.expr()?, value: self.expr()? }
            }
            Form::Try => {
                Kind::Try { body: self.expr()?, name: self.name()?, handler: self.expr()? }
            }
            Form::Raise => Kind::Raise(self.expr()?),
            Form::Letcc => Kind::Letcc { name: self.name()?, body: self.expr()? },
            Form::Throwcc => Kind::Throwcc { continuation: self.expr()?, value: self.expr()? },
            Form::Fork => Kind::Fork { procedure: self.expr()?, argument: self.expr()? },
            _ => return None,
        })
    }

    fn procedure(&mut self) -> Option<Procedure> {
        let mut params = Vec::with_capacity(1);
        params.extend(std::iter::from_fn(|| self.name()));
        Some(Procedure { params, body: self.expr()? })
    }

    /// How many parts there still are. Most of a parser's time goes to its allocations.
    fn left(&self) -> usize {
        self.0.size_hint().0
    }

    fn exprs(&mut self) -> Vec<Expr> {
        let mut exprs = Vec::with_capacity(self.left());
        exprs.extend(std::iter::from_fn(|| self.expr()));
        exprs
    }

    fn expr(&mut self) -> Option<Expr> {
        match self.0.next_if(|part| matches!(part, Part::Expr(_)))? {
            Part::Expr(expr) => Some(expr),
            Part::Name(_) => None,
        }
    }

    fn name(&mut self) -> Option<Name> {
        match self.0.next_if(|part| matches!(part, Part::Name(_)))? {
            Part::Name(name) => Some(name),
            Part::Expr(_) => None,
        }
    }
}

/// The reverse of [`Head::assemble`], for all that a program can hold.
pub(super) fn disassemble(expr: &Expr) -> (Head, Vec<PartRef<'_>>) {
    fn name(name: &Name) -> PartRef<'_> {
        PartRef::Name(&name.text)
    }
    fn procedure(Procedure { params, body }: &Procedure) -> impl Iterator<Item = PartRef<'_>> {
        params.iter().map(name).chain([PartRef::Expr(body)])
    }
    let children = || expr.children().into_iter().map(PartRef::Expr).collect();
    let (form, parts) = match &*expr.kind {
        Kind::Number(_) => return (Head::Number, vec![PartRef::Expr(expr)]),
        Kind::Boolean(truth) => return (Head::Boolean(*truth), Vec::new()),
        Kind::Variable(variable) => return (Head::Variable, vec![name(variable)]),
        Kind::Derived(Instance { form, parts, .. }) => {
            return (Head::Derived(form.clone()), parts.iter().map(Part::as_ref).collect());
        }
        Kind::Primitive { primitive, .. } => {
            return (Head::Primitive(primitive.clone()), children());
        }
        Kind::Operation { operator, .. } => (Form::Operator(*operator), children()),
        Kind::List { style: ListStyle::Word, .. } => (Form::List, children()),
        Kind::List { style: ListStyle::Brackets, .. } => (Form::Brackets, children()),
        Kind::If { .. } => (Form::If, children()),
        Kind::Let { bindings, body } => {
            let each = bindings.iter().flat_map(|(x, value)| [name(x), PartRef::Expr(value)]);
            (Form::Let, each.chain([PartRef::Expr(body)]).collect())
        }
        Kind::Proc(only) => (Form::Proc, procedure(only).collect()),
        Kind::Call { .. } => (Form::Call, children()),
        Kind::Letrec { procedures, body } => {
            let each =
                procedures.iter().flat_map(|(f, it)| [name(f)].into_iter().chain(procedure(it)));
            (Form::Letrec, each.chain([PartRef::Expr(body)]).collect())
        }
        Kind::Begin(_) => (Form::Begin, children()),
        Kind::Set { name: x, value } => (Form::Set, vec![name(x), PartRef::Expr(value)]),
        Kind::SetSide { side: Side::Left, .. } => (Form::Setleft, children()),
        Kind::SetSide { side: Side::Right, .. } => (Form::Setright, children()),
        Kind::Try { body, name: x, handler } => {
            (Form::Try, vec![PartRef::Expr(body), name(x), PartRef::Expr(handler)])
        }
        Kind::Raise(_) => (Form::Raise, children()),
        Kind::Letcc { name: k, body } => (Form::Letcc, vec![name(k), PartRef::Expr(body)]),
        Kind::Throwcc { .. } => (Form::Throwcc, children()),
        Kind::Fork { .. } => (Form::Fork, children()),
    };
    (Head::Form(form), parts)
}

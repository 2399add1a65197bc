//! The tree that the machine walks: the forms of all families, with their names and their ticks.

pub mod eopl;
pub mod exercises;
mod free;
mod parts;
pub mod plcc;
pub mod scheme;

use konform_spec::core::{AfterError, Side, Truth};
use konform_spec::diagnostic::Span;
use konform_spec::eopl::{Dummies, LetrecNames, Operator, Printable};
use konform_spec::plcc::{Checks, Operands, Passing, Primitive};
use konform_spec::syntax::{self, Duplicates};
use num_bigint::BigInt;
use std::collections::HashMap;
use std::num::NonZeroU32;
use std::ops::Index;
use std::sync::OnceLock;

/// A file's programs, and how their language runs them.
pub struct Tree {
    pub dialect: Dialect,
    pub initial: Vec<(Name, i64)>,
    pub programs: Vec<Program>,
    /// Whether a syntax error follows the programs.
    pub is_cut_short: bool,
    /// What only a Scheme program has.
    pub scheme: Option<scheme::Tables>,
    nodes: Vec<Node>,
    /// The nodes that have yet to be given their places in the text.
    unplaced: Vec<Expr>,
    names: HashMap<String, Name>,
    places: OnceLock<Vec<Option<parts::Place>>>,
}

/// The choices of a profile that ticks do not settle.
pub struct Dialect {
    pub passing: Passing,
    /// Where operands are delayed, whether a literal or a `proc` is too.
    pub delays_constants: bool,
    pub truth: Truth,
    pub duplicates: Duplicates,
    pub letrec_names: LetrecNames,
    pub operands: Operands,
    pub checks: Checks,
    pub after_error: AfterError,
    /// What only the EOPL family has.
    pub eopl: Option<EoplDialect>,
}

#[derive(Clone, Copy)]
pub struct EoplDialect {
    pub dummy: Dummies,
    pub print: Printable,
    pub slice: NonZeroU32,
    pub spawned: konform_spec::eopl::Spawned,
    pub thread_end: u32,
}

pub struct Program {
    /// The name that it defines, with its spelling.
    pub defines: Option<(Name, String)>,
    pub expr: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expr(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(u32);

/// A form, between the ticks that come before and after it.
pub struct Node {
    pub before: u32,
    pub form: Form,
    pub after: u32,
    span: Span,
    free: OnceLock<Vec<Name>>,
}

pub enum Form {
    Integer(BigInt),
    Boolean(bool),
    /// Any other constant of Scheme. Its value is made once, and kept as the global of this name.
    Quote(Name, scheme::Constant),
    Variable(Name),
    /// An expression whose value or cell is about to get a name.
    Operand(Expr, Receiver),
    Proc(Procedure),
    If {
        test: Expr,
        then: Expr,
        otherwise: Expr,
    },
    Letrec {
        names: Vec<Name>,
        values: Vec<Expr>,
        body: Expr,
    },
    Sequence(Vec<Expr>),
    /// The `pause` is the ticks between finding the variable and evaluating the value.
    Set {
        name: Name,
        pause: u32,
        value: Expr,
    },
    Try {
        handlers: Vec<(Label, Procedure)>,
        body: Expr,
    },
    Letcc {
        name: Name,
        body: Expr,
    },
    Atomic(Expr),
    Combination(Combination),
}

/// What gives an operand its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Let,
    Procedure,
    Handler,
}

pub struct Procedure {
    pub params: Vec<Name>,
    pub body: Expr,
}

/// The name of a handler. That of a `try` has none.
pub type Label = Option<Name>;

/// A form that evaluates all its parts, pays `pause` ticks, and then acts on their values.
pub struct Combination {
    pub parts: Vec<Expr>,
    pub pause: u32,
    pub action: Action,
}

pub enum Action {
    /// The first part is the operator.
    Call,
    Let {
        names: Vec<Name>,
        body: Expr,
    },
    Raise(Label),
    Throwcc,
    Fork,
    List,
    SetSide(Side),
    Eopl(Operator),
    /// What only the meaning of a derived form has.
    Derived(konform_spec::eopl::ast::Primitive),
    Plcc(Primitive),
    Scheme(scheme::Action),
}

impl Tree {
    fn new(dialect: Dialect) -> Self {
        let (initial, programs, nodes, unplaced, names, places) = Default::default();
        Self {
            dialect,
            initial,
            programs,
            is_cut_short: false,
            scheme: None,
            nodes,
            unplaced,
            names,
            places,
        }
    }

    fn add(&mut self, form: Form) -> Expr {
        self.nodes.push(Node {
            before: 0,
            form,
            after: 0,
            span: Span::LIBRARY,
            free: OnceLock::new(),
        });
        let expr = Expr(self.nodes.len() as u32 - 1);
        self.unplaced.push(expr);
        expr
    }

    /// Gives `span` to each node that has no place yet, and was added once there were `first`.
    fn locate(&mut self, first: usize, span: Span) {
        while let Some(expr) = self.unplaced.pop_if(|expr| expr.0 as usize >= first) {
            self.nodes[expr.0 as usize].span = span;
        }
    }

    /// The text that an expression came from.
    pub fn span(&self, expr: Expr) -> Span {
        match self[expr].form {
            Form::Operand(operand, _) => self[operand].span,
            _ => self[expr].span,
        }
    }

    pub fn exprs(&self) -> impl Iterator<Item = Expr> {
        (0..self.nodes.len() as u32).map(Expr)
    }

    /// How each name is written, at its index.
    pub fn spellings(&self) -> Vec<String> {
        let mut spellings = vec![String::new(); self.names.len()];
        self.names.iter().for_each(|(text, name)| spellings[name.index()].clone_from(text));
        spellings
    }

    /// Puts further ticks around an expression.
    fn ticks(&mut self, before: impl Into<u32>, expr: Expr, after: impl Into<u32>) -> Expr {
        let node = &mut self.nodes[expr.0 as usize];
        node.before += before.into();
        node.after += after.into();
        expr
    }

    fn name(&mut self, text: &str) -> Name {
        let next = Name(self.names.len() as u32);
        *self.names.entry(text.to_owned()).or_insert(next)
    }

    fn names<'n>(&mut self, names: impl IntoIterator<Item = &'n syntax::Name>) -> Vec<Name> {
        names.into_iter().map(|name| self.name(&name.text)).collect()
    }

    /// How many different names the programs use.
    pub fn name_count(&self) -> usize {
        self.names.len()
    }
}

impl Name {
    /// A name that no program can write.
    pub const HIDDEN: Name = Name(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Index<Expr> for Tree {
    type Output = Node;

    fn index(&self, expr: Expr) -> &Node {
        &self.nodes[expr.0 as usize]
    }
}

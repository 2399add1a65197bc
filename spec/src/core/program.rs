//! A lowered program: its top-level forms, and the tables that their expressions index.

use super::outline::Outlines;
use super::{ConstId, Expr, ExprId, GlobalId, HandlerId, Id, Label, LambdaId, Prim, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::eopl::Wording;
use crate::scheme::read::Real;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::num::NonZeroU32;
use std::ops::Index;
use std::sync::Arc;

/// A program in the core. Index it with an id to get an expression, a lambda, a handler or a constant.
#[derive(Clone, Debug)]
pub struct Program {
    /// The top-level forms, in order. Each value that is not unspecified gets a `=>` line.
    pub forms: Vec<ExprId>,
    /// A syntax error, which ends the run once the forms before it have run.
    pub syntax_error: Option<Diagnostic>,
    /// Where errors can be caught: what to evaluate, in place of the rest of the form, after one.
    pub on_error: Option<ExprId>,
    /// What follows an error that nothing caught.
    pub after_error: AfterError,
    /// How values are printed.
    pub notation: Notation,
    /// The time slice, unless a run sets its own.
    pub slice: NonZeroU32,
    pub(crate) exprs: Vec<Expr>,
    pub(crate) notes: Vec<Notes>,
    pub(crate) outlines: Outlines,
    pub(crate) lambdas: Vec<Lambda>,
    pub(crate) handlers: Vec<Handler>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) globals: Vec<Symbol>,
    pub(crate) hints: FxHashMap<GlobalId, String>,
    pub(crate) symbols: Symbols,
    pub(crate) wording: Option<Arc<Wording>>,
}

/// What is known of an expression besides its form.
#[derive(Clone, Debug)]
pub(crate) struct Notes {
    pub span: Span,
    pub names: Vec<Symbol>,
}

impl Program {
    /// A program with no forms.
    pub fn new(notation: Notation) -> Self {
        Self {
            forms: Vec::new(),
            syntax_error: None,
            on_error: None,
            after_error: AfterError::Stop,
            notation,
            slice: const { NonZeroU32::new(5).unwrap() },
            exprs: Vec::new(),
            notes: Vec::new(),
            outlines: Outlines::default(),
            lambdas: Vec::new(),
            handlers: Vec::new(),
            constants: Vec::new(),
            globals: Vec::new(),
            hints: FxHashMap::default(),
            symbols: Symbols::default(),
            wording: None,
        }
    }

    /// Every expression, each at its id's index and after its subexpressions.
    #[inline]
    pub fn exprs(&self) -> &[Expr] {
        &self.exprs
    }

    /// Every constant, each at its id's index and after its parts.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    /// The name of every top-level variable, each at its id's index.
    pub fn globals(&self) -> &[Symbol] {
        &self.globals
    }

    /// The name of one top-level variable.
    pub fn global_name(&self, global: GlobalId) -> &str {
        self.symbols.name(self.globals[global.index()])
    }

    /// What to tell a user who finds this variable unbound, if more is known than that.
    pub fn hint(&self, global: GlobalId) -> Option<&str> {
        self.hints.get(&global).map(String::as_str)
    }

    /// The spellings of the program's names and symbols.
    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// The source text that an expression came from.
    #[inline]
    pub fn span(&self, expr: ExprId) -> Span {
        self.notes[expr.index()].span
    }

    /// The name of the derived form whose meaning an expression is a part of.
    pub fn derived_form(&self, expr: ExprId) -> Option<&str> {
        self.wording.as_ref()?.name_at(self.span(expr))
    }

    /// The name of a variable, or the names that a binding form binds.
    pub fn names(&self, expr: ExprId) -> &[Symbol] {
        &self.notes[expr.index()].names
    }
}

macro_rules! tables {
    ($($table:ident: $id:ty => $entry:ty,)*) => {$(
        impl Index<$id> for Program {
            type Output = $entry;

            #[inline]
            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.index()]
            }
        }
    )*};
}

tables! {
    exprs: ExprId => Expr,
    lambdas: LambdaId => Lambda,
    handlers: HandlerId => Handler,
    constants: ConstId => Constant,
}

/// The code of a procedure.
#[derive(Clone, Debug)]
pub struct Lambda {
    /// What a call evaluates.
    pub body: ExprId,
    /// The parameters, which make one rib.
    pub params: Vec<Symbol>,
    /// Whether the last parameter takes the remaining operands as a list.
    pub variadic: bool,
    /// What it stands for.
    pub role: LambdaRole,
    /// The name that it was defined with, for messages.
    pub name: Option<Symbol>,
    /// Its text.
    pub span: Span,
}

/// What a lambda stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LambdaRole {
    /// A procedure that the user wrote.
    Procedure,
    /// A procedure of the library. An error inside it is shown at the user's call.
    Library,
    /// An operand that call by need has delayed.
    Thunk,
}

/// One handler of a `Try`.
#[derive(Clone, Debug)]
pub struct Handler {
    /// What it answers to.
    pub label: Label,
    /// The parameters, which make one rib even if there are none.
    pub params: Vec<Symbol>,
    /// What a raise evaluates.
    pub body: ExprId,
}

/// A value that is part of the program's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// An integer.
    Integer(BigInt),
    /// A fraction or a float.
    Real(Real),
    /// A boolean.
    Boolean(bool),
    /// A character.
    Char(char),
    /// A symbol.
    Symbol(Symbol),
    /// A string.
    String(String),
    /// The empty list.
    Null,
    /// The value of a form that has none to give. It gets no `=>` line.
    Unspecified,
    /// What a cell holds until its variable's initialiser has run.
    Unassigned,
    /// A quoted pair.
    Pair(ConstId, ConstId),
    /// A quoted vector.
    Vector(Vec<ConstId>),
    /// A bytevector.
    Bytevector(Vec<u8>),
    /// A primitive used as a procedure.
    Primitive(Prim),
}

/// What follows an error that nothing caught.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AfterError {
    /// The run ends.
    Stop,
    /// The next top-level form runs.
    Continue,
}

/// How values are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Lists as `[1,2]`, as the EOPL and PLCC families have it.
    Brackets,
    /// As Scheme's `write` does.
    Scheme,
}

/// A table that gives each spelling one [`Symbol`].
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    names: Vec<String>,
    by_name: FxHashMap<String, Symbol>,
}

impl Symbols {
    /// The symbol with this spelling, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let symbol = self.uninterned(name);
            self.by_name.insert(name.to_owned(), symbol);
            symbol
        })
    }

    /// A new symbol that is unlike any other, even one with the same spelling.
    pub fn uninterned(&mut self, name: &str) -> Symbol {
        self.names.push(name.to_owned());
        Symbol::at(self.names.len() - 1)
    }

    /// Whether no spelling leads to this symbol, so that no program can have written it.
    pub fn is_uninterned(&self, symbol: Symbol) -> bool {
        self.find(self.name(symbol)) != Some(symbol)
    }

    /// The symbol with this spelling, if there is one.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    /// A symbol's spelling.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }
}

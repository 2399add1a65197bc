//! Where a family's lowering makes its variables, constants and terms.

use super::resolve::resolve;
use super::{Term, TermId, VarId};
use crate::core::{ConstId, Constant, ExprId, GlobalId, Id, Notation, Prim, Program, Symbol};
use crate::diagnostic::Span;
use std::collections::HashMap;

/// A program under construction. It only ever grows, so an id stays valid as forms are added.
#[derive(Clone, Debug)]
pub struct Builder {
    /// The program so far. Its forms and settings are the caller's to fill in.
    pub program: Program,
    tree: Tree,
    atoms: HashMap<Constant, ConstId>,
}

/// The terms and variables made so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    terms: Vec<(Term, Span)>,
    variables: Vec<(Symbol, Storage)>,
}

/// Where a variable keeps its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    /// In the rib itself.
    Direct,
    /// In a cell that is made when the variable is bound.
    OwnCell,
    /// In a cell that the variable is bound to.
    Alias,
}

impl Builder {
    /// Starts a program.
    pub fn new(notation: Notation) -> Self {
        Self { program: Program::new(notation), tree: Tree::default(), atoms: HashMap::new() }
    }

    /// The symbol with this spelling.
    pub fn symbol(&mut self, name: &str) -> Symbol {
        self.program.symbols.intern(name)
    }

    /// A new variable that is bound to a value.
    pub fn variable(&mut self, name: &str) -> VarId {
        let name = self.symbol(name);
        self.declare(name, Storage::Direct)
    }

    /// A new variable of lowering's own, which a trace replaces with what it stands for.
    pub fn temporary(&mut self, name: &str) -> VarId {
        let name = self.program.symbols.uninterned(name);
        self.declare(name, Storage::Direct)
    }

    /// A new variable that is bound to a cell, as a parameter passed by reference is.
    pub fn alias(&mut self, name: &str) -> VarId {
        let name = self.symbol(name);
        self.declare(name, Storage::Alias)
    }

    fn declare(&mut self, name: Symbol, storage: Storage) -> VarId {
        self.tree.variables.push((name, storage));
        VarId::at(self.tree.variables.len() - 1)
    }

    /// A new top-level variable, with no value until the program gives it one.
    pub fn global(&mut self, name: &str) -> GlobalId {
        let name = self.symbol(name);
        self.program.globals.push(name);
        GlobalId::at(self.program.globals.len() - 1)
    }

    /// Adds a constant. Equal ones are shared, unless they are objects that a program could change.
    pub fn constant(&mut self, constant: Constant) -> ConstId {
        let fresh = ConstId::at(self.program.constants.len());
        let id = match constant {
            Constant::String(_) | Constant::Pair(..) | Constant::Vector(_) => fresh,
            _ => *self.atoms.entry(constant.clone()).or_insert(fresh),
        };
        if id == fresh {
            self.program.constants.push(constant);
        }
        id
    }

    /// Adds a term.
    pub fn term(&mut self, span: Span, term: Term) -> TermId {
        if let Term::Assign(var, _) | Term::CellOf(var) = term
            && let (_, storage @ Storage::Direct) = &mut self.tree.variables[var.index()]
        {
            *storage = Storage::OwnCell;
        }
        self.tree.terms.push((term, span));
        TermId::at(self.tree.terms.len() - 1)
    }

    /// A term that gives a constant.
    pub fn literal(&mut self, span: Span, constant: Constant) -> TermId {
        let constant = self.constant(constant);
        self.term(span, Term::Const(constant))
    }

    /// A term that applies a primitive.
    pub fn prim(&mut self, span: Span, prim: Prim, operands: impl Into<Vec<TermId>>) -> TermId {
        self.term(span, Term::Prim(prim, operands.into()))
    }

    /// `body`, and then `count` ticks, which join any that `body` ends with.
    pub fn tick_after(&mut self, count: u32, body: TermId) -> TermId {
        if count == 0 {
            return body;
        }
        let tick = match *self.get(body) {
            Term::Tick { count: earlier, body } => Term::Tick { count: earlier + count, body },
            _ => Term::Tick { count, body },
        };
        self.term(self.tree.span(body), tick)
    }

    /// `count` ticks, and then `body` in tail position.
    pub fn tick_before(&mut self, count: u32, body: TermId) -> TermId {
        if count == 0 {
            return body;
        }
        let span = self.tree.span(body);
        let nothing = self.literal(span, Constant::Unspecified);
        let ticks = self.tick_after(count, nothing);
        self.seq(span, [ticks, body])
    }

    /// One or more terms in order. A step that is itself an effect and then a value is spliced in,
    /// and loses that value if it is a constant that nothing uses.
    pub fn seq(&mut self, span: Span, steps: impl IntoIterator<Item = TermId>) -> TermId {
        let mut flat = Vec::new();
        let mut steps = steps.into_iter().peekable();
        while let Some(step) = steps.next() {
            match self.get(step) {
                Term::Seq(pair) if pair.len() == 2 => {
                    let unused =
                        steps.peek().is_some() && matches!(self.get(pair[1]), Term::Const(_));
                    flat.extend(&pair[..if unused { 1 } else { 2 }]);
                }
                _ => flat.push(step),
            }
        }
        self.term(span, Term::Seq(flat))
    }

    /// A term that was added earlier.
    pub fn get(&self, term: TermId) -> &Term {
        self.tree.get(term)
    }

    /// Turns a term with no free variables into the core.
    pub fn resolve(&mut self, term: TermId) -> ExprId {
        let unassigned = self.constant(Constant::Unassigned);
        resolve(&self.tree, term, unassigned, &mut self.program)
    }

    /// Resolves a term and makes it the next top-level form.
    pub fn add_form(&mut self, term: TermId) {
        let form = self.resolve(term);
        self.program.forms.push(form);
    }
}

impl Tree {
    pub fn get(&self, term: TermId) -> &Term {
        &self.terms[term.index()].0
    }

    pub fn span(&self, term: TermId) -> Span {
        self.terms[term.index()].1
    }

    pub fn name(&self, var: VarId) -> Symbol {
        self.variables[var.index()].0
    }

    pub fn storage(&self, var: VarId) -> Storage {
        self.variables[var.index()].1
    }
}

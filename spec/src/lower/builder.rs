//! Where a family's lowering makes its variables, constants and terms.

use super::captures::Captures;
use super::resolve::resolve;
use super::{Term, TermId, VarId};
use crate::core::{ConstId, Constant, ExprId, GlobalId, Id, Notation, Prim, Program, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::PROGRAM_PARTS;
use rustc_hash::FxHashMap;

/// A program under construction. It only ever grows, so an id stays valid as forms are added.
#[derive(Clone, Debug)]
pub struct Builder {
    /// The program so far. Its forms and settings are the caller's to fill in.
    pub program: Program,
    tree: Tree,
    atoms: FxHashMap<Constant, ConstId>,
    room: usize,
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
        Self {
            program: Program::new(notation),
            tree: Tree::default(),
            atoms: FxHashMap::default(),
            room: PROGRAM_PARTS,
        }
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

    /// Says why `global` may have no value: its name starts a form that only other languages have.
    pub(crate) fn note_foreign(&mut self, global: GlobalId, missing_form: &Diagnostic) {
        let advice = missing_form.help.iter().map(|help| format!("; {help}"));
        let hint = advice.fold(missing_form.message.clone(), |hint, more| hint + &more);
        self.program.hints.insert(global, hint);
    }

    /// Adds a constant. Equal ones are shared, unless they are objects that a program could change.
    pub fn constant(&mut self, constant: Constant) -> ConstId {
        let fresh = ConstId::at(self.program.constants.len());
        let id = match constant {
            Constant::String(_)
            | Constant::Pair(..)
            | Constant::Vector(_)
            | Constant::Bytevector(_) => fresh,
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

    /// How many more parts the program may have.
    pub(crate) fn room(&self) -> usize {
        self.room
    }

    /// Turns a term with no free variables into the core, unless the program would be too large.
    pub fn resolve(&mut self, term: TermId) -> Result<ExprId, Diagnostic> {
        let captures = Captures::of(&self.tree, term, &mut self.room);
        let captures = captures.ok_or_else(|| too_large(self.tree.span(term)))?;
        let unassigned = self.constant(Constant::Unassigned);
        Ok(resolve(&self.tree, term, &captures, unassigned, &mut self.program))
    }

    /// Resolves a term and makes it the next top-level form.
    pub fn add_form(&mut self, term: TermId) -> Result<(), Diagnostic> {
        self.resolve(term).map(|form| self.program.forms.push(form))
    }
}

fn too_large(span: Span) -> Diagnostic {
    let message = format!("with this form the program has more than {PROGRAM_PARTS} parts");
    Diagnostic::syntax(span, message).with_help(
        "make it shorter or flatter: a variable counts once for each procedure that captures it",
    )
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Language;
    use crate::syntax::testing::nested;

    /// Lowers `1` and then `source`, in a program that may have 10,000 parts.
    fn with_little_room(source: &str) -> Builder {
        let language = Language::builtin("plcc-refcont").unwrap();
        let mut out = Builder { room: 10_000, ..Builder::new(Notation::Brackets) };
        let profile = language.profile().plcc().unwrap();
        crate::plcc::lower_into(&mut out, profile, &format!("1 {source}"), 0);
        out
    }

    #[test]
    fn a_form_that_makes_the_program_too_large_is_refused_early() {
        let names = |n: usize| (0..n).map(|number| format!("x{number}"));
        let wide = |n: usize| format!("{{{}}}", Vec::from_iter(names(n * 10)).join(";"));
        let curried = |n| {
            let headings = String::from_iter(names(n).map(|name| format!("proc({name}) ")));
            format!("{headings}{{{}}}", Vec::from_iter(names(n)).join(";"))
        };
        let forward = |n| nested("letrec f = proc() {x; ", "1", "} x = 1 in 1", n);
        for shape in [&wide as &dyn Fn(usize) -> String, &curried, &forward] {
            let small = with_little_room(&shape(30)).program;
            assert_eq!((small.forms.len(), small.syntax_error), (2, None));
            let large = with_little_room(&shape(1_000));
            assert_eq!(large.program.forms.len(), 1);
            assert!(large.program.syntax_error.as_ref().unwrap().message.contains("parts"));
            assert!(large.tree.terms.len() < 50_000 && large.program.exprs().len() < 10);
        }
    }
}

//! The expander, which turns data into a [`Tree`]: it expands macros and resolves names.

mod announce;
mod binding;
mod body;
mod conditional;
mod datatype;
mod expression;
mod files;
mod macros;
mod matching;
mod modules;
mod quote;
mod record;
mod rewrite;
mod scope;
mod special;
mod subset;
mod syntax;

pub use scope::{Author, Ident};
pub use special::Special;

use super::read::{Datum, DatumKind};
use super::tree::{Global, Node, NodeId, Tree};
use super::{Profile, library};
use crate::core::{Constant, Notation, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{EXPANDED_NESTING, EXPANSION, EXPANSION_PER_BYTE, MAX_EXPANSION, with_stack};
use crate::lower::{Builder, VarId};
use datatype::Datatypes;
use files::Files;
use macros::{Macro, MacroId};
use rustc_hash::{FxHashMap, FxHashSet};
use scope::{Depth, Lookup, Scopes};
use std::rc::Rc;
use syntax::{Shape, Syntax};

type Expanded<T = NodeId> = Result<T, Diagnostic>;

/// What an identifier means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Local(VarId),
    Global(Global),
    Macro(MacroId),
    Special(Special),
}

pub struct Expander {
    pub builder: Builder,
    pub tree: Tree,
    /// The part of Scheme that the program may use.
    pub profile: Profile,
    pub files: Files,
    /// Whether all of the program is there, so that it can be expanded a second time.
    pub is_whole: bool,
    datatypes: Datatypes,
    scopes: Scopes,
    macros: Vec<Rc<Macro>>,
    library_macros: FxHashMap<Symbol, MacroId>,
    /// The names that the program's text defines at its top level, above or below this place.
    announced: FxHashSet<Ident>,
    /// The other names that a procedure has used as keywords from beyond the report.
    borrowed: FxHashSet<Ident>,
    /// Whether this place is inside a `lambda`, and so may run after later forms have.
    in_lambda: bool,
    nesting: usize,
    /// How much more work expansion may do.
    fuel: usize,
}

impl Expander {
    pub fn new() -> Self {
        Self {
            builder: Builder::new(Notation::Scheme),
            tree: Tree::default(),
            profile: Profile::default(),
            files: Files::default(),
            is_whole: false,
            datatypes: Datatypes::default(),
            scopes: Scopes::default(),
            macros: Vec::new(),
            library_macros: FxHashMap::default(),
            announced: FxHashSet::default(),
            borrowed: FxHashSet::default(),
            in_lambda: false,
            nesting: 0,
            fuel: 0,
        }
    }

    /// Allows the work of expanding a text of this length.
    pub fn refuel(&mut self, bytes: usize) {
        self.fuel = MAX_EXPANSION.min(EXPANSION + bytes.saturating_mul(EXPANSION_PER_BYTE));
    }

    /// Expands a top-level form.
    pub fn form(&mut self, form: &Datum, author: Author) -> Expanded {
        self.admit_literals(form, author)?;
        let form = self.syntax(form, author);
        self.top_level(&form)
    }

    /// The spelling of an identifier.
    pub fn spelling(&self, ident: Ident) -> &str {
        self.builder.program.symbols().name(self.scopes.name(ident))
    }

    /// The name that an identifier has in the program's own text, unless a macro made it.
    pub fn public_name(&self, ident: Ident) -> Option<Symbol> {
        (self.scopes.author(ident) == Some(Author::User)).then(|| self.scopes.name(ident))
    }

    fn written(&mut self, name: &str, author: Author) -> Ident {
        let name = self.builder.symbol(name);
        self.scopes.written(name, author)
    }

    fn syntax(&mut self, datum: &Datum, author: Author) -> Syntax {
        let mut all = |data: &[Datum]| {
            with_stack(|| Vec::from_iter(data.iter().map(|item| self.syntax(item, author))).into())
        };
        let shape = match &datum.kind {
            DatumKind::List(data) => Shape::List(all(data)),
            DatumKind::Dotted(data) => Shape::Dotted(all(data)),
            DatumKind::Vector(data) => Shape::Vector(all(data)),
            DatumKind::Symbol(name) => Shape::Ident(self.written(name, author)),
            DatumKind::Integer(integer) => self.atom(Constant::Integer(integer.clone())),
            DatumKind::Real(real) => self.atom(Constant::Real(real.clone())),
            DatumKind::Bytevector(bytes) => self.atom(Constant::Bytevector(bytes.clone())),
            DatumKind::Boolean(truth) => self.atom(Constant::Boolean(*truth)),
            DatumKind::Char(c) => self.atom(Constant::Char(*c)),
            DatumKind::String(text) => self.atom(Constant::String(text.clone())),
        };
        Syntax { shape, span: if author == Author::User { datum.span } else { Span::LIBRARY } }
    }

    fn atom(&mut self, constant: Constant) -> Shape {
        Shape::Atom(self.builder.constant(constant))
    }

    fn meaning(&mut self, ident: Ident) -> Expanded<Meaning> {
        let (ident, author) = match self.scopes.lookup(ident, self.scopes.depth()) {
            Lookup::Bound(meaning) => return Ok(meaning),
            Lookup::Free(ident, author) => (ident, author),
        };
        let name = self.spelling(ident);
        if author == Author::User && self.profile.lacks_keyword(name) {
            return Ok(Meaning::Global(Global::User(ident)));
        }
        let entry = library::find(name, author).filter(|entry| entry.is_macro());
        if let Ok(special) = name.parse::<Special>()
            && (special.is_standard() || !self.has_taken(ident))
        {
            return Ok(Meaning::Special(special));
        }
        Ok(match (entry, author) {
            (Some(entry), _) if entry.is_standard() || !self.has_taken(ident) => {
                Meaning::Macro(self.library_macro(entry)?)
            }
            (_, Author::User) => Meaning::Global(Global::User(ident)),
            (_, Author::Library) => Meaning::Global(Global::Library(self.scopes.name(ident))),
        })
    }

    /// The local binding that an identifier has within some depth. Top-level names are told apart
    /// by spelling alone, so that the library's `else` is the program's.
    fn local_meaning(&self, ident: Ident, within: Depth) -> Option<Meaning> {
        match self.scopes.lookup(ident, within) {
            Lookup::Bound(Meaning::Global(_)) | Lookup::Free(..) => None,
            Lookup::Bound(meaning) => Some(meaning),
        }
    }

    /// Whether this is a word such as `else`, and not a variable that is spelt the same.
    fn is_keyword(&self, syntax: &Syntax, keyword: &str) -> bool {
        syntax.as_ident().is_some_and(|ident| {
            self.spelling(ident) == keyword
                && self.local_meaning(ident, self.scopes.depth()).is_none()
        })
    }

    /// Expands `inside` in a new scope.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scopes.depth();
        self.scopes.enter();
        let result = inside(self);
        self.scopes.leave_to(depth);
        result
    }

    /// Runs one level of a recursion over syntax, which macros can make deeper than any text.
    fn nested<T>(
        &mut self,
        span: Span,
        level: impl FnOnce(&mut Self) -> Expanded<T>,
    ) -> Expanded<T> {
        self.spend(1, span)?;
        if self.nesting == EXPANDED_NESTING {
            return Err(runaway(span, format!("nests more than {EXPANDED_NESTING} deep")));
        }
        self.nesting += 1;
        let result = with_stack(|| level(self));
        self.nesting -= 1;
        result
    }

    fn spend(&mut self, work: usize, span: Span) -> Expanded<()> {
        let left = self.fuel.checked_sub(work);
        self.fuel = left.ok_or_else(|| runaway(span, format!("takes over {EXPANSION} steps")))?;
        Ok(())
    }

    fn constant(&mut self, span: Span, constant: Constant) -> NodeId {
        let constant = self.builder.constant(constant);
        self.tree.add(span, Node::Const(constant))
    }

    fn unspecified(&mut self, span: Span) -> NodeId {
        self.constant(span, Constant::Unspecified)
    }

    /// A call of one of the library's procedures, whatever the program has done to its name.
    fn call_library(&mut self, span: Span, name: &str, operands: Vec<NodeId>) -> NodeId {
        let global = Global::Library(self.builder.symbol(name));
        let operator = self.tree.add(span, Node::Global(global));
        self.tree.add(span, Node::Call { operator, operands })
    }
}

/// A use of a special form.
#[derive(Clone, Copy)]
struct Form<'s> {
    special: Special,
    operands: &'s [Syntax],
    span: Span,
}

impl<'s> Form<'s> {
    fn new(special: Special, syntax: &'s Syntax) -> Expanded<Self> {
        let form = Self { special, operands: &[], span: syntax.span };
        match syntax.as_list() {
            Some([_, operands @ ..]) => Ok(Self { operands, ..form }),
            _ => Err(form.malformed()),
        }
    }

    fn malformed(self) -> Diagnostic {
        self.error(self.span, format!("this `{}` has the wrong shape", self.special))
    }

    /// An error in one part of the form.
    fn expected(self, what: &str, found: &Syntax) -> Diagnostic {
        self.error(found.span, format!("`{}` expects {what} here", self.special))
    }

    fn error(self, span: Span, message: String) -> Diagnostic {
        Diagnostic::syntax(span, message).with_help(format!("write {}", self.special.usage()))
    }

    fn name(self, syntax: &Syntax) -> Expanded<Ident> {
        syntax.as_ident().ok_or_else(|| self.expected("a name", syntax))
    }

    fn list<'l>(self, what: &str, syntax: &'l Syntax) -> Expanded<&'l [Syntax]> {
        syntax.as_list().ok_or_else(|| self.expected(what, syntax))
    }
}

fn runaway(span: Span, excess: String) -> Diagnostic {
    Diagnostic::syntax(span, format!("the expansion of this form {excess}"))
        .with_help("look for a macro that uses itself and never reaches a rule that stops")
}

//! Identifiers, and what each one means at the place being expanded.
//!
//! This is all there is to hygiene. Each use of a macro replaces the identifiers of its template by
//! new *aliases*. A binding of an alias captures that alias alone, and an alias that nothing binds
//! means what the identifier it replaced meant where the macro was defined.

use super::Meaning;
use crate::core::{Id, Symbol, ids};
use rustc_hash::FxHashMap;

ids! {
    /// An identifier. A binding captures only the very identifier that it binds.
    Ident,
}

/// Whose text an identifier stands in. The program and the library each have a top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Author {
    User,
    Library,
}

/// The names of one module of the program. The same spelling in two is two identifiers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Namespace(usize);

/// How many scopes enclose a place. The top level has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(usize);

impl Depth {
    pub const TOP: Depth = Depth(0);
}

/// What looking an identifier up finds.
pub enum Lookup {
    Bound(Meaning),
    /// Nothing binds it. This is the identifier that was written, before any macro replaced it.
    Free(Ident, Author),
}

#[derive(Default)]
pub struct Scopes {
    idents: Vec<Entry>,
    written: FxHashMap<(Symbol, Author, Namespace), Ident>,
    /// The namespace of the text that is being expanded.
    pub namespace: Namespace,
    /// How many namespaces there are, besides the first.
    namespaces: usize,
    /// The identifiers that each open scope binds, outermost first.
    open: Vec<Vec<Ident>>,
}

struct Entry {
    name: Symbol,
    origin: Origin,
    /// How many aliases lie between it and the identifier that was written.
    generation: usize,
    /// Its bindings in the open scopes, outermost first.
    bindings: Vec<(Depth, Meaning)>,
}

#[derive(Clone, Copy)]
enum Origin {
    Written(Author, Namespace),
    Alias { of: Ident, defined_at: Depth },
}

impl Scopes {
    /// The identifier that a symbol is in someone's text.
    pub fn written(&mut self, name: Symbol, author: Author) -> Ident {
        let namespace = if author == Author::User { self.namespace } else { Namespace::default() };
        if let Some(&ident) = self.written.get(&(name, author, namespace)) {
            return ident;
        }
        let ident = self.add(name, Origin::Written(author, namespace));
        self.written.insert((name, author, namespace), ident);
        ident
    }

    /// Starts a namespace, and gives the one that it interrupts.
    pub fn enter_namespace(&mut self) -> Namespace {
        self.namespaces += 1;
        std::mem::replace(&mut self.namespace, Namespace(self.namespaces))
    }

    /// The namespace whose text an identifier stands in, unless a macro made it.
    pub fn namespace_of(&self, ident: Ident) -> Option<Namespace> {
        match self.idents[ident.index()].origin {
            Origin::Written(_, namespace) => Some(namespace),
            Origin::Alias { .. } => None,
        }
    }

    /// What the top level of the present namespace binds, in no order.
    pub fn top_level_bindings(&self) -> impl Iterator<Item = (Ident, Meaning)> {
        let own = self.written.iter().filter(|((.., namespace), _)| *namespace == self.namespace);
        own.filter_map(|(_, &ident)| Some((ident, self.idents[ident.index()].bindings.first()?.1)))
    }

    /// A new identifier that stands for `of` in one use of a macro.
    pub fn alias(&mut self, of: Ident, defined_at: Depth) -> Ident {
        self.add(self.name(of), Origin::Alias { of, defined_at })
    }

    fn add(&mut self, name: Symbol, origin: Origin) -> Ident {
        let generation = match origin {
            Origin::Written(..) => 0,
            Origin::Alias { of, .. } => self.generation(of) + 1,
        };
        self.idents.push(Entry { name, origin, generation, bindings: Vec::new() });
        Ident::at(self.idents.len() - 1)
    }

    pub fn name(&self, ident: Ident) -> Symbol {
        self.idents[ident.index()].name
    }

    /// How many steps looking an identifier up can take.
    pub fn generation(&self, ident: Ident) -> usize {
        self.idents[ident.index()].generation
    }

    /// Whose text an identifier stands in, unless a macro made it.
    pub fn author(&self, ident: Ident) -> Option<Author> {
        match self.idents[ident.index()].origin {
            Origin::Written(author, _) => Some(author),
            Origin::Alias { .. } => None,
        }
    }

    pub fn depth(&self) -> Depth {
        Depth(self.open.len())
    }

    pub fn enter(&mut self) {
        self.open.push(Vec::new());
    }

    /// Closes every scope deeper than `depth`.
    pub fn leave_to(&mut self, depth: Depth) {
        for ident in self.open.drain(depth.0..).flatten() {
            self.idents[ident.index()].bindings.pop();
        }
    }

    /// Binds an identifier in the innermost scope, and tells whether it was new there.
    pub fn bind(&mut self, ident: Ident, meaning: Meaning) -> bool {
        let depth = self.depth();
        let bindings = &mut self.idents[ident.index()].bindings;
        let is_new = bindings.pop_if(|(at, _)| *at == depth).is_none();
        bindings.push((depth, meaning));
        if is_new && let Some(scope) = self.open.last_mut() {
            scope.push(ident);
        }
        is_new
    }

    /// Looks an identifier up in the scopes no deeper than `within`. A macro is used only inside
    /// the scope that defines it, so a depth is enough to name that scope.
    pub fn lookup(&self, mut ident: Ident, mut within: Depth) -> Lookup {
        loop {
            let Entry { origin, bindings, .. } = &self.idents[ident.index()];
            let visible = bindings.partition_point(|&(depth, _)| depth <= within);
            match (bindings[..visible].last(), *origin) {
                (Some(&(_, meaning)), _) => return Lookup::Bound(meaning),
                (None, Origin::Written(author, _)) => return Lookup::Free(ident, author),
                (None, Origin::Alias { of, defined_at }) => {
                    (ident, within) = (of, within.min(defined_at));
                }
            }
        }
    }
}

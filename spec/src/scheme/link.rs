//! Decides what each top-level name stands for, and brings in the parts of the library that a
//! program reaches. A program pays nothing for the rest.

use super::emit::Emitter;
use super::expand::{Author, Expander, Ident};
use super::library::{self, Entry, Features, Provided};
use super::tree::{Global, Node, NodeId, Tree};
use crate::core::GlobalId;
use crate::diagnostic::{Diagnostic, Span};
use crate::lower::Builder;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::ops::Range;

/// Whether more of the program may follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    Growing,
}

/// An expanded top-level form.
pub struct TopLevel {
    pub root: NodeId,
    /// The positions of all its nodes in the tree.
    pub nodes: Range<usize>,
}

/// What a top-level name stands for.
#[derive(Clone, Copy)]
pub enum Target {
    /// A variable of the program's own.
    Own(Ident),
    Provided(Provided),
}

pub struct Linker {
    extent: Extent,
    pub features: Features,
    names: Names,
    own: FxHashMap<Ident, GlobalId>,
    /// The forms of each library definition that the program reaches, by its position.
    loaded: FxHashMap<usize, Vec<NodeId>>,
    library: FxHashMap<usize, GlobalId>,
    /// The library definitions that have a global, but no forms yet to give it its value.
    undefined: Vec<&'static Entry>,
}

/// What the program does with its top-level names.
#[derive(Default)]
struct Names {
    /// Those that it defines or assigns anywhere.
    written: FxHashSet<Ident>,
    /// Those that have a value of their own by now.
    settled: FxHashSet<Ident>,
    /// The others that it has mentioned, in code that cannot have run yet.
    waiting: BTreeSet<Ident>,
}

impl Linker {
    pub fn new(extent: Extent) -> Self {
        Self {
            extent,
            features: if extent == Extent::Whole { Features::default() } else { Features::ALL },
            names: Names::default(),
            own: FxHashMap::default(),
            loaded: FxHashMap::default(),
            library: FxHashMap::default(),
            undefined: Vec::new(),
        }
    }

    /// Adds forms to the program, after the library definitions that they need.
    pub fn add(&mut self, expander: &mut Expander, forms: &[TopLevel]) -> Result<(), Diagnostic> {
        let mut early: Vec<Ident> = forms
            .iter()
            .flat_map(|form| self.names.survey(&expander.tree, form, self.extent))
            .collect();
        early.retain(|&ident| self.is_own(ident));
        expander.refuel(0);
        self.load_reached(expander, forms, &early);

        let mut emitter = Emitter::new(expander, self);
        let mut terms: Vec<_> = early.iter().filter_map(|&ident| emitter.inherit(ident)).collect();
        terms.extend(forms.iter().map(|form| emitter.top_level(form.root)));
        if emitter.linker.features.handlers && emitter.builder().program.on_error.is_none() {
            let raise = emitter.call_library(Span::LIBRARY, library::RAISE_FAULT, Vec::new());
            emitter.builder().program.on_error = Some(emitter.builder().resolve(raise)?);
        }
        let mut definitions = BTreeMap::new();
        while let Some(entry) = emitter.linker.undefined.pop() {
            let nodes = emitter.linker.load(emitter.expander, entry).to_vec();
            let terms: Vec<_> = nodes.into_iter().map(|node| emitter.value(node)).collect();
            definitions.insert(entry.position, terms);
        }
        let mut terms = definitions.into_values().flatten().chain(terms);
        terms.try_for_each(|term| expander.builder.add_form(term))
    }

    /// Expands every library definition that the forms reach, to learn which features they use.
    fn load_reached(&mut self, expander: &mut Expander, forms: &[TopLevel], early: &[Ident]) {
        let mut reached: Vec<Provided> =
            early.iter().filter_map(|&ident| self.provided(expander, ident)).collect();
        let mut unread: Vec<Range<usize>> = forms.iter().map(|form| form.nodes.clone()).collect();
        loop {
            for node in unread.drain(..).flat_map(|nodes| expander.tree.range(nodes)) {
                if let Node::Global(global) = *node
                    && let Target::Provided(provided) = self.target(expander, global)
                {
                    reached.push(provided);
                }
            }
            match reached.pop() {
                Some(Provided::Defined(entry)) => {
                    let first = expander.tree.len();
                    self.load(expander, entry);
                    self.features.note(entry);
                    unread.push(first..expander.tree.len());
                }
                Some(_) => {}
                None => return,
            }
        }
    }

    fn load(&mut self, expander: &mut Expander, entry: &'static Entry) -> &[NodeId] {
        self.loaded.entry(entry.position).or_insert_with(|| {
            let nodes = entry.forms().iter().map(|form| expander.form(form, Author::Library));
            nodes.collect::<Result<_, _>>().expect("a test expands the whole library")
        })
    }

    pub fn target(&self, expander: &Expander, global: Global) -> Target {
        match global {
            Global::User(ident) if self.is_own(ident) => Target::Own(ident),
            Global::User(ident) => {
                self.provided(expander, ident).map_or(Target::Own(ident), Target::Provided)
            }
            Global::Library(name) => {
                Target::Provided(self.in_library(expander.builder.program.symbols().name(name)))
            }
        }
    }

    /// What one of the library's own names stands for.
    pub fn in_library(&self, name: &str) -> Provided {
        library::provided(name, Author::Library, self.features)
            .unwrap_or_else(|| unreachable!("the library mentions `{name}`, which it lacks"))
    }

    fn is_own(&self, ident: Ident) -> bool {
        self.extent == Extent::Growing || self.names.written.contains(&ident)
    }

    /// What the library has under a name of the program's.
    pub fn provided(&self, expander: &Expander, ident: Ident) -> Option<Provided> {
        let name = expander.builder.program.symbols().name(expander.public_name(ident)?);
        expander.profile.provided(name, self.features)
    }

    /// Whether an earlier form may have been abandoned halfway, by an error or an interrupt.
    pub fn forms_may_be_abandoned(&self) -> bool {
        self.extent == Extent::Growing
    }

    pub fn own_global(&mut self, expander: &mut Expander, ident: Ident) -> GlobalId {
        *self.own.entry(ident).or_insert_with(|| {
            let name = expander.spelling(ident).to_owned();
            let global = expander.builder.global(&name);
            if let Some(why) = expander.profile.why_unbound(&name) {
                expander.builder.note_foreign(global, &Diagnostic::syntax(Span::LIBRARY, why));
            }
            global
        })
    }

    pub fn library_global(&mut self, builder: &mut Builder, entry: &'static Entry) -> GlobalId {
        *self.library.entry(entry.position).or_insert_with(|| {
            self.undefined.push(entry);
            builder.global(entry.name)
        })
    }
}

impl Names {
    /// Takes note of the next form, and gives the names that it may use before they are defined.
    fn survey(&mut self, tree: &Tree, form: &TopLevel, extent: Extent) -> BTreeSet<Ident> {
        let mut runs_code = true;
        if extent == Extent::Whole
            && let Node::Define(Global::User(ident), value) = *tree.get(form.root)
            && let Node::Lambda(_) | Node::Const(_) = tree.get(value)
        {
            runs_code = false;
            self.settled.insert(ident);
            self.waiting.remove(&ident);
        }
        let mut defined = Vec::new();
        for node in tree.range(form.nodes.clone()) {
            match *node {
                Node::Define(Global::User(ident), _) => defined.push(ident),
                Node::Global(Global::User(ident)) | Node::SetGlobal(Global::User(ident), _) => {
                    if !self.settled.contains(&ident) {
                        self.waiting.insert(ident);
                    }
                    if let Node::SetGlobal(..) = node {
                        self.written.insert(ident);
                    }
                }
                _ => {}
            }
        }
        if extent == Extent::Growing {
            // A definition may fail or be passed over, and the name then keeps its old meaning.
            self.waiting.extend(defined.iter().filter(|ident| !self.settled.contains(ident)));
        }
        let early = if runs_code { mem::take(&mut self.waiting) } else { BTreeSet::new() };
        self.settled.extend(defined.iter().chain(&early));
        self.written.extend(defined);
        early
    }
}

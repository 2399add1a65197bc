//! Says each node of the [`Tree`](super::tree::Tree) in the terms of the core, as leanly as the
//! whole program allows.

mod call;
mod letrec;

use super::expand::{Expander, Ident};
use super::library::{self, Provided};
use super::link::{Linker, Target};
use super::tree::{Global, Node, NodeId};
use crate::core::{Constant, ErrorPrim, GlobalId, LambdaRole, Prim, SchemePrim};
use crate::diagnostic::Span;
use crate::limits::with_stack;
use crate::lower::{Builder, ProcTerm, Term, TermId, VarId};
use rustc_hash::FxHashSet;

pub struct Emitter<'e> {
    pub expander: &'e mut Expander,
    pub linker: &'e mut Linker,
    /// The variables that the terms so far mention.
    mentioned: FxHashSet<VarId>,
    /// The variables that a `LetCc` binds itself, whose continuations cannot be called as they are.
    bare: FxHashSet<VarId>,
    /// How many of the terms so far can capture their continuation, not counting those inside
    /// a finished lambda.
    captures: usize,
}

impl<'e> Emitter<'e> {
    pub fn new(expander: &'e mut Expander, linker: &'e mut Linker) -> Self {
        Self {
            expander,
            linker,
            mentioned: FxHashSet::default(),
            bare: FxHashSet::default(),
            captures: 0,
        }
    }

    pub fn builder(&mut self) -> &mut Builder {
        &mut self.expander.builder
    }

    /// One of the program's top-level forms. Where there are prompts, it has one around it.
    pub fn top_level(&mut self, root: NodeId) -> TermId {
        let captures = self.captures;
        let body = self.value(root);
        let needs_prompt = self.captures > captures || self.linker.forms_may_be_abandoned();
        if !(self.linker.features.prompts && needs_prompt) {
            return body;
        }
        let (params, role) = (Vec::new(), LambdaRole::Library);
        let thunk = Term::Proc(ProcTerm { params, variadic: false, body, role, name: None });
        let thunk = self.term(Span::LIBRARY, thunk);
        self.call_library(Span::LIBRARY, library::TOP_LEVEL, vec![thunk])
    }

    /// Gives one of the program's variables the value that its name has in the library, if any.
    pub fn inherit(&mut self, ident: Ident) -> Option<TermId> {
        let value = self.provided(Span::LIBRARY, self.linker.provided(self.expander, ident)?);
        let global = self.linker.own_global(self.expander, ident);
        Some(self.builder().prim(Span::LIBRARY, Prim::Define(global), [value]))
    }

    pub fn value(&mut self, node: NodeId) -> TermId {
        with_stack(|| self.emit(node))
    }

    fn emit(&mut self, node: NodeId) -> TermId {
        let span = self.expander.tree.span(node);
        let term = match self.expander.tree.get(node).clone() {
            Node::Const(constant) => Term::Const(constant),
            Node::Local(var) if self.bare.contains(&var) => return self.callable(span, var),
            Node::Local(var) => Term::Var(self.mention(var)),
            Node::SetLocal(var, value) => Term::Assign(self.mention(var), self.value(value)),
            Node::Global(global) => match self.linker.target(self.expander, global) {
                Target::Own(ident) => Term::Global(self.linker.own_global(self.expander, ident)),
                Target::Provided(provided) => return self.provided(span, provided),
            },
            Node::SetGlobal(global, value) => {
                Term::Prim(Prim::SetGlobal(self.variable(global)), vec![self.value(value)])
            }
            Node::Define(global, value) => {
                Term::Prim(Prim::Define(self.variable(global)), vec![self.value(value)])
            }
            Node::Lambda(lambda) => {
                let captures = self.captures;
                let body = self.value(lambda.body);
                self.captures = captures;
                let role =
                    if span == Span::LIBRARY { LambdaRole::Library } else { LambdaRole::Procedure };
                let (params, variadic, name) = (lambda.params, lambda.variadic, lambda.name);
                Term::Proc(ProcTerm { params, variadic, body, role, name })
            }
            Node::If { test, then, otherwise } => Term::If {
                test: self.test(test),
                then: self.value(then),
                otherwise: self.value(otherwise),
            },
            Node::Or(first, second) => {
                let var = self.builder().temporary("first");
                let bindings = vec![(var, self.value(first))];
                let [test, then] = [var; 2].map(|var| self.term(span, Term::Var(var)));
                let otherwise = self.value(second);
                Term::Let { bindings, body: self.term(span, Term::If { test, then, otherwise }) }
            }
            Node::Seq(nodes) => Term::Seq(self.values(&nodes)),
            Node::Call { operator, operands } => self.call(span, operator, &operands),
            Node::Let { bindings, body } => self.bind(bindings, body),
            Node::LetRec { bindings, body } => return self.letrec(span, &bindings, body),
            Node::Body { steps, last } => return self.body(span, &steps, last),
        };
        self.term(span, term)
    }

    /// A node whose value matters only as true or false, so that an `or` need not keep it.
    fn test(&mut self, node: NodeId) -> TermId {
        let Node::Or(first, second) = *self.expander.tree.get(node) else {
            return self.value(node);
        };
        let span = self.expander.tree.span(node);
        let then = self.builder().literal(span, Constant::Boolean(true));
        let [test, otherwise] = [first, second].map(|node| with_stack(|| self.test(node)));
        self.term(span, Term::If { test, then, otherwise })
    }

    fn bind(&mut self, bindings: impl IntoIterator<Item = (VarId, NodeId)>, body: NodeId) -> Term {
        let bindings = bindings.into_iter().map(|(var, init)| (var, self.value(init))).collect();
        Term::Let { bindings, body: self.value(body) }
    }

    fn values(&mut self, nodes: &[NodeId]) -> Vec<TermId> {
        nodes.iter().map(|&node| self.value(node)).collect()
    }

    fn mention(&mut self, var: VarId) -> VarId {
        self.mentioned.insert(var);
        var
    }

    /// The variable that a definition or an assignment writes.
    fn variable(&mut self, global: Global) -> GlobalId {
        match self.linker.target(self.expander, global) {
            Target::Own(ident) => self.linker.own_global(self.expander, ident),
            Target::Provided(Provided::Defined(entry)) => {
                self.linker.library_global(&mut self.expander.builder, entry)
            }
            Target::Provided(_) => unreachable!("the library writes only what it defines"),
        }
    }

    fn provided(&mut self, span: Span, provided: Provided) -> TermId {
        match provided {
            Provided::Primitive(prim) => self.builder().literal(span, Constant::Primitive(prim)),
            Provided::Defined(entry) => {
                let global = self.linker.library_global(&mut self.expander.builder, entry);
                self.term(span, Term::Global(global))
            }
            Provided::Unsupported(lack) => self.refusal(lack.to_string()),
        }
    }

    /// A procedure that fails with this message.
    fn refusal(&mut self, message: String) -> TermId {
        let builder = self.builder();
        let message = builder.literal(Span::LIBRARY, Constant::String(message));
        let fail = Prim::Scheme(SchemePrim::Error(ErrorPrim::Unsupported));
        let proc = ProcTerm {
            params: vec![builder.variable("operands")],
            variadic: true,
            body: builder.prim(Span::LIBRARY, fail, [message]),
            role: LambdaRole::Library,
            name: None,
        };
        builder.term(Span::LIBRARY, Term::Proc(proc))
    }

    fn term(&mut self, span: Span, term: Term) -> TermId {
        self.builder().term(span, term)
    }
}

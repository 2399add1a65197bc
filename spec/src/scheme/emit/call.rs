//! Emits a call, which needs no closure when its operator is a primitive, a lambda or `call/cc`.

use super::Emitter;
use crate::core::Prim;
use crate::diagnostic::Span;
use crate::lower::{Term, TermId, VarId};
use crate::scheme::library::{self, Provided};
use crate::scheme::link::Target;
use crate::scheme::tree::{Node, NodeId};

impl Emitter<'_> {
    pub(super) fn call(&mut self, span: Span, operator: NodeId, operands: &[NodeId]) -> Term {
        if let Some((params, body)) = self.lambda_of_arity(operator, operands.len()) {
            return self.bind(params.into_iter().zip(operands.iter().copied()), body);
        }
        let target = match (self.expander.tree.get(operator), operands) {
            (&Node::Global(global), _) => Some(self.linker.target(self.expander, global)),
            (&Node::Local(var), &[value]) if self.bare.contains(&var) => {
                let continuation = self.term(span, Term::Var(var));
                return Term::ThrowCc { continuation, value: self.value(value) };
            }
            _ => None,
        };
        match (target, operands) {
            (Some(Target::Provided(Provided::Primitive(prim))), _) if prim != Prim::Apply => {
                Term::Prim(prim, self.values(operands))
            }
            (Some(Target::Provided(Provided::Defined(entry))), &[receiver])
                if entry.name == library::CALL_CC =>
            {
                self.call_cc(span, receiver)
            }
            (Some(Target::Provided(Provided::Defined(entry))), &[receiver])
                if entry.name == library::CALL_BARE
                    && let Some((params, body)) = self.lambda_of_arity(receiver, 1) =>
            {
                self.captures += 1;
                let var = self.builder().variable("continuation");
                let bare = self.term(span, Term::Var(var));
                let bindings = vec![(params[0], self.builder().prim(span, Prim::Callable, [bare]))];
                let body = Term::Let { bindings, body: self.value(body) };
                Term::LetCc { var, body: self.term(span, body) }
            }
            _ => {
                self.captures += 1;
                Term::Call { operator: self.value(operator), operands: self.values(operands) }
            }
        }
    }

    pub fn call_library(&mut self, span: Span, name: &str, operands: Vec<TermId>) -> TermId {
        let operator = self.provided(span, self.linker.in_library(name));
        self.term(span, Term::Call { operator, operands })
    }

    fn call_cc(&mut self, span: Span, receiver: NodeId) -> Term {
        self.captures += 1;
        let lambda = self.lambda_of_arity(receiver, 1).map(|(params, body)| (params[0], body));
        if let Some((var, body)) = lambda
            && !(self.linker.features.context || self.expander.tree.is_assigned(var))
        {
            self.bare.insert(var);
            return Term::LetCc { var, body: self.value(body) };
        }
        let var = self.builder().variable("continuation");
        let continuation = self.callable(span, var);
        if let Some((param, body)) = lambda {
            let body = Term::Let { bindings: vec![(param, continuation)], body: self.value(body) };
            return Term::LetCc { var, body: self.term(span, body) };
        }
        let procedure = self.builder().variable("receiver");
        let operator = self.term(span, Term::Var(procedure));
        let body = self.term(span, Term::Call { operator, operands: vec![continuation] });
        let body = self.term(span, Term::LetCc { var, body });
        Term::Let { bindings: vec![(procedure, self.value(receiver))], body }
    }

    /// A continuation as Scheme has it: a procedure, which also restores the dynamic context if
    /// anything in the program can change that.
    pub(super) fn callable(&mut self, span: Span, continuation: VarId) -> TermId {
        let continuation = self.term(span, Term::Var(continuation));
        let callable = self.builder().prim(span, Prim::Callable, [continuation]);
        if !self.linker.features.context {
            return callable;
        }
        self.call_library(span, library::WITH_CONTEXT, vec![callable])
    }

    /// The parameters and the body, if this is a lambda that takes just so many operands.
    fn lambda_of_arity(&self, node: NodeId, count: usize) -> Option<(Vec<VarId>, NodeId)> {
        match self.expander.tree.get(node) {
            Node::Lambda(lambda) if !lambda.variadic && lambda.params.len() == count => {
                Some((lambda.params.clone(), lambda.body))
            }
            _ => None,
        }
    }
}

//! Scheme with its macros and derived forms expanded away.
//!
//! How a node is best said in the core depends on the whole program, for instance on whether `car`
//! is redefined further down. So the program is expanded into this tree first, and emitted after.

use super::expand::Ident;
use crate::core::{ConstId, Id, Symbol, ids};
use crate::diagnostic::Span;
use crate::lower::VarId;
use rustc_hash::FxHashSet;

ids! {
    /// A node. Each is used in one place only.
    NodeId,
}

#[derive(Clone)]
pub enum Node {
    Const(ConstId),
    Local(VarId),
    Global(Global),
    SetLocal(VarId, NodeId),
    SetGlobal(Global, NodeId),
    Define(Global, NodeId),
    Lambda(Lambda),
    If {
        test: NodeId,
        then: NodeId,
        otherwise: NodeId,
    },
    /// The first value unless it is false, and then the second.
    Or(NodeId, NodeId),
    /// One or more nodes.
    Seq(Vec<NodeId>),
    Call {
        operator: NodeId,
        operands: Vec<NodeId>,
    },
    Let {
        bindings: Vec<(VarId, NodeId)>,
        body: NodeId,
    },
    /// Evaluates all the initialisers, and then assigns all the variables.
    LetRec {
        bindings: Vec<(VarId, NodeId)>,
        body: NodeId,
    },
    /// `letrec*`, or a body with definitions: takes the steps in order, and then evaluates `last`.
    Body {
        steps: Vec<Step>,
        last: NodeId,
    },
}

#[derive(Clone)]
pub struct Lambda {
    pub params: Vec<VarId>,
    pub variadic: bool,
    pub body: NodeId,
    pub name: Option<Symbol>,
}

/// A definition in a body, or an expression between two definitions.
#[derive(Clone, Copy)]
pub struct Step {
    pub defines: Option<VarId>,
    pub value: NodeId,
}

/// A top-level variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Global {
    /// One that the program names. Unless the program gives it a value, it is the library's.
    User(Ident),
    /// One that the library names, which nothing in the program can change.
    Library(Symbol),
}

#[derive(Default)]
pub struct Tree {
    nodes: Vec<(Node, Span)>,
    assigned: FxHashSet<VarId>,
}

impl Tree {
    pub fn add(&mut self, span: Span, node: Node) -> NodeId {
        if let Node::SetLocal(var, _) = node {
            self.assigned.insert(var);
        }
        self.nodes.push((node, span));
        NodeId::at(self.nodes.len() - 1)
    }

    pub fn get(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()].0
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.index()].1
    }

    /// How many nodes there are.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes at these positions. Each comes after those inside it.
    pub fn range(&self, positions: std::ops::Range<usize>) -> impl Iterator<Item = &Node> {
        self.nodes[positions].iter().map(|(node, _)| node)
    }

    pub fn is_lambda(&self, node: NodeId) -> bool {
        matches!(self.get(node), Node::Lambda(_))
    }

    /// Whether a variable is the target of a `set!`.
    pub fn is_assigned(&self, var: VarId) -> bool {
        self.assigned.contains(&var)
    }

    /// Names a node for messages, if it is a lambda.
    pub fn christen(&mut self, node: NodeId, name: Symbol) {
        if let (Node::Lambda(lambda), _) = &mut self.nodes[node.index()] {
            lambda.name = Some(name);
        }
    }
}

//! The core before its variables are resolved.

use crate::core::{ConstId, GlobalId, GroupKind, Label, LambdaRole, Prim, Symbol, ids};

ids! {
    /// A term. Each is used in one place only.
    TermId,
    /// A variable. Each is bound in one place only.
    VarId,
}

/// A form of the core with named variables. A form with no comment means what the
/// [`Expr`](crate::core::Expr) of that name does.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "`Expr` explains the forms")]
pub enum Term {
    Const(ConstId),
    /// A variable's value, read from its cell if it has one.
    Var(VarId),
    /// A variable's cell. Asking for it gives the variable one.
    CellOf(VarId),
    /// Writes a variable, which gives it a cell. The value is unspecified.
    Assign(VarId, TermId),
    Global(GlobalId),
    Proc(ProcTerm),
    /// Each right side is a `Proc`.
    LetRec {
        procs: Vec<(VarId, TermId)>,
        body: TermId,
    },
    /// There may be no bindings. Cells are made once all the right sides have their values.
    Let {
        bindings: Vec<(VarId, TermId)>,
        body: TermId,
    },
    If {
        test: TermId,
        then: TermId,
        otherwise: TermId,
    },
    /// One or more terms.
    Seq(Vec<TermId>),
    Call {
        operator: TermId,
        operands: Vec<TermId>,
    },
    Prim(Prim, Vec<TermId>),
    LetCc {
        var: VarId,
        body: TermId,
    },
    ThrowCc {
        continuation: TermId,
        value: TermId,
    },
    Try {
        body: TermId,
        handlers: Vec<HandlerTerm>,
    },
    Raise(Label, Vec<TermId>),
    FindHandler(Label),
    Tick {
        count: u32,
        body: TermId,
    },
    Spawn(TermId),
    Yield,
    Wait(TermId),
    /// There may be no bindings.
    Group {
        kind: GroupKind,
        bindings: Vec<(VarId, TermId)>,
        body: TermId,
    },
}

/// A procedure.
#[derive(Clone, Debug)]
pub struct ProcTerm {
    /// The parameters.
    pub params: Vec<VarId>,
    /// Whether the last parameter takes the remaining operands as a list.
    pub variadic: bool,
    /// What a call evaluates.
    pub body: TermId,
    /// What it stands for.
    pub role: LambdaRole,
    /// The name that it was defined with, for messages.
    pub name: Option<Symbol>,
}

/// One handler of a `Try`.
#[derive(Clone, Debug)]
pub struct HandlerTerm {
    /// What it answers to.
    pub label: Label,
    /// The parameters.
    pub params: Vec<VarId>,
    /// What a raise evaluates.
    pub body: TermId,
}

impl Term {
    /// The terms directly inside this one.
    pub(super) fn children(&self) -> Vec<TermId> {
        match self {
            Term::Const(_)
            | Term::Var(_)
            | Term::CellOf(_)
            | Term::Global(_)
            | Term::FindHandler(_)
            | Term::Yield => Vec::new(),
            Term::Assign(_, only)
            | Term::Proc(ProcTerm { body: only, .. })
            | Term::LetCc { body: only, .. }
            | Term::Tick { body: only, .. }
            | Term::Spawn(only)
            | Term::Wait(only) => vec![*only],
            Term::LetRec { procs: bindings, body }
            | Term::Let { bindings, body }
            | Term::Group { bindings, body, .. } => {
                bindings.iter().map(|&(_, init)| init).chain([*body]).collect()
            }
            Term::If { test, then, otherwise } => vec![*test, *then, *otherwise],
            Term::Seq(terms) | Term::Prim(_, terms) | Term::Raise(_, terms) => terms.clone(),
            Term::Call { operator, operands } => {
                [*operator].iter().chain(operands).copied().collect()
            }
            Term::ThrowCc { continuation, value } => vec![*continuation, *value],
            Term::Try { body, handlers } => {
                [*body].into_iter().chain(handlers.iter().map(|handler| handler.body)).collect()
            }
        }
    }

    /// The variables that this term itself binds.
    pub(super) fn binders(&self) -> Vec<VarId> {
        match self {
            Term::Proc(proc) => proc.params.clone(),
            Term::LetRec { procs: bindings, .. }
            | Term::Let { bindings, .. }
            | Term::Group { bindings, .. } => bindings.iter().map(|&(var, _)| var).collect(),
            Term::LetCc { var, .. } => vec![*var],
            Term::Try { handlers, .. } => {
                handlers.iter().flat_map(|handler| handler.params.clone()).collect()
            }
            _ => Vec::new(),
        }
    }
}

//! Turns terms into core expressions, with an address for each variable.

use super::builder::{Storage, Tree};
use super::captures::Captures;
use super::{HandlerTerm, Term, TermId, VarId};
use crate::core::{
    Address, ConstId, Expr, ExprId, ExprList, Handler, Id, Lambda, LambdaId, Notes, Prim, Program,
    Run, Symbol,
};
use crate::diagnostic::Span;
use crate::limits::with_stack;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::mem;

/// Adds the core of a closed term to `program`.
pub(super) fn resolve(
    tree: &Tree,
    root: TermId,
    captures: &Captures,
    unassigned: ConstId,
    program: &mut Program,
) -> ExprId {
    Resolver { tree, captures, unassigned, program, scope: Scope::default() }.expr(root)
}

struct Resolver<'a> {
    tree: &'a Tree,
    captures: &'a Captures,
    unassigned: ConstId,
    program: &'a mut Program,
    scope: Scope,
}

/// The variables that the procedure being resolved can see.
#[derive(Default)]
struct Scope {
    /// Each variable's rib, counted from the outermost, and what it is there.
    places: FxHashMap<VarId, (u32, Slot)>,
    ribs: u32,
}

#[derive(Clone, Copy)]
enum Slot {
    Index(u32),
    Sibling(LambdaId),
}

/// An expression that has no id yet, so that it can be placed beside its neighbours in a list.
struct Node(Expr, Notes);

fn node(span: Span, expr: Expr) -> Node {
    Node(expr, Notes { span, names: Vec::new() })
}

impl Resolver<'_> {
    fn term(&mut self, id: TermId) -> Node {
        let span = self.tree.span(id);
        let expr = match self.tree.get(id) {
            Term::Const(constant) => Expr::Const(*constant),
            Term::Var(var) if self.tree.storage(*var) != Storage::Direct => {
                let cell = self.variable(span, *var);
                return self.prim(span, Prim::CellRef, vec![cell]);
            }
            Term::Var(var) | Term::CellOf(var) => return self.variable(span, *var),
            Term::Assign(var, value) => return self.assign(span, *var, *value),
            Term::Global(global) => Expr::Global(*global),
            Term::Proc(_) => {
                let (lambdas, captures) = self.closures(span, &[], &[id]);
                Expr::Proc { lambda: lambdas.get(0), captures }
            }
            Term::LetRec { procs, body } => return self.letrec(span, procs, *body),
            Term::Let { bindings, body } => {
                return self.bind(span, bindings, *body, |inits, body| Expr::Let { inits, body });
            }
            &Term::Group { kind, ref bindings, body } => {
                return self.bind(span, bindings, body, |inits, body| Expr::Group {
                    kind,
                    inits,
                    body,
                });
            }
            Term::If { test, then, otherwise } => Expr::If {
                test: self.expr(*test),
                then: self.expr(*then),
                otherwise: self.expr(*otherwise),
            },
            Term::Seq(terms) if terms.len() == 1 => return self.child(terms[0]),
            Term::Seq(terms) => Expr::Seq(self.list(terms)),
            call @ Term::Call { .. } => Expr::Call(self.list(&call.children())),
            Term::Prim(prim, operands) => {
                let operands = operands.iter().map(|&operand| self.child(operand)).collect();
                return self.prim(span, *prim, operands);
            }
            Term::LetCc { var, body } => {
                let body = self.body(&[*var], *body);
                return self.named(span, &[*var], Expr::LetCc { body });
            }
            Term::ThrowCc { continuation, value } => {
                Expr::ThrowCc(self.list(&[*continuation, *value]))
            }
            Term::Try { body, handlers } => {
                let body = self.expr(*body);
                let handlers = handlers.iter().map(|handler| self.handler(handler)).collect();
                Expr::Try { body, handlers: append(&mut self.program.handlers, handlers) }
            }
            Term::Raise(label, operands) => {
                Expr::Raise { label: *label, operands: self.list(operands) }
            }
            Term::FindHandler(label) => Expr::FindHandler(*label),
            Term::Tick { count, body } => Expr::Tick { count: *count, body: self.expr(*body) },
            Term::Spawn(body) => Expr::Spawn { body: self.expr(*body) },
            Term::Yield => Expr::Yield,
            Term::Wait(mutex) => Expr::Wait(self.expr(*mutex)),
        };
        node(span, expr)
    }

    /// What the variable's rib holds: its value, or its cell if it has one.
    fn variable(&self, span: Span, var: VarId) -> Node {
        let (rib, slot) = self.scope.places[&var];
        let depth = self.scope.ribs - rib;
        let expr = match slot {
            Slot::Index(index) => Expr::Local(Address { depth, index }),
            Slot::Sibling(lambda) => Expr::Sibling { depth, lambda },
        };
        self.named(span, &[var], expr)
    }

    fn assign(&mut self, span: Span, var: VarId, value: TermId) -> Node {
        let operands = vec![self.variable(span, var), self.child(value)];
        self.prim(span, Prim::CellSet, operands)
    }

    fn bind(
        &mut self,
        span: Span,
        bindings: &[(VarId, TermId)],
        body: TermId,
        form: impl FnOnce(ExprList, ExprId) -> Expr,
    ) -> Node {
        if bindings.is_empty() {
            return self.child(body);
        }
        let (vars, inits): (Vec<_>, Vec<_>) = bindings.iter().copied().unzip();
        let inits = self.list(&inits);
        let body = self.body(&vars, body);
        self.named(span, &vars, form(inits, body))
    }

    /// The body of a form that binds `vars`. Those that need a cell are bound again, each to a new
    /// one, so that re-entering an operand makes new cells for all of them.
    fn body(&mut self, vars: &[VarId], body: TermId) -> ExprId {
        let span = self.tree.span(body);
        let celled: Vec<VarId> = vars
            .iter()
            .copied()
            .filter(|&var| self.tree.storage(var) == Storage::OwnCell)
            .collect();
        self.in_rib(vars, |this| {
            let values = celled.iter().map(|&var| this.variable(span, var)).collect();
            let body = this.with_cells(span, &celled, values, |this| this.child(body));
            this.place(body)
        })
    }

    /// Binds each of `vars` to a new cell that holds its one of `values`.
    fn with_cells(
        &mut self,
        span: Span,
        vars: &[VarId],
        values: Vec<Node>,
        body: impl FnOnce(&mut Self) -> Node,
    ) -> Node {
        if vars.is_empty() {
            return body(self);
        }
        let cells =
            values.into_iter().map(|value| self.prim(span, Prim::NewCell, vec![value])).collect();
        let inits = self.place_all(cells);
        let body = self.in_rib(vars, body);
        let body = self.place(body);
        self.named(span, vars, Expr::Let { inits, body })
    }

    /// A procedure whose name has a cell is assigned to that cell. The others are tied into knots.
    fn letrec(&mut self, span: Span, procs: &[(VarId, TermId)], body: TermId) -> Node {
        let (fixed, assigned): (Vec<_>, Vec<_>) =
            procs.iter().partition(|&&(var, _)| self.tree.storage(var) == Storage::Direct);
        let vars: Vec<VarId> = assigned.iter().map(|&(var, _)| var).collect();
        let empty = vars.iter().map(|_| node(span, Expr::Const(self.unassigned))).collect();
        let knots = self.captures.knots(&fixed);
        self.with_cells(span, &vars, empty, |this| this.knots(span, &knots, &assigned, body))
    }

    fn knots(
        &mut self,
        span: Span,
        knots: &[Vec<(VarId, TermId)>],
        assigned: &[(VarId, TermId)],
        body: TermId,
    ) -> Node {
        match knots.split_first() {
            Some((knot, later)) => {
                let (vars, procs): (Vec<_>, Vec<_>) = knot.iter().copied().unzip();
                let (lambdas, captures) = self.closures(span, &vars, &procs);
                let body = self
                    .in_rib(&vars, |this| with_stack(|| this.knots(span, later, assigned, body)));
                let body = self.place(body);
                self.named(span, &vars, Expr::LetRec { lambdas, captures, body })
            }
            None if assigned.is_empty() => self.child(body),
            None => {
                let mut steps: Vec<Node> =
                    assigned.iter().map(|&(var, proc)| self.assign(span, var, proc)).collect();
                steps.push(self.child(body));
                node(span, Expr::Seq(self.place_all(steps)))
            }
        }
    }

    /// The code of `procs`, which know one another as `siblings`, and what they capture together.
    fn closures(
        &mut self,
        span: Span,
        siblings: &[VarId],
        procs: &[TermId],
    ) -> (Run<LambdaId>, ExprList) {
        let mut free: BTreeSet<VarId> =
            procs.iter().flat_map(|&proc| self.captures.free(proc)).copied().collect();
        for sibling in siblings {
            free.remove(sibling);
        }
        let captures = self.place_all(free.iter().map(|&var| self.variable(span, var)).collect());

        // The bodies mention the lambdas' ids, so the lambdas are entered first and completed after.
        let (headings, sources): (Vec<_>, Vec<_>) =
            procs.iter().map(|&proc| self.heading(proc)).unzip();
        let lambdas: Run<LambdaId> = append(&mut self.program.lambdas, headings);
        let slots = (0..)
            .map(Slot::Index)
            .zip(&free)
            .chain(lambdas.iter().map(Slot::Sibling).zip(siblings));
        let places = slots.map(|(slot, &var)| (var, (1, slot))).collect();
        let outer = mem::replace(&mut self.scope, Scope { places, ribs: 1 });
        for (lambda, source) in lambdas.iter().zip(sources) {
            self.program.lambdas[lambda.index()].body = self.body(&source.params, source.body);
        }
        self.scope = outer;
        (lambdas, captures)
    }

    fn handler(&mut self, handler: &HandlerTerm) -> Handler {
        Handler {
            label: handler.label,
            params: self.names(&handler.params),
            body: self.body(&handler.params, handler.body),
        }
    }

    fn in_rib<T>(&mut self, vars: &[VarId], inside: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.ribs += 1;
        for (index, &var) in (0..).zip(vars) {
            self.scope.places.insert(var, (self.scope.ribs, Slot::Index(index)));
        }
        let result = inside(self);
        self.scope.ribs -= 1;
        result
    }

    fn prim(&mut self, span: Span, prim: Prim, operands: Vec<Node>) -> Node {
        node(span, Expr::Prim { prim, operands: self.place_all(operands) })
    }

    fn named(&self, span: Span, vars: &[VarId], expr: Expr) -> Node {
        Node(expr, Notes { span, names: self.names(vars) })
    }

    fn names(&self, vars: &[VarId]) -> Vec<Symbol> {
        vars.iter().map(|&var| self.tree.name(var)).collect()
    }

    fn child(&mut self, term: TermId) -> Node {
        with_stack(|| self.term(term))
    }

    fn expr(&mut self, term: TermId) -> ExprId {
        let node = self.child(term);
        self.place(node)
    }

    fn list(&mut self, terms: &[TermId]) -> ExprList {
        let nodes = terms.iter().map(|&term| self.child(term)).collect();
        self.place_all(nodes)
    }

    fn place(&mut self, node: Node) -> ExprId {
        self.place_all(vec![node]).get(0)
    }

    fn place_all(&mut self, nodes: Vec<Node>) -> ExprList {
        let (exprs, notes): (Vec<_>, Vec<_>) =
            nodes.into_iter().map(|Node(expr, notes)| (expr, notes)).unzip();
        self.program.notes.extend(notes);
        let placed = append(&mut self.program.exprs, exprs);
        self.program.outline(placed);
        placed
    }
}

impl<'a> Resolver<'a> {
    /// A procedure's lambda, all but its body, and its term.
    fn heading(&self, proc: TermId) -> (Lambda, &'a super::ProcTerm) {
        let Term::Proc(source) = self.tree.get(proc) else {
            unreachable!("a `LetRec` binds procedures only")
        };
        let lambda = Lambda {
            body: ExprId::at(0),
            params: self.names(&source.params),
            variadic: source.variadic,
            role: source.role,
            name: source.name,
            span: self.tree.span(proc),
        };
        (lambda, source)
    }
}

fn append<I: Id, T>(table: &mut Vec<T>, entries: Vec<T>) -> Run<I> {
    let start = table.len();
    table.extend(entries);
    Run::new(start..table.len())
}

//! Lowers `letrec`, which binds its names one at a time.
//!
//! Nothing runs between neighbouring procedures, so they are bound together, with no cells. Only a
//! name that a procedure mentions before it is bound needs one, which is empty until then.

use super::{Expr, Kind, Lowering, Name};
use crate::core::Constant;
use crate::diagnostic::Span;
use crate::lower::{Builder, Term, TermId, VarId};

/// What is known of a `letrec` name at one point of the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Recursive {
    /// It is not bound yet. Its `letrec` is inside `proc_depth` procedures.
    Pending { proc_depth: usize, mentioned: bool },
    /// It is bound to a `proc` expression.
    Procedure,
}

/// Names that are bound at one moment: a run of procedures, or one other value.
struct Stage {
    is_procedures: bool,
    bindings: Vec<(VarId, TermId)>,
    /// The writes to the cells of those that were mentioned early.
    writes: Vec<TermId>,
}

impl<'a> Lowering<'a> {
    /// bind • body
    pub(super) fn letrec(
        &mut self,
        span: Span,
        bindings: &'a [(Name, Expr)],
        body: &'a Expr,
    ) -> TermId {
        let vars = self.enter(bindings.iter().map(|(name, _)| name), Builder::variable);
        let pending = Recursive::Pending { proc_depth: self.proc_depth, mentioned: false };
        self.recursive.extend(vars.iter().map(|&var| (var, pending)));

        let bindings: Vec<_> = vars.into_iter().zip(bindings).collect();
        let mut cells = Vec::new();
        let stages: Vec<Stage> = bindings
            .chunk_by(|(_, (_, this)), (_, (_, next))| is_proc(this) && is_proc(next))
            .map(|run| self.stage(run, &mut cells))
            .collect();

        let body = self.body(body);
        let body = stages.into_iter().rfold(body, |rest, stage| {
            let body = self.out.seq(span, stage.writes.into_iter().chain([rest]));
            let term = match stage.is_procedures {
                true => Term::LetRec { procs: stage.bindings, body },
                false => Term::Let { bindings: stage.bindings, body },
            };
            self.out.term(span, term)
        });
        self.out.term(span, Term::Let { bindings: cells, body })
    }

    /// Lowers one stage, and adds to `cells` an empty one for each name that was mentioned early.
    fn stage(
        &mut self,
        run: &[(VarId, &'a (Name, Expr))],
        cells: &mut Vec<(VarId, TermId)>,
    ) -> Stage {
        let is_procedures = run.iter().all(|(_, (_, value))| is_proc(value));
        let mut before = Vec::new();
        if is_procedures {
            before.extend(
                run.iter().map(|&(var, _)| self.recursive.insert(var, Recursive::Procedure)),
            );
        }
        let values: Vec<_> = run.iter().map(|(_, (name, value))| self.named(name, value)).collect();
        if !is_procedures {
            before.extend(run.iter().map(|(var, _)| self.recursive.remove(var)));
        }

        let mut stage = Stage { is_procedures, bindings: Vec::new(), writes: Vec::new() };
        for ((&(var, (name, _)), value), before) in run.iter().zip(values).zip(before) {
            if let Some(Recursive::Pending { mentioned: true, .. }) = before {
                cells.push((var, self.out.literal(name.span, Constant::Unassigned)));
                stage.writes.push(self.out.term(name.span, Term::Assign(var, value)));
            } else {
                stage.bindings.push((var, value));
            }
        }
        stage
    }
}

fn is_proc(value: &Expr) -> bool {
    matches!(*value.kind, Kind::Proc(_))
}

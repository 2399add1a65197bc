//! Emits `letrec`, `letrec*` and internal definitions.
//!
//! By the report, each variable is a location that starts unassigned and is then assigned. That
//! shows only if a variable is mentioned before it has its value, or if a continuation comes back
//! into an initialiser. Where neither can happen, a variable is simply bound and needs no cell.

use super::Emitter;
use crate::core::Constant;
use crate::diagnostic::Span;
use crate::lower::{Term, TermId, VarId};
use crate::scheme::tree::{NodeId, Step};

type Bindings = Vec<(VarId, TermId)>;

/// What a body does before its last expression.
enum Stage {
    Procedures(Bindings),
    Value(VarId, TermId),
    Effect(TermId),
}

impl Emitter<'_> {
    pub(super) fn letrec(&mut self, span: Span, all: &[(VarId, NodeId)], body: NodeId) -> TermId {
        let (lambdas, others): (Vec<_>, Vec<_>) =
            all.iter().partition(|&&(_, init)| self.expander.tree.is_lambda(init));
        let captures = self.captures;
        let mut values = self.initialisers(&others);
        let is_reentrant = self.captures > captures;
        let is_premature = all.iter().any(|(var, _)| self.mentioned.contains(var));
        let (procs, reassigned): (Bindings, Bindings) =
            self.initialisers(&lambdas).into_iter().partition(|&(var, _)| {
                !(is_premature || (is_reentrant && self.expander.tree.is_assigned(var)))
            });
        let body = self.value(body);
        if !(is_reentrant || is_premature) {
            let body = self.term(span, Term::LetRec { procs, body });
            return self.term(span, Term::Let { bindings: values, body });
        }
        values.extend(reassigned);
        let cells: Vec<VarId> = values.iter().map(|&(var, _)| var).collect();
        let assignments = self.assign_together(span, values);
        let body = self.term(span, Term::Seq(vec![assignments, body]));
        let body = self.term(span, Term::LetRec { procs, body });
        self.with_unassigned(span, cells, body)
    }

    /// Evaluates all the values, and only then assigns them.
    fn assign_together(&mut self, span: Span, values: Bindings) -> TermId {
        let (mut bindings, mut assignments) = (Vec::new(), Vec::new());
        for (var, value) in values {
            let temporary = self.builder().variable("value");
            bindings.push((temporary, value));
            let value = self.term(span, Term::Var(temporary));
            assignments.push(self.term(span, Term::Assign(var, value)));
        }
        let body = self.term(span, Term::Seq(assignments));
        self.term(span, Term::Let { bindings, body })
    }

    pub(super) fn body(&mut self, span: Span, steps: &[Step], last: NodeId) -> TermId {
        let tree = &self.expander.tree;
        let is_procedure = |step: &Step| step.defines.is_some() && tree.is_lambda(step.value);
        let runs: Vec<(bool, &[Step])> = (steps
            .chunk_by(|a, b| is_procedure(a) && is_procedure(b)))
        .map(|run| (is_procedure(&run[0]), run))
        .collect();
        let captures = self.captures;
        let (mut cells, mut stages) = (Vec::new(), Vec::new());
        for (are_procedures, run) in runs {
            if are_procedures {
                self.procedures(span, run, self.captures > captures, &mut cells, &mut stages);
                continue;
            }
            let value = self.value(run[0].value);
            stages.push(match run[0].defines {
                Some(var) if self.captures > captures || self.mentioned.contains(&var) => {
                    cells.push(var);
                    Stage::Effect(self.term(span, Term::Assign(var, value)))
                }
                Some(var) => Stage::Value(var, value),
                None => Stage::Effect(value),
            });
        }
        let last = self.value(last);
        let body = stages.into_iter().rfold(last, |body, stage| {
            let term = match stage {
                Stage::Procedures(procs) => Term::LetRec { procs, body },
                Stage::Value(var, value) => Term::Let { bindings: vec![(var, value)], body },
                Stage::Effect(effect) => Term::Seq(vec![effect, body]),
            };
            self.term(span, term)
        });
        self.with_unassigned(span, cells, body)
    }

    /// Adds the stages for procedures that are defined one after another. After a re-entry they
    /// are made again, and differ from the old ones only if their variables were assigned.
    fn procedures(
        &mut self,
        span: Span,
        run: &[Step],
        is_reentrant: bool,
        cells: &mut Vec<VarId>,
        stages: &mut Vec<Stage>,
    ) {
        let definitions = run.iter().filter_map(|step| Some((step.defines?, step.value)));
        let (early, bound): (Vec<_>, Vec<_>) = definitions.partition(|&(var, _)| {
            self.mentioned.contains(&var) || (is_reentrant && self.expander.tree.is_assigned(var))
        });
        stages.push(Stage::Procedures(self.initialisers(&bound)));
        for (var, proc) in self.initialisers(&early) {
            cells.push(var);
            stages.push(Stage::Effect(self.term(span, Term::Assign(var, proc))));
        }
    }

    fn initialisers(&mut self, bindings: &[(VarId, NodeId)]) -> Bindings {
        bindings.iter().map(|&(var, init)| (var, self.value(init))).collect()
    }

    fn with_unassigned(&mut self, span: Span, vars: Vec<VarId>, body: TermId) -> TermId {
        let unassigned = |var| (var, self.builder().literal(span, Constant::Unassigned));
        let bindings = vars.into_iter().map(unassigned).collect();
        self.term(span, Term::Let { bindings, body })
    }
}

//! What can be known of procedures before they run: which one a top-level name stands for, which are
//! small enough to write out at each call, and which are loops.

use konform_spec::core::{Address, Expr, ExprId, GlobalId, Id, LambdaId, Prim, Program};
use konform_spec::limits::with_stack;
use std::collections::BTreeMap;

/// The most expressions in a procedure that is written out at each call.
const MOST_INLINED: usize = 24;

/// How many expressions are looked at to learn that a procedure is a loop.
const MOST_SEARCHED: usize = 500;

pub(super) struct Known<'p> {
    program: &'p Program,
    /// For each top-level variable that only ever holds one procedure: that, and the position of
    /// the form that defines it.
    procedures: Vec<Option<(LambdaId, usize)>>,
    /// For each form, the first from there on that may call a procedure.
    next_to_call: Vec<usize>,
    loops: BTreeMap<ExprId, bool>,
}

/// The procedure of a `letrec`, as some expression would mention it.
#[derive(Clone, Copy)]
struct Name {
    depth: u32,
    /// Its position in the rib at that depth, or `None` if it is that rib's own procedure.
    index: Option<u32>,
    params: usize,
}

impl<'p> Known<'p> {
    /// `forms` are those of the whole program, or none if it may yet grow.
    pub fn new(program: &'p Program, forms: &[ExprId]) -> Self {
        let (procedures, next_to_call, loops) = Default::default();
        let mut known = Self { program, procedures, next_to_call, loops };
        if !forms.is_empty() && !program.globals().is_empty() {
            known.survey(forms);
        }
        known
    }

    fn survey(&mut self, forms: &[ExprId]) {
        let mut writes = vec![0; self.program.globals().len()];
        for expr in self.program.exprs() {
            if let Expr::Prim { prim: Prim::Define(global) | Prim::SetGlobal(global), .. } = expr {
                writes[global.index()] += 1;
            }
        }
        self.procedures = vec![None; writes.len()];
        self.next_to_call = vec![0; forms.len()];
        let mut next_to_call = forms.len();
        for (position, &form) in forms.iter().enumerate().rev() {
            let defined = match self.program[form] {
                Expr::Prim { prim: Prim::Define(global), operands } => {
                    Some((global, self.program[operands.get(0)]))
                }
                _ => None,
            };
            match defined {
                Some((global, Expr::Proc { lambda, .. })) if writes[global.index()] == 1 => {
                    self.procedures[global.index()] = Some((lambda, position));
                }
                Some((_, Expr::Proc { .. } | Expr::Const(_))) => {}
                // An error calls its handler, if the program can have one.
                _ if self.program.on_error.is_none()
                    && self.is_plain(form, &mut { MOST_INLINED }) => {}
                _ => next_to_call = position,
            }
            self.next_to_call[position] = next_to_call;
        }
    }

    /// The procedure that `global` is sure to hold whenever a call in the form at `position` runs.
    pub fn procedure(&self, global: GlobalId, position: Option<usize>) -> Option<LambdaId> {
        let (lambda, defined_at) = (*self.procedures.get(global.index())?)?;
        (defined_at < self.next_to_call[position?]).then_some(lambda)
    }

    /// Whether a procedure is short, and makes no call and no closure.
    pub fn is_small(&self, lambda: LambdaId) -> bool {
        self.is_plain(self.program[lambda].body, &mut { MOST_INLINED })
    }

    fn is_plain(&self, expr: ExprId, budget: &mut usize) -> bool {
        use Expr::*;
        matches!(
            self.program[expr],
            Const(_) | Local(_) | Global(_) | Let { .. } | If { .. } | Seq(_) | Prim { .. }
        ) && spend(budget)
            && self.program.parts(expr).iter().all(|part| self.is_plain(part.expr, budget))
    }

    /// Whether a `letrec` has one procedure, of which every mention is a call that fits it and that
    /// gives the value of the whole `letrec`.
    pub fn is_loop(&mut self, letrec: ExprId) -> bool {
        self.is_loop_within(letrec, &mut { MOST_SEARCHED })
    }

    fn is_loop_within(&mut self, letrec: ExprId, budget: &mut usize) -> bool {
        let Expr::LetRec { lambdas, body, .. } = self.program[letrec] else { return false };
        if let Some(&answer) = self.loops.get(&letrec) {
            return answer;
        }
        let lambda = &self.program[lambdas.get(0)];
        let params = lambda.params.len();
        let (outside, inside) =
            (Name { depth: 0, index: Some(0), params }, Name { depth: 1, index: None, params });
        let answer = lambdas.len() == 1
            && !lambda.variadic
            && with_stack(|| {
                self.only_jumps(body, outside, true, budget)
                    && self.only_jumps(lambda.body, inside, true, budget)
            });
        // A search that was cut short may yet succeed with a budget of its own.
        if answer || *budget > 0 {
            self.loops.insert(letrec, answer);
        }
        answer
    }

    /// Whether `expr` mentions `name` only as the operator of tail calls that fit it.
    fn only_jumps(&mut self, expr: ExprId, name: Name, is_tail: bool, budget: &mut usize) -> bool {
        let program = self.program;
        if program.reach(expr) <= name.depth {
            return true;
        }
        if !spend(budget) || self.mentions(expr, name) {
            return false;
        }
        let mut parts = program.parts(expr);
        // The parts from this position on give the form's own value.
        let first_tail = match program[expr] {
            Expr::Call(_) if self.mentions(parts[0].expr, name) => {
                parts = &parts[1..];
                if !is_tail || parts.len() != name.params {
                    return false;
                }
                parts.len()
            }
            Expr::LetRec { lambdas, captures, .. } => {
                if let Some(index) = captures.iter().position(|it| self.mentions(it, name)) {
                    let inside = Name { depth: 1, index: Some(index as u32), ..name };
                    if !(self.is_loop_within(expr, budget)
                        && self.only_jumps(program[lambdas.get(0)].body, inside, is_tail, budget))
                    {
                        return false;
                    }
                }
                parts = &parts[captures.len()..];
                0
            }
            Expr::If { .. } => 1,
            Expr::Let { .. } | Expr::Seq(_) => parts.len() - 1,
            _ => parts.len(),
        };
        parts.iter().enumerate().all(|(index, part)| {
            let name = Name { depth: name.depth + part.ribs, ..name };
            with_stack(|| self.only_jumps(part.expr, name, is_tail && index >= first_tail, budget))
        })
    }

    fn mentions(&self, expr: ExprId, name: Name) -> bool {
        match self.program[expr] {
            Expr::Local(Address { depth, index }) => {
                (depth, Some(index)) == (name.depth, name.index)
            }
            Expr::Sibling { depth, .. } => (depth, None) == (name.depth, name.index),
            _ => false,
        }
    }
}

/// Takes one from a budget, unless it is used up.
fn spend(budget: &mut usize) -> bool {
    budget.checked_sub(1).map(|left| *budget = left).is_some()
}

//! Tells what lowering added from what was written. Lowering gives an added form the span of the
//! text that it serves, whereas a written form's span is wider than any of its parts'.

use super::forms::Writer;
use super::{Printer, Sketch};
use crate::core::{Constant, Expr, ExprId, LambdaRole, Prim};
use crate::diagnostic::Span;
use crate::language::Family;

impl Printer<'_> {
    /// Whether an operation on a cell stands for the use of a variable. Only EOPL has others.
    pub fn is_implicit(&self, site: ExprId) -> bool {
        let first = self.program.parts(site).first();
        self.family != Family::Eopl
            || first.is_some_and(|first| self.program.span(first.expr) == self.program.span(site))
    }

    /// Whether `expr` finds the cell that the form around it will read or write for a variable.
    pub fn is_address_of_variable(&self, expr: ExprId) -> bool {
        let is_variable = matches!(self.program[expr], Expr::Local(_) | Expr::Global(_));
        self.form_around(expr).is_some_and(|form| match self.program[form] {
            Expr::Prim { prim: Prim::CellRef | Prim::CellSet, operands, .. } => {
                is_variable && self.is_implicit(form) && operands.get(0) == expr
            }
            _ => false,
        })
    }
}

impl Writer<'_> {
    /// What was written, if `sketch` is only something that lowering put around it.
    pub fn unwrapped(&self, sketch: &Sketch) -> Option<Sketch> {
        let (program, site) = (self.program, sketch.site()?);
        let index = match program[site] {
            Expr::Prim { prim: Prim::Test(_) | Prim::RequireProc | Prim::Callable, .. } => 0,
            Expr::Prim { prim: Prim::NewCell, .. } if self.printer.is_implicit(site) => 0,
            // A variable that is passed by need, or that a `letrec` may not have bound yet.
            Expr::If { test, .. } => match program[test] {
                Expr::Prim { prim: Prim::IsThunk, .. } => 2,
                Expr::Prim { prim: Prim::IsAssigned, .. } => 1,
                _ => return None,
            },
            Expr::Let { inits, .. } if inits.iter().all(|init| self.gives_cell(init)) => {
                inits.len()
            }
            Expr::LetRec { captures, .. } if self.binds_helpers(sketch) => captures.len(),
            // An operand that is passed by need, and the place where its value will be kept.
            Expr::Let { inits, .. } if inits.iter().any(|init| self.is_thunk(init)) => 0,
            // Once values have been substituted, only the closure can show them.
            Expr::Proc { lambda, .. } if self.is_thunk(site) => {
                let is_untouched = matches!(sketch, Sketch::Text(_));
                return is_untouched.then_some(Sketch::Text(program[lambda].body));
            }
            // The ticks before a group are as much its own as those inside it.
            Expr::Seq(parts) if parts.len() == 2 && self.binds_temporaries(parts.get(1)) => {
                return self
                    .is_bare_tick(&sketch.part(program, 0))
                    .then(|| sketch.part(program, 1));
            }
            _ => return None,
        };
        Some(sketch.part(program, index))
    }

    /// Whether this is what binds the helpers of a program's derived forms.
    pub fn binds_helpers(&self, sketch: &Sketch) -> bool {
        let Some(Expr::LetRec { lambdas, .. }) = self.expr(sketch) else { return false };
        self.printer.family == Family::Eopl
            && lambdas.iter().any(|lambda| self.program[lambda].role == LambdaRole::Library)
    }

    fn is_thunk(&self, site: ExprId) -> bool {
        matches!(self.program[site], Expr::Proc { lambda, .. }
            if self.program[lambda].role == LambdaRole::Thunk)
    }

    /// The parts of a sequence that were written. A check stays if it is the next thing to be done.
    pub fn statements(&self, parts: Vec<Sketch>, is_outermost: bool) -> Vec<Sketch> {
        let is_shown = |&index: &usize| match index.checked_sub(1) {
            _ if self.is_check(&parts[index]) => index == 0 && is_outermost,
            Some(before) => !self.is_result_of(&parts[index], &parts[before]),
            None => true,
        };
        (0..parts.len()).filter(is_shown).map(|index| parts[index].clone()).collect()
    }

    /// Whether `part` is the value that a language gives to `effect`, such as `print`'s dummy.
    fn is_result_of(&self, part: &Sketch, effect: &Sketch) -> bool {
        let range = |sketch: &Sketch| self.program.span(sketch.site()?).range();
        let (Some(result), Some(whole)) = (range(part), range(effect)) else { return false };
        let is_inside = whole.start <= result.start && result.end <= whole.end;
        match self.printer.family {
            _ if self.is_bare_tick(effect) => false,
            Family::Eopl => result == whole && matches!(self.expr(part), Some(Expr::Const(_))),
            Family::Plcc => is_inside,
            Family::Scheme => false,
        }
    }

    /// Whether this only makes sure that what follows can be done.
    pub fn is_check(&self, sketch: &Sketch) -> bool {
        use Prim::{RequireAssignable, RequireProc};
        matches!(
            self.expr(sketch),
            Some(Expr::FindHandler(_) | Expr::Prim { prim: RequireProc | RequireAssignable, .. })
        )
    }

    /// Whether a `let`'s right side only moves a variable into a cell.
    pub fn gives_cell(&self, init: ExprId) -> bool {
        matches!(self.program[init], Expr::Prim { prim: Prim::NewCell, operands, .. }
            if self.printer.is_implicit(init) && matches!(self.program[operands.get(0)], Expr::Local(_)))
    }

    pub fn binds_temporaries(&self, site: ExprId) -> bool {
        matches!(self.program[site], Expr::Let { .. } | Expr::Group { .. })
            && self.program.symbols().is_uninterned(self.program.names(site)[0])
    }

    /// Whether a thread's argument is the dummy that `spawn` gives, and not an operand of `fork`.
    pub fn is_spawn(&self, site: ExprId) -> bool {
        self.program.span(self.program.parts(site)[1].expr) == self.program.span(site)
    }

    /// Whether an `If` is Scheme's `or` in a place where only its truth matters.
    pub fn is_or(&self, site: ExprId) -> bool {
        let (span, then) = (self.program.span(site), self.program.parts(site)[1].expr);
        span != Span::LIBRARY
            && self.program.span(then) == span
            && self.constant(&Sketch::Text(then)) == Some(&Constant::Boolean(true))
    }

    /// `e`, if `sketch` is `•; e`.
    pub fn after_ticks(&self, mut sketch: Sketch) -> Sketch {
        while matches!(self.expr(&sketch), Some(Expr::Seq(parts)) if parts.len() == 2)
            && self.is_bare_tick(&sketch.part(self.program, 0))
        {
            sketch = sketch.part(self.program, 1);
        }
        sketch
    }

    /// Whether this pays ticks and does nothing else.
    pub fn is_bare_tick(&self, sketch: &Sketch) -> bool {
        matches!(self.expr(sketch), Some(Expr::Tick { body, .. }) if self.is_nothing(&Sketch::Text(body)))
    }

    pub fn is_nothing(&self, sketch: &Sketch) -> bool {
        self.constant(sketch) == Some(&Constant::Unspecified)
    }

    fn constant(&self, sketch: &Sketch) -> Option<&Constant> {
        let Expr::Const(constant) = self.expr(sketch)? else { return None };
        Some(&self.program[constant])
    }

    pub fn expr(&self, sketch: &Sketch) -> Option<Expr> {
        Some(self.program[sketch.site()?])
    }
}

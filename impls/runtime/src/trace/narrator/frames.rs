//! Finds the frames that wait in the program's own text.

use super::groups::Member;
use super::{Narrator, Run, View, primitive_of};
use crate::{Cont, Field, Value};
use konform_spec::core::{Expr, ExprId, Part, Prim, Program};
use konform_spec::diagnostic::Span;
use konform_spec::show::{Printer, Sketch};
use konform_spec::trace::story::{Fill, ObjectId, WaitingId};
use std::rc::Rc;

/// How a stretch of the library's frames is written.
const LIBRARY_WORK: &str = "… □ …   (in a built-in procedure)";

/// A continuation, as the story has it.
#[derive(Clone, Default)]
pub(super) struct Known {
    pub stack: Option<WaitingId>,
    /// The variables of the form at its top.
    pub env: Option<ObjectId>,
    /// The form that will make use of its value.
    pub user: Option<Span>,
    /// The operand of a group that it runs, if it runs one.
    pub member: Option<Rc<Member>>,
}

impl Narrator {
    /// The continuation `top`. Its frames that are new were pushed in the environment `env`.
    pub(super) fn known(&mut self, view: &mut View, top: Cont, env: Option<ObjectId>) -> Known {
        let (mut new, mut next) = (Vec::new(), Some(top));
        while let Some(cont) = next.filter(|it| !self.notes.frames.contains_key(&it.to_word())) {
            let (frame, operands) = view.frame_with_operands(cont);
            next = frame.below;
            new.push((cont, frame, operands));
        }
        let run = Run { rt: view.rt, numbers: &view.recorder.numbers };
        // A thread that has not begun is the frame that starts it, over its end.
        let start = new.iter().rev().nth(1).and_then(|(_, frame, _)| {
            let Some(Sketch::Text(first)) = frame.work else { return None };
            self.start_of_operand(
                run,
                &view.recorder.printer,
                first,
                frame.env.and_then(|it| self.notes.scope(it.1)),
            )
        });
        for (cont, frame, operands) in new.into_iter().rev() {
            let env = frame.env.map_or(env, |(_, own)| self.notes.scope(own));
            let known = match (frame.work, frame.below) {
                (Some(work), Some(below)) => {
                    let below = Known { env, ..self.notes.frames[&below.to_word()].clone() };
                    self.over(run, &view.recorder.printer, &work, &operands, below)
                }
                _ => start.clone().unwrap_or_default(),
            };
            self.notes.frames.insert(cont.to_word(), known);
        }
        self.notes.frames[&top.to_word()].clone()
    }

    /// `below`, with one more frame of the engine on it.
    fn over(
        &mut self,
        run: Run,
        printer: &Printer,
        work: &Sketch,
        operands: &[Value],
        below: Known,
    ) -> Known {
        let program = run.rt.program;
        let Some((form, awaited)) = awaiting(printer, program, work, operands) else {
            return below;
        };
        let (span, parts) = (program.span(form), program.parts(form));
        if primitive_of(program[form]).is_some_and(passes_on) && printer.is_implicit(form) {
            return below;
        }
        if !self.is_written(run, form) {
            let is_shown = below.user.is_some_and(|it| self.teller.listing.place(it).is_none());
            let stack = match is_shown {
                true => below.stack,
                false => Some(self.teller.push(LIBRARY_WORK.into(), span, None, below.stack)),
            };
            return Known { stack, user: Some(span), ..below };
        }
        let hole = self.text.span(program, parts[awaited].expr);
        if !self.teller.listing.is_inside(hole, span) {
            let is_idle = matches!(program[form], Expr::Seq(_));
            return Known { user: if is_idle { below.user } else { Some(span) }, ..below };
        }
        let mut fills = self.fills(run, form, operands);
        if let Expr::Seq(_) = program[form] {
            let over = parts[..awaited].iter().map(|part| program.span(part.expr));
            let over = over.filter(|&it| it != hole && self.teller.listing.is_inside(it, span));
            fills.extend(over.reduce(Span::to).map(|over| (over, Fill::Gone)));
        }
        fills.push((hole, Fill::Hole));
        let work = self.teller.quote(span, &fills);
        let stack = Some(self.teller.push(work, span, below.env, below.stack));
        Known { stack, user: Some(span), ..below }
    }

    /// What stands for the first parts of a form, which have these values.
    pub(super) fn fills(&mut self, run: Run, form: ExprId, values: &[Value]) -> Vec<(Span, Fill)> {
        let program = run.rt.program;
        let fill = |(part, &value): (&Part, &Value)| {
            let value = self.value(run, value);
            self.teller.fill(self.text.span(program, part.expr), &value)
        };
        program.parts(form).iter().zip(values).filter_map(fill).collect()
    }
}

/// The form that a frame works on, and the position of the part that it waits for.
pub(super) fn awaiting(
    printer: &Printer,
    program: &Program,
    work: &Sketch,
    operands: &[Value],
) -> Option<(ExprId, usize)> {
    let around = |parts: &[Sketch]| printer.form_around(parts.first()?.site()?);
    match work {
        Sketch::Form(form, _) if matches!(program[*form], Expr::Group { .. }) => None,
        Sketch::Form(form, _) => Some((*form, operands.len())),
        Sketch::If(branches) => Some((around(&branches[..])?, 0)),
        Sketch::Try(_, bodies) => Some((around(bodies)?, 0)),
        Sketch::Seq(rest) => around(rest).map(|it| (it, program.parts(it).len() - rest.len() - 1)),
        _ => None,
    }
}

/// Whether a primitive that lowering adds only checks its operand, or wraps it.
pub(super) fn passes_on(prim: Prim) -> bool {
    matches!(prim, Prim::Test(_) | Prim::RequireProc | Prim::Callable | Prim::NewCell)
}

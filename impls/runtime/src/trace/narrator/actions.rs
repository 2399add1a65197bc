//! Tells what an engine is about to do from one state, and what came of it from the next.

use super::frames::{Known, awaiting, passes_on};
use super::scopes::Entered;
use super::text::variable;
use super::{Focus, Narrator, Run, primitive_of, record};
use crate::heap::Kind;
use crate::{Closure, Value};
use konform_spec::core::{Expr, ExprId, LambdaRole, Prim, Program, Side};
use konform_spec::diagnostic::Span;
use konform_spec::language::Family;
use konform_spec::show::{Printer, Sketch};
use konform_spec::trace::story::{Action, Fill, ObjectId, Place, Scene};

/// What the engine is about to do.
#[derive(Clone)]
pub(super) enum Due {
    /// Something whose outcome is known already.
    Sure(Action),
    /// Makes a closure in this environment.
    Close(Option<ObjectId>),
    /// Applies a primitive, or calls what may be one, with so many bytes printed.
    Apply(usize),
    Read(Option<Place>),
    Throw,
    Raise,
    Spawn,
}

impl Narrator {
    /// Takes an expression that is about to be evaluated for `cont`.
    pub(super) fn begin(&mut self, run: Run, printer: &Printer, expr: ExprId, cont: &Known) {
        let program = run.rt.program;
        let due = match program[expr] {
            Expr::Proc { .. } => Due::Close(self.here.env),
            Expr::Group { .. } => return self.begin_group(run, expr),
            _ if !self.is_written(run, expr) => return,
            Expr::Spawn { .. } => Due::Spawn,
            Expr::Yield => Due::Sure(Action::Yield),
            Expr::Global(_)
                if self.is_assigned(run, expr) && !printer.is_address_of_variable(expr) =>
            {
                Due::Read(None)
            }
            Expr::Prim { operands, .. } | Expr::Raise { operands, .. } if operands.is_empty() => {
                return self.act(run, printer, expr, &[], cont);
            }
            _ => return,
        };
        self.due = Some((self.scene(program.span(expr)), due));
    }

    /// Takes a value, the last of `operands`, that is about to be given to a frame over `below`.
    pub(super) fn resume(
        &mut self,
        run: Run,
        printer: &Printer,
        work: &Sketch,
        operands: &[Value],
        below: &Known,
    ) {
        let (program, (&value, earlier)) =
            (run.rt.program, operands.split_last().expect("it has the value"));
        let Some((form, _)) = awaiting(printer, program, work, earlier) else { return };
        match program[form] {
            Expr::If { test, then, otherwise } => {
                let is_check =
                    matches!(primitive_of(program[test]), Some(Prim::IsThunk | Prim::IsAssigned));
                let (whole, test) = (program.span(form), self.text.span(program, test));
                if !is_check && self.teller.listing.is_inside(test, whole) {
                    let next = if value.is_true() { then } else { otherwise };
                    let next = match program[next] {
                        // The next clause of a `cond`.
                        Expr::If { test, .. } if program.span(next) == whole => program.span(test),
                        _ => self.text.span(program, next),
                    };
                    let is_new = next != test && self.teller.listing.is_inside(next, whole);
                    let scene = Scene { stack: below.stack, ..self.scene(test) };
                    self.tell(run, scene, Action::Branch(value.is_true(), is_new.then_some(next)));
                }
            }
            Expr::Seq(_) | Expr::Try { .. } | Expr::Let { .. } => {}
            _ if operands.len() == program.parts(form).len() => {
                self.act(run, printer, form, operands, below)
            }
            _ => {}
        }
    }

    /// Takes the value that is about to be given to `end`, the last frame of a thread.
    pub(super) fn end_thread(&mut self, run: Run, value: Value, end: &Known) {
        if let Some(member) = &end.member {
            return self.groups.ends(member);
        }
        let action = match self.here.thread.as_str() {
            "main" if value == Value::UNSPECIFIED || std::mem::take(&mut self.has_defined) => {
                return;
            }
            "main" => Action::Answer(self.value(run, value)),
            _ => Action::Finish,
        };
        self.tell(run, self.here.clone(), action);
    }

    /// Takes a form whose operands all have their values.
    fn act(&mut self, run: Run, printer: &Printer, form: ExprId, values: &[Value], below: &Known) {
        let (program, printed) = (run.rt.program, run.rt.transcript.text().len());
        let span = program.span(form);
        let prim = primitive_of(program[form]);
        self.makes_reference = prim == Some(Prim::NewCell) && !printer.is_implicit(form);
        let mutex = values.first().copied().filter(|it| it.is(Kind::Mutex));
        let due = match (program[form], prim, mutex) {
            (Expr::Wait(_), _, Some(mutex)) => {
                self.notes.holders.entry(mutex.0).or_insert_with(|| self.here.thread.clone());
                self.object(run, mutex).map(|it| Due::Sure(Action::Wait(it)))
            }
            (_, Some(Prim::Signal), Some(mutex)) => {
                self.notes.holders.remove(&mutex.0);
                let next = run.rt.waiters(mutex).into_iter().next();
                self.notes.holders.extend(next.map(|next| (mutex.0, next)));
                self.object(run, mutex).map(|it| Due::Sure(Action::Signal(it)))
            }
            // A jump matters to the program even if the library makes it.
            (Expr::ThrowCc(_), ..) => Some(Due::Throw),
            (Expr::Raise { .. }, ..) => Some(Due::Raise),
            (Expr::Call(_), ..) if values[0].is(Kind::Continuation) => Some(Due::Throw),
            _ if !self.is_written(run, form) => None,
            (Expr::Call(_), ..) if starts_thread(program, printer, form) => None,
            (_, Some(prim), _) => self.primitive(run, printer, form, prim, values, below),
            _ => Some(Due::Apply(printed)),
        };
        let Some(due) = due else { return };
        let is_variable =
            matches!(prim, Some(Prim::CellRef | Prim::CellSet)) && printer.is_implicit(form);
        let mut fills = self.fills(run, form, values);
        let first = program.parts(form).first().map(|part| self.text.span(program, part.expr));
        fills.retain(|&(part, _)| !is_variable || Some(part) != first);
        let code = self.teller.quote(span, &fills);
        self.due = Some((Scene { span, code, stack: below.stack, ..self.here.clone() }, due));
    }

    fn primitive(
        &mut self,
        run: Run,
        printer: &Printer,
        form: ExprId,
        prim: Prim,
        values: &[Value],
        below: &Known,
    ) -> Option<Due> {
        let (rt, program) = (run.rt, run.rt.program);
        let is_check =
            |prim| matches!(prim, Prim::IsThunk | Prim::IsAssigned | Prim::RequireAssignable);
        let user = printer.form_around(form).and_then(|it| primitive_of(program[it]));
        let field = match prim {
            Prim::PairRef(side) | Prim::PairSet(side) => usize::from(side == Side::Right),
            _ => 0,
        };
        let is_kept = prim == Prim::CellSet && self.is_bare_name(program.span(form));
        let mut place = || Some((self.object(run, values[0])?, field));
        Some(match (prim, values) {
            _ if is_check(prim) || user.is_some_and(is_check) => return None,
            _ if passes_on(prim) && (prim != Prim::NewCell || printer.is_implicit(form)) => {
                return None;
            }
            (Prim::CellRef | Prim::PairRef(_), &[object]) => {
                let place = place();
                let is_variable =
                    prim == Prim::CellRef && printer.is_implicit(form) && object.is(Kind::Cell);
                let closure = is_variable.then(|| Closure::of(rt.heap.item(object, 0))).flatten();
                // A procedure's name is hardly a variable, unless something assigns it.
                let is_name = closure.is_some_and(|it| {
                    program[it.lambda()].role == LambdaRole::Thunk
                        || !self.is_assigned(run, program.parts(form)[0].expr)
                });
                (!is_name).then_some(Due::Read(place))?
            }
            // A `letrec` or an inner `define` gives a variable its first value.
            (Prim::CellSet, &[cell, value])
                if cell.is(Kind::Cell) && rt.heap.item(cell, 0) == Value::UNASSIGNED =>
            {
                let name = rt.symbol_name(variable(program, program.parts(form)[0].expr)?);
                Due::Sure(Action::Define(name.to_owned(), self.value(run, value)))
            }
            (Prim::CellSet, &[_, value]) if is_kept => {
                Due::Sure(Action::Remember(self.value(run, value)))
            }
            (Prim::CellSet | Prim::PairSet(_), &[_, value]) => {
                Due::Sure(Action::Write(place(), self.value(run, value)))
            }
            (Prim::SetGlobal(_), &[value]) => {
                Due::Sure(Action::Write(None, self.value(run, value)))
            }
            (Prim::Define(global), &[value]) => {
                self.text.globals.contains(&global).then_some(())?;
                self.has_defined = self.teller.listing.family == Family::Plcc;
                let name = program.global_name(global).to_owned();
                Due::Sure(Action::Define(name, self.value(run, value)))
            }
            // What a derived form works out on the way is not its value.
            _ if below.user == Some(program.span(form)) => return None,
            _ => Due::Apply(rt.transcript.text().len()),
        })
    }

    /// Whether the text is only a variable. A write there is that of call by need.
    fn is_bare_name(&self, span: Span) -> bool {
        !self.teller.quote(span, &[]).contains([' ', '(', '='])
    }

    fn is_assigned(&self, run: Run, expr: ExprId) -> bool {
        variable(run.rt.program, expr).is_some_and(|name| self.text.assigned.contains(&name))
    }

    /// Tells what came of the last state, given the next one and any rib that is new in it.
    pub(super) fn settle(&mut self, run: Run, next: Option<&Focus>, entered: Option<Entered>) {
        let (rt, program) = (run.rt, run.rt.program);
        let due = self.due.take();
        if let Some(entered) = entered {
            let (span, action) = match entered {
                Entered::Form(form) => (program.span(form), Action::Bind),
                Entered::Handler => (Span::LIBRARY, Action::Catch),
                Entered::Procedure(lambda) => match &program[lambda] {
                    thunk if thunk.role == LambdaRole::Thunk => {
                        (thunk.span, Action::Force(thunk.span))
                    }
                    procedure => (procedure.span, Action::Call),
                },
            };
            let scene = match due {
                Some((Scene { span, code, .. }, _)) if !code.is_empty() => {
                    Scene { span, code, ..self.here.clone() }
                }
                _ if let Entered::Form(form) = entered => {
                    let body =
                        program.parts(form).last().map(|it| (program.span(it.expr), Fill::Gone));
                    Scene { code: self.teller.quote(span, body.as_slice()), ..self.scene(span) }
                }
                _ => self.scene(span),
            };
            return self.tell(run, scene, action);
        }
        let Some((mut scene, due)) = due else { return };
        let value = if let Some(&Focus::Value(value)) = next { Some(value) } else { None };
        let action = match (due, value) {
            (Due::Sure(action), _) => action,
            (Due::Spawn, _) => Action::Spawn(rt.youngest_thread()),
            (Due::Close(env), Some(value)) if Closure::of(value).is_some() => {
                self.notes.scopes.insert(record(value.0), env);
                return;
            }
            (Due::Read(place), Some(value)) => Action::Read(place, self.value(run, value)),
            // The library's own jumps carry its procedures.
            (Due::Throw, Some(value)) if scene.code.is_empty() && value.is(Kind::Closure) => return,
            (due @ (Due::Throw | Due::Apply(_)), Some(value))
                if matches!(due, Due::Throw) || scene.stack != self.here.stack =>
            {
                (scene.stack, scene.env) = (self.here.stack, self.here.env);
                Action::Throw(self.value(run, value))
            }
            (Due::Apply(printed), Some(value)) => match rt.transcript.text().get(printed..) {
                Some(text) if !text.is_empty() => Action::Print(text.to_owned()),
                _ => Action::Compute((value != Value::UNSPECIFIED).then(|| self.value(run, value))),
            },
            (Due::Apply(_), None) if next.is_some() => Action::CallLibrary,
            _ => return,
        };
        self.tell(run, scene, action);
    }
}

/// Whether a call is the one with which a spawned thread begins.
fn starts_thread(program: &Program, printer: &Printer, call: ExprId) -> bool {
    let mut around =
        std::iter::successors(printer.form_around(call), |&it| printer.form_around(it));
    let outer = around.find(|&it| !matches!(program[it], Expr::Tick { .. }));
    outer.is_some_and(|it| matches!(program[it], Expr::Spawn { .. }))
}

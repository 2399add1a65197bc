//! Makes environments of an engine's ribs, as a course draws them: a call's variables extend the
//! environment in which its procedure was made.

use super::text::variable;
use super::{Narrator, Run, View, primitive_of, record};
use crate::{Env, Field, Value};
use konform_spec::core::{Expr, ExprId, LambdaId, LambdaRole, Prim, Program};
use konform_spec::show::Printer;
use konform_spec::trace::story;

/// Why there is a new rib, if the program's text says that there is one.
#[derive(Clone, Copy)]
pub(super) enum Entered {
    Form(ExprId),
    Procedure(LambdaId),
    Handler,
}

impl Narrator {
    /// Notes the innermost rib of `env`, if it is new. `body` is the first expression under it.
    pub(super) fn enter(&mut self, view: &View, body: ExprId, env: Env) -> Option<Entered> {
        let (rt, printer, rib) = (view.rt, &view.recorder.printer, env.to_word());
        if env == Env::EMPTY || self.notes.scopes.contains_key(&record(rib)) {
            return None;
        }
        let (run, program) = (Run { rt, numbers: &view.recorder.numbers }, rt.program);
        let outer = self.notes.scope(Env::from_word(rt.heap.field(rib, 0)));
        self.notes.scopes.insert(record(rib), outer);
        let values = || rt.heap.items(Value(rib)).skip(1);
        let (entered, names) = match printer.form_around(body) {
            None => {
                let lambda = *self.text.lambdas.get(&body)?;
                self.text.is_written(program, lambda).then_some(())?;
                (Entered::Procedure(lambda), &program[lambda].params[..])
            }
            Some(form) if !self.is_written(run, form) => return None,
            Some(form) => match program[form] {
                Expr::Try { handlers, .. } => {
                    let handler = handlers.iter().find(|&it| program[it].body == body)?;
                    (Entered::Handler, &program[handler].params[..])
                }
                Expr::LetRec { lambdas, .. }
                    if program[lambdas.get(0)].role == LambdaRole::Library =>
                {
                    return None;
                }
                _ => (Entered::Form(form), program.names(form)),
            },
        };
        let written =
            names.iter().zip(values()).filter(|(it, _)| !program.symbols().is_uninterned(**it));
        let mut written: Vec<_> =
            written.map(|(&name, value)| (rt.symbol_name(name), value)).collect();
        written.retain(|(name, _)| self.teller.listing.mentions(name));
        // The procedures of a `letrec` close over the very environment that holds them.
        let is_letrec =
            matches!(entered, Entered::Form(it) if matches!(program[it], Expr::LetRec { .. }));
        let closures = values().next().filter(|_| is_letrec).map(|first| record(first.0));
        if let Entered::Form(form) = entered {
            if written.is_empty() {
                self.notes.scopes.extend(closures.map(|it| (it, outer)));
                return None;
            }
            if moves_into_cells(program, printer, form) {
                for (name, cell) in written {
                    let cell = self.value(run, cell);
                    self.teller.rebind(outer?, name, cell);
                }
                return None;
            }
        }
        let unset = story::Value::Atom(String::new());
        let fields = written.iter().map(|&(name, _)| (name.to_owned(), unset.clone()));
        let scope = self.teller.bind(fields.collect(), outer);
        self.notes.scopes.insert(record(rib), Some(scope));
        self.notes.scopes.extend(closures.map(|it| (it, Some(scope))));
        for (position, (_, value)) in written.into_iter().enumerate() {
            let value = self.value(run, value);
            self.teller.fill_variable(scope, position, value);
        }
        Some(entered)
    }
}

/// Whether a form only gives cells to variables that have just been bound.
fn moves_into_cells(program: &Program, printer: &Printer, form: ExprId) -> bool {
    let Expr::Let { inits, .. } = program[form] else { return false };
    inits.iter().zip(program.names(form)).all(|(init, &name)| {
        primitive_of(program[init]) == Some(Prim::NewCell)
            && printer.is_implicit(init)
            && variable(program, program.parts(init)[0].expr) == Some(name)
    })
}

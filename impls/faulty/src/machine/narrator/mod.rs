//! Tells the story of a run on the plain machine, so that a mistake can be watched.

mod frames;
mod memory;

use super::store::{Cell, Cont, Env, Value};
use super::{Control, Machine, Step, Stop};
use crate::tree::{self, Expr, Form, Name, Tree, scheme};
use frames::Known;
use konform_spec::core::Side;
use konform_spec::diagnostic::{Diagnostic, ErrorKind, Span};
use konform_spec::eopl::Operator;
use konform_spec::trace::story::{
    self, Action, Fill, Listing, Place, Scene, Story, Teller, Telling,
};
use memory::{Key, Reader};
use std::collections::{BTreeSet, HashMap, HashSet};

pub struct Narrator {
    teller: Teller<Key>,
    notes: Notes,
    /// The `if` of each first branch, and the `set` of each right side.
    forms: HashMap<Expr, Expr>,
    /// The names that the program assigns.
    assigned: BTreeSet<Name>,
    /// The transcript's lines so far as text, and how many they are.
    transcript: (String, usize),
    /// The last thing that was attempted.
    attempt: Scene,
    errors: Vec<Diagnostic>,
}

/// What the store does not say of its objects.
struct Notes {
    listing: Listing,
    spellings: Vec<String>,
    /// The innermost binding of each environment that has been in force.
    ribs: HashSet<Env>,
    frames: HashMap<Cont, Known>,
}

/// What the machine is about to do.
pub enum Deed {
    /// Reads the variable that this is.
    Read(Expr),
    /// Assigns this value, which is that of this right side.
    Assign(Expr, Value),
    /// Chooses this first branch or the other, by this value.
    Choose(Expr, Value),
    /// Enters the body of this form.
    Bind(Expr),
    /// Acts on the values of this combination's parts.
    Act(Expr, Vec<Value>),
    /// Ends a thread with this value.
    Finish(Value),
    /// Gives this value to the name of this spelling, for this top-level expression.
    Define(Expr, String, Value),
}

impl Narrator {
    pub fn new(tree: &Tree, listing: Listing, telling: Telling) -> Self {
        let (mut forms, mut assigned) = (HashMap::new(), BTreeSet::new());
        for expr in tree.exprs() {
            match tree[expr].form {
                Form::If { then, .. } => _ = forms.insert(then, expr),
                Form::Set { name, value, .. } => {
                    forms.insert(value, expr);
                    assigned.insert(name);
                }
                _ => {}
            }
        }
        let (ribs, frames) = Default::default();
        let notes = Notes { listing: listing.clone(), spellings: tree.spellings(), ribs, frames };
        let teller = Teller::new(listing, telling, Key::Globals);
        Self {
            teller,
            notes,
            forms,
            assigned,
            transcript: Default::default(),
            attempt: Scene::default(),
            errors: Vec::new(),
        }
    }

    /// Counts a step of the machine, and tells whether the run must stop instead.
    pub(super) fn cuts(&mut self, env: Env) -> bool {
        self.notes.ribs.insert(env);
        self.teller.cuts()
    }

    /// Notes a form that can fail before it does anything that is told.
    pub(super) fn approach(&mut self, machine: &Machine, expr: Expr) {
        if let Form::Set { .. } | Form::Combination(_) | Form::Operand(..) = machine.tree[expr].form
        {
            self.attempt = self.scene(machine, expr, &[]);
        }
    }

    pub(super) fn fail(&mut self, machine: &Machine, stop: Stop) {
        let Stop::Error(kind) = stop else { return };
        let scene = match kind {
            ErrorKind::Syntax | ErrorKind::Deadlock => Scene::default(),
            _ => self.attempt.clone(),
        };
        let message = format!("`error {kind}`");
        self.errors.push(Diagnostic::new(kind, scene.span, &message));
        self.tell(machine, scene, Action::Fail(message));
    }

    pub(super) fn finish(mut self, machine: &Machine) -> Story {
        self.printed(machine);
        let story = self.teller.finish(self.transcript.0);
        Story { errors: self.errors, limit: machine.answer.limit, ..story }
    }

    /// How many bytes have been printed.
    fn printed(&mut self, machine: &Machine) -> usize {
        let (text, count) = &mut self.transcript;
        text.extend(machine.answer.transcript[*count..].iter().map(|line| format!("{line}\n")));
        *count = machine.answer.transcript.len();
        text.len() + machine.line.len()
    }

    fn value(&mut self, machine: &Machine, value: Value) -> story::Value {
        let reader = Reader { machine, notes: &self.notes };
        self.teller.value(&reader, reader.part(value))
    }

    fn tell(&mut self, machine: &Machine, scene: Scene, action: Action) {
        self.teller.printed = self.printed(machine);
        let ready = machine.scheduler.turns().map(|thread| thread.to_string()).collect();
        self.teller.tell(&Reader { machine, notes: &self.notes }, scene, action, ready);
    }

    /// The running thread as it stands, at a form whose first parts have these values.
    fn scene(&mut self, machine: &Machine, form: Expr, values: &[Value]) -> Scene {
        let span = machine.tree.span(form);
        let parts = match &machine.tree[form].form {
            Form::Combination(tree::Combination {
                action: tree::Action::Let { body, .. }, ..
            })
            | Form::Letrec { body, .. }
            | Form::Letcc { body, .. } => {
                let code = self.teller.quote(span, &[(machine.tree.span(*body), Fill::Gone)]);
                return Scene { span, code, ..self.here(machine) };
            }
            Form::Combination(combination) => &combination.parts[..],
            Form::Set { value, .. } => std::slice::from_ref(value),
            _ => &[],
        };
        let fills = self.fills(machine, parts.iter().copied().zip(values.iter().copied()));
        Scene { span, code: self.teller.quote(span, &fills), ..self.here(machine) }
    }

    fn here(&mut self, machine: &Machine) -> Scene {
        self.notes.ribs.insert(machine.env);
        let Known { stack, operands } = self.known(machine, machine.cont);
        let env = self.value(machine, Value::Environment(machine.env)).id();
        let thread = format!("{}{operands}", machine.scheduler.running);
        Scene { thread, stack, env, ..Scene::default() }
    }

    fn before(&mut self, machine: &Machine, deed: &Deed, env: Env) -> Scene {
        let scene = match *deed {
            Deed::Read(form) | Deed::Bind(form) | Deed::Define(form, ..) => {
                self.scene(machine, form, &[])
            }
            Deed::Assign(right, value) => self.scene(machine, self.forms[&right], &[value]),
            Deed::Choose(then, _) => match machine.tree[self.forms[&then]].form {
                Form::If { test, .. } => self.scene(machine, test, &[]),
                _ => unreachable!("a branch is a part of an `if`"),
            },
            Deed::Act(form, ref values) => self.scene(machine, form, values),
            Deed::Finish(_) => self.here(machine),
        };
        Scene { env: self.value(machine, Value::Environment(env)).id(), ..scene }
    }

    /// What came of a deed, unless the program's text does not show it.
    fn outcome(&mut self, machine: &Machine, deed: Deed, next: Control) -> Option<Action> {
        let tree = machine.tree;
        Some(match (deed, next) {
            (Deed::Read(_), Control::Eval(operand)) => Action::Force(tree.span(operand)),
            (Deed::Read(form), Control::Return(value)) => {
                matches!(tree[form].form, Form::Variable(name) if self.assigned.contains(&name))
                    .then_some(())?;
                Action::Read(None, self.value(machine, value))
            }
            (Deed::Assign(_, value), _) => Action::Write(None, self.value(machine, value)),
            (Deed::Choose(then, value), Control::Eval(next)) => {
                let next = Some(tree.span(next));
                let is_new =
                    |&it: &Span| self.notes.listing.is_inside(it, tree.span(self.forms[&then]));
                Action::Branch(machine.is_true(value).ok()?, next.filter(is_new))
            }
            (Deed::Bind(_), _) => Action::Bind,
            (Deed::Define(_, name, value), _) => Action::Define(name, self.value(machine, value)),
            (Deed::Finish(Value::Unspecified), _) => return None,
            (Deed::Finish(value), _) if self.attempt.thread == "main" => {
                Action::Answer(self.value(machine, value))
            }
            (Deed::Finish(_), _) => Action::Finish,
            (Deed::Act(form, values), _) => return self.action(machine, form, &values, next),
            _ => return None,
        })
    }

    fn action(
        &mut self,
        machine: &Machine,
        form: Expr,
        values: &[Value],
        next: Control,
    ) -> Option<Action> {
        use tree::Action::{Call, Eopl, Fork, Let, Raise, Scheme, SetSide, Throwcc};
        let mut known = |value| self.value(machine, value);
        Some(match (&machine.combination(form).action, values, next) {
            (Let { names, .. }, ..) => names
                .iter()
                .any(|&name| self.notes.spelling(name).is_some())
                .then_some(Action::Bind)?,
            (Raise(_), _, Control::Eval(_)) => Action::Catch,
            (Throwcc | Call, [Value::Continuation(_), ..], Control::Return(value)) => {
                Action::Throw(known(value))
            }
            (Call, _, Control::Eval(_)) => Action::Call,
            (Fork | Eopl(Operator::Spawn), ..) => {
                Action::Spawn(machine.scheduler.youngest().to_string())
            }
            (Eopl(Operator::Yield), ..) => Action::Yield,
            (Eopl(Operator::Wait), &[mutex], _) => Action::Wait(known(mutex).id()?),
            (Eopl(Operator::Signal), &[mutex], _) => Action::Signal(known(mutex).id()?),
            (Eopl(Operator::SetRef), &[cell, value], _) => {
                Action::Write(place(known(cell), 0), known(value))
            }
            (&SetSide(side), &[pair, value], _) => {
                Action::Write(place(known(pair), usize::from(side == Side::Right)), known(value))
            }
            (
                Eopl(Operator::DeRef | Operator::Left | Operator::Right),
                _,
                Control::Return(value),
            ) => Action::Read(None, known(value)),
            (Scheme(scheme::Action::TakeRest), ..) => return None,
            (&Scheme(scheme::Action::Define(name) | scheme::Action::Fill(name)), &[value], _) => {
                let value = known(value);
                Action::Define(self.notes.spelling(name)?.to_owned(), value)
            }
            (.., Control::Return(value) | Control::Finish(value)) => {
                let value = (value != Value::Unspecified).then(|| known(value));
                let start = self.teller.printed;
                self.printed(machine);
                match [&self.transcript.0[..], &machine.line].map(str::len) {
                    [lines, rest] if lines + rest == start => Action::Compute(value),
                    [lines, _] => {
                        let old = self.transcript.0.get(start..).unwrap_or_default();
                        let new =
                            machine.line.get(start.saturating_sub(lines)..).unwrap_or_default();
                        Action::Print(format!("{old}{new}"))
                    }
                }
            }
            _ => return None,
        })
    }
}

fn place(object: story::Value, field: usize) -> Option<Place> {
    Some((object.id()?, field))
}

impl Notes {
    /// How a name is written, unless no program can write it.
    fn spelling(&self, name: Name) -> Option<&str> {
        self.spellings.get(name.index()).map(String::as_str).filter(|it| !it.starts_with('\0'))
    }
}

impl Machine<'_> {
    /// Does `act` for a form whose environment is `env`, and tells of it if this run is told.
    #[inline]
    pub(super) fn narrated(
        &mut self,
        env: Env,
        deed: impl FnOnce() -> Deed,
        act: impl FnOnce(&mut Self) -> Step,
    ) -> Step {
        let deed = self.narrator.is_some().then(deed);
        deed.iter().for_each(|deed| self.announce(deed, env));
        let next = act(self)?;
        deed.into_iter().for_each(|deed| self.recount(deed, next));
        Ok(next)
    }

    #[cold]
    fn announce(&mut self, deed: &Deed, env: Env) {
        self.with_narrator(|narrator, machine| {
            let printed = narrator.printed(machine);
            narrator.teller.catch_up(printed);
            narrator.attempt = narrator.before(machine, deed, env);
        });
    }

    #[cold]
    fn recount(&mut self, deed: Deed, next: Control) {
        self.with_narrator(|narrator, machine| {
            let Some(action) = narrator.outcome(machine, deed, next) else { return };
            let mut scene = narrator.attempt.clone();
            if let Action::Bind
            | Action::Call
            | Action::Force(_)
            | Action::Catch
            | Action::Throw(_) = action
            {
                let Scene { stack, env, .. } = narrator.here(machine);
                (scene.stack, scene.env) = (stack, env);
            }
            narrator.tell(machine, scene, action);
        });
    }

    #[inline]
    pub(super) fn with_narrator(&mut self, work: impl FnOnce(&mut Narrator, &Self)) {
        if let Some(mut narrator) = self.narrator.take() {
            work(&mut narrator, self);
            self.narrator = Some(narrator);
        }
    }
}

/// The cell that holds what a variable's cell stands for.
fn innermost(machine: &Machine, cell: Cell) -> Cell {
    if let Value::ReadOnly(operand) = machine.store[cell] { operand } else { cell }
}

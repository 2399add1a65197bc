//! Tells the story of a run, from the states of an engine that has environments.
//!
//! Lowering gives each form that it adds the span of the text that it serves. So what nobody wrote
//! is told from the rest by its span, and is left out.

mod actions;
mod frames;
mod groups;
mod memory;
mod scopes;
mod text;

use super::numbers::{Numbers, follow_collection};
use super::{Focus, Report, View, milestone};
use crate::{Field, Heap, Runtime, Value, Word};
use actions::Due;
use groups::Groups;
use konform_spec::core::{Expr, ExprId, Prim, Program};
use konform_spec::diagnostic::{Diagnostic, ErrorKind, Span};
use konform_spec::show::Sketch;
use konform_spec::trace::story::{self, Action, Listing, ObjectId, Scene, Story, Teller, Telling};
use memory::{Key, Notes, Reader};
use text::Text;

#[derive(Clone)]
pub(super) struct Narrator {
    teller: Teller<Key>,
    text: Text,
    notes: Notes,
    groups: Groups,
    /// Where the running thread was last seen.
    here: Scene,
    /// What the engine is about to do. The next state shows what came of it.
    due: Option<(Scene, Due)>,
    /// Whether the next value is a cell that the program has asked for.
    makes_reference: bool,
    /// Whether the running top-level form has only defined a variable, so that its value is no news.
    has_defined: bool,
}

/// What the narrator reads a state with.
#[derive(Clone, Copy)]
struct Run<'r, 'p> {
    rt: &'r Runtime<'p>,
    numbers: &'r Numbers,
}

impl Narrator {
    pub fn new(program: &Program, listing: Listing, telling: Telling) -> Self {
        Self {
            text: Text::of(program, &listing),
            teller: Teller::new(listing, telling, Key::Globals),
            notes: Notes::default(),
            groups: Groups::default(),
            here: Scene::default(),
            due: None,
            makes_reference: false,
            has_defined: false,
        }
    }

    /// Counts a state, and tells whether the run must stop instead.
    pub fn cuts(&mut self) -> bool {
        self.teller.cuts()
    }

    /// Takes the state that the engine is about to step from.
    pub fn see(&mut self, view: &mut View, Report { focus, cont, .. }: Report) {
        let rt = view.rt;
        if self.due.is_none() {
            self.teller.catch_up(rt.transcript.text().len());
        }
        let entered = match focus {
            Focus::Expr(expr, env) => self.enter(view, expr, env),
            Focus::Value(value) => {
                if std::mem::take(&mut self.makes_reference) {
                    self.notes.references.insert(value.0, ());
                }
                view.recorder.numbers.label(&rt.heap, value);
                None
            }
            Focus::Term(..) | Focus::Instruction(_) => unreachable!("the engine has environments"),
        };
        let env =
            if let Focus::Expr(_, env) = focus { self.notes.scope(env) } else { self.here.env };
        let top = self.known(view, cont, env);
        let (thread, groups) = match &top.member {
            Some(member) => (member.name.clone(), member.groups.clone()),
            None => (rt.threads().running, Vec::new()),
        };
        self.groups.runs(&thread);
        let env = if let Focus::Value(_) = focus { top.env.or(env) } else { env };
        self.here = Scene { thread, groups, stack: top.stack, env, ..Scene::default() };

        let frame = matches!(focus, Focus::Value(_)).then(|| view.frame_with_operands(cont));
        let (run, printer) = (Run { rt, numbers: &view.recorder.numbers }, &view.recorder.printer);
        self.settle(run, Some(&focus), entered);
        let active = match (&focus, &frame) {
            (&Focus::Expr(expr, _), _) => Some(Sketch::Text(expr)),
            (_, frame) => frame.as_ref().and_then(|(frame, _)| frame.work.clone()),
        };
        if milestone::of(rt.program, &focus, frame.is_some(), active.as_ref()).is_some() {
            self.teller.milestones += 1;
        }
        match (focus, frame) {
            (Focus::Expr(expr, _), _) => self.begin(run, printer, expr, &top),
            (Focus::Value(value), Some((frame, mut operands))) => {
                operands.push(value);
                let below = frame.below.map(|below| self.notes.frames[&below.to_word()].clone());
                match frame.work.zip(below) {
                    Some((work, below)) => self.resume(run, printer, &work, &operands, &below),
                    None => self.end_thread(run, value, &top),
                }
            }
            _ => {}
        }
    }

    /// Takes the error at which the running thread has stopped.
    pub fn fail(&mut self, rt: &Runtime, numbers: &Numbers, error: &Diagnostic) {
        let run = Run { rt, numbers };
        let attempt = self.due.take_if(|_| error.kind != ErrorKind::Deadlock);
        self.settle(run, None, None);
        self.makes_reference = false;
        let scene = match attempt {
            Some((scene, _)) if scene.span == error.span => scene,
            _ if matches!(error.kind, ErrorKind::Deadlock | ErrorKind::Syntax) => {
                let Scene { span, code, env, .. } = self.scene(error.span);
                Scene { span, code, env, ..Scene::default() }
            }
            _ => self.scene(error.span),
        };
        self.tell(run, scene, Action::Fail(error.message.clone()));
    }

    /// Tells a step whose outcome is known, since what it wrote or waits for may be about to die.
    pub fn prepare_for_collection(&mut self, rt: &Runtime, numbers: &Numbers) {
        if let Some((_, Due::Sure(_))) = self.due {
            self.settle(Run { rt, numbers }, None, None);
        }
    }

    pub fn follow_collection(&mut self, heap: &Heap) {
        self.teller.moved(|key| match key {
            Key::Globals => Some(key),
            Key::Object(word) => heap.survivor(word).map(Key::Object),
        });
        follow_collection(&mut self.notes.scopes, heap);
        follow_collection(&mut self.notes.frames, heap);
        follow_collection(&mut self.notes.references, heap);
        follow_collection(&mut self.notes.holders, heap);
    }

    pub fn finish(mut self, rt: &Runtime, numbers: &Numbers) -> Story {
        self.settle(Run { rt, numbers }, None, None);
        self.teller.finish(rt.transcript.text().to_owned())
    }

    /// The running thread, at a form as it is written.
    fn scene(&self, span: Span) -> Scene {
        Scene { span, code: self.teller.quote(span, &[]), ..self.here.clone() }
    }

    fn is_written(&self, run: Run, site: ExprId) -> bool {
        self.teller.listing.place(run.rt.program.span(site)).is_some()
    }

    fn value(&mut self, run: Run, value: Value) -> story::Value {
        let reader = Reader { run, notes: &self.notes, text: &self.text };
        self.teller.value(&reader, reader.part(value))
    }

    fn object(&mut self, run: Run, value: Value) -> Option<ObjectId> {
        self.value(run, value).id()
    }

    fn tell(&mut self, run: Run, scene: Scene, action: Action) {
        let threads = run.rt.threads();
        let ready = match action {
            Action::Fail(_) => Vec::new(),
            _ if scene.thread.contains('.') => self.groups.unfinished(),
            _ => [threads.running].into_iter().chain(threads.ready).collect(),
        };
        self.teller.printed = run.rt.transcript.text().len();
        let reader = Reader { run, notes: &self.notes, text: &self.text };
        self.teller.tell(&reader, scene, action, ready);
    }
}

/// What a table knows a record by. The procedures of a `letrec` share one.
fn record(word: Word) -> Word {
    if word.is_pointer() { word.with_variant(0) } else { word }
}

/// The primitive that an expression applies, if it applies one.
fn primitive_of(expr: Expr) -> Option<Prim> {
    if let Expr::Prim { prim, .. } = expr { Some(prim) } else { None }
}

//! Tells the story of a run, from the states of an engine that has environments.
//!
//! Lowering gives each form that it adds the span of the text that it serves. So what nobody wrote
//! is told from the rest by its span, and is left out.

mod actions;
mod frames;
mod memory;
mod scopes;
mod text;

use super::numbers::{Numbers, follow_collection};
use super::{Focus, Report, View, milestone};
use crate::{Field, Heap, Runtime, Value, Word};
use actions::Due;
use konform_spec::core::{Expr, ExprId};
use konform_spec::diagnostic::{Diagnostic, ErrorKind};
use konform_spec::show::Sketch;
use konform_spec::trace::story::{
    self, Action, Listing, Nest, ObjectId, Scene, Story, Teller, Telling, WaitingId,
};
use memory::{Key, Notes, Reader};
use std::collections::HashMap;
use text::Text;

#[derive(Clone)]
pub(super) struct Narrator {
    teller: Teller<Key>,
    text: Text,
    notes: Notes,
    /// For each thread that has begun a group, what waits for the group and the groups so far.
    owners: HashMap<String, (Option<WaitingId>, Vec<Nest>)>,
    groups_begun: usize,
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
    pub fn new(program: &konform_spec::core::Program, listing: Listing, telling: Telling) -> Self {
        Self {
            text: Text::of(program, &listing),
            teller: Teller::new(listing, telling, Key::Globals),
            notes: Notes::default(),
            owners: HashMap::new(),
            groups_begun: 0,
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
        let (rt, thread) = (view.rt, view.rt.threads().running);
        let groups = self.owner_of(&thread).map(|(_, groups)| groups.clone()).unwrap_or_default();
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
        let top = self.known(view, cont, &thread, env);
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
                self.resume(run, printer, frame.work, &operands, below.unwrap_or_default());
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
            _ if error.kind == ErrorKind::Deadlock => {
                Scene { thread: "main".into(), stack: None, ..self.scene(error.span) }
            }
            _ => self.scene(error.span),
        };
        self.tell(run, scene, Action::Fail(error.message.clone()));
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

    fn owner_of(&self, thread: &str) -> Option<&(Option<WaitingId>, Vec<Nest>)> {
        self.owners.get(thread.rsplit_once('.')?.0)
    }

    /// The running thread, at a form as it is written.
    fn scene(&self, span: konform_spec::diagnostic::Span) -> Scene {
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
        let is_over = matches!(action, Action::Fail(_));
        let ready = [threads.running].into_iter().chain(threads.ready).filter(|_| !is_over);
        self.has_defined = matches!(action, Action::Define(..));
        self.teller.printed = run.rt.transcript.text().len();
        let reader = Reader { run, notes: &self.notes, text: &self.text };
        self.teller.tell(&reader, scene, action, ready.collect());
    }
}

/// What a table knows a record by. The procedures of a `letrec` share one.
fn record(word: Word) -> Word {
    if word.is_pointer() { word.with_variant(0) } else { word }
}

/// The primitive that an expression applies, if it applies one.
fn primitive_of(expr: Expr) -> Option<konform_spec::core::Prim> {
    if let Expr::Prim { prim, .. } = expr { Some(prim) } else { None }
}

//! Records every state of a run.
//!
//! While a run is traced, [`Runtime::step`] asks for a safe point at every step. An engine reports
//! its state from there, so a run that is not traced never comes near this code.

mod collection;
mod milestone;
mod narrator;
mod numbers;
mod view;

pub use collection::trace_image;
pub use view::{Pending, View};

use crate::stop::Reason;
use crate::{
    Cont, Engine, Env, Field, Machine, Options, Runtime, Schedule, ScheduleError, Stop, Value, Word,
};
use konform_spec::core::{Expr, ExprId, GlobalId, Id, Prim, Program};
use konform_spec::diagnostic::{Diagnostic, Span};
use konform_spec::language::Family;
use konform_spec::show::{Printer, Sketch, shortened};
use konform_spec::trace::story::{Listing, Story, Telling};
use konform_spec::trace::{Frame, FrameId, HeapUse, Milestone, State, Trace};
use narrator::Narrator;
use numbers::Numbers;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The most words in use for which the live ones are counted. It takes a walk over them all.
const MOST_WORDS_MEASURED: usize = 1 << 17;

/// How to write a trace.
#[derive(Clone, Copy, Debug)]
pub struct Tracing<'s> {
    /// The syntax to write expressions in.
    pub family: Family,
    /// The most states. The run is stopped if it has more.
    pub length: usize,
    /// The most characters for any one expression, value, environment or frame.
    pub width: usize,
    /// Whether to count the live words of each state.
    pub measure_live: bool,
    /// Which thread takes each turn, if time slices are not to decide.
    pub schedule: Option<&'s Schedule>,
}

/// Why there is no trace.
#[derive(Debug, thiserror::Error)]
pub enum TraceError {
    /// The engine of this name has no [`frame_reader`](Engine::frame_reader).
    #[error("the engine `{0}` cannot show its states; choose another with --engine")]
    Unsupported(&'static str),
    /// The schedule does not fit the program.
    #[error(transparent)]
    Schedule(#[from] ScheduleError),
}

/// Runs a program and records its states.
pub fn trace(
    program: &Program,
    engine: &dyn Engine,
    options: &Options,
    tracing: Tracing,
) -> Result<Trace, TraceError> {
    let mut machine = recorded(program, engine, options, tracing, None)?;
    let (transcript, observation) = (machine.transcript().to_owned(), machine.observation());
    let recorder = machine.rt.recorder.expect("a run keeps its recorder");
    Ok(Trace { transcript, observation, ..recorder.into_inner().trace })
}

/// Runs a program, and tells what it does in the terms of its own text, which is `listing`.
/// `engine` must be one that reports expressions with their environments.
pub fn narrate(
    program: &Program,
    engine: &dyn Engine,
    options: &Options,
    listing: Listing,
    telling: Telling,
    schedule: Option<&Schedule>,
) -> Result<Story, TraceError> {
    let Telling { length, width } = telling;
    let tracing = Tracing { family: listing.family, length, width, measure_live: false, schedule };
    let narrator = Box::new(Narrator::new(program, listing, telling));
    let mut machine = recorded(program, engine, options, tracing, Some(narrator))?;
    let recorder = machine.rt.recorder.take().expect("a run keeps its recorder").into_inner();
    let narrator = recorder.narrator.expect("a recorder keeps its narrator");
    let story = narrator.finish(&machine.rt, &recorder.numbers);
    Ok(Story { errors: machine.errors, limit: machine.limit, ..story })
}

/// A machine that has run to its end under a recorder.
fn recorded<'p>(
    program: &'p Program,
    engine: &'p dyn Engine,
    options: &Options<'p>,
    tracing: Tracing<'p>,
    narrator: Option<Box<Narrator>>,
) -> Result<Machine<'p>, TraceError> {
    let recorder = Recorder {
        trace: Trace { engine: engine.name(), ..Trace::default() },
        printer: Printer::new(program, tracing.family),
        read_frame: engine.frame_reader().ok_or(TraceError::Unsupported(engine.name()))?,
        tracing,
        narrator,
        has_begun: false,
        is_paused: false,
        ids: HashMap::new(),
        met: HashMap::new(),
        numbers: Numbers::default(),
        globals: own_globals(program, |span| span != Span::LIBRARY),
    };
    let mut machine = Machine::new(program, engine, options);
    machine.rt.recorder = Some(Box::new(recorder.into()));
    match tracing.schedule {
        Some(schedule) => {
            machine = machine.scripted();
            machine.follow(schedule)?;
        }
        None => _ = machine.advance(),
    }
    Ok(machine)
}

/// Whether a top-level form is the library's. One that only puts a prompt around the user's is not.
fn is_of_library(program: &Program, form: ExprId) -> bool {
    let bodies = program.parts(form).iter().filter_map(|part| match program[part.expr] {
        Expr::Proc { lambda, .. } => Some(program[lambda].body),
        _ => None,
    });
    bodies.chain([form]).all(|expr| program.span(expr) == Span::LIBRARY)
}

/// The top-level variables that the program itself defines or assigns, in the order of its text.
fn own_globals(program: &Program, is_written: impl Fn(Span) -> bool) -> Vec<GlobalId> {
    let sites = (0..program.exprs().len()).map(ExprId::at);
    let written = sites.filter(|&site| is_written(program.span(site)));
    let targets = written.filter_map(|site| match program[site] {
        Expr::Prim { prim: Prim::Define(global) | Prim::SetGlobal(global), .. } => Some(global),
        _ => None,
    });
    let mut listed = HashSet::new();
    let names = program.globals();
    targets
        .filter(|it| {
            !program.symbols().is_uninterned(names[it.index()]) && listed.insert(it.index())
        })
        .collect()
}

/// Says what the top frame of one of an engine's continuations is.
pub type FrameReader = fn(&mut View, Cont) -> Pending;

/// A state, as its engine reports it.
pub struct Report {
    /// How the engine writes it: see [`State::wording`].
    pub wording: &'static str,
    /// What is in hand.
    pub focus: Focus,
    /// What waits for it.
    pub cont: Cont,
    /// How many of the engine's calls are nested on the host's stack.
    pub nesting: u32,
}

/// What a machine has in hand.
pub enum Focus {
    /// An expression to evaluate in an environment.
    Expr(ExprId, Env),
    /// A closed term, and the word that holds it. Its literals are values already.
    Term(Sketch, Word),
    /// A value to give to the continuation.
    Value(Value),
    /// An instruction of compiled code.
    Instruction(Instruction),
}

/// The next instruction of an engine that compiles, and the stack that it works on.
pub struct Instruction {
    /// How it is written.
    pub text: String,
    /// The expression that it was compiled from, unless it is one of the engine's own.
    pub site: Option<ExprId>,
    /// What it does, if that is something that every engine does.
    pub milestone: Option<Milestone>,
    /// The slots of the running frame, in words.
    pub slots: String,
    /// The frames that wait on the stack, above the continuation in the heap, lowest first.
    pub frames: Vec<Pending>,
    /// Every value that the stack keeps alive.
    pub roots: Vec<Value>,
}

impl Report {
    /// A state of an engine that nests no calls.
    pub fn new(wording: &'static str, focus: Focus, cont: impl Into<Cont>) -> Self {
        Self { wording, focus, cont: cont.into(), nesting: 0 }
    }
}

#[derive(Clone)]
pub(crate) struct Recorder<'p> {
    trace: Trace,
    printer: Printer<'p>,
    read_frame: FrameReader,
    tracing: Tracing<'p>,
    /// Who takes the states in place of `trace`, if the run is to be told as a story.
    narrator: Option<Box<Narrator>>,
    has_begun: bool,
    /// Whether the form that is running only defines a part of the language's library.
    is_paused: bool,
    /// The number of each frame, by how it reads, so that it keeps its name when it moves.
    ids: HashMap<Frame, FrameId>,
    /// The number and the work of each continuation that has been met since the last collection.
    met: HashMap<Cont, (FrameId, Option<Sketch>)>,
    numbers: Numbers,
    /// The top-level variables that are shown.
    globals: Vec<GlobalId>,
}

impl Runtime<'_> {
    /// Whether this run is traced. If so, an engine takes no shortcuts.
    #[inline]
    pub fn is_traced(&self) -> bool {
        self.recorder.is_some()
    }

    /// Records the state that the engine is about to step from, if this run is traced.
    #[cold]
    #[inline(never)]
    pub fn record(&self, report: impl FnOnce(&mut View) -> Report) -> Result<(), Stop> {
        let Some(recorder) = &self.recorder else { return Ok(()) };
        let recorder = &mut *recorder.borrow_mut();
        if recorder.is_paused {
            return Ok(());
        }
        recorder.has_begun = true;
        recorder.trace.is_cut = match &mut recorder.narrator {
            Some(narrator) => narrator.cuts(),
            None => recorder.trace.states.len() == recorder.tracing.length,
        };
        if recorder.trace.is_cut {
            return Err(Stop(Box::new(Reason::Interrupted)));
        }
        let mut narrator = recorder.narrator.take();
        let mut view = View::new(self, recorder);
        let report = report(&mut view);
        match &mut narrator {
            Some(narrator) => narrator.see(&mut view, report),
            None => {
                let state = view.state(report);
                recorder.trace.states.push(state);
            }
        }
        recorder.narrator = narrator;
        Ok(())
    }

    /// Lets a narrator finish a step while all that it has changed is still in the heap.
    pub(crate) fn record_before_collection(&self) {
        self.with_narrator(|narrator, numbers| narrator.prepare_for_collection(self, numbers));
    }

    /// Lets the recorder follow the collection that has just ended.
    pub(crate) fn record_collection(&mut self) {
        let Some(recorder) = self.recorder.as_mut().map(|it| it.get_mut()) else { return };
        recorder.met.clear();
        recorder.numbers.follow_collection(&self.heap);
        if let Some(narrator) = &mut recorder.narrator {
            narrator.follow_collection(&self.heap);
        }
    }

    /// Notes the error at which the running thread has stopped.
    pub(crate) fn record_error(&self, error: &Diagnostic) {
        self.with_narrator(|narrator, numbers| narrator.fail(self, numbers, error));
    }

    fn with_narrator(&self, work: impl FnOnce(&mut Narrator, &Numbers)) {
        if let Some(mut recorder) = self.recorder.as_ref().map(|it| it.borrow_mut())
            && let Recorder { narrator: Some(narrator), numbers, .. } = &mut *recorder
        {
            work(narrator, numbers);
        }
    }

    /// Names the rule by which the engine stepped from the state that it last recorded.
    pub fn record_rule(&self, rule: &'static str) {
        if let Some(mut recorder) = self.recorder.as_ref().map(|it| it.borrow_mut())
            && !recorder.is_paused
            && let Some(state) = recorder.trace.states.last_mut()
        {
            state.rule = Some(rule);
        }
    }

    pub(crate) fn trace_is_cut(&self) -> bool {
        self.recorder.as_ref().is_some_and(|recorder| recorder.borrow().trace.is_cut)
    }

    /// Notes that a top-level form begins. Those that load the library come before the user's.
    pub(crate) fn record_form(&mut self, form: ExprId) {
        if let Some(recorder) = self.recorder.as_mut().map(|it| it.get_mut()) {
            recorder.is_paused = !recorder.has_begun && is_of_library(self.program, form);
        }
    }
}

impl View<'_, '_> {
    fn state(&mut self, Report { wording, focus, cont, nesting }: Report) -> State {
        self.names_continuations = wording.contains("{cont}");
        let (mut top, work) = self.continuation(cont);
        let (sketch, env, roots) = match &focus {
            &Focus::Expr(expr, env) => {
                (Sketch::Text(expr), self.env(expr, env), vec![env.to_word()])
            }
            Focus::Term(sketch, word) => (sketch.clone(), String::new(), vec![*word]),
            &Focus::Value(value) => (self.value(value), String::new(), vec![value.to_word()]),
            Focus::Instruction(Instruction { text, slots, frames, roots, .. }) => {
                top = frames.iter().fold(top, |below, frame| self.number(frame, Some(below)));
                let [text, slots] = [text, slots].map(|it| shortened(it.clone(), self.width()));
                (Sketch::Value(text.into()), slots, roots.iter().map(|root| root.0).collect())
            }
        };
        let (is_value, site, milestone) = match focus {
            Focus::Instruction(Instruction { site, milestone, .. }) => (false, site, milestone),
            _ => {
                let is_value = matches!(sketch, Sketch::Value(_));
                let active = if is_value { work.as_ref() } else { Some(&sketch) };
                let milestone = milestone::of(self.rt.program, &focus, is_value, active);
                (is_value, active.and_then(|it| self.site_of(it)), milestone)
            }
        };
        let globals = self.globals();
        let last = self.recorder.trace.states.last();
        let threads = self.rt.threads();
        State {
            wording,
            focus: self.print(&sketch),
            is_value,
            env,
            cont: top,
            frames_met: self.recorder.trace.frames.0.len(),
            nesting,
            rule: None,
            span: (site.map(|site| self.rt.program.span(site)))
                .or(last.map(|last| last.span))
                .unwrap_or(Span::LIBRARY),
            milestone,
            threads: match last {
                Some(last) if *last.threads == threads => last.threads.clone(),
                _ => Rc::new(threads),
            },
            globals: match last {
                Some(last) if *last.globals == globals => last.globals.clone(),
                _ => globals.into(),
            },
            heap: self.heap_use(roots.into_iter().chain([cont.to_word()])),
            printed: self.rt.transcript.text().len(),
        }
    }

    /// The text that a form or a frame came from, as far as it tells.
    fn site_of(&self, sketch: &Sketch) -> Option<ExprId> {
        let parts = match sketch {
            Sketch::If(branches) => &branches[..],
            Sketch::Seq(parts) | Sketch::Try(_, parts) => parts,
            _ => return sketch.site(),
        };
        self.recorder.printer.form_around(parts.iter().find_map(Sketch::site)?)
    }

    fn heap_use(&self, registers: impl Iterator<Item = Word>) -> HeapUse {
        let (heap, in_use) = (&self.rt.heap, self.rt.heap.words_in_use());
        let live = (self.recorder.tracing.measure_live && in_use <= MOST_WORDS_MEASURED)
            .then(|| heap.live_words(self.rt.roots().chain(registers)));
        HeapUse { in_use, live, collections: heap.collections() }
    }
}

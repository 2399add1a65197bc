//! A plain machine for the EOPL and PLCC families and the core of Scheme: an expression, an
//! environment of names, and a continuation of frames.
//!
//! Wherever it asks [`Machine::makes`], a mistake can lead it astray.

mod call;
mod combination;
mod control;
mod eval;
mod frame;
mod groups;
mod narrator;
mod numbers;
mod primitives;
mod print;
mod scheme;
mod slips;
mod store;
mod threads;
mod variables;

use crate::catalogue::Mistakes;
use crate::slips::Slip;
use crate::tree::{Expr, Program, Tree};
use crate::{Answer, Mistake, Mistake::*};
use groups::Group;
use konform_runtime::Options;
use konform_spec::core::AfterError;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::observation::LimitKind;
use konform_spec::trace::story::{Listing, Story, Telling};
use konform_spec::transcript::Line;
use narrator::{Deed, Narrator};
use slips::Slips;
use store::{Cell, Cont, Env, Id, List, Store, Value};
use threads::Scheduler;

/// The most objects that may be live, whatever the run allows, since a mistake often leaks.
const MOST_OBJECTS: usize = 8 << 20;

/// How many objects may be made between two collections of a small store.
const NURSERY: usize = 1 << 15;

/// Runs a file's programs, making these mistakes.
pub fn run(tree: &Tree, mistakes: Mistakes, options: &Options) -> Answer {
    run_slipping(tree, mistakes, mistakes.iter().flat_map(Slip::making_up).collect(), options)
}

/// The same, with these slips.
pub fn run_slipping(
    tree: &Tree,
    mistakes: Mistakes,
    slips: Vec<Slip>,
    options: &Options,
) -> Answer {
    let mut machine = Machine::new(tree, mistakes, options);
    machine.slips = Slips::new(slips);
    machine.run();
    machine.answer
}

/// Runs them as [`run`] does, and tells what they do. `listing` is their text.
pub fn narrate(
    tree: &Tree,
    mistakes: Mistakes,
    options: &Options,
    listing: Listing,
    telling: Telling,
) -> Story {
    let mut machine = Machine::new(tree, mistakes, options);
    machine.slips = Slips::new(mistakes.iter().flat_map(Slip::making_up).collect());
    machine.narrator = Some(Box::new(Narrator::new(tree, listing, telling)));
    machine.run();
    machine.narrator.take().expect("a run keeps its narrator").finish(&machine)
}

struct Machine<'t> {
    tree: &'t Tree,
    mistakes: Mistakes,
    slips: Slips,
    store: Store,
    /// The environment of the expression that was evaluated last.
    env: Env,
    cont: Cont,
    /// The frame of the innermost `try` or `catch` in force.
    handlers: Cont,
    /// The environment that each program starts in.
    top: Env,
    /// The cell of each name that has been defined.
    globals: Vec<Option<Cell>>,
    scheduler: Scheduler,
    /// The groups in which the running thread has others beside it, the innermost last.
    groups: Vec<Id<Group>>,
    /// Each write so far, as its cell and then the old value, if a mistake may undo it.
    trail: List,
    calls: u64,
    /// Room for the values of a combination's parts.
    scratch: Vec<Value>,
    /// What has been printed since the end of the last line.
    line: String,
    budget: Budget,
    answer: Answer,
    narrator: Option<Box<Narrator>>,
}

/// What a run may still use.
struct Budget {
    steps: u64,
    heap: usize,
    output: usize,
    before_collection: usize,
}

impl Budget {
    /// Whether the run has asked for less memory than the machine would allow.
    fn is_tight(&self) -> bool {
        self.heap < MOST_OBJECTS
    }
}

/// What the machine does next.
#[derive(Clone, Copy)]
enum Control {
    Eval(Expr),
    Return(Value),
    Finish(Value),
}

#[derive(Clone, Copy)]
enum Stop {
    Error(ErrorKind),
    Limit(LimitKind),
    /// The story of the run has reached its length.
    Cut,
}

type Step = Result<Control, Stop>;

impl From<ErrorKind> for Stop {
    fn from(kind: ErrorKind) -> Self {
        Stop::Error(kind)
    }
}

impl From<LimitKind> for Stop {
    fn from(kind: LimitKind) -> Self {
        Stop::Limit(kind)
    }
}

impl<'t> Machine<'t> {
    fn new(tree: &'t Tree, mistakes: Mistakes, options: &Options) -> Self {
        let heap = options.heap.min(MOST_OBJECTS);
        let slice = tree.dialect.eopl.map(|eopl| options.slice.unwrap_or(eopl.slice));
        Self {
            tree,
            mistakes,
            slips: Slips::default(),
            store: Store::default(),
            env: None,
            cont: None,
            handlers: None,
            top: None,
            globals: vec![None; tree.name_count()],
            scheduler: Scheduler::new(slice.map_or(0, u32::from)),
            groups: Vec::new(),
            trail: None,
            calls: 0,
            scratch: Vec::new(),
            line: String::new(),
            budget: Budget {
                steps: options.steps.unwrap_or(u64::MAX),
                heap,
                output: options.output,
                before_collection: heap.min(NURSERY),
            },
            answer: Answer::default(),
            narrator: None,
        }
    }

    /// Whether this interpreter makes the mistake.
    #[inline]
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistakes.contains(mistake)
    }

    fn run(&mut self) {
        self.bind_initial_variables();
        self.define_builtins();
        let goes_on =
            self.tree.dialect.after_error != AfterError::Stop && !self.makes(ErrorEndsRun);
        let finished = self.tree.programs.iter().all(|program| match self.program(program) {
            Ok(()) => true,
            Err(stop) => {
                self.report(stop);
                goes_on && matches!(stop, Stop::Error(_))
            }
        });
        if finished && self.tree.is_cut_short {
            self.report(ErrorKind::Syntax.into());
        }
        self.end_line();
    }

    fn program(&mut self, program: &Program) -> Result<(), Stop> {
        (self.env, self.cont, self.handlers) = (self.top, None, None);
        self.groups.clear();
        let value = self.evaluate(program.expr)?;
        let result = match &program.defines {
            Some((name, spelling)) => {
                let deed = || Deed::Define(program.expr, spelling.clone(), value);
                self.narrated(self.top, deed, |machine| {
                    machine.define(*name, value);
                    Ok(Control::Finish(value))
                })?;
                spelling.clone()
            }
            None if self.is_scheme() => return Ok(self.show_result(value)?),
            None => self.show(value)?,
        };
        self.answer.transcript.push(Line::Value(result));
        Ok(())
    }

    fn evaluate(&mut self, expr: Expr) -> Result<Value, Stop> {
        let mut control = Control::Eval(expr);
        loop {
            self.keep_to_budget(control)?;
            if self.narrator.as_mut().is_some_and(|narrator| narrator.cuts(self.env)) {
                return Err(Stop::Cut);
            }
            let step = match control {
                Control::Eval(expr) => self.eval(expr),
                Control::Return(value) => self.resume(value),
                Control::Finish(value) => return Ok(value),
            };
            control = step.or_else(|stop| self.recover(stop))?;
        }
    }

    /// `program.error`: nothing rightly survives an error.
    fn recover(&mut self, stop: Stop) -> Step {
        match stop {
            Stop::Error(_) if self.makes(TryCatchesErrors) && self.handlers.is_some() => {
                self.raise(None, &[Value::Integer(0)], self.env)
            }
            Stop::Error(_) if self.makes(ChildErrorIgnored) && self.scheduler.is_in_child() => {
                self.switch()
            }
            _ => Err(stop),
        }
    }

    fn report(&mut self, stop: Stop) {
        self.with_narrator(|narrator, machine| narrator.fail(machine, stop));
        let line = match stop {
            Stop::Cut => return,
            Stop::Error(kind) => {
                self.answer.has_error = true;
                Line::error(kind)
            }
            Stop::Limit(kind) => {
                self.answer.limit = Some(kind);
                Line::Limit(kind)
            }
        };
        self.end_line();
        self.answer.transcript.push(line);
    }

    /// Counts work inside a step whose amount depends on the data, so that the limit bounds it too.
    fn charge(&mut self, steps: usize) {
        self.answer.steps += steps as u64;
    }

    fn keep_to_budget(&mut self, control: Control) -> Result<(), LimitKind> {
        self.charge(1);
        if self.answer.steps > self.budget.steps {
            return Err(LimitKind::Steps);
        }
        if self.store.fresh > self.budget.before_collection {
            let live = self.store.collect(self.roots(control));
            if self.narrator.is_some() {
                self.store.retire_free_places();
            }
            if live > self.budget.heap {
                return Err(LimitKind::Heap);
            }
            self.budget.before_collection = self.budget.before_collection.max(live);
        }
        Ok(())
    }

    fn roots(&self, control: Control) -> Vec<Value> {
        let mut roots = vec![Value::List(self.trail)];
        if let Control::Return(value) | Control::Finish(value) = control {
            roots.push(value);
        }
        roots.extend([self.env, self.top, self.slips.left_behind].map(Value::Environment));
        roots.extend([self.cont, self.handlers].map(Value::Frames));
        roots.extend(self.globals.iter().flatten().copied().map(Value::Alias));
        roots.extend(self.groups.iter().copied().map(Value::Group));
        roots.extend(self.scheduler.roots());
        roots
    }
}

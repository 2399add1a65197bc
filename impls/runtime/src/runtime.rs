//! The state of a run, apart from the engine's own registers, and the safe point that guards it.

use crate::scheduler::Scheduler;
use crate::stop::Reason;
use crate::store::Store;
use crate::trace::Recorder;
use crate::transcript::Transcript;
use crate::{Heap, Monitor, Options, Record, Stop, Value, Watch, Word};
use konform_spec::core::{ConstId, ExprId, GlobalId, Id, Program, Symbol, Symbols};
use konform_spec::diagnostic::{Diagnostic, ErrorKind};
use konform_spec::limits::HEAP_WORDS;
use konform_spec::observation::LimitKind;
use std::any::Any;
use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

/// How many steps may pass before the monitor is asked whether to go on.
const STEPS_BETWEEN_POLLS: u64 = 1 << 14;

/// What a symbol takes in the table, besides its spelling.
const SYMBOL_WORDS: usize = 32;

/// All that an engine works on.
#[derive(Clone)]
pub struct Runtime<'p> {
    /// The program that is running.
    pub program: &'p Program,
    /// Where every record lives.
    pub heap: Heap,
    pub(crate) constants: Vec<Value>,
    pub(crate) globals: Vec<Value>,
    /// The program's symbols, and any that it has made while running.
    pub(crate) symbols: Cow<'p, Symbols>,
    /// Roughly how many words those new symbols take, which are never reclaimed.
    symbol_words: usize,
    pub(crate) scheduler: Scheduler,
    pub(crate) transcript: Transcript<'p>,
    /// The user's latest call of a library procedure.
    pub(crate) library_call: Option<ExprId>,
    /// The error that the program's `on_error` is to handle.
    pub(crate) last_error: Option<Diagnostic>,
    pub(crate) steps: u64,
    /// The step at which a safe point is due even if no collection is.
    pub(crate) next_poll: u64,
    step_limit: u64,
    pub(crate) heap_limit: usize,
    /// What the engine has made of the program's text. Every copy of the run shares it.
    pub(crate) compiled: Option<Rc<dyn Any>>,
    pub(crate) monitor: Option<&'p dyn Monitor>,
    /// The search of schedules that this run is a branch of.
    pub(crate) watch: Option<&'p Watch>,
    pub(crate) recorder: Option<Box<RefCell<Recorder<'p>>>>,
}

impl<'p> Runtime<'p> {
    pub(crate) fn new(program: &'p Program, options: &Options<'p>) -> Self {
        Self::over(Store::new(program, options), program, options)
    }

    /// A run that starts from `store`, which has all of the program's constants and globals.
    pub(crate) fn over(store: Store, program: &'p Program, options: &Options<'p>) -> Self {
        let Store { heap, constants, globals, scheduler, symbol_words, compiled } = store;
        Self {
            program,
            heap,
            constants,
            globals,
            symbols: Cow::Borrowed(program.symbols()),
            symbol_words,
            scheduler,
            transcript: Transcript::new(options),
            library_call: None,
            last_error: None,
            steps: 0,
            next_poll: 0,
            step_limit: options.steps.unwrap_or(u64::MAX),
            heap_limit: options.heap,
            compiled,
            monitor: options.monitor,
            watch: None,
            recorder: None,
        }
    }

    /// What a later run can start from, and the table that its symbols index.
    pub(crate) fn into_parts(self) -> (Store, Cow<'p, Symbols>) {
        let Self { heap, constants, globals, scheduler, symbol_words, compiled, symbols, .. } =
            self;
        (Store { heap, constants, globals, scheduler, symbol_words, compiled }, symbols)
    }

    /// The value of a `Const`.
    #[inline(always)]
    pub fn constant(&self, constant: ConstId) -> Value {
        self.constants[constant.index()]
    }

    /// The value of a `Global`.
    #[inline(always)]
    pub fn global(&self, site: ExprId, global: GlobalId) -> Result<Value, Stop> {
        match self.globals[global.index()] {
            Value::UNASSIGNED => Err(self.unbound(site, global)),
            value => Ok(value),
        }
    }

    #[cold]
    fn unbound(&self, site: ExprId, global: GlobalId) -> Stop {
        let message = format!("the variable `{}` is not bound", self.program.global_name(global));
        let help = "check its spelling, and that this place is in the scope of its binding";
        let help = self.program.hint(global).unwrap_or(help);
        self.error(ErrorKind::Unbound, site, message).with_help(help).into()
    }

    pub(crate) fn symbol_name(&self, symbol: Symbol) -> &str {
        self.symbols.name(symbol)
    }

    /// The symbol with this spelling. Symbols lie outside the heap, so they have a bound of their own.
    pub(crate) fn intern(&mut self, name: &str) -> Result<Symbol, LimitKind> {
        if let Some(symbol) = self.symbols.find(name) {
            return Ok(symbol);
        }
        self.symbol_words += SYMBOL_WORDS + name.len() / 4;
        if self.symbol_words > HEAP_WORDS {
            return Err(LimitKind::Heap);
        }
        Ok(self.symbols.to_mut().intern(name))
    }

    /// Counts one step of the engine. If this gives true, the engine must call
    /// [`safe_point`](Self::safe_point) before it takes the step.
    #[inline(always)]
    #[must_use]
    pub fn step(&mut self) -> bool {
        self.steps += 1;
        self.steps >= self.next_poll || self.heap.collection_is_due()
    }

    /// Whether a safe point would do anything. A traced run is offered one at every step.
    pub fn needs_safe_point(&self) -> bool {
        self.steps > self.step_limit || self.heap.collection_is_due()
    }

    /// Checks the limits, and collects if that is due. `registers` must hold every pointer that the
    /// engine will use again. It gets them back with their new addresses; any others are now stale.
    #[cold]
    #[inline(never)]
    pub fn safe_point<R: Record>(&mut self, registers: R) -> Result<R, Stop> {
        self.poll()?;
        if !self.heap.collection_is_due() {
            return Ok(registers);
        }
        let mut saved = registers.store(&mut self.heap);
        self.collect(&mut saved)?;
        Ok(R::load(&self.heap, saved))
    }

    /// Counts as steps the work of an operation that does not take constant time, so that the step
    /// limit also bounds a loop around it.
    #[inline]
    pub fn work(&mut self, amount: usize) -> Result<(), Stop> {
        self.steps += amount as u64;
        if self.steps >= self.next_poll { self.poll() } else { Ok(()) }
    }

    fn poll(&mut self) -> Result<(), Stop> {
        if self.steps > self.step_limit {
            self.steps = self.step_limit;
            return Err(LimitKind::Steps.into());
        }
        if self.monitor.is_some_and(Monitor::interrupted) {
            return Err(Stop(Box::new(Reason::Interrupted)));
        }
        let interval = if self.is_traced() { 1 } else { STEPS_BETWEEN_POLLS };
        self.next_poll = (self.steps + interval).min(self.step_limit.saturating_add(1));
        Ok(())
    }

    /// Every root but the engine's registers.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Word> {
        self.constants
            .iter()
            .chain(&self.globals)
            .map(|value| value.0)
            .chain(self.scheduler.roots())
    }

    pub(crate) fn collect(&mut self, registers: &mut Word) -> Result<(), Stop> {
        self.record_before_collection();
        let values = self.constants.iter_mut().chain(&mut self.globals).map(|value| &mut value.0);
        let mut roots: Vec<&mut Word> = Vec::with_capacity(values.size_hint().0 + 8);
        let all = values.chain(self.scheduler.roots_mut()).chain([registers]);
        all.filter(|root| root.is_pointer()).for_each(|root| roots.push(root));
        let collection = self.heap.collect(&mut roots, self.steps);
        self.record_collection();
        if let Some(monitor) = self.monitor {
            monitor.collected(&collection);
        }
        if collection.after > self.heap_limit { Err(LimitKind::Heap.into()) } else { Ok(()) }
    }
}

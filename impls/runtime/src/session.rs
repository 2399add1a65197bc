//! Runs a program as it is typed. Each entry goes on from the heap and the globals that the last
//! one left, so nothing is ever run twice.

use crate::store::Store;
use crate::{Engine, Machine, Monitor, Options, Runtime};
use konform_spec::core::ExprId;
use konform_spec::language::GrowingProgram;
use konform_spec::observation::{LimitKind, Observation};
use konform_spec::scheme::Parts;
use std::borrow::Cow;

/// A program and its store, between two entries.
pub struct Session<'e> {
    text: GrowingProgram,
    engine: &'e dyn Engine,
    options: Options<'e>,
    store: Option<Store>,
    /// The steps that were taken on this store.
    steps: u64,
}

/// How an entry ended.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    /// How many errors it reported.
    pub errors: usize,
    /// The limit that stopped it.
    pub limit: Option<LimitKind>,
    /// Whether it asked for the whole program to end.
    pub has_exited: bool,
}

impl<'e> Session<'e> {
    /// A session in which nothing has run. The limits on steps and output hold for each entry.
    pub fn new(text: GrowingProgram, engine: &'e dyn Engine, options: Options<'e>) -> Self {
        Self { text, engine, options, store: None, steps: 0 }
    }

    /// Runs the entry that follows the byte `start` of `source`. The monitor gets its transcript.
    pub fn enter(&mut self, source: &str, start: usize, monitor: &dyn Monitor) -> Ending {
        let entry = self.text.add(source, start);
        if !self.text.has_definitions() {
            (self.store, self.steps) = (None, 0);
        }
        if !entry.library.is_empty() {
            self.run(&entry.library, &Options::default());
        }
        self.run(&entry.typed, &Options { monitor: Some(monitor), ..self.options.clone() })
    }

    /// Gives the other files that the next entry names.
    pub fn set_parts(&mut self, parts: &Parts) {
        self.text.set_parts(parts);
    }

    /// The counts and figures of all the entries that have shared the present store.
    pub fn observation(&mut self) -> Observation {
        let mut rt = Runtime::over(self.take_store(), self.text.program(), &self.options);
        rt.steps = self.steps;
        let mut machine = Machine::over(rt, self.engine, &[]);
        let observation = machine.observation();
        self.store = Some(machine.rt.into_parts().0);
        observation
    }

    fn take_store(&mut self) -> Store {
        let (program, options) = (self.text.program(), &self.options);
        self.store.take().map_or_else(|| Store::new(program, options), |it| it.grown_to(program))
    }

    fn run(&mut self, forms: &[ExprId], options: &Options) -> Ending {
        let rt = Runtime::over(self.take_store(), self.text.program(), options);
        let mut machine = Machine::over(rt, self.engine, forms);
        machine.advance();
        let Machine { rt, errors, limit, has_exited, .. } = machine;
        self.steps += rt.steps;
        let (store, symbols) = rt.into_parts();
        if let Cow::Owned(symbols) = symbols {
            self.text.adopt(symbols);
        }
        self.store = Some(store);
        Ending { errors: errors.len(), limit, has_exited }
    }
}

//! The one list of engines, and the library's ways in.

use crate::Case;
use anyhow::{Result, anyhow};
use konform_check::error::unknown;
use konform_check::execute;
use konform_check::plan::{Matrix, Plan};
use konform_reports::check::CaseResult;
use konform_runtime::Engine;

/// A set of engines to compare.
pub struct Harness {
    engines: Vec<Box<dyn Engine>>,
    /// The position of the built-in `vm`, unless another engine has taken its name.
    vm: Option<usize>,
}

impl Harness {
    /// A harness with the built-in engines.
    pub fn new() -> Self {
        // What needs only one engine asks the first, whose steps the budgets are measured in.
        let harness = Self { engines: Vec::new(), vm: None }
            .with_engine(konform_register::Register)
            .with_engine(konform_cps::Cps)
            .with_engine(konform_trampoline::Trampoline)
            .with_engine(konform_smallstep::Smallstep)
            .with_engine(konform_vm::Vm);
        Self { vm: Some(harness.engines.len() - 1), ..harness }
    }

    /// Adds an engine, which is then compared with the others and can be named in `--engine`.
    /// One that is named `vm` takes the place of the built-in engine of that name.
    ///
    /// # Panics
    ///
    /// If an engine of that name is already there.
    pub fn with_engine(mut self, engine: impl Engine + 'static) -> Self {
        if let Some(vm) = self.vm.take_if(|&mut vm| self.engines[vm].name() == engine.name()) {
            self.engines.remove(vm);
        }
        assert!(self.engine(engine.name()).is_err(), "two engines are named `{}`", engine.name());
        self.engines.push(Box::new(engine));
        self
    }

    /// Runs a case on every engine, as `konform check` does.
    ///
    /// # Panics
    ///
    /// If the system refuses the memory that the case's heap limit allows.
    pub fn check(&self, case: &Case, matrix: Matrix) -> CaseResult {
        execute::within_memory(|| Plan::new(self.engines(), matrix).check(&case.0))
            .unwrap_or_else(|refusal| panic!("{refusal}"))
    }

    /// Every engine, the default first.
    pub(crate) fn engines(&self) -> Vec<&dyn Engine> {
        self.engines.iter().map(Box::as_ref).collect()
    }

    /// The engine that the others, and outside interpreters, are first held against.
    pub(crate) fn default_engine(&self) -> &dyn Engine {
        &*self.engines[0]
    }

    /// The engine that runs a program when none is named.
    pub(crate) fn fastest_engine(&self) -> &dyn Engine {
        &*self.engines[self.vm.unwrap_or(0)]
    }

    /// The engine of this name, or an error that lists them all.
    pub(crate) fn engine(&self, name: &str) -> Result<&dyn Engine> {
        let names = self.engines.iter().map(|engine| engine.name());
        let found = self.engines().into_iter().find(|engine| engine.name() == name);
        found.ok_or_else(|| anyhow!(unknown("engine", name, names)))
    }
}

impl Default for Harness {
    fn default() -> Self {
        Self::new()
    }
}

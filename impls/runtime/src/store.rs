//! The part of a run that can outlast it, and serve a run of the same program once that has grown.

use crate::scheduler::Scheduler;
use crate::{Heap, Options, Value};
use konform_spec::core::Program;
use std::any::Any;
use std::rc::Rc;

/// The heap, and everything that points into it between two top-level forms.
pub(crate) struct Store {
    pub heap: Heap,
    pub constants: Vec<Value>,
    pub globals: Vec<Value>,
    pub scheduler: Scheduler,
    pub symbol_words: usize,
    pub compiled: Option<Rc<dyn Any>>,
}

impl Store {
    /// A store that holds the program's constants and nothing else.
    pub fn new(program: &Program, options: &Options) -> Self {
        let mut heap = Heap::new(options.collector, options.stress);
        let mut constants = Vec::with_capacity(program.constants().len());
        load_constants(&mut heap, &mut constants, program);
        let scheduler = Scheduler::new(&mut heap, options.slice.unwrap_or(program.slice));
        heap.start_charging(options.heap);
        let globals = vec![Value::UNASSIGNED; program.globals().len()];
        Self { heap, constants, globals, scheduler, symbol_words: 0, compiled: None }
    }

    /// Adds the constants and the globals that `program` has gained.
    pub fn grown_to(mut self, program: &Program) -> Self {
        self.heap.add_text(|heap| load_constants(heap, &mut self.constants, program));
        self.globals.resize(program.globals().len(), Value::UNASSIGNED);
        self
    }
}

fn load_constants(heap: &mut Heap, loaded: &mut Vec<Value>, program: &Program) {
    for constant in &program.constants()[loaded.len()..] {
        loaded.push(heap.load_constant(constant, loaded));
    }
}

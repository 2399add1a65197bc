//! The engine that compiles, and keeps its continuation on a stack.
//!
//! `compile` turns the core into the instructions of `instruction`, and `run` is the loop that does
//! them. Variables and waiting calls are in the frames of a `stack`, which moves to the heap only
//! when something must hold on to it. `machine` joins these to the runtime.

mod code;
mod compile;
mod instruction;
mod machine;
mod run;
mod set;
mod show;
mod stack;
#[cfg(test)]
mod tests;

use code::Code;
use instruction::Pc;
use konform_runtime::{Cont, Engine, FrameReader, Runtime, Stop, Value, fast};
use konform_spec::core::ExprId;
use machine::Machine;
use stack::{Spilled, Stack};
use std::cell::RefCell;
use std::rc::Rc;

/// The most slots below the running frame.
const STACK_SLOTS: usize = 1 << 16;

/// The same in a traced run, where each state reads them all.
const TRACED_STACK_SLOTS: usize = 64;

/// The stack is not charged, so it may be no more than this part of the heap's limit.
const HEAP_PER_SLOT: usize = 16;

/// The compiling engine.
#[derive(Clone, Copy, Debug, Default)]
pub struct Vm;

/// What the engine keeps for a run. The copies of a run can share it, since code only grows and the
/// rest holds nothing between two turns.
struct Compiled {
    code: RefCell<Code>,
    scratch: RefCell<(Stack, Vec<Value>)>,
}

impl Engine for Vm {
    fn name(&self) -> &'static str {
        "vm"
    }

    fn keeps_dead_variables(&self) -> bool {
        false
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        let compiled = fast::compiled(rt).unwrap_or_else(|| Compiled::keep_in(rt));
        let code = &mut *compiled.code.borrow_mut();
        let entry = compile::form(rt, code, form);
        compiled.scratch.borrow_mut().0.fit(code);
        let finish = Spilled::finish(&mut rt.heap);
        Spilled::save(code, &mut rt.heap, &[], entry, finish)
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        let compiled = Compiled::of(rt);
        let (code, (stack, operands)) =
            (&*compiled.code.borrow(), &mut *compiled.scratch.borrow_mut());
        Machine { rt, code, stack, pc: Pc::UNDERFLOW, operands }.take_turn(cont, value)
    }

    fn frame_reader(&self) -> Option<FrameReader> {
        Some(|view, cont| show::spilled(view, &Compiled::of(view.rt).code.borrow(), cont))
    }
}

impl Compiled {
    fn keep_in(rt: &mut Runtime) -> Rc<Self> {
        let most = if rt.is_traced() { TRACED_STACK_SLOTS } else { STACK_SLOTS };
        let stack = Stack::new(most.min(fast::heap_limit(rt) / HEAP_PER_SLOT));
        let compiled = Rc::new(Self {
            code: Code::new(rt.program.exprs().len()).into(),
            scratch: (stack, vec![]).into(),
        });
        fast::keep_compiled(rt, compiled.clone());
        compiled
    }

    fn of(rt: &Runtime) -> Rc<Self> {
        fast::compiled(rt).expect("a continuation comes from a form that was started")
    }
}

//! The trampolined engine: every step returns a bounce, and one loop takes the bounces in turn.
//!
//! In continuation-passing style, `eval` and `apply_cont` would end by calling each other, and
//! without tail calls the host's stack would grow for ever. Here each of them returns a description
//! of that call instead. The host's stack is empty between two bounces, and all the waiting work is
//! a chain of frames in the heap.
//!
//! This crate is a part of `konform`, which has the public interface.

mod apply;
mod continuation;
mod control;
mod eval;
mod show;

use continuation::{Continuation, Frame};
use konform_runtime::{Cont, Engine, Env, FrameReader, Runtime, Stop, Value, records};
use konform_spec::core::ExprId;

/// The engine whose steps return to a trampoline.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trampoline;

impl Engine for Trampoline {
    fn name(&self) -> &'static str {
        "trampoline"
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        control::new_thread(&mut rt.heap, form, Env::EMPTY, Frame::End).into()
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        let first = Bounce::ApplyCont { cont: cont.into(), value };
        if rt.is_traced() {
            Interpreter::<true> { rt, values: Vec::new() }.trampoline(first)
        } else {
            Interpreter::<false> { rt, values: Vec::new() }.trampoline(first)
        }
    }

    fn frame_reader(&self) -> Option<FrameReader> {
        Some(show::frame)
    }
}

records! {
    /// A call that has yet to be made. It is a record so that a collection can update its pointers.
    enum Bounce {
        /// Evaluate `expr`, and give its value to `cont`.
        Eval { expr: ExprId, env: Env, cont: Continuation },
        /// Give `value` to `cont`.
        ApplyCont { cont: Continuation, value: Value },
        /// The thread has ended, or the scheduler has its continuation.
        Done,
    }
}

/// What every step works with. It carries nothing from one bounce to the next.
/// It is compiled twice, so that a trace costs other runs nothing.
struct Interpreter<'r, 'p, const TRACED: bool> {
    rt: &'r mut Runtime<'p>,
    /// Room to lay values side by side within one step, so that a call asks the host for no memory.
    values: Vec<Value>,
}

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    fn trampoline(&mut self, mut bounce: Bounce) -> Result<(), Stop> {
        loop {
            // A bounce holds all that the thread still needs, so this is where the heap may move.
            if !matches!(bounce, Bounce::Done) && self.rt.step() {
                bounce = self.rt.safe_point(bounce)?;
                show::bounce(self.rt, bounce)?;
            }
            bounce = match bounce {
                Bounce::Eval { expr, env, cont } => self.eval(expr, env, cont)?,
                Bounce::ApplyCont { cont, value } => self.apply_cont(cont, value)?,
                Bounce::Done => return Ok(()),
            };
        }
    }

    /// The continuation that does `frame` first.
    #[inline(always)]
    fn push(&mut self, frame: Frame) -> Continuation {
        self.rt.heap.store(frame)
    }
}

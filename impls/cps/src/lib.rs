//! The continuation-passing engine: two procedures that call each other and never need to return.
//!
//! `value_of(exp, env, k)` evaluates an expression and hands its value to the continuation `k`.
//! `apply(k, value)` calls that continuation, which is a function with the values that it captured.
//!
//! Every such call is a tail call, but Rust keeps a stack frame for it all the same. Those frames
//! have nothing left to do, so now and then the engine drops them all and makes the next call from
//! an empty stack.
//!
//! This crate is a part of `konform`, which has the public interface.

mod apply;
mod continuation;
mod control;
mod eval;
mod show;
#[cfg(test)]
mod tests;

use continuation::K;
use konform_runtime::{Cont, Engine, Env, FrameReader, Heap, Runtime, Stop, Value, records};
use konform_spec::core::ExprId;

/// How many calls of `value_of` and `apply` may nest. A small budget fits any stack, and is also
/// faster, since a processor predicts only so many returns in a row.
const DEPTH_BUDGET: u32 = 16;

/// The engine whose continuations are functions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cps;

impl Engine for Cps {
    fn name(&self) -> &'static str {
        "cps"
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        control::new_thread(&mut rt.heap, form, Env::EMPTY).into()
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        let turn = if rt.is_traced() { take_turn::<true> } else { take_turn::<false> };
        turn(rt, cont.into(), value)
    }

    fn frame_reader(&self) -> Option<FrameReader> {
        Some(show::frame)
    }
}

/// Gives `value` to `k`, and starts again from an empty stack each time that the calls return.
fn take_turn<const TRACED: bool>(rt: &mut Runtime, k: K, value: Value) -> Result<(), Stop> {
    let mut cps = Interpreter::<TRACED> { rt, depth: 0, values: Vec::new() };
    let mut outcome = cps.apply(k, value)?;
    loop {
        let call = match outcome {
            Outcome::TurnOver => return Ok(()),
            Outcome::TooDeep(call) => call,
            Outcome::SafePoint(call) => cps.rt.safe_point(call)?,
        };
        cps.depth = 0;
        outcome = cps.make(call)?;
    }
}

/// What every procedure of the interpreter gives. It is never the value of an expression, since
/// that goes to a continuation.
type Answer = Result<Outcome, Stop>;

/// Why the nested calls have returned.
enum Outcome {
    /// The thread has ended, or the scheduler has its continuation.
    TurnOver,
    /// The depth budget is spent.
    TooDeep(Call),
    /// The runtime wants a safe point. With the host's stack gone, the call holds every root.
    SafePoint(Call),
}

records! {
    /// A call that is about to be made, and so all that the thread has left to do.
    enum Call {
        ValueOf { exp: ExprId, env: Env, k: K },
        Apply { k: K, value: Value },
    }
}

/// One turn of one thread. It is compiled twice, so that a trace costs other runs nothing.
struct Interpreter<'r, 'p, const TRACED: bool> {
    rt: &'r mut Runtime<'p>,
    /// How many steps are on the host's stack.
    depth: u32,
    /// Where a step lines up values, so that it need not ask the host for memory. No step reads
    /// what another left here.
    values: Vec<Value>,
}

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// Evaluates `exp` in `env`, and gives its value to `k`.
    #[inline]
    fn value_of(&mut self, exp: ExprId, env: Env, k: K) -> Answer {
        self.step(Call::ValueOf { exp, env, k })
    }

    /// Gives `value` to `k`.
    #[inline]
    fn apply(&mut self, k: K, value: Value) -> Answer {
        self.step(Call::Apply { k, value })
    }

    /// Counts a call and makes it, unless the host's stack must be dropped first.
    #[inline(always)]
    fn step(&mut self, call: Call) -> Answer {
        self.depth += 1;
        if self.rt.step() && (!TRACED || self.rt.needs_safe_point()) {
            Ok(Outcome::SafePoint(call))
        } else if self.depth > DEPTH_BUDGET {
            Ok(Outcome::TooDeep(call))
        } else {
            self.make(call)
        }
    }

    /// Makes a call that has been counted. It does not ask again, so the thread gets on even if a
    /// collection is due at every step.
    #[inline(always)]
    fn make(&mut self, call: Call) -> Answer {
        if TRACED {
            show::call(self.rt, call, self.depth)?;
        }
        match call {
            Call::ValueOf { exp, env, k } => self.eval(exp, env, k),
            Call::Apply { k, value } => k.function()(self, k, value),
        }
    }

    fn heap(&mut self) -> &mut Heap {
        &mut self.rt.heap
    }
}

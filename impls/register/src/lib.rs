//! The register machine: procedures without arguments that set EXP, ENV, CONT and VAL, and jump.
//!
//! In a continuation-passing interpreter every call is a tail call, so no procedure needs its
//! arguments once it has called the next. They can be shared registers, and each call a `goto`.
//! Rust has no `goto`, so a procedure gives the [`Label`] to go to and one loop makes the jump.

mod apply;
mod continuation;
mod control;
mod eval;
mod show;

use continuation::{Frame, Saved};
use konform_runtime::{Cont, Engine, Env, FrameReader, Ref, Runtime, Stop, Value};
use konform_spec::core::{ExprId, ExprList, Id, Program};

/// The registerized engine.
#[derive(Clone, Copy, Debug)]
pub struct Register;

impl Engine for Register {
    fn name(&self) -> &'static str {
        "register"
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        let next = rt.heap.store(Frame::End);
        rt.heap.store(Frame::Start { exp: form, env: Env::EMPTY, next }).into()
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        Machine {
            program: rt.program,
            rt,
            exp: ExprId::at(0),
            env: Env::EMPTY,
            cont: cont.into(),
            val: value,
            rands: ExprList::new(0..0),
            saved: None,
            vals: Vec::new(),
        }
        .run()
    }

    fn frame_reader(&self) -> Option<FrameReader> {
        Some(show::frame)
    }
}

/// The registers.
struct Machine<'m, 'p> {
    program: &'p Program,
    rt: &'m mut Runtime<'p>,
    /// The expression to evaluate, or the form whose operands are being evaluated.
    exp: ExprId,
    env: Env,
    cont: Ref<Frame>,
    val: Value,
    /// The operands of EXP that are still to be evaluated.
    rands: ExprList,
    /// The values of its earlier operands, if a frame has had to keep them.
    saved: Option<Ref<Saved>>,
    /// The values of its operands since then.
    vals: Vec<Value>,
}

/// Where to jump.
enum Label {
    /// Evaluate EXP in ENV, for CONT.
    ValueOf,
    /// Evaluate RANDS in ENV, then go on with EXP.
    EvalRands,
    /// Give VAL to CONT.
    ApplyCont,
    /// The thread has ended, or is back with the scheduler.
    Leave,
}

type Jump = Result<Label, Stop>;

impl Machine<'_, '_> {
    fn run(mut self) -> Result<(), Stop> {
        let mut label = Label::ApplyCont;
        loop {
            label = match label {
                Label::ValueOf => self.value_of()?,
                Label::EvalRands => self.eval_rands()?,
                Label::ApplyCont => self.apply_cont()?,
                Label::Leave => return Ok(()),
            };
        }
    }

    /// Makes `frame` the continuation.
    fn push(&mut self, frame: Frame) {
        self.cont = self.rt.heap.store(frame);
    }

    /// Sets EXP and jumps to `value_of`.
    fn evaluate(&mut self, exp: ExprId) -> Jump {
        self.exp = exp;
        Ok(Label::ValueOf)
    }

    /// Sets VAL and jumps to `apply_cont`.
    fn give(&mut self, val: Value) -> Jump {
        self.val = val;
        Ok(Label::ApplyCont)
    }
}

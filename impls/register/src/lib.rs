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
mod simple;

use continuation::{Frame, Saved};
use konform_runtime::{Cont, Engine, Env, FrameReader, Ref, Runtime, Stop, Value};
use konform_spec::core::{Expr, ExprId, ExprList, Id, Program, Shape};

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
        let turn = if rt.is_traced() { take_turn::<true> } else { take_turn::<false> };
        turn(rt, cont, value)
    }

    fn frame_reader(&self) -> Option<FrameReader> {
        Some(show::frame)
    }
}

/// Loads CONT and VAL, and runs the machine until it leaves.
fn take_turn<const TRACED: bool>(rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
    Machine::<TRACED> {
        program: rt.program,
        exprs: rt.program.exprs(),
        shapes: rt.program.shapes(),
        rt,
        exp: ExprId::at(0),
        env: Env::EMPTY,
        cont: cont.into(),
        val: value,
        rands: ExprList::new(0..0),
        saved: None,
        vals: &mut Vec::new(),
    }
    .run()
}

/// The registers. The machine is compiled twice, so that a trace costs other runs nothing.
struct Machine<'m, 'p, const TRACED: bool> {
    program: &'p Program,
    exprs: &'p [Expr],
    shapes: &'p [Shape],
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
    vals: &'m mut Vec<Value>,
}

/// Where to jump.
#[derive(Clone, Copy, PartialEq, Eq)]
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

impl<const TRACED: bool> Machine<'_, '_, TRACED> {
    #[inline(always)]
    fn run(mut self) -> Result<(), Stop> {
        let mut label = Label::ApplyCont;
        loop {
            // Testing each label in turn lets the compiler make most jumps direct.
            while label == Label::ApplyCont {
                label = self.apply_cont()?;
            }
            while label == Label::ValueOf {
                label = self.value_of()?;
            }
            if label == Label::EvalRands {
                label = self.eval_rands()?;
            }
            if label == Label::Leave {
                return Ok(());
            }
        }
    }

    /// Makes `frame` the continuation.
    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        self.cont = self.rt.heap.store(frame);
    }

    /// Sets EXP and jumps to `value_of`.
    #[inline(always)]
    fn evaluate(&mut self, exp: ExprId) -> Jump {
        self.exp = exp;
        Ok(Label::ValueOf)
    }

    /// Evaluates the branch that `test` chooses.
    #[inline(always)]
    fn branch(&mut self, test: Value, then: ExprId, otherwise: ExprId) -> Jump {
        if test.is_true() {
            // Keeps this a jump, which the processor predicts, and not a move that it must wait for.
            std::hint::cold_path();
            return self.evaluate(then);
        }
        self.evaluate(otherwise)
    }

    /// Sets VAL and jumps to `apply_cont`.
    #[inline(always)]
    fn give(&mut self, val: Value) -> Jump {
        self.val = val;
        Ok(Label::ApplyCont)
    }
}

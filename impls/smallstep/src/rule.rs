//! The rules by which the machine steps.

macro_rules! rules {
    ($($rule:ident = $name:literal,)*) => {
        /// A rule that takes the machine one step. It is shown as its name in the specification.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::IntoStaticStr, strum::VariantArray)]
        pub enum Rule {$(
            #[doc = concat!("`", $name, "`")]
            #[strum(serialize = $name)]
            $rule,
        )*}
    };
}

rules! {
    ProgramAnswer = "program.answer",
    ProgramError = "program.error",
    ConstValue = "const.value",
    VarGlobal = "var.global",
    LetPush = "let.push",
    LetNext = "let.next",
    LetBind = "let.bind",
    LetRecBind = "letrec.bind",
    IfPush = "if.push",
    IfTrue = "if.true",
    IfFalse = "if.false",
    SeqPush = "seq.push",
    SeqNext = "seq.next",
    SeqLast = "seq.last",
    ProcClose = "proc.close",
    CallPush = "call.push",
    CallNext = "call.next",
    CallApply = "call.apply",
    PrimPush = "prim.push",
    PrimNext = "prim.next",
    PrimApply = "prim.apply",

    TryPush = "try.push",
    TryReturn = "try.return",
    ThrowFind = "throw.find",
    RaisePush = "raise.push",
    RaiseNext = "raise.next",
    RaiseUnwind = "raise.unwind",
    RaiseCatch = "raise.catch",
    LetCcCapture = "letcc.capture",
    ThrowCcPush = "throwcc.push",
    ThrowCcNext = "throwcc.next",
    ThrowCcJump = "throwcc.jump",

    TickPush = "tick.push",
    TickMerge = "tick.merge",
    TickPay = "tick.pay",
    TickPreempt = "tick.preempt",
    ThreadSpawn = "thread.spawn",
    ThreadYield = "thread.yield",
    ThreadEnd = "thread.end",
    WaitPush = "wait.push",
    WaitOpen = "wait.open",
    WaitClosed = "wait.closed",

    GroupStart = "group.start",
    GroupTurn = "group.turn",
    GroupStore = "group.store",
    GroupFinish = "group.finish",
    GroupCancel = "group.cancel",
}

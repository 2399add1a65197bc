//! The mistakes themselves. Search the crate for a name to see the deviation that makes it.

super::catalogue! {
    Scope {
        /// A procedure's body runs in the environment of the call, not in the one that its closure
        /// saved.
        DynamicScope breaks "proc.static-scope" given Procedures;
        /// A closure saves no environment, so its body sees only its parameters and the top-level
        /// variables.
        ClosureWithoutEnvironment breaks "proc.close" given Procedures;
        /// A closure keeps only its free variables, and takes the right side of a `let` to be in
        /// the scope of that `let`, so it loses a variable of the same name that is used there.
        ClosureMissesRightSide breaks "proc.close" given Let, Procedures;
        /// A closure keeps only its free variables, and does not count the variable of a `set`
        /// among them.
        ClosureMissesAssignedVariable breaks "proc.close" given Procedures, Assignment;
        /// Each name of a `let` is bound before the next right side is evaluated, as in `let*`.
        LetAsLetStar breaks "let.scope" given ManyBindings, InOrder;
        /// A procedure on the right side of a `let` sees the names of that same `let`, as if it
        /// were a `letrec`.
        LetAsLetrec breaks "let.scope" given Let, Procedures;
        /// A `let` of a name that is already bound overwrites that variable instead of making a
        /// new one.
        LetOverwrites breaks "var.scope" given Let;
        /// The environment is searched from the wrong end, so an outer binding hides an inner one.
        OutermostBindingWins breaks "var.lookup" given Let;
        /// The `else` branch runs in whatever environment the test left behind, because the saved
        /// one is not restored.
        ElseEnvironmentNotRestored breaks "if.false" given If, Let;
        /// An operand is evaluated in whatever environment the one before it left behind, because
        /// the saved one is not restored.
        OperandEnvironmentNotRestored breaks "var.scope" given Let, InOrder;
        /// An expression of a sequence runs in whatever environment the one before it left behind,
        /// because the saved one is not restored.
        SequenceEnvironmentNotRestored breaks "var.scope" given Let, Sequences;
        /// A variable that has no binding gives 0 instead of an error.
        UnboundIsZero breaks "var.unbound" given Let;
        /// A program starts with an empty environment, without the language's initial variables.
        NoInitialEnvironment breaks "lang.initial-env" given InitialEnvironment;
        /// When one form binds a name twice, the wrong one of the two bindings counts.
        WrongDuplicateWins breaks "lang.duplicate-names" given RepeatedNames;
        /// The procedures of a `letrec` are closed over the environment outside it, so they cannot
        /// call themselves.
        LetrecNotRecursive breaks "letrec.bind" given Letrec;
        /// The procedures of a `letrec` are bound one at a time, so none can call a later one.
        LetrecNotMutual breaks "letrec.bind" given Letrec, ManyProcedures;
        /// A `letrec` procedure is closed over the environment where its name is looked up, not
        /// over that of the `letrec`.
        LetrecClosesAtLookup breaks "letrec.bind" given Eopl, Letrec;
    }
    Evaluation {
        /// A primitive evaluates its operands from right to left.
        PrimitiveRightToLeft breaks "prim.next" given Effects, InOrder;
        /// A call evaluates its operands from right to left.
        OperandsRightToLeft breaks "call.next" given ManyParameters, Effects, InOrder, Eager;
        /// A `let` evaluates its right sides from last to first.
        LetRightToLeft breaks "let.next" given ManyBindings, Effects, InOrder;
        /// A call evaluates its operands before its operator.
        OperatorLast breaks "call.push" given Procedures, Effects, InOrder, Eager;
        /// An `if` evaluates its test twice, so the test's effects happen twice.
        TestEvaluatedTwice breaks "if.push" given If, Store;
        /// A call evaluates each operand twice, so the operand's effects happen twice.
        OperandEvaluatedTwice breaks "call.next" given Procedures, Store, Eager;
        /// An assignment evaluates the new value twice, so that expression's effects happen twice.
        AssignedValueEvaluatedTwice breaks "prim.next" given Store;
        /// A `let` puts off a right side until its variable is used.
        LazyLet breaks "let.push" given Let;
        /// An `if` evaluates both of its branches, and then picks one of the values.
        BothBranches breaks "if.true" given If;
        /// An `if` does not check its test: whatever is not false counts as true.
        UncheckedTest breaks "lang.test" given Eopl, If;
        /// A sequence gives the value of its first expression instead of its last.
        SequenceGivesFirst breaks "seq.last" given Sequences;
        /// A sequence evaluates only its last expression, so the effects of the others are lost.
        SequenceSkipsEffects breaks "seq.next" given Sequences;
        /// Subtraction takes its operands the wrong way round.
        SubtractionReversed breaks "prim.apply" given Let;
        /// Arithmetic accepts a boolean as 1 or 0, as the host language does.
        BooleansAsNumbers breaks "prim.type" given Eopl;
        /// Integers are the host's 32-bit ones, so large results wrap around.
        IntegersAreInts breaks "int.unbounded" given Eopl;
        /// Integers are the host's 64-bit ones, so very large results wrap around.
        IntegersAreLongs breaks "int.unbounded" given Eopl;
        /// A list is built by adding each element at the front, and is never turned round.
        ListReversed breaks "list.build" given Lists;
        /// `cdr` of the empty list gives the empty list instead of an error.
        CdrOfEmptyList breaks "list.parts" given Lists;
    }
    Calls {
        /// The operands' values are gathered in reverse, so the first parameter gets the last one.
        ArgumentsReversed breaks "call.apply" given ManyParameters;
        /// Operands are paired with parameters as far as both go, without a check that their
        /// numbers agree.
        NoArityCheck breaks "call.arity" given ManyParameters;
        /// A call walks along the parameters, and drops the operands that are left over.
        ExtraOperandsIgnored breaks "call.arity" given ManyParameters;
        /// A call writes its parameters into the closure's own environment, so all calls of a
        /// procedure share them.
        CallsShareParameters breaks "call.apply" given Procedures;
        /// Every call leaves a frame to return to, even a tail call, so a loop fills the memory.
        TailCallKeepsFrame breaks "call.tail" given Recursion, LongRuns;
        /// A closure keeps its whole environment alive, even the variables that it never uses.
        ClosureKeepsEverything breaks "space.closure" given Recursion, LongRuns;
        /// Waiting work is kept on the host language's stack, which a deep recursion overflows.
        RecursionOnHostStack breaks "call.depth" given Recursion, LongRuns, DeepRuns;
        /// Every call, even a tail call, is a call in the host language, so a long loop overflows
        /// the host's stack.
        TailCallsOnHostStack breaks "call.tail" given Recursion, LongRuns;
        /// The trampoline calls itself inside each bounce instead of looping, so the host's stack
        /// grows with every call until it overflows.
        TrampolineCallsItself breaks "call.tail" given Recursion, LongRuns;
    }
    State {
        /// A closure copies the values of its variables, so it and its surroundings miss each
        /// other's assignments.
        ClosureCopiesValues breaks "set.captured" given Procedures, Assignment;
        /// `let b = a` makes `b` another name for the cell of `a`, where it should copy the value.
        LetAliases breaks "set.fresh-cell" given Let, Assignment;
        /// A `set` of a name that has no binding creates the variable instead of failing.
        SetCreatesVariable breaks "set.write" given Assignment;
        /// `set` and the other assignments give the new value instead of their fixed numbers.
        AssignmentGivesValue breaks "lang.dummy-values" given Eopl, Store;
        /// Each use of a `letrec` name makes a new cell, so an assignment to it is lost.
        LetrecAssignmentLost breaks "lang.set-letrec" given Eopl, Assignment, AssignableLetrec;
        /// Binding a reference to a name copies its cell, so a write through one name is not seen
        /// through another.
        ReferencesCopied breaks "ref.share" given References;
        /// Binding a pair to a name copies it, so a change through one name is not seen through
        /// another.
        PairsCopied breaks "pair.share" given Pairs;
        /// `setright` writes the left half of the pair.
        SetrightWritesLeft breaks "pair.write" given Pairs;
    }
    Passing {
        /// An operand that is a variable passes its cell, though the language passes by value.
        ValueAsReference breaks "pass.by-value" given Procedures, Assignment, ByValue;
        /// An operand that is a variable is copied into a new cell, where it should pass its own.
        ReferenceAsValue breaks "pass.by-reference" given Procedures, Assignment, ByReference;
        /// A variable is copied into the parameter and copied back at the return, so the two are
        /// not one cell while the call runs.
        CopyInCopyOut breaks "pass.by-reference" given Procedures, Assignment, ByReference;
        /// Operands are evaluated at the call, whether or not they are needed.
        NeedIsEager breaks "need.delay" given Lazy;
        /// A delayed operand's value is not remembered, so each use evaluates it again.
        NeedAsName breaks "need.once" given ByNeed;
        /// A delayed operand is evaluated in the environment where it is used, not in that of the
        /// call.
        ThunkWithoutEnvironment breaks "need.scope" given Lazy;
        /// A delayed operand's value is remembered, where each use should evaluate it again.
        NameAsNeed breaks "name.again" given ByName;
        /// A `set` of a parameter whose operand is delayed replaces the operand instead of failing.
        DelayedOperandAssignable breaks "plcc.read-only" given Plcc, Lazy, Assignment;
    }
    Exceptions {
        /// A handler is still installed while it runs, so it catches what it raises itself.
        HandlerInsideOwnTry breaks "try.raise-in-handler" given Handlers;
        /// A handler runs in the environment of the place that raised, not in its own.
        HandlerSeesRaiseSite breaks "try.handler-scope" given Handlers;
        /// A handler is not removed when its body returns, so it catches what is raised later.
        HandlerOutlivesTry breaks "try.return" given Handlers;
        /// Handlers are kept in the environment, so a procedure raises to those around its text,
        /// not to those around its call.
        LexicalHandlers breaks "try.push" given Handlers, Procedures;
        /// Handlers are searched from the wrong end, so the outermost one catches.
        OutermostHandlerWins breaks "raise.catch" given Handlers;
        /// A handler's value goes back to the place that raised, so the waiting work is not
        /// abandoned.
        RaiseResumes breaks "raise.unwind" given Handlers;
        /// A handler runs with the final continuation, so its value ends the program.
        HandlerEndsProgram breaks "raise.catch" given Handlers;
        /// A handler runs with the store that was saved with it, so the writes since then are lost.
        RaiseUndoesWrites breaks "store.single" given Handlers, Store;
        /// A `raise` that finds no handler ends the program with its value instead of an error.
        UncaughtIsAnswer breaks "raise.uncaught" given Eopl, Handlers;
        /// `try` also catches run-time errors, as the host language's own `try` does.
        TryCatchesErrors breaks "try.errors-pass" given Eopl, Handlers;
    }
    Continuations {
        /// A continuation is used up by the first throw to it.
        OneShotContinuation breaks "letcc.reenter" given Continuations;
        /// A continuation is a host exception, so it works only until its `letcc` has returned.
        EscapeOnlyContinuation breaks "letcc.reenter" given Continuations;
        /// `throwcc` gives its value to the current continuation, not to the captured one.
        ThrowccReturns breaks "throwcc.jump" given Continuations;
        /// A waiting operation keeps its operands in a list that it changes, so a re-entry finds
        /// the value from the first time there.
        ReentryKeepsOldOperand breaks "letcc.reenter" given Continuations;
        /// Handlers are kept apart from the continuation, and `throwcc` leaves them as they are.
        ThrowccKeepsHandlers breaks "letcc.handlers" given Continuations, Handlers;
        /// A continuation saves the store too, so throwing to it undoes the writes since then.
        ThrowccUndoesWrites breaks "store.single" given Continuations, Store;
    }
    Threads {
        /// The ready queue is last in, first out.
        ReadyQueueIsStack breaks "thread.switch" given Threads;
        /// The timer never runs out, so a thread runs until it ends, waits or yields.
        NoPreemption breaks "tick.preempt" given Threads;
        /// A thread is stopped as soon as it uses its last unit of time, not at its next tick.
        PreemptsEarly breaks "tick.pay" given Threads;
        /// A thread that is stopped at a tick does not pay that tick when it runs again.
        InterruptedTickIsFree breaks "tick.preempt" given Threads;
        /// The timer is reset only when it runs out, so a thread inherits what the last one left.
        TimerNotReset breaks "thread.switch" given Threads;
        /// A new thread runs at once, and its parent goes to the ready queue.
        ChildRunsFirst breaks "thread.spawn" given Threads;
        /// The program ends with its main thread, though others are still ready.
        EndsWithMainThread breaks "thread.answer" given Threads;
        /// The answer is the value of the last thread to end, not that of the main thread.
        LastThreadAnswers breaks "thread.answer" given Threads;
        /// An error in a child ends only that thread.
        ChildErrorIgnored breaks "thread.error" given Threads;
        /// A new thread starts with its parent's handlers.
        ChildInheritsHandlers breaks "thread.own-handlers" given Threads, Handlers;
        /// `yield` gives its value without letting another thread run.
        YieldDoesNothing breaks "thread.yield" given Yield;
        /// `wait` on an open mutex goes on without closing it.
        WaitLeavesOpen breaks "wait.open" given Mutexes;
        /// The thread that closed a mutex may pass it again, as with the host's re-entrant locks.
        ReentrantMutex breaks "wait.closed" given Mutexes;
        /// `signal` opens the mutex even when it wakes a waiter, so another thread can slip in.
        SignalOpensDespiteWaiter breaks "signal.wake" given Mutexes;
        /// `signal` wakes the thread that has waited least.
        SignalWakesNewest breaks "signal.wake" given Mutexes;
        /// `signal` wakes every waiting thread.
        SignalWakesAll breaks "signal.wake" given Mutexes;
        /// A woken thread goes to the front of the ready queue instead of the back.
        WokenThreadJumpsQueue breaks "signal.wake" given Mutexes;
        /// Signals on an open mutex are counted, as by a semaphore, and each lets a `wait` pass.
        SignalsAreCounted breaks "signal.open" given Mutexes;
    }
    Exercises {
        /// A negative quotient is rounded down, as by Python's `//`, instead of toward zero.
        QuotientRoundsDown breaks "quotient.truncate" given Quotient;
        /// `/` divides its second operand by its first.
        QuotientReversed breaks "quotient.truncate" given Quotient;
        /// `greater?` is also true of equal numbers.
        GreaterIncludesEqual breaks "compare.integers" given Greater;
        /// `greater?` compares its operands the wrong way round.
        GreaterIsLess breaks "compare.integers" given Greater;
        /// `less?` is also true of equal numbers.
        LessIncludesEqual breaks "compare.integers" given Less;
        /// `less?` compares its operands the wrong way round.
        LessIsGreater breaks "compare.integers" given Less;
        /// `cond` goes on after a true test, so the last true one wins.
        CondTakesLast breaks "cond.first" given Cond;
        /// `cond` evaluates all of its tests before it looks at the first.
        CondEvaluatesEveryTest breaks "cond.first" given Cond;
        /// `cond` evaluates the expression of every clause, and then picks one of the values.
        CondEvaluatesEveryBranch breaks "cond.first" given Cond;
        /// A `cond` with no true test gives false instead of an error.
        CondFallsThrough breaks "cond.none" given Cond;
        /// `let*` evaluates every right side in the environment outside it, as `let` does.
        LetStarAsLet breaks "let-star.in-turn" given LetStar;
        /// `unpack` pairs its names with the elements from last to first.
        UnpackReversed breaks "unpack.bind" given Unpack;
        /// `unpack` stops when it runs out of names, without a check that the list has ended.
        UnpackIgnoresExtraElements breaks "unpack.length" given Unpack;
        /// The procedure of a `letproc` sees its own name, as if it were a `letrec`.
        LetprocAsLetrec breaks "letproc.bind" given Letproc;
        /// `setdynamic` makes a new variable, so a procedure made earlier misses the new value.
        SetdynamicAsLet breaks "setdynamic.during" given Setdynamic;
        /// `setdynamic` does not put the old value back when its body ends.
        SetdynamicNeverRestores breaks "setdynamic.restore" given Setdynamic;
        /// `newarray` makes one location and uses it for every element.
        ArraySharesOneCell breaks "array.new" given Arrays;
        /// `newarray` evaluates its second operand again for each element.
        ArrayValueEvaluatedEachTime breaks "array.new" given Arrays;
        /// `arraylength` gives the last index, which is one less than the length.
        ArrayLengthIsLastIndex breaks "array.length" given ArrayLength;
    }
    Plcc {
        /// Division rounds down, as in Python, instead of toward zero.
        DivisionFloors breaks "plcc.divide" given Division;
        /// Integers grow without bound instead of wrapping around at 32 bits.
        IntegersDoNotWrap breaks "plcc.wrap" given Plcc;
        /// An `if` takes only 1 as true, where any value but 0 is.
        OnlyOneIsTrue breaks "plcc.truth" given Plcc, If;
        /// `set` gives the variable's old value instead of its new one.
        SetGivesOldValue breaks "plcc.set" given Plcc, Assignment;
        /// A second `define` of a name writes the old cell, so its aliases change too.
        DefineOverwritesCell breaks "plcc.define" given Definitions, Procedures, ByReference;
        /// A procedure keeps the definitions from when it was made, and misses a later `define` of
        /// the same name.
        RedefinitionUnseen breaks "plcc.define" given Definitions, Procedures;
        /// A `set` finds its variable, and a call checks its procedure, only after the operands.
        ChecksAfterOperands breaks "plcc.check-order" given EarlyChecks;
        /// An error ends the whole run, where the next program should go on.
        ErrorEndsRun breaks "plcc.after-error" given Recovery;
        /// A `throw` goes to the nearest handler, whatever its name.
        ThrowIgnoresName breaks "throw.find" given Plcc, Handlers;
        /// A `throw` evaluates its operands before it looks for its handler.
        ThrowFindsHandlerLate breaks "throw.find" given Plcc, Handlers;
        /// A `throw` copies an operand that is a variable, where it should pass its cell.
        ThrowCopiesOperands breaks "throw.operands" given Plcc, Handlers, Assignment, ByReference;
        /// Operands run one after another instead of taking turns.
        OperandsDoNotInterleave breaks "group.turn" given Groups;
        /// A group's values are gathered in the order in which its threads finish.
        ResultsInFinishingOrder breaks "group.finish" given Groups;
        /// An inner group runs to its end within one step, so outer threads wait for it.
        InnerGroupsRunWhole breaks "group.open" given OpenGroups;
        /// `atomic` evaluates its body like any other expression, so other threads get between its
        /// steps.
        AtomicIgnored breaks "group.atomic" given Groups, Atomic;
    }
    Scheme {
        /// A macro's template is substituted as it stands, so its names capture, and are captured
        /// by, those around the use.
        UnhygienicMacros breaks "macro.hygiene" given Scheme, Has("syntax-rules");
        /// A `let` binds each name before it evaluates the next initialiser, as `let*` does.
        SchemeLetAsLetStar breaks "scheme.let" given Scheme, Has("let");
        /// A continuation is used up by the first call of it.
        OneShotCallcc breaks "callcc.reenter" given Scheme, Callcc;
        /// A continuation is a host exception, so it works only until its `call/cc` has returned.
        EscapeOnlyCallcc breaks "callcc.reenter" given Scheme, Callcc;
        /// A waiting call keeps its operands in a list that it changes, so a re-entry finds the
        /// value from the first time there.
        CallccKeepsOldOperand breaks "callcc.reenter" given Scheme, Callcc;
        /// `dynamic-wind` just calls its three thunks in turn, so a jump out or in runs neither the
        /// last nor the first.
        WindIgnoresJumps breaks "wind.jump" given Scheme, Callcc, Has("dynamic-wind");
        /// `dynamic-wind` runs its last thunk on every way out, but not its first on a way back in.
        WindIgnoresReentry breaks "wind.jump" given Scheme, Callcc, Has("dynamic-wind");
        /// `map` builds its result by changing pairs, so a re-entry changes a list that it has
        /// already returned.
        MapChangesItsResult breaks "data.traversal" given Scheme, Callcc, Has("map");
        /// A handler is still installed while it runs, so it is called for what it raises itself.
        HandlerStaysInstalled breaks "exception.handler" given Scheme, Has("with-exception-handler");
        /// When a handler returns to a `raise`, the program goes on as after `raise-continuable`.
        RaiseIsContinuable breaks "exception.return" given Scheme, Has("with-exception-handler");
        /// A promise does not remember its value, so each `force` evaluates the expression again.
        PromiseForgets breaks "promise.force" given Scheme, Has("delay"), Has("force");
        /// `or` evaluates a true operand twice: once to test it, and once for its value.
        OrEvaluatesTwice breaks "scheme.conditional" given Scheme, Has("or"), Has("set! display");
        /// `and` gives `#t` where it should give the value of its last operand.
        AndGivesBoolean breaks "scheme.conditional" given Scheme, Has("and");
        /// `or` gives `#t` where it should give the first value that is not false.
        OrGivesBoolean breaks "scheme.conditional" given Scheme, Has("or");
        /// `and` and `or` evaluate all their operands, as a procedure would, before they look at any.
        AndOrEvaluateAll breaks "scheme.conditional" given Scheme, Has("and or");
        /// A clause of a `cond` evaluates only the first expression after its test.
        ClauseRunsOneExpression breaks "scheme.conditional" given Scheme, Has("cond");
        /// The body of a `lambda` or a `let` ends with its first expression.
        BodyRunsOneExpression breaks "seq.next" given Scheme, Has("lambda");
        /// 0 counts as false, as it does in the host language.
        ZeroIsFalse breaks "scheme.truth" given Scheme, Has("if cond");
        /// The empty list counts as false, as it does in the host language.
        EmptyListIsFalse breaks "scheme.truth" given Scheme, Has("if cond"), Has("quote list");
        /// The search for a variable gives false when it finds none, so it passes over one that
        /// holds `#f`.
        FalseMeansUnbound breaks "var.lookup" given Scheme, Has("lambda let");
        /// `set!` binds the name in the innermost frame, as `define` does, instead of finding the
        /// frame that has it.
        SetBindsLocally breaks "scheme.set" given Scheme, Has("set!"), Has("lambda let");
        /// A second `define` of a name makes a new variable, so older procedures keep the old one.
        RedefinitionShadows breaks "scheme.define" given Scheme, Has("define"), Has("lambda");
        /// A `define` in a body defines a top-level variable.
        DefineIsGlobal breaks "scheme.body" given Scheme, Has("internal-define");
        /// Calling a continuation gives the value to the current continuation, as any procedure
        /// would, so the pending work is not dropped.
        ContinuationReturns breaks "callcc.escape" given Scheme, Callcc;
        /// A continuation saves the values of the variables too, so calling it undoes the
        /// assignments since then.
        CallccUndoesWrites breaks "callcc.reenter" given Scheme, Callcc, Has("set!");
    }
    Delimited {
        /// `reset` only evaluates its body, so a `shift` captures up to the top level.
        ResetDoesNothing breaks "shift.capture" given Scheme, Has("reset"), Has("shift");
        /// `shift` captures the pending work but leaves it in place, so its body returns to it.
        ShiftKeepsTheWork breaks "shift.capture" given Scheme, Has("reset"), Has("shift");
        /// `shift` removes the `reset` too, as `shift0` does, so its body runs outside it.
        ShiftRemovesTheReset breaks "shift.capture" given Scheme, Has("reset"), Has("shift");
        /// The continuation of a `shift` brings no `reset` of its own, as that of `control` does not.
        ShiftAsControl breaks "shift.compose" given Scheme, Has("reset"), Has("shift");
        /// The continuation of a `shift` drops its caller's work, as that of `call/cc` does.
        ShiftContinuationEscapes breaks "shift.compose" given Scheme, Has("reset"), Has("shift");
        /// The continuation of a `shift` can be called only once.
        OneShotShift breaks "shift.compose" given Scheme, Has("reset"), Has("shift");
        /// `shift` and its continuation run no thunks of the `dynamic-wind`s that they cross.
        ShiftSkipsWinds breaks "prompt.wind" given Scheme, Has("shift"), Has("dynamic-wind");
        /// The continuation of a `control` brings a prompt of its own, as that of `shift` does.
        ControlAsShift breaks "control.compose" given Scheme, Has("prompt"), Has("control");
        /// `shift0` leaves the `reset0` in place, as `shift` does.
        ResetZeroStays breaks "shift0.remove" given Scheme, Has("reset0"), Has("shift0");
        /// An abort stops at the nearest prompt, whatever its tag.
        AbortIgnoresTag breaks "prompt.tag" given Scheme, Has("call-with-prompt");
        /// A prompt stays in place while its own handler runs.
        HandlerInsideOwnPrompt breaks "prompt.tag" given Scheme, Has("call-with-prompt");
    }

    Collectors {
        /// The last register is not taken as a root, so what only it reaches is lost.
        MissedRoot breaks "gc.trace" given Tracing;
        /// The loop over a record's fields stops one short, so a pointer in the last is missed.
        MissedLastField breaks "gc.trace" given Tracing;
        /// Any field that looks like a record's address is followed, though its tag says that it
        /// is an integer.
        IntegersFollowed breaks "gc.shapes" given Tracing;
        /// A copied record gets no forwarding address, so each pointer to it makes another copy.
        MissingForwardingAddress breaks "gc.forward" given Copying;
        /// A record's children are copied as soon as it is, by recursion, instead of by the scan.
        CopiesDepthFirst breaks "gc.copy-order" given Copying;
        /// The scan ends where the roots' copies end, and misses the records copied since.
        ScanStopsEarly breaks "gc.copy-order" given Copying;
        /// The roots' records are copied, but the registers still point into from-space.
        RootsNotUpdated breaks "gc.invisible" given Copying;
        /// The roots' children are marked but never made grey, so marking goes no deeper.
        MarksOneLevel breaks "gc.mark" given Marking;
        /// Marking visits a record again though it is already marked, so a cycle never ends.
        MarksAgain breaks "gc.mark" given Marking;
        /// Registers are not counted as references, so a record that only a root holds is freed.
        RootsNotCounted breaks "gc.count" given Counting;
        /// Freeing a record does not lower the counts of those that it points to.
        FreeingDoesNotCascade breaks "gc.count" given Counting;
        /// A record is freed when any reference to it goes, though others remain.
        FreedAtFirstRelease breaks "gc.count" given Counting;
    }
}

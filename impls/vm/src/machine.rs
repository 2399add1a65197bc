//! Takes a thread through its turn, and does whatever the loop leaves: primitives and calls in
//! general, safe points, continuations, handlers and threads.

use crate::code::{Code, GuardId, Origin};
use crate::instruction::{List, Op, Pc, Slot};
use crate::run::{Exit, run};
use crate::show;
use crate::stack::{Spilled, Stack};
use konform_runtime::{Callee, Cont, Field, Member, Runtime, Stop, TickCount, Turn, Value, fast};
use konform_spec::core::{ExprId, HandlerId, Label};

/// The running thread.
pub(crate) struct Machine<'m, 'p> {
    pub rt: &'m mut Runtime<'p>,
    pub code: &'m Code,
    pub stack: &'m mut Stack,
    /// The next instruction.
    pub pc: Pc,
    /// The operands of the primitive, the call or the raise in hand.
    pub operands: &'m mut Vec<Value>,
}

/// A handler that a raise would reach.
struct Catch {
    /// The continuation whose top frame is inside the handler's `try`.
    cont: Cont,
    handler: HandlerId,
    start: Pc,
    first: Slot,
}

impl<'p> Machine<'_, 'p> {
    /// Gives `value` to `cont`, and runs until the thread's turn is over.
    pub fn take_turn(&mut self, cont: Cont, value: Value) -> Result<(), Stop> {
        self.throw(cont, value)?;
        loop {
            let (exit, steps) = if self.rt.is_traced() {
                self.rt.record(|view| show::state(view, self.code, self.stack, self.pc))?;
                run::<true>(self.code, self.stack, self.rt, &mut self.pc)
            } else {
                run::<false>(self.code, self.stack, self.rt, &mut self.pc)
            };
            self.rt.work(steps)?;
            match exit {
                Exit::Stepped => {}
                Exit::Paused => self.safe_point(Value::UNSPECIFIED)?,
                Exit::Call(count) => self.call(count as usize)?,
                Exit::Declined if self.perform()? == Turn::Over => return Ok(()),
                Exit::Declined => {}
            }
        }
    }

    /// Does the instruction that the loop has just passed.
    #[inline(always)]
    fn perform(&mut self) -> Result<Turn, Stop> {
        let (code, frame) = (self.code, self.stack.frame());
        match code.ops[self.pc.index() - 1] {
            Op::Global { to, global } => {
                self.stack.frame()[to] = self.rt.global(self.site(), global)?;
            }
            Op::Close { lambda, count, captures, .. } => {
                self.gather(captures);
                let closure = self.rt.heap.new_closures(lambda, count as usize, self.operands);
                self.safe_point(closure.into())?;
            }

            Op::Throw { continuation, a } => {
                let (continuation, value) = (frame[continuation], frame[a]);
                self.throw(self.rt.continuation(self.site(), continuation)?, value)?;
            }
            Op::Raise { label, operands } => self.raise(label, operands)?,
            Op::FindHandler { label } => {
                if self.find_handler(label, |rt, member| member.owner(&rt.heap))?.is_none() {
                    return Err(self.rt.no_handler(self.site(), label));
                }
            }

            Op::Tick { run } => {
                for _ in 0..run {
                    if self.rt.tick() == Turn::Over {
                        return Ok(self.preempt(Value::UNSPECIFIED));
                    }
                    self.pc.0 += 1;
                }
                self.pc.0 -= 1;
            }
            Op::PayOwed => {
                let owed = TickCount::from_word(frame[Slot::CLOSURE].to_word()).0 - 1;
                frame[Slot::CLOSURE] = Value::from_word(TickCount(owed).to_word());
                let value = frame[Slot::FIRST];
                self.pc = if owed == 0 { Pc::RETURN } else { Pc::PAY_OWED };
                if self.rt.tick() == Turn::Over {
                    return Ok(self.preempt(value));
                }
            }
            Op::Spawn { target } => {
                let finish = Spilled::finish(&mut self.rt.heap);
                let child = Spilled::save(code, &mut self.rt.heap, frame, self.pc, finish);
                self.rt.spawn(child);
                self.pc = target;
            }
            Op::Yield => {
                let cont = self.suspend();
                self.rt.yield_turn(cont);
                return Ok(Turn::Over);
            }
            Op::Wait { a } => {
                let (mutex, cont) = (frame[a], self.suspend());
                return self.rt.wait(self.site(), mutex, cont);
            }
            Op::Group { kind, starts, target } => {
                let owner = self.stack.suspend(code, &mut self.rt.heap, target);
                let (starts, frame) = (&code.starts[starts.range()], self.stack.frame());
                self.rt.start_group(kind, starts.len(), owner, |heap, member| {
                    let finish = Spilled::finish_member(heap, member);
                    Spilled::save(code, heap, frame, starts[member.index()], finish)
                });
                return Ok(Turn::Over);
            }
            Op::Results { to } => {
                for (index, result) in self.rt.group_results(frame[to]).enumerate() {
                    frame[to + index] = result;
                }
            }
            Op::Finish => {
                self.rt.finish(frame[Slot::FIRST]);
                return Ok(Turn::Over);
            }
            Op::FinishMember => {
                let member = Member::from_word(frame[Slot::CLOSURE].to_word());
                self.rt.finish_member(member, frame[Slot::FIRST]);
                return Ok(Turn::Over);
            }

            other => self.primitive(other)?,
        }
        Ok(Turn::Continues)
    }

    /// Applies the primitive that `op` stands for, and does with the result what `op` would.
    #[inline(always)]
    fn primitive(&mut self, mut op: Op) -> Result<(), Stop> {
        let Origin { site: Some(site), primitive: Some((prim, operands)) } =
            self.code.origins[self.pc.index() - 1]
        else {
            unreachable!("the loop does all of {op:?}")
        };
        self.gather(operands);
        let result = self.rt.primitive(site, prim, self.operands)?;
        match op.branch() {
            Some(branch) if branch.when == result.is_true() => self.pc = branch.target,
            Some(_) => {}
            None => self.safe_point(result)?,
        }
        Ok(())
    }

    /// Makes a call that has its frame, and whose operator is not a closure that simply fits.
    #[inline(always)]
    fn call(&mut self, count: usize) -> Result<(), Stop> {
        let frame = self.stack.frame();
        let operator = frame[Slot::CLOSURE];
        self.operands.clear();
        self.operands.extend(frame[Slot::FIRST.index()..][..count].iter().copied());
        match self.rt.callee(self.site(), operator, self.operands)? {
            Callee::Closure(closure) => {
                // `apply` may have brought more operands than the caller had room for.
                if !self.stack.make_room(self.code) {
                    self.stack.lower(self.code, &mut self.rt.heap);
                }
                self.stack.frame()[Slot::CLOSURE] = closure.into();
                self.scatter(Slot::FIRST);
                self.pc = self.code.procedure(closure.lambda()).entry;
                self.safe_point(Value::UNSPECIFIED)
            }
            Callee::Primitive(value) => {
                self.pc = Pc::RETURN;
                self.safe_point(value)
            }
            Callee::Continuation(cont, value) => self.throw(cont, value),
        }
    }

    /// Gives `value` to the running frame, which waits at the `pc`. If a collection is due or the
    /// stack is full, the frame gets it by way of the heap.
    #[inline(always)]
    fn safe_point(&mut self, value: Value) -> Result<(), Stop> {
        if self.rt.needs_safe_point() || !self.stack.make_room(self.code) {
            return self.go_through_heap(value);
        }
        let hole = self.code.point(self.pc).hole;
        if hole != Slot::RETURN {
            self.stack.frame()[hole] = value;
        }
        Ok(())
    }

    #[cold]
    fn go_through_heap(&mut self, value: Value) -> Result<(), Stop> {
        let cont = self.suspend();
        self.throw(cont, value)
    }

    /// Drops the stack, and gives `value` to `cont`. Those two are then all that a collection needs.
    #[inline(always)]
    fn throw(&mut self, mut cont: Cont, mut value: Value) -> Result<(), Stop> {
        if self.rt.needs_safe_point() {
            (cont, value) = self.rt.safe_point((cont, value))?;
        }
        self.pc = self.stack.restore(self.code, &self.rt.heap, cont, Some(value));
        Ok(())
    }

    fn raise(&mut self, label: Label, operands: List) -> Result<(), Stop> {
        self.gather(operands);
        let Some(Catch { cont, handler, start, first }) =
            self.find_handler(label, Runtime::cancel_group)?
        else {
            return Err(self.rt.uncaught(self.site(), self.operands));
        };
        self.rt.check_handler_arity(self.site(), handler, self.operands.len())?;
        self.stack.restore(self.code, &self.rt.heap, cont, None);
        self.scatter(first);
        self.pc = start;
        Ok(())
    }

    /// The nearest handler for `label`. `leave` takes the search from a group's thread to its owner.
    fn find_handler(
        &mut self,
        label: Label,
        leave: impl Fn(&mut Runtime<'p>, Member) -> Cont,
    ) -> Result<Option<Catch>, Stop> {
        let (code, program, mut cont) = (self.code, self.rt.program, self.suspend());
        loop {
            let guard = |id: Option<GuardId>| id.map(|id| &code.guards[id.0 as usize]);
            let innermost = guard(Spilled::read(code, &self.rt.heap, cont).point.guard);
            let mut work = 1;
            for guard in std::iter::successors(innermost, |inner| guard(inner.outer)) {
                let starts = &code.starts[guard.starts.range()];
                for (handler, &start) in guard.handlers.iter().zip(starts) {
                    work += 1;
                    if program[handler].label == label {
                        self.rt.work(work)?;
                        return Ok(Some(Catch { cont, handler, start, first: guard.first }));
                    }
                }
            }
            self.rt.work(work)?;
            let frame = Spilled::read(code, &self.rt.heap, cont);
            cont = match frame.pc {
                Pc::FINISH => return Ok(None),
                Pc::FINISH_MEMBER => {
                    let member = frame.known();
                    leave(self.rt, member)
                }
                _ => frame.below(),
            };
        }
    }

    fn preempt(&mut self, value: Value) -> Turn {
        let cont = self.suspend();
        self.rt.preempt(cont, value);
        Turn::Over
    }

    /// The continuation in which the running frame goes on at the `pc`.
    fn suspend(&mut self) -> Cont {
        self.stack.suspend(self.code, &mut self.rt.heap, self.pc)
    }

    /// Reads a list of operands.
    #[inline(always)]
    fn gather(&mut self, list: List) {
        let (frame, heap, constants) =
            (self.stack.frame(), &self.rt.heap, fast::constants(self.rt));
        self.operands.clear();
        for source in self.code.sources(list) {
            self.operands.push(source.read(frame, heap, constants));
        }
    }

    /// Puts the operands in the slots from `first` on.
    fn scatter(&mut self, first: Slot) {
        self.stack.frame()[first.index()..][..self.operands.len()].copy_from_slice(self.operands);
    }

    /// The expression of the instruction that the loop has just passed.
    #[inline(always)]
    fn site(&self) -> ExprId {
        self.code.site(Pc(self.pc.0 - 1))
    }
}

//! Compiles continuations, handlers, ticks and threads.
//!
//! The body of a `letcc` and the code of a new thread have their continuation in the heap. So each
//! is compiled as if it were the rest of the procedure, and ends by returning.

use super::assembler::Mark;
use super::{Compiler, Destination};
use crate::code::{Guard, GuardId};
use crate::instruction::{List, Op, Slot, Source};
use konform_runtime::Value;
use konform_spec::core::{Expr, ExprId, ExprList, GroupKind, HandlerId, Label, Run};

impl Compiler<'_, '_> {
    pub(super) fn capture(&mut self, body: ExprId, destination: Destination) {
        let capture = |this: &mut Self, op: Op, join: Option<Mark>| {
            this.emit(op, []);
            join.into_iter().for_each(|join| this.out.may_jump(join));
            this.scoped(|this| {
                let to = this.bind_slots(1);
                this.out.write(to);
                this.apart(|this| this.expr(body, Destination::Return));
            });
        };
        let to = self.top;
        if let Destination::Return = destination {
            return capture(self, Op::TailCapture { to }, None);
        }
        self.computed(destination, |this, hole| {
            let join = this.out.mark();
            capture(this, Op::Capture { to, target: join.unlinked() }, Some(join));
            this.out.place(join);
            this.wait(hole);
        });
    }

    pub(super) fn throw(&mut self, operands: ExprList) {
        let sources = [0, 1].map(|index| self.operand(operands.get(index)));
        let [continuation, a] = sources.map(|source| self.in_slot(source));
        self.emit(Op::Throw { continuation, a }, [continuation, a].map(Source::Slot));
        self.out.end();
    }

    pub(super) fn guarded(
        &mut self,
        body: ExprId,
        handlers: Run<HandlerId>,
        destination: Destination,
    ) {
        let (any, join) = (self.out.mark(), self.out.mark());
        let marks: Vec<Mark> = handlers.iter().map(|_| self.out.mark()).collect();
        let (outer, id) = (self.guard, GuardId(self.out.code.guards.len() as u32));
        let (starts, first) = (self.starts(&marks), self.top);
        self.out.code.guards.push(Guard { handlers, starts, first, outer: outer.map(|it| it.0) });
        self.computed(destination, |this, to| {
            this.guard = Some((id, any));
            this.expr(body, Destination::Slot(to));
            this.guard = outer;
        });
        self.jump(join);

        self.out.place(any);
        marks.iter().chain(outer.as_ref().map(|it| &it.1)).for_each(|&it| self.out.may_jump(it));
        self.out.end();
        for (handler, mark) in handlers.iter().zip(marks) {
            let handler = &self.program[handler];
            self.out.place(mark);
            self.scoped(|this| {
                this.bind_slots(handler.params.len());
                (0..handler.params.len()).for_each(|index| this.out.write(first + index));
                this.expr(handler.body, destination);
            });
            self.jump(join);
        }
        if !matches!(destination, Destination::Return) {
            self.out.place(join);
        }
    }

    pub(super) fn raise(&mut self, label: Label, operands: ExprList) {
        let sources: Vec<Source> = operands.iter().map(|it| self.operand(it)).collect();
        let operands = self.list(&sources);
        self.emit(Op::Raise { label, operands }, sources);
        self.wait(Slot::RETURN);
        self.emit(Op::Unreachable, []);
        self.out.end();
    }

    /// An instruction that has no value, and after which the frame may have to wait.
    pub(super) fn pause(&mut self, op: Op, reads: Option<Slot>, destination: Destination) {
        self.emit(op, reads.map(Source::Slot));
        self.wait(Slot::RETURN);
        self.deliver_immediate(Value::UNSPECIFIED, destination);
    }

    pub(super) fn ticked(&mut self, count: u32, body: ExprId, destination: Destination) {
        let ends_in_no_call = matches!(
            self.program[body],
            Expr::Const(_)
                | Expr::Local(_)
                | Expr::Sibling { .. }
                | Expr::Global(_)
                | Expr::Proc { .. }
                | Expr::Prim { .. }
        );
        match destination {
            // `space.tail`: the ticks wait under this frame, so that a call can still replace it.
            Destination::Return if !ends_in_no_call => {
                self.emit(Op::Owe { count, size: self.top.0 }, []);
                self.expr(body, destination);
            }
            Destination::Slot(_) | Destination::Nowhere => {
                self.expr(body, destination);
                self.ticks(count);
            }
            Destination::Return | Destination::Test(..) => {
                let source = self.operand(body);
                self.ticks(count);
                self.deliver(source, destination);
            }
        }
    }

    pub(super) fn ticks(&mut self, count: u32) {
        (0..count).for_each(|_| self.pause(Op::Tick { run: 1 }, None, Destination::Nowhere));
    }

    pub(super) fn spawn(&mut self, body: ExprId, destination: Destination) {
        let parent = self.out.mark();
        self.emit(Op::Spawn { target: parent.unlinked() }, []);
        self.out.may_jump(parent);
        self.thread(body);
        self.out.place(parent);
        self.deliver_immediate(Value::UNSPECIFIED, destination);
    }

    pub(super) fn group(
        &mut self,
        kind: GroupKind,
        inits: ExprList,
        body: ExprId,
        destination: Destination,
    ) {
        let (owner, marks): (_, Vec<Mark>) =
            (self.out.mark(), inits.iter().map(|_| self.out.mark()).collect());
        let starts = self.starts(&marks);
        self.emit(Op::Group { kind, starts, target: owner.unlinked() }, []);
        marks.iter().chain([&owner]).for_each(|&mark| self.out.may_jump(mark));
        self.out.end();
        for (init, mark) in inits.iter().zip(marks) {
            self.out.place(mark);
            self.thread(init);
        }
        self.out.place(owner);
        let to = self.bind_slots(inits.len());
        self.wait(to);
        self.emit(Op::Results { to }, [Source::Slot(to)]);
        (0..inits.len()).for_each(|index| self.out.write(to + index));
        self.expr(body, destination);
    }

    fn thread(&mut self, body: ExprId) {
        self.apart(|this| {
            this.wait(Slot::RETURN);
            this.expr(body, Destination::Return);
        });
    }

    /// Compiles code whose frame is inside no `try`.
    fn apart(&mut self, compile: impl FnOnce(&mut Self)) {
        let guard = self.guard.take();
        compile(self);
        self.guard = guard;
    }

    fn starts(&mut self, marks: &[Mark]) -> List {
        List::append(&mut self.out.code.starts, marks.iter().map(|mark| mark.unlinked()))
    }
}

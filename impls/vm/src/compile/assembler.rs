//! Collects instructions, settles where their jumps lead, and works out which slots are live.
//!
//! Beside the instructions it notes what each reads and writes. Within a procedure every jump goes
//! forward, or else says for itself what it needs. So one pass over those notes, from the last to
//! the first, finds the slots that may still be read at each place.

use crate::code::{Code, GuardId, Origin, Point};
use crate::instruction::{Op, Pc, Slot, Source};
use crate::set::Set;

/// A place in the code, which may not have been reached yet.
#[derive(Clone, Copy)]
pub(super) struct Mark(u32);

impl Mark {
    /// What stands for it in the code until [`Assembler::link`].
    pub fn unlinked(self) -> Pc {
        Pc(self.0)
    }
}

/// A `try`, and the mark at which all that its handlers need is live.
pub(super) type Guarded = Option<(GuardId, Mark)>;

pub(super) struct Assembler<'c> {
    pub code: &'c mut Code,
    /// The first instruction and the first start that have not been linked.
    unlinked: (usize, usize),
    /// Where each mark is, and what is live there.
    marks: Vec<(Pc, Live)>,
    notes: Vec<Note>,
    /// Whether the last instruction may go on to the next.
    falls_through: bool,
    /// Whether to keep what is live at every instruction, for a trace.
    is_traced: bool,
}

enum Note {
    Read(Slot),
    ReadCaptured(u32),
    Write(Slot),
    Mark(Mark),
    MayJump(Mark),
    /// Control does not go on to what follows.
    End,
    /// A frame can wait here.
    Point(Pc),
    /// An instruction of a traced run begins.
    Instruction(Pc),
}

#[derive(Clone, Default)]
struct Live {
    slots: Set,
    captures: Set,
}

impl<'c> Assembler<'c> {
    pub fn new(code: &'c mut Code, is_traced: bool) -> Self {
        let (unlinked, notes) = ((code.ops.len(), code.starts.len()), Vec::with_capacity(256));
        Self { code, unlinked, marks: vec![], notes, falls_through: false, is_traced }
    }

    /// Adds an instruction. What it reads and writes is noted after it, in that order.
    pub fn emit(&mut self, op: Op, origin: Origin) {
        if self.is_traced {
            self.notes.push(Note::Instruction(self.code.end()));
        }
        self.code.ops.push(op);
        self.code.origins.push(origin);
        self.falls_through = true;
    }

    pub fn read(&mut self, source: Source) {
        match source {
            Source::Captured(index) => self.notes.push(Note::ReadCaptured(index)),
            other => self.notes.extend(other.slot().map(Note::Read)),
        }
    }

    pub fn write(&mut self, slot: Slot) {
        self.notes.push(Note::Write(slot));
    }

    pub fn may_jump(&mut self, mark: Mark) {
        self.notes.push(Note::MayJump(mark));
    }

    /// Notes that the last instruction never goes on to the next.
    pub fn end(&mut self) {
        self.notes.push(Note::End);
        self.falls_through = false;
    }

    pub fn falls_through(&self) -> bool {
        self.falls_through
    }

    pub fn mark(&mut self) -> Mark {
        self.marks.push((Pc::UNDERFLOW, Live::default()));
        Mark(self.marks.len() as u32 - 1)
    }

    /// Puts a mark at the next instruction.
    pub fn place(&mut self, mark: Mark) {
        self.marks[mark.0 as usize].0 = self.code.end();
        self.notes.push(Note::Mark(mark));
        self.falls_through = true;
    }

    /// Lets a frame wait before the next instruction, for a value to put in `hole`.
    pub fn wait(&mut self, hole: Slot, guard: Guarded) {
        let pc = self.code.end();
        assert!(self.code.points.len() <= pc.index(), "a place has only one way to wait");
        self.code.points.resize_with(pc.index(), Point::default);
        self.code.points.push(Point { hole, guard: guard.map(|(id, _)| id), ..Point::default() });
        self.notes.push(Note::Point(pc));
        self.notes.extend(guard.map(|(_, handlers)| Note::MayJump(handlers)));
        self.write(hole);
    }

    /// Ends a procedure that has this many captured values and parameters.
    pub fn end_procedure(&mut self, captured: usize, params: usize) {
        if self.is_traced {
            self.code.in_use.resize(self.code.ops.len(), Set::default());
        }
        let mut live = Live::default();
        while let Some(note) = self.notes.pop() {
            match note {
                Note::Read(slot) => live.slots.insert(slot.0),
                Note::ReadCaptured(index) => live.captures.insert(index),
                Note::Write(slot) => live.slots.remove(slot.0),
                Note::Mark(mark) => self.marks[mark.0 as usize].1 = live.clone(),
                Note::MayJump(mark) => {
                    let there = &self.marks[mark.0 as usize].1;
                    live.slots.extend(&there.slots);
                    live.captures.extend(&there.captures);
                }
                Note::End => live = Live::default(),
                Note::Point(pc) => {
                    let Live { slots, captures } = live.kept(captured);
                    let point = &mut self.code.points[pc.index()];
                    *point = Point::new(point.hole, slots, captures, point.guard);
                }
                Note::Instruction(pc) => self.code.in_use[pc.index()] = live.kept(0).slots,
            }
        }
        live.slots.for_each(|slot| {
            assert!(slot < Slot::FIRST.index() + params, "r{slot} is read before it is written");
        });
    }

    /// Replaces each mark with its place, and tells each tick how many follow it.
    pub fn link(self) {
        let place = |mark: &mut Pc| *mark = self.marks[mark.index()].0;
        let mut ticks = 0;
        for op in self.code.ops[self.unlinked.0..].iter_mut().rev() {
            op.target().map(place);
            match op {
                Op::Tick { run } if !self.is_traced => (*run, ticks) = (ticks + 1, ticks + 1),
                _ => ticks = 0,
            }
        }
        self.code.starts[self.unlinked.1..].iter_mut().for_each(place);
    }
}

impl Live {
    /// What a frame must keep: its closure if it needs all `captured` values, and else just those
    /// that it needs.
    fn kept(&self, captured: usize) -> Live {
        let mut slots = self.slots.clone();
        if !self.captures.is_empty() && self.captures.len() >= captured {
            slots.insert(Slot::CLOSURE.0);
        }
        let has_closure = slots.contains(Slot::CLOSURE.0);
        Live { slots, captures: if has_closure { Set::default() } else { self.captures.clone() } }
    }
}

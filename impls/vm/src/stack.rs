//! The stack, and how its frames go to the heap and come back.
//!
//! A continuation is the frames on the stack and then a chain of frames in the heap. To *spill* is
//! to move the former to the latter. They come back one at a time, each when it is returned to, so
//! a frame is copied once for each time that it has run. That is why capture takes constant time,
//! amortized. A frame in the heap never changes, so it can come back any number of times.
//!
//! A collection starts with a spill, which takes only the slots that will be read again. So the
//! collectors know nothing of the stack, and no dead variable is kept.

use crate::code::{Code, Point};
use crate::instruction::{Link, Pc, Slot};
use konform_runtime::{Cont, Field, Heap, Member, TickCount, Value, Word, fast};

/// The slots that may be written beyond a frame: a callee's first two, a rest parameter, a result,
/// and a frame of ticks. The rest are for the operands that `apply` spreads.
const SLACK: usize = 32;

/// How many slots a stack has room for at first. Most programs need no more.
const FIRST_ROOM: usize = 128;

/// What fills a slot or a field that nothing reads.
const BLANK: Value = Value::UNSPECIFIED;

/// The frames of the running thread. Between two turns there are none.
pub(crate) struct Stack {
    pub slots: Vec<Value>,
    /// Where the running frame begins.
    pub base: usize,
    /// The highest base that a frame may run at.
    pub room: usize,
    /// The most that `room` may grow to, besides one frame.
    capacity: usize,
    /// What the lowest frame returns to.
    below: Cont,
    /// The frames that are being spilled.
    waiting: Vec<(usize, Pc)>,
}

impl Stack {
    pub fn new(capacity: usize) -> Self {
        let (room, below) = (capacity.min(FIRST_ROOM), Spilled::NONE);
        Self { slots: Vec::new(), base: 0, room, capacity, below, waiting: Vec::new() }
    }

    /// Makes sure that any frame of `code` fits at any base that is allowed.
    pub fn fit(&mut self, code: &Code) {
        self.slots.resize(self.room + code.largest_frame + SLACK, BLANK);
    }

    /// Whether the running frame has room, once the stack has grown as far as it may.
    #[inline]
    pub fn make_room(&mut self, code: &Code) -> bool {
        // A frame that filled the stack by itself would be spilled at each of its calls.
        let most = self.capacity + code.largest_frame;
        if self.base > self.room && self.room < most {
            self.room = most.min(2 * self.base);
            self.fit(code);
        }
        self.base <= self.room
    }

    /// The running frame.
    #[inline]
    pub fn frame(&mut self) -> &mut [Value] {
        &mut self.slots[self.base..]
    }

    /// The part of the continuation that is in the heap.
    #[inline]
    pub fn below(&self) -> Cont {
        self.below
    }

    /// The base of each frame that waits on the stack, and where it waits, from the top down.
    #[inline]
    pub fn callers(slots: &[Value], mut base: usize) -> impl Iterator<Item = (usize, Pc)> {
        std::iter::from_fn(move || {
            let Link { pc, base: offset } = slots[base].into();
            base -= offset.index();
            (pc != Pc::UNDERFLOW).then_some((base, pc))
        })
    }

    /// Moves every frame but the running one to the heap, and gives what that one returns to.
    #[inline(always)]
    pub fn spill(&mut self, code: &Code, heap: &mut Heap) -> Cont {
        if Link::from(self.slots[self.base]).pc != Pc::UNDERFLOW {
            self.spill_callers(code, heap);
        }
        self.below
    }

    fn spill_callers(&mut self, code: &Code, heap: &mut Heap) {
        self.waiting.extend(Self::callers(&self.slots, self.base));
        while let Some((base, pc)) = self.waiting.pop() {
            self.below = Spilled::save(code, heap, &self.slots[base..], pc, self.below);
        }
        self.slots[self.base] = Link::UNDERFLOW.into();
    }

    /// The continuation in which the running frame goes on at `pc`.
    #[inline(always)]
    pub fn suspend(&mut self, code: &Code, heap: &mut Heap, pc: Pc) -> Cont {
        let below = self.spill(code, heap);
        Spilled::save(code, heap, self.frame(), pc, below)
    }

    /// The same as a value, or with no `pc` the one that the running frame returns to. From now on
    /// the frame returns to that.
    #[inline(never)]
    pub fn capture(&mut self, code: &Code, heap: &mut Heap, pc: Option<Pc>) -> Value {
        self.spill(code, heap);
        if let Some(pc) = pc {
            self.below = Spilled::save(code, heap, &self.slots[self.base..], pc, self.below);
        }
        heap.new_continuation(self.below)
    }

    /// Has `count` ticks paid when the running frame, which has `size` slots, returns. `tick.merge`:
    /// if a frame of ticks is below it already, that takes these too.
    pub fn owe(&mut self, count: u32, size: u32) {
        let (from, mut owed) = (self.base, u64::from(count));
        let caller = self.slots[from];
        if Link::from(caller).pc == Pc::PAY_OWED {
            owed += TickCount::from_word(self.slots[from - 1].to_word()).0;
        } else {
            // A loop that spills its frame of ticks in each round must not climb the stack.
            let bottom = if Link::from(caller).pc == Pc::UNDERFLOW { 0 } else { from };
            let link = Link { base: Slot::FIRST, pc: Pc::PAY_OWED };
            self.base = bottom + link.base.index();
            self.slots.copy_within(from..from + size as usize, self.base);
            (self.slots[bottom], self.slots[self.base]) = (caller, link.into());
        }
        self.slots[self.base - 1] = Value::from_word(TickCount(owed).to_word());
    }

    /// Spills, and begins the running frame anew at the bottom of the stack, with nothing in it.
    #[cold]
    pub fn lower(&mut self, code: &Code, heap: &mut Heap) {
        self.spill(code, heap);
        (self.base, self.slots[0]) = (0, Link::UNDERFLOW.into());
    }

    /// Replaces the whole stack with the top frame of `cont`, and gives where that goes on. With no
    /// `value`, its hole keeps what a handler may need from there.
    #[inline(never)]
    pub fn restore(&mut self, code: &Code, heap: &Heap, cont: Cont, value: Option<Value>) -> Pc {
        let saved = Spilled::read(code, heap, cont);
        let frame = &mut self.slots[..];
        // The record has its captured values where a closure has, so it can stand in for one.
        frame[Slot::CLOSURE] = Value::from_word(cont.to_word());
        saved.for_each_slot(|slot, value| frame[slot] = value);
        if let Some(value) = value {
            frame[saved.point.hole] = value;
        }
        frame[Slot::RETURN] = Link::UNDERFLOW.into();
        (self.base, self.below) = (0, saved.below());
        saved.pc
    }
}

/// A frame in the heap. Its fields are its `pc`, the captured values that it keeps apart from their
/// closure, the next frame, and its live slots.
pub(crate) struct Spilled<'a> {
    pub pc: Pc,
    pub point: &'a Point,
    /// The fields from the next frame on.
    rest: &'a [Word],
}

impl<'a> Spilled<'a> {
    /// What stands below the last frame of a thread.
    pub const NONE: Cont = fast::NO_CONTINUATION;

    #[inline(always)]
    pub fn read(code: &'a Code, heap: &'a Heap, cont: Cont) -> Self {
        let fields = heap.all_fields(cont.to_word());
        let pc = Pc(u32::from_word(fields[0]));
        let point = code.point(pc);
        Self { pc, point, rest: &fields[1 + point.captures_end as usize..] }
    }

    #[inline(always)]
    pub fn below(&self) -> Cont {
        Cont::from_word(self.rest[0])
    }

    /// What one of the engine's own frames knows.
    pub fn known<T: Field>(&self) -> T {
        T::from_word(self.rest[1])
    }

    #[inline(always)]
    pub fn for_each_slot(&self, mut visit: impl FnMut(Slot, Value)) {
        let mut field = 0;
        self.point.slots.for_each(|slot| {
            field += 1;
            visit(Slot(slot as u32), Value::from_word(self.rest[field]));
        });
    }

    /// Copies the live part of a frame that waits at `pc`.
    #[inline(always)]
    pub fn save(code: &Code, heap: &mut Heap, frame: &[Value], pc: Pc, below: Cont) -> Cont {
        if pc == Pc::PAY_OWED {
            return Self::owing(
                code,
                heap,
                TickCount::from_word(frame[Slot::CLOSURE].to_word()),
                below,
            );
        }
        let point = code.point(pc);
        let (record, fields) = fast::new_record(heap, point.fields as usize);
        let mut field = 1 + point.captures_end as usize;
        (fields[0], fields[field]) = (pc.0.to_word(), below.to_word());
        point.slots.for_each(|slot| {
            field += 1;
            fields[field] = frame[slot].to_word();
        });
        if point.captures_end > 0 {
            let mut next = 0;
            point.captures.for_each(|index| {
                let value = heap.captured(fast::known_closure(frame[Slot::CLOSURE]), index as u32);
                (next..index).for_each(|dead| fast::fill(heap, record, 1 + dead, BLANK));
                fast::fill(heap, record, 1 + index, value);
                next = index + 1;
            });
        }
        Cont::from_word(record)
    }

    /// A frame of ticks. `tick.merge`: it takes over those that the next frame owes.
    fn owing(code: &Code, heap: &mut Heap, TickCount(count): TickCount, below: Cont) -> Cont {
        let next = Spilled::read(code, heap, below);
        let (more, below) = match next.pc {
            Pc::PAY_OWED => (next.known::<TickCount>().0, next.below()),
            _ => (0, below),
        };
        heap.store((Pc::PAY_OWED.0, below, TickCount(count + more))).into()
    }

    /// The last frame of a thread.
    pub fn finish(heap: &mut Heap) -> Cont {
        heap.store((Pc::FINISH.0, Self::NONE)).into()
    }

    /// The last frame of a group's thread.
    pub fn finish_member(heap: &mut Heap, member: Member) -> Cont {
        heap.store((Pc::FINISH_MEMBER.0, Self::NONE, member)).into()
    }
}

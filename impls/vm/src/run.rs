//! The loop.
//!
//! It does the common case of each common instruction, and calls nothing, so that the processor's
//! registers can hold its state. For anything else it stops, and [`Machine`](crate::machine) sees to it.

use crate::code::Code;
use crate::instruction::{Branch, Move, Op, Pc, Slot};
use crate::stack::{Link, Stack};
use konform_runtime::fast::{self, Class};
use konform_runtime::{Closure, Field, Heap, Runtime, TickCount, Value};
use std::hint::cold_path;

/// Why the loop stopped.
#[derive(Clone, Copy)]
pub(crate) enum Exit {
    /// The instruction before the `pc` is still to be done.
    Declined,
    /// The same, but it is a call that has its frame, and this many operands.
    Call(u32),
    /// A procedure or a loop is about to begin, and a safe point is due or the stack is full.
    Paused,
    /// The one instruction that was asked for is done.
    Stepped,
}

/// Runs from `next`, which it moves on, and gives why it stopped and how many steps it took.
#[inline(never)]
pub(crate) fn run<const ONE_STEP: bool>(
    code: &Code,
    stack: &mut Stack,
    rt: &mut Runtime,
    next: &mut Pc,
) -> (Exit, usize) {
    let (ops, slots, room) = (&code.ops[..], &mut stack.slots[..], stack.room);
    let (mut pc, mut base) = (next.index(), stack.base);
    let mut frame = &mut slots[base..];
    let allowed = fast::steps_allowed(rt) as i64;
    let mut fuel = allowed;

    let exit = loop {
        /// The result of an operation that settles only the common case.
        macro_rules! common {
            ($result:expr) => {
                common!($result, else Exit::Declined)
            };
            ($result:expr, else $exit:expr) => {
                match $result {
                    Some(result) => result,
                    None => {
                        cold_path();
                        break $exit;
                    }
                }
            };
        }
        macro_rules! branch {
            ($branch:expr, $holds:expr) => {{
                let (Branch { when, target }, holds) = ($branch, $holds);
                if holds == when {
                    // Without the hint this becomes a conditional move, which nothing can predict.
                    cold_path();
                    pc = target.index();
                }
            }};
        }
        macro_rules! copy {
            ($move:expr) => {{
                let Move { to, from } = $move;
                frame[to] = frame[from];
            }};
        }
        macro_rules! push_frame {
            ($offset:expr) => {{
                frame[$offset] = Link { pc: Pc(pc as u32), offset: $offset }.into();
                base += $offset.index();
                frame = &mut frame[$offset.index()..];
            }};
        }
        macro_rules! pop_frame {
            ($value:expr) => {{
                let value = $value;
                let link = Link::from(std::mem::replace(&mut frame[Slot::RETURN], value));
                (pc, base) = (link.pc.index(), base - link.offset.index());
                frame = &mut slots[base..];
            }};
        }
        macro_rules! enter {
            ($entry:expr, $has_room:expr) => {{
                pc = $entry.index();
                common!((fuel > 0 && $has_room).then_some(()), else Exit::Paused)
            }};
        }
        macro_rules! callee {
            ($count:expr) => {{
                let closure = Closure::of(frame[Slot::CLOSURE]);
                let procedure = closure.map(|closure| code.procedure(closure.lambda()));
                common!(procedure.filter(|it| it.count == $count), else Exit::Call($count)).entry
            }};
        }

        if ONE_STEP && fuel < allowed {
            break Exit::Stepped;
        }
        let (op, heap) = (&ops[pc], &mut rt.heap);
        (pc, fuel) = (pc + 1, fuel - 1);
        match *op {
            Op::Move(only) => copy!(only),
            Op::MoveTwo(first, second) => {
                copy!(first);
                copy!(second);
            }
            Op::Immediate { to, value } => frame[to] = value,
            Op::Constant { to, constant } => frame[to] = rt.constant(constant),
            Op::Global { to, global } => frame[to] = common!(fast::global(rt, global)),
            Op::Captured { to, index } => {
                frame[to] = heap.captured(fast::known_closure(frame[Slot::CLOSURE]), index);
            }
            Op::Sibling { to, of, lambda } => {
                frame[to] = fast::known_closure(frame[of]).sibling(lambda).into();
            }
            Op::Close { to, lambda, count, captures } => {
                let captures = code.sources(captures);
                let read =
                    |heap: &_, constants: &_, at: usize| captures[at].read(frame, heap, constants);
                frame[to] =
                    common!(fast::new_closures(rt, lambda, count as usize, captures.len(), read));
            }
            Op::CountClosure => fast::count_closures(heap, 1),
            Op::Bind => {}

            Op::Add { to, a, b } => frame[to] = common!(fast::add(frame[a], frame[b])),
            Op::Plus { to, a, amount } => frame[to] = common!(fast::plus(frame[a], amount)),
            Op::Subtract { to, a, b } => frame[to] = common!(fast::subtract(frame[a], frame[b])),
            Op::Multiply { to, a, b } => frame[to] = common!(fast::multiply(frame[a], frame[b])),
            Op::Quotient { to, a, b } => frame[to] = common!(fast::quotient(frame[a], frame[b])),
            Op::Remainder { to, a, b } => frame[to] = common!(fast::remainder(frame[a], frame[b])),
            Op::Modulo { to, a, b } => frame[to] = common!(fast::modulo(frame[a], frame[b])),
            Op::Int32 { op, to, a, b } => frame[to] = common!(fast::int32(op, frame[a], frame[b])),
            Op::Cons { to, a, b } => frame[to] = common!(fast::cons(heap, frame[a], frame[b])),
            Op::ListCons { to, a, b } => {
                common!(is_empty(frame[b]));
                frame[to] = common!(fast::cons(heap, frame[a], frame[b]));
            }
            Op::Car { to, a } => frame[to] = common!(Class::PAIR.part(heap, frame[a], 0)),
            Op::Cdr { to, a } => frame[to] = common!(Class::PAIR.part(heap, frame[a], 1)),
            Op::Path { path, to, a } => frame[to] = common!(follow(heap, frame[a], path)),
            Op::SetPart { class, index, to, a, b } => {
                frame[to] = common!(class.set_part(heap, frame[a], index.into(), frame[b]));
            }
            Op::NewCell { to, a } => frame[to] = common!(fast::new_cell(heap, frame[a])),
            Op::CellRef { to, a } => frame[to] = common!(fast::cell_content(heap, frame[a])),
            Op::SetGlobal { to, a, global } => {
                frame[to] = common!(fast::set_global(rt, global, frame[a]));
            }
            Op::Make { class, to, items } => {
                let items = code.sources(items);
                let read =
                    |heap: &_, constants: &_, at: usize| items[at].read(frame, heap, constants);
                frame[to] = common!(class.make(rt, items.len(), read));
            }
            Op::Length { class, to, a } => frame[to] = common!(class.length(heap, frame[a])),
            Op::Item { class, to, a, index } => {
                let index = common!(class.position(heap, frame[a], frame[index]));
                frame[to] = common!(class.part(heap, frame[a], index));
            }
            Op::SetItem { to, a, index, item } => {
                let index = common!(Class::VECTOR.position(heap, frame[a], frame[index]));
                frame[to] = common!(Class::VECTOR.set_part(heap, frame[a], index, frame[item]));
            }
            Op::Field { to, of_type, a, index } => {
                common!(fast::has_type(heap, frame[a], frame[of_type]).then_some(()));
                frame[to] = common!(Class::RECORD.part(heap, frame[a], index as usize));
            }
            Op::SetField { to, of_type, a, index, item } => {
                common!(fast::has_type(heap, frame[a], frame[of_type]).then_some(()));
                let index = index as usize;
                frame[to] = common!(Class::RECORD.set_part(heap, frame[a], index, frame[item]));
            }
            Op::Callable { to, a } => frame[to] = common!(fast::callable(frame[a])),
            Op::RequireProc { to, a } => frame[to] = common!(Closure::of(frame[a])).into(),

            Op::IfIs { a, branch, value } => branch!(branch, frame[a] == value),
            Op::IfEq { a, b, branch } => branch!(branch, frame[a] == frame[b]),
            Op::IfSame { a, b, branch } => branch!(branch, common!(fast::same(frame[a], frame[b]))),
            Op::IfSameChar { a, b, branch } => {
                common!((Class::CHAR.has(frame[a]) && Class::CHAR.has(frame[b])).then_some(()));
                branch!(branch, frame[a] == frame[b]);
            }
            Op::IfClass { class, a, branch } => branch!(branch, class.has(frame[a])),
            Op::IfType { a, of_type, branch } => {
                branch!(branch, fast::has_type(heap, frame[a], frame[of_type]));
            }
            Op::IfEqual { a, b, branch } => {
                let (a, b) = common!(fast::ranks(frame[a], frame[b]));
                branch!(branch, a == b);
            }
            Op::IfLess { a, b, branch } => {
                let (a, b) = common!(fast::ranks(frame[a], frame[b]));
                branch!(branch, a < b);
            }
            Op::IfAtMost { a, b, branch } => {
                let (a, b) = common!(fast::ranks(frame[a], frame[b]));
                branch!(branch, a <= b);
            }
            Op::IfAt { a, branch, bound } => {
                let (a, bound) = common!(fast::ranks_against(frame[a], bound));
                branch!(branch, a == bound);
            }
            Op::IfBelow { a, branch, bound } => {
                let (a, bound) = common!(fast::ranks_against(frame[a], bound));
                branch!(branch, a < bound);
            }
            Op::IfAbove { a, branch, bound } => {
                let (a, bound) = common!(fast::ranks_against(frame[a], bound));
                branch!(branch, a > bound);
            }
            Op::IfParity { bit, a, branch } => {
                branch!(branch, common!(fast::small(frame[a])) & 1 == i64::from(bit));
            }
            Op::IfNonZero { a, branch } => branch!(branch, common!(fast::small(frame[a])) != 0),
            Op::IfTrue { a, branch } => {
                common!(Class::BOOLEAN.has(frame[a]).then_some(()));
                branch!(branch, frame[a].is_true());
            }
            Op::IfEmpty { a, branch } => branch!(branch, common!(is_empty(frame[a]))),
            Op::Jump { target } => pc = target.index(),

            Op::Call { last, base: offset, count } => {
                copy!(last);
                push_frame!(offset);
                enter!(callee!(count), base <= room);
            }
            Op::TailCall { last, count } => {
                copy!(last);
                enter!(callee!(count), true);
            }
            Op::CallKnown { last, base: offset, target } => {
                copy!(last);
                push_frame!(offset);
                enter!(target, base <= room);
            }
            Op::Enter { last, target } => {
                copy!(last);
                enter!(target, true);
            }
            Op::Return { a } => pop_frame!(frame[a]),
            Op::ReturnImmediate { value } => pop_frame!(value),

            Op::Tick { run } => {
                common!(fast::ticks(rt, run));
                pc += run as usize - 1;
            }
            Op::Owe { count, size } => {
                // `tick.merge`: a frame of ticks that is already there takes these too.
                let mut owed = u64::from(count);
                let link = Link::from(frame[Slot::RETURN]);
                if link.pc == Pc::PAY_OWED {
                    owed += TickCount::from_word(slots[base - 1].to_word()).0;
                } else {
                    let offset = Slot::FIRST;
                    (1..size)
                        .rev()
                        .for_each(|at| frame[Slot(at) + offset.index()] = frame[Slot(at)]);
                    frame[offset] = Link { pc: Pc::PAY_OWED, offset }.into();
                    base += offset.index();
                }
                slots[base - 1] = Value::from_word(TickCount(owed).to_word());
                frame = &mut slots[base..];
            }

            Op::Primitive { .. }
            | Op::Capture { .. }
            | Op::TailCapture { .. }
            | Op::Throw { .. }
            | Op::Raise { .. }
            | Op::FindHandler { .. }
            | Op::Unreachable
            | Op::Spawn { .. }
            | Op::Yield
            | Op::Wait { .. }
            | Op::Group { .. }
            | Op::Results { .. }
            | Op::Underflow
            | Op::PayOwed
            | Op::Finish
            | Op::FinishMember => break Exit::Declined,
        }
    };
    (*next, stack.base) = (Pc(pc as u32), base);
    (exit, (allowed - fuel) as usize)
}

/// Whether a list is empty, if the value is a list.
#[inline(always)]
fn is_empty(list: Value) -> Option<bool> {
    (list == fast::NULL || Class::PAIR.has(list)).then_some(list == fast::NULL)
}

#[inline(always)]
fn follow(heap: &Heap, mut value: Value, mut path: u8) -> Option<Value> {
    while path > 1 {
        value = Class::PAIR.part(heap, value, usize::from(path & 1))?;
        path >>= 1;
    }
    Some(value)
}

//! The loop.
//!
//! It does the common case of each common instruction. For anything else it stops, and the
//! [`Machine`](crate::machine::Machine) sees to it. So nothing here fails or collects.

use crate::code::Code;
use crate::instruction::{Branch, Link, Move, Op, Pc, Slot};
use crate::stack::Stack;
use konform_runtime::fast::{self, Class};
use konform_runtime::{Callee, Closure, Heap, Runtime, Value};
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
    let (ops, room, mut base) = (&code.ops[..], stack.room, stack.base);
    let mut ahead = ops[next.index()..].iter();
    let mut frame = &mut stack.slots[base..];
    let mut allowed = fast::steps_allowed(rt) as i64;
    let mut fuel = allowed;

    let exit = loop {
        /// The result of an operation that settles only the common case.
        macro_rules! common {
            ($result:expr) => {
                match $result {
                    Some(result) => result,
                    None => stop!(Exit::Declined),
                }
            };
        }
        macro_rules! stop {
            ($exit:expr) => {{
                cold_path();
                break $exit;
            }};
        }
        macro_rules! jump {
            ($target:expr) => {
                ahead = ops[$target.index()..].iter()
            };
        }
        macro_rules! branch {
            ($branch:expr, $holds:expr) => {{
                let (Branch { when, target }, holds) = ($branch, $holds);
                if holds == when {
                    jump!(target);
                }
            }};
        }
        macro_rules! compare {
            ($branch:expr, $ranks:expr, $order:tt) => {{
                let (a, b) = common!($ranks);
                branch!($branch, a $order b);
            }};
        }
        macro_rules! copy {
            ($move:expr) => {{
                let Move { to, from } = $move;
                frame[to] = frame[from];
            }};
        }
        /// Lends the stack to a function that may move the running frame.
        macro_rules! lend {
            ($call:expr) => {{
                stack.base = base;
                let result = $call;
                base = stack.base;
                frame = &mut stack.slots[base..];
                result
            }};
        }
        macro_rules! push_frame {
            ($link:expr) => {{
                frame[$link.base] = $link.into();
                base += $link.base.index();
                frame = &mut frame[$link.base.index()..];
            }};
        }
        macro_rules! pop_frame {
            ($value:expr) => {{
                let value = $value;
                let link = Link::from(std::mem::replace(&mut frame[Slot::RETURN], value));
                base -= link.base.index();
                frame = &mut stack.slots[base..];
                jump!(link.pc);
            }};
        }
        macro_rules! enter {
            ($entry:expr, $has_room:expr) => {{
                jump!($entry);
                if fuel <= 0 || !$has_room {
                    stop!(Exit::Paused);
                }
            }};
        }
        macro_rules! call {
            ($count:expr, $has_room:expr) => {{
                let closure = Closure::of(frame[Slot::CLOSURE]);
                match closure.map(|closure| code.procedure(closure.lambda())) {
                    Some(procedure) if procedure.count == $count => {
                        enter!(procedure.entry, $has_room)
                    }
                    _ if fuel <= 0 || !$has_room => stop!(Exit::Call($count)),
                    _ => match lend!(call_other(code, stack, rt, ahead.len(), $count)) {
                        Ok(pc) => jump!(pc),
                        Err(count) => stop!(Exit::Call(count)),
                    },
                }
            }};
        }
        macro_rules! capture {
            ($to:expr, $target:expr) => {{
                let continuation = lend!(stack.capture(code, &mut rt.heap, $target));
                frame[$to] = continuation;
                if fast::steps_allowed(rt) == 0 {
                    (allowed, fuel) = (allowed - fuel, 0);
                }
            }};
        }

        let (op, heap) = (ahead.next().expect("code ends with a jump"), &mut rt.heap);
        fuel -= 1;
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

            Op::Shortcut { to, a, b, apply } => frame[to] = common!(apply(rt, frame[a], frame[b])),
            Op::Add { to, a, b } => frame[to] = common!(fast::add(heap, frame[a], frame[b])),
            Op::Plus { to, a, amount } => frame[to] = common!(fast::plus(heap, frame[a], amount)),
            Op::Subtract { to, a, b } => {
                frame[to] = common!(fast::subtract(heap, frame[a], frame[b]))
            }
            Op::Multiply { to, a, b } => {
                frame[to] = common!(fast::multiply(heap, frame[a], frame[b]))
            }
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
            Op::IfEqv { a, b, branch } => branch!(branch, common!(fast::eqv(frame[a], frame[b]))),
            Op::IfSameChar { a, b, branch } => {
                common!((Class::CHAR.has(frame[a]) && Class::CHAR.has(frame[b])).then_some(()));
                branch!(branch, frame[a] == frame[b]);
            }
            Op::IfClass { class, a, branch } => branch!(branch, class.has(frame[a])),
            Op::IfNumber { a, branch } => branch!(branch, fast::is_number(frame[a])),
            Op::IfType { a, of_type, branch } => {
                branch!(branch, fast::has_type(heap, frame[a], frame[of_type]));
            }
            Op::IfEqual { a, b, branch } => {
                compare!(branch, fast::ranks(heap, frame[a], frame[b]), ==)
            }
            Op::IfLess { a, b, branch } => {
                compare!(branch, fast::ranks(heap, frame[a], frame[b]), <)
            }
            Op::IfAtMost { a, b, branch } => {
                compare!(branch, fast::ranks(heap, frame[a], frame[b]), <=)
            }
            Op::IfAt { a, branch, bound } => {
                compare!(branch, fast::ranks_against(heap, frame[a], bound), ==)
            }
            Op::IfBelow { a, branch, bound } => {
                compare!(branch, fast::ranks_against(heap, frame[a], bound), <)
            }
            Op::IfAbove { a, branch, bound } => {
                compare!(branch, fast::ranks_against(heap, frame[a], bound), >)
            }
            Op::IfUpTo { a, branch, bound } => {
                compare!(branch, fast::ranks_against(heap, frame[a], bound), <=)
            }
            Op::IfFrom { a, branch, bound } => {
                compare!(branch, fast::ranks_against(heap, frame[a], bound), >=)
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
            Op::Jump { target } => jump!(target),

            Op::Call { last, link, count } => {
                copy!(last);
                push_frame!(link);
                call!(count, (base <= room));
            }
            Op::TailCall { last, count } => {
                copy!(last);
                call!(count, true);
            }
            Op::CallKnown { last, link, target } => {
                copy!(last);
                push_frame!(link);
                enter!(target, (base <= room));
            }
            Op::Enter { last, target } => {
                copy!(last);
                enter!(target, true);
            }
            Op::Return { a } => pop_frame!(frame[a]),
            Op::ReturnImmediate { value } => pop_frame!(value),

            Op::Capture { to, target } => capture!(to, Some(target)),
            Op::TailCapture { to } => capture!(to, None),
            Op::Throw { continuation, a } => {
                let cont =
                    common!(fast::continuation(heap, frame[continuation]).filter(|_| fuel > 0));
                let value = Some(frame[a]);
                jump!(lend!(stack.restore(code, heap, cont, value)));
            }
            Op::Underflow => {
                let value = Some(frame[Slot::RETURN]);
                jump!(lend!(stack.restore(code, heap, stack.below(), value)));
            }

            Op::Tick { run } => {
                common!(fast::ticks(rt, run));
                ahead = ahead.as_slice()[run as usize - 1..].iter();
            }
            Op::Owe { count, size } => lend!(stack.owe(count, size)),

            Op::Primitive { .. }
            | Op::Raise { .. }
            | Op::FindHandler { .. }
            | Op::Unreachable
            | Op::Spawn { .. }
            | Op::Yield
            | Op::Wait { .. }
            | Op::Group { .. }
            | Op::Results { .. }
            | Op::PayOwed
            | Op::Finish
            | Op::FinishMember => break std::hint::black_box(Exit::Declined),
        }
        if ONE_STEP {
            break Exit::Stepped;
        }
    };
    (*next, stack.base) = (Pc((ops.len() - ahead.len()) as u32), base);
    (exit, (allowed - fuel) as usize)
}

/// Makes a call that has its frame, and whose operator is not a closure that simply fits. The call
/// has `ahead` instructions after it. The error is as for [`fast::callee`].
#[inline(never)]
fn call_other(
    code: &Code,
    stack: &mut Stack,
    rt: &mut Runtime,
    ahead: usize,
    count: u32,
) -> Result<Pc, u32> {
    let (site, frame) = (code.site(Pc((code.ops.len() - ahead - 1) as u32)), stack.frame());
    match fast::callee(rt, site, &mut frame[Slot::CLOSURE.index()..], count as usize) {
        Ok(Callee::Closure(closure)) => Ok(code.procedure(closure.lambda()).entry),
        Ok(Callee::Primitive(result)) => {
            frame[Slot::FIRST] = result;
            Ok(Pc::RETURN)
        }
        Ok(Callee::Continuation(cont, value)) => {
            Ok(stack.restore(code, &rt.heap, cont, Some(value)))
        }
        Err(count) => Err(count as u32),
    }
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

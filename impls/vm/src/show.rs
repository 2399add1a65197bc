//! Puts instructions and frames into words, for a trace.

use crate::code::{Code, Point};
use crate::instruction::{Branch, Link, List, Op, Pc, Slot, Source};
use crate::stack::{Spilled, Stack};
use konform_runtime::{Cont, Field, Focus, Instruction, Pending, Report, TickCount, Value, View};
use konform_spec::core::{Label, LambdaId, Prim};
use konform_spec::show::{ELLIPSIS, Sketch};
use konform_spec::trace::Milestone;

/// The state in which the instruction at `pc` is next.
pub(crate) fn state(view: &mut View, code: &Code, stack: &Stack, pc: Pc) -> Report {
    let mut roots = Vec::new();
    let mut frames = Vec::new();
    // Once the lowest frame has returned, its first slot holds a value and the stack is empty.
    let most = if pc == Pc::UNDERFLOW { 0 } else { usize::MAX };
    for (base, pc) in Stack::callers(&stack.slots, stack.base).take(most) {
        let (frame, point) = (&stack.slots[base..], code.point(pc));
        let mut slots = Vec::new();
        point.slots.for_each(|slot| slots.push((Slot(slot as u32), frame[slot])));
        roots.extend(slots.iter().map(|&(_, value)| value));
        roots.extend((!point.captures.is_empty()).then(|| frame[Slot::CLOSURE]));
        frames.push(Pending::new("stack", waiting(view, "", pc, point, &slots), stack.below()));
    }
    frames.reverse();

    let (op, frame, mut slots) = (code.ops[pc.index()], &stack.slots[stack.base..], Vec::new());
    match pc {
        Pc::UNDERFLOW => slots.push((Slot::RETURN, frame[Slot::RETURN])),
        Pc::FINISH | Pc::FINISH_MEMBER | Pc::PAY_OWED | Pc::RETURN => {
            slots.push((Slot::FIRST, frame[Slot::FIRST]));
        }
        _ => code.in_use[pc.index()].for_each(|slot| slots.push((Slot(slot as u32), frame[slot]))),
    }
    roots.extend(slots.iter().map(|&(_, value)| value));
    let instruction = Instruction {
        text: format!("{}: {}", pc.0, written(view, code, pc)),
        site: code.origins[pc.index()].site,
        milestone: milestone(op),
        slots: format!("[{}]", contents(view, &slots).join(", ")),
        frames,
        roots,
    };
    Report::new("{focus}  \n{env}  \n{stack}", Focus::Instruction(instruction), stack.below())
}

/// The top frame of a continuation in the heap.
pub(crate) fn spilled(view: &mut View, code: &Code, cont: Cont) -> Pending {
    if cont == Spilled::NONE {
        return Pending::end("ε");
    }
    let frame = Spilled::read(code, &view.rt.heap, cont);
    if let Pc::FINISH | Pc::FINISH_MEMBER = frame.pc {
        return Pending::end("ε");
    }
    let mut slots = Vec::new();
    frame.for_each_slot(|slot, value| slots.push((slot, value)));
    Pending::new("heap", waiting(view, "heap ", frame.pc, frame.point, &slots), frame.below())
}

/// A frame that waits, as in `12[r2=5, r4=□]`.
fn waiting(view: &mut View, place: &str, pc: Pc, point: &Point, slots: &[(Slot, Value)]) -> Sketch {
    if pc == Pc::PAY_OWED {
        return Sketch::Ticks(TickCount::from_word(slots[0].1.to_word()).0);
    }
    let mut parts = contents(view, slots);
    parts.extend((point.hole != Slot::RETURN).then(|| format!("{}=□", point.hole)));
    Sketch::Value(format!("{place}{}[{}]", pc.0, parts.join(", ")).into())
}

fn contents(view: &mut View, slots: &[(Slot, Value)]) -> Vec<String> {
    let shown = slots.iter().take(view.width()).map(|&(slot, value)| {
        let is_own = value.to_word().is_engine_record();
        format!("{slot}={}", if is_own { ELLIPSIS.to_owned() } else { view.describe(value) })
    });
    shown.collect()
}

fn milestone(op: Op) -> Option<Milestone> {
    Some(match op {
        Op::Call { .. } | Op::TailCall { .. } => Milestone::Call,
        Op::Primitive { .. } => Milestone::Primitive,
        Op::Bind | Op::Results { .. } => Milestone::Binding,
        Op::IfIs { .. } => Milestone::Branch,
        Op::Throw { .. } => Milestone::Throw,
        Op::Tick { .. } | Op::PayOwed => Milestone::Tick,
        Op::Spawn { .. } | Op::Yield | Op::Wait { .. } | Op::Group { .. } => Milestone::Scheduling,
        Op::Finish | Op::FinishMember => Milestone::End,
        _ => return None,
    })
}

/// An instruction of the kinds that a traced run is compiled to.
fn written(view: &mut View, code: &Code, pc: Pc) -> String {
    let (rt, origin) = (view.rt, code.origins[pc.index()]);
    let program = rt.program;
    let name = |symbol| program.symbols().name(symbol);
    let label = |label| if let Label::Named(symbol) = label { name(symbol) } else { "" };
    let entry = |lambda: LambdaId| code.procedure(lambda).entry.0;
    let list = |view: &mut View, list: List| {
        let items = code.sources(list).iter().take(view.width()).map(|source| match *source {
            Source::Slot(slot) => slot.to_string(),
            Source::Constant(constant) => view.describe(rt.constant(constant)),
            Source::Captured(index) => format!("captured {index}"),
            Source::Sibling { of, lambda } => format!("{of} at {}", entry(lambda)),
        });
        items.collect::<Vec<_>>().join(", ")
    };
    let call = |operator: Slot, count: u32| match count {
        0 => format!("{operator}()"),
        1 => format!("{operator}({})", operator + 1),
        _ => format!("{operator}({}…{})", operator + 1, operator + count as usize),
    };
    match code.ops[pc.index()] {
        Op::Move(only) => format!("{} ← {}", only.to, only.from),
        Op::Immediate { to, value } => format!("{to} ← {}", view.describe(value)),
        Op::Constant { to, constant } => format!("{to} ← {}", view.describe(rt.constant(constant))),
        Op::Global { to, global } => format!("{to} ← global {}", program.global_name(global)),
        Op::Captured { to, index } => format!("{to} ← captured {index}"),
        Op::Sibling { to, of, lambda } => format!("{to} ← {of} at {}", entry(lambda)),
        Op::Close { to, lambda, captures, .. } => {
            format!("{to} ← close {}({})", entry(lambda), list(view, captures))
        }
        Op::Bind => {
            let names = origin.site.map_or(&[][..], |site| program.names(site));
            let names: Vec<_> = names.iter().take(view.width()).map(|&it| name(it)).collect();
            format!("bind {}", names.join(", "))
        }
        Op::Primitive { to } if let Some((prim, operands)) = origin.primitive => {
            let name = match prim {
                Prim::Test(_) => "true?".to_owned(),
                Prim::Define(global) | Prim::SetGlobal(global) => {
                    format!("{} {}", prim.name(), program.global_name(global))
                }
                _ => prim.name().to_owned(),
            };
            format!("{to} ← {name}({})", list(view, operands))
        }
        Op::IfIs { a, branch: Branch { target, .. }, .. } => {
            format!("unless {a} jump {}", target.0)
        }
        Op::Jump { target } => format!("jump {}", target.0),
        Op::Call { link: Link { base, .. }, count, .. } => {
            format!("{base} ← call {}", call(base + 1, count))
        }
        Op::TailCall { count, .. } => format!("tail-call {}", call(Slot::CLOSURE, count)),
        Op::Return { a } => format!("return {a}"),
        Op::ReturnImmediate { value } => format!("return {}", view.describe(value)),
        Op::Capture { to, target } => format!("{to} ← capture {}", target.0),
        Op::TailCapture { to } => format!("{to} ← capture"),
        Op::Throw { continuation, a } => format!("throw {continuation}({a})"),
        Op::Raise { label: it, operands } => {
            format!("raise {}({})", label(it), list(view, operands))
        }
        Op::FindHandler { label: it } => format!("find {}", label(it)),
        Op::Tick { .. } | Op::PayOwed => "tick".to_owned(),
        Op::Owe { count, .. } => format!("owe {count}"),
        Op::Spawn { target } => format!("spawn {}, jump {}", pc.0 + 1, target.0),
        Op::Yield => "yield".to_owned(),
        Op::Wait { a } => format!("wait {a}"),
        Op::Group { starts, target, .. } => {
            let starts = code.starts[starts.range()].iter().take(view.width());
            let starts: Vec<_> = starts.map(|start| start.0.to_string()).collect();
            format!("group {}, then {}", starts.join(" "), target.0)
        }
        Op::Results { to } => format!("{to}… ← results"),
        Op::Underflow => "restore".to_owned(),
        Op::Finish | Op::FinishMember => "finish".to_owned(),
        shortcut => format!("{shortcut:?}"),
    }
}

impl std::fmt::Display for Slot {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "r{}", self.0)
    }
}

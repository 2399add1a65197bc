//! Compiles primitives. The common ones have instructions of their own, and a test is joined with
//! the jump that depends on it.

use super::assembler::Mark;
use super::{Compiler, Destination};
use crate::code::Origin;
use crate::instruction::{Branch, Op, Slot, Source};
use konform_runtime::Value;
use konform_runtime::fast::{self, Class};
use konform_spec::core::{
    AnyPrim, CharPrim, Expr, ExprList, Int32Op, ListPrim, NumberPrim, Prim, RealPrim, RecordPrim,
    SchemePrim, StringPrim, Truth, VectorPrim,
};

/// The most operands of `+` or `list` that are taken two at a time.
const MOST_FOLDED: usize = 6;

impl Compiler<'_, '_> {
    pub(super) fn primitive(&mut self, prim: Prim, operands: ExprList, destination: Destination) {
        let is_test = !self.is_plain && is_test(prim, operands.len());
        if is_test && let Destination::Test(when, target) = destination {
            return self.test(prim, operands, when, target);
        }
        if is_test && !matches!(prim, Prim::Test(_)) {
            let (other, join) = (self.out.mark(), self.out.mark());
            self.scoped(|this| this.test(prim, operands, false, other));
            self.deliver_immediate(Value::boolean(true), destination);
            self.jump(join);
            self.out.place(other);
            self.deliver_immediate(Value::boolean(false), destination);
            if !matches!(destination, Destination::Return) {
                self.out.place(join);
            }
            return;
        }
        self.computed(destination, |this, to| {
            let mut sources: Vec<Source> = operands.iter().map(|it| this.operand(it)).collect();
            match (prim, sources.len()) {
                (_, count) if this.is_plain || count > MOST_FOLDED => {
                    this.apply(prim, &mut sources, to)
                }
                (Prim::Add | Prim::Sub | Prim::Mul, 3..) => {
                    let spare = this.claim(1);
                    for next in 1..sources.len() {
                        let total = if next + 1 == sources.len() { to } else { spare };
                        this.apply(prim, &mut sources[next - 1..=next], total);
                        sources[next] = Source::Slot(total);
                    }
                }
                (Prim::List, 1..) => {
                    let rest = this.claim(1);
                    this.deliver_immediate(fast::NULL, Destination::Slot(rest));
                    for (index, item) in sources.into_iter().enumerate().rev() {
                        let list = if index == 0 { to } else { rest };
                        this.apply(Prim::Cons, &mut [item, Source::Slot(rest)], list);
                    }
                }
                _ => this.apply(prim, &mut sources, to),
            }
        });
    }

    fn apply(&mut self, prim: Prim, operands: &mut [Source], to: Slot) {
        let op = match self.is_plain {
            true => None,
            false => {
                self.instruction(prim, operands, to).or_else(|| self.shortcut(prim, operands, to))
            }
        };
        self.emit_primitive(op.unwrap_or(Op::Primitive { to }), prim, operands);
        self.wait(to);
    }

    fn shortcut(&mut self, prim: Prim, operands: &mut [Source], to: Slot) -> Option<Op> {
        let apply = fast::shortcut(prim, operands.len())?;
        let [a, b] = [0, 1]
            .map(|at| operands.get_mut(at).map_or(Slot::RETURN, |it| self.operand_in_slot(it)));
        Some(Op::Shortcut { to, a, b, apply })
    }

    /// The primitive's own instruction, if it has one.
    fn instruction(&mut self, prim: Prim, operands: &mut [Source], to: Slot) -> Option<Op> {
        use SchemePrim::*;
        let integers = [0, 1, 3].map(|at| operands.get(at).and_then(|&it| self.integer(it)));
        let [first, second, field] = integers;
        let (count, sees_cells) = (operands.len(), !fast::is_watched(self.rt));
        if let Prim::Scheme(made @ (Vector(VectorPrim::New) | Record(RecordPrim::New))) = prim {
            let class = if let Vector(_) = made { Class::VECTOR } else { Class::RECORD };
            return (count > 0).then(|| Op::Make { class, to, items: self.list(operands) });
        }
        let mut slot = |index: usize| self.operand_in_slot(&mut operands[index]);
        let plus = |a, amount: i32| Op::Plus { to, a, amount: Value::int32(amount) };
        Some(match (prim, count) {
            (Prim::Add, 2) if let Some(n) = second => plus(slot(0), n),
            (Prim::Add, 2) if let Some(n) = first => plus(slot(1), n),
            (Prim::Sub, 2) if let Some(n) = second => plus(slot(0), -n),
            (Prim::Add1, 1) => plus(slot(0), 1),
            (Prim::Sub1, 1) => plus(slot(0), -1),
            (Prim::Add, 2) => Op::Add { to, a: slot(0), b: slot(1) },
            (Prim::Sub, 2) => Op::Subtract { to, a: slot(0), b: slot(1) },
            (Prim::Mul, 2) => Op::Multiply { to, a: slot(0), b: slot(1) },
            (Prim::Int32(op @ (Int32Op::Add1 | Int32Op::Sub1 | Int32Op::IsZero)), 1)
            | (Prim::Int32(op @ (Int32Op::Add | Int32Op::Sub | Int32Op::Mul | Int32Op::Div)), 2) => {
                Op::Int32 { op, to, a: slot(0), b: slot(count - 1) }
            }
            (Prim::Cons, 2) => Op::Cons { to, a: slot(0), b: slot(1) },
            (Prim::ListCons, 2) => Op::ListCons { to, a: slot(0), b: slot(1) },
            (Prim::Car, 1) => Op::Car { to, a: slot(0) },
            (Prim::Cdr, 1) => Op::Cdr { to, a: slot(0) },
            (Prim::NewCell, 1) if sees_cells => Op::NewCell { to, a: slot(0) },
            (Prim::CellRef, 1) if sees_cells => Op::CellRef { to, a: slot(0) },
            (Prim::CellSet, 2) if sees_cells => {
                Op::SetPart { class: Class::CELL, index: 0, to, a: slot(0), b: slot(1) }
            }
            (Prim::SetGlobal(global), 1) => Op::SetGlobal { to, a: slot(0), global },
            (Prim::Callable, 1) => Op::Callable { to, a: slot(0) },
            (Prim::RequireProc, 1) => Op::RequireProc { to, a: slot(0) },
            (Prim::Scheme(scheme), _) => match (scheme, count) {
                (Number(NumberPrim::Quotient), 2) => Op::Quotient { to, a: slot(0), b: slot(1) },
                (Number(NumberPrim::Remainder), 2) => Op::Remainder { to, a: slot(0), b: slot(1) },
                (Number(NumberPrim::Modulo), 2) => Op::Modulo { to, a: slot(0), b: slot(1) },
                (Path(_), 1) => {
                    let letters = scheme.name().trim_matches(['c', 'r']).bytes();
                    let path = letters.fold(1, |path, letter| path << 1 | u8::from(letter == b'd'));
                    Op::Path { path, to, a: slot(0) }
                }
                (List(side @ (ListPrim::SetCar | ListPrim::SetCdr)), 2) => {
                    let index = u8::from(side == ListPrim::SetCdr);
                    Op::SetPart { class: Class::PAIR, index, to, a: slot(0), b: slot(1) }
                }
                (Vector(VectorPrim::Length), 1) => {
                    Op::Length { class: Class::VECTOR, to, a: slot(0) }
                }
                (String(StringPrim::Length), 1) => {
                    Op::Length { class: Class::STRING, to, a: slot(0) }
                }
                (Vector(VectorPrim::Ref), 2) => {
                    Op::Item { class: Class::VECTOR, to, a: slot(0), index: slot(1) }
                }
                (String(StringPrim::Ref), 2) => {
                    Op::Item { class: Class::STRING, to, a: slot(0), index: slot(1) }
                }
                (Vector(VectorPrim::Set), 3) => {
                    Op::SetItem { to, a: slot(0), index: slot(1), item: slot(2) }
                }
                // A record's first part is its type.
                (Record(RecordPrim::Ref), 4) => {
                    Op::Field { index: field? as u32 + 1, to, of_type: slot(1), a: slot(2) }
                }
                (Record(RecordPrim::Set), 5) => {
                    let index = field? as u32 + 1;
                    Op::SetField { to, of_type: slot(1), a: slot(2), index, item: slot(4) }
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Jumps to `target` if a primitive for which [`is_test`] holds comes out as `when`.
    fn test(&mut self, prim: Prim, operands: ExprList, when: bool, target: Mark) {
        use SchemePrim::*;
        match (prim, self.program[operands.get(0)]) {
            (Prim::Not, _) => return self.expr(operands.get(0), Destination::Test(!when, target)),
            (Prim::Test(truth), Expr::Prim { prim, operands: inner })
                if truth != Truth::NonZero && is_test(prim, inner.len()) =>
            {
                return self.expr(operands.get(0), Destination::Test(when, target));
            }
            _ => {}
        }
        let mut operands: Vec<Source> = operands.iter().map(|it| self.operand(it)).collect();
        let constants = [0, 1].map(|at| operands.get(at).and_then(|&it| self.immediate(it)));
        let bound = operands.get(1).and_then(|&it| self.integer(it));
        let branch = Branch { when, target: target.unlinked() };
        let mut slot = |index: usize| self.operand_in_slot(&mut operands[index]);
        let at = |a, n| Op::IfAt { a, branch, bound: Value::int32(n) };
        let below = |a, n| Op::IfBelow { a, branch, bound: Value::int32(n) };
        let above = |a, n| Op::IfAbove { a, branch, bound: Value::int32(n) };
        let op = match prim {
            _ if let Some(class) = class_tested(prim) => Op::IfClass { class, a: slot(0), branch },
            Prim::IsNull => Op::IfIs { a: slot(0), branch, value: fast::NULL },
            Prim::IsEmptyList => Op::IfEmpty { a: slot(0), branch },
            Prim::Test(Truth::NonZero) => Op::IfNonZero { a: slot(0), branch },
            Prim::Test(_) => Op::IfTrue { a: slot(0), branch },
            Prim::Eq | Prim::Scheme(Any(AnyPrim::Eqv)) => match constants {
                [_, Some(value)] => Op::IfIs { a: slot(0), branch, value },
                [Some(value), _] => Op::IfIs { a: slot(1), branch, value },
                _ if prim == Prim::Eq => Op::IfEq { a: slot(0), b: slot(1), branch },
                _ => Op::IfEqv { a: slot(0), b: slot(1), branch },
            },
            Prim::Scheme(Real(RealPrim::IsNumber)) => Op::IfNumber { a: slot(0), branch },
            Prim::IsZero => at(slot(0), 0),
            Prim::NumEq if let Some(n) = bound => at(slot(0), n),
            Prim::Less if let Some(n) = bound => below(slot(0), n),
            Prim::LessEq if let Some(n) = bound => {
                Op::IfUpTo { a: slot(0), branch, bound: Value::int32(n) }
            }
            Prim::Greater if let Some(n) = bound => above(slot(0), n),
            Prim::GreaterEq if let Some(n) = bound => {
                Op::IfFrom { a: slot(0), branch, bound: Value::int32(n) }
            }
            Prim::NumEq => Op::IfEqual { a: slot(0), b: slot(1), branch },
            Prim::Less => Op::IfLess { a: slot(0), b: slot(1), branch },
            Prim::LessEq => Op::IfAtMost { a: slot(0), b: slot(1), branch },
            Prim::Greater => Op::IfLess { a: slot(1), b: slot(0), branch },
            Prim::GreaterEq => Op::IfAtMost { a: slot(1), b: slot(0), branch },
            Prim::Scheme(Number(NumberPrim::IsPositive)) => above(slot(0), 0),
            Prim::Scheme(Number(NumberPrim::IsNegative)) => below(slot(0), 0),
            Prim::Scheme(Number(NumberPrim::IsEven)) => Op::IfParity { bit: 0, a: slot(0), branch },
            Prim::Scheme(Number(NumberPrim::IsOdd)) => Op::IfParity { bit: 1, a: slot(0), branch },
            Prim::Scheme(Char(CharPrim::Eq)) => Op::IfSameChar { a: slot(0), b: slot(1), branch },
            Prim::Scheme(Record(RecordPrim::Is)) => {
                Op::IfType { a: slot(0), of_type: slot(1), branch }
            }
            _ => unreachable!("`{}` is no test", prim.name()),
        };
        self.emit_primitive(op, prim, &operands);
        self.out.may_jump(target);
    }

    /// Adds an instruction, with what the runtime needs for the cases that it does not cover.
    fn emit_primitive(&mut self, op: Op, prim: Prim, operands: &[Source]) {
        let primitive = Some((prim, self.list(operands)));
        self.out.emit(op, Origin { site: Some(self.site), primitive });
        operands.iter().for_each(|&operand| self.out.read(operand));
    }

    fn operand_in_slot(&mut self, operand: &mut Source) -> Slot {
        let slot = self.in_slot(*operand);
        *operand = Source::Slot(slot);
        slot
    }

    /// A constant integer that is small enough to be negated.
    fn integer(&self, source: Source) -> Option<i32> {
        let n = fast::small(self.immediate(source)?)?;
        (n.abs() < i32::MAX.into()).then_some(n as i32)
    }
}

/// Whether a primitive, with so many operands, gives a boolean and has an instruction that jumps.
fn is_test(prim: Prim, count: usize) -> bool {
    use {NumberPrim::*, SchemePrim::*};
    match prim {
        Prim::Not | Prim::Test(_) | Prim::IsNull | Prim::IsEmptyList | Prim::IsZero => count == 1,
        Prim::Scheme(Number(IsPositive | IsNegative | IsEven | IsOdd)) => count == 1,
        Prim::Scheme(Real(RealPrim::IsNumber)) => count == 1,
        Prim::NumEq | Prim::Less | Prim::LessEq | Prim::Greater | Prim::GreaterEq => count == 2,
        Prim::Eq | Prim::Scheme(Any(AnyPrim::Eqv)) => count == 2,
        Prim::Scheme(Char(CharPrim::Eq) | Record(RecordPrim::Is)) => count == 2,
        _ => class_tested(prim).is_some() && count == 1,
    }
}

fn class_tested(prim: Prim) -> Option<Class> {
    Some(match prim {
        Prim::IsPair => Class::PAIR,
        Prim::Scheme(SchemePrim::Any(AnyPrim::IsBoolean)) => Class::BOOLEAN,
        Prim::Scheme(SchemePrim::Any(AnyPrim::IsChar)) => Class::CHAR,
        Prim::Scheme(SchemePrim::Any(AnyPrim::IsString)) => Class::STRING,
        Prim::Scheme(SchemePrim::Any(AnyPrim::IsSymbol)) => Class::SYMBOL,
        Prim::Scheme(SchemePrim::Any(AnyPrim::IsVector)) => Class::VECTOR,
        _ => return None,
    })
}

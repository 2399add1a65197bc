//! The operators of the EOPL family.

use super::store::{Env, Value, Wrapped};
use super::threads::Mutex;
use super::{Control, Machine, Step};
use crate::Mistake::*;
use crate::tree::EoplDialect;
use konform_spec::core::Side;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::eopl::ast;
use konform_spec::eopl::{Operator, Printable, Spawned};
use konform_spec::plcc::Primitive;

impl Machine<'_> {
    pub(super) fn operate(&mut self, operator: Operator, operands: &[Value], env: Env) -> Step {
        let EoplDialect { dummy, print, spawned, .. } = self.eopl();
        let value = match (operator, operands) {
            (Operator::Subtract, _) => self.compute(Primitive::Subtract, operands)?,
            (Operator::Add, _) => self.compute(Primitive::Add, operands)?,
            (Operator::Multiply, _) => self.compute(Primitive::Multiply, operands)?,
            (Operator::Add1, _) => self.compute(Primitive::Add1, operands)?,
            (Operator::Sub1, _) => self.compute(Primitive::Sub1, operands)?,
            (Operator::IsZero, _) => {
                Value::Boolean(self.compute(Primitive::IsZero, operands)? == Value::Integer(1))
            }
            (Operator::NewRef, &[value]) => Value::Reference(self.store.add(value)),
            (Operator::DeRef, &[Value::Reference(cell)]) => self.store[cell],
            (Operator::SetRef, &[Value::Reference(cell), value]) => {
                self.write(cell, value);
                self.assigned(value, dummy.setref)
            }
            (Operator::NewPair, &[left, right]) => {
                let halves = [left, right].map(|half| self.store.add(half));
                Value::Pair(self.store.add(halves))
            }
            (Operator::Left, &[Value::Pair(pair)]) => self.store[self.store[pair][0]],
            (Operator::Right, &[Value::Pair(pair)]) => self.store[self.store[pair][1]],
            (Operator::Cons, &[first, Value::List(rest)]) => {
                Value::List(self.store.cons(first, rest))
            }
            (Operator::Car, &[Value::List(Some(link))]) => self.store[link].first,
            (Operator::Cdr, &[Value::List(Some(link))]) => Value::List(self.store[link].rest),
            (Operator::Cdr, &[empty @ Value::List(None)]) if self.makes(CdrOfEmptyList) => empty,
            (Operator::IsNull, &[Value::List(list)]) => Value::Boolean(list.is_none()),
            (Operator::Print, &[value])
                if print == Printable::Any
                    || matches!(value, Value::Integer(_) | Value::Big(_)) =>
            {
                self.print(value)?;
                Value::Integer(dummy.print)
            }
            (Operator::Spawn, &[procedure]) => {
                let argument = Value::Integer(dummy.thread_argument);
                return self.spawn(procedure, (spawned == Spawned::Unary).then_some(argument), env);
            }
            (Operator::Mutex, _) => Value::Mutex(self.store.add(Mutex::open())),
            (Operator::Wait, &[Value::Mutex(mutex)]) => {
                return self.wait(mutex, Value::Integer(dummy.wait));
            }
            (Operator::Signal, &[Value::Mutex(mutex)]) => {
                self.signal(mutex);
                Value::Integer(dummy.signal)
            }
            (Operator::Yield, _) => return self.yield_now(Value::Integer(dummy.r#yield)),
            _ => return Err(ErrorKind::Type.into()),
        };
        Ok(Control::Return(value))
    }

    pub(super) fn for_derived_form(
        &mut self,
        primitive: &ast::Primitive,
        operands: &[Value],
    ) -> Step {
        use ast::Primitive::*;
        let inside = |kind: &str| match operands {
            &[Value::Wrapped(it)] if self.store[it].kind == kind => Some(self.store[it].content),
            _ => None,
        };
        Ok(Control::Return(match primitive {
            Quotient => self.compute(Primitive::Divide, operands)?,
            Below => Value::Boolean(self.big(operands[0])? < self.big(operands[1])?),
            Error(_) => return Err(ErrorKind::Type.into()),
            Wrap(kind) => {
                Value::Wrapped(self.store.add(Wrapped { kind: kind.clone(), content: operands[0] }))
            }
            Unwrap(kind) => inside(kind).ok_or(ErrorKind::Type)?,
            IsWrapped(kind) => Value::Boolean(inside(kind).is_some()),
        }))
    }

    pub(super) fn list(&mut self, elements: &mut [Value]) -> Value {
        if self.makes(ListReversed) {
            elements.reverse();
        }
        Value::List(elements.iter().rfold(None, |rest, &first| self.store.cons(first, rest)))
    }

    pub(super) fn set_side(&mut self, side: Side, pair: Value, value: Value) -> Step {
        let Value::Pair(pair) = pair else { return Err(ErrorKind::Type.into()) };
        let ([left, right], dummy) = (self.store[pair], self.eopl().dummy);
        let (half, result) = match side {
            Side::Left => (left, dummy.setleft),
            Side::Right if self.makes(SetrightWritesLeft) => (left, dummy.setright),
            Side::Right => (right, dummy.setright),
        };
        self.write(half, value);
        Ok(Control::Return(self.assigned(value, result)))
    }

    pub(super) fn eopl(&self) -> EoplDialect {
        self.tree.dialect.eopl.expect("only an EOPL program has these operators")
    }
}

//! The commonest cases of the commonest primitives, small enough to compile into an engine's loop.
//!
//! Whatever is not settled here, every error included, falls through to the general definition.

use crate::heap::Kind;
use crate::objects::CALLABLE;
use crate::{Runtime, Stop, Value};
use konform_spec::core::{ExprId, Int32Op, Prim, Truth};

impl Runtime<'_> {
    /// Applies a primitive to one operand.
    #[inline(always)]
    pub fn unary(&mut self, site: ExprId, prim: Prim, value: Value) -> Result<Value, Stop> {
        let zero = Value::int32(0);
        Ok(match prim {
            Prim::Car if value.is(Kind::Pair) => self.heap.item(value, 0),
            Prim::Cdr if value.is(Kind::Pair) => self.heap.item(value, 1),
            Prim::IsNull => Value::boolean(value == Value::NULL),
            Prim::IsPair => Value::boolean(value.is(Kind::Pair)),
            Prim::Not => Value::boolean(!value.is_true()),
            Prim::IsZero if value.0.is_integer() => Value::boolean(value == zero),
            Prim::Test(Truth::NonZero | Truth::BooleanOrInteger) if value.0.is_integer() => {
                Value::boolean(value != zero)
            }
            Prim::NewCell if self.watch.is_none() => self.heap.new_cell(value),
            Prim::CellRef
                if self.watch.is_none()
                    && value.is(Kind::Cell)
                    && self.heap.item(value, 0) != Value::UNASSIGNED =>
            {
                self.heap.item(value, 0)
            }
            Prim::Callable if value.is(Kind::Continuation) => Value(value.0.with_variant(CALLABLE)),
            Prim::Int32(Int32Op::Add1) if let Some(n) = value.as_small() => {
                Value::int32((n as i32).wrapping_add(1))
            }
            Prim::Int32(Int32Op::Sub1) if let Some(n) = value.as_small() => {
                Value::int32((n as i32).wrapping_sub(1))
            }
            Prim::RequireProc if value.is(Kind::Closure) => value,
            _ => return self.any_primitive(site, prim, &[value]),
        })
    }

    /// Applies a primitive to two operands.
    #[inline(always)]
    pub fn binary(
        &mut self,
        site: ExprId,
        prim: Prim,
        left: Value,
        right: Value,
    ) -> Result<Value, Stop> {
        match prim {
            Prim::Cons => Ok(self.heap.cons(left, right)),
            Prim::CellSet if self.watch.is_none() && left.is(Kind::Cell) => {
                self.heap.set_item(left, 0, right);
                Ok(Value::UNSPECIFIED)
            }
            Prim::Eq => Ok(Value::boolean(left == right)),
            _ => match on_small_integers(prim, left, right) {
                Some(result) => Ok(result),
                None => self.any_primitive(site, prim, &[left, right]),
            },
        }
    }
}

/// The result of arithmetic or a comparison, if the operands and the result each fit in a word.
#[inline(always)]
pub(super) fn on_small_integers(prim: Prim, left: Value, right: Value) -> Option<Value> {
    let (a, b) = (left.as_small()?, right.as_small()?);
    match prim {
        Prim::Add => left.0.checked_add(right.0).map(Value),
        Prim::Sub => left.0.checked_sub(right.0).map(Value),
        Prim::Mul => Value::small(a.checked_mul(b)?),
        Prim::NumEq => Some(Value::boolean(a == b)),
        Prim::Less => Some(Value::boolean(a < b)),
        Prim::LessEq => Some(Value::boolean(a <= b)),
        Prim::Greater => Some(Value::boolean(a > b)),
        Prim::GreaterEq => Some(Value::boolean(a >= b)),
        _ => None,
    }
}

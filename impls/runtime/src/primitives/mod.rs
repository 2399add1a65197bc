//! The primitives. Each checks its operands, which are all values by now, and gives a value.

mod derived;
mod numbers;
mod quick;
mod scheme;

use crate::call::is_procedure;
use crate::heap::Kind;
use crate::objects::{CALLABLE, PAIR_WORDS};
use crate::print::Style;
use crate::stop::operands;
use crate::{Closure, Runtime, Stop, Value};
use konform_spec::core::{ExprId, Id, LambdaRole, Notation, Prim, Side, Truth};
use konform_spec::diagnostic::ErrorKind;

impl Runtime<'_> {
    /// Applies a primitive. `site` is the expression that an error points at.
    #[inline]
    pub fn primitive(&mut self, site: ExprId, prim: Prim, args: &[Value]) -> Result<Value, Stop> {
        match *args {
            [only] => self.unary(site, prim, only),
            [first, second] => self.binary(site, prim, first, second),
            _ => self.any_primitive(site, prim, args),
        }
    }

    #[inline(never)]
    fn any_primitive(&mut self, site: ExprId, prim: Prim, args: &[Value]) -> Result<Value, Stop> {
        let value = Application { rt: self, site, prim, args }.apply()?;
        Ok(self.watch.map_or(value, |watch| watch.primitive(site, prim, args, value)))
    }
}

/// A primitive with its operands, and all that its errors need to say.
pub(crate) struct Application<'a, 'p> {
    rt: &'a mut Runtime<'p>,
    site: ExprId,
    prim: Prim,
    args: &'a [Value],
}

impl Application<'_, '_> {
    fn apply(&mut self) -> Result<Value, Stop> {
        match self.prim {
            Prim::Add | Prim::Sub | Prim::Mul | Prim::Add1 | Prim::Sub1 => self.arithmetic(),
            Prim::NumEq => self.compare(|order| order.is_eq()),
            Prim::Less => self.compare(|order| order.is_lt()),
            Prim::LessEq => self.compare(|order| order.is_le()),
            Prim::Greater => self.compare(|order| order.is_gt()),
            Prim::GreaterEq => self.compare(|order| order.is_ge()),
            Prim::IsZero => self.is_zero(),
            Prim::Int32(op) => self.int32(op),

            Prim::Test(truth) => self.test(truth),
            Prim::Not => self.predicate(|value| !value.is_true()),
            Prim::Eq => self.exactly().map(|[first, second]| Value::boolean(first == second)),

            Prim::Cons => self.exactly().map(|[car, cdr]| self.rt.heap.cons(car, cdr)),
            Prim::ListCons => {
                let [car, cdr] = self.exactly()?;
                self.require(is_list(cdr), "a list as its second operand", cdr)?;
                Ok(self.rt.heap.cons(car, cdr))
            }
            Prim::List => {
                self.rt.heap.check_room(self.args.len() * PAIR_WORDS)?;
                Ok(self.rt.heap.new_list(self.args, Value::NULL))
            }
            Prim::Car => self.read(Kind::Pair, 0),
            Prim::Cdr => self.read(Kind::Pair, 1),
            Prim::IsNull => self.predicate(|value| value == Value::NULL),
            Prim::IsEmptyList => {
                let [list] = self.exactly()?;
                self.require(is_list(list), "a list", list)?;
                Ok(Value::boolean(list == Value::NULL))
            }
            Prim::IsPair => self.predicate(|value| value.is(Kind::Pair)),

            Prim::NewPair => self
                .exactly()
                .map(|[left, right]| self.rt.heap.new_object(Kind::MutablePair, [left.0, right.0])),
            Prim::PairRef(side) => self.read(Kind::MutablePair, usize::from(side == Side::Right)),
            Prim::PairSet(side) => self.write(Kind::MutablePair, usize::from(side == Side::Right)),

            Prim::NewCell => self.exactly().map(|[content]| self.rt.heap.new_cell(content)),
            Prim::CellRef => match self.read(Kind::Cell, 0)? {
                Value::UNASSIGNED => Err(self.fail(
                    ErrorKind::Unbound,
                    "this variable is used before its definition has given it a value",
                )),
                content => Ok(content),
            },
            Prim::CellSet => self.write(Kind::Cell, 0),
            Prim::IsAssigned => Ok(Value::boolean(self.read(Kind::Cell, 0)? != Value::UNASSIGNED)),
            Prim::Define(global) | Prim::SetGlobal(global) => {
                let [value] = self.exactly()?;
                if let Prim::SetGlobal(_) = self.prim {
                    self.rt.global(self.site, global)?;
                }
                self.rt.globals[global.index()] = value;
                Ok(Value::UNSPECIFIED)
            }

            Prim::IsThunk => self.predicate(|value| self.is_thunk(value)),
            Prim::RequireAssignable => match self.exactly()? {
                [contents] if self.is_thunk(contents) => Err(self.fail(
                    ErrorKind::Type,
                    "this parameter is read-only, because its operand is not a variable",
                )),
                _ => Ok(Value::UNSPECIFIED),
            },
            Prim::Error => {
                let shown: Vec<_> = self.args.iter().map(|&it| self.rt.describe(it)).collect();
                let with = if shown.is_empty() { "" } else { " with " };
                let message = format!("the program signals an error{with}{}", shown.join(", "));
                Err(self.fail(ErrorKind::Uncaught, message))
            }
            Prim::RequireProc => match self.exactly()? {
                [value] if is_procedure(value) => Ok(value),
                [value] => Err(self.fail(
                    ErrorKind::Type,
                    format!("a procedure is needed here, but this is {}", self.rt.describe(value)),
                )),
            },
            Prim::Callable => {
                let [value] = self.exactly()?;
                self.rt.continuation(self.site, value)?;
                Ok(Value(value.0.with_variant(CALLABLE)))
            }
            Prim::Apply => unreachable!("`apply` is only ever called as a value"),
            Prim::Values => Ok(self.rt.heap.bundle(self.args)),

            Prim::Print | Prim::PrintInteger => {
                let [value] = self.exactly()?;
                self.require(self.prim == Prim::Print || is_integer(value), "a number", value)?;
                self.rt.print(value, Style::Write)?;
                self.rt.transcript.print("\n")?;
                Ok(Value::UNSPECIFIED)
            }

            Prim::Refuse | Prim::Wrap | Prim::Unwrap | Prim::IsWrapped => self.for_derived_form(),

            Prim::NewMutex => self.exactly().map(|[]| self.rt.new_mutex()),
            Prim::Signal => {
                let [mutex] = self.exactly()?;
                self.rt.signal(self.site, mutex).map(|()| Value::UNSPECIFIED)
            }

            Prim::Scheme(prim) => self.scheme(prim),
        }
    }

    fn test(&self, truth: Truth) -> Result<Value, Stop> {
        let [value] = self.exactly()?;
        let is_boolean = value.is(Kind::Boolean);
        match truth {
            Truth::Boolean => self.require(is_boolean, "a boolean", value)?,
            Truth::BooleanOrInteger => {
                self.require(is_boolean || is_integer(value), "a boolean or a number", value)?
            }
            Truth::NotFalse => return Ok(Value::boolean(value.is_true())),
            Truth::NonZero => return Ok(Value::boolean(value != Value::int32(0))),
        }
        Ok(if is_boolean { value } else { Value::boolean(value != Value::int32(0)) })
    }

    fn is_thunk(&self, value: Value) -> bool {
        Closure::of(value).is_some_and(|it| self.rt.program[it.lambda()].role == LambdaRole::Thunk)
    }

    fn predicate(&self, holds: impl FnOnce(Value) -> bool) -> Result<Value, Stop> {
        self.exactly().map(|[value]| Value::boolean(holds(value)))
    }

    fn read(&self, kind: Kind, index: usize) -> Result<Value, Stop> {
        let [object] = self.exactly()?;
        self.require_kind(kind, object)?;
        Ok(self.rt.heap.item(object, index))
    }

    fn write(&mut self, kind: Kind, index: usize) -> Result<Value, Stop> {
        let [object, item] = self.exactly()?;
        self.require_kind(kind, object)?;
        self.rt.heap.set_item(object, index, item);
        Ok(Value::UNSPECIFIED)
    }

    /// The operands, if there are `N` of them.
    fn exactly<const N: usize>(&self) -> Result<[Value; N], Stop> {
        self.args.try_into().map_err(|_| self.wrong_arity(&operands(N)))
    }

    fn require_kind(&self, kind: Kind, value: Value) -> Result<(), Stop> {
        let wanted = match (kind, self.rt.program.notation) {
            (Kind::Pair, Notation::Brackets) => "a list that is not empty",
            (Kind::Cell, _) => "a reference",
            _ => "a pair",
        };
        self.require(value.is(kind), wanted, value)
    }

    fn require(&self, holds: bool, wanted: &str, given: Value) -> Result<(), Stop> {
        if holds { Ok(()) } else { Err(self.wrong_type(wanted, given)) }
    }

    #[cold]
    fn wrong_type(&self, wanted: &str, given: Value) -> Stop {
        self.rt.type_error(self.site, &format!("`{}`", self.prim.name()), wanted, given)
    }

    #[cold]
    fn wrong_arity(&self, wanted: &str) -> Stop {
        self.rt
            .arity_error(self.site, &format!("`{}`", self.prim.name()), wanted, self.args.len())
            .into()
    }

    #[cold]
    fn fail(&self, kind: ErrorKind, message: impl Into<String>) -> Stop {
        self.rt.error(kind, self.site, message.into()).into()
    }
}

fn is_integer(value: Value) -> bool {
    value.0.is_integer() || value.is(Kind::BigInteger)
}

/// Whether a value is a list, in a language where every pair's second part is one.
fn is_list(value: Value) -> bool {
    value == Value::NULL || value.is(Kind::Pair)
}

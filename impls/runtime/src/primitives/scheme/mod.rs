//! The primitives that only Scheme has, and the checks on operands that they share.
//!
//! The number of operands is checked once, here, so each topic may index them freely.

mod chars;
mod equivalence;
mod errors;
mod input;
mod lists;
mod numbers;
mod output;
mod reals;
mod records;
mod sequences;

use super::{Application, is_integer};
use crate::call::is_procedure;
use crate::heap::Kind;
use crate::stop::operands;
use crate::{Field, Stop, Value};
use konform_spec::core::{AnyPrim, SchemePrim};
use konform_spec::observation::LimitKind;
use std::ops::Range;

type Outcome<T = Value> = Result<T, Stop>;

impl Application<'_, '_> {
    pub(super) fn scheme(&mut self, prim: SchemePrim) -> Outcome {
        let arity = prim.arity();
        if !arity.contains(&self.args.len()) {
            return Err(self.wrong_arity(&match arity.into_inner() {
                (least, usize::MAX) => format!("at least {}", operands(least)),
                (least, most) if least == most => operands(least),
                (least, most) => format!("{least} to {}", operands(most)),
            }));
        }
        match prim {
            SchemePrim::Any(prim) => self.on_any(prim),
            SchemePrim::Number(prim) => self.on_numbers(prim),
            SchemePrim::Real(prim) => self.on_reals(prim),
            SchemePrim::List(prim) => self.on_lists(prim),
            SchemePrim::Path(_) => self.follow_path(),
            SchemePrim::Char(prim) => self.on_chars(prim),
            SchemePrim::String(prim) => self.on_strings(prim),
            SchemePrim::Vector(prim) => self.on_vectors(prim),
            SchemePrim::Bytes(prim) => self.on_bytevectors(prim),
            SchemePrim::Record(prim) => self.on_records(prim),
            SchemePrim::Output(prim) => self.output(prim),
            SchemePrim::Error(prim) => self.on_errors(prim),
        }
    }

    fn on_any(&mut self, prim: AnyPrim) -> Outcome {
        let args = self.args;
        match prim {
            AnyPrim::Eqv => self.rt.eqv(args[0], args[1]).map(Value::boolean),
            AnyPrim::Equal => self.rt.equal(args[0], args[1]).map(Value::boolean),
            AnyPrim::IsBoolean => self.predicate(|value| value.is(Kind::Boolean)),
            AnyPrim::IsChar => self.predicate(|value| value.is(Kind::Char)),
            AnyPrim::IsBytevector => self.predicate(|value| value.is(Kind::Bytevector)),
            AnyPrim::IsExactInteger => self.predicate(is_integer),
            AnyPrim::IsProcedure => self.predicate(is_procedure),
            AnyPrim::IsString => self.predicate(|value| value.is(Kind::String)),
            AnyPrim::IsSymbol => self.predicate(|value| value.is(Kind::Symbol)),
            AnyPrim::IsVector => self.predicate(|value| value.is(Kind::Vector)),
            AnyPrim::Void => Ok(Value::UNSPECIFIED),
            AnyPrim::SameContinuation => {
                let [one, other] = [0, 1].map(|at| self.rt.continuation(self.site, args[at]));
                Ok(Value::boolean(one?.0 == other?.0))
            }
            AnyPrim::Read => self.read_datum(),
            AnyPrim::ValuesToList => {
                let values = self.rt.heap.unbundle(args[0]);
                self.new_list(&values, Value::NULL)
            }
        }
    }

    /// An operand that says how many items to make.
    fn count(&self, value: Value) -> Outcome<usize> {
        match value.as_small().map(usize::try_from) {
            Some(Ok(count)) => Ok(count),
            _ if self.rt.heap.as_integer(value).is_some_and(|n| n > 0.into()) => {
                Err(LimitKind::Heap.into())
            }
            _ => Err(self.wrong_type("a count of 0 or more", value)),
        }
    }

    /// An operand that must be one of the `allowed` positions.
    fn index(&self, value: Value, allowed: Range<usize>) -> Outcome<usize> {
        let index = value.as_small().and_then(|n| usize::try_from(n).ok());
        index.filter(|index| allowed.contains(index)).ok_or_else(|| match allowed.clone().last() {
            Some(last) => {
                self.wrong_type(&format!("an index from {} to {last}", allowed.start), value)
            }
            None => self.wrong_type("a first operand that is not empty", self.args[0]),
        })
    }

    /// Allows for making objects of so many words in all.
    fn afford(&mut self, words: usize) -> Outcome<()> {
        self.rt.heap.check_room(words)?;
        if let Some(monitor) = self.rt.monitor {
            monitor.allocating(words);
        }
        self.rt.work(words)
    }
}

fn from_count(count: usize) -> Value {
    Value(count.to_word())
}

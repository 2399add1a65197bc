//! Scheme's built-in procedures on pairs, lists and any value.

use crate::Mistake::*;
use crate::machine::store::Value;
use crate::machine::{Machine, Stop};
use crate::tree::scheme::Builtin::{self, *};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::observation::LimitKind;

const NULL: Value = Value::List(None);

impl Machine<'_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        values: &mut [Value],
    ) -> Result<Value, Stop> {
        let truth = match (builtin, &*values) {
            (Not, &[value]) => !self.counts_as_true(value),
            (IsEq, &[a, b]) => a == b,
            (IsEqv, &[a, b]) => self.are_eqv(a, b),
            (IsEqual, &[a, b]) => self.are_equal(a, b)?,
            (IsNull, &[value]) => value == NULL,
            (IsPair, [value]) => matches!(value, Value::Pair(_)),
            (IsNumber, [value]) => matches!(value, Value::Integer(_) | Value::Big(_)),
            (IsSymbol, &[Value::Atom(at)]) => {
                self.tables().atoms[at as usize].as_symbol().is_some()
            }
            (IsSymbol, [_]) => false,
            (IsProcedure, [value]) => matches!(
                value,
                Value::Procedure(_)
                    | Value::Variadic(_)
                    | Value::Builtin(_)
                    | Value::Continuation(_)
            ),
            _ => return self.on_lists(builtin, values),
        };
        Ok(Value::Boolean(truth))
    }

    fn on_lists(&mut self, builtin: Builtin, values: &mut [Value]) -> Result<Value, Stop> {
        Ok(match (builtin, &*values) {
            (Cons, &[car, cdr @ (NULL | Value::Pair(_))]) => self.pair(car, cdr),
            (Cons, &[car, cdr]) if self.tables().has_dotted_pairs => self.pair(car, cdr),
            (Cons, [_, _]) => return Err(ErrorKind::Type.into()),
            (Cdr, [NULL]) if self.makes(CdrOfEmptyList) => NULL,
            (Car, &[pair]) => self.halves(pair).ok_or(ErrorKind::Type)?[0],
            (Cdr, &[pair]) => self.halves(pair).ok_or(ErrorKind::Type)?[1],
            (List, _) => {
                if self.makes(ListReversed) {
                    values.reverse();
                }
                self.list_of(values, NULL)
            }
            (Length, &[list]) => Value::Integer(self.elements(list)?.len() as i64),
            (Reverse, &[list]) => {
                self.elements(list)?.into_iter().fold(NULL, |cdr, car| self.pair(car, cdr))
            }
            (Append, []) => NULL,
            (Append, &[ref lists @ .., last]) => lists.iter().try_rfold(last, |end, &list| {
                self.elements(list).map(|front| self.list_of(&front, end))
            })?,
            (Display | Write, &[value]) => self.output(value, builtin)?,
            (Newline, []) => self.emit("\n")?,
            _ => return self.arithmetic(builtin, values),
        })
    }

    pub(super) fn pair(&mut self, car: Value, cdr: Value) -> Value {
        let halves = [car, cdr].map(|half| self.store.add(half));
        Value::Pair(self.store.add(halves))
    }

    pub(super) fn halves(&self, value: Value) -> Option<[Value; 2]> {
        let Value::Pair(pair) = value else { return None };
        Some(self.store[pair].map(|half| self.store[half]))
    }

    pub(super) fn list_of(&mut self, items: &[Value], end: Value) -> Value {
        items.iter().rfold(end, |cdr, &car| self.pair(car, cdr))
    }

    pub(super) fn elements(&mut self, mut list: Value) -> Result<Vec<Value>, ErrorKind> {
        let mut items = Vec::new();
        while let Some([car, cdr]) = self.halves(list) {
            items.push(car);
            list = cdr;
        }
        self.charge(items.len());
        if list == NULL { Ok(items) } else { Err(ErrorKind::Type) }
    }

    fn are_eqv(&self, a: Value, b: Value) -> bool {
        match (a, b) {
            (Value::Big(a), Value::Big(b)) => self.store[a] == self.store[b],
            _ => a == b,
        }
    }

    /// Data that share their parts can stand for trees of any size, so this keeps to the budget.
    fn are_equal(&mut self, a: Value, b: Value) -> Result<bool, LimitKind> {
        let mut due = vec![(a, b)];
        while let Some((a, b)) = due.pop() {
            match (self.halves(a), self.halves(b)) {
                _ if self.are_eqv(a, b) => {}
                _ if self.answer.steps > self.budget.steps => return Err(LimitKind::Steps),
                (Some(these), Some(those)) => due.extend(these.into_iter().zip(those)),
                _ => return Ok(false),
            }
            self.charge(1);
        }
        Ok(true)
    }
}

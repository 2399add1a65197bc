//! What Scheme adds to the machine: constants, definitions, and procedures that are not closures.

mod data;
mod numbers;
mod print;

use super::store::{Env, Value};
use super::{Control, Machine, Step, Stop};
use crate::Mistake::*;
use crate::tree::scheme::{Action, Builtin, Constant, Tables};
use crate::tree::{Form, Name};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::limits::with_stack;

impl<'t> Machine<'t> {
    pub(super) fn is_scheme(&self) -> bool {
        self.tree.scheme.is_some()
    }

    fn tables(&self) -> &'t Tables {
        self.tree.scheme.as_ref().expect("only a Scheme program has these forms")
    }

    pub(super) fn define_builtins(&mut self) {
        for &(name, builtin) in self.tree.scheme.iter().flat_map(|tables| &tables.builtins) {
            self.define(name, Value::Builtin(builtin));
        }
    }

    /// `scheme.truth`
    pub(super) fn counts_as_true(&self, value: Value) -> bool {
        match value {
            Value::Boolean(truth) => truth,
            Value::Integer(0) => !self.makes(ZeroIsFalse),
            Value::List(None) => !self.makes(EmptyListIsFalse),
            _ => true,
        }
    }

    /// `scheme.quote`: the same object each time.
    pub(super) fn quote(&mut self, name: Name, constant: &Constant) -> Step {
        let value = match self.globals[name.index()] {
            Some(cell) => self.store[cell],
            None => {
                let value = self.constant(constant)?;
                self.define(name, value);
                value
            }
        };
        Ok(Control::Return(value))
    }

    fn constant(&mut self, constant: &Constant) -> Result<Value, Stop> {
        Ok(match constant {
            Constant::Integer(integer) => self.literal(integer)?,
            Constant::Boolean(truth) => Value::Boolean(*truth),
            Constant::Atom(place) => Value::Atom(*place),
            Constant::Null => Value::List(None),
            Constant::Pairs(items, end) => with_stack(|| {
                items.iter().try_rfold(self.constant(end)?, |cdr, item| {
                    self.constant(item).map(|car| self.pair(car, cdr))
                })
            })?,
            Constant::Unspecified => Value::Unspecified,
            Constant::Unassigned => Value::Nothing,
        })
    }

    pub(super) fn finish(&mut self, action: Action, value: Value, mut env: Env) -> Step {
        match (action, value) {
            (Action::TakeRest, Value::Procedure(closure)) => {
                return Ok(Control::Return(Value::Variadic(closure)));
            }
            (Action::TakeRest, _) => unreachable!("a `lambda` gives a procedure"),
            (Action::Define(name), _) => match self.globals[name.index()] {
                Some(cell) if !self.makes(RedefinitionShadows) => self.write(cell, value),
                _ => self.define(name, value),
            },
            (Action::Fill(name), _) => {
                while let Some(binding) = env.filter(|&it| self.store[it].name != name) {
                    env = self.store[binding].outer;
                }
                // Only a mistake can have lost the variable's frame.
                self.write(self.store[env.ok_or(ErrorKind::Unbound)?].cell, value);
            }
        }
        Ok(Control::Return(Value::Unspecified))
    }

    /// Calls anything but a plain closure.
    pub(super) fn call_other(&mut self, operator: Value, operands: &[Value], caller: Env) -> Step {
        let value =
            |&operand| if let Value::Alias(cell) = operand { self.store[cell] } else { operand };
        let mut values: Vec<Value> = operands.iter().map(value).collect();
        match (operator, &values[..]) {
            (Value::Continuation(_), &[only]) => self.throwcc(operator, only),
            (Value::Continuation(_), []) => self.throwcc(operator, Value::Unspecified),
            (Value::Continuation(_), _) => Err(ErrorKind::Arity.into()),
            (Value::Variadic(closure), _) => {
                let Form::Proc(procedure) = &self.tree[self.store[closure].code].form else {
                    unreachable!("a procedure's code is a proc")
                };
                let required = procedure.params.len() - 1;
                if values.len() >= required {
                    let rest = self.list_of(&values.split_off(required), Value::List(None));
                    values.push(rest);
                }
                self.call(Value::Procedure(closure), &mut values, caller)
            }
            (Value::Builtin(Builtin::CallCc), &[receiver]) => {
                let continuation = self.capture();
                with_stack(|| self.call(receiver, &mut [continuation], caller))
            }
            (Value::Builtin(Builtin::Apply), &[procedure, ref leading @ .., last]) => {
                let mut spread = [leading, &self.elements(last)?].concat();
                with_stack(|| self.call(procedure, &mut spread, caller))
            }
            (Value::Builtin(builtin), _) => self.builtin(builtin, &mut values).map(Control::Return),
            _ => Err(ErrorKind::Type.into()),
        }
    }
}

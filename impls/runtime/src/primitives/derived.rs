//! The primitives with which a derived form raises an error, or makes a new kind of value.
//!
//! Such a value is a record of the symbol that names its kind, and what it holds.

use super::Application;
use crate::heap::Kind;
use crate::{Stop, Value};
use konform_spec::core::Prim;
use konform_spec::diagnostic::ErrorKind;

impl Application<'_, '_> {
    pub(super) fn for_derived_form(&mut self) -> Result<Value, Stop> {
        let label = |symbol: Value| symbol.as_symbol().map_or("", |it| self.rt.symbol_name(it));
        if self.prim == Prim::Refuse {
            let [message] = self.exactly()?;
            return Err(self.fail(ErrorKind::Type, label(message)));
        }
        let [kind, value] = self.exactly()?;
        let is_of_kind = value.is(Kind::Record) && self.rt.heap.item(value, 0) == kind;
        match self.prim {
            Prim::Wrap => Ok(self.rt.heap.new_object(Kind::Record, [kind.0, value.0])),
            Prim::IsWrapped => Ok(Value::boolean(is_of_kind)),
            _ if is_of_kind => Ok(self.rt.heap.item(value, 1)),
            _ => {
                let (kind, given) = (label(kind), self.rt.describe(value));
                let message =
                    format!("a value of the kind `{kind}` is needed, but this is {given}");
                Err(self.fail(ErrorKind::Type, message))
            }
        }
    }
}

//! Records. One holds its type and then its fields, and a type holds its name.

use super::{Application, Outcome};
use crate::heap::Kind;
use crate::{Field, Runtime, Value};
use konform_spec::core::RecordPrim;

impl Application<'_, '_> {
    pub(super) fn on_records(&mut self, prim: RecordPrim) -> Outcome {
        let args = self.args;
        match prim {
            RecordPrim::NewType => Ok(self.rt.heap.new_token(args[0])),
            RecordPrim::New => Ok(self.rt.heap.new_object_of(Kind::Record, args.iter().copied())),
            RecordPrim::Is => Ok(Value::boolean(self.has_type(args[0], args[1]))),
            RecordPrim::Ref => self.field().map(|(record, index)| self.rt.heap.item(record, index)),
            RecordPrim::Set => {
                let (record, index) = self.field()?;
                self.rt.heap.set_item(record, index, args[4]);
                Ok(Value::UNSPECIFIED)
            }
        }
    }

    fn has_type(&self, value: Value, of_type: Value) -> bool {
        value.is(Kind::Record) && self.rt.heap.item(value, 0) == of_type
    }

    /// The record that an accessor or a modifier was given, and its field's position in it.
    fn field(&self) -> Outcome<(Value, usize)> {
        let [who, of_type, record, index] = [0, 1, 2, 3].map(|position| self.args[position]);
        if !self.has_type(record, of_type) {
            let wanted = format!("a record of type `{}`", self.rt.type_name(of_type));
            return Err(self.wrong_type_for(who, &wanted, record));
        }
        Ok((record, 1 + usize::from_word(index.0)))
    }
}

impl Runtime<'_> {
    /// The name of a record type, without the angle brackets that it often has.
    pub(crate) fn type_name(&self, of_type: Value) -> &str {
        let name = self.heap.item(of_type, 0).as_symbol().map_or("", |name| self.symbol_name(name));
        name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
    }
}

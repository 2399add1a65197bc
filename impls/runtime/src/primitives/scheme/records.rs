//! Records. One holds its type and then its fields, and a type holds its name.

use super::{Application, Outcome};
use crate::heap::Kind;
use crate::{Field, Runtime, Value};
use konform_spec::core::RecordPrim;
use konform_spec::diagnostic::ErrorKind;

impl Application<'_, '_> {
    pub(super) fn on_records(&mut self, prim: RecordPrim) -> Outcome {
        let args = self.args;
        match prim {
            RecordPrim::NewType => Ok(self.rt.heap.new_token(args)),
            RecordPrim::New => Ok(self.rt.heap.new_object_of(Kind::Record, args.iter().copied())),
            RecordPrim::Variant => {
                let heap = &self.rt.heap;
                let of_type = heap.is_variant(args[0]).then(|| heap.item(args[0], 0));
                let of_type = of_type.filter(|&of_type| heap.item(of_type, 1) == args[1]);
                Ok(of_type.map_or(Value::FALSE, |of_type| heap.item(of_type, 0)))
            }
            RecordPrim::VariantField => self.variant_field(),
            RecordPrim::Is => Ok(Value::boolean(self.rt.has_type(args[0], args[1]))),
            RecordPrim::Ref => self.field().map(|(record, index)| self.rt.heap.item(record, index)),
            RecordPrim::Set => {
                let (record, index) = self.field()?;
                self.rt.heap.set_item(record, index, args[4]);
                Ok(Value::UNSPECIFIED)
            }
        }
    }

    fn variant_field(&self) -> Outcome {
        let [record, expected, index] = self.exactly()?;
        let fields = self.rt.heap.items(record).len() - 1;
        if fields != usize::from_word(expected.0) {
            let name = self.rt.type_name(self.rt.heap.item(record, 0));
            let expected = self.rt.describe(expected);
            let message =
                format!("the clause for `{name}` names {expected} of its {fields} fields");
            return Err(self.fail(ErrorKind::Arity, message));
        }
        Ok(self.rt.heap.item(record, 1 + usize::from_word(index.0)))
    }

    /// The record that an accessor or a modifier was given, and its field's position in it.
    fn field(&self) -> Outcome<(Value, usize)> {
        let [who, of_type, record, index] = [0, 1, 2, 3].map(|position| self.args[position]);
        if !self.rt.has_type(record, of_type) {
            let wanted = format!("a record of type `{}`", self.rt.type_name(of_type));
            return Err(self.wrong_type_for(who, &wanted, record));
        }
        Ok((record, 1 + usize::from_word(index.0)))
    }
}

impl Runtime<'_> {
    pub(super) fn has_type(&self, value: Value, of_type: Value) -> bool {
        value.is(Kind::Record) && self.heap.item(value, 0) == of_type
    }

    /// The name of a record type, without the angle brackets that it often has.
    pub(crate) fn type_name(&self, of_type: Value) -> &str {
        let name = self.heap.item(of_type, 0).as_symbol().map_or("", |name| self.symbol_name(name));
        name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
    }
}

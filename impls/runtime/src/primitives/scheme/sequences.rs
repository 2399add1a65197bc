//! Operations on vectors, strings and bytevectors. The last two are vectors that hold only
//! characters or bytes, so most operations serve all three.

use super::{Application, Outcome, from_count};
use crate::Value;
use crate::heap::Kind;
use konform_spec::core::{BytesPrim, StringPrim, VectorPrim};
use std::cmp::Ordering;
use std::iter;
use std::ops::Range;

impl Application<'_, '_> {
    pub(super) fn on_vectors(&mut self, prim: VectorPrim) -> Outcome {
        let kind = Kind::Vector;
        match prim {
            VectorPrim::New => self.sequence_of(kind, self.args),
            VectorPrim::Make => self.make(kind, Value::int32(0)),
            VectorPrim::Length => self.size(kind, self.args[0]).map(from_count),
            VectorPrim::Ref => self.get(kind),
            VectorPrim::Set => self.set(kind),
            VectorPrim::Copy => self.copy(kind),
            VectorPrim::CopyInto => self.copy_into(kind),
            VectorPrim::Fill => self.fill(kind),
            VectorPrim::Append => self.concatenate(kind),
            VectorPrim::ToList => self.slice_as_list(kind),
            VectorPrim::FromList => self.list_as_sequence(kind),
        }
    }

    pub(super) fn on_strings(&mut self, prim: StringPrim) -> Outcome {
        let kind = Kind::String;
        match prim {
            StringPrim::New => self.sequence_of(kind, self.args),
            StringPrim::Make => self.make(kind, Value::char(' ')),
            StringPrim::Length => self.size(kind, self.args[0]).map(from_count),
            StringPrim::Ref => self.get(kind),
            StringPrim::Set => self.set(kind),
            StringPrim::Copy | StringPrim::Substring => self.copy(kind),
            StringPrim::CopyInto => self.copy_into(kind),
            StringPrim::Fill => self.fill(kind),
            StringPrim::Append => self.concatenate(kind),
            StringPrim::ToList => self.slice_as_list(kind),
            StringPrim::FromList => self.list_as_sequence(kind),
            StringPrim::Eq => self.order_strings(Ordering::is_eq),
            StringPrim::Less => self.order_strings(Ordering::is_lt),
            StringPrim::LessEq => self.order_strings(Ordering::is_le),
            StringPrim::Greater => self.order_strings(Ordering::is_gt),
            StringPrim::GreaterEq => self.order_strings(Ordering::is_ge),
            StringPrim::Upcase => self.recase(str::to_uppercase),
            StringPrim::Downcase => self.recase(str::to_lowercase),
            StringPrim::CommonCase => self.recase(|text| {
                // The dotless i folds to itself, although its upper case is `I`.
                let parts = text.split('ı').map(|part| part.to_lowercase().to_uppercase());
                Vec::from_iter(parts).join("ı")
            }),
            StringPrim::ToSymbol => {
                let name = self.string(self.args[0])?;
                Ok(Value::symbol(self.rt.intern(&name)?))
            }
            StringPrim::FromSymbol => {
                let name = self.symbol(self.args[0])?.to_owned();
                self.new_string(&name)
            }
        }
    }

    pub(super) fn on_bytevectors(&mut self, prim: BytesPrim) -> Outcome {
        let kind = Kind::Bytevector;
        match prim {
            BytesPrim::New => self.sequence_of(kind, self.args),
            BytesPrim::Make => self.make(kind, Value::int32(0)),
            BytesPrim::Length => self.size(kind, self.args[0]).map(from_count),
            BytesPrim::Ref => self.get(kind),
            BytesPrim::Set => self.set(kind),
            BytesPrim::Copy => self.copy(kind),
            BytesPrim::CopyInto => self.copy_into(kind),
            BytesPrim::Fill => self.fill(kind),
            BytesPrim::Append => self.concatenate(kind),
            BytesPrim::ToList => self.slice_as_list(kind),
            BytesPrim::FromList => self.list_as_sequence(kind),
            BytesPrim::ToString => {
                let items = self.slice(kind, self.args[0], &self.args[1..])?;
                let text = String::from_utf8(items.into_iter().filter_map(as_byte).collect());
                self.new_string(&text.map_err(|_| self.wrong_type("UTF-8", self.args[0]))?)
            }
            BytesPrim::FromString => {
                let items = self.slice(Kind::String, self.args[0], &self.args[1..])?;
                let text: String = items.into_iter().filter_map(Value::as_char).collect();
                self.new_bytevector(text.as_bytes())
            }
        }
    }

    pub(super) fn new_bytevector(&mut self, bytes: &[u8]) -> Outcome {
        let items: Vec<Value> = bytes.iter().map(|&byte| Value::int32(byte.into())).collect();
        self.sequence_of(Kind::Bytevector, &items)
    }

    /// The text of an operand that must be a string.
    pub(super) fn string(&mut self, value: Value) -> Outcome<String> {
        let size = self.size(Kind::String, value)?;
        self.rt.work(size)?;
        Ok(self.rt.heap.text(value))
    }

    /// The spelling of an operand that must be a symbol.
    pub(super) fn symbol(&self, value: Value) -> Outcome<&str> {
        let symbol = value.as_symbol().ok_or_else(|| self.wrong_type("a symbol", value))?;
        Ok(self.rt.symbol_name(symbol))
    }

    pub(super) fn new_string(&mut self, text: &str) -> Outcome {
        let chars: Vec<Value> = text.chars().map(Value::char).collect();
        self.sequence_of(Kind::String, &chars)
    }

    pub(super) fn sequence_of(&mut self, kind: Kind, items: &[Value]) -> Outcome {
        items.iter().try_for_each(|&item| self.require_item(kind, item))?;
        self.afford(items.len())?;
        Ok(self.rt.heap.new_object_of(kind, items.iter().copied()))
    }

    fn make(&mut self, kind: Kind, default: Value) -> Outcome {
        let item = self.args.get(1).copied().unwrap_or(default);
        self.require_item(kind, item)?;
        let count = self.count(self.args[0])?;
        self.afford(count)?;
        Ok(self.rt.heap.new_object_of(kind, iter::repeat_n(item, count)))
    }

    fn get(&self, kind: Kind) -> Outcome {
        let [sequence, index] = self.exactly()?;
        Ok(self.rt.heap.item(sequence, self.index(index, 0..self.size(kind, sequence)?)?))
    }

    fn set(&mut self, kind: Kind) -> Outcome {
        let [sequence, index, item] = self.exactly()?;
        let index = self.index(index, 0..self.size(kind, sequence)?)?;
        self.require_item(kind, item)?;
        self.overwrite(sequence, index, [item])
    }

    fn copy(&mut self, kind: Kind) -> Outcome {
        let range = self.range(kind, self.args[0], &self.args[1..])?;
        self.afford(range.len())?;
        Ok(self.rt.heap.new_copy(kind, range.len(), [(self.args[0], Some(range))]))
    }

    fn copy_into(&mut self, kind: Kind) -> Outcome {
        let (target, size) = (self.args[0], self.size(kind, self.args[0])?);
        let items = self.slice(kind, self.args[2], &self.args[3..])?;
        self.require(items.len() <= size, "a target with room for what is copied", target)?;
        let start = self.index(self.args[1], 0..size - items.len() + 1)?;
        self.rt.work(items.len())?;
        self.overwrite(target, start, items)
    }

    fn fill(&mut self, kind: Kind) -> Outcome {
        let (sequence, item) = (self.args[0], self.args[1]);
        let range = self.range(kind, sequence, &self.args[2..])?;
        self.require_item(kind, item)?;
        self.rt.work(range.len())?;
        self.overwrite(sequence, range.start, iter::repeat_n(item, range.len()))
    }

    fn overwrite(
        &mut self,
        sequence: Value,
        start: usize,
        items: impl IntoIterator<Item = Value>,
    ) -> Outcome {
        for (index, item) in (start..).zip(items) {
            self.rt.heap.set_item(sequence, index, item);
        }
        Ok(Value::UNSPECIFIED)
    }

    fn concatenate(&mut self, kind: Kind) -> Outcome {
        let size = self.args.iter().map(|&part| self.size(kind, part)).sum::<Outcome<usize>>()?;
        self.afford(size)?;
        Ok(self.rt.heap.new_copy(kind, size, self.args.iter().map(|&part| (part, None))))
    }

    fn slice_as_list(&mut self, kind: Kind) -> Outcome {
        let items = self.slice(kind, self.args[0], &self.args[1..])?;
        self.new_list(&items, Value::NULL)
    }

    fn list_as_sequence(&mut self, kind: Kind) -> Outcome {
        let items = self.list(self.args[0])?;
        self.sequence_of(kind, &items)
    }

    fn order_strings(&mut self, wanted: fn(Ordering) -> bool) -> Outcome {
        let mut all_hold = true;
        let mut previous = self.string(self.args[0])?;
        for &next in &self.args[1..] {
            let next = self.string(next)?;
            all_hold &= wanted(previous.cmp(&next));
            previous = next;
        }
        Ok(Value::boolean(all_hold))
    }

    fn recase(&mut self, change: fn(&str) -> String) -> Outcome {
        let text = change(&self.string(self.args[0])?);
        self.new_string(&text)
    }

    fn slice(&self, kind: Kind, sequence: Value, bounds: &[Value]) -> Outcome<Vec<Value>> {
        let range = self.range(kind, sequence, bounds)?;
        Ok(range.map(|index| self.rt.heap.item(sequence, index)).collect())
    }

    /// The positions from an optional start up to an optional end.
    fn range(&self, kind: Kind, sequence: Value, bounds: &[Value]) -> Outcome<Range<usize>> {
        let size = self.size(kind, sequence)?;
        let start = bounds.first().map_or(Ok(0), |&start| self.index(start, 0..size + 1))?;
        let end = bounds.get(1).map_or(Ok(size), |&end| self.index(end, start..size + 1))?;
        Ok(start..end)
    }

    pub(super) fn size(&self, kind: Kind, sequence: Value) -> Outcome<usize> {
        if sequence.is(kind) {
            return Ok(self.rt.heap.items(sequence).len());
        }
        let wanted = match kind {
            Kind::String => "a string",
            Kind::Bytevector => "a bytevector",
            _ => "a vector",
        };
        Err(self.wrong_type(wanted, sequence))
    }

    fn require_item(&self, kind: Kind, item: Value) -> Outcome<()> {
        match kind {
            Kind::String => self.require(item.is(Kind::Char), "a character", item),
            Kind::Bytevector => self.require(as_byte(item).is_some(), "a byte", item),
            _ => Ok(()),
        }
    }
}

fn as_byte(value: Value) -> Option<u8> {
    value.as_small()?.try_into().ok()
}

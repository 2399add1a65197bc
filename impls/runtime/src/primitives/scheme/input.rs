//! What `read` does with the text of a string port.

use super::{Application, Outcome, from_count};
use crate::Value;
use crate::heap::Kind;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::limits::with_stack;
use konform_spec::scheme::read::{Datum, DatumKind, Reader};

/// How many characters are tried first. A short datum must not cost as much as all the text after it.
const FIRST_WINDOW: usize = 64;

impl Application<'_, '_> {
    pub(super) fn read_datum(&mut self) -> Outcome {
        let [string, start, folds_case] = self.exactly()?;
        let size = self.size(Kind::String, string)?;
        let start = self.index(start, 0..size + 1)?;
        let mut window = FIRST_WINDOW;
        loop {
            let end = size.min(start + window);
            self.rt.work(end - start)?;
            let chars = (start..end).filter_map(|at| self.rt.heap.item(string, at).as_char());
            let text: String = chars.collect();
            let mut reader = Reader::new(&text).folding_case(folds_case.is_true());
            match reader.next() {
                Some(Ok(datum)) if end == size || reader.position() < text.len() => {
                    let next = from_count(start + text[..reader.position()].chars().count());
                    let parts = [self.datum(&datum)?, next, Value::boolean(reader.folds_case())];
                    return self.new_list(&parts, Value::NULL);
                }
                _ if end < size => window *= 2,
                Some(Err(error)) if reader.met_unsupported() => {
                    return Err(self.unsupported(ErrorKind::Type, error.message));
                }
                Some(Err(error)) => return self.new_string(&error.message),
                _ => return Ok(Value::NULL),
            }
        }
    }

    fn datum(&mut self, datum: &Datum) -> Outcome {
        let mut all = |data: &[Datum]| -> Outcome<Vec<Value>> {
            with_stack(|| data.iter().map(|item| self.datum(item)).collect())
        };
        match &datum.kind {
            DatumKind::Integer(integer) => self.integer_from_digits(integer),
            DatumKind::Real(real) => self.real_from_digits(real),
            DatumKind::Boolean(truth) => Ok(Value::boolean(*truth)),
            DatumKind::Char(c) => Ok(Value::char(*c)),
            DatumKind::String(text) => self.new_string(text),
            DatumKind::Symbol(name) => Ok(Value::symbol(self.rt.intern(name)?)),
            DatumKind::Bytevector(bytes) => self.new_bytevector(bytes),
            DatumKind::List(data) => all(data).and_then(|items| self.new_list(&items, Value::NULL)),
            DatumKind::Dotted(data) => {
                let mut items = all(data)?;
                let tail = items.pop().unwrap_or(Value::NULL);
                self.new_list(&items, tail)
            }
            DatumKind::Vector(data) => {
                all(data).and_then(|items| self.sequence_of(Kind::Vector, &items))
            }
        }
    }
}

//! How Scheme's library reports an error of its own, and catches those of the primitives.

use super::{Application, Outcome, from_count};
use crate::stop::Reason;
use crate::{Field, Stop, Value};
use konform_spec::core::{ErrorPrim, ExprId};
use konform_spec::diagnostic::{Diagnostic, ErrorKind, Span};
use strum::VariantArray;

impl Application<'_, '_> {
    pub(super) fn on_errors(&mut self, prim: ErrorPrim) -> Outcome {
        let args = self.args;
        let reason = match prim {
            ErrorPrim::Site => {
                return Ok(self.rt.library_call.map_or(Value::FALSE, |call| Value(call.to_word())));
            }
            ErrorPrim::RestoreSite => {
                self.rt.library_call = args[0].is_true().then(|| ExprId::from_word(args[0].0));
                return Ok(Value::UNSPECIFIED);
            }
            ErrorPrim::Abridge => return self.new_string(&self.rt.describe(args[0])),
            ErrorPrim::LastFault => return self.last_fault(),
            ErrorPrim::WrongType => {
                let wanted = self.string(args[1])?;
                return Err(self.wrong_type_for(args[0], &wanted, args[2]));
            }
            ErrorPrim::WrongArity => {
                let given = crate::stop::operands(self.list(args[1])?.len());
                let message = format!("this `{}` cannot take {given}", self.symbol(args[0])?);
                Reason::Error(self.rt.error(ErrorKind::Arity, self.site, message))
            }
            ErrorPrim::Unsupported => Reason::Uncaught(self.with_message(ErrorKind::Unbound)?),
            ErrorPrim::Uncaught => Reason::Uncaught(self.with_message(ErrorKind::Uncaught)?),
            ErrorPrim::Fail => Reason::Uncaught(self.fault(args[0])?),
            ErrorPrim::Exit => Reason::Exit,
        };
        Err(Stop(Box::new(reason)))
    }

    /// A `type` error in the name of a library procedure, which is given as a symbol.
    pub(super) fn wrong_type_for(&self, who: Value, wanted: &str, given: Value) -> Stop {
        self.rt.type_error(self.site, &format!("`{}`", self.rt.describe(who)), wanted, given)
    }

    /// What konform cannot do ends the run. A handler would take it for the program's own error,
    /// and go on to a wrong answer.
    pub(super) fn unsupported(&self, kind: ErrorKind, message: String) -> Stop {
        Stop(Box::new(Reason::Uncaught(self.rt.error(kind, self.site, message))))
    }

    fn with_message(&mut self, kind: ErrorKind) -> Outcome<Diagnostic> {
        let message = self.string(self.args[0])?;
        Ok(self.rt.error(kind, self.site, message))
    }

    /// The last error as a list of its message, its kind and its place. A program may keep that for
    /// as long as it likes, so it has to be in the heap.
    fn last_fault(&mut self) -> Outcome {
        let error = self.rt.last_error.clone().expect("`on_error` runs only after an error");
        let place = error.span.range().into_iter().flat_map(|range| [range.start, range.end]);
        let numbers = [error.kind as usize].into_iter().chain(place).map(from_count);
        let parts: Vec<Value> =
            [self.new_string(&error.message)?].into_iter().chain(numbers).collect();
        self.new_list(&parts, Value::NULL)
    }

    /// The error behind a list from `last_fault`. If it is still the last, it keeps its help too.
    fn fault(&mut self, list: Value) -> Outcome<Diagnostic> {
        let parts = self.list(list)?;
        let numbers: Vec<usize> = parts[1..].iter().map(|part| usize::from_word(part.0)).collect();
        let span =
            if let [_, start, end] = numbers[..] { (start..end).into() } else { Span::LIBRARY };
        let error = Diagnostic::new(ErrorKind::VARIANTS[numbers[0]], span, self.string(parts[0])?);
        let is_same = |last: &Diagnostic| (&last.message, last.span) == (&error.message, span);
        Ok(self.rt.last_error.take().filter(is_same).unwrap_or(error))
    }
}

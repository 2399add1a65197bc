//! Shows values as a transcript does.

use super::Machine;
use super::store::{List, Value};
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;

/// What is left to show.
enum Piece {
    Value(Value),
    /// The elements after a list's first, and its closing bracket.
    Rest(List),
}

impl Machine<'_> {
    pub(super) fn print(&mut self, value: Value) -> Result<(), LimitKind> {
        let line = self.show(value)?;
        self.budget.output =
            self.budget.output.checked_sub(line.len() + 1).ok_or(LimitKind::Output)?;
        self.answer.transcript.push(Line::Printed(line));
        Ok(())
    }

    pub(super) fn show(&mut self, value: Value) -> Result<String, LimitKind> {
        let (mut text, mut pieces) = (String::new(), vec![Piece::Value(value)]);
        while let Some(piece) = pieces.pop() {
            let (mark, list) = match piece {
                Piece::Value(Value::List(list @ Some(_))) => ("[".into(), list),
                Piece::Value(atom) => (self.atom(atom), None),
                Piece::Rest(None) => ("]".into(), None),
                Piece::Rest(list) => (",".into(), list),
            };
            text += &mark;
            if let Some(link) = list.map(|link| self.store[link]) {
                pieces.extend([Piece::Rest(link.rest), Piece::Value(link.first)]);
            }
            if text.len() > self.budget.output {
                return Err(LimitKind::Output);
            }
        }
        self.charge(text.len());
        Ok(text)
    }

    pub(super) fn atom(&self, value: Value) -> String {
        match value {
            Value::Integer(small) => small.to_string(),
            Value::Big(big) => self.store[big].to_string(),
            Value::Boolean(truth) => if truth { "#t" } else { "#f" }.into(),
            Value::List(_) => "[]".into(),
            Value::Pair(_) => "<pair>".into(),
            Value::Procedure(_) | Value::Thunk(_) => "<proc>".into(),
            Value::Continuation(_) => "<continuation>".into(),
            Value::Wrapped(wrapped) => format!("<{}>", self.store[wrapped].kind),
            Value::Mutex(_) => "<mutex>".into(),
            _ => "<ref>".into(),
        }
    }
}

//! Shows Scheme's values, and gathers what a program prints into lines.

use crate::machine::Machine;
use crate::machine::store::Value;
use crate::tree::scheme::Builtin;
use konform_spec::observation::LimitKind;
use konform_spec::scheme::read::DatumKind;
use konform_spec::transcript::Line;

/// What is left to show.
enum Piece {
    Value(Value),
    /// What follows an element of a list, up to the closing bracket.
    Cdr(Value),
}

impl Machine<'_> {
    /// `scheme.top-level`
    pub(in crate::machine) fn show_result(&mut self, value: Value) -> Result<(), LimitKind> {
        if value != Value::Unspecified {
            let text = self.text(value, Builtin::Write)?;
            self.end_line();
            self.answer.transcript.push(Line::Value(text));
        }
        Ok(())
    }

    /// Ends the line that the program has begun to print, if it has.
    pub(in crate::machine) fn end_line(&mut self) {
        if !self.line.is_empty() {
            self.answer.transcript.push(Line::Printed(std::mem::take(&mut self.line)));
        }
    }

    /// `display` or `write`.
    pub(super) fn output(&mut self, value: Value, how: Builtin) -> Result<Value, LimitKind> {
        let text = self.text(value, how)?;
        self.emit(&text)
    }

    pub(super) fn emit(&mut self, text: &str) -> Result<Value, LimitKind> {
        self.budget.output = self.budget.output.checked_sub(text.len()).ok_or(LimitKind::Output)?;
        for piece in text.split_inclusive('\n') {
            self.line += piece.trim_end_matches('\n');
            if piece.ends_with('\n') {
                self.answer.transcript.push(Line::Printed(std::mem::take(&mut self.line)));
            }
        }
        Ok(Value::Unspecified)
    }

    fn text(&mut self, value: Value, how: Builtin) -> Result<String, LimitKind> {
        let (mut text, mut pieces) = (String::new(), vec![Piece::Value(value)]);
        while let Some(piece) = pieces.pop() {
            let (Piece::Value(value) | Piece::Cdr(value)) = piece;
            let halves = self.halves(value);
            text += &match (piece, halves) {
                (Piece::Value(_), Some(_)) => "(".into(),
                (Piece::Cdr(_), Some(_)) => " ".into(),
                (Piece::Value(_), None) => self.word(value, how),
                (Piece::Cdr(Value::List(None)), None) => ")".into(),
                (Piece::Cdr(_), None) => format!(" . {})", self.word(value, how)),
            };
            pieces
                .extend(halves.iter().flat_map(|&[car, cdr]| [Piece::Cdr(cdr), Piece::Value(car)]));
            if text.len() > self.budget.output {
                return Err(LimitKind::Output);
            }
        }
        self.charge(text.len());
        Ok(text)
    }

    /// A value that has no parts, as it could stand in a program.
    pub(in crate::machine) fn literal_text(&self, value: Value) -> String {
        let is_quoted = match value {
            Value::Atom(place) => self.tables().atoms[place as usize].as_symbol().is_some(),
            _ => value == Value::List(None),
        };
        format!("{}{}", if is_quoted { "'" } else { "" }, self.word(value, Builtin::Write))
    }

    fn word(&self, value: Value, how: Builtin) -> String {
        match value {
            Value::Atom(place) => match (&self.tables().atoms[place as usize], how) {
                (atom, Builtin::Display) => match &atom.kind {
                    DatumKind::String(text) | DatumKind::Symbol(text) => text.clone(),
                    DatumKind::Char(c) => c.to_string(),
                    _ => atom.to_string(),
                },
                (atom, _) => atom.to_string(),
            },
            Value::List(_) => "()".into(),
            Value::Unspecified => "#<unspecified>".into(),
            Value::Continuation(_) => "#<continuation>".into(),
            Value::Procedure(_) | Value::Variadic(_) | Value::Builtin(_) => "#<procedure>".into(),
            _ => self.atom(value),
        }
    }
}

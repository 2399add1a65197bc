//! Output to the transcript, and the templates of `printf` and `format`.

use super::{Application, Outcome};
use crate::Value;
use crate::heap::Kind;
use crate::print::Style;
use konform_spec::core::OutputPrim;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::limits::OUTPUT_BYTES;
use konform_spec::observation::LimitKind;

impl Application<'_, '_> {
    pub(super) fn output(&mut self, prim: OutputPrim) -> Outcome {
        let args = self.args;
        match (prim, args) {
            (OutputPrim::Display, _) => self.rt.print(args[0], Style::Display)?,
            (OutputPrim::Write, _) => self.rt.print(args[0], Style::Write)?,
            (OutputPrim::Newline, _) => self.rt.transcript.print("\n")?,
            (OutputPrim::WriteChar, _) => {
                self.char(args[0])?;
                self.rt.print(args[0], Style::Display)?;
            }
            (OutputPrim::WriteString, _) => {
                let text = self.string(args[0])?;
                self.rt.transcript.print(&text)?;
            }
            (OutputPrim::Format, [to, rest @ ..]) if to.is(Kind::Boolean) && !rest.is_empty() => {
                if !to.is_true() {
                    return self.format(rest);
                }
                self.printf(rest)?;
            }
            (OutputPrim::Format, _) => return self.format(args),
            (OutputPrim::Printf, _) => self.printf(args)?,
        }
        Ok(Value::UNSPECIFIED)
    }

    fn printf(&mut self, operands: &[Value]) -> Outcome<()> {
        let text = self.fill_in(operands[0], &operands[1..], self.rt.transcript.room())?;
        Ok(self.rt.transcript.print(&text)?)
    }

    fn format(&mut self, operands: &[Value]) -> Outcome {
        let text = self.fill_in(operands[0], &operands[1..], OUTPUT_BYTES)?;
        if text.len() > OUTPUT_BYTES {
            return Err(LimitKind::Output.into());
        }
        self.new_string(&text)
    }

    /// A template with its values in place, or a start of that which is longer than `room` bytes.
    fn fill_in(&mut self, template: Value, values: &[Value], room: usize) -> Outcome<String> {
        let pattern = self.string(template)?;
        let (mut chars, mut text, mut wanted) = (pattern.chars(), String::new(), 0);
        while let Some(c) = chars.next() {
            match (c == '~').then(|| chars.next().map(|letter| letter.to_ascii_lowercase())) {
                None => text.push(c),
                Some(Some('n' | '%')) => text.push('\n'),
                Some(Some('~')) => text.push('~'),
                Some(Some(letter @ ('a' | 'd' | 's' | 'v' | 'e'))) => {
                    let style = match letter {
                        's' => Style::Write,
                        'v' | 'e' => Style::Print,
                        _ => Style::Display,
                    };
                    if let Some((&value, left)) =
                        values.get(wanted).zip(room.checked_sub(text.len()))
                    {
                        text += &self.rt.show(value, style, left)?;
                    }
                    wanted += 1;
                }
                Some(_) => {
                    let known = "a template whose directives are ~a, ~s, ~v, ~e, ~d, ~n, ~% and ~~";
                    return Err(self.wrong_type(known, template));
                }
            }
        }
        if wanted != values.len() {
            let (template, given) = (self.rt.describe(template), values.len());
            let message =
                format!("the template {template} has places for {wanted}, but was given {given}");
            return Err(self.fail(ErrorKind::Arity, message));
        }
        Ok(text)
    }
}

//! Operations on characters.

use super::{Application, Outcome, from_count};
use crate::Value;
use konform_spec::core::CharPrim;
use std::cmp::Ordering;

impl Application<'_, '_> {
    pub(super) fn on_chars(&mut self, prim: CharPrim) -> Outcome {
        let first = self.args[0];
        let holds = |test: fn(char) -> bool| self.char(first).map(test).map(Value::boolean);
        match prim {
            CharPrim::ToInteger => self.char(first).map(|c| from_count(c as usize)),
            CharPrim::FromInteger => {
                let c = first.as_small().and_then(|code| char::from_u32(code.try_into().ok()?));
                c.map(Value::char).ok_or_else(|| self.wrong_type("a Unicode scalar value", first))
            }
            CharPrim::Eq => self.order_chars(Ordering::is_eq),
            CharPrim::Less => self.order_chars(Ordering::is_lt),
            CharPrim::LessEq => self.order_chars(Ordering::is_le),
            CharPrim::Greater => self.order_chars(Ordering::is_gt),
            CharPrim::GreaterEq => self.order_chars(Ordering::is_ge),
            CharPrim::Upcase => self.char(first).map(|c| recased(c, c.to_uppercase())),
            CharPrim::Downcase => self.char(first).map(|c| recased(c, c.to_lowercase())),
            CharPrim::IsAlphabetic => holds(char::is_alphabetic),
            CharPrim::IsNumeric => holds(|c| digit_value(c).is_some()),
            CharPrim::IsWhitespace => holds(char::is_whitespace),
            CharPrim::IsUpperCase => holds(char::is_uppercase),
            CharPrim::IsLowerCase => holds(char::is_lowercase),
            CharPrim::DigitValue => {
                Ok(digit_value(self.char(first)?).map_or(Value::FALSE, from_count))
            }
        }
    }

    /// An operand that must be a character.
    pub(super) fn char(&self, value: Value) -> Outcome<char> {
        value.as_char().ok_or_else(|| self.wrong_type("a character", value))
    }

    fn order_chars(&self, wanted: fn(Ordering) -> bool) -> Outcome {
        let chars: Vec<char> =
            self.args.iter().map(|&arg| self.char(arg)).collect::<Outcome<_>>()?;
        Ok(Value::boolean(chars.is_sorted_by(|left, right| wanted(left.cmp(right)))))
    }
}

/// A character in another case, unless that takes several, as it does for `ß`.
fn recased(c: char, mut other: impl ExactSizeIterator<Item = char>) -> Value {
    Value::char(other.next().filter(|_| other.len() == 0).unwrap_or(c))
}

/// Unicode keeps each script's decimal digits together, from 0 to 9.
fn digit_value(c: char) -> Option<usize> {
    const ZEROS: &str = "0٠۰߀०০੦૦୦௦౦೦൦෦๐໐༠၀០᠐０";
    ZEROS
        .chars()
        .find_map(|zero| (c as usize).checked_sub(zero as usize).filter(|&digit| digit < 10))
}

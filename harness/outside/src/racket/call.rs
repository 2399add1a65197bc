//! The Racket expressions that a user writes for `call` and `reset`. They are checked here, so that
//! a slip in one is the assignment's error and never a submission's.

use std::fmt;
use std::str::FromStr;

/// One expression in parentheses.
#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Expression(String);

/// An [`Expression`] with a place for the program.
#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Call(Expression);

/// Why some text is no such expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadCall {
    #[error("expected one Racket expression in parentheses, each of them closed")]
    NotOneExpression,
    #[error("the call needs `{{datum}}` for each form, or `{{text}}` for the program as a string")]
    NoProgram,
}

impl FromStr for Expression {
    type Err = BadCall;

    fn from_str(text: &str) -> Result<Expression, BadCall> {
        let text = text.trim();
        let is_one = text.starts_with('(') && !text.contains('\0') && closes_at_its_end(text);
        is_one.then(|| Expression(text.to_owned())).ok_or(BadCall::NotOneExpression)
    }
}

/// Whether the first bracket is closed by the last character.
fn closes_at_its_end(text: &str) -> bool {
    let (mut open, mut in_string, mut characters) = (Vec::new(), false, text.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' => drop(characters.next()),
            '"' => in_string = !in_string,
            _ if in_string => {}
            ';' => drop(characters.find(|it| *it == '\n')),
            '(' => open.push(')'),
            '[' => open.push(']'),
            '{' => open.push('}'),
            ')' | ']' | '}' if open.pop() != Some(character) => return false,
            _ if open.is_empty() => return characters.next().is_none(),
            _ => {}
        }
    }
    false
}

impl FromStr for Call {
    type Err = BadCall;

    fn from_str(text: &str) -> Result<Call, BadCall> {
        let call = Call(text.parse()?);
        let has_place = ["{datum}", "{text}"].iter().any(|place| text.contains(place));
        has_place.then_some(call).ok_or(BadCall::NoProgram)
    }
}

impl Call {
    /// Whether it has a `{slice}`.
    pub(crate) fn has_slice(&self) -> bool {
        self.0.0.contains("{slice}")
    }
}

impl TryFrom<String> for Expression {
    type Error = BadCall;

    fn try_from(text: String) -> Result<Expression, BadCall> {
        text.parse()
    }
}

impl TryFrom<String> for Call {
    type Error = BadCall;

    fn try_from(text: String) -> Result<Call, BadCall> {
        text.parse()
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_is_one_expression_with_a_place_for_the_program() {
        for good in ["(f {datum})", " (let ([s \")\"]) (f {text} #\\( s))\n", "(f ; (\n{text})"] {
            assert!(good.parse::<Call>().is_ok(), "{good}");
        }
        for bad in ["", "f {text}", "(f {text}", "(f {text}]", "(f {text}) (g)", "(f \"{text})"] {
            assert_eq!(bad.parse::<Call>(), Err(BadCall::NotOneExpression), "{bad}");
        }
        assert_eq!("(f {program})".parse::<Call>(), Err(BadCall::NoProgram));
    }
}

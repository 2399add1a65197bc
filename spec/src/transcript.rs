//! The lines of a transcript.

use crate::diagnostic::ErrorKind;
use crate::observation::LimitKind;
use serde::{Deserialize, Serialize};
use std::fmt;

/// One line of a transcript. It displays as it is printed, without its line end.
///
/// Text alone cannot always tell the kind: the Scheme symbol `error` prints as `=> error`. So a
/// line keeps the kind that its run gave it, and only text from outside is [parsed](Line::parse).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub enum Line {
    /// What the program printed.
    Printed(String),
    /// The value of a top-level form.
    Value(String),
    /// An error, with all that follows the word: nothing, ` type`, or an interpreter's own words.
    Error(String),
    /// The limit that ended the run.
    Limit(LimitKind),
}

impl Line {
    /// A bare `=> error`, which as an expectation stands for any error.
    pub const ANY_ERROR: Line = Line::Error(String::new());

    /// The line for an error of this kind.
    pub fn error(kind: ErrorKind) -> Line {
        Line::Error(format!(" {kind}"))
    }

    /// What a line that comes from outside most likely is.
    pub fn parse(text: &str) -> Line {
        let Some(result) = text.strip_prefix("=> ") else { return Line::Printed(text.to_owned()) };
        let limit = || result.strip_prefix("limit ")?.trim_end().parse().ok();
        match result.strip_prefix("error") {
            Some(rest) if rest.is_empty() || rest.starts_with([' ', ':']) => {
                Line::Error(rest.to_owned())
            }
            _ => limit().map_or_else(|| Line::Value(result.to_owned()), Line::Limit),
        }
    }

    /// Whether it tells of an error.
    pub fn is_error(&self) -> bool {
        matches!(self, Line::Error(_))
    }

    /// Whether it tells of an error or a limit.
    pub fn is_bad(&self) -> bool {
        matches!(self, Line::Error(_) | Line::Limit(_))
    }

    /// The word that names its kind of error. An outside interpreter may have kinds of its own.
    pub fn error_kind(&self) -> Option<&str> {
        let Line::Error(words) = self else { return None };
        words.split([' ', ':']).find(|word| !word.is_empty())
    }

    /// The limit that it names.
    pub fn limit(&self) -> Option<LimitKind> {
        if let Line::Limit(kind) = self { Some(*kind) } else { None }
    }

    /// What is printed of it: a fixed start, and the rest.
    pub fn parts(&self) -> (&'static str, &str) {
        match self {
            Line::Printed(text) => ("", text),
            Line::Value(value) => ("=> ", value),
            Line::Error(words) => ("=> error", words),
            Line::Limit(kind) => ("=> limit ", kind.into()),
        }
    }

    /// How many bytes it takes, with its line end.
    pub fn bytes(&self) -> usize {
        let (start, rest) = self.parts();
        start.len() + rest.len() + 1
    }
}

/// The lines of a text from outside.
pub fn parse(text: &str) -> Vec<Line> {
    text.lines().map(Line::parse).collect()
}

/// Each line as it is printed.
pub fn texts(lines: &[Line]) -> Vec<String> {
    lines.iter().map(Line::to_string).collect()
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (start, rest) = self.parts();
        write!(f, "{start}{rest}")
    }
}

impl From<String> for Line {
    fn from(text: String) -> Line {
        Line::parse(&text)
    }
}

impl From<Line> for String {
    fn from(line: Line) -> String {
        line.to_string()
    }
}

impl PartialEq<&str> for Line {
    fn eq(&self, text: &&str) -> bool {
        let (start, rest) = self.parts();
        text.strip_prefix(start) == Some(rest)
    }
}

impl PartialEq<String> for Line {
    fn eq(&self, text: &String) -> bool {
        *self == text.as_str()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_parsed_by_its_start_and_printed_as_it_came() {
        for (text, line) in [
            ("error", Line::Printed("error".into())),
            ("=>5", Line::Printed("=>5".into())),
            ("=> errors", Line::Value("errors".into())),
            ("=> limit none", Line::Value("limit none".into())),
            ("=> error", Line::ANY_ERROR),
            ("=> error type", Line::error(ErrorKind::Type)),
            ("=> error: no x", Line::Error(": no x".into())),
            ("=> limit heap", Line::Limit(LimitKind::Heap)),
        ] {
            assert_eq!(Line::parse(text), line);
            assert_eq!(line.to_string(), text);
        }
    }
}

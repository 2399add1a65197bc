//! What the text of one token stands for: a number, a character, a string or a symbol.

use super::datum::{CHAR_NAMES, DatumKind, ESCAPES};
use super::number::{Numeral, is_digits, numeral};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::INTEGER_BITS;
use crate::syntax::{look_alike, stray_character};

/// A number, a boolean or a symbol, from its text, which is at `start`.
pub(super) fn word(text: &str, start: usize) -> Result<DatumKind, Diagnostic> {
    let span = Span::from(start..start + text.len());
    let error = |message: String| Err(Diagnostic::syntax(span, message));
    if let Some((offset, c)) = text.char_indices().find(|&(_, c)| is_stray(c)) {
        let at = start + offset;
        return Err(stray_character(c, (at..at + c.len_utf8()).into()));
    }
    match numeral(text, 10) {
        Numeral::Integer(integer) => Ok(DatumKind::Integer(integer)),
        Numeral::Real(real) => Ok(DatumKind::Real(real)),
        Numeral::TooLarge => Err(Diagnostic::syntax(span, "this number has too many digits")
            .with_help(format!("an integer may have at most {INTEGER_BITS} bits"))),
        Numeral::Undefined => error(format!("no number is `{text}`")),
        Numeral::Complex => error("complex numbers are not supported".into()),
        Numeral::Other if !text.starts_with('#') || is_keyword(text) => {
            Ok(DatumKind::Symbol(text.to_owned()))
        }
        Numeral::Other => match text.to_ascii_lowercase().as_str() {
            "#t" | "#true" => Ok(DatumKind::Boolean(true)),
            "#f" | "#false" => Ok(DatumKind::Boolean(false)),
            "#" => error("`#` syntax of this kind is not supported".into()),
            _ if text[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                error("datum labels such as `#0=` are not supported in a program's text".into())
            }
            _ => error(format!("the syntax `{text}` is not supported")),
        },
    }
}

/// Whether a word is one of Racket's keywords, such as `#:when`. Each reads as a symbol.
pub fn is_keyword(word: &str) -> bool {
    word.starts_with("#:")
}

/// Whether a character is more likely a word processor's doing than part of a name, as the ones in
/// `x′` and `×` may well be.
pub(super) fn is_stray(c: char) -> bool {
    c.is_control() || (look_alike(c).is_some() && !"′×∗".contains(c))
}

/// The character that `name` stands for after `#\`.
pub(super) fn character(name: &str, span: Span) -> Result<char, Diagnostic> {
    const OTHER_NAMES: [(&str, char); 5] =
        [("nul", '\0'), ("linefeed", '\n'), ("page", '\x0c'), ("esc", '\x1b'), ("rubout", '\x7f')];
    let named = || {
        let mut names = CHAR_NAMES.iter().chain(&OTHER_NAMES);
        names.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, c)| c)
    };
    let coded = || name.strip_prefix('x').and_then(from_hex);
    name.parse().ok().or_else(named).or_else(coded).ok_or_else(|| {
        Diagnostic::syntax(span, format!("no character is named `{name}`"))
            .with_help("write one character, a name such as `#\\space`, or a code such as `#\\x41`")
    })
}

fn from_hex(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_digits(digits, 16))?)
}

/// The characters of a string or a symbol, from the text with its delimiters, which is at `start`.
pub(super) fn unescape(token: &str, start: usize) -> Result<String, Diagnostic> {
    let mut rest = &token[1..token.len() - 1];
    let mut text = String::with_capacity(rest.len());
    while let Some(c) = rest.chars().next() {
        if let Some(after) = after_line_end(rest) {
            text.push('\n');
            rest = after;
        } else if c == '\\' {
            let at = start + token.len() - 1 - rest.len();
            let (escaped, after) = escape(&rest[1..]).ok_or_else(|| {
                Diagnostic::syntax((at..at + 1).into(), "this backslash starts no known escape")
                    .with_help(r#"the escapes are \n, \t, \r, \a, \b, \", \\, \| and \x41;"#)
            })?;
            text.extend(escaped);
            rest = after;
        } else {
            text.push(c);
            rest = &rest[c.len_utf8()..];
        }
    }
    Ok(text)
}

/// What the text after a backslash stands for, and the text after that.
fn escape(text: &str) -> Option<(Option<char>, &str)> {
    const BLANKS: [char; 2] = [' ', '\t'];
    if let Some(next_line) = after_line_end(text.trim_start_matches(BLANKS)) {
        return Some((None, next_line.trim_start_matches(BLANKS)));
    }
    let mut chars = text.chars();
    let c = match chars.next()? {
        'x' => {
            let (digits, after) = chars.as_str().split_once(';')?;
            return Some((Some(from_hex(digits)?), after));
        }
        c @ ('"' | '\\' | '|' | '\'') => c,
        c => ESCAPES.iter().find(|&&(letter, _)| letter == c)?.1,
    };
    Some((Some(c), chars.as_str()))
}

fn after_line_end(text: &str) -> Option<&str> {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(['\r', '\n']))
}

//! What the text of one token stands for: a number, a character, a string or a symbol.

use super::datum::{CHAR_NAMES, DatumKind, ESCAPES};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::INTEGER_BITS;
use crate::syntax::{look_alike, parse_integer, stray_character};
use num_bigint::BigInt;

/// What a text is, as a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Numeral {
    /// An integer.
    Integer(BigInt),
    /// An integer past [`INTEGER_BITS`].
    TooLarge,
    /// A float, a fraction or a complex number.
    Unsupported,
    /// Not a number at all.
    Other,
}

/// Reads a number as `string->number` does. A prefix such as `#x` overrides `radix`.
pub fn numeral(text: &str, mut radix: u32) -> Numeral {
    let (mut rest, mut exact) = (text, true);
    while let [b'#', letter, ..] = rest.as_bytes() {
        match letter.to_ascii_lowercase() {
            b'b' => radix = 2,
            b'o' => radix = 8,
            b'd' => radix = 10,
            b'x' => radix = 16,
            b'e' => {}
            b'i' => exact = false,
            _ => return Numeral::Other,
        }
        rest = &rest[2..];
    }
    let digits = unsigned(rest);
    if !is_digits(digits, radix) {
        return if is_other_number(rest) { Numeral::Unsupported } else { Numeral::Other };
    }
    if !exact {
        return Numeral::Unsupported;
    }
    let least_bits = digits.trim_start_matches('0').len() as f64 * f64::from(radix).log2() - 6.0;
    let integer = match radix {
        10 => parse_integer(rest, Span::default()).ok(),
        _ if least_bits > INTEGER_BITS as f64 => None,
        _ => BigInt::parse_bytes(rest.as_bytes(), radix),
    };
    let integer = integer.filter(|integer| integer.bits() <= INTEGER_BITS);
    integer.map_or(Numeral::TooLarge, Numeral::Integer)
}

pub(super) fn looks_numeric(text: &str) -> bool {
    is_digits(unsigned(text), 10) || is_other_number(text)
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

fn is_other_number(text: &str) -> bool {
    let is_real = |text: &str| match unsigned(text).split_once('/') {
        Some((above, below)) => is_digits(above, 10) && is_digits(below, 10),
        None if text.contains(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok() => true,
        None => matches!(text, "+inf.0" | "-inf.0" | "+nan.0" | "-nan.0"),
    };
    let is_complex = |text: &str| {
        let (real, imaginary) = text.split_at(text.rfind(['+', '-'])?);
        Some((real.is_empty() || is_real(real)) && (imaginary.len() == 1 || is_real(imaginary)))
    };
    is_real(text) || text.strip_suffix('i').and_then(is_complex) == Some(true)
}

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
        Numeral::TooLarge => error(format!("this integer has more than {INTEGER_BITS} bits")),
        Numeral::Unsupported => {
            Err(Diagnostic::syntax(span, "floats, fractions and complex numbers are not supported")
                .with_help("konform's Scheme has exact integers only"))
        }
        Numeral::Other if !text.starts_with('#') => Ok(DatumKind::Symbol(text.to_owned())),
        Numeral::Other => match text.to_ascii_lowercase().as_str() {
            "#t" | "#true" => Ok(DatumKind::Boolean(true)),
            "#f" | "#false" => Ok(DatumKind::Boolean(false)),
            "#u8" | "#vu8" => error("bytevectors are not supported".into()),
            "#" => error("`#` syntax of this kind is not supported".into()),
            _ if text[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                error("datum labels such as `#0=` are not supported in a program's text".into())
            }
            _ => error(format!("the syntax `{text}` is not supported")),
        },
    }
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

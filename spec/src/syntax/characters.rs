//! Characters that arrive by copying a program from a slide or a web page.

use crate::diagnostic::{Diagnostic, Span};

/// Whether a character separates tokens. Non-breaking and zero-width spaces do.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// The error for a character that no token holds. It names one that only looks like the right one.
pub fn stray_character(character: char, span: Span) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(character));
    match look_alike(character) {
        Some((name, plain)) => {
            Diagnostic::syntax(span, format!("`{character}` ({code}) is {name}, not `{plain}`"))
                .with_help(format!(
                    "slides and word processors put it in place of `{plain}`; type it again"
                ))
        }
        None => {
            let shown = if character.is_ascii_graphic() {
                format!("`{character}`")
            } else if character.escape_debug().len() == 1 {
                format!("`{character}` ({code})")
            } else {
                code
            };
            Diagnostic::syntax(span, format!("the character {shown} has no meaning here"))
                .with_help("remove it, or move it into a comment")
        }
    }
}

/// The error for the first character that only looks like a plain one, in a `span` of `text`. An
/// empty span stands for the character that follows it.
pub fn pasted_character(text: &str, span: Span) -> Option<Diagnostic> {
    let place = span.range()?;
    let characters = text.get(place.start..)?.char_indices().map(|(at, it)| (place.start + at, it));
    let (at, character) = characters
        .take_while(|&(at, _)| at == place.start || at < place.end)
        .find(|&(_, character)| look_alike(character).is_some())?;
    Some(stray_character(character, Span::from(at..at + character.len_utf8())))
}

/// A typographic character's name, and the plain character that it stands for.
pub(crate) fn look_alike(character: char) -> Option<(&'static str, char)> {
    Some(match character {
        '\u{2212}' | '\u{FE63}' | '\u{FF0D}' => ("a typographic minus sign", '-'),
        '\u{2010}' | '\u{2011}' => ("a typographic hyphen", '-'),
        '\u{2012}' | '\u{2013}' => ("an en dash, a typographic minus", '-'),
        '\u{2014}' | '\u{2015}' => ("an em dash, a typographic minus", '-'),
        '\u{2018}'..='\u{201B}' | '\u{2032}' | '\u{B4}' => ("a typographic quote", '\''),
        '\u{201C}'..='\u{201F}' | '\u{2033}' => ("a typographic double quote", '"'),
        '\u{D7}' | '\u{2217}' => ("a typographic multiplication sign", '*'),
        _ => return None,
    })
}

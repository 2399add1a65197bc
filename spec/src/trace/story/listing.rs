//! Quotes a program's own text, with values and holes in place of some parts.

use crate::diagnostic::Span;
use crate::language::Family;
use crate::show::{ELLIPSIS, shortened};
use crate::{scheme, syntax};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// What takes the place of a part of a form.
#[derive(Clone, Debug)]
pub enum Fill {
    /// `□`, since its value is awaited.
    Hole,
    /// An ellipsis, since it is over and its value is not needed.
    Gone,
    /// Its value.
    Text(String),
}

/// The text of a program.
#[derive(Clone, Debug)]
pub struct Listing {
    pub(super) text: String,
    /// The family of its language.
    pub family: Family,
    /// The same bytes, with blanks for comments.
    plain: String,
    /// Its words, as Scheme divides them.
    words: FxHashSet<String>,
    /// The span's byte at which `text` starts.
    offset: usize,
}

impl Listing {
    /// The listing of `source`. What lies before the byte `offset` counts as a library.
    pub fn new(source: &str, family: Family, offset: usize) -> Self {
        let text = source[offset..].to_owned();
        let mut plain = text.clone();
        let comments = match family {
            Family::Scheme => scheme::read::comments(&text),
            Family::Eopl | Family::Plcc => syntax::comments(&text),
        };
        for comment in comments {
            plain.replace_range(comment.clone(), &" ".repeat(comment.len()));
        }
        let ends_word = |c: char| c.is_whitespace() || "()[]{}'`,\"|".contains(c);
        let words = plain.split(ends_word).map(String::from).collect();
        Self { text, family, plain, words, offset }
    }

    /// Whether the program can have written this name. A macro binds others of its own.
    pub fn mentions(&self, name: &str) -> bool {
        self.family != Family::Scheme || self.words.contains(name)
    }

    /// The bytes of a span, if it lies in this text.
    pub fn place(&self, span: Span) -> Option<Range<usize>> {
        let Range { start, end } = span.range()?;
        let place = start.checked_sub(self.offset)?..end.checked_sub(self.offset)?;
        self.plain.get(place.clone()).is_some_and(|text| !text.is_empty()).then_some(place)
    }

    /// Whether `part` lies in `form`, and is not the whole of it.
    pub fn is_inside(&self, part: Span, form: Span) -> bool {
        let (Some(part), Some(form)) = (self.place(part), self.place(form)) else { return false };
        part != form && form.start <= part.start && part.end <= form.end
    }

    /// A form on one line of at most `width` characters, which keeps its first hole in view.
    pub fn quote(&self, form: Span, fills: &[(Span, Fill)], width: usize) -> String {
        let Some(whole) = self.place(form) else { return String::new() };
        let inside = fills.iter().filter(|(part, _)| self.is_inside(*part, form));
        let mut parts: Vec<_> =
            inside.filter_map(|(part, fill)| Some((self.place(*part)?, fill))).collect();
        parts.sort_by_key(|(part, _)| part.start);
        let (mut line, mut copied, mut hole) = (String::new(), whole.start, None);
        for (part, fill) in parts {
            let Some(between) = self.plain.get(copied..part.start) else { continue };
            append_on_one_line(&mut line, between, usize::MAX);
            if let Fill::Hole = fill {
                hole.get_or_insert_with(|| line.chars().count());
            }
            line += match fill {
                Fill::Hole => "□",
                Fill::Gone => ELLIPSIS,
                Fill::Text(text) => text,
            };
            copied = part.end;
        }
        append_on_one_line(&mut line, &self.plain[copied..whole.end], width + 1);
        if let Some(hole) = hole.filter(|hole| hole + 2 > width) {
            let kept = width / 3;
            let near = line.chars().skip(hole - kept);
            line = line.chars().take(kept).chain(ELLIPSIS.chars()).chain(near).collect();
        }
        shortened(line, width)
    }
}

/// Adds at most `room` characters of `text`, with one space for each line end and its indentation.
fn append_on_one_line(line: &mut String, text: &str, room: usize) {
    let mut after_blank = false;
    let spaced = text.chars().filter_map(|c| {
        let is_repeated = std::mem::replace(&mut after_blank, c.is_whitespace()) && after_blank;
        (!is_repeated).then_some(if after_blank { ' ' } else { c })
    });
    line.extend(spaced.take(room));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_form_is_quoted_on_one_line_without_its_comments() {
        let listing = Listing::new("-(add1(1), % why\n   (f 2))", Family::Eopl, 0);
        let fills = [((2..9).into(), Fill::Text("2".into())), ((20..25).into(), Fill::Hole)];
        assert_eq!(listing.quote((0..26).into(), &fills, 72), "-(2, □)");
    }

    #[test]
    fn a_late_hole_stays_in_view() {
        let text = format!("(list {}x 9)", "12345 ".repeat(20));
        let listing = Listing::new(&text, Family::Scheme, 0);
        let fills = [((126..127).into(), Fill::Hole)];
        assert_eq!(listing.quote((0..130).into(), &fills, 24), "(list 12…5 12345 □ 9)");
    }
}

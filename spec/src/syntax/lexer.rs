//! The tokens of the EOPL and PLCC families. A language chooses what a name may hold, and brings
//! tokens of its own. Each token is as long as it can be.

use super::is_space;

/// A kind of token. Which words are reserved depends on the language, so the parser decides that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// A name, or a keyword that is spelt like one.
    Word,
    /// Digits, perhaps after a minus sign.
    Number,
    /// Punctuation, an arithmetic sign, or any other token of the language's own.
    Mark,
    /// A character that starts no token.
    Stray,
    /// The end of the text.
    End,
}

/// One of a language's own tokens, by its place among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(pub usize);

/// The characters of a language's names. Each mask has a bit for each ASCII character.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Alphabet {
    first: u128,
    later: u128,
    has_all_letters: bool,
}

impl Alphabet {
    /// ASCII letters and `first` start a name, and `later` may also follow. Both are ASCII.
    pub const fn new(first: &str, later: &str, has_all_letters: bool) -> Self {
        const fn mask(text: &str) -> u128 {
            let (mut mask, mut bytes) = (0, text.as_bytes());
            while let [byte, rest @ ..] = bytes {
                (mask, bytes) = (mask | 1 << *byte, rest);
            }
            mask
        }
        let first = mask("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") | mask(first);
        Self { first, later: first | mask(later), has_all_letters }
    }

    /// Whether all of `text` is one word.
    pub fn spells(&self, text: &str) -> bool {
        !text.is_empty() && self.word(text) == text.len()
    }

    /// Whether a name may hold this character after its first.
    pub fn holds(&self, character: char) -> bool {
        self.is_in(self.later, character)
    }

    /// The length of the word that `text` starts with, or 0.
    #[inline]
    fn word(&self, text: &str) -> usize {
        if !text.starts_with(|first| self.is_in(self.first, first)) {
            return 0;
        }
        text.find(|next| !self.holds(next)).unwrap_or(text.len())
    }

    #[inline]
    fn is_in(&self, mask: u128, character: char) -> bool {
        match u32::from(character) {
            code @ ..128 => mask >> code & 1 == 1,
            _ => self.has_all_letters && character.is_alphabetic(),
        }
    }
}

/// What cuts one language's texts into tokens.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scanner {
    pub alphabet: Alphabet,
    pub has_negative_literals: bool,
    /// Whether `<e>` and `"text"` are words, as they are in what a derived form means.
    pub has_holes: bool,
    /// For each first byte, the language's own tokens, the longest first.
    literals: Vec<Vec<(Box<str>, Literal)>>,
    count: usize,
}

impl Scanner {
    pub const fn new(alphabet: Alphabet, has_negative_literals: bool) -> Self {
        Self { alphabet, has_negative_literals, has_holes: false, literals: Vec::new(), count: 0 }
    }

    /// Makes `text`, which is not empty, a token.
    pub fn add(&mut self, text: &str) -> Literal {
        self.literal(text).unwrap_or_else(|| {
            let (first, literal) = (usize::from(text.as_bytes()[0]), Literal(self.count));
            self.count += 1;
            self.literals.resize(self.literals.len().max(first + 1), Vec::new());
            let place = self.literals[first].partition_point(|(other, _)| other.len() > text.len());
            self.literals[first].insert(place, (text.into(), literal));
            literal
        })
    }

    /// The language's own token of this spelling.
    pub fn literal(&self, text: &str) -> Option<Literal> {
        let alike = self.literals.get(usize::from(*text.as_bytes().first()?))?;
        alike.iter().find(|(other, _)| **other == *text).map(|&(_, literal)| literal)
    }

    /// The token that `text` starts with, its length, and which of the language's own it is.
    #[inline]
    pub fn token(&self, text: &str) -> (Token, usize, Option<Literal>) {
        let (token, length) = self.ordinary(text);
        let alike = text.as_bytes().first().and_then(|&it| self.literals.get(usize::from(it)));
        let mut long_enough = alike.into_iter().flatten().take_while(|it| it.0.len() >= length);
        let is_here = |own: &[u8]| match text.as_bytes().get(..own.len()) {
            Some(found) => found.iter().rev().eq(own.iter().rev()),
            None => false,
        };
        match long_enough.find(|(own, _)| is_here(own.as_bytes())) {
            Some((own, literal)) if own.len() > length || token == Token::Stray => {
                (Token::Mark, own.len(), Some(*literal))
            }
            found => (token, length, found.map(|&(_, literal)| literal)),
        }
    }

    #[inline]
    fn ordinary(&self, text: &str) -> (Token, usize) {
        let digits = |start: usize| {
            start + text.as_bytes()[start..].iter().take_while(|it| it.is_ascii_digit()).count()
        };
        let closed = |last: char| text[1..].find(last).map(|inside| (Token::Word, inside + 2));
        match text.as_bytes() {
            [] => (Token::End, 0),
            [b'0'..=b'9', ..] => (Token::Number, digits(0)),
            [b'-', b'0'..=b'9', ..] if self.has_negative_literals => (Token::Number, digits(1)),
            [b'-' | b'+' | b'*' | b'/' | b'=' | b',' | b';' | b'.', ..]
            | [b'(' | b')' | b'[' | b']' | b'{' | b'}', ..] => (Token::Mark, 1),
            [b'<', b'A'..=u8::MAX, ..] if self.has_holes => {
                closed('>').unwrap_or((Token::Stray, 1))
            }
            [b'"', ..] if self.has_holes => closed('"').unwrap_or((Token::Stray, 1)),
            _ => match self.alphabet.word(text) {
                0 => (Token::Stray, text.chars().next().map_or(0, char::len_utf8)),
                length => (Token::Word, length),
            },
        }
    }
}

/// `text` without the white space and the comments that it starts with.
#[inline]
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = match text.as_bytes() {
            [b' ' | b'\n', ..] => &text[1..],
            [b'%', ..] => text.trim_start_matches(|next| !ends_line(next)),
            [b'!'..=b'~', ..] => return text,
            _ => match text.strip_prefix(is_space) {
                Some(rest) => rest,
                None => return text,
            },
        }
    }
}

/// Whether a character ends a line, and so a comment.
pub fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

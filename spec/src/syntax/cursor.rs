//! A parser's place in the text, and the errors for what it finds there.

use super::lexer::{ends_line, skip_blanks};
use super::{Duplicates, Literal, Name, Node, Scanner, SyntaxError, Token, stray_character};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::NESTING;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

/// Reads tokens one at a time, so that the programs before a bad one can still be parsed.
pub(crate) struct Cursor<'s> {
    source: &'s str,
    scanner: &'s Scanner,
    token: Token,
    literal: Option<Literal>,
    place: Range<usize>,
    previous: Range<usize>,
    /// The unfinished forms, outermost first: each one's first token, and how it is written.
    open: Vec<(Span, &'static str)>,
}

impl<'s> Cursor<'s> {
    /// A cursor at the first token that follows the byte `start`.
    pub fn new(source: &'s str, start: usize, scanner: &'s Scanner) -> Self {
        let (token, literal, open) = (Token::End, None, Vec::new());
        let mut cursor =
            Self { source, scanner, token, literal, place: 0..start, previous: 0..0, open };
        cursor.advance();
        cursor
    }

    pub fn token(&self) -> Token {
        self.token
    }

    /// Which of the language's own tokens this is.
    pub fn literal(&self) -> Option<Literal> {
        self.literal
    }

    pub fn text(&self) -> &'s str {
        &self.source[self.place.clone()]
    }

    /// The token's place; at the end of the text, that of the last token.
    pub fn span(&self) -> Span {
        if self.token == Token::End { self.previous() } else { self.place.clone().into() }
    }

    pub fn previous(&self) -> Span {
        self.previous.clone().into()
    }

    /// The text that follows the token.
    pub fn rest(&self) -> &'s str {
        &self.source[self.place.end..]
    }

    /// The text of the token after this one.
    pub fn peek(&self) -> &'s str {
        Self::new(self.source, self.place.end, self.scanner).text()
    }

    /// A cursor in the same form, at the token that was taken last.
    pub fn back(&self) -> Self {
        let open = self.open.last().copied().into_iter().collect();
        Self { open, ..Self::new(self.source, self.previous.start, self.scanner) }
    }

    /// Whether a token stands on the same line as the previous one.
    pub fn line_goes_on(&self) -> bool {
        self.token != Token::End
            && !self.source[self.previous.end..self.place.start].contains(ends_line)
    }

    pub fn advance(&mut self) {
        let text = skip_blanks(self.rest());
        let (token, length, literal) = self.scanner.token(text);
        let start = self.source.len() - text.len();
        (self.token, self.literal) = (token, literal);
        self.previous = std::mem::replace(&mut self.place, start..start + length);
    }

    pub fn at(&self, text: &str) -> bool {
        self.text() == text
    }

    /// Takes the token if it is `text`.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes a name. `reserved` says whether the token is a word that the language keeps for itself.
    pub fn name(&mut self, reserved: bool) -> Parsed<Name> {
        let mut error = match self.token {
            Token::Word if !reserved => {
                let name = Name { text: self.text().to_owned(), span: self.span() };
                self.advance();
                return Ok(name);
            }
            _ => self.expected("a name"),
        };
        if reserved {
            let help = format!("`{}` is a reserved word here, so choose another name", self.text());
            error.diagnostic.help = Some(help);
        }
        Err(error)
    }

    /// In a list with commas that ends at `close`: whether an item follows the `count` already read.
    pub fn more_items(&mut self, count: usize, close: &str) -> Parsed<bool> {
        if self.eat(close) {
            Ok(false)
        } else if count == 0 || self.eat(",") {
            Ok(true)
        } else {
            Err(self.expected(&format!("`,` or `{close}`")))
        }
    }

    /// Takes the first token of a form. Errors show its `shape` until it is closed.
    pub fn open(&mut self, shape: &'static str) -> Parsed<()> {
        if self.open.len() == NESTING {
            let message = format!("this expression is nested more than {NESTING} deep");
            let help = "give some inner parts names of their own, so that the program is flatter";
            return Err(Diagnostic::syntax(self.span(), message).with_help(help).into());
        }
        self.open.push((self.span(), shape));
        self.advance();
        Ok(())
    }

    /// Ends the innermost form at the previous token.
    pub fn close<K: Default>(&mut self, kind: K) -> Node<K> {
        let start = self.open.pop().map_or(self.previous(), |(start, _)| start);
        Node::at(start.to(self.previous()), kind)
    }

    /// Takes a token that is a whole expression.
    pub fn leaf<K: Default>(&mut self, kind: K) -> Node<K> {
        self.advance();
        Node::at(self.previous(), kind)
    }

    /// The error for a token that is not `what` the grammar needs.
    pub fn expected(&self, what: &str) -> SyntaxError {
        self.expected_in(what, self.open.last().map_or("", |&(_, shape)| shape))
    }

    /// The same, where the innermost form has turned out to be written as `shape`.
    pub fn expected_in(&self, what: &str, shape: &str) -> SyntaxError {
        let (span, text) = (self.span(), self.text());
        let message = match (self.token, text.chars().next()) {
            (Token::Stray, Some(character)) => return stray_character(character, span).into(),
            (_, Some(_)) => format!("expected {what}, found `{}`", abridged(text)),
            (_, None) => format!("expected {what}, but the program ends here"),
        };
        let mut diagnostic = Diagnostic::syntax(span, message);
        if let Some(&(start, _)) = self.open.last() {
            diagnostic = diagnostic.with_help(format!("this form is written {shape}"));
            if start != span {
                diagnostic = diagnostic.with_related(start, "the form starts here");
            }
        }
        SyntaxError { diagnostic, incomplete: self.token == Token::End }
    }
}

impl Duplicates {
    /// Refuses a name that one form binds twice, if that is the rule.
    pub(crate) fn check<'n>(self, names: impl IntoIterator<Item = &'n Name>) -> Parsed<()> {
        if self != Duplicates::Refused {
            return Ok(());
        }
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(first) = seen.insert(&name.text, name.span) {
                let message = format!("`{}` is bound twice in one form", abridged(&name.text));
                return Err(Diagnostic::syntax(name.span, message)
                    .with_related(first, "it is first bound here")
                    .with_help("give one of the two another name")
                    .into());
            }
        }
        Ok(())
    }
}

/// A token's text, cut short if it would swamp a message.
fn abridged(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

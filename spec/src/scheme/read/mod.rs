//! The reader, which turns Scheme's text into [`Datum`]s.

mod comments;
mod datum;
mod literal;
mod number;
mod token;

pub use comments::{comments, strings_over_lines};
pub use datum::{ABBREVIATIONS, Data, Datum, DatumKind, write_char, write_string, write_symbol};
pub(super) use literal::is_keyword;
pub use number::{Numeral, Real, gcd, lowest_terms, numeral};
pub use token::Token;

use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{NESTING, with_stack};
use logos::{Lexer, Logos};
use std::mem;

/// Reads a whole text.
pub fn read(source: &str) -> Result<Vec<Datum>, Diagnostic> {
    Reader::new(source).collect()
}

/// Whether all that is wrong with a text is that it stops in the middle of a datum or a comment.
pub fn ends_too_early(source: &str) -> bool {
    let mut reader = Reader::new(source);
    reader.by_ref().for_each(drop);
    reader.state == State::EndedEarly
}

/// The top-level data of a text, one by one, up to and including the first error.
pub struct Reader<'s> {
    tokens: Lexer<'s, Token>,
    /// What is added to each place in the text.
    offset: usize,
    depth: usize,
    folds_case: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Reading,
    Failed,
    EndedEarly,
    /// It has met what other Schemes may well read.
    Unsupported,
}

/// What comes next in the text, comments aside.
enum Next {
    Datum(Datum),
    Dot,
    Close,
    End,
}

impl Iterator for Reader<'_> {
    type Item = Result<Datum, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.state != State::Reading {
            return None;
        }
        let error = match self.advance() {
            Ok(Next::Datum(datum)) => return Some(Ok(datum)),
            Ok(Next::End) => return None,
            Ok(Next::Dot) => self.misplaced_dot(),
            Ok(Next::Close) => self
                .error(format!("this `{}` closes nothing", self.tokens.slice()))
                .with_help("remove it, or look for a list before it that is closed too soon"),
            Err(error) => error,
        };
        if self.state == State::Reading {
            self.state = State::Failed;
        }
        Some(Err(error))
    }
}

impl<'s> Reader<'s> {
    /// A reader at the start of a text.
    pub fn new(source: &'s str) -> Self {
        Self::starting_at(source, 0)
    }

    /// A reader that skips the first `start` bytes.
    pub(super) fn starting_at(source: &'s str, start: usize) -> Self {
        let mut tokens = Token::lexer(source);
        tokens.bump(start);
        Self { tokens, offset: 0, depth: 0, folds_case: false, state: State::Reading }
    }

    /// A reader whose spans count from `offset`.
    pub(super) fn placed_at(source: &'s str, offset: usize) -> Self {
        Self { offset, ..Self::new(source) }
    }

    /// The same reader, as it is after a `#!fold-case` or a `#!no-fold-case`.
    pub fn folding_case(self, folds_case: bool) -> Self {
        Self { folds_case, ..self }
    }

    /// Whether a `#!fold-case` is in force.
    pub fn folds_case(&self) -> bool {
        self.folds_case
    }

    /// How many bytes have been read.
    pub fn position(&self) -> usize {
        self.tokens.span().end
    }

    /// Whether the error that it gave is a limit of konform's, and not a fault of the text's.
    pub fn met_unsupported(&self) -> bool {
        self.state == State::Unsupported
    }

    fn advance(&mut self) -> Result<Next, Diagnostic> {
        while let Some(token) = self.tokens.next() {
            let (text, span) = (self.tokens.slice(), self.span());
            let start = self.offset + self.tokens.span().start;
            let kind = match token.map_err(|()| self.bad_token())? {
                Token::LineComment | Token::BlockComment | Token::Heading => continue,
                Token::DatumComment => {
                    self.nested(Self::datum_after_mark)?;
                    continue;
                }
                Token::Close => return Ok(Next::Close),
                Token::Open => self.nested(Self::sequence)?,
                Token::Abbreviation => self.nested(Self::abbreviation)?,
                Token::String => DatumKind::String(literal::unescape(text, start)?),
                Token::BarSymbol => DatumKind::Symbol(literal::unescape(text, start)?),
                Token::Char => DatumKind::Char(literal::character(&text[2..], span)?),
                Token::Word => match text {
                    "." => return Ok(Next::Dot),
                    "#!r6rs" | "#!r7rs" | "#!chezscheme" => continue,
                    "#!fold-case" | "#!no-fold-case" => {
                        self.folds_case = text == "#!fold-case";
                        continue;
                    }
                    _ => match self.word(text, start)? {
                        DatumKind::Symbol(name) if self.folds_case => {
                            DatumKind::Symbol(name.to_lowercase())
                        }
                        other => other,
                    },
                },
            };
            return Ok(Next::Datum(Datum { kind, span: span.to(self.span()) }));
        }
        Ok(Next::End)
    }

    fn word(&mut self, text: &str, start: usize) -> Result<DatumKind, Diagnostic> {
        literal::word(text, start).inspect_err(|_| {
            if !text.starts_with("#<") && numeral(text, 10) != Numeral::Undefined {
                self.state = State::Unsupported;
            }
        })
    }

    fn nested<T>(
        &mut self,
        inside: fn(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if self.depth == NESTING {
            self.state = State::Unsupported;
            return Err(self.error(format!("the program nests more than {NESTING} deep")));
        }
        self.depth += 1;
        let result = with_stack(|| inside(self));
        self.depth -= 1;
        result
    }

    /// The list or vector whose opening bracket was the last token.
    fn sequence(&mut self) -> Result<DatumKind, Diagnostic> {
        let (open, opened) = (self.tokens.slice(), self.span());
        let mut items = Data::default();
        let mut dot = None;
        loop {
            match self.advance()? {
                Next::Datum(_) if dot.is_some_and(|at| items.len() > at) => {
                    return Err(self.misplaced_dot());
                }
                Next::Datum(datum) => items.push(datum),
                Next::Dot if !open.starts_with('#') && dot.is_none() && !items.is_empty() => {
                    dot = Some(items.len());
                }
                Next::Close if dot != Some(items.len()) => break,
                Next::Dot | Next::Close => return Err(self.misplaced_dot()),
                Next::End => return Err(self.unclosed(open, opened)),
            }
        }
        let close = self.tokens.slice();
        if close != closer(open) {
            return Err(Diagnostic::syntax(
                opened,
                format!("this `{open}` is closed by a `{close}`"),
            )
            .with_related(self.span(), format!("`{}` was expected here", closer(open))));
        }
        Ok(match dot {
            Some(_) => dotted(items),
            None if open == "#(" => DatumKind::Vector(items),
            None if open.starts_with('#') => bytevector(&items)?,
            None => DatumKind::List(items),
        })
    }

    fn abbreviation(&mut self) -> Result<DatumKind, Diagnostic> {
        let (mark, span) = (self.tokens.slice(), self.span());
        let meanings = datum::ABBREVIATIONS.iter().filter(|&&(known, _)| known == mark);
        let head = meanings.map(|&(_, name)| Datum { kind: DatumKind::Symbol(name.into()), span });
        Ok(DatumKind::List(Data(head.chain([self.datum_after_mark()?]).collect())))
    }

    fn datum_after_mark(&mut self) -> Result<Datum, Diagnostic> {
        let (mark, span) = (self.tokens.slice(), self.span());
        match self.advance()? {
            Next::Datum(datum) => return Ok(datum),
            Next::End => self.state = State::EndedEarly,
            Next::Dot | Next::Close => {}
        }
        Err(Diagnostic::syntax(span, format!("a datum must follow this `{mark}`")))
    }

    fn bad_token(&mut self) -> Diagnostic {
        match self.tokens.slice() {
            open @ ("\"" | "|" | "#|") => self.unclosed(open, self.span()),
            "#\\" => self.error("a character must follow this `#\\`"),
            other => self.error(format!("`{other}` has no meaning in Scheme")),
        }
    }

    fn unclosed(&mut self, open: &str, span: Span) -> Diagnostic {
        self.state = State::EndedEarly;
        Diagnostic::syntax(span, format!("this `{open}` is never closed"))
            .with_help(format!("add the missing `{}`", closer(open)))
    }

    fn misplaced_dot(&self) -> Diagnostic {
        self.error("a dot must stand just before the last datum of a list")
            .with_help("write it as in `(a b . c)`")
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.span(), message)
    }

    fn span(&self) -> Span {
        let bytes = self.tokens.span();
        (self.offset + bytes.start..self.offset + bytes.end).into()
    }
}

fn closer(open: &str) -> &str {
    match open {
        _ if open.ends_with('(') => ")",
        "[" => "]",
        "{" => "}",
        "#|" => "|#",
        quote => quote,
    }
}

fn bytevector(items: &[Datum]) -> Result<DatumKind, Diagnostic> {
    let byte = |item: &Datum| match &item.kind {
        DatumKind::Integer(integer) if let Ok(byte) = integer.try_into() => Ok(byte),
        _ => Err(Diagnostic::syntax(item.span, "a bytevector holds only integers from 0 to 255")),
    };
    items.iter().map(byte).collect::<Result<_, _>>().map(DatumKind::Bytevector)
}

/// The list whose last item was written after a dot. `(a . (b c))` is `(a b c)`.
fn dotted(mut items: Data) -> DatumKind {
    let (make, mut rest): (fn(Data) -> DatumKind, _) =
        match items.last_mut().map(|tail| &mut tail.kind) {
            Some(DatumKind::List(rest)) => (DatumKind::List, mem::take(rest)),
            Some(DatumKind::Dotted(rest)) => (DatumKind::Dotted, mem::take(rest)),
            _ => return DatumKind::Dotted(items),
        };
    items.pop();
    items.append(&mut rest);
    make(items)
}

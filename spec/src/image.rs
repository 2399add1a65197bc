//! Heap images: the `.heap` files in which a collector exercise is written.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::pasted_character;
use logos::Logos;
use std::collections::BTreeMap;

/// What stands for heap images where a language is named. It is also the extension of their files.
pub const LANGUAGE: &str = "heap";

/// A heap in which every tag is known and every pointer leads to the start of a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    shapes: BTreeMap<i64, Vec<FieldKind>>,
    forward: i64,
    registers: Vec<i64>,
    memory: Vec<i64>,
    records: Vec<usize>,
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    /// A number, which the collector leaves alone.
    Integer,
    /// The address of a record.
    Pointer,
}

impl Image {
    /// Reads and checks an image.
    pub fn parse(source: &str) -> Result<Image, Diagnostic> {
        let mut draft = Draft::default();
        let tokens: Vec<_> = Token::lexer(source)
            .spanned()
            .map(|(token, span)| (token.unwrap_or(Token::Other), Span::from(span)))
            .collect();
        for line in tokens.split(|&(token, _)| token == Token::LineEnd) {
            draft.read(line, source)?;
        }
        draft.finish(Span::from(source.len()..source.len()))
    }

    /// The fields of a record with this tag; none if there is no such tag.
    pub fn fields(&self, tag: i64) -> &[FieldKind] {
        self.shapes.get(&tag).map_or(&[], Vec::as_slice)
    }

    /// The tag that marks a record as copied.
    pub fn forward(&self) -> i64 {
        self.forward
    }

    /// The roots.
    pub fn registers(&self) -> &[i64] {
        &self.registers
    }

    /// From-space.
    pub fn memory(&self) -> &[i64] {
        &self.memory
    }

    /// The address of each record, rising.
    pub fn records(&self) -> &[usize] {
        &self.records
    }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[^\S\n]+", skip r"%[^\n]*")]
enum Token {
    #[token("tag")]
    Tag,
    #[token("forward")]
    Forward,
    #[token("registers")]
    Registers,
    #[token("from")]
    From,
    #[token("int", |_| FieldKind::Integer)]
    #[token("ptr", |_| FieldKind::Pointer)]
    Field(FieldKind),
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse().ok(), priority = 3)]
    Number(i64),
    #[token("\n")]
    LineEnd,
    #[regex(r"[^\s%]+", priority = 0)]
    Other,
}

type Located<T> = (T, Span);

/// The lines read so far, with the place of each number.
#[derive(Default)]
struct Draft {
    shapes: BTreeMap<i64, Vec<FieldKind>>,
    forward: Option<Located<i64>>,
    registers: Option<Vec<Located<i64>>>,
    memory: Option<Vec<Located<i64>>>,
}

impl Draft {
    fn read(&mut self, line: &[Located<Token>], source: &str) -> Result<(), Diagnostic> {
        let numbers = |words: &[Located<Token>]| {
            expect_all(words, source, "a whole number of at most 18 digits", |token| match token {
                Token::Number(n) => Some(n),
                _ => None,
            })
        };
        let is_repeat = match *line {
            [] => false,
            [(Token::Tag, _), (Token::Number(tag), _), _, ..] => {
                let fields =
                    expect_all(&line[2..], source, "`int` or `ptr`", |token| match token {
                        Token::Field(kind) => Some(kind),
                        _ => None,
                    })?;
                self.shapes
                    .insert(tag, fields.into_iter().map(|(kind, _)| kind).collect())
                    .is_some()
            }
            [(Token::Tag, span), ..] => {
                return Err(Diagnostic::syntax(
                    span,
                    "a `tag` line needs a number and at least one field",
                )
                .with_help("write it as `tag 3 int ptr`"));
            }
            [(Token::Forward, _), (Token::Number(tag), span)] => {
                self.forward.replace((tag, span)).is_some()
            }
            [(Token::Forward, span), ..] => {
                return Err(Diagnostic::syntax(span, "a `forward` line needs one number")
                    .with_help("write it as `forward 99`"));
            }
            [(Token::Registers, _), ref rest @ ..] => {
                self.registers.replace(numbers(rest)?).is_some()
            }
            [(Token::From, _), ref rest @ ..] => self.memory.replace(numbers(rest)?).is_some(),
            [(_, span), ..] => {
                return Err(unexpected(span, source, "`tag`, `forward`, `registers` or `from`"));
            }
        };
        if is_repeat {
            return Err(Diagnostic::syntax(line[0].1, "an earlier line has already said this")
                .with_help("keep one of the two"));
        }
        Ok(())
    }

    fn finish(self, end: Span) -> Result<Image, Diagnostic> {
        let missing = |label: &str, example: &str| {
            Diagnostic::syntax(end, format!("the image has no `{label}` line"))
                .with_help(format!("add one, such as `{label} {example}`"))
        };
        let registers = self.registers.ok_or_else(|| missing("registers", "0"))?;
        let memory = self.memory.ok_or_else(|| missing("from", "1 75"))?;
        let forward = match self.forward {
            Some((tag, span)) if self.shapes.contains_key(&tag) => {
                return Err(Diagnostic::syntax(
                    span,
                    format!("{tag} is a record's tag, so it cannot be the forwarding tag too"),
                )
                .with_help("choose another number"));
            }
            Some((tag, _)) => tag,
            None => (99..).find(|tag| !self.shapes.contains_key(tag)).unwrap_or_default(),
        };
        let values = |words: &[Located<i64>]| words.iter().map(|&(n, _)| n).collect();
        let mut image = Image {
            shapes: self.shapes,
            forward,
            registers: values(&registers),
            memory: values(&memory),
            records: Vec::new(),
        };
        image.records = image.find_records(&memory)?;
        image.check_pointers(&registers, &memory)?;
        Ok(image)
    }
}

impl Image {
    fn find_records(&self, memory: &[Located<i64>]) -> Result<Vec<usize>, Diagnostic> {
        let (mut records, mut at) = (Vec::new(), 0);
        while let Some(&(tag, span)) = memory.get(at) {
            let (wanted, left) = (self.fields(tag).len(), memory.len() - at - 1);
            if wanted == 0 {
                let message = format!("the record at address {at} has the unknown tag {tag}");
                return Err(Diagnostic::syntax(span, message).with_help(format!(
                    "add a `tag {tag}` line, or check the length of the record before it"
                )));
            }
            if wanted > left {
                let message = format!(
                    "the record at address {at} is cut short: memory ends after {left} of its {wanted} fields"
                );
                return Err(Diagnostic::syntax(span, message)
                    .with_help("add the missing fields to the `from` line"));
            }
            records.push(at);
            at += 1 + wanted;
        }
        Ok(records)
    }

    fn check_pointers(
        &self,
        registers: &[Located<i64>],
        memory: &[Located<i64>],
    ) -> Result<(), Diagnostic> {
        let check = |(target, span): Located<i64>, holder: std::fmt::Arguments| {
            if usize::try_from(target)
                .is_ok_and(|target| self.records.binary_search(&target).is_ok())
            {
                return Ok(());
            }
            let message = format!("{holder} points to address {target}, where no record starts");
            Err(Diagnostic::syntax(span, message)
                .with_help("a pointer is the address of a record's tag, counted from 0"))
        };
        for (number, &register) in (1..).zip(registers) {
            check(register, format_args!("register {number}"))?;
        }
        for &record in &self.records {
            for (at, _) in (record + 1..)
                .zip(self.fields(self.memory[record]))
                .filter(|&(_, &kind)| kind == FieldKind::Pointer)
            {
                check(memory[at], format_args!("the field at address {at}"))?;
            }
        }
        Ok(())
    }
}

fn expect_all<T>(
    words: &[Located<Token>],
    source: &str,
    wanted: &str,
    read: impl Fn(Token) -> Option<T>,
) -> Result<Vec<Located<T>>, Diagnostic> {
    words
        .iter()
        .map(|&(token, span)| {
            Ok((read(token).ok_or_else(|| unexpected(span, source, wanted))?, span))
        })
        .collect()
}

fn unexpected(span: Span, source: &str, wanted: &str) -> Diagnostic {
    if let Some(error) = pasted_character(source, span) {
        return error;
    }
    let found: String = span
        .range()
        .and_then(|range| source.get(range))
        .unwrap_or_default()
        .chars()
        .take(30)
        .collect();
    Diagnostic::syntax(span, format!("expected {wanted}, but found `{}`", found.escape_debug()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::seeded;
    use pretty_assertions::assert_eq;
    use proptest::prelude::*;

    const IMAGE: &str = "tag 1 int % a number\ntag 2 ptr ptr\nregisters 2\nfrom 1 -5 2 0 2";

    #[test]
    fn an_image_is_read_in_any_order_of_its_lines() {
        let image = Image::parse(IMAGE).unwrap();
        assert_eq!((image.records(), image.forward()), (&[0, 2][..], 99));
        assert_eq!((image.registers(), image.memory()), (&[2][..], &[1, -5, 2, 0, 2][..]));
        assert_eq!(Image::parse(&Vec::from_iter(IMAGE.lines().rev()).join("\r\n")), Ok(image));
        assert_eq!(Image::parse(&format!("{IMAGE}\ntag 99 int")).unwrap().forward(), 100);
    }

    #[test]
    fn a_message_says_where_and_what() {
        for (old, new, at, says) in [
            ("tag 1", "tags 1", "tags", "expected `tag`, `forward`, `registers` or `from`"),
            ("1 int", "1", "tag", "at least one field"),
            ("1 int", "1 num", "num", "expected `int` or `ptr`"),
            ("tag 2", "tag 1", "tag", "already said this"),
            ("registers", "forward\nregisters", "forward", "needs one number"),
            ("registers", "forward 1\nregisters", "1", "cannot be the forwarding tag"),
            ("registers 2", "", "", "no `registers` line"),
            ("from", "%", "", "no `from` line"),
            ("-5", "1.5", "1.5", "a whole number"),
            ("-5", "99999999999999999999", "99999999999999999999", "at most 18 digits"),
            ("-5", "−5", "−", "a typographic minus sign"),
            ("-5 2", "-5 7", "7", "address 2 has the unknown tag 7"),
            ("2 0 2", "2 0", "2", "memory ends after 1 of its 2 fields"),
            ("registers 2", "registers 2 -1", "-1", "register 2 points to address -1"),
            ("2 0 2", "2 0 3", "3", "the field at address 4 points to address 3"),
        ] {
            let source = IMAGE.replacen(old, new, 1);
            let error = Image::parse(&source).unwrap_err();
            assert!(error.message.contains(says), "{source}: {error}");
            assert_eq!(&source[error.span.range().unwrap()], at, "{source}");
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn an_error_lies_in_the_text(
            source in "((tag|forward|registers|from|%|é)( (-?[0-3]|int|ptr|−)){0,5}\n){0,6}",
        ) {
            if let Err(error) = Image::parse(&source) {
                prop_assert!(source.get(error.span.range().unwrap()).is_some());
            }
        }
    }
}

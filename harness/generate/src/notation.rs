//! The notation of the `.grammar` files, which docs/fuzzing.md explains.
//!
//! The files are a part of the binary and a test reads each, so a mistake in one is a panic.

use super::types::Type;
use std::ops::RangeInclusive;

/// One way to write a phrase.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub weight: usize,
    /// For a rule of `[uses]`, the type of the phrase that it is given.
    pub given: Option<Type>,
    /// The type of the phrase that it writes.
    pub goal: Type,
    /// Each condition, and whether it must hold or must not.
    pub conditions: Vec<(Condition, bool)>,
    pub premises: Vec<Premise>,
    pub pieces: Vec<Piece>,
}

/// Something about the language or the campaign that its parser cannot tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Condition {
    /// The generator is of version 2 or later.
    #[strum(serialize = "v2")]
    V2,
    /// Programs may rest on what right interpreters disagree about.
    Quirks,
    /// Delimited control is wanted: quirks are, or the profile lists `reset` or `prompt`.
    Prompts,
    /// Programs may take many steps.
    Long,
    /// A recursion may be deep.
    Deep,
    /// The heap can be limited, and is for a program that starts with such a rule.
    SmallHeap,
    /// A bare variable passes its cell.
    Aliasing,
    /// Operands are delayed.
    Lazy,
    /// There are cells to write to.
    Stateful,
    Concurrent,
    IntegerTests,
    PrintsAnything,
    /// An assignment to a `letrec` name is no quirk, or quirks are wanted.
    AssignsLetrec,
    /// A PLCC `define` is no quirk, or quirks are wanted.
    Defines,
    /// The language is a subset of Scheme, whose programs show values and need not print.
    Subset,
    DottedPairs,
}

/// What a rule needs from the scope.
#[derive(Clone, Debug)]
pub(super) enum Premise {
    /// `$x: int`, a visible variable.
    Bound(Binding),
    /// `new $x`, a name that nothing binds.
    Unbound(Name),
}

#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub name: Name,
    pub of: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    /// `loop`, just as it is written.
    Literal(&'static str),
    /// `$x`, drawn from the program's few names.
    Drawn(char),
}

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(&'static str),
    /// `$x`
    Name(char),
    /// `$1` or `$2`, a phrase that is already written. They count from 0 here.
    Given(usize),
    /// `<1..9>`
    Number(RangeInclusive<i64>),
    /// `<int | $x: A>`, a phrase of a type, with more variables in its scope.
    Hole(Type, Vec<Binding>),
}

/// The entries of one section of a file, each with its weight.
pub(super) fn section(file: &'static str, title: &str) -> Vec<(usize, &'static str)> {
    let (_, rest) = file.split_once(&format!("\n[{title}]\n")).expect("the section is there");
    let mut rest = rest.split_once("\n[").map_or(rest, |(section, _)| section);
    let mut entries = Vec::new();
    while !rest.is_empty() {
        let mut ends = rest.match_indices('\n').map(|(at, _)| at + 1);
        let end = ends.find(|&end| !rest[end..].starts_with(CONTINUATION)).unwrap_or(rest.len());
        let entry = rest[..end].trim();
        rest = &rest[end..];
        if !entry.is_empty() && !entry.starts_with('#') {
            let (weight, entry) = split(entry, " ");
            entries.push((parsed(weight), entry));
        }
    }
    entries
}

/// A line that starts with this goes on with the entry above it.
const CONTINUATION: &str = "    ";

impl Rule {
    /// Reads `[GIVEN =>] GOAL [if CLAUSE, …] ::= TEMPLATE`.
    pub fn read(weight: usize, entry: &'static str) -> Self {
        let (head, template) = split(entry, "::=");
        let (types, clauses) = split(head, " if ");
        let (given, goal) = types.split_once("=>").map_or((None, types), |(a, b)| (Some(a), b));
        let mut rule = Self {
            weight,
            given: given.map(Type::read),
            goal: Type::read(goal),
            conditions: Vec::new(),
            premises: Vec::new(),
            pieces: pieces(template),
        };
        for clause in items(clauses) {
            match split(clause, " ") {
                _ if clause.contains(':') => rule.premises.push(Premise::Bound(binding(clause))),
                ("new", word) => rule.premises.push(Premise::Unbound(name(word))),
                ("not", condition) => rule.conditions.push((parsed(condition), false)),
                _ => rule.conditions.push((parsed(clause), true)),
            }
        }
        rule
    }

    /// The type and the new variables of each of its holes.
    pub fn holes(&self) -> impl Iterator<Item = (&Type, &[Binding])> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Hole(of, bindings) => Some((of, &bindings[..])),
            _ => None,
        })
    }

    /// Its text with something plain in each blank, to see whether a language can parse it.
    pub fn specimen(&self) -> String {
        let plain = |piece: &Piece| match piece {
            Piece::Text(text) => (*text).to_owned(),
            Piece::Name(letter) => letter.to_string(),
            Piece::Number(range) => range.start().to_string(),
            Piece::Given(_) | Piece::Hole(..) => "blank".to_owned(),
        };
        self.pieces.iter().map(plain).collect()
    }
}

fn pieces(mut template: &'static str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some(at) = first_blank(template) {
        pieces.push(Piece::Text(&template[..at]));
        let (piece, rest) = match template.as_bytes()[at..] {
            [b'$', digit @ b'1'..=b'2', ..] => {
                (Piece::Given(usize::from(digit - b'1')), &template[at + 2..])
            }
            [b'$', letter, ..] => (Piece::Name(letter.into()), &template[at + 2..]),
            _ => {
                let (inside, rest) = template[at + 1..].split_once('>').expect("a hole is closed");
                (hole(inside), rest)
            }
        };
        pieces.push(piece);
        template = rest;
    }
    pieces.push(Piece::Text(template));
    pieces
}

/// Scheme's `<` and `<=` start no hole.
fn first_blank(template: &str) -> Option<usize> {
    let starts_blank =
        |pair: &[u8]| matches!(pair, [b'$', _] | [b'<', b'-' | b'0'..=b'9' | b'A'..]);
    template.as_bytes().windows(2).position(starts_blank)
}

fn hole(inside: &'static str) -> Piece {
    if let Some((least, most)) = inside.split_once("..") {
        return Piece::Number(parsed(least)..=parsed(most));
    }
    let (of, bindings) = split(inside, "|");
    Piece::Hole(Type::read(of), items(bindings).map(binding).collect())
}

fn binding(text: &'static str) -> Binding {
    let (word, of) = split(text, ":");
    Binding { name: name(word), of: Type::read(of) }
}

fn name(word: &'static str) -> Name {
    word.strip_prefix('$').map_or(Name::Literal(word), |letter| Name::Drawn(parsed(letter)))
}

fn items(text: &'static str) -> impl Iterator<Item = &'static str> {
    text.split(',').map(str::trim).filter(|item| !item.is_empty())
}

/// What comes before `mark` and what comes after it, which is nothing if there is no `mark`.
pub(super) fn split(text: &'static str, mark: &str) -> (&'static str, &'static str) {
    let (before, after) = text.split_once(mark).unwrap_or((text, ""));
    (before.trim(), after.trim())
}

fn parsed<T: std::str::FromStr>(word: &str) -> T {
    word.parse().unwrap_or_else(|_| panic!("a grammar has `{word}` where it makes no sense"))
}

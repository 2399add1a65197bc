//! Patterns, which say how a form is written: `let { <x:name> = <e> }* in <body>`.

mod fit;
mod read;
mod write;

pub(super) use fit::{Step, Symbol};
pub(super) use read::pieces;

use crate::limits::{PATTERN_PIECES, PATTERN_REPETITIONS};
use rustc_hash::FxHashSet;
use std::fmt;

/// How a form is written.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub pieces: Vec<Piece>,
    /// The same, as a little program that walks along a text.
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    /// One that is glued has no space between itself and the token before it.
    Token {
        text: String,
        is_glued: bool,
    },
    Hole(Hole),
    /// `<br>`: if the form does not fit on a line, what follows is indented on the next.
    Break,
    Repeat(Repeat),
}

/// `<x:name>`
#[derive(Clone, Debug)]
pub(crate) struct Hole {
    pub name: String,
    pub sort: Sort,
}

/// What fills a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::EnumString, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Sort {
    #[strum(serialize = "expression")]
    Expr,
    Name,
    Number,
    /// How many bindings lie between a variable and its own.
    Address,
}

/// `{ body }*(separator)`
#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    /// Its place among the repetitions of its pattern.
    pub id: usize,
    pub body: Vec<Piece>,
    pub separator: Option<String>,
    /// Whether it may have no rounds.
    pub is_optional: bool,
    /// Whether it may have more than one.
    pub is_many: bool,
}

/// What is met on a walk along one text of a pattern.
#[derive(Clone, Copy)]
pub(crate) enum Event<'p> {
    Token {
        text: &'p str,
        is_glued: bool,
    },
    Hole(&'p Hole),
    Break,
    /// A repetition starts, and will have this many rounds.
    Enter(&'p Repeat, usize),
    /// The round of this number starts.
    Round(usize),
    EndOfRound,
    Leave(&'p Repeat),
}

impl Pattern {
    /// Reads a pattern, and refuses one that no parser could follow.
    pub fn read(text: &str) -> Result<Self, String> {
        let pieces = pieces(text)?;
        match pieces.first() {
            Some(Piece::Token { .. }) => {}
            None => return Err("this pattern is empty".into()),
            Some(Piece::Hole(Hole { sort: Sort::Expr, .. })) => return Err(LEFT_RECURSIVE.into()),
            Some(_) => return Err(NO_FIRST_TOKEN.into()),
        }
        let (mut names, mut count, mut repetitions) = (FxHashSet::default(), 0, 0);
        for piece in flattened(&pieces) {
            count += 1;
            match piece {
                Piece::Hole(Hole { name, .. }) if !names.insert(name) => {
                    return Err(format!("two holes are called `<{name}>`; rename one"));
                }
                Piece::Repeat(repeat) if repeat.body.iter().all(Piece::may_be_empty) => {
                    return Err("a repetition needs a token or a hole in every round".into());
                }
                Piece::Repeat(_) => repetitions += 1,
                _ => {}
            }
        }
        if count > PATTERN_PIECES || repetitions > PATTERN_REPETITIONS {
            return Err(format!(
                "a pattern may have at most {PATTERN_PIECES} tokens and holes, and \
                 {PATTERN_REPETITIONS} repetitions"
            ));
        }
        Ok(Self { steps: fit::compile(&pieces), pieces })
    }

    /// Its holes, each once.
    pub fn holes(&self) -> impl Iterator<Item = &Hole> {
        holes(&self.pieces)
    }

    /// The token that it starts with.
    pub fn first_token(&self) -> &str {
        self.tokens().next().expect("a pattern starts with a token")
    }

    /// Its tokens, separators included.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().filter_map(|step| match step {
            Step::Token(text) => Some(text.as_str()),
            _ => None,
        })
    }

    /// Walks along the text in which the repetitions have `counts` rounds, in the order they start.
    pub fn unroll<'p>(&'p self, counts: &[usize], visit: &mut impl FnMut(Event<'p>)) {
        let mut counts = counts.iter().copied();
        unroll(&self.pieces, &mut |_| counts.next().unwrap_or(0), visit);
    }

    /// The holes of that text, in order.
    pub fn holes_of(&self, counts: &[usize]) -> Vec<&Hole> {
        let mut holes = Vec::new();
        self.unroll(counts, &mut |event| {
            if let Event::Hole(hole) = event {
                holes.push(hole);
            }
        });
        holes
    }

    /// The counts of its shortest texts: each repetition has up to two rounds, or all have three.
    pub fn specimens(&self) -> Vec<Vec<usize>> {
        let repetitions = self.steps.iter().filter(|step| matches!(step, Step::Enter)).count();
        let choices = 3usize.pow(repetitions as u32);
        let mut specimens: Vec<Vec<usize>> = Vec::new();
        for choice in 0..=choices {
            let mut counts = Vec::new();
            let mut count = |repeat: &Repeat| {
                let digit = choice / 3usize.pow(repeat.id as u32) % 3;
                let wanted = if choice == choices { 3 } else { digit };
                let most = if repeat.is_many { wanted.max(1) } else { 1 };
                let count = wanted.clamp(usize::from(!repeat.is_optional), most);
                counts.push(count);
                count
            };
            unroll(&self.pieces, &mut count, &mut |_| {});
            if !specimens.contains(&counts) {
                specimens.push(counts);
            }
        }
        specimens
    }
}

const LEFT_RECURSIVE: &str = "this pattern is left-recursive: it starts with an expression, so the \
    parser would never get past its start. Put a token first, as in `( <a> + <b> )`";
const NO_FIRST_TOKEN: &str = "a pattern must start with a token, such as a keyword or a bracket; \
    one that starts with a hole or a repetition is ambiguous or left-recursive";

impl Piece {
    fn may_be_empty(&self) -> bool {
        matches!(self, Piece::Break | Piece::Repeat(Repeat { is_optional: true, .. }))
    }
}

/// Every piece, each repetition before what it holds.
fn flattened(pieces: &[Piece]) -> impl Iterator<Item = &Piece> {
    let mut pending: Vec<&Piece> = pieces.iter().rev().collect();
    std::iter::from_fn(move || {
        let piece = pending.pop()?;
        if let Piece::Repeat(repeat) = piece {
            pending.extend(repeat.body.iter().rev());
        }
        Some(piece)
    })
}

/// The holes among `pieces`, at any depth.
pub(super) fn holes(pieces: &[Piece]) -> impl Iterator<Item = &Hole> {
    flattened(pieces).filter_map(|piece| match piece {
        Piece::Hole(hole) => Some(hole),
        _ => None,
    })
}

fn unroll<'p>(
    pieces: &'p [Piece],
    count: &mut impl FnMut(&Repeat) -> usize,
    visit: &mut impl FnMut(Event<'p>),
) {
    for piece in pieces {
        match piece {
            Piece::Token { text, is_glued } => visit(Event::Token { text, is_glued: *is_glued }),
            Piece::Hole(hole) => visit(Event::Hole(hole)),
            Piece::Break => visit(Event::Break),
            Piece::Repeat(repeat) => {
                let rounds = count(repeat);
                visit(Event::Enter(repeat, rounds));
                for round in 0..rounds {
                    if let Some(text) = repeat.separator.as_ref().filter(|_| round > 0) {
                        visit(Event::Token { text, is_glued: false });
                    }
                    visit(Event::Round(round));
                    unroll(&repeat.body, count, visit);
                    visit(Event::EndOfRound);
                }
                visit(Event::Leave(repeat));
            }
        }
    }
}

/// As a profile would write it, without what only serves the layout.
impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut words: Vec<String> = Vec::new();
        let is_once = |repeat: &Repeat| !repeat.is_optional && !repeat.is_many;
        unroll(&self.pieces, &mut |_| 1, &mut |event| match event {
            Event::Token { text, .. } => words.push(text.into()),
            Event::Hole(Hole { name, sort: Sort::Expr }) => words.push(format!("<{name}>")),
            Event::Hole(Hole { name, sort }) => words.push(format!("<{name}:{sort}>")),
            Event::Enter(repeat, _) if !is_once(repeat) => words.push("{".into()),
            Event::Leave(repeat) if !is_once(repeat) => {
                let mark = match (repeat.is_optional, repeat.is_many) {
                    (true, true) => '*',
                    (true, false) => '?',
                    (false, _) => '+',
                };
                let separator = repeat.separator.iter().map(|it| format!("({it})"));
                words.push(format!("}}{mark}{}", String::from_iter(separator)));
            }
            _ => {}
        });
        out.write_str(&words.join(" "))
    }
}

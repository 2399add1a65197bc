//! Writes one text of a pattern, with the spaces and line breaks that a person would put in it.

use super::{Event, Hole, Pattern, Piece, Sort};
use crate::syntax::Layout;

impl Pattern {
    /// Writes the text whose repetitions have `counts` rounds. `fill` writes each hole in turn.
    pub fn write(
        &self,
        out: &mut Layout,
        counts: &[usize],
        mut fill: impl FnMut(&mut Layout, Sort),
    ) {
        let mut writer = Writer::new(self, out);
        self.unroll(counts, &mut |event| writer.meet(event, &mut fill));
        writer.finish();
    }

    /// How it is written, for a message: `` `let x = E … in E` ``.
    pub fn shape(&self) -> String {
        let mut out = Layout::flat();
        let mut writer = Writer::new(self, &mut out);
        let mut fill = |out: &mut Layout, sort| {
            out.text(match sort {
                Sort::Expr => "E",
                Sort::Name => "x",
                Sort::Number | Sort::Address => "n",
            });
        };
        super::unroll(&self.pieces, &mut |_| 1, &mut |event| {
            if let Event::Leave(repeat) = event
                && repeat.is_many
            {
                for text in repeat.separator.as_deref().into_iter().chain(["…"]) {
                    writer.meet(Event::Token { text, is_glued: false }, &mut fill);
                }
            }
            writer.meet(event, &mut fill);
        });
        writer.finish();
        format!("`{out}`")
    }
}

/// A token or a hole, as far as the space beside it goes.
#[derive(Clone, Copy, PartialEq)]
enum Atom {
    Opener,
    Closer,
    /// A comma or a semicolon, and whether it follows an expression.
    Separator(bool),
    /// The first token of the form, or of what a bracket holds.
    Head,
    Keyword,
    Sign,
    Name,
    Expr,
}

/// What has started a group of the layout.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    /// A bracket, and how far the lines inside it are indented.
    Bracket(usize),
    Repetition,
    /// A repetition that lies in a bracket, and breaks when that does. It has no group of its own.
    Inline,
    Round,
}

struct Writer<'o> {
    out: &'o mut Layout,
    /// Whether the form is a bracket with everything else inside, as an s-expression is.
    is_bracketed: bool,
    /// Whether it is written as an operator is, with no space before its bracket.
    ends_in_bracket: bool,
    /// Whether it is a keyword and then expressions, which are lined up under each other.
    is_row: bool,
    previous: Option<Atom>,
    groups: Vec<Group>,
    /// How many of the innermost `groups` wait for their first atom, since a space precedes them.
    unopened: usize,
    /// The indentation of a line break that the pattern asks for before the next atom.
    gap: Option<usize>,
    /// Whether the latest round held an expression.
    has_expr: bool,
}

impl<'o> Writer<'o> {
    fn new(pattern: &Pattern, out: &'o mut Layout) -> Self {
        let is = |piece: Option<&Piece>, wanted| matches!(piece, Some(Piece::Token { text, .. }) if bracket(text) == Some(wanted));
        let is_expr = |piece: &Piece| matches!(piece, Piece::Hole(Hole { sort: Sort::Expr, .. }));
        Self {
            out,
            is_bracketed: is(pattern.pieces.first(), Atom::Opener),
            ends_in_bracket: is(pattern.pieces.last(), Atom::Closer),
            is_row: pattern.pieces.len() > 2 && pattern.pieces[1..].iter().all(is_expr),
            previous: None,
            groups: Vec::new(),
            unopened: 0,
            gap: None,
            has_expr: false,
        }
    }

    fn meet(&mut self, event: Event, fill: &mut impl FnMut(&mut Layout, Sort)) {
        match event {
            Event::Token { text, is_glued } => self.token(text, is_glued),
            Event::Hole(hole) => {
                self.has_expr |= hole.sort != Sort::Name;
                self.space(if hole.sort == Sort::Name { Atom::Name } else { Atom::Expr }, false);
                fill(self.out, hole.sort);
            }
            Event::Break => self.gap = Some(2),
            Event::Enter(..) if self.indent().is_some() => self.start(Group::Inline),
            Event::Enter(..) => self.start(Group::Repetition),
            Event::Round(round) => {
                if round > 0 && std::mem::take(&mut self.has_expr) {
                    self.gap = Some(self.indent().unwrap_or(0));
                }
                self.has_expr &= round > 0;
                self.start(Group::Round);
            }
            Event::EndOfRound => while self.end().is_some_and(|it| it != Group::Round) {},
            Event::Leave(_) => _ = self.end(),
        }
    }

    fn token(&mut self, text: &str, is_glued: bool) {
        let atom = bracket(text).unwrap_or(match (text, self.previous) {
            ("," | ";", previous) => Atom::Separator(previous == Some(Atom::Expr)),
            (_, None | Some(Atom::Opener)) => Atom::Head,
            _ if text.starts_with(char::is_alphabetic) => Atom::Keyword,
            _ => Atom::Sign,
        });
        match (atom, self.groups.last_mut()) {
            (Atom::Closer, Some(Group::Bracket(_))) => _ = self.end(),
            (Atom::Head, Some(Group::Bracket(indent))) => *indent = 1,
            _ => {}
        }
        let is_first = self.previous.is_none();
        self.space(atom, is_glued);
        self.out.text(text);
        if atom == Atom::Opener {
            self.start(Group::Bracket(0));
        } else if is_first && self.is_row {
            self.start(Group::Repetition);
        }
    }

    /// Writes what goes between the previous atom and `next`.
    fn space(&mut self, next: Atom, is_glued: bool) {
        use Atom::*;
        let (asked, indent) = (self.gap.take(), self.indent());
        match (self.previous.replace(next), next) {
            (None | Some(Opener), _) | (_, Closer | Separator(_)) => {}
            _ if is_glued => {}
            _ if let Some(indent) = asked => _ = self.out.gap(indent),
            (Some(Name), Opener) if !self.is_bracketed => {}
            (Some(Head), Opener) if !self.is_bracketed && self.ends_in_bracket => {}
            (Some(Expr | Closer | Separator(true)), _) if let Some(indent) = indent => {
                self.out.gap(indent);
            }
            (_, Keyword) | (Some(Expr | Separator(true)), Expr) if indent.is_none() => {
                self.out.gap(0);
            }
            _ => _ = self.out.text(" "),
        }
        let waiting = &self.groups[self.groups.len() - std::mem::take(&mut self.unopened)..];
        waiting.iter().filter(|&&group| group != Group::Inline).for_each(|_| self.out.open());
    }

    /// The indentation of the innermost bracket, if there is one.
    fn indent(&self) -> Option<usize> {
        self.groups.iter().rev().find_map(|group| match group {
            Group::Bracket(indent) => Some(*indent),
            _ => None,
        })
    }

    fn start(&mut self, group: Group) {
        self.groups.push(group);
        self.unopened += 1;
    }

    fn end(&mut self) -> Option<Group> {
        let group = self.groups.pop()?;
        match self.unopened.checked_sub(1) {
            Some(fewer) => self.unopened = fewer,
            None if group != Group::Inline => self.out.close(),
            None => {}
        }
        Some(group)
    }

    fn finish(mut self) {
        while self.end().is_some() {}
    }
}

fn bracket(token: &str) -> Option<Atom> {
    match token {
        "(" | "[" | "{" => Some(Atom::Opener),
        ")" | "]" | "}" => Some(Atom::Closer),
        _ => None,
    }
}

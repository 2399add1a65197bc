//! Breaks a printed program into lines, in time linear in its length.

use crate::limits::with_stack;
use std::fmt::{self, Write};

const WIDTH: usize = 80;

/// Indentation stops growing here, or deep nesting would make the text's size quadratic.
const MAX_INDENT: usize = 48;

/// Text in nested groups. A group stays on one line if it fits, and otherwise breaks at every gap.
#[derive(Default)]
pub(crate) struct Layout {
    pieces: Vec<Piece>,
    /// The length of everything so far, were it on one line.
    length: usize,
    /// The unfinished groups: each one's place in `pieces`, and the length before it.
    open: Vec<(usize, usize)>,
    /// Whether no line is ever broken.
    is_flat: bool,
}

enum Piece {
    Text(String),
    /// A space, or a new line indented this far from where its group starts.
    Gap(usize),
    /// The start of a group, with its length on one line.
    Open(usize),
    Close,
}

impl Layout {
    /// A layout that keeps everything on one line.
    pub fn flat() -> Self {
        Self { is_flat: true, ..Self::default() }
    }

    pub fn text(&mut self, text: impl fmt::Display) -> &mut Self {
        let text = text.to_string();
        self.length += text.chars().count();
        self.pieces.push(Piece::Text(text));
        self
    }

    pub fn gap(&mut self, indent: usize) -> &mut Self {
        self.length += 1;
        self.pieces.push(Piece::Gap(indent));
        self
    }

    pub fn group(&mut self, inside: impl FnOnce(&mut Self)) -> &mut Self {
        self.open();
        with_stack(|| inside(self));
        self.close();
        self
    }

    /// Starts a group.
    pub fn open(&mut self) {
        self.open.push((self.pieces.len(), self.length));
        self.pieces.push(Piece::Open(0));
    }

    /// Ends the latest group that is unfinished.
    pub fn close(&mut self) {
        let (place, start) = self.open.pop().expect("each group is opened before it is closed");
        self.pieces[place] = Piece::Open(self.length - start);
        self.pieces.push(Piece::Close);
    }

    /// A group of items, one under the other if they do not fit on a line.
    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut print: impl FnMut(&mut Self, T),
    ) -> &mut Self {
        self.group(|out| {
            for (index, item) in items.into_iter().enumerate() {
                if index > 0 {
                    out.text(separator).gap(0);
                }
                print(out, item);
            }
        })
    }

    /// The start of a form such as `let`, up to where its body goes.
    pub fn bindings<T>(
        &mut self,
        keyword: &str,
        bindings: &[T],
        print: impl FnMut(&mut Self, &T),
    ) -> &mut Self {
        self.text(keyword);
        if !bindings.is_empty() {
            self.text(" ").list(bindings, "", print);
        }
        self.gap(0).text("in ")
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut column = 0;
        // For each open group, the column where it starts if it is broken.
        let mut margins: Vec<Option<usize>> = Vec::new();
        for piece in &self.pieces {
            match (piece, margins.last().copied().flatten()) {
                (Piece::Text(text), _) => {
                    column += text.chars().count();
                    out.write_str(text)?;
                }
                (Piece::Gap(indent), Some(margin)) => {
                    column = MAX_INDENT.min(margin + indent);
                    write!(out, "\n{:column$}", "")?;
                }
                (Piece::Gap(_), None) => {
                    column += 1;
                    out.write_char(' ')?;
                }
                (Piece::Open(length), _) => {
                    margins.push((!self.is_flat && column + length > WIDTH).then_some(column));
                }
                (Piece::Close, _) => _ = margins.pop(),
            }
        }
        Ok(())
    }
}

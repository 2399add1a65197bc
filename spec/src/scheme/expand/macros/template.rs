//! The templates of `syntax-rules`, and filling one in.

use super::Vocabulary;
use super::pattern::{Capture, Variable, Variables};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::with_stack;
use crate::scheme::expand::{Depth, Expanded, Expander, Ident, Shape, Syntax};
use rustc_hash::FxHashMap;

pub struct Template {
    root: Piece,
    /// For each place where a pattern variable stands, from the left, the variable's number.
    uses: Vec<usize>,
}

enum Piece {
    /// A pattern variable, by its position in [`Template::uses`].
    Use(usize),
    /// An identifier that the macro brings in.
    Ident(Ident, Span),
    Atom(Syntax),
    /// With a tail after a dot, which is then the last piece.
    List {
        pieces: Pieces,
        dotted: bool,
        span: Span,
    },
    Vector(Pieces, Span),
}

struct Pieces(Vec<Repeated>);

struct Repeated {
    piece: Piece,
    /// For each ellipsis after the piece, outermost first, the uses that it steps through.
    ellipses: Vec<Vec<usize>>,
}

impl Drop for Pieces {
    fn drop(&mut self) {
        with_stack(|| self.0.clear());
    }
}

impl Expander {
    pub(super) fn template(
        &mut self,
        syntax: &Syntax,
        vocabulary: &Vocabulary,
        variables: &Variables,
    ) -> Expanded<Template> {
        let mut reader = Reader { vocabulary: Some(vocabulary), variables, uses: Vec::new() };
        let root = reader.piece(self, syntax)?;
        if let Some((_, span)) = reader.uses.iter().find(|(variable, _)| variable.ellipses > 0) {
            let message = "this variable is followed by fewer ellipses than in its pattern";
            return Err(Diagnostic::syntax(*span, message));
        }
        Ok(Template {
            root,
            uses: reader.uses.iter().map(|(variable, _)| variable.number).collect(),
        })
    }

    /// Fills a template in, for the use of a macro at `span`.
    pub(super) fn instantiate(
        &mut self,
        template: &Template,
        captures: &[Capture],
        defined_at: Depth,
        span: Span,
    ) -> Expanded<Syntax> {
        self.spend(template.uses.len(), span)?;
        let uses = template.uses.iter().map(|&number| &captures[number]).collect();
        Filler { expander: self, uses, aliases: FxHashMap::default(), defined_at, span }
            .fill(&template.root)
    }
}

struct Reader<'r> {
    /// None inside `(... template)`, where an ellipsis stands for itself.
    vocabulary: Option<&'r Vocabulary>,
    variables: &'r Variables,
    /// The uses so far, each with the number of ellipses that it still needs.
    uses: Vec<(Variable, Span)>,
}

impl Reader<'_> {
    fn piece(&mut self, expander: &mut Expander, syntax: &Syntax) -> Expanded<Piece> {
        let span = syntax.span;
        expander.nested(span, |expander| match &syntax.shape {
            Shape::Atom(_) => Ok(Piece::Atom(syntax.clone())),
            Shape::Ident(_) if self.is_ellipsis(expander, syntax) => {
                Err(Diagnostic::syntax(span, "an ellipsis must follow a template"))
            }
            Shape::Ident(ident) => Ok(match self.variables.get(*ident) {
                Some(variable) => {
                    self.uses.push((variable, span));
                    Piece::Use(self.uses.len() - 1)
                }
                None => Piece::Ident(*ident, span),
            }),
            Shape::List(items) if items.len() == 2 && self.is_ellipsis(expander, &items[0]) => {
                let vocabulary = self.vocabulary.take();
                let escaped = self.piece(expander, &items[1]);
                self.vocabulary = vocabulary;
                escaped
            }
            Shape::List(_) | Shape::Dotted(_) => {
                let (items, tail) = syntax.parts();
                let mut pieces = self.pieces(expander, items)?;
                if let Some(tail) = tail {
                    let piece = self.piece(expander, tail)?;
                    pieces.0.push(Repeated { piece, ellipses: Vec::new() });
                }
                Ok(Piece::List { pieces, dotted: tail.is_some(), span })
            }
            Shape::Vector(items) => Ok(Piece::Vector(self.pieces(expander, items)?, span)),
        })
    }

    fn pieces(&mut self, expander: &mut Expander, items: &[Syntax]) -> Expanded<Pieces> {
        let mut pieces = Vec::new();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            let first_use = self.uses.len();
            let piece = self.piece(expander, item)?;
            let mut ellipses = Vec::new();
            while let Some(ellipsis) = items.next_if(|next| self.is_ellipsis(expander, next)) {
                ellipses.insert(0, self.repeat(first_use, ellipsis.span)?);
            }
            pieces.push(Repeated { piece, ellipses });
        }
        Ok(Pieces(pieces))
    }

    /// The uses, from `first_use` on, that an ellipsis steps through. A variable goes with the
    /// ellipses nearest to it, and stays the same through any others.
    fn repeat(&mut self, first_use: usize, ellipsis: Span) -> Expanded<Vec<usize>> {
        let mut stepped = Vec::new();
        for (position, (variable, _)) in self.uses.iter_mut().enumerate().skip(first_use) {
            if variable.ellipses > 0 {
                variable.ellipses -= 1;
                stepped.push(position);
            }
        }
        if stepped.is_empty() {
            return Err(Diagnostic::syntax(ellipsis, "this ellipsis has nothing to repeat")
                .with_help("it must follow a variable that an ellipsis follows in the pattern"));
        }
        Ok(stepped)
    }

    fn is_ellipsis(&self, expander: &Expander, syntax: &Syntax) -> bool {
        self.vocabulary.is_some_and(|vocabulary| expander.is_ellipsis(syntax, vocabulary))
    }
}

struct Filler<'f> {
    expander: &'f mut Expander,
    /// What each use stands for in the current round of the ellipses around it.
    uses: Vec<&'f Capture>,
    aliases: FxHashMap<Ident, Ident>,
    defined_at: Depth,
    span: Span,
}

impl Filler<'_> {
    fn fill(&mut self, piece: &Piece) -> Expanded<Syntax> {
        self.expander.spend(1, self.span)?;
        Ok(match piece {
            Piece::Use(position) => match self.uses[*position] {
                Capture::One(syntax) => syntax.clone(),
                Capture::Many(_) => unreachable!("each use has all its ellipses"),
            },
            Piece::Ident(ident, span) => {
                self.expander.spend(self.expander.scopes.generation(*ident), self.span)?;
                let new = || self.expander.scopes.alias(*ident, self.defined_at);
                let shape = Shape::Ident(*self.aliases.entry(*ident).or_insert_with(new));
                Syntax { shape, span: self.place(*span) }
            }
            Piece::Atom(atom) => Syntax { shape: atom.shape.clone(), span: self.place(atom.span) },
            Piece::List { pieces, dotted, span } => {
                let mut items = self.fill_all(pieces)?;
                let tail = items.pop_if(|_| *dotted);
                let joined = tail.as_ref().map_or(0, |tail| tail.parts().0.len());
                self.expander.spend(joined, self.span)?;
                Syntax::list(self.place(*span), items, tail)
            }
            Piece::Vector(pieces, span) => Syntax {
                shape: Shape::Vector(self.fill_all(pieces)?.into()),
                span: self.place(*span),
            },
        })
    }

    fn fill_all(&mut self, pieces: &Pieces) -> Expanded<Vec<Syntax>> {
        let mut items = Vec::with_capacity(pieces.0.len());
        for Repeated { piece, ellipses } in &pieces.0 {
            with_stack(|| self.repeat(piece, ellipses, &mut items))?;
        }
        Ok(items)
    }

    fn repeat(
        &mut self,
        piece: &Piece,
        ellipses: &[Vec<usize>],
        items: &mut Vec<Syntax>,
    ) -> Expanded<()> {
        let Some((stepped, inner)) = ellipses.split_first() else {
            items.push(self.fill(piece)?);
            return Ok(());
        };
        self.expander.spend(stepped.len(), self.span)?;
        let whole: Vec<&Capture> = stepped.iter().map(|&position| self.uses[position]).collect();
        let count = rounds(whole[0]).len();
        if whole.iter().any(|capture| rounds(capture).len() != count) {
            let message = "this form gives lists of different lengths to one ellipsis of its macro";
            return Err(Diagnostic::syntax(self.span, message));
        }
        for round in 0..count {
            for (&position, capture) in stepped.iter().zip(&whole) {
                self.uses[position] = &rounds(capture)[round];
            }
            self.repeat(piece, inner, items)?;
        }
        for (&position, capture) in stepped.iter().zip(whole) {
            self.uses[position] = capture;
        }
        Ok(())
    }

    /// What the library's macros bring in is shown at the place where they are used.
    fn place(&self, written: Span) -> Span {
        if written == Span::LIBRARY { self.span } else { written }
    }
}

fn rounds(capture: &Capture) -> &[Capture] {
    match capture {
        Capture::Many(rounds) => rounds,
        Capture::One(_) => unreachable!("no use has too many ellipses"),
    }
}

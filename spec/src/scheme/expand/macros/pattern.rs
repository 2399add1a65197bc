//! The patterns of `syntax-rules`, and matching a form against one.

use super::{Rule, Vocabulary};
use crate::core::ConstId;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{ELLIPSES, with_stack};
use crate::scheme::expand::{Depth, Expanded, Expander, Ident, Shape, Syntax};
use rustc_hash::FxHashMap;
use std::mem;
use std::ops::Range;

pub enum Pattern {
    /// `_`
    Anything,
    /// A pattern variable, by its number.
    Variable(usize),
    Literal(Ident),
    Atom(ConstId),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

/// `(before ... repeated <ellipsis> after ... . tail)`
#[derive(Default)]
pub struct Sequence {
    before: Vec<Pattern>,
    /// With the numbers of the variables inside it.
    repeated: Option<(Pattern, Range<usize>)>,
    after: Vec<Pattern>,
    tail: Option<Pattern>,
}

/// The variables of one pattern.
#[derive(Default)]
pub struct Variables {
    found: FxHashMap<Ident, Variable>,
    /// How many ellipses follow the part of the pattern that is being read.
    ellipses: usize,
}

#[derive(Clone, Copy)]
pub struct Variable {
    /// Its position among the pattern's variables, from the left.
    pub number: usize,
    pub ellipses: usize,
}

/// What a pattern variable matched: one level of `Many` for each ellipsis that follows it.
pub enum Capture {
    One(Syntax),
    Many(Vec<Capture>),
}

impl Variables {
    pub fn len(&self) -> usize {
        self.found.len()
    }

    pub fn get(&self, ident: Ident) -> Option<Variable> {
        self.found.get(&ident).copied()
    }
}

impl Drop for Sequence {
    fn drop(&mut self) {
        let Self { before, repeated, after, tail } = self;
        with_stack(|| drop((mem::take(before), repeated.take(), mem::take(after), tail.take())));
    }
}

impl Expander {
    pub(super) fn list_pattern(
        &mut self,
        items: &[Syntax],
        tail: Option<&Syntax>,
        vocabulary: &Vocabulary,
        variables: &mut Variables,
    ) -> Expanded<Pattern> {
        let mut sequence = self.sequence_pattern(items, vocabulary, variables)?;
        sequence.tail = tail.map(|tail| self.pattern(tail, vocabulary, variables)).transpose()?;
        Ok(Pattern::List(sequence))
    }

    fn sequence_pattern(
        &mut self,
        items: &[Syntax],
        vocabulary: &Vocabulary,
        variables: &mut Variables,
    ) -> Expanded<Box<Sequence>> {
        let mut sequence = Box::<Sequence>::default();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            if sequence.repeated.is_some() {
                sequence.after.push(self.pattern(item, vocabulary, variables)?);
            } else if items.next_if(|next| self.is_ellipsis(next, vocabulary)).is_none() {
                sequence.before.push(self.pattern(item, vocabulary, variables)?);
            } else if variables.ellipses == ELLIPSES {
                let message = format!("ellipses nest more than {ELLIPSES} deep in this pattern");
                return Err(Diagnostic::syntax(item.span, message));
            } else {
                let first = variables.len();
                variables.ellipses += 1;
                let pattern = self.pattern(item, vocabulary, variables)?;
                variables.ellipses -= 1;
                sequence.repeated = Some((pattern, first..variables.len()));
            }
        }
        Ok(sequence)
    }

    fn pattern(
        &mut self,
        syntax: &Syntax,
        vocabulary: &Vocabulary,
        variables: &mut Variables,
    ) -> Expanded<Pattern> {
        let error = |message: String| Err(Diagnostic::syntax(syntax.span, message));
        self.nested(syntax.span, |this| match syntax.shape {
            Shape::Atom(constant) => Ok(Pattern::Atom(constant)),
            Shape::Ident(ident) if vocabulary.literals.contains(&ident) => {
                Ok(Pattern::Literal(ident))
            }
            Shape::Ident(_) if this.is_ellipsis(syntax, vocabulary) => {
                error("a list may have one ellipsis, which must follow a pattern".into())
            }
            Shape::Ident(_) if this.is_keyword(syntax, "_") => Ok(Pattern::Anything),
            Shape::Ident(ident) => {
                let variable = Variable { number: variables.len(), ellipses: variables.ellipses };
                match variables.found.insert(ident, variable) {
                    None => Ok(Pattern::Variable(variable.number)),
                    Some(_) => {
                        error(format!("`{}` stands twice in one pattern", this.spelling(ident)))
                    }
                }
            }
            Shape::Vector(ref items) => {
                this.sequence_pattern(items, vocabulary, variables).map(Pattern::Vector)
            }
            Shape::List(_) | Shape::Dotted(_) => {
                let (items, tail) = syntax.parts();
                this.list_pattern(items, tail, vocabulary, variables)
            }
        })
    }

    /// What each of a rule's variables captures, in order, if the rule matches this use.
    pub(super) fn captures(
        &mut self,
        rule: &Rule,
        defined_at: Depth,
        form: &Syntax,
    ) -> Expanded<Option<Vec<Capture>>> {
        let (Pattern::List(sequence), ([_keyword, operands @ ..], tail)) =
            (&rule.pattern, form.parts())
        else {
            return Ok(None);
        };
        let captures = Vec::with_capacity(rule.variables);
        let mut matcher = Matcher { expander: self, defined_at, span: form.span, captures };
        Ok(matcher.sequence(sequence, operands, tail)?.then_some(matcher.captures))
    }
}

/// Goes through a pattern from the left, so it meets the variables in the order of their numbers.
struct Matcher<'e> {
    expander: &'e mut Expander,
    defined_at: Depth,
    span: Span,
    captures: Vec<Capture>,
}

impl Matcher<'_> {
    fn matches(&mut self, pattern: &Pattern, syntax: &Syntax) -> Expanded<bool> {
        self.expander.spend(1, self.span)?;
        Ok(match (pattern, &syntax.shape) {
            (Pattern::Anything, _) => true,
            (Pattern::Variable(number), _) => {
                debug_assert_eq!(*number, self.captures.len());
                self.captures.push(Capture::One(syntax.clone()));
                true
            }
            (Pattern::Literal(literal), Shape::Ident(ident)) => {
                self.means_literal(*ident, *literal)
            }
            (Pattern::Atom(wanted), Shape::Atom(found)) => {
                let program = &self.expander.builder.program;
                program[*wanted] == program[*found]
            }
            (Pattern::List(sequence), _) => {
                let (items, tail) = syntax.parts();
                with_stack(|| self.sequence(sequence, items, tail))?
            }
            (Pattern::Vector(sequence), Shape::Vector(items)) => {
                with_stack(|| self.sequence(sequence, items, None))?
            }
            _ => false,
        })
    }

    /// Whether an identifier means here what a literal meant where the macro was defined.
    fn means_literal(&self, ident: Ident, literal: Ident) -> bool {
        let expander = &*self.expander;
        expander.scopes.name(ident) == expander.scopes.name(literal)
            && expander.local_meaning(ident, expander.scopes.depth())
                == expander.local_meaning(literal, self.defined_at)
    }

    fn sequence(
        &mut self,
        sequence: &Sequence,
        items: &[Syntax],
        tail: Option<&Syntax>,
    ) -> Expanded<bool> {
        let Sequence { before, repeated, after, .. } = sequence;
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else {
            return Ok(false);
        };
        let (first, items) = items.split_at(before.len());
        let (middle, items) = items.split_at(if repeated.is_some() { spare } else { 0 });
        let (last, rest) = items.split_at(after.len());
        if sequence.tail.is_none() && (tail.is_some() || !rest.is_empty()) {
            return Ok(false);
        }
        if !(self.each(before, first)?
            && self.repeat(repeated, middle)?
            && self.each(after, last)?)
        {
            return Ok(false);
        }
        let Some(pattern) = &sequence.tail else { return Ok(true) };
        self.expander.spend(rest.len(), self.span)?;
        self.matches(pattern, &Syntax::list(self.span, rest.to_vec(), tail.cloned()))
    }

    fn each(&mut self, patterns: &[Pattern], items: &[Syntax]) -> Expanded<bool> {
        for (pattern, item) in patterns.iter().zip(items) {
            if !self.matches(pattern, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn repeat(
        &mut self,
        repeated: &Option<(Pattern, Range<usize>)>,
        items: &[Syntax],
    ) -> Expanded<bool> {
        let Some((pattern, variables)) = repeated else { return Ok(true) };
        self.expander.spend(variables.len(), self.span)?;
        let mut columns: Vec<Vec<Capture>> = variables.clone().map(|_| Vec::new()).collect();
        for item in items {
            if !self.matches(pattern, item)? {
                return Ok(false);
            }
            for (column, capture) in columns.iter_mut().zip(self.captures.drain(variables.start..))
            {
                column.push(capture);
            }
        }
        self.captures.extend(columns.into_iter().map(Capture::Many));
        Ok(true)
    }
}

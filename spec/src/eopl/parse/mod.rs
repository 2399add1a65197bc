//! Parses a program by following a language's grammar from state to state.

mod errors;

pub(super) use errors::lacks;

use super::ast::{Expr, Instance, Kind, Name, Part};
use super::grammar::{Grammar, Production, State};
use super::pattern::{Sort, Step, Symbol};
use super::{Form, Profile, addresses};
use crate::diagnostic::Span;
use crate::limits::with_stack;
use crate::syntax::{Cursor, Literal, Parsed, SyntaxError, Token, parse_integer};

/// The tree of a program.
pub fn parse(profile: &Profile, source: &str) -> Result<Expr, SyntaxError> {
    parse_from(profile, source, 0)
}

/// The tree of the program that follows the byte `start` of `source`.
pub(super) fn parse_from(
    profile: &Profile,
    source: &str,
    start: usize,
) -> Result<Expr, SyntaxError> {
    let grammar = &profile.syntax.grammar;
    let parser = Parser::new(grammar, Some(profile), source, start);
    let mut program = parser.program(profile.environment.keys())?;
    if grammar.has_addresses {
        addresses::to_names(profile, &mut program);
    }
    Ok(program)
}

/// The tree of what a derived form means, where the `helpers` are in scope.
pub(super) fn parse_meaning<'n>(
    grammar: &Grammar,
    source: &str,
    helpers: impl Iterator<Item = &'n String>,
) -> Result<Expr, SyntaxError> {
    Parser::new(grammar, None, source, 0).program(helpers)
}

struct Parser<'a> {
    grammar: &'a Grammar,
    /// The meaning of a derived form has none: it may use every form.
    profile: Option<&'a Profile>,
    cursor: Cursor<'a>,
    /// The parts so far of all the unfinished forms.
    parts: Vec<Part>,
    /// Their tokens and holes, if the grammar needs those.
    symbols: Vec<Symbol<'a>>,
    /// Those of `parts` that are names and also words of the grammar, such as `wait`.
    borrowed: Vec<(usize, Literal)>,
    /// The words that are bound as names, so that for now they are variables.
    rebound: Vec<Literal>,
    /// The latest unbound variable that starts a form in other languages. If the text turns out
    /// not to parse, that form is what was meant.
    foreign: Option<(Form, Span)>,
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, profile: Option<&'a Profile>, text: &'a str, at: usize) -> Self {
        let (symbols, borrowed, rebound) = Default::default();
        let (cursor, parts) = (Cursor::new(text, at, &grammar.scanner), Vec::with_capacity(16));
        Self { grammar, profile, cursor, parts, symbols, borrowed, rebound, foreign: None }
    }

    fn program<'n>(mut self, bound: impl Iterator<Item = &'n String>) -> Parsed<Expr> {
        self.rebound.extend(bound.filter_map(|name| self.grammar.scanner.literal(name)));
        let program = if self.at_expr() { self.expr() } else { Err(self.no_program()) };
        let error = match program {
            Ok(program) if self.cursor.token() == Token::End => return Ok(program),
            Ok(program) => self.left_over(&program),
            Err(error) => error,
        };
        Err(match self.foreign {
            Some((form, span)) if !error.incomplete => self.lacks(form, span).unwrap_or(error),
            _ => error,
        })
    }

    /// The word of the grammar that the token is, unless it is a variable here.
    fn keyword(&self) -> Option<Literal> {
        self.cursor.literal().filter(|word| !self.rebound.contains(word))
    }

    fn at_expr(&self) -> bool {
        self.keyword().is_some_and(|Literal(word)| self.grammar.words[word].starts.is_some())
            || self.cursor.token() == Token::Number && self.grammar.has_bare_numbers
            || self.at_name() && self.grammar.has_bare_variables
    }

    fn at_name(&self) -> bool {
        self.cursor.token() == Token::Word
            && !self.cursor.literal().is_some_and(|it| self.grammar.words[it.0].is_reserved)
    }

    /// The expression that [starts here](Self::at_expr).
    fn expr(&mut self) -> Parsed<Expr> {
        let word = self.keyword().map(|Literal(word)| &self.grammar.words[word]);
        if let Some(state) = word.and_then(|word| word.starts) {
            return match self.grammar.states[state].constant {
                Some(truth) => Ok(self.cursor.leaf(Kind::Boolean(truth))),
                None => with_stack(|| self.form(state)),
            };
        }
        if self.cursor.token() == Token::Number {
            return self.number();
        }
        if let Some(form) = word.and_then(|word| word.foreign) {
            self.foreign = Some((form, self.cursor.span()));
        }
        let name = self.cursor.name(false)?;
        Ok(Expr::at(name.span, Kind::Variable(name)))
    }

    /// The form whose first token is here, and leads to the state `next`.
    fn form(&mut self, next: usize) -> Parsed<Expr> {
        let grammar = self.grammar;
        let (first, first_symbol) = (self.parts.len(), self.symbols.len());
        self.note(|it| Symbol::Token(it.cursor.text()));
        self.cursor.open("")?;
        let (mut earlier, mut state) = (&grammar.states[0], &grammar.states[next]);
        while let Some(next) = self.step(state, first)? {
            (earlier, state) = (state, &grammar.states[next]);
        }
        let Some(production) = state.ends.map(|it| &grammar.productions[it]) else {
            return Err(self.stuck(earlier, state, first));
        };
        match self.assemble(production, first, first_symbol) {
            Some(kind) => {
                let expr = self.cursor.close(kind);
                self.check(&expr).map(|()| expr)
            }
            None => Err(errors::wrong_parts(production, self.cursor.close(()).span)),
        }
    }

    /// Takes the token or the part that is here, if `state` has a use for it. The form's own parts
    /// start at `first`.
    fn step(&mut self, state: &State, first: usize) -> Parsed<Option<usize>> {
        let word = self.cursor.literal();
        let after_token = state.tokens.iter().find(|it| Some(it.0) == word).map(|it| it.1);
        let is_number = self.cursor.token() == Token::Number;
        let (sort, next, part) = match state.holes {
            [expr, name, ..]
                if after_token.is_some()
                    && (expr.or(name).is_none() || self.keyword().is_some()) =>
            {
                self.note(|it| Symbol::Token(it.cursor.text()));
                self.cursor.advance();
                return Ok(after_token);
            }
            [Some(next), ..] if self.at_expr() => {
                (Sort::Expr, next, Part::Expr(self.scoped(state, first)?))
            }
            [_, Some(next), ..] if self.at_name() => {
                if let Some(word) = word {
                    self.borrowed.push((self.parts.len(), word));
                    // An earlier procedure of a `letrec` may have mentioned the name.
                    self.foreign.take_if(|it| Some(it.0) == self.grammar.words[word.0].foreign);
                }
                (Sort::Name, next, Part::Name(self.cursor.name(false)?))
            }
            [_, _, Some(next), _] if is_number => (Sort::Number, next, Part::Expr(self.number()?)),
            [_, _, Some(next), _] if self.at_name() && self.cursor.text().starts_with('<') => {
                (Sort::Number, next, Part::Expr(self.expr()?))
            }
            [.., Some(next)] if is_number && !self.cursor.text().starts_with('-') => {
                let address = Name { text: self.cursor.text().into(), span: self.cursor.span() };
                self.cursor.advance();
                (Sort::Address, next, Part::Name(address))
            }
            _ => return Ok(None),
        };
        self.note(|_| Symbol::Hole(sort));
        self.parts.push(part);
        Ok(Some(next))
    }

    fn note(&mut self, symbol: impl FnOnce(&Self) -> Symbol<'a>) {
        if self.grammar.needs_tokens {
            self.symbols.push(symbol(self));
        }
    }

    /// The expression here, in which the words that its form has bound are variables.
    fn scoped(&mut self, state: &State, first: usize) -> Parsed<Expr> {
        if self.borrowed.last().is_none_or(|&(place, _)| place < first) {
            return self.expr();
        }
        let outer = self.rebound.len();
        let own = self.borrowed.iter().rev().take_while(|&&(place, _)| place >= first);
        for &(place, word) in own {
            if !self.rebound.contains(&word) && self.is_in_scope(state, first, place) {
                self.rebound.push(word);
            }
        }
        let expr = self.expr();
        self.rebound.truncate(outer);
        expr
    }

    /// Whether the name at `place` of the parts is bound in the expression that `state` awaits.
    fn is_in_scope(&self, state: &State, first: usize, place: usize) -> bool {
        let awaits = |&&(production, step): &&(usize, usize)| {
            self.grammar.productions[production].pattern.steps[step] == Step::Hole(Sort::Expr)
        };
        let &(production, step) = state.places.iter().find(awaits).expect("it awaits one");
        let Production { head, pattern, .. } = &self.grammar.productions[production];
        let is_body = !pattern.steps[step + 1..].iter().any(|it| matches!(it, Step::Hole(_)));
        let is_name = |part: &Part| matches!(part, Part::Name(_));
        let is_latest = || self.parts[place..].iter().all(is_name);
        match head.form() {
            Some(Form::Set) => false,
            Some(Form::Let) => is_body,
            Some(Form::Letrec) => place == first || !is_name(&self.parts[place - 1]) || is_latest(),
            _ => is_body || place + 1 < self.parts.len(),
        }
    }

    /// Takes the parts of the innermost form off the stack.
    fn assemble(&mut self, production: &Production, first: usize, symbol: usize) -> Option<Kind> {
        while self.borrowed.pop_if(|(place, _)| *place >= first).is_some() {}
        let parts = self.parts.drain(first..);
        let kind = match production.own() {
            Some(form) => {
                let counts = form.pattern().counts_in(&self.symbols[symbol..]).unwrap_or_default();
                Some(Kind::Derived(Instance { form: form.clone(), counts, parts: parts.collect() }))
            }
            None if self.grammar.has_addresses => {
                let parts = addresses::with_binders(production.head.form(), parts.collect());
                production.head.assemble(parts.into_iter())
            }
            None => production.head.assemble(parts),
        };
        self.symbols.truncate(symbol);
        kind
    }

    fn number(&mut self) -> Parsed<Expr> {
        self.check_end_of_number()?;
        let number = match self.cursor.text().parse::<i64>() {
            Ok(small) => small.into(),
            Err(_) => parse_integer(self.cursor.text(), self.cursor.span())?,
        };
        Ok(self.cursor.leaf(Kind::Number(number)))
    }

    /// What a pattern cannot say about a form's parts.
    fn check(&self, expr: &Expr) -> Parsed<()> {
        let Some(profile) = self.profile else { return Ok(()) };
        match &*expr.kind {
            Kind::List { elements, .. } if !profile.admits(Form::AnyElements) => {
                let computed = elements.iter().find(|it| !matches!(*it.kind, Kind::Number(_)));
                computed.map_or(Ok(()), |it| Err(lacks(profile, Form::AnyElements, it.span).into()))
            }
            _ if self.grammar.has_addresses => Ok(()),
            Kind::Let { bindings, .. } => profile.duplicates.check(bindings.iter().map(|it| &it.0)),
            Kind::Proc(procedure) => profile.duplicates.check(&procedure.params),
            Kind::Letrec { procedures, .. } => {
                procedures.iter().try_for_each(|it| profile.duplicates.check(&it.1.params))?;
                profile.duplicates.check(procedures.iter().map(|it| &it.0))
            }
            _ => Ok(()),
        }
    }
}

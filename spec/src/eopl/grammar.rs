//! Merges a language's patterns into one automaton, which never needs to go back.
//!
//! Patterns that begin alike share their states. A grammar is refused unless the next token always
//! tells what to do, so every text has at most one tree, and is parsed in linear time.

use super::Form;
use super::parts::Head;
use super::pattern::{Pattern, Sort, Step, Symbol};
use crate::limits::PARSER_STATES;
use crate::syntax::{Literal, Scanner, Token};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::ops::Range;

/// One way to write one form.
#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub head: Head,
    pub pattern: Pattern,
    /// Where the profile says so, unless it is the usual way.
    pub origin: Option<Range<usize>>,
}

#[derive(Debug, Default)]
pub(crate) struct Grammar {
    pub scanner: Scanner,
    pub productions: Vec<Production>,
    /// The first is where an expression starts.
    pub states: Vec<State>,
    /// What each of the scanner's own tokens is to the language.
    pub words: Vec<Word>,
    /// Whether a number by itself is an expression.
    pub has_bare_numbers: bool,
    pub has_bare_variables: bool,
    pub has_addresses: bool,
    /// Whether a form's tokens are needed to divide its parts among its repetitions.
    pub needs_tokens: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Word {
    pub text: String,
    /// The state after it, if an expression can start with it.
    pub starts: Option<usize>,
    /// Whether a pattern has it.
    pub is_keyword: bool,
    pub is_reserved: bool,
    /// The form that it starts in other languages.
    pub foreign: Option<Form>,
}

/// How far some patterns have been followed.
#[derive(Debug, Default)]
pub(crate) struct State {
    /// The state after each token that can come next.
    pub tokens: Vec<(Literal, usize)>,
    /// The same for holes, in the order of [`Sort`].
    pub holes: [Option<usize>; 4],
    /// The production that can end here.
    pub ends: Option<usize>,
    /// The boolean that has ended here, if nothing else is possible. It counts as no nesting.
    pub constant: Option<bool>,
    /// Each production that is still possible, with a step that it can take next.
    pub places: Vec<(usize, usize)>,
}

/// Why there is no parser for some productions.
pub(super) struct Conflict {
    pub message: String,
    pub origin: Option<Range<usize>>,
}

/// What the parser can see of the next token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Lookahead<'g> {
    Token(&'g str),
    Name,
    Number,
}

pub(super) const SORTS: [Sort; 4] = [Sort::Expr, Sort::Name, Sort::Number, Sort::Address];

impl Grammar {
    /// The grammar of these productions. A word is reserved if one that `reserves` has it.
    pub(super) fn new(
        scanner: Scanner,
        productions: Vec<Production>,
        reserves: impl Fn(&Production) -> bool,
    ) -> Result<Self, Conflict> {
        let spells = |head: Head| productions.iter().any(|it| it.head == head);
        let is_address = |it: &Production| {
            it.head == Head::Variable && it.pattern.steps.contains(&Step::Hole(Sort::Address))
        };
        let mut grammar = Self {
            scanner,
            has_bare_numbers: !spells(Head::Number),
            has_bare_variables: !spells(Head::Variable),
            has_addresses: productions.iter().any(is_address),
            needs_tokens: productions.iter().any(Production::needs_tokens),
            ..Self::default()
        };
        for production in &productions {
            let is_reserving = reserves(production);
            for token in production.pattern.tokens() {
                let word = grammar.word(token);
                word.is_keyword = true;
                word.is_reserved |= is_reserving;
            }
        }
        grammar.productions = productions;
        grammar.states = grammar.find_states()?;
        for &(Literal(word), state) in &grammar.states[0].tokens {
            grammar.words[word].starts = Some(state);
        }
        // The usual patterns agree with each other, so a built-in language starts without a check.
        if cfg!(test) || grammar.productions.iter().any(|it| it.origin.is_some()) {
            grammar.check()?;
        }
        Ok(grammar)
    }

    /// The entry for a token, which is added if it is new.
    pub(super) fn word(&mut self, text: &str) -> &mut Word {
        let Literal(place) = self.scanner.add(text);
        if place == self.words.len() {
            self.words.push(Word { text: text.into(), ..Word::default() });
        }
        &mut self.words[place]
    }

    pub fn reserves(&self, word: &str) -> bool {
        self.scanner.literal(word).is_some_and(|Literal(place)| self.words[place].is_reserved)
            && self.scanner.alphabet.spells(word)
    }

    /// The form that `word` starts in other languages, and not in this one.
    pub fn foreign(&self, word: &str) -> Option<Form> {
        self.words[self.scanner.literal(word)?.0].foreign
    }

    /// The ways to write `head`.
    pub fn spellings<'g>(&'g self, head: &Head) -> impl Iterator<Item = &'g Production> {
        self.productions.iter().filter(move |it| it.head == *head)
    }

    fn find_states(&self) -> Result<Vec<State>, Conflict> {
        let start: Vec<_> = (0..self.productions.len()).map(|it| (it, 0)).collect();
        let mut states = vec![State { places: start, ..State::default() }];
        let (mut known, mut current) = (FxHashMap::default(), 0);
        while current < states.len() {
            let mut moves: BTreeMap<Symbol, Vec<(usize, usize)>> = BTreeMap::new();
            for (production, place) in states[current].places.clone() {
                let pattern = &self.productions[production].pattern;
                match symbol(&pattern.steps[place]) {
                    Some(symbol) => {
                        let next = pattern.next_steps(place + 1).into_iter();
                        moves.entry(symbol).or_default().extend(next.map(|it| (production, it)));
                    }
                    None => self.end_with(&mut states[current], production)?,
                }
            }
            for (symbol, mut places) in moves {
                places.sort_unstable();
                places.dedup();
                let next = *known.entry(places).or_insert_with_key(|places| {
                    states.push(State { places: places.clone(), ..State::default() });
                    states.len() - 1
                });
                match symbol {
                    Symbol::Token(text) => {
                        states[current].tokens.extend(self.scanner.literal(text).zip(Some(next)));
                    }
                    Symbol::Hole(sort) => states[current].holes[sort as usize] = Some(next),
                }
            }
            if let (&[_], Some(only)) = (&states[current].places[..], states[current].ends)
                && let Head::Boolean(truth) = self.productions[only].head
            {
                states[current].constant = Some(truth);
            }
            if states.len() > PARSER_STATES {
                let own = states[current].places.iter().map(|&(it, _)| &self.productions[it]);
                let message = format!(
                    "the parser would need more than {PARSER_STATES} states to follow this \
                     pattern; let its repetitions start with different tokens"
                );
                return Err(Conflict { message, origin: latest(own) });
            }
            current += 1;
        }
        Ok(states)
    }

    /// Two spellings of a built-in form may overlap, since both give the same parts.
    fn end_with(&self, state: &mut State, production: usize) -> Result<(), Conflict> {
        let (one, other) = (production, *state.ends.get_or_insert(production));
        let [first, second] = [one, other].map(|it| &self.productions[it]);
        if one == other || first.head == second.head && first.own().is_none() {
            return Ok(());
        }
        Err(self.conflict(one, other, "the same text fits both".into()))
    }

    /// Makes sure that no token gives a state two things to do.
    fn check(&self) -> Result<(), Conflict> {
        let after_exprs = self.states.iter().filter_map(|it| it.holes[Sort::Expr as usize]);
        let mut followers = FxHashMap::default();
        for state in after_exprs.map(|state| &self.states[state]) {
            for (symbol, production) in self.moves(state) {
                followers.extend(self.lookaheads(symbol).into_iter().map(|it| (it, production)));
            }
        }
        for state in &self.states[1..] {
            let moves = self.moves(state);
            if moves.len() + usize::from(state.ends.is_some()) < 2 {
                continue;
            }
            let mut taken = FxHashMap::default();
            for (symbol, production) in moves {
                for next in self.lookaheads(symbol) {
                    if let Some(other) = taken.insert(next, production) {
                        let why = format!("{} could go on in two ways", next.described());
                        return Err(self.conflict(production, other, why));
                    }
                    if let Some((ended, &outer)) = state.ends.zip(followers.get(&next)) {
                        let why = format!(
                            "{} could go on with the form, or follow it inside {}",
                            next.described(),
                            self.productions[outer].shape()
                        );
                        let conflict = self.conflict(production, ended, why);
                        let origin = conflict.origin.or(self.productions[outer].origin.clone());
                        return Err(Conflict { origin, ..conflict });
                    }
                }
            }
        }
        Ok(())
    }

    /// What can come next in a state, each with one production that has it there.
    fn moves(&self, state: &State) -> BTreeMap<Symbol<'_>, usize> {
        let next = |&(production, place): &(usize, usize)| {
            Some((symbol(&self.productions[production].pattern.steps[place])?, production))
        };
        state.places.iter().filter_map(next).collect()
    }

    fn lookaheads<'g>(&'g self, symbol: Symbol<'g>) -> Vec<Lookahead<'g>> {
        let is_number = |word: &&Word| self.scanner.token(&word.text).0 == Token::Number;
        let mut found = Vec::new();
        match symbol {
            Symbol::Token(text) => found.push(Lookahead::Token(text)),
            Symbol::Hole(Sort::Name) => found.push(Lookahead::Name),
            Symbol::Hole(Sort::Number | Sort::Address) => {
                found.push(Lookahead::Number);
                found.extend(
                    self.words.iter().filter(is_number).map(|it| Lookahead::Token(&it.text)),
                );
            }
            Symbol::Hole(Sort::Expr) => {
                let starters = self.words.iter().filter(|word| word.starts.is_some());
                found.extend(starters.map(|word| Lookahead::Token(&word.text)));
                found.extend(self.has_bare_variables.then_some(Lookahead::Name));
                if self.has_bare_numbers {
                    found.extend(self.lookaheads(Symbol::Hole(Sort::Number)));
                }
                let mut seen = FxHashSet::default();
                found.retain(|&it| seen.insert(it));
            }
        }
        found
    }

    /// The first token of a pattern that starts with a number would hide that number.
    pub(super) fn hidden_number(&self) -> Option<&Production> {
        let is_number =
            |it: &&Production| self.scanner.token(it.pattern.first_token()).0 == Token::Number;
        self.productions.iter().find(is_number).filter(|_| self.has_bare_numbers)
    }

    fn conflict(&self, one: usize, other: usize, why: String) -> Conflict {
        let [first, second] = [one.min(other), one.max(other)].map(|it| &self.productions[it]);
        let what = match one == other {
            true => format!("{} is ambiguous", first.shape()),
            false => format!("{} is ambiguous beside {}", second.shape(), first.shape()),
        };
        let message =
            format!("{what}: {why}. Add a keyword or a bracket that tells which is meant");
        Conflict { message, origin: latest([first, second]) }
    }
}

impl Production {
    /// How it is written, for a message.
    pub fn shape(&self) -> String {
        match (&self.head, &self.origin) {
            (Head::Form(form), None) => form.shape().into(),
            _ => self.pattern.shape(),
        }
    }

    /// The course's own form that it is.
    pub fn own(&self) -> Option<&std::sync::Arc<super::Derived>> {
        match &self.head {
            Head::Derived(form) if form.exercise().is_none() => Some(form),
            _ => None,
        }
    }

    fn needs_tokens(&self) -> bool {
        self.own().is_some() && self.pattern.steps.contains(&Step::Enter)
    }
}

impl Lookahead<'_> {
    fn described(self) -> String {
        match self {
            Lookahead::Token(text) => format!("`{text}`"),
            Lookahead::Name => "a name".into(),
            Lookahead::Number => "a number".into(),
        }
    }
}

fn symbol(step: &Step) -> Option<Symbol<'_>> {
    match step {
        Step::Token(text) => Some(Symbol::Token(text)),
        Step::Hole(sort) => Some(Symbol::Hole(*sort)),
        _ => None,
    }
}

/// The place of the one that comes last in the profile.
fn latest<'g>(productions: impl IntoIterator<Item = &'g Production>) -> Option<Range<usize>> {
    productions.into_iter().filter_map(|it| it.origin.clone()).max_by_key(|it| it.start)
}

//! An SLLGEN scanner and grammar, read as what they suggest: tokens, and a pattern for each form.

use crate::{Inquiry, Interpreter};
use konform_sandbox::{Limits, SetupError};
use konform_spec::eopl::{Form, Profile};
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};

/// The most productions that are made of one, by writing out its choices of operator.
const MOST_VARIANTS: usize = 64;

/// The tables that a Racket interpreter gives to SLLGEN, as [`Subject`](super::Subject) takes them.
pub fn read_grammars(interpreter: &mut Interpreter) -> Result<String, SetupError> {
    let modules = &[("sllgen.rkt", include_str!("sllgen.rkt"))];
    let inquiry = Inquiry { modules, fields: Default::default(), limits: Limits::BUILD };
    let output = interpreter.inquire(&inquiry)?;
    Ok(output.map(|output| output.stdout).unwrap_or_default())
}

/// A part of a table, as `sllgen.rkt` prints it.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
enum Datum {
    Symbol(String),
    Text { text: String },
    List(Vec<Datum>),
}

/// A row of either table: a class of token with its regular expression and its outcome, or a
/// nonterminal with one right side and that production's name.
type Row = (String, Vec<Datum>, String);

#[derive(Clone, Debug)]
pub(super) struct Grammar {
    scanner: Vec<Row>,
    /// Those that make an expression and start with a token.
    pub productions: Vec<Production>,
    /// Every text that either table spells out.
    literals: BTreeSet<String>,
    /// The strings in the interpreter's code that a program can write as constants, such as `'add'`.
    pub codes: BTreeSet<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    /// Such as `diff`, for `diff-exp`.
    pub name: String,
    pub items: Vec<Item>,
}

/// A piece of a production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Token(String),
    Hole(Hole),
    Repeat { items: Vec<Item>, separator: Option<String>, at_least_once: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hole {
    Expression,
    Name,
    Number,
}

impl Grammar {
    /// Of the grammars that were found, the first with most of the forms of `profile`.
    pub fn nearest(found: &str, profile: &Profile) -> Option<Grammar> {
        let tables = found.lines().filter_map(|line| serde_json::from_str(line).ok());
        let grammars = tables.map(|(scanner, rules): (_, Vec<Row>)| Grammar::new(scanner, &rules));
        let has = |grammar: &Grammar, form: Form| grammar.literals.contains(form.name());
        let count = |it: &Grammar| profile.forms.iter().filter(|&&form| has(it, form)).count();
        let grammar = grammars.rev().max_by_key(count)?;
        let strings: Vec<Datum> = serde_json::from_str(found.lines().last()?).unwrap_or_default();
        let is_code = |text: &String| {
            !grammar.is_name(text)
                && !grammar.literals.contains(text)
                && grammar.matches(|_, outcome| !matches!(outcome, "skip" | "number"), text)
        };
        Some(Grammar { codes: texts(&strings).into_iter().filter(is_code).collect(), ..grammar })
    }

    fn new(scanner: Vec<Row>, rules: &[Row]) -> Grammar {
        let (productions, literals, codes) = Default::default();
        let mut grammar = Grammar { scanner, productions, literals, codes };
        let classes = grammar.scanner.iter().filter(|(.., outcome)| outcome != "skip");
        grammar.literals = classes.chain(rules).flat_map(|(_, all, _)| texts(all)).collect();
        for (_, parts, name) in rules {
            let name = name.to_lowercase();
            let name = name.rsplit_once("-exp").map_or(&*name, |(stem, _)| stem);
            for items in grammar.variants(parts, rules).unwrap_or_default() {
                // An operator's own production is no form, and `%` starts konform's comments.
                let is_form = matches!(items.first(), Some(Item::Token(it)) if !it.contains('%'));
                if is_form && !grammar.is_operator(parts, rules) {
                    grammar.productions.push(Production { name: name.to_owned(), items });
                }
            }
        }
        grammar
    }

    fn is_operator(&self, parts: &[Datum], rules: &[Row]) -> bool {
        let owner = rules.iter().find(|(_, own, _)| std::ptr::eq(&own[..], parts));
        owner.is_some_and(|(class, ..)| self.choices(class, rules).is_some())
    }

    /// The ways to write `parts`, or `None` if no pattern can.
    fn variants(&self, parts: &[Datum], rules: &[Row]) -> Option<Vec<Vec<Item>>> {
        let mut variants = vec![Vec::new()];
        for part in parts {
            let ways = self.ways(part, rules)?;
            let longer =
                variants.iter().flat_map(|start| ways.iter().map(|it| [&start[..], it].concat()));
            variants = longer.take(MOST_VARIANTS).collect();
        }
        Some(variants.into_iter().map(joined).collect())
    }

    fn ways(&self, part: &Datum, rules: &[Row]) -> Option<Vec<Vec<Item>>> {
        let repeat = |parts, separator: Option<&String>| {
            let items = self.variants(parts, rules)?.into_iter().next()?;
            let separator = separator.cloned();
            Some(vec![vec![Item::Repeat { items, separator, at_least_once: false }]])
        };
        match part {
            Datum::Text { text } => Some(vec![tokens(text)]),
            Datum::Symbol(class) => match self.choices(class, rules) {
                Some(choices) => Some(choices.iter().map(|text| tokens(text)).collect()),
                None => Some(vec![vec![Item::Hole(self.hole(class, rules)?)]]),
            },
            Datum::List(list) => match (head(list)?, &list[1..]) {
                ("arbno", parts) => repeat(parts, None),
                ("separated-list", [parts @ .., Datum::Text { text }]) => repeat(parts, Some(text)),
                _ => None,
            },
        }
    }

    /// The texts of a class of tokens or a nonterminal that is just a choice among them.
    fn choices(&self, class: &str, rules: &[Row]) -> Option<Vec<String>> {
        let rows = self.scanner.iter().chain(rules).filter(|(own, ..)| own == class);
        let of_row = |(_, parts, _): &Row| match &parts[..] {
            [Datum::Text { text }] => Some(vec![text.clone()]),
            [Datum::List(list)] if head(list) == Some("or") => {
                let are_texts = list[1..].iter().all(|it| matches!(it, Datum::Text { .. }));
                are_texts.then(|| texts(list))
            }
            _ => None,
        };
        Some(rows.map(of_row).collect::<Option<Vec<_>>>()?.concat()).filter(|it| !it.is_empty())
    }

    fn hole(&self, class: &str, rules: &[Row]) -> Option<Hole> {
        match self.scanner.iter().find(|(own, ..)| own == class) {
            Some((.., outcome)) if outcome == "number" => Some(Hole::Number),
            Some(_) => self.matches(|own, _| own == class, "a").then_some(Hole::Name),
            None => rules.iter().any(|(own, ..)| own == class).then_some(Hole::Expression),
        }
    }

    /// Whether the scanner takes `text` as one name.
    pub fn is_name(&self, text: &str) -> bool {
        let is_class_of_names = |class: &str, outcome: &str| {
            !matches!(outcome, "skip" | "number") && self.matches(|own, _| own == class, "a")
        };
        self.matches(is_class_of_names, text)
    }

    /// Whether the scanner takes `text` as one number.
    pub fn is_number(&self, text: &str) -> bool {
        self.matches(|_, outcome| outcome == "number", text)
    }

    fn matches(&self, is_wanted: impl Fn(&str, &str) -> bool, text: &str) -> bool {
        let text: Vec<char> = text.chars().collect();
        self.scanner.iter().any(|(class, regex, outcome)| {
            is_wanted(class, outcome) && after_all(regex, &text, [0].into()).contains(&text.len())
        })
    }

    /// Whether each sign in `text` occurs somewhere in the tables.
    pub fn knows_the_signs_of(&self, text: &str) -> bool {
        let mut signs = text.chars().filter(char::is_ascii_punctuation);
        signs.all(|sign| self.literals.iter().any(|literal| literal.contains(sign)))
    }

    /// The words that it keeps from being names.
    pub fn keywords(&self) -> BTreeSet<&str> {
        let is_keyword = |text: &&str| text.chars().count() > 1 && self.is_name(text);
        self.literals.iter().map(String::as_str).filter(is_keyword).collect()
    }
}

impl Production {
    pub fn first_token(&self) -> &str {
        if let Some(Item::Token(token)) = self.items.first() { token } else { "" }
    }

    /// Its holes in order, each once however it is repeated.
    pub fn holes(&self) -> Vec<Hole> {
        fn of(item: &Item) -> Vec<Hole> {
            match item {
                Item::Token(_) => Vec::new(),
                Item::Hole(hole) => vec![*hole],
                Item::Repeat { items, .. } => items.iter().flat_map(of).collect(),
            }
        }
        self.items.iter().flat_map(of).collect()
    }

    /// The same with `constant` in place of one of its holes, if that is for a number or an expression.
    pub fn with_constant(&self, place: usize, constant: &str) -> Option<Production> {
        let mut production = self.clone();
        let item =
            production.items.iter_mut().filter(|it| !matches!(it, Item::Token(_))).nth(place)?;
        let Item::Hole(Hole::Number | Hole::Expression) = item else { return None };
        *item = Item::Token(constant.to_owned());
        Some(production)
    }

    /// It as a profile writes it.
    pub fn pattern(&self) -> String {
        pattern(&self.items, &mut BTreeMap::new())
    }
}

/// `used` counts the holes that have been named, by their letters.
fn pattern(items: &[Item], used: &mut BTreeMap<char, usize>) -> String {
    let mut written = Vec::new();
    for item in items {
        written.push(match item {
            Item::Token(token) => token.clone(),
            Item::Hole(hole) => {
                let (letter, kind) = match hole {
                    Hole::Expression => ('e', ""),
                    Hole::Name => ('x', ":name"),
                    Hole::Number => ('n', ":number"),
                };
                let count = used.entry(letter).and_modify(|count| *count += 1).or_insert(1);
                format!("<{letter}{count}{kind}>")
            }
            Item::Repeat { items, separator, at_least_once } => {
                let separator = separator.as_ref().map(|it| format!("({it})")).unwrap_or_default();
                let times = if *at_least_once { '+' } else { '*' };
                format!("{{ {} }}{times}{separator}", pattern(items, used))
            }
        });
    }
    written.join(" ")
}

/// SLLGEN cannot say "once or more", so a grammar writes the first time out. This undoes that.
fn joined(mut items: Vec<Item>) -> Vec<Item> {
    let Some(at) = items.iter().position(|it| matches!(it, Item::Repeat { .. })) else {
        return items;
    };
    let (before, Item::Repeat { items: body, separator, .. }) = (&items[..at], &items[at]) else {
        return items;
    };
    // The operands of a call follow its operator, which is no operand.
    let (first_time, body, separator) = match (&body[..], separator) {
        ([Item::Token(mark), rest @ ..], None) => (rest.to_vec(), rest, Some(mark.clone())),
        (body @ [_, _, ..], None) => (body.to_vec(), body, None),
        _ => return items,
    };
    if !first_time.is_empty() && before.ends_with(&first_time) {
        let repeat = Item::Repeat { items: body.to_vec(), separator, at_least_once: true };
        items.splice(at - first_time.len()..=at, [repeat]);
    }
    items
}

/// A grammar may glue a bracket to its neighbour, as in `"-("`, where a pattern has two tokens.
fn tokens(text: &str) -> Vec<Item> {
    let apart: String = text
        .chars()
        .flat_map(|it| match it {
            '(' | ')' | '[' | ']' | ',' => vec![' ', it, ' '],
            _ => vec![it],
        })
        .collect();
    apart.split_whitespace().map(|token| Item::Token(token.to_owned())).collect()
}

fn head(list: &[Datum]) -> Option<&str> {
    if let Some(Datum::Symbol(head)) = list.first() { Some(head) } else { None }
}

fn texts(parts: &[Datum]) -> Vec<String> {
    let of_part = |part: &Datum| match part {
        Datum::Symbol(_) => Vec::new(),
        Datum::Text { text } => vec![text.clone()],
        Datum::List(list) => texts(list),
    };
    parts.iter().flat_map(of_part).collect()
}

/// Where in `text` a match of each of `regexes` in turn can end, if it starts at one of `starts`.
fn after_all(regexes: &[Datum], text: &[char], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    regexes.iter().fold(starts, |starts, regex| after(regex, text, starts))
}

fn after(regex: &Datum, text: &[char], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let step = |fits: &dyn Fn(char) -> bool, starts: BTreeSet<usize>| {
        let fitting = starts.into_iter().filter(|&at| text.get(at).copied().is_some_and(fits));
        fitting.map(|at| at + 1).collect()
    };
    match regex {
        Datum::Text { text } => text.chars().fold(starts, |all, own| step(&|it| it == own, all)),
        Datum::Symbol(class) => match class.as_str() {
            "letter" => step(&char::is_alphabetic, starts),
            "digit" => step(&char::is_numeric, starts),
            "whitespace" => step(&char::is_whitespace, starts),
            _ => step(&|_| true, starts),
        },
        Datum::List(list) => match (head(list), list.get(1..).unwrap_or_default()) {
            (Some("or"), all) => {
                all.iter().flat_map(|it| after(it, text, starts.clone())).collect()
            }
            (Some("not"), all) => step(&|it| !texts(all).contains(&it.to_string()), starts),
            (Some("arbno"), all) => {
                let mut newest = starts.clone();
                while !newest.is_empty() {
                    newest = &after_all(all, text, newest) - &starts;
                    starts.extend(&newest);
                }
                starts
            }
            (_, all) => after_all(all, text, starts),
        },
    }
}

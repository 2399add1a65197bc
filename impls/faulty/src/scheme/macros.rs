//! `syntax-rules` as a first attempt has it: match, substitute, and rename nothing.

use konform_spec::limits::with_stack;
use konform_spec::scheme::read::{Data, Datum, DatumKind};
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Macro {
    ellipsis: String,
    literals: Vec<Datum>,
    /// Each pattern with its template.
    rules: Rc<[(Datum, Datum)]>,
}

/// What a pattern variable matched.
#[derive(Clone)]
enum Match {
    One(Rc<Datum>),
    Many(Rc<[Match]>),
}

type Matches<'p> = HashMap<&'p str, Match>;

impl Macro {
    /// The macro of a `syntax-rules` form, if it is well made.
    pub fn new(form: &Datum) -> Option<Macro> {
        let rest = split(form).0.get(1..)?;
        let (ellipsis, rest) = match rest.first()?.as_symbol() {
            Some(own) => (own, &rest[1..]),
            None => ("...", rest),
        };
        let (literals, rules) = rest.split_first()?;
        let rule = |rule| match split(rule) {
            ([pattern, template], None) => Some((pattern.clone(), template.clone())),
            _ => None,
        };
        let rules = rules.iter().map(rule).collect::<Option<_>>()?;
        Some(Macro { ellipsis: ellipsis.into(), literals: split(literals).0.to_vec(), rules })
    }

    /// The name and the macro of what follows `define-syntax-rule`.
    pub fn of_one_rule(rule: &[Datum]) -> Option<(String, Macro)> {
        let [pattern, template] = rule else { return None };
        let name = split(pattern).0.first()?.as_symbol()?;
        let rules = [(pattern.clone(), template.clone())].into();
        Some((name.to_owned(), Macro { ellipsis: "...".into(), literals: Vec::new(), rules }))
    }

    /// What a use stands for, unless no rule matches it or the fuel runs out.
    pub fn expand(&self, form: &Datum, fuel: &mut usize) -> Option<Datum> {
        let operands = split(form).0.get(1..)?;
        let mut expansion = Expansion { rules: self, fuel };
        let (template, matches) = self.rules.iter().find_map(|(pattern, template)| {
            let ((patterns, rest), mut matches) = (split(pattern), Matches::new());
            expansion.match_list((patterns.get(1..)?, rest), (operands, None), &mut matches)?;
            Some((template, matches))
        })?;
        expansion.fill(template, &matches, Some(&self.ellipsis))
    }
}

struct Expansion<'m> {
    rules: &'m Macro,
    fuel: &'m mut usize,
}

/// A list's items, and what follows its dot.
type Parts<'d> = (&'d [Datum], Option<&'d Datum>);

impl Expansion<'_> {
    fn burn(&mut self, amount: usize) -> Option<()> {
        *self.fuel = self.fuel.saturating_sub(amount);
        (*self.fuel > 0).then_some(())
    }

    fn copy(&mut self, datum: &Datum) -> Option<Datum> {
        self.burn(pieces(datum).count())?;
        Some(datum.clone())
    }

    fn match_one<'p>(
        &mut self,
        pattern: &'p Datum,
        form: &Datum,
        found: &mut Matches<'p>,
    ) -> Option<()> {
        self.burn(1)?;
        match (&pattern.kind, &form.kind) {
            (DatumKind::Symbol(name), _) if !self.rules.literals.contains(pattern) => {
                if name != "_" {
                    found.insert(name, Match::One(self.copy(form)?.into()));
                }
                Some(())
            }
            (DatumKind::List(_) | DatumKind::Dotted(_), _) => {
                with_stack(|| self.match_list(split(pattern), split(form), found))
            }
            (DatumKind::Vector(patterns), DatumKind::Vector(items)) => {
                with_stack(|| self.match_list((patterns, None), (items, None), found))
            }
            _ => (pattern == form).then_some(()),
        }
    }

    fn match_list<'p>(
        &mut self,
        (mut patterns, rest): Parts<'p>,
        (mut items, tail): Parts,
        found: &mut Matches<'p>,
    ) -> Option<()> {
        while let Some((pattern, later)) = patterns.split_first() {
            if later.first().and_then(Datum::as_symbol) == Some(&self.rules.ellipsis) {
                let (repeated, others) = items.split_at(items.len().checked_sub(later.len() - 1)?);
                self.match_repeated(pattern, repeated, found)?;
                (patterns, items) = (&later[1..], others);
            } else {
                self.match_one(pattern, items.first()?, found)?;
                (patterns, items) = (later, &items[1..]);
            }
        }
        match rest {
            Some(rest) => self.match_one(rest, &join(items.to_vec(), tail.cloned()), found),
            None => (items.is_empty() && tail.is_none()).then_some(()),
        }
    }

    fn match_repeated<'p>(
        &mut self,
        pattern: &'p Datum,
        items: &[Datum],
        found: &mut Matches<'p>,
    ) -> Option<()> {
        let mut rounds = vec![Matches::new(); items.len()];
        for (item, round) in items.iter().zip(&mut rounds) {
            self.match_one(pattern, item, round)?;
        }
        let variables = pieces(pattern).filter(|piece| !self.rules.literals.contains(piece));
        for name in variables.filter_map(Datum::as_symbol) {
            if name != "_" && name != self.rules.ellipsis {
                let each = rounds.iter().filter_map(|round| round.get(name).cloned());
                found.insert(name, Match::Many(each.collect()));
            }
        }
        Some(())
    }

    /// A template with the matches put in. Inside `(... template)` there is no `ellipsis`.
    fn fill(&mut self, template: &Datum, found: &Matches, ellipsis: Option<&str>) -> Option<Datum> {
        self.burn(1)?;
        with_stack(|| match &template.kind {
            DatumKind::Symbol(name) => match found.get(&**name) {
                Some(Match::One(form)) => self.copy(form),
                Some(Match::Many(_)) => None,
                None => Some(template.clone()),
            },
            DatumKind::List(_) | DatumKind::Dotted(_) => match split(template) {
                ([mark, inner], None) if ellipsis.is_some() && mark.as_symbol() == ellipsis => {
                    self.fill(inner, found, None)
                }
                (items, None) => Some(join(self.fill_all(items, found, ellipsis)?, None)),
                (items, Some(tail)) => {
                    let tail = self.fill(tail, found, ellipsis)?;
                    Some(join(self.fill_all(items, found, ellipsis)?, Some(tail)))
                }
            },
            DatumKind::Vector(items) => {
                Some(DatumKind::Vector(Data(self.fill_all(items, found, ellipsis)?)).into())
            }
            _ => Some(template.clone()),
        })
    }

    fn fill_all(
        &mut self,
        mut templates: &[Datum],
        found: &Matches,
        ellipsis: Option<&str>,
    ) -> Option<Vec<Datum>> {
        let mut filled = Vec::new();
        while let Some((template, later)) = templates.split_first() {
            let is_ellipsis = |it: &&Datum| ellipsis.is_some() && it.as_symbol() == ellipsis;
            let depth = later.iter().take_while(is_ellipsis).count();
            let mut rounds = vec![found.clone()];
            for _ in 0..depth {
                let inner = rounds.iter().map(|round| repetitions(template, round));
                rounds = inner.collect::<Option<Vec<_>>>()?.concat();
                self.burn(rounds.len())?;
            }
            for round in &rounds {
                filled.push(self.fill(template, round, ellipsis)?);
            }
            templates = &later[depth..];
        }
        Some(filled)
    }
}

/// The matches for each copy of a template that an ellipsis follows.
fn repetitions<'p>(template: &Datum, found: &Matches<'p>) -> Option<Vec<Matches<'p>>> {
    let repeated = |name| match found.get_key_value(name)? {
        (&name, Match::Many(all)) => Some((name, all)),
        (_, Match::One(_)) => None,
    };
    let lists: Vec<_> =
        pieces(template).filter_map(Datum::as_symbol).filter_map(repeated).collect();
    let round = |place: usize| {
        let mut round = found.clone();
        round.extend(lists.iter().map(|&(name, all)| (name, all[place].clone())));
        round
    };
    Some((0..lists.iter().map(|(_, all)| all.len()).min()?).map(round).collect())
}

/// A datum and all that is inside it.
fn pieces(datum: &Datum) -> impl Iterator<Item = &Datum> {
    let mut due = vec![datum];
    std::iter::from_fn(move || {
        let piece = due.pop()?;
        if let DatumKind::List(all) | DatumKind::Dotted(all) | DatumKind::Vector(all) = &piece.kind
        {
            due.extend(all.iter());
        }
        Some(piece)
    })
}

/// Anything but a list has no items, and is its own tail.
fn split(datum: &Datum) -> Parts<'_> {
    match &datum.kind {
        DatumKind::List(items) => (items, None),
        DatumKind::Dotted(items) => (&items[..items.len() - 1], items.last()),
        _ => (&[], Some(datum)),
    }
}

fn join(mut items: Vec<Datum>, tail: Option<Datum>) -> Datum {
    let Some(tail) = tail else { return DatumKind::List(Data(items)).into() };
    if items.is_empty() {
        return tail;
    }
    let (more, last) = split(&tail);
    items.extend(more.iter().chain(last).cloned());
    if last.is_some() { DatumKind::Dotted(Data(items)) } else { DatumKind::List(Data(items)) }
        .into()
}

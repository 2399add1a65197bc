//! Walks a program's expressions, and replaces each form that a subset lacks.
//!
//! The walk knows no scopes. That is sound since a program that binds a keyword is not rewritten,
//! nor one that binds a name which a replacement needs.

use super::data::{car_and_cdr, items, list, operands, pieces, symbol, symbols};
use super::{Profile, Variant};
use crate::diagnostic::Span;
use crate::limits::with_stack;
use crate::scheme::read::{Datum, DatumKind, read};
use std::collections::BTreeSet;

/// How many pieces of syntax a rewriting may make. Each step copies what is left of a form, so one
/// with thousands of clauses would otherwise take minutes.
const FUEL: usize = 1_000_000;

pub struct Rewriter<'p> {
    pub profile: &'p Profile,
    /// The forms of the program's own text that were replaced, by their names in a profile.
    pub replaced: BTreeSet<String>,
    /// The names that the program binds anywhere.
    pub bound: BTreeSet<String>,
    /// Every symbol of the program.
    taken: BTreeSet<String>,
    fuel: usize,
}

impl<'p> Rewriter<'p> {
    /// For the program that has these forms.
    pub fn new(profile: &'p Profile, forms: &[Datum]) -> Self {
        let (bound, taken) = (bound_names(forms), symbols(forms).map(str::to_owned).collect());
        Self { profile, replaced: BTreeSet::new(), bound, taken, fuel: FUEL }
    }

    /// An expression or a top-level form in the subset's terms, if there is a way to say it.
    pub fn expression(&mut self, datum: &Datum) -> Option<Datum> {
        let Some(all @ [head, rest @ ..]) = items(datum) else { return Some(datum.clone()) };
        let word = head.as_symbol().unwrap_or_default();
        with_stack(|| {
            if let Some(lacking) = self.lacking(word, rest) {
                self.note(lacking, head);
                let plainer = self.without_sugar(word, rest)?;
                return self.expression(&plainer);
            }
            let start_of_body = match (word, rest) {
                ("quote" | "quasiquote" | "syntax-rules" | "define-syntax-rule", _) => {
                    return Some(datum.clone());
                }
                ("case", [key, clauses @ ..]) => return self.case(head, key, clauses),
                ("let", [name, _, ..]) if name.as_symbol().is_some() => 3,
                ("define", [target, ..]) if target.as_symbol().is_none() => 2,
                ("lambda" | "λ" | "let" | "let*" | "letrec" | "letrec*", [_, ..]) => 2,
                _ => all.len(),
            };
            let (heading, body) = all.split_at(start_of_body);
            Some(list([self.each(heading)?, self.body(body)?].concat()))
        })
    }

    fn each(&mut self, data: &[Datum]) -> Option<Vec<Datum>> {
        data.iter().map(|datum| self.expression(datum)).collect()
    }

    /// The data of a clause may look like any form.
    fn case(&mut self, head: &Datum, key: &Datum, clauses: &[Datum]) -> Option<Datum> {
        let mut form = vec![head.clone(), self.expression(key)?];
        for clause in clauses {
            let (data, body) = items(clause)?.split_first()?;
            form.push(list([vec![data.clone()], self.each(body)?].concat()));
        }
        Some(list(form))
    }

    fn body(&mut self, forms: &[Datum]) -> Option<Vec<Datum>> {
        let definition = forms.iter().find(|form| operands("define", form).is_some());
        match definition.filter(|_| !self.has_internal_definitions()) {
            Some(definition) => {
                self.note(Variant::InternalDefine.into(), definition);
                let gathered = self.gathered(forms)?;
                self.each(&[gathered])
            }
            None => self.each(forms),
        }
    }

    pub fn has_internal_definitions(&self) -> bool {
        self.profile.has("define") && self.profile.admits(Variant::InternalDefine)
    }

    /// What the subset lacks of the form that has this keyword and these operands.
    fn lacking<'w>(&self, word: &'w str, rest: &[Datum]) -> Option<&'w str> {
        if self.profile.lacks_keyword(word) && !self.bound.contains(word) {
            return Some(word);
        }
        let second = |datum| items(datum).and_then(|items| items.get(1));
        let is_value = |binding| second(binding).is_some_and(|it| operands("lambda", it).is_none());
        let has_arrow = |clause| second(clause).and_then(Datum::as_symbol) == Some("=>");
        let is_bare = |clause| items(clause).is_some_and(|it| it.len() == 1);
        let lacks = |variant| !self.profile.admits(variant);
        let variant = match (word, rest) {
            ("define", [target, ..]) if target.as_symbol().is_none() => Variant::ProcedureDefine,
            ("let", [name, ..]) if name.as_symbol().is_some() => Variant::NamedLet,
            ("letrec", [all, ..]) if items(all)?.iter().any(is_value) => Variant::LetrecValues,
            ("if", [_, _]) => Variant::OneArmedIf,
            ("cond", _) if lacks(Variant::TestOnlyClause) && rest.iter().any(is_bare) => {
                Variant::TestOnlyClause
            }
            ("cond" | "case", _) if rest.iter().any(has_arrow) => Variant::CondArrow,
            _ => return None,
        };
        lacks(variant).then(|| variant.into())
    }

    fn note(&mut self, form: &str, place: &Datum) {
        if place.span != Span::default() {
            self.replaced.insert(form.to_owned());
        }
    }

    /// A name that is nowhere in the program, and not in the library.
    pub fn fresh(&self, stem: &str) -> Datum {
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let mut names = std::iter::once(stem.to_owned()).chain(numbered);
        let is_free = |name: &String| !self.taken.contains(name) && !Profile::default().has(name);
        symbol(&names.find(is_free).expect("a program has only so many names"))
    }

    /// The datum of `template`, with the items of `parts[0]` in the place of `$0`, and so on.
    pub fn build(&mut self, template: &str, parts: &[&[Datum]]) -> Option<Datum> {
        let template = read(template).ok()?.pop()?;
        self.fill(&template, parts)?.pop()
    }

    fn fill(&mut self, template: &Datum, parts: &[&[Datum]]) -> Option<Vec<Datum>> {
        Some(match &template.kind {
            DatumKind::Symbol(name) if name.starts_with('$') => {
                let part = parts[name[1..].parse::<usize>().ok()?];
                self.fuel = self.fuel.checked_sub(part.iter().flat_map(pieces).count())?;
                part.to_vec()
            }
            DatumKind::Symbol(name) if self.bound.contains(name) => return None,
            DatumKind::List(items) => {
                let filled = items.iter().map(|item| self.fill(item, parts));
                vec![list(filled.collect::<Option<Vec<_>>>()?.concat())]
            }
            atom => vec![atom.clone().into()],
        })
    }
}

/// The names that the usual binding forms bind, anywhere in a program.
pub fn bound_names(forms: &[Datum]) -> BTreeSet<String> {
    let firsts = |bindings: &Datum| -> Vec<Datum> {
        let bindings = items(bindings).unwrap_or_default().iter();
        bindings.filter_map(|binding| Some(car_and_cdr(binding)?.0.clone())).collect()
    };
    let mut binders = Vec::new();
    for form in forms.iter().flat_map(pieces).filter_map(items) {
        let [head, first, rest @ ..] = form else { continue };
        match head.as_symbol().unwrap_or_default() {
            "lambda" | "λ" | "define" | "define-syntax" | "let/cc" => binders.push(first.clone()),
            "let" if first.as_symbol().is_some() => {
                binders.extend(rest.first().into_iter().flat_map(firsts).chain([first.clone()]));
            }
            "let" | "let*" | "letrec" | "letrec*" | "do" | "let-syntax" | "letrec-syntax" => {
                binders.extend(firsts(first));
            }
            _ => {}
        }
    }
    symbols(&binders).map(str::to_owned).collect()
}

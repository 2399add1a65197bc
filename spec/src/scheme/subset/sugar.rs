//! Says a form in plainer ones. Each step removes one form, and may leave others to be removed.

use super::Variant;
use super::data::{bindings, car_and_cdr, items, list, mentions, operands, paired};
use super::walk::Rewriter;
use crate::limits::with_stack;
use crate::scheme::read::{Datum, DatumKind};
use std::slice::from_ref as one;

impl Rewriter<'_> {
    /// What the form with this keyword and these operands stands for.
    pub fn without_sugar(&mut self, keyword: &str, rest: &[Datum]) -> Option<Datum> {
        match (keyword, rest) {
            ("λ", _) => self.build("(lambda $0)", &[rest]),
            ("let/cc", [name, body @ ..]) => {
                self.build("(call/cc (lambda ($0) $1))", &[one(name), body])
            }
            ("define", [target, body @ ..]) => {
                let (name, formals) = car_and_cdr(target)?;
                self.build("(define $0 (lambda $1 $2))", &[one(name), &[formals], body])
            }

            ("let", [name, all, body @ ..]) if name.as_symbol().is_some() => {
                let (names, values) = bindings(all)?;
                let template = match mentions(&values, one(name)) {
                    true => "((letrec (($0 (lambda ($1) $2))) $0) $3)",
                    false => "(letrec (($0 (lambda ($1) $2))) ($0 $3))",
                };
                self.build(template, &[one(name), &names, body, &values])
            }
            ("let", [all, body @ ..]) => {
                let (names, values) = bindings(all)?;
                self.build("((lambda ($0) $1) $2)", &[&names, body, &values])
            }
            ("let*", [all, body @ ..]) => match items(all)? {
                last @ ([] | [_]) => self.build("(let ($0) $1)", &[last, body]),
                all => self.build("(let ($0) (let* ($1) $2))", &[&all[..1], &all[1..], body]),
            },
            ("letrec" | "letrec*", [all, body @ ..]) => {
                let (names, values) = bindings(all)?;
                self.recursive(&names, &values, body)
            }
            ("do", [variables, exit, commands @ ..]) => self.do_loop(variables, exit, commands),

            ("begin", [only]) => Some(only.clone()),
            ("begin", [_, ..]) => self.build("(let () $0)", &[rest]),
            ("if", [_, _]) if !self.profile.admits(Variant::OneArmedIf) => {
                self.build("(if $0 #f)", &[rest])
            }
            ("if", _) if !self.profile.has("cond") => None,
            ("if", [_, _]) => self.build("(cond ($0))", &[rest]),
            ("if", [_, _, _]) => self.build("(cond ($0) (else $1))", &[&rest[..2], &rest[2..]]),
            ("when", [test, body @ ..]) => {
                let body = self.sequence(body)?;
                self.build("(if $0 $1)", &[one(test), &body])
            }
            ("unless", [test, body @ ..]) => {
                let body = self.sequence(body)?;
                self.build("(if (not $0) $1)", &[one(test), &body])
            }
            ("and" | "or", []) => Some(DatumKind::Boolean(keyword == "and").into()),
            ("and" | "or", [only]) => Some(only.clone()),
            ("and", [test, more @ ..]) => self.build("(if $0 (and $1) #f)", &[one(test), more]),
            ("or", [test, more @ ..]) => {
                let parts = [&[self.fresh("found")], one(test), more];
                self.build("(let (($0 $1)) (if $0 $0 (or $2)))", &parts)
            }
            ("cond", [first, more @ ..]) => self.clause(items(first)?, more),
            ("case", [key, clauses @ ..]) => self.case_by_cond(key, clauses),

            ("quote", [datum]) => self.constructed(datum),
            ("quasiquote", [template]) => self.quasiquoted(template),
            _ => None,
        }
    }

    /// One expression that evaluates these.
    fn sequence(&mut self, body: &[Datum]) -> Option<[Datum; 1]> {
        Some([if let [only] = body { only.clone() } else { self.build("(begin $0)", &[body])? }])
    }

    /// The first clause of a `cond`, which has `more` after it.
    fn clause(&mut self, clause: &[Datum], more: &[Datum]) -> Option<Datum> {
        let (test, body) = clause.split_first()?;
        let otherwise =
            if more.is_empty() { None } else { Some(self.build("(cond $0)", &[more])?) };
        let otherwise = otherwise.as_slice();
        match body {
            _ if test.as_symbol() == Some("else") => self.sequence(body).map(|[only]| only),
            [] => {
                let parts = [&[self.fresh("found")], one(test), otherwise];
                self.build("(let (($0 $1)) (if $0 $0 $2))", &parts)
            }
            [arrow, receiver] if arrow.as_symbol() == Some("=>") => {
                let parts = [&[self.fresh("found")], one(test), one(receiver), otherwise];
                self.build("(let (($0 $1)) (if $0 ($2 $0) $3))", &parts)
            }
            _ => {
                let body = self.sequence(body)?;
                self.build("(if $0 $1 $2)", &[one(test), &body, otherwise])
            }
        }
    }

    fn case_by_cond(&mut self, key: &Datum, clauses: &[Datum]) -> Option<Datum> {
        let name = [self.fresh("key")];
        let mut tested = Vec::new();
        for clause in clauses {
            let (data, body) = items(clause)?.split_first()?;
            let body = match body {
                [arrow, receiver] if arrow.as_symbol() == Some("=>") => {
                    vec![self.build("($0 $1)", &[one(receiver), &name])?]
                }
                _ => body.to_vec(),
            };
            let comparison = |datum: &Datum| match datum.kind {
                DatumKind::Symbol(_) => self.build("(eq? $0 '$1)", &[&name, one(datum)]),
                _ => self.build("(eqv? $0 '$1)", &[&name, one(datum)]),
            };
            let tests = match items(data) {
                Some(data) => data.iter().map(comparison).collect::<Option<_>>()?,
                None => vec![data.clone()],
            };
            let template = if tests.len() == 1 { "($0 $1)" } else { "((or $0) $1)" };
            tested.push(self.build(template, &[&tests, &body])?);
        }
        self.build("(let (($0 $1)) (cond $2))", &[&name, one(key), &tested])
    }

    fn do_loop(&mut self, variables: &Datum, exit: &Datum, commands: &[Datum]) -> Option<Datum> {
        let (mut names, mut firsts, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for variable in items(variables)? {
            let ([name @ step, first] | [name, first, step]) = items(variable)? else {
                return None;
            };
            names.push(name.clone());
            firsts.push(first.clone());
            steps.push(step.clone());
        }
        let (test, results) = items(exit)?.split_first()?;
        let result = match results {
            [] => [self.build("(if #f #f)", &[])?],
            _ => self.sequence(results)?,
        };
        let name = [self.fresh("loop")];
        let round = self.sequence(&[commands, &[list([&name[..], &steps].concat())]].concat())?;
        let parts = [&name, &paired(&names, &firsts)[..], one(test), &result, &round];
        self.build("(let $0 ($1) (if $2 $3 $4))", &parts)
    }

    /// An expression that builds a datum with no symbol in it.
    fn constructed(&mut self, datum: &Datum) -> Option<Datum> {
        match &datum.kind {
            DatumKind::Symbol(_) => None,
            DatumKind::List(all) => {
                let quoted = all.iter().map(|item| self.build("'$0", &[one(item)]));
                let quoted = quoted.collect::<Option<Vec<_>>>()?;
                self.build("(list $0)", &[&quoted])
            }
            DatumKind::Dotted(_) => {
                let (car, cdr) = car_and_cdr(datum)?;
                self.build("(cons '$0 '$1)", &[one(car), &[cdr]])
            }
            _ => Some(datum.clone()),
        }
    }

    /// A template with no other inside it, and no comma in a vector.
    fn quasiquoted(&mut self, template: &Datum) -> Option<Datum> {
        let marks = ["unquote", "unquote-splicing", "quasiquote"].map(super::data::symbol);
        if let Some([inside]) = operands("unquote", template) {
            return Some(inside.clone());
        } else if !mentions(one(template), &marks) {
            return self.build("'$0", &[one(template)]);
        }
        let (car, cdr) = car_and_cdr(template).filter(|(car, _)| !marks.contains(car))?;
        let rest = [with_stack(|| self.quasiquoted(&cdr))?];
        match operands("unquote-splicing", car) {
            Some(spliced) => self.build("(append $0 $1)", &[spliced, &rest]),
            None => {
                let first = [with_stack(|| self.quasiquoted(car))?];
                self.build("(cons $0 $1)", &[&first, &rest])
            }
        }
    }
}

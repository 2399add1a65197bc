//! Walks a Scheme program's expressions, and changes them as a mistaken interpreter would.

use super::macros::Macro;
use crate::Mistake::*;
use crate::catalogue::Mistakes;
use konform_spec::limits::with_stack;
use konform_spec::scheme::read::{Data, Datum, DatumKind};
use std::collections::HashMap;

/// How many pieces of syntax a program's macros may match and build. A use beyond that is left to
/// the reference expander, which has limits and messages of its own.
const FUEL: usize = 1_000_000;

/// How deep uses of macros may nest in what other uses gave, under the same terms.
const DEPTH: usize = 1_000;

pub struct Rewriter {
    mistakes: Mistakes,
    macros: HashMap<String, Macro>,
    fuel: usize,
    depth: usize,
}

impl Rewriter {
    pub fn new(mistakes: Mistakes) -> Self {
        Self { mistakes, macros: HashMap::new(), fuel: FUEL, depth: 0 }
    }

    pub fn expression(&mut self, datum: &mut Datum) {
        self.depth += 1;
        while let Some(expansion) = self.expand(datum) {
            *datum = expansion;
        }
        if let DatumKind::List(items) = &mut datum.kind {
            with_stack(|| self.form(items));
        }
        self.depth -= 1;
    }

    fn expand(&mut self, datum: &Datum) -> Option<Datum> {
        let DatumKind::List(items) = &datum.kind else { return None };
        let rules = self.macros.get(items.first()?.as_symbol()?)?;
        let is_due = self.mistakes.contains(UnhygienicMacros) && self.depth < DEPTH;
        is_due.then(|| rules.expand(datum, &mut self.fuel))?
    }

    fn form(&mut self, items: &mut [Datum]) {
        let head = items.first().and_then(Datum::as_symbol).unwrap_or_default().to_owned();
        match &*head {
            _ if self.macros.contains_key(&head) => {}
            "quote" | "quasiquote" | "import" | "define-record-type" | "syntax-error" => {}
            "define-syntax" => self.define_macro(after(1, items)),
            "define-syntax-rule" => self.macros.extend(Macro::of_one_rule(after(1, items))),
            "let-syntax" | "letrec-syntax" => self.with_macros(items),
            "lambda" | "λ" | "define" | "define-values" | "set!" | "receive" | "let/cc"
            | "let/ec" => self.each(after(2, items)),
            "if" | "and" | "or" | "when" | "unless" | "begin" | "begin0" | "delay" | "catch"
            | "delay-force" | "cons-stream" | "assert" => self.each(after(1, items)),
            "let" | "let*" | "letrec" | "letrec*" | "let-values" | "let*-values" | "fluid-let"
            | "parameterize" => self.binding_form(&head, items),
            "do" => {
                self.clauses(1, inside(items.get_mut(1)));
                self.each(inside(items.get_mut(2)));
                self.each(after(3, items));
            }
            "cond" => self.clauses(0, after(1, items)),
            "case-lambda" => self.clauses(1, after(1, items)),
            "case" => {
                self.each(items.get_mut(1..2).unwrap_or_default());
                self.clauses(1, after(2, items));
            }
            "guard" => {
                self.clauses(0, after(1, inside(items.get_mut(1))));
                self.each(after(2, items));
            }
            _ => self.call(items),
        }
    }

    fn call(&mut self, parts: &mut [Datum]) {
        self.each(parts);
        if self.mistakes.contains(CallccKeepsOldOperand) {
            for part in parts.iter_mut().filter(|part| matches!(part.kind, DatumKind::List(_))) {
                let keep = symbol("keeping-the-first-value");
                let inner = std::mem::replace(part, keep.clone());
                *part = DatumKind::List(Data(vec![keep, inner])).into();
            }
        }
    }

    fn binding_form(&mut self, head: &str, items: &mut [Datum]) {
        let is_named = items.get(1).is_some_and(|second| second.as_symbol().is_some());
        if head == "let" && !is_named && self.mistakes.contains(SchemeLetAsLetStar) {
            items[0] = symbol("let*");
        }
        let bindings = 1 + usize::from(is_named);
        self.clauses(1, inside(items.get_mut(bindings)));
        self.each(after(bindings + 1, items));
    }

    fn with_macros(&mut self, items: &mut [Datum]) {
        let outside = self.macros.clone();
        for binding in inside(items.get_mut(1)) {
            self.define_macro(inside(Some(binding)));
        }
        self.each(after(2, items));
        self.macros = outside;
    }

    fn define_macro(&mut self, definition: &[Datum]) {
        if let [name, rules] = definition
            && let Some(name) = name.as_symbol()
        {
            self.macros.insert(name.to_owned(), Macro::new(rules).unwrap_or_default());
        }
    }

    fn each(&mut self, expressions: &mut [Datum]) {
        expressions.iter_mut().for_each(|expression| self.expression(expression));
    }

    /// Lists in which the expressions start at the place `first`.
    fn clauses(&mut self, first: usize, clauses: &mut [Datum]) {
        clauses.iter_mut().for_each(|clause| self.each(after(first, inside(Some(clause)))));
    }
}

fn after(count: usize, items: &mut [Datum]) -> &mut [Datum] {
    items.get_mut(count..).unwrap_or_default()
}

/// The items of a list, and of anything else none.
fn inside(datum: Option<&mut Datum>) -> &mut [Datum] {
    match datum.map(|datum| &mut datum.kind) {
        Some(DatumKind::List(items)) => items,
        _ => &mut [],
    }
}

fn symbol(name: &str) -> Datum {
    DatumKind::Symbol(name.to_owned()).into()
}

//! Rewrites `match` and `pmatch`.
//!
//! A pattern becomes a list of steps, each of which tests or binds something and holds the next
//! inside it. A clause is then an expression that gives false, or a thunk of its body. So a failure
//! needs no continuation, and the body that is chosen runs in tail position.

use super::{Expanded, Expander, Form, Shape, Special, Syntax};
use crate::diagnostic::Diagnostic;
use std::slice::from_ref;

/// Patterns of Racket's that are lacking. Each would otherwise pass for a list of patterns.
const LACKING: [&str; 13] = [
    "hash-table",
    "hash",
    "regexp",
    "pregexp",
    "list-no-order",
    "mcons",
    "mlist",
    "struct",
    "struct*",
    "$",
    "set!",
    "get!",
    "var",
];

/// How a part of a pattern is to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// A name is a variable.
    Plain,
    /// A name is itself, and a comma goes back to `Plain`.
    Quasi,
    /// As `Quasi`, but with `_` for anything, and no ellipsis.
    Pmatch,
}

/// A template whose last hole is for the steps that follow, and its other holes.
struct Step(&'static str, Vec<Vec<Syntax>>);

/// The steps of one pattern, and the variables that they bind.
#[derive(Default)]
struct Steps {
    steps: Vec<Step>,
    variables: Vec<Syntax>,
}

impl Expander {
    pub(super) fn match_clauses(&mut self, form: Form) -> Expanded<Syntax> {
        let is_title =
            |syntax: &Syntax| form.special == Special::Pmatch && syntax.as_list().is_none();
        let (subject, clauses) = match form.operands {
            [subject, title, clauses @ ..] if is_title(title) => (subject, clauses),
            [subject, clauses @ ..] => (subject, clauses),
            [] => return Err(form.malformed()),
        };
        let value = self.temporary(form.span, "value");
        let tries = clauses.iter().map(|clause| self.match_clause(form, clause, &value));
        let tries: Vec<Syntax> = tries.collect::<Expanded<_>>()?;
        let who = [self.library_word(form.span, &form.special.to_string())];
        let template = r#"(let (($0 $1)) ((or $2 (error '$3 "no matching clause for" $0))))"#;
        Ok(self.fill(form.span, template, &[&value, from_ref(subject), &tries, &who]))
    }

    fn match_clause(&mut self, form: Form, clause: &Syntax, value: &[Syntax]) -> Expanded<Syntax> {
        let Some([pattern, body @ ..]) = clause.as_list().filter(|items| items.len() > 1) else {
            return Err(form.expected("a pattern and a body, in brackets,", clause));
        };
        let is_pmatch = form.special == Special::Pmatch;
        let mut matcher = Matcher { expander: self, form, found: Steps::default() };
        match (matcher.operation(pattern), is_pmatch) {
            (_, false) => matcher.pattern(pattern, value, Notation::Plain)?,
            _ if matcher.expander.is_keyword(pattern, "else") => {}
            (Some((head, [inner])), _) if head == "quasiquote" => {
                matcher.pattern(inner, value, Notation::Pmatch)?
            }
            (Some((head, [inner])), _) if head == "quote" && matcher.unquoted(inner).is_none() => {
                matcher.literal(inner, value)
            }
            _ => matcher.pattern(pattern, value, Notation::Pmatch)?,
        }
        let body = match (body, matcher.operation(&body[0])) {
            ([when, test, rest @ ..], _) if matcher.expander.is_keyword(when, "#:when") => {
                matcher.step("(and $0 $1)", &[from_ref(test)]);
                rest
            }
            ([_, rest @ ..], Some((head, tests))) if is_pmatch && head == "guard" => {
                matcher.step("(and $0 $1)", &[tests]);
                rest
            }
            ([escape, ..], Some((head, _))) if head == "=>" => return Err(lacking(escape, &head)),
            _ => body,
        };
        let steps = matcher.found.steps;
        let thunk = self.fill(clause.span, "(lambda () $0)", &[body]);
        Ok(self.around(steps, thunk))
    }

    fn around(&mut self, steps: Vec<Step>, innermost: Syntax) -> Syntax {
        let span = innermost.span;
        steps.into_iter().rfold(innermost, |inner, Step(template, holes)| {
            let holes = holes.iter().map(Vec::as_slice).chain([from_ref(&inner)]);
            self.fill(span, template, &Vec::from_iter(holes))
        })
    }
}

/// Goes through one pattern from the left. A `value` is always an identifier, in a hole's slice.
struct Matcher<'e, 's> {
    expander: &'e mut Expander,
    form: Form<'s>,
    found: Steps,
}

impl Matcher<'_, '_> {
    fn pattern(&mut self, pattern: &Syntax, value: &[Syntax], notation: Notation) -> Expanded<()> {
        let (form, found) = (self.form, std::mem::take(&mut self.found));
        self.found = self.expander.nested(pattern.span, |expander| {
            let mut matcher = Matcher { expander, form, found };
            matcher.one_level(pattern, value, notation).map(|()| matcher.found)
        })?;
        Ok(())
    }

    fn one_level(
        &mut self,
        pattern: &Syntax,
        value: &[Syntax],
        notation: Notation,
    ) -> Expanded<()> {
        let is = |word| self.expander.is_keyword(pattern, word);
        match (&pattern.shape, notation) {
            (Shape::Ident(_), Notation::Plain | Notation::Pmatch) if is("_") || is("__") => {}
            (Shape::Ident(_), Notation::Plain) if self.repetition(pattern).is_some() => {
                return Err(self.form.expected("a pattern before the ellipsis", pattern));
            }
            (Shape::Ident(_), Notation::Plain) => self.bind(pattern, value),
            (Shape::Ident(_) | Shape::Atom(_), _) => self.literal(pattern, value),
            (Shape::Vector(items), _) => self.vector(items, value, notation)?,
            (_, Notation::Plain) if let Some((head, operands)) = self.operation(pattern) => {
                self.compound(pattern, &head, operands, value)?
            }
            _ => {
                let (items, tail) = pattern.parts();
                self.list(items, tail, value, notation)?
            }
        }
        Ok(())
    }

    /// A list that starts with a name. Racket's operators come first, and then, as in Guile's
    /// `match`, the name is the pattern of the first item.
    fn compound(
        &mut self,
        pattern: &Syntax,
        head: &str,
        operands: &[Syntax],
        value: &[Syntax],
    ) -> Expanded<()> {
        let plain = Notation::Plain;
        match (head, operands) {
            ("quote", [datum]) => self.literal(datum, value),
            ("quasiquote", [inner]) => self.pattern(inner, value, Notation::Quasi)?,
            ("list", items) => self.list(items, None, value, plain)?,
            ("cons", [items @ .., tail]) if items.len() == 1 => {
                self.list(items, Some(tail), value, plain)?
            }
            ("list-rest" | "list*", [items @ .., tail]) => {
                self.list(items, Some(tail), value, plain)?
            }
            ("vector", items) => self.vector(items, value, plain)?,
            ("box", [inner]) => {
                self.step("(and (box? $0) $1)", &[value]);
                let content = self.part("(unbox $0)", &[value]);
                self.pattern(inner, &content, plain)?
            }
            ("==", [expected]) => {
                self.step("(and (equal? $0 $1) $2)", &[value, from_ref(expected)])
            }
            ("?", [predicate, all @ ..]) => {
                self.step("(and ($0 $1) $2)", &[from_ref(predicate), value]);
                all.iter().try_for_each(|inner| self.pattern(inner, value, plain))?
            }
            ("app" | "=", [procedure, inner]) => {
                let result = self.part("($0 $1)", &[from_ref(procedure), value]);
                self.pattern(inner, &result, plain)?
            }
            ("and", all) => all.iter().try_for_each(|inner| self.pattern(inner, value, plain))?,
            ("or", choices) => self.either(choices, value)?,
            ("not", all) => {
                for inner in all {
                    let steps = self.apart(inner, value, plain)?.steps;
                    let truth = self.expander.fill(inner.span, "#t", &[]);
                    let matches = self.expander.around(steps, truth);
                    self.step("(and (not $0) $1)", &[&[matches]]);
                }
            }
            ("quote" | "quasiquote" | "cons" | "list-rest" | "list*" | "==" | "?" | "app", _) => {
                return Err(self.form.expected(&format!("other operands for `{head}`"), pattern));
            }
            ("unquote" | "unquote-splicing", _) => {
                return Err(Diagnostic::syntax(
                    pattern.span,
                    "this comma is outside any backquote",
                )
                .with_help("put a backquote before the pattern, or use `pmatch`"));
            }
            _ if LACKING.contains(&head) => return Err(lacking(pattern, head)),
            _ => self.variant_or_list(pattern, head, value)?,
        }
        Ok(())
    }

    fn variant_or_list(&mut self, pattern: &Syntax, head: &str, value: &[Syntax]) -> Expanded<()> {
        let (items, span) = (pattern.parts().0, pattern.span);
        let name = self.expander.builder.symbol(head);
        let Some(datatype) = self.expander.datatypes.owner(name) else {
            return self.list(items, None, value, Notation::Plain);
        };
        let datatype = self.expander.builder.program.symbols().name(datatype).to_owned();
        let datatype = [self.expander.library_word(span, &datatype)];
        self.step("(and (eq? (%variant $0 '$1) '$2) $3)", &[value, &datatype, &items[..1]]);
        let count = self.expander.numeral(span, items.len() - 1);
        for (index, field) in items[1..].iter().enumerate() {
            let index = self.expander.numeral(span, index);
            let content = self.part("(%variant-field $0 $1 $2)", &[value, &count, &index]);
            self.pattern(field, &content, Notation::Plain)?;
        }
        Ok(())
    }

    fn vector(&mut self, items: &[Syntax], value: &[Syntax], notation: Notation) -> Expanded<()> {
        self.step("(and (vector? $0) $1)", &[value]);
        let list = self.part("(vector->list $0)", &[value]);
        self.list(items, None, &list, notation)
    }

    fn list(
        &mut self,
        mut items: &[Syntax],
        tail: Option<&Syntax>,
        value: &[Syntax],
        notation: Notation,
    ) -> Expanded<()> {
        let (mut rest, mut runs) = (value.to_vec(), Vec::new());
        let is_quasi = notation != Notation::Plain;
        loop {
            self.expander.spend(1, self.form.span)?;
            let spliced = items.first().and_then(|first| self.operation(first));
            match (items, tail) {
                // `,x` is the list `(unquote x)`, and `(a . ,x)` is `(a unquote x)`.
                ([comma, inner], None)
                    if is_quasi && self.expander.is_keyword(comma, "unquote") =>
                {
                    break self.pattern(inner, &rest, Notation::Plain)?;
                }
                ([first, later @ ..], _)
                    if let Some((head, [inner])) = spliced
                        && is_quasi
                        && head == "unquote-splicing" =>
                {
                    if !later.is_empty() || tail.is_some() {
                        return Err(self.form.expected("nothing after `,@`", first));
                    }
                    break self.pattern(inner, &rest, Notation::Plain)?;
                }
                ([item, dots, later @ ..], _)
                    if let Some(least) = self.repetition(dots)
                        && notation != Notation::Pmatch =>
                {
                    let (rows, variables, after) = self.run(item, least, &rest, notation)?;
                    runs.push((rows, variables));
                    (items, rest) = (later, after.into());
                }
                ([item, later @ ..], _) => {
                    self.step("(and (pair? $0) $1)", &[&rest]);
                    let first = self.part("(car $0)", &[&rest]);
                    self.pattern(item, &first, notation)?;
                    (items, rest) = (later, self.part("(cdr $0)", &[&rest]).into());
                }
                ([], Some(tail)) => break self.pattern(tail, &rest, notation)?,
                ([], None) => break self.step("(and (null? $0) $1)", &[&rest]),
            }
        }
        // A run may be tried at many lengths, so its lists are made only once the rest has matched.
        for (rows, variables) in runs {
            for (index, variable) in variables.iter().enumerate() {
                let index = self.expander.numeral(variable.span, index);
                let column = self.part("(%column $0 $1)", &[&rows, &index]);
                self.bind(variable, &column);
            }
        }
        Ok(())
    }

    /// An item and its ellipsis. Gives the name of the rows that it matches, the variables of each
    /// row, and the name of what follows the run.
    fn run(
        &mut self,
        item: &Syntax,
        least: usize,
        value: &[Syntax],
        notation: Notation,
    ) -> Expanded<([Syntax; 1], Vec<Syntax>, [Syntax; 1])> {
        let span = item.span;
        let [each, rows, after] =
            ["item", "rows", "rest"].map(|it| self.expander.temporary(span, it));
        let Steps { steps, variables } = self.apart(item, &each, notation)?;
        let row = self.expander.fill(span, "(list $0)", &[&variables]);
        let (row, least) = ([self.expander.around(steps, row)], self.expander.numeral(span, least));
        let template = "(%match-run (lambda ($0) $1) $2 $3 (lambda ($4 $5) $6))";
        self.step(template, &[&each, &row, &least, value, &rows, &after]);
        Ok((rows, variables, after))
    }

    fn either(&mut self, choices: &[Syntax], value: &[Syntax]) -> Expanded<()> {
        let go_on = self.expander.temporary(self.form.span, "go-on");
        let (mut tries, mut shared) = (Vec::new(), None::<Vec<Syntax>>);
        for choice in choices {
            let Steps { steps, variables } = self.apart(choice, value, Notation::Plain)?;
            let shared = shared.get_or_insert_with(|| variables.clone());
            if shared.len() != variables.len() || !variables.iter().all(|it| has(shared, it)) {
                return Err(self.form.expected("the same variables in each choice", choice));
            }
            let call = self.expander.fill(choice.span, "($0 $1)", &[&go_on, shared]);
            tries.push(self.expander.around(steps, call));
        }
        let shared = shared.unwrap_or_default();
        let params: Vec<Syntax> =
            shared.iter().flat_map(|it| self.expander.temporary(it.span, "choice")).collect();
        self.step("(let (($0 (lambda ($1) $3))) (or $2))", &[&go_on, &params, &tries]);
        shared
            .iter()
            .zip(&params)
            .for_each(|(variable, param)| self.bind(variable, from_ref(param)));
        Ok(())
    }

    /// The steps of a pattern by itself.
    fn apart(&mut self, pattern: &Syntax, value: &[Syntax], notation: Notation) -> Expanded<Steps> {
        let mut matcher =
            Matcher { expander: self.expander, form: self.form, found: Steps::default() };
        matcher.pattern(pattern, value, notation).map(|()| matcher.found)
    }

    /// A variable that stands twice must match equal values.
    fn bind(&mut self, variable: &Syntax, value: &[Syntax]) {
        if has(&self.found.variables, variable) {
            return self.step("(and (equal? $0 $1) $2)", &[from_ref(variable), value]);
        }
        self.found.variables.push(variable.clone());
        self.step("(let (($0 $1)) $2)", &[from_ref(variable), value]);
    }

    fn literal(&mut self, datum: &Syntax, value: &[Syntax]) {
        let template = match datum.shape {
            Shape::Ident(_) => "(and (eq? $0 '$1) $2)",
            _ => "(and (equal? $0 '$1) $2)",
        };
        self.step(template, &[value, from_ref(datum)]);
    }

    /// Names the value of an expression.
    fn part(&mut self, template: &str, holes: &[&[Syntax]]) -> [Syntax; 1] {
        let name = self.expander.temporary(self.form.span, "part");
        let expression = [self.expander.fill(self.form.span, template, holes)];
        self.step("(let (($0 $1)) $2)", &[&name, &expression]);
        name
    }

    fn step(&mut self, template: &'static str, holes: &[&[Syntax]]) {
        self.found.steps.push(Step(template, holes.iter().map(|hole| hole.to_vec()).collect()));
    }

    /// The spelling of the name that a list starts with, and its other items. As in Racket, the
    /// names of patterns are not hidden by variables.
    fn operation<'p>(&self, syntax: &'p Syntax) -> Option<(String, &'p [Syntax])> {
        let [head, operands @ ..] = syntax.as_list()? else { return None };
        Some((self.expander.spelling(head.as_ident()?).to_owned(), operands))
    }

    /// What follows the comma, if this starts with one.
    fn unquoted<'p>(&self, syntax: &'p Syntax) -> Option<&'p [Syntax]> {
        self.operation(syntax).filter(|(head, _)| head == "unquote").map(|(_, inner)| inner)
    }

    /// The least number of items that an ellipsis stands for: `...`, `___`, or as in `..2`.
    fn repetition(&self, syntax: &Syntax) -> Option<usize> {
        match self.expander.spelling(syntax.as_ident()?) {
            "..." | "___" => Some(0),
            other => other.strip_prefix("..").or(other.strip_prefix("__"))?.parse().ok(),
        }
    }
}

fn has(variables: &[Syntax], wanted: &Syntax) -> bool {
    variables.iter().any(|variable| variable.as_ident() == wanted.as_ident())
}

fn lacking(syntax: &Syntax, head: &str) -> Diagnostic {
    Diagnostic::syntax(syntax.span, format!("`{head}` is not supported in a `match`"))
}

//! Parses a program by recursive descent, admitting only the forms of one language.

use super::ast::{Expr, Kind, ListStyle, Name, Procedure, Side};
use super::{ALPHABET, Form, Operator, Profile};
use crate::diagnostic::{Diagnostic, Span};
use crate::language::{self, missing_form};
use crate::limits::with_stack;
use crate::syntax::{Cursor, Parsed, SyntaxError, Token, parse_integer};
use std::collections::HashMap;
use std::slice;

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
    let cursor = Cursor::new(source, start, ALPHABET);
    let mut parser = Parser { profile, cursor, rebound: HashMap::new(), foreign: None };
    parser.program().map_err(|error| match parser.foreign {
        Some((form, span)) if !error.incomplete => parser.lacks(form, span),
        _ => error,
    })
}

const CALLS_ONLY: &str = "parentheses always make a call, `(E E)`: add the operand, or remove them";

struct Parser<'a> {
    profile: &'a Profile,
    cursor: Cursor<'a>,
    /// For each form whose first word the program has taken as a name, the bindings in scope.
    rebound: HashMap<Form, usize>,
    /// The latest unbound variable that starts a form in other languages. If the text turns out
    /// not to parse, that form is what was meant.
    foreign: Option<(Form, Span)>,
}

impl Parser<'_> {
    fn program(&mut self) -> Parsed<Expr> {
        let program = self.expr()?;
        if self.cursor.token() == Token::End {
            return Ok(program);
        }
        let mut error = self.cursor.expected("the end of the program");
        let help = match (&*program.kind, self.cursor.text()) {
            (_, "-" | "+" | "*") => "an operator comes before its operands, as in `-(a, b)`",
            (Kind::Variable(_), "(") => "a call has its procedure inside the parentheses: `(f x)`",
            _ => "a program is a single expression, and this one is already complete",
        };
        error.diagnostic.help.get_or_insert_with(|| help.to_owned());
        Err(error)
    }

    fn expr(&mut self) -> Parsed<Expr> {
        match (self.cursor.token(), Form::starting_with(self.cursor.text())) {
            (Token::Number, _) => self.number(),
            (Token::Word, Some(form)) if self.is_variable(form) => self.variable(),
            (Token::Word, Some(form)) if !self.profile.admits(form) => {
                self.foreign = Some((form, self.cursor.span()));
                self.variable()
            }
            (_, Some(form)) => with_stack(|| self.form(form)),
            (Token::Word, None) if !self.at_reserved() => self.variable(),
            _ => Err(self.cursor.expected("an expression")),
        }
    }

    fn form(&mut self, form: Form) -> Parsed<Expr> {
        self.require(form)?;
        if form == Form::Booleans {
            return Ok(self.cursor.leaf(Kind::Boolean(self.cursor.at("true"))));
        }
        self.cursor.open(form.shape())?;
        let kind = match form {
            Form::Operator(operator) => self.operation(operator),
            Form::If => self.conditional(),
            Form::Let => self.let_form(),
            Form::Proc => self.proc_form(),
            Form::Call => self.call(),
            Form::Letrec => self.letrec(),
            Form::Begin => self.begin(),
            Form::Set => self.set(),
            Form::Setleft => self.set_side(Side::Left),
            Form::Setright => self.set_side(Side::Right),
            Form::List => self.cursor.expect("(").and_then(|()| self.list(ListStyle::Word, ")")),
            Form::Brackets => self.list(ListStyle::Brackets, "]"),
            Form::Try => self.try_form(),
            Form::Raise => self.expr().map(Kind::Raise),
            Form::Letcc => self.letcc(),
            Form::Throwcc => Ok(Kind::Throwcc { continuation: self.expr()?, value: self.expr()? }),
            Form::Fork => Ok(Kind::Fork { procedure: self.expr()?, argument: self.expr()? }),
            _ => unreachable!("no token starts {form:?}"),
        }?;
        Ok(self.cursor.close(kind))
    }

    fn number(&mut self) -> Parsed<Expr> {
        let span = self.cursor.span();
        let (message, help) = match self.cursor.rest().chars().next() {
            Some('.') => ("a number cannot have a decimal point", "every number is an integer"),
            Some(next) if next.is_alphabetic() => (
                "this number runs into a name",
                "put a space after the number; a name must start with a letter",
            ),
            _ => {
                let number = parse_integer(self.cursor.text(), span)?;
                return Ok(self.cursor.leaf(Kind::Number(number)));
            }
        };
        Err(Diagnostic::syntax(span, message).with_help(help).into())
    }

    fn variable(&mut self) -> Parsed<Expr> {
        let name = self.name()?;
        Ok(Expr::at(name.span, Kind::Variable(name)))
    }

    fn operation(&mut self, operator: Operator) -> Parsed<Kind> {
        self.cursor.expect("(")?;
        let mut operands = Vec::new();
        while operands.len() < operator.arity() {
            operands.push(if operands.is_empty() { self.expr()? } else { self.after(",")? });
        }
        self.cursor.expect(")")?;
        Ok(Kind::Operation { operator, operands })
    }

    fn list(&mut self, style: ListStyle, close: &str) -> Parsed<Kind> {
        let mut elements = Vec::new();
        while self.cursor.more_items(elements.len(), close)? {
            let element = self.expr()?;
            if !matches!(*element.kind, Kind::Number(_)) {
                self.require_at(Form::AnyElements, element.span)?;
            }
            elements.push(element);
        }
        Ok(Kind::List { style, elements })
    }

    fn conditional(&mut self) -> Parsed<Kind> {
        Ok(Kind::If {
            test: self.expr()?,
            then: self.after("then")?,
            otherwise: self.after("else")?,
        })
    }

    fn let_form(&mut self) -> Parsed<Kind> {
        let (mut names, mut values) = (Vec::new(), Vec::new());
        while self.more_bindings(names.len(), "=", Form::ManyBindings)? {
            names.push(self.name()?);
            values.push(self.after("=")?);
        }
        let body = self.body(&names)?;
        Ok(Kind::Let { bindings: names.into_iter().zip(values).collect(), body })
    }

    fn letrec(&mut self) -> Parsed<Kind> {
        let mut procedures = Vec::new();
        while self.more_bindings(procedures.len(), "(", Form::ManyProcedures)? {
            let name = self.name()?;
            self.bind(&name);
            let params = self.params()?;
            self.cursor.expect("=")?;
            procedures.push((name, Procedure { body: self.body(&params)?, params }));
        }
        self.profile.duplicates.check(procedures.iter().map(|(name, _)| name))?;
        let body = self.expr()?;
        procedures.iter().for_each(|(name, _)| self.unbind(name));
        Ok(Kind::Letrec { procedures, body })
    }

    /// Whether a binding, which is a name and then `mark`, follows the `count` already read.
    /// If not, takes the `in`. Any count but one needs the form `many`.
    fn more_bindings(&mut self, count: usize, mark: &str, many: Form) -> Parsed<bool> {
        if self.cursor.at("in") {
            if count == 0 {
                self.require(many)?;
            }
            self.cursor.advance();
            return Ok(false);
        }
        if count > 0 {
            let starts_binding = self.cursor.token() == Token::Word
                && self.cursor.peek() == mark
                && (mark == "=" || !self.at_reserved());
            let might_go_on = self.profile.admits(many) && self.cursor.peek().is_empty();
            if !starts_binding {
                let mut error = self.cursor.expected("`in`");
                error.incomplete |= might_go_on && self.cursor.token() == Token::Word;
                return Err(error);
            }
            self.require(many)?;
        }
        Ok(true)
    }

    fn proc_form(&mut self) -> Parsed<Kind> {
        let params = self.params()?;
        Ok(Kind::Proc(Procedure { body: self.body(&params)?, params }))
    }

    fn params(&mut self) -> Parsed<Vec<Name>> {
        self.cursor.expect("(")?;
        let mut params = Vec::new();
        while !self.cursor.at(")") {
            if !params.is_empty() {
                if self.cursor.at(",") {
                    self.require(Form::CommaParameters)?;
                    self.cursor.advance();
                } else if self.cursor.token() != Token::Word || self.at_reserved() {
                    return Err(self.cursor.expected("`)`"));
                }
                self.require(Form::ManyParameters)?;
            }
            params.push(self.name()?);
        }
        if params.is_empty() {
            self.require(Form::ManyParameters)?;
        }
        self.cursor.advance();
        Ok(params)
    }

    fn call(&mut self) -> Parsed<Kind> {
        let operator = self.expr()?;
        let mut operands = Vec::new();
        while !self.cursor.at(")") {
            if !operands.is_empty() && !self.at_expr() {
                return Err(self.cursor.expected("`)`"));
            }
            if !operands.is_empty() {
                self.require(Form::ManyParameters)?;
            }
            operands.push(self.expr()?);
        }
        if operands.is_empty() && !self.profile.admits(Form::ManyParameters) {
            let mut error = self.lacks(Form::ManyParameters, self.cursor.span());
            error.diagnostic.help = Some(CALLS_ONLY.to_owned());
            return Err(error);
        }
        self.cursor.advance();
        Ok(Kind::Call { operator, operands })
    }

    fn begin(&mut self) -> Parsed<Kind> {
        let mut statements = vec![self.expr()?];
        while self.cursor.eat(";") {
            statements.push(self.expr()?);
        }
        if !self.cursor.eat("end") {
            return Err(self.cursor.expected("`;` or `end`"));
        }
        Ok(Kind::Begin(statements))
    }

    fn set(&mut self) -> Parsed<Kind> {
        Ok(Kind::Set { name: self.name()?, value: self.after("=")? })
    }

    fn set_side(&mut self, side: Side) -> Parsed<Kind> {
        Ok(Kind::SetSide { side, pair: self.expr()?, value: self.after("=")? })
    }

    fn try_form(&mut self) -> Parsed<Kind> {
        let body = self.expr()?;
        self.cursor.expect("catch")?;
        self.cursor.expect("(")?;
        let name = self.name()?;
        self.cursor.expect(")")?;
        Ok(Kind::Try { body, handler: self.body(slice::from_ref(&name))?, name })
    }

    fn letcc(&mut self) -> Parsed<Kind> {
        let name = self.name()?;
        self.cursor.expect("in")?;
        Ok(Kind::Letcc { body: self.body(slice::from_ref(&name))?, name })
    }

    /// A token and then an expression.
    fn after(&mut self, token: &str) -> Parsed<Expr> {
        self.cursor.expect(token)?;
        self.expr()
    }

    /// An expression in the scope of `names`.
    fn body(&mut self, names: &[Name]) -> Parsed<Expr> {
        self.profile.duplicates.check(names)?;
        names.iter().for_each(|name| self.bind(name));
        let body = self.expr()?;
        names.iter().for_each(|name| self.unbind(name));
        Ok(body)
    }

    fn bind(&mut self, name: &Name) {
        if let Some(form) = Form::starting_with(&name.text) {
            *self.rebound.entry(form).or_default() += 1;
            // An earlier procedure of a `letrec` may have mentioned the name.
            self.foreign.take_if(|(foreign, _)| *foreign == form);
        }
    }

    fn unbind(&mut self, name: &Name) {
        if let Some(form) = Form::starting_with(&name.text) {
            *self.rebound.entry(form).or_default() -= 1;
        }
    }

    /// Whether the word here, which could start `form`, is a variable that is in scope.
    fn is_variable(&self, form: Form) -> bool {
        self.rebound.get(&form).is_some_and(|&bindings| bindings > 0)
            || self.profile.environment.contains_key(self.cursor.text())
    }

    fn name(&mut self) -> Parsed<Name> {
        self.cursor.name(self.at_reserved())
    }

    fn at_reserved(&self) -> bool {
        self.cursor.token() == Token::Word && self.profile.reserves(self.cursor.text())
    }

    fn at_expr(&self) -> bool {
        match self.cursor.token() {
            Token::Number => true,
            Token::Word if !self.at_reserved() => true,
            _ => Form::starting_with(self.cursor.text()).is_some(),
        }
    }

    fn require(&self, form: Form) -> Parsed<()> {
        self.require_at(form, self.cursor.span())
    }

    fn require_at(&self, form: Form, span: Span) -> Parsed<()> {
        if self.profile.admits(form) { Ok(()) } else { Err(self.lacks(form, span)) }
    }

    fn lacks(&self, form: Form, span: Span) -> SyntaxError {
        lacks(self.profile, form, span).into()
    }
}

/// The error for a form that the language does not have.
pub(super) fn lacks(profile: &Profile, form: Form, span: Span) -> Diagnostic {
    let admitted = |other| Some(&language::Profile::eopl(other)?.forms);
    missing_form(form, form.shape(), span, &profile.forms, admitted)
}

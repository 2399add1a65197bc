//! Parses programs by recursive descent, admitting only the forms of one language.

use super::ast::{Expr, Kind, Name, Procedure, Program};
use super::{Form, Profile, SCANNER};
use crate::diagnostic::{Diagnostic, Span};
use crate::language::{self, missing_form};
use crate::limits::with_stack;
use crate::syntax::{Cursor, Parsed, SyntaxError, Token};
use rustc_hash::FxHashSet;

/// The programs of a text, as far as it has any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Programs {
    /// The programs before the error, or all of them.
    pub programs: Vec<Program>,
    /// The first syntax error.
    pub error: Option<SyntaxError>,
}

/// The trees of a text's programs.
pub fn parse(profile: &Profile, source: &str) -> Programs {
    parse_from(profile, source, 0, [])
}

/// Parses from the byte `start`, where the `globals` may already be defined.
pub(super) fn parse_from<'g>(
    profile: &Profile,
    source: &str,
    start: usize,
    globals: impl IntoIterator<Item = &'g str>,
) -> Programs {
    let cursor = Cursor::new(source, start, &SCANNER);
    let rebound = globals.into_iter().filter_map(Form::starting_with).collect();
    let mut parser = Parser { profile, cursor, rebound, foreign: None };
    let mut programs = Vec::new();
    while parser.cursor.token() != Token::End {
        match parser.program() {
            Ok(program) => programs.push(program),
            Err(error) => return Programs { programs, error: Some(error) },
        }
    }
    Programs { programs, error: None }
}

struct Parser<'a> {
    profile: &'a Profile,
    cursor: Cursor<'a>,
    /// The forms whose first words the text has bound as names so far.
    rebound: FxHashSet<Form>,
    /// The latest variable that was never bound and starts a form in other languages. If the
    /// program turns out not to parse, that form is what was meant.
    foreign: Option<(Form, Span)>,
}

impl Parser<'_> {
    fn program(&mut self) -> Parsed<Program> {
        let program = if self.cursor.at("define") && self.at_reserved() {
            self.cursor.advance();
            self.binding().map(|(name, value)| Program::Define(name, value))
        } else {
            self.expr().map(Program::Eval)
        };
        let foreign = self.foreign.take();
        // Programs have no separator, so `atomic 1` would otherwise pass for two of them.
        let cut_short = |word: Span| {
            word == self.cursor.previous()
                && self.cursor.line_goes_on()
                && !self.cursor.at("define")
        };
        match (foreign, program) {
            (Some((form, word)), Ok(_)) if cut_short(word) => Err(self.lacks(form, word)),
            (Some((form, word)), Err(error)) if !error.incomplete => Err(self.lacks(form, word)),
            (_, program) => program,
        }
    }

    fn expr(&mut self) -> Parsed<Expr> {
        match (self.cursor.token(), Form::starting_with(self.cursor.text())) {
            (Token::Number, _) => self.number(),
            (Token::Word, form) if !self.at_reserved() => {
                let name = self.name()?;
                let unbound = form.filter(|form| !self.rebound.contains(form));
                self.foreign = unbound.map(|form| (form, name.span)).or(self.foreign);
                Ok(Expr::at(name.span, Kind::Variable(name)))
            }
            (_, Some(Form::Define)) => {
                let mut error = self.cursor.expected("an expression");
                let help = "`define` stands only at the top level; inside a program, use `let`";
                error.diagnostic.help = Some(help.to_owned());
                Err(error)
            }
            (_, Some(form)) => with_stack(|| self.form(form)),
            _ => {
                let mut error = self.cursor.expected("an expression");
                if self.cursor.at("(") {
                    error.diagnostic.help = Some(NO_PARENTHESES.to_owned());
                }
                Err(error)
            }
        }
    }

    fn form(&mut self, form: Form) -> Parsed<Expr> {
        if !self.profile.admits(form) {
            return Err(self.lacks(form, self.cursor.span()));
        }
        self.cursor.open(form.shape())?;
        let kind = match form {
            Form::Primitive(primitive) => Kind::Operation { primitive, operands: self.operands()? },
            Form::If => Kind::If {
                test: self.expr()?,
                then: self.after("then")?,
                otherwise: self.after("else")?,
            },
            Form::Let => Kind::Let { bindings: self.variables(Self::binding)?, body: self.expr()? },
            Form::Letrec => {
                Kind::Letrec { bindings: self.variables(Self::letrec_binding)?, body: self.expr()? }
            }
            Form::Proc => Kind::Proc(self.procedure()?),
            Form::Call => Kind::Call { operator: self.expr()?, operands: self.operands()? },
            Form::Block => self.block()?,
            Form::Set => Kind::Set { name: self.name()?, value: self.after("=")? },
            Form::Catch => {
                Kind::Catch { handlers: self.until_in(Self::handler)?, body: self.expr()? }
            }
            Form::Throw => Kind::Throw { name: self.name()?, operands: self.operands()? },
            Form::Atomic => Kind::Atomic(self.expr()?),
            Form::Define => unreachable!("a definition is not an expression"),
        };
        Ok(self.cursor.close(kind))
    }

    fn number(&mut self) -> Parsed<Expr> {
        let (message, help) = match self.cursor.text().parse() {
            _ if self.cursor.text().starts_with('-') => {
                ("a literal cannot be negative", "subtract it from zero, as in `-(0, 5)`")
            }
            Ok(number) => return Ok(self.cursor.leaf(Kind::Number(number))),
            Err(_) => ("this number does not fit in 32 bits", "the largest literal is 2147483647"),
        };
        Err(Diagnostic::syntax(self.cursor.span(), message).with_help(help).into())
    }

    fn operands(&mut self) -> Parsed<Vec<Expr>> {
        self.parenthesized(Self::expr)
    }

    fn procedure(&mut self) -> Parsed<Procedure> {
        let formals = self.parenthesized(Self::binder)?;
        self.profile.duplicates.check(&formals)?;
        Ok(Procedure { formals, body: self.expr()? })
    }

    fn parenthesized<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.cursor.expect("(")?;
        let mut items = Vec::new();
        while self.cursor.more_items(items.len(), ")")? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn block(&mut self) -> Parsed<Kind> {
        let mut statements = vec![self.expr()?];
        while !self.cursor.eat("}") {
            if !self.cursor.eat(";") {
                return Err(self.cursor.expected("`;` or `}`"));
            }
            statements.push(self.expr()?);
        }
        Ok(Kind::Block(statements))
    }

    fn variables(
        &mut self,
        binding: fn(&mut Self) -> Parsed<(Name, Expr)>,
    ) -> Parsed<Vec<(Name, Expr)>> {
        let bindings = self.until_in(binding)?;
        self.profile.duplicates.check(bindings.iter().map(|(name, _)| name))?;
        Ok(bindings)
    }

    /// Bindings, and the `in` after them.
    fn until_in<T>(&mut self, binding: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut bindings = Vec::new();
        while !self.cursor.eat("in") {
            let at_name = self.cursor.token() == Token::Word && !self.at_reserved();
            if !at_name && self.cursor.peek() != "=" {
                return Err(self.cursor.expected("a name or `in`"));
            }
            bindings.push(binding(self)?);
        }
        Ok(bindings)
    }

    fn binding(&mut self) -> Parsed<(Name, Expr)> {
        Ok((self.binder()?, self.after("=")?))
    }

    fn letrec_binding(&mut self) -> Parsed<(Name, Expr)> {
        let (name, value) = self.binding()?;
        if self.profile.is_concurrent() && !matches!(*value.kind, Kind::Proc(_)) {
            let message = "in a concurrent language, `letrec` binds only `proc` expressions";
            let help = "bind this value with a `let` around the `letrec`, or use `plcc-refcont`";
            return Err(Diagnostic::syntax(value.span, message).with_help(help).into());
        }
        Ok((name, value))
    }

    fn handler(&mut self) -> Parsed<(Name, Procedure)> {
        let name = self.name()?;
        self.cursor.expect("=")?;
        self.cursor.expect("handler")?;
        Ok((name, self.procedure()?))
    }

    /// A token and then an expression.
    fn after(&mut self, token: &str) -> Parsed<Expr> {
        self.cursor.expect(token)?;
        self.expr()
    }

    /// A variable's name where it is bound.
    fn binder(&mut self) -> Parsed<Name> {
        self.rebound.extend(Form::starting_with(self.cursor.text()));
        self.name()
    }

    fn name(&mut self) -> Parsed<Name> {
        self.cursor.name(self.at_reserved())
    }

    fn at_reserved(&self) -> bool {
        self.cursor.token() == Token::Word && self.profile.reserves(self.cursor.text())
    }

    fn lacks(&self, form: Form, span: Span) -> SyntaxError {
        lacks(self.profile, form, span).into()
    }
}

/// The error for a form that the language does not have.
pub(super) fn lacks(profile: &Profile, form: Form, span: Span) -> Diagnostic {
    let admitted = |other| Some(&language::Profile::plcc(other)?.forms);
    missing_form(form, form.shape(), span, &profile.forms, admitted)
}

const NO_PARENTHESES: &str =
    "a call starts with a dot, as in `.f(x)`, and braces group, as in `{x}`";

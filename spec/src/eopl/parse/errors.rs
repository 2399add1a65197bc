//! Says why a text does not parse, and what its writer may have meant.

use super::Parser;
use crate::diagnostic::{Diagnostic, Span};
use crate::eopl::ast::{Expr, Kind, Part};
use crate::eopl::grammar::{Production, SORTS, State};
use crate::eopl::parts::Head;
use crate::eopl::pattern::Sort;
use crate::eopl::{Exercise, Form, Operator, Profile};
use crate::language::{self, missing_form};
use crate::syntax::{Literal, Parsed, SyntaxError, Token};

const CALLS_ONLY: &str = "parentheses always make a call, `(E E)`: add the operand, or remove them";

/// The most tokens, or the most forms, that a message offers as choices.
const CHOICES: usize = 4;

impl Parser<'_> {
    /// The error for a text that does not start with an expression.
    pub(super) fn no_program(&self) -> SyntaxError {
        self.not_an_expression().unwrap_or_else(|| self.cursor.expected("an expression"))
    }

    /// The error for a text that goes on after its expression.
    pub(super) fn left_over(&self, program: &Expr) -> SyntaxError {
        let mut error = self.cursor.expected("the end of the program");
        let shape = |form| self.grammar.spellings(&Head::Form(form)).next();
        let subtraction = shape(Operator::Subtract.into()).filter(|it| it.origin.is_some());
        let call = shape(Form::Call).filter(|it| it.origin.is_some());
        let help = match (&*program.kind, self.cursor.text()) {
            (_, "-") if let Some(own) = subtraction => format!("subtraction is {}", own.shape()),
            (_, "-" | "+" | "*") if subtraction.is_none() => {
                "an operator comes before its operands, as in `-(a, b)`".into()
            }
            (Kind::Variable(_), "(") => match call {
                Some(own) => format!("a call is written {}", own.shape()),
                None => "a call has its procedure inside the parentheses: `(f x)`".into(),
            },
            _ => "a program is a single expression, and this one is already complete".into(),
        };
        error.diagnostic.help.get_or_insert(help);
        self.with_rule_of_names(error)
    }

    /// The error for a token that `state` has no use for. `earlier` is the state before it, and the
    /// form's parts start at `first`.
    pub(super) fn stuck(&self, earlier: &State, state: &State, first: usize) -> SyntaxError {
        let parts = &self.parts[first..];
        let awaits = |sort| state.holes[sort as usize].is_some();
        let missing = self.too_many_or_few(state, parts);
        if let Some(error) =
            missing.or_else(|| self.not_an_expression().filter(|_| awaits(Sort::Expr)))
        {
            return error;
        }
        // `let*` is scanned as `let` and `*` where it is no token.
        let before = self.cursor.back();
        let is_cut = |form: &Form| {
            let rest = form.name().strip_prefix(before.text());
            rest.is_some_and(|rest| !rest.is_empty() && before.rest().starts_with(rest))
        };
        if let Some(error) = Form::all().find(is_cut).and_then(|it| self.lacks(it, before.span())) {
            return error;
        }
        // In `let a = 1 f(a)`, it is likelier that `in` is missing than that `f` is to be bound.
        if let ([.., Part::Expr(_), Part::Name(name)], [(Literal(word), _)]) =
            (parts, &earlier.tokens[..])
            && name.span == self.cursor.previous()
        {
            let what = format!("`{}`", self.grammar.words[*word].text);
            let error = self.cursor.back().expected_in(&what, &self.shapes(state));
            return SyntaxError { incomplete: self.cursor.token() == Token::End, ..error };
        }
        let mut error = self.cursor.expected_in(&self.wanted(state), &self.shapes(state));
        let is_meant_as_name =
            state.tokens.is_empty() || parts.is_empty() || self.cursor.peek() == "=";
        if awaits(Sort::Name) && self.cursor.token() == Token::Word && is_meant_as_name {
            let word = self.cursor.text();
            error.diagnostic.help =
                Some(format!("`{word}` is a reserved word here, so choose another name"));
        }
        self.with_rule_of_names(error)
    }

    /// What can come next in `state`.
    fn wanted(&self, state: &State) -> String {
        let holes = SORTS.into_iter().filter(|&sort| state.holes[sort as usize].is_some());
        let holes = holes.map(|sort| match sort {
            Sort::Expr | Sort::Address => format!("an {sort}"),
            Sort::Name | Sort::Number => format!("a {sort}"),
        });
        let mut tokens: Vec<&str> =
            state.tokens.iter().map(|it| &*self.grammar.words[it.0.0].text).collect();
        tokens.sort_by_key(|token| !matches!(*token, "," | ";"));
        let is_long = tokens.len() > 3 * CHOICES;
        let mut all: Vec<String> = holes.collect();
        match is_long {
            true => all.push("a keyword".into()),
            false => all.extend(tokens.iter().map(|token| format!("`{token}`"))),
        }
        either(all)
    }

    /// How the forms are written that `state` may be in.
    fn shapes(&self, state: &State) -> String {
        let mut productions: Vec<usize> = state.places.iter().map(|it| it.0).collect();
        productions.dedup();
        let shown =
            productions.iter().take(CHOICES).map(|&it| self.grammar.productions[it].shape());
        let more = (productions.len() > CHOICES).then(|| "in another way".to_owned());
        either(shown.chain(more).collect())
    }

    /// The error for what starts an expression only in other languages.
    fn not_an_expression(&self) -> Option<SyntaxError> {
        let (span, text) = (self.cursor.span(), self.cursor.text());
        if text == "-" && self.cursor.rest().starts_with(|it: char| it.is_ascii_digit()) {
            return Some(self.no_negative_literals(span));
        }
        let bare = match self.cursor.token() {
            Token::Number => Head::Number,
            Token::Word if self.at_name() => Head::Variable,
            _ => return self.lacks(Form::starting_with(text)?, span),
        };
        let help =
            format!("here that is written {}", self.grammar.spellings(&bare).next()?.shape());
        let error = self.cursor.expected("an expression");
        Some(error.diagnostic.with_help(help).into())
    }

    fn no_negative_literals(&self, span: Span) -> SyntaxError {
        let error = Diagnostic::syntax(span, "this language has no negative literals");
        error.with_help("subtract the number from 0").into()
    }

    /// A scanner that is narrower than the book's cuts a name or a number short.
    fn with_rule_of_names(&self, mut error: SyntaxError) -> SyntaxError {
        let (before, text) = (self.cursor.back(), self.cursor.text());
        let touches = before.rest().len() == text.len() + self.cursor.rest().len();
        match (before.token(), text.chars().next()) {
            (Token::Mark, _)
                if touches && before.at("-") && self.cursor.token() == Token::Number =>
            {
                return self.no_negative_literals(before.span().to(self.cursor.span()));
            }
            (Token::Word, Some(next @ ('_' | '-' | '?' | '0'..='9')))
                if touches && !self.grammar.scanner.alphabet.holds(next) =>
            {
                error.diagnostic.help =
                    Some(format!("in this language a name cannot hold `{next}`"));
            }
            _ => {}
        }
        error
    }

    /// The error for a usual form with more or fewer parts than this language allows.
    fn too_many_or_few(&self, state: &State, parts: &[Part]) -> Option<SyntaxError> {
        let mut productions = state.places.iter().map(|it| &self.grammar.productions[it.0]);
        let form = productions.find(|it| it.origin.is_none())?.head.form()?;
        let awaits = |token| state.tokens.iter().any(|it| self.grammar.words[it.0.0].text == token);
        let (text, next) = (self.cursor.text(), self.cursor.peek());
        let has_parameters =
            matches!(form, Form::Proc | Form::Letrec | Form::Exercise(Exercise::LetProc));
        let modifier = match form {
            Form::Let if text == "in" && parts.is_empty() => Form::ManyBindings,
            Form::Let if awaits("in") && self.cursor.token() == Token::Word && next == "=" => {
                Form::ManyBindings
            }
            Form::Letrec if text == "in" && parts.is_empty() => Form::ManyProcedures,
            Form::Letrec if awaits("in") && self.at_name() && next == "(" => Form::ManyProcedures,
            Form::Call if awaits(")") && self.at_expr() => Form::ManyParameters,
            Form::Call if text == ")" && parts.len() == 1 => {
                let mut error = self.lacks(Form::ManyParameters, self.cursor.span())?;
                error.diagnostic.help = Some(CALLS_ONLY.to_owned());
                return Some(error);
            }
            _ if !has_parameters => return None,
            _ if awaits(")") && text == "," && !self.cursor.back().at("(") => {
                let has_commas = self.profile?.admits(Form::CommaParameters);
                if has_commas { Form::ManyParameters } else { Form::CommaParameters }
            }
            _ if awaits(")") && self.at_name() => Form::ManyParameters,
            _ if text == ")" && self.cursor.back().at("(") => Form::ManyParameters,
            _ => return None,
        };
        self.lacks(modifier, self.cursor.span())
    }

    pub(super) fn check_end_of_number(&self) -> Parsed<()> {
        let (message, help) = match self.cursor.rest().chars().next() {
            Some('.') if self.grammar.scanner.literal(".").is_none() => {
                ("a number cannot have a decimal point", "every number is an integer")
            }
            Some(next) if next.is_alphabetic() => (
                "this number runs into a name",
                "put a space after the number; a name must start with a letter",
            ),
            _ => return Ok(()),
        };
        Err(Diagnostic::syntax(self.cursor.span(), message).with_help(help).into())
    }

    /// The error for the usual spelling of `form`, unless the language has that.
    pub(super) fn lacks(&self, form: Form, span: Span) -> Option<SyntaxError> {
        let profile = self.profile?;
        let is_respelt = |it: &Production| it.head.form() == Some(form) && it.origin.is_some();
        let is_missing = !profile.admits(form) || self.grammar.productions.iter().any(is_respelt);
        is_missing.then(|| lacks(profile, form, span).into())
    }
}

/// The error for a form that the language does not have, or writes in another way.
pub(in crate::eopl) fn lacks(profile: &Profile, form: Form, span: Span) -> Diagnostic {
    let productions = profile.syntax.grammar.productions.iter();
    let own: Vec<_> = productions.filter(|it| it.head.form() == Some(form)).collect();
    if !own.is_empty() {
        let shapes = either(own.into_iter().map(Production::shape).collect());
        return Diagnostic::syntax(span, format!("this language has no {}", form.shape()))
            .with_help(format!("here that is written {shapes}"));
    }
    let admitted = |other| Some(&language::Profile::eopl(other)?.forms);
    let mut error = missing_form(form, form.shape(), span, &profile.forms, admitted);
    let name = form.name();
    error.help.get_or_insert(format!("a profile adds it with `add-forms = [\"{name}\"]`"));
    error
}

/// The error for a text that fits a loose pattern, but has not the parts that the form takes.
pub(super) fn wrong_parts(production: &Production, span: Span) -> SyntaxError {
    let usual = production.head.form().map_or(String::new(), |it| it.shape().into());
    let error = Diagnostic::syntax(span, "this form has too many parts, or too few");
    error.with_help(format!("it takes those of {usual}")).into()
}

fn either(mut choices: Vec<String>) -> String {
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
}

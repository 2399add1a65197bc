//! Makes a language's grammar from what its profile says about tokens, spellings and forms.

use super::ast::Part;
use super::derived::Library;
use super::grammar::{Conflict, Grammar, Production};
use super::parts::Head;
use super::pattern::{Pattern, Sort};
use super::{Form, Letters, OperatorNames, Profile, addresses, usual};
use crate::language::{Mistake, form_named};
use crate::limits::OWN_FORMS;
use crate::syntax::{Alphabet, Scanner};
use serde::Deserialize;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// What a name may hold in the book's languages, besides letters and digits.
const USUAL_MARKS: &str = "_-?";
const DIGITS: &str = "0123456789";

/// A language's grammar and its own forms. They follow from the rest of its profile, so they play
/// no part when two are compared.
#[derive(Clone, Default)]
pub struct Syntax {
    pub(super) grammar: Arc<Grammar>,
    pub(super) library: Arc<Library>,
}

impl PartialEq for Syntax {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Syntax {}

impl fmt::Debug for Syntax {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Syntax").finish_non_exhaustive()
    }
}

/// The value of an entry of `[spelling]`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged, expecting = "expected a pattern in quotes, or a list of patterns")]
pub enum Patterns {
    /// The only way to write the form.
    One(String),
    /// Several ways. A program is printed in the first that can say it.
    Many(Vec<String>),
}

/// The scanner of the book's languages.
pub(super) fn usual_scanner() -> Scanner {
    Scanner::new(Alphabet::new("", &[DIGITS, USUAL_MARKS].concat(), true), true)
}

impl Profile {
    /// Whether its scanner and its forms are those that a built-in language could have.
    pub fn is_spelt_as_usual(&self) -> bool {
        let is_new = |form: &Form| matches!(form, Form::Exercise(_) | Form::CommasOnly);
        (self.negative_literals && self.name_digits && self.name_letters == Letters::Any)
            && self.name_marks.get_ref() == USUAL_MARKS
            && (self.reserved.is_empty() && self.spelling.is_empty() && self.form.is_empty())
            && !self.forms.iter().any(is_new)
            && self.spawned == super::Spawned::Unary
    }

    /// Makes the grammar. `forms` is the place in the profile's `text` of its list of forms.
    pub(crate) fn settle_syntax(&mut self, forms: Range<usize>, text: &str) -> Result<(), Mistake> {
        let respelt = self.respelt()?;
        self.follow(&respelt);
        let is_usual = |it: &Production| respelt.iter().all(|other| other.head != it.head);
        let admitted = self.forms.iter().copied();
        let mut productions = usual::productions(admitted, &self.forms, Library::exercises);
        productions.retain(is_usual);
        productions.extend(respelt);
        let library = Library::of_course(&self.form, &self.helpers, text)?;
        productions.extend(library.productions());

        let is_bindable = |it: &Production| {
            self.operator_names == OperatorNames::Bindable && it.head.is_operator()
        };
        let at = |origin: Option<Range<usize>>| origin.unwrap_or(forms.clone());
        let mut grammar = Grammar::new(self.scanner()?, productions, |it| !is_bindable(it))
            .map_err(|Conflict { message, origin }| Mistake::new(at(origin), message))?;
        if let Some(production) = grammar.hidden_number() {
            let message = "a pattern that starts with a number is ambiguous beside that number";
            return Err(Mistake::new(at(production.origin.clone()), message));
        }
        for production in &grammar.productions {
            check_parts(production, grammar.has_addresses)
                .map_err(|why| Mistake::new(at(production.origin.clone()), why))?;
        }
        library.try_out()?;
        self.add_other_words(&mut grammar);
        self.syntax = Syntax { grammar: grammar.into(), library: library.into() };
        Ok(())
    }

    fn scanner(&self) -> Result<Scanner, Mistake> {
        let marks = self.name_marks.get_ref();
        let is_mark = |it: &char| it.is_ascii_punctuation() && !"()[]{},;%#\"".contains(*it);
        if let Some(other) = marks.chars().find(|it| !is_mark(it)) {
            let message = format!(
                "{other:?} cannot be a mark in a name; give ASCII punctuation, as in \"_-?\", but \
                 no bracket, comma, semicolon, `%`, `#` or double quote"
            );
            return Err(Mistake::new(self.name_marks.span(), message));
        }
        let later = [marks.as_str(), if self.name_digits { DIGITS } else { "" }].concat();
        let alphabet = Alphabet::new("", &later, self.name_letters == Letters::Any);
        Ok(Scanner::new(alphabet, self.negative_literals))
    }

    /// The productions of `[spelling]`.
    fn respelt(&self) -> Result<Vec<Production>, Mistake> {
        let mut productions = Vec::new();
        for (key, patterns) in &self.spelling {
            let head = head_named(key.get_ref()).map_err(|why| Mistake::new(key.span(), why))?;
            let mistake = |why: String| Mistake::new(patterns.span(), why);
            let texts = match patterns.get_ref() {
                Patterns::One(text) => std::slice::from_ref(text),
                Patterns::Many(texts) if (1..=OWN_FORMS).contains(&texts.len()) => texts,
                Patterns::Many(_) => {
                    return Err(mistake(format!("give from 1 to {OWN_FORMS} patterns")));
                }
            };
            for text in texts {
                let pattern = Pattern::of_profile(text).map_err(mistake)?;
                let origin = Some(patterns.span());
                productions.push(Production { head: head.clone(), pattern, origin });
            }
        }
        Ok(productions)
    }

    /// A form that is spelt is in the language, and its pattern says how many parts it may have.
    fn follow(&mut self, respelt: &[Production]) {
        use Sort::{Expr, Name};
        self.forms.extend(respelt.iter().filter_map(|it| it.head.form()));
        let fits = |form, shapes: &[&[Sort]]| {
            let mut own = respelt.iter().filter(|it| it.head == Head::Form(form)).peekable();
            own.peek()?;
            Some(own.any(|it| shapes.iter().any(|sorts| it.pattern.fit(sorts.to_vec()).is_some())))
        };
        let bindings = fits(Form::Let, &[&[Name, Expr, Name, Expr, Expr], &[Expr; 3]]);
        let procedures =
            fits(Form::Letrec, &[&[Name, Name, Expr, Name, Name, Expr, Expr], &[Expr; 3]]);
        for (modifier, is_on) in
            [(Form::ManyBindings, bindings), (Form::ManyProcedures, procedures)]
        {
            match is_on {
                Some(true) => _ = self.forms.insert(modifier),
                Some(false) => _ = self.forms.remove(&modifier),
                None => {}
            }
        }
        if fits(Form::Proc, &[&[Name, Name, Expr]]) == Some(true) || self.admits(Form::CommasOnly) {
            self.forms.insert(Form::ManyParameters);
        }
    }

    /// The words that are only reserved, and those that start a form in other languages.
    fn add_other_words(&self, grammar: &mut Grammar) {
        let alphabet = grammar.scanner.alphabet;
        for word in self.reserved.iter().filter(|word| alphabet.spells(word)) {
            grammar.word(word).is_reserved = true;
        }
        for form in Form::all() {
            for first in form.first_tokens().filter(|first| alphabet.spells(first)) {
                let word = grammar.word(first);
                word.foreign = (!word.is_keyword).then_some(form);
            }
        }
    }
}

impl Pattern {
    /// Reads a pattern that a user wrote.
    pub(super) fn of_profile(text: &str) -> Result<Self, String> {
        let pattern = Pattern::read(text)?;
        if pattern.tokens().any(|token| token.contains('"')) {
            return Err("a token cannot hold a double quote".into());
        }
        if pattern.is_ambiguous() {
            return Err(
                "this pattern is ambiguous: one text can fill its holes in two ways. Put a \
                        token between its repetitions"
                    .into(),
            );
        }
        Ok(pattern)
    }
}

impl Head {
    /// Whether it is usually a word and then operands in parentheses.
    fn is_operator(&self) -> bool {
        match self {
            Head::Form(form) => matches!(form, Form::Operator(_) | Form::List),
            Head::Derived(form) => {
                let mut tokens = form.pattern().tokens().skip(1);
                tokens.next() == Some("(") && tokens.all(|token| matches!(token, "," | ")"))
            }
            _ => false,
        }
    }
}

/// What a key of `[spelling]` stands for.
fn head_named(key: &str) -> Result<Head, String> {
    let others = ["number", "variable", "true", "false"];
    let is_spelt = |form: &Form| form.first_tokens().count() == 1;
    let names = Form::all().filter(is_spelt).map(Form::name).chain(others);
    form_named(key, names, |name| name)
        .map_err(|why| format!("{why}; `[[form]]` adds a new one"))?;
    Ok(match (key, Form::try_from(key.to_owned())) {
        (_, Ok(Form::Exercise(it))) => Head::Derived(Library::exercises().exercise(it).clone()),
        (_, Ok(form)) => Head::Form(form),
        ("number", _) => Head::Number,
        ("variable", _) => Head::Variable,
        _ => Head::Boolean(key == "true"),
    })
}

/// Makes sure that a pattern has holes for the parts of its form.
fn check_parts(production: &Production, has_addresses: bool) -> Result<(), String> {
    let Production { head, pattern, origin } = production;
    let has = |sort| pattern.holes().any(|hole| hole.sort == sort);
    let is_variable = matches!(head, Head::Variable | Head::Form(Form::Set));
    if has(Sort::Address) && !(is_variable && has_addresses) {
        return Err("only `variable` takes an address, and `set` if `variable` does".into());
    }
    if has_addresses && has(Sort::Name) && (is_variable || matches!(head, Head::Derived(_))) {
        let shape = production.shape();
        return Err(format!("variables are addresses here, so {shape} cannot take a name"));
    }
    let takes = |counts: &Vec<usize>| {
        let holes = pattern.holes_of(counts).into_iter();
        let mut parts: Vec<Part> = holes.map(|hole| Part::specimen(hole.sort)).collect();
        if has_addresses {
            parts = addresses::with_binders(head.form(), parts);
        }
        let is_bare = head.form() == Some(Form::Let) && parts.len() == 1;
        !is_bare && head.assemble(parts.into_iter()).is_some()
    };
    if origin.is_none() || production.own().is_some() || pattern.specimens().iter().any(takes) {
        return Ok(());
    }
    let usual = match head {
        Head::Number => "<n:number>".into(),
        Head::Variable => "<x:name>".into(),
        Head::Boolean(truth) => truth.to_string(),
        _ => head.form().and_then(Form::pattern).unwrap_or_default(),
    };
    Err(format!("the holes must be the form's parts in their usual order, as in `{usual}`"))
}

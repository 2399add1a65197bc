//! Derived forms: those of the book's exercises and a course's own, each written in terms of others.

mod expand;
mod template;
mod types;

pub use expand::expand;
pub use types::{HoleType, Type, Typing};

use super::ast::Primitive;
use super::grammar::{Grammar, Production};
use super::parts::Head;
use super::pattern::{Pattern, Piece, pieces};
use super::spelling::usual_scanner;
use super::{Exercise, Form, usual};
use crate::language::{Mistake, line_of};
use crate::limits::OWN_FORMS;
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, LazyLock};
use toml::Spanned;

/// One `[[form]]` of a profile.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FormEntry {
    syntax: Spanned<String>,
    means: Spanned<String>,
    rule: Option<String>,
    r#type: Option<Spanned<String>>,
}

type Helpers = BTreeMap<Spanned<String>, Spanned<String>>;

/// One clause of a form that is written in terms of others.
#[derive(Clone)]
pub struct Derived {
    name: String,
    exercise: Option<Exercise>,
    entry: FormEntry,
    pattern: Pattern,
    template: Vec<Piece>,
    signature: Option<types::Signature>,
    /// The line of the profile that says what it means.
    line: usize,
}

impl PartialEq for Derived {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.exercise, self.syntax()) == (other.exercise, other.syntax())
                && self.means() == other.means()
    }
}

impl Eq for Derived {}

impl fmt::Debug for Derived {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.syntax().fmt(out)
    }
}

impl Derived {
    fn read(entry: &FormEntry, text: &str) -> Result<Self, Mistake> {
        let FormEntry { syntax, means, r#type, .. } = entry;
        let pattern = Pattern::of_profile(syntax.get_ref())
            .map_err(|why| Mistake::new(syntax.span(), why))?;
        let template = pieces(means.get_ref()).map_err(|why| Mistake::new(means.span(), why))?;
        let is_word = |token: &&str| !matches!(*token, "(" | ")" | "[" | "]" | "{" | "}");
        let name = pattern.tokens().find(is_word).unwrap_or(pattern.first_token()).to_owned();
        let read = |text: &Spanned<String>| {
            types::Signature::read(text.get_ref(), &pattern)
                .map_err(|why| Mistake::new(text.span(), why))
        };
        let signature = r#type.as_ref().map(read).transpose()?;
        let line = line_of(text, &means.span());
        Ok(Self { name, exercise: None, entry: entry.clone(), pattern, template, signature, line })
    }

    /// Its first word.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The exercise's form that it is, unless it is a course's own.
    pub fn exercise(&self) -> Option<Exercise> {
        self.exercise
    }

    /// Its pattern, as the profile gives it.
    pub fn syntax(&self) -> &str {
        self.entry.syntax.get_ref()
    }

    /// What it means, as the profile gives it.
    pub fn means(&self) -> &str {
        self.entry.means.get_ref()
    }

    /// What it does, in a sentence for a student who got it wrong.
    pub fn rule(&self) -> Option<&str> {
        self.entry.rule.as_deref()
    }

    /// The same form with another meaning, or what is wrong with the notation of that.
    pub fn meaning(&self, means: &str) -> Result<Self, String> {
        let mut other = Self { template: pieces(means)?, ..self.clone() };
        *other.entry.means.get_mut() = means.to_owned();
        Ok(other)
    }

    pub(super) fn pattern(&self) -> &Pattern {
        &self.pattern
    }
}

/// Some derived forms, with their helpers and the grammar in which their meanings are written.
#[derive(Debug, Default)]
pub(super) struct Library {
    forms: Vec<Arc<Derived>>,
    /// Each helper's text, and its place in the profile.
    helpers: BTreeMap<String, (String, Range<usize>)>,
    grammar: Grammar,
    /// The forms that a meaning cannot use, since their patterns clash with the usual ones.
    clashing: Vec<String>,
    is_exercises: bool,
}

impl Library {
    /// The forms of the book's exercises.
    pub fn exercises() -> &'static Library {
        #[derive(Deserialize)]
        struct File {
            form: Vec<FormEntry>,
            helpers: Helpers,
        }
        static EXERCISES: LazyLock<Library> = LazyLock::new(|| {
            let text = include_str!("../../../exercises.toml");
            let File { form, helpers } = toml::from_str(text).expect("a test reads the exercises");
            let read = |entry| {
                let form = Derived::read(entry, text).expect("a test reads the exercises");
                Arc::new(Derived { exercise: form.name.parse().ok(), ..form })
            };
            let forms = form.iter().map(read).collect();
            let mut library = Library::new(forms, &helpers, true);
            let productions = usual_productions(&library, true);
            library.grammar = meanings_grammar(productions).expect("the usual forms do not clash");
            library
        });
        &EXERCISES
    }

    /// The forms of the profile `text`.
    pub fn of_course(
        entries: &[FormEntry],
        helpers: &Helpers,
        text: &str,
    ) -> Result<Self, Mistake> {
        if entries.is_empty() && helpers.is_empty() {
            return Ok(Self::default());
        }
        if let Some(extra) = entries.get(OWN_FORMS) {
            let message = format!("a profile may add at most {OWN_FORMS} forms");
            return Err(Mistake::new(extra.syntax.span(), message));
        }
        let forms = entries.iter().map(|entry| Derived::read(entry, text).map(Arc::new));
        let mut library = Self::new(forms.collect::<Result<_, _>>()?, helpers, false);
        library.settle_grammar();
        let is_unusable = |name: &&Spanned<String>| {
            !library.grammar.scanner.alphabet.spells(name.get_ref())
                || library.grammar.reserves(name.get_ref())
        };
        if let Some(name) = helpers.keys().find(is_unusable) {
            let message = format!("`{}` cannot be a helper's name", name.get_ref());
            return Err(Mistake::new(name.span(), message));
        }
        Ok(library)
    }

    fn new(forms: Vec<Arc<Derived>>, helpers: &Helpers, is_exercises: bool) -> Self {
        let helper = |(name, text): (&Spanned<String>, &Spanned<String>)| {
            (name.get_ref().clone(), (text.get_ref().clone(), text.span()))
        };
        Self {
            forms,
            helpers: helpers.iter().map(helper).collect(),
            is_exercises,
            ..Self::default()
        }
    }

    /// The usual forms, and as many of the course's own as do not clash with them.
    fn settle_grammar(&mut self) {
        let mut kept = usual_productions(Library::exercises(), false);
        let all = [kept.clone(), self.productions().collect()].concat();
        self.grammar = meanings_grammar(all).unwrap_or_else(|| {
            for production in self.productions().collect::<Vec<_>>() {
                kept.push(production);
                if meanings_grammar(kept.clone()).is_none() {
                    let clashing = kept.pop().and_then(|it| Some(it.own()?.name.clone()));
                    self.clashing.extend(clashing);
                }
            }
            meanings_grammar(kept).expect("each form that clashed was left out")
        });
    }

    /// The productions of a course's own forms.
    pub fn productions(&self) -> impl Iterator<Item = Production> {
        self.forms.iter().map(|form| Production {
            head: Head::Derived(form.clone()),
            pattern: form.pattern.clone(),
            origin: Some(form.entry.syntax.span()),
        })
    }

    pub fn exercise(&self, exercise: Exercise) -> &Arc<Derived> {
        let found = self.forms.iter().find(|form| form.exercise == Some(exercise));
        found.expect("a test looks up every exercise")
    }

    /// Every form in its usual spelling, with any number of bindings and parameters.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }
}

/// Those of `eopl-full`, of the exercises, and of the primitives.
fn usual_productions(exercises: &Library, with_arithmetic: bool) -> Vec<Production> {
    let forms: BTreeSet<Form> = Form::all().filter(|&form| form != Form::CommasOnly).collect();
    let mut productions = usual::productions(Form::all(), &forms, || exercises);
    let label = String::new;
    let primitives = [
        (Primitive::Error(label()), "error ( <message:name> )"),
        (Primitive::Wrap(label()), "wrap ( <kind:name> , <e> )"),
        (Primitive::Unwrap(label()), "unwrap ( <kind:name> , <e> )"),
        (Primitive::IsWrapped(label()), "wrapped? ( <kind:name> , <e> )"),
        (Primitive::Quotient, "quotient ( <a> , <b> )"),
        (Primitive::Below, "below? ( <a> , <b> )"),
    ];
    for (primitive, text) in primitives.into_iter().take(if with_arithmetic { 6 } else { 4 }) {
        let pattern = Pattern::read(text).expect("the primitives' patterns are valid");
        productions.push(Production { head: Head::Primitive(primitive), pattern, origin: None });
    }
    productions
}

/// Only the keywords of `eopl-full` are reserved in a meaning.
fn meanings_grammar(productions: Vec<Production>) -> Option<Grammar> {
    let mut scanner = usual_scanner();
    scanner.has_holes = true;
    let reserves = |production: &Production| match production.head {
        Head::Form(form) => !matches!(form, Form::Operator(_) | Form::List),
        ref other => matches!(other, Head::Boolean(_)),
    };
    Grammar::new(scanner, productions, reserves).ok().filter(|it| it.hidden_number().is_none())
}

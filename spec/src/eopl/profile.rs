//! What sets one language of the family apart from another.

use super::derived::FormEntry;
use super::spelling::{Patterns, Syntax};
use super::{Dummy, Form, Operator, Test, Unbound};
use crate::core::Truth;
use crate::language::Language;
use crate::syntax::Duplicates;
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;
use std::sync::LazyLock;
use toml::Spanned;

/// A language's forms and rules, as its profile gives them.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Profile {
    /// The forms that it admits, besides numbers and variables.
    pub forms: BTreeSet<Form>,
    /// How a call passes its operands.
    pub passing: Passing,
    /// What `if` takes as its test.
    pub truth: Truth,
    /// What a name means that one form binds twice.
    pub duplicates: Duplicates,
    /// Whether a `letrec` name can be changed.
    pub letrec_names: LetrecNames,
    /// What `print` takes.
    pub print: Printable,
    /// Whether a program may bind a name such as `wait`.
    pub operator_names: OperatorNames,
    /// The variables that every program starts with.
    pub environment: BTreeMap<String, i64>,
    /// The values of the forms that are there for their effects.
    pub dummy: Dummies,
    /// Those of them that are no fixed number in the course's interpreters.
    #[serde(default)]
    pub open_dummies: BTreeSet<Dummy>,
    /// When the course's interpreters may refuse a name that has no binding.
    #[serde(default)]
    pub unbound: Unbound,
    /// What they must take as the test of an `if`.
    #[serde(default)]
    pub test: Test,
    /// What kind of procedure `spawn` takes.
    #[serde(default)]
    pub spawned: Spawned,
    /// The time slice, unless a run sets its own.
    pub slice: NonZeroU32,
    /// Where time passes. A sequential language has no ticks.
    #[serde(default)]
    pub ticks: Ticks,
    /// Whether `-5` is a number.
    pub negative_literals: bool,
    /// What a name may hold besides letters and digits.
    pub name_marks: Spanned<String>,
    /// Whether a name may hold digits.
    pub name_digits: bool,
    /// Which letters a name may hold.
    pub name_letters: Letters,
    /// Words that no variable can have, besides those of the language's forms.
    #[serde(default)]
    pub reserved: BTreeSet<String>,
    /// How it writes the forms that it does not write in the usual way.
    #[serde(default)]
    pub spelling: BTreeMap<Spanned<String>, Spanned<Patterns>>,
    /// Its own forms, as the profile gives them.
    #[serde(default)]
    pub form: Vec<FormEntry>,
    /// The procedures that its own forms may call.
    #[serde(default)]
    pub helpers: BTreeMap<Spanned<String>, Spanned<String>>,
    /// The grammar that these settings gave when the profile was read.
    #[serde(skip)]
    pub syntax: Syntax,
}

impl Profile {
    /// `eopl-full` with the forms of the exercises, in which to write what is to be translated.
    pub fn widest() -> &'static Profile {
        static WIDEST: LazyLock<Language> = LazyLock::new(|| {
            let exercises = Form::all().filter(|form| matches!(form, Form::Exercise(_)));
            let names: Vec<_> = exercises.map(Form::name).collect();
            let text = format!("extends = 'eopl-full'\nadd-forms = {names:?}");
            Language::from_profile(&text).expect("the exercises do not clash")
        });
        WIDEST.profile().eopl().expect("it extends one of the family")
    }

    /// Whether the language has a form or an operator.
    pub fn admits(&self, form: impl Into<Form>) -> bool {
        self.forms.contains(&form.into())
    }

    /// Whether a program can start a thread.
    pub fn is_concurrent(&self) -> bool {
        self.admits(Operator::Spawn) || self.admits(Form::Fork)
    }

    /// Whether no variable can have this name.
    pub fn reserves(&self, word: &str) -> bool {
        self.syntax.grammar.reserves(word)
    }

    /// Whether one of its forms has this token, which a program may be free to bind all the same.
    pub fn is_keyword(&self, word: &str) -> bool {
        let grammar = &self.syntax.grammar;
        grammar.scanner.literal(word).is_some_and(|it| grammar.words[it.0].is_keyword)
    }

    /// Whether a variable can have this name.
    pub fn can_name(&self, word: &str) -> bool {
        self.syntax.grammar.scanner.alphabet.spells(word) && !self.reserves(word)
    }

    pub(crate) fn check_environment(&self) -> Result<(), String> {
        match self.environment.keys().find(|name| !self.can_name(name)) {
            Some(name) => Err(format!(
                "`{name}` cannot be a variable's name in this language; set `environment` without it"
            )),
            None => Ok(()),
        }
    }

    pub(crate) fn check_ticks(&self) -> Result<(), &'static str> {
        if self.is_concurrent() && self.ticks == Ticks::default() {
            return Err("threads need ticks: add `[ticks]`, or extend a language with threads");
        }
        Ok(())
    }
}

/// How a call passes its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Passing {
    /// A parameter gets a copy of the value.
    Value,
    /// A bare variable passes its cell.
    Reference,
    /// A bare variable passes its cell, and any other operand is evaluated at its first use.
    Need,
}

/// Whether a `letrec` name can be changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LetrecNames {
    /// Each use of the name is a new location, so whatever is written there is lost.
    FreshLocation,
    /// It is a variable like any other.
    Assignable,
}

/// What kind of procedure `spawn` takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Spawned {
    /// One with a parameter, which is given a dummy value.
    #[default]
    Unary,
    /// One with no parameters.
    Thunk,
}

/// Which letters a name may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Letters {
    /// Those of any alphabet.
    Any,
    /// `a` to `z`, in either case.
    Ascii,
}

/// What `print` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Printable {
    /// Integers alone.
    Integers,
    /// Any value.
    Any,
}

/// Whether a program may bind a name that is otherwise written `name(…)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OperatorNames {
    /// It may not.
    Reserved,
    /// It may, and the name is a variable until its scope ends.
    Bindable,
}

/// The values of the forms that are there for their effects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[allow(missing_docs, reason = "each field is named after its form")]
pub struct Dummies {
    pub set: i64,
    pub setref: i64,
    pub setleft: i64,
    pub setright: i64,
    pub print: i64,
    /// Also the value of `fork`.
    pub spawn: i64,
    pub wait: i64,
    pub signal: i64,
    pub r#yield: i64,
    /// What a spawned procedure is applied to.
    pub thread_argument: i64,
}

/// How many ticks pass at each place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields, default)]
pub struct Ticks {
    /// After each operand of any form, a call's operator, and each right side of `let` or `set`.
    pub after_operand: u8,
    /// After the test of `if`.
    pub after_test: u8,
    /// Before the first right side of `let`.
    pub before_let: u8,
    /// For each variable that a call or a `let` binds, once all the values are there.
    pub per_binding: u8,
    /// Before the body of a call, a `let` or a `letrec`.
    pub before_body: u8,
    /// Before each expression of `begin` but the last.
    pub before_statement: u8,
    /// After each expression of `begin` but the last.
    pub after_statement: u8,
    /// After the last expression of `begin`.
    pub after_last_statement: u8,
    /// After each element of a list of nothing but number literals.
    pub after_literal_element: u8,
    /// After the body of `try` returns.
    pub after_try: u8,
    /// When a thread has its value.
    pub thread_end: u8,
}

//! Which forms and procedures a subset has. Messages quote each variant's comment.

use crate::core::Prim;
use crate::language::Recursion;
use crate::scheme::expand::{Author, Special};
use crate::scheme::library::{self, Features, Provided};
use serde::Deserialize;
use std::collections::BTreeSet;
use strum::{EnumMessage, VariantNames};

/// A part of Scheme. By default it is the whole.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(from = "Settings")]
pub struct Profile {
    forms: Choice,
    procedures: Choice,
    /// How much recursion an outside interpreter must cope with.
    pub recursion: Recursion,
}

/// A form that has no keyword of its own: one way to write a special form, or a kind of literal.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    EnumMessage,
    VariantNames,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Variant {
    /// `(define (name parameter ...) body ...)`
    ProcedureDefine,
    /// definitions inside a body
    InternalDefine,
    /// named `let`
    NamedLet,
    /// rest parameters
    RestParameters,
    /// `=>`
    CondArrow,
    /// strings
    Strings,
    /// characters
    Characters,
    /// vectors
    Vectors,
    /// bytevectors
    Bytevectors,
    /// fractions or floats
    NonIntegers,
    /// `if` without an alternative
    OneArmedIf,
    /// `cond` clause with only a test
    TestOnlyClause,
    /// `letrec` of anything but a `lambda`
    LetrecValues,
    /// pairs that are not lists
    DottedPairs,
}

impl Variant {
    /// Nearly every course has these and none thinks to list them, so they go only if removed.
    const UNLISTED: [Variant; 4] =
        [Self::OneArmedIf, Self::TestOnlyClause, Self::LetrecValues, Self::DottedPairs];

    /// How it is written, for a message.
    pub fn shape(self) -> &'static str {
        self.get_documentation().unwrap_or(self.into())
    }
}

impl Profile {
    /// The subset that has just these forms and procedures. A name that Scheme lacks adds nothing.
    pub fn of<'n>(
        forms: impl IntoIterator<Item = &'n str>,
        procedures: impl IntoIterator<Item = &'n str>,
    ) -> Self {
        let forms = Some(forms.into_iter().map(|it| FormName(it.to_owned())).collect());
        let procedures = Some(procedures.into_iter().map(|it| ProcedureName(it.into())).collect());
        Settings { forms, procedures, ..Settings::default() }.into()
    }

    /// Whether it differs from the whole language.
    pub fn is_subset(&self) -> bool {
        *self != Self::default()
    }

    /// Whether it has the form or the procedure that a profile calls `name`.
    pub fn has(&self, name: &str) -> bool {
        match is_form(name) {
            true => self.forms.includes(name),
            false => is_procedure(name) && self.procedures.includes(name),
        }
    }

    /// Whether it names `reset` or `prompt` as a form that it has, and does not just leave them in.
    pub fn lists_prompts(&self) -> bool {
        matches!(&self.forms, Choice::Only(names) if names.contains("reset") || names.contains("prompt"))
    }

    pub(in crate::scheme) fn admits(&self, variant: Variant) -> bool {
        self.forms.includes(variant.into())
    }

    /// Whether this is a keyword of Scheme, but not of the subset.
    pub(in crate::scheme) fn lacks_keyword(&self, name: &str) -> bool {
        !self.forms.includes(name) && is_keyword(name)
    }

    /// Whether this is a procedure of Scheme, but not of the subset.
    pub(in crate::scheme) fn lacks_procedure(&self, name: &str) -> bool {
        !self.procedures.includes(name) && is_procedure(name)
    }

    /// What a program finds ready under a name.
    pub(in crate::scheme) fn provided(&self, name: &str, features: Features) -> Option<Provided> {
        match library::provided(name, Author::User, features)? {
            _ if !self.procedures.includes(name) => None,
            Provided::Primitive(Prim::Cons) if !self.admits(Variant::DottedPairs) => {
                Some(Provided::Primitive(Prim::ListCons))
            }
            provided => Some(provided),
        }
    }

    /// What to add to the message if a name turns out to have no value.
    pub(in crate::scheme) fn why_unbound(&self, name: &str) -> Option<String> {
        (self.lacks_procedure(name) || self.lacks_keyword(name))
            .then(|| format!("this language has no `{name}`, but `scheme` does"))
    }
}

pub(super) fn is_keyword(name: &str) -> bool {
    name.parse::<Special>().is_ok()
        || library::find(name, Author::User).is_some_and(|entry| entry.is_macro())
}

pub(super) fn is_procedure(name: &str) -> bool {
    let provided = library::provided(name, Author::User, Features::default());
    matches!(provided, Some(Provided::Primitive(_) | Provided::Defined(_)))
}

fn is_form(name: &str) -> bool {
    name.parse::<Variant>().is_ok() || is_keyword(name)
}

/// Some of the names that Scheme has.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Choice {
    Only(BTreeSet<String>),
    AllBut(BTreeSet<String>),
}

impl Default for Choice {
    fn default() -> Self {
        Self::AllBut(BTreeSet::new())
    }
}

impl Choice {
    fn new<N: Into<String>>(listed: Option<Vec<N>>, added: Vec<N>, removed: Vec<N>) -> Self {
        let removed: BTreeSet<String> = removed.into_iter().map(N::into).collect();
        let Some(listed) = listed else { return Self::AllBut(removed) };
        let names = listed.into_iter().chain(added).map(N::into);
        Self::Only(names.filter(|name| !removed.contains(name)).collect())
    }

    fn includes(&self, name: &str) -> bool {
        match self {
            Self::Only(names) => names.contains(name),
            Self::AllBut(names) => !names.contains(name),
        }
    }
}

/// The keys of a profile.
#[derive(Default, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields, default)]
struct Settings {
    forms: Option<Vec<FormName>>,
    add_forms: Vec<FormName>,
    remove_forms: Vec<FormName>,
    procedures: Option<Vec<ProcedureName>>,
    add_procedures: Vec<ProcedureName>,
    remove_procedures: Vec<ProcedureName>,
    recursion: Recursion,
}

impl From<Settings> for Profile {
    fn from(mut keys: Settings) -> Self {
        let mut named = keys.forms.iter().flatten().chain(&keys.add_forms);
        let macros = named.any(|form| form.0.ends_with("-syntax")).then_some("syntax-rules");
        let implied = Variant::UNLISTED.map(<&str>::from).into_iter().chain(macros);
        keys.add_forms.extend(implied.map(|name| FormName(name.to_owned())));
        Self {
            forms: Choice::new(keys.forms, keys.add_forms, keys.remove_forms),
            procedures: Choice::new(keys.procedures, keys.add_procedures, keys.remove_procedures),
            recursion: keys.recursion,
        }
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct FormName(String);

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct ProcedureName(String);

impl TryFrom<String> for FormName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        match &*name {
            _ if is_form(&name) => Ok(Self(name)),
            _ if is_procedure(&name) => Err(format!("`{name}` belongs among the `procedures`")),
            "else" | "unquote" | "unquote-splicing" => {
                Err(format!("`{name}` comes with the forms that it is a part of; leave it out"))
            }
            _ => Err(unknown("form", &name, is_form)),
        }
    }
}

impl TryFrom<String> for ProcedureName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        match &*name {
            _ if is_procedure(&name) => Ok(Self(name)),
            _ if is_form(&name) => Err(format!("`{name}` belongs among the `forms`")),
            _ => Err(unknown("procedure", &name, is_procedure)),
        }
    }
}

impl From<FormName> for String {
    fn from(name: FormName) -> String {
        name.0
    }
}

impl From<ProcedureName> for String {
    fn from(name: ProcedureName) -> String {
        name.0
    }
}

fn unknown(kind: &str, name: &str, is_known: fn(&str) -> bool) -> String {
    let names = Special::VARIANTS.iter().chain(Variant::VARIANTS).copied().chain(library::names());
    let ranked =
        names.filter(|it| is_known(it)).map(|it| (strsim::damerau_levenshtein(name, it), it));
    match ranked.min().filter(|&(distance, _)| distance <= 2.min(name.len() / 3)) {
        Some((_, near)) => format!("unknown {kind} `{name}`; did you mean `{near}`?"),
        None => format!("unknown {kind} `{name}`; list only what konform's Scheme has too"),
    }
}

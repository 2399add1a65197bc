//! The built-in languages. Each profile is read when it is first needed.

use super::{Language, Profile, load};
use crate::diagnostic::{Diagnostic, Span};
use std::collections::BTreeSet;
use std::sync::OnceLock;

macro_rules! profiles {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../languages/", $name, ".toml"))),)*]
    };
}

/// Each language's name and the text of its profile.
const PROFILES: &[(&str, &str)] = profiles![
    "eopl-let",
    "eopl-proc",
    "eopl-letrec",
    "eopl-explicit-refs",
    "eopl-implicit-refs",
    "eopl-mutable-pairs",
    "eopl-call-by-reference",
    "eopl-call-by-need",
    "eopl-exceptions",
    "eopl-threads",
    "multi-letrec",
    "multi-exceptions",
    "multi-threads",
    "eopl-letcc",
    "eopl-full",
    "plcc-ref",
    "plcc-set",
    "plcc-name",
    "plcc-need",
    "plcc-refcont",
    "plcc-handler",
    "plcc-threadcont",
    "plcc-full",
    "scheme",
];

pub(super) fn named(name: &str) -> Result<&'static Language, UnknownLanguage> {
    position(name).map(at)
}

pub(super) fn all() -> impl Iterator<Item = &'static Language> {
    (0..PROFILES.len()).map(at)
}

/// The text of a built-in profile.
pub(super) fn text(name: &str) -> Result<&'static str, UnknownLanguage> {
    position(name).map(|index| PROFILES[index].1)
}

fn names() -> impl Iterator<Item = &'static str> {
    PROFILES.iter().map(|&(name, _)| name)
}

fn position(name: &str) -> Result<usize, UnknownLanguage> {
    names().position(|known| known == name).ok_or_else(|| UnknownLanguage { name: name.to_owned() })
}

fn at(index: usize) -> &'static Language {
    static LOADED: [OnceLock<Language>; PROFILES.len()] =
        [const { OnceLock::new() }; PROFILES.len()];
    let (name, text) = PROFILES[index];
    LOADED[index].get_or_init(|| load::builtin(name, text).expect("a built-in profile is valid"))
}

/// A name that no built-in language has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "there is no language `{name}`{} The languages are {}",
    self.suggestion().map_or(".".to_owned(), |near| format!("; did you mean `{near}`?")),
    names().collect::<Vec<_>>().join(", ")
)]
pub struct UnknownLanguage {
    /// The name that was asked for.
    pub name: String,
}

impl UnknownLanguage {
    /// The language that was probably meant: one that ends with the name, or is spelt much like it.
    pub fn suggestion(&self) -> Option<&'static str> {
        let name = self.name.to_lowercase();
        let distance = |known: &str| strsim::damerau_levenshtein(&name, known);
        names().find(|known| known.ends_with(&format!("-{name}"))).or_else(|| {
            names().min_by_key(|known| distance(known)).filter(|known| distance(known) <= 3)
        })
    }
}

/// The error for a form that a language lacks, which names a language that has it.
///
/// Of those, it names one that keeps the most of the user's `own` forms.
pub(crate) fn missing_form<F: Ord + 'static>(
    form: F,
    shape: &str,
    span: Span,
    own: &BTreeSet<F>,
    admitted: impl Fn(&'static Profile) -> Option<&'static BTreeSet<F>>,
) -> Diagnostic {
    let error = Diagnostic::syntax(span, format!("this language has no {shape}"));
    let candidates = all().filter_map(|other| {
        let forms = admitted(&other.profile).filter(|forms| forms.contains(&form))?;
        Some((own.difference(forms).count(), other.name()))
    });
    match candidates.min_by_key(|&(losses, _)| losses) {
        Some((_, name)) => Diagnostic {
            message: format!("{error}, but `{name}` does"),
            ..error.with_help(format!(
                "do without it, or choose that language with `--lang {name}` or a line `% lang: {name}`"
            ))
        },
        None => error,
    }
}

//! The languages: each is a family and a profile, kept as data in `languages/*.toml`.

mod builtin;
mod forms;
mod growing;
mod load;
mod recursion;
#[cfg(test)]
mod tests;

pub use builtin::UnknownLanguage;
pub(crate) use builtin::missing_form;
pub(crate) use forms::named_forms;
pub use growing::{Entry, GrowingProgram};
pub use load::ProfileError;
pub(crate) use load::{Mistake, form_named, line_of};
pub use recursion::Recursion;

use crate::core::Program;
use crate::{eopl, plcc, scheme};

/// A language that konform can run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Language {
    name: String,
    description: String,
    base: Option<String>,
    profile: Profile,
}

/// What sets a language apart from the others of its family.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "a run has only a few")]
pub enum Profile {
    /// A language of the EOPL family.
    Eopl(eopl::Profile),
    /// A language of the PLCC family.
    Plcc(plcc::Profile),
    /// Scheme, or a subset of it.
    Scheme(scheme::Profile),
}

impl Language {
    /// The built-in language of this name.
    pub fn builtin(name: &str) -> Result<Language, UnknownLanguage> {
        builtin::named(name).cloned()
    }

    /// Every built-in language, the small ones of each family first.
    pub fn builtins() -> Vec<Language> {
        builtin::all().cloned().collect()
    }

    /// The language of a profile file that extends a built-in one.
    pub fn from_profile(text: &str) -> Result<Language, ProfileError> {
        load::custom(text)
    }

    /// Its name, as `--lang` takes it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One line about it.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The name of the built-in language that it extends.
    pub fn base(&self) -> Option<&str> {
        self.base.as_deref()
    }

    /// Its forms and rules.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Its family.
    pub fn family(&self) -> Family {
        match self.profile {
            Profile::Eopl(_) => Family::Eopl,
            Profile::Plcc(_) => Family::Plcc,
            Profile::Scheme(_) => Family::Scheme,
        }
    }

    /// Whether a program can have more than one thread.
    pub fn is_concurrent(&self) -> bool {
        match &self.profile {
            Profile::Eopl(profile) => profile.is_concurrent(),
            Profile::Plcc(profile) => profile.is_concurrent(),
            Profile::Scheme(_) => false,
        }
    }

    /// The core of a program. A syntax error is in [`Program::syntax_error`].
    pub fn lower(&self, source: &str) -> Program {
        match &self.profile {
            Profile::Eopl(profile) => eopl::lower(profile, source),
            Profile::Plcc(profile) => plcc::lower(profile, source),
            Profile::Scheme(profile) => profile.lower(source),
        }
    }

    /// The `text` of a program of `home` as this language writes it, with its comments. What it
    /// uses only in passing, and this language lacks, is rewritten. There is no such text if the
    /// program is a case about the missing thing, which it shows by the `rules` that it cites.
    pub fn translate(&self, home: &Language, text: &str, rules: &[String]) -> Option<String> {
        match (&self.profile, &home.profile) {
            (Profile::Eopl(own), Profile::Eopl(home)) => eopl::translate(own, home, text, rules),
            (Profile::Scheme(own), Profile::Scheme(_)) => scheme::translate(own, text, rules),
            _ => None,
        }
    }

    /// The same, with the other files that a Scheme program names.
    pub fn lower_with(&self, source: &str, parts: &scheme::Parts) -> Program {
        match &self.profile {
            Profile::Scheme(profile) => profile.lower_with(source, parts),
            _ => self.lower(source),
        }
    }

    /// Whether a text stops in the middle of a form, so that a prompt should ask for more.
    pub fn is_incomplete(&self, source: &str) -> bool {
        let error = match &self.profile {
            Profile::Eopl(profile) => eopl::parse(profile, source).err(),
            Profile::Plcc(profile) => plcc::parse(profile, source).error,
            Profile::Scheme(_) => return scheme::ends_too_early(source),
        };
        error.is_some_and(|error| error.incomplete)
    }
}

impl Profile {
    /// The profile, if it is of the EOPL family.
    pub fn eopl(&self) -> Option<&eopl::Profile> {
        if let Profile::Eopl(profile) = self { Some(profile) } else { None }
    }

    /// The profile, if it is of the PLCC family.
    pub fn plcc(&self) -> Option<&plcc::Profile> {
        if let Profile::Plcc(profile) = self { Some(profile) } else { None }
    }

    /// The profile, if it is a subset of Scheme and not the whole.
    pub fn scheme_subset(&self) -> Option<&scheme::Profile> {
        match self {
            Profile::Scheme(profile) if profile.is_subset() => Some(profile),
            _ => None,
        }
    }
}

/// Languages that share a grammar and a file extension.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize, strum::Display, strum::VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Family {
    /// The languages of *Essentials of Programming Languages*, and courses' variants of them.
    Eopl,
    /// The languages that come with the PLCC compiler compiler.
    Plcc,
    /// Scheme.
    Scheme,
}

impl Family {
    /// The family whose files have this extension, in upper or lower case.
    pub fn from_extension(extension: &str) -> Option<Family> {
        let mut families = <Family as strum::VariantArray>::VARIANTS.iter().copied();
        let is_other = Family::is_other_scheme_extension(extension);
        let own = families.find(|family| family.extension().eq_ignore_ascii_case(extension));
        own.or(is_other.then_some(Family::Scheme))
    }

    /// Whether this is Racket's extension or Chez Scheme's, which interpreters have as well as cases.
    pub fn is_other_scheme_extension(extension: &str) -> bool {
        ["rkt", "ss"].iter().any(|other| other.eq_ignore_ascii_case(extension))
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Family::Eopl => "eopl",
            Family::Plcc => "plcc",
            Family::Scheme => "scm",
        }
    }

    /// The character that starts a comment to the end of the line.
    pub fn comment(self) -> char {
        match self {
            Family::Eopl | Family::Plcc => '%',
            Family::Scheme => ';',
        }
    }

    /// The language of a file that names none.
    pub fn default_language(self) -> Language {
        let name = match self {
            Family::Eopl => "eopl-full",
            Family::Plcc => "plcc-full",
            Family::Scheme => "scheme",
        };
        Language::builtin(name).expect("each family's default language is built in")
    }
}

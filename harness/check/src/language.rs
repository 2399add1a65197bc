//! Finding the language that a flag or a directive names: a built-in one, or a profile's file.

use crate::error::SourceError;
use crate::host::Files;
use crate::location::Location;
use anyhow::{Result, bail};
use konform_reports::snippet::Source;
use konform_spec::diagnostic::Diagnostic;
use konform_spec::language::Language;
use std::ops::Deref;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// A language, with the argument of `--lang` that chooses it.
#[derive(Clone, Debug)]
pub struct ChosenLanguage {
    language: Arc<Language>,
    argument: String,
    /// The text of its profile, if it was read from one.
    text: Option<Arc<str>>,
}

impl ChosenLanguage {
    /// The language that a command line names.
    pub fn from_argument(files: &dyn Files, name: &str) -> Result<Self> {
        Self::find(files, name, Location::from_argument(Path::new(name)))
    }

    /// The language named in the file at `home`, where a profile's path starts from that file.
    pub fn named_in(files: &dyn Files, home: &Location, name: &str) -> Result<Self> {
        Self::find(files, name, home.beside(name))
    }

    /// One of the built-in languages.
    pub fn builtin(language: Language) -> Self {
        Self { argument: language.name().to_owned(), language: Arc::new(language), text: None }
    }

    /// A language whose profile is, or will be, the file at `path`.
    pub fn kept_at(path: &Path, language: Language) -> Self {
        let argument = Location::File(path.to_owned()).argument();
        Self { argument, language: Arc::new(language), text: None }
    }

    fn find(files: &dyn Files, name: &str, profile: Location) -> Result<Self> {
        let unknown = match Language::builtin(name) {
            Ok(language) => return Ok(Self::builtin(language)),
            Err(unknown) => unknown,
        };
        let looks_like_path = name.contains(['/', '\\', '.']);
        if !looks_like_path && !matches!(&profile, Location::File(path) if files.is_file(path)) {
            bail!("{unknown}, or the path of a profile");
        }
        // Many cases of the corpus name one profile, which cannot change.
        static EMBEDDED: Mutex<Vec<ChosenLanguage>> = Mutex::new(Vec::new());
        if !matches!(profile, Location::Builtin(_)) {
            return Self::read(files, &profile);
        }
        let mut known = EMBEDDED.lock().unwrap_or_else(PoisonError::into_inner);
        match known.iter().find(|it| it.argument == profile.argument()) {
            Some(language) => Ok(language.clone()),
            None => Self::read(files, &profile).inspect(|language| known.push(language.clone())),
        }
    }

    fn read(files: &dyn Files, profile: &Location) -> Result<Self> {
        let text = profile.read(files)?.normalized();
        let language = Language::from_profile(&text).map_err(|mistake| {
            let mistake = Diagnostic::syntax(mistake.span.into(), mistake.message);
            SourceError::new(Source { name: &profile.name(), text: &text }, &[mistake])
        })?;
        Ok(Self {
            language: Arc::new(language),
            argument: profile.argument(),
            text: Some(text.into()),
        })
    }

    /// A dialect of this language, whose profile is `text`. `--adapt` finds it again.
    pub fn adapted(&self, dialect: Language, text: &str) -> Self {
        Self {
            language: Arc::new(dialect),
            argument: self.argument.clone(),
            text: Some(text.into()),
        }
    }

    /// Whether it came from a profile.
    pub fn is_profile(&self) -> bool {
        self.text.is_some() || Language::builtin(&self.argument).is_err()
    }

    /// The text of that profile.
    pub fn profile_text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// What to give `--lang` to choose it again.
    pub fn argument(&self) -> &str {
        &self.argument
    }
}

impl Deref for ChosenLanguage {
    type Target = Language;

    fn deref(&self) -> &Language {
        &self.language
    }
}

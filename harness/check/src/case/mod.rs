//! A case: an ordinary program, whose comments say how to run it and what to expect.

pub mod directives;
mod misspelling;
pub mod settings;
#[cfg(test)]
pub(crate) mod tests;

use crate::error::{SourceError, snippets};
use crate::execute::LargeHeapTurn;
use crate::host::{Files, NoFiles};
use crate::language::ChosenLanguage;
use crate::location::{EXTENSIONS, Location, family_of, is_image};
use anyhow::{Result, bail};
use directives::{Directives, Key, directive};
use konform_reports::check::{CaseResult, FormRule};
use konform_reports::snippet::{Message, Severity, Source};
use konform_runtime::{Engine, Options};
use konform_spec::core::Program;
use konform_spec::diagnostic::Diagnostic;
use konform_spec::image::Image;
use konform_spec::language::Family;
use konform_spec::observation::Observation;
use konform_spec::scheme::Parts;
use konform_spec::transcript::texts;
use konform_text::normalize;
use std::path::Path;
use strum::VariantArray;

/// A program with its directives.
#[derive(Clone, Debug)]
pub struct Case {
    pub location: Location,
    pub name: String,
    /// The whole file, normalized.
    pub text: String,
    /// The other files that it names.
    pub parts: Parts,
    pub directives: Directives,
    pub subject: Subject,
    /// The name of the language that it was written for, if it now stands in another.
    pub borrowed_from: Option<String>,
    /// Whether its text has been rewritten for that other language, and so is not the file's.
    pub is_translated: bool,
}

/// What a case's text is.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A program of this language.
    Program(ChosenLanguage),
    /// A heap image.
    Image,
}

/// A case's subject, read once and ready to run on any number of configurations.
pub enum Prepared {
    /// A program in the core.
    Program(Box<Program>),
    /// A heap image, or what is wrong with it.
    Image(Result<Image, Diagnostic>),
}

impl Case {
    /// The case that a file at `path` would be if it held `text` and had no other beside it.
    pub fn from_text(path: impl AsRef<Path>, text: &str) -> Result<Self> {
        Self::new(&NoFiles, &Location::File(path.as_ref().to_owned()), normalize(text), None)
    }

    /// The rules of the specification that it cites.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.directives.rules.iter().map(String::as_str)
    }

    /// What its profile says of the course's own forms that it uses.
    pub fn form_rules(&self) -> Vec<FormRule> {
        let profile = self.language().and_then(|language| language.profile().eopl());
        let rules = profile.into_iter().flat_map(|profile| profile.rules_in(&self.text));
        rules.map(|(form, rule)| FormRule { form: form.into(), sentence: rule.into() }).collect()
    }

    /// Whether it has this tag.
    pub fn has_tag(&self, tag: &str) -> bool {
        self.directives.tags.iter().any(|own| own == tag)
    }

    /// Whether it cites `wanted`, which is a rule's name or the topic before its dot.
    pub fn cites(&self, wanted: &str) -> bool {
        self.rules().any(|rule| rule == wanted || rule.split('.').next() == Some(wanted))
    }

    /// Whether its text is free of syntax errors. That of a heap image is not asked.
    pub fn parses(&self) -> bool {
        !matches!(self.prepare(), Prepared::Program(program) if program.syntax_error.is_some())
    }

    /// Reads the case at `location`. A `language` overrides the case's own.
    pub fn read(
        files: &dyn Files,
        location: &Location,
        language: Option<&ChosenLanguage>,
    ) -> Result<Self> {
        Self::new(files, location, location.read(files)?.normalized(), language)
    }

    /// The case with this normalized text. A `language` overrides the case's own.
    pub fn new(
        files: &dyn Files,
        location: &Location,
        text: String,
        language: Option<&ChosenLanguage>,
    ) -> Result<Self> {
        let name = location.name();
        let source = Source { name: &name, text: &text };
        let directives = Directives::parse(&text, &comment_markers(&name))
            .map_err(|mistakes| SourceError::new(source, &mistakes))?;
        let subject = match language {
            Some(language) => Subject::Program(language.clone()),
            None if is_image(&name) => Subject::Image,
            None => Subject::Program(own_language(files, location, source, &directives)?),
        };
        let mut parts = Parts::default();
        if matches!(&subject, Subject::Program(language) if language.family() == Family::Scheme) {
            crate::parts::gather(&mut parts, files, location, &text);
        }
        Ok(Self {
            parts,
            location: location.clone(),
            name,
            text,
            directives,
            subject,
            borrowed_from: None,
            is_translated: false,
        })
    }

    /// The same case as `language` writes it, unless that cannot say it or the case is about what
    /// that lacks. Whether its expectation still holds is not asked.
    pub fn translated(&self, language: &ChosenLanguage) -> Option<Self> {
        let home = self.language()?;
        let moved = Self {
            subject: Subject::Program(language.clone()),
            borrowed_from: Some(home.name().to_owned()),
            ..self.clone()
        };
        let text = match language.translate(home, &self.text, &self.directives.rules) {
            Some(text) if text != self.text => text,
            Some(_) => return Some(moved),
            None => return (home.family() == Family::Plcc && moved.parses()).then_some(moved),
        };
        let markers = comment_markers(&self.name);
        let is_true = |line: &&str| !matches!(directive(line, &markers), Some((Key::Lang, _)));
        let text: String = text.split_inclusive('\n').filter(is_true).collect();
        let directives = Directives::parse(&text, &markers).ok()?;
        // An expectation that was worked out, and not read, is in no comment.
        let directives = Directives { expect: self.directives.expect.clone(), ..directives };
        Some(Self { text, directives, is_translated: true, ..moved })
    }

    /// The language that it runs as, if it is a program.
    pub fn language(&self) -> Option<&ChosenLanguage> {
        match &self.subject {
            Subject::Program(language) => Some(language),
            Subject::Image => None,
        }
    }

    /// Parses and lowers the subject.
    pub fn prepare(&self) -> Prepared {
        match &self.subject {
            Subject::Program(language) => {
                Prepared::Program(Box::new(language.lower_with(&self.text, &self.parts)))
            }
            Subject::Image => Prepared::Image(Image::parse(&self.text)),
        }
    }

    /// Its text under its name, for showing messages.
    pub fn source(&self) -> Source<'_> {
        Source { name: &self.name, text: &self.text }
    }

    /// An error of its program, with a snippet of whichever file that lies in.
    pub fn render(&self, error: &Diagnostic) -> String {
        self.source().render_among(&self.parts, error)
    }

    /// The same, as data.
    pub fn locate(&self, error: &Diagnostic) -> Message {
        self.source().locate_among(&self.parts, error)
    }

    /// Its warnings with their snippets, or nothing.
    pub fn render_warnings(&self) -> String {
        snippets(self.source(), Severity::Warning, &self.directives.warnings)
    }

    /// The shell command that runs it with these further arguments. It names the language if the
    /// file would not, or if `name_language` says so.
    pub fn run_command(&self, name_language: bool, arguments: Vec<String>) -> String {
        let translate = self.is_translated.then(|| "--translate".to_owned());
        self.command("run", name_language, translate.into_iter().chain(arguments).collect())
    }

    /// The shell command that checks it with these further arguments.
    pub fn check_command(&self, arguments: Vec<String>) -> String {
        self.command("check", false, arguments)
    }

    fn command(&self, verb: &str, name_language: bool, arguments: Vec<String>) -> String {
        let mut words = vec!["konform".into(), verb.into(), self.location.argument()];
        let is_told = name_language
            || self.borrowed_from.is_some()
            || self.is_translated
            || self.location == Location::Stdin;
        if let Some(language) = self.language().filter(|_| is_told) {
            words.extend(["--lang".into(), language.argument().into()]);
        }
        words.extend(arguments);
        let quoter = shlex::Quoter::new().allow_nul(true);
        quoter.join(words.iter().map(String::as_str)).expect("only a NUL cannot be quoted")
    }

    /// A result that describes this case, and has as yet no outcome and no problem.
    pub fn blank_result(&self) -> CaseResult {
        let mut result = CaseResult::new(&self.name);
        result.language =
            self.language().map(|language| language.name().into()).unwrap_or_default();
        result.borrowed_from = self.borrowed_from.clone();
        result.rules = self.directives.rules.clone();
        result.form_rules = self.form_rules();
        result.tags = self.directives.tags.clone();
        result.source = self.text.clone();
        result.expected = texts(&self.directives.expect);
        result
    }
}

impl Prepared {
    /// The subject, for a use that only a program has.
    pub fn program(&self) -> Result<&Program> {
        match self {
            Prepared::Program(program) => Ok(program),
            Prepared::Image(_) => bail!("this needs a program, and a heap image is none"),
        }
    }

    /// Runs the subject once.
    pub fn observe(&self, engine: &dyn Engine, options: &Options) -> Observation {
        let turn = LargeHeapTurn::default();
        let options = &Options { monitor: options.monitor.or(Some(&turn)), ..options.clone() };
        match self {
            Prepared::Program(program) => konform_runtime::run(program, engine, options),
            Prepared::Image(image) => konform_runtime::run_image(image.as_ref(), options),
        }
    }
}

/// The language of the `lang` directive, or else the extension's.
fn own_language(
    files: &dyn Files,
    location: &Location,
    source: Source<'_>,
    directives: &Directives,
) -> Result<ChosenLanguage> {
    let family = family_of(source.name);
    let Some((name, span)) = &directives.lang else {
        let Some(family) = family.or((*location == Location::Stdin).then_some(Family::Eopl)) else {
            let name = source.name;
            bail!(
                "cannot tell the language of {name}; give --lang, add a `lang` directive, or end \
                 its name in {EXTENSIONS}"
            );
        };
        return Ok(ChosenLanguage::builtin(family.default_language()));
    };
    let mistake = |message: String| {
        SourceError::new(source, &[Diagnostic::syntax(*span, format!("bad `lang`: {message}"))])
    };
    let language = ChosenLanguage::named_in(files, location, name).map_err(|error| {
        error.downcast::<SourceError>().unwrap_or_else(|error| mistake(format!("{error:#}")))
    })?;
    if family.is_some_and(|family| family != language.family()) {
        let proper = language.family().extension();
        bail!(mistake(format!("a program in `{name}` belongs in a file that ends in .{proper}")));
    }
    Ok(language)
}

/// What starts a comment in the file of this name: any family's marker, if the name does not tell.
pub fn comment_markers(name: &str) -> Vec<char> {
    match family_of(name) {
        Some(family) => vec![family.comment()],
        None if is_image(name) => vec!['%'],
        None => Family::VARIANTS.iter().map(|family| family.comment()).collect(),
    }
}

//! A program as the page sends it, with its language and settings, and the limits that it runs under.

use crate::Outcome;
use crate::problem::{Editor, Severity, unplaced};
use konform_check::case::directives::Directives;
use konform_check::case::settings::{self, Settings};
use konform_check::case::{Case, Prepared, comment_markers};
use konform_check::error::unknown;
use konform_check::host::NoFiles;
use konform_check::language::ChosenLanguage;
use konform_check::location::Location;
use konform_runtime::{Engine, Schedule};
use konform_spec::diagnostic::Diagnostic;
use konform_spec::image;
use konform_spec::language::{Family, Language};
use konform_text::normalize;
use serde::Deserialize;
use std::path::Path;

/// The engines, in the order in which a course derives each from the one before.
pub const ENGINES: [&dyn Engine; 5] = [
    &konform_cps::Cps,
    &konform_trampoline::Trampoline,
    &konform_register::Register,
    &konform_smallstep::Smallstep,
    &konform_vm::Vm,
];

/// The steps of a run whose directives set no limit: some seconds' worth.
const STEPS: u64 = 2_000_000_000;
/// The words of heap for a run whose directives set no limit: what a phone can spare.
const HEAP_WORDS: usize = 16_000_000;
/// The most words that a directive may ask for. WebAssembly has 4 GiB at most.
pub const MAX_HEAP_WORDS: usize = 64_000_000;
/// The most bytes of transcript, which the page has to hold.
const OUTPUT_BYTES: usize = 1 << 20;

/// Each field is as the address has it, so any may be wrong.
#[derive(Default, Deserialize)]
pub struct Program {
    pub src: String,
    /// A built-in language or `heap`. Without it or a profile, the `lang` directive decides.
    pub lang: Option<String>,
    pub profile: Option<String>,
    pub engine: Option<String>,
    pub gc: Option<String>,
    pub slice: Option<String>,
    pub schedule: Option<String>,
}

impl Program {
    /// Reads it. A syntax error shows when it runs.
    pub fn case(&self) -> Outcome<Case> {
        self.case_in(self.language()?.as_ref())
    }

    /// The same, where `language` is its [own](Self::language).
    pub fn case_in(&self, language: Option<&ChosenLanguage>) -> Outcome<Case> {
        let text = normalize(&self.src);
        let name =
            format!("program.{}", language.map_or(image::LANGUAGE, |it| it.family().extension()));
        // `Case::new` finds these too, but has only a terminal's words for them.
        Directives::parse(&text, &comment_markers(&name))
            .map_err(|errors| Editor::Program.problems(&text, Severity::Error, &errors))?;
        Case::new(&NoFiles, &Location::File(name.into()), text, language).map_err(unplaced)
    }

    /// Its language, or none for a heap image.
    pub fn language(&self) -> Outcome<Option<ChosenLanguage>> {
        if let Some(profile) = &self.profile {
            let text = normalize(profile);
            let language = Language::from_profile(&text).map_err(|error| {
                let error = Diagnostic::syntax(error.span.into(), error.message);
                Editor::Profile.problems(&text, Severity::Error, &[error])
            })?;
            return Ok(Some(ChosenLanguage::kept_at(Path::new("language.toml"), language)));
        }
        let language = match self.lang.clone().or_else(|| self.named_language()).as_deref() {
            Some(image::LANGUAGE) => return Ok(None),
            Some(name) => Language::builtin(name).map_err(unplaced)?,
            None => Family::Eopl.default_language(),
        };
        Ok(Some(ChosenLanguage::builtin(language)))
    }

    /// The built-in language that a `lang` directive names, in a comment of any family.
    pub fn named_language(&self) -> Option<String> {
        let (name, _) = Directives::parse(&normalize(&self.src), &comment_markers("")).ok()?.lang?;
        Language::builtin(&name).is_ok().then_some(name)
    }

    /// The engine that was chosen, or else the fastest.
    pub fn engine(&self) -> Outcome<&'static dyn Engine> {
        let Some(name) = &self.engine else { return Ok(&konform_vm::Vm) };
        let found = ENGINES.into_iter().find(|engine| engine.name() == name);
        found.ok_or_else(|| unplaced(unknown("engine", name, ENGINES.map(Engine::name))))
    }

    pub fn schedule(&self) -> Outcome<Option<Schedule>> {
        self.schedule.as_deref().map(str::parse).transpose().map_err(unplaced)
    }

    /// What was chosen, then what the directives of its `case` say, and then the page's limits.
    pub fn settings(&self, case: &Case) -> Outcome<Settings> {
        let slice = self.slice.as_deref().map(settings::slice).transpose();
        let own = case.directives.settings;
        let chosen = Settings {
            gc: self.gc.as_deref().map(settings::collector).transpose().map_err(unplaced)?,
            slice: slice.map_err(|error| unplaced(format!("bad time slice: {error}")))?,
            heap: Some(own.heap.map_or(HEAP_WORDS, |words| words.min(MAX_HEAP_WORDS))),
            steps: own.steps.or(Some(STEPS)),
            output: Some(OUTPUT_BYTES),
        };
        Ok(chosen.or(own))
    }
}

/// A case that is ready to run, unless it has a syntax error.
pub fn prepared(case: &Case) -> Outcome<Prepared> {
    let prepared = case.prepare();
    let error = match &prepared {
        Prepared::Program(program) => program.syntax_error.clone(),
        Prepared::Image(image) => image.as_ref().err().cloned(),
    };
    match error {
        Some(error) => Err(Editor::Program.problems(&case.text, Severity::Error, &[error])),
        None => Ok(prepared),
    }
}

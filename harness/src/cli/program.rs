//! The arguments shared by the commands that take one program.

use super::console;
use crate::Harness;
use anyhow::{Context, Result};
use konform_check::case::Case;
use konform_check::case::settings::{self, Settings};
use konform_check::language::ChosenLanguage;
use konform_check::location::Location;
use konform_files::Disk;
use konform_runtime::{Collector, Engine};
use std::num::NonZeroU32;
use std::path::PathBuf;

/// Which program, in which language.
#[derive(clap::Args)]
pub(super) struct ProgramArgs {
    /// The program: a file, `-` for standard input, or builtin:TOPIC/NAME
    file: PathBuf,
    /// A built-in language or a profile's path [default: from the file's directive or extension]
    #[arg(long)]
    lang: Option<String>,
    /// Read the program in its own language, and rewrite it for that of --lang
    #[arg(long, requires = "lang")]
    translate: bool,
}

impl ProgramArgs {
    /// Reads the program, and prints its warnings.
    pub(super) fn load(&self) -> Result<Case> {
        let language = self
            .lang
            .as_deref()
            .map(|name| ChosenLanguage::from_argument(&Disk, name))
            .transpose()?;
        let location = Location::from_argument(&self.file);
        let case = match &language {
            Some(language) if self.translate => {
                let case = Case::read(&Disk, &location, None)?;
                case.translated(language).with_context(|| {
                    let (name, language) = (&case.name, language.name());
                    format!("{name} has a syntax error, or needs something that `{language}` lacks")
                })?
            }
            _ => Case::read(&Disk, &location, language.as_ref())?,
        };
        console::note(&case.render_warnings());
        Ok(case)
    }

    /// Whether `--lang` was given.
    pub(super) fn names_language(&self) -> bool {
        self.lang.is_some()
    }
}

/// The machine to run it on.
#[derive(clap::Args)]
pub(super) struct MachineArgs {
    /// vm, register, cps, trampoline or smallstep [default: vm, but register for `trace`]
    #[arg(long)]
    engine: Option<String>,
    /// copying, mark-sweep or refcount [default: copying]
    #[arg(long, value_name = "COLLECTOR", value_parser = settings::collector)]
    gc: Option<Collector>,
    /// The time slice of a thread, in ticks [default: the language's]
    #[arg(long, value_name = "TICKS", value_parser = settings::slice)]
    slice: Option<NonZeroU32>,
    /// The most words that may be in use after a collection
    #[arg(long, value_name = "WORDS", value_parser = settings::heap)]
    heap: Option<usize>,
    /// The most machine steps [default: no limit]
    #[arg(long, value_parser = settings::count)]
    steps: Option<u64>,
    /// The most bytes of transcript
    #[arg(long, value_name = "BYTES", value_parser = settings::output)]
    output: Option<usize>,
}

impl MachineArgs {
    /// The engine that was named, or the fastest.
    pub(super) fn engine<'a>(&self, harness: &'a Harness) -> Result<&'a dyn Engine> {
        self.engine.as_deref().map_or(Ok(harness.fastest_engine()), |name| harness.engine(name))
    }

    /// Whether `--engine` was given.
    pub(super) fn names_engine(&self) -> bool {
        self.engine.is_some()
    }

    /// The settings that the flags give. They override a case's own: `settings().or(its)`.
    pub(super) fn settings(&self) -> Settings {
        let Self { gc, slice, heap, steps, output, .. } = *self;
        Settings { slice, heap, steps, output, gc }
    }
}

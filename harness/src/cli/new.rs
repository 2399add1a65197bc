//! `konform new`: writes an assignment to start from.

use super::{Exit, console};
use crate::Harness;
use anyhow::{Result, ensure};
use konform_check::language::ChosenLanguage;
use konform_files::{Disk, read_text, write_atomically};
use konform_grade::assignment::FILE_NAME;
use konform_grade::assignment::starter::{PROFILE, Starter};
use konform_outside::CommandLine;
use konform_reports::terminal::{counted, visible};
use konform_spec::image;
use std::path::{Path, PathBuf};

/// Write a commented assignment that grades as it stands
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform new hw5 --lang eopl-exceptions
  konform new hw6 --lang scheme --run 'python3 interp.py {file}'
  konform new hw7 --lang heap              # a collector, graded on heap images")]
pub(super) struct Args {
    /// The folder for assignment.toml
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// A language, the path of a profile, or heap
    #[arg(long)]
    lang: String,
    /// The command that runs a submission [default: the adapter for the language]
    #[arg(long, value_name = "COMMAND")]
    run: Option<CommandLine>,
    /// What gradebooks and feedback call it [default: the folder's name]
    #[arg(long)]
    name: Option<String>,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let language = (self.lang != image::LANGUAGE)
            .then(|| ChosenLanguage::from_argument(&Disk, &self.lang));
        let language = language.transpose()?;
        let path = self.folder.join(FILE_NAME);
        ensure!(!path.exists(), "{} is already there; choose another folder", path.display());
        if language.as_ref().is_some_and(ChosenLanguage::is_profile) {
            copy_profile(Path::new(&self.lang), &self.folder.join(PROFILE))?;
        }
        let folder = std::path::absolute(&self.folder)?;
        let name = self.name.or_else(|| Some(folder.file_name()?.to_string_lossy().into()));
        let name = name.as_deref().unwrap_or(&self.lang);
        let starter = Starter { name, language: language.as_ref(), run: self.run.as_ref() };
        let assignment = starter.assignment(&self.folder, harness.default_engine())?;
        write_atomically(&path, assignment.text.as_bytes())?;

        let path = visible(&path.to_string_lossy());
        let cases = counted(assignment.questions().count(), "case");
        let groups = counted(assignment.groups.len(), "group");
        let quoted = shlex::try_quote(&path)?;
        console::show(&format!(
            "Wrote {path}: {cases} in {groups}. Try it on an interpreter:\n  \
             konform grade {quoted} --submission PATH\n"
        ))?;
        Ok(Exit::Good)
    }
}

/// The assignment's folder is to be complete in itself.
fn copy_profile(from: &Path, to: &Path) -> Result<()> {
    let text = read_text(from)?.normalized();
    let is_other = to.exists() && read_text(to)?.normalized() != text;
    ensure!(!is_other, "{} is already there; choose another folder", to.display());
    write_atomically(to, text.as_bytes())
}

//! Finds and reads the instructor's own cases.

use super::file::GroupTable;
use super::groups::Chooser;
use super::{Group, Question, beside, mistake};
use anyhow::{Context, Result, ensure};
use konform_check::answer::is_asked;
use konform_check::case::Case;
use konform_check::location::Location;
use konform_check::location::is_image;
use konform_files::{Disk, find_cases, identity};
use konform_reports::terminal::counted;
use konform_spec::diagnostic::Diagnostic;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

impl Chooser<'_> {
    /// The cases that a group's `cases` match, each once.
    pub(super) fn own_questions(
        &mut self,
        table: &GroupTable,
        group: &Group,
    ) -> Result<Vec<Question>, Diagnostic> {
        let (mut questions, mut seen) = (Vec::new(), HashSet::new());
        for pattern in &table.cases {
            let at_pattern = |error| mistake(pattern, format!("{error:#}"));
            for location in self.matches(pattern.get_ref()).map_err(at_pattern)? {
                if seen.insert(identity(&location)) {
                    questions.push(self.read(&location).map_err(at_pattern)?);
                }
            }
        }
        let (found, extras) = (questions.len(), group.extras());
        questions.retain(|question| is_asked(&question.case, &extras));
        if questions.len() < found {
            let note = format!(
                "`{}` leaves out {} about limits or quirks; `include = [\"limits\", \"quirks\"]` \
                 asks for them",
                group.name,
                counted(found - questions.len(), "case")
            );
            if questions.is_empty() {
                return Err(mistake(&table.name, note));
            }
            self.warnings.push(note);
        }
        Ok(questions)
    }

    /// A file that a pattern matches is a case whatever its name. A folder gives the cases in it.
    fn matches(&self, pattern: &str) -> Result<Vec<Location>> {
        if let Location::Builtin(_) = Location::from_argument(Path::new(pattern)) {
            return find_cases(&[pattern.into()]);
        }
        let exact = beside(self.path, pattern);
        let paths = if exact.exists() { vec![exact] } else { self.glob(pattern)? };
        ensure!(
            !paths.is_empty(),
            "no file matches this; paths start from the assignment's folder"
        );
        find_cases(&paths)
    }

    fn glob(&self, pattern: &str) -> Result<Vec<PathBuf>> {
        let folder = glob::Pattern::escape(&beside(self.path, "").to_string_lossy());
        let pattern = Path::new(&folder).join(pattern);
        let paths = glob::glob(&pattern.to_string_lossy())
            .map_err(|error| anyhow::anyhow!("this is not a pattern: {}", error.msg))?;
        let mut paths = paths.collect::<Result<Vec<_>, _>>()?;
        // Editors and archivers leave twins of files, such as `._a.eopl` and `a.eopl~`.
        paths.retain(|path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            !name.starts_with('.') && !name.ends_with('~')
        });
        Ok(paths)
    }

    fn read(&mut self, location: &Location) -> Result<Question> {
        let name = match location {
            Location::File(path) => self.relative(path),
            Location::Builtin(_) | Location::Stdin => location.name(),
        };
        let language = (!is_image(&name)).then_some(self.language).map(|language| {
            language
                .with_context(|| format!("{name} is no heap image, so `lang` must be a language"))
        });
        let case = Case::read(&Disk, location, language.transpose()?)?;
        ensure!(case.parts.is_empty(), "{name}: {}", konform_check::parts::ONE_FILE);
        for warning in &case.directives.warnings {
            let line = case.source().locate(warning).line.unwrap_or(1);
            self.warnings.push(format!("{name}:{line}: {}", warning.message));
        }
        Ok(Question { name, case })
    }

    fn relative(&self, path: &Path) -> String {
        let plain = |path: &Path| path.strip_prefix(".").unwrap_or(path).to_owned();
        let (path, folder) = (plain(path), plain(&beside(self.path, "")));
        path.strip_prefix(folder).unwrap_or(&path).display().to_string()
    }
}

//! The folder of results: the gradebooks, the pages, and what a later run needs.

use super::store::Store;
use anyhow::{Context, Result, bail, ensure};
use konform_files::write_atomically;
use konform_platforms::class::unused;
use konform_platforms::gradebook::{FILE_NAMES, Gradebook};
use konform_platforms::register::Register;
use konform_platforms::{adjustments, grades};
use konform_reports::grade::{GradeReport, SubmissionResult, pages};
use konform_reports::json;
use std::collections::{HashMap, HashSet};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

const GRADES: &str = "grades.csv";
const ADJUSTMENTS: &str = "adjustments.csv";
/// konform's own files: the lock, the records, and a copy of the last `grades.csv`.
const PRIVATE: &str = ".konform";

/// The folder of results, which one run has to itself.
pub struct Results {
    folder: PathBuf,
    /// The path of each student's page from the folder, by id.
    pages: HashMap<String, String>,
    _lock: File,
}

impl Results {
    /// Makes the folder if need be, and locks it.
    pub fn open(folder: &Path, register: &Register, is_class: bool) -> Result<Results> {
        let (private, name) = (folder.join(PRIVATE), folder.display());
        let lock = fs::create_dir_all(&private).and_then(|()| File::create(private.join("lock")));
        let lock = lock.with_context(|| format!("cannot write in {name}"))?;
        // Some network drives have no locks, which is no reason not to grade.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            bail!("another konform is grading into {name}; wait for it, or choose another --out");
        }
        let class_mark = private.join("class");
        ensure!(
            is_class || !class_mark.exists(),
            "{name} holds a class's marks, which this would replace; choose another --out, or give \
             --class again, which grades only what changed"
        );
        if is_class {
            write_atomically(&class_mark, b"")?;
        }
        if !folder.join(ADJUSTMENTS).exists() {
            write_atomically(&folder.join(ADJUSTMENTS), adjustments::HEADER.as_bytes())?;
        }
        Ok(Results { folder: folder.to_owned(), pages: page_names(register), _lock: lock })
    }

    /// With `fresh` it is emptied, so that no old answer comes back when this run is resumed.
    pub fn store(&self, fresh: bool) -> Result<Store> {
        let folder = self.folder.join(PRIVATE).join("answers");
        if fresh && folder.exists() {
            fs::remove_dir_all(&folder)
                .with_context(|| format!("cannot empty {}", folder.display()))?;
        }
        Ok(Store { folder })
    }

    /// The file in which the instructor adjusts marks, in the folder of results.
    pub fn adjustments(folder: &Path) -> PathBuf {
        folder.join(ADJUSTMENTS)
    }

    /// Writes one student's page, and notes in `result` where it is.
    pub fn write_feedback(&self, assignment: &str, result: &mut SubmissionResult) -> Result<()> {
        let page = &self.pages[&result.student.id];
        result.feedback = Some(page.clone());
        self.write(page, &pages::feedback(assignment, result))
    }

    /// Writes all that is about the whole class, and gives the files' names.
    pub fn write_class(
        &self,
        report: &mut GradeReport,
        gradebook: Option<&Gradebook>,
    ) -> Result<Vec<&'static str>> {
        report.warnings.extend(self.rescue_edited_grades()?);
        let stale = FILE_NAMES.into_iter().filter(|&name| {
            gradebook.is_none_or(|it| it.file_name() != name) && self.folder.join(name).exists()
        });
        report.warnings.extend(stale.map(|name| {
            format!("{name} has an earlier run's marks; to renew it, give that run's --roster or --worksheet")
        }));
        let import = gradebook.map(|it| (it.file_name(), it.render(report)));
        let grades = grades::table(report);
        let mut files = vec![("index.html", pages::index(report)), (GRADES, grades.clone())];
        files.extend(import);
        files.iter().try_for_each(|(name, text)| self.write(name, text))?;
        self.write("grades.json", &json::render(report))?;
        self.write(&format!("{PRIVATE}/{GRADES}"), &grades)?;
        Ok(files.into_iter().map(|(name, _)| name).collect())
    }

    /// Marks that were typed into `grades.csv` are about to be written over, and must not be lost.
    fn rescue_edited_grades(&self) -> Result<Option<String>> {
        let Ok(current) = fs::read(self.folder.join(GRADES)) else { return Ok(None) };
        if fs::read(self.folder.join(PRIVATE).join(GRADES)).is_ok_and(|ours| ours == current) {
            return Ok(None);
        }
        let path = |stem: &str| self.folder.join(format!("{stem}.csv"));
        let copy = path(&unused("grades-edited", |stem| !path(stem).exists()));
        write_atomically(&copy, &current)?;
        Ok(Some(format!(
            "{GRADES} had been edited, and is kept as {}; changes that are to last go in {ADJUSTMENTS}",
            copy.display()
        )))
    }

    /// A file that is already right is left alone, so its date tells when it last changed.
    fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.folder.join(name);
        if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        write_atomically(&path, text.as_bytes())
    }
}

/// Names that are safe in a path and in a link, and differ even where case is ignored.
fn page_names(register: &Register) -> HashMap<String, String> {
    const MOST_CHARACTERS: usize = 50;
    let mut taken = HashSet::new();
    let names = register.students().map(|student| {
        let safe = |c: char| if c.is_alphanumeric() || "-.@".contains(c) { c } else { '_' };
        let stem: String = student.id.chars().take(MOST_CHARACTERS).map(safe).collect();
        let stem = if stem.starts_with(char::is_alphanumeric) { stem } else { format!("_{stem}") };
        let stem = unused(&stem, |stem| taken.insert(stem.to_lowercase()));
        (student.id.clone(), format!("feedback/{stem}.html"))
    });
    names.collect()
}

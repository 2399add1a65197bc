//! Finds the submissions in a class's download, and whose they are.

mod files;
mod metadata;
mod names;
mod unpack;

pub use unpack::{Unpacked, landmarks};

use anyhow::{Context, Result, ensure};
use chrono::{DateTime, FixedOffset};
use files::{Content, Entry, is_zip};
use konform_reports::grade::Student;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

/// The submissions to grade.
pub struct Class {
    pub platform: Platform,
    pub submissions: Vec<Submission>,
    pub warnings: Vec<String>,
}

/// What made the download.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    /// Nothing that konform knows: each folder or zip is a submission.
    Plain,
    Gradescope,
    Canvas,
    Moodle,
}

/// What one student or team handed in. It stays packed until its turn comes.
#[derive(Default)]
pub struct Submission {
    /// Never empty.
    pub students: Vec<Student>,
    pub late: bool,
    /// Whether the platform may have put numbers into its files' names.
    renumbered: bool,
    files: Vec<Entry>,
}

/// What lies at the top of a download, by name: each with its entries, as seen from inside it.
type Top = BTreeMap<String, Vec<Entry>>;

impl Class {
    /// The one submission at `path`: a folder, a zip or a single file.
    pub fn of_one(path: &Path, not_these: &[PathBuf]) -> Result<Class> {
        let real =
            path.canonicalize().with_context(|| format!("cannot read {}", path.display()))?;
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        let files = if real.is_dir() {
            list(&real, not_these)?
        } else {
            // A damaged zip is the student's to hear of, so it is opened with the others.
            vec![Entry { path: (&*name).into(), content: Content::File(real.clone()) }]
        };
        let id = if real.is_dir() { &name } else { stem(&name) };
        let submission = Submission { students: vec![named(id)], files, ..Submission::default() };
        Ok(Class { platform: Platform::Plain, submissions: vec![submission], warnings: Vec::new() })
    }

    /// The submissions in a folder or a zip. What lies under `not_these` is konform's, not theirs.
    pub fn find(
        path: &Path,
        not_these: &[PathBuf],
        due: Option<DateTime<FixedOffset>>,
    ) -> Result<Class> {
        let mut top = by_first_part(&list(path, not_these)?);
        ensure!(path.is_dir() || is_zip(path), "{} is neither a folder nor a zip", path.display());
        while let Some(inner) = enclosed(&top, path) {
            top = inner;
        }
        let mut class = Class { platform: platform(&top), submissions: vec![], warnings: vec![] };
        let metadata = top.remove(metadata::FILE_NAME);
        class.gather(top);
        if let Some([file]) = metadata.as_deref() {
            let context = || format!("cannot read {} in {}", metadata::FILE_NAME, path.display());
            class.apply_metadata(file, due).with_context(context)?;
        }
        class.make_ids_unique();
        ensure!(
            !class.submissions.is_empty(),
            "there are no submissions in {}; each should be a folder or a zip in it",
            path.display()
        );
        Ok(class)
    }

    fn gather(&mut self, top: Top) {
        let has_packed_work = top.iter().any(|(name, inside)| is_packed(name, inside));
        let mut uploads = BTreeMap::<(String, String), Submission>::new();
        for (name, inside) in top {
            if let Some(upload) = names::upload(&name).filter(|it| it.platform == self.platform) {
                let key = (upload.student.name.clone(), upload.student.id.clone());
                let submission = uploads.entry(key).or_default();
                submission.students = vec![upload.student];
                submission.late |= upload.late;
                submission.renumbered = self.platform == Platform::Canvas;
                submission.files.extend(contents(upload.original, inside));
            } else if is_packed(&name, &inside)
                || is_file(&inside) && !has_packed_work && self.platform == Platform::Plain
            {
                let students = vec![named(if is_file(&inside) { stem(&name) } else { &name })];
                let files = contents(&name, inside);
                self.submissions.push(Submission { students, files, ..Submission::default() });
            } else {
                let why = match inside[0].content {
                    Content::Refused(why) => why,
                    _ => "is neither a folder nor a zip",
                };
                self.warnings.push(format!("passed over {name}, which {why}"));
            }
        }
        self.submissions.extend(uploads.into_values());
    }

    fn apply_metadata(&mut self, file: &Entry, due: Option<DateTime<FixedOffset>>) -> Result<()> {
        const MOST_BYTES: u64 = 1 << 30;
        let mut bytes = Vec::new();
        file.copy(&mut bytes, MOST_BYTES)?;
        let mut folders = metadata::parse(&String::from_utf8_lossy(&bytes))?;
        for submission in &mut self.submissions {
            let folder = submission.students[0].id.clone();
            let Some(metadata) = folders.remove(&folder).filter(|it| !it.submitters.is_empty())
            else {
                self.warnings
                    .push(format!("{} does not say whose {folder} is", metadata::FILE_NAME));
                continue;
            };
            submission.late = metadata.created.zip(due).is_some_and(|(at, due)| at > due);
            submission.students = metadata.submitters;
            for student in submission.students.iter_mut().filter(|it| it.id.is_empty()) {
                student.id =
                    if student.email.is_empty() { &folder } else { &student.email }.clone();
            }
        }
        self.submissions.sort_by_cached_key(|it| it.students[0].label().to_lowercase());
        Ok(())
    }

    fn make_ids_unique(&mut self) {
        let mut taken = HashSet::new();
        for student in self.submissions.iter_mut().flat_map(|it| &mut it.students) {
            let wanted = student.id.clone();
            student.id = unused(&wanted, |id| taken.insert(id.to_owned()));
            if student.id != wanted {
                let id = &student.id;
                self.warnings.push(format!("{wanted} has another submission, graded as {id}"));
            }
        }
    }
}

/// `wanted`, or else it with the first number that `claim` accepts.
pub fn unused(wanted: &str, mut claim: impl FnMut(&str) -> bool) -> String {
    let numbered = (2u64..).map(|number| format!("{wanted}-{number}"));
    let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
    names.find(|name| claim(name)).expect("there are more numbers than names")
}

fn list(path: &Path, not_these: &[PathBuf]) -> Result<Vec<Entry>> {
    let cannot_read = || format!("cannot read {}", path.display());
    let real = path.canonicalize().with_context(cannot_read)?;
    let mut entries = files::list(path).with_context(cannot_read)?;
    for other in not_these.iter().filter_map(|other| other.canonicalize().ok()) {
        if let Some(inside) = other.strip_prefix(&real).ok().filter(|_| other != real) {
            entries.retain(|entry| !entry.path.starts_with(inside));
        }
    }
    Ok(entries)
}

fn by_first_part(entries: &[Entry]) -> Top {
    let mut top = Top::new();
    for (name, entry) in entries.iter().map(Entry::split) {
        if !name.is_empty() && !name.starts_with('.') {
            top.entry(name).or_default().push(entry);
        }
    }
    top
}

/// What is in the one folder at the top, if that holds the class and is not a class of one.
fn enclosed(top: &Top, download: &Path) -> Option<Top> {
    let (name, inside) = top.first_key_value().filter(|_| top.len() == 1)?;
    let inner = by_first_part(inside);
    let packed = inner.iter().filter(|(name, inside)| is_packed(name, inside)).count();
    let is_zipped_class = !download.is_dir()
        && names::upload(name).is_none()
        && (packed * 2 > inner.len() && packed > 1
            || packed > 0 && download.file_stem().is_some_and(|stem| stem == name.as_str()));
    (is_zipped_class || platform(&inner) != Platform::Plain).then_some(inner)
}

/// One odd name, such as `team_1_2_final.zip`, does not make a download Canvas's.
fn platform(top: &Top) -> Platform {
    if top.contains_key(metadata::FILE_NAME) {
        return Platform::Gradescope;
    }
    let uploads = top.iter().filter_map(|(name, inside)| {
        let platform = names::upload(name)?.platform;
        (platform == Platform::Moodle || is_file(inside)).then_some(platform)
    });
    let uploads: Vec<Platform> = uploads.collect();
    let is_usual = |it: &Platform| uploads.iter().filter(|own| *own == it).count() * 2 >= top.len();
    uploads.iter().copied().find(is_usual).unwrap_or(Platform::Plain)
}

fn is_file(inside: &[Entry]) -> bool {
    inside.iter().all(|entry| entry.is_file() && entry.path.as_os_str().is_empty())
}

/// Whether it is a folder or a zip.
fn is_packed(name: &str, inside: &[Entry]) -> bool {
    let is_folder = |it: &Entry| matches!(it.content, Content::Folder) || it.path != Path::new("");
    inside.iter().any(is_folder) || is_file(inside) && is_zip(Path::new(name))
}

/// The entries of a folder, or a file's one entry under `name`.
fn contents(name: &str, mut inside: Vec<Entry>) -> Vec<Entry> {
    if is_file(&inside) {
        let name = Path::new(name).file_name().unwrap_or("file".as_ref());
        inside.iter_mut().for_each(|entry| entry.path = name.into());
    }
    inside
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn named(id: &str) -> Student {
    Student { id: id.into(), ..Student::default() }
}

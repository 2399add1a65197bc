//! Finds the submissions in a class's download, and whose they are.

mod archive;
mod canvas;
mod files;
mod metadata;
mod unpack;
mod upload;

pub use unpack::{Unpacked, landmarks};

use crate::person::{Issuer, Person, is_number};
use crate::roster::Roster;
use anyhow::{Context, Result, ensure};
use archive::{is_archive, stem};
use chrono::{DateTime, FixedOffset};
use files::{Content, Entry};
use konform_reports::grade::Student;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use upload::Upload;

/// The most that a whole class's tarball may hold.
const MOST_BYTES: u64 = 16 << 30;

/// The submissions to grade.
pub struct Class {
    pub platform: Platform,
    pub submissions: Vec<Submission>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// What made the download.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "kebab-case")]
pub enum Platform {
    /// Nothing that konform knows: each folder or archive is a submission.
    Plain,
    Gradescope,
    Canvas,
    Moodle,
}

/// What is known of a download before it is opened.
#[derive(Default)]
pub struct Clues<'a> {
    /// The instructor's word on its layout.
    pub platform: Option<Platform>,
    pub roster: Option<&'a Roster>,
    pub due: Option<DateTime<FixedOffset>>,
}

/// What one student or team handed in. It stays packed until its turn comes.
#[derive(Default)]
pub struct Submission {
    /// Its name in the download, or that of its first file.
    pub(crate) name: String,
    /// Whose the download says it is. Never empty.
    pub(crate) owners: Vec<Person>,
    /// Whose it is. The [register](crate::register::Register) fills this in, with one or more.
    pub students: Vec<Student>,
    pub late: bool,
    /// Whether the platform may have put numbers into its files' names.
    renumbered: bool,
    /// From Canvas, in the order in which they were uploaded.
    files: Vec<Entry>,
}

impl Platform {
    /// As they are parsed.
    pub const NAMES: [&str; 4] = ["plain", "gradescope", "canvas", "moodle"];

    /// The issuer of the ids in its downloads' names.
    pub(crate) fn issuer(self) -> Option<Issuer> {
        match self {
            Platform::Canvas => Some(Issuer::Canvas),
            Platform::Moodle => Some(Issuer::Moodle),
            Platform::Plain | Platform::Gradescope => None,
        }
    }

    fn description(self) -> &'static str {
        match self {
            Platform::Plain => "a plain class, with a submission for each name in it",
            Platform::Gradescope => "Gradescope's export",
            Platform::Canvas => "Canvas's download",
            Platform::Moodle => "Moodle's download",
        }
    }
}

impl Submission {
    fn labelled(name: &str, label: &str, files: Vec<Entry>) -> Submission {
        let owners = vec![Person::labelled(if label.is_empty() { name } else { label })];
        Submission { name: name.into(), owners, files, ..Submission::default() }
    }
}

/// What lies at the top of a download, by name: each with its entries, as seen from inside it.
type Top = BTreeMap<String, Vec<Entry>>;

/// What those names say that the platform gave.
type Uploads<'a> = BTreeMap<&'a str, Upload<'a>>;

impl Class {
    /// The one submission at `path`: a folder, an archive or a single file.
    pub fn of_one(path: &Path, not_these: &[PathBuf]) -> Result<Class> {
        let real =
            path.canonicalize().with_context(|| format!("cannot read {}", path.display()))?;
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        let files = if real.is_dir() {
            list(&real, not_these)?
        } else {
            // A damaged archive is the student's to hear of, so it is opened with the others.
            vec![Entry { path: (&*name).into(), content: Content::File(real.clone()) }]
        };
        let id = if real.is_dir() { &name } else { stem(&name) };
        let submissions = vec![Submission::labelled(&name, id, files)];
        Ok(Class { platform: Platform::Plain, submissions, notes: vec![], warnings: vec![] })
    }

    /// The submissions in a folder or an archive. What lies under `not_these` is konform's.
    pub fn find(path: &Path, not_these: &[PathBuf], clues: &Clues) -> Result<Class> {
        let (mut top, name) = (by_first_part(&list(path, not_these)?), path.display());
        ensure!(path.is_dir() || is_archive(path), "{name} is neither a folder nor an archive");
        while let Some(inner) = enclosed(&top, path) {
            top = inner;
        }
        let platform = clues.platform.unwrap_or_else(|| platform(&top));
        let advice = if clues.platform.is_some() { "" } else { "; --layout names another" };
        let notes = vec![format!("read {name} as {}{advice}", platform.description())];
        let mut class = Class { platform, submissions: vec![], notes, warnings: vec![] };
        let metadata = top.remove(metadata::FILE_NAME);
        let uploads = class.uploads(&top, clues)?;
        ensure!(
            platform.issuer().is_none() || !uploads.is_empty(),
            "nothing in {name} is named as in {}",
            platform.description()
        );
        class.gather(&top, &uploads, clues.roster.is_some());
        if platform == Platform::Gradescope {
            let file = metadata.as_deref().and_then(<[Entry]>::first);
            let applied = file
                .context("there is no such file")
                .and_then(|it| class.apply_metadata(it, clues.due));
            applied.with_context(|| format!("cannot read {} in {name}", metadata::FILE_NAME))?;
        }
        ensure!(
            !class.submissions.is_empty(),
            "there are no submissions in {name}; each should be a folder or an archive in it"
        );
        Ok(class)
    }

    /// What the platform's names at the top say.
    fn uploads<'a>(&mut self, top: &'a Top, clues: &Clues) -> Result<Uploads<'a>> {
        Ok(match self.platform {
            Platform::Moodle => {
                top.keys().filter_map(|it| Some((&**it, Upload::from_moodle(it)?))).collect()
            }
            Platform::Canvas => {
                let users = clues.roster.map(Roster::canvas_ids).unwrap_or_default();
                let names: Vec<&str> = top.keys().map(String::as_str).collect();
                let uploads = canvas::read(&names, &users, &mut self.warnings);
                if clues.platform.is_none() {
                    canvas::check(&uploads, &users, &mut self.warnings)?;
                }
                uploads
            }
            Platform::Plain | Platform::Gradescope => Uploads::new(),
        })
    }

    fn gather(&mut self, top: &Top, uploads: &Uploads, is_listed: bool) {
        let has_packed_work = top.iter().any(|(name, inside)| is_packed(name, inside));
        for (name, inside) in top.iter().filter(|(name, _)| !uploads.contains_key(name.as_str())) {
            if is_packed(name, inside)
                || is_file(inside) && !has_packed_work && self.platform == Platform::Plain
            {
                let label = if is_file(inside) { stem(name) } else { name };
                let mut submission = Submission::labelled(name, label, contents(name, inside));
                // The instructor has added it, and there is no list in which to look it up.
                if let Some(issuer) =
                    self.platform.issuer().filter(|_| is_number(label) && !is_listed)
                {
                    self.notes.push(format!("took {label} for an id that the platform gave"));
                    submission.owners = vec![Person::new(issuer, label, "")];
                }
                self.submissions.push(submission);
            } else {
                let why = match inside[0].content {
                    Content::Refused(why) => why,
                    _ => "is neither a folder nor an archive",
                };
                self.warnings.push(format!("passed over {name}, which {why}"));
            }
        }
        let mut uploads: Vec<_> = uploads.iter().collect();
        uploads.sort_by_key(|(_, it)| (&it.name, &it.id, it.serial));
        for own in uploads.chunk_by(|(_, a), (_, b)| (&a.name, &a.id) == (&b.name, &b.id)) {
            let (name, first) = own[0];
            self.submissions.push(Submission {
                name: name.to_string(),
                owners: self
                    .platform
                    .issuer()
                    .map(|issuer| first.owner(issuer))
                    .into_iter()
                    .collect(),
                students: Vec::new(),
                late: own.iter().any(|(_, upload)| upload.late),
                renumbered: self.platform == Platform::Canvas,
                files: own
                    .iter()
                    .flat_map(|(name, it)| contents(it.original, &top[**name]))
                    .collect(),
            });
        }
    }

    fn apply_metadata(&mut self, file: &Entry, due: Option<DateTime<FixedOffset>>) -> Result<()> {
        const MOST_BYTES: u64 = 1 << 30;
        let mut bytes = Vec::new();
        file.copy(&mut bytes, MOST_BYTES)?;
        let mut folders = metadata::parse(&String::from_utf8_lossy(&bytes))?;
        for submission in &mut self.submissions {
            let folder = submission.owners[0].key().to_owned();
            let Some(metadata) = folders.remove(&folder).filter(|it| !it.submitters.is_empty())
            else {
                self.warnings
                    .push(format!("{} does not say whose {folder} is", metadata::FILE_NAME));
                continue;
            };
            submission.late = metadata.created.zip(due).is_some_and(|(at, due)| at > due);
            submission.owners = metadata.submitters;
            for owner in
                submission.owners.iter_mut().filter(|it| it.ids.is_empty() && it.emails.is_empty())
            {
                owner.absorb(&Person::labelled(&folder));
            }
        }
        for (folder, metadata) in BTreeMap::from_iter(folders) {
            let lost = |who| format!("{who} handed in {folder}, which is not in the download");
            self.warnings.extend(metadata.submitters.iter().map(lost));
        }
        self.submissions.sort_by_cached_key(|it| it.owners[0].label().to_lowercase());
        Ok(())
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
    let mut entries = files::list(path, MOST_BYTES).with_context(cannot_read)?;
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
        && Upload::from_moodle(name).is_none()
        && (packed * 2 > inner.len() && packed > 1
            || packed > 0
                && download.file_name().is_some_and(|it| stem(&it.to_string_lossy()) == name));
    (is_zipped_class || platform(&inner) != Platform::Plain).then_some(inner)
}

/// One odd name, such as `team_1_2_final.zip`, does not make a download Canvas's.
fn platform(top: &Top) -> Platform {
    if top.contains_key(metadata::FILE_NAME) {
        return Platform::Gradescope;
    }
    let uploads = top.iter().filter_map(|(name, inside)| {
        let is_canvas_s = is_file(inside) && !canvas::readings(name).is_empty();
        Upload::from_moodle(name)
            .map(|_| Platform::Moodle)
            .or(is_canvas_s.then_some(Platform::Canvas))
    });
    let uploads: Vec<Platform> = uploads.collect();
    let is_usual = |it: &Platform| uploads.iter().filter(|own| *own == it).count() * 2 >= top.len();
    uploads.iter().copied().find(is_usual).unwrap_or(Platform::Plain)
}

fn is_file(inside: &[Entry]) -> bool {
    inside.iter().all(|entry| entry.is_file() && entry.path.as_os_str().is_empty())
}

/// Whether it is a folder or an archive.
fn is_packed(name: &str, inside: &[Entry]) -> bool {
    let is_folder = |it: &Entry| matches!(it.content, Content::Folder) || it.path != Path::new("");
    inside.iter().any(is_folder) || is_file(inside) && is_archive(Path::new(name))
}

/// The entries of a folder, or a file's one entry under `name`.
fn contents(name: &str, inside: &[Entry]) -> Vec<Entry> {
    let mut inside = inside.to_vec();
    if is_file(&inside) {
        let name = Path::new(name).file_name().unwrap_or("file".as_ref());
        inside.iter_mut().for_each(|entry| entry.path = name.into());
    }
    inside
}

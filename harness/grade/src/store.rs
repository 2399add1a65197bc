//! Keeps each submission's answers on disk, so that a run resumes and a rerun asks only what is new.
//!
//! A record is filed under a fingerprint of the submission and of how it is run, and each answer
//! in it under a fingerprint of its question. Whatever changes is thus simply not found.

use super::answer::Answer;
use anyhow::{Context, Result};
use konform_files::write_atomically;
use konform_reports::grade::{Broken, Verdict};
use konform_reports::json;
use konform_reports::style::StyleReport;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// What is known of one submission.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    pub broken: Option<Broken>,
    /// Whether it can give a value at all, if that had to be asked apart from the questions.
    pub gives_a_value: Option<bool>,
    pub answers: BTreeMap<String, Answer>,
    /// Whether its entry turned out to take no time slice.
    #[serde(default)]
    pub has_own_slice: bool,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub styles: BTreeMap<String, StyleReport>,
}

/// A record as it is written.
#[derive(Serialize, Deserialize)]
struct Filed<R> {
    /// Whether its failures were told apart from the machine's. Without that, one may be a timeout
    /// under load, or come of a call that the sandbox refused.
    #[serde(default)]
    vetted: bool,
    #[serde(flatten)]
    record: R,
}

/// A folder of records.
pub struct Store {
    pub folder: PathBuf,
}

impl Store {
    /// A record that cannot be read is one to make again.
    pub fn load(&self, key: &str) -> Record {
        let text = fs::read_to_string(self.path(key)).ok();
        match text.and_then(|text| json::parse::<Filed<Record>>(&text).ok()) {
            Some(Filed { vetted: true, record }) => record,
            Some(Filed {
                record: Record { mut answers, gives_a_value, has_own_slice, .. },
                ..
            }) => {
                answers.retain(|_, answer| answer.verdict == Verdict::Passed);
                Record {
                    answers,
                    gives_a_value: gives_a_value.filter(|&it| it),
                    has_own_slice,
                    ..Record::default()
                }
            }
            None => Record::default(),
        }
    }

    pub fn save(&self, key: &str, record: &Record) -> Result<()> {
        write_atomically(&self.path(key), json::render(&Filed { vetted: true, record }).as_bytes())
    }

    fn path(&self, key: &str) -> PathBuf {
        self.folder.join(key).with_extension("json")
    }
}

/// A short name for a value. It need hold only for one release, whose version it takes in.
pub fn fingerprint(value: impl Debug) -> String {
    let text = format!("{} {value:?}", env!("CARGO_PKG_VERSION"));
    blake3::hash(text.as_bytes()).to_hex()[..32].to_owned()
}

/// A short name for the paths and contents of what is at or under `top`.
pub fn fingerprint_of_files(top: &Path) -> Result<String> {
    let files = WalkDir::new(top).sort_by_file_name().into_iter().map(|entry| {
        let entry = entry?;
        let mut contents = blake3::Hasher::new();
        if entry.file_type().is_file() {
            contents.update_reader(File::open(entry.path())?)?;
        }
        Ok((entry.path().strip_prefix(top)?.to_owned(), contents.finalize()))
    });
    let files: Result<Vec<_>> = files.collect();
    Ok(fingerprint(files.with_context(|| format!("cannot read {}", top.display()))?))
}

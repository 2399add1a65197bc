//! `konform new`, `grade` and `export`, on interpreters that are shell scripts.

mod archives;
mod assignments;
mod bad_submissions;
mod downloads;
mod exports;
mod marks;
mod reruns;
mod set_up;
mod spreadsheets;
mod who;

use crate::support::{Folder, Ran};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

/// Gives the value of a program that is a number.
const RIGHT: &str = "echo \"=> $(cat \"$1\")\"";
/// Right on just one visible case of [`course`].
const ONE: &str = "echo '=> 1'";
/// The program and the value of the hidden case of [`course`].
const SECRET: &str = "987654";

/// The start of an assignment file, before any group.
const HEAD: &str = "name = 'Numbers'\nlang = 'eopl-let'\nrun = 'sh interp.sh {file}'\n";

/// An assignment with these further settings: 6 points for two visible cases, and 4 for a hidden one.
fn course(settings: &str) -> Folder {
    let groups = "[[group]]\nname = 'shown'\ncases = ['cases/*.eopl']\npoints = 6\n\
                  [[group]]\nname = 'kept'\ncases = ['hidden']\npoints = 4\nhidden = true\n";
    Folder::new()
        .with("hw/assignment.toml", format!("{HEAD}{settings}\n{groups}"))
        .with("hw/cases/one.eopl", "1\n% expect: => 1\n")
        .with("hw/cases/two.eopl", "% Two is two.\n% rules: const.value\n2\n")
        .with("hw/hidden/secret.eopl", format!("{SECRET}\n% expect: => {SECRET}\n"))
}

/// An assignment that is one group of 10 points, with these keys.
fn one_group(head: &str, keys: &str) -> Folder {
    let text = format!("{head}\n[[group]]\nname = 'all'\npoints = 10\n{keys}\n");
    Folder::new().with("hw/assignment.toml", text)
}

impl Folder {
    fn with_student(self, name: &str, script: &str) -> Self {
        self.with(&format!("class/{name}/interp.sh"), script)
    }

    /// Grades `hw` into `out`. These tests hold wherever there is a shell, whatever the sandbox has.
    fn grade(&self, arguments: &str) -> Ran {
        self.konform(&format!("grade hw --out out --json --unprotected {arguments}"))
    }

    fn grade_class(&self) -> Ran {
        self.grade("--class class").exits(0)
    }
}

impl Ran {
    /// The ids with their scores are these, written as `ann=10 bob=3`.
    #[track_caller]
    fn marks(self, expected: &str) -> Self {
        let report = self.json();
        let marks = report["submissions"].as_array().unwrap().iter();
        let marks = marks
            .map(|it| format!("{}={}", it["id"].as_str().unwrap(), it["score"].as_f64().unwrap()));
        assert_eq!(marks.collect::<Vec<_>>().join(" "), expected, "\n{}", self.stdout);
        self
    }

    /// The status of each case of the first submission.
    fn statuses(&self) -> Vec<String> {
        let report = self.json();
        let cases = report["submissions"][0]["cases"].as_array().unwrap();
        cases.iter().map(|case| case["status"].as_str().unwrap().to_owned()).collect()
    }
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

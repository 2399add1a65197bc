//! Guile, Chez Scheme and Racket give the transcripts that the Scheme cases expect.

use libtest_mimic::{Failed, Trial};
use std::io::{Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A real Scheme, and how to have it run a batch of files.
struct Scheme {
    program: &'static str,
    /// These end with its driver in `drivers/`.
    arguments: &'static [&'static str],
    /// The tags of the cases that it does differently. `cases/README.md` explains them.
    differs: &'static [&'static str],
}

static SCHEMES: [Scheme; 3] = [
    Scheme {
        program: "guile",
        arguments: &["--no-auto-compile", "guile.scm"],
        differs: &["unlike-guile", "racket"],
    },
    Scheme {
        program: "chezscheme",
        arguments: &["--script", "chez.scm"],
        differs: &["unlike-chez", "r7rs", "operand-order", "racket", "guile"],
    },
    Scheme {
        program: "racket",
        arguments: &["racket.rkt"],
        differs: &["unlike-racket", "r7rs", "raises", "mutable-pairs", "guile"],
    },
];

/// The tags of the cases that no other Scheme can confirm.
const NOT_PORTABLE: [&str; 2] = ["konform-only", "limit"];

/// The tags of the cases about the libraries of one Scheme, which that one confirms.
const OF_ONE_SCHEME: [&str; 2] = ["racket", "guile"];

/// What a driver prints before each result, and after each file.
const RESULT_MARK: char = '\x1f';
const END_MARK: char = '\x1e';

/// A case with a missing tag may never end on a Scheme that does it differently.
const PATIENCE: Duration = Duration::from_secs(90);

pub fn trials() -> Vec<Trial> {
    let trial = |scheme: &'static Scheme| {
        let is_missing = which::which(scheme.program).is_err();
        Trial::test(format!("schemes::{}_agrees", scheme.program), || scheme.agrees())
            .with_kind(if is_missing { format!("needs {}", scheme.program) } else { String::new() })
            .with_ignored_flag(is_missing)
    };
    let coverage = Trial::test("schemes::most_cases_are_tried_on_two", most_cases_are_tried_on_two);
    SCHEMES.iter().map(trial).chain([coverage]).collect()
}

fn most_cases_are_tried_on_two() -> Result<(), Failed> {
    let witnesses = |case: &Written| SCHEMES.iter().filter(|scheme| scheme.admits(case)).count();
    let general = || cases().filter(|case| !case.tags().any(|tag| OF_ONE_SCHEME.contains(&tag)));
    let (confirmed, all) =
        (general().filter(|case| witnesses(case) >= 2).count(), general().count());
    if 4 * confirmed > 3 * all { Ok(()) } else { Err(format!("only {confirmed} of {all}").into()) }
}

impl Scheme {
    fn agrees(&self) -> Result<(), Failed> {
        let cases: Vec<Written> = cases().filter(|case| self.admits(case)).collect();
        let output = self.run(&cases)?;
        let mut outputs = output.split_inclusive(END_MARK);
        let mut differences = Vec::new();
        for case in &cases {
            let Some(printed) = outputs.next().and_then(|it| it.strip_suffix(END_MARK)) else {
                differences.push(format!("{}: {} did not finish it", case.name, self.program));
                break;
            };
            let (expected, got) = (case.expected(), transcript(printed));
            if expected != got {
                differences.push(format!("{}: expected {expected:?}, got {got:?}", case.name));
            }
        }
        if differences.is_empty() { Ok(()) } else { Err(differences.join("\n").into()) }
    }

    fn admits(&self, case: &Written) -> bool {
        !case.tags().any(|tag| NOT_PORTABLE.contains(&tag) || self.differs.contains(&tag))
    }

    /// All that one process prints for the cases, until it ends or runs out of time.
    fn run(&self, cases: &[Written]) -> Result<String, Failed> {
        let harness = Path::new(env!("CARGO_MANIFEST_DIR"));
        let mut output = tempfile::tempfile()?;
        let mut child = Command::new(self.program)
            .current_dir(harness.join("tests/generated/drivers"))
            .args(self.arguments)
            .args(cases.iter().map(|case| harness.join("../cases").join(case.name)))
            .stdout(output.try_clone()?)
            .stderr(Stdio::null())
            .spawn()?;
        let started = Instant::now();
        while child.try_wait()?.is_none() {
            if started.elapsed() > PATIENCE {
                child.kill()?;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        let mut printed = String::new();
        output.rewind()?;
        output.read_to_string(&mut printed)?;
        Ok(printed)
    }
}

/// The lines of a driver's output for one file, as far as its first error.
fn transcript(printed: &str) -> Vec<String> {
    let mut pieces = printed.split(RESULT_MARK);
    let before = pieces.next().unwrap_or_default();
    let mut lines: Vec<String> = before.lines().map(str::to_owned).collect();
    for piece in pieces {
        if piece.starts_with("error\n") {
            lines.push("=> error".to_owned());
            break;
        }
        lines.extend(format!("=> {piece}").lines().map(str::to_owned));
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// A Scheme case of the corpus.
struct Written {
    name: &'static str,
    text: &'static str,
}

fn cases() -> impl Iterator<Item = Written> {
    let files = konform_cases::FILES.iter().filter(|file| file.name.ends_with(".scm"));
    files.map(|file| Written { name: file.name, text: str::from_utf8(file.bytes).unwrap() })
}

impl Written {
    /// Its transcript, without the kind of an error, since each Scheme has kinds of its own.
    fn expected(&self) -> Vec<&str> {
        let lines = self.directive("expect");
        lines.map(|line| if line.starts_with("=> error") { "=> error" } else { line }).collect()
    }

    fn tags(&self) -> impl Iterator<Item = &str> {
        self.directive("tags").flat_map(str::split_whitespace)
    }

    fn directive(&self, name: &'static str) -> impl Iterator<Item = &str> {
        self.text.lines().filter_map(move |line| {
            Some(line.strip_prefix("; ")?.strip_prefix(name)?.strip_prefix(':')?.trim())
        })
    }
}

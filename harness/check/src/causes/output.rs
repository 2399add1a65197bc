//! The causes that show in what an interpreter prints, whatever the program.

use super::{Answer, Inquest};
use crate::answer::judge::{Errors, alike, same};
use crate::mistakes::program;
use konform_reports::causes::CauseKind;
use konform_reports::check::Status;
use konform_spec::transcript::Line;
use std::collections::{BTreeMap, BTreeSet};

/// How Python, a shell, Node, Java and Racket say that they cannot find what they are to run.
const NO_SCRIPT: [&str; 6] = [
    "can't open file",
    "no such file",
    "cannot open",
    "cannot find module",
    "could not find or load main class",
    "unable to access jarfile",
];
/// The rules whose cases are about what each course sets for itself, and the words for them.
const COURSE_DETAILS: [(&str, &str); 3] = [
    ("lang.initial-env", "the initial variables"),
    ("lang.dummy-values", "the value that a form such as `set` gives"),
    ("lang.thread-dummy-values", "the value that a form such as `set` gives"),
];
/// The most characters of a message that a reason quotes.
const QUOTED: usize = 100;

impl Inquest<'_> {
    /// The failures of an interpreter that is not there, or that writes right answers wrongly.
    pub(super) fn charge_presentation(&mut self) {
        if !self.computes() {
            let reason = "fail because the script does not exist";
            self.charge(CauseKind::MissingScript, reason, |answer| {
                let words = answer.error_output().to_lowercase();
                answer.ends_in_error() && NO_SCRIPT.iter().any(|it| words.contains(it))
            });
        }
        self.charge(CauseKind::NoArrow, "fail because the answer lacks `=> `", lacks_arrow);
        self.charge_each(CauseKind::ValueShape, 1, other_shape);
    }

    /// The failures that look alike, though nothing is known of what lies behind them.
    pub(super) fn charge_the_rest(&mut self) {
        let reason = "print other lines besides the right ones";
        self.charge(CauseKind::ExtraOutput, reason, has_extra_lines);
        let computes = self.computes();
        self.charge_each(CauseKind::CourseDetail, 1, |answer| {
            let (_, what) = COURSE_DETAILS.iter().find(|(rule, _)| answer.case.cites(rule))?;
            computes.then(|| format!("depend on {what}, where courses differ"))
        });
        self.charge_each(CauseKind::Timeout, 2, |answer| {
            (answer.status() == Status::Timeout).then(|| "run out of time".to_owned())
        });
        let mut alike = BTreeMap::<String, BTreeSet<String>>::new();
        for (gist, message) in self.open.iter().filter_map(gist_and_message) {
            alike.entry(gist).or_default().insert(message);
        }
        self.charge_each(CauseKind::SameError, 2, |answer| {
            let (gist, message) = gist_and_message(answer)?;
            let words = if alike[&gist].len() == 1 { message } else { gist };
            Some(format!("end with the same error: `{}`", words.replace('`', "'")))
        });
    }
}

fn lacks_arrow(answer: &Answer) -> bool {
    let (expected, actual) = (answer.expected(), answer.transcript());
    let mended = expected.iter().zip(actual).map(|pair| match pair {
        (Line::Printed(_), line)
        | (_, line @ (Line::Value(_) | Line::Error(_) | Line::Limit(_))) => line.clone(),
        (_, Line::Printed(text)) => {
            Line::parse(&format!("=> {}", text.trim_start_matches("=>").trim()))
        }
    });
    let mended: Vec<_> = mended.collect();
    mended.len() == actual.len() && mended != actual && alike(expected, &mended)
}

/// The reason for an answer whose only fault is how it writes one kind of value.
fn other_shape(answer: &Answer) -> Option<String> {
    let (expected, actual) = (answer.expected(), answer.transcript());
    let mut different = expected.iter().zip(actual).filter(|(a, b)| !same(a, b, Errors::AnyKind));
    let kind = |pair: (&Line, &Line)| match pair {
        (Line::Value(expected), Line::Value(actual))
        | (Line::Printed(expected), Line::Printed(actual)) => {
            kind_written_otherwise(expected, actual)
        }
        _ => None,
    };
    let first = kind(different.next()?)?;
    (expected.len() == actual.len() && different.all(|pair| kind(pair).is_some()))
        .then(|| format!("fail because a transcript writes {first}"))
}

fn kind_written_otherwise(expected: &str, actual: &str) -> Option<String> {
    let numbers = |text: &str| -> Vec<String> {
        let parts = text.split(|c: char| !c.is_ascii_digit() && c != '-');
        parts.filter(|it| it.parse::<i128>().is_ok()).map(str::to_owned).collect()
    };
    let is_opaque = |text: &str| {
        let word = text.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
        word.is_some_and(|word| word.chars().all(char::is_alphabetic))
    };
    let is_plain = actual.parse::<i128>().is_ok() || matches!(actual, "#t" | "#f");
    let is_in_notation = is_plain || is_opaque(actual) || actual.starts_with('[');
    match (expected, &*actual.to_lowercase()) {
        ("#t", "true") | ("#f", "false") => Some("a boolean as `#t` or `#f`".into()),
        _ if is_opaque(expected) && !is_in_notation => Some(format!("this value as `{expected}`")),
        _ if expected.starts_with('[') && !is_plain && numbers(expected) == numbers(actual) => {
            Some("a list as `[1,2]`".into())
        }
        _ => None,
    }
}

fn has_extra_lines(answer: &Answer) -> bool {
    let (expected, actual) = (answer.expected(), answer.transcript());
    let is_extra = |line: &&Line| matches!(line, Line::Printed(_)) && !expected.contains(line);
    let kept: Vec<_> = actual.iter().filter(|line| !is_extra(line)).cloned().collect();
    answer.status() == Status::Failed && kept.len() < actual.len() && alike(expected, &kept)
}

/// An error's message without the number or the program's word that it ends in, and then as it is.
fn gist_and_message(answer: &Answer) -> Option<(String, String)> {
    let message = message(answer).filter(|_| answer.ends_in_error())?;
    let is_in_word = |it: char| it.is_alphanumeric() || "_-?".contains(it);
    let body = message.trim_end_matches(|it| !is_in_word(it));
    let start = body.trim_end_matches(is_in_word);
    let last = &body[start.len()..];
    let varies = last.parse::<i128>().is_ok()
        || program(answer.case).split(|it| !is_in_word(it)).any(|word| word == last);
    let gist = match varies && !start.is_empty() {
        true => format!("{start}…{}", &message[body.len()..]),
        false => message.clone(),
    };
    Some((gist, message))
}

/// The line of the error output that says what went wrong. A Python traceback ends with it, and the
/// interpreter's own trace may come before it.
fn message(answer: &Answer) -> Option<String> {
    let mut lines = answer.error_output().lines().map(str::trim).filter(|it| !it.is_empty());
    let first = lines.clone().next()?;
    let is_message = |line: &&str| line.contains(": ") || line.to_lowercase().contains("error");
    let line = match first.starts_with("Traceback") {
        true => lines.next_back()?,
        false => lines.find(is_message).unwrap_or(first),
    };
    Some(line.chars().take(QUOTED).collect())
}

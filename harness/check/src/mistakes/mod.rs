//! Runs cases on the interpreters with known mistakes, to measure the cases or to diagnose a
//! student's interpreter.

mod diagnose;
mod probe;
mod rehearsal;
mod survey;

pub use diagnose::Diagnostician;
pub use rehearsal::rehearse;
pub use survey::Survey;

use crate::answer::Program;
use crate::case::Case;
use crate::error::did_you_mean;
use konform_faulty::{Mistake, Slip, Subject};
use konform_reports::mistakes::KnownMistake;
use konform_runtime::{Collector, Options};
use konform_spec::language::Language;
use konform_spec::transcript::Line;

/// The mistake of this name.
pub fn named(name: &str) -> Result<Mistake, String> {
    name.parse().map_err(|_| {
        let hint = did_you_mean(name, Mistake::all().map(Mistake::name));
        format!("there is no mistake `{name}`{hint}; `konform mutants` lists them")
    })
}

/// The slip of this name among those of `language`.
pub fn slip_named(name: &str, language: Option<&Language>) -> Result<Slip, String> {
    let all: Vec<_> =
        language.into_iter().flat_map(Slip::derived).map(|it| (it.to_string(), it)).collect();
    all.iter().find(|(own, _)| own == name).map(|&(_, slip)| slip).ok_or_else(|| {
        let hint = did_you_mean(name, all.iter().map(|(own, _)| own.as_str()));
        format!("this language has no slip `{name}`{hint}; `konform mutants --slips` lists them")
    })
}

/// A case, ready to run with mistakes. An image is an exercise for `collector`.
pub fn subject(case: &Case, collector: Collector) -> Subject {
    match case.language() {
        Some(language) => Subject::program(language, &case.text).with_parts(&case.parts),
        None => Subject::image(collector, &case.text),
    }
}

/// A sentence for each of the `chosen` mistakes that a run of `subject` will not make.
pub fn warnings(
    case: &Case,
    subject: &Subject,
    chosen: &[Mistake],
    collector: Collector,
) -> Vec<String> {
    let place = case.language().map_or(collector.to_string(), |it| it.name().into());
    let warning = |&mistake: &Mistake| match subject.admits(mistake) {
        false => Some(format!("`{mistake}` changes nothing in `{place}`")),
        true if subject.can_show(mistake) => None,
        true => Some(format!(
            "`{mistake}` is not made, since this program needs more than the core of Scheme"
        )),
    };
    chosen.iter().filter_map(warning).collect()
}

/// The options that a case asks for, with a bound on what a mistake may print.
fn options<'a>(case: &Case) -> Options<'a> {
    const SPARE_OUTPUT: usize = 64 << 10;
    let expected: usize = case.directives.expect.iter().map(Line::bytes).sum();
    Options { output: 2 * expected + SPARE_OUTPUT, ..case.directives.settings.options() }
}

/// How many steps a mistake gets where a right run takes `steps`. Beyond that it is taken to loop.
pub fn patience(steps: u64) -> u64 {
    10 * steps + 10_000
}

/// Whether a case says that it tests the rule which a mistake breaks.
fn is_about(case: &Case, mistake: Mistake) -> bool {
    let broken = mistake.rule().name;
    case.rules().any(|rule| rule == broken)
}

/// The size of a case's program, without its comments and its layout.
pub(crate) fn size(case: &Case) -> usize {
    program(case).bytes().filter(|byte| !byte.is_ascii_whitespace()).count()
}

/// A case's program, without its comments and the empty lines that they leave.
pub(crate) fn program(case: &Case) -> String {
    let text = Program::from(case).without_comments();
    text.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

pub(crate) fn describe(mistake: Mistake) -> KnownMistake {
    KnownMistake {
        name: mistake.name().to_owned(),
        topic: mistake.topic().name().to_owned(),
        sentence: mistake.sentence().to_owned(),
        rule: mistake.rule().name.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::NoFiles;
    use crate::location::Location;
    use crate::transcript::meets;

    /// These interpreters share no lowering with the engines, so this also checks the corpus.
    #[test]
    fn with_no_mistake_every_case_passes() {
        let failures = Location::builtins("").into_iter().filter_map(|location| {
            let case = Case::read(&NoFiles, &location, None).unwrap();
            // The machine's own collector traces, so it cannot show what counting leaks.
            let counts = case.directives.settings.gc == Some(Collector::Refcount);
            if !subject(&case, Collector::Copying).can_show(Mistake::DynamicScope)
                || (counts && case.language().is_some())
                || case.directives.expect.is_empty()
            {
                return None;
            }
            let options = options(&case);
            let engine = &konform_register::Register;
            let answer = subject(&case, options.collector).run(&[], engine, &options);
            let is_right = meets(&case.directives.expect, &answer.transcript);
            (!is_right).then(|| format!("{}: {:?}", case.name, answer.transcript.last()))
        });
        let failures: Vec<_> = failures.collect();
        assert!(failures.is_empty(), "{failures:#?}");
    }
}

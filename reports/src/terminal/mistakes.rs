//! A diagnosis, and the table of the mistakes that some cases catch.

use super::{BAD, FAINT, GOOD, STRONG, check, counted, diff, indented, visible};
use crate::mistakes::{Diagnosis, Mutant, MutantsReport, SlipResult};
use konform_spec::rules::Rule;

/// The mistake, its rule, and the case that shows it.
pub fn diagnosis(diagnosis: &Diagnosis) -> String {
    let Diagnosis { mistake, explains, case, program, expected, actual } = diagnosis;
    let lines = |text: &str| text.lines().map(|line| visible(line) + "\n").collect::<String>();
    let rule = Rule::named(&mistake.rule).map_or("", |rule| rule.text);
    let account = [
        lines(&mistake.sentence),
        format!("It breaks the rule `{}`:\n", visible(&mistake.rule)),
        indented(&lines(rule), 2),
        format!("The smallest case that shows it is {}:\n", visible(case)),
        indented(&lines(program), 2),
        "The mistaken answer (+) differs from the right one (-):\n".to_owned(),
        indented(&diff::render(expected, actual), 2),
    ];
    let (name, failures) = (visible(&mistake.name), counted(*explains, "failure"));
    format!("{STRONG}likely mistake: {name}{STRONG:#}, which explains {failures}\n")
        + &indented(&account.concat(), 2)
}

/// The rejected cases, a line for each slip if asked, a line for each mistake, and the sums.
pub fn mutants(report: &MutantsReport, list_slips: bool) -> String {
    let rejected = report.rejected.iter().map(|result| {
        let (name, problems) = (visible(&result.name), check::problems(result));
        format!("{BAD}rejected{BAD:#} {name}\n{}\n", indented(&problems, 2))
    });
    let width = report.mutants.iter().map(|it| it.mistake.name.len()).max().unwrap_or_default();
    let (caught, missed): (Vec<_>, Vec<_>) = report.mutants.iter().partition(|it| it.caught);
    let rows = caught.iter().chain(&missed).map(|mutant| row(mutant, width));
    let listed = if list_slips { &report.slips[..] } else { &[] };
    let sums = [slip_summary(&report.slips, list_slips), summary(report)];
    rejected.chain(slip_rows(listed)).chain(rows).chain(sums).collect()
}

fn slip_rows(slips: &[SlipResult]) -> impl Iterator<Item = String> {
    let width = slips.iter().map(|slip| slip.name.len()).max().unwrap_or_default();
    let (caught, missed): (Vec<_>, Vec<_>) = slips.iter().partition(|slip| slip.caught);
    caught.into_iter().chain(missed).map(
        move |SlipResult { name, sentence, case, .. }| match case {
            Some(case) => format!("{GOOD}caught{GOOD:#} {name:width$}  {}\n", visible(case)),
            None => format!("{BAD}missed{BAD:#} {name}\n  {sentence}\n"),
        },
    )
}

fn slip_summary(slips: &[SlipResult], are_listed: bool) -> String {
    let caught = slips.iter().filter(|slip| slip.caught).count();
    let hint = if are_listed || caught == slips.len() { "" } else { "; --slips lists them" };
    match slips.len() {
        0 => String::new(),
        all => format!("{caught} of {} caught{hint}\n", counted(all, "derived slip")),
    }
}

fn row(Mutant { mistake, case, .. }: &Mutant, width: usize) -> String {
    let name = &mistake.name;
    match case {
        Some(case) => format!("{GOOD}caught{GOOD:#} {name:width$}  {}\n", visible(case)),
        None => format!(
            "{BAD}missed{BAD:#} {name:width$}  {FAINT}rule {}{FAINT:#}\n  {}\n",
            mistake.rule, mistake.sentence
        ),
    }
}

fn summary(report: &MutantsReport) -> String {
    let (caught, all) = (report.caught(), report.mutants.len());
    let style = if caught == all { GOOD.bold() } else { BAD.bold() };
    let mut cases = counted(report.accepted, "case");
    if !report.rejected.is_empty() {
        cases += &format!(", and {} rejected", report.rejected.len());
    }
    format!("{style}{caught} of {} caught{style:#} ({cases})\n", counted(all, "mistake"))
}

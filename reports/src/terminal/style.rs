//! The findings about an interpreter's style, and the verdict.

use super::{BAD, FAINT, GOOD, STRONG, indented, visible};
use crate::style::{Finding, StyleReport};
use konform_spec::rules::Rule;

/// The most findings shown in full. The rest are named.
const FINDINGS_SHOWN: usize = 10;

/// Each finding, and then the rules that they break.
pub fn findings(report: &StyleReport) -> String {
    let (first, rest) = report.findings.split_at(report.findings.len().min(FINDINGS_SHOWN));
    let mut text: String = first.iter().map(|it| finding(it) + "\n").collect();
    if !rest.is_empty() {
        let places: Vec<String> = rest.iter().map(place).collect();
        text += &format!("{BAD}also{BAD:#} {}\n\n", places.join(", "));
    }
    for rule in report.rules().into_iter().filter_map(Rule::named) {
        text += &format!("The rule `{}`:\n{}\n", rule.name, indented(rule.text, 2));
    }
    text
}

/// One line.
pub fn summary(report: &StyleReport) -> String {
    let style = if report.holds == Some(true) { GOOD.bold() } else { BAD.bold() };
    let lines: Vec<String> = report.summary().lines().map(visible).collect();
    format!("{style}{}{style:#}\n", lines.join("\n"))
}

fn finding(finding: &Finding) -> String {
    let Finding { line, message, snippet, program, .. } = finding;
    let mut text = format!("{STRONG}{}:{STRONG:#} {}\n", place(finding), visible(message));
    text += &format!("  {FAINT}{line} |{FAINT:#} {}\n", visible(snippet));
    if let Some(program) = program {
        let lines: Vec<String> = program.lines().map(visible).collect();
        text += &format!("  {FAINT}program:{FAINT:#} {}\n", lines.join("\n    "));
    }
    text
}

fn place(finding: &Finding) -> String {
    format!("{}:{}", visible(&finding.file), finding.line)
}

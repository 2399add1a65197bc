//! The results of a check as JUnit XML: a suite for each folder, and a test for each case.

use crate::check::{CaseResult, CheckReport, Problem, Status};
use crate::style::StyleReport;
use crate::terminal::{check, plain, style, visible};
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::collections::{BTreeMap, HashSet};
use std::io;

/// The most bytes in the account of one failure.
const ACCOUNT_BYTES: usize = 16 << 10;

type Xml = Writer<Vec<u8>>;

/// The document.
pub fn render(report: &CheckReport) -> String {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    write_suites(&mut xml, report).expect("a vector takes whatever is written to it");
    String::from_utf8(xml.into_inner()).expect("only text was written") + "\n"
}

fn write_suites(xml: &mut Xml, report: &CheckReport) -> io::Result<()> {
    let mut suites: BTreeMap<String, Vec<&CaseResult>> = BTreeMap::new();
    let style = report.style.as_ref().map(style_as_case);
    let cases: Vec<&CaseResult> = report.cases.iter().chain(&style).collect();
    for &case in &cases {
        suites.entry(suite_name(&case.name)).or_default().push(case);
    }
    let mut names = HashSet::new();
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    write_group(xml, "testsuites", "konform", &cases, |xml| {
        suites.iter().try_for_each(|(suite, cases)| {
            write_group(xml, "testsuite", suite, cases, |xml| {
                cases.iter().try_for_each(|case| write_case(xml, suite, case, &mut names))
            })
        })
    })
}

fn style_as_case(report: &StyleReport) -> CaseResult {
    let mut case = CaseResult::new(format!("style/{}", report.demand.name));
    if report.holds != Some(true) {
        let message = plain(&(style::summary(report) + &style::findings(report)));
        case.fail(Problem::Invalid { message });
    }
    if report.holds == Some(false) {
        case.status = Status::Failed;
    }
    case
}

fn write_group(
    xml: &mut Xml,
    tag: &str,
    name: &str,
    cases: &[&CaseResult],
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let count = |tag| cases.iter().filter(|case| verdict_tag(case) == Some(tag)).count();
    let [tests, failures, errors] =
        [cases.len(), count("failure"), count("error")].map(|count| count.to_string());
    let attributes =
        [("name", name), ("tests", &tests), ("failures", &failures), ("errors", &errors)];
    xml.create_element(tag).with_attributes(attributes).write_inner_content(content).map(drop)
}

fn write_case(
    xml: &mut Xml,
    suite: &str,
    case: &CaseResult,
    names: &mut HashSet<String>,
) -> io::Result<()> {
    let file = legal(&case.name);
    // GitLab drops a test whose name it has seen.
    let mut name = file.clone();
    for twin in 2.. {
        if names.insert(name.clone()) {
            break;
        }
        name = format!("{file} ({twin})");
    }
    let attributes = [("classname", suite), ("name", &name), ("file", &file)];
    let test = xml.create_element("testcase").with_attributes(attributes);
    let Some(tag) = verdict_tag(case) else { return test.write_empty().map(drop) };
    let account = account(case);
    let first_line = account.lines().next().unwrap_or_default();
    let message = first_line.trim_start_matches("error: ").trim_end_matches(':');
    test.write_inner_content(|xml| {
        let verdict = xml.create_element(tag);
        let verdict =
            verdict.with_attributes([("type", &*case.status.to_string()), ("message", message)]);
        verdict.write_text_content(BytesText::new(&account)).map(drop)
    })
    .map(drop)
}

/// A case that could not be tried is an error, and one that was tried is a failure.
fn verdict_tag(case: &CaseResult) -> Option<&'static str> {
    match case.status {
        Status::Passed => None,
        Status::Invalid | Status::NotStarted => Some("error"),
        _ => Some("failure"),
    }
}

/// The case's folder as a class name, whose dots Jenkins reads as packages.
fn suite_name(case: &str) -> String {
    let mut folders: Vec<&str> = case.split(['/', '\\']).collect();
    folders.pop();
    folders.retain(|folder| !["", ".", ".."].contains(folder));
    folders.insert(0, "konform");
    legal(&folders.join("."))
}

fn account(case: &CaseResult) -> String {
    let text = plain(&check::problems(case));
    let kept = text.floor_char_boundary(ACCOUNT_BYTES);
    let lines = text[..kept].lines().chain((kept < text.len()).then_some("… and so on"));
    lines.map(|line| legal(line) + "\n").collect()
}

/// One line, with the characters that XML forbids written out. Just one of them makes Jenkins
/// reject the whole file.
fn legal(line: &str) -> String {
    let escapes = [('\t', "\\t"), ('\u{fffe}', "\\u{fffe}"), ('\u{ffff}', "\\u{ffff}")];
    escapes.iter().fold(visible(line), |line, (c, escape)| line.replace(*c, escape))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn any_names_and_messages_make_a_document_with_a_distinct_test_for_each(
            texts in prop::collection::vec(r"(\\u\{1b\}|\x1b|\]\]>|[\x00\r\n\t/<&\x22'é\u{ffff}]){0,3}", 0..12),
        ) {
            let cases = texts.iter().map(|text| {
                let mut case = CaseResult::new(text);
                case.fail(Problem::Invalid { message: text.clone() });
                case
            });
            let xml = render(&CheckReport::new(cases.collect(), None));
            let document = roxmltree::Document::parse(&xml).unwrap();
            let tests = document.descendants().filter(|node| node.has_tag_name("testcase"));
            let names: HashSet<_> = tests.map(|test| test.attribute("name")).collect();
            prop_assert_eq!(names.len(), texts.len());
        }
    }
}

//! Reads who handed in what, and when, from a Gradescope export's `submission_metadata.yml`.
//!
//! The file also holds the results of every attempt, so it is read as a stream and not as a tree.

use crate::person::{Issuer, Person, listed};
use chrono::{DateTime, FixedOffset};
use std::collections::HashMap;
use yaml_rust2::ScanError;
use yaml_rust2::parser::{Event, Parser};

pub(super) const FILE_NAME: &str = "submission_metadata.yml";

/// What the file says of one folder.
#[derive(Debug, Default)]
pub(super) struct Metadata {
    pub submitters: Vec<Person>,
    pub created: Option<DateTime<FixedOffset>>,
}

/// Where the reader is in one of the collections around it.
enum Place {
    List,
    AtKey,
    Under(String),
}

/// The metadata of each folder.
pub(super) fn parse(text: &str) -> Result<HashMap<String, Metadata>, ScanError> {
    // libyaml writes YAML 1.1, in which these too break a line, and it indents after them.
    let text = text.chars().map(|it| if "\u{85}\u{2028}\u{2029}".contains(it) { '\n' } else { it });
    let (mut parser, mut folders) = (Parser::new(text), HashMap::new());
    let (mut path, mut anchors) = (Vec::new(), HashMap::new());
    loop {
        let scalar = match parser.next_token()?.0 {
            Event::StreamEnd => return Ok(folders),
            Event::MappingStart(..) => {
                path.push(Place::AtKey);
                take(&mut folders, &path, String::new());
                continue;
            }
            Event::SequenceStart(..) => {
                path.push(Place::List);
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => path.pop().and(None),
            Event::Scalar(text, _, 0, _) => Some(text),
            Event::Scalar(text, _, anchor, _) => {
                Some(anchors.entry(anchor).or_insert(text).clone())
            }
            Event::Alias(anchor) => anchors.get(&anchor).cloned(),
            _ => continue,
        };
        let text = scalar.filter(|text| text != "~").unwrap_or_default();
        let next = match path.last() {
            Some(Place::AtKey) => Place::Under(text.trim_start_matches(':').to_owned()),
            Some(Place::Under(_)) => {
                take(&mut folders, &path, text);
                Place::AtKey
            }
            Some(Place::List) | None => continue,
        };
        path.pop();
        path.push(next);
    }
}

/// Takes in the value at `path`, or the start of a submitter.
fn take(folders: &mut HashMap<String, Metadata>, path: &[Place], value: String) {
    use Place::{AtKey, List, Under};
    let [Under(folder), Under(key), rest @ ..] = path else { return };
    let metadata = folders.entry(folder.clone()).or_default();
    match (key.as_str(), rest, metadata.submitters.last_mut()) {
        ("created_at", [], _) => metadata.created = value.parse().ok(),
        ("submitters", [List, AtKey], _) => metadata.submitters.push(Person::default()),
        ("submitters", [List, Under(field)], Some(student)) => match field.as_str() {
            "name" => student.names = listed(value.trim()),
            "sid" => student.ids = Person::new(Issuer::School, value.trim(), "").ids,
            "email" => student.emails = listed(value.trim()),
            _ => {}
        },
        _ => {}
    }
}

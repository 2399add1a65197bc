//! JSON documents, each of which starts with the version of its layout.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::{self, Write};

/// The version of the documents that this release writes. New fields do not change it.
pub const SCHEMA: u32 = 1;

/// Writes `body`, which must serialize as an object, as a document.
pub fn render(body: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes, body).expect("a document is an object with string keys");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Writes what [`render`] would give, without holding all of it at once.
pub fn write(out: &mut impl Write, body: &impl Serialize) -> io::Result<()> {
    #[derive(Serialize)]
    struct Document<T> {
        schema: u32,
        #[serde(flatten)]
        body: T,
    }
    serde_json::to_writer_pretty(&mut *out, &Document { schema: SCHEMA, body })?;
    writeln!(out)
}

/// Reads a document that [`render`] wrote.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ParseError> {
    #[derive(Deserialize)]
    struct Header {
        schema: u32,
    }
    match serde_json::from_str::<Header>(text)?.schema {
        SCHEMA => Ok(serde_json::from_str(text)?),
        other => Err(ParseError::Schema(other)),
    }
}

/// Why a document could not be read.
#[derive(Debug, thiserror::Error)]
pub enum ParseError {
    /// It is not JSON, or not this kind of document.
    #[error(transparent)]
    Malformed(#[from] serde_json::Error),
    /// Another release wrote it.
    #[error("it has schema {0} and this konform reads schema {SCHEMA}; upgrade konform")]
    Schema(u32),
}

/// Writes out the control characters of every string in `json`, for a page to show.
pub(crate) fn make_visible(json: &mut serde_json::Value) {
    match json {
        serde_json::Value::String(text) => *text = crate::terminal::visible_lines(text),
        serde_json::Value::Array(items) => items.iter_mut().for_each(make_visible),
        serde_json::Value::Object(fields) => fields.values_mut().for_each(make_visible),
        _ => {}
    }
}

//! Splits text into cells at each of the separators that it may have been saved with.

use super::{Grid, Row};
use anyhow::Result;

/// The likeliest first, where two fit alike: a comma is the one that names and numbers have.
const SEPARATORS: &[u8] = b"\t;,|";

/// A grid for each separator, or for the one that a line such as `sep=;` names.
pub(super) fn grids(text: &str) -> Result<Vec<Grid>> {
    let first = text.split(['\r', '\n']).next().unwrap_or_default();
    let named = first.trim_start_matches('"').split_at_checked(4);
    let named = named.filter(|(key, _)| key.eq_ignore_ascii_case("sep="));
    match named.and_then(|(_, rest)| rest.bytes().next()).filter(u8::is_ascii) {
        Some(separator) => Ok(vec![grid(text, first.len(), separator)?]),
        None => SEPARATORS.iter().map(|&separator| grid(text, 0, separator)).collect(),
    }
}

/// The rows from the byte `start` on.
fn grid(text: &str, start: usize, separator: u8) -> Result<Grid> {
    let text = &text[start..];
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator);
    let mut grid = Grid { separator, ..Grid::default() };
    let (mut line, mut counted) = (1, 0);
    for record in reader.from_reader(text.as_bytes()).into_records() {
        let record = record?;
        let rest = &text[record.position().map_or(0, |it| it.byte() as usize)..];
        let rest = rest.trim_start_matches(['\r', '\n']);
        let passed = &text[counted..text.len() - rest.len()];
        line += passed.replace("\r\n", "\n").matches(['\r', '\n']).count();
        counted += passed.len();
        // A quote that is never closed would swallow the rows below it.
        let is_closed = |cell: &str| rest.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        if !record.iter().filter(|cell| cell.contains(['\r', '\n'])).all(is_closed) {
            grid.unclosed.get_or_insert(line);
        }
        grid.rows.push(Row::new(line, record.iter().map(String::from).collect()));
    }
    Ok(grid)
}

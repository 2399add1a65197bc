//! Reads CSV as spreadsheets save it, in any encoding and with any of the usual separators.

use anyhow::{Context, Result, ensure};
use konform_text::{FILE_BYTES, Text};
use std::fs::File;
use std::path::Path;

/// A table whose first row is its header.
pub struct Sheet {
    pub separator: u8,
    pub header: Vec<String>,
    pub rows: Vec<Row>,
}

pub struct Row {
    /// In the file, from 1.
    pub line: u64,
    pub cells: Vec<String>,
}

impl Sheet {
    pub fn read(path: &Path) -> Result<Sheet> {
        let read = || {
            ensure!(!path.is_dir(), "it is a folder, and a file is needed");
            Text::from_reader(File::open(path)?, FILE_BYTES)
        };
        let text = read().with_context(|| format!("cannot read {}", path.display()))?.normalized();
        let first_line = text.lines().next().unwrap_or_default();
        let uses = |separator: &u8| first_line.bytes().filter(|byte| byte == separator).count();
        let separator = b"\t;,".iter().copied().max_by_key(uses).unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(separator);
        let rows = reader.from_reader(text.as_bytes()).into_records().map(|record| {
            let record = record.with_context(|| format!("cannot read {}", path.display()))?;
            let line = record.position().map_or(0, csv::Position::line);
            Ok(Row { line, cells: record.iter().map(String::from).collect() })
        });
        let mut rows = rows.collect::<Result<Vec<Row>>>()?;
        rows.retain(|row| row.cells.iter().any(|cell| !cell.trim().is_empty()));
        let header = if rows.is_empty() { Vec::new() } else { rows.remove(0).cells };
        Ok(Sheet { separator, header, rows })
    }

    /// The place of the first of `names` that heads a column, whatever its case and spacing.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        let plain = |text: &str| text.to_lowercase().replace([' ', '_', '-'], "");
        names.iter().find_map(|name| self.header.iter().position(|own| plain(own) == plain(name)))
    }
}

impl Row {
    /// A cell's text, or nothing if there is no such column.
    pub fn get(&self, column: Option<usize>) -> &str {
        column.and_then(|column| self.cells.get(column)).map_or("", |cell| cell.trim())
    }
}

/// A number as a spreadsheet writes it, with a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    cell.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.abs() <= 1e6)
}

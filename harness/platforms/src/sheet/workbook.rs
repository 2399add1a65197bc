//! Reads the cells of an Excel or OpenDocument workbook as the text that they show.

use super::{Grid, Row};
use anyhow::Result;
use calamine::{Data, Reader, SheetType, SheetVisible, Sheets};
use std::io::{Cursor, Read};

/// Whether these are the bytes of a zip, as xlsx and ods are, or of the older xls.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// A grid for each sheet that is not hidden.
pub(super) fn grids(bytes: &[u8]) -> Result<Vec<Grid>> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let hides_percentages = match book {
        Sheets::Xlsx(_) => false,
        Sheets::Ods(_) => has_percentages(bytes)?,
        _ => true,
    };
    let mut sheets = book.sheets_metadata().to_vec();
    sheets.retain(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    let grids = sheets.into_iter().map(|sheet| {
        let cells = book.worksheet_range(&sheet.name)?;
        let styles = book.worksheet_style(&sheet.name).ok();
        let is_percentage = |row: u32, column: u32| {
            let style = styles.as_ref()?.get((row, column))?;
            Some(style.number_format.as_ref()?.format_code.contains('%'))
        };
        let (top, left) = cells.start().unwrap_or_default();
        let filled =
            cells.rows().zip(top..).filter(|(row, _)| row.iter().any(|it| *it != Data::Empty));
        let rows = filled.map(|(cells, row)| {
            let texts = cells.iter().zip(left..).map(|(cell, column)| match cell {
                Data::Float(share) if is_percentage(row, column) == Some(true) => {
                    format!("{}%", shown(share * 100.0))
                }
                Data::Float(number) => shown(*number),
                // Its number is not what was typed, and must not pass for points or for an id.
                Data::DateTime(date) => {
                    let (year, month, day, hour, minute, ..) = date.to_ymd_hms_milli();
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                }
                other => other.to_string(),
            });
            let margin = std::iter::repeat_n(String::new(), left as usize);
            Row::new(row as usize + 1, margin.chain(texts).collect())
        });
        let rows = rows.collect();
        Ok(Grid { tab: Some(sheet.name), separator: b',', rows, hides_percentages, unclosed: None })
    });
    grids.collect()
}

/// Without the noise of binary fractions.
fn shown(number: f64) -> String {
    format!("{number:.9}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `calamine` gives a percentage in an ods as a plain number.
fn has_percentages(bytes: &[u8]) -> Result<bool> {
    const MOST_BYTES: u64 = 256 << 20;
    let (mut zip, mut content) = (zip::ZipArchive::new(Cursor::new(bytes))?, String::new());
    zip.by_name("content.xml")?.take(MOST_BYTES).read_to_string(&mut content)?;
    Ok(content.contains("value-type=\"percentage\""))
}

//! Reads the instructor's changes to marks, and finds whom each is for.

use crate::register::Register;
use crate::sheet::{Choice, Kind, Role, Row, Sheet, number};
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;

/// What the file holds before the instructor has written in it.
pub const HEADER: &str = "id,add,set,reason\n";

const KIND: Kind = Kind {
    roles: &[Role::Id, Role::Name, Role::Email, Role::Add, Role::Set, Role::Reason],
    flag: "--adjustments-column",
    may_lack_header: false,
};

/// One row of the file, for one student.
#[derive(Clone)]
pub struct Entry {
    /// The file and the line.
    pub place: String,
    /// The id that the student has in the results.
    pub student: String,
    pub change: Change,
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Add(f64),
    /// Of the mark so far.
    AddPercent(f64),
    Set(f64),
}

/// The rows, in order. A row for a team comes once for each member.
pub fn read(path: &Path, choices: &[Choice], register: &mut Register) -> Result<Vec<Entry>> {
    let mut sheet = Sheet::read(path, &KIND, choices)?;
    let has = |roles: &[Role]| roles.iter().any(|&role| sheet.column(role).is_some());
    ensure!(
        !sheet.has_header()
            || has(&[Role::Id, Role::Email, Role::Name]) && has(&[Role::Add, Role::Set]),
        "{}: the header must be `{}`, or else {}",
        sheet.place(&sheet.header),
        HEADER.trim_end(),
        sheet.advice(if has(&[Role::Add, Role::Set]) { Role::Id } else { Role::Add })
    );
    sheet.pass_over(|sheet, row| {
        let is_filled = |&role: &Role| !sheet.cell(row, role).is_empty();
        let is_idle = row.filled().count() == 1 && !is_filled(&Role::Add) && !is_filled(&Role::Set);
        is_idle || row.is_total() && !register.knows(&who(sheet, row))
    });
    let mut entries: Vec<Entry> = Vec::new();
    for row in &sheet.rows {
        let (place, reason) = (sheet.place(row), sheet.cell(row, Role::Reason));
        let change = change(&sheet, row).with_context(|| place.clone())?;
        let students = register.called(&who(&sheet, row), &place)?;
        let entry =
            |student| Entry { place: place.clone(), student, change, reason: reason.into() };
        entries.extend(students.into_iter().map(entry));
    }
    for (at, entry) in
        entries.iter().enumerate().filter(|(_, it)| !matches!(it.change, Change::Set(_)))
    {
        let is_same = |it: &&Entry| {
            (&it.student, it.change, &it.reason) == (&entry.student, entry.change, &entry.reason)
        };
        let repeats = |earlier: &Entry| {
            format!("{} repeats {}, and both are applied", entry.place, earlier.place)
        };
        register.warnings.extend(entries[..at].iter().find(is_same).map(repeats));
    }
    if !sheet.rows.is_empty() {
        register.notes.push(sheet.reading());
    }
    Ok(entries)
}

fn who(sheet: &Sheet, row: &Row) -> String {
    let columns = [Role::Id, Role::Email, Role::Name].into_iter().flat_map(|it| sheet.columns(it));
    columns.map(|&column| row.id(column)).find(|it| !it.is_empty()).unwrap_or_default()
}

fn change(sheet: &Sheet, row: &Row) -> Result<Change> {
    let (role, text) = match [Role::Add, Role::Set].map(|role| sheet.cell(row, role)) {
        ["", ""] => bail!("there is nothing under `add` or `set`"),
        [add, ""] => (Role::Add, add),
        ["", set] => (Role::Set, set),
        _ => bail!("fill in either `add` or `set`, and leave the other empty"),
    };
    let percent = text.strip_suffix('%').filter(|_| role == Role::Add);
    let value = number(percent.unwrap_or(text))
        .with_context(|| format!("`{text}` is not a number of points, such as 2 or -1.5"))?;

    let next = sheet.column(role).map(|column| column + 1).filter(|&it| {
        sheet.column(Role::Reason) == Some(it) || sheet.header.get(Some(it)).is_empty()
    });
    let fraction = row.get(next);
    ensure!(
        sheet.separator != b',' || text.contains(['.', ',', '%']) || !is_fraction(fraction),
        "`{text},{fraction}` stands in two cells; write `{text}.{fraction}`, or a reason in words"
    );
    let (whole, thousandths) =
        text.trim_start_matches(['+', '-']).split_once(',').unwrap_or_default();
    ensure!(
        thousandths.len() != 3 || whole == "0" || percent.is_some(),
        "the comma in `{text}` may mark thousands or decimals; write it without, or with a point"
    );
    ensure!(
        !sheet.hides_percentages || role == Role::Set || percent.is_some() || value.abs() > 1.0,
        "`{text}` may be a percentage, which konform cannot tell in this kind of workbook; save it \
         as CSV or xlsx"
    );
    Ok(match (role, percent) {
        (Role::Set, _) => Change::Set(value),
        (_, Some(_)) => Change::AddPercent(value),
        (_, None) => Change::Add(value),
    })
}

/// Whether a cell may be what followed a decimal comma.
fn is_fraction(cell: &str) -> bool {
    cell.len() <= 2 && crate::person::is_number(cell)
}

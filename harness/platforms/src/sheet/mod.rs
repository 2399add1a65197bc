//! Finds the table in a spreadsheet as people save it, and what each of its columns is for.

mod headings;
mod row;
mod separated;
mod workbook;

pub use headings::{Choice, Role};
pub(crate) use row::{Row, number};

use crate::person::folded;
use anyhow::{Context, Result, bail, ensure};
use konform_text::{FILE_BYTES, Text};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// How many rows of titles and remarks may stand above a header.
const MOST_TITLES: usize = 40;

/// One sort of spreadsheet.
pub(crate) struct Kind {
    pub roles: &'static [Role],
    /// The flag that gives a [`Choice`].
    pub flag: &'static str,
    /// Whether it may be a plain list.
    pub may_lack_header: bool,
}

/// A table, with the roles of its columns.
pub(crate) struct Sheet {
    /// The file's path, for messages.
    pub name: String,
    pub separator: u8,
    /// It has no cells if the table has no header.
    pub header: Row,
    /// All below the header, but for empty rows, comments and the header's repetitions.
    pub rows: Vec<Row>,
    /// Whether a cell that shows 10% may have been read as 0.1.
    pub hides_percentages: bool,
    kind: &'static Kind,
    /// Only an id may have several, with the best first.
    columns: BTreeMap<Role, Vec<usize>>,
    /// The lines that hold something, and are no part of the table.
    passed_over: Vec<usize>,
}

/// One way to divide a file into cells.
#[derive(Default)]
struct Grid {
    /// The name of a workbook's sheet.
    tab: Option<String>,
    separator: u8,
    rows: Vec<Row>,
    hides_percentages: bool,
    /// The line of a quote that is never closed.
    unclosed: Option<usize>,
}

impl Sheet {
    /// Reads text in any encoding and with any of the usual separators, or a workbook.
    pub fn read(path: &Path, kind: &'static Kind, choices: &[Choice]) -> Result<Sheet> {
        let name = path.display().to_string();
        let grid = grids(path).and_then(|grids| likeliest(grids, kind, choices));
        let mut grid = grid.with_context(|| format!("cannot read {name}"))?;
        if let Some(line) = grid.unclosed {
            bail!("{name}:{line}: a quote is never closed; close it, or take it out");
        }
        let place = grid.header(kind, choices).map(|(place, _)| place);
        let place = place.or_else(|| grid.unknown_header(kind));
        let mut rows = grid.rows.split_off(place.map_or(0, |place| place + 1));
        let header = grid.rows.pop().unwrap_or_default();
        let aside = rows.extract_if(.., |row| row.is_comment() || row.repeats(&header));
        let passed_over = grid.rows.into_iter().chain(aside).map(|row| row.line).collect();
        let Grid { separator, hides_percentages, .. } = grid;
        let columns = BTreeMap::new();
        let mut sheet =
            Sheet { name, separator, header, rows, hides_percentages, kind, columns, passed_over };
        sheet.check_widths()?;
        sheet.find_columns(choices)?;
        Ok(sheet)
    }

    /// A separator inside a cell that has no quotes moves every later cell along by one.
    fn check_widths(&self) -> Result<()> {
        let width = self.header.saved.len();
        // Some programs end every row but the header with a separator.
        let is_padded = |row: &Row| row.saved.len() == width + 1 && row.saved[width].is_empty();
        if width == 0 || self.rows.iter().all(is_padded) {
            return Ok(());
        }
        let Some(row) = self.rows.iter().find(|row| row.saved.len() > width) else { return Ok(()) };
        bail!(
            "{}: this row has {} fields, and the header only {width}; put quotes around a cell \
             that has a `{}` in it",
            self.place(row),
            row.saved.len(),
            char::from(self.separator).escape_default()
        )
    }

    fn find_columns(&mut self, choices: &[Choice]) -> Result<()> {
        for Choice { role, column } in choices {
            let flag = self.kind.flag;
            ensure!(self.kind.roles.contains(role), "{flag} has no use for a column of `{role}`");
            let place = self.chosen(column).with_context(|| {
                format!("{flag}: {} has no single column `{column}`{}", self.name, self.headings())
            })?;
            self.columns.entry(*role).or_default().push(place);
        }
        let mut found: Vec<(Role, usize, usize)> = (self.header.cells().enumerate())
            .filter_map(|(place, it)| Role::named_by(it).map(|(role, rank)| (role, rank, place)))
            .filter(|(role, ..)| self.kind.roles.contains(role) && self.column(*role).is_none())
            .filter(|&(.., place)| !self.is_used(place))
            .collect();
        found.sort();
        for (at, &(role, rank, place)) in found.iter().enumerate() {
            let twin = found[..at].last().filter(|it| (it.0, it.1) == (role, rank));
            if let Some(&(.., twin)) = twin.filter(|_| role != Role::Section)
                && (role == Role::Grade || self.values(twin).ne(self.values(place)))
            {
                bail!(
                    "{}: columns {} and {} are both headed `{}`; {}",
                    self.place(&self.header),
                    twin + 1,
                    place + 1,
                    self.header.get(Some(place)),
                    self.advice(role)
                );
            }
            if role == Role::Id || self.column(role).is_none() {
                self.columns.entry(role).or_default().push(place);
            }
        }
        Ok(())
    }

    fn chosen(&self, column: &str) -> Option<usize> {
        let headed = |is_same: &dyn Fn(&str) -> bool| {
            let mut places = (0..self.width()).filter(|&it| is_same(self.header.get(Some(it))));
            places.next().filter(|_| places.next().is_none())
        };
        let numbered = column.parse::<usize>().ok().filter(|it| (1..=self.width()).contains(it));
        (numbered.map(|number| number - 1))
            .or_else(|| headed(&|heading| heading == column))
            .or_else(|| headed(&|heading| folded(heading) == folded(column)))
    }

    pub fn width(&self) -> usize {
        self.rows.iter().chain([&self.header]).map(|row| row.saved.len()).max().unwrap_or(0)
    }

    pub fn has_header(&self) -> bool {
        !self.header.saved.is_empty()
    }

    /// The place of the column that is headed just so, whatever its case and spacing.
    pub fn headed(&self, heading: &str) -> Option<usize> {
        self.header.cells().position(|own| folded(own) == folded(heading))
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns(role).first().copied()
    }

    pub fn columns(&self, role: Role) -> &[usize] {
        self.columns.get(&role).map_or(&[], Vec::as_slice)
    }

    pub fn is_used(&self, place: usize) -> bool {
        self.columns.values().flatten().any(|&used| used == place)
    }

    /// The places of the columns that have no role.
    pub fn unused(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.width()).filter(|&place| !self.is_used(place))
    }

    /// Makes a column that was told by what it holds the best for `role`.
    pub fn assign(&mut self, role: Role, place: Option<usize>) {
        place.into_iter().for_each(|it| self.columns.entry(role).or_default().insert(0, it));
    }

    /// A row's cell in the column for `role`, or nothing.
    pub fn cell<'a>(&self, row: &'a Row, role: Role) -> &'a str {
        row.get(self.column(role))
    }

    pub fn values(&self, place: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.get(Some(place)))
    }

    /// Gives the role of addresses to the one column that has them, if none has it yet.
    pub fn find_addresses(&mut self) {
        let has_them = |&place: &usize| {
            self.values(place).filter(|it| it.contains('@')).count() * 2 > self.rows.len()
        };
        let place = self.unused().find(has_them).filter(|_| self.column(Role::Email).is_none());
        self.assign(Role::Email, place);
    }

    /// Takes out the rows that are no part of the table.
    pub fn pass_over(&mut self, is_aside: impl Fn(&Sheet, &Row) -> bool) {
        let rows = self.rows.iter().filter(|row| is_aside(self, row));
        let lines: Vec<usize> = rows.map(|row| row.line).collect();
        self.rows.retain(|row| lines.binary_search(&row.line).is_err());
        self.passed_over.extend(lines);
        self.passed_over.sort();
    }

    /// The file and the line, for a message.
    pub fn place(&self, row: &Row) -> String {
        format!("{}:{}", self.name, row.line)
    }

    /// How to name the column for `role`, for the end of a message.
    pub fn advice(&self, role: Role) -> String {
        format!("name the column with {} {role}=HEADING, or by its number", self.kind.flag)
    }

    /// The header, for the end of a message.
    pub fn headings(&self) -> String {
        let headings: Vec<String> = self.header.filled().map(|it| format!("`{it}`")).collect();
        if headings.is_empty() {
            String::new()
        } else {
            format!("; it has {}", headings.join(", "))
        }
    }

    /// Tells the instructor how the file was read.
    pub fn reading(&self) -> String {
        let column = |&place: &usize| match self.header.get(Some(place)) {
            "" => format!("column {}", place + 1),
            heading => format!("`{heading}`"),
        };
        let roles = self.columns.iter().map(|(role, places)| {
            format!("{role} from {}", places.iter().map(column).collect::<Vec<_>>().join(" or "))
        });
        let lines: Vec<String> = self.passed_over.iter().map(usize::to_string).collect();
        let aside = match lines.len() {
            0 => String::new(),
            1 => format!("; passed over line {}", lines[0]),
            _ => format!("; passed over lines {}", lines.join(", ")),
        };
        format!("{}: {}{aside}", self.name, roles.collect::<Vec<_>>().join(", "))
    }
}

fn grids(path: &Path) -> Result<Vec<Grid>> {
    ensure!(!path.is_dir(), "it is a folder, and a file is needed");
    let mut bytes = Vec::new();
    File::open(path)?.take(FILE_BYTES + 1).read_to_end(&mut bytes)?;
    let mut grids = if workbook::is_workbook(&bytes) && bytes.len() as u64 <= FILE_BYTES {
        workbook::grids(&bytes)
            .context("it is no workbook that konform can open; save it as CSV")?
    } else {
        separated::grids(Text::from_reader(&bytes[..], FILE_BYTES)?.as_saved())?
    };
    for grid in &mut grids {
        grid.rows.retain(|row| row.filled().next().is_some());
    }
    Ok(grids)
}

/// The separator that gives the best header and the most even rows, or the one sheet with a table.
fn likeliest(mut grids: Vec<Grid>, kind: &Kind, choices: &[Choice]) -> Result<Grid> {
    let known = |grid: &Grid| grid.header(kind, choices).map_or(0, |(_, known)| known);
    let most = grids.iter().map(known).max().unwrap_or(0);
    // A sheet of notes may have a cell such as `Name`, but hardly two.
    grids.retain(|it| {
        !it.rows.is_empty() && known(it) >= if it.tab.is_some() { most.min(2) } else { most }
    });
    let tabs: Vec<&str> = grids.iter().filter_map(|grid| grid.tab.as_deref()).collect();
    if let [one, other, ..] = tabs[..] {
        bail!("its sheets `{one}` and `{other}` both have a table; save the right one as CSV");
    }
    let evenness = |grid: &Grid| {
        let mut rows_of_width = BTreeMap::<usize, usize>::new();
        grid.rows.iter().for_each(|row| *rows_of_width.entry(row.saved.len()).or_default() += 1);
        let divided = rows_of_width.range(2..).map(|(_, &rows)| rows);
        (divided.max().unwrap_or(0), grid.separator == b',')
    };
    // Where nothing is divided, a file that is written back gets commas.
    let rank = |grid: &Grid| match evenness(grid) {
        (0, has_commas) => (0, has_commas),
        (rows, _) => (rows, false),
    };
    Ok(grids.into_iter().rev().max_by_key(rank).unwrap_or_default())
}

impl Grid {
    /// The place of the row with the most headings that konform knows, and how many it has.
    fn header(&self, kind: &Kind, choices: &[Choice]) -> Option<(usize, usize)> {
        let is_heading = |cell: &str| {
            Role::named_by(cell).is_some_and(|(role, _)| kind.roles.contains(&role))
                || choices.iter().any(|it| {
                    it.column.parse::<usize>().is_err() && folded(&it.column) == folded(cell)
                })
        };
        let top = &self.rows[..self.rows.len().min(MOST_TITLES + 1)];
        let candidates = top.iter().enumerate().filter_map(|(place, row)| {
            // In a column of roles, `Student` is no heading.
            let is_alone = |column: usize, cell: &str| {
                top.iter().all(|other| other.get(Some(column)) != cell || other.repeats(row))
            };
            let cells = row.cells().enumerate();
            let known = cells.filter(|&(at, cell)| is_heading(cell) && is_alone(at, cell)).count();
            // Nor is `Section` in a title such as `Section,A`.
            let width = row.filled().count();
            let fills = |other: &Row| other.filled().count();
            let is_widest = top[..place].iter().all(|it| fills(it) < width.max(2))
                && top[place..].iter().filter(|it| fills(it) > width).count() * 2
                    < top.len() - place;
            (known > 1 || known == 1 && (is_widest || width == 1 && place == 0))
                .then_some((place, known))
        });
        candidates.rev().max_by_key(|&(_, known)| known)
    }

    /// The place of a header in words that konform does not know: the first of the fullest rows,
    /// if it has text where the rows below have numbers or addresses.
    fn unknown_header(&self, kind: &Kind) -> Option<usize> {
        let top = self.rows.iter().take(MOST_TITLES + 1).enumerate();
        let (place, header) = top.rev().max_by_key(|(_, row)| row.filled().count())?;
        let below = &self.rows[place + 1..];
        let is_data = |cell: &str| cell.contains(|it: char| it == '@' || it.is_ascii_digit());
        let heads_data = |column: usize| {
            below.iter().filter(|row| is_data(row.get(Some(column)))).count() * 4 > below.len() * 3
        };
        let stands_out = !header.cells().any(is_data) && (0..header.saved.len()).any(heads_data);
        (stands_out || !kind.may_lack_header).then_some(place)
    }
}

//! Reads the list of who is in the class.

use crate::matching::{are_namesakes, may_be_one};
use crate::person::{Id, Issuer, Person, folded, is_number, listed};
use crate::sheet::{Choice, Kind, Role, Row, Sheet};
use anyhow::{Result, bail, ensure};
use std::collections::{HashMap, HashSet};
use std::path::Path;

const KIND: Kind = Kind {
    roles: &[
        Role::Id,
        Role::Name,
        Role::FirstName,
        Role::LastName,
        Role::Email,
        Role::Section,
        Role::Group,
    ],
    flag: "--roster-column",
    may_lack_header: true,
};

/// A platform's export, a spreadsheet of the instructor's, or a plain list: an id on each line,
/// then perhaps a name and an address.
pub struct Roster {
    sheet: Sheet,
    /// The column of Canvas's own ids.
    canvas: Option<usize>,
    /// Whether the instructor has said where the ids are.
    is_id_chosen: bool,
}

impl Roster {
    pub fn read(path: &Path, choices: &[Choice]) -> Result<Roster> {
        let mut sheet = Sheet::read(path, &KIND, choices)?;
        let is_gradebook =
            ["SIS User ID", "SIS Login ID"].iter().any(|it| sheet.headed(it).is_some())
                || sheet.rows.iter().any(|row| row.cells().any(|cell| cell == "Points Possible"));
        let canvas = sheet.headed("canvas_user_id").or(sheet.headed("ID").filter(|_| is_gradebook));
        // Canvas has rows that are no students, for points possible and for posting policy.
        sheet.pass_over(|_, row| row.is_total() || canvas.is_some() && row.get(canvas).is_empty());
        sheet.find_addresses();
        Ok(Roster { sheet, canvas, is_id_chosen: choices.iter().any(|it| it.role == Role::Id) })
    }

    /// The ids that Canvas has given to the class, if it is Canvas's export.
    pub(crate) fn canvas_ids(&self) -> HashSet<String> {
        let Some(column) = self.canvas else { return HashSet::new() };
        self.sheet.rows.iter().map(|row| row.id(column)).collect()
    }

    /// Everyone on it, once each, and words on how it was read. A column that has the ids of those
    /// who `handed_in` is one of ids, whatever its heading.
    pub(crate) fn people(mut self, handed_in: &[&Person]) -> Result<(Vec<Person>, String)> {
        if !self.is_id_chosen {
            let column = self.column_with_ids_of(handed_in)?;
            self.sheet.assign(Role::Id, column);
        }
        self.settle_columns()?;
        let (mut people, mut places) =
            (Vec::<Person>::new(), HashMap::<String, (usize, usize)>::new());
        for row in &self.sheet.rows {
            let person = self.person(row)?;
            let is_only_a_name = person.ids.is_empty() && person.emails.is_empty();
            match places.get(&person.key().to_lowercase()).filter(|_| !is_only_a_name) {
                Some(&(place, line)) => {
                    ensure!(
                        is_listed_again(&people[place], &person),
                        "{}: `{}` is {} here, and {} on line {line}; correct one of them, or {}",
                        self.sheet.place(row),
                        person.key(),
                        person.label(),
                        people[place].label(),
                        self.sheet.advice(Role::Id)
                    );
                    people[place].absorb(&person);
                }
                None => {
                    places.insert(person.key().to_lowercase(), (people.len(), row.line));
                    people.push(person);
                }
            }
        }
        ensure!(!people.is_empty(), "the roster {} lists nobody", self.sheet.name);
        Ok((people, self.sheet.reading()))
    }

    fn column_with_ids_of(&self, handed_in: &[&Person]) -> Result<Option<usize>> {
        let sheet = &self.sheet;
        // Moodle's numbers are in no roster, and are small enough to be met anywhere.
        let ids = handed_in.iter().flat_map(|it| &it.ids).filter(|id| id.issuer != Issuer::Moodle);
        let ids: HashSet<String> = ids.map(|id| id.text.to_lowercase()).collect();
        let has_them = |&column: &usize| {
            let own: HashSet<String> =
                sheet.rows.iter().map(|row| row.id(column).to_lowercase()).collect();
            let counts_rows = sheet.values(column).zip(1..).all(|(it, n)| it.parse() == Ok(n));
            own.intersection(&ids).count() * 2 > ids.len()
                && own.len() * 2 > sheet.rows.len()
                && (!counts_rows || sheet.is_used(column))
        };
        if (0..sheet.width()).filter(|&it| sheet.is_used(it)).any(|it| has_them(&it)) {
            return Ok(None);
        }
        match sheet.unused().filter(has_them).collect::<Vec<_>>()[..] {
            [one, other, ..] if sheet.values(one).ne(sheet.values(other)) => bail!(
                "columns {} and {} of {} could each hold the students' ids; {}",
                one + 1,
                other + 1,
                sheet.name,
                sheet.advice(Role::Id)
            ),
            ref columns => Ok(columns.first().copied()),
        }
    }

    fn settle_columns(&mut self) -> Result<()> {
        let sheet = &mut self.sheet;
        let has =
            |sheet: &Sheet, roles: &[Role]| roles.iter().any(|&it| sheet.column(it).is_some());
        if !sheet.has_header() {
            // A title has one cell where the list has several.
            let is_narrow = |row: &Row| row.filled().count() == 1;
            if sheet.rows.iter().filter(|row| is_narrow(row)).count() * 2 < sheet.rows.len() {
                sheet.pass_over(|_, row| is_narrow(row) && row.filled().all(|it| it.contains(' ')));
            }
            let has_ids = has(sheet, &[Role::Id]);
            sheet.assign(Role::Id, (!has_ids && !sheet.is_used(0)).then_some(0));
            let has_names =
                |&place: &usize| sheet.values(place).any(|it| it.contains(char::is_alphabetic));
            let names = sheet.unused().find(has_names);
            sheet.assign(Role::Name, names.filter(|_| !has(sheet, &[Role::Name, Role::LastName])));
        }
        const WHO: [Role; 4] = [Role::Id, Role::Email, Role::Name, Role::LastName];
        ensure!(
            has(sheet, &WHO) || sheet.rows.is_empty(),
            "cannot tell which column of {} has the students' ids{}; {}",
            sheet.name,
            sheet.headings(),
            sheet.advice(Role::Id)
        );
        // A note under the table is one cell of several words, where students have several cells.
        let is_wide =
            sheet.rows.iter().filter(|it| it.filled().count() > 1).count() * 2 > sheet.rows.len();
        sheet.pass_over(|sheet, row| {
            let name = sheet.cell(row, Role::Name);
            let is_a_name =
                !name.is_empty() && !name.contains(|it: char| it.is_numeric() || it == ':');
            let is_note =
                is_wide && row.filled().count() == 1 && row.filled().all(|it| it.contains(' '));
            let mut who = WHO.iter().flat_map(|&role| sheet.columns(role));
            is_note && !is_a_name || who.all(|&column| row.get(Some(column)).is_empty())
        });
        Ok(())
    }

    fn person(&self, row: &Row) -> Result<Person> {
        let sheet = &self.sheet;
        let mut ids = Vec::new();
        for &column in sheet.columns(Role::Id) {
            let text = row.id(column);
            ensure!(
                !is_rounded(&text),
                "{}: a spreadsheet has rounded an id to `{text}`; export the list again, or give \
                 its column the format Text",
                sheet.place(row)
            );
            let heading = folded(sheet.header.get(Some(column)));
            let (issuer, text) = match text.strip_prefix("Participant ") {
                Some(number) => (Issuer::Moodle, number),
                None if Some(column) == self.canvas => (Issuer::Canvas, &*text),
                None if heading.starts_with("sis") || heading == "sid" => (Issuer::School, &*text),
                None => (Issuer::Unknown, &*text),
            };
            ids.extend(listed(text).into_iter().map(|text| Id { issuer, text }));
        }
        let [emails, sections, teams] =
            [Role::Email, Role::Section, Role::Group].map(|role| listed(sheet.cell(row, role)));
        Ok(Person {
            ids,
            names: listed(&full_name(sheet, row)),
            emails,
            sections,
            teams,
            late: false,
        })
    }
}

/// Beside `Prénom`, `Nom` is only the surname; beside `Apellidos`, `Nombre` is only the given name.
pub(crate) fn full_name(sheet: &Sheet, row: &Row) -> String {
    let [name, first, last] =
        [Role::Name, Role::FirstName, Role::LastName].map(|role| sheet.cell(row, role));
    let lacks = |half: &str| !name.contains(half) || name == half || !name.contains(' ');
    let parts = match (first, last) {
        (_, "") if !first.is_empty() && lacks(first) => [first, name],
        ("", _) if !last.is_empty() && lacks(last) => [name, last],
        _ if name.is_empty() => [first, last],
        _ => [name, ""],
    };
    parts.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether two rows with one id are one student's, as when they are in two sections.
fn is_listed_again(one: &Person, other: &Person) -> bool {
    let has_one_address = !one.emails.is_empty() && one.emails == other.emails;
    let is_unnamed = one.names.is_empty() || other.names.is_empty();
    is_unnamed || are_namesakes(one, other) || has_one_address && may_be_one(one, other)
}

/// As in `9.001E+11`.
fn is_rounded(id: &str) -> bool {
    let parts = id.split_once("E+").or_else(|| id.split_once("e+"));
    parts.is_some_and(|(digits, power)| {
        is_number(&digits.replace(['.', ','], "")) && is_number(power)
    })
}

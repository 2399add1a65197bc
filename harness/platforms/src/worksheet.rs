//! Reads and fills in the grading worksheet that Moodle exports, whose headings are in the site's
//! language.

use crate::grades::verbatim;
use crate::person::{Issuer, Person, folded, listed, words};
use crate::roster::full_name;
use crate::sheet::{Choice, Kind, Role, Row, Sheet, number};
use anyhow::{Context, Result, ensure};
use konform_reports::grade::points;
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

const KIND: Kind = Kind {
    roles: &[
        Role::Id,
        Role::Name,
        Role::FirstName,
        Role::LastName,
        Role::Email,
        Role::Group,
        Role::Status,
        Role::Grade,
        Role::Maximum,
        Role::Scale,
    ],
    flag: "--worksheet-column",
    may_lack_header: false,
};

/// Moodle imports no sheet that lacks this column.
pub(crate) const MODIFIED: &str = "Last modified (grade)";

/// A row for each participant.
pub struct Worksheet {
    sheet: Sheet,
    /// The rows as they came, the participants' and any others.
    rows: Vec<Row>,
    /// The column of identifiers.
    id: usize,
    /// What they have before the number, such as `Participant`, [folded].
    prefix: String,
    /// The column to fill.
    grade: usize,
}

impl Worksheet {
    pub fn read(path: &Path, choices: &[Choice]) -> Result<Worksheet> {
        let mut sheet = Sheet::read(path, &KIND, choices)?;
        let rows = sheet.rows.clone();
        let (id, prefix) = identifiers(&sheet).with_context(|| {
            let (name, advice) = (&sheet.name, sheet.advice(Role::Id));
            format!(
                "{name} is no Moodle worksheet: a column should be like `Participant 12`; {advice}"
            )
        })?;
        sheet.assign(Role::Id, Some(id).filter(|&id| !sheet.is_used(id)));
        sheet.pass_over(|_, row| participant(row.get(Some(id)), &prefix).is_none());
        sheet.find_addresses();
        if sheet.column(Role::Grade).is_none() {
            sheet.assign(Role::Grade, before_the_range(&sheet, id));
        }
        let grade = sheet.column(Role::Grade).with_context(|| {
            let (name, advice) = (&sheet.name, sheet.advice(Role::Grade));
            format!("cannot tell which column of {name} is for the grade; {advice}")
        })?;
        if let Some(role) = range(&sheet, grade + 1)
            && [Role::Maximum, Role::Scale].iter().all(|&role| sheet.column(role).is_none())
        {
            sheet.assign(role, Some(grade + 1));
        }
        // Under anonymous marking the status follows the identifier, and else the name comes between.
        let distinct = sheet.values(id + 1).collect::<HashSet<_>>().len();
        let are_names = grade > id + 2
            && !sheet.is_used(id + 1)
            && [Role::Name, Role::LastName].iter().all(|&role| sheet.column(role).is_none())
            && (sheet.column(Role::Email).is_some() || distinct * 3 > sheet.rows.len() * 2);
        sheet.assign(Role::Name, are_names.then_some(id + 1));
        Ok(Worksheet { sheet, rows, id, prefix, grade })
    }

    /// Its participants, once each. A column that has the names of those who `handed_in`, and is
    /// not that of names, is that of teams.
    pub(crate) fn people(&mut self, handed_in: &[&Person]) -> Result<Vec<Person>> {
        let names: HashSet<String> =
            handed_in.iter().flat_map(|it| &it.names).map(|it| folded(it)).collect();
        let has_them =
            |&place: &usize| self.sheet.values(place).any(|it| names.contains(&folded(it)));
        let teams = self.sheet.unused().find(has_them);
        self.sheet.assign(Role::Group, teams.filter(|_| !self.has_teams()));

        let (sheet, mut people) = (&self.sheet, Vec::<Person>::new());
        for row in &sheet.rows {
            let id = self.participant(row).unwrap_or_default();
            let mut person = Person::new(Issuer::Moodle, id, &full_name(sheet, row));
            person.emails = listed(sheet.cell(row, Role::Email));
            person.teams = listed(sheet.cell(row, Role::Group));
            // Only a site in English is understood to say this.
            person.late = words(sheet.cell(row, Role::Status)).contains(&"late".into());
            let Some(earlier) = people.iter_mut().find(|it| it.key() == id) else {
                people.push(person);
                continue;
            };
            ensure!(
                earlier.names == person.names,
                "{}: participant {id} is {} here, and {} above; download the worksheet again",
                sheet.place(row),
                person.label(),
                earlier.label()
            );
            earlier.absorb(&person);
        }
        Ok(people)
    }

    pub(crate) fn name(&self) -> &str {
        &self.sheet.name
    }

    pub(crate) fn has(&self, participant: &str) -> bool {
        self.rows.iter().any(|row| {
            row.get(Some(self.id)).ends_with(participant)
                && self.participant(row) == Some(participant)
        })
    }

    pub(crate) fn reading(&self) -> String {
        self.sheet.reading()
    }

    /// Moodle gives it a column of groups only if the work is done in teams.
    pub(crate) fn has_teams(&self) -> bool {
        self.sheet.column(Role::Group).is_some()
    }

    /// Whether this is what Moodle calls a student who is marked anonymously.
    pub(crate) fn is_pseudonym(&self, name: &str) -> bool {
        !self.prefix.is_empty() && folded(name).ends_with(&self.prefix)
    }

    /// What will keep Moodle from taking marks that are out of `max_score` as they are meant.
    pub(crate) fn warnings(&self, max_score: f64) -> Vec<String> {
        let (name, mut warnings) = (self.name(), Vec::new());
        if let Some(theirs) = self.maximum().map(points).filter(|it| *it != points(max_score)) {
            let ours = points(max_score);
            warnings.push(format!(
                "Moodle's maximum grade is {theirs}, but the marks are out of {ours}"
            ));
        }
        if let Some(scale) = self.scale() {
            warnings.push(format!(
                "{name} is graded on a scale ({}), and Moodle takes no other grade, so a mark that is \
                 not on it is left out of moodle.csv; set the assignment's grade type to Point, and \
                 download the worksheet again",
                scale.join(", ")
            ));
        }
        if self.sheet.headed("Grade").is_some() && self.sheet.headed(MODIFIED).is_none() {
            warnings.push(format!(
                "{name} has no column `{MODIFIED}`, without which Moodle imports nothing"
            ));
        }
        warnings
    }

    /// The sheet with the marks that `mark_of` gives for participants, and all else as it was.
    pub(crate) fn filled(
        &self,
        mark_of: impl Fn(&str) -> Option<f64>,
        warnings: &mut Vec<String>,
    ) -> String {
        let decimal_mark = if self.first(Role::Maximum).contains(',') { "," } else { "." };
        let changeable = self.sheet.headed("Grade can be changed");
        let (maximum, scale) = (self.maximum(), self.scale());
        let rows = self.rows.iter().map(|row| {
            let mut cells = row.saved.clone();
            let Some(mark) = self.participant(row).and_then(&mark_of) else { return cells };
            let text = points(mark).replace('.', decimal_mark);
            if scale.as_ref().is_some_and(|scale| !scale.contains(&&*text)) {
                return cells;
            }
            let obstacle = match maximum {
                Some(maximum) if number(&text) > Some(maximum) => Some("is above its maximum"),
                _ => (row.get(changeable) == "No").then_some("is for a grade that is locked"),
            };
            let who = [row.get(Some(self.id)), self.sheet.cell(row, Role::Name)].join(" ");
            warnings.extend(obstacle.map(|it| {
                format!("Moodle will not take the {text} of {}, which {it}", who.trim())
            }));
            cells.resize(cells.len().max(self.grade + 1), String::new());
            cells[self.grade] = text;
            cells
        });
        let rows = [self.sheet.header.saved.clone()].into_iter().chain(rows);
        verbatim(rows, self.sheet.separator)
    }

    fn participant<'a>(&self, row: &'a Row) -> Option<&'a str> {
        participant(row.get(Some(self.id)), &self.prefix)
    }

    fn maximum(&self) -> Option<f64> {
        number(self.first(Role::Maximum))
    }

    fn scale(&self) -> Option<Vec<&str>> {
        self.sheet
            .column(Role::Scale)
            .map(|_| self.first(Role::Scale).lines().map(str::trim).collect())
    }

    fn first(&self, role: Role) -> &str {
        let mut cells = self.sheet.rows.iter().map(|row| self.sheet.cell(row, role));
        cells.find(|cell| !cell.is_empty()).unwrap_or_default()
    }
}

/// The word, [folded], and the number of `Participant 12`, or of its like in another language.
fn identifier(cell: &str) -> Option<(String, &str)> {
    let word = cell.trim_end_matches(|character: char| character.is_ascii_digit());
    (word.len() < cell.len()).then(|| (folded(word), &cell[word.len()..]))
}

fn participant<'a>(cell: &'a str, prefix: &str) -> Option<&'a str> {
    identifier(cell).filter(|(word, _)| word == prefix).map(|(_, number)| number)
}

/// The column of identifiers, and the word that they start with. It is the best of those headed
/// as ids, or else the first, but a column with a word comes before one of bare student numbers.
fn identifiers(sheet: &Sheet) -> Option<(usize, String)> {
    let prefix = |place: usize| {
        let mut counts = BTreeMap::<String, usize>::new();
        sheet
            .values(place)
            .filter_map(identifier)
            .for_each(|it| *counts.entry(it.0).or_default() += 1);
        let (word, count) = counts.into_iter().max_by_key(|(_, count)| *count)?;
        (count * 2 >= sheet.rows.iter().filter(|row| row.filled().count() > 2).count())
            .then_some((place, word))
    };
    let first =
        sheet.header.cells().position(|cell| !cell.is_empty()).filter(|&it| !sheet.is_used(it));
    let places = sheet.columns(Role::Id).iter().copied().chain(first);
    places.filter_map(prefix).min_by_key(|(_, word)| (word != "participant", word.is_empty()))
}

/// Whether a column holds the maximum grade or the scale, which are the same in each row.
fn range(sheet: &Sheet, place: usize) -> Option<Role> {
    let first =
        sheet.values(place).next().filter(|&first| sheet.values(place).all(|it| it == first))?;
    number(first).map(|_| Role::Maximum).or(first.contains('\n').then_some(Role::Scale))
}

/// In any language, the grade stands just before its range. Grades that are all the same look like
/// a range themselves, but any other second choice leaves it in doubt.
fn before_the_range(sheet: &Sheet, id: usize) -> Option<usize> {
    let fits = |&place: &usize| match range(sheet, place + 1) {
        Some(Role::Maximum) => sheet.values(place).all(|it| it.is_empty() || number(it).is_some()),
        scale => scale.is_some(),
    };
    let mut places = sheet.unused().filter(|&place| place > id + 1).filter(fits);
    places.next_back().filter(|last| places.all(|other| other + 1 == *last))
}

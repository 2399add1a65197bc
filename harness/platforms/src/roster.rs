//! The list of who is in the class: it completes students' details, and shows who is missing.

use super::class::Submission;
use super::sheet::{Row, Sheet};
use anyhow::{Result, ensure};
use konform_reports::grade::Student;
use std::path::Path;

/// The headers of the ids that konform, Canvas, Gradescope and Moodle export, the best first.
const IDS: [&str; 9] = [
    "id",
    "sid",
    "identifier",
    "student id",
    "sis user id",
    "sis login id",
    "id number",
    "username",
    "login",
];

/// Everyone who should hand something in.
pub struct Roster(pub(super) Vec<Enrolled>);

pub(super) struct Enrolled {
    pub student: Student,
    /// Every id that they go by.
    pub ids: Vec<String>,
    /// Whether the list says that their work was late.
    pub late: bool,
}

impl Roster {
    /// Reads a platform's export, or a plain list: an id on each line, then perhaps a name and an
    /// address.
    pub fn read(path: &Path) -> Result<Roster> {
        let mut sheet = Sheet::read(path)?;
        let mut ids: Vec<usize> = IDS.iter().filter_map(|name| sheet.column(&[name])).collect();
        let mut name = sheet.column(&["name", "full name", "student", "student name"]);
        let mut email = sheet.column(&["email", "email address"]);
        let halves = [sheet.column(&["first name"]), sheet.column(&["last name", "surname"])];
        let section = sheet.column(&["section", "sections"]);
        let is_canvas = sheet.column(&["student"]).is_some() && section.is_some();
        if ids.is_empty() && [name, email, halves[1]] == [None; 3] {
            (ids, name, email) = (vec![0], Some(1), Some(2));
            sheet.rows.insert(0, Row { line: 1, cells: sheet.header });
        }
        let enrolled = sheet.rows.iter().filter_map(|row| {
            let ids = ids.iter().map(|&id| row.get(Some(id)).trim_start_matches("Participant "));
            let ids: Vec<String> = ids.filter(|id| !id.is_empty()).map(String::from).collect();
            let halves = || halves.map(|half| row.get(half)).join(" ").trim().to_owned();
            let name = name.map_or_else(halves, |_| row.get(name).to_owned());
            let (email, section) = (row.get(email).to_owned(), row.get(section).to_owned());
            // Canvas has rows that are no students, such as "Points Possible".
            let others = [&email, &name].into_iter().filter(|it| !it.is_empty() && !is_canvas);
            let id = ids.iter().chain(others).next()?.clone();
            Some(Enrolled { student: Student { id, name, email, section }, ids, late: false })
        });
        let enrolled: Vec<Enrolled> = enrolled.collect();
        ensure!(!enrolled.is_empty(), "the roster {} lists nobody", path.display());
        Ok(Roster(enrolled))
    }

    /// Fills in what the roster knows of those who handed something in, and gives the others.
    pub fn call(&self, submissions: &mut [Submission], warnings: &mut Vec<String>) -> Vec<Student> {
        let mut present = vec![false; self.0.len()];
        for Submission { students, late, .. } in submissions {
            for student in students {
                let Some(place) = self.place_of(student) else {
                    warnings.push(format!("{} is not on the roster", student.label()));
                    continue;
                };
                present[place] = true;
                *late |= self.0[place].late;
                let known = &self.0[place].student;
                for (own, known) in [
                    (&mut student.name, &known.name),
                    (&mut student.email, &known.email),
                    (&mut student.section, &known.section),
                ] {
                    if !known.is_empty() {
                        own.clone_from(known);
                    }
                }
            }
        }
        let absent = self.0.iter().zip(present).filter(|(_, present)| !present);
        absent.map(|(enrolled, _)| enrolled.student.clone()).collect()
    }

    /// By id, or else by address, or else by name, if only one student has it.
    fn place_of(&self, student: &Student) -> Option<usize> {
        let is =
            |own: &str, known: &str| !own.is_empty() && own.to_lowercase() == known.to_lowercase();
        let tests: [&dyn Fn(&Enrolled) -> bool; 4] = [
            &|it| it.ids.iter().any(|id| is(&student.id, id)),
            &|it| is(&student.email, &it.student.email) || is(&student.id, &it.student.email),
            &|it| it.student.email.split_once('@').is_some_and(|(user, _)| is(&student.id, user)),
            &|it| is(student.label(), &it.student.name),
        ];
        tests.into_iter().find_map(|test| {
            let mut places = (0..self.0.len()).filter(|&place| test(&self.0[place]));
            places.next().filter(|_| places.next().is_none())
        })
    }
}

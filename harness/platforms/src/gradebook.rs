//! The file of marks that Canvas or Moodle imports, and the check that each mark has one row in it.

use crate::class::Platform;
use crate::grades::csv;
use crate::person::{Issuer, Person, is_number, sounds_like_a_team};
use crate::register::{Register, Seat};
use crate::worksheet::{MODIFIED, Worksheet};
use konform_reports::grade::{GradeReport, SubmissionResult, points};
use std::collections::{BTreeMap, HashMap};

/// Each that a gradebook's file may have.
pub const FILE_NAMES: [&str; 2] = ["canvas.csv", "moodle.csv"];

/// Where the marks go in a platform's gradebook.
pub struct Gradebook {
    form: Form,
    /// The platform's id for each student who has a row, by their id in the results.
    rows: HashMap<String, String>,
}

enum Form {
    Canvas,
    /// For a Moodle in English, when its own worksheet is not at hand.
    Moodle,
    Worksheet(Box<Worksheet>),
}

impl Gradebook {
    /// The gradebook that the download or the lists came from, if it imports marks. The register
    /// gets a warning for each mark that will not reach a row of its own.
    pub fn new(
        platform: Platform,
        worksheet: Option<Worksheet>,
        max_score: f64,
        register: &mut Register,
    ) -> Option<Gradebook> {
        let is_in_canvas = |seat| register.person(seat).id_from(Issuer::Canvas).is_some();
        let form = match (worksheet, platform) {
            (Some(worksheet), _) => Form::Worksheet(Box::new(worksheet)),
            (None, Platform::Moodle) => Form::Moodle,
            (None, _) if register.seats.iter().any(is_in_canvas) => Form::Canvas,
            (None, _) => return None,
        };
        let (mut gradebook, mut warnings) = (Gradebook { form, rows: HashMap::new() }, Vec::new());
        let (file, mut seats_of) = (gradebook.file_name(), BTreeMap::<&str, Vec<&Seat>>::new());
        for seat in &register.seats {
            match (gradebook.row(register.person(seat)), &seat.work) {
                (Ok(row), work) => {
                    gradebook.rows.insert(seat.student.id.clone(), row.to_owned());
                    seats_of.entry(row).or_default().extend(work.as_ref().map(|_| seat));
                }
                (Err(why), Some(_)) => {
                    warnings.push(format!(
                        "the mark of {} will not be in {file}: {why}",
                        seat.student.label()
                    ));
                }
                (Err(_), None) => {}
            }
        }
        for seats in seats_of.values().filter(|seats| seats.len() > 1) {
            let works: Vec<&str> = seats.iter().filter_map(|seat| seat.work.as_deref()).collect();
            warnings.push(format!(
                "{} has one row in {file} for `{}`, and gets no mark there unless theirs are equal; \
                 take out the one that does not count",
                seats[0].student.label(),
                works.join("` and `")
            ));
        }
        match &gradebook.form {
            Form::Worksheet(worksheet) => warnings.extend(worksheet.warnings(max_score)),
            Form::Moodle => register.notes.push(
                "without --worksheet each folder is taken for one student's; if teams handed in, give it".into(),
            ),
            Form::Canvas if gradebook.rows.values().any(|id| !is_number(id)) => warnings.push(
                "the download is anonymous, and Canvas matches no row of canvas.csv by such an id".into(),
            ),
            Form::Canvas => {}
        }
        register.warnings.extend(warnings);
        Some(gradebook)
    }

    pub fn file_name(&self) -> &'static str {
        let [canvas, moodle] = FILE_NAMES;
        match self.form {
            Form::Canvas => canvas,
            Form::Moodle | Form::Worksheet(_) => moodle,
        }
    }

    /// The id of someone's row, or why they have none.
    fn row<'a>(&self, person: &'a Person) -> Result<&'a str, String> {
        match &self.form {
            Form::Canvas => person.id_from(Issuer::Canvas).ok_or_else(|| {
                "their id in Canvas is not known; give Canvas's gradebook as --roster, and name their \
                 submission for an id in it".into()
            }),
            Form::Moodle if person.names.last().is_some_and(|it| is_no_participant_s(it)) => {
                Err("that looks like a team, whose number is no participant's; give --worksheet".into())
            }
            Form::Moodle => (person.id_from(Issuer::Moodle))
                .ok_or_else(|| "their participant number is not known; give --worksheet".into()),
            Form::Worksheet(worksheet) => (person.id_from(Issuer::Moodle))
                .filter(|participant| worksheet.has(participant))
                .ok_or_else(|| format!("no row of {} is surely theirs", worksheet.name())),
        }
    }

    /// The file's text. The report gets a warning for each mark that only now proves to be lost.
    pub fn render(&self, report: &mut GradeReport) -> String {
        let mut marks = HashMap::<&str, Vec<&SubmissionResult>>::new();
        let mut order = Vec::new();
        for result in &report.submissions {
            let (who, file) = (result.student.label(), self.file_name());
            match self.rows.get(&result.student.id) {
                Some(row) => {
                    order.extend((!marks.contains_key(&**row)).then_some(row));
                    marks.entry(row).or_default().push(result);
                }
                None if result.absent => {
                    report.warnings.push(format!(
                        "the mark of {who} is not in {file}, where they have no row"
                    ));
                }
                None => {}
            }
        }
        let is_ungraded = |row: &str| {
            report
                .ungraded
                .iter()
                .any(|it| self.rows.get(&it.student.id).is_some_and(|own| own == row))
        };
        let settled = |row: &str| {
            let all = marks.get(row).filter(|_| !is_ungraded(row))?;
            all.iter().all(|it| !it.withheld && it.score == all[0].score).then_some(all[0])
        };
        let filled = order.into_iter().filter_map(|row| Some((row.clone(), settled(row)?)));
        match &self.form {
            Form::Canvas => {
                let header = ["Student", "ID", "Section", &report.assignment].map(String::from);
                let rows = filled.map(|(id, SubmissionResult { student, score, .. })| {
                    [student.label().into(), id, student.section.clone(), points(*score)]
                });
                csv([header].into_iter().chain(rows))
            }
            Form::Moodle => {
                let header = ["Identifier", "Full name", "Grade", MODIFIED].map(String::from);
                let rows = filled.map(|(id, SubmissionResult { student, score, .. })| {
                    [format!("Participant {id}"), student.name.clone(), points(*score), "-".into()]
                });
                csv([header].into_iter().chain(rows))
            }
            Form::Worksheet(worksheet) => {
                worksheet.filled(|row| Some(settled(row)?.score), &mut report.warnings)
            }
        }
    }
}

/// Moodle gives everyone two names, though it may run them together in other scripts.
fn is_no_participant_s(name: &str) -> bool {
    sounds_like_a_team(name) || name.is_ascii() && !name.contains(' ')
}

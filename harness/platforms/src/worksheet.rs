//! Fills in the grading worksheet that Moodle exports, whose headers are in the site's language.

use super::roster::{Enrolled, Roster};
use super::sheet::{Row, Sheet, number};
use crate::gradebook;
use anyhow::{Context, Result, ensure};
use konform_reports::grade::{GradeReport, Student, points};
use std::path::Path;

/// A row for each participant. The first column identifies them, and the second names them.
pub struct Worksheet {
    sheet: Sheet,
    /// The place of the column to fill.
    grade: usize,
}

impl Worksheet {
    pub fn read(path: &Path) -> Result<Worksheet> {
        let (sheet, path) = (Sheet::read(path)?, path.display());
        ensure!(
            sheet.rows.iter().any(|row| !participant(row).is_empty()),
            "{path} is no Moodle worksheet: its first column should be like `Participant 12`"
        );
        let grade = sheet.column(&["Grade"]).or_else(|| before_the_maximum(&sheet));
        let grade = grade.with_context(|| {
            format!("cannot tell which column of {path} is for the grade; export it from Moodle in English")
        })?;
        Ok(Worksheet { sheet, grade })
    }

    /// Its participants. Only a site in English is understood to say that work was late.
    pub fn roster(&self) -> Roster {
        let status = self.sheet.column(&["Status"]);
        let enrolled = self.sheet.rows.iter().map(|row| {
            let (id, name) = (participant(row).to_owned(), row.get(Some(1)).to_owned());
            let email = row.cells.iter().skip(2).find(|cell| cell.contains('@')).cloned();
            Enrolled {
                ids: vec![id.clone()],
                student: Student {
                    id,
                    name,
                    email: email.unwrap_or_default(),
                    ..Student::default()
                },
                late: row.get(status).split_whitespace().any(|word| word == "late"),
            }
        });
        Roster(enrolled.collect())
    }

    /// Words for the instructor, if Moodle marks out of another total.
    pub fn other_maximum(&self, max_score: f64) -> Option<String> {
        let maximum = number(self.maximum()).filter(|it| points(*it) != points(max_score))?;
        let (theirs, ours) = (points(maximum), points(max_score));
        Some(format!("Moodle's maximum grade is {theirs}, but the marks are out of {ours}"))
    }

    /// The sheet with the marks in it, and all else as it was.
    pub fn filled(&self, report: &GradeReport) -> String {
        let decimal_mark = if self.maximum().contains(',') { "," } else { "." };
        let rows = self.sheet.rows.iter().map(|row| {
            let mut cells = row.cells.clone();
            if let Some(own) =
                report.submissions.iter().find(|it| it.student.id == participant(row))
            {
                cells.resize(cells.len().max(self.grade + 1), String::new());
                cells[self.grade] = points(own.score).replace('.', decimal_mark);
            }
            cells
        });
        gradebook::csv([self.sheet.header.clone()].into_iter().chain(rows), self.sheet.separator)
    }

    fn maximum(&self) -> &str {
        self.sheet.rows[0].get(Some(self.grade + 1))
    }
}

/// The number that ends `Participant 12`, or its like in another language.
fn participant(row: &Row) -> &str {
    let cell = row.get(Some(0));
    &cell[cell.trim_end_matches(|character: char| character.is_ascii_digit()).len()..]
}

/// In any language, the grade stands just before the maximum grade, which is the same in each row.
fn before_the_maximum(sheet: &Sheet) -> Option<usize> {
    let fits = |&column: &usize| {
        let maximum = sheet.rows[0].get(Some(column + 1));
        number(maximum).is_some()
            && sheet.rows.iter().all(|row| {
                let grade = row.get(Some(column));
                row.get(Some(column + 1)) == maximum
                    && (grade.is_empty() || number(grade).is_some())
            })
    };
    (2..sheet.header.len()).rfind(fits)
}
